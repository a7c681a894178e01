//! Snapshots of how things are drawn, each beside its program so that it can be judged alone.

use sem::Style;
use sem_tests::{check, options, run};

fn drawn(language: &str, text: &str) -> String {
    let (run, output) = run(&options(language), text);
    let report = match run.report.diagnostics() {
        [] => output + &run.draw_ending(Style::default()),
        _ => run.report.to_human(Style::default()),
    };
    format!("{text}\n\n{report}")
}

macro_rules! snapshots {
    ($($name:ident: $language:literal, $text:expr;)*) => {$(
        #[test]
        fn $name() {
            insta::assert_snapshot!(drawn($language, &$text));
        }
    )*};
}

snapshots! {
    near_name: "minijava", "class Main {\n  static void main() {\n    int count;\n    cuont = 1;\n  }\n}";
    static_call: "minijava", "class Main {\n  static void main() {\n    System.printIln(1);\n  }\n}";
    missing_semicolon: "minijava", "class Main {\n  static void main() {\n    int x\n    x = 1;\n  }\n}";
    misspelt_keyword: "minijava", "class Main {\n  static void main() {\n    whlie (true) { }\n  }\n}";
    missing_brace: "minijava", "class Main {\n  static void main() {\n  }";
    distant_labels: "minijava", "class A {\n  dynamic int f() { return 1; }\n\n\n\n\n}\nclass B extends A {\n  dynamic char f() { return 'a'; }\n}";
    inheritance_cycle: "minijava", "class A extends B { }\nclass B extends C { }\nclass C extends A { }";
    other_dialect: "minijava", "class Main {\n  static void main() { var n = 1; }\n}";
    flow_warnings: "minijava", "class Main {\n  static int f(boolean b) {\n    int n;\n    if (b) { return n; f(b); }\n  }\n  static void main() { }\n}";
    wide_characters_and_controls: "newlang", "start: def f(): void {\n\t(\"añ漢\u{1b}[31m\" + 1) -->;\n}";
    empty_file: "eopl", "";
    look_alike_types: "minipascal", "begin\n  var p: ptr integer;\n  var q: ptr integer;\n  p := q\nend";
    only_strict_rejects: "ddlang/strict", "proc p(out n: int)\n  n := 1\n  n := n + 1\nend proc";
    constraint_through_a_call: "ddlang", "fun less(a, b: T) ret r: bool\n  r := a < b\nend fun\nfun main() ret r: bool\n  r := less(null, null)\nend fun";
    folded_stack: "minijava", "class Main {\n  static int f(int n) {\n    if (n == 0) return 1 / n;\n    return f(n - 1);\n  }\n  static void main() {\n    (System.printIln(7));\n    f(1000);\n  }\n}";
    stack_cut_in_the_middle: "newlang", "def even(integer n): integer { return 1 / n + odd(n - 1); }\ndef odd(integer n): integer { return even(n - 1); }\nstart: def main(): void { even(100); }";
    dangling_pointer: "ddlang", "fun main() ret r: int\n  var p: pointer of int\n  alloc(p)\n  #p := 1\n  free(p)\n  r := #p\nend fun";
    bad_index: "ddlang", "fun main() ret r: array ['a'..'c'] of int\n  r['d'] := 1\nend fun";
    leak: "ddlang/strict", "fun main() ret r: bool\n  var p: pointer of int\n  for i := 1 to 3 do alloc(p) od\n  r := p == null\nend fun";
}

#[test]
fn a_label_far_into_a_long_line() {
    let text = format!(
        "begin var n: integer; {}n := true{} end",
        "skip; ".repeat(20_000),
        "; skip".repeat(100)
    );
    insta::assert_snapshot!(check("minipascal", &text).to_human(Style::default()));
}

#[test]
fn the_ir() {
    let programs = [
        (
            "minijava",
            "class A { public int n; dynamic int f() { return n; } }\nclass B extends A { dynamic int f() { return 2; } static void main() { A a; a = new B(); while (a.f() > 2 && true) a.n = -1; } }",
        ),
        (
            "newlang",
            "def half(out float x): void { x << x / 2; }\nstart: def main(): void { float y << 3; half(y); (\"y is \" & y) -->!; }",
        ),
        (
            "ddlang",
            "fun last(a: array [1..n] of T) ret r: T r := a[n] end fun\nfun f(a: array [1..3] of char) ret r: char r := last(a) end fun",
        ),
        ("eopl", "letrec int f(int n) = if zero?(n) then 0 else (f sub1(n)) in (f 3)"),
    ];
    insta::assert_snapshot!(
        programs
            .map(|(language, text)| format!("{text}\n\n{}", check(language, text).checked.program))
            .join("----\n")
    );
}
