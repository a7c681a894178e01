//! Fuzzing another compiler: trying cases in batches, and grouping what it gets wrong by rule.

mod bench;
mod reduce;
mod suspects;

use std::collections::{BTreeMap, BTreeSet};
use std::time::Instant;

use rayon::prelude::*;
use sem_core::generate::{Case, Cases};
use sem_core::rules::Rule;
use sem_driver::Error;

use self::bench::{Bench, Disagreement};
use self::reduce::Reducer;
use self::suspects::{Suspects, Trait};
use super::Campaign;
use crate::compiler::Compiler;
use crate::results::{Entry, Problem};

/// How many cases are tried before what they found is shrunk, unless there are more threads.
const BATCH: usize = 24;
/// How many cases the compiler is asked about to shrink one disagreement.
const SHRINK_BUDGET: usize = 60;
/// After this many shrinks that led to a known group, the next get only a few runs.
const MOST_REPEATS: usize = 6;
const SMALL_SHRINK_BUDGET: usize = 3;

/// What a campaign against a compiler came to.
#[derive(Default)]
pub struct Hunt {
    /// How many cases were tried.
    pub tested: u64,
    /// For each code, how many of its twins counted: those whose originals were accepted.
    pub twins: BTreeMap<&'static str, u64>,
    /// One for each rule and way of getting it wrong.
    pub witnesses: Vec<Witness>,
}

/// The smallest case of a group of disagreements.
pub struct Witness {
    /// The number of the case that it was shrunk from.
    pub number: u64,
    /// The shrunk case.
    pub case: Case,
    /// Whether it is the twin that the compiler gets wrong.
    pub is_twin: bool,
    /// The group as a report shows it.
    pub entry: Entry,
    problem: Problem,
    /// The traits by which other valid programs are taken to show the same bug.
    marks: Vec<Trait>,
}

/// Tries a compiler on the cases of a campaign, on the threads of the current rayon pool.
/// `progress` hears of each case. An interruption ends the campaign, and keeps what it has found.
pub fn hunt(
    compiler: &Compiler,
    cases: &Cases,
    campaign: &Campaign,
    progress: &(dyn Fn() + Sync),
) -> Result<Hunt, Error> {
    let start = Instant::now();
    compiler.set_up(cases, false)?;
    let bench = Bench::new(compiler, cases)?;
    let mut hunter =
        Hunter { bench: &bench, hunt: Hunt::default(), suspects: Suspects::default(), repeats: 0 };
    let mut numbers = (0..).map_while(|position| campaign.number(position));
    let try_number = |&number: &u64| {
        let has_time = campaign.time.is_none_or(|time| start.elapsed() < time);
        let case = cases.case(campaign.seed, number).filter(|_| has_time)?;
        let found = bench.try_case(number, &case);
        progress();
        Some(found.map(|found| (case, found)))
    };
    loop {
        let batch: Vec<_> = numbers.by_ref().take(BATCH.max(campaign.jobs * 2)).collect();
        let trials: Vec<_> = batch.par_iter().with_max_len(1).filter_map(try_number).collect();
        if trials.is_empty() || !hunter.take(trials)? {
            return Ok(hunter.hunt);
        }
    }
}

struct Hunter<'a> {
    bench: &'a Bench<'a>,
    hunt: Hunt,
    suspects: Suspects,
    repeats: usize,
}

type Trial = Result<(Case, Option<Disagreement>), Error>;

impl Hunter<'_> {
    /// Learns from a batch, and says whether to go on.
    fn take(&mut self, trials: Vec<Trial>) -> Result<bool, Error> {
        let (mut pending, mut goes_on) = (Vec::new(), true);
        for trial in trials {
            match trial {
                Ok((case, found)) => {
                    self.count(&case, found.as_ref());
                    pending.extend(found);
                }
                Err(Error::Interrupted) => goes_on = false,
                Err(error) => return Err(error),
            }
        }
        pending.sort_by_cached_key(|found| found.program().len());
        while !pending.is_empty() {
            pending = self.shrink_one_of_each_kind(pending);
        }
        Ok(goes_on)
    }

    fn count(&mut self, case: &Case, found: Option<&Disagreement>) {
        let original_failed = found.is_some_and(|found| !found.is_twin);
        self.suspects.note(self.bench.traits(&case.valid()), original_failed);
        self.hunt.tested += 1;
        if !original_failed {
            *self.hunt.twins.entry(case.fault.code).or_default() += 1;
        }
    }

    /// Returns the rest, which the new groups may well explain.
    fn shrink_one_of_each_kind(&mut self, mut pending: Vec<Disagreement>) -> Vec<Disagreement> {
        pending.retain(|found| !self.join_known_group(found));
        let mut kinds = BTreeSet::new();
        let (firsts, rest): (Vec<_>, _) =
            pending.into_iter().partition(|found| kinds.insert(found.kind()));
        let reduce = |found: Disagreement| {
            let is_promising = found.is_twin || self.repeats < MOST_REPEATS;
            let budget = if is_promising { SHRINK_BUDGET } else { SMALL_SHRINK_BUDGET };
            Reducer::new(self.bench, found, self.suspects.clone(), budget).reduce()
        };
        let reduced: Vec<_> = firsts.into_par_iter().with_max_len(1).map(reduce).collect();
        for (found, suspects) in reduced {
            self.add_group(found, &suspects);
        }
        rest
    }

    fn join_known_group(&mut self, found: &Disagreement) -> bool {
        let traits = self.bench.traits(&found.program());
        let explains = |witness: &&mut Witness| {
            (witness.problem, witness.entry.code) == found.kind()
                && witness.marks.iter().all(|mark| traits.contains(mark))
        };
        self.hunt.witnesses.iter_mut().find(explains).map(|known| known.entry.cases += 1).is_some()
    }

    fn add_group(&mut self, found: Disagreement, suspects: &Suspects) {
        let (program, kind) = (found.program(), found.kind());
        let mut marks = suspects.ranked(self.bench.traits(&program));
        marks.truncate(usize::from(!found.is_twin));
        let to_blame = || marks.first()?.rule_in(&self.bench.reading, &program);
        let rule: Option<&Rule> = found.fault().map(|fault| fault.rule).or_else(to_blame);
        let mut entry = Entry::new("").about(rule, found.fault());
        let is_same = |witness: &&mut Witness| {
            (witness.problem, witness.entry.code) == kind && witness.entry.rule == entry.rule
        };
        if let Some(known) = self.hunt.witnesses.iter_mut().find(is_same) {
            known.entry.cases += 1;
            self.repeats += 1;
            return;
        }
        let Disagreement { number, case, is_twin, mismatch } = found;
        if let [Trait::Token(token)] = &marks[..] {
            entry.note =
                Some(format!("what the failing programs have in common seems to be `{token}`"));
        }
        (entry.program, entry.line) = (Some(program), case.twin().line.filter(|_| is_twin));
        let entry = entry.with(vec![mismatch]);
        self.hunt.witnesses.push(Witness { number, case, is_twin, entry, problem: kind.0, marks });
    }
}
