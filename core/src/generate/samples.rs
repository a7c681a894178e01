//! The cases that come from a dialect's samples. They show where its switches stand, which random
//! programs do only in part.

use super::template::{Template, twin_only};
use crate::dialect::Sample;
use crate::rules::Failure;
use crate::{Description, Dialect};

/// A sample as a valid program and a twin.
#[derive(Clone)]
pub(super) struct SampleCase {
    pub(super) fault: &'static Failure,
    pub(super) template: Template,
}

/// The cases of the samples that apply to a dialect. Those of the switches that a teacher has set
/// come first, and then one for each fault that `is_generated` does not vouch for.
pub(super) fn of(
    language: &Description,
    dialect: &Dialect,
    is_generated: impl Fn(&Failure) -> bool,
) -> Vec<SampleCase> {
    let changed: Vec<_> = dialect.differences(dialect.built_in()).collect();
    let (mut cases, mut seen) = (Vec::new(), crate::Set::default());
    for sample in dialect.variation.samples().filter(|sample| dialect.meets(sample.needs)) {
        let is_asked_for = changed.iter().any(|switch| sample.is_about(switch, dialect));
        let is_open = dialect.switches_in(sample.condition).any(|own| match is_asked_for {
            true => dialect.leaves_open(own.name),
            false => dialect.is_unsure_of(own),
        });
        if let Some(case) = case(language, dialect, &sample, is_asked_for).filter(|_| !is_open) {
            let is_new_fault = !is_generated(case.fault) && seen.insert(case.fault.code);
            cases.push(((!is_asked_for, !is_new_fault), case));
        }
    }
    cases.sort_by_key(|&(rank, _)| rank);
    cases.into_iter().map(|(_, case)| case).collect()
}

/// A sample that the dialect refuses is a twin. One that it accepts is the valid program, and then
/// the twin has a stray character.
fn case(
    language: &Description,
    dialect: &Dialect,
    sample: &Sample,
    is_asked_for: bool,
) -> Option<SampleCase> {
    let failure = |code| language.failures().find(|own| own.code.rsplit("::").next() == Some(code));
    if !sample.code.is_empty() && !dialect.meets(sample.condition) {
        return Some(SampleCase {
            fault: failure(sample.code)?,
            template: sample.template(dialect),
        });
    }
    let template = Template(sample.program(dialect) + &twin_only("`"));
    (is_asked_for || !sample.is_odd)
        .then_some(SampleCase { fault: failure("bad-token")?, template })
}
