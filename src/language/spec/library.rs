//! Loads each file once, with the files that it uses.

use crate::source::{Diagnostic, FileId, Files, Sources, Span, Unreadable};
use crate::syntax::ast::{Item, ItemKind};
use crate::syntax::{parse_bare_claim, parse_file};
use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

const MAX_IMPORT_DEPTH: usize = 64;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct ModuleId(usize);

#[derive(Debug)]
pub(super) struct Module {
    pub(super) file: FileId,
    pub(super) items: Vec<Item>,
    pub(super) imports: Vec<ModuleId>,
    /// The files of its `cites` items, by their shown paths.
    pub(super) cites: Vec<String>,
    pub(super) diagnostics: Vec<Diagnostic>,
    /// Whether something that it meant to take in is missing, so that unknown names are no news.
    pub(super) lacks_import: bool,
}

#[derive(Debug)]
pub struct Library {
    pub files: Files,
    pub sources: Sources,
    modules: Vec<Module>,
    by_name: BTreeMap<String, ModuleId>,
    /// The files whose imports are being loaded, outermost first.
    loading: Vec<ModuleId>,
}

impl Library {
    pub fn new(files: Files) -> Self {
        Self { files, sources: Sources::default(), modules: Vec::new(), by_name: BTreeMap::new(), loading: Vec::new() }
    }

    pub(super) fn module(&self, id: ModuleId) -> &Module {
        &self.modules[id.0]
    }

    pub fn name(&self, id: ModuleId) -> &str {
        &self.sources.file(self.module(id).file).name
    }

    fn add(&mut self, name: String, text: String) -> ModuleId {
        let file = self.sources.add(name, text);
        let (items, imports, cites, diagnostics) = Default::default();
        self.modules.push(Module { file, items, imports, cites, diagnostics, lacks_import: false });
        ModuleId(self.modules.len() - 1)
    }

    /// A file that cannot be read gives a module with no items, and an error.
    pub fn load(&mut self, path: &Path) -> ModuleId {
        self.try_load(path).unwrap_or_else(|Unreadable { cause, .. }| {
            let id = self.add(self.files.project().name(path), String::new());
            let module = &mut self.modules[id.0];
            module
                .diagnostics
                .push(Diagnostic::error(Span::new(module.file, 0..0), format!("cannot read this file: {cause}")));
            id
        })
    }

    fn try_load(&mut self, path: &Path) -> Result<ModuleId, Unreadable> {
        let (name, text) = self.files.read(path)?;
        if let Some(&id) = self.by_name.get(&name) {
            return Ok(id);
        }
        let id = self.add(name.clone(), text);
        self.by_name.insert(name.clone(), id);
        let module = &mut self.modules[id.0];
        let items = parse_file(&self.sources.file(module.file).text, module.file, &mut module.diagnostics);
        self.loading.push(id);
        let folder = Path::new(&name).parent().unwrap_or(Path::new(""));
        for item in &items {
            let followed = match &item.kind {
                ItemKind::Use(target) => self.import(id, &beside(folder, target)),
                ItemKind::Cites(target) => match self.files.read(&beside(folder, target)) {
                    Ok((name, _)) => {
                        self.modules[id.0].cites.push(name);
                        Ok(())
                    }
                    Err(unreadable) => Err(format!("cannot read `{target}`: {}", unreadable.cause)),
                },
                _ => Ok(()),
            };
            if let Err(cause) = followed {
                self.modules[id.0].diagnostics.push(Diagnostic::error(item.span, cause));
            }
        }
        self.loading.pop();
        self.modules[id.0].items = items;
        let faults = self.faults_in_errata(id);
        self.modules[id.0].diagnostics.extend(faults);
        Ok(id)
    }

    fn import(&mut self, importer: ModuleId, path: &Path) -> Result<(), String> {
        let imported = if self.loading.len() > MAX_IMPORT_DEPTH {
            Err(format!("`use` leads more than {MAX_IMPORT_DEPTH} files deep"))
        } else {
            let name = self.files.project().name(path);
            self.try_load(path).map_err(|unreadable| format!("cannot read `{name}`: {}", unreadable.cause))
        };
        let imported = imported.and_then(|id| match self.loading.iter().position(|&open| open == id) {
            Some(start) => {
                let cycle: Vec<&str> = self.loading[start..].iter().chain([&id]).map(|&each| self.name(each)).collect();
                Err(format!("these files use each other in a cycle: {}", cycle.join(" uses ")))
            }
            None => Ok(id),
        });
        let importer = &mut self.modules[importer.0];
        importer.lacks_import |= imported.is_err();
        importer.imports.push(imported?);
        Ok(())
    }

    /// A text that was typed on the command line, which sees the definitions of `imports`. It has no items.
    pub fn typed(&mut self, label: &str, text: &str, imports: &[PathBuf]) -> (ModuleId, Span) {
        let imports: Vec<ModuleId> = imports.iter().map(|path| self.load(path)).collect();
        let lacks_import = imports.iter().any(|&import| self.module(import).items.is_empty());
        let id = self.add(label.into(), text.into());
        let module = &mut self.modules[id.0];
        (module.imports, module.lacks_import) = (imports, lacks_import);
        (id, Span::new(module.file, 0..text.len()))
    }

    pub fn typed_claim(&mut self, text: &str, imports: &[PathBuf]) -> ModuleId {
        let (id, span) = self.typed("<claim>", text, imports);
        let module = &mut self.modules[id.0];
        match parse_bare_claim(text, span) {
            Ok(claim) => module.items.push(Item { kind: ItemKind::Claim(Box::new(claim)), span }),
            Err(error) => module.diagnostics.push(error),
        }
        id
    }

    /// A module and all that it takes in, each after those that it uses.
    pub fn closure(&self, root: ModuleId) -> Vec<ModuleId> {
        let mut order = Vec::new();
        let mut path = vec![(root, self.module(root).imports.iter())];
        while let Some((id, imports)) = path.last_mut() {
            match imports.find(|import| !order.contains(*import)) {
                Some(&import) => path.push((import, self.module(import).imports.iter())),
                None => {
                    order.push(*id);
                    path.pop();
                }
            }
        }
        order
    }
}

/// A path written in a spec, with either kind of slash.
fn beside(folder: &Path, written: &str) -> PathBuf {
    folder.join(written.replace('\\', "/"))
}
