//! `sem run`.

use std::io::{Read, Write};

use crate::{Folder, INVALID, WARNS, command};

const ENDLESS: &str = "class A { static void main() { while (true) (System.printIln(1)); } }";
const DOUBLE: &str = "proc double(in/out n: int) n := 2 * n end proc";

#[test]
fn standard_output_is_the_programs_alone() {
    let folder = Folder::with(&[("Bad.java", INVALID), ("Warns.java", WARNS)]);
    for (file, status, code) in
        [("Bad.java", 1, "assignment-type"), ("Warns.java", 0, "missing-return")]
    {
        let outcome = folder.sem(&format!("run {file}"));
        assert!(
            outcome.status == status && outcome.out.is_empty() && outcome.err.contains(code),
            "{}",
            outcome.err
        );
    }
}

#[test]
fn a_run_time_error_keeps_the_output_and_exits_3() {
    let outcome =
        Folder::with(&[("a.mpas", "begin write(1);\nwrite(1 div 0) end")]).sem("run a.mpas");
    assert_eq!((outcome.status, outcome.out.as_str()), (3, "1\n"));
    assert!(
        outcome.err.contains("write(1 div 0)") && outcome.err.contains("at a.mpas:2:7"),
        "{}",
        outcome.err
    );
}

#[test]
fn the_limits_are_set_by_flags() {
    let grows = "class A { public A a; static void main() { A a, b; a = null; while (true) { b = new A(); b.a = a; a = b; } } }";
    let folder = Folder::with(&[("Endless.java", ENDLESS), ("Grows.java", grows)]);
    for (arguments, words) in
        [("--max-steps 500 Endless.java", "500 steps"), ("--max-memory 2 Grows.java", "2 MiB")]
    {
        let outcome = folder.sem(&format!("run {arguments}"));
        assert!(outcome.status == 3 && outcome.err.contains(words), "{}", outcome.err);
    }
}

#[test]
fn a_closed_pipe_ends_the_run_quietly() {
    let folder = Folder::with(&[("Endless.java", ENDLESS)]);
    let mut child = command(folder.0.path(), "run Endless.java").spawn().unwrap();
    child.stdout.take().unwrap().read_exact(&mut [0; 2]).unwrap();
    let output = child.wait_with_output().unwrap();
    assert!(output.status.success() && output.stderr.is_empty());
}

#[test]
fn a_prompt_appears_before_the_read_waits() {
    let folder = Folder::with(&[(
        "ask.nl",
        "start: def main(): void { integer n; n <-- \"n? \"; (n * 2) -->; }",
    )]);
    let mut child = command(folder.0.path(), "run ask.nl").spawn().unwrap();
    let mut prompt = [0; 3];
    child.stdout.as_mut().unwrap().read_exact(&mut prompt).unwrap();
    child.stdin.take().unwrap().write_all(b"21\n").unwrap();
    assert_eq!((&prompt, child.wait_with_output().unwrap().stdout), (b"n? ", b"42".to_vec()));
}

#[test]
fn a_call_is_checked_and_evaluated() {
    let folder = Folder::with(&[("a.dd", DOUBLE), ("a.eopl", "1")]);
    assert_eq!(folder.sem("run a.dd --call 'double(21)'").out, "42\n");
    let wrong = folder.sem("run a.dd --call 'double(true)'");
    assert!(wrong.status == 1 && wrong.err.contains("[--call:1:8]"), "{}", wrong.err);
    folder.sem("run a.eopl --call 'f(1)'").is_usage_error("leave out `--call`");
}

#[test]
fn with_no_call_the_routines_are_listed_with_an_example_that_works() {
    let folder = Folder::with(&[("a.dd", DOUBLE)]);
    let outcome = folder.sem("run a.dd");
    outcome.is_usage_error("proc double(in/out n: int)");
    let example = outcome.err.split('`').find(|quoted| quoted.starts_with("--call")).unwrap();
    assert_eq!(folder.sem(&format!("run a.dd {example}")).status, 0);
}

#[test]
fn a_leak_is_a_warning_unless_it_is_denied() {
    let folder = Folder::with(&[(
        "a.dd",
        "fun main() ret r: bool var p: pointer of int alloc(p) r := p == null end fun",
    )]);
    let outcomes =
        ["", "--deny leak", "--allow leak"].map(|flags| folder.sem(&format!("run {flags} a.dd")));
    assert_eq!(
        outcomes.map(|outcome| (outcome.status, outcome.err.contains("runtime::leak"))),
        [(0, true), (3, true), (0, false)]
    );
}
