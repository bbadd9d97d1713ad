//! One file with all that it takes in, resolved.

mod definitions;
mod outline;
mod rounds;
mod variants;

use super::claim::{Claim, Standing};
use super::ir::Program;
use super::library::{Library, ModuleId};
use super::names::{Names, Place};
use crate::source::{Diagnostic, Span};
use crate::syntax::ast::{self, ItemKind};
use crate::syntax::parse_expression;
use outline::Header;
use rounds::{Round, Written};
use std::sync::Arc;

/// What a report shows of a file, in its order.
#[derive(Debug)]
pub enum Entry {
    Prose(String),
    Claim(Box<Claim>),
    /// A claim that is not checked, because of an error in it or in what it may rely on.
    Unchecked {
        name: Option<Arc<str>>,
        span: Span,
    },
    Proof,
    Erratum(String),
}

#[derive(Debug)]
pub struct Unit<'a> {
    pub library: &'a Library,
    pub module: ModuleId,
    pub kind: Option<&'static str>,
    pub number: Option<String>,
    pub title: Option<String>,
    pub source: Option<String>,
    pub entries: Vec<Entry>,
    pub diagnostics: Vec<Diagnostic>,
    names: Names,
    program: Program,
    standing: Vec<Standing>,
    /// The place of each rule of each definition.
    rule_places: Vec<Vec<Place>>,
}

impl<'a> Unit<'a> {
    pub fn new(library: &'a Library, module: ModuleId) -> Self {
        Self::with_expression(library, module, None)
    }

    /// For `lemmata eval`: its only entry is the expression at `span`, as a claim that need not be a proposition.
    pub fn of_expression(library: &'a Library, module: ModuleId, span: Span) -> Result<Self, Diagnostic> {
        let text = library.sources.text(span).unwrap_or_default();
        let proposition = parse_expression(text, span)?;
        let claim = ast::Claim {
            name: None,
            proposition,
            clauses: Vec::new(),
            text: text.into(),
            proposition_length: text.len(),
            attribution: ast::Attribution::default(),
        };
        Ok(Self::with_expression(library, module, Some(&claim)))
    }

    fn with_expression(library: &'a Library, module: ModuleId, expression: Option<&ast::Claim>) -> Self {
        let mut diagnostics = Vec::new();
        let (mut names, declarations) = Names::declare(library, module, &mut diagnostics);
        let has_sound_names = diagnostics.is_empty();
        let is_sound = take_syntax_errors(library, module, &mut diagnostics) && has_sound_names;
        let items = &library.module(module).items;
        let Header { kind, number, title, source } = Header::read(items, &mut diagnostics);
        let written = Written { library, module, declarations: &declarations, expression, is_sound };
        let Round { program, standing, entries, diagnostics: of_resolution, .. } = written.resolve(&mut names);
        diagnostics.extend(of_resolution);
        outline::check_claim_names(items, &mut diagnostics);
        let rule_places = declarations.rules.iter().map(|rules| rules.iter().map(|rule| rule.0).collect()).collect();
        Self {
            library,
            module,
            kind,
            number,
            title,
            source,
            entries,
            diagnostics,
            names,
            program,
            standing,
            rule_places,
        }
    }

    pub fn file(&self) -> &'a str {
        self.library.name(self.module)
    }

    pub fn cites(&self) -> &'a [String] {
        &self.library.module(self.module).cites
    }

    pub fn claims(&self) -> impl Iterator<Item = &Claim> {
        self.entries.iter().filter_map(|entry| if let Entry::Claim(claim) = entry { Some(&**claim) } else { None })
    }

    /// Whether a claim would mean the same below the whole file, which is where `--use` puts it.
    pub fn is_below_all_parameters(&self, claim: &Claim) -> bool {
        claim.parameters_above == self.program.parameters.len()
    }
}

/// Collects the errors of loading, and says whether the claims without one can still be trusted to mean what they say.
fn take_syntax_errors(library: &Library, root: ModuleId, diagnostics: &mut Vec<Diagnostic>) -> bool {
    let mut is_sound = true;
    for id in library.closure(root) {
        let module = library.module(id);
        let broken = module.items.iter().any(|item| matches!(item.kind, ItemKind::Broken { is_claim: false, .. }));
        is_sound &= !broken && !module.lacks_import;
        diagnostics.extend(module.diagnostics.iter().cloned());
    }
    is_sound
}
