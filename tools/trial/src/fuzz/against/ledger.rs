//! All that a compiler has answered so far, and what follows from it for each trait.

use std::collections::BTreeSet;
use std::ops::Range;
use std::sync::Arc;

use sem_core::rules::Failure;
use sem_core::{Map, Set};

use crate::compiler::Gist;
use crate::edit::{Key, Side, Specimen};
use crate::results::{Mismatch, Problem};

/// What came of giving the compiler one program.
pub(super) struct Answer {
    pub(super) program: String,
    /// What it did wrong, if anything.
    pub(super) mismatch: Option<Mismatch>,
    /// What it said; or, if the program's run went wrong, what that printed.
    pub(super) said: String,
    pub(super) gist: Gist,
    /// Whether the compiled program was run.
    pub(super) was_run: bool,
}

/// An answer about a specimen, with what outlasts the specimen.
pub(super) struct Record {
    pub(super) answer: Arc<Answer>,
    pub(super) failure: Option<&'static Failure>,
    pub(super) traits: Set<Key>,
    /// The traits of a twin's valid side.
    context: Set<Key>,
}

/// How many of the programs with some trait went right, and how many went wrong.
#[derive(Clone, Copy, Default)]
pub(super) struct Tally {
    pub(super) right: u32,
    pub(super) wrong: u32,
    /// How many of the right ones were run too.
    pub(super) ran: u32,
}

/// Some traits that the compiler gets wrong when a valid program has them all.
pub(super) struct Ban {
    pub(super) traits: Vec<Key>,
    /// Whether they only go wrong in a run, so that a twin may have them.
    pub(super) is_for_runs: bool,
}

#[derive(Default)]
pub(super) struct Ledger {
    /// By program.
    pub(super) records: Map<String, Record>,
    tallies: Map<Key, Tally>,
    bans: Vec<Ban>,
    /// The lines that the compiler prints when all is well.
    small_talk: Set<String>,
}

impl Answer {
    pub(super) fn problem(&self) -> Option<Problem> {
        self.mismatch.as_ref().map(|mismatch| mismatch.problem)
    }

    pub(super) fn is_right(&self) -> bool {
        self.mismatch.is_none()
    }
}

impl Ledger {
    pub(super) fn add(&mut self, specimen: &Specimen, answer: Arc<Answer>) {
        let context = specimen.fault.iter().flat_map(|_| &specimen.construct_keys).copied();
        let (failure, traits) = (specimen.failure(), specimen.keys().clone());
        let record = Record { answer, failure, traits, context: context.collect() };
        if failure.is_none() && record.answer.is_right() {
            self.small_talk.extend(record.answer.gist.lines.iter().cloned());
        }
        if self.is_news(&record) {
            count(&mut self.tallies, &record);
        }
        self.records.insert(record.answer.program.clone(), record);
    }

    /// From now on, and in hindsight: a twin that had these traits was rejected for their sake.
    pub(super) fn ban(&mut self, bans: impl IntoIterator<Item = Ban>) {
        self.bans.extend(bans.into_iter().filter(|ban| !ban.traits.is_empty()));
        let mut tallies = Map::default();
        let news = self.records.values().filter(|record| self.is_news(record));
        news.for_each(|record| count(&mut tallies, record));
        self.tallies = tallies;
    }

    pub(super) fn bans(&self) -> usize {
        self.bans.len()
    }

    fn counts(&self, record: &Record) -> bool {
        let has_all = |ban: &Ban| ban.traits.iter().all(|key| record.context.contains(key));
        !record.answer.is_right() || !self.bans.iter().any(|ban| !ban.is_for_runs && has_all(ban))
    }

    /// A failure that a ban explains says nothing against the program's other traits.
    fn is_news(&self, record: &Record) -> bool {
        let has_all = |ban: &Ban| ban.traits.iter().all(|key| record.traits.contains(key));
        self.counts(record) && (record.answer.is_right() || !self.bans.iter().any(has_all))
    }

    /// The answers that show something.
    pub(super) fn counted(&self) -> impl Iterator<Item = &Record> {
        self.records.values().filter(|record| self.counts(record))
    }

    /// Whether a program with all of some traits has gone right.
    pub(super) fn has_cleared(&self, traits: &Set<Key>) -> bool {
        self.counted().any(|record| record.answer.is_right() && traits.is_subset(&record.traits))
    }

    pub(super) fn tally(&self, key: Key) -> Tally {
        self.tallies.get(&key).copied().unwrap_or_default()
    }

    /// Whether no program with a trait has gone right.
    pub(super) fn suspects(&self, key: Key) -> bool {
        self.tally(key).right == 0
    }

    /// Whether a trait is still to be tried. Each failure that had it was a try too, if a poor one.
    pub(super) fn is_new(&self, key: Key) -> bool {
        let Tally { right, wrong, .. } = self.tally(key);
        right == 0 && wrong < 6
    }

    /// The places at which a specimen's valid side has something that is known to fail. If only its
    /// twin has it, that is where they differ.
    pub(super) fn banned_places(&self, specimen: &Specimen) -> Vec<Range<usize>> {
        let applies = |ban: &&Ban| {
            !(ban.is_for_runs && specimen.fault.is_some())
                && ban.traits.iter().all(|key| specimen.construct_keys.contains(key))
        };
        let places = |ban: &Ban| {
            let found = specimen.constructs.iter().filter(|it| it.key == ban.traits[0]);
            let found: Vec<_> = found.map(|it| it.place.clone()).collect();
            if found.is_empty() { vec![specimen.draft.difference(Side::Valid)] } else { found }
        };
        self.bans.iter().filter(applies).flat_map(places).collect()
    }

    /// The words that set an answer apart from those about valid programs.
    pub(super) fn complaint<'a>(&self, answer: &'a Answer) -> BTreeSet<&'a str> {
        let lines = answer.gist.lines.iter().filter(|line| !self.small_talk.contains(*line));
        lines.flat_map(|line| line.split(' ')).collect()
    }

    /// Whether two answers differ at most in a word or two, which may be the names of types.
    pub(super) fn sound_alike(&self, one: &Answer, other: &Answer) -> bool {
        let (one, other) = (self.complaint(one), self.complaint(other));
        let differing = one.symmetric_difference(&other).count();
        differing == 0 || differing <= 3 && one.intersection(&other).count() > differing + 1
    }
}

fn count(tallies: &mut Map<Key, Tally>, record: &Record) {
    for &key in &record.traits {
        let tally = tallies.entry(key).or_default();
        *(if record.answer.is_right() { &mut tally.right } else { &mut tally.wrong }) += 1;
        tally.ran += u32::from(record.answer.is_right() && record.answer.was_run);
    }
}
