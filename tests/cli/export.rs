//! `lemmata export`. `cargo xtask gp` runs the scripts; these tests need no GP.

use crate::support::Project;

fn project(spec: &str) -> Project {
    let project = Project::empty();
    project.write("theorems/a.thm", spec);
    project
}

#[test]
fn a_script_has_the_witness_and_none_of_our_values() {
    let project = project("let f(n) = n^2 + n + 41\nclaim lucky: is_prime(f(n)) for n in 0..\n");
    let script = project.run("export theorems --claim lucky").exits(0).stdout;
    assert!(script.contains("f(n) = n^2 + n + 41;") && script.contains("() -> n = 40]"), "{script}");
    assert!(!script.contains("1681") && !script.contains("as_matrix"), "{script}");
}

#[test]
fn names_and_signs_cannot_be_misread() {
    let project = project("claim c: gamma - -O < -1 - α'! for gamma, O, α' in [-1, 1] where α' > 0 and α'! = 1\n");
    let script = project.run("export theorems/a.thm --claim c").exits(0).stdout;
    assert!(script.contains("lt(gamma_ - (-O_), -1 - alpha_prime_!)"), "{script}");
    assert!(script.contains("(alpha_prime_!) == 1"), "{script}");
}

#[test]
fn what_cannot_be_translated_is_refused_at_its_place() {
    let project = project("claim c: max(k for k in 1..) = 1\nclaim d: p q = q p for p, q in Formal order 3\n");
    for (name, place, cause) in
        [("c", "a.thm:1:", "over an infinite range"), ("d", "a.thm:2:", "a second `Formal order`")]
    {
        let ran = project.run(&format!("export theorems --claim {name}")).exits(2);
        assert!(ran.stdout.is_empty() && ran.stderr.contains(place) && ran.stderr.contains(cause), "{}", ran.stderr);
    }
    assert!(project.run("export theorems --claim e").exits(2).stderr.contains("there is no claim `e`"));
}

#[test]
fn each_erratum_in_the_page_offers_its_script() {
    let project = project("claim 2^n > n^2 for n in 0..9\nclaim x/x = 1 for x in Real needs x != 0\n");
    project.run("verify").exits(1);
    assert_eq!(project.read("reports/index.html").matches("Check it in PARI/GP").count(), 2);
}
