//! Finds where a formula ends, and the label and number of each row of a display.

use super::latex::{Reader, Step};
use super::{Display, Inline, Quotation, Row};
use crate::layout::{Form, Node, lay_out};
use crate::tex::{Lexeme, Token, is_among, is_display, is_fixed};
use language::source::{NOT_UTF8, Span, UNDECODED};
use std::hash::{DefaultHasher, Hash, Hasher};

const NUMBERED_ONCE: &str = "equation multline dmath";
/// Their argument is text, in which `$` begins a formula again.
const TEXTS: &str = "text mbox hbox textrm textit textbf textnormal textup textsf texttt textsc emph footnote";
/// LaTeX defines these as macros, so a macro that is given to them without braces is one argument.
const WITH_TWO_ARGUMENTS: &str = "frac dfrac tfrac cfrac binom dbinom tbinom overset underset stackrel";
const WITH_ONE_ARGUMENT: &str = "sqrt pmod operatorname mathrm mathbf mathcal mathbb boldsymbol bm text mbox";
/// Arguments are not looked ahead at below this depth of braces, since each look may scan all the rest.
const DEEPEST: i32 = 40;
/// The kind of a formula in the running text. A display's is the name of its environment, or `[` or `$$`.
const INLINE: &str = "$";

/// A formula that is being read.
#[derive(Default)]
struct Formula {
    kind: String,
    place: Span,
    tokens: Vec<Token>,
    rows: Vec<Row>,
    row: OpenRow,
    /// How many environments were open before it.
    outer: usize,
    braces: i32,
    /// The depth of braces at which an argument that is text began, and whether a formula is open inside such text.
    text_from: Option<i32>,
    has_inner_formula: bool,
    /// How many display environments are open inside it, as they may be under MathJax or AMS-TeX.
    inner_displays: usize,
    /// The names of the environments inside it that only wrap a part of it.
    wrappers: Vec<String>,
}

#[derive(Default)]
struct OpenRow {
    /// The index of its first token.
    start: usize,
    label: Option<String>,
    /// `Some(None)` for a tag whose text is not known.
    tag: Option<Option<String>>,
    is_unnumbered: bool,
    /// Where `\eqno` stands among the tokens. All that follows is the tag.
    tag_from: Option<usize>,
}

impl Formula {
    fn has_rows(&self) -> bool {
        is_display(&self.kind)
            && !is_among(NUMBERED_ONCE, self.kind.trim_end_matches('*'))
            && self.kind != "displaymath"
    }

    fn is_blank_from(&self, start: usize) -> bool {
        self.tokens[start..].iter().all(|it| matches!(it.lexeme, Lexeme::Space | Lexeme::Paragraph | Lexeme::Hint(_)))
    }

    fn spell(&mut self, command: &str, name: &str, place: Span) {
        self.tokens.push(Token::named(command, place));
        self.tokens.extend(Token::braced(Token::spelling(name, place), place));
    }

    fn nodes(&self, is_closed: bool) -> Vec<Node> {
        let unread = |why: &str| vec![Node::new(Form::Unread(why.into()), self.place)];
        match () {
            () if !is_closed && self.kind == INLINE => unread("the formula is never closed"),
            () if !is_closed => unread("the display is never closed"),
            () if self.tokens.iter().any(|token| token.is(UNDECODED)) => unread(NOT_UTF8),
            () => lay_out(&self.tokens),
        }
    }

    fn in_undecided_branch(&self) -> bool {
        self.tokens.iter().any(|token| token.in_undecided_branch)
    }

    fn quotation(&self) -> Quotation {
        let rows = match self.kind.trim_end_matches('*') {
            "gather" | "multline" => Some("gathered"),
            _ => self.has_rows().then_some("aligned"),
        };
        Quotation::new(&self.tokens, rows)
    }
}

impl Reader<'_> {
    pub(super) fn inline(&mut self, start: Span) {
        let (formula, is_closed) = self.formula(INLINE, start);
        if self.is_in_preamble || self.is_opaque() {
            return;
        }
        if !is_closed {
            self.tex.warn(start, "this formula is never closed, so the rest of its paragraph is not read".into());
        }
        let (nodes, in_undecided_branch) = (formula.nodes(is_closed), formula.in_undecided_branch());
        if !nodes.is_empty() {
            self.out.inline(Inline { nodes, place: formula.place, in_undecided_branch }, formula.quotation());
        }
    }

    pub(super) fn display(&mut self, kind: &str, start: Span) {
        let (mut formula, is_closed) = self.formula(kind, start);
        if self.is_in_preamble && (!is_closed || formula.tokens.iter().any(|token| token.is('#'))) {
            return;
        }
        let mut digest = DefaultHasher::new();
        formula.tokens.iter().for_each(|token| (&token.lexeme, token.place).hash(&mut digest));
        let nodes = formula.nodes(is_closed);
        if nodes.is_empty() || !self.seen.insert(digest.finish()) {
            return;
        }
        let hints = formula.tokens.iter().filter_map(|token| match &token.lexeme {
            Lexeme::Hint(hint) => Some((hint.to_string(), token.place)),
            _ => None,
        });
        let (hints, in_undecided_branch) = (hints.collect(), formula.in_undecided_branch());
        let quotation = formula.quotation();
        let rows = std::mem::take(&mut formula.rows);
        self.out.display(Display { place: formula.place, nodes, rows, hints, in_undecided_branch }, quotation);
    }

    /// Reads up to the end of a formula, and says whether it was closed. One that is not ends where it surely must.
    fn formula(&mut self, kind: &str, start: Span) -> (Formula, bool) {
        let mut formula =
            Formula { kind: kind.into(), place: start, outer: self.environments.len(), ..Formula::default() };
        let groups = self.tex.open_group();
        self.skip_arguments_of(kind);
        let is_closed = loop {
            self.tex.is_in_formula = formula.text_from.is_none() || formula.has_inner_formula;
            let Some(step) = self.step() else { break false };
            if let Some(is_closed) = self.add(step, &mut formula) {
                break is_closed;
            }
        };
        self.tex.is_in_formula = false;
        if is_closed && kind != INLINE {
            self.end_row(&mut formula);
        }
        self.close_environments(formula.outer);
        self.tex.close_groups(groups);
        let own = formula.tokens.iter().take_while(|token| is_closed || token.lexeme != Lexeme::Paragraph);
        formula.place = own.fold(formula.place, |place, token| place.join(token.place));
        (formula, is_closed)
    }

    fn skip_arguments_of(&mut self, kind: &str) {
        if kind.starts_with("dmath") || kind.starts_with("IEEE") {
            self.tex.option();
        }
        if kind.contains("alignat") || kind.starts_with("IEEE") {
            self.tex.argument();
        }
    }

    /// Takes one step inside a formula. If that ends it, says whether it was closed.
    fn add(&mut self, step: Step, formula: &mut Formula) -> Option<bool> {
        let is_foreign = |reader: &Self, name: &str| {
            reader.environments.iter().rposition(|open| open.name == name).is_some_and(|at| at < formula.outer)
        };
        match step {
            _ if self.environments.len() < formula.outer => self.interrupt(step),
            Step::Begin(ref name, _) | Step::End(ref name, _) if name == "document" => self.interrupt(step),
            Step::Begin(ref name, _) if is_display(name) => self.inner_display(&name.clone(), step, formula),
            Step::End(ref name, place) if is_display(name) => Self::close(formula, place),
            Step::End(ref name, _) if is_foreign(self, name) => self.interrupt(step),
            Step::Begin(name, place) => {
                self.open_environment(&name, place);
                self.tex.skip_spaces();
                // What begins with an equals sign is no operand, so the environment cannot be a matrix or a bracket.
                if !is_fixed(&name) && self.tex.peek().is_some_and(|next| next.is('=')) {
                    formula.wrappers.push(name);
                } else {
                    formula.spell("begin", &name, place);
                }
                None
            }
            Step::End(name, place) => {
                self.close_environment(&name);
                if formula.wrappers.pop_if(|open| *open == name).is_none() {
                    formula.spell("end", &name, place);
                }
                None
            }
            Step::Token(token) => self.add_token(token, formula),
        }
    }

    fn interrupt(&mut self, step: Step) -> Option<bool> {
        self.held = Some(step);
        Some(false)
    }

    fn inner_display(&mut self, kind: &str, step: Step, formula: &mut Formula) -> Option<bool> {
        let is_first = matches!(&*formula.kind, "$$" | "[") && formula.is_blank_from(0);
        if !self.tex.is_mathjax && !is_first {
            return self.interrupt(step);
        }
        self.skip_arguments_of(kind);
        formula.inner_displays += 1;
        if formula.kind != INLINE {
            formula.kind = kind.into();
        }
        None
    }

    fn close(formula: &mut Formula, place: Span) -> Option<bool> {
        formula.place = formula.place.join(place);
        let is_outermost = formula.inner_displays == 0;
        formula.inner_displays = formula.inner_displays.saturating_sub(1);
        is_outermost.then_some(true)
    }

    fn add_token(&mut self, token: Token, formula: &mut Formula) -> Option<bool> {
        let (is_inline, place) = (formula.kind == INLINE, token.place);
        let is_outside_all = formula.braces <= 0 && self.environments.len() <= formula.outer;
        match token.command() {
            _ if token.is('$') && formula.has_inner_formula => formula.has_inner_formula = false,
            Some(")") if formula.has_inner_formula => formula.has_inner_formula = false,
            _ if is_inline && (token.is('$') && formula.braces <= 0 || token.command() == Some(")")) => {
                formula.inner_displays = 0;
                return Self::close(formula, place);
            }
            _ if token.is('$') && !is_inline && self.tex.peek().is_some_and(|next| next.is('$')) => {
                self.tex.eat('$');
                formula.inner_displays = 0;
                return Self::close(formula, self.tex.last_place());
            }
            _ if token.is('$') || token.command() == Some("(") => formula.has_inner_formula = true,
            Some("]") if !is_inline => {
                formula.inner_displays = 0;
                return Self::close(formula, place);
            }
            Some(name) if name.strip_prefix("end").is_some_and(is_display) => return Self::close(formula, place),
            Some(name) if is_display(name) => return self.inner_display(name, Step::Token(token.clone()), formula),
            Some("[" | "section" | "subsection" | "chapter" | "end of preamble") => {
                return self.interrupt(Step::Token(token));
            }
            None if token.lexeme == Lexeme::Paragraph && (is_inline || formula.kind == "$$") => {
                // An empty line just inside the dollar signs is a slip, after which the display still ends at them.
                let is_slip = formula.is_blank_from(0) || self.tex.peek().is_some_and(|next| next.is('$'));
                return if is_slip && !is_inline { None } else { self.interrupt(Step::Token(token)) };
            }
            Some("\\" | "cr") if is_outside_all && formula.has_rows() => {
                self.end_row(formula);
                formula.row.start += 1;
            }
            Some("intertext" | "shortintertext") if is_outside_all && formula.has_rows() => {
                let text = Token::braced(self.tex.argument(), place);
                let end = self.tex.last_place();
                let resumed = Token::named(&formula.kind, Span { start: end.end.saturating_sub(1), ..end });
                let columns = Token::braced(Vec::new(), end).into_iter().filter(|_| formula.kind.contains("alignat"));
                self.tex.push(text.into_iter().chain([resumed]).chain(columns).collect());
                // A row that has not begun is not there.
                if formula.is_blank_from(formula.row.start) {
                    formula.tokens.truncate(formula.row.start.saturating_sub(1));
                    formula.row = OpenRow { start: formula.tokens.len(), is_unnumbered: true, ..OpenRow::default() };
                }
                return Some(true);
            }
            Some(name) if self.heeds(name, formula) => return None,
            Some(name) => {
                if formula.text_from.is_none() && is_among(TEXTS, name) {
                    formula.text_from = Some(formula.braces);
                }
                match () {
                    () if formula.braces > DEEPEST => {}
                    () if is_among(WITH_TWO_ARGUMENTS, name) => self.tex.brace_arguments(2),
                    () if is_among(WITH_ONE_ARGUMENT, name) => self.tex.brace_arguments(1),
                    () => {}
                }
            }
            None => {
                formula.braces += token.nesting();
                if formula.text_from.is_some_and(|depth| formula.braces <= depth) {
                    (formula.text_from, formula.has_inner_formula) = (None, false);
                }
            }
        }
        formula.tokens.push(token);
        None
    }

    /// Carries out a command about the row's number. Says whether it was one.
    fn heeds(&mut self, command: &str, formula: &mut Formula) -> bool {
        match command {
            "label" => formula.row.label = Some(self.tex.name()),
            "nonumber" | "notag" => formula.row.is_unnumbered = true,
            "eqno" | "leqno" => formula.row.tag_from = Some(formula.tokens.len()),
            "@numbered" => drop(self.tex.argument()),
            "tag" => {
                self.tex.eat('*');
                let tag = self.tex.argument();
                formula.row.tag = Some(self.tex.known_text(tag));
            }
            _ => return false,
        }
        true
    }

    fn end_row(&mut self, formula: &mut Formula) {
        let mut row = std::mem::take(&mut formula.row);
        if let Some(start) = row.tag_from {
            let tag = self.tex.known_text(formula.tokens.split_off(start.min(formula.tokens.len())));
            row.tag = Some(tag.map(|tag| tag.trim_start_matches('(').trim_end_matches(')').trim().into()));
        }
        // Under MathJax, whether equations are numbered is a setting of the site.
        let has_numbers = is_display(&formula.kind) && !formula.kind.ends_with('*') && formula.kind != "displaymath";
        let is_counted = has_numbers && !row.is_unnumbered && !self.tex.is_mathjax && !self.is_in_preamble;
        let number = row.tag.unwrap_or_else(|| {
            (is_counted && self.tex.switch("if@deferred") != Some(true)).then(|| self.tex.step("equation"))?;
            self.tex.evaluate("@equationnumber")
        });
        let number = row.label.as_ref().and_then(|label| self.known_numbers.get(label).cloned()).or(number);
        self.out.numbers.extend(row.label.clone().zip(number.clone()));
        let tokens = formula.tokens.get(row.start..).unwrap_or_default();
        let place = tokens.iter().fold(Span::default(), |place, token| place.join(token.place));
        formula.rows.push(Row { place, label: row.label, number });
        formula.row.start = formula.tokens.len();
    }
}
