//! The language server, through its protocol.

mod client;

use crate::support::{Project, list, text};
use client::{Editor, covered, edited};
use serde_json::{Value, json};

fn says(diagnostics: &[Value], words: &str) -> bool {
    diagnostics.iter().any(|diagnostic| text(&diagnostic["message"]).contains(words))
}

#[test]
fn an_error_is_placed_rightly_among_wide_characters_and_goes_when_it_is_mended() {
    let mut editor = Editor::start(Project::empty());
    let spec = "\u{feff}claim 𝔽 + α = unknown for 𝔽, α in 0..1\r\n\r\nclaim 𝔽 = other for 𝔽 in 0..1\r\n";
    editor.open("never savéd.thm", spec);
    let errors = editor.underlined("never savéd.thm", |all| !all.is_empty());
    assert_eq!(errors.iter().map(|error| covered(spec, &error["range"])).collect::<Vec<_>>(), ["unknown", "other"]);
    editor.type_in("never savéd.thm", "let only_a_definition = 1\n");
    editor.underlined("never savéd.thm", <[_]>::is_empty);
    assert_eq!(editor.leave(true), Some(0));
}

#[test]
fn a_false_claim_has_its_witness_and_a_repair_that_keeps_its_layout() {
    let mut editor = Editor::start(Project::empty());
    let spec = "claim sum(α^2 for α in 1..n) # squares\r\n  = n(n + 1)(2n - 1)/6\r\n  for n in 0..\r\n";
    editor.open("a.thm", spec);
    let found = editor.underlined("a.thm", |all| says(all, "Counterexampled at n = 1")).remove(0);
    assert_eq!((covered(spec, &found["range"]), &found["severity"]), (spec.trim_end(), &json!(1)));
    let mended = edited(spec, &editor.quick_fix("a.thm", &found["range"], "2n + 1").1);
    assert_eq!(mended, spec.replace("2n - 1", "2n + 1"));
    editor.type_in("a.thm", &mended);
    let evidence = editor.eventually(|editor| Some(editor.ask_at("hover", "a.thm", (1, 2))).filter(Value::is_object));
    assert!(text(&evidence["contents"]["value"]).starts_with("Verified"), "{evidence}");
}

#[test]
fn a_missing_hypothesis_is_a_quick_fix() {
    let mut editor = Editor::start(Project::empty());
    let spec = "claim (x^2 - 1)/(x - 1) = x + 1 # cancel\r\n\tfor x in Rational\r\n";
    editor.open("a.thm", spec);
    let found = editor.underlined("a.thm", |all| says(all, "Undefined at x = 1")).remove(0);
    assert_eq!(
        edited(spec, &editor.quick_fix("a.thm", &found["range"], "needs").1),
        format!("{spec}\tneeds x != 1\r\n")
    );
}

#[test]
fn a_spec_follows_the_unsaved_text_of_a_file_that_it_uses() {
    let (saved, typed) = ("let u[0] = 1\nlet u[n+1] = 2 u[n]\n", "let u[0] = 1\nlet u[n+1] = 3 u[n]\n");
    let mut editor = Editor::start(Project::with(&[("u.thm", saved)]));
    editor.open("a.thm", "use \"u.thm\"\nclaim u[n] = 2^n for n in 0..9\n");
    editor.underlined("a.thm", <[_]>::is_empty);
    editor.open("u.thm", typed);
    let found = editor.underlined("a.thm", |all| says(all, "n = 1")).remove(0);
    let (uri, edit) = editor.quick_fix("a.thm", &found["range"], "let u");
    assert_eq!((uri, edited(typed, &edit)), (editor.uri("u.thm"), saved.into()));
    editor.tell("textDocument/didClose", json!({"textDocument": {"uri": editor.uri("u.thm")}}));
    editor.underlined("a.thm", <[_]>::is_empty);
}

#[test]
fn typing_drops_a_check_that_would_take_very_long() {
    let mut editor = Editor::start(Project::empty());
    editor.open("a.thm", &"claim is_prime(2^n + 1) or n > 0 for n in 1..10^9\n".repeat(2000));
    editor.underlined("a.thm", |_| true);
    editor.type_in("a.thm", "claim 1 = 2\n");
    assert_eq!(editor.underlined("a.thm", |all| says(all, "left 1, right 2")).len(), 1);
}

#[test]
fn names_are_explained_completed_found_and_coloured() {
    let mut editor = Editor::start(Project::with(&[("dé fs.thm", "# 𝔽\nlet catalan(n) = n\n")]));
    let spec = "use \"dé fs.thm\"\nfor m in 0..3\nclaim sum(binomial(m, k) for k in 0..m) > catalan(m) # fine\n";
    editor.open("a.thm", spec);
    for (column, words) in [(12, "binomial(10, 3)"), (44, "let catalan(n) = n")] {
        let hover = editor.ask_at("hover", "a.thm", (2, column));
        assert!(text(&hover["contents"]["value"]).contains(words), "{hover}");
    }
    for (at, file, start) in [
        ((2, 19), "a.thm", [1, 4]),
        ((2, 22), "a.thm", [2, 29]),
        ((2, 44), "dé fs.thm", [1, 4]),
        ((0, 7), "dé fs.thm", [0, 0]),
    ] {
        let found = editor.ask_at("definition", "a.thm", at);
        assert_eq!(found["uri"], editor.uri(file));
        assert_eq!(found["range"]["start"], json!({"line": start[0], "character": start[1]}));
    }
    let offered = editor.ask_at("completion", "a.thm", (2, 12));
    for name in ["binomial", "catalan", "k", "m", "needs", "Real"] {
        assert_eq!(list(&offered).iter().filter(|item| item["label"] == name).count(), 1, "{name}");
    }
    let tokens = editor.ask("textDocument/semanticTokens/full", json!({"textDocument": {"uri": editor.uri("a.thm")}}));
    let data = list(&tokens["data"]);
    // A keyword and a text come first, and a comment last.
    assert_eq!(
        json!([&data[..10], &data[data.len() - 5..]]),
        json!([[0, 0, 3, 0, 0, 0, 4, 11, 3, 0], [0, 2, 6, 4, 0]])
    );
}

#[test]
fn a_typo_in_a_manuscript_is_underlined_and_its_quick_fix_mends_the_line() {
    let mut editor = Editor::start(Project::empty());
    let right = "Möbius 𝔽 wrote\r\n𝔽: \\[ \\sum_{k=1}^n k^2 = \\frac{n(n+1)(2n+1)}{6}. \\]\r\n";
    editor.open("paper.tex", right);
    let read = editor.eventually(|editor| Some(editor.ask_at("hover", "paper.tex", (1, 12))).filter(Value::is_object));
    assert!(text(&read["contents"]["value"]).contains("sum(k^2 for k in 1..n)"), "{read}");
    let typed = right.replace("2n+1", "2n-1");
    editor.type_in("paper.tex", &typed);
    let found = editor.underlined("paper.tex", |all| says(all, "n = 1")).remove(0);
    let underlined = covered(&typed, &found["range"]);
    assert!(underlined.starts_with("\\sum") && found["severity"] == 1, "{underlined}: {found}");
    assert_eq!(edited(&typed, &editor.quick_fix("paper.tex", &found["range"], "Repair").1), right);
    assert_eq!(editor.ask_at("completion", "paper.tex", (1, 12)), Value::Null);
}

#[test]
fn a_chapter_is_read_with_its_main_file_and_a_hint_is_a_quick_fix() {
    let main =
        "\\documentclass{book}\n\\newcommand{\\two}{2}\n\\begin{document}\n\\input{parts/one}\n\\end{document}\n";
    let mut editor = Editor::start(Project::with(&[("main.tex", main)]));
    let chapter = "% !TEX root = ../main.tex\nFor every integer $n$,\n\\[ g(n+1) + g(n) = 3 \\cdot \\two^n. \\]\n";
    editor.open("parts/one.tex", chapter);
    let range = json!({"start": {"line": 2, "character": 4}, "end": {"line": 2, "character": 4}});
    let hinted = edited(chapter, &editor.quick_fix("parts/one.tex", &range, "% lemmata:").1);
    assert_eq!(hinted.lines().nth(2), Some("% lemmata: let g(x) = …"));
    let hinted = hinted.replace('…', "2^x");
    editor.type_in("parts/one.tex", &hinted);
    let read =
        editor.eventually(|editor| Some(editor.ask_at("hover", "parts/one.tex", (3, 5))).filter(Value::is_object));
    assert!(text(&read["contents"]["value"]).starts_with("holds"), "{read}");
}

#[test]
fn a_bad_request_is_refused_and_the_server_goes_on() {
    let mut editor = Editor::start(Project::empty());
    assert_eq!(editor.request("textDocument/rename", json!({}))["error"]["code"], -32601);
    assert_eq!(editor.request("textDocument/hover", json!({"position": 1}))["error"]["code"], -32602);
    editor.tell("textDocument/didOpen", json!(7));
    assert_eq!(editor.ask_at("hover", "closed.thm", (0, 0)), Value::Null);
    editor.open("a.thm", "");
    assert_eq!(editor.ask_at("definition", "a.thm", (900, 900)), Value::Null);
    assert_eq!(editor.leave(false), Some(1));
}

#[test]
fn a_message_that_cannot_be_read_or_comes_too_late_gets_an_error() {
    let mut editor = Editor::start(Project::empty());
    for message in ["{\"id\": 1,", r#"{"jsonrpc": "2.0", "id": 1, "method": "shutdown", "params": "\ud800"}"#] {
        editor.send_text(message);
        assert_eq!(editor.response()["error"]["code"], -32700);
    }
    editor.ask("shutdown", Value::Null);
    assert_eq!(editor.request("textDocument/hover", json!({}))["error"]["code"], -32600);
    assert_eq!(editor.leave(false), Some(0));
}

#[test]
fn a_bracket_in_a_path_needs_no_escape_and_only_the_actions_asked_for_are_offered() {
    let mut editor = Editor::start(Project::empty());
    editor.open("[draft]/a.thm", "claim 2^10 = 1025\n");
    let found = editor.underlined("[draft]/a.thm", |all| says(all, "left 1024")).remove(0);
    editor.quick_fix("[draft]/a.thm", &found["range"], "Repair");
    let context = json!({"diagnostics": [], "only": ["source.organizeImports"]});
    let asked =
        json!({"textDocument": {"uri": editor.uri("[draft]/a.thm")}, "range": found["range"], "context": context});
    assert_eq!(editor.ask("textDocument/codeAction", asked), json!([]));
}

#[test]
fn a_package_is_no_spec_and_its_unsaved_macros_count() {
    let mut editor = Editor::start(Project::with(&[("own.sty", r"\newcommand{\two}{2}")]));
    editor.open_as("LaTeX", "own.sty", r"\newcommand{\two}{3}");
    editor.open_as("LaTeX", "paper.tex", r"\usepackage{own} \begin{document} \[ \two^{10} = 1024 \] \end{document}");
    editor.underlined("paper.tex", |all| says(all, "left 59049"));
    assert_eq!(editor.ask_at("completion", "own.sty", (0, 1)), Value::Null);
}

#[test]
fn markdown_is_checked_and_a_chapter_finds_its_root_untold() {
    let main =
        "\\documentclass{book}\n\\newcommand{\\two}{2}\n\\begin{document}\n\\input{parts/one}\n\\end{document}\n";
    let chapter = "\\[ \\sum_{k=1}^n k^\\two = \\frac{n(n+1)(2n-1)}{6} \\]\n";
    let mut editor = Editor::start(Project::with(&[("main.tex", main), ("parts/one.tex", chapter)]));
    editor.open("parts/one.tex", chapter);
    editor.underlined("parts/one.tex", |all| says(all, "n = 1"));
    let notes = "It costs $5.\n\n$$\n\\sum_{k=1}^n k^2 = \\frac{n(n+1)(2n-1)}{6}\n$$\n";
    for name in ["notes.qmd", "Untitled-1"] {
        editor.open_as("markdown", name, notes);
        let found = editor.underlined(name, |all| says(all, "n = 1")).remove(0);
        assert_eq!(edited(notes, &editor.quick_fix(name, &found["range"], "Repair").1), notes.replace("2n-1", "2n+1"));
    }
}
