//! `--against`: checkers with planted bugs, on trial. They are shell scripts, so this needs Unix.

use std::process::Command;
use std::time::Duration;

use serde_json::Value;

use crate::{Folder, INVALID, VALID};

/// A folder with `sem` and the planted checker in it, both to be named by relative paths.
pub(crate) fn court(files: &[(&str, &str)]) -> Folder {
    let folder = Folder::with(&[files, &[("planted.sh", include_str!("planted.sh"))]].concat());
    std::os::unix::fs::symlink(env!("CARGO_BIN_EXE_sem"), folder.0.path().join("sem")).unwrap();
    folder
}

pub(crate) fn planted(bug: &str) -> String {
    format!("'sh planted.sh ./sem {bug} {{}}'")
}

/// The findings of a campaign, each checked to be small and to replay.
pub(crate) fn groups(folder: &Folder, flags: &str) -> Vec<Value> {
    let outcome = folder.sem(&format!("fuzz --seed 1 --jobs 4 --format json {flags}"));
    assert_eq!(outcome.status, 1, "{}{}", outcome.out, outcome.err);
    let tests = outcome.json()[0]["tests"].as_array().unwrap().clone();
    let failed: Vec<_> = tests.into_iter().filter(|test| test["status"] == "failed").collect();
    let replayed =
        folder.sem(&format!("{} --format json", &text(&failed[0]["replay"])[4..])).results();
    for group in &failed {
        let (program, kind) = (text(&group["program"]), text(&group["problems"][0]["kind"]));
        assert!(program.lines().count() <= 10, "{flags}\n{program}");
        assert!(replayed.contains(&format!("{} {kind}", text(&group["name"]))), "{replayed:?}");
    }
    assert_eq!(folder.sem("test sem-fuzz").status, 0, "the saved labels are true");
    assert!(!folder.0.path().join("litter").exists());
    failed
}

pub(crate) fn text(value: &Value) -> &str {
    value.as_str().unwrap()
}

#[track_caller]
fn assert_found(groups: &[Value], kind: &str, rule: &str) {
    let is_it = |group: &Value| group["problems"][0]["kind"] == kind && group["rule"] == rule;
    assert!(groups.iter().any(is_it), "{groups:#?}");
}

#[test]
fn a_signal_an_exception_and_a_flood_are_crashes() {
    for (bug, ending) in [("dies", "signal 9"), ("throws", "exception"), ("floods", "4 MiB")] {
        let flags =
            format!("--lang eopl --calls 60 --against {}", planted(&format!("{bug} letrec")));
        let groups = groups(&court(&[]), &flags);
        assert_found(&groups, "crashed", "Letrec");
        assert!(text(&groups[0]["problems"][0]["ending"]).contains(ending), "{groups:#?}");
        assert!(text(&groups[0]["problems"][0]["output"]).len() < 5_000);
    }
}

#[test]
fn wrong_output_is_found_with_a_command_to_run() {
    let flags = format!(
        "--lang eopl --calls 150 --against './sem check {{}}' --run-with {}",
        planted("misprints letrec")
    );
    assert_found(&groups(&court(&[]), &flags), "wrong-output", "Letrec");
}

/// The processes that the planted checker started, and whether each is still running.
fn sleepers(folder: &Folder) -> Vec<bool> {
    let is_running = |pid: &str| {
        let status = std::fs::read_to_string(format!("/proc/{pid}/status")).unwrap_or_default();
        let probe = Command::new("sh").args(["-c", &format!("kill -0 {pid}")]).output().unwrap();
        probe.status.success() && !status.contains("zombie")
    };
    let pids = std::fs::read_to_string(folder.0.path().join("sleepers")).unwrap_or_default();
    pids.lines().map(is_running).collect()
}

/// A process that was killed still has to be scheduled once before it is gone.
#[track_caller]
fn assert_no_sleeper_is_left(folder: &Folder) {
    let is_clear = |_| {
        std::thread::sleep(Duration::from_millis(50));
        sleepers(folder).iter().max() == Some(&false)
    };
    assert!((0..400).any(is_clear), "{:?}", sleepers(folder));
}

#[test]
fn a_hang_times_out_and_leaves_no_process() {
    let folder = court(&[]);
    let flags = format!("--lang eopl --calls 50 --timeout 2 --against {}", planted("hangs letrec"));
    assert_found(&groups(&folder, &flags), "timed-out", "Letrec");
    assert_no_sleeper_is_left(&folder);
}

#[test]
fn an_interruption_ends_the_compiler_too() {
    let folder = court(&[]);
    let flags = format!("fuzz --lang newlang --timeout 600 --against {}", planted("hangs while"));
    let child = crate::command(folder.0.path(), &flags).spawn().unwrap();
    while sleepers(&folder).is_empty() {
        std::thread::sleep(Duration::from_millis(10));
    }
    Command::new("sh").args(["-c", &format!("kill -INT {}", child.id())]).status().unwrap();
    let ended = child.wait_with_output().unwrap();
    let report = String::from_utf8(ended.stdout).unwrap();
    assert!(report.contains("interrupted: ") && ended.status.code() == Some(1), "{report}");
    assert_no_sleeper_is_left(&folder);
}

#[test]
fn the_first_cases_try_each_code() {
    let (folder, fuzz) = (court(&[]), "fuzz --dialect appel --format json");
    let against = "--against './sem check --dialect appel {}'";
    let codes = &folder.sem(&format!("{fuzz} --cases 1")).json()[0]["holes"][0]["of"];
    // A code whose first twins are all unfit loses its turn.
    let cases = codes.as_u64().unwrap() + 10;
    let outcome = folder.sem(&format!("{fuzz} --seed 5 --cases {cases} {against}"));
    let report = &outcome.json()[0];
    assert_eq!((outcome.status, &report["tested"]), (0, &cases.into()));
    // These depend on open points.
    let open = ["reserved-name", "unassigned-local", "unreachable-code"];
    let missing = report["holes"][0]["codes"].as_array().unwrap();
    assert!(missing.iter().all(|code| open.contains(&&text(code)[10..])), "{missing:?}");
    assert!(!folder.0.path().join("sem-fuzz").exists());
}

#[test]
fn a_command_that_cannot_work_is_reported_once() {
    let folder = court(&[("valid/A.java", VALID), ("no.sh", "echo not today; exit 1")]);
    for command in ["fuzz --lang minijava", "test valid"] {
        let against = |flags: &str| folder.sem(&format!("{command} --against {flags}"));
        against("'./absent {}'").is_usage_error("cannot start");
        against("'sh no.sh {}'").is_usage_error("not today");
        against("'true {}' --protocol uns").is_usage_error("neither [SinErrores]");
        against("'true {}' --run-with 'sh no.sh'").is_usage_error("`--run-with`");
        against("'cat {} | true'").is_usage_error("no shell");
        against("'true \"{}'").is_usage_error("quote");
    }
}

#[test]
fn a_files_name_stays_text() {
    let name = "valid/-a b; touch $(echo x) `y` {dir} {}.java";
    let outcome = court(&[(name, VALID), ("check/is a folder too", "")])
        .sem("test valid --against './sem check {}' --format json");
    assert_eq!(outcome.results(), [format!("{name} passed")]);
}

#[test]
fn what_a_compiler_writes_is_run_from_the_scratch_folder() {
    let build = "cp \"${1#--library=}/run.sh\" \"$3\" && chmod +x \"$3\"";
    let program = format!("//~ output 42\n{VALID}");
    let folder = court(&[
        ("build.sh", build),
        ("lib/run.sh", "#!/bin/sh\ngrep -q 42 \"$1\" && echo 42; exit 0"),
        ("prog", "stale"),
        ("s/A.java", &program),
    ]);
    let outcome =
        folder.sem("test s --against 'sh build.sh --library=lib {} prog' --run-with './prog {}'");
    assert!(outcome.out.ends_with("no fault in 1 test\n"), "{}{}", outcome.out, outcome.err);
    assert_eq!(std::fs::read_to_string(folder.0.path().join("prog")).unwrap(), "stale");
}

#[test]
fn a_twin_counts_only_if_its_original_is_accepted() {
    let folder =
        court(&[("valid/A.java", &format!("// odd\n{VALID}")), ("invalid/A.java", INVALID)]);
    let outcome = folder
        .sem(&format!("test valid invalid --format json --against {}", planted("rejects odd")));
    assert_eq!(outcome.results(), ["valid/A.java wrongly-rejected", "invalid/A.java skipped"]);
}

#[test]
fn under_the_graders_protocol_the_header_must_be_printed() {
    let test = |header: &str| format!("///[Error:{header}]\n{INVALID}");
    let folder = court(&[("s/a.java", &test("=|3] and [a remark")), ("s/b.java", &test("n|3"))]);
    let flags = "--against './sem check --format uns {}' --protocol uns --format json";
    assert_eq!(
        folder.sem(&format!("test s {flags}")).results(),
        ["s/a.java passed", "s/b.java other-place"]
    );
}

#[test]
#[ignore = "needs a JDK"]
fn javac_disagrees_only_where_the_docs_say_that_java_differs() {
    let page = include_str!("../../../docs/languages/minijava.md");
    let differences =
        page.split("\n## ").find(|part| part.starts_with("`appel` and Java")).unwrap();
    let fuzz = "fuzz --dialect appel --seed 1 --format json --against 'javac {}' --timeout 60";
    let report = &Folder::with(&[]).sem(&format!("{fuzz} --calls 56")).json()[0];
    assert!(report["coverage"]["invalid"].as_u64() > Some(10), "{report:#}");
    for group in
        report["tests"].as_array().unwrap().iter().filter(|test| test["status"] == "failed")
    {
        assert_eq!(group["problems"][0]["kind"], "wrongly-accepted", "{group:#}");
        let code = text(&group["code"]).replace("minijava::", "");
        assert!(differences.contains(&format!("`{code}`")), "{group:#}");
    }
}
