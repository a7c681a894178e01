//! Choosing twins. One mistake hides any other, so each takes a call of its own; of thousands that
//! cost nothing to make, the next to be asked about is the one that is least like those so far.

use sem_core::{Map, Set};

use super::bench::Bench;
use super::ledger::{Ledger, Tally};
use crate::edit::shrink::Goal;
use crate::edit::{Draft, Fault, Key, Specimen};

/// A twin is kept if it has a new trait that fewer than this many others offer.
const ENOUGH_OFFERS: u8 = 3;
const MOST_CANDIDATES: usize = 4000;
/// After so many failures with a trait, and no success, it is known to fail.
const ENOUGH_FAILURES: u32 = 3;
/// So many twins that were chosen for a trait, but were unfit to ask about, count as one try.
const UNFIT_FOR_A_DETAIL: u32 = 4;
const UNFIT_FOR_A_CODE: u32 = 12;

/// A twin that has not been asked about.
pub(super) struct Candidate {
    draft: Draft,
    family: Key,
    traits: Map<Key, u16>,
}

/// The twins that are at hand.
#[derive(Default)]
pub(super) struct Twins {
    all: Vec<Candidate>,
    /// For each trait, how many of them have it.
    offers: Map<Key, u8>,
    /// For each trait, how often a twin was chosen for it.
    plans: Map<Key, u32>,
}

impl Candidate {
    pub(super) fn new(draft: Draft, fault: &Fault) -> Candidate {
        // A trait may be there twice, as a code is that is a family too. The larger weight counts.
        let mut traits = Map::default();
        for found in fault.traits.iter().filter(|it| it.weight > 0) {
            let weight = traits.entry(found.key).or_default();
            *weight = found.weight.max(*weight);
        }
        Candidate { draft, family: fault.family, traits }
    }

    /// The twin without the statements that add nothing new, since any could be why it is rejected.
    pub(super) fn prepare(self, bench: &Bench<'_>) -> Option<Specimen> {
        let whole = bench.referee.read(self.draft)?;
        let new = self.traits.into_keys().filter(|&it| bench.ledger.is_new(it));
        let traits = &new.chain([whole.fault.as_ref()?.wording()]).collect();
        let small =
            bench.shrink_roughly(&whole, Goal { traits, test: &|_| true, is_thorough: false });
        bench.made_fit(&small).filter(|it| !bench.ledger.records.contains_key(it.text()))
    }
}

impl Twins {
    pub(super) fn extend(&mut self, more: impl IntoIterator<Item = Candidate>, ledger: &Ledger) {
        for candidate in more {
            let is_scarce = |key: &Key| self.offers.get(key).is_none_or(|&it| it < ENOUGH_OFFERS);
            if candidate.traits.keys().any(|key| is_scarce(key) && ledger.tally(*key).right < 2) {
                self.count(&candidate, u8::saturating_add);
                self.all.push(candidate);
            }
        }
        if self.all.len() > MOST_CANDIDATES {
            let mut all = std::mem::take(&mut self.all);
            all.sort_by_cached_key(|it| std::cmp::Reverse(self.worth(it, ledger, &Set::default())));
            all.drain(MOST_CANDIDATES / 2..).for_each(|it| self.count(&it, u8::saturating_sub));
            self.all = all;
        }
    }

    fn count(&mut self, candidate: &Candidate, change: fn(u8, u8) -> u8) {
        for &key in candidate.traits.keys() {
            let offers = self.offers.entry(key).or_default();
            *offers = change(*offers, 1);
        }
    }

    /// Takes the twin that has most to offer besides what is `planned`.
    pub(super) fn take(&mut self, ledger: &Ledger, planned: &mut Set<Key>) -> Option<Candidate> {
        let worths = self.all.iter().map(|it| self.worth(it, ledger, planned)).enumerate();
        let (best, _) = worths.filter(|&(_, worth)| worth > 0).max_by_key(|&(_, worth)| worth)?;
        let candidate = self.all.swap_remove(best);
        self.count(&candidate, u8::saturating_sub);
        for &key in candidate.traits.keys() {
            *self.plans.entry(key).or_default() += 1;
            planned.insert(key);
        }
        Some(candidate)
    }

    /// A trait that was tried is still worth a little, since a twin can be rejected for the wrong
    /// reason. And a family that has had many twins must leave room for the others.
    fn worth(&self, candidate: &Candidate, ledger: &Ledger, planned: &Set<Key>) -> u32 {
        let (mut sum, mut failures) = (0, 0);
        for (key, &weight) in &candidate.traits {
            let Tally { right, wrong, .. } = ledger.tally(*key);
            // A twin that was chosen may have been unfit, and never been asked about.
            let chosen = self.plans.get(key).copied().unwrap_or(0);
            let patience =
                if weight > Fault::MOST_DETAIL { UNFIT_FOR_A_CODE } else { UNFIT_FOR_A_DETAIL };
            let tries = (right + wrong).max(chosen / patience) + u32::from(planned.contains(key));
            let weight = if tries > 0 { weight.min(Fault::MOST_DETAIL) } else { weight };
            sum += (u32::from(weight) << 8).checked_shr(3 * tries).unwrap_or(0);
            failures = failures.max(if right == 0 { wrong } else { 0 });
        }
        let family = ledger.tally(candidate.family);
        match failures {
            ENOUGH_FAILURES.. => 0,
            _ => (sum >> failures) / (6 + family.right + family.wrong),
        }
    }
}
