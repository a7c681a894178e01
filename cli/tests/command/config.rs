//! `sem.toml`.

use crate::{Folder, WARNS};

const COURSE: &str =
    "lang = \"minijava\"\ndialect = \"uns2023\"\nextensions = [\".txt\"]\ndeny = [\"warnings\"]\n";

#[test]
fn it_applies_to_all_that_is_below_it() {
    let folder =
        Folder::with(&[("sem.toml", COURSE), ("week1/a/Test.TXT", WARNS), ("week1/b.eopl", "1")]);
    let reports = folder.sem("check --format json week1").json();
    assert_eq!(
        [&reports[0]["dialect"], &reports[0]["diagnostics"][0]["severity"]],
        ["uns2023", "error"]
    );
    assert_eq!(reports[1]["dialect"], "eopl2", "another language's extension keeps its meaning");
    assert_eq!(crate::sem(&folder.0.path().join("week1/a"), "run Test.TXT", "").status, 1);
}

#[test]
fn the_nearest_one_wins_and_flags_beat_it() {
    let folder = Folder::with(&[
        ("sem.toml", COURSE),
        ("A.java", WARNS),
        ("old/sem.toml", ""),
        ("old/A.java", WARNS),
    ]);
    assert_eq!(folder.sem("check old/A.java").status, 0);
    let report = folder
        .sem("check --format json --dialect uns2025 --allow missing-return A.java")
        .json()
        .remove(0);
    assert!(report["dialect"] == "uns2025" && report["ok"] == true);
}

#[test]
fn it_turns_options_on() {
    let program = "class A { static void main() { (System.printS(new A().toString())); } }";
    assert_eq!(
        Folder::with(&[("sem.toml", "with = [\"tostring\"]"), ("A.java", program)])
            .sem("run A.java")
            .out,
        "A"
    );
}

#[test]
fn a_mistake_has_its_place_and_the_nearest_valid_name() {
    let mistakes = [
        ("\ndialetc = \"appel\"", "sem.toml:2:1", "did you mean `dialect`?"),
        ("language = \"eopl\"", "sem.toml:1:1", "did you mean `lang`?"),
        ("lang = \"minijava\"\ndialect = \"apel\"", "sem.toml:2:11", "did you mean `appel`?"),
        (
            "deny = [\"warnings\", \"missing-retrun\"]",
            "sem.toml:1:21",
            "did you mean `missing-return`?",
        ),
        ("deny = \"warnings\"", "sem.toml:1:8", "expected a list"),
        ("extensions = [\"txt\"]", "sem.toml:1:15", "set `lang` too"),
        ("lang = ", "sem.toml:1:8", "config::invalid"),
    ];
    for (config, place, words) in mistakes {
        let outcome = Folder::with(&[("sem.toml", config), ("A.java", WARNS)]).sem("check A.java");
        outcome.is_usage_error(place);
        outcome.is_usage_error(words);
    }
}
