//! The front end for LaTeX: reads the tokens that would be typeset, and tells sections and environments from prose.

use super::builder::Builder;
use super::{Document, Heading, Printed, Role, role_of};
use crate::tex::{Chapter, Cursor, Expanded, Expander, Lexeme, Texts, Token};
use crate::tex::{accent_mark, is_among, is_display, lex, plain_text};
use language::source::{FileId, Project, Span};
use rustc_hash::{FxHashMap, FxHashSet};

/// Their words are labels or code, and an equation in them is no claim of the text. A display is still listed.
const OPAQUE: &str = "tikzpicture circuitikz picture pspicture thebibliography algorithmic tikzcd axis";
const TABLES: &str = "tabular tabular* tabularx tabulary longtable tblr";
const SECTIONS: [&str; 7] = ["part", "chapter", "section", "subsection", "subsubsection", "paragraph", "subparagraph"];
const REFERENCES: &str = "ref eqref cref Cref autoref Autoref vref labelcref refeq nameref";
/// The command that follows an environment's closing code begins so. No text can spell it.
const CLOSED: &str = "closed ";
/// Groups nest no deeper than this in TeX.
const DEEPEST: usize = 255;

/// A manuscript as a front end has read it.
pub struct Read {
    pub document: Document,
    pub files: Expanded,
}

/// What the input comes to, once the environments that the manuscript defines have been expanded.
pub(super) enum Step {
    Token(Token),
    /// The name of an environment with no definition, and the place of its `\begin{name}`.
    Begin(String, Span),
    End(String, Span),
}

pub(super) struct Environment {
    pub(super) name: String,
    /// The place of its `\begin`, which the tokens of its opening code have too.
    place: Span,
    /// How many groups and blocks were open before it.
    groups: usize,
    blocks: usize,
    is_opaque: bool,
    outer_number: Option<String>,
}

pub(super) struct Reader<'a> {
    pub(super) tex: Expander<'a>,
    pub(super) out: Builder,
    pub(super) environments: Vec<Environment>,
    /// A step that ended a formula which was never closed, and is still to be taken.
    pub(super) held: Option<Step>,
    /// The numbers in the `.aux` files, by label.
    pub(super) known_numbers: FxHashMap<String, String>,
    /// A digest of each display so far. A macro that measures its argument before printing it gives it twice.
    pub(super) seen: FxHashSet<u64>,
    pub(super) is_in_preamble: bool,
    /// How many `document` environments are open. An included figure or chapter may have its own.
    documents: usize,
    /// Where the last environment with a definition began or ended. The words that its code prints are not prose.
    furniture: Span,
    /// The number that a `\label` would get.
    number: Option<String>,
    accent: Option<char>,
}

/// Reads the first of the texts as a root document. With a chapter, it is read only as far as the end of that.
pub fn read_latex(project: &dyn Project, texts: Texts, chapter: Option<Chapter>) -> Read {
    let mut reader = Reader::new(Expander::new(project, texts, chapter));
    reader.tex.aux_texts().iter().for_each(|text| reader.known_numbers.extend(numbers_in_aux(text)));
    let has_preamble = reader
        .tex
        .texts()
        .content(FileId(0))
        .lines()
        .any(|line| line.split('%').next().is_some_and(|code| code.contains("\\begin{document}")));
    reader.tex.open_root();
    reader.set_preamble(has_preamble);
    let mut chapter_start = None;
    loop {
        while let Some(step) = reader.step() {
            if chapter_start.is_none() && reader.tex.has_reached_chapter() {
                chapter_start = Some(reader.out.printed_so_far());
            }
            reader.take(step);
        }
        reader.close_environments(0);
        if !reader.tex.append_chapter() {
            break;
        }
        reader.set_preamble(false);
        reader.out.section(1, None, String::new());
        (reader.documents, chapter_start) = (1, None);
    }
    let mut read = reader.finish();
    let printed = &mut read.document.printed;
    printed.drain(..chapter_start.unwrap_or(0).min(printed.len()));
    let texts = printed.iter_mut().filter_map(|printed| match printed {
        Printed::Text(text) | Printed::Begin(text) | Printed::Heading { text, .. } => Some(text),
        _ => None,
    });
    for text in texts.chain(&mut read.document.title) {
        *text = text.replace("---", "—").replace("--", "–").replace("``", "“").replace("''", "”");
    }
    read
}

fn numbers_in_aux(text: &str) -> Vec<(String, String)> {
    let (tokens, mut numbers) = (lex(text, FileId::default(), true), Vec::new());
    let mut cursor = Cursor::new(&tokens);
    while cursor.any(|token| token.command() == Some("newlabel")) {
        let label = cursor.name();
        numbers.extend(cursor.argument().map(|fields| (label, Cursor::new(fields).name())));
    }
    numbers.retain(|(_, number)| !number.is_empty());
    numbers
}

impl<'a> Reader<'a> {
    pub(super) fn new(tex: Expander<'a>) -> Self {
        let (out, environments, held, known_numbers, seen, furniture, number, accent) = Default::default();
        let (is_in_preamble, documents) = (false, 0);
        Self { tex, out, environments, held, known_numbers, seen, is_in_preamble, documents, furniture, number, accent }
    }

    pub(super) fn finish(mut self) -> Read {
        self.out.numbers.extend(self.known_numbers);
        let (document, mut files) = (self.out.finish(), self.tex.finish());
        files.texts.hints = document.all_hints();
        Read { document, files }
    }

    fn set_preamble(&mut self, is_in_preamble: bool) {
        self.is_in_preamble = is_in_preamble;
        self.tex.set_switch("if@inbody", !is_in_preamble, true);
    }

    pub(super) fn step(&mut self) -> Option<Step> {
        if let Some(held) = self.held.take() {
            return Some(held);
        }
        loop {
            let token = self.tex.next()?;
            let is_begin = match token.command() {
                Some("begin") => true,
                Some("end") => false,
                Some(name) if name.starts_with(CLOSED) => {
                    self.close_environment(&name[CLOSED.len()..]);
                    continue;
                }
                _ => return Some(Step::Token(token)),
            };
            self.tex.skip_spaces();
            // Plain TeX ends its run with a bare `\end`.
            if self.tex.peek().is_none_or(|next| next.lexeme != Lexeme::Open) {
                return Some(Step::Token(token));
            }
            let (name, place) = (self.tex.name(), token.place.join(self.tex.last_place()));
            let is_defined = self.tex.macro_named(&name);
            match (is_defined, is_begin) {
                (None, true) => return Some(Step::Begin(name, place)),
                (None, false) => return Some(Step::End(name, place)),
                (Some(opens_display), true) => {
                    self.tex.push(vec![Token::named(&name, place)]);
                    self.open_environment(&name, place);
                    let role = role_of(&name.to_lowercase()).filter(|_| !opens_display && !self.tex.is_in_formula);
                    role.into_iter().for_each(|role| self.begin_block(role, &name, None, place));
                }
                (Some(_), false) => {
                    let code = Some(format!("end{name}")).filter(|code| self.tex.macro_named(code).is_some());
                    let commands = code.into_iter().chain([format!("{CLOSED}{name}")]);
                    self.tex.push(commands.map(|command| Token::named(&command, place)).collect());
                }
            }
            self.furniture = place;
        }
    }

    pub(super) fn open_environment(&mut self, name: &str, place: Span) {
        if self.environments.len() >= DEEPEST {
            return;
        }
        let (groups, blocks) = (self.tex.open_group(), self.out.depth());
        let is_opaque = self.is_opaque() || is_among(OPAQUE, name);
        if is_opaque || name.contains("figure") {
            self.tex.set_switch("if@infigure", true, false);
        }
        let outer_number = self.number.clone();
        self.environments.push(Environment { name: name.into(), place, groups, blocks, is_opaque, outer_number });
    }

    pub(super) fn close_environment(&mut self, name: &str) {
        if let Some(depth) = self.environments.iter().rposition(|open| open.name == name) {
            self.close_environments(depth);
        }
    }

    pub(super) fn close_environments(&mut self, depth: usize) {
        let Some(outermost) = self.environments.drain(depth.min(self.environments.len())..).next() else { return };
        self.tex.close_groups(outermost.groups);
        (outermost.blocks..self.out.depth()).for_each(|_| self.out.end());
        self.number = outermost.outer_number;
    }

    pub(super) fn is_opaque(&self) -> bool {
        self.environments.last().is_some_and(|open| open.is_opaque)
    }

    fn is_furniture(&self, place: Span) -> bool {
        (place.file, place.start) == (self.furniture.file, self.furniture.start) && !self.furniture.is_nowhere()
    }

    /// Whether the innermost block was begun by the same `\begin` in the text as the token at `place`.
    fn has_own_block(&self, place: Span) -> bool {
        let is_own = |open: &&Environment| (open.place.file, open.place.start) == (place.file, place.start);
        self.environments.iter().rev().take_while(is_own).any(|open| open.blocks < self.out.depth())
    }

    /// An environment that only wraps another, as `thm` may wrap `theorem`, makes one block with it.
    fn begin_block(&mut self, role: Role, kind: &str, number: Option<String>, place: Span) {
        let heading = Heading { kind: kind.trim_end_matches('*').to_lowercase(), number, ..Heading::default() };
        self.number.clone_from(&heading.number);
        if role != Role::List && !heading.kind.is_empty() && self.has_own_block(place) {
            self.out.revise(|old_role, old| (*old_role, *old) = (role, heading));
        } else if self.out.depth() < DEEPEST && !self.is_opaque() {
            self.out.begin(role, heading);
        }
    }

    /// Reads the title in square brackets, if there is one, after a beamer overlay such as `<2->`.
    fn title(&mut self) {
        self.tex.skip_overlay();
        let Some(tokens) = self.tex.option() else { return };
        let title = Some(plain_text(&self.tex.shown(tokens))).filter(|title| !title.is_empty());
        self.out.revise(|_, heading| heading.title = title);
    }

    pub(super) fn take(&mut self, step: Step) {
        match step {
            Step::Begin(name, place) => self.begin(&name, place),
            Step::End(name, _) if name == "document" => self.end_document(),
            Step::End(name, _) => self.close_environment(&name),
            Step::Token(token) => self.token(&token),
        }
    }

    fn token(&mut self, token: &Token) {
        let place = token.place;
        match &token.lexeme {
            Lexeme::Char('$') if self.tex.peek().is_some_and(|next| next.is('$')) => {
                self.tex.eat('$');
                self.display("$$", place);
            }
            Lexeme::Char('$') => self.inline(place),
            Lexeme::Command(name) => self.command(name, place),
            Lexeme::Hint(hint) => self.out.hint(hint, place),
            Lexeme::Paragraph => self.out.paragraph(),
            Lexeme::Open => {}
            Lexeme::Close if self.tex.peek().is_some_and(|next| next.lexeme == Lexeme::Open) => self.out.end_word(),
            Lexeme::Close => {}
            _ if self.is_opaque() || self.is_furniture(place) => {}
            Lexeme::Space | Lexeme::Char('~') => self.out.character(' '),
            Lexeme::Char('&') => {
                self.out.character(' ');
                self.out.end_sentence();
            }
            Lexeme::Char(character) => {
                self.out.character(*character);
                self.accent.take().into_iter().for_each(|accent| self.out.character(accent));
            }
        }
    }

    fn command(&mut self, name: &str, place: Span) {
        match name {
            "[" => self.display(name, place),
            "(" => self.inline(place),
            "bye" => self.tex.close_all(),
            "documentclass" | "documentstyle" if self.documents > 0 || !self.is_in_preamble && self.has_begun() => {
                self.documents = self.documents.max(1);
                self.tex.skip_preamble();
            }
            "documentclass" | "documentstyle" => {
                self.set_preamble(true);
                self.tex.push_code(r"\@documentclass", place);
            }
            "end of preamble" => {
                self.set_preamble(false);
                self.out.end_preamble();
                self.environments.clear();
            }
            "verbatim" | "comment" | "Verbatim" if self.is_furniture(place) => {
                let name = self
                    .environments
                    .iter()
                    .find(|open| open.place.start == place.start && open.place.file == place.file);
                name.map(|open| open.name.clone()).into_iter().for_each(|name| self.tex.skip_environment(&name, place));
            }
            "@theorem" => self.theorem(place),
            "@numbered" => {
                let counter = self.tex.name();
                self.number = self.tex.evaluate(&format!("the{counter}"));
                if self.has_own_block(place) {
                    self.out.revise(|_, heading| heading.number.clone_from(&self.number));
                }
            }
            "label" => {
                self.tex.option();
                let label = self.tex.name();
                self.label(label);
            }
            "item" => {
                self.out.item();
                self.tex.skip_overlay();
                let label = self.tex.option().map(|label| [label, vec![Token::new(Lexeme::Space, place)]].concat());
                self.tex.push(label.unwrap_or_default());
            }
            "\\" | "tabularnewline" | "newline" => {
                if self.tex.peek().is_some_and(|next| next.is('[')) {
                    self.tex.option();
                }
                match self.environments.last() {
                    Some(open) if is_among(TABLES, &open.name) && !open.is_opaque => self.out.item(),
                    _ => self.out.character(' '),
                }
            }
            "hspace" => {
                self.tex.eat('*');
                self.tex.argument();
                self.out.character(' ');
            }
            "title" | "author" => self.front_matter(name),
            _ if is_display(name) => self.display(name, place),
            _ if SECTIONS.contains(&name) => self.section(name),
            _ if self.is_opaque() || self.is_furniture(place) => {}
            _ if is_among(REFERENCES, name) => {
                self.tex.eat('*');
                self.tex.name().split(',').for_each(|label| self.out.reference(label.trim(), name == "eqref"));
            }
            " " | "," | ";" | "quad" | "qquad" => self.out.character(' '),
            "%" | "&" | "#" | "_" | "$" | "{" | "}" | "LaTeX" | "TeX" => self.out.text(name),
            "dots" | "ldots" => self.out.character('…'),
            "i" => self.token(&Token::new(Lexeme::Char('i'), place)),
            "-" | "/" | "@" => {}
            _ if accent_mark(name).is_some() => self.accent = accent_mark(name),
            _ => self.out.end_word(),
        }
    }

    /// Whether a text with no preamble has printed a formula, so that a `\documentclass` must be an included file's.
    fn has_begun(&self) -> bool {
        !self.seen.is_empty()
    }

    fn label(&mut self, label: String) {
        self.out.numbers.extend(self.number.clone().map(|number| (label.clone(), number)));
        let known = self.known_numbers.get(&label).cloned();
        self.out.label(label, known);
    }

    fn front_matter(&mut self, command: &str) {
        self.tex.option();
        let text = self.tex.argument();
        let text = self.tex.shown(text);
        if command == "title" {
            self.out.document.title = Some(plain_text(&text)).filter(|title| !title.is_empty());
            return;
        }
        // An address often follows a name, on a line of its own.
        let names = text.split(|token| token.command() == Some("and"));
        let names = names.filter_map(|author| author.split(|token| token.command() == Some("\\")).next());
        self.out.document.authors.extend(names.map(plain_text).filter(|author| !author.is_empty()));
    }

    fn section(&mut self, name: &str) {
        // The command is only named here, as in the argument of a package that sets its look.
        if self.is_in_preamble || self.tex.peek().is_none_or(|next| next.lexeme == Lexeme::Close) {
            return;
        }
        if name == "chapter" && !self.tex.has_counter(name) {
            return self.tex.push_code(r"\@chapters\chapter", self.tex.last_place());
        }
        let (is_starred, level) = (self.tex.eat('*'), SECTIONS.iter().position(|known| *known == name).unwrap_or(0));
        let is_deep = self.tex.counter("secnumdepth").map(|deepest| level as i32 - 1 > deepest);
        let is_outside = name == "chapter" && self.tex.switch("if@mainmatter") == Some(false);
        let is_counted = !is_starred && is_deep != Some(true) && !is_outside;
        if is_counted {
            self.tex.step(name);
        }
        self.number = self.tex.evaluate(&format!("the{name}")).filter(|_| is_counted && is_deep.is_some());
        self.tex.skip_overlay();
        self.tex.option();
        let title = self.tex.argument();
        let title = self.tex.shown(title);
        self.out.section(level.saturating_sub(1) as u8, self.number.clone(), plain_text(&title));
        let mut inside = Cursor::new(&title);
        if inside.any(|token| token.command() == Some("label")) {
            self.label(inside.name());
        }
    }

    fn theorem(&mut self, place: Span) {
        let (printed_name, counter) = (self.tex.name().to_lowercase(), self.tex.name());
        self.tex.step(&counter);
        let number = self.tex.evaluate(&format!("the{counter}"));
        let environment = self.environments.last().map(|open| open.name.to_lowercase()).unwrap_or_default();
        let role = role_of(&printed_name).or(role_of(&environment)).unwrap_or(Role::Statement);
        self.begin_block(role, if printed_name.is_empty() { &environment } else { &printed_name }, number, place);
        self.title();
    }

    fn begin(&mut self, name: &str, place: Span) {
        if is_display(name) {
            return self.display(name, place);
        }
        if name == "document" {
            self.documents += 1;
            if self.documents == 1 {
                self.tex.push(vec![Token::named("@begindocumenthook", place), Token::named("end of preamble", place)]);
            }
            return;
        }
        self.open_environment(name, place);
        if name == "verbatim" {
            self.tex.skip_environment(name, place);
        } else if is_among(TABLES, name) {
            self.begin_block(Role::Aside, "", None, place);
            if name != "tabular" && name.starts_with("tabular") {
                self.tex.argument();
            }
            self.tex.option();
            self.tex.argument();
        } else if let Some(role) = role_of(&name.to_lowercase()).filter(|_| !self.is_opaque()) {
            self.begin_block(role, name, None, place);
            match name.trim_end_matches('*') {
                "figure" | "table" | "algorithm" => drop(self.tex.option()),
                _ => self.title(),
            }
        } else if self.tex.peek().is_some_and(|next| next.is('[')) {
            self.tex.option();
        }
    }

    fn end_document(&mut self) {
        match self.documents {
            _ if self.is_in_preamble => {}
            0 | 1 => self.tex.close_all(),
            _ => {
                self.documents -= 1;
                self.tex.end_file();
            }
        }
    }
}
