//! `--stage`, and the audit's advice on a folder of another stage or dialect.

use crate::{Folder, INVALID};

const TOKENS: &str = "while 12 'q' \"text\" Name name <= &&\n";
const LONE_IF: &str =
    "class A { public static void main(String[] a) { if (true) System.out.println(1); } }";

#[test]
fn a_check_goes_only_as_far_as_its_stage() {
    for (name, flags, program, statuses) in [
        ("a.java", "", TOKENS, [0, 1, 1]),
        ("a.java", "", INVALID, [0, 0, 1]),
        ("a.java", "", "class # A", [1, 1, 1]),
        ("a.java", "--dialect uns2023", "1234567890", [1, 1, 1]),
        ("a.java", "--dialect uns2023", "a [ 1", [1, 1, 1]),
        ("a.java", "--dialect uns2023", "1.5 +=", [0, 1, 1]),
        ("a.nl", "", "99999999999", [1, 1, 1]),
        ("a.nl", "", "start: def main(): void { n << 1; }", [0, 0, 1]),
        ("a.dd", "", "fun f() ret r: int r := true end fun", [0, 0, 1]),
        ("a.mpas", "", "end begin", [0, 1, 1]),
        ("a.eopl", "", "-(true, 1)", [0, 0, 1]),
    ] {
        let folder = Folder::with(&[(name, program)]);
        let status = |stage| folder.sem(&format!("check {name} {flags} --stage {stage}")).status;
        assert_eq!(["lexer", "parser", "types"].map(status), statuses, "{program}");
    }
}

#[test]
fn the_twins_of_a_stage_are_rejected_at_that_stage() {
    for language in sem::LANGUAGES.iter().map(|language| language.description().name) {
        for stage in ["lexer", "parser"] {
            let folder = Folder::with(&[]);
            folder.sem(&format!("generate --lang {language} --stage {stage} --count 60 --out s"));
            folder
                .sem(&format!("check s/invalid --stage {stage}"))
                .prints(&["0 accepted, 60 rejected"]);
            folder.sem(&format!("test s --stage {stage}")).prints(&["no fault in 120 tests"]);
        }
    }
}

#[test]
fn a_test_of_a_later_stage_does_not_count() {
    let annotated = "class A { static void main() { x = 1; } } //~ error unknown-name";
    let folder = Folder::with(&[
        ("s/bad/a.java", INVALID),
        ("s/bad/b.java", TOKENS),
        ("s/c.java", annotated),
        ("s/d.java", "class A { static void main() { } } //~ output 1"),
    ]);
    let expected =
        ["s/bad/a.java skipped", "s/bad/b.java passed", "s/c.java skipped", "s/d.java passed"];
    assert_eq!(folder.sem("test s --stage parser --format json").results(), expected);
}

#[test]
fn a_compiler_is_held_only_to_the_stage() {
    let folder = Folder::with(&[]);
    let fuzz = |own, asked| {
        let against = format!("sem check --dialect uns2023 --stage {own} {{}}");
        folder.sem(&format!(
            "fuzz --dialect uns2023 --seed 1 --calls 50 --stage {asked} --against '{against}'"
        ))
    };
    for (own, asked, status) in [
        ("lexer", "lexer", 0),
        ("parser", "parser", 0),
        ("types", "lexer", 0),
        ("lexer", "parser", 1),
    ] {
        let outcome = fuzz(own, asked);
        assert_eq!(outcome.status, status, "{own} as {asked}: {}{}", outcome.out, outcome.err);
    }
}

#[test]
fn a_folder_of_another_stage_or_dialect_is_named_once() {
    let wrong = "class A { # }";
    for (program, flags) in
        [(TOKENS, "--stage lexer"), (INVALID, "--stage parser"), (LONE_IF, "--dialect ")]
    {
        let names = ["s/good/a.java", "s/good/b.java", "s/good/c.java", "s/good/d.java"];
        let folder = Folder::with(
            &[&names.map(|name| (name, program))[..], &[("s/bad/e.java", wrong)]].concat(),
        );
        let report = folder.sem("test s");
        report.prints(&[&format!("so try `{flags}"), "3 more fail only", "4 of 5 tests failed"]);
        assert!(!report.out.contains("d.java"), "{}", report.out);
        let advised = &folder.sem("test s --format json").list("tests")[1]["fits"];
        assert_eq!(folder.sem(&format!("test s {}", advised.as_str().unwrap())).status, 0);
    }
}

#[test]
fn one_wrong_label_among_sound_tests_gets_no_advice() {
    let folder = Folder::with(&[
        ("good/a.java", crate::VALID),
        ("good/b.java", crate::VALID),
        ("good/c.java", INVALID),
    ]);
    assert!(folder.sem("test good --format json").json()[0]["advice"].is_null());
}
