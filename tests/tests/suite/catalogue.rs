//! Every failure of every rule has an example that fails in just that way, and one that passes.

use std::collections::HashSet;

use sem::internals::{RUNTIME_CODES, Stop};
use sem::{Report, Source};
use sem_core::rules::{Failure, Judgment};
use sem_core::symbols::Home;
use sem_tests::{codes, descriptions, options};

fn recorded(language: &str, text: &str) -> Report {
    let mut options = options(language);
    options.record = true;
    sem::check(Source::new("example", text).unwrap(), &options).unwrap()
}

fn each_failure(test: impl Fn(&'static Failure, &str) -> Option<String>) {
    let mut problems = Vec::new();
    for language in descriptions() {
        for failure in language.failures() {
            let dialect = failure.dialect.or(language.dialects.first().map(|dialect| dialect.name));
            let name = dialect
                .map_or(language.name.into(), |dialect| format!("{}/{dialect}", language.name));
            let name = failure.option.map_or(name.clone(), |option| format!("{name}/{option}"));
            problems
                .extend(test(failure, &name).map(|problem| format!("{}: {problem}", failure.code)));
        }
    }
    assert!(problems.is_empty(), "\n{}", problems.join("\n"));
}

#[test]
fn a_failing_example_has_its_failure_and_no_other() {
    each_failure(|failure, language| {
        let report = sem_tests::check(language, &failure.failing_example());
        (codes(&report) != [failure.code]).then(|| report.to_short())
    });
}

#[test]
fn a_passing_example_has_no_diagnostic() {
    each_failure(|failure, language| {
        let report = sem_tests::check(language, &failure.passing_example());
        (!codes(&report).is_empty()).then(|| report.to_short())
    });
}

#[test]
fn a_failure_is_recorded_under_its_own_rule() {
    each_failure(|failure, language| {
        let steps =
            recorded(language, &failure.failing_example()).checked.derivation.unwrap().steps;
        let failed = steps
            .iter()
            .find(|step| matches!(step.judgment, Judgment::Failed(f) if f.code == failure.code));
        let rule = failed.and_then(|step| step.parent).map(|parent| &steps[parent].judgment);
        (!matches!(rule, Some(Judgment::Rule { rule, .. }) if rule.name == failure.rule.name))
            .then(|| format!("{rule:?}"))
    });
}

#[test]
fn a_rule_names_only_premises_and_switches_that_exist() {
    for language in descriptions() {
        for form in language.all_rules().flat_map(|rule| rule.every_form()) {
            let own = form.failures.iter().map(|failure| failure.premise);
            let mut numbers = own.chain(form.shared.iter().map(|&(_, number)| number));
            assert!(numbers.all(|it| (1..=form.premises.len()).contains(&it)), "{}", form.name);
            for condition in form.conditions {
                let variation = language.default_dialect().variation;
                assert!(variation.check_condition(condition).is_ok(), "{condition}");
            }
        }
    }
}

#[test]
fn each_run_time_code_has_an_example_that_reports_it_and_a_fix_that_does_not() {
    let reported = |stop: &Stop, side: usize| {
        let source = Source::new("example", &*stop.programs[side]).unwrap();
        let run = sem::run(source, &stop.options(), &mut &[][..], &mut Vec::new()).unwrap();
        assert_eq!(codes(&run.report), [""; 0], "{}", stop.programs[side]);
        let all = run.error.iter().map(|error| &error.diagnostic).chain(&run.findings);
        all.map(|found| found.code).collect::<Vec<_>>()
    };
    for stop in Stop::all() {
        let expected = [vec![stop.code], vec![]];
        assert_eq!([0, 1].map(|side| reported(&stop, side)), expected, "{}", stop.programs[0]);
    }
    // It takes too long to make 100,000 instances.
    for &(code, _) in RUNTIME_CODES.iter().filter(|(code, _)| *code != "limit::instances") {
        assert!(Stop::all().any(|stop| stop.code == code), "{code}");
    }
}

#[test]
fn codes_and_the_names_of_rules_are_distinct() {
    for language in descriptions() {
        let mut seen = HashSet::new();
        for name in
            language.all_rules().map(|rule| rule.name).chain(language.failures().map(|f| f.code))
        {
            assert!(seen.insert(name), "{} has {name} twice", language.name);
        }
        assert!(
            language
                .failures()
                .all(|failure| failure.code.starts_with(&format!("{}::", language.name)))
        );
    }
}

#[test]
fn the_fixtures_apply_every_rule() {
    let mut applied = HashSet::new();
    let mut options = sem::Options::default();
    options.record = true;
    for source in sem_tests::fixtures("") {
        let fixture = sem::internals::Fixture::new(&source, &options).unwrap();
        let report = sem::check(source, fixture.options()).unwrap();
        for step in report.checked.derivation.unwrap().steps {
            if let Judgment::Rule { rule, .. } = step.judgment {
                applied.insert((report.language.name, rule.name));
            }
        }
    }
    for language in sem::LANGUAGES.iter().map(|language| language.description()) {
        for rule in language.all_rules() {
            assert!(
                applied.contains(&(language.name, rule.name)),
                "{}: no fixture applies {}",
                language.name,
                rule.name
            );
        }
    }
}

#[test]
fn a_derivation_has_its_rules_subtyping_steps_and_bindings() {
    let report = recorded("newlang", "start: def main(): void { integer n; float x << n; }");
    let steps = &report.checked.derivation.as_ref().unwrap().steps;
    let declaration = steps.position(|step| {
        matches!(step.judgment, Judgment::Rule { .. })
            && report.source.slice(step.span) == "float x << n;"
    });
    let premises: Vec<_> =
        steps.iter().filter(|step| step.parent == declaration).map(|step| &step.judgment).collect();
    let show = |ty| report.checked.program.show(ty).to_string();
    match premises[..] {
        [&Judgment::Rule { rule, ty }, &Judgment::Subtype(sub, sup), ..] => {
            assert_eq!(
                [rule.name.into(), show(ty), show(sub), show(sup)],
                ["Identifier", "integer", "integer", "float"]
            );
        }
        _ => panic!("{premises:?}"),
    }
}

#[test]
fn each_use_is_recorded_with_the_declaration_that_it_found() {
    let text = "let x = 1 in let x = x in x";
    let symbols = recorded("eopl", text).checked.symbols.unwrap();
    let uses = symbols
        .uses
        .iter()
        .map(|&(place, id)| (place.start, symbols.declarations[id].symbol.span.start));
    assert_eq!(uses.collect::<Vec<_>>(), [(21, 4), (26, 17)]);
    let Home::Scope(inner) = symbols.declarations.last().unwrap().home else {
        panic!("not in a scope")
    };
    assert!(symbols.scopes[inner].parent.is_some());
}
