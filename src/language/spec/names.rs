//! Which definition or parameter each name means in each file.

use super::ir::MAX_SLOTS;
use super::library::{Library, ModuleId};
use crate::builtins::Sort;
use crate::source::Diagnostic;
use crate::syntax::ast::{self, ItemKind, Name};
use std::collections::BTreeMap;
use std::sync::Arc;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Binding {
    Definition(usize),
    Parameter(usize),
    /// Introduced by an item with a syntax error, which has been reported.
    Broken,
}

/// Where an item stands: its file, and how many parameters are declared above it.
#[derive(Clone, Copy, Debug)]
pub(super) struct Place {
    pub(super) module: ModuleId,
    pub(super) parameters_above: usize,
}

/// What must be known of a definition to resolve a use of it.
#[derive(Clone, Debug, PartialEq)]
pub(super) struct Signature {
    pub(super) name: Arc<str>,
    pub(super) indices: usize,
    pub(super) arguments: usize,
    pub(super) sort: Sort,
    /// What calls pass for each operand: a kind of function, or `Unknown` for any other value. `None` with no call.
    pub(super) operands: Vec<Option<Sort>>,
}

#[derive(Debug, Default)]
struct Scope {
    /// A parameter may be declared again further down. A definition is one binding, however many rules it has.
    own: BTreeMap<Arc<str>, Vec<Binding>>,
    imported: BTreeMap<Arc<str>, Vec<(Binding, ModuleId)>>,
}

pub(super) enum Lookup {
    Found(Binding),
    Ambiguous(ModuleId, ModuleId),
    DeclaredBelow,
    Unknown,
}

/// The names of one file and of all that it takes in.
#[derive(Debug, Default)]
pub(super) struct Names {
    scopes: BTreeMap<ModuleId, Scope>,
    pub(super) signatures: Vec<Signature>,
    pub(super) parameter_sorts: Vec<Sort>,
    /// Whether an import is missing, so that an unknown name may well be one of its own.
    pub(super) is_partial: bool,
}

/// The `for` and `let` items, in the order of their numbers.
#[derive(Default)]
pub(super) struct Declarations<'a> {
    pub(super) rules: Vec<Vec<(Place, &'a ast::Item, &'a ast::LetItem)>>,
    pub(super) parts: Vec<(Place, &'a ast::ForPart)>,
    /// The place of each item of the last file.
    pub(super) places: Vec<Place>,
}

impl Names {
    pub(super) fn declare<'a>(
        library: &'a Library,
        root: ModuleId,
        errors: &mut Vec<Diagnostic>,
    ) -> (Self, Declarations<'a>) {
        let (mut names, mut declarations) = (Self::default(), Declarations::default());
        for id in library.closure(root) {
            let module = library.module(id);
            names.is_partial |= module.lacks_import;
            let mut scope = Scope { imported: names.exports_of(&module.imports), ..Scope::default() };
            declarations.places.clear();
            for item in &module.items {
                let place = |names: &Self| Place { module: id, parameters_above: names.parameter_sorts.len() };
                declarations.places.push(place(&names));
                match &item.kind {
                    ItemKind::Let(rule) => match names.define(&mut scope, rule) {
                        Ok(number) => {
                            declarations.rules.resize_with(names.signatures.len(), Vec::new);
                            declarations.rules[number].push((place(&names), item, rule));
                        }
                        Err(error) => errors.push(error),
                    },
                    ItemKind::For(parts) => {
                        for part in parts {
                            declarations.parts.push((place(&names), part));
                            errors.extend(repeated(&part.names));
                            errors.extend(part.names.iter().filter_map(|name| names.add_parameter(&mut scope, name)));
                        }
                    }
                    ItemKind::Broken { is_claim: false, names } => {
                        for name in names {
                            scope.own.entry(name.text.clone()).or_insert(vec![Binding::Broken]);
                        }
                    }
                    _ => {}
                }
            }
            names.scopes.insert(id, scope);
        }
        (names, declarations)
    }

    fn exports_of(&self, imports: &[ModuleId]) -> BTreeMap<Arc<str>, Vec<(Binding, ModuleId)>> {
        let mut all: BTreeMap<_, Vec<_>> = BTreeMap::new();
        for import in imports {
            let scope = &self.scopes[import];
            let own = scope.own.iter().filter_map(|(name, bindings)| Some((name, (*bindings.last()?, *import))));
            let passed_on = scope.imported.iter().filter(|(name, _)| !scope.own.contains_key(*name));
            for (name, meaning) in own.chain(passed_on.flat_map(|(name, all)| all.iter().map(move |one| (name, *one))))
            {
                let meanings = all.entry(name.clone()).or_default();
                if !meanings.contains(&meaning) {
                    meanings.push(meaning);
                }
            }
        }
        all
    }

    fn define(&mut self, scope: &mut Scope, rule: &ast::LetItem) -> Result<usize, Diagnostic> {
        let (name, shape) = (&rule.name, (rule.indices.len(), rule.arguments.len()));
        match scope.own.get(&name.text).and_then(|bindings| bindings.last()) {
            Some(&Binding::Definition(number))
                if (self.signatures[number].indices, self.signatures[number].arguments) == shape =>
            {
                Ok(number)
            }
            Some(&Binding::Definition(number)) => {
                let cause = format!("`{}` is defined above as `{}`", name.text, self.signatures[number].usage());
                Err(Diagnostic::error(name.span, cause).hint("the rules for one name must all have the same shape"))
            }
            Some(Binding::Parameter(_)) => Err(both_kinds(name)),
            Some(Binding::Broken) | None => {
                let (indices, arguments, operands) = (shape.0, shape.1, vec![None; shape.0 + shape.1]);
                self.signatures.push(Signature {
                    name: name.text.clone(),
                    indices,
                    arguments,
                    sort: Sort::Unknown,
                    operands,
                });
                scope.own.insert(name.text.clone(), vec![Binding::Definition(self.signatures.len() - 1)]);
                Ok(self.signatures.len() - 1)
            }
        }
    }

    fn add_parameter(&mut self, scope: &mut Scope, name: &Name) -> Option<Diagnostic> {
        let number = self.parameter_sorts.len();
        self.parameter_sorts.push(Sort::Unknown);
        let bindings = scope.own.entry(name.text.clone()).or_default();
        if let Some(Binding::Definition(_)) = bindings.last() {
            return Some(both_kinds(name));
        }
        bindings.push(Binding::Parameter(number));
        (number == MAX_SLOTS).then(|| too_many_parameters(name))
    }

    pub(super) fn look_up(&self, name: &str, place: Place) -> Lookup {
        let scope = &self.scopes[&place.module];
        let own = scope.own.get(name).map_or(&[][..], Vec::as_slice);
        let is_visible =
            |binding: &&Binding| !matches!(binding, Binding::Parameter(number) if *number >= place.parameters_above);
        match (own.iter().rfind(is_visible), scope.imported.get(name).map_or(&[][..], Vec::as_slice)) {
            (Some(binding), _) | (None, [(binding, _)]) => Lookup::Found(*binding),
            (None, [(_, first), (_, second), ..]) => Lookup::Ambiguous(*first, *second),
            (None, []) if own.is_empty() => Lookup::Unknown,
            (None, []) => Lookup::DeclaredBelow,
        }
    }

    pub(super) fn all_in(&self, module: ModuleId) -> impl Iterator<Item = &str> {
        self.scopes[&module].own.keys().chain(self.scopes[&module].imported.keys()).map(|name| &**name)
    }
}

impl Signature {
    /// How a full use is written, such as `T[…](…, …)`.
    pub(super) fn usage(&self) -> String {
        let group = |count: usize, open: char, close: char| match count {
            0 => String::new(),
            _ => format!("{open}{}{close}", vec!["…"; count].join(", ")),
        };
        format!("{}{}{}", self.name, group(self.indices, '[', ']'), group(self.arguments, '(', ')'))
    }
}

fn both_kinds(name: &Name) -> Diagnostic {
    Diagnostic::error(name.span, format!("`{}` is both a parameter and a definition in this file", name.text))
        .hint(format!("rename one; to fix a parameter's value in a claim, write `where {} = …`", name.text))
}

pub(super) fn too_many_parameters(name: &Name) -> Diagnostic {
    Diagnostic::error(name.span, format!("a claim may see at most {MAX_SLOTS} parameters"))
}

/// An error at the first name that repeats an earlier one.
pub(super) fn repeated<'a>(names: impl IntoIterator<Item = &'a Name>) -> Option<Diagnostic> {
    let mut seen = std::collections::BTreeSet::new();
    let twice = names.into_iter().find(|name| !seen.insert(&name.text))?;
    Some(Diagnostic::error(twice.span, format!("`{}` is named twice here", twice.text)))
}
