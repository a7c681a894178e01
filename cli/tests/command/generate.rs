//! `sem generate` and `sem fuzz`.

use crate::Folder;

impl Folder {
    /// The name and the text of each file in a folder of this one.
    fn files(&self, folder: &str) -> Vec<(String, String)> {
        let entries = walkdir::WalkDir::new(self.0.path().join(folder))
            .min_depth(1)
            .sort_by_file_name()
            .into_iter();
        let file = |entry: walkdir::DirEntry| {
            (
                entry.file_name().to_str().unwrap().into(),
                std::fs::read_to_string(entry.path()).unwrap(),
            )
        };
        entries.map(|entry| file(entry.unwrap())).collect()
    }
}

#[test]
fn valid_programs_are_accepted_and_their_twins_rejected() {
    let folder = Folder::with(&[]);
    assert_eq!(folder.sem("generate --lang minijava --seed 1 --count 60 --out suite").status, 0);
    for (kind, ok) in [("valid", true), ("invalid", false)] {
        let reports = folder.sem(&format!("check --format json suite/{kind}")).json();
        assert!(reports.len() == 60 && reports.iter().all(|report| report["ok"] == ok), "{kind}");
    }
}

#[test]
fn the_same_seed_gives_the_same_bytes() {
    let folder = Folder::with(&[]);
    for (seed, out) in [(1, "a"), (1, "b"), (2, "c")] {
        folder.sem(&format!("generate --lang ddlang --seed {seed} --count 5 --out {out}"));
    }
    assert!(
        folder.files("a/invalid") == folder.files("b/invalid")
            && folder.files("a/invalid") != folder.files("c/invalid")
    );
}

#[test]
fn nothing_is_written_over_without_force() {
    let folder = Folder::with(&[("out/invalid/0003.eopl", "mine")]);
    folder.sem("generate --lang eopl --count 5 --out out").is_usage_error("--force");
    assert_eq!(folder.files("out/invalid"), [("0003.eopl".into(), "mine".into())]);
    assert_eq!(folder.sem("generate --lang eopl --count 5 --out out --force").status, 0);
    assert!(folder.files("out/invalid").iter().all(|(_, text)| text != "mine"));
}

#[test]
fn one_rule_can_be_asked_for_and_a_warning_only_if_denied() {
    let folder = Folder::with(&[]);
    let generate =
        |flags: &str| folder.sem(&format!("generate --lang minijava --count 5 --out out {flags}"));
    generate("--rule missing-return").is_usage_error("--deny missing-return");
    generate("--rule argument-typ").is_usage_error("did you mean `argument-type`?");
    generate("--rule parent-kind").is_usage_error("no fault of minijava/uns2016");
    assert_eq!(generate("--rule minijava::missing-return --deny warnings").status, 0);
    assert!(
        folder
            .files("out/invalid")
            .iter()
            .all(|(_, text)| text.contains("//~ error missing-return"))
    );
}

#[test]
fn a_campaign_reports_its_rate_and_what_it_never_reached() {
    let folder = Folder::with(&[]);
    let (short, long) = (
        folder.sem("fuzz --dialect newlang --seed 1 --cases 2"),
        folder.sem("fuzz --dialect newlang --seed 1 --cases 500"),
    );
    assert!(
        short.status == 0
            && short.out.contains("cases a second")
            && short.out.contains("never reached: "),
        "{}",
        short.out
    );
    assert!(
        long.out.ends_with("no fault in 500 cases\n") && !long.out.contains("never reached"),
        "{}",
        long.out
    );
    assert!(
        folder
            .sem("fuzz --lang eopl --cases 10 --shard 2/2")
            .out
            .ends_with("no fault in 10 cases\n"),
        "half of each of two dialects"
    );
    assert_eq!(folder.sem("fuzz --lang eopl --time 0.2").status, 0);
}

#[test]
fn a_campaign_that_tests_nothing_fails() {
    let folder = Folder::with(&[]);
    for flags in ["--cases 0", "--cases 1 --shard 2/2"] {
        let outcome = folder.sem(&format!("fuzz --lang newlang {flags}"));
        assert!(outcome.status == 1 && outcome.out.contains("nothing was tested"), "{flags}");
    }
    folder.sem("fuzz --shard 0/2").is_usage_error("from 1 to N");
}

#[cfg(unix)]
#[test]
fn an_interrupted_campaign_still_reports() {
    use std::io::{BufRead, BufReader};

    let folder = Folder::with(&[]);
    let mut child =
        crate::command(folder.0.path(), "fuzz --lang newlang --time 600").spawn().unwrap();
    let mut lines = BufReader::new(child.stdout.take().unwrap()).lines().map(Result::unwrap);
    assert!(lines.next().unwrap().starts_with("seed "));
    std::process::Command::new("sh")
        .args(["-c", &format!("kill -INT {}", child.id())])
        .status()
        .unwrap();
    assert!(lines.last().unwrap().starts_with("interrupted: "));
    child.wait().unwrap();
}

#[test]
fn cases_too_small_for_their_faults_are_left_out_with_a_note() {
    let folder = Folder::with(&[]);
    let outcome = folder.sem("generate --lang ddlang --size 1 --count 60 --out out");
    let written = folder.files("out/valid").len();
    outcome.prints(&[&format!("wrote {written} programs"), &format!("{} more case", 60 - written)]);
}
