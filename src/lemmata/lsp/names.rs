//! What the names in a spec mean: completion, definitions, a built-in's manual row, and highlighting.

use super::document::{Document, Language, Workspace, uri_of};
use super::notes::plain_hover;
use language::builtins::{self, BUILTINS, Builtin};
use language::source::{Span, composed, shown};
use language::spec::ir::Set;
use language::spec::{Declared, Library, ModuleId};
use language::syntax::{Class, pieces, words_of_the_language};
use lsp_types::*;
use std::collections::{BTreeMap, BTreeSet};
use std::ops::Range;
use std::path::Path;

const TOKEN_TYPES: [SemanticTokenType; 8] = [
    SemanticTokenType::KEYWORD,
    SemanticTokenType::NUMBER,
    SemanticTokenType::OPERATOR,
    SemanticTokenType::STRING,
    SemanticTokenType::COMMENT,
    SemanticTokenType::TYPE,
    SemanticTokenType::FUNCTION,
    SemanticTokenType::VARIABLE,
];

pub(super) fn legend() -> SemanticTokensLegend {
    SemanticTokensLegend { token_types: TOKEN_TYPES.into(), token_modifiers: Vec::new() }
}

fn load(workspace: &Workspace, document: &Document) -> (Library, ModuleId) {
    let mut library = Library::new(workspace.files(document));
    let module = library.load(&document.path);
    (library, module)
}

pub(super) fn highlights(workspace: &Workspace, document: &Document) -> SemanticTokens {
    let (library, module) = load(workspace, document);
    let declared = library.declared(module);
    let parameters: BTreeMap<&str, bool> = declared.iter().map(|each| (&*each.name.text, each.is_parameter)).collect();
    let type_of_name = |name: &str| match parameters.get(name) {
        None if Set::NAMED.map(Set::name).contains(&name) => SemanticTokenType::TYPE,
        None if builtins::find(name).is_some() => SemanticTokenType::FUNCTION,
        Some(false) => SemanticTokenType::FUNCTION,
        Some(true) | None => SemanticTokenType::VARIABLE,
    };
    let (mut data, mut last) = (Vec::new(), Position::default());
    let (mut reached, mut position) = (0, document.position(0));
    for (bytes, class) in pieces(document.text()) {
        let kind = match class {
            Class::Keyword => SemanticTokenType::KEYWORD,
            Class::Numeral => SemanticTokenType::NUMBER,
            Class::Symbol => SemanticTokenType::OPERATOR,
            Class::Text => SemanticTokenType::STRING,
            Class::Comment => SemanticTokenType::COMMENT,
            Class::Name => type_of_name(&composed(&document.text()[bytes.clone()])),
        };
        // Counting on from the last piece keeps a very long line from being read once for each of its pieces.
        match &document.text()[reached..bytes.start] {
            passed if passed.contains('\n') => position = document.position(bytes.start),
            passed => position.character += passed.encode_utf16().count() as u32,
        }
        data.push(SemanticToken {
            delta_line: position.line - last.line,
            delta_start: position.character - if position.line == last.line { last.character } else { 0 },
            length: document.text()[bytes.clone()].encode_utf16().count() as u32,
            token_type: TOKEN_TYPES.iter().position(|known| *known == kind).unwrap_or_default() as u32,
            token_modifiers_bitset: 0,
        });
        (reached, last) = (bytes.start, position);
    }
    SemanticTokens { result_id: None, data }
}

fn manual_row(builtin: &Builtin) -> String {
    let (usage, row) = builtin.manual();
    format!("{usage}\n{}\n{} is {}", row.meaning, row.example, row.value).replace('`', "")
}

/// A place in a spec, with the item that it is in.
pub(super) struct Cursor<'a> {
    workspace: &'a Workspace,
    document: &'a Document,
    offset: usize,
    library: Library,
    module: ModuleId,
    /// The pieces of the item, without its comments.
    item: Vec<(Range<usize>, Class)>,
}

impl<'a> Cursor<'a> {
    pub(super) fn new(workspace: &'a Workspace, document: &'a Document, position: Position) -> Self {
        let ((library, module), offset) = (load(workspace, document), document.offset(position));
        let span = library.item_spans(module).find(|span| (span.start..=span.end).contains(&(offset as u32)));
        let bytes = span.unwrap_or_default().range();
        let code = pieces(&document.text()[bytes.clone()]).into_iter().filter(|piece| piece.1 != Class::Comment);
        let item = code.map(|(piece, class)| (bytes.start + piece.start..bytes.start + piece.end, class)).collect();
        Self { workspace, document, offset, library, module, item }
    }

    fn written(&self, piece: usize) -> &str {
        self.item.get(piece).map_or("", |piece| &self.document.text()[piece.0.clone()])
    }

    fn piece_at_cursor(&self, class: Class) -> Option<usize> {
        self.item.iter().position(|piece| piece.1 == class && (piece.0.start..=piece.0.end).contains(&self.offset))
    }

    /// The pieces of the item that give a name a meaning within it.
    fn local_names(&self) -> impl Iterator<Item = usize> {
        let head =
            if self.written(0) == "let" { (0..self.item.len()).find(|&at| self.written(at) == "=") } else { None };
        let is_bound = move |at: usize| {
            let is_in_list = |at: &usize| self.item[*at].1 == Class::Name || self.written(*at) == ",";
            let before_list = (0..at).rfind(|at| !is_in_list(at)).map_or("", |at| self.written(at));
            let is_assigned = self.written(at + 1) == "←" || [at + 1, at + 2].map(|at| self.written(at)) == ["<", "-"];
            (at > 1 && head.is_some_and(|head| at < head))
                || matches!(before_list, "for" | "with")
                || matches!(self.written(at + 1), "->" | "↦")
                || is_assigned
        };
        (0..self.item.len()).filter(move |&at| self.item[at].1 == Class::Name && is_bound(at))
    }

    fn local(&self, name: &str) -> Option<usize> {
        let bindings = self.local_names().filter(|&at| composed(self.written(at)) == name);
        bindings.min_by_key(|&at| self.item[at].0.start.abs_diff(self.offset))
    }

    /// The first rule of a definition, or the last declaration of a parameter above the cursor.
    fn declaration(&self, name: &str) -> Option<Declared<'_>> {
        let own_file = self.library.item_spans(self.module).next()?.file;
        let is_below = |each: &Declared| each.item.file == own_file && each.item.start as usize > self.offset;
        let mut visible = self.library.declared(self.module);
        visible.retain(|each| *each.name.text == *name && !(each.is_parameter && is_below(each)));
        let last = visible.pop()?;
        Some(visible.into_iter().find(|each| !last.is_parameter && each.item.file == last.item.file).unwrap_or(last))
    }

    pub(super) fn hover(&self) -> Option<Hover> {
        let piece = self.piece_at_cursor(Class::Name)?;
        let name = composed(self.written(piece));
        let text = match (self.local(&name), self.declaration(&name)) {
            (Some(_), _) => return None,
            (None, Some(declared)) => {
                let rules = self.library.declared(self.module).into_iter().filter(|each| {
                    each.name.text == declared.name.text && each.item.file == declared.item.file && !each.is_parameter
                });
                let items: BTreeSet<Span> = rules.map(|each| each.item).chain([declared.item]).take(20).collect();
                items.into_iter().filter_map(|item| self.library.sources.text(item)).collect::<Vec<_>>().join("\n")
            }
            (None, None) => manual_row(builtins::find(&name)?),
        };
        Some(plain_hover(text, self.document.range(&self.item[piece].0)))
    }

    pub(super) fn definition(&self) -> Option<Location> {
        if let Some(piece) = self.piece_at_cursor(Class::Text).filter(|_| matches!(self.written(0), "use" | "cites")) {
            let target = self.written(piece).trim_matches(['"', '“', '”', '„']).replace('\\', "/");
            return Some(Location::new(uri_of(&self.document.path.parent()?.join(target))?, Default::default()));
        }
        let name = composed(self.written(self.piece_at_cursor(Class::Name)?));
        if let Some(piece) = self.local(&name) {
            return Some(Location::new(self.document.uri.clone(), self.document.range(&self.item[piece].0)));
        }
        let span = self.declaration(&name)?.name.span;
        let file = self.library.sources.file(span.file);
        let open = self.workspace.documents().iter().find(|document| shown(&document.path) == file.name);
        let location = |document: &Document| Location::new(document.uri.clone(), document.range(&span.range()));
        Some(match open {
            Some(document) => location(document),
            None => location(&Document::new(uri_of(Path::new(&file.name))?, 0, &file.text, Language::Spec)),
        })
    }

    /// The editor narrows them to what has been typed. A user's name hides a built-in.
    pub(super) fn completions(&self) -> Vec<CompletionItem> {
        let mut known: BTreeMap<String, (CompletionItemKind, Option<String>)> = BTreeMap::new();
        known.extend(words_of_the_language().map(|word| (word.into(), (CompletionItemKind::KEYWORD, None))));
        known.extend(Set::NAMED.map(|set| (set.name().into(), (CompletionItemKind::CLASS, None))));
        known.extend(
            BUILTINS.iter().map(|each| (each.name.into(), (CompletionItemKind::FUNCTION, Some(manual_row(each))))),
        );
        for Declared { name, is_parameter, item } in self.library.declared(self.module) {
            let kind = if is_parameter { CompletionItemKind::VARIABLE } else { CompletionItemKind::FUNCTION };
            known.insert(name.text.to_string(), (kind, self.library.sources.text(item).map(String::from)));
        }
        known.extend(self.local_names().map(|at| (self.written(at).into(), (CompletionItemKind::VARIABLE, None))));
        let item = |(label, (kind, text)): (String, (CompletionItemKind, Option<String>))| CompletionItem {
            label,
            kind: Some(kind),
            documentation: text.map(Documentation::String),
            ..CompletionItem::default()
        };
        known.into_iter().map(item).collect()
    }
}
