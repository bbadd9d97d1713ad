//! The commands that build something: fractions, roots, text, tables and sized brackets.

use super::reader::Reader;
use super::vocabulary::{FUNCTIONS, accent, font, is_spacing, of_character, of_command};
use super::{Form, Node, Phrase, brackets, place_of};
use crate::tex::{Cursor, Lexeme, RUNAWAY, Token, plain_text};
use language::source::Span;

fn stack_in(open: char, close: char, rows: Vec<Vec<Node>>, place: Span) -> Form {
    if open == '.' { Form::Stack(rows) } else { Form::Fence(open, close, vec![Node::new(Form::Stack(rows), place)]) }
}

fn rows_of(nodes: &[Node]) -> impl Iterator<Item = &[Node]> {
    nodes.split(|node| node.form == Form::Break).filter(|row| !row.is_empty())
}

impl<'a> Reader<'a> {
    pub(super) fn command(&mut self, name: &str, place: Span) {
        if let Some(form) = self.form_of(name, place) {
            self.push(form, place);
        }
    }

    /// `None` if the command prints nothing, or has added its own nodes.
    fn form_of(&mut self, name: &str, place: Span) -> Option<Form> {
        Some(match name {
            "frac" | "dfrac" | "tfrac" | "cfrac" => Form::Fraction(self.argument(), self.argument()),
            "binom" | "dbinom" | "tbinom" => stack_in('(', ')', vec![self.argument(), self.argument()], place),
            "genfrac" => self.general_fraction(place),
            "over" | "choose" | "atop" | "brack" | "brace" => return self.infix(name),
            "sqrt" => {
                let degree = self.cursor.option().map(|degree| self.inner(degree).formula());
                Form::Root(degree.unwrap_or_default(), self.argument())
            }
            "left" | "bigl" | "Bigl" | "biggl" | "Biggl" | "mleft" => Form::Opening(self.delimiter()?),
            "right" | "bigr" | "Bigr" | "biggr" | "Biggr" | "mright" => Form::Closing(self.delimiter()?),
            "overline" | "bar" => match self.argument() {
                inside if matches!(&inside[..], [only] if only.letter().is_some() && only.upper.is_empty()) => {
                    return self.accented("bar", &inside, place);
                }
                inside => Form::Line(true, inside),
            },
            "underline" => Form::Line(false, self.argument()),
            "rule" => {
                let _ = (self.cursor.option(), self.cursor.argument(), self.cursor.argument());
                return None;
            }
            "substack" => Form::Stack(rows_of(&self.argument()).map(<[Node]>::to_vec).collect()),
            "pmod" | "pod" => Form::Modulus(self.argument()),
            "not" => match self.argument().pop().map(|node| node.form) {
                Some(Form::Sign('=')) => Form::Sign('≠'),
                Some(Form::Sign('≡')) => Form::Sign('≢'),
                Some(Form::Sign('∈')) => Form::Sign('∉'),
                Some(Form::Sign('|' | '∣')) => Form::Sign('∤'),
                _ => Form::Unread("`\\not` is not read here".into()),
            },
            "text" | "mbox" | "hbox" | "textrm" | "textit" | "textnormal" | "textup" | "textsf" | "textbf" | "emph" => {
                return self.text();
            }
            "intertext" | "shortintertext" => {
                self.cursor.argument();
                Form::Break
            }
            "\\" | "cr" | "newline" => {
                self.cursor.rest.first().filter(|next| next.is('[')).and_then(|_| self.cursor.option());
                Form::Break
            }
            "begin" => return self.environment(place),
            "label" | "tag" | "phantom" | "hphantom" | "vphantom" | "color" | "textcolor" | "vspace" | "hspace"
            | "index" | "eqref" | "ref" | "footnote" | "noalign" => {
                self.cursor.eat('*');
                self.cursor.argument();
                return (name == "hspace").then_some(Form::Gap);
            }
            "stackrel" | "overset" | "underset" => return self.annotated(name == "underset"),
            "underbrace" | "overbrace" => {
                let inside = self.argument();
                if self.cursor.eat('_') || self.cursor.eat('^') {
                    self.cursor.argument();
                }
                Form::Fence('(', ')', inside)
            }
            "iint" | "iiint" => {
                (3..name.len()).for_each(|_| self.push(Form::Sign('∫'), place));
                Form::Sign('∫')
            }
            RUNAWAY => Form::Unread("a macro in it expands without end".into()),
            _ if is_spacing(name) => return None,
            _ => match (font(name), accent(name)) {
                (Some(font), _) => return self.in_font(name, font, place),
                (_, Some(accent)) => {
                    let inside = self.argument();
                    return self.accented(accent, &inside, place);
                }
                _ => match of_command(name) {
                    Some(Form::Letter(letter)) if self.font == "bf" && letter != "∇" => {
                        Form::Letter(format!("bf{letter}"))
                    }
                    form => return form.or_else(|| self.unknown(name, place)),
                },
            },
        })
    }

    /// A macro that is defined nowhere. So many authors have `\d` and `\dx` for differentials that these are guessed.
    fn unknown(&mut self, name: &str, place: Span) -> Option<Form> {
        if let Some(variable) = name.strip_prefix('d').filter(|rest| rest.len() < 2) {
            self.push(Form::Letter("d".into()), place);
            return (!variable.is_empty()).then(|| Form::Letter(variable.into()));
        }
        let mut ahead = self.cursor.clone();
        ahead.option();
        if ahead.ahead().is_none_or(|next| next.lexeme != Lexeme::Open) {
            return Some(Form::Unread(format!("`\\{name}` is not known")));
        }
        self.cursor = ahead;
        Some(Form::Macro(name.into(), self.argument()))
    }

    fn delimiter(&mut self) -> Option<char> {
        let token = self.cursor.argument()?.first()?;
        let form = match &token.lexeme {
            Lexeme::Char('<') => return Some('⟨'),
            Lexeme::Char('>') => return Some('⟩'),
            Lexeme::Char(character) => of_character(*character),
            _ => token.command().and_then(of_command).unwrap_or(Form::Empty),
        };
        Some(if let Form::Opening(sign) | Form::Closing(sign) | Form::Sign(sign) = form { sign } else { '?' })
    }

    fn general_fraction(&mut self, place: Span) -> Form {
        let (open, close) = (self.delimiter().unwrap_or('.'), self.delimiter().unwrap_or('.'));
        let (rule, _style) = (self.cursor.name(), self.cursor.argument());
        let (top, bottom) = (self.argument(), self.argument());
        match (!rule.is_empty() && !rule.contains(|digit| ('1'..='9').contains(&digit)), open) {
            (true, _) => stack_in(open, close, vec![top, bottom], place),
            (false, '.') => Form::Fraction(top, bottom),
            (false, _) => Form::Fence(open, close, vec![Node::new(Form::Fraction(top, bottom), place)]),
        }
    }

    /// `\over` and its like, which take all that stands on either side within the braces.
    fn infix(&mut self, name: &str) -> Option<Form> {
        let top = brackets::pair(std::mem::take(&mut self.nodes));
        let rest = std::mem::take(&mut self.cursor.rest);
        let bottom = self.inner(rest).formula();
        let place = place_of(&top).join(place_of(&bottom));
        let form = match name {
            "over" => Form::Fraction(top, bottom),
            "choose" => stack_in('(', ')', vec![top, bottom], place),
            "brack" => stack_in('[', ']', vec![top, bottom], place),
            "brace" => stack_in('{', '}', vec![top, bottom], place),
            _ => Form::Stack(vec![top, bottom]),
        };
        self.nodes.push(Node::new(form, place));
        None
    }

    fn in_font(&mut self, command: &str, font: &'static str, place: Span) -> Option<Form> {
        let outer = std::mem::replace(&mut self.font, font);
        if !["rm", "bf", "it", "cal", "sf", "tt"].contains(&command) {
            self.cursor.eat('*');
            let mut nodes = self.argument();
            if let [only] = &mut nodes[..] {
                (only.place, only.base) = (place.join(self.last_place()), place.join(self.last_place()));
            }
            self.nodes.extend(nodes);
            self.font = outer;
        }
        None
    }

    fn accented(&mut self, accent: &str, inside: &[Node], place: Span) -> Option<Form> {
        match inside {
            [node @ Node { form: Form::Letter(letter), .. }] => {
                let (form, place) = (Form::Letter(format!("{letter}_{accent}")), place.join(self.last_place()));
                self.nodes.push(Node { form, place, base: place, ..node.clone() });
                None
            }
            _ => Some(Form::Unread(format!("`\\{accent}` over a formula is not read"))),
        }
    }

    /// Something with a note above or below it. On a relation the note gives a reason, or says what kind it is.
    fn annotated(&mut self, is_below: bool) -> Option<Form> {
        let mut note = self.cursor.clone();
        let (text, above, mut base) = (note.name().to_lowercase(), self.argument(), self.argument());
        match &mut base[..] {
            [sign] if sign.is('=') && text.starts_with("def") => sign.form = Form::Sign('≔'),
            [sign] if sign.is_relation() && text == "?" => return Some(Form::Unread("it is put as a question".into())),
            [sign] if sign.is_relation() && (text == "!" || above.iter().any(Node::is_relation)) => {
                return Some(Form::Unread("its relation sign bears a condition".into()));
            }
            [sign] if sign.is_relation() => {}
            [word] if is_below && word.is_bare() => word.lower = above,
            _ if !is_below => return Some(Form::Stack(vec![above, base])),
            _ => return Some(Form::Stack(vec![base, above])),
        }
        self.nodes.extend(base);
        None
    }

    fn text(&mut self) -> Option<Form> {
        let Some(tokens) = self.cursor.argument() else {
            return Some(Form::Unread("its braces are not balanced".into()));
        };
        let (mut phrases, plain) = (Vec::new(), plain_text(tokens));
        let is_switch = |token: &Token| token.is('$') || matches!(token.command(), Some("(" | ")"));
        for (number, part) in tokens.split(is_switch).enumerate() {
            if number % 2 == 1 {
                phrases.push(Phrase::Math(self.inner(part).formula()));
                continue;
            }
            let spaced = plain_text(part).to_lowercase().replace(['(', ')', '.', ':'], " ").replace([',', ';'], " , ");
            phrases.extend(spaced.split_whitespace().map(|word| Phrase::Word(word.into())));
        }
        let is_name = !tokens.iter().any(is_switch) && plain.chars().all(char::is_alphabetic);
        let is_tight = !tokens.iter().any(|token| token.lexeme == Lexeme::Space);
        let is_applied = self.cursor.ahead().is_some_and(|next| next.is('(') || next.command() == Some("left"));
        match plain.as_str() {
            "" if phrases.is_empty() => {
                self.cursor.ahead().filter(|next| next.is('_') || next.is('^')).map(|_| Form::Empty)
            }
            "." => Some(Form::Sign('.')),
            "(mod" => {
                self.push(Form::Opening('('), tokens[0].place);
                Some(Form::Word("mod".into()))
            }
            ")" => Some(Form::Closing(')')),
            "i" if is_tight => Some(Form::Letter("ⅈ".into())),
            _ if is_name && is_tight && plain.chars().count() == 1 => Some(Form::Letter(plain)),
            word if FUNCTIONS.contains(&word) => Some(Form::Word(plain)),
            word if is_name && is_tight && is_applied && !super::vocabulary::is_english(word) => {
                Some(Form::Word(plain))
            }
            _ => Some(Form::Text(phrases)),
        }
    }

    fn environment(&mut self, place: Span) -> Option<Form> {
        let name = self.cursor.name();
        let kind = name.trim_end_matches('*');
        if ["array", "subarray", "alignedat", "aligned"].contains(&kind) {
            self.cursor.rest.first().filter(|next| next.is('[')).and_then(|_| self.cursor.option());
            (kind != "aligned").then(|| self.cursor.argument());
        }
        let Some(body) = body_of(&mut self.cursor) else {
            return Some(Form::Unread(format!("`{name}` is never closed")));
        };
        let row = self.inner(body).row();
        let cells =
            |row: &[Node]| row.split(|node| node.form == Form::Tab).map(|it| brackets::pair(it.to_vec())).collect();
        let table = || vec![Node::new(Form::Table(rows_of(&row).map(cells).collect()), place.join(place_of(&row)))];
        let is_fenced = self.nodes.last().is_some_and(|last| matches!(last.form, Form::Opening(open) if open != '.'));
        let is_grid = row.iter().any(|node| matches!(node.form, Form::Tab | Form::Break));
        Some(match kind {
            "cases" | "dcases" => Form::Fence('{', '.', table()),
            "pmatrix" | "bmatrix" | "psmallmatrix" | "bsmallmatrix" => Form::Fence('(', ')', table()),
            "vmatrix" => Form::Fence('|', '|', table()),
            "subarray" => Form::Stack(rows_of(&row).map(|row| brackets::pair(row.to_vec())).collect()),
            "array" | "matrix" | "smallmatrix" | "aligned"
                if is_fenced || is_grid && !row.iter().any(Node::is_relation) =>
            {
                table().pop()?.form
            }
            "array" => {
                // Its columns only align, unless one ends and the next begins with an operand.
                let is_operand = |node: &Node| !node.is_operator() && !matches!(node.form, Form::Tab | Form::Break);
                let parts = |at: usize| at > 0 && is_operand(&row[at - 1]) && row.get(at + 1).is_some_and(is_operand);
                self.nodes.extend(row.iter().enumerate().filter_map(|(at, node)| match node.form {
                    Form::Tab => parts(at).then(|| Node::new(Form::Gap, node.place)),
                    _ => Some(node.clone()),
                }));
                return None;
            }
            "aligned" | "alignedat" | "split" | "gathered" | "multlined" | "matrix" => {
                self.nodes.extend(row);
                return None;
            }
            _ => Form::Unread(format!("the environment `{name}` is not read")),
        })
    }
}

/// The tokens up to the `\end` of the environment that has just begun.
fn body_of<'a>(cursor: &mut Cursor<'a>) -> Option<&'a [Token]> {
    let mut depth = 1;
    let (body, rest) = cursor.rest.split_at(cursor.rest.iter().position(|token| {
        depth += i32::from(token.command() == Some("begin")) - i32::from(token.command() == Some("end"));
        depth == 0
    })?);
    cursor.rest = &rest[1..];
    cursor.argument();
    Some(body)
}
