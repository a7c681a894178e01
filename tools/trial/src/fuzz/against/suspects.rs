//! Guessing what it is about a program that a compiler gets wrong.
//!
//! A program's *traits* are the rules that it applies and the tokens that it has. A trait is
//! suspect as far as it is found in programs that went wrong, and not in those that went right.

use std::collections::{BTreeSet, HashMap};
use std::ops::Range;

use sem_core::Checked;
use sem_core::rules::{Judgment, Rule};
use sem_driver::Resolved;

use crate::generate::source;

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) enum Trait {
    Rule(&'static str),
    Token(String),
}

/// Runs of letters and runs of signs, which is near enough to the tokens of any language.
pub(super) fn tokens(text: &str) -> impl Iterator<Item = Trait> {
    let words = text.split(|c: char| !c.is_alphabetic());
    let signs =
        text.split(|c: char| c.is_alphanumeric() || c.is_whitespace() || "();,".contains(c));
    words.chain(signs).filter(|token| !token.is_empty()).map(|token| Trait::Token(token.into()))
}

fn recorded(reading: &Resolved, program: &str) -> Checked {
    let mut settings = reading.settings.clone();
    settings.record = true;
    sem_core::check(reading.language, &source("program", program), &settings)
}

/// Each application of a rule to a program, with the bytes that it is about.
fn applications(checked: &Checked) -> impl Iterator<Item = (&'static Rule, Range<usize>)> {
    let steps = checked.derivation.iter().flat_map(|derivation| &derivation.steps);
    steps.filter_map(|step| match step.judgment {
        Judgment::Rule { rule, .. } => Some((rule, step.span.range())),
        _ => None,
    })
}

/// The names that the program declares are left out, since any others would do as well.
pub(super) fn traits(reading: &Resolved, program: &str) -> BTreeSet<Trait> {
    let checked = recorded(reading, program);
    let declarations = checked.symbols.iter().flat_map(|index| &index.declarations);
    let written = declarations.filter(|own| !own.symbol.span.is_built_in());
    let names: BTreeSet<_> = written.flat_map(|own| tokens(&own.name)).collect();
    let rules = applications(&checked).map(|(rule, _)| Trait::Rule(rule.name));
    rules.chain(tokens(program).filter(|token| !names.contains(token))).collect()
}

impl Trait {
    /// The rule that it is, or the one with the least text around the token.
    pub(super) fn rule_in(&self, reading: &Resolved, program: &str) -> Option<&'static Rule> {
        let is_about_it = |(rule, bytes): &(&Rule, Range<usize>)| match self {
            Trait::Rule(name) => rule.name == *name,
            Trait::Token(_) => {
                tokens(program.get(bytes.clone()).unwrap_or_default()).any(|own| own == *self)
            }
        };
        let checked = recorded(reading, program);
        let candidates = applications(&checked).filter(is_about_it);
        candidates.min_by_key(|(_, bytes)| bytes.len()).map(|(rule, _)| rule)
    }
}

/// For each trait, how many programs that have it went right, and how many went wrong.
#[derive(Clone, Default)]
pub(super) struct Suspects(HashMap<Trait, [u32; 2]>);

impl Suspects {
    pub(super) fn note(&mut self, traits: BTreeSet<Trait>, went_wrong: bool) {
        for found in traits {
            self.0.entry(found).or_default()[usize::from(went_wrong)] += 1;
        }
    }

    /// Some traits, the most suspect first.
    pub(super) fn ranked(&self, traits: BTreeSet<Trait>) -> Vec<Trait> {
        let suspicion = |found: &Trait| {
            let [right, wrong] = self.0.get(found).copied().unwrap_or_default().map(f64::from);
            wrong / (wrong + right + 1.0)
        };
        let mut ranked: Vec<_> = traits.into_iter().collect();
        ranked.sort_by(|first, second| suspicion(second).total_cmp(&suspicion(first)));
        ranked
    }
}
