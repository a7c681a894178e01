//! A bug of the compiler, and how to tell it from another.

use std::sync::Arc;

use sem_core::Set;
use sem_core::rules::{Kind, Rule};

use super::bench::Depth;
use super::ledger::{Answer, Ledger, Record};
use crate::edit::disguise::Disguise;
use crate::edit::{Fault, Key, Specimen, key};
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
}

impl Bug {
    pub(super) fn new(specimen: Specimen, answer: Arc<Answer>) -> Bug {
        let (needs, suspects) = Default::default();
        let (disguise, near_miss, neighbour) = (None, None, None);
        Bug { specimen, disguise, answer, is_shrunk: false, needs, near_miss, neighbour, suspects }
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

    /// Whether another failure shows this bug. In doubt it does: a bug that is missed comes to light
    /// when the other is fixed, but a duplicate wastes the reader's time.
    pub(super) fn explains(&self, other: &Bug, ledger: &Ledger) -> bool {
        let (own, theirs) = (&self.answer, &other.answer);
        if (own.problem(), own.was_run) != (theirs.problem(), theirs.was_run) {
            return false;
        }
        if own.problem() == Some(Problem::Crashed) && own.gist.site.is_some() {
            return own.gist.site == theirs.gist.site;
        }
        match (&self.specimen.fault, &other.specimen.fault) {
            (Some(one), Some(another)) => {
                self.shares_its_place(other, ledger) || is_one_lapse(one, another, ledger)
            }
            (None, None) if self.disguise.is_none() && other.disguise.is_none() => {
                self.shares_its_construct(other, ledger)
            }
            _ => false,
        }
    }

    /// Whether a twin has all that this one needs, such as being in an `else` that is never checked.
    fn shares_its_place(&self, other: &Bug, ledger: &Ledger) -> bool {
        let keys = other.specimen.keys();
        self.needs.iter().all(|key| keys.contains(key))
            && self.needs.iter().any(|&key| ledger.suspects(key))
    }

    fn shares_its_construct(&self, other: &Bug, ledger: &Ledger) -> bool {
        let keys = other.specimen.keys();
        let has_suspect = self.suspects.iter().any(|it| keys.contains(it) && ledger.suspects(*it));
        if !other.is_shrunk {
            return has_suspect;
        }
        let (own, theirs) = (&*self.answer, &*other.answer);
        let says_the_same = own.problem() == Some(Problem::WrongOutput)
            || (ledger.complaint(own), &own.gist.site)
                == (ledger.complaint(theirs), &theirs.gist.site);
        let is_same_rule = self.rule().map(|it| it.name) == other.rule().map(|it| it.name);
        has_suspect || says_the_same && (is_same_rule || is_specific(own, ledger))
    }
}

/// Whether a complaint comes from one check of the compiler, as "syntax error" does not.
fn is_specific(answer: &Answer, ledger: &Ledger) -> bool {
    const ENOUGH_WORDS: usize = 4;
    let complaint = ledger.complaint(answer);
    let is_alike = |it: &&Record| {
        it.answer.gist.site == answer.gist.site && ledger.complaint(&it.answer) == complaint
    };
    let failures: Vec<_> = ledger.counted().filter(is_alike).filter_map(|it| it.failure).collect();
    let codes: Set<_> = failures.iter().map(|failure| failure.code).collect();
    answer.problem() != Some(Problem::WrongOutput)
        && complaint.iter().flat_map(|line| line.split(' ')).count() >= ENOUGH_WORDS
        && codes.len() <= 2
        && failures.iter().all(|failure| failure.kind != Kind::Syntax)
}

/// Whether one missing check lets both of two twins pass.
fn is_one_lapse(one: &Fault, other: &Fault, ledger: &Ledger) -> bool {
    let has_same_types = one.types.is_some() && one.types == other.types;
    if one.failure.code != other.failure.code {
        // Where each check works for other types, the fault is in comparing these.
        let is_comparison = |it: &Fault| {
            it.failure.kind == Kind::Mismatch
                && it.symbol.is_none()
                && !ledger.suspects(key(it.failure.code))
        };
        return has_same_types && is_comparison(one) && is_comparison(other);
    }
    let has_same_symbol = one.symbol.is_some() && one.symbol == other.symbol;
    // They are two bugs only if the compiler rejects a twin that has all that they share.
    let shared: Set<_> = one.essence().intersection(&other.essence()).copied().collect();
    let refutes = |it: &Record| it.answer.is_right() && shared.is_subset(&it.traits);
    has_same_types || has_same_symbol || !ledger.counted().any(refutes)
}
