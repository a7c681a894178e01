//! Choosing valid programs: small ones at first, and then as many new traits in each as the
//! compiler has shown that it can take.

use rayon::prelude::*;
use sem_core::Set;
use sem_core::generate::Random;

use super::bench::Bench;
use super::ledger::Ledger;
use crate::edit::shrink::Goal;
use crate::edit::{Key, Specimen, Trait};

/// How many programs are kept to start from.
const MOST_SEEDS: usize = 160;
/// How many random edits are tried on a program, to give it more new traits.
const ENRICHMENTS: usize = 48;
/// How many new traits a program may have, at least and at most.
const BOLDNESS: [usize; 2] = [12, 400];

/// The valid programs that are at hand.
pub(super) struct Seeds {
    /// Each with how often it has been used.
    all: Vec<(Specimen, u32)>,
    boldness: usize,
}

impl Seeds {
    pub(super) fn new() -> Seeds {
        Seeds { all: Vec::new(), boldness: BOLDNESS[0] }
    }

    pub(super) fn any(&self, random: &mut Random) -> Option<&Specimen> {
        self.all.get(random.below(self.all.len())).map(|(seed, _)| seed)
    }

    /// When there are too many, those go that have least to offer.
    pub(super) fn extend(&mut self, more: impl IntoIterator<Item = Specimen>, ledger: &Ledger) {
        self.all.extend(more.into_iter().map(|seed| (seed, 0)));
        while self.all.len() > MOST_SEEDS {
            let none = Set::default();
            let dullest =
                (0..self.all.len()).min_by_key(|&it| novelty(&self.all[it].0, ledger, &none));
            self.all.remove(dullest.unwrap_or_default());
        }
    }

    /// Changes each so that it has nothing that is known to fail.
    pub(super) fn weed(&mut self, bench: &Bench<'_>) {
        self.all = self
            .all
            .par_iter()
            .filter_map(|(seed, uses)| Some((bench.weeded(seed)?, *uses)))
            .collect();
    }

    /// Grows bolder after a program that went right, and less so after one that did not.
    pub(super) fn note(&mut self, went_right: bool) {
        let wanted = if went_right { self.boldness * 3 / 2 } else { self.boldness / 2 };
        self.boldness = wanted.clamp(BOLDNESS[0], BOLDNESS[1]);
    }

    /// The seed that has most to offer besides what is `planned`, and the traits to try in it.
    pub(super) fn plan(
        &mut self,
        ledger: &Ledger,
        planned: &mut Set<Key>,
        random: &mut Random,
    ) -> Option<Plan> {
        // What is new in a seed may be just what makes it unfair, so each use counts against it.
        let worth =
            |(seed, uses): &&mut (Specimen, u32)| novelty(seed, ledger, planned) >> uses.min(&31);
        let (seed, uses) = self.all.iter_mut().max_by_key(worth)?;
        let seed = seed.clone();
        *uses += 1;
        let mut new = new_traits(&seed, ledger, planned);
        new.sort_by_key(|found| (std::cmp::Reverse(found.weight), found.place.len()));
        let wanted: Set<_> = new.iter().map(|found| found.key).take(self.boldness).collect();
        planned.extend(&wanted);
        let room = self.boldness - wanted.len();
        Some(Plan { seed, wanted, room, random: Random::new(&[random.below(usize::MAX) as u64]) })
    }
}

/// A valid program that is still to be written.
pub(super) struct Plan {
    seed: Specimen,
    wanted: Set<Key>,
    /// How many more new traits it may have.
    room: usize,
    random: Random,
}

impl Plan {
    /// The program, if it has enough that is new to be worth a call.
    pub(super) fn carry_out(mut self, bench: &Bench<'_>) -> Option<Specimen> {
        let goal = Goal { traits: &self.wanted, test: &|_| true, is_thorough: false };
        let program = match self.room {
            0 => bench.made_fit(&bench.shrink_roughly(&self.seed, goal))?,
            _ => self.enriched(bench)?,
        };
        let worth = novelty(&program, &bench.ledger, &Set::default());
        (worth >= Trait::CONSTRUCT.into()).then_some(program)
    }

    /// Packs in each random edit that adds something new.
    fn enriched(&mut self, bench: &Bench<'_>) -> Option<Specimen> {
        let (none, mut steps) = (Set::default(), vec![bench.made_fit(&self.seed)?]);
        let worth = |it: &Specimen| novelty(it, &bench.ledger, &none);
        for _ in 0..ENRICHMENTS.min(self.room) {
            let last = steps.last()?;
            let next = bench.editor().vary(last, &mut self.random);
            let is_better = |it: &Specimen| worth(it) > worth(last) && bench.weeds(it).is_empty();
            steps.extend(next.filter(is_better));
        }
        let mut tries = [steps.len() - 1, steps.len() / 2, 0].into_iter();
        tries.find_map(|step| bench.made_fit(&steps[step]))
    }
}

/// The traits that are still to be tried, each once.
fn new_traits<'a>(specimen: &'a Specimen, ledger: &Ledger, planned: &Set<Key>) -> Vec<&'a Trait> {
    let mut seen = Set::default();
    let is_new = |key: Key| ledger.is_new(key) && !planned.contains(&key);
    specimen.constructs.iter().filter(|it| is_new(it.key) && seen.insert(it.key)).collect()
}

fn novelty(specimen: &Specimen, ledger: &Ledger, planned: &Set<Key>) -> u32 {
    new_traits(specimen, ledger, planned).iter().map(|found| u32::from(found.weight)).sum()
}
