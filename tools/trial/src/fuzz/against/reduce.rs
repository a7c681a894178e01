//! Shrinking a case against a slow compiler.
//!
//! Shrinking is free as long as the compiler is not asked. So we guess which traits matter, shrink
//! the case as far as it keeps them, and ask once. Only if the guesses fail is it cut step by step.

use std::collections::{BTreeSet, HashSet};

use sem_core::generate::Case;

use super::bench::{Bench, Disagreement};
use super::suspects::{Suspects, Trait, tokens};
use crate::results::Problem;

/// A program of this many lines is small enough to read, and not worth more runs.
const SMALL: usize = 12;
/// How many of the most suspect traits are each tried alone.
const LONE_SUSPECTS: usize = 4;
/// The passes of cutting: how much of the program a step may leave, in hundredths.
const STEPS: [usize; 2] = [60, 80];
/// How many candidates one free shrink may look at.
const MOST_CANDIDATES: usize = 10_000;

pub(super) struct Reducer<'a> {
    bench: &'a Bench<'a>,
    /// The smallest disagreement so far.
    best: Disagreement,
    suspects: Suspects,
    /// How many more cases the compiler may be asked about.
    budget: usize,
    tried: HashSet<String>,
}

impl<'a> Reducer<'a> {
    pub(super) fn new(
        bench: &'a Bench<'a>,
        found: Disagreement,
        suspects: Suspects,
        budget: usize,
    ) -> Reducer<'a> {
        Reducer { bench, best: found, suspects, budget, tried: HashSet::new() }
    }

    /// The smallest disagreement of the same kind, and what has been learnt on the way.
    pub(super) fn reduce(mut self) -> (Disagreement, Suspects) {
        let mut guess = self.try_guesses();
        // A wrong guess can keep the culprit by luck, and the smaller program has fewer suspects.
        if guess.is_some() && !self.best.is_twin {
            guess = self.try_guesses().or(guess);
        }
        if guess.as_ref().is_none_or(|traits| traits.len() > 1) {
            for step in STEPS {
                self.best.case.clone().shrink(|candidate| self.try_step(candidate, step));
            }
        }
        if self.best.mismatch.problem != Problem::WrongOutput
            || self.best.case.prunes_to_one_output()
        {
            self.prune(&guess.unwrap_or_default());
        }
        (self.best, self.suspects)
    }

    /// Shrinks by the first guess that holds, and returns it.
    fn try_guesses(&mut self) -> Option<Vec<Trait>> {
        self.guesses().into_iter().find(|traits| {
            let smallest = self.best.case.clone().shrink(self.keeping(traits));
            self.still_disagrees(&smallest) == Some(true)
        })
    }

    /// Drops lines: all that can go at once, if that works, or else a few at a time.
    fn prune(&mut self, wanted: &[Trait]) {
        let bench = self.bench;
        let (mut keeps, case) = (self.keeping(wanted), self.best.case.clone());
        let smallest = case.clone().prune(|cut| Some(keeps(cut)? && bench.has_true_labels(cut)));
        if self.still_disagrees(&smallest) != Some(true) {
            case.prune(|cut| {
                if bench.has_true_labels(cut) { self.try_step(cut, 100) } else { Some(false) }
            });
        }
    }

    /// Sets of traits that may be all that the disagreement needs, the boldest first.
    fn guesses(&self) -> Vec<Vec<Trait>> {
        let ranked = self.suspects.ranked(self.bench.traits(&self.best.program()));
        let first = |count: usize| ranked.iter().take(count).cloned();
        let lone = first(LONE_SUSPECTS).map(|suspect| vec![suspect]);
        let together = [2, 4, 8, 16].map(|count| first(count).collect());
        let twin = self.best.case.twin();
        let faulty_line = twin.line.and_then(|line| twin.text.lines().nth(line as usize - 1));
        match faulty_line.filter(|_| self.best.is_twin) {
            Some(line) => [Vec::new(), tokens(line).collect()].into_iter().chain(lone).collect(),
            None => lone.chain(together).collect(),
        }
    }

    /// A test, which costs no run, of whether a candidate still has some traits.
    fn keeping<'t>(&self, wanted: &'t [Trait]) -> impl FnMut(&Case) -> Option<bool> + use<'a, 't> {
        let needs_rules = wanted.iter().any(|found| matches!(found, Trait::Rule(_)));
        let (bench, best) = (self.bench, self.best.clone());
        let mut candidates = if self.budget > 0 { MOST_CANDIDATES } else { 0 };
        move |candidate| {
            candidates = candidates.checked_sub(1)?;
            let program = best.side_of(candidate);
            let traits: BTreeSet<_> =
                if needs_rules { bench.traits(&program) } else { tokens(&program).collect() };
            Some(wanted.iter().all(|found| traits.contains(found)))
        }
    }

    /// Asks about a candidate only if it has fewer lines, and at most some hundredths of the text.
    fn try_step(&mut self, candidate: &Case, hundredths: usize) -> Option<bool> {
        let (before, after) = (self.best.program(), self.best.side_of(candidate));
        let is_worth_a_run = after.lines().count() < before.lines().count()
            && after.len() * 100 <= before.len() * hundredths;
        match before.lines().count() {
            ..=SMALL => None,
            _ if is_worth_a_run => self.still_disagrees(candidate),
            _ => Some(false),
        }
    }

    /// Asks the compiler, unless the budget is spent.
    fn still_disagrees(&mut self, candidate: &Case) -> Option<bool> {
        let program = self.best.side_of(candidate);
        if program == self.best.program() || !self.tried.insert(program.clone()) {
            return Some(false);
        }
        self.budget = self.budget.checked_sub(1)?;
        let Ok(found) = self.bench.retry(&self.best, candidate) else {
            self.budget = 0;
            return None;
        };
        self.suspects.note(self.bench.traits(&program), found.is_some());
        Some(found.map(|found| self.best = found).is_some())
    }
}
