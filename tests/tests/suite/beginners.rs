//! The commonest mistakes of beginners. Each gets one error, which says what to do.

/// The name of a file, its text, and something that the drawn report must hold.
#[rustfmt::skip]
const MISTAKES: &[(&str, &str, &str)] = &[
    ("A.java", "class A { public static void main(String[] a) { (System.printIln(1)); } }", "read as `appel` because"),
    ("A.java", "class A {\n  static void main() {\n    while (true) {\n      (System.printIln(1));\n  }\n}", "while (true) {\n   ·                  ┬"),
    ("A.java", "class A { static void main() { (System.println(1)); } }", "`printIln`"),
    ("a.nl", "start: def f(): void {\n  while true loop {\n    (1) -->!;\n  (2) -->!;\n}", "this is not closed"),
    ("a.nl", "start: def f(): void { print(1); }", "use `(a, b) -->!;`"),
    ("a.nl", "start: def f(): void { integer n; n -->!; }", "goes in parentheses"),
    ("a.dd", "fun f() ret r: int\n int k\n k := 2\n r := k\nend fun", "`var n: int`"),
    ("a.dd", "fun f() ret r: int\n r := 1\n\nfun g() ret r: int\n var k: int\n k := 2\n r := k\nend fun", "add the missing `end fun`"),
    ("a.dd", "fun f() ret r: int\n r := 1 # one\n r := 2\nend fun", "a comment is"),
    ("a.dd", "fun f() ret r: integer r := 1 end fun", "did you mean `int`?"),
    ("a.dd", "proc p() print(1) end proc", "there is no output"),
    ("a.mpas", "begin print(1) end", "use `write`"),
    ("a.mpas", "begin\n  while true do begin\n    write(1)\n  write(2)\nend", "this is not closed"),
    ("a.eopl", "letrec f(int n) =\n if zero?(n) then 1 else *(n, (f sub1(n)))\nin (f 5)", "starts with its result type"),
    ("a.eopl", "let add = proc (a, b) +(a, b)\n five = 5\nin (add five 1)", "this parameter has no type"),
    ("a.eopl", "let n = 1 in if n = 0 then 1 else 2", "`zero?(-(a, b))`"),
    ("A.java", "class A {\n  static void main() {\n    int n;\n    n = 1;\n", "two `}` are missing"),
    ("A.java", "class A {\n  static void main() {\n    (System.printIln(1))\n    (System.printIln(2));\n  }\n}", "add the missing `;`"),
    ("A.java", "class A { static void main() { (System.printInt(1)); } }", "`printI` or `printIln`"),
    ("A.java", "class A { } class B extends A { B() { super(); } static void main() { } }", "remove it"),
    ("A.java", "class A { private int n; A(int n) { this.n = n; } static void main() { } }", "rename the parameter"),
    ("A.java", "class A { static void main() { if (true) { } elif (true) { } } }", "write `else if`"),
    ("a.mpas", "begin\n  var new: integer;\n  new := 1;\n  write(new)\nend", "`new` is a reserved word"),
    ("a.eopl", "let n = 5\n+(n, 1)", "add the missing `in`"),
    ("a.dd", "type Stack = tuple top: int end tuple\nfun f(s: Stak) ret r: int\n r := s.top\nend fun", "did you mean `Stack`?"),
    ("a.dd", "fun f(a: array [n..m] of T) ret r: T r := a[n] end fun\nfun g(a: array ['a'..'c'] of int) ret r: int r := f(a) end fun", "expected `array [n..m] of T`"),
    ("a.dd", "fun f() ret r: int\n r := 1\n -- and so on\n r := 2\nend fun", "a comment is"),
    ("a.dd", "fun f() ret r: int\n r := 1\nend\nfun g() ret r: int\n r := 1\nend fun", "`end fun`"),
    ("a.dd", "proc p(out n: int)\n while true do\n  n := 1\nendproc", "write `od end proc`"),
];

fn drawn(name: &str, text: &str) -> String {
    let report = sem::check(sem::Source::new(name, text).unwrap(), &sem::Options::default());
    report.unwrap().to_human(sem::Style::default())
}

#[test]
fn each_gets_one_error_with_its_advice() {
    let reports = MISTAKES.iter().map(|&(name, text, advice)| (drawn(name, text), advice));
    let wrong = reports
        .filter(|(report, advice)| !report.contains(": 1 error") || !report.contains(advice));
    let wrong: String =
        wrong.map(|(report, advice)| format!("\nexpected {advice}:\n{report}")).collect();
    assert!(wrong.is_empty(), "{wrong}");
}

#[test]
fn a_text_that_just_stops_is_not_told_to_end_sooner() {
    let report = drawn("A.java", "class A { static void main() { int x; x = x +");
    assert!(report.contains("but the text ends") && !report.contains("`;`"), "{report}");
}

#[test]
fn a_guess_at_the_dialect_is_not_mentioned_when_it_is_plainly_right() {
    let text =
        "class A { public static void main(String[] a) { System.out.println(new B().f()); } }
        class B { public int f() { return true; } }";
    assert!(
        drawn("A.java", text).contains(": 1 error") && !drawn("A.java", text).contains("read as")
    );
}

#[test]
fn a_name_is_not_suggested_if_it_would_be_wrong_too() {
    let text = |value| format!("begin var count: integer; var n: {value}; n := cuont end");
    assert!(drawn("a.mpas", &text("integer")).contains("did you mean `count`?"));
    assert!(!drawn("a.mpas", &text("boolean")).contains("did you mean"));
}

#[test]
fn the_graders_get_the_syntax_error_first_and_no_token_at_the_end() {
    let uns = |text: &str| sem_tests::check("minijava/uns2023", text).to_uns();
    assert_eq!(uns("class A {\n"), "[Error:|2]\n");
    assert_eq!(
        uns("class A extends B {\n  void f() { }\n  int n\n}"),
        "[Error:}|4]\n[Error:B|1]\n"
    );
}
