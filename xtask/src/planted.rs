//! Measures the planted typos of the paper: how many its cases catch, and how many of those are then repaired.

use crate::{project_root, release_build};
use serde_json::Value;
use std::path::Path;
use std::process::Command;
use strsim::generic_levenshtein as distance;

const PAPER: &str = "theorems/1-dijoux";
/// Repairing takes far longer than catching, so it is tried on every so-manyth typo that was caught.
const STRIDE: usize = 5;

struct Typo<'a> {
    file: &'a str,
    original: &'a str,
    text: String,
}

#[derive(PartialEq)]
enum Repaired {
    ToTheOriginal,
    /// To another claim that holds, by an edit of no more tokens.
    AsSmall,
    Not,
}

fn json(lemmata: &Path, arguments: &[&str]) -> Result<Value, String> {
    let output = Command::new(lemmata).args(arguments).args(["--format", "json"]).current_dir(project_root()).output();
    serde_json::from_slice(&output.map_err(|error| error.to_string())?.stdout).map_err(|error| error.to_string())
}

fn list(value: &Value) -> &[Value] {
    value.as_array().map_or(&[], Vec::as_slice)
}

fn texts(value: &Value) -> impl Iterator<Item = &str> {
    list(value).iter().filter_map(Value::as_str)
}

/// Words, numerals and symbols, without the brackets and multiplication signs that an edit may add or drop.
fn tokens(text: &str) -> Vec<String> {
    let characters: Vec<char> = text.chars().collect();
    let continues = |a: &char, b: &char| {
        a.is_ascii_digit() && b.is_ascii_digit() || [a, b].iter().all(|c| c.is_alphabetic() || **c == '_')
    };
    characters.chunk_by(continues).map(String::from_iter).filter(|token| !" ()*".contains(token.as_str())).collect()
}

fn repair(lemmata: &Path, typo: &Typo) -> Result<Repaired, String> {
    let results = json(lemmata, &["check", &typo.text, "--use", typo.file, "--jobs", "1"])?;
    let repairs: Vec<Vec<String>> = texts(&results["statements"][0]["claims"][0]["repairs"]).map(tokens).collect();
    let (planted, original) = (tokens(&typo.text), tokens(typo.original));
    Ok(match repairs.iter().map(|repair| distance(&planted, repair)).min() {
        _ if repairs.contains(&original) => Repaired::ToTheOriginal,
        Some(least) if least <= distance(&planted, &original) => Repaired::AsSmall,
        _ => Repaired::Not,
    })
}

fn share(part: usize, whole: usize) -> String {
    format!("{part} of {whole} ({:.1}%)", 100.0 * part as f64 / whole as f64)
}

pub fn run() -> Result<(), String> {
    let lemmata = release_build()?;
    let results = json(&lemmata, &["verify", PAPER, "--no-report"])?;
    let (mut caught, mut survivors, mut out_of_reach) = (Vec::new(), 0, 0);
    for statement in list(&results["statements"]) {
        let file = statement["file"].as_str().unwrap_or_default();
        for claim in list(&statement["claims"]) {
            out_of_reach += claim["planted"]["out_of_reach"].as_u64().unwrap_or(0);
            let original = claim["text"].as_str().unwrap_or_default();
            let clauses = &original[claim["proposition"].as_str().unwrap_or_default().len()..];
            caught.extend(texts(&claim["planted"]["caught_typos"]).map(|typo| Typo {
                file,
                original,
                text: format!("{typo}{clauses}"),
            }));
            survivors +=
                texts(&claim["planted"]["survivors"]).inspect(|typo| println!("not caught: {file}: {typo}")).count();
        }
    }
    let sample: Vec<&Typo> = caught.iter().step_by(STRIDE).collect();
    let threads = std::thread::available_parallelism().map_or(1, usize::from);
    let outcomes = std::thread::scope(|scope| {
        let start = |first| {
            let (lemmata, part) = (&lemmata, sample.iter().skip(first).step_by(threads));
            scope
                .spawn(move || part.map(|typo| Ok((*typo, repair(lemmata, typo)?))).collect::<Result<Vec<_>, String>>())
        };
        let workers: Vec<_> = (0..threads).map(start).collect();
        workers
            .into_iter()
            .map(|worker| worker.join().unwrap_or(Err("a thread failed".into())))
            .collect::<Result<Vec<_>, _>>()
    })?;
    let with = |wanted: Repaired| outcomes.iter().flatten().filter(move |outcome| outcome.1 == wanted);
    with(Repaired::Not)
        .for_each(|(typo, _)| println!("not repaired: {}: {}\n    original: {}", typo.file, typo.text, typo.original));
    let (restored, as_small) = (with(Repaired::ToTheOriginal).count(), with(Repaired::AsSmall).count());
    println!(
        "\ncaught: {}; {out_of_reach} more made every case too large",
        share(caught.len(), caught.len() + survivors)
    );
    println!("repaired: {}, of which {restored} to the original itself", share(restored + as_small, sample.len()));
    Ok(())
}
