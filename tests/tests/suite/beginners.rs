//! The commonest mistakes of beginners. Each gets one error, which says what to do.

/// The name of a file, its text, and something that the drawn report must hold.
#[rustfmt::skip]
const MISTAKES: &[(&str, &str, &str)] = &[
    ("A.java", "class A { public static void main(String[] a) { (System.printIln(1)); } }", "read as `appel` because"),
    ("A.java", "class A {\n  static void main() {\n    while (true) {\n      (System.printIln(1));\n  }\n}", "while (true) {\n   ·                  ┬"),
    ("A.java", "class A { static void main() { (System.println(1)); } }", "`printIln`"),
    ("a.nl", "start: def f(): void {\n  while true loop {\n    (1) -->!;\n  (2) -->!;\n}", "this is the block that is not closed"),
    ("a.nl", "start: def f(): void { print(1); }", "use `(a, b) -->!;`"),
    ("a.nl", "start: def f(): void { integer n; n -->!; }", "goes in parentheses"),
    ("a.dd", "fun f() ret r: int\n int k\n k := 2\n r := k\nend fun", "`var n: int`"),
    ("a.dd", "fun f() ret r: int\n r := 1\n\nfun g() ret r: int\n var k: int\n k := 2\n r := k\nend fun", "end it with `end fun`"),
    ("a.dd", "fun f() ret r: int\n r := 1 # one\n r := 2\nend fun", "a comment is"),
    ("a.dd", "fun f() ret r: integer r := 1 end fun", "did you mean `int`?"),
    ("a.dd", "proc p() print(1) end proc", "there is no output"),
    ("a.mpas", "begin print(1) end", "use `write`"),
    ("a.mpas", "begin\n  while true do begin\n    write(1)\n  write(2)\nend", "this is the block that is not closed"),
    ("a.eopl", "letrec f(int n) =\n if zero?(n) then 1 else *(n, (f sub1(n)))\nin (f 5)", "starts with its result type"),
    ("a.eopl", "let add = proc (a, b) +(a, b)\n five = 5\nin (add five 1)", "this parameter has no type"),
    ("a.eopl", "let n = 1 in if n = 0 then 1 else 2", "`zero?(-(a, b))`"),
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
