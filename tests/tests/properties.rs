//! A short seeded campaign in every dialect. It is a binary of its own because `tests/mutants` lets
//! it alone judge the mutants of the checkers.

use sem::internals::{Campaign, Finding, Observer, fuzz, title};

/// Ends the process at the first fault, since a mutant needs no more.
struct FailFast;

impl Observer for FailFast {
    fn shrinks(&self) -> bool {
        false
    }

    fn found(&self, finding: &Finding) {
        let Finding { number, case, violation, .. } = finding;
        let report = format!("{} case {number}: {violation:?}{case:?}", title(case.cases()));
        _ = std::io::Write::write_all(&mut std::io::stderr(), report.as_bytes());
        std::process::exit(1);
    }
}

#[test]
fn a_thousand_cases_have_every_property_and_reach_every_rule_and_code() {
    let mut with_options = sem_tests::options("minijava");
    with_options.with.push("tostring".into());
    let all: Vec<_> =
        sem_tests::all_cases().into_iter().chain([sem::cases(&with_options).unwrap()]).collect();
    let mut campaign = Campaign::new(1, 0);
    campaign.jobs = 2;
    // A few cases of every dialect come first, so that most faults show at once.
    for count in [60, 1_000] {
        campaign.numbers = 0..count;
        for cases in &all {
            let summary = fuzz(cases, &campaign, &FailFast).unwrap();
            assert_eq!((summary.tested, summary.failed), (count, 0), "{}", title(cases));
            assert!(
                count < 1_000 || summary.unreached(cases).is_empty(),
                "{}: {:?}",
                title(cases),
                summary.unreached(cases)
            );
        }
    }
}
