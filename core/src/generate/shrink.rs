//! Shrinking a case by editing its choices and generating again, so that its labels stay true.

use super::Case;
use super::choices::{Event, Replay};

/// A case and the simpler ones near it.
pub struct CaseTree {
    /// The simplest case that is known to fail.
    pub(super) best: Case,
    /// The case being tried.
    candidate: Option<Case>,
    /// Which edit of `best` comes next, and where.
    edit: usize,
    position: usize,
    /// Whether this round of edits has got anywhere.
    improved: bool,
}

/// An edit of the first of some events, if it applies to them.
type Edit = fn(&[Event]) -> Option<(usize, Vec<Event>)>;

/// Large steps come before small ones. Each gives how many events go, and what comes instead.
const EDITS: [Edit; 10] = [
    |events| events.starts_with(&[Event::Open]).then(|| (events.len(), Vec::new())),
    |events| Some((part(events)?.len(), Vec::new())),
    |events| Some((part(events)?.len(), vec![Event::Open, Event::Close])),
    |events| Some((part(events)?.len(), vec![Event::Open, *events.get(1)?, Event::Close])),
    |events| Some((part(events)?.len(), largest_inside(part(events)?)?.to_vec())),
    // A fault that moves up no longer needs what it was in.
    |events| events.starts_with(&[Event::Open]).then(|| (0, vec![Event::Fault])),
    |events| with_choice(events, |_| 0),
    |events| with_choice(events, |value| value / 2),
    |events| with_choice(events, |value| value - 1),
    |events| matches!(events, [Event::Choice(_), ..]).then(|| (1, Vec::new())),
];

/// The part that some events start with.
fn part(events: &[Event]) -> Option<&[Event]> {
    let mut depth = 0;
    let is_end = |event: &Event| {
        depth += i32::from(*event == Event::Open) - i32::from(*event == Event::Close);
        depth <= 0
    };
    events.iter().position(is_end).filter(|&end| end > 0).map(|end| &events[..=end])
}

fn largest_inside(whole: &[Event]) -> Option<&[Event]> {
    let (mut rest, mut largest) = (whole.get(1..)?, None::<&[Event]>);
    while !rest.is_empty() {
        let inner = part(rest);
        largest = largest.into_iter().chain(inner).max_by_key(|events| events.len());
        rest = &rest[inner.map_or(1, <[Event]>::len)..];
    }
    largest
}

fn with_choice(events: &[Event], lower: fn(u32) -> u32) -> Option<(usize, Vec<Event>)> {
    let &[Event::Choice(value @ 1..), ..] = events else { return None };
    Some((1, vec![Event::Choice(lower(value))]))
}

/// A record after one edit. A fault that is edited away goes to the next place that has an offer.
fn edited(record: &[Event], edit: Edit, position: usize) -> Option<Vec<Event>> {
    let (length, new) = edit(&record[position..])?;
    let (old, after) = record[position..].split_at(length);
    let loses_fault = old.contains(&Event::Fault) && !new.contains(&Event::Fault);
    let fault = loses_fault.then_some(Event::Fault);
    (old != new).then(|| [&record[..position], fault.as_slice(), &new, after].concat())
}

impl CaseTree {
    pub(super) fn new(case: Case) -> CaseTree {
        CaseTree { best: case, candidate: None, edit: 0, position: 0, improved: false }
    }

    pub(super) fn current(&self) -> &Case {
        self.candidate.as_ref().unwrap_or(&self.best)
    }

    /// The current case fails too, so it is kept, and the same edit is tried on it again.
    pub(super) fn simplify(&mut self) -> bool {
        if let Some(candidate) = self.candidate.take() {
            (self.best, self.improved) = (candidate, true);
            self.position -= 1;
        }
        self.advance()
    }

    /// The current case passes, so the next edit is tried in its place.
    pub(super) fn complicate(&mut self) -> bool {
        self.candidate.take().is_some() && self.advance()
    }

    /// Finds the next edit that gives a simpler case.
    fn advance(&mut self) -> bool {
        loop {
            if self.position >= self.best.record.len() {
                (self.edit, self.position) = ((self.edit + 1) % EDITS.len(), 0);
                if self.edit == 0 && !std::mem::take(&mut self.improved) {
                    return false;
                }
            }
            let Case { record, cases, fault, .. } = &self.best;
            let events = edited(record, EDITS[self.edit], self.position);
            let case = events.and_then(|events| cases.run(fault, Replay::of(events), None).0);
            self.candidate = case.filter(|case| complexity(case) < complexity(&self.best));
            self.position += 1;
            if self.candidate.is_some() {
                return true;
            }
        }
    }
}

/// What a reader sees comes first; the choices break ties, so that shrinking ends.
fn complexity(case: &Case) -> (usize, usize, usize, &[Event]) {
    (case.template.0.lines().count(), case.valid().len(), case.record.len(), &case.record)
}
