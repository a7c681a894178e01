//! The limits on a run, which are the same on both back ends.

use sem::Options;
use sem_tests::{options, run};

use super::{lines, outcome, prints, stop_of};

/// For each language, a program that nests `n` calls.
fn recursions(n: usize) -> [(&'static str, String); 5] {
    let (inside_main, alone) = (n - 2, n - 1);
    [
        (
            "minijava",
            format!(
                "class A {{ static void f(int n) {{ if (n > 0) f(n - 1); }} static void main() {{ f({inside_main}); }} }}"
            ),
        ),
        (
            "newlang",
            format!(
                "def f(integer n): void {{ if n > 0 then {{ f(n - 1); }} }} start: def g(): void {{ f({inside_main}); }}"
            ),
        ),
        (
            "ddlang",
            format!(
                "proc f(in n: int) if n > 0 then f(n - 1) fi end proc proc main() f({inside_main}) end proc"
            ),
        ),
        (
            "minipascal",
            format!(
                "begin var n: integer; proc f = if n > 0 then begin n := n - 1; f end; n := {alone}; f end"
            ),
        ),
        (
            "eopl",
            format!(
                "letrec int f(int n) = if zero?(n) then 0 else add1((f sub1(n))) in (f {alone})"
            ),
        ),
    ]
}

#[test]
fn a_million_calls_may_be_nested() {
    for ((language, fits), (_, too_deep)) in
        recursions(1_000_000).into_iter().zip(recursions(1_000_001))
    {
        assert_eq!(stop_of(&options(language), &fits), None, "{language}");
        assert_eq!(stop_of(&options(language), &too_deep), Some("limit::calls"), "{language}");
        let error = run(&options(language), &too_deep).0.error.unwrap();
        assert!(error.stack.len() <= 3, "{language}: {error:?}");
    }
}

#[test]
fn a_step_is_a_call_or_a_turn_of_a_loop() {
    let (text, mut options) = (
        "class A { static void main() { int i; i = 0; while (i < 99) i = i + 1; } }",
        options("minijava"),
    );
    options.limits.steps = 100;
    assert_eq!(stop_of(&options, text), None);
    options.limits.steps = 99;
    assert_eq!(stop_of(&options, text), Some("limit::steps"));
}

fn in_one_mib(language: &str) -> Options {
    let mut options = options(language);
    options.limits.memory_bytes = 1 << 20;
    options
}

#[test]
fn live_objects_and_frames_count_against_the_memory() {
    // A node is two words, so 65,536 of them are a mebibyte.
    let list = |n| {
        format!(
            "class A {{ public A next; static void main() {{ A a, b; int i; a = null; i = 0; while (i < {n}) {{ b = new A(); b.next = a; a = b; i = i + 1; }} }} }}"
        )
    };
    assert_eq!(stop_of(&in_one_mib("minijava"), &list(65_000)), None);
    assert_eq!(stop_of(&in_one_mib("minijava"), &list(75_000)), Some("limit::memory"));
    assert_eq!(stop_of(&in_one_mib("eopl"), &recursions(500_000)[4].1), Some("limit::memory"));
    let huge = "class A { public static void main(String[] a) { System.out.println(new int[2000000000].length); } }";
    assert_eq!(stop_of(&options("minijava"), huge), Some("limit::memory"));
    let leaks = "proc main() var p: pointer of int for i := 1 to 1000000 do alloc(p) od end proc";
    assert_eq!(stop_of(&in_one_mib("ddlang/course"), leaks), Some("limit::memory"));
}

#[test]
fn frames_that_have_returned_no_longer_count() {
    let text = "class A { public A next; static void f(int n) { if (n > 0) f(n - 1); }
        static void main() { A a, b; int i; f(25000); a = null; i = 0; while (i < 60000) { b = new A(); b.next = a; a = b; i = i + 1; } } }";
    assert_eq!(stop_of(&in_one_mib("minijava"), text), None);
}

#[test]
fn garbage_and_tail_calls_run_in_constant_memory() {
    let programs = [
        (
            "minijava",
            "class A { public A other; static void main() { int i; A a; i = 0; while (i < 2000000) { a = new A(); a.other = new A(); a.other.other = a; i = i + 1; } } }",
        ),
        (
            "newlang",
            "start: def f(): void { string s; for i << 1 to 500000 loop { s << \"turn \" & i; } }",
        ),
        (
            "ddlang",
            "proc main() var p: pointer of int for i := 1 to 1000000 do alloc(p) free(p) od end proc",
        ),
        ("eopl", "letrec int f(int n) = if zero?(n) then 0 else (f sub1(n)) in (f 20000000)"),
        (
            "eopl",
            "letrec int f(int n, (-> int) k) = if zero?(n) then (k) else (f sub1(n) proc () n) in (f 1000000 proc () 0)",
        ),
    ];
    for (language, text) in programs {
        assert_eq!(stop_of(&in_one_mib(language), text), None, "{language}");
    }
}

#[test]
fn a_long_list_is_collected_and_printed_without_recursion() {
    let text = "type node = tuple next: pointer of node end tuple
        fun main() ret r: pointer of node var p: pointer of node
          r := null for i := 1 to 300000 do alloc(p) p->next := r r := p od
        end fun";
    assert_eq!(run(&options("ddlang"), text).1.matches("->").count(), 300_000);
}

/// Native code keeps 64 registers in variables, and passes 6 arguments in machine registers.
#[test]
fn wide_frames_keep_their_objects_and_run_out_of_depth_cleanly() {
    let names = |text: &str| (0..90).map(|i| text.replace('#', &i.to_string())).collect::<Vec<_>>();
    let program = |depth: i32| {
        format!(
            "class A {{ public int n; A(int m) {{ n = m; }}
               static int f(int depth, {}) {{ if (depth == 0) return 0; return f(depth - 1, {}) + {}; }}
               static void main() {{ (System.printI(f({depth}, {}))); }} }}",
            names("A a#").join(", "),
            names("new A(a#.n)").join(", "),
            names("a#.n").join(" + "),
            names("new A(#)").join(", "),
        )
    };
    prints("minijava", &program(5_000), &(5_000 * (0..90).sum::<i32>()).to_string());
    assert_eq!(stop_of(&in_one_mib("minijava"), &program(-1)), Some("limit::memory"));
}

/// Native code is optimised up to 2,000 instructions a routine, and made up to 100,000.
#[test]
fn a_routine_of_any_length_collects_calls_and_fails_as_a_short_one_does() {
    for length in [20, 2_000, 30_000] {
        let step = |i| format!("if (sum >= 0) {{ a = new A(a); sum = sum + a.times({i}); }}");
        let text = format!(
            "class A {{ public A next; A(A rest) {{ next = rest; }}
               dynamic int times(int n) {{ if (n % 7 == 0) return 2 + times(n + 1); return 2; }}
               static void main() {{ A a; int sum; a = null; sum = 0; {}
                 (System.printI(sum)); while (true) a = a.next; }} }}",
            lines(length, step)
        );
        let mut options = options("minijava");
        options.limits.collect_always = length <= 2_000;
        let sum = 2 * (length + length.div_ceil(7));
        assert_eq!(outcome(&options, &text), (Some("runtime::null"), sum.to_string()));
    }
}
