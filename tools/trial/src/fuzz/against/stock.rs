//! Where programs come from: the generator, the dialect's samples, the rules' examples, and random
//! edits of all those. They cost no call, so there are far more than will be asked about.

use rayon::prelude::*;
use sem_core::generate::{Case, Random};
use sem_core::rules::Kind;

use super::bench::Bench;
use super::outputs::Outputs;
use super::twins::{Candidate, Twins};
use super::valid::Seeds;
use crate::edit::{Draft, Fault, Specimen};
use crate::fuzz::Campaign;

/// For each call, how many random edits are tried in search of new twins.
const EDITS_FOR_A_CALL: usize = 36;
/// For each call, how many cases are generated only for their twins.
const TWINS_FOR_A_CALL: usize = 6;
/// How many more twins each code starts with, since most twins of some codes turn on an open point.
const SPARE_TWINS: usize = 8;
/// How many edits are tried on each of the first twins of a code.
const VARIATIONS: u64 = 64;
/// How many of the latest twins are kept to be edited further.
const MOST_RECENT: usize = 200;

/// The programs that are at hand.
pub(super) struct Stock<'a> {
    pub(super) seeds: Seeds,
    pub(super) twins: Twins,
    pub(super) outputs: Outputs,
    /// Twins that were asked about. They are small, so editing them is quick.
    recent: Vec<Specimen>,
    campaign: &'a Campaign,
    /// How many cases have been generated.
    generated: u64,
    pub(super) random: Random,
}

impl<'a> Stock<'a> {
    /// Starts with a twin for every code.
    pub(super) fn new(bench: &mut Bench<'_>, campaign: &'a Campaign) -> Stock<'a> {
        let random = Random::new(&[campaign.seed, campaign.numbers.start, campaign.shard.0]);
        let (seeds, (twins, outputs, recent)) = (Seeds::new(), Default::default());
        let mut stock = Stock { seeds, twins, outputs, recent, campaign, generated: 0, random };
        let cases = &bench.referee.cases;
        let examples =
            cases.language().failures().map(|it| [it.passing_example(), it.failing_example()]);
        let mut pairs: Vec<_> = cases.samples().map(texts).chain(examples).collect();
        pairs.extend(stock.generate(bench, cases.faults().len()));
        stock.take_in(bench, &pairs);
        stock.generate_twins(bench, SPARE_TWINS * bench.referee.cases.faults().len());
        stock
    }

    fn generate(&mut self, bench: &Bench<'_>, count: usize) -> Vec<[String; 2]> {
        let Campaign { seed, numbers, shard, .. } = self.campaign;
        let (cases, start) = (&bench.referee.cases, self.generated);
        self.generated += count as u64;
        let number = |position: u64| numbers.start.wrapping_add(position * shard.1 + shard.0);
        let all = (start..self.generated).into_par_iter();
        all.filter_map(|position| cases.case(*seed, number(position))).map(texts).collect()
    }

    fn generate_twins(&mut self, bench: &Bench<'_>, count: usize) {
        let pairs = self.generate(bench, count);
        let twins: Vec<_> = pairs.par_iter().filter_map(|pair| candidate(pair, bench)).collect();
        self.twins.extend(twins, &bench.ledger);
    }

    fn take_in(&mut self, bench: &mut Bench<'_>, pairs: &[[String; 2]]) {
        let read = |pair: &[String; 2]| {
            Some((bench.referee.read(Draft::valid(&pair[0]))?, candidate(pair, bench)))
        };
        let (seeds, twins): (Vec<_>, Vec<_>) = pairs.par_iter().filter_map(read).unzip();
        seeds.iter().for_each(|seed| bench.vocabulary.learn(&seed.valid));
        let fit: Vec<_> = seeds.par_iter().filter_map(|seed| bench.weeded(seed)).collect();
        self.seeds.extend(fit, &bench.ledger);
        self.twins.extend(twins.into_iter().flatten(), &bench.ledger);
    }

    /// Makes enough new programs to choose from for some more calls.
    pub(super) fn replenish(&mut self, bench: &mut Bench<'_>, calls: usize) {
        let pairs = self.generate(bench, calls.div_ceil(2));
        self.take_in(bench, &pairs);
        self.generate_twins(bench, calls * TWINS_FOR_A_CALL);
        let start = self.random.below(usize::MAX) as u64;
        let edit = |turn: usize| self.edited(bench, &mut Random::new(&[start, turn as u64]));
        let edited: Vec<_> =
            (0..calls * EDITS_FOR_A_CALL).into_par_iter().filter_map(edit).collect();
        self.twins.extend(edited, &bench.ledger);
    }

    fn edited(&self, bench: &Bench<'_>, random: &mut Random) -> Option<Candidate> {
        let editor = bench.editor();
        let recent = self.recent.get(random.below(self.recent.len()));
        let seed = match (random.below(4), recent) {
            (0, Some(twin)) => return varied(twin, bench, random),
            (1, Some(twin)) => &bench.referee.read(Draft::valid(&twin.valid.text))?,
            _ => self.seeds.any(random)?,
        };
        editor.spoil(seed, random).map(|(draft, fault)| Candidate::new(draft, &fault))
    }

    /// The first twins of a code are varied at once. Few edits of a valid program make a cycle, for
    /// example, so that is where its other shapes come from.
    pub(super) fn remember(&mut self, twin: &Specimen, bench: &Bench<'_>) {
        let is_rare = |it: &Fault| {
            let most = if it.failure.kind == Kind::Cycle { 12 } else { 2 };
            bench.ledger.tally(it.family).right <= most
        };
        let count = if twin.fault.as_ref().is_some_and(is_rare) { VARIATIONS } else { 0 };
        let start = self.random.below(usize::MAX) as u64;
        let vary = |turn| varied(twin, bench, &mut Random::new(&[start, turn]));
        self.twins
            .extend((0..count).into_par_iter().filter_map(vary).collect::<Vec<_>>(), &bench.ledger);
        if self.recent.len() == MOST_RECENT {
            self.recent.swap_remove(self.random.below(MOST_RECENT));
        }
        self.recent.push(twin.clone());
    }
}

fn candidate([valid, twin]: &[String; 2], bench: &Bench<'_>) -> Option<Candidate> {
    let draft = Draft::pair(valid, twin);
    bench.referee.fault(&draft).map(|fault| Candidate::new(draft, &fault))
}

fn varied(twin: &Specimen, bench: &Bench<'_>, random: &mut Random) -> Option<Candidate> {
    let varied = bench.editor().vary(twin, random)?;
    Some(Candidate::new(varied.draft.clone(), varied.fault.as_ref()?))
}

fn texts(case: Case) -> [String; 2] {
    [case.valid(), case.twin().text]
}
