//! The generators as a library: their files, their seeds, their shrinking, and the judge's teeth.

use std::cell::Cell;

use proptest::test_runner::{Config, RngSeed, TestError, TestRunner};
use sem::Source;
use sem::internals::{Campaign, Coverage, Files, Fixture, Judge, Property, fuzz, title};
use sem_tests::{all_cases, options};

#[test]
fn every_rule_and_code_belongs_to_some_dialect() {
    let all = all_cases();
    for language in sem::LANGUAGES.iter().map(|language| language.description()) {
        let own = || all.iter().filter(|cases| cases.language().name == language.name);
        for failure in language.failures() {
            assert!(
                own().flat_map(|cases| cases.faults()).any(|fault| fault.code == failure.code),
                "{}",
                failure.code
            );
        }
        for rule in language.all_rules() {
            assert!(
                own().flat_map(|cases| cases.rules()).any(|other| other.name == rule.name),
                "{}",
                rule.name
            );
        }
    }
}

#[test]
fn what_a_fixture_expects_of_a_dialect_is_among_its_faults() {
    for source in sem_tests::fixtures("") {
        let fixture = Fixture::new(&source, &Default::default()).unwrap();
        let report = sem::check(source, fixture.options()).unwrap();
        let mut settings = sem_core::Settings::default();
        settings.dialect = Some(report.rules);
        settings.options = report.language.options.iter().map(|option| option.name).collect();
        let own = sem::Cases::new(
            *sem::LANGUAGES
                .iter()
                .find(|it| it.description().name == report.language.name)
                .unwrap(),
            &settings,
        )
        .unwrap();
        let faults = own.faults();
        for failure in report.diagnostics().iter().filter_map(|diagnostic| diagnostic.failure) {
            assert!(
                faults.iter().any(|fault| fault.code == failure.code),
                "{}: {}",
                report.source.name(),
                failure.code
            );
        }
    }
}

#[test]
fn the_files_of_a_case_are_fixtures_that_hold() {
    for cases in all_cases() {
        for case in
            (0..20 * cases.faults().len() as u64).map(|number| cases.case(3, number).unwrap())
        {
            let Files { valid, twin, .. } = Files::of(&case);
            assert!(twin.contains("~ error "), "{twin}");
            for text in [valid, twin] {
                let source = Source::new("program", &text).unwrap();
                let mismatches =
                    Fixture::new(&source, &options(cases.language().name)).unwrap().test().unwrap();
                assert!(mismatches.is_empty(), "{text}\n{mismatches:?}");
            }
        }
    }
}

#[test]
fn a_seed_and_a_number_decide_a_case() {
    for cases in all_cases() {
        let text = |seed, number| format!("{:?}", cases.case(seed, number).unwrap());
        assert!(
            text(5, 9) == text(5, 9) && text(5, 9) != text(6, 9) && text(5, 9) != text(5, 10),
            "{}",
            title(&cases)
        );
    }
}

#[test]
fn the_properties_hold_at_small_and_large_sizes() {
    for (cases, (size, count)) in
        all_cases().into_iter().flat_map(|cases| [(cases.clone(), (3, 100)), (cases, (300, 20))])
    {
        let summary = fuzz(&cases.of_size(size), &Campaign::new(4, count), &()).unwrap();
        assert!(
            summary.tested > 0 && summary.failed == 0,
            "{:?}",
            summary.findings.first().map(|found| (&found.violation, &found.case))
        );
    }
}

#[test]
fn shrinking_as_a_strategy_keeps_every_label_true_and_gets_small() {
    for cases in all_cases() {
        let judge = Judge::new(&cases).unwrap();
        let mut lines = [1, 2, 3, 4, 5, 6, 7].map(|seed| {
            let config = Config {
                rng_seed: RngSeed::Fixed(seed),
                failure_persistence: None,
                max_shrink_iters: 5_000,
                ..Config::default()
            };
            let untrue = Cell::new(None);
            let outcome = TestRunner::new(config).run(&cases, |case| {
                if let Err(violation) = judge.judge(&case, &mut Coverage::default()) {
                    untrue.set(Some(format!("{violation:?}{case:?}")));
                }
                Err(proptest::test_runner::TestCaseError::fail("every case fails"))
            });
            let Err(TestError::Fail(_, smallest)) = outcome else { panic!("{outcome:?}") };
            if let Some(report) = untrue.take() {
                panic!("{} with seed {seed}: {report}", title(&cases));
            }
            smallest.twin().text.lines().count()
        });
        // One shrink can stop where only two edits together would help.
        lines.sort_unstable();
        // A `main` with no locals needs a class to do its work, which takes lines of its own.
        let frame = if cases.dialect().meets("main-body=one,some") { 6 } else { 0 };
        assert!(lines[3] < 20 + frame, "{}: {lines:?}", title(&cases));
    }
}

#[test]
fn the_judge_refuses_the_cases_of_another_dialect() {
    let judged_as = |written: &str, judged: &str| {
        let (cases, judge) = (
            sem::cases(&options(written)).unwrap(),
            Judge::new(&sem::cases(&options(judged)).unwrap()).unwrap(),
        );
        let violations = (0..100).filter_map(|number| {
            judge.judge(&cases.case(1, number)?, &mut Coverage::default()).err()
        });
        violations.map(|violation| violation.property).collect::<Vec<_>>()
    };
    assert!(judged_as("ddlang/course", "ddlang/strict").contains(&Property::Accepted));
    assert!(judged_as("ddlang/strict", "ddlang/course").contains(&Property::Rejected));
}

#[test]
fn shards_divide_a_campaign() {
    let cases = sem::cases(&options("eopl")).unwrap();
    let tested = [0, 1, 2].map(|shard| {
        let mut campaign = Campaign::new(1, 100);
        campaign.shard = (shard, 3);
        fuzz(&cases, &campaign, &()).unwrap().tested
    });
    assert_eq!(tested, [34, 33, 33]);
}

#[test]
fn the_back_ends_agree_on_runs_that_fail_in_many_ways() {
    let (mut campaign, mut reached) = (Campaign::new(5, 100), Vec::new());
    (campaign.native_every, campaign.jobs) = (Some(1), 2);
    for cases in all_cases() {
        let summary = fuzz(&cases, &campaign, &()).unwrap();
        assert_eq!(summary.findings.first().map(|found| &found.violation.detail), None);
        reached.push(summary.coverage);
    }
    let faults = ["null", "unassigned", "index", "range", "division-by-zero", "overflow", "leak"];
    let limits = ["calls", "memory", "steps"].map(|own| format!("limit::{own}"));
    for code in faults.map(|own| format!("runtime::{own}")).iter().chain(&limits) {
        assert!(reached.iter().any(|coverage| coverage.has(code)), "no run ends with {code}");
    }
}
