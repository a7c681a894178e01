//! Shrinking a case by editing its choices and generating again, so that its labels stay true.

use proptest::strategy::ValueTree;

use super::Case;
use super::choices::{Origin, Record};

/// A case and the simpler ones near it.
pub struct CaseTree {
    /// The simplest case that is known to fail.
    pub(super) best: Case,
    /// The case being tried.
    candidate: Option<Case>,
    /// Which edit of `best` comes next.
    cursor: usize,
    /// Whether this round of edits has got anywhere.
    improved: bool,
}

/// The ways to edit a part, and then the ways to edit a single choice.
const PART_EDITS: usize = 4;
const CHOICE_EDITS: usize = 3;

impl CaseTree {
    pub(super) fn new(case: Case) -> CaseTree {
        CaseTree { best: case, candidate: None, cursor: 0, improved: false }
    }

    /// Finds the next edit that gives a simpler case.
    fn advance(&mut self) -> bool {
        loop {
            let record = &self.best.record;
            if self.cursor >= PART_EDITS * record.parts.len() + CHOICE_EDITS * record.values.len() {
                if !std::mem::take(&mut self.improved) {
                    return false;
                }
                self.cursor = 0;
            }
            let edited = edit(record, self.cursor);
            self.cursor += 1;
            let case = edited.and_then(|values| {
                self.best.cases.run(self.best.fault, Origin::Replayed(values), None).0
            });
            self.candidate = case.filter(|case| complexity(case) < complexity(&self.best));
            if self.candidate.is_some() {
                return true;
            }
        }
    }
}

/// What a reader sees comes first; the choices break ties, so that shrinking ends.
fn complexity(case: &Case) -> (usize, usize, &[u32]) {
    (case.template.0.len(), case.record.values.len(), &case.record.values)
}

/// Large steps come before small ones: every deletion of a part, then the other edits of parts.
fn edit(record: &Record, number: usize) -> Option<Vec<u32>> {
    let (mut values, parts) = (record.values.clone(), &record.parts);
    if let Some(number) = number.checked_sub(PART_EDITS * parts.len()) {
        let value = values.get_mut(number / CHOICE_EDITS)?;
        *value = [0, *value / 2, value.checked_sub(1)?][number % CHOICE_EDITS];
        return Some(values);
    }
    let (position, part) = (number % parts.len(), parts[number % parts.len()].clone());
    let inside = parts[position + 1..].iter().take_while(|inner| inner.start < part.end);
    let replacement = match number / parts.len() {
        0 => Vec::new(),
        1 => vec![0; part.len().min(2)],
        2 => values[inside.max_by_key(|inner| inner.len())?.clone()].to_vec(),
        _ => vec![0; part.len()],
    };
    values.splice(part, replacement);
    (values != record.values).then_some(values)
}

impl ValueTree for CaseTree {
    type Value = Case;

    fn current(&self) -> Case {
        self.candidate.as_ref().unwrap_or(&self.best).clone()
    }

    /// The current case fails too, so it is kept, and the same edit is tried on it again.
    fn simplify(&mut self) -> bool {
        if let Some(candidate) = self.candidate.take() {
            (self.best, self.improved) = (candidate, true);
            self.cursor -= 1;
        }
        self.advance()
    }

    fn complicate(&mut self) -> bool {
        self.candidate.take().is_some() && self.advance()
    }
}
