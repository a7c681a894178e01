//! Choosing valid programs: small ones at first, and then as many new traits in each as the
//! compiler has shown that it can take.

use sem_core::Set;
use sem_core::generate::Random;

use super::bench::Bench;
use super::ledger::Ledger;
use crate::edit::{Key, Specimen, Trait};

/// How many programs are kept to start from.
const MOST_SEEDS: usize = 160;
/// How many random edits are tried on a program, to give it more new traits.
const ENRICHMENTS: usize = 60;
/// How many new traits a program may have, at least and at most.
const BOLDNESS: [usize; 2] = [12, 400];

/// The valid programs that are at hand.
pub(super) struct Seeds {
    all: Vec<Specimen>,
    boldness: usize,
}

impl Seeds {
    pub(super) fn new() -> Seeds {
        Seeds { all: Vec::new(), boldness: BOLDNESS[0] }
    }

    pub(super) fn all(&self) -> &[Specimen] {
        &self.all
    }

    /// When there are too many, those go that have least to offer.
    pub(super) fn extend(&mut self, more: impl IntoIterator<Item = Specimen>, ledger: &Ledger) {
        self.all.extend(more);
        while self.all.len() > MOST_SEEDS {
            let none = Set::default();
            let dullest =
                (0..self.all.len()).min_by_key(|&it| novelty(&self.all[it], ledger, &none));
            self.all.remove(dullest.unwrap_or_default());
        }
    }

    /// Changes each so that it has nothing that is known to fail.
    pub(super) fn weed(&mut self, bench: &Bench<'_>) {
        use rayon::prelude::*;
        let weeded = |seed: &Specimen| match bench.weeds(seed).is_empty() {
            true => Some(seed.clone()),
            false => bench.made_fit(seed),
        };
        self.all = self.all.par_iter().filter_map(weeded).collect();
    }

    /// Grows bolder after a program that went right, and less so after one that did not.
    pub(super) fn note(&mut self, went_right: bool) {
        let wanted = if went_right { self.boldness * 3 / 2 } else { self.boldness / 2 };
        self.boldness = wanted.clamp(BOLDNESS[0], BOLDNESS[1]);
    }

    /// The seed that has most to offer besides what is `planned`, and the traits to try in it.
    pub(super) fn plan(
        &self,
        ledger: &Ledger,
        planned: &mut Set<Key>,
        random: &mut Random,
    ) -> Option<Plan> {
        let start = random.below(self.all.len());
        let seeds = self.all.iter().cycle().skip(start).take(self.all.len());
        let seed = seeds.max_by_key(|seed| novelty(seed, ledger, planned))?.clone();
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
        let program = match self.room {
            0 => bench.shrink(&self.seed, &|it| self.wanted.is_subset(&it.keys())),
            _ => self.enriched(bench),
        };
        let worth = novelty(&program, &bench.ledger, &Set::default());
        (worth >= Trait::CONSTRUCT.into()).then_some(program)
    }

    /// Packs in each random edit that adds something new.
    fn enriched(&mut self, bench: &Bench<'_>) -> Specimen {
        let (none, mut steps) = (Set::default(), vec![self.seed.clone()]);
        let worth = |it: &Specimen| novelty(it, &bench.ledger, &none);
        for _ in 0..ENRICHMENTS.min(self.room) {
            let Some(last) = steps.last() else { break };
            let next = bench.editor().vary(last, &mut self.random);
            let is_better = |it: &Specimen| worth(it) > worth(last) && bench.weeds(it).is_empty();
            steps.extend(next.filter(is_better));
        }
        let last = steps.pop().unwrap_or(self.seed.clone());
        let halfway = || steps.get(steps.len() / 2).and_then(|it| bench.made_fit(it));
        bench.made_fit(&last).or_else(halfway).unwrap_or(self.seed.clone())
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
