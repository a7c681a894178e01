//! Shrinking a program that the compiler gets wrong, in few calls.
//!
//! Shrinking is free while only sem is asked. So we list the program's traits, the most suspect
//! first, and shrink it as far as it keeps the first half of them. One call says whether that half
//! was enough, and a binary search finds the last trait that is needed. Then the search starts again
//! among those before it.

use std::cmp::Reverse;
use std::sync::Arc;

use sem_driver::Error;

use super::bench::{Bench, Depth};
use super::bug::Bug;
use super::ledger::Answer;
use crate::compiler::Gist;
use crate::edit::shrink::Goal;
use crate::edit::{Key, Specimen, Trait};
use crate::results::Problem;

/// How many calls one program may take, and how many of them may go to cuts made one at a time.
const MOST_CALLS: u64 = 40;
const MOST_SINGLE_CUTS: usize = 10;

/// Something about a program that its failure may need.
#[derive(Clone)]
enum Mark {
    Trait(Key),
    /// It prints this line.
    Prints(String),
    /// It has this text. This stands for all that no trait describes.
    Text(String),
}

impl Mark {
    fn key(&self) -> Option<Key> {
        if let Mark::Trait(key) = self { Some(*key) } else { None }
    }
}

struct Isolation<'a, 'b> {
    bench: &'a mut Bench<'b>,
    bug: &'a mut Bug,
    /// The call after which the search ends.
    last_call: u64,
}

/// Shrinks a bug's program. If the calls run out, it keeps the smallest so far.
pub(super) fn isolate(bench: &mut Bench<'_>, bug: &mut Bug) -> Result<(), Error> {
    let last_call = bench.compiler.calls() + MOST_CALLS;
    let mut isolation = Isolation { bench, bug, last_call };
    let needed = isolation.search()?;
    isolation.bug.needs = needed.iter().filter_map(Mark::key).collect();
    if isolation.bug.needs.len() < needed.len() {
        isolation.cut_singly()?;
    }
    Ok(())
}

impl Isolation<'_, '_> {
    /// Returns the marks that the failure needs.
    fn search(&mut self) -> Result<Vec<Mark>, Error> {
        let (mut marks, mut likely) = self.marks();
        // The simplest program of all is known to pass, unless it has a mistake or a disguise.
        let (mut needed, mut may_need_none) = (Vec::new(), !self.bug.is_plain_valid());
        while !(marks.is_empty() || may_need_none && self.fails_with(&needed)?) {
            marks.truncate(self.shortest_start(&needed, &marks, likely)?);
            needed.extend(marks.pop());
            (likely, may_need_none) = (likely.min(marks.len()), true);
        }
        Ok(needed)
    }

    /// How many of the first `marks` the failure needs, besides those `needed`. The answer is
    /// probably within the first `likely`, so the search looks there first.
    fn shortest_start(
        &mut self,
        needed: &[Mark],
        marks: &[Mark],
        likely: usize,
    ) -> Result<usize, Error> {
        let (mut passes, mut fails) = (0, marks.len());
        while passes + 1 < fails {
            let is_among_likely = passes < likely && likely < fails;
            let middle =
                passes.midpoint(if is_among_likely { likely } else { fails }).max(passes + 1);
            let is_enough = self.fails_with(&[needed, &marks[..middle]].concat())?;
            *(if is_enough { &mut fails } else { &mut passes }) = middle;
        }
        Ok(fails)
    }

    /// The marks of the program, the most suspect first, and how many have never gone right.
    fn marks(&self) -> (Vec<Mark>, usize) {
        let (Bug { specimen, answer, .. }, ledger) = (&*self.bug, &self.bench.ledger);
        let lines = Gist::numbers_in(&answer.said);
        let lines = if answer.was_run { Vec::new() } else { lines };
        let is_named = |it: &Trait| lines.contains(&specimen.tree().line_of(it.place.start));
        let mut traits: Vec<_> = specimen.traits().iter().collect();
        traits.sort_by_cached_key(|it| {
            (self.bug.alibis(it.key, ledger), !is_named(it), Reverse(it.weight))
        });
        let mut keys: sem_core::Set<_> = traits.iter().map(|it| it.key).collect();
        let is_suspect = |key: Key| self.bug.alibis(key, ledger) == 0;
        // A trait may have gone right in code that never ran, so that says little of a wrong output.
        keys.retain(|&key| answer.problem() != Some(Problem::WrongOutput) || is_suspect(key));
        let wrong_line = self.first_wrong_line().map(Mark::Prints);
        let likely = keys.iter().filter(|&&key| is_suspect(key)).count();
        let likely = likely + usize::from(wrong_line.is_some());
        let texts = specimen.text().lines().map(|line| Mark::Text(line.trim().into()));
        let marks = wrong_line.into_iter().chain(keys.into_iter().map(Mark::Trait));
        (marks.chain(texts).collect(), likely)
    }

    fn first_wrong_line(&self) -> Option<String> {
        let Bug { specimen, answer, .. } = &*self.bug;
        (answer.problem() == Some(Problem::WrongOutput)).then_some(())?;
        let (expected, mut found) =
            (self.bench.referee.output(specimen.text())?, answer.said.lines());
        expected.lines().find(|&line| Some(line) != found.next()).map(String::from)
    }

    /// Whether the simplest program with some marks still fails.
    fn fails_with(&mut self, marks: &[Mark]) -> Result<bool, Error> {
        if self.bench.compiler.calls() >= self.last_call {
            return Ok(false);
        }
        let traits = &marks.iter().filter_map(Mark::key).collect();
        let goal = Goal { traits, test: &|it| self.has(it, marks), is_thorough: true };
        let smaller = self.bench.shrink(&self.bug.specimen, goal);
        self.adopt_if_failing(smaller)
    }

    fn has(&self, specimen: &Specimen, marks: &[Mark]) -> bool {
        let (keys, referee) = (specimen.keys(), &self.bench.referee);
        let has = |mark: &Mark| match mark {
            Mark::Trait(key) => keys.contains(key),
            Mark::Text(text) => specimen.text().contains(text),
            Mark::Prints(line) => {
                referee.output(specimen.text()).is_some_and(|all| all.lines().any(|it| it == line))
            }
        };
        let wording = |it: &Specimen| it.fault.as_ref().map(|fault| fault.wording());
        wording(specimen) == wording(&self.bug.specimen)
            && marks.iter().rev().all(has)
            && self.bug.disguise.is_none_or(|it| it.of(&specimen.valid, referee).is_some())
    }

    /// Any failure counts, since a smaller program that shows another bug is welcome too. The first
    /// bug's traits are then still untried, and it will come again.
    fn adopt_if_failing(&mut self, smaller: Specimen) -> Result<bool, Error> {
        if smaller.text() == self.bug.specimen.text() {
            return Ok(true);
        }
        let Some(answer) = self.ask(&smaller)? else { return Ok(false) };
        let fails = !answer.is_right();
        if fails {
            (self.bug.specimen, self.bug.answer) = (smaller, answer);
        } else {
            self.bug.near_miss = Some(smaller);
        }
        Ok(fails)
    }

    fn ask(&mut self, specimen: &Specimen) -> Result<Option<Arc<Answer>>, Error> {
        let Some(disguise) = self.bug.disguise else {
            return self.bench.ask(specimen, self.bug.depth()).map(Some);
        };
        let text = disguise.of(&specimen.valid, &self.bench.referee);
        text.map(|text| self.bench.put((&text, &specimen.valid), true, Depth::Verdict)).transpose()
    }

    /// Goes on where marks are too coarse, by asking about one cut at a time.
    fn cut_singly(&mut self) -> Result<(), Error> {
        let mut misses = 0;
        while misses < MOST_SINGLE_CUTS && self.bench.compiler.calls() < self.last_call {
            let (bench, best) = (&*self.bench, self.bug.specimen.clone());
            let is_worth_a_call = |it: &Specimen| {
                !bench.ledger.records.contains_key(it.text())
                    && self.bug.could_show_in(it, bench)
                    && self.has(it, &[])
                    && bench.is_fit(it)
            };
            let Some(next) = bench.editor().simpler(&best).find(is_worth_a_call) else { break };
            let next = bench.editor().tidied(next, &|_| true);
            misses += usize::from(!self.adopt_if_failing(next)?);
        }
        Ok(())
    }
}
