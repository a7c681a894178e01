//! A checker notes the open points that a program meets, and a watched run stops at its alarm.

use sem::{Options, Run, Source};
use sem_core::dialect::{Evidence, OpenPoint};
use sem_core::{Checked, Goal};
use sem_tests::descriptions;

/// An open point, a program that depends on it, and a similar one that does not.
type Example = (&'static str, &'static str, &'static str);

/// MiniJava's are the body of `main`, unless they start with a class.
#[rustfmt::skip]
const MINIJAVA: &[Example] = &[
    ("large-numbers", "n = 2147483648;", "n = 2147483647;"),
    ("nested-comments", "/* a /* b */", "/* a */ /* b */"),
    ("other-characters", "/* año */", "/* year */"),
    ("string-backslash", r#"(System.printS("a\n"));"#, r"(System.printC('\n'));"),
    ("object-methods", "class C { dynamic int hashCode() { return 1; } }", "class C { dynamic int hash() { return 1; } }"),
    ("inherited-member-names", "class C extends A { public int get; }", "class C { public int get; }"),
    ("interface-object", "I i; i = null; o = i;", "o = a;"),
    ("other-mains", "} } class C { static void main(int n) {", "a.put(1);"),
    ("main-parameter-name", "class C { public static void main(String[] a) { int a; } }", "class C { public static void main(String[] a) { int b; } }"),
    ("abstract-object", "class C { } abstract class D extends Object { }", "class C { } abstract class D extends C { }"),
    ("branch-scope", "if (true) int k;", "if (true) { int k; }"),
    ("cast-targets", "[A]o = a;", "a = [A]o;"),
    ("assignment-value", "a = (o = a);", "n = (n = 1);"),
    ("void-values", "n = (System.println());", "(System.println());"),
    ("two-indices", "n = new int[2][1];", "n = (new int[2])[1];"),
    ("field-defaults", "n = a.size;", "a.size = 1; n = a.size;"),
    ("receiver-order", "a.self().put(a.get());", "a.self().put(1);"),
    ("exact-class", "o = new B(); a = [A]o;", "o = new A(); a = [A]o;"),
    ("null-casts", "o = null; a = [A]o;", "o = a; a = [A]o;"),
    ("string-equality", r#"if ("a" == "a") { }"#, r#"if (false) if ("a" == "a") { }"#),
];

/// An example that has this is a whole program of the textbook's language.
const JAVA_MAIN: &str = "main(String[]";

const MINIJAVA_CLASSES: &str = "
    interface I { }
    class A {
        public int size;
        dynamic int get() { return 1; }
        dynamic void put(int n) { }
        dynamic A self() { return this; }
    }
    class B extends A { }";

/// NewLang's are the body of `main`, unless they have a start function of their own.
#[rustfmt::skip]
const NEWLANG: &[Example] = &[
    ("leading-zeros", "(010) -->;", "(0, 0.5, 10) -->;"),
    ("bare-point", "(2.) -->;", "(2.0) -->;"),
    ("large-integer", "(2147483648) -->;", "(2147483647) -->;"),
    ("escapes", r#"("a\n") -->;"#, r#"("a") -->; |* \n |"#),
    ("unclosed-comment", "|* no end", "|* an end *|"),
    ("precedence", "(-2 ^ 2) -->;", "(-(2 ^ 2) + 3 * 4) -->;"),
    ("precedence", "(\"n\" & 1 + 2) -->;", "(\"n\" & (1 + 2) & 3, 1 < 2 and 2 < 3) -->;"),
    ("start-function", "start: def go(): void { }", ""),
    ("start-function", "start: def main(integer n): void { }", "start: def main(): void { }"),
    ("initialiser-order", "integer a << b; integer b << 1;", "integer b << 1; integer a << b;"),
    ("initialiser-order", "integer a << one(); def one(): integer { return 1; } start: def main(): void { }", "integer a << tick();"),
    ("initial-values", "integer a; if false then { a << 1; } (a) -->;", "integer a; if true then { a << 1; } (a) -->;"),
    ("initial-values", "integer a, b; set(b); (a) -->;", "integer a, b; set(a); b <--; (a, b) -->;"),
    ("parenthesised-out", "integer a; set((a));", "integer a; set(a); ((a)) -->;"),
    ("evaluation-order", "(tick() + count) -->;", "(tick() + 1) -->;"),
    ("evaluation-order", "(\"n\", relay()) -->;", "(pure() * pure()) -->!; (relay()) -->!;"),
    ("read-boolean", "boolean b; b <--;", "boolean b; if false then { b <--; }"),
    ("float-division-by-zero", "float x << 0.0; (1 / x) -->;", "float x << 2.0; (1 / x) -->;"),
    ("float-rounding", "float x << 3.0; (1 / x * x) -->;", "float x << 0.1; x << x * 2.5; (x) -->;"),
    ("no-result", "def f(): char { } start: def main(): void { f(); }", "(tick()) -->;"),
    ("power-overflow", "(2 ^ 31) -->;", "(2 ^ 30) -->;"),
];

const NEWLANG_FUNCTIONS: &str = "
    integer count << 0;
    def tick(): integer { count << count + 1; return count; }
    def relay(): integer { return tick(); }
    def pure(): integer { integer n; n << 2; return n; }
    def set(out integer n): void { n << 1; }";

/// Mini-Pascal's are the inside of a block.
#[rustfmt::skip]
const MINIPASCAL: &[Example] = &[
    ("precedence", "if 1 < 2 and 2 < 3 then skip", "if (1 < 2) and (2 < 3) then skip"),
    ("integer-ranges", "var n: 1..3", "enum e = (a, b); var n: a..b"),
    ("tag-and-default", "var u: union k: boolean of default d: integer end; u.k := true", "var r: record k: boolean end; r.k := true"),
    ("pointers", "var p: ptr integer; new(p)", "var p: ptr integer"),
    ("with", "var r: record n: integer end; with r do n := 1", "var r: record n: integer end; r.n := 1"),
    ("operand-types", "enum e = (a, b); if a < b then skip", "var n: 1..3; n := 1; if n < 2 then skip"),
    ("input-and-output", "write(true)", "write(1)"),
    ("short-circuit", "if false and (1 div 0 > 0) then skip", "if true and (1 div 1 > 0) then skip"),
    ("negative-division", "const n = -7; write(n mod 2)", "var n: integer; n := 7; write(n mod 2)"),
];

#[rustfmt::skip]
const EOPL: &[Example] = &[
    ("name-characters", "let a-b = 1 in a-b", "let ab? = 1 in ab?"),
    ("trailing-hyphen", "proc ((int->int) f) 1", "proc ((int -> int) f) 1"),
    ("type-separator", "proc ((int, int -> int) f) 1", "proc (int a, int b) 1"),
    ("printed-values", "zero?(0)", "0"),
];

/// ΔΔLang's are the body of `main`.
#[rustfmt::skip]
const DDLANG: &[Example] = &[
    ("abstract-type-rules", "r := 1 end fun spec Lamp where fun other() ret r: int r := 1", "r := 1"),
    ("library-details", "var l: List of int l := empty() r := length(l)", "var l: List of int l := l r := 1"),
    ("spellings", "if 1 ≤ 2 then r := 1 fi", "if 'é' <= 'é' then r := 1 fi"),
    ("spellings", "do false r := 1 od", "while false do r := 1 od"),
    ("guards", "if true → r := 1 [] true → r := 2 fi", "if true → r := 1 fi"),
    ("order-of-structures", "if null < null then r := 1 fi", "if null == null then r := 1 fi"),
    ("untyped-bounds", "r := 1 end fun fun f(a: array [n..m] of int) ret r: int r := a[n] + m", "r := 1 end fun fun f(a: array [1..m] of int) ret r: int r := a[m]"),
    ("polymorphic-calls", "r := same(1)", "r := 1"),
    ("widened-targets", "r := 0.5", "r := 'a'"),
    ("inferred-constraints", "r := 1 end fun fun f(x: T) ret r: bool r := x == x", "r := 1 end fun fun f(x: T) ret r: bool where (T: Eq) r := x == x"),
    ("integer-operators", "r := 1.5 div 2", "r := 3 div 2"),
    ("array-iteration", "var a: array [2, 2] of int for x in a do r := x od", "var a: array [2] of int for x in a do r := x od"),
    ("copy-back-order", "both(r, r)", "var n: int both(r, n) r := n"),
    ("negative-division", "r := -7 r := r / 2", "r := 7 r := r / 2"),
];

const DDLANG_ROUTINES: &str = "
    fun same(x: T) ret r: T r := x end fun
    proc both(out a, b: int) a := 1 b := 2 end proc";

const EXAMPLES: &[(&str, &[Example])] = &[
    ("minijava", MINIJAVA),
    ("newlang", NEWLANG),
    ("minipascal", MINIPASCAL),
    ("eopl", EOPL),
    ("ddlang", DDLANG),
];

fn program(language: &str, text: &str) -> Source {
    let text = match language {
        "newlang" if !text.contains("start:") => {
            format!("{NEWLANG_FUNCTIONS} start: def main(): void {{ {text} }}")
        }
        "minijava" if text.contains(JAVA_MAIN) => text.into(),
        "minijava" if text.starts_with("class") => format!("{MINIJAVA_CLASSES} {text}"),
        "minijava" => format!(
            "{MINIJAVA_CLASSES} class Main {{ static void main() {{ int n; A a; Object o; a = new A(); {text} }} }}"
        ),
        "minipascal" => format!("begin {text} end"),
        "ddlang" => format!("{DDLANG_ROUTINES} fun main() ret r: int {text} end fun"),
        _ => text.into(),
    };
    Source::new("program", text).unwrap()
}

/// The dialect of a language that accepts most of the examples.
fn options(language: &str) -> Options {
    match language {
        "newlang" => sem_tests::options("newlang/rulebook"),
        "ddlang" => {
            let mut options = sem_tests::options("ddlang/rulebook");
            options.set = vec!["abstract-types=true".into(), "library=true".into()];
            options
        }
        "minijava" => {
            let mut options = sem_tests::options("minijava/uns2016");
            options.set =
                ["interfaces", "assignment-expressions", "int-arrays", "abstract-and-final"]
                    .map(|it| format!("{it}=true"))
                    .into();
            options
        }
        _ => sem_tests::options(language),
    }
}

fn check(language: &str, source: &Source, watched: Option<&'static OpenPoint>) -> Checked {
    let is_textbook = source.text().contains(JAVA_MAIN);
    let options = if is_textbook { sem_tests::options("minijava/ucla") } else { options(language) };
    let mut resolved = options.resolve(source).unwrap();
    let settings = &mut resolved.settings;
    (settings.note_open_points, settings.watched, settings.goal) = (true, watched, Goal::Run);
    sem_core::check(resolved.language, source, settings)
}

/// Runs a program while a point is watched. Returns its output, or `None` if it stops at the alarm.
fn watch(language: &str, source: &Source, point: &'static OpenPoint) -> Option<String> {
    let (options, mut output) = (options(language), Vec::new());
    let mut run = Run::prepare(Source::new("program", source.text()).unwrap(), &options).unwrap();
    run.report.checked = check(language, source, Some(point));
    assert!(run.report.is_accepted(), "{}\n{:?}", source.text(), run.report.diagnostics());
    let run = run.start(&options, &mut &b"1"[..], &mut output).unwrap();
    let is_alarm = run.error.is_some_and(|it| it.diagnostic.code == "runtime::empty-range");
    (!is_alarm).then(|| String::from_utf8(output).unwrap())
}

fn depends(language: &str, name: &str, text: &str) -> bool {
    let source = program(language, text);
    let mut encounters = check(language, &source, None).encounters.into_iter();
    encounters.any(|it| {
        it.point.name == name && (!it.needs_a_run || watch(language, &source, it.point).is_none())
    })
}

fn noted_points(language: &str) -> impl Iterator<Item = &'static OpenPoint> {
    let description = descriptions().find(|own| own.name == language).unwrap();
    let points = description.default_dialect().variation.open_points.iter().copied();
    points.filter(|point| matches!(point.evidence, Evidence::Noted))
}

#[test]
fn a_point_is_found_where_it_matters_and_not_nearby() {
    for &(language, examples) in EXAMPLES {
        for &(name, dependent, independent) in examples {
            assert!(depends(language, name, dependent), "{language} misses {name} in {dependent}");
            assert!(
                !depends(language, name, independent),
                "{language} sees {name} in {independent}"
            );
        }
    }
}

#[test]
fn every_noted_point_has_an_example() {
    for &(language, examples) in EXAMPLES {
        for point in noted_points(language) {
            assert!(examples.iter().any(|example| example.0 == point.name), "{}", point.name);
        }
    }
}

#[test]
fn a_watched_run_prints_the_same_unless_it_stops_at_the_alarm() {
    for &(language, _) in EXAMPLES {
        let cases = sem::cases(&options(language)).unwrap();
        for case in (0..100).map(|number| cases.case(4, number).unwrap()) {
            let source = || Source::new("program", case.valid()).unwrap();
            let mut usual = Vec::new();
            sem::run(source(), &options(language), &mut &b"1"[..], &mut usual).unwrap();
            let encounters = check(language, &source(), None).encounters;
            let is_watched = |point: &&OpenPoint| {
                encounters.iter().any(|it| it.needs_a_run && it.point.name == point.name)
            };
            for point in noted_points(language).filter(is_watched) {
                let output = watch(language, &source(), point);
                assert!(
                    output.is_none_or(|text| text.as_bytes() == usual),
                    "{}: {case:?}",
                    point.name
                );
            }
        }
    }
}
