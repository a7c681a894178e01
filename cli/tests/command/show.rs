//! `sem show`.

use serde_json::json;

use crate::{EXAMPLES, Folder, INVALID, on_examples};

#[test]
fn every_stage_of_every_language_comes_as_text_and_as_json() {
    for file in EXAMPLES.iter().chain(&["sort.dd"]) {
        for stage in ["tokens", "ast", "symbols", "hierarchy", "ir", "bytecode"] {
            let text = on_examples(&format!("show {stage} {file}"));
            let items = on_examples(&format!("show {stage} {file} --format json")).list(stage);
            assert!(text.status == 0 && !text.out.is_empty(), "{stage} {file}: {}", text.err);
            assert!(stage == "hierarchy" || items.len() > 1 || stage == "ir", "{stage} {file}");
        }
    }
}

#[test]
fn tokens_have_their_classes_and_places() {
    let tokens = Folder::with(&[("a.eopl", "% é\nadd1(x1) $")])
        .sem("show tokens a.eopl --format json")
        .list("tokens");
    let tokens: Vec<_> =
        tokens.iter().map(|own| json!([own["class"], own["text"], own["column"]])).collect();
    let expected = json!([
        ["comment", "% é", 1],
        ["keyword", "add1", 1],
        ["symbol", "(", 5],
        ["name", "x1", 6],
        ["symbol", ")", 8],
        ["invalid", "$", 10]
    ]);
    assert_eq!(json!(tokens), expected);
}

#[test]
fn the_syntax_tree_shows_precedence() {
    let shown = Folder::with(&[("a.mpas", "begin write(1 + 2 * 3) end")])
        .sem("show ast a.mpas --format json");
    let nodes = shown.list("ast");
    let parent_of =
        |text: &str| nodes.iter().find(|node| node["text"] == text).unwrap()["parent"].clone();
    assert_eq!(nodes[parent_of("*").as_u64().unwrap() as usize]["parent"], parent_of("+"));
}

#[test]
fn a_class_has_its_offsets_and_its_method_table() {
    on_examples("show symbols Shapes.java").prints(&[
        "field height int public, offset 2, inherited from Rectangle",
        "method name () → String slot 0, → Square.name, overrides Rectangle.name",
        "method describe () → void slot 2, → Shape.describe, inherited",
    ]);
}

#[test]
fn a_routine_has_the_variables_that_it_mentions_assigns_and_reads() {
    let folder = Folder::with(&[("a.dd", "proc p(in a: int, out b: int) b := a end proc")]);
    let tables = folder.sem("show symbols a.dd --format json").list("symbols");
    let routine = tables.iter().find(|table| table["title"] == "p").unwrap();
    assert_eq!(routine["usage"], json!({"FV": ["a", "b"], "AV": ["b"], "RV": ["a"]}));
}

#[test]
fn a_cycle_is_marked_and_its_heirs_are_not() {
    let folder = Folder::with(&[(
        "A.java",
        "class A extends B {} class B extends A {} class C extends B {}",
    )]);
    let shown = folder.sem("show hierarchy A.java --format json");
    let classes = shown.list("hierarchy");
    for (name, parent, cycle) in [("A", "B", true), ("B", "A", true), ("C", "B", false)] {
        let class = classes.iter().find(|class| class["name"] == name).unwrap();
        assert!(class["parent"] == parent && class["cycle"] == cycle, "{class}");
    }
    assert_eq!(shown.status, 1);
    folder.sem("show hierarchy A.java --format svg").prints(&[">cycle</text>"]);
    folder.sem("show hierarchy A.java --format dot").prints(&["label=\"cycle\""]);
}

#[test]
fn a_rejected_program_has_no_ir() {
    let shown = Folder::with(&[("A.java", INVALID)]).sem("show ir A.java");
    assert!(shown.status == 1 && shown.out.is_empty() && shown.err.contains("assignment-type"));
    on_examples("show ir Shapes.java --format svg").is_usage_error("has no picture");
}

#[test]
fn long_chains_and_deep_trees_are_cut_with_a_note() {
    let class = |n: usize| format!("class C{} extends C{n} {{ public int f{n}; }}\n", n + 1);
    let chain = "class C0 { static void main() { } }\n".to_string()
        + &(0..20_000).map(class).collect::<String>();
    let deep = format!("{}1{}", "add1(".repeat(9_000), ")".repeat(9_000));
    let folder = Folder::with(&[("A.java", &chain), ("a.eopl", &deep)]);
    folder.sem("show symbols A.java").prints(&["only the first 200000 names"]);
    folder.sem("show hierarchy A.java --format svg").prints(&["only the first 600 boxes"]);
    folder.sem("show ast a.eopl --format dot").prints(&["only the first 5000 boxes"]);
    assert!(folder.sem("show ast a.eopl").out.lines().all(|line| line.chars().count() < 100));
    assert_eq!(folder.sem("report a.eopl -o page.html").status, 0);
}

#[test]
fn interfaces_and_static_members_are_told_apart_and_a_constructor_is_not_dispatched() {
    let program = "interface I { int f(); }
        class A implements I { static int n; public A() { } int f() { return 1; } }
        class Main { static void main() { var a = new A(); a.f(); } }";
    let folder = Folder::with(&[("A.java", program)]);
    folder.sem("show symbols A.java --dialect uns2023").prints(&[
        "interface I <: Object",
        "class A <: I",
        "static field n int",
        "static method main () → void",
        "│ method f () → int slot 0, → A.f",
    ]);
    let ir = folder.sem("show ir A.java --dialect uns2023").out;
    assert!(ir.contains("virtual A.f") && ir.matches("virtual").count() == 1, "{ir}");
}
