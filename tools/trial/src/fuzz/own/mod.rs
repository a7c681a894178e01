//! Fuzzing `sem`'s own checkers, with the generators as the oracle.

mod backends;
mod instances;
mod properties;

use std::collections::BTreeSet;
use std::sync::Mutex;
use std::sync::atomic::{AtomicU64, Ordering};
use std::time::{Duration, Instant};

use sem_core::generate::{Case, Cases};
use sem_driver::Error;

pub use self::instances::check_instances;
pub use self::properties::{Coverage, Judge, Property, Violation, silence_caught_panics};
use super::Campaign;

/// How many different faults of one dialect are shrunk and reported. The rest are counted.
/// Derivations are checked for the first case of each fault, and then for one case in so many. That
/// is a prime, since the faults take turns.
const DERIVED_EVERY: u64 = 59;
const MOST_FINDINGS: usize = 10;
/// How many cases one shrink may try.
const MOST_SHRINKS: usize = 20_000;

/// A case that lacks a property, shrunk.
pub struct Finding {
    /// The number of the case that it was shrunk from.
    pub number: u64,
    /// The shrunk case.
    pub case: Case,
    /// What is wrong with it.
    pub violation: Violation,
}

/// Follows a campaign, from all its threads.
pub trait Observer: Sync {
    /// Another case has been tested.
    fn tested(&self) {}

    /// Whether faults should be shrunk before they are reported.
    fn shrinks(&self) -> bool {
        true
    }

    /// A new kind of fault has been found.
    fn found(&self, _finding: &Finding) {}

    /// Whether to end early.
    fn is_interrupted(&self) -> bool {
        false
    }
}

/// Nobody is watching.
impl Observer for () {}

/// What a campaign came to.
#[derive(Default)]
pub struct Summary {
    /// How many cases were tested.
    pub tested: u64,
    /// How many of them lack a property.
    pub failed: u64,
    /// How many more were not made, because programs of this size have no place for their fault.
    pub skipped: u64,
    /// One for each kind of fault, up to a limit.
    pub findings: Vec<Finding>,
    /// What the cases reached.
    pub coverage: Coverage,
    /// How long it took.
    pub elapsed: Duration,
}

impl Summary {
    /// The names of the rules and the codes of the faults that no case reached.
    pub fn unreached(&self, cases: &Cases) -> Vec<&'static str> {
        let all = cases
            .rules()
            .map(|rule| rule.name)
            .chain(cases.faults().iter().map(|failure| failure.code));
        all.filter(|name| !self.coverage.has(name)).collect()
    }
}

/// Tests the cases of a campaign.
pub fn fuzz(cases: &Cases, campaign: &Campaign, observer: &dyn Observer) -> Result<Summary, Error> {
    let shared = Shared {
        cases,
        campaign,
        observer,
        judge: Judge::new(cases)?,
        start: Instant::now(),
        taken: AtomicU64::new(0),
        kinds: Mutex::default(),
    };
    let parts: Vec<_> = std::thread::scope(|scope| {
        let spawn = |_| std::thread::Builder::new().spawn_scoped(scope, || shared.work()).ok();
        let helpers: Vec<_> = (1..campaign.jobs).filter_map(spawn).collect();
        let joined = helpers
            .into_iter()
            .map(|helper| helper.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)));
        std::iter::once(shared.work()).chain(joined).collect()
    });
    let mut summary = Summary { elapsed: shared.start.elapsed(), ..Summary::default() };
    for part in parts {
        summary.tested += part.tested;
        summary.failed += part.failed;
        summary.skipped += part.skipped;
        summary.findings.extend(part.findings);
        summary.coverage.add(part.coverage);
    }
    summary.findings.sort_by_key(|finding| finding.number);
    Ok(summary)
}

struct Shared<'a> {
    cases: &'a Cases,
    campaign: &'a Campaign,
    observer: &'a dyn Observer,
    judge: Judge,
    start: Instant,
    /// How many cases of this shard have been taken.
    taken: AtomicU64,
    /// The kinds of fault found so far.
    kinds: Mutex<BTreeSet<(Property, &'static str)>>,
}

impl Shared<'_> {
    fn next_number(&self) -> Option<u64> {
        let is_late = self.campaign.time.is_some_and(|time| self.start.elapsed() >= time);
        let number = self.campaign.number(self.taken.fetch_add(1, Ordering::Relaxed));
        number.filter(|_| !is_late && !self.observer.is_interrupted())
    }

    fn work(&self) -> Summary {
        let mut summary = Summary::default();
        while let Some(number) = self.next_number() {
            let Some(case) = self.cases.case(self.campaign.seed, number) else {
                summary.skipped += 1;
                continue;
            };
            summary.tested += 1;
            self.observer.tested();
            let Err(violation) = self.judge(number, &case, &mut summary.coverage) else { continue };
            summary.failed += 1;
            if self.is_new_kind(&case, &violation) {
                self.observer
                    .found(summary.findings.push_mut(self.shrink(number, case, violation)));
            }
        }
        summary
    }

    fn judge(&self, number: u64, case: &Case, coverage: &mut Coverage) -> Result<(), Violation> {
        self.judge.judge(case, coverage)?;
        if number < case.cases().faults().len() as u64 || number.is_multiple_of(DERIVED_EVERY) {
            self.judge.judge_derivations(case)?;
        }
        let is_chosen =
            self.campaign.native_every.is_some_and(|every| number.is_multiple_of(every));
        if is_chosen { self.judge.judge_backends(case, coverage) } else { Ok(()) }
    }

    fn is_new_kind(&self, case: &Case, violation: &Violation) -> bool {
        let code = if violation.is_twin { case.fault.code } else { "" };
        self.kinds.lock().is_ok_and(|mut kinds| {
            kinds.len() < MOST_FINDINGS && kinds.insert((violation.property, code))
        })
    }

    fn shrink(&self, number: u64, case: Case, mut violation: Violation) -> Finding {
        let mut tries = 0;
        let case = case.shrink(|candidate| {
            tries += 1;
            if tries > MOST_SHRINKS || !self.observer.shrinks() || self.observer.is_interrupted() {
                return None;
            }
            let found = self.judge(number, candidate, &mut Coverage::default()).err();
            let kind = |own: &Violation| (own.property, own.is_twin);
            let same = found.filter(|found| kind(found) == kind(&violation));
            Some(same.map(|found| violation = found).is_some())
        });
        Finding { number, case, violation }
    }
}
