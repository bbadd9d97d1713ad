//! The commands that define macros and environments.

use super::lexer::Category;
use super::macros::{Macro, Parameter, latex_parameters, xparse_parameters};
use super::meanings::{Action, Meaning};
use super::names::{is_fixed, is_standard};
use super::{Expander, Lexeme, Token};
use language::source::Span;
use std::rc::Rc;
use std::sync::Arc;

/// What `\global` and its like have asked of the next assignment.
#[derive(Clone, Copy, Default)]
pub(super) struct Prefixes {
    is_global: bool,
    is_long: bool,
    is_protected: bool,
    /// The definition is dropped if the name has one.
    is_provided: bool,
    /// The definition holds only while the name has no other.
    is_usual: bool,
}

pub(super) const COMMANDS: &[(&str, Action)] = &[
    ("global", |tex, _| tex.prefixes.is_global = true),
    ("long", |tex, _| tex.prefixes.is_long = true),
    ("protected", |tex, _| tex.prefixes.is_protected = true),
    ("@provided", |tex, _| tex.prefixes.is_provided = true),
    ("@usual", |tex, _| tex.prefixes.is_usual = true),
    ("def", |tex, _| tex.def(false)),
    ("edef", |tex, _| tex.def(true)),
    ("let", |tex, _| {
        let name = tex.defined_token();
        tex.input.eat('=');
        tex.input.skip_spaces();
        let target = tex.input.next();
        tex.alias(name, target);
    }),
    ("futurelet", |tex, _| {
        let (name, first) = (tex.defined_token(), tex.input.next());
        let target = tex.input.peek().cloned();
        tex.alias(name, target);
        tex.input.push(first.into_iter().collect());
    }),
    ("newcommand", |tex, _| {
        let name = tex.defined_argument();
        let made = Macro::new(latex_parameters(&mut tex.input), tex.input.argument());
        tex.define_macro(name, made);
    }),
    ("NewDocumentCommand", |tex, _| {
        let name = tex.defined_argument();
        let made = Macro::new(xparse_parameters(&tex.input.argument()), tex.input.argument());
        tex.define_macro(name, Macro { is_protected: true, ..made });
    }),
    ("newenvironment", |tex, _| {
        tex.input.eat('*');
        let (name, parameters) = (tex.name(), latex_parameters(&mut tex.input));
        let (opening, closing) = (tex.input.argument(), tex.input.argument());
        tex.define_environment(&name, Macro::new(parameters, opening), closing);
    }),
    // The closing code may use the arguments, so the opening code defines it.
    ("NewDocumentEnvironment", |tex, place| {
        let (name, parameters) = (tex.name(), xparse_parameters(&tex.input.argument()));
        let (opening, closing) = (tex.input.argument(), tex.input.argument());
        let body = [storing(&format!("end{name}"), closing, place), opening].concat();
        tex.define_environment(&name, Macro::new(parameters, body), Vec::new());
    }),
    ("NewEnviron", |tex, place| {
        let (name, mut parameters) = (tex.name(), latex_parameters(&mut tex.input));
        let (code, closing) = (tex.input.argument(), tex.input.option().unwrap_or_default());
        parameters.push(Parameter::Body);
        let body = storing("BODY", Token::spelling(&format!("#{}", parameters.len()), place), place);
        tex.define_environment(&name, Macro::new(parameters, [body, code].concat()), closing);
    }),
    ("@store", |tex, _| {
        let (name, text) = (tex.defined_token(), tex.input.argument());
        tex.define_macro(name, Macro { is_stored_text: true, ..Macro::new(Vec::new(), text) });
    }),
    ("newunicodechar", |tex, _| {
        let (name, body) = (tex.name(), tex.input.argument());
        if !name.is_ascii() && !body.iter().any(|token| name.chars().any(|own| token.is(own))) {
            tex.define_macro(Some(name.into()), Macro::new(Vec::new(), body));
        }
    }),
    ("chardef", |tex, _| {
        let name = tex.defined_token();
        tex.input.eat('=');
        let value = tex.integer();
        tex.define(name, value.map_or(Meaning::Blank, Meaning::Constant));
    }),
    ("catcode", |tex, _| {
        let character = tex.integer().and_then(|code| char::from_u32(code.try_into().ok()?));
        tex.input.eat('=');
        // In the text, a change that was followed wrongly could hide every later formula, so only those that make
        // names are heeded there.
        let is_heeded = |character: &char| tex.files.is_in_package() || matches!(character, '@' | '_' | ':');
        if let (Some(character), Some(code)) = (character.filter(is_heeded), tex.integer()) {
            tex.meanings.save(&tex.input.categories);
            tex.input.categories.set(character, Category::of_code(code));
        }
    }),
];

fn storing(name: &str, text: Vec<Token>, place: Span) -> Vec<Token> {
    [vec![Token::named("@store", place), Token::named(name, place)], Token::braced(text, place)].concat()
}

/// Whether this is one of the names that, by custom, are never defined.
pub(super) fn is_undefined(lexeme: &Lexeme) -> bool {
    matches!(lexeme, Lexeme::Command(name) if name.trim_start_matches('@') == "undefined")
}

impl Expander<'_> {
    /// The name that follows `\def` or `\let`. `None` for an active character, which is not followed.
    pub(super) fn defined_token(&mut self) -> Option<Arc<str>> {
        self.input.skip_spaces();
        let token = self.input.next_if(|token| token.nesting() == 0)?;
        if let Lexeme::Command(name) = token.lexeme { Some(name) } else { None }
    }

    /// The name that follows `\newcommand`.
    pub(super) fn defined_argument(&mut self) -> Option<Arc<str>> {
        self.input.eat('*');
        self.input.argument().iter().find_map(|token| token.command().map(Arc::from))
    }

    /// The meaning that `\ifx` compares. `None` for a name that is defined nowhere.
    pub(super) fn meaning_of(&self, token: &Token) -> Option<Meaning> {
        let Some(name) = token.command() else { return Some(Meaning::Alias(token.lexeme.clone())) };
        let is_known = |name: &str| is_standard(name) && (name != "chapter" || self.counter_key(name).is_some());
        match self.meanings.defined(name) {
            Some(Meaning::Alias(Lexeme::Command(target))) if !is_known(target) => None,
            Some(meaning) => Some(meaning.clone()),
            None => is_known(name).then(|| Meaning::Alias(token.lexeme.clone())),
        }
    }

    /// Whether LaTeX would call the name defined. It does not, if the name means `\relax`.
    pub(super) fn is_defined(&self, name: &str) -> bool {
        self.meaning_of(&Token::named(name, Span::default())).is_some_and(|meaning| meaning != Meaning::Blank)
    }

    fn def(&mut self, expands: bool) {
        let name = self.defined_token();
        let Some(mut made) = Macro::of_tex(&mut self.input) else { return };
        if expands {
            made.body = self.expand_all(made.body, false);
        }
        self.define_macro(name, made);
    }

    fn alias(&mut self, name: Option<Arc<str>>, target: Option<Token>) {
        let Some(target) = target else { return };
        let meaning = target.command().and_then(|target| self.meanings.get(target)).cloned();
        self.define(name, meaning.unwrap_or(Meaning::Alias(target.lexeme)));
    }

    fn define_macro(&mut self, name: Option<Arc<str>>, mut made: Macro) {
        made.is_long |= self.prefixes.is_long;
        made.is_protected |= self.prefixes.is_protected;
        self.define(name, Meaning::Macro(Rc::new(made)));
    }

    fn define_environment(&mut self, name: &str, opening: Macro, closing: Vec<Token>) {
        let prefixes = std::mem::take(&mut self.prefixes);
        if !prefixes.is_provided || !self.is_defined(name) {
            self.define_macro(Some(name.into()), opening);
            self.define_macro(Some(format!("end{name}").into()), Macro::new(Vec::new(), closing));
        }
    }

    pub(super) fn define(&mut self, name: Option<Arc<str>>, mut meaning: Meaning) {
        let (prefixes, Some(name)) = (std::mem::take(&mut self.prefixes), name) else { return };
        if prefixes.is_usual {
            return self.meanings.set_usual(name, meaning);
        }
        let old = self.meanings.defined(&name);
        let is_primitive =
            matches!(old, Some(Meaning::Command(own, _) | Meaning::Expandable(own, _)) if **own == *name);
        // An author may make `\[` a numbered equation. A class that defines it does so in terms of boxes.
        let is_kept = is_primitive || is_fixed(&name) || matches!(&*name, "[" | "]") && self.files.is_in_class();
        if is_kept && !self.files.is_built_in() || prefixes.is_provided && self.is_defined(&name) {
            return;
        }
        // If the branch is not the one that TeX takes, the old meaning stands. So what uses the name is in doubt.
        if self.conditionals.is_undecided() && old.is_some_and(|old| *old != meaning && *old != Meaning::Blank) {
            match &mut meaning {
                Meaning::Macro(made) => Rc::make_mut(made).body.iter_mut().for_each(|it| it.in_undecided_branch = true),
                Meaning::Switch(truth) => *truth = None,
                _ => {}
            }
        }
        self.meanings.set(name, meaning, prefixes.is_global || self.is_mathjax);
    }
}
