//! Telling one bug from another, by the shrunk programs and by what the compiler said.
//!
//! In doubt two failures are one bug. A bug that is missed comes to light when the other is fixed,
//! but a duplicate wastes the reader's time.

use sem_core::Set;
use sem_core::rules::Kind;

use super::bug::Bug;
use super::ledger::{Answer, Ledger, Tally};
use crate::edit::{Fault, Key, Specimen, Trait, key};
use crate::results::Problem;

impl Bug {
    /// Whether another failure shows this bug.
    pub(super) fn explains(&self, other: &Bug, ledger: &Ledger) -> bool {
        let (own, theirs) = (&self.answer, &other.answer);
        let is_same_crash = own.problem() == Some(Problem::Crashed)
            && own.gist.site.is_some()
            && (own.problem(), &own.gist.site) == (theirs.problem(), &theirs.gist.site);
        match (&self.specimen.fault, &other.specimen.fault) {
            _ if is_same_crash || self.needs_shadowing() && other.needs_shadowing() => true,
            // A mistake that no check finds may pass, or it may crash a later stage.
            (Some(one), Some(another)) if own.problem() != theirs.problem() => {
                (one.wording(), one.genre()) == (another.wording(), another.genre())
                    && one.symbol == another.symbol
                    && one.failure.kind != Kind::Syntax
            }
            (Some(one), Some(another)) => {
                self.shares_its_place(other, ledger)
                    || self.hides_in_blind_spot_of(other)
                    || other.hides_in_blind_spot_of(self)
                    || is_one_lapse(one, another, ledger)
            }
            (None, None) if self.is_plain_valid() && other.is_plain_valid() => {
                own.was_run == theirs.was_run && self.shares_its_construct(other, ledger)
            }
            (None, Some(fault)) => self.is_other_face_of(fault),
            (Some(fault), None) => other.is_other_face_of(fault),
            (None, None) => false,
        }
    }

    /// A table that finds the wrong declaration goes wrong in every way that there is.
    fn needs_shadowing(&self) -> bool {
        let is_a_duplicate = self.specimen.failure().is_some_and(|it| it.kind == Kind::Duplicate);
        self.is_shrunk && !is_a_duplicate && self.specimen.tree().has_shadowing()
    }

    /// Whether two twins pass for where their errors are, such as an `else` that is never checked.
    fn shares_its_place(&self, other: &Bug, ledger: &Ledger) -> bool {
        let keys = other.specimen.keys();
        let has_all_needs = self.needs.iter().all(|key| keys.contains(key))
            && self.needs.iter().any(|&key| ledger.suspects(key));
        let both_need_a_place = !self.needs.is_empty() && !other.needs.is_empty();
        has_all_needs || both_need_a_place && !is_ever_rejected(self.specimen.keys(), keys, ledger)
    }

    /// Whether it passes only in some place, and that is where another mistake goes unseen.
    fn hides_in_blind_spot_of(&self, other: &Bug) -> bool {
        let is_around = |spot| slots(&self.specimen).any(|slot| slot == spot);
        !self.needs.is_empty() && other.blind_spot().is_some_and(is_around)
    }

    /// The nearest slot around the mistake that it has left where it is rightly rejected.
    fn blind_spot(&self) -> Option<Key> {
        let seen: Set<_> = slots(self.near_miss.as_ref()?).collect();
        slots(&self.specimen).find(|slot| !seen.contains(slot))
    }

    fn shares_its_construct(&self, other: &Bug, ledger: &Ledger) -> bool {
        let mut suspects = self.suspects.iter().map(|key| other.specimen.keys().contains(key));
        let has_culprit =
            if self.is_combination { suspects.all(|has| has) } else { suspects.any(|has| has) };
        let (own, theirs) = (&*self.answer, &*other.answer);
        if has_culprit || !other.is_shrunk || own.problem() != theirs.problem() {
            return has_culprit;
        }
        let is_same_rule = self.rule().map(|it| it.name) == other.rule().map(|it| it.name);
        let shares_a_bond = !self.bonds_shared_with(other).is_empty();
        match own.problem() {
            // Where nothing is printed, the generated code has most often failed to build.
            Some(Problem::WrongOutput) if own.said.is_empty() && theirs.said.is_empty() => true,
            Some(Problem::WrongOutput) => is_same_rule || shares_a_bond,
            _ if shares_a_bond && ledger.sound_alike(own, theirs) => true,
            _ if !is_same_complaint(own, theirs, ledger) => false,
            _ if self.shares_a_weak_spot(other, ledger) => true,
            _ => is_same_rule || is_very_same(own, theirs, ledger) && is_specific(own, ledger),
        }
    }

    /// A shrunk program has only what it needs, so it says much if two have shadowing, for example.
    pub(super) fn bonds_shared_with(&self, other: &Bug) -> Set<Key> {
        let bonds = self.specimen.traits().iter().filter(|it| it.weight == Trait::BOND);
        bonds.map(|it| it.key).filter(|key| other.specimen.keys().contains(key)).collect()
    }

    /// Whether the lapse that lets a twin pass would also refuse this valid program.
    fn is_other_face_of(&self, accepted: &Fault) -> bool {
        self.answer.problem() == Some(Problem::WronglyRejected)
            && (self.is_reversed_subtyping(accepted) || self.is_leaking_scope(accepted))
    }

    /// Whether a name that outlives its scope can both be used, and not be declared again.
    fn is_leaking_scope(&self, accepted: &Fault) -> bool {
        let is_reused = |construct| self.specimen.valid.reuses_name_of(construct);
        self.is_shrunk && accepted.closed_scope().is_some_and(is_reused)
    }

    /// Whether both use a name or a subtype in a way that goes wrong far more often than not.
    fn shares_a_weak_spot(&self, other: &Bug, ledger: &Ledger) -> bool {
        let mut constructs =
            self.specimen.traits().iter().filter(|it| it.weight == Trait::CONSTRUCT);
        constructs.any(|it| {
            let Tally { right, wrong, .. } = ledger.tally(it.key);
            other.specimen.keys().contains(&it.key) && wrong >= 2 * right.max(1)
        })
    }

    /// Whether one rule both refuses a subclass and takes a superclass.
    fn is_reversed_subtyping(&self, accepted: &Fault) -> bool {
        accepted.is_about_kin()
            && self.specimen.valid.has_subtyping()
            && self.rule().is_some_and(|rule| rule.name == accepted.failure.rule.name)
    }
}

fn slots(twin: &Specimen) -> impl Iterator<Item = Key> {
    twin.fault.iter().flat_map(Fault::surroundings).map(|(_, slot)| slot)
}

fn is_same_complaint(one: &Answer, other: &Answer, ledger: &Ledger) -> bool {
    one.gist.site == other.gist.site && (one.gist.site.is_some() || ledger.sound_alike(one, other))
}

fn is_very_same(one: &Answer, other: &Answer, ledger: &Ledger) -> bool {
    one.gist.site == other.gist.site
        && (one.gist.site.is_some() || ledger.complaint(one) == ledger.complaint(other))
}

/// Whether a complaint comes from one check of the compiler, as "syntax error" does not.
fn is_specific(answer: &Answer, ledger: &Ledger) -> bool {
    const ENOUGH_WORDS: usize = 4;
    let is_alike = |it: &Answer| is_very_same(it, answer, ledger);
    let alike = ledger.counted().filter(|record| is_alike(&record.answer));
    let failures: Vec<_> = alike.filter_map(|it| it.failure).collect();
    let codes: Set<_> = failures.iter().map(|failure| failure.code).collect();
    (answer.gist.site.is_some() || ledger.complaint(answer).len() >= ENOUGH_WORDS)
        && codes.len() <= 3
        && failures.iter().all(|failure| failure.kind != Kind::Syntax)
}

/// Whether one missing check lets both of two twins pass.
fn is_one_lapse(one: &Fault, other: &Fault, ledger: &Ledger) -> bool {
    let has_same_types = one.types().is_some() && one.types() == other.types();
    if one.failure.code != other.failure.code {
        // If rules that work seldom tell two types apart, the fault is in comparing them.
        let works = |it: &Fault| !ledger.suspects(key(it.failure.code));
        let is_mostly_missed = |clash| ledger.tally(clash).wrong >= ledger.tally(clash).right;
        let mut shared = one.clashes().into_iter().filter(|clash| other.keys.contains(clash));
        let is_coercion = |(operation, plain): (&Fault, &Fault)| {
            operation.follows_from_coercion(plain)
                && plain.clashes().first().is_some_and(|&clash| is_mostly_missed(clash))
        };
        let mut orders = [(one, other), (other, one)].into_iter();
        return works(one)
            && works(other)
            && (shared.any(is_mostly_missed) || orders.any(is_coercion));
    }
    let is_alike = match (&one.symbol, &other.symbol) {
        (Some(symbol), Some(another)) if one.types().is_some() => {
            symbol == another || has_same_types
        }
        _ => one.genre() == other.genre(),
    };
    is_alike || !is_ever_rejected(&one.essence(), &other.essence(), ledger)
}

/// Whether the compiler has rightly rejected a twin that has all that two others share. If so, what
/// they share is not why it lets them pass.
fn is_ever_rejected(one: &Set<Key>, other: &Set<Key>, ledger: &Ledger) -> bool {
    ledger.has_cleared(&(one & other))
}
