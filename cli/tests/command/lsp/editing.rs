//! Renaming, signature help, inlay hints, and completion that fits the place.

use super::client::Client;

fn open(name: &str, config: &str, text: &str) -> Client {
    let mut client = Client::new(&[("sem.toml", config)]);
    client.open(name, text);
    client
}

/// In each program, `@` is renamed and `old` is another name that is spelt the same.
#[test]
fn a_rename_changes_one_name_with_all_that_must_follow_it() {
    for (name, config, template) in [
        ("A.java", "", "class A { dynamic int @() { return 1; } } class B extends A { dynamic int @() { return 2; } }
            class C { dynamic int old() { return new B().@(); } static void main() { } }"),
        ("a.nl", "", "def f(integer @): integer { return @; } start: def main(): void { integer old; (f(old)) -->; }"),
        ("a.dd", "", "fun @(n: int) ret old: int old := @(n) end fun"),
        ("a.dd", "dialect = 'course'", "spec Box where\nfun @() ret b: Box\nimplement Box where\ntype Box = int\nfun @() ret b: Box\n  b := 1\nend fun"),
        ("a.mpas", "", "begin type r = record @: integer end; var v: r; with v do @ := v.@ end"),
        ("a.eopl", "", "let @ = 1 in let old = add1(@) in old"),
    ] {
        let mut client = open(name, config, &template.replace('@', "old"));
        assert_eq!(client.renamed("old", "fresh"), Ok(template.replace('@', "fresh")));
    }
    let class = "class @ { @() { } static void main() { @ a; a = new @(); } }";
    assert_eq!(
        open("A.java", "", &class.replace('@', "Old")).renamed("Old", "Fresh"),
        Ok(class.replace('@', "Fresh"))
    );
}

#[test]
fn a_rename_that_would_change_the_meaning_is_refused() {
    let mut client = open("a.eopl", "", "let one = 1 in let two = 2 in +(one, two)");
    for name in ["two", "then", "a b", "7", ""] {
        assert!(
            client.renamed("one", name).unwrap_err().contains("cannot be the new name"),
            "{name}"
        );
    }
    let mut client = open("a.mpas", "", "begin var n: integer; n := 1 end");
    assert!(client.renamed("integer", "whole").unwrap_err().contains("comes with the language"));
}

#[test]
fn signature_help_follows_a_call_that_is_being_typed() {
    let java = "class A { A(char c) { } dynamic int f(int a, boolean b) { return a; }\n static void main() { A x;\n @\n } }";
    for (name, template, typed, label, active) in [
        ("A.java", java, "x.f(", "f(a: int, b: boolean) → int", 0),
        ("A.java", java, "x.f(x.f(1, true), (1 < ", "f(a: int, b: boolean) → int", 1),
        ("A.java", java, "x = new A(", "A(c: char)", 0),
        (
            "a.nl",
            "def f(integer a | out float b): void { }\nstart: def main(): void {\n@\n}",
            "f(1, ",
            "f(a: integer, b: out float)",
            1,
        ),
        (
            "a.dd",
            "proc p(in a: int, out b: bool) b := true end proc\nproc q()\n@\nend proc",
            "p(1, ",
            "p(a: int, b: out bool)",
            1,
        ),
        (
            "a.eopl",
            "let f = proc (int a, bool b) a\nin @",
            "(f -(1, 2) ",
            "f(#1: int, #2: bool) → int",
            1,
        ),
    ] {
        let mut client = open(name, "", &template.replace('@', typed));
        let help = client.ask("signatureHelp", template.find('@').unwrap() + typed.len());
        assert_eq!(
            (&help["signatures"][0]["label"], &help["activeParameter"]),
            (&label.into(), &active.into()),
            "{typed}"
        );
    }
    assert!(
        open("A.java", "", &java.replace('@', "x.f(1, true);"))
            .ask_at("signatureHelp", "\n } }")
            .is_null()
    );
}

/// What is between `«` and `»` is a hint.
#[test]
fn a_type_that_is_not_written_is_shown() {
    for (name, config, hinted) in [
        (
            "A.java",
            "dialect = 'uns2023'",
            "class A { int n; static void main() { var a«: A» = new A(); } }",
        ),
        ("a.nl", "", "var rate«: float» << 1.5; integer n; start: def main(): void { }"),
        ("a.dd", "", "proc p(in n: int) for c«: char» := 'a' to 'c' do skip od end proc"),
        ("a.mpas", "", "begin const size«: integer» = 3; var n: integer; n := size end"),
        (
            "a.eopl",
            "with = ['inference']",
            "let f«: (int, bool -> bool)» = proc (? n«: int», bool b) zero?(n) in f",
        ),
    ] {
        let text: String = hinted.split(['«', '»']).step_by(2).collect();
        assert_eq!(open(name, config, &text).hinted(), hinted.replace(['«', '»'], ""));
    }
}

#[test]
fn completion_fits_the_place() {
    let java = "class A { private int own; public int open;\n dynamic void f(A a) {\n # } }\nclass B { static void main() { A a; int n;\n $ } }";
    let (inside, outside) =
        (java.replace('$', "").replace('#', "@"), java.replace('#', "").replace('$', "@"));
    for (name, template, typed, present, absent) in [
        ("A.java", &*outside, "", "while return n", "else class own"),
        ("A.java", &outside, "n = ", "new this n", "while int"),
        ("A.java", &outside, "a = new ", "A B", "a n while"),
        ("A.java", &outside, "n = a.", "open f", "own while"),
        ("A.java", &inside, "", "own open", "n"),
        ("A.java", &inside, "open = a.", "open", "own"),
        (
            "a.nl",
            "integer n; def f(): @ { }\nstart: def main(): void { }",
            "",
            "integer void",
            "n main while",
        ),
        (
            "a.dd",
            "type T = int\nproc p(in n: int)\n  var k: @\n  skip\nend proc",
            "",
            "T int array",
            "n p while",
        ),
        (
            "a.mpas",
            "begin type t = 1..2; var n: t; var k: @; skip end",
            "",
            "t integer record",
            "n while",
        ),
        ("a.eopl", "let n = 1 in if true @", "", "then", "n else"),
    ] {
        let mut client = open(name, "", &template.replace('@', typed));
        let items = client.ask("completion", template.find('@').unwrap() + typed.len());
        let has = |word: &str| items.as_array().unwrap().iter().any(|item| item["label"] == word);
        assert!(
            present.split(' ').all(has) && !absent.split(' ').any(has),
            "{name} after {typed:?}: {items}"
        );
    }
}

#[test]
fn the_text_after_an_unclosed_block_still_has_its_names() {
    for (name, text) in [
        (
            "A.java",
            "class A {\n  static void f() {\n    if (true) {\n      f();\n  }\n  static void main() {\n    int late;\n    late = 1;\n  }\n}",
        ),
        (
            "a.nl",
            "def f(): void {\n  if true then {\n    f();\n}\nstart: def main(): void {\n  integer late;\n  late << 1;\n}",
        ),
        (
            "a.dd",
            "proc p()\n  if true then\n    skip\nend proc\nproc q()\n  var late: int\n  late := 1\nend proc",
        ),
        ("a.mpas", "begin\n  proc p = begin\n    skip;\n  var late: integer;\n  late := 1\nend"),
        ("a.eopl", "let f = proc (int n) +(n, 1\nin let late = 1\nin late "),
    ] {
        let mut client = open(name, "", text);
        let place = client.ask("definition", text.rfind("late").unwrap());
        assert_eq!(client.span(&place["range"]).start, text.find("late").unwrap(), "{name}");
    }
}
