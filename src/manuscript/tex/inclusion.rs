//! Follows `\input` and its like, classes and packages, and knows which files make up a chapter.

use super::lexer::{Categories, Lexer};
use super::meanings::Action;
use super::{Expander, Fault, Lexeme, Texts, Token, is_among, plain_text};
use language::source::{FileId, Project, Span, Unreadable, normalized};
use rustc_hash::FxHashSet;
use std::cell::OnceCell;
use std::path::{Path, PathBuf};

/// What the reader knows of classes and packages. Each part begins with `%%` and the names of its files.
const PACKAGES: &str = include_str!("definitions/packages.tex");
/// TeX itself stops at 15.
const DEEPEST: usize = 64;
/// Looking for a file costs about as much as expanding this many tokens.
const WORK_OF_OPENING: usize = 500;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Kind {
    Text,
    Package,
    Class,
    BuiltIn,
}

struct OpenFile {
    kind: Kind,
    file: Option<FileId>,
    /// The folder in which `\import` has it look for the files that it names.
    folder: PathBuf,
    /// The name and the options of the innermost package.
    package: (String, Vec<Token>),
    is_in_package: bool,
    /// The state in which it was opened.
    conditionals: usize,
    groups: usize,
    categories: Categories,
}

/// The part of a document that alone is asked for.
pub struct Chapter {
    path: PathBuf,
    /// The chapter's own file, and then those that it includes. Empty until it is reached.
    pub files: Vec<FileId>,
    /// Whether the root does not include it, so that it was read after the root's text.
    pub is_appended: bool,
}

impl Chapter {
    pub fn at(path: &Path) -> Self {
        Self { path: path.into(), files: Vec::new(), is_appended: false }
    }
}

/// What is left when a manuscript has been read.
pub struct Expanded {
    pub texts: Texts,
    pub warnings: Vec<Fault>,
    /// The faults by which text that TeX would print was not read.
    pub errors: Vec<Fault>,
    pub chapter: Option<Chapter>,
}

pub(super) struct Inclusion<'a> {
    project: &'a dyn Project,
    texts: Texts,
    pub(super) warnings: Vec<Fault>,
    pub(super) errors: Vec<Fault>,
    chapter: Option<Chapter>,
    open: Vec<OpenFile>,
    /// The files that have been given their share of the allowance for expansion.
    counted: FxHashSet<FileId>,
    /// The names of the files that TeX writes while it runs.
    generated: FxHashSet<String>,
    listing: OnceCell<Vec<PathBuf>>,
}

pub(super) const EXPANDABLE: &[(&str, Action)] = &[
    ("jobname", |tex, place| {
        let name = tex.files.texts.path(FileId(0)).file_stem().unwrap_or_default().to_string_lossy().into_owned();
        tex.input.push(Token::spelling(&name, place));
    }),
    ("@currname", |tex, place| {
        tex.input.push(Token::spelling(tex.files.open.last().map_or("", |open| &open.package.0), place));
    }),
    ("@curroptions", |tex, _| tex.input.push(tex.files.open.last().map(|it| it.package.1.clone()).unwrap_or_default())),
];

pub(super) const COMMANDS: &[(&str, Action)] = &[
    ("input", |tex, place| {
        let is_bare = tex.input.peek().is_some_and(|next| next.lexeme != Lexeme::Open);
        let name = tex.file_name();
        // Plain TeX has no preamble, and loads its packages in this way.
        if !is_bare || tex.is_defined("@hasclass") || tex.files.find(&spellings(&name)).is_ok() {
            tex.include(&name, None, place.join(tex.input.last_place));
        } else {
            tex.warn(place, format!("`{name}` is not read: it is not in the project"));
        }
    }),
    // `\@import{folder}{file}` also makes the folder the first in which that file's own inputs are sought.
    ("@import", |tex, place| {
        let (folder, name) = (tex.name(), tex.name());
        tex.include(&Path::new(&folder).join(name).to_string_lossy(), Some(&folder), place);
    }),
    ("subfile", |tex, place| {
        let name = tex.name();
        let folder = Path::new(&name).parent().unwrap_or(Path::new("")).to_string_lossy().into_owned();
        tex.include(&name, Some(&folder), place.join(tex.input.last_place));
    }),
    ("@leftout", |tex, place| {
        let name = tex.name();
        tex.registers.forget_counters();
        tex.warn(place, format!("`{name}` is not read: `\\includeonly` leaves it out"));
    }),
    ("@generated", |tex, _| {
        let name = tex.file_name();
        tex.files.generated.insert(name.trim_end_matches(".tex").into());
    }),
    ("@package", |tex, place| tex.load(Kind::Package, place)),
    ("@class", |tex, place| tex.load(Kind::Class, place)),
    ("endinput", |tex, _| {
        if !tex.conditionals.is_undecided() {
            tex.input.lexer().stop_after_this_line();
        }
    }),
];

fn spellings(name: &str) -> [String; 2] {
    [format!("{name}.tex"), name.into()]
}

fn built_in(file_name: &str) -> Option<&'static str> {
    let mut parts = PACKAGES.split("\n%% ").skip(1).map(|part| part.split_once('\n').unwrap_or((part, "")));
    parts.find(|(names, _)| is_among(names.trim_end(), file_name)).map(|(_, code)| code)
}

impl<'a> Inclusion<'a> {
    pub(super) fn new(project: &'a dyn Project, texts: Texts, chapter: Option<Chapter>) -> Self {
        let (warnings, errors, open, counted, generated, listing) = Default::default();
        Self { project, texts, warnings, errors, chapter, open, counted, generated, listing }
    }

    pub(super) fn is_in_package(&self) -> bool {
        self.open.last().is_some_and(|open| open.is_in_package)
    }

    pub(super) fn is_in_class(&self) -> bool {
        self.open.iter().any(|open| open.kind == Kind::Class)
    }

    pub(super) fn is_built_in(&self) -> bool {
        self.open.last().is_some_and(|open| open.kind == Kind::BuiltIn)
    }

    fn folder_of(&self, file: FileId) -> PathBuf {
        self.texts.path(file).parent().unwrap_or(Path::new("")).into()
    }

    fn import_folder(&self) -> PathBuf {
        self.open.last().map_or_else(|| self.folder_of(FileId(0)), |open| open.folder.clone())
    }

    /// The folders in which a file is sought. TeX may be run from any folder above the root document.
    fn folders(&self) -> Vec<PathBuf> {
        let mut folders = vec![self.import_folder(), self.folder_of(FileId(0))];
        folders.extend(self.open.iter().rev().find_map(|open| open.file).map(|file| self.folder_of(file)));
        let root = self.project.identity(&self.project.root());
        let above = std::iter::successors(Some(self.folder_of(FileId(0))), |it| Some(normalized(&it.join(".."))));
        let is_inside = |folder: &PathBuf| self.project.identity(folder).starts_with(&root) && !folder.ends_with("..");
        folders.extend(above.skip(1).take(8).take_while(is_inside));
        folders.push(self.project.root());
        folders.dedup();
        folders
    }

    /// Reads the first file that has one of these names, and gives the folder in which it was found.
    fn find(&mut self, names: &[String]) -> Result<(FileId, PathBuf), Unreadable> {
        let mut failure = Unreadable::absent();
        for (rank, folder) in self.folders().into_iter().enumerate() {
            for name in names {
                match self.texts.open(self.project, &normalized(&folder.join(name))) {
                    Ok(file) => return Ok((file, folder)),
                    Err(unreadable) if rank == 0 && failure.is_absent => failure = unreadable,
                    Err(_) => {}
                }
            }
        }
        Err(failure)
    }

    /// A class or a package may lie anywhere in the project, since TeX can be told where to look.
    fn find_package(&mut self, name: &str) -> Result<FileId, Unreadable> {
        self.find(&[name.into()]).map(|(file, _)| file).or_else(|failure| {
            let is_package = |path: &PathBuf| path.extension().is_some_and(|end| end == "sty" || end == "cls");
            let packages = || self.project.files_below(&self.project.root()).into_iter().filter(is_package).collect();
            let mut found = self.listing.get_or_init(packages).iter().filter(|path| path.ends_with(name));
            match (found.next(), found.next()) {
                (Some(path), None) => self.texts.open(self.project, path),
                _ => Err(failure),
            }
        })
    }

    fn is_in_chapter(&self) -> bool {
        let own = self.chapter.as_ref().and_then(|chapter| chapter.files.first());
        own.is_some_and(|own| self.open.iter().any(|open| open.file == Some(*own)))
    }
}

impl Expander<'_> {
    pub fn texts(&self) -> &Texts {
        &self.files.texts
    }

    pub fn open_root(&mut self) {
        self.open_file(Kind::Text, FileId(0), self.files.folder_of(FileId(0)));
    }

    pub(super) fn open_built_in(&mut self, code: &str) {
        self.input.allow_for_bytes(code.len());
        self.enter(Kind::BuiltIn, Lexer::new(code.into(), None), None);
    }

    fn open_file(&mut self, kind: Kind, file: FileId, folder: PathBuf) {
        let (length, files) = (self.files.texts.content(file).len(), &mut self.files);
        self.input.charge_to_manuscript(length);
        if files.counted.insert(file) {
            self.input.allow_for_bytes(length);
        }
        let (is_in_chapter, project) = (files.is_in_chapter(), files.project);
        let path = files.texts.path(file);
        let is_own = |it: &Chapter| project.identity(&it.path) == project.identity(path);
        if let Some(chapter) = files.chapter.as_mut().filter(|chapter| is_in_chapter || is_own(chapter)) {
            chapter.files.push(file);
        }
        self.enter(kind, Lexer::new(self.files.texts.content(file).into(), Some(file)), Some(folder));
    }

    fn enter(&mut self, kind: Kind, lexer: Lexer, folder: Option<PathBuf>) {
        let outer = self.files.open.last();
        self.files.open.push(OpenFile {
            kind,
            file: lexer.file(),
            folder: folder.or(outer.map(|outer| outer.folder.clone())).unwrap_or_default(),
            package: outer.map(|outer| outer.package.clone()).unwrap_or_default(),
            is_in_package: kind != Kind::Text || outer.is_some_and(|outer| outer.is_in_package),
            conditionals: self.conditionals.count(),
            groups: self.meanings.depth(),
            categories: self.input.categories.clone(),
        });
        if kind != Kind::Text {
            self.input.categories = Categories::standard(true);
        }
        self.input.open(lexer);
    }

    /// Goes back to the file that included the one that has ended. `None` if nothing more is to be read.
    pub(super) fn close_file(&mut self) -> Option<()> {
        let was_in_chapter = self.files.is_in_chapter();
        let open = self.files.open.pop()?;
        self.input.close();
        if open.kind != Kind::Text {
            self.input.categories = open.categories;
            self.meanings.abandon_to(open.groups);
            self.conditionals.truncate(open.conditionals);
        } else if let Some(place) = self.conditionals.first_undecided_after(open.conditionals) {
            self.warn(place, "no `\\fi` closes this, so nothing after it in this file is accused".into());
            self.conditionals.truncate(open.conditionals);
        }
        if was_in_chapter && !self.files.is_in_chapter() {
            self.close_all();
        }
        Some(())
    }

    /// Reads no more of any file that is open.
    pub fn close_all(&mut self) {
        self.files.open.drain(..).for_each(|_| self.input.close());
        self.conditionals.truncate(0);
    }

    /// Reads no more of the innermost file.
    pub fn end_file(&mut self) {
        self.input.lexer().stop();
    }

    pub(super) fn give_up(&mut self) {
        if let Some(file) = self.input.file() {
            let place = Some(self.input.last_place).filter(|place| !place.is_nowhere());
            let message = "macros and included files expand past the limit here, so the rest is not read".into();
            self.files.errors.push(Fault { place: place.unwrap_or(Span::new(file, 0..0)), message });
        }
        self.close_all();
    }

    /// Passes over the preamble of a document that another includes.
    pub fn skip_preamble(&mut self) {
        let place = self.input.last_place;
        while let Some(token) = self.input.next() {
            if token.command() == Some("begin") && self.input.group().is_some_and(|it| plain_text(&it) == "document") {
                return self.push_code(r"\begin{document}", token.place);
            }
        }
        let message = "no `\\begin{document}` follows this, so the rest of this file is not read".into();
        self.files.errors.extend((!place.is_nowhere()).then_some(Fault { place, message }));
    }

    pub fn has_reached_chapter(&self) -> bool {
        self.files.chapter.as_ref().is_some_and(|chapter| !chapter.files.is_empty())
    }

    /// Begins the chapter that is asked for, if the root has not included it. Says whether it did so.
    pub fn append_chapter(&mut self) -> bool {
        let Some(chapter) = self.files.chapter.as_mut().filter(|it| it.files.is_empty() && !it.is_appended) else {
            return false;
        };
        chapter.is_appended = true;
        let Ok(file) = self.files.texts.open(self.files.project, &chapter.path) else { return false };
        self.registers.forget_counters();
        self.open_file(Kind::Text, file, self.files.folder_of(FileId(0)));
        true
    }

    /// A name in braces, or TeX's own form, which ends at a space.
    fn file_name(&mut self) -> String {
        self.input.skip_spaces();
        let mut tokens = Vec::new();
        while let Some(token) = self.next_expanded() {
            if !matches!(token.lexeme, Lexeme::Char(_)) {
                self.input.put_back(token);
                break;
            }
            tokens.push(token);
        }
        (if tokens.is_empty() { self.name() } else { plain_text(&tokens) }).replace('"', "")
    }

    pub(super) fn file_exists(&mut self) -> Option<bool> {
        let name = self.name();
        self.input.charge(WORK_OF_OPENING);
        // A package that is not in the project is most likely installed.
        Some(name.ends_with(".sty") || self.files.find(&spellings(&name)).is_ok())
    }

    fn include(&mut self, name: &str, imported: Option<&str>, place: Span) {
        self.input.charge(WORK_OF_OPENING);
        if self.files.generated.contains(name.trim_end_matches(".tex")) && self.switch("if@inbody") == Some(true) {
            return self.registers.forget_counters();
        }
        let cause = match self.files.find(&spellings(name)) {
            Ok((file, _)) if self.files.open.iter().any(|open| open.file == Some(file)) => {
                return self.warn(place, format!("`{name}` is not read again: it includes itself"));
            }
            Ok(_) if self.files.open.len() > DEEPEST => format!("files are nested past the limit of {DEEPEST}"),
            Ok((file, found_in)) => {
                let folder = imported.map_or_else(|| self.files.import_folder(), |folder| found_in.join(folder));
                return self.open_file(Kind::Text, file, folder);
            }
            Err(unreadable) if unreadable.is_absent && self.files.is_in_package() => return,
            Err(unreadable) => unreadable.cause,
        };
        let fault = Fault { place, message: format!("`{name}` is not read: {cause}") };
        // Drawing programs export figures under endings of their own, and BibTeX writes the bibliography.
        let is_generated = name.rsplit_once('.').is_some_and(|(_, end)| {
            end.ends_with("_tex") || end.ends_with("_t") || is_among("pgf tikz pdf eps bbl ind toc aux sty def", end)
        });
        let is_text = self.switch("if@inbody") == Some(true) && self.switch("if@infigure") != Some(true);
        if is_text && !is_generated && !self.files.is_in_package() {
            self.registers.forget_counters();
            if !self.conditionals.is_undecided() {
                return self.files.errors.push(fault);
            }
        }
        self.warn(fault.place, fault.message);
    }

    /// Reads `{options}{name}`, and loads the class or the package. A copy of a common one is not followed, since its
    /// code is about boxes and fonts.
    fn load(&mut self, kind: Kind, place: Span) {
        let (options, name) = (self.input.argument(), self.name());
        let options = self.expand_all(options, false);
        let file_name = format!("{name}.{}", if kind == Kind::Class { "cls" } else { "sty" });
        let version = format!("ver@{file_name}");
        if self.is_defined(&version) || self.files.open.len() > DEEPEST {
            return;
        }
        self.meanings.set(version.into(), super::meanings::Meaning::Constant(0), true);
        self.input.charge(WORK_OF_OPENING);
        match built_in(&file_name).ok_or_else(|| self.files.find_package(&file_name)) {
            Ok(code) => self.open_built_in(code),
            Err(Ok(file)) => self.open_file(kind, file, self.files.import_folder()),
            Err(Err(unreadable)) => {
                if !unreadable.is_absent {
                    self.warn(place, format!("`{name}` is not read: {}", unreadable.cause));
                }
                let Some(code) = built_in("unknown.cls").filter(|_| kind == Kind::Class) else { return };
                self.open_built_in(code);
            }
        }
        self.files.open.last_mut().into_iter().for_each(|open| open.package = (name.clone(), options.clone()));
    }

    /// The text of the root's `.aux` file, and of those that it names, which TeX wrote for included chapters.
    pub fn aux_texts(&self) -> Vec<String> {
        let read = |path: &Path| self.files.project.text(path, super::texts::MOST_BYTES).ok();
        let Some(main) = read(&self.files.texts.path(FileId(0)).with_extension("aux")) else { return Vec::new() };
        let named: FxHashSet<&str> = main.split("\\@input{").skip(1).filter_map(|it| it.split('}').next()).collect();
        let folder = self.files.folder_of(FileId(0));
        let mut texts: Vec<String> = named.into_iter().filter_map(|name| read(&folder.join(name))).collect();
        texts.push(main);
        texts
    }

    pub fn finish(self) -> Expanded {
        let Inclusion { texts, mut warnings, mut errors, chapter, .. } = self.files;
        for faults in [&mut warnings, &mut errors] {
            let mut seen = FxHashSet::default();
            faults.retain(|fault| seen.insert((fault.place, fault.message.clone())));
        }
        Expanded { texts, warnings, errors, chapter }
    }
}
