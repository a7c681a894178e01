//! The search for the dialect that best fits a suite. Labels may be wrong, so it lowers a cost, and
//! takes any step that helps more tests than it harms.
//!
//! Each test that does not fit proposes the steps that would help it. Only those are tried on the
//! other tests, and only until the harm outweighs the gain.

use rayon::prelude::*;
use sem_core::dialect::{Change, Kind, Switch};
use sem_core::{Dialect, Set};

use super::example::Example;
use super::moves;

/// From how many of the most promising dialects the search starts.
const MOST_STARTS: usize = 3;
/// On how many tests the starts are ranked.
const MOST_RANKING_TESTS: usize = 80;
/// How many steps in a row one test may propose.
const LONGEST_PATH: usize = 12;

/// The best dialect that can be reached from the best of some starts. The first wins a tie.
pub(super) fn best(starts: &[&'static Dialect], examples: &[Example]) -> Option<&'static Dialect> {
    let all: Vec<_> = examples.iter().collect();
    let valid: Vec<_> = examples.iter().filter(|example| example.is_valid).collect();
    let some: Vec<_> =
        examples.iter().step_by(all.len().div_ceil(MOST_RANKING_TESTS).max(1)).collect();
    let mut starts = starts.to_vec();
    starts.sort_by_cached_key(|&start| Climb::new(start, &some).total());
    let mut best: Option<Climb<'_>> = None;
    for start in starts.into_iter().take(MOST_STARTS) {
        // A dialect that rejects everything fits every invalid test, and would never be left. So the
        // valid tests come first.
        let lenient = Climb::new(start, &valid).finish().dialect;
        let is_known = |best: &Climb<'_>| best.dialect.differences(lenient).next().is_none();
        if best.as_ref().is_some_and(is_known) {
            continue;
        }
        let climb = Climb::new(lenient, &all).finish();
        best = best.filter(|best| best.total() <= climb.total()).or(Some(climb));
        if best.as_ref().is_some_and(|best| best.total() == 0) {
            break;
        }
    }
    best.map(|best| best.dialect)
}

struct Climb<'a> {
    dialect: &'static Dialect,
    examples: &'a [&'a Example],
    costs: Vec<u32>,
    /// The examples in the order in which a step is tried on them: those that objected last, first.
    order: Vec<usize>,
}

impl<'a> Climb<'a> {
    fn new(dialect: &'static Dialect, examples: &'a [&'a Example]) -> Climb<'a> {
        let costs = examples.par_iter().map(|example| example.cost(dialect)).collect();
        let mut order: Vec<_> = (0..examples.len()).collect();
        order.sort_by_key(|&index| !examples[index].is_valid);
        Climb { dialect, examples, costs, order }
    }

    fn total(&self) -> u64 {
        self.costs.iter().copied().map(u64::from).sum()
    }

    fn finish(mut self) -> Climb<'a> {
        // Finding a test's proposals takes hundreds of checks, so they are kept while its cost stays.
        let mut proposals = vec![(0, Vec::new()); self.examples.len()];
        loop {
            let (before, mut tried) = (self.total(), Set::default());
            for (index, (known_cost, steps)) in proposals.iter_mut().enumerate() {
                let cost = self.costs[index];
                if cost > 0 && std::mem::replace(known_cost, cost) != cost {
                    *steps = proposals_of(self.examples[index], self.dialect, cost);
                }
                let reached =
                    steps.iter().filter(|_| cost > 0).filter_map(|it| self.dialect.with(it));
                let fresh: Vec<_> = reached.filter(|&dialect| tried.insert(dialect)).collect();
                self.take_best(&fresh);
            }
            if self.total() == before {
                return self;
            }
        }
    }

    /// Moves to the best of some dialects, if that is a gain.
    fn take_best(&mut self, candidates: &[&'static Dialect]) {
        for &candidate in candidates {
            if let Some(costs) = self.costs_if_lower(candidate) {
                (self.dialect, self.costs) = (candidate, costs);
            }
        }
    }

    fn costs_if_lower(&mut self, dialect: &'static Dialect) -> Option<Vec<u32>> {
        const BATCH: usize = 16;
        let (limit, mut costs) = (self.total(), self.costs.clone());
        // Only the examples that do not fit can gain, so after them the total can only grow.
        let (mut fitting, mut others): (Vec<usize>, Vec<usize>) =
            self.order.iter().partition(|&&index| self.costs[index] == 0);
        others.append(&mut fitting);
        let mut total = 0;
        for batch in others.chunks(BATCH) {
            let found: Vec<_> =
                batch.par_iter().map(|&it| self.examples[it].cost(dialect)).collect();
            for (&index, cost) in batch.iter().zip(found) {
                (costs[index], total) = (cost, total + u64::from(cost));
            }
            if total >= limit {
                self.order.sort_by_key(|&index| costs[index] <= self.costs[index]);
                return None;
            }
        }
        (total < limit).then_some(costs)
    }
}

/// The changes that bring a dialect nearer to fitting one example: single steps, and the ever longer
/// starts of a path that takes the best step each time.
fn proposals_of(example: &Example, start: &'static Dialect, cost: u32) -> Vec<Vec<Change>> {
    let (mut reached, mut dialect, mut cost) = (Set::default(), start, cost);
    for turn in 0..LONGEST_PATH {
        let mut steps = lifts(example, dialect);
        if steps.is_empty() {
            let costs = moves::neighbours(dialect).into_par_iter().map(|it| (example.cost(it), it));
            steps = costs.filter(|&(own, _)| own < cost).collect();
            steps.sort_by_key(|&(own, _)| own);
        }
        let Some(&best) = steps.first() else { break };
        (cost, dialect) = best;
        let wanted = if turn == 0 { steps.len() } else { 1 };
        if !reached.insert(dialect) {
            break;
        }
        reached.extend(steps.iter().take(wanted).map(|&(_, step)| step));
        if cost == 0 {
            break;
        }
    }
    reached.into_iter().map(|dialect| moves::changes(start, dialect)).collect()
}

/// The steps that the errors of a valid example name, with their costs: all together, then each
/// alone, then the other values of those switches. They may reveal more errors than they lift.
fn lifts(example: &Example, dialect: &'static Dialect) -> Vec<(u32, &'static Dialect)> {
    let errors =
        if example.is_valid { example.program.first_errors_in(dialect) } else { Vec::new() };
    let named = errors.iter().filter_map(|error| error.lifted_by);
    let named: Set<_> = named.filter(|change| dialect.has(change.feature) != change.on).collect();
    let is_named = |it: &&Switch| {
        it.kind == Kind::Choice && named.iter().any(|own| it.features().contains(&own.feature))
    };
    let others =
        dialect.variation.switches.iter().filter(is_named).flat_map(|it| it.flips(dialect));
    let singles = named.iter().copied().chain(others).map(|change| vec![change]);
    let groups = [Vec::from_iter(named.iter().copied())].into_iter().chain(singles);
    let steps: Set<_> = groups.flat_map(|changes| moves::after(dialect, &changes)).collect();
    let steps = steps.into_iter().filter(|&step| step != dialect);
    let mut steps: Vec<_> = steps.map(|step| (example.cost(step), step)).collect();
    steps.sort_by_key(|&(cost, _)| cost);
    steps
}
