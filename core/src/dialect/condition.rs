//! Conditions on a dialect, as conflicts, samples and probes state them.
//!
//! `lone-if !inheritance locals=top,block` holds if all three of its terms do: `lone-if` is on,
//! `inheritance` is off, and `locals` has one of those two values. The bare name of a set asks for
//! any value.

use super::{Dialect, Switch, Variation};
use crate::Unknown;

struct Term {
    switch: &'static Switch,
    /// One of these is needed; or none, if the term is negated.
    features: Vec<usize>,
    is_negated: bool,
}

impl Variation {
    fn terms(&self, condition: &str) -> impl Iterator<Item = Result<Term, Unknown>> {
        condition.split_whitespace().map(|term| {
            let plain = term.trim_start_matches('!');
            let (name, values) = plain.split_once('=').unwrap_or((plain, ""));
            let switch = self.switch(name)?;
            let features = match values {
                "" => switch.features().collect(),
                _ => values.split(',').map(|it| switch.feature(it)).collect::<Result<_, _>>()?,
            };
            Ok(Term { switch, features, is_negated: plain != term })
        })
    }

    /// Requires every name in a condition to be that of a switch or a value.
    pub fn check_condition(&self, condition: &str) -> Result<(), Unknown> {
        self.terms(condition).try_for_each(|term| term.map(drop))
    }
}

impl Dialect {
    /// Whether a condition such as `lone-if !inheritance locals=top,block` holds.
    pub fn meets(&self, condition: &str) -> bool {
        let holds = |term: Term| term.features.iter().any(|&it| self.has(it)) != term.is_negated;
        self.variation.terms(condition).all(|term| term.is_ok_and(holds))
    }

    /// The switches that a condition asks about.
    pub fn switches_in(&self, condition: &str) -> impl Iterator<Item = &'static Switch> {
        self.variation.terms(condition).flatten().map(|term| term.switch)
    }
}
