//! A generated program has a complete derivation, and its twin's fails at the rule that it breaks.

use std::collections::HashSet;

use sem::internals::{Fixture, check_instances};
use sem::{Cases, Report, Source};
use sem_core::ir::ExprKind;
use sem_core::rules::{Focus, Proof, Sort, Status};
use sem_core::syntax::TokenClass;

fn for_each_case(test: impl Fn(&sem::Case, &dyn Fn(&str) -> Report)) {
    for name in sem_tests::dialects().iter().filter(|name| *name != "tiny") {
        let mut options = sem_tests::options(name);
        let cases: Cases = sem::cases(&options).unwrap();
        (options.record, options.deny) = (true, vec!["warnings".into()]);
        let check =
            |text: &str| sem::check(Source::new("program", text).unwrap(), &options).unwrap();
        (0..150).for_each(|number| test(&cases.case(8, number).unwrap(), &check));
    }
}

fn proof(report: &Report) -> Proof<'_> {
    Proof::of(&report.source, &report.checked, Focus::Program, usize::MAX)
}

#[test]
fn a_valid_program_has_one_tree_that_leaves_nothing_out() {
    for_each_case(|case, check| {
        let report = check(&case.valid());
        let (lines, checked) = (proof(&report).lines, &report.checked);
        assert_eq!(lines.iter().filter(|line| line.depth == 0).count(), 1, "{case:?}");
        for line in &lines {
            assert!(line.status == Status::Holds && line.folded == 0, "{line:?}{case:?}");
            assert!(
                !line.ty.is_some_and(|ty| checked.program.types.is_unsolved(ty)),
                "{line:?}{case:?}"
            );
        }
        let tokens = checked.syntax.as_ref().unwrap().tokens.iter();
        let mut code =
            tokens.filter(|token| !matches!(token.class, TokenClass::Comment | TokenClass::Symbol));
        assert!(
            code.all(|token| lines[0].span.range().contains(&token.span.range().start)),
            "{case:?}"
        );

        let spans = |wanted: fn(Sort) -> bool| -> HashSet<_> {
            lines.iter().filter(|line| wanted(line.sort)).map(|line| line.span).collect()
        };
        let bindings = spans(|sort| matches!(sort, Sort::LookUp));
        for (used, _) in &checked.symbols.as_ref().unwrap().uses {
            assert!(
                bindings.contains(used),
                "no binding for {}{case:?}",
                report.source.slice(*used)
            );
        }
        let concluded = spans(|sort| matches!(sort, Sort::Rule));
        for expr in checked.program.exprs.iter().filter(|expr| !expr.span.is_built_in()) {
            let is_written = matches!(expr.kind, ExprKind::Call(..) | ExprKind::While(..));
            assert!(!is_written || concluded.contains(&expr.span), "no rule for {expr:?}{case:?}");
        }
    });
}

#[test]
fn a_twins_derivation_ends_at_the_premise_that_it_breaks() {
    for_each_case(|case, check| {
        let report = check(&case.twin().text);
        let proof = proof(&report);
        let failing = |&line: &usize| proof.lines[line].status == Status::Fails;
        let [failed] = Vec::from_iter((0..proof.lines.len()).filter(failing))[..] else {
            panic!("{case:?}")
        };
        assert_eq!(proof.lines[failed].failure().unwrap().0.code, case.fault.code, "{case:?}");
        let depth = proof.lines[failed].depth;
        assert!(proof.lines[failed + 1..].iter().all(|line| line.depth > depth), "{case:?}");

        let parents = proof.parents();
        let mut way = std::iter::successors(parents[failed], |&step| parents[step]);
        assert!(way.all(|step| proof.lines[step].status == Status::Blocked), "{case:?}");
    });
}

fn whole(report: &Report) -> Proof<'_> {
    Proof::of(&report.source, &report.checked, Focus::Everything, usize::MAX)
}

fn recorded(language: &str, text: &str) -> Report {
    let mut options = sem_tests::options(language);
    options.record = true;
    sem::check(Source::new("program", text).unwrap(), &options).unwrap()
}

/// One flaw for each rule that has any.
#[derive(Default)]
struct Flaws(std::cell::RefCell<std::collections::BTreeMap<String, String>>);

impl Flaws {
    fn look_at(&self, report: &Report) {
        if let Err(flaw) = check_instances(&whole(report), &report.checked) {
            let rule = flaw.lines().next().unwrap().rsplit(", in ").next().unwrap();
            let found = format!("{} ({}): {flaw}", report.source.name(), report.title());
            self.0.borrow_mut().entry(format!("{} {rule}", report.language.name)).or_insert(found);
        }
    }

    fn are_none(self) {
        let all = Vec::from_iter(self.0.into_inner().into_values());
        assert!(all.is_empty(), "\n{}", all.join("\n"));
    }
}

#[test]
fn each_step_of_a_generated_program_or_twin_is_an_instance_of_its_rule() {
    let flaws = Flaws::default();
    for_each_case(|case, check| {
        [case.valid(), case.twin().text].iter().for_each(|text| flaws.look_at(&check(text)));
    });
    flaws.are_none();
}

#[test]
fn each_step_of_an_example_or_a_fixture_is_an_instance_of_its_rule() {
    let (flaws, mut options) = (Flaws::default(), sem::Options::default());
    for language in sem_tests::descriptions() {
        for failure in language.failures() {
            let dialect = failure.dialect.map(|name| format!("/{name}")).unwrap_or_default();
            for text in [failure.failing_example(), failure.passing_example()] {
                flaws.look_at(&recorded(&format!("{}{dialect}", language.name), &text));
            }
        }
    }
    options.record = true;
    for source in sem_tests::fixtures("") {
        let fixture = Fixture::new(&source, &options).unwrap();
        flaws.look_at(&sem::check(source, fixture.options()).unwrap());
    }
    flaws.are_none();
}

#[test]
fn a_doctored_derivation_is_refused() {
    let generic = "fun id(x: T) ret r: T r := x end fun fun one() ret r: real r := id(1) end fun";
    let java = "class A { } class B extends A { static void main() { A a; a = new B(); } }";
    let nested = "let x = 1 in let x = zero?(x) in if x then 1 else 2";
    let numbered = "begin enum e = (a, b); var row: array e of boolean; row[a] := true end";
    let at = |proof: &Proof<'_>, text: &str| {
        proof.lines.iter().position(|line| line.claim.to_string().contains(text)).expect(text)
    };
    let reword = |from: &'static str, to: &'static str| {
        move |proof: &mut Proof<'_>| {
            let position = at(proof, from);
            let claim = &mut proof.lines[position].claim;
            for part in [&mut claim.before, &mut claim.after] {
                *part = part.replace(from, to);
            }
        }
    };
    let drop_a_premise = |proof: &mut Proof<'_>| _ = proof.lines.remove(at(proof, "B <: A"));
    let swap_the_branches = |proof: &mut Proof<'_>| {
        let first = at(proof, "«2»") - 1;
        proof.lines.swap(first, first + 1);
    };
    let look_further_out = |proof: &mut Proof<'_>| {
        let [outer, inner] = ["x) = int", "x) = bool"].map(|text| at(proof, text));
        proof.lines[inner].context = proof.lines[outer].context;
    };
    let name_another_rule = |proof: &mut Proof<'_>| {
        let [assign, new] = ["⊢ a = new B() :", "⊢ new B()"].map(|text| at(proof, text));
        proof.lines[new].rule = proof.lines[assign].rule;
    };
    type Doctor<'a> = &'a dyn Fn(&mut Proof<'_>);
    let doctors: [(_, _, Doctor<'_>); 9] = [
        ("minijava", java, &reword("B <: A", "A <: B")),
        ("minijava", java, &drop_a_premise),
        ("minijava", java, &name_another_rule),
        ("ddlang", generic, &reword("T ↦ int", "T ↦ char")),
        ("ddlang", generic, &reword(" ⊢ₛ ", " ⊢ₑ ")),
        ("minipascal", numbered, &reword("array 2 1", "array 2 0")),
        ("eopl", nested, &reword("(int -> bool)", "(bool -> bool)")),
        ("eopl", nested, &swap_the_branches),
        ("eopl", nested, &look_further_out),
    ];
    for (number, (language, text, doctor)) in doctors.into_iter().enumerate() {
        let report = recorded(language, text);
        let mut proof = whole(&report);
        assert_eq!(check_instances(&proof, &report.checked), Ok(()), "{text}");
        doctor(&mut proof);
        assert!(check_instances(&proof, &report.checked).is_err(), "doctor {number}");
    }
}
