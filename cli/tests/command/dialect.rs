//! A teacher's dialect in every command, `sem dialect show` and `sem dialect depends`.

use sem::{Config, Source};
use sem_core::Dialect;
use serde_json::{Value, json};

use crate::{Folder, WARNS, on_examples};

const OURS: &str = "dialect = \"ours\"\n[dialects.ours]\nextends = \"appel\"\nlone-if = true\n\
    inheritance = false\nopen = [\"empty-statement\"]\nsettled = [\"object-methods\"]\n";

/// A program of `appel`, with some statements on line 3.
fn program(statements: &str) -> String {
    format!(
        "class Main {{ public static void main(String[] a) {{ System.out.println(new A().f(1)); }} }}\n\
         class A {{ public int f(int n) {{\n{statements}\nreturn n; }} }}\n"
    )
}

fn course() -> Folder {
    Folder::with(&[("sem.toml", OURS), ("A.java", &program("if (0 < n) n = 42;"))])
}

fn loaded(text: &str) -> &'static Dialect {
    Config::parse(Source::new("sem.toml", text).unwrap()).unwrap().own_dialect().unwrap()
}

#[track_caller]
fn assert_same(shown: &Dialect, original: &Dialect) {
    assert_eq!(shown.settings_from(original), [""; 0], "{original}");
    assert!(shown.open_names().eq(original.open_names()), "the open points of {original}");
}

#[test]
fn a_dialect_works_in_every_command_that_reads_a_program() {
    let (named, bare) = (course(), Folder::with(&[("A.java", &course().read("A.java"))]));
    assert_eq!(bare.sem("check --dialect appel A.java").status, 1);
    for (folder, flags) in [(&named, ""), (&bare, "--dialect appel --set lone-if=true")] {
        assert_eq!(folder.sem(&format!("run A.java {flags}")).out, "42\n");
        for command in ["check", "derive", "show ir", "report -o -", "dialect depends"] {
            let outcome = folder.sem(&format!("{command} A.java {flags}"));
            assert_eq!(outcome.status, 0, "{command} {flags}: {}", outcome.err);
        }
        let fuzzed = folder.sem(&format!("fuzz --cases 20 --seed 1 {flags}"));
        assert!(
            fuzzed.status == 0 && fuzzed.out.matches("minijava/").count() == 1,
            "{}",
            fuzzed.out
        );
    }
}

#[test]
fn generated_tests_stand_alone() {
    for flags in ["", "--set comments=block", "--lang newlang --dialect rulebook"] {
        let (course, elsewhere) = (course(), Folder::with(&[]));
        let out = elsewhere.0.path().join("suite");
        assert_eq!(course.sem(&format!("generate --count 20 --out suite {flags}")).status, 0);
        std::fs::rename(course.0.path().join("suite"), out).unwrap();
        let tested = elsewhere.sem("test suite --format json");
        assert!(tested.status == 0 && tested.json()[0]["tested"] == 40, "{flags}: {}", tested.out);
    }
}

#[test]
fn the_holes_of_a_suite_are_those_of_its_switches() {
    let test =
        format!("//~ dialect appel\n//~ set inheritance=false\n//~ accepted\n{}", program(""));
    let folder = Folder::with(&[("t/A.java", &test)]);
    let holes = folder.sem("test t --format json").list("holes").remove(0);
    assert_eq!(holes["dialect"], "minijava/appel with inheritance=false");
    assert!(!holes["codes"].to_string().contains("inheritance-cycle"));
    assert_eq!(folder.sem(&holes["command"].as_str().unwrap()["sem ".len()..]).status, 0);
    assert_eq!(folder.sem("test t --format json").list("holes")[0]["codes"], json!([]));
}

#[test]
fn a_mistake_in_a_dialect_has_its_place_and_its_reason() {
    for (lines, place, words) in [
        ("extends = \"appel\"\nlone-iff = true", "3:1", "did you mean `lone-if`?"),
        ("extends = \"appel\"\nlocals = \"anywere\"", "3:10", "did you mean `anywhere`?"),
        ("extends = \"appel\"\nopen = [\"unreachble\"]", "3:9", "did you mean `unreachable`?"),
        ("extends = \"apel\"", "2:11", "did you mean `appel`?"),
        ("extends = \"b\"\n[dialects.b]\nextends = \"a\"", "2:11", "a → b → a"),
        ("extends = \"rulebook\"", "2:11", "several languages"),
        ("extends = \"appel\"\ninitialisers = \"untyped\"", "3:1", "no way to declare a local"),
    ] {
        let folder =
            Folder::with(&[("sem.toml", &format!("[dialects.a]\n{lines}")), ("A.java", "")]);
        let outcome = folder.sem("check A.java");
        outcome.is_usage_error(&format!("sem.toml:{place}"));
        outcome.is_usage_error(words);
        folder.sem("explain config::invalid").prints(&["is not valid"]);
    }
    course().sem("check A.java --set lone-iff=true").is_usage_error("did you mean `lone-if`?");
    course().sem("check A.java --set initialisers=untyped").is_usage_error("cannot go together");
}

#[test]
fn rulebook_is_a_dialect_of_each_file_in_a_mixed_folder() {
    let reports = on_examples("check --dialect rulebook --format json .").json();
    let languages: sem_core::Set<_> = reports.iter().map(|it| it["language"].as_str()).collect();
    assert!(languages.len() == 4 && reports.iter().all(|it| it["dialect"] == "rulebook"));
}

#[test]
fn what_show_prints_loads_as_the_same_dialect() {
    for language in sem::LANGUAGES.iter().map(|language| language.description()) {
        for dialect in language.dialects {
            let shown =
                on_examples(&format!("dialect show {} --lang {}", dialect.name, language.name));
            assert_same(loaded(&shown.out), dialect);
        }
    }
    assert_same(loaded(&course().sem("dialect show").out), loaded(OURS));
    let changed = loaded(OURS).with_settings(["unreachable=false"]).unwrap();
    assert_same(loaded(&course().sem("dialect show ours --set unreachable=false").out), changed);
    let namesake =
        "dialect = \"appel\"\n[dialects.appel]\nextends = \"minijava/appel\"\nfor = true";
    let shown = Folder::with(&[("sem.toml", namesake)]).sem("dialect show");
    assert_same(loaded(&shown.out), loaded(namesake));
}

#[test]
fn show_explains_each_switch_and_open_point() {
    on_examples("dialect show appel").prints(&[
        "# `else` is optional. lone-if = false",
        "# \"block\": At the top of any block.",
        "# Is unreachable code an error? # Ruling:",
    ]);
    on_examples("dialect show rulebook").is_usage_error("--lang");
}

/// The name, the effect and the line of each open point that a program depends on.
fn depends(text: &str, flags: &str) -> Value {
    let folder = Folder::with(&[("sem.toml", OURS), ("A.java", text)]);
    let points = folder.sem(&format!("dialect depends A.java --format json {flags}")).list("open");
    points.iter().map(|it| json!([it["name"], it["affects"], it["line"]])).collect()
}

#[test]
fn a_valid_program_depends_on_what_another_answer_would_change() {
    assert_eq!(depends(&program("n = 2;"), ""), json!([]));
    let local = "class Main { public static void main(String[] a) {\nint n; n = 1; } }";
    assert_eq!(depends(local, ""), json!([["main-body", "verdict", 2]]));
    assert_eq!(depends(local, "--set main-body=any"), json!([]));
    assert_eq!(
        depends(WARNS, "--dialect uns2016 --allow warnings"),
        json!([["flow-checks", "verdict", 1]])
    );
    let skips = "class A { static boolean f() { (System.printI(1)); return true; }\n\
        static void main() { if (true || f()) { } } }";
    assert_eq!(depends(skips, "--dialect uns2016"), json!([["short-circuit", "output", null]]));
}

#[test]
fn only_a_run_that_meets_a_point_depends_on_it() {
    let reads = |before: &str| {
        format!(
            "class A {{ public int x; static void main() {{ A a; a = new A(); {before}\n(System.printI(a.x)); }} }}"
        )
    };
    assert_eq!(depends(&reads(""), "--dialect uns2016"), json!([["field-defaults", "output", 2]]));
    assert_eq!(depends(&reads("a.x = 1;"), "--dialect uns2016"), json!([]));
}

#[test]
fn a_rejected_program_depends_on_points_only_if_they_explain_every_error() {
    let both = json!([["empty-statement", "verdict", 3], ["leading-zero", "verdict", 4]]);
    assert_eq!(depends(&program(";\nn = 07;"), ""), both);
    assert_eq!(depends(&program(";\nn = 07;\nn = true;"), ""), json!([]));
    let folder = Folder::with(&[("sem.toml", OURS), ("A.java", &program("n = 07;"))]);
    folder.sem("dialect depends A.java").prints(&[
        "A.java: rejected in ours; depends on 1 open point",
        "leading-zero: its verdict, at line 3 Is `010` a number? Ruling: No.",
    ]);
}

#[test]
fn explain_names_the_open_points_behind_a_code() {
    let code = "explain minijava::unreachable-code";
    on_examples(code)
        .prints(&["unreachable, open in appel,", "Is unreachable code an error? Ruling:"]);
    course().sem(code).prints(&["unreachable, open in ours", "unreachable=true"]);
    let settled = course().sem(&format!("{code} --set unreachable=false"));
    assert!(settled.status == 0 && !settled.out.contains("open point"), "{}", settled.out);
}

#[test]
fn explain_knows_switches_and_open_points() {
    course()
        .sem("explain lone-if")
        .prints(&["The switch lone-if of MiniJava", "lone-if=true in ours"]);
    on_examples("explain call-depth --dialect kit").prints(&["This is open in kit.", "Source:"]);
    on_examples("explain lone-iff").is_usage_error("did you mean `lone-if`?");
}

#[test]
fn compare_shows_each_switch_that_differs_with_a_program() {
    let switches = course().sem("compare --dialect appel,ours --format json").list("switches");
    assert_eq!(Vec::from_iter(switches.iter().map(|it| &it["name"])), ["inheritance", "lone-if"]);
    let cells = &switches[1]["cells"];
    assert!(cells[0]["value"] == "false" && cells[0]["ok"] == false && cells[1]["ok"] == true);
    let folder = Folder::with(&[("A.java", cells[0]["program"].as_str().unwrap())]);
    assert_eq!(folder.sem("check --dialect appel A.java").status, 1);
    for format in ["terminal", "markdown", "html"] {
        let flags = format!("--dialect appel --set print-as=byte --format {format}");
        on_examples(&format!("compare {flags}")).prints(&[
            "print-as",
            "prints",
            "appel with print-as=byte",
        ]);
    }
}

#[test]
fn compare_takes_a_shared_name_for_the_languages_at_hand() {
    let columns = |flags| {
        on_examples(&format!("compare --topic unused --format json {flags}")).list("columns")
    };
    assert_eq!(columns("--dialect rulebook").len(), 4);
    assert_eq!(columns("--dialect rulebook,appel").len(), 2);
    assert_eq!(columns("--lang newlang --dialect rulebook").len(), 1);
}

#[test]
fn compare_merges_the_many_dialects_that_treat_a_file_alike() {
    let folder = course();
    assert!(folder.sem("compare A.java --format json").list("programs").len() > 15);
    folder.sem("compare A.java").prints(&["accepted", "lone-if: `else` is optional."]);
    assert!(folder.sem("compare A.java").out.matches("Line 3").count() < 4);
}

#[test]
fn the_lists_of_names_have_dialects_and_switches() {
    on_examples("languages").prints(&["--dialect kit", "`sem dialect show --lang minijava`"]);
    on_examples("completions bash").prints(&["infer", "lone-if", "unc2024"]);
}
