//! Tells a root document from a chapter, and finds the documents that a chapter may belong to.

use super::texts::MOST_BYTES;
use language::source::{Project, normalized};
use rustc_hash::FxHashMap;
use std::path::{Component, Path, PathBuf};

/// No more documents than this are read to see whether they include a chapter.
const MOST_CANDIDATES: usize = 3;

/// A document that may include a chapter.
pub struct Root {
    pub path: PathBuf,
    /// Whether it is the root even if it turns out not to include the chapter, which it may have switched off.
    pub is_named: bool,
}

/// The lines without their comments and without spaces.
fn code_of(text: &str) -> String {
    let code = |line: &str| {
        let comment = line.match_indices('%').find(|(at, _)| !line[..*at].ends_with('\\'));
        line[..comment.map_or(line.len(), |(at, _)| at)].replace([' ', '\t'], "") + "\n"
    };
    text.lines().map(code).collect()
}

/// The options and the name in `\documentclass`.
fn class_of(code: &str) -> Option<(&str, &str)> {
    let (options, rest) = code.split_once("\\documentclass")?.1.split_once('{')?;
    Some((options.trim().trim_matches(['[', ']']), rest.split_once('}')?.0))
}

/// The root that a file names for editors, as `% !TEX root = main.tex`, or for the package `subfiles`.
fn named_root(text: &str, code: &str) -> Option<String> {
    let for_editors = text.lines().take(20).find_map(|line| {
        let (key, name) = line.trim_start().strip_prefix('%')?.split_once('=')?;
        key.replace([' ', '%'], "").eq_ignore_ascii_case("!TEXroot").then(|| name.trim())
    });
    let name = class_of(code).filter(|(_, class)| *class == "subfiles").map(|(root, _)| root).or(for_editors)?;
    let name = name.trim_matches('"').replace('\\', "/");
    Some(if Path::new(&name).extension().is_some() { name } else { name + ".tex" })
}

fn is_whole(code: &str) -> bool {
    let class = class_of(code).map(|(_, class)| class);
    let has_end = code.contains("\\end{document}") || code.lines().any(|line| line.ends_with("\\bye"));
    (has_end || class.is_some() && code.contains("\\begin{document}"))
        && !matches!(class, Some("subfiles" | "standalone"))
}

/// Whether a file is a page of one of our own reports. It quotes the faults of a manuscript, and is none itself.
pub fn is_report(project: &dyn Project, path: &Path) -> bool {
    project.text(path, MOST_BYTES).is_ok_and(|text| has_seal(&text))
}

fn has_seal(text: &str) -> bool {
    text.trim_end()
        .lines()
        .next_back()
        .is_some_and(|last| last.contains("Written by Lemmata, which replaces this file"))
}

/// Whether a `.tex` file is a document of its own, which TeX can be run on.
pub fn is_root(project: &dyn Project, path: &Path) -> bool {
    // A file that cannot be read may be a document, so it is listed, and the cause is then reported.
    project.text(path, MOST_BYTES).map_or(true, |text| is_whole(&code_of(&text)))
}

/// The names that a text may include, even in a comment, without their ending and any part that a macro gives.
fn included_names(text: &str) -> impl Iterator<Item = PathBuf> {
    text.split('\\').skip(1).flat_map(|command| {
        let (name, rest) = command.split_at(command.find(|it: char| !it.is_alphabetic()).unwrap_or(command.len()));
        let includes = ["input", "include", "import", "subfile"].iter().any(|stem| name.to_lowercase().contains(stem));
        let line = rest.lines().next().filter(|_| name != "includegraphics").unwrap_or_default();
        let arguments = line.split(['{', '}', ',', '%']).map(str::trim).take(8);
        arguments.filter(move |it| !it.is_empty() && (includes || it.contains('/'))).map(|argument| {
            let parts = Path::new(argument.trim_end_matches(".tex")).components();
            parts.filter(|part| matches!(part, Component::Normal(_))).collect()
        })
    })
}

/// The documents that may include the file at `path`, the likeliest first. There are none if it is a root itself.
pub fn roots_of(project: &dyn Project, path: &Path) -> Vec<Root> {
    let Ok(text) = project.text(path, MOST_BYTES) else { return Vec::new() };
    let (code, own) = (code_of(&text), project.identity(path));
    if is_whole(&code) {
        return Vec::new();
    }
    let named = named_root(&text, &code).map(|name| normalized(&path.with_file_name(name)));
    if let Some(path) = named.filter(|root| project.identity(root) != own && project.text(root, MOST_BYTES).is_ok()) {
        return vec![Root { path, is_named: true }];
    }
    if class_of(&code).is_some_and(|(_, class)| !matches!(class, "subfiles" | "standalone")) {
        return Vec::new();
    }
    let mut files = project.files_below(&project.root());
    files.retain(|file| file.extension().is_some_and(|end| end == "tex" || end == "ltx"));
    // For each last part of a name, the whole names and the files that have them.
    let (mut includers, mut roots) = (FxHashMap::<PathBuf, Vec<(PathBuf, usize)>>::default(), Vec::new());
    for (number, file) in files.iter().enumerate() {
        let Some(text) = project.text(file, MOST_BYTES).ok().filter(|text| !has_seal(text)) else { continue };
        for name in included_names(&text) {
            includers.entry(name.file_name().unwrap_or_default().into()).or_default().push((name, number));
        }
        roots.extend((text.contains("{document}") && is_whole(&code_of(&text))).then_some(number));
    }
    let (mut leads_to_it, mut waiting) = (vec![false; files.len()], vec![own.clone()]);
    while let Some(file) = waiting.pop() {
        let bare = if file.extension().is_some_and(|end| end == "tex") { file.with_extension("") } else { file };
        for (name, number) in includers.get(Path::new(bare.file_name().unwrap_or_default())).into_iter().flatten() {
            if bare.ends_with(name) && !std::mem::replace(&mut leads_to_it[*number], true) {
                waiting.push(project.identity(&files[*number]));
            }
        }
    }
    roots.sort_by_cached_key(|number| {
        let root = project.identity(&files[*number]);
        let shared = root.components().zip(own.components()).take_while(|(a, b)| a == b).count();
        (!leads_to_it[*number], std::cmp::Reverse(shared), root.components().count())
    });
    let root = |number: usize| Root { path: files[number].clone(), is_named: leads_to_it[number] };
    roots.into_iter().take(MOST_CANDIDATES).map(root).collect()
}
