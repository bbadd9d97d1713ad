//! What each command means, and the groups at whose end a meaning is restored.

use super::lexer::Categories;
use super::macros::Macro;
use super::{Expander, Lexeme};
use language::source::Span;
use rustc_hash::FxHashMap;
use std::rc::Rc;
use std::sync::Arc;

/// Carries out a command, which stands at the span.
pub(super) type Action = fn(&mut Expander, Span);
/// Reads the operands of a conditional. `None` if it cannot be decided.
pub(super) type Test = fn(&mut Expander) -> Option<bool>;

#[derive(Clone)]
pub(super) enum Meaning {
    Macro(Rc<Macro>),
    /// A primitive that is carried out wherever macros are expanded, as in `\edef`.
    Expandable(&'static str, Action),
    /// Any other primitive.
    Command(&'static str, Action),
    Conditional(&'static str, Test),
    /// A conditional from `\newif`. `None` if it was set in a branch that could not be decided.
    Switch(Option<bool>),
    /// A character, or a command with no definition, as after `\let`.
    Alias(Lexeme),
    Constant(i32),
    /// A register, by the name under which it was made.
    Count(Arc<str>),
    Tokens(Arc<str>),
    /// A register for a length. Lengths depend on fonts and pages, so their values are not kept.
    Length,
    /// What `\csname` makes of a name with no definition: it equals `\relax`, but is not dropped from a formula.
    Blank,
}

impl PartialEq for Meaning {
    fn eq(&self, other: &Self) -> bool {
        use Meaning::*;
        match (self, other) {
            (Macro(a), Macro(b)) => a.is_like(b),
            (Expandable(a, _), Expandable(b, _)) | (Command(a, _), Command(b, _)) => a == b,
            (Conditional(a, _), Conditional(b, _)) => a == b,
            (Switch(a), Switch(b)) => a == b,
            (Alias(a), Alias(b)) => a == b,
            (Constant(a), Constant(b)) => a == b,
            (Count(a), Count(b)) | (Tokens(a), Tokens(b)) => a == b,
            (Blank, Command("relax", _)) | (Command("relax", _), Blank) | (Blank, Blank) | (Length, Length) => true,
            _ => false,
        }
    }
}

/// A meaning, with the depth of the group that gave it. That is 0 for a global one.
type Definition = (Meaning, usize);

#[derive(Default)]
struct Group {
    is_braced: bool,
    replaced: Vec<(Arc<str>, Option<Definition>)>,
    categories: Option<Box<Categories>>,
}

#[derive(Default)]
pub(super) struct Meanings {
    defined: FxHashMap<Arc<str>, Definition>,
    /// The usual meanings of names such as `\R`, for a manuscript whose own definitions are out of reach.
    usual: FxHashMap<Arc<str>, Meaning>,
    groups: Vec<Group>,
}

impl Meanings {
    /// The meaning that the manuscript or a package has given.
    pub(super) fn defined(&self, name: &str) -> Option<&Meaning> {
        self.defined.get(name).map(|(meaning, _)| meaning)
    }

    pub(super) fn get(&self, name: &str) -> Option<&Meaning> {
        match self.defined(name) {
            none @ (None | Some(Meaning::Blank)) => self.usual.get(name).or(none),
            meaning => meaning,
        }
    }

    pub(super) fn set(&mut self, name: Arc<str>, meaning: Meaning, is_global: bool) {
        let depth = if is_global { 0 } else { self.groups.len() };
        let old = self.defined.insert(name.clone(), (meaning, depth));
        if let Some(group) = self.groups.last_mut()
            && !is_global
            && old.as_ref().is_none_or(|(_, old_depth)| *old_depth != depth)
        {
            group.replaced.push((name, old));
        }
    }

    pub(super) fn set_usual(&mut self, name: Arc<str>, meaning: Meaning) {
        self.usual.insert(name, meaning);
    }

    pub(super) fn depth(&self) -> usize {
        self.groups.len()
    }

    pub(super) fn open(&mut self, is_braced: bool) {
        self.groups.push(Group { is_braced, ..Group::default() });
    }

    /// Keeps the categories, which are about to change, for the end of the group.
    pub(super) fn save(&mut self, categories: &Categories) {
        if let Some(group) = self.groups.last_mut() {
            group.categories.get_or_insert_with(|| Box::new(categories.clone()));
        }
    }

    /// Closes the innermost group, if it is of this kind. A stray closer is an error that TeX also passes over.
    pub(super) fn close(&mut self, is_braced: bool, categories: &mut Categories) {
        if self.groups.last().is_some_and(|group| group.is_braced == is_braced) {
            self.close_to(self.groups.len() - 1, categories);
        }
    }

    pub(super) fn close_to(&mut self, depth: usize, categories: &mut Categories) {
        for group in self.groups.drain(depth.min(self.groups.len())..).rev() {
            if let Some(saved) = group.categories {
                *categories = *saved;
            }
            for (name, old) in group.replaced.into_iter().rev() {
                match old {
                    _ if self.defined.get(&name).is_some_and(|(_, depth)| *depth == 0) => {}
                    Some(old) => drop(self.defined.insert(name, old)),
                    None => drop(self.defined.remove(&name)),
                }
            }
        }
    }

    /// Forgets the groups that a package has left open, and keeps what it defined in them.
    pub(super) fn abandon_to(&mut self, depth: usize) {
        self.groups.truncate(depth);
    }
}
