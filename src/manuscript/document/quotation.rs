//! Quotes a formula in the author's own signs, but with only the commands that every renderer has.

use crate::tex::{Cursor, Lexeme, Token, is_among, source_text};
use language::source::Span;

/// Groups that are nested deeper are quoted as they stand.
const DEEPEST: usize = 40;

/// These change only the look of a formula.
const UNSEEN: &str = "nonumber notag qedhere allowbreak nobreak strut mathstrut small footnotesize scriptsize tiny \
    normalsize large Large scriptstyle scriptscriptstyle hline noindent centering boldmath mathop mathbin mathrel \
    mathord mathopen mathclose mathpunct mathinner smash boxed mathclap mathllap mathrlap lefteqn shoveleft shoveright \
    MoveEqLeft vcenter negthinspace negmedspace - / @";
const UNSEEN_WITH_ARGUMENT: &str = "phantom hphantom vphantom label footnote noalign";
const TEXTS: &str = "text mbox hbox textrm textit textnormal textup textsf texttt textsc textsl emph";

/// The usual name of a command or an environment.
fn usual(name: &str) -> &str {
    match name {
        "bm" | "pmb" => "boldsymbol",
        "mathscr" => "mathcal",
        "mathbbm" | "mathds" | "Bbb" => "mathbb",
        "cr" | "newline" => "\\",
        "mleft" => "left",
        "mright" => "right",
        "bigm" | "Bigm" | "biggm" => "big",
        "hfill" => "quad",
        "thinspace" => ",",
        ">" | "medspace" | "thickspace" | "enspace" => ";",
        "hdots" | "dotsm" | "dotso" | "dotsi" => "dots",
        "split" | "alignedat" | "multlined" => "aligned",
        "array" | "subarray" => "matrix",
        "dcases" | "cases*" | "dcases*" => "cases",
        _ => name,
    }
}

/// A formula in standard LaTeX, with the place in the manuscript of each of its pieces.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Quotation {
    pub latex: String,
    /// Each with the byte at which it ends.
    pieces: Vec<(Span, u32)>,
}

impl Quotation {
    /// `rows` names the environment that the rows of a display stand in.
    pub(super) fn new(tokens: &[Token], rows: Option<&str>) -> Self {
        let mut quotation = Self::default();
        let framed = |command: &str| rows.map(|name| format!("\\{command}{{{name}}}")).unwrap_or_default();
        quotation.push(&framed("begin"), Span::default());
        for token in standard(tokens, 0).iter().skip_while(|token| token.lexeme == Lexeme::Space) {
            quotation.push(&source_text(std::slice::from_ref(token)), token.place);
        }
        quotation.latex += &framed("end");
        quotation
    }

    fn push(&mut self, text: &str, place: Span) {
        self.latex += text;
        self.pieces.push((place, self.latex.len() as u32));
    }

    /// The part that stands at a place, such as one row. `None` if its braces or its sized brackets are cut.
    pub fn part(&self, place: Span) -> Option<&str> {
        let is_inside = |(own, _): &(Span, u32)| !own.is_nowhere() && place.contains(*own);
        let (first, last) = (self.pieces.iter().position(is_inside)?, self.pieces.iter().rposition(is_inside)?);
        let text = |from: usize, to: usize| &self.latex[self.pieces[from - 1].1 as usize..self.pieces[to].1 as usize];
        let depth = (first..=last).try_fold(0_usize, |depth, at| match text(at, at).trim_end() {
            "{" | r"\left" | r"\begin" => Some(depth + 1),
            "}" | r"\right" | r"\end" => depth.checked_sub(1),
            _ => Some(depth),
        });
        (depth == Some(0)).then(|| text(first, last))
    }
}

fn call(command: &str, arguments: impl IntoIterator<Item = Vec<Token>>, place: Span) -> Vec<Token> {
    let arguments = arguments.into_iter().flat_map(|argument| {
        let [first, last] = [argument.first(), argument.last()].map(|token| token.map_or(place, |it| it.place));
        [Token::new(Lexeme::Open, first)].into_iter().chain(argument).chain([Token::new(Lexeme::Close, last)])
    });
    [Token::named(command, place)].into_iter().chain(arguments).collect()
}

fn standard(tokens: &[Token], depth: usize) -> Vec<Token> {
    let (mut cursor, mut out) = (Cursor::new(tokens), Vec::new());
    if depth > DEEPEST {
        return tokens.into();
    }
    while let Some(token) = cursor.next() {
        let (place, mut rest) = (token.place, || standard(std::mem::take(&mut cursor.rest), depth + 1));
        match token.command().map(usual) {
            None if token.lexeme == Lexeme::Open => {
                let (after, inside) = (cursor.rest, cursor.group());
                out.push(token.clone());
                out.extend(standard(inside.unwrap_or_else(|| std::mem::take(&mut cursor.rest)), depth + 1));
                out.extend(inside.map(|inside| after[inside.len()].clone()));
            }
            None if token.is('~') => out.push(Token::named(" ", place)),
            None => out.push(token.clone()),
            Some(name) if is_among(UNSEEN, name) => {}
            Some(name) if is_among(UNSEEN_WITH_ARGUMENT, name) => drop(cursor.argument()),
            Some(name) if is_among(TEXTS, name) => out.extend(words(cursor.argument().unwrap_or_default(), depth)),
            Some(name @ ("over" | "choose" | "atop")) => {
                let (top, bottom) = (std::mem::take(&mut out), rest());
                out = match name {
                    "atop" => call("substack", [[top, vec![Token::named("\\", place)], bottom].concat()], place),
                    _ => call(if name == "over" { "frac" } else { "binom" }, [top, bottom], place),
                };
            }
            Some(font @ ("rm" | "bf" | "it" | "cal" | "sf" | "tt")) => {
                out.extend(call(&format!("math{font}"), [rest()], place));
            }
            Some("hspace") => {
                let _ = (cursor.eat('*'), cursor.argument());
                out.push(Token::named("quad", place));
            }
            Some("lt") => out.extend(Token::spelling("<", place)),
            Some("gt") => out.extend(Token::spelling(">", place)),
            Some("coloneqq" | "coloneq") => out.extend(Token::spelling(":=", place)),
            Some("eqqcolon") => out.extend(Token::spelling("=:", place)),
            Some("ref" | "eqref") => out.extend(words(&Token::spelling(&format!("({})", cursor.name()), place), depth)),
            Some("\\") => {
                cursor.rest.first().filter(|next| next.is('[')).and_then(|_| cursor.option());
                out.push(Token::named("\\", place));
            }
            Some(command @ ("begin" | "end")) => {
                let name = cursor.name();
                if command == "begin" && is_among("array subarray alignedat aligned", &name) {
                    cursor.rest.first().filter(|next| next.is('[')).and_then(|_| cursor.option());
                    (name != "aligned").then(|| cursor.argument());
                }
                out.extend(call(command, [Token::spelling(usual(&name), place)], place));
            }
            Some(name) => out.push(Token::named(name, place)),
        }
    }
    out
}

/// Text inside a formula. The formulas in it, and its commands, are set between its words.
fn words(tokens: &[Token], depth: usize) -> Vec<Token> {
    let parts = tokens.split(|token| token.is('$') || matches!(token.command(), Some("(" | ")"))).enumerate();
    let quoted = parts.flat_map(|(number, part)| {
        if number % 2 == 1 {
            return standard(part, depth + 1);
        }
        let mut cursor = Cursor::new(part);
        let mut text = Vec::new();
        while let Some(token) = cursor.next() {
            match token.command() {
                Some("ref" | "eqref") => text.extend(Token::spelling(&format!("({})", cursor.name()), token.place)),
                Some(" " | "," | "quad") => text.push(Token::new(Lexeme::Space, token.place)),
                Some("%" | "&" | "_" | "#") => text.push(token.clone()),
                None if token.is('`') => text.push(Token::new(Lexeme::Char('‘'), token.place)),
                None if token.nesting() == 0 => text.push(token.clone()),
                _ => {}
            }
        }
        text.first().map(|first| first.place).map(|place| call("text", [text], place)).unwrap_or_default()
    });
    quoted.collect()
}
