//! The switches are independent: the fuzzer finds nothing whichever way they are set.
//!
//! By default one flip in 25 is tried. `SEM_ALL_FLIPS=1` tries them all, which takes minutes.

#![allow(clippy::unwrap_used, reason = "a test fails by panicking")]

use std::collections::BTreeMap;
use std::sync::Mutex;

use sem::internals::{Campaign, Finding, Observer, fuzz};
use sem_core::generate::Random;
use sem_core::{Dialect, Language, Settings};

const CASES: u64 = 300;

/// Keeps one finding for each fault and property, since one bug shows in many dialects.
#[derive(Default)]
struct Findings(Mutex<BTreeMap<String, String>>);

impl Observer for Findings {
    fn shrinks(&self) -> bool {
        false
    }

    fn found(&self, Finding { number, case, violation, .. }: &Finding) {
        let fault = if violation.is_twin { case.fault.code } else { "valid" };
        let gist: String =
            violation.detail.chars().filter(|c| c.is_alphabetic()).take(70).collect();
        let report = format!("{} case {number}: {violation:?}{case:?}", case.cases().dialect());
        self.0.lock().unwrap().entry(format!("{fault} {gist}")).or_insert(report);
    }
}

fn fuzz_each(dialects: impl IntoIterator<Item = (&'static dyn Language, &'static Dialect)>) {
    let (findings, mut tried) = (Findings::default(), 0);
    for (language, dialect) in dialects {
        let (mut settings, mut campaign) = (Settings::default(), Campaign::new(tried, CASES));
        (settings.dialect, campaign.jobs) = (Some(dialect), 2);
        let cases = sem::Cases::new(language, &settings).unwrap();
        let summary = fuzz(&cases, &campaign, &findings).unwrap();
        if summary.tested < CASES {
            let report = format!("{dialect}: no place for {:?}", summary.unreached(&cases));
            findings.0.lock().unwrap().insert(format!("{:?}", summary.unreached(&cases)), report);
        }
        tried += 1;
    }
    let reports: Vec<_> = findings.0.into_inner().unwrap().into_values().collect();
    assert!(tried > 50, "only {tried} dialects were tried");
    assert!(reports.is_empty(), "\n=====\n{}", reports.join("\n=====\n"));
}

fn built_in() -> impl Iterator<Item = (&'static dyn Language, &'static Dialect)> {
    let of =
        |&own: &&'static dyn Language| own.description().dialects.iter().map(move |it| (own, it));
    sem::LANGUAGES.iter().flat_map(of)
}

#[test]
fn a_single_flip_passes_or_is_refused() {
    let flips = built_in()
        .flat_map(|(own, dialect)| dialect.flips().map(move |it| (own, dialect.with(&[it]))));
    let (all, refused): (Vec<_>, Vec<_>) = flips.partition(|(_, dialect)| dialect.is_some());
    assert!(refused.len() * 100 < all.len(), "{} flips are refused", refused.len());
    let step = if std::env::var_os("SEM_ALL_FLIPS").is_some() { 1 } else { 25 };
    fuzz_each(
        all.into_iter().step_by(step).map(|(language, dialect)| (language, dialect.unwrap())),
    );
}

#[test]
fn random_combinations_pass_or_are_refused() {
    let seed = std::env::var("SEM_SEED").map_or(1, |seed| seed.parse().unwrap());
    let mut random = Random::new(&[seed]);
    let mut combine = |(language, base): (_, &'static Dialect), percent| {
        let changes: Vec<_> = base.flips().filter(|_| random.below(100) < percent).collect();
        Some((language, base.with(&changes)?))
    };
    let all = built_in().flat_map(|base| [5, 15, 30, 50].map(|percent| (base, percent)));
    fuzz_each(all.filter_map(|(base, percent)| combine(base, percent)).collect::<Vec<_>>());
}
