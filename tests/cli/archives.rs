//! Folders and archives of manuscripts.

use crate::support::{Project, list, text};
use flate2::{Compression, write::GzEncoder};
use std::io::{Cursor, Read, Write};

const MAIN: &str =
    r"\documentclass{article} \newcommand{\cube}[1]{#1^3} \begin{document} \input{parts/one} \end{document}";
const FILES: [(&str, &str); 5] = [
    ("main.tex", MAIN),
    ("parts/one.tex", r"\[ \sum_{k=1}^n \cube{k} = \frac{n^2 (n+1)^3}{4} \]"),
    ("notes.md", "$$ 2^{10} = 1024 $$\n"),
    ("README.md", "No mathematics.\n"),
    (".old/main.tex", r"\documentclass{article} \begin{document} \[ 1 + 1 = 3 \] \end{document}"),
];

fn zipped<'a>(files: impl IntoIterator<Item = (impl ToString, &'a str)>) -> Vec<u8> {
    let mut archive = zip::ZipWriter::new(Cursor::new(Vec::new()));
    for (name, text) in files {
        archive.start_file(name.to_string(), zip::write::SimpleFileOptions::default()).unwrap();
        archive.write_all(text.as_bytes()).unwrap();
    }
    archive.finish().unwrap().into_inner()
}

fn tarred(files: &[(&str, &str)]) -> Vec<u8> {
    let mut archive = tar::Builder::new(Vec::new());
    for (name, text) in files {
        let mut header = tar::Header::new_gnu();
        header.set_size(text.len() as u64);
        archive.append_data(&mut header, format!("./{name}"), text.as_bytes()).unwrap();
    }
    archive.into_inner().unwrap()
}

fn gzipped(mut content: impl Read) -> Vec<u8> {
    let mut encoder = GzEncoder::new(Vec::new(), Compression::fast());
    std::io::copy(&mut content, &mut encoder).unwrap();
    encoder.finish().unwrap()
}

#[track_caller]
fn found(project: &Project, path: &str, status: i32) -> Vec<String> {
    let results = project.run(&format!("verify {path} --format json")).exits(status).json();
    list(&results["formulas"]).iter().map(|it| format!("{} {}", text(&it["file"]), text(&it["status"]))).collect()
}

#[test]
fn a_folder_and_its_archives_give_the_same_formulas_and_specs() {
    let project = Project::empty();
    FILES.iter().for_each(|(name, text)| project.write(&format!("paper/{name}"), text));
    project.write("paper.zip", zipped(FILES));
    project.write("paper.tar.gz", gzipped(&tarred(&FILES)[..]));
    project.write("unpacked.tgz", tarred(&FILES));
    let before = project.names_in(".");
    for path in ["paper", "paper.zip", "paper.tar.gz", "unpacked.tgz"] {
        let wanted = [format!("{path}/parts/one.tex fails"), format!("{path}/notes.md holds")];
        assert_eq!(found(&project, path, 1), wanted);
    }
    assert_eq!(project.names_in("."), before);
    for path in ["paper", "paper.zip", "paper.tar.gz"] {
        project.run(&format!("import {path} --out {path}-specs")).exits(0).prints("2 specs");
        project.assert_same_files("paper-specs", &format!("{path}-specs"));
    }
}

#[test]
fn a_folder_with_a_spec_is_one_of_specs() {
    let project = Project::with(&[("paper/a.thm", crate::TRUE), ("paper/main.tex", FILES[4].1)]);
    project.run("verify paper --quick").exits(0).prints("1 verified");
}

#[test]
fn a_single_gzipped_document_is_read_whatever_it_is_called() {
    let project = Project::empty();
    for name in ["2401.00001.gz", "2401.00001.tar.gz"] {
        project.write(name, gzipped(FILES[4].1.replace('3', "2").as_bytes()));
        assert_eq!(found(&project, name, 0), [format!("{name}/2401.00001.tex holds")]);
    }
}

#[test]
fn an_archive_reads_nothing_beside_it_but_the_hints_that_are_named() {
    let project = Project::with(&[("beside.tex", r"\[ 31415926 = 1 \]"), ("hints.thm", "let g(n) = n(n+1)/2\n")]);
    let main = MAIN.replace(r"\input{parts/one}", r"\input{../beside} \[ g(n) + g(n+1) = (n+1)^2 \]");
    project.write("paper.zip", zipped([("main.tex", &*main)]));
    let ran = project.run("verify paper.zip --use hints.thm --format json").prints("outside the project");
    assert!(!ran.stdout.contains("31415926") && ran.json()["formulas"][0]["status"] == "holds", "{}", ran.stdout);
}

#[test]
fn an_archive_that_is_damaged_or_past_a_limit_is_refused_with_its_cause() {
    let mut huge = tar::Header::new_gnu();
    huge.set_path("main.tex").unwrap();
    huge.set_size(1 << 30);
    huge.set_cksum();
    let whole = gzipped(&tarred(&FILES)[..]);
    for (name, bytes, cause) in [
        ("many.zip", zipped((0..20_001).map(|number| (format!("{number}/"), ""))), "limit of 20000 entries"),
        ("huge.tar.gz", gzipped(&huge.as_bytes()[..]), "limit of 256 MiB"),
        ("cut.tar.gz", whole[..whole.len() / 2].into(), "cannot read this file"),
        ("page.zip", b"<html>".into(), "it is not a zip archive"),
        ("figures.zip", zipped([("plot.csv", "1,2")]), "there is no manuscript in it"),
    ] {
        let project = Project::empty();
        project.write(name, bytes);
        project.run(&format!("verify {name}")).exits(2).remarks(name).remarks(cause);
    }
}
