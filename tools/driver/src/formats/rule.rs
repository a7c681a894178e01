//! A rule as text.

use sem_core::rules::Rule;

use crate::text::{pad, width};

/// A rule as it is written on a blackboard, with its premises numbered and perhaps one marked.
pub fn figure(rule: &Rule, failing: Option<usize>) -> Vec<String> {
    let premises: Vec<_> =
        (1..).zip(rule.premises).map(|(n, premise)| format!("({n}) {premise}")).collect();
    let widest = premises.iter().map(|line| width(line)).fold(width(rule.conclusion), usize::max);
    let marked = |(number, premise): (usize, String)| match failing == Some(number) {
        true => format!("{}  ✗ fails", pad(&premise, widest)),
        false => premise,
    };
    let below = [format!("{} {}", "─".repeat(widest), rule.label()), rule.conclusion.into()];
    (1..).zip(premises).map(marked).chain(below).collect()
}
