//! Runs the program as a user does, in a folder of its own.

#![allow(dead_code, reason = "each test program uses a part of this module")]

use serde_json::Value;
use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::process::{Command, Output};

/// A path in the repository.
pub fn repository(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(path)
}

/// The entries of a folder, by name.
pub fn entries(folder: &Path) -> Vec<PathBuf> {
    let mut paths: Vec<PathBuf> = std::fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()).collect();
    paths.sort();
    paths
}

/// Every file below a folder, by its path from there.
pub fn files_below(folder: &Path) -> BTreeMap<String, Vec<u8>> {
    let mut files = BTreeMap::new();
    for path in entries(folder) {
        let name = path.file_name().unwrap().to_string_lossy().into_owned();
        if path.is_dir() {
            files.extend(files_below(&path).into_iter().map(|(inner, bytes)| (format!("{name}/{inner}"), bytes)));
        } else {
            files.insert(name, std::fs::read(path).unwrap());
        }
    }
    files
}

/// Splits a command into words as a POSIX shell does, and refuses one that the shell would do more to.
pub fn words(line: &str) -> Vec<String> {
    let (mut words, mut word, mut quote) = (Vec::new(), None::<String>, None);
    let mut characters = line.chars();
    while let Some(character) = characters.next() {
        match (quote, character) {
            (None, ' ') => words.extend(word.take()),
            (None, '#') if word.is_none() => break,
            (None, '\'' | '"') => {
                quote = Some(character);
                word.get_or_insert_default();
            }
            (None | Some('"'), '\\') => word.get_or_insert_default().extend(characters.next()),
            (None, '|' | '&' | ';' | '<' | '>' | '(' | ')' | '*' | '?') | (None | Some('"'), '$' | '`') => {
                panic!("a shell would act on the `{character}` in: {line}")
            }
            _ if quote == Some(character) => quote = None,
            _ => word.get_or_insert_default().push(character),
        }
    }
    assert_eq!(quote, None, "a quotation is not closed in: {line}");
    words.extend(word);
    words
}

/// A temporary folder to run the program in.
pub struct Project(tempfile::TempDir);

impl Project {
    pub fn empty() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    pub fn with(files: &[(&str, &str)]) -> Self {
        let project = Self::empty();
        files.iter().for_each(|(path, text)| project.write(path, text));
        project
    }

    /// Holds a copy of a folder of the repository, under the name `name`.
    pub fn with_copy(folder: &str, name: &str) -> Self {
        let project = Self::empty();
        for (path, bytes) in files_below(&repository(folder)) {
            project.write(&format!("{name}/{path}"), bytes);
        }
        project
    }

    pub fn path(&self, path: &str) -> PathBuf {
        self.0.path().join(path)
    }

    pub fn write(&self, path: &str, content: impl AsRef<[u8]>) {
        let path = self.path(path);
        std::fs::create_dir_all(path.parent().unwrap()).unwrap();
        std::fs::write(path, content).unwrap();
    }

    pub fn read(&self, path: &str) -> String {
        std::fs::read_to_string(self.path(path)).unwrap_or_else(|error| panic!("{path}: {error}"))
    }

    pub fn names_in(&self, folder: &str) -> Vec<String> {
        files_below(&self.path(folder)).into_keys().collect()
    }

    #[track_caller]
    pub fn assert_same_files(&self, first: &str, second: &str) {
        assert_eq!(self.names_in(first), self.names_in(second));
        for name in self.names_in(first) {
            let [first, second] = [first, second].map(|folder| self.read(&format!("{folder}/{name}")));
            let difference = first.lines().zip(second.lines()).find(|(first, second)| first != second);
            assert!(first == second, "{name} differs: {difference:#?}");
        }
    }

    /// `arguments` are as they would be typed at a shell.
    pub fn command(&self, arguments: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_lemmata"));
        command.args(words(arguments)).current_dir(self.0.path());
        for variable in ["CLICOLOR_FORCE", "NO_COLOR", "GITHUB_STEP_SUMMARY", "RUST_BACKTRACE"] {
            command.env_remove(variable);
        }
        command
    }

    pub fn run(&self, arguments: &str) -> Ran {
        self.command(arguments).output().unwrap().into()
    }
}

/// Runs a command that needs no files.
pub fn lemmata(arguments: &str) -> Ran {
    Project::empty().run(arguments)
}

#[derive(Debug)]
pub struct Ran {
    pub status: Option<i32>,
    pub stdout: String,
    pub stderr: String,
}

impl From<Output> for Ran {
    fn from(Output { status, stdout, stderr }: Output) -> Self {
        let [stdout, stderr] = [stdout, stderr].map(|bytes| String::from_utf8(bytes).unwrap());
        Self { status: status.code(), stdout, stderr }
    }
}

impl Ran {
    #[track_caller]
    pub fn exits(self, status: i32) -> Self {
        assert_eq!(self.status, Some(status), "{}{}", self.stdout, self.stderr);
        self
    }

    #[track_caller]
    pub fn prints(self, text: &str) -> Self {
        assert!(self.stdout.contains(text), "`{text}` is not in:\n{}", self.stdout);
        self
    }

    /// On standard error.
    #[track_caller]
    pub fn remarks(self, text: &str) -> Self {
        assert!(self.stderr.contains(text), "`{text}` is not in:\n{}", self.stderr);
        self
    }

    #[track_caller]
    pub fn json(&self) -> Value {
        serde_json::from_str(&self.stdout).unwrap_or_else(|error| panic!("{error}: {self:#?}"))
    }
}

#[track_caller]
pub fn list(value: &Value) -> &[Value] {
    value.as_array().unwrap_or_else(|| panic!("{value} is no list"))
}

#[track_caller]
pub fn text(value: &Value) -> &str {
    value.as_str().unwrap_or_else(|| panic!("{value} is no string"))
}

pub fn claims(results: &Value) -> Vec<&Value> {
    list(&results["statements"]).iter().flat_map(|statement| list(&statement["claims"])).collect()
}

#[track_caller]
pub fn claim<'a>(results: &'a Value, name: &str) -> &'a Value {
    let found = claims(results).into_iter().find(|claim| claim["name"] == name);
    found.unwrap_or_else(|| panic!("there is no claim `{name}` in {results:#}"))
}
