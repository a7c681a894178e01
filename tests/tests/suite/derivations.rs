//! A generated program has a complete derivation, and its twin's fails at the rule that it breaks.

use std::collections::HashSet;

use sem::{Cases, Report, Source};
use sem_core::ir::ExprKind;
use sem_core::rules::{Focus, Judgment, Proof, Status};
use sem_core::syntax::TokenClass;

fn for_each_case(test: impl Fn(&sem::Case, &dyn Fn(&str) -> Report)) {
    for name in sem_tests::dialects().iter().filter(|name| *name != "tiny") {
        let mut options = sem_tests::options(name);
        let cases: Cases = sem::cases(&options).unwrap();
        (options.record, options.deny) = (true, vec!["warnings".into()]);
        let check =
            |text: &str| sem::check(Source::new("program", text).unwrap(), &options).unwrap();
        (0..300).for_each(|number| test(&cases.case(8, number).unwrap(), &check));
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

        let spans = |wanted: fn(&Judgment) -> bool| -> HashSet<_> {
            lines.iter().filter(|line| wanted(line.judgment)).map(|line| line.span).collect()
        };
        let bindings = spans(|judgment| matches!(judgment, Judgment::Binding(_)));
        for (used, _) in &checked.symbols.as_ref().unwrap().uses {
            assert!(
                bindings.contains(used),
                "no binding for {}{case:?}",
                report.source.slice(*used)
            );
        }
        let concluded = spans(|judgment| matches!(judgment, Judgment::Rule { .. }));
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
        let (last, before) = proof.lines.split_last().unwrap();
        assert_eq!(last.status, Status::Fails, "{case:?}");
        assert_eq!(last.failure().unwrap().code, case.fault.code, "{case:?}");
        assert_eq!(last.rule.unwrap().name, case.fault.rule.name, "{case:?}");
        assert!(before.iter().all(|line| line.status != Status::Fails), "{case:?}");

        let parents = proof.parents();
        let mut way = std::iter::successors(parents[before.len()], |&step| parents[step]);
        assert!(way.all(|step| proof.lines[step].status == Status::Blocked), "{case:?}");
    });
}
