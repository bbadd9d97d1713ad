//! Runs the examples of `README.md` and `docs/`.
//!
//! A page is followed from top to bottom, in a folder of its own. That starts with a copy of `theorems/`, which a
//! `lemmata init` or `lemmata import` removes first.
//!
//! - A `thm` block is a spec, and its claims must have their expected verdicts. One marked `thm failing` must have a
//!   claim that does not. If its first line is a comment such as `# theorems/pell.thm`, it is saved there for what
//!   follows.
//! - A `tex` block whose first line is a comment such as `% draft.tex` is saved there, as is a `text` block that
//!   starts with `# notes.txt`.
//! - In a `console` block each `$ lemmata` line is run, and must print the lines below it; with none, it must not end
//!   in an error. `...` stands for any lines, or within a line for any text. Counts of cases are not compared.

mod support;

use std::io::Read;
use support::{Project, claims, entries, lemmata, list, repository, text};

struct Block<'a> {
    line: usize,
    kind: &'a str,
    lines: Vec<&'a str>,
}

/// Each page's path and text.
fn pages() -> Vec<(String, String)> {
    let docs = entries(&repository("docs")).into_iter().filter(|path| path.extension().is_some_and(|end| end == "md"));
    let docs = docs.map(|path| format!("docs/{}", path.file_name().unwrap().to_string_lossy()));
    docs.chain(["README.md".into()]).map(|path| (path.clone(), read(&path))).collect()
}

fn read(path: &str) -> String {
    std::fs::read_to_string(repository(path)).unwrap_or_else(|error| panic!("{path}: {error}"))
}

fn blocks(page: &str) -> Vec<Block<'_>> {
    let (mut blocks, mut lines) = (Vec::new(), (1..).zip(page.lines()));
    while let Some((line, kind)) = lines.find_map(|(number, line)| Some((number, line.strip_prefix("```")?))) {
        let inside = lines.by_ref().map(|(_, line)| line).take_while(|line| *line != "```");
        blocks.push(Block { line, kind, lines: inside.collect() });
    }
    blocks
}

/// Budgets decide how many cases are tried, and tuning them must not break the manual.
fn without_counts(line: &str) -> String {
    let is_count = |word: &str| word.contains(|c: char| c.is_ascii_digit());
    let has_counts = [" case", "identically"].iter().any(|word| line.contains(word));
    let words = line
        .trim_end()
        .split(' ')
        .map(|word| if has_counts && is_count(word) && !word.contains("...") { "N" } else { word });
    words.collect::<Vec<_>>().join(" ")
}

fn line_matches(shown: &str, printed: &str) -> bool {
    let Some((start, rest)) = shown.split_once("...") else { return shown == printed };
    printed.strip_prefix(start).is_some_and(|printed| {
        (0..=printed.len()).filter_map(|at| printed.get(at..)).any(|later| line_matches(rest, later))
    })
}

fn lines_match(shown: &[&str], printed: &[&str]) -> bool {
    match (shown, printed) {
        ([gap, shown @ ..], _) if gap.trim() == "..." => {
            (0..=printed.len()).any(|at| lines_match(shown, &printed[at..]))
        }
        ([line, shown @ ..], [other, printed @ ..]) => {
            (line_matches(line, other) || line_matches(&without_counts(line), &without_counts(other)))
                && lines_match(shown, printed)
        }
        _ => shown.is_empty() && printed.is_empty(),
    }
}

fn check_spec(project: &Project, block: &Block) -> Result<(), String> {
    let named = block.lines.first().and_then(|line| line.strip_prefix("# ")).filter(|path| path.ends_with(".thm"));
    let path = named.unwrap_or("example.thm");
    project.write(path, block.lines.join("\n"));
    let ran = project.run(&format!("verify {path} --quick --format json"));
    let results = ran.json();
    let only_defines =
        matches!(list(&results["errors"]), [error] if text(&error["message"]).contains("no claim to check"));
    let wanted = i32::from(block.kind == "thm failing");
    if (ran.status == Some(wanted) || only_defines) && list(&results["warnings"]).is_empty() {
        return Ok(());
    }
    let ran = project.run(&format!("verify {path} --quick"));
    Err(format!("this spec exits {:?}:\n{}{}", ran.status, ran.stdout, ran.stderr))
}

fn check_command(project: &Project, arguments: &str, shown: &[&str]) -> Result<(), String> {
    // One pipe for both streams keeps them in the order that a terminal shows.
    let (mut reader, writer) = std::io::pipe().unwrap();
    let mut child = project.command(arguments).stderr(writer.try_clone().unwrap()).stdout(writer).spawn().unwrap();
    let mut printed = String::new();
    reader.read_to_string(&mut printed).unwrap();
    let status = child.wait().unwrap().code();
    let is_as_shown = match shown.join("\n").trim_end() {
        "" => matches!(status, Some(0 | 1)),
        shown => lines_match(&shown.lines().collect::<Vec<_>>(), &printed.trim_end().lines().collect::<Vec<_>>()),
    };
    if is_as_shown { Ok(()) } else { Err(format!("`lemmata {arguments}` prints:\n{printed}")) }
}

/// The outcome of each example, with its line.
fn follow(page: &str) -> Vec<(usize, Result<(), String>)> {
    let (project, mut outcomes) = (Project::with_copy("theorems", "theorems"), Vec::new());
    for block in blocks(page) {
        match block.kind {
            "thm" | "thm failing" => outcomes.push((block.line, check_spec(&project, &block))),
            "tex" | "text" => {
                let comment = if block.kind == "tex" { "% " } else { "# " };
                let name = block.lines.first().and_then(|line| line.strip_prefix(comment));
                name.into_iter().for_each(|name| project.write(name, block.lines.join("\n")));
            }
            "console" => {
                for step in block.lines.chunk_by(|_, next| !next.starts_with("$ ")) {
                    let Some(arguments) = step[0].strip_prefix("$ lemmata ") else { continue };
                    if arguments.starts_with("init") || arguments.starts_with("import") {
                        std::fs::remove_dir_all(project.path("theorems")).unwrap();
                    }
                    outcomes.push((block.line, check_command(&project, arguments, &step[1..])));
                }
            }
            _ => {}
        }
    }
    outcomes
}

#[test]
fn specs_and_commands_do_what_the_pages_show() {
    let (mut examples, mut faults) = (0, Vec::new());
    for (path, page) in pages() {
        for (line, outcome) in follow(&page) {
            examples += 1;
            faults.extend(outcome.err().map(|fault| format!("{path}:{line}: {fault}")));
        }
    }
    assert!(faults.is_empty(), "{}", faults.join("\n"));
    assert!(examples > 40, "only {examples} examples were found");
}

#[test]
fn a_wrong_example_is_noticed() {
    let is_accepted = |page: &str| follow(page).iter().all(|(_, outcome)| outcome.is_ok());
    assert!(is_accepted("```console\n$ lemmata eval '2^10'\n10...\n...\n```"));
    assert!(!is_accepted("```console\n$ lemmata eval '2^10'\n1025\n```"));
    assert!(!is_accepted("```console\n$ lemmata eval '2^'\n```"));
    assert!(!is_accepted("```thm\nclaim 1 = 2\n```"));
    assert!(!is_accepted("```thm\nlet a = b\n```"));
    assert!(!is_accepted("```thm failing\nclaim 1 = 1\n```"));
}

/// `lemmata help builtins > docs/builtins.md` mends it, and so does this test under `INSTA_UPDATE=always`.
#[test]
fn the_page_of_builtins_is_made_from_their_entries() {
    let made = lemmata("help builtins").exits(0).stdout;
    if std::env::var("INSTA_UPDATE").is_ok_and(|update| update == "always") {
        std::fs::write(repository("docs/builtins.md"), &made).unwrap();
    }
    assert!(made == read("docs/builtins.md"), "docs/builtins.md is not what `lemmata help builtins` prints");
}

#[test]
fn each_builtin_example_has_its_value() {
    let page = read("docs/builtins.md");
    let tables = page.split("\n\n").filter(|part| part.lines().next().is_some_and(|head| head.contains("| Example |")));
    let rows: Vec<&str> = tables.flat_map(|table| table.lines().skip(2)).collect();
    assert!(rows.len() > 60, "only {} rows were found", rows.len());
    for row in rows {
        let cells: Vec<&str> = row.trim_matches(['|', ' ']).split(" | ").map(|cell| cell.trim_matches('`')).collect();
        let [_, _, example, value] = cells[..] else { panic!("this row does not have four cells: {row}") };
        assert_eq!(lemmata(&format!("eval '{example}'")).exits(0).stdout.trim_end(), value, "{example}");
    }
}

/// The anchor that GitHub gives a heading.
fn anchor(heading: &str) -> String {
    heading.trim().to_lowercase().replace(' ', "-").replace(|c: char| !c.is_alphanumeric() && !"-_".contains(c), "")
}

#[test]
fn links_between_pages_lead_somewhere() {
    let mut broken = Vec::new();
    for (path, page) in pages() {
        // Code lies between backticks, and `T[n](x)` there is no link.
        let prose: String = page.split('`').step_by(2).collect();
        let targets = prose.split("](").skip(1).filter_map(|rest| Some(rest.split_once(')')?.0));
        for target in targets.filter(|target| !target.contains("://")) {
            let (file, section) = target.split_once('#').unwrap_or((target, ""));
            let file = if file.is_empty() { repository(&path) } else { repository(&path).with_file_name(file) };
            let has_section = |text: String| {
                text.lines().any(|line| line.starts_with('#') && anchor(line.trim_start_matches('#')) == section)
            };
            if !(section.is_empty() && file.exists() || std::fs::read_to_string(file).is_ok_and(has_section)) {
                broken.push(format!("{path}: {target}"));
            }
        }
    }
    assert!(broken.is_empty(), "{broken:#?}");
}

#[test]
fn every_command_and_flag_is_in_the_manual() {
    let page = read("docs/command-line.md");
    let overview = lemmata("--help").stdout;
    let commands = overview.lines().skip_while(|line| *line != "Commands:").skip(1);
    let commands: Vec<&str> = commands.map_while(|line| line.split_whitespace().next()).collect();
    assert!(commands.contains(&"verify"), "{overview}");
    for command in commands {
        assert!(page.contains(&format!("`lemmata {command}")), "the manual lacks `{command}`");
        let help = lemmata(&format!("{command} --help")).exits(0).stdout;
        for flag in help.split([' ', '\n', '`']).filter(|word| word.starts_with("--")) {
            assert!(page.contains(&format!("`{flag}")), "the manual lacks `{flag}` of `{command}`");
        }
    }
}

fn field_names<'a>(value: &'a serde_json::Value, names: &mut Vec<&'a str>) {
    /// Objects whose keys are the user's names and paths, or belong to one release.
    const OF_OPEN_FORM: [&str; 5] = ["witness", "undecided_at", "formal", "files", "certificate"];
    value.as_array().into_iter().flatten().for_each(|element| field_names(element, names));
    for (name, field) in value.as_object().into_iter().flatten() {
        names.push(name);
        if !OF_OPEN_FORM.contains(&name.as_str()) {
            field_names(field, names);
        }
    }
}

#[test]
fn every_json_field_is_in_the_manual() {
    let results = Project::with_copy("tests/cli/paper", "theorems").run("verify --no-report --format json").json();
    assert!(claims(&results).len() > 5);
    let error = lemmata("check '1 +' --format json").json();
    let paper =
        Project::with(&[("a.tex", r"Let $f(n) = n^2$. \[ \sum_{k=1}^n (2k+1) = f(n) \] \[ g(1) + g(2) = 3 \]")]);
    let manuscript = paper.run("verify a.tex --format json").json();
    let (page, mut names) = (read("docs/json.md"), Vec::new());
    [&results, &error, &manuscript].into_iter().for_each(|value| field_names(value, &mut names));
    names.retain(|name| !page.contains(&format!("`{name}`")));
    names.sort_unstable();
    names.dedup();
    assert!(names.is_empty(), "docs/json.md lacks {names:?}");
}
