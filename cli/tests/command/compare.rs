//! `sem compare`. `comparison.txt` says what each language's definition has to answer.

use serde_json::Value;

use crate::{Folder, MARKUP, on_examples};

/// A cell as `comparison.txt` writes it: `-` if the question cannot be asked, a code, `ok`, or `=`
/// and the output.
fn matches(cell: &Value, expected: &str) -> bool {
    let code = cell["code"].as_str().map(|code| code.rsplit("::").next().unwrap());
    let (warning, ending) =
        expected.split_once('+').map_or((None, expected), |(a, b)| (Some(a), b));
    let is_finished = cell["ending"] == "finished" && code == warning;
    match ending.strip_prefix('=') {
        Some(output) => is_finished && cell["output"].as_str().unwrap().trim() == output,
        None if ending == "ok" => is_finished,
        None if ending == "-" => cell["answer"] == "n/a" && cell["reason"] != "it has no probe",
        None => code == Some(ending) && cell["ending"] != "finished",
    }
}

#[test]
fn every_dialect_answers_every_question_as_its_definition_says() {
    let all = "--lang minijava,newlang,ddlang,minipascal,eopl \
        --dialect uns2016,appel,uns2023,uns2025,strict,course,eopl2,eopl3";
    let topics = on_examples(&format!("compare --format json {all}")).list("topics");
    let rows: Vec<Vec<_>> = include_str!("comparison.txt")
        .lines()
        .map(|row| row.split_whitespace().collect())
        .collect();
    assert!(topics.len() >= 25 && topics.len() == rows.len() - 1);
    for (topic, row) in topics.iter().zip(&rows[1..]) {
        assert_eq!(topic["name"], row[0]);
        for (column, expected) in row[1..].iter().enumerate() {
            let cell = &topic["cells"][column];
            assert!(matches(cell, expected), "{} in {}: {cell}", row[0], rows[0][column + 1]);
            assert!(*expected == "-" || cell["why"] != "" && cell["answer"] != "goes on", "{cell}");
        }
    }
}

#[test]
fn the_rule_shown_is_the_one_that_allows_the_probe() {
    for (topic, dialect, rule) in [
        ("widening", "strict", "Subtyping"),
        ("name-spaces", "strict", "Var"),
        ("duplicates", "eopl2", "Let"),
        ("dropped-result", "uns2016", "Expression-Statement"),
        ("parameter-assignment", "uns2016", "Assign"),
    ] {
        let compared =
            on_examples(&format!("compare --topic {topic} --dialect {dialect} --format json"));
        assert_eq!(compared.list("topics")[0]["cells"][0]["rule"], rule, "{topic}");
    }
}

#[test]
fn a_mistake_in_the_call_is_not_blamed_on_a_line() {
    on_examples("compare sort.dd list.dd --call main(").prints(&["`--call`"]);
}

#[test]
fn the_answers_follow_the_flags() {
    let answer = |flags| {
        let topics = on_examples(&format!(
            "compare --topic unassigned --format json --dialect uns2016 {flags}"
        ));
        topics.list("topics")[0]["cells"][0]["answer"].clone()
    };
    assert_eq!([answer(""), answer("--deny warnings")], ["zero, warns", "rejected"]);
}

#[test]
fn a_topic_has_its_probes_its_rules_and_its_reasons() {
    let shown = on_examples("compare --topic widening --lang newlang,eopl --format markdown");
    shown.prints(&[
        "| Answer | yes | cannot ask: it has no real numbers |",
        r"| Why | \[Cast\]",
        "```text start:",
    ]);
    on_examples("compare --topic widenning").is_usage_error("did you mean `widening`?");
}

#[test]
fn one_language_is_compared_with_its_own_editions() {
    let columns = on_examples("compare --lang ddlang --topic unused --format json").list("columns");
    assert_eq!([&columns[0]["dialect"], &columns[1]["dialect"]], ["strict", "course"]);
}

#[test]
fn programs_of_any_languages_are_set_side_by_side() {
    let folder = Folder::with(&[
        ("a.eopl", "if true then *(6, 7) else 0"),
        ("b.mpas", "begin write(true + 1) end"),
        ("c.mpas", "begin while true do skip end"),
    ]);
    let programs = folder.sem("compare a.eopl b.mpas c.mpas --format json").list("programs");
    assert!(programs[0]["output"] == "42\n" && programs[0]["rules"]["Literal"] == 4);
    assert!(programs[0]["ir"].as_str().unwrap().contains("(6 * 7)"));
    assert_eq!(programs[0]["kinds"]["mismatch"], 2, "the `if` and the `*` compare types");
    assert!(programs[1]["ok"] == false && programs[1]["ir"].is_null());
    assert_eq!(programs[2]["code"], "limit::steps");
    folder.sem("compare a.eopl b.mpas").prints(&["Verdict accepted rejected", "Output 42"]);
}

#[test]
fn one_program_is_tried_in_each_dialect() {
    let programs =
        Folder::with(&[("a.eopl", "+(1, 2)")]).sem("compare a.eopl --format json").list("programs");
    let verdicts: Vec<_> =
        programs.iter().map(|own| (own["dialect"].as_str().unwrap(), own["ok"] == true)).collect();
    assert_eq!(verdicts, [("eopl2", true), ("eopl3", false)]);
}

#[test]
fn markup_stays_text() {
    let folder = Folder::with(&[("A.java", MARKUP), ("a_[b].eopl", "1")]);
    let html = folder.sem("compare A.java a_[b].eopl --format html").out;
    assert!(html.contains("onerror") && !html.contains("<img"));
    folder
        .sem("compare A.java a_[b].eopl --format markdown")
        .prints(&[r"| a\_\[b\].eopl |", "````text </script>"]);
}

#[test]
fn a_flood_of_output_is_cut_and_said_to_be() {
    let folder = Folder::with(&[("a.mpas", "begin while true do write(1) end"), ("b.eopl", "1")]);
    let programs = folder.sem("compare a.mpas b.eopl --format json").list("programs");
    assert_eq!(programs[0]["output"].as_str().unwrap().len(), 1 << 20);
    assert!(programs[0]["cut"] == true && programs[1]["cut"] == false);
}
