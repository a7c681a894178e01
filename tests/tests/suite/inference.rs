//! EOPL's inference: it finds the types that were erased, and shows its work.

use sem::Source;
use sem_core::generate::Random;
use sem_core::rules::{Focus, Proof};
use sem_tests::{check, codes, options, run};

const INFERRING: &str = "eopl/eopl2/inference";

/// A program with some of its types, or parts of them, replaced by `?`.
fn erased(text: &str, dialect: &str, percent: usize, random: &mut Random) -> String {
    let mut options = options(dialect);
    options.record = true;
    let checked = sem::check(Source::new("program", text).unwrap(), &options).unwrap().checked;
    let nodes = checked.syntax.unwrap().nodes.into_iter();
    let types = nodes.filter_map(|node| node.span).filter(|span| {
        text[span.range()]
            .split(|c: char| " ()*->".contains(c))
            .all(|it| ["", "int", "bool"].contains(&it))
            && text[span.range()].contains(char::is_alphabetic)
    });
    let (mut new, mut done) = (String::new(), 0);
    for span in types.map(|span| span.range()) {
        if span.start >= done && random.below(100) < percent {
            new += &format!("{}?", &text[done..span.start]);
            done = span.end;
        }
    }
    new + &text[done..]
}

#[test]
fn erasing_any_annotations_keeps_a_program_valid_with_the_same_value() {
    let (mut random, mut marks) = (Random::new(&[1]), 0);
    for dialect in ["eopl/eopl2", "eopl/eopl3"] {
        let (cases, inferring) =
            (sem::cases(&options(dialect)).unwrap(), options(&format!("{dialect}/inference")));
        for number in 0..400 {
            let text = cases.case(1, number).unwrap().valid();
            let (_, value) = run(&options(dialect), &text);
            for percent in [30, 100] {
                let text = erased(&text, dialect, percent, &mut random);
                let (run, output) = run(&inferring, &text);
                assert_eq!((codes(&run.report), &output), (vec![], &value), "{text}");
                marks += text.matches('?').count() - text.matches("zero?").count();
            }
        }
    }
    assert!(marks > 2_000, "only {marks} types were erased");
}

#[test]
fn an_error_shows_both_of_the_places_that_disagree() {
    let text = "proc (? f, ? n) let m = (f add1(n)) in let k = n in (f zero?(k))";
    let report = check(INFERRING, text);
    let [error] = report.diagnostics() else { panic!("{}", report.to_short()) };
    let places = error.related.iter().map(|label| label.span).chain([error.span]);
    let starts: Vec<_> = places.map(|span| &text[span.start as usize..]).collect();
    assert!(starts[0].starts_with("f add1") && starts[1].starts_with("zero?(k)"), "{starts:?}");
}

#[test]
fn a_derivation_has_each_equation_and_the_substitution_after_it() {
    let mut options = options(INFERRING);
    options.record = true;
    let source = Source::new("program", "proc (? f, ? x) -((f 3), (f x))").unwrap();
    let report = sem::check(source, &options).unwrap();
    let proof = Proof::of(&report.source, &report.checked, Focus::Program, 100);
    let steps = proof
        .equations
        .iter()
        .map(|it| format!("{}: {}", it.text, it.substitution.clone().unwrap().join(", ")));
    let expected = [
        "t_f = (int -> t1): t_f = (int -> t1)",
        "t_x = int: t_f = (int -> t1), t_x = int",
        "t1 = int: t_f = (int -> int), t_x = int, t1 = int",
        "t1 = int: t_f = (int -> int), t_x = int, t1 = int",
    ];
    assert_eq!(Vec::from_iter(steps), expected);
}

/// Each `let` doubles the size of the type of its name, and only a later equation says of what.
fn doubling(name: &str, levels: usize) -> String {
    let level = |n| format!("let {name}{} = proc (? k) (k {name}{n} {name}{n}) in ", n + 1);
    format!("proc (? {name}0) {}", String::from_iter((0..levels).map(level)))
}

#[test]
fn types_of_exponential_size_are_unified_and_shown_shortened() {
    let both = doubling("a", 2_000) + &doubling("b", 2_000);
    let tests =
        String::from_iter((0..20_000).map(|n| format!("t{n} = if true then a2000 else b2000 ")));
    let report = check(INFERRING, &format!("{both} let {tests} in a2000"));
    assert!(report.program_type().unwrap().ends_with('…'), "{}", report.to_short());

    let report = check(INFERRING, &format!("{both} add1(a2000)"));
    assert!(
        codes(&report) == ["eopl::argument-type"] && report.diagnostics()[0].message.len() < 200
    );
}

#[test]
fn the_occurs_check_reaches_into_a_large_type() {
    let text = doubling("a", 500) + "\nif true then a500 else a0";
    let report = check(INFERRING, &text);
    assert_eq!(codes(&report), ["eopl::infinite-type"]);
    assert_eq!(report.source.position(report.diagnostics()[0].span.start).line, 2);
}

#[test]
fn a_long_chain_of_unknowns_costs_its_length() {
    let parameters = Vec::from_iter((0..=50_000).map(|n| format!("? p{n}"))).join(", ");
    let links =
        String::from_iter((0..50_000).map(|n| format!("c{n} = if true then p{} else p0 ", n + 1)));
    let report =
        check(INFERRING, &format!("let f = proc ({parameters}) let {links} in add1(p0) in 1"));
    assert_eq!(report.program_type().unwrap(), "int");
}
