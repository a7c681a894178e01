//! Setting up for another compiler. `habit.sh` is a correct compiler with one habit at a time.

use crate::{Folder, INVALID, Outcome, VALID};

const LATER_MAIN: &str = "class Shape { }\nclass Start { static void main() { } }\n";

/// A suite on which the mock is right, but for the files that say WRONG or BOOM.
fn court(more: &[(&str, &str)]) -> Folder {
    let (wrong, boom) = (format!("// WRONG\n{INVALID}"), format!("// BOOM\n{INVALID}"));
    let (refused, rare) = (format!("// WRONG\n{VALID}"), format!("// RARE\n{INVALID}"));
    let files = [
        ("habit.sh", include_str!("habit.sh")),
        ("s/invalid/boom.java", &boom),
        ("s/invalid/ok.java", &rare),
        ("s/invalid/syntax.java", "class {\n"),
        ("s/invalid/wrong.java", &wrong),
        ("s/valid/error.java", VALID),
        ("s/valid/later.java", LATER_MAIN),
        ("s/valid/refused.java", &refused),
    ];
    Folder::with(&[&files, more].concat())
}

fn learned(outcome: &Outcome) -> String {
    assert!(outcome.status < 2, "{}", outcome.err);
    outcome.json()[0]["learned"].as_str().unwrap_or_default().into()
}

#[track_caller]
fn assert_only_the_planted_bugs(outcome: &Outcome) {
    let (line, mut failures) = (learned(outcome), outcome.results());
    failures.retain(|result| !result.ends_with(" passed"));
    let planted = [
        "s/invalid/boom.java crashed",
        "s/invalid/wrong.java wrongly-accepted",
        "s/valid/refused.java wrongly-rejected",
    ];
    assert_eq!(failures, planted, "{line}");
}

/// The habit is learned, and the flags in the line that says so give the same verdicts.
#[track_caller]
fn assert_learns(folder: &Folder, arguments: &str, words: &str) {
    let test = format!("test s --format json --against 'sh habit.sh {arguments}'");
    let outcome = folder.sem(&test);
    let line = learned(&outcome);
    assert!(line.contains(words), "{arguments}: {line}");
    assert_only_the_planted_bugs(&outcome);
    let flags = &line[line.find("(--").unwrap() + 1..line.rfind(").").unwrap()];
    assert_only_the_planted_bugs(&folder.sem(&format!("{test} {flags}")));
}

#[track_caller]
fn assert_all_learned(habits: &[(&str, &str)]) {
    let folder = court(&[("build/asm/old.s", "")]);
    for (habit, words) in habits {
        assert_learns(&folder, &format!("{habit} {{}}"), words);
    }
    assert!(!folder.0.path().join("gen").exists());
}

#[test]
fn a_verdict_in_words_is_learned() {
    assert_all_learned(&[
        ("status", "(--protocol exit)"),
        ("sentence", "are valid"),
        ("counts", "Found 0 errors"),
        ("phases", "--protocol stderr"),
        ("mixed", "--protocol silence"),
        ("silence", "--protocol silence"),
        ("stderr", "--protocol stderr"),
        ("chatter", "--accepts"),
        ("any-status", "(--accepts '^Compiled OK$'"),
        ("uns", "(--protocol uns)"),
        ("latin", "Compilación terminada"),
        ("wide", "'^OK$'"),
        ("dissents", "'^Fine$'"),
    ]);
}

#[test]
fn a_verdict_in_a_file_is_learned() {
    assert_all_learned(&[
        ("creates", "--creates '*.s'"),
        ("fills", "--verdict-file code"),
        ("writes", "--verdict-file result.txt --accepts '^yes$'"),
    ]);
}

#[test]
fn an_exception_is_a_verdict_unless_it_is_a_fault() {
    assert_all_learned(&[
        ("throws", "(--protocol exception)"),
        ("illegal", "--throws IllegalStateException"),
        ("wraps", "(--protocol exception)"),
        ("python", "--throws ValueError"),
        ("lexer-throws", "(--protocol exit --throws TokenError)"),
        ("catches", "exception"),
        ("catches-null", "--rejects '^Type error$'"),
    ]);
}

#[test]
fn a_program_is_handed_over_as_the_compiler_needs_it() {
    assert_learns(&court(&[]), "sentence", "on standard input");
    assert_all_learned(&[
        ("output", "`out.txt` as a last argument"),
        ("folder", "an empty folder `gen/c`"),
        ("quiet-folder", "empty copies of your folders"),
        ("main-class", "named after the main class"),
        ("first-class", "named after the first class"),
        ("relative", "without its folder"),
        ("text", "a `.txt` file"),
    ]);
}

#[test]
fn the_status_stays_if_nothing_tells_the_answers_apart() {
    let outcome = court(&[]).sem("test s/valid --against 'true {}'");
    assert!(outcome.out.starts_with("Nothing tells") && outcome.status == 0, "{}", outcome.out);
}

#[test]
fn a_banner_and_a_meaningless_status_are_overlooked() {
    let machine = "echo \"Machine 1.0, 42 cells, loading $PWD/$1\"; printf 'Output: '
                   sem run --lang minijava \"$1\"; grep -q ODD \"$1\" && echo 1
                   grep -q DIE \"$1\" && kill -KILL $$
                   printf 'Termin\\363 en %s ms\\n' $$; exit 9";
    let (odd, dies) = (format!("// ODD\n{VALID}"), format!("// DIE\n{VALID}"));
    let files = [
        ("vm.sh", machine),
        ("valid/a.java", VALID),
        ("valid/b.java", &odd),
        ("valid/c.java", &dies),
    ];
    for file in ["*.code", "{name}.code"] {
        let outcome = court(&files).sem(&format!(
            "test valid --format json --against 'sh habit.sh copies {{}}' --run-with 'sh vm.sh {file}'"
        ));
        assert!(learned(&outcome).ends_with("before and after its output and its exit status."));
        let expected = ["valid/a.java passed", "valid/b.java wrong-output", "valid/c.java crashed"];
        assert_eq!(outcome.results(), expected);
        let command = outcome.list("tests")[1]["problems"][0]["command"].clone();
        assert!(command.as_str().unwrap().ends_with("vm.sh b.code"), "{command}");
    }
}

#[test]
fn main_gets_another_name_if_the_compiler_cannot_have_it() {
    let folder = Folder::with(&[
        ("shy.sh", "! grep -q 'main(' \"$2\" && sem \"$@\""),
        ("valid/a.nl", "start: def main(): void { (\"main\") -->!; }\n"),
    ]);
    for commands in [
        "'sh shy.sh check {}' --run-with 'sem run {}'",
        "'sem check {}' --run-with 'sh shy.sh run {}'",
    ] {
        let outcome = folder.sem(&format!("test valid --against {commands}"));
        outcome.prints(&["`main0` in place of the name `main`", "no fault in 1 test"]);
    }
}

#[test]
fn a_compiler_of_another_dialect_is_told_which() {
    let against = "--against 'sem check --dialect ucla {}'";
    let outcome = court(&[]).sem(&format!("test s --dialect uns2016 {against}"));
    outcome.is_usage_error("try `--dialect ucla`");
    let against = "--against 'sem check --dialect uns2025 {}'";
    court(&[]).sem(&format!("test s {against}")).is_usage_error("try `--dialect uns2025`");
}

#[test]
fn a_refusal_is_not_taken_for_the_sentence_of_success() {
    let says = "sem check --dialect uns2025 --format short \"$2\" > o 2>&1 && echo Done && exit
                head -n 1 o | sed \"s/.*error.[a-z:-]*./$1/\"";
    for word in ["Error", "Oh"] {
        let against = format!("--against 'sh says.sh {word} {{}}'");
        let outcome = court(&[("says.sh", says)]).sem(&format!("test s {against}"));
        outcome.is_usage_error("try `--dialect uns2025`");
    }
}

#[test]
fn the_calls_are_a_hard_limit() {
    let count = ("count.sh", "echo >> \"${0%/*}/calls\"; exec sem check \"$1\"");
    let test = |calls| {
        let folder = court(&[count]);
        let outcome =
            folder.sem(&format!("test s --jobs 8 --calls {calls} --against 'sh count.sh {{}}'"));
        assert_eq!(folder.read("calls").len(), calls);
        outcome
    };
    test(3).is_usage_error("the calls ran out while");
    let outcome = test(10);
    assert!(outcome.status == 1 && outcome.err.contains("the calls ran out"), "{}", outcome.err);
}

#[test]
fn fuzzing_finds_nothing_in_a_correct_compiler_whatever_its_habit() {
    for habit in ["sentence", "mixed {}", "wraps {}", "writes {}", "output {}", "main-class {}"] {
        let fuzz = "fuzz --dialect uns2016 --seed 1 --calls 70 --against";
        let outcome = court(&[]).sem(&format!("{fuzz} 'sh habit.sh {habit}'"));
        assert_eq!(outcome.status, 0, "{habit}: {}{}", outcome.out, outcome.err);
    }
}
