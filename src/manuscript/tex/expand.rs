//! Expands macros, follows `\input`, and drops what `\iffalse` hides. Nothing is run.

use super::macros::{Input, Macro};
use super::{Fault, Lexeme, Texts, Token, lex, plain_text};
use language::source::{FileId, Span};
use std::collections::HashMap;
use std::rc::Rc;

/// The command that stands for an expansion that was cut off. No text can spell it.
pub const RUNAWAY: &str = "runaway macro";
/// How many tokens one call in the text may expand to, and all the calls and files together.
const MOST_IN_A_CALL: usize = 30_000;
const MOST_IN_ALL: usize = 20_000_000;

/// Redefining these changes how a document looks, and not what it says.
const FIXED: &str = "begin end part chapter section subsection subsubsection paragraph item label title author \
    maketitle left right frac sqrt pmod bmod mod binom [ ] ( ) \\ input include newtheorem text tag cite ref eqref";
const CONDITIONALS: &str = "if ifx ifnum ifdim ifodd ifcase ifcat ifmmode ifvmode ifhmode ifdefined ifcsname ifpdf";

pub struct Expanded {
    pub tokens: Vec<Token>,
    pub faults: Vec<Fault>,
}

#[derive(Clone)]
enum Meaning {
    Macro(Rc<Macro>),
    /// A token that is not expanded again, as after `\let`.
    Frozen(Lexeme),
    Switch(bool),
}

struct Expander<'a> {
    texts: &'a mut Texts,
    input: Input,
    meanings: HashMap<String, Meaning>,
    /// The files being read, each with the length of the input that lies after it.
    open_files: Vec<(FileId, usize)>,
    open_conditionals: usize,
    /// The length of the input that no expansion has touched, and the tokens made since it last shrank.
    untouched: usize,
    made_in_call: usize,
    made: usize,
    done: Expanded,
}

/// Expands the first of the texts.
pub fn expand(texts: &mut Texts) -> Expanded {
    let mut expander = Expander {
        texts,
        input: Input::default(),
        meanings: HashMap::from([("iftrue".into(), Meaning::Switch(true)), ("iffalse".into(), Meaning::Switch(false))]),
        open_files: Vec::new(),
        open_conditionals: 0,
        untouched: 0,
        made_in_call: 0,
        made: 0,
        done: Expanded { tokens: Vec::new(), faults: Vec::new() },
    };
    expander.input.push(lex(include_str!("packages.tex"), FileId(0), false));
    expander.run();
    expander.done.tokens.clear();
    expander.enter(FileId(0), false);
    expander.run();
    expander.done
}

fn is_among(words: &str, name: &str) -> bool {
    words.split(' ').any(|word| word == name)
}

impl Expander<'_> {
    fn run(&mut self) {
        while let Some(token) = self.input.0.pop() {
            if self.input.0.len() < self.untouched {
                (self.untouched, self.made_in_call) = (self.input.0.len(), 0);
            }
            while self.open_files.pop_if(|(_, after)| *after > self.input.0.len()).is_some() {}
            match token.lexeme.clone() {
                Lexeme::Command(name) => self.command(&name, token),
                _ => self.done.tokens.push(token),
            }
        }
    }

    fn fault(&mut self, place: Span, message: String) {
        self.done.faults.push(Fault { place, message });
    }

    fn command(&mut self, name: &str, token: Token) {
        match self.meanings.get(name).cloned() {
            Some(Meaning::Macro(called)) => self.call(name, &called, token),
            Some(Meaning::Frozen(lexeme)) => self.done.tokens.push(Token { lexeme, ..token }),
            Some(Meaning::Switch(is_on)) => {
                self.open_conditionals += 1;
                if !is_on {
                    self.skip_branch(token.place);
                }
            }
            None => {
                if self.primitive(name, token.place).is_none() {
                    self.done.tokens.push(token);
                }
            }
        }
    }

    fn call(&mut self, name: &str, called: &Macro, token: Token) {
        // The star of breqn's `\condition*` puts its argument in math mode.
        let is_starred = name == "condition" && self.input.eat('*');
        let result = match is_starred {
            true => self
                .input
                .argument()
                .map(|condition| [vec![Token { lexeme: Lexeme::Command("quad".into()), ..token }], condition].concat()),
            false => called.call(&mut self.input, token.place, MOST_IN_A_CALL),
        };
        let Some(result) = result else { return self.done.tokens.push(token) };
        self.untouched = self.untouched.min(self.input.0.len());
        self.made_in_call += result.len() + 1;
        self.made += result.len() + 1;
        if self.made_in_call <= MOST_IN_A_CALL && self.made <= MOST_IN_ALL {
            return self.input.push(result);
        }
        self.input.0.truncate(self.untouched);
        self.fault(token.place, format!("the macro `\\{name}` expands without end, so what uses it is not read"));
        self.meanings.insert(name.into(), Meaning::Frozen(Lexeme::Command(RUNAWAY.into())));
        self.done.tokens.push(Token { lexeme: Lexeme::Command(RUNAWAY.into()), ..token });
    }

    /// Carries out a command that defines or includes. `None` if it is to be passed on.
    fn primitive(&mut self, name: &str, place: Span) -> Option<()> {
        match name {
            "newcommand" | "renewcommand" | "DeclareRobustCommand" => self.define(Macro::of_latex, true),
            "providecommand" => self.define(Macro::of_latex, false),
            "def" | "gdef" | "edef" | "xdef" => self.define(Macro::of_tex, true),
            "NewDocumentCommand" | "RenewDocumentCommand" | "DeclareDocumentCommand" => {
                self.define(Macro::of_signature, true);
            }
            "DeclareMathOperator" => self.define(Macro::of_operator, true),
            "DeclarePairedDelimiter" => self.define(Macro::of_delimiters, true),
            "let" => self.alias()?,
            "newenvironment" | "renewenvironment" => self.environment()?,
            "begin" | "end" => {
                let key = format!("{name} {}", self.input.environment_ahead()?);
                let Meaning::Macro(called) = self.meanings.get(&key)?.clone() else { return None };
                self.input.argument();
                self.call(&key, &called, Token::new(Lexeme::Space, place));
            }
            "input" | "include" | "subfile" => {
                let file = self.file_name()?;
                self.include(&file, "tex", place);
            }
            "usepackage" | "RequirePackage" => {
                self.input.option();
                for package in plain_text(&self.input.argument()?).rsplit(',') {
                    self.include(package.trim(), "sty", place);
                }
            }
            "endinput" => self.input.0.truncate(self.open_files.last()?.1),
            "newif" => {
                let switch = self.input.defined_name()?;
                self.meanings.insert(switch, Meaning::Switch(false));
            }
            "else" if self.open_conditionals > 0 => self.skip_branch(place),
            "fi" => self.open_conditionals = self.open_conditionals.checked_sub(1)?,
            // The first branch is read. The command is passed on, so that no formula with it is taken for understood.
            _ if is_among(CONDITIONALS, name) => {
                self.open_conditionals += 1;
                return None;
            }
            _ => {
                let (switch, is_on) = name
                    .strip_suffix("true")
                    .map(|on| (on, true))
                    .or(name.strip_suffix("false").map(|off| (off, false)))?;
                *self.meanings.get_mut(&format!("if{switch}"))? = Meaning::Switch(is_on);
            }
        }
        Some(())
    }

    fn define(&mut self, read: fn(&mut Input) -> Option<Macro>, replaces: bool) {
        let Some(name) = self.input.defined_name() else { return };
        let made = read(&mut self.input);
        if !is_among(FIXED, &name) && (replaces || !self.meanings.contains_key(&name)) {
            match made {
                Some(made) => self.meanings.insert(name, Meaning::Macro(Rc::new(made))),
                None => self.meanings.remove(&name),
            };
        }
    }

    fn alias(&mut self) -> Option<()> {
        let name = self.input.defined_name()?;
        self.input.eat('=');
        let target = self.input.argument()?.pop()?;
        let meaning = target.command().and_then(|target| self.meanings.get(target).cloned());
        if !is_among(FIXED, &name) {
            self.meanings.insert(name, meaning.unwrap_or(Meaning::Frozen(target.lexeme)));
        }
        Some(())
    }

    /// Only an environment that opens a formula is expanded. Any other is known by its name.
    fn environment(&mut self) -> Option<()> {
        self.input.eat('*');
        let name = plain_text(&self.input.argument()?);
        let (opening, closing) = (Macro::of_latex(&mut self.input)?, self.input.argument()?);
        let text = plain_text(&opening.body);
        let is_math =
            ["equation", "align", "eqnarray", "gather", "array", "matrix"].iter().any(|kind| text.contains(kind));
        if (is_math || opening.body.iter().any(|token| token.command() == Some("["))) && !text.contains(&name) {
            self.meanings.insert(format!("begin {name}"), Meaning::Macro(Rc::new(opening)));
            self.meanings.insert(format!("end {name}"), Meaning::Macro(Rc::new(Macro::of_body(closing))));
        }
        Some(())
    }

    /// Drops the input up to this conditional's `\else` or `\fi`.
    fn skip_branch(&mut self, place: Span) {
        let mut depth = 0;
        while let Some(token) = self.input.0.pop() {
            match token.command() {
                Some("else") if depth == 0 => return,
                Some("fi") if depth == 0 => return self.open_conditionals -= 1,
                Some("fi") => depth -= 1,
                Some(name) if is_among(CONDITIONALS, name) => depth += 1,
                Some(name) if matches!(self.meanings.get(name), Some(Meaning::Switch(_))) => depth += 1,
                _ => {}
            }
        }
        self.fault(place, "no `\\fi` closes this, so the rest of the manuscript is not read".into());
    }

    fn file_name(&mut self) -> Option<String> {
        let mut name = self.input.argument()?;
        if name.len() == 1 {
            name.extend(std::iter::from_fn(|| self.input.0.pop_if(|token| matches!(token.lexeme, Lexeme::Char(_)))));
        }
        Some(plain_text(&name))
    }

    fn include(&mut self, name: &str, extension: &str, place: Span) {
        let is_package = extension == "sty";
        let known = self.texts.paths().count() as u32;
        let cause = match self.texts.open_named(name, extension, place.file) {
            Ok(Some(file)) if is_package && file.0 < known => return,
            Ok(Some(file)) if self.open_files.iter().any(|(open, _)| *open == file) => "it includes itself".into(),
            Ok(Some(_)) if self.made > MOST_IN_ALL => "the manuscript is too long".into(),
            Ok(Some(file)) => return self.enter(file, is_package),
            Ok(None) if is_package => return,
            Ok(None) => "there is no such file".into(),
            Err(cause) => cause,
        };
        self.fault(place, format!("`{name}` is not read: {cause}"));
    }

    fn enter(&mut self, file: FileId, is_package: bool) {
        let tokens = lex(self.texts.content(file), file, is_package);
        self.made += tokens.len() + 1000;
        self.open_files.push((file, self.input.0.len()));
        self.input.push(tokens);
        self.untouched = self.input.0.len();
    }
}
