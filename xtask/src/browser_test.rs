//! `cargo xtask browser-test`: opens the paper's report, one full of hostile text, and a manuscript's page, in headless
//! Chromium.

mod chromium;

use chromium::Chromium;
use serde_json::json;
use std::path::Path;
use std::process::{Command, Stdio};

const CHECKS: &str = include_str!("browser_test/checks.js");
const WIDTHS: [u32; 2] = [375, 1280];

const COMMON_CHECKS: [&str; 7] = [
    "setsItsFormulas",
    "hasSoundLinks",
    "showsEveryDifference",
    "keepsFocusInView",
    "filtersClaims",
    "searches",
    "followsLinksThroughTheFilter",
];

pub(crate) fn run() -> Result<(), String> {
    let root = crate::project_root();
    let scratch = root.join("target/browser-test");
    if scratch.exists() {
        std::fs::remove_dir_all(&scratch).map_err(|error| format!("cannot empty {}: {error}", scratch.display()))?;
    }
    let (paper, hostile) = (root.join("reports"), scratch.join("hostile-text"));
    if !paper.join("index.html").exists() {
        write_report(&root, "theorems", &paper)?;
    }
    write_report(&root, "tests/hostile-text", &hostile)?;
    let manuscript = scratch.join("manuscript");
    write_report(&root, "xtask/src/browser_test/manuscript.tex", &manuscript)?;

    let mut browser = Chromium::start(&scratch.join("profile"))?;
    for (name, folder, own_checks) in [
        ("a manuscript", manuscript, &["opensWithItsFindings", "readsAsTheManuscript", "cuesWhatIsClipped"][..]),
        ("the paper", paper, &["findsWhatReadersOfThePaperType", "opensWithThePapersSlips"]),
        ("hostile text", hostile, &["showsHostileTextAsText"]),
    ] {
        for width in WIDTHS {
            let title = format!("{name} at {width} pixels");
            test_page(&mut browser, &folder.join("index.html"), width, own_checks)
                .map_err(|fault| format!("{title}: {fault}"))?;
            println!("ok: {title}");
        }
    }
    Ok(())
}

/// With the program that `LEMMATA` names, or else a release build. Its exit status is about the specs, and is ignored.
fn write_report(root: &Path, specs: &str, out: &Path) -> Result<(), String> {
    let program = std::env::var_os("LEMMATA").map_or_else(crate::release_build, |program| Ok(program.into()))?;
    let mut command = Command::new(program);
    let command = command.current_dir(root).args(["verify", specs, "--out"]).arg(out).stdout(Stdio::null());
    let output = command.output().map_err(|error| format!("cannot run lemmata: {error}"))?;
    let is_written = out.join("index.html").exists();
    is_written
        .then_some(())
        .ok_or(format!("no report of {specs} was written:\n{}", String::from_utf8_lossy(&output.stderr)))
}

fn check(browser: &mut Chromium, name: &str) -> Result<(), String> {
    browser.evaluate(&format!("{}.{name}()", CHECKS.trim_end())).map(drop)
}

fn test_page(browser: &mut Chromium, page: &Path, width: u32, own_checks: &[&str]) -> Result<(), String> {
    browser.open(page, width)?;
    test_keyboard(browser)?;
    COMMON_CHECKS.iter().chain(own_checks).try_for_each(|name| check(browser, name))?;
    test_print(browser)?;
    // This opens everything, so it comes last.
    check(browser, "fitsItsWidth")?;
    check_events(browser)?;
    browser.open(page, width)?;
    test_history(browser)?;

    browser.call("Emulation.setScriptExecutionDisabled", json!({ "value": true }))?;
    browser.open(page, width)?;
    ["showsEveryClaim", "hasNoDeadControls", "fitsItsWidth"].iter().try_for_each(|name| check(browser, name))?;
    browser.call("Emulation.setScriptExecutionDisabled", json!({ "value": false })).map(drop)
}

fn test_print(browser: &mut Chromium) -> Result<(), String> {
    check(browser, "narrow")?;
    browser.call("Emulation.setEmulatedMedia", json!({ "media": "print" }))?;
    check(browser, "saysThatItIsFiltered")?;
    browser.call("Emulation.setEmulatedMedia", json!({ "media": "" }))?;
    check(browser, "widen")
}

/// After each move, a reload and then a link and Back must bring the same place and the same claims.
fn test_history(browser: &mut Chromium) -> Result<(), String> {
    for step in ["followLastLink", "readOn", "narrow"] {
        check(browser, step)?;
        let place = browser.evaluate(&format!("{}.place()", CHECKS.trim_end()))?;
        let is_there = format!("{}.isAt({place})", CHECKS.trim_end());
        browser.reload()?;
        browser.evaluate(&is_there).map_err(|fault| format!("after {step} and a reload: {fault}"))?;
        check(browser, "leaveAndGoBack")?;
        browser.evaluate(&is_there).map_err(|fault| format!("after {step}, a link and Back: {fault}"))?;
    }
    Ok(())
}

/// A slash goes to the search box, Tab and an arrow choose a verdict, and Escape clears either.
fn test_keyboard(browser: &mut Chromium) -> Result<(), String> {
    browser.press("/", 191)?;
    browser.call("Input.insertText", json!({ "text": "theorem 1" }))?;
    check(browser, "isNarrowed")?;
    for (key, code) in [("Escape", 27), ("Tab", 9), ("ArrowDown", 40)] {
        browser.press(key, code)?;
    }
    check(browser, "isNarrowed")?;
    browser.press("Escape", 27)?;
    check(browser, "showsEveryClaim")
}

/// Nothing is said on the console, and nothing is requested but the page and what is embedded in it.
fn check_events(browser: &Chromium) -> Result<(), String> {
    let addresses = browser.events.iter().filter_map(|event| event["params"]["request"]["url"].as_str());
    let requests: Vec<&str> = addresses.filter(|address| !address.starts_with("data:")).collect();
    if requests.len() != 1 {
        return Err(format!("it requested {requests:?}"));
    }
    let complaints = ["Runtime.exceptionThrown", "Runtime.consoleAPICalled", "Log.entryAdded"];
    match browser.events.iter().find(|event| complaints.iter().any(|method| event["method"] == *method)) {
        Some(event) => Err(format!("the console says {}", event["params"])),
        None => Ok(()),
    }
}
