//! `sem test` on folders as courses keep them: their labels, their input and output, and their comments.

use crate::{Folder, INVALID, VALID};

const TWO_ERRORS: &str = "class Main { static void main() { x = 1;\n  y = 2; } }\n";
const STOPS: &str = "class Main { static void main() { (System.printIln(1 / 0)); } }\n";
const TWO_LINES: &str = "start: def main(): void { (1) -->!; (12) -->!; }\n";
const ECHO: &str = "start: def main(): void { integer n; n <-- \"n:\"; (n + 1) -->!; }\n";

/// What becomes of one program at a path, both in its suite and named alone.
#[track_caller]
fn result(path: &str, program: &str, beside: &[(&str, &str)]) -> String {
    let folder = Folder::with(&[&[(path, program)], beside].concat());
    let [in_suite, alone] = [".", path].map(|named| {
        let results = folder.sem(&format!("test {named} --format json")).results();
        let own = results.iter().find(|it| it.trim_start_matches("./").starts_with(path));
        own.unwrap().rsplit(' ').next().unwrap().to_string()
    });
    assert_eq!(in_suite, alone, "{path}");
    alone
}

#[test]
fn the_usual_names_label_a_test() {
    let valid = "compile/A.java EXECUTE/A.java Good/A.java positive/x/A.java pass/A.java pass101.java \
                 ShouldPass/A.java x.valid.mj no_errors/A.java compile/InvalidLooking.java";
    for path in valid.split(' ') {
        assert_eq!(
            [VALID, INVALID].map(|it| result(path, it, &[])),
            ["passed", "wrong-label"],
            "{path}"
        );
    }
    let invalid = "noncompile/type/A.java ShouldFail/A.java SHOULDFAIL/A.java bad/A.java negative/A.java \
                   fail/A.java fail201.java Foo-error.java FooError.java ERROR_two.java x.invalid.mj \
                   syntax_errors/InvalidCall.java compile/fail7.java good/bad/A.java";
    for path in invalid.split(' ') {
        assert_eq!(
            [TWO_ERRORS, VALID].map(|it| result(path, it, &[])),
            ["passed", "wrong-label"],
            "{path}"
        );
    }
}

#[test]
fn a_name_that_only_resembles_a_label_is_none() {
    let paths = "ErrorHandler.java NoError.java pass_array.java Compass.java first_pass/A.java goodies/A.java";
    for path in paths.split(' ') {
        assert_eq!(result(path, VALID, &[]), "unlabelled", "{path}");
    }
}

#[test]
fn a_folder_says_whether_a_run_ends_or_stops() {
    assert_eq!(
        [STOPS, VALID].map(|it| result("nonexecute/A.java", it, &[])),
        ["passed", "wrong-label"]
    );
    assert_eq!(result("nonexecute/A.java", INVALID, &[]), "wrong-label");
    assert_eq!(result("execute/A.java", STOPS, &[]), "wrong-label");
    assert_eq!(result("compile/A.java", STOPS, &[]), "passed");
}

#[test]
fn a_text_file_named_alone_has_its_courses_language() {
    assert_eq!(result("conErrores/a.txt", INVALID, &[]), "passed");
    assert_eq!(result("echo/echo.txt", ECHO, &[("echo/echo_in.txt", "1")]), "passed");
}

#[test]
fn input_and_output_are_found_beside_a_program() {
    for [input, output] in
        [["a.in", "a.out"], ["a.nl.in", "a.nl.out"], ["a.in", "a.expected"], ["a.2.in", "a.2.out"]]
    {
        let with = |printed| result("a.nl", ECHO, &[(input, "\u{feff}4\r\n"), (output, printed)]);
        assert_eq!([with("n:5"), with("n:6")], ["passed", "wrong-output"], "{output}");
    }
    assert_eq!(result("a.java", VALID, &[("a.out", "41"), ("a.expected", "42")]), "passed");
}

#[test]
fn what_is_no_programs_output_is_not_compared() {
    assert_eq!(
        result("noncompile/A.java", INVALID, &[("noncompile/A.expected", "BAD_TYPE")]),
        "passed"
    );
    assert_eq!(result("valid/A.java", VALID, &[("valid/A.out", ".CODE\nPUSH 42\n")]), "passed");
    assert_eq!(
        result("A.java", VALID, &[("A.out", "Program type checked successfully\n")]),
        "passed"
    );
    assert_eq!(result("A.java", INVALID, &[("A.out", "Type error\n")]), "passed");
    assert_eq!(result("A.java", INVALID, &[("A.out", "")]), "unlabelled");
}

#[test]
fn output_is_compared_as_a_grader_would() {
    for name in ["a.out", "a_out.txt"] {
        for fine in ["1\n12", "1 \t\r\n12\r\n\r\n", "1\r12\r"] {
            assert_eq!(result("a.nl", TWO_LINES, &[(name, fine)]), "passed", "{fine:?}");
        }
        for wrong in ["11\n2\n", "1 12\n", "112", "1\n", "1\n12\n3\n"] {
            assert_eq!(result("a.nl", TWO_LINES, &[(name, wrong)]), "wrong-output", "{wrong:?}");
        }
    }
    assert_eq!(result("a.nl", TWO_LINES, &[("a.out", " 1\n12\n")]), "wrong-output");
    let report = Folder::with(&[("a.nl", TWO_LINES), ("a.out", "1\n13\n")]).sem("test .");
    report.prints(&["--- expected +++ printed 1 - 13 + 12"]);
}

#[test]
fn only_the_newlang_courses_output_may_be_copied_from_a_terminal() {
    let with = |input, output| result("a.nl", ECHO, &[(input, "4"), (output, "n: \n5\n")]);
    assert_eq!([with("a_in.txt", "a_out.txt"), with("a.in", "a.out")], ["passed", "wrong-output"]);
}

#[test]
fn the_lexer_finds_the_expectations() {
    let printing = "class A { static void main() { (System.printSln(\"a //~ b\")); } }";
    for program in [
        &format!("{printing} //~ accepted"),
        &format!("/* once it had //~ error syntax\n */ {printing} // a remark //~ accepted"),
        &format!("//~\tdialect \t uns2016\n{VALID}//~  output   42"),
        "class A { static void main() { x = 1; //~\terror\tunknown-name\n} }",
        "class A { static void main() { (System.printSln(\"a)); //~ error bad-token\n} }",
    ] {
        assert_eq!(result("A.java", program, &[]), "passed", "{program}");
    }
    assert_eq!(result("a.nl", "start: def main(): void { (\"||~ b\") -->!; }", &[]), "unlabelled");
}

#[test]
fn the_suggested_patterns_label_the_rest() {
    let files = [
        ("s/p_1.java", VALID),
        ("s/p_2.java", VALID),
        ("s/f_1.java", INVALID),
        ("s/good/A.java", VALID),
    ];
    let folder = Folder::with(&files);
    let first = &folder.sem("test s --format json").json()[0];
    let again = folder.sem(&first["label_command"].as_str().unwrap()[4..]);
    assert_eq!((again.status, &again.json()[0]["tested"]), (0, &4.into()));
    let summary = "labelled: 2 by `--valid 'p_*'`, 1 by `--invalid 'f_*'`, 1 by the folder `good`";
    folder.sem("test s --valid 'p_*' --invalid 'f_*'").prints(&[summary]);
    folder.sem("test s/p_1.java").is_usage_error("--valid '*.java'");
}

#[test]
fn a_narrow_pattern_beats_a_name_and_a_wide_one_does_not() {
    let folder = Folder::with(&[
        ("sem.toml", "valid = \"*.java\"\ninvalid = [\"week3/wrong\"]\n"),
        ("s/A.java", VALID),
        ("s/ERROR_b.java", INVALID),
        ("s/compile/Odd.java", INVALID),
        ("s/week3/wrong/deep/C.java", TWO_ERRORS),
    ]);
    folder.sem("test s --invalid 'Od?.java'").prints(&["no fault in 4 tests"]);
    folder.sem("test s").prints(&["1 of 4 tests failed"]);
    folder.sem("test s --valid '[a'").is_usage_error("not a pattern");
}
