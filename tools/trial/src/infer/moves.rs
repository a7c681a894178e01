//! The steps from one dialect to the next.

use sem_core::Dialect;
use sem_core::dialect::{Change, Kind, Switch};

/// The dialects that some changes lead to. That is one, unless the combination cannot work: then
/// it is each that one more change puts right.
pub(super) fn after(dialect: &'static Dialect, changes: &[Change]) -> Vec<&'static Dialect> {
    if let Some(changed) = dialect.with(changes) {
        return vec![changed];
    }
    let is_changed = |it: &Switch| changes.iter().any(|own| it.features().contains(&own.feature));
    let conflicts = dialect.variation.conflicts.iter().map(|&(condition, _)| condition);
    let involved = conflicts.filter(|condition| dialect.switches_in(condition).any(is_changed));
    let switches = involved.flat_map(|condition| dialect.switches_in(condition));
    let repairs: sem_core::Set<_> = switches.flat_map(|switch| switch.flips(dialect)).collect();
    let keeps_them = |other: &&Dialect| changes.iter().all(|it| other.has(it.feature) == it.on);
    let repaired =
        repairs.iter().filter_map(|&repair| dialect.with(&[changes, &[repair]].concat()));
    repaired.filter(keeps_them).collect()
}

/// The dialects that are one step away.
pub(super) fn neighbours(dialect: &'static Dialect) -> Vec<&'static Dialect> {
    dialect.flips().flat_map(|flip| around(dialect, flip)).collect()
}

/// The steps that make one flip. One value of a set may imply others, as arrays of any type do, so
/// taking it away can also put the others in its place.
pub(super) fn around(dialect: &'static Dialect, flip: Change) -> Vec<&'static Dialect> {
    let is_its_set = |it: &&Switch| it.kind == Kind::Set && it.features().contains(&flip.feature);
    let set = dialect.variation.switches.iter().find(is_its_set).filter(|_| !flip.on);
    let others = set.into_iter().flat_map(|set| set.flips(dialect)).filter(|other| other.on);
    let exchange: Vec<_> = others.chain([flip]).collect();
    let mut steps = after(dialect, &[flip]);
    steps.extend(dialect.with(&exchange).filter(|_| exchange.len() > 1));
    steps
}

/// The changes that give one switch of a dialect the value that it has in another.
pub(super) fn changes_of(switch: &Switch, from: &Dialect, to: &Dialect) -> Vec<Change> {
    let differing = switch.features().filter(|&feature| from.has(feature) != to.has(feature));
    let changes = differing.map(|feature| Change { feature, on: to.has(feature) });
    changes.filter(|change| change.on || switch.kind != Kind::Choice).collect()
}

/// The changes that make one dialect behave as another.
pub(super) fn changes(from: &Dialect, to: &Dialect) -> Vec<Change> {
    from.differences(to).flat_map(|switch| changes_of(switch, from, to)).collect()
}
