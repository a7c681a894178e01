//! What `sem fuzz --against` makes of a compiler: which findings, how they are shown, and its limits.

use serde_json::Value;

use crate::Folder;
use crate::against::{court, groups, planted, text};

/// Keeps a copy of each program that it is given, and then starts sem with its other arguments.
const RECORDER: &str =
    r#"cp "$1" "$(mktemp "${0%/*}/asked/XXXXXX").${1##*.}"; file=$1; shift; exec sem "$@" "$file""#;

fn with_a_recorder() -> Folder {
    Folder::with(&[("record.sh", RECORDER), ("asked/.keep", "")])
}

fn asked(folder: &Folder) -> usize {
    let names = std::fs::read_dir(folder.0.path().join("asked")).unwrap();
    names.filter(|it| it.as_ref().unwrap().path().extension().is_some()).count()
}

#[track_caller]
fn only(findings: Vec<Value>) -> Value {
    assert_eq!(findings.len(), 1, "{findings:#?}");
    findings[0].clone()
}

#[test]
fn a_missing_check_is_one_finding_in_every_language() {
    for language in ["minijava", "newlang", "ddlang", "minipascal", "eopl"] {
        let flags =
            format!("--lang {language} --cases 60 --against {}", planted("misses condition-type"));
        let finding = only(groups(&court(&[]), &flags));
        assert_eq!(finding["code"], format!("{language}::condition-type"));
        assert_eq!(finding["problems"][0]["kind"], "wrongly-accepted");
        assert!(text(&finding["mistake"]).contains("condition"), "{finding:#}");
    }
    let skipping =
        format!("fuzz --lang eopl --calls 60 --against {}", planted("misses condition-type"));
    assert_eq!(court(&[]).sem(&format!("{skipping} --skip condition-type")).status, 0);
}

#[test]
fn a_construct_is_blamed_only_if_the_program_passes_without_it() {
    for (dialect, word, rule) in [
        ("--dialect appel", "while", "While"),
        ("--dialect uns2016", "%.[0-9(a-z]", "Operator"),
        ("--lang newlang", "while", "While"),
        ("--lang ddlang", "alloc", "Alloc"),
        ("--lang minipascal", "while", "While"),
    ] {
        let flags =
            format!("{dialect} --calls 120 --against {}", planted(&format!("rejects {word}")));
        let finding = only(groups(&court(&[]), &flags));
        let (program, neighbour) =
            (text(&finding["program"]), text(&finding["neighbour"]["program"]));
        let word = word.split('.').next().unwrap();
        assert!(program.contains(word) && !neighbour.contains(word), "{finding:#}");
        assert_eq!(
            (text(&finding["rule"]), &finding["shrunk"]),
            (rule, &Value::Bool(true)),
            "{finding:#}"
        );
    }
}

#[test]
fn mistakes_in_a_place_that_is_never_checked_are_one_finding() {
    // It looks at nothing between `else {` and the brace that closes it.
    let mock = r#"place=$(sem check --format short "$1" 2>&1 | grep -m 1 'error\[' | cut -d: -f2,3)
        [ -z "$place" ] && exit 0
        sem check --stage parser "$1" || exit 1
        awk -v line="${place%:*}" -v column="${place#*:}" '
            NR <= line { text = text (NR < line ? $0 : substr($0, 1, column - 1)) }
            END { while (gsub(/[{][^{}]*[}]/, "-", text)); exit text !~ /else *[{]/ }' "$1""#;
    let folder = Folder::with(&[("mock.sh", mock)]);
    let finding = only(groups(&folder, "--lang newlang --calls 300 --against 'sh mock.sh {}'"));
    assert!(text(&finding["program"]).contains("else"), "{finding:#}");
}

#[test]
fn five_bugs_are_five_findings_in_the_order_to_fix_them() {
    let folder = Folder::with(&[("five.sh", include_str!("five_bugs.sh"))]);
    let findings = groups(&folder, "--lang newlang --calls 400 --against 'sh five.sh {}'");
    let bug = |finding: &Value| match (text(&finding["program"]), finding["mistake"].as_str()) {
        (_, Some(mistake)) if mistake.ends_with("`char` and `char`") => "chars",
        (_, Some(mistake)) if mistake.ends_with("`string` and `string`") => "strings",
        (program, None) if program.contains("while") => "while",
        (program, None) if program.contains(".0") => "2.0",
        (program, None) if program.contains("\n||") => "comment",
        _ => panic!("{finding:#}"),
    };
    let mut bugs: Vec<_> = findings.iter().map(bug).collect();
    assert_eq!(bugs.len(), 5, "{findings:#?}");
    bugs[..2].sort_unstable();
    bugs[3..].sort_unstable();
    assert_eq!(bugs, ["2.0", "while", "comment", "chars", "strings"]);
}

/// For a dialect, other answers to its open points than sem's.
const OTHER_ANSWERS: [(&str, &str); 2] = [
    (
        "--lang newlang",
        "real=false widen-assignment=false returns=outermost truth-words=true to-string=all write-void-call=true",
    ),
    (
        "--dialect uns2023",
        "precedence=flat short-circuit=false single-main=false for=true overloading=true",
    ),
];

fn answering_otherwise(dialect: &str, settings: &str) -> String {
    let flags = format!("{dialect} --set {}", settings.replace(' ', " --set "));
    format!(
        "fuzz {dialect} --seed 1 --format json --against 'sh record.sh {{}} check {flags}' --run-with 'sem run {flags} {{}}'"
    )
}

#[test]
fn no_program_depends_on_an_open_point() {
    for (dialect, settings) in OTHER_ANSWERS {
        let folder = with_a_recorder();
        let outcome =
            folder.sem(&format!("{} --calls 200", answering_otherwise(dialect, settings)));
        assert_eq!((outcome.status, outcome.list("open")), (0, vec![]), "{}", outcome.out);
        let programs = folder.sem(&format!("dialect depends {dialect} asked --format json")).json();
        assert!(programs.len() > 100);
        for program in programs {
            assert_eq!(
                program["open"],
                serde_json::json!([]),
                "{}",
                folder.read(text(&program["file"]))
            );
        }
    }
}

#[test]
fn open_points_are_listed_apart_and_fail_nothing() {
    let (dialect, settings) = OTHER_ANSWERS[0];
    let outcome = with_a_recorder()
        .sem(&format!("{} --cases 4 --open", answering_otherwise(dialect, settings)));
    let mut points: Vec<_> =
        outcome.list("open").iter().map(|it| text(&it["name"]).to_string()).collect();
    points.sort();
    let set = [
        "real",
        "return-in-branches",
        "to-string",
        "truth-words",
        "widen-assignment",
        "write-void-call",
    ];
    assert_eq!((outcome.status, points), (0, set.map(String::from).to_vec()));
}

#[test]
fn a_difference_of_one_switch_names_it_and_goes_away_with_it() {
    let folder = Folder::with(&[]);
    let flags = "--dialect kth2014 --calls 150 --against 'sem check --dialect kth2014 --set inheritance=false {}'";
    let finding = only(groups(&folder, flags));
    assert_eq!(finding["set"], "--set inheritance=false");
    assert_eq!(folder.sem(&format!("fuzz {flags} {}", text(&finding["set"]))).status, 0);
}

#[test]
fn a_dialect_that_fits_better_is_named_first_or_taken_on() {
    let (folder, fuzz) =
        (Folder::with(&[]), "fuzz --seed 1 --against 'sem check --dialect uns2025 {}'");
    let named = folder.sem(&format!("{fuzz} --dialect uns2023 --calls 250"));
    assert!(
        named.out.starts_with("The compiler fits the dialect `uns2025` better"),
        "{}",
        named.out
    );
    let unnamed = folder.sem(&format!("{fuzz} --lang minijava --calls 80"));
    unnamed.prints(&["minijava/uns2025: there is a twin", "no fault in"]);
}

#[test]
fn the_calls_are_a_hard_limit_and_what_is_not_shrunk_says_so() {
    let folder = with_a_recorder();
    let fuzz = "fuzz --lang newlang --seed 1 --jobs 8 --protocol exit --against";
    let outcome = folder.sem(&format!("{fuzz} 'sh record.sh {{}} check' --calls 25 --format json"));
    assert_eq!(outcome.json()[0]["compiler_runs"], asked(&folder));
    assert!((20..=25).contains(&asked(&folder)));
    let cut_short = folder.sem(&format!("{fuzz} 'true {{}}' --calls 12"));
    cut_short.prints(&["note: this program is not shrunk yet"]);
}

#[test]
fn the_time_ends_a_call_that_has_begun_and_that_is_no_finding() {
    let flags =
        format!("--lang eopl --time 8 --timeout 3000 --against {}", planted("hangs letrec"));
    let report = &court(&[]).sem(&format!("fuzz --seed 1 --format json {flags}")).json()[0];
    assert_eq!((&report["failed"], &report["interrupted"]), (&Value::from(0), &Value::from(false)));
}

#[test]
fn the_page_has_each_part_of_a_finding_and_what_the_compiler_says_stays_text() {
    let mock = "grep -q letrec \"$1\" && { echo '</pre><script>alert(1)</script>'; exit 1; }; exec sem check \"$1\"";
    let folder = Folder::with(&[("mock.sh", mock)]);
    let page =
        folder.sem("fuzz --lang eopl --seed 1 --calls 60 --against 'sh mock.sh {}' --format html");
    assert_eq!(page.status, 1);
    page.prints(&[
        "The rule Letrec.",
        "it fails on",
        "it passes",
        "alert(1)",
        "How sem checks",
        "(type-of «",
    ]);
    assert!(!page.out.contains("<script") && !page.out.contains("://"), "{}", page.out);
}
