//! One suite on the compilers of a whole class.

use crate::{Folder, INVALID, VALID};

const STOPS: &str = "class Main { static void main() { (System.printIln(1 / 0)); } }\n";
const GRADE: &str = "test s --submissions class --against 'sh run.sh {}'";

fn class() -> Folder {
    Folder::with(&[
        ("s/good/A.java", VALID),
        ("s/bad/B.java", INVALID),
        ("s/bad/Mislabelled.java", VALID),
        ("class/=1+1, \"<b>\"/run.sh", "sem check --stage parser \"$1\""),
        ("class/absent/notes.txt", ""),
        ("class/right/run.sh", ": > litter; sh bin/check.sh \"$1\""),
        ("class/right/bin/check.sh", "sem check \"$1\""),
    ])
}

#[test]
fn each_submission_is_a_row_even_if_it_cannot_start() {
    let folder = class();
    let (before, report) = (folder.paths("class"), folder.sem(GRADE));
    report.prints(&[
        "compiler all Assign no rule",
        "\"<b>\" 1/3 0/1 0/1 absent not tried right 2/3 1/1 0/1",
        "absent was not tried",
        "the suite is probably at fault s/bad/Mislabelled.java: its folder says that it is invalid",
    ]);
    assert_eq!((report.status, folder.paths("class")), (1, before));
}

#[test]
fn a_name_stays_text_in_every_format() {
    let folder = class();
    let format = |name| folder.sem(&format!("{GRADE} --format {name}"));
    let expected = "compiler,status,passed,tests,valid (of 1),Assign (of 1),no rule (of 1)\n\
                    \"'=1+1, \"\"<b>\"\"\",failed,1,3,1,0,0\nabsent,not tried,0,3,0,0,0\nright,failed,2,3,1,1,0\n";
    assert_eq!(format("csv").out, expected);
    let page = format("html").out;
    assert!(page.contains("=1+1, &#34;&#60;b&#62;") && !page.contains("\"<b>"), "{page}");
    let json = format("json");
    assert_eq!(json.list("compilers")[2]["passed"], serde_json::json!([1, 1, 0]));
    assert_eq!(json.list("passed_by_none").len(), 1);
    let junit = quick_junit::Report::deserialize_from_str(&format("junit").out).unwrap();
    assert_eq!((junit.test_suites.len(), junit.failures, junit.errors), (3, 3, 1));
}

#[test]
fn against_may_be_given_more_than_once() {
    let folder = class();
    let both = "--against 'sem check {}' --against 'sem check --format uns {}'";
    let report = folder.sem(&format!("test s/good s/bad/B.java {both}"));
    assert_eq!(report.status, 0);
    report.prints(&["2 of 2 compilers passed all of 2 tests"]);
    let report = folder.sem("test s/good --against 'sem check {}' --against './absent {}'");
    report.prints(&["sem check {} 1/1 ./absent {} not tried"]);
    folder.sem(&format!("fuzz --lang eopl {both}")).is_usage_error("more than once");
    folder.sem("test s --format csv").is_usage_error("--against");
}

#[test]
fn a_compiled_program_must_stop_where_its_folder_says_so() {
    let folder = Folder::with(&[
        ("nonexecute/A.java", STOPS),
        ("calm.sh", "sem run \"$1\" 2>/dev/null; true"),
    ]);
    let with = |runner| {
        folder
            .sem(&format!("test nonexecute --against 'sem check {{}}' --run-with '{runner} {{}}'"))
    };
    with("sem run").prints(&["no fault in 1 test"]);
    with("sh calm.sh").prints(&["does not stop with an error"]);
}

#[test]
fn a_compiler_is_held_to_the_lines_of_an_exact_output() {
    let program = "start: def main(): void { (\"a:\", 1) -->!; }";
    let folder = Folder::with(&[("t/t.txt", program), ("t/t_out.txt", "a:1\n")]);
    let against = "--against 'sem check --lang newlang {}'";
    let with =
        |text| folder.sem(&format!("test t {against} --run-with 'printf \"{text}\"'")).status;
    assert_eq!([with("a:1 \\r\\n\\n"), with("a:\\n1\\n")], [0, 1]);
}
