//! Which files are a student's notes, and what is said of them.

use crate::Folder;

const TWICE: &str = "fun twice(n: nat) ret r: nat\n  r := 2 * n\nend fun\n";

#[test]
fn the_extension_or_a_named_language_makes_a_file_notes() {
    let text = format!(
        "It's the first {{exercise.\n\n{TWICE}\nproc p(out b: bool) b := 1 end proc\nDone.\n"
    );
    let names = ["a.txt", "a.md", "a.c", "a.coffee", "a.dd", "answers"];
    let folder = Folder::with(&names.map(|name| (name, &*text)));
    for name in names {
        let checked =
            folder.sem(&format!("check --lang ddlang --dialect course --format json {name}"));
        let (file, errors) = (&checked.json()[0], checked.list("diagnostics"));
        assert!(file["routines"] == 2 && errors.len() == 1 && errors[0]["line"] == 7, "{file}");
    }
    folder.sem("check --dialect course a.md").prints(&["1 error, 2 routines checked"]);
    folder.sem("check --dialect course --format short a.dd").prints(&["a.dd:1:"]);
}

#[test]
fn a_second_attempt_is_an_error_only_in_a_program() {
    let text = TWICE.repeat(2);
    let test = format!("{text}//~^^^ error duplicate-routine\n");
    let folder = Folder::with(&[("a.txt", &text), ("a.dd", &text), ("suite/a.txt", &test)]);
    let status =
        |command: &str| folder.sem(&format!("{command} --lang ddlang --dialect course")).status;
    assert_eq!(["check a.txt", "check a.dd", "test suite"].map(status), [0, 1, 0]);
}

#[test]
fn strict_reads_no_notes_and_says_which_dialect_does() {
    let folder = Folder::with(&[("a.txt", &format!("Exercise one\n{TWICE}"))]);
    let checked = folder.sem("check --lang ddlang a.txt");
    assert_eq!(checked.status, 1);
    checked.prints(&["try `--dialect course`"]);
}
