//! `sem check` and `sem languages`.

use serde_json::json;

use crate::{Folder, INVALID, VALID, WARNS, sem};

#[test]
fn the_exit_status_is_the_worst_of_the_files() {
    let folder = Folder::with(&[("Good.java", VALID), ("Bad.java", INVALID)]);
    assert_eq!(folder.sem("check Good.java").status, 0);
    assert_eq!(folder.sem("check Bad.java Good.java").status, 1);
    let with_missing = folder.sem("check --format json Missing.java Bad.java");
    with_missing.is_usage_error("cannot read Missing.java: there is no such file");
    assert_eq!(
        with_missing.json().iter().map(|file| &file["ok"]).collect::<Vec<_>>(),
        [false, false]
    );
}

#[test]
fn the_report_goes_to_standard_output_without_colour() {
    let outcome = Folder::with(&[("Bad.java", INVALID)]).sem("check Bad.java");
    assert!(
        outcome.out.contains("n = true;")
            && !outcome.out.contains('\u{1b}')
            && outcome.err.is_empty()
    );
}

#[test]
fn json_has_the_documented_fields() {
    let file =
        Folder::with(&[("Bad.java", INVALID)]).sem("check --format json Bad.java").json().remove(0);
    assert_eq!(
        [&file["file"], &file["language"], &file["dialect"], &file["ok"]],
        [&json!("Bad.java"), &json!("minijava"), &json!("uns2016"), &json!(false)]
    );
    let error = &file["diagnostics"][0];
    assert_eq!([&error["code"], &error["severity"]], ["minijava::assignment-type", "error"]);
    assert_eq!(
        [&error["line"], &error["column"], &error["end_line"], &error["end_column"]],
        [2, 35, 2, 39]
    );
    assert_eq!([&error["labels"][0]["line"], &error["labels"][0]["column"]], [2, 28]);
}

#[test]
fn sarif_is_one_log_for_all_files() {
    let outcome = Folder::with(&[("a b.java", INVALID), ("w.java", WARNS)])
        .sem("check --format sarif 'a b.java' w.java");
    let log: serde_json::Value = serde_json::from_str(&outcome.out).unwrap();
    let (results, rules) = (&log["runs"][0]["results"], &log["runs"][0]["tool"]["driver"]["rules"]);
    assert_eq!(
        [&log["version"], &results[0]["level"], &results[1]["level"]],
        ["2.1.0", "error", "warning"]
    );
    let place = &results[0]["locations"][0]["physicalLocation"];
    assert_eq!(
        [&place["artifactLocation"]["uri"], &place["region"]["startLine"]],
        [&json!("a%20b.java"), &json!(2)]
    );
    assert_eq!(rules[0]["id"], results[0]["ruleId"]);
}

#[test]
fn the_graders_protocol_blames_one_token() {
    let errors = "class A {\nstatic void main() { int n;\nn = true;\nif (n) { }\nf(1);\nn = n && n;\nreturn n; }\nstatic void f() { } }";
    let folder = Folder::with(&[("Good.java", VALID), ("Bad.java", errors), ("Warns.java", WARNS)]);
    assert_eq!(
        folder.sem("check --format uns Good.java Warns.java").out,
        "[SinErrores]\n[SinErrores]\n"
    );
    let expected = "[Error:=|3]\n[Error:if|4]\n[Error:f|5]\n[Error:&&|6]\n[Error:return|7]\n";
    assert_eq!(folder.sem("check --format uns Bad.java").out, expected);
}

#[test]
fn a_folder_is_reported_in_order_of_name() {
    let names: Vec<_> = (0..600).map(|n| format!("src/{}/{n:03}.eopl", n / 100)).collect();
    let mut files: Vec<_> = names.iter().map(|name| (name.as_str(), "1")).collect();
    files.extend([("src/notes.md", "?"), ("src/.hidden/x.eopl", "?")]);
    let reports = Folder::with(&files).sem("check --format json src").json();
    assert_eq!(
        reports
            .iter()
            .map(|file| file["file"].as_str().unwrap().replace('\\', "/"))
            .collect::<Vec<_>>(),
        names
    );
}

#[test]
fn a_named_language_picks_its_own_files_or_else_text_files() {
    let folder = Folder::with(&[
        ("a/x.eopl", "1"),
        ("a/y.java", INVALID),
        ("b/t.txt", "1"),
        ("b/t_in.txt", "?"),
    ]);
    assert_eq!(
        [folder.sem("check --lang eopl a").status, folder.sem("check --lang eopl b").status],
        [0, 0]
    );
    folder.sem("check b").is_usage_error("there is no program in b");
    assert_eq!(folder.sem("check --lang eopl a/y.java").status, 1, "the flag beats the extension");
}

#[test]
fn standard_input_needs_a_language() {
    let folder = Folder::with(&[]);
    assert_eq!(
        sem(folder.0.path(), "check --lang eopl --format json -", "proc (int n) zero?(n)").json()
            [0]["type"],
        "(int -> bool)"
    );
    sem(folder.0.path(), "check -", "1").is_usage_error("--lang");
}

#[test]
fn warnings_are_denied_and_allowed() {
    let folder = Folder::with(&[("A.java", WARNS)]);
    let outcome = |flags: &str| {
        let outcome = folder.sem(&format!("check --format json {flags} A.java"));
        (outcome.status, outcome.json()[0]["diagnostics"].as_array().unwrap().len())
    };
    assert_eq!(outcome(""), (0, 1));
    assert_eq!(outcome("--deny warnings"), (1, 1));
    assert_eq!(outcome("--deny minijava::missing-return"), (1, 1));
    assert_eq!(outcome("--deny unreachable-code"), (0, 1));
    assert_eq!(outcome("--deny warnings --allow missing-return"), (0, 0));
}

#[test]
fn a_wrong_name_gets_the_nearest_right_one() {
    let folder = Folder::with(&[("A.java", VALID)]);
    folder.sem("check --lang minjava A.java").is_usage_error("did you mean `minijava`?");
    folder.sem("check --dialect uns2032 A.java").is_usage_error("did you mean `uns2023`?");
    folder.sem("check --dialect eopl3 A.java").is_usage_error("no MiniJava dialect `eopl3`");
    folder.sem("check --with tostrng A.java").is_usage_error("did you mean `tostring`?");
    folder
        .sem("check --deny mising-return A.java")
        .is_usage_error("did you mean `missing-return`?");
    folder.sem("check --allow unknown-name A.java").is_usage_error("always an error");
}

#[test]
fn the_dialect_comes_from_the_entry_point_or_is_suggested() {
    let textbook =
        "class A { public static /* ! */ void main(String[] a) { System.out.println(1); } }";
    let commented = "// public static void main(String[] a)\nclass A { static void main() { } }";
    let folder =
        Folder::with(&[("A.java", textbook), ("B.java", commented), ("c.eopl", "-(x, 1)")]);
    let dialects: Vec<_> = folder
        .sem("check --format json A.java B.java")
        .json()
        .iter()
        .map(|file| file["dialect"].clone())
        .collect();
    assert_eq!(dialects, ["appel", "uns2016"]);
    assert!(folder.sem("check c.eopl").out.contains("--dialect eopl3"));
    assert!(!folder.sem("check --dialect eopl2 c.eopl").out.contains("--dialect eopl3"));
}

#[test]
fn a_file_over_the_limit_cannot_be_read() {
    let folder = Folder::with(&[]);
    std::fs::File::create(folder.0.path().join("big.eopl"))
        .unwrap()
        .set_len((64 << 20) + 1)
        .unwrap();
    folder.sem("check big.eopl").is_usage_error("64 MiB");
}

#[test]
fn help_has_examples_and_every_language_is_listed() {
    let folder = Folder::with(&[]);
    for arguments in ["--help", "check --help", "run --help"] {
        assert!(folder.sem(arguments).out.contains("Examples:\n  sem "), "{arguments}");
    }
    assert_eq!(folder.sem("").status, 2);
    let list = folder.sem("languages").out;
    assert!(
        sem::LANGUAGES.iter().all(|language| list.contains(language.description().title))
            && list.contains("--dialect appel")
    );
}

#[test]
fn sarif_has_what_code_hosts_need() {
    let folder =
        Folder::with(&[("a.java", "class A {\n  static void main() { }\n"), ("b.eopl", "b")]);
    let absolute = folder.0.path().join("b.eopl");
    let outcome =
        folder.sem(&format!("check --format sarif a.java '{}' gone.nl", absolute.display()));
    let log: serde_json::Value = serde_json::from_str(&outcome.out).unwrap();
    let run = &log["runs"][0];
    for rule in run["tool"]["driver"]["rules"].as_array().unwrap() {
        let short = rule["shortDescription"]["text"].as_str().unwrap();
        assert!(short.ends_with('.') && !short.contains(". "), "{short}");
        assert!(rule["fullDescription"]["text"].is_string() && rule["help"]["text"].is_string());
    }
    let artifact =
        |of: &serde_json::Value| of["locations"][0]["physicalLocation"]["artifactLocation"].clone();
    let (relative, absolute) = (artifact(&run["results"][0]), artifact(&run["results"][1]));
    let base =
        run["originalUriBaseIds"][relative["uriBaseId"].as_str().unwrap()]["uri"].as_str().unwrap();
    assert!(relative["uri"] == "a.java" && base.starts_with("file:///") && base.ends_with('/'));
    assert!(
        absolute["uri"].as_str().unwrap().starts_with("file:///")
            && absolute["uriBaseId"].is_null()
    );
    assert!(
        run["results"][0]["message"]["text"].as_str().unwrap().ends_with("add the missing `}}`")
    );
    let replacement = &run["results"][0]["fixes"][0]["artifactChanges"][0]["replacements"][0];
    assert_eq!(replacement["insertedContent"]["text"], "\n}");
    assert_eq!(artifact(&run["invocations"][0]["toolExecutionNotifications"][0])["uri"], "gone.nl");
    assert_eq!(run["invocations"][0]["executionSuccessful"], false);
}
