//! The limits on a source, and inputs that are large in each way.

use sem::{Options, Source};
use sem_core::limits::SOURCE_BYTES;
use sem_tests::{check, codes, options};

use super::{interprets, lines, prints, stop_of};

/// A language, a program with a hole, and what goes before, in and after the hole at each level.
/// Each prints 1.
const NESTINGS: &[(&str, &str, [&str; 3])] = &[
    ("minijava", "class A { static void main() { (System.printI(@)); } }", ["(", "1", ")"]),
    ("minijava", "class A { static void main() { (System.printI(@)); } }", ["", "1", " * 1"]),
    (
        "minijava",
        "class A { static void main() { if (@) (System.printI(1)); } }",
        ["", "true", " && true"],
    ),
    ("minijava", "class A { static void main() { @ } }", ["{", "(System.printI(1));", "}"]),
    (
        "minijava",
        "class A { static void main() { @ } }",
        ["if (false) ; else ", "(System.printI(1));", ""],
    ),
    (
        "minijava",
        "class A { public A a; public int n; A() { a = this; n = 1; (System.printI(@.n)); } static void main() { new A(); } }",
        ["", "a", ".a"],
    ),
    ("newlang", "start: def f(): void { (@) -->; }", ["", "1", " ^ 1"]),
    (
        "newlang",
        "def g(integer n): integer { return n; } start: def f(): void { (@) -->; }",
        ["g(", "1", ")"],
    ),
    ("newlang", "start: def f(): void { (@) -->; }", ["", "1", " & \"\""]),
    ("ddlang", "fun main() ret r: int r := @ end fun", ["(", "1", ")"]),
    ("ddlang", "fun main() ret r: int @ end fun", ["if true then ", "r := 1", " fi"]),
    (
        "ddlang",
        "fun main() ret r: int if @ else r := 1 fi end fun",
        ["", "false then skip", " elif false then skip"],
    ),
    (
        "ddlang",
        "fun main() ret r: int var p: @ p := null if p == p then r := 1 fi end fun",
        ["pointer of ", "int", ""],
    ),
    ("minipascal", "begin @ end", ["begin ", "write(1)", " end"]),
    ("minipascal", "begin write(@) end", ["ord(", "1", ")"]),
    (
        "minipascal",
        "begin var r: record n: integer end; r.n := 1; @ end",
        ["with r do ", "write(n)", ""],
    ),
    ("eopl", "@", ["let x = 1 in ", "x", ""]),
    ("eopl", "@", ["if true then ", "1", " else 0"]),
    ("eopl", "let f = proc (int a) @ in 1", ["proc (int b) ", "a", ""]),
    ("eopl", "let f = proc (@ a) a in 1", ["(-> ", "int", ")"]),
];

fn nested(template: &str, [before, inside, after]: [&str; 3], depth: usize) -> String {
    template.replace('@', &[&before.repeat(depth), inside, &after.repeat(depth)].concat())
}

#[test]
fn nesting_just_inside_the_limit_is_checked_run_and_printed() {
    for &(language, template, parts) in NESTINGS {
        let text = nested(template, parts, 9_990);
        prints(language, &text, "1");
        assert!(check(language, &text).checked.program.to_string().contains("fn "));
    }
}

#[test]
fn nesting_past_the_limit_is_one_error() {
    for &(language, template, parts) in NESTINGS {
        for depth in [10_001, 200_000] {
            assert_eq!(
                codes(&check(language, &nested(template, parts, depth))),
                ["limit::depth"],
                "{parts:?}"
            );
        }
    }
}

#[test]
fn the_limit_on_depth_is_exact() {
    prints("eopl", &nested("@", ["add1(", "0", ")"], 9_999), "9999");
    assert_eq!(codes(&check("eopl", &nested("@", ["add1(", "0", ")"], 10_000))), ["limit::depth"]);
}

#[test]
fn procedures_nest_to_the_limit() {
    let text = nested(
        "begin var n: integer; n := 1; @ end",
        ["begin proc p = ", "write(n)", "; p end"],
        4_990,
    );
    prints("minipascal", &text, "1");
}

#[test]
fn opening_a_record_makes_nothing_for_the_fields_that_are_not_used() {
    let fields = lines(1_000, |i| format!("f{i}: integer;"));
    let commands = "with r do last := 1;".repeat(1_000);
    let text = format!("begin var r: record {fields} last: integer end; {commands} skip end");
    let mut options = options("minipascal");
    options.record = true;
    let report = sem::check(Source::new("a.mpas", text).unwrap(), &options).unwrap();
    assert!(report.is_accepted() && report.checked.symbols.unwrap().declarations.len() < 1_100);
}

#[test]
fn a_real_literal_has_to_be_finite() {
    let text = |zeros| format!("fun f() ret r: real r := 1{}.0 end fun", "0".repeat(zeros));
    assert!(check("ddlang", &text(308)).is_accepted());
    assert_eq!(codes(&check("ddlang", &text(309))), ["ddlang::bad-token"]);
}

#[test]
fn a_type_is_limited_in_depth_however_it_is_built() {
    let chain = |n| {
        format!(
            "type t0 = int\n{}proc p() skip end proc",
            lines(n, |i| format!("type t{} = pointer of t{i}", i + 1))
        )
    };
    assert!(check("ddlang", &chain(9_999)).is_accepted());
    assert_eq!(codes(&check("ddlang", &chain(10_000))), ["limit::depth"]);
    let doubling = lines(60, |i| format!("type t{} of T = t{i} of (t{i} of T)", i + 1));
    let text = format!("type t0 of T = pointer of T\n{doubling}proc p() skip end proc");
    assert_eq!(codes(&check("ddlang", &text)), ["limit::depth"]);
}

#[test]
fn types_that_double_do_not_cost_their_expansion() {
    let synonyms = lines(60, |i| format!("type t{} of T = pair of (t{i} of T, t{i} of T)", i + 1));
    let types =
        format!("type pair of (A, B) = tuple a: A, b: B end tuple\ntype t0 of T = T\n{synonyms}");
    let path = ".a".repeat(60);
    let same = "fun same(x: t60 of T) ret r: t60 of T r := x end fun";
    prints(
        "ddlang",
        &format!(
            "{types}{same} fun main() ret r: int var x: t60 of int x{path} := 1 x := same(x) r := x{path} end fun"
        ),
        "1",
    );
    let wrong =
        check("ddlang", &format!("{types}fun f(x: t60 of int) ret r: t60 of bool r := x end fun"));
    assert!(
        codes(&wrong) == ["ddlang::assignment-type"] && wrong.diagnostics()[0].message.len() < 1000
    );

    let records = lines(60, |i| format!("type t{} = record a: t{i}; b: t{i} end;", i + 1));
    let text = format!("begin type t0 = integer; {records} var x: t60 end");
    assert_eq!(stop_of(&options("minipascal"), &text), Some("runtime::too-large"));
}

#[test]
fn types_whose_parts_all_differ_meet_the_limit_on_expansion() {
    let text = |n| {
        let synonyms = lines(n, |i| {
            format!(
                "type t{} of T = pair of (t{i} of (pair of (T, int)), t{i} of (pair of (T, bool)))",
                i + 1
            )
        });
        format!(
            "type pair of (A, B) = tuple a: A, b: B end tuple\ntype t0 of T = T\n{synonyms}proc p() skip end proc"
        )
    };
    assert!(check("ddlang", &text(12)).is_accepted());
    assert_eq!(codes(&check("ddlang", &text(60))), ["limit::expansion"]);
}

#[test]
fn generic_functions_meet_the_limit_on_instances() {
    let text = |n: usize| {
        let parameters: Vec<_> = (0..n).map(|i| format!("a{i}: T{i}")).collect();
        let rest: String = (1..n).map(|i| format!("a{i}, ")).collect();
        let (first, ones) = (parameters.join(", "), vec!["1"; n].join(", "));
        format!(
            "fun f({first}) ret r: int r := 1 if false then r := f({rest}a0) + f({rest}1.5) + f({rest}null) fi end fun
             fun main() ret r: int r := f({ones}) end fun"
        )
    };
    prints("ddlang", &text(5), "1");
    assert_eq!(stop_of(&options("ddlang"), &text(20)), Some("limit::instances"));
}

#[test]
fn a_chain_of_100_000_classes_is_checked_and_run() {
    let class = |i| {
        format!(
            "class C{} extends C{i} {{ public C0 f{i}; dynamic int m{i}() {{ f0 = this; return id(); }} dynamic int id() {{ return {i}; }} }}",
            i + 1
        )
    };
    let main = "class C0 { dynamic int id() { return 0; } static void main() { (System.printI(new C100000().m0())); } }";
    prints("minijava", &(lines(100_000, class) + main), "99999");
}

#[test]
fn method_tables_do_not_cost_the_square_of_a_chain() {
    let class = |i| {
        format!(
            "class C{} extends C{i} {{ dynamic int m{i}() {{ return m{}(); }} dynamic int m{}() {{ return 1; }} }}",
            i + 1,
            i + 1,
            i + 1
        )
    };
    let main = "class C0 { dynamic int m0() { return 0; } static void main() { C0 c; c = new C50000(); (System.printI(c.m0())); } }";
    interprets("minijava", &(lines(50_000, class) + main), "1");
    prints("minijava", &(lines(5_000, class) + &main.replace("C50000", "C5000")), "1");
}

#[test]
fn a_cycle_of_100_000_classes_is_one_short_error() {
    let report = check(
        "minijava",
        &lines(100_000, |i| format!("class C{i} extends C{} {{ }}", (i + 1) % 100_000)),
    );
    assert!(
        codes(&report) == ["minijava::inheritance-cycle"]
            && report.diagnostics()[0].message.len() < 200
    );
}

#[test]
fn long_chains_of_declarations_are_checked_and_run() {
    const N: usize = 100_000;
    let globals = lines(N, |i| format!("integer g{i} << g{} + 1;", i + 1));
    prints(
        "newlang",
        &format!("{globals}integer g{N} << 0; start: def f(): void {{ (g0) -->; }}"),
        "100000",
    );
    let synonyms = lines(N, |i| format!("type t{} of T = t{i} of T", i + 1));
    prints(
        "ddlang",
        &format!("type t0 of T = T\n{synonyms}fun main() ret r: t{N} of int r := 1 end fun"),
        "1",
    );
    let functions = lines(N, |i| format!("fun f{}(a: T) ret r: bool r := f{i}(a) end fun", i + 1));
    interprets(
        "ddlang",
        &format!(
            "fun f0(a: T) ret r: bool r := a < a end fun\n{functions}fun main() ret r: bool r := f{N}(1) end fun"
        ),
        "false",
    );
    let procedures =
        lines(N, |i| format!("type t{} = record a: t{i} end; proc p{i} = p{};", i + 1, i + 1));
    prints(
        "minipascal",
        &format!(
            "begin type t0 = integer; {procedures} var x: t{N}; var y: t{N}; proc p{N} = begin x := y; write(1) end; p0 end"
        ),
        "1",
    );
    let group = lines(N, |i| format!("int f{i}(int n) = (f{} add1(n))", i + 1));
    prints("eopl", &format!("letrec {group} int f{N}(int n) = n in (f0 0)"), "100000");
}

#[test]
fn a_file_with_100_000_errors_has_them_all_and_draws_100() {
    let unknown = |i| format!("unknown{i}");
    let programs = [
        (
            "minijava",
            format!(
                "class A {{ static void main() {{ {} }} }}",
                lines(100_000, |i| format!("int known{i}; known{i} = {};", unknown(i)))
            ),
        ),
        (
            "minijava",
            format!(
                "class A {{ static void main() {{ int x; {} }} }}",
                "x = true; ".repeat(100_000)
            ),
        ),
        ("minijava", format!("class A {{ static void main() {{ }} }}\n{}", "#\n".repeat(100_000))),
        (
            "newlang",
            format!(
                "start: def f(): void {{ {} }}",
                lines(100_000, |i| format!("({}) -->;", unknown(i)))
            ),
        ),
        (
            "ddlang",
            format!("proc p() {} end proc", lines(100_000, |i| format!("{} := 1", unknown(i)))),
        ),
        (
            "minipascal",
            format!("begin {} end", lines(100_000, |i| format!("write({});", unknown(i)))),
        ),
        ("eopl", format!("let {} in 1", lines(100_000, |i| format!("known{i} = {}", unknown(i))))),
    ];
    for (language, text) in programs {
        let report = check(language, &text);
        assert_eq!(report.to_json().matches("\"severity\"").count(), 100_000, "{language}");
        let drawn = report.to_human(Default::default());
        assert_eq!(drawn.matches("error[").count(), 100, "{language}");
        assert!(drawn.contains("99900 more") && drawn.len() < 200_000, "{language}");
    }
}

#[test]
fn exactly_100_diagnostics_are_all_drawn() {
    let drawn =
        |n| check("minipascal", &format!("begin {} end", "write(y);\n".repeat(n))).to_short();
    assert!(drawn(100).lines().count() == 100 && !drawn(100).contains("more"));
    assert!(
        drawn(101).ends_with("1 more not shown, past the limit of 100; `--format json` has all\n")
    );
}

#[test]
fn recovery_from_100_000_syntax_errors_stops_and_says_so() {
    let text =
        |n| format!("class A {{ static void main() {{ int x;\n{} }} }}", "x = 1\n".repeat(n));
    assert_eq!(codes(&check("minijava", &text(200))), ["minijava::syntax"; 200]);
    let report = check("minijava", &text(100_000));
    assert_eq!(codes(&report).last(), Some(&"limit::syntax-errors"));
}

#[test]
fn a_source_may_have_64_mib() {
    let mut text = vec![b' '; SOURCE_BYTES];
    text[0] = b'1';
    assert!(
        sem::check(Source::new("a.eopl", &text).unwrap(), &Options::default())
            .unwrap()
            .is_accepted()
    );
    text.push(b' ');
    assert!(Source::new("a.eopl", &text).unwrap_err().to_string().contains("64 MiB"));
}

#[test]
fn wide_declarations_do_not_cost_their_width_at_each_use() {
    let (variants, assignments) =
        (lines(20_000, |i| format!("{i}: (v{i}: integer)")), "u.t := 7;".repeat(20_000));
    let union = format!(
        "begin var u: union t: integer of {variants} default d: integer end; {assignments} u.v7 := 1; write(u.v7) end"
    );
    prints("minipascal", &union, "1");
    let (parameters, calls) = (lines(100_000, |i| format!(", p{i}")), "f();".repeat(100_000));
    assert_eq!(
        check("newlang", &format!("start: def f(integer p{parameters}): void {{ {calls} }}"))
            .diagnostics()
            .len(),
        100_000
    );
}
