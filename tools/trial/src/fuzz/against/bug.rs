//! A program that the compiler gets wrong, on its way to becoming a finding.

use std::sync::Arc;

use sem_core::Set;
use sem_core::rules::Rule;

use super::bench::{Bench, Depth};
use super::ledger::{Answer, Ledger};
use crate::edit::disguise::Disguise;
use crate::edit::{Key, Specimen};
use crate::results::Problem;

/// A program that the compiler gets wrong, and all that is known of why.
#[derive(Clone)]
pub(super) struct Bug {
    pub(super) specimen: Specimen,
    /// How the program was written, if the compiler only gets it wrong like that.
    pub(super) disguise: Option<&'static Disguise>,
    pub(super) answer: Arc<Answer>,
    pub(super) is_shrunk: bool,
    /// The traits without which shrinking lost the failure.
    pub(super) needs: Vec<Key>,
    /// The last smaller program that went right while it was shrunk.
    pub(super) near_miss: Option<Specimen>,
    /// A valid program much like it, which the compiler gets right.
    pub(super) neighbour: Option<Specimen>,
    /// The traits that the neighbour lacks, of which one is to blame.
    pub(super) suspects: Set<Key>,
    /// Whether it takes all of those together.
    pub(super) is_combination: bool,
}

impl Bug {
    pub(super) fn new(specimen: Specimen, answer: Arc<Answer>) -> Bug {
        let (needs, suspects) = Default::default();
        let (disguise, near_miss, neighbour) = (None, None, None);
        let (is_shrunk, is_combination) = (false, false);
        Bug {
            specimen,
            disguise,
            answer,
            is_shrunk,
            needs,
            near_miss,
            neighbour,
            suspects,
            is_combination,
        }
    }

    pub(super) fn is_plain_valid(&self) -> bool {
        self.specimen.fault.is_none() && self.disguise.is_none()
    }

    /// How much must be asked about a program to see this bug in it.
    pub(super) fn depth(&self) -> Depth {
        if self.answer.was_run { Depth::Run } else { Depth::Verdict }
    }

    /// The rule that a twin breaks, or the one for the construct that a valid program fails by.
    pub(super) fn rule(&self) -> Option<&'static Rule> {
        let blamed = || self.specimen.valid.rule_around(&self.blamed_place()?);
        self.specimen.failure().map(|failure| failure.rule).or_else(blamed)
    }

    /// How many programs with a trait have gone right, as far as this bug would have shown in them.
    pub(super) fn alibis(&self, key: Key, ledger: &Ledger) -> u32 {
        if self.answer.was_run { ledger.tally(key).ran } else { ledger.tally(key).right }
    }

    /// Whether it is a twin that broke the compiler with something that valid programs do too.
    pub(super) fn is_moot(&self, ledger: &Ledger) -> bool {
        self.specimen.fault.is_some()
            && self.answer.problem() != Some(Problem::WronglyAccepted)
            && !ledger.banned_places(&self.specimen).is_empty()
    }

    /// A wrong output cannot show in a program that prints nothing.
    pub(super) fn could_show_in(&self, specimen: &Specimen, bench: &Bench<'_>) -> bool {
        self.answer.problem() != Some(Problem::WrongOutput)
            || bench.referee.output(specimen.text()).is_some_and(|output| !output.is_empty())
    }
}
