//! Which files are specs, and how they are read.

use crate::support::{Project, claim, list, text};
use crate::{FALSE, TRUE};

/// The files of the statements that a run finds, which must all be as expected.
#[track_caller]
fn found(project: &Project, paths: &str) -> Vec<String> {
    let results = project.run(&format!("verify {paths} --quick --no-report --format json")).exits(0).json();
    list(&results["statements"]).iter().map(|statement| text(&statement["file"]).to_owned()).collect()
}

#[test]
fn a_spec_means_the_same_however_it_was_saved() {
    let spec = "theorem “Möbius 𝔽”\nclaim sign: α^2 ≥ 0\n\tfor α ∈ −3..3\n".to_owned();
    let utf16 = |text: &str, unit: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(unit).collect::<Vec<u8>>();
    let marked = format!("\u{feff}{}", spec.replace('\n', "\r\n"));
    for bytes in [
        spec.clone().into_bytes(),
        marked.clone().into_bytes(),
        spec.replace('\n', "\r").into_bytes(),
        spec.trim_end().replace(" ≥ ", "\u{a0}≥\u{a0}").into_bytes(),
        utf16(&marked, u16::to_le_bytes),
        utf16(&marked, u16::to_be_bytes),
        [spec.as_bytes(), b"# M\xf6bius\n"].concat(),
    ] {
        let project = Project::empty();
        project.write("theorems/a.thm", bytes);
        let results = project.run("verify --quick --no-report --format json").exits(0).json();
        assert_eq!(results["statements"][0]["title"], "Möbius 𝔽");
        assert_eq!([&claim(&results, "sign")["line"], &claim(&results, "sign")["cases"]["exhaustive"]], [2, 7]);
    }
}

#[test]
fn a_file_that_cannot_be_read_is_named_with_its_cause() {
    let oversized = "#".repeat((1 << 20) + 1);
    for (name, bytes, said) in [
        ("latin.thm", &b"claim 2 \xd7 3 = 6\n"[..], "latin.thm:1:9: a byte here is not UTF-8"),
        ("indent.thm", b"claim n > 0 for n in 0..3\n\xa0where n > 0\n", "indent.thm:2:1: a byte here is not UTF-8"),
        ("unmarked.thm", b"c\0l\0", "it is not a text file"),
        ("large.thm", oversized.as_bytes(), "limit of 1 MiB"),
        ("word.thm.docx", b"PK", "save it as plain text"),
    ] {
        let project = Project::with(&[("theorems/good.thm", TRUE)]);
        project.write(&format!("theorems/{name}"), bytes);
        project.run("verify --quick").exits(2).remarks(name).remarks(said).prints("1 verified");
        assert!(!project.run("verify --quick").stdout.contains("counterexampled"));
    }
}

#[test]
fn endings_that_editors_add_are_specs() {
    let names = ["theorems/a.thm.txt", "theorems/b.THM", "theorems/c.Thm.TXT"];
    assert_eq!(found(&Project::with(&names.map(|name| (name, TRUE))), ""), names);
}

#[test]
fn hidden_files_and_backups_are_not() {
    let project = Project::with(&[("theorems/a.thm", TRUE)]);
    for name in [".git/b.thm", ".b.thm", "._a.thm", "a.thm~", "#a.thm#", "a.thm.bak", "a.thm.orig", ".a.thm.swp"] {
        project.write(&format!("theorems/{name}"), FALSE);
    }
    assert_eq!(found(&project, ""), ["theorems/a.thm"]);
}

#[test]
fn a_path_that_is_given_is_read_whatever_its_name_and_only_once() {
    let project = Project::with(&[("notes.txt", TRUE), (".drafts/a.thm", TRUE)]);
    assert_eq!(found(&project, "notes.txt .drafts ./.drafts/a.thm"), [".drafts/a.thm", "notes.txt"]);
}

#[test]
fn numbers_in_names_are_in_the_order_of_numbers() {
    let names = ["theorems/2-b/9.thm", "theorems/2-b/10.thm", "theorems/10-a/1.thm"];
    assert_eq!(found(&Project::with(&names.map(|name| (name, TRUE))), ""), names);
}

#[cfg(unix)]
#[test]
fn symbolic_links_are_followed_and_loops_do_no_harm() {
    let project = Project::with(&[("theorems/a.thm", TRUE), ("elsewhere/b.thm", TRUE)]);
    let link = |name: &str, target: &str| std::os::unix::fs::symlink(target, project.path(name)).unwrap();
    link("theorems/loop", ".");
    link("theorems/itself", "itself");
    link("theorems/linked", "../elsewhere");
    link("elsewhere/back", "../theorems");
    link("theorems/same.thm", "a.thm");
    // Emacs locks a file with a link that leads nowhere.
    link("theorems/.#a.thm", "someone.1234");
    assert_eq!(found(&project, ""), ["theorems/a.thm", "theorems/linked/b.thm"]);

    link("theorems/lost.thm", "absent.thm");
    project.run("verify --quick").exits(2).remarks("theorems/lost.thm").prints("2 verified");
}

#[cfg(unix)]
#[test]
fn folders_that_all_link_to_one_another_are_each_entered_once() {
    let project = Project::empty();
    (0..14).for_each(|folder| project.write(&format!("theorems/{folder}/a.thm"), TRUE));
    for (from, to) in (0..14).flat_map(|from| (0..14).map(move |to| (from, to))) {
        std::os::unix::fs::symlink(format!("../{to}"), project.path(&format!("theorems/{from}/to-{to}"))).unwrap();
    }
    assert_eq!(found(&project, "").len(), 14);
}

#[test]
fn an_accent_is_the_same_whether_or_not_it_is_joined_to_its_letter() {
    let spec = "use \"d\u{e9}fs.thm\"\nclaim carre\u{301}: u\u{302}[\u{e9}] =\u{338} \u{fb}[e\u{301}] + 1 for \
     e\u{301} in 0..3\n";
    let project = Project::with(&[("theorems/a.thm", spec), ("theorems/de\u{301}fs.thm", "let \u{fb}[n] = n^2\n")]);
    for name in ["carr\u{e9}", "carre\u{301}"] {
        let results = project.run(&format!("verify --claim {name} --format json")).exits(0).json();
        assert_eq!(claim(&results, "carr\u{e9}")["cases"]["exhaustive"], 4);
    }
}
