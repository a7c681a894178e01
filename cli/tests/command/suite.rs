//! `sem test` on its own, as the auditor of a suite.

use crate::{Folder, INVALID, Outcome, VALID};

const TWO_ERRORS: &str = "class Main {\n  static void main() { x = 1;\n  y = 2; }\n}\n";
const ECHO: &str = "start: def main(): void { integer n; n <--; (n + 1) -->!; }\n";

impl Outcome {
    /// Each test's name, and its first problem or else its status.
    pub(crate) fn results(&self) -> Vec<String> {
        let describe = |test: &serde_json::Value| {
            let what = test["problems"][0]["kind"].as_str().or(test["status"].as_str());
            format!("{} {}", test["name"].as_str().unwrap().replace('\\', "/"), what.unwrap())
        };
        self.json()[0]["tests"].as_array().unwrap().iter().map(describe).collect()
    }
}

#[test]
fn the_minijava_courses_headers_and_folders_are_audited() {
    let folder = Folder::with(&[
        ("s/conErrores/a.java", &format!("///[Error:=|3]\n{INVALID}")),
        ("s/conErrores/b.java", &format!("///[Error:=|2]\n{INVALID}")),
        ("s/conErrores/c.java", &format!("///[Error:x|3]\n{TWO_ERRORS}")),
        ("s/conErrores/d.java", VALID),
        ("s/conErrores/e.txt", INVALID),
        ("s/loose.java", VALID),
        ("s/sinErrores/a.java", &format!("///2&4&exitosamente\n{VALID}")),
        ("s/sinErrores/b.java", &format!("///42 & 43 & Exitosamente\n{VALID}")),
        ("s/sinErrores/c.java", INVALID),
        ("s/sinErrores/d.java", &format!("///[Error:=|3]\n{INVALID}")),
        ("s/sinErrores/invalid_looking.java", VALID),
    ]);
    let outcome = folder.sem("test s --format json");
    let expected = [
        "s/conErrores/a.java passed",
        "s/conErrores/b.java other-place",
        "s/conErrores/c.java several-reasons",
        "s/conErrores/d.java wrong-label",
        "s/conErrores/e.txt passed",
        "s/loose.java unlabelled",
        "s/sinErrores/a.java passed",
        "s/sinErrores/b.java wrong-output",
        "s/sinErrores/c.java wrong-label",
        "s/sinErrores/d.java wrong-label",
        "s/sinErrores/invalid_looking.java passed",
    ];
    assert_eq!((outcome.results(), outcome.status), (expected.map(String::from).to_vec(), 1));
    let text = folder.sem("test s").out;
    assert!(text.contains("1 file with no expectation\n  s"), "{text}");
    assert!(text.ends_with("6 of 10 tests failed\n"), "{text}");
}

#[test]
fn the_newlang_courses_names_inputs_and_outputs_are_audited() {
    let folder = Folder::with(&[
        ("t/echo/echo.txt", ECHO),
        ("t/echo/echo_in1.txt", "1\n"),
        ("t/echo/echo_out1.txt", " 2 \r\n\r\n"),
        ("t/echo/echo_in2.txt", "7\n"),
        ("t/echo/echo_out2.txt", "8"),
        ("t/invalid1/invalid1.txt", "start: def main(): void { n << 1; }"),
        ("t/invalid2/invalid2.txt", ECHO),
        ("t/notes.txt", "These are the tests."),
        ("t/README.txt", "Read me."),
        ("t/valid3.txt", ECHO),
        ("t/stale/stale.txt", ECHO),
        ("t/stale/stale_in.txt", "1\n"),
        ("t/stale/stale_out.txt", "3\n"),
    ]);
    let expected = [
        "t/echo/echo.txt passed",
        "t/invalid1/invalid1.txt passed",
        "t/invalid2/invalid2.txt wrong-label",
        "t/notes.txt unlabelled",
        "t/stale/stale.txt wrong-output",
        "t/valid3.txt passed",
    ];
    assert_eq!(folder.sem("test t --format json").results(), expected);
}

#[test]
fn comments_are_held_to_the_line_and_to_the_one_reason() {
    let folder = Folder::with(&[
        ("s/a.eopl", "y %~ error unknown-name"),
        ("s/b.eopl", "y\n%~ error unknown-name"),
        ("s/c.eopl", "-(y, %~ error unknown-name\nz)"),
        ("s/d.eopl", "y %~ accepted"),
        ("s/e.eopl", "%~~~~~~~~\n1 %~ dialect eopl3"),
        ("s/f.eopl", "1 %~ outptu 1"),
    ]);
    let outcome = folder.sem("test s --format json");
    let kinds =
        ["passed", "other-place", "several-reasons", "wrong-label", "unlabelled", "unreadable"];
    let expected: Vec<_> =
        ('a'..).zip(kinds).map(|(name, kind)| format!("s/{name}.eopl {kind}")).collect();
    assert_eq!((outcome.results(), outcome.status), (expected, 2));
}

#[test]
fn the_printed_command_fills_the_holes() {
    let folder = Folder::with(&[("my suite/conErrores/a.java", INVALID)]);
    let audit = || folder.sem("test 'my suite' --deny missing-return --skip syntax --format json");
    let holes = audit().json()[0]["holes"][0].clone();
    let has = |code: &str| {
        holes["codes"].as_array().unwrap().contains(&format!("minijava::{code}").into())
    };
    assert!(
        has("missing-return") && has("unknown-name") && !has("syntax") && !has("assignment-type")
    );

    assert_eq!(
        folder.sem(holes["command"].as_str().unwrap().strip_prefix("sem ").unwrap()).status,
        0
    );
    let after = audit();
    assert_eq!((after.status, &after.json()[0]["holes"][0]["codes"]), (0, &serde_json::json!([])));
}

#[test]
fn a_skipped_code_neither_fails_a_valid_test_nor_counts_in_an_invalid_one() {
    let folder =
        Folder::with(&[("sinErrores/a.java", "class A { }"), ("conErrores/a.java", "class A { }")]);
    let results =
        folder.sem("test conErrores sinErrores --skip missing-main --format json").results();
    assert_eq!(results, ["conErrores/a.java skipped", "sinErrores/a.java passed"]);
    folder.sem("test . --skip missing-mian").is_usage_error("missing-main");
}

#[test]
fn a_folder_with_no_test_is_an_error() {
    let folder = Folder::with(&[("none/notes.md", ""), ("loose/A.java", VALID)]);
    folder.sem("test none").is_usage_error("no program");
    folder.sem("test absent").is_usage_error("no such folder");
    let loose = folder.sem("test loose");
    loose.is_usage_error("no file is a test");
    assert!(loose.out.contains("A.java"));
}

#[test]
fn junit_has_a_case_for_each_file() {
    let folder = Folder::with(&[
        ("valid/a&b.java", VALID),
        ("valid/c.java", "class A { \u{1b}[31m \u{ffff} }"),
        ("loose.java", VALID),
    ]);
    let report =
        quick_junit::Report::deserialize_from_str(&folder.sem("test . --format junit").out)
            .unwrap();
    assert_eq!((report.tests, report.failures), (3, 1));
    assert!(report.test_suites[0].test_cases[1].name.ends_with("a&b.java"));
}
