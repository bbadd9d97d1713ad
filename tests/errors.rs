//! Error messages, as a user reads them. Each file in a folder of `tests/errors/` has one fault, and each folder has a
//! snapshot of what is said. After changing a message, run with `INSTA_UPDATE=always` and read the difference.

mod support;

use support::{Project, repository};

/// What checking each spec of a folder prints on standard error, where each must end with `status`.
fn messages(folder: &str, status: i32) -> String {
    let project = Project::with_copy(&format!("tests/errors/{folder}"), ".");
    let specs = project.names_in(".").into_iter().filter(|name| !name.contains('/'));
    let said =
        specs.map(|name| project.run(&format!("verify {name} --quick --no-report")).exits(status).remarks(&name));
    said.map(|ran| ran.stderr).collect()
}

macro_rules! snapshots {
    ($($folder:ident: $status:literal),*) => {
        $(#[test]
        fn $folder() {
            let said = messages(stringify!($folder), $status);
            insta::with_settings!({
                snapshot_path => "errors", prepend_module_to_snapshot => false, omit_expression => true
            }, {
                insta::assert_snapshot!(stringify!($folder), said);
            });
        })*

        #[test]
        fn every_folder_has_a_test() {
            for folder in support::entries(&repository("tests/errors")).iter().filter(|path| path.is_dir()) {
                assert!([$(stringify!($folder)),*].iter().any(|name| folder.ends_with(name)), "{folder:?}");
            }
        }
    };
}

snapshots!(habits: 2, readings: 2, syntax: 2, names: 2, sorts: 2, clauses: 2, kinds: 2, imports: 2, warnings: 0);

/// These specs are too large to keep as files.
#[test]
fn passing_a_limit_is_an_error_that_names_it() {
    let names = |count: usize| (0..count).map(|at| format!("p{at}")).collect::<Vec<_>>().join(", ");
    for (spec, message) in [
        (format!("claim {}1{} = 1", "(".repeat(5000), ")".repeat(5000)), "nested more than 100 levels deep"),
        (format!("claim {}1 = 1", "1^".repeat(5000)), "nested too deeply"),
        (format!("claim 0.{} > 0", "1".repeat(10_001)), "at most 10000 places"),
        ("claim 1e10001 > 0".into(), "exponent may be at most 10000"),
        ("claim x = x for x in Formal order 10001".into(), "order may be at most 10000"),
        (format!("claim 1 = 1 for {} in 1..2", names(129)), "at most 128 parameters"),
        (format!("claim sum(1 for {} in 1..1) = 1", names(129)), "more than 128 local names"),
        (format!("claim integral(1 for {} in 0..1) = 1", names(60_000)), "more than 128 local names"),
    ] {
        Project::with(&[("a.thm", &spec)]).run("verify a.thm").exits(2).remarks("a.thm:1:").remarks(message);
    }
    let project = Project::with(&[("100.thm", "")]);
    (0..100).for_each(|at| project.write(&format!("{at}.thm"), format!("use \"{}.thm\"", at + 1)));
    project.run("verify 0.thm").exits(2).remarks("more than 64 files deep");
}
