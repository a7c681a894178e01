//! A valid program and its twin as one text, so that an edit of what they share changes both.
//!
//! That keeps a twin honest while it shrinks. sem gives an ill-typed expression a type that fits
//! anywhere, so `if (1 * false)` has one error for sem, and two for a compiler that lets `*` pass.
//! But its valid side, `if (1 * 2)`, shows that the context is wrong too.

use std::ops::Range;

use similar::{Algorithm, ChangeTag};

/// One of the two programs of a draft.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Side {
    Valid,
    Twin,
}

/// A valid program, and perhaps a twin.
#[derive(Clone, Default)]
pub(crate) struct Draft {
    /// Each byte, with the side that alone has it.
    bytes: Vec<(u8, Option<Side>)>,
}

/// Some ranges of a program, each with the text that replaces it.
#[derive(Clone, Debug, Default)]
pub(crate) struct Edit(pub(crate) Vec<(Range<usize>, String)>);

impl Draft {
    /// A program with no twin.
    pub(crate) fn valid(text: &str) -> Draft {
        Draft { bytes: marked(text, None).collect() }
    }

    /// Two programs that are much alike.
    pub(crate) fn pair(valid: &str, twin: &str) -> Draft {
        let (old, new) = (words(valid), words(twin));
        let mut bytes = Vec::new();
        for step in similar::capture_diff_slices(Algorithm::Myers, &old, &new) {
            for change in step.iter_changes(&old, &new) {
                let only = match change.tag() {
                    ChangeTag::Equal => None,
                    ChangeTag::Delete => Some(Side::Valid),
                    ChangeTag::Insert => Some(Side::Twin),
                };
                bytes.extend(marked(change.value(), only));
            }
        }
        Draft { bytes }
    }

    pub(crate) fn has_twin(&self) -> bool {
        self.bytes.iter().any(|(_, only)| only.is_some())
    }

    pub(crate) fn text(&self, side: Side) -> String {
        let bytes = self.positions(side).map(|position| self.bytes[position].0).collect();
        String::from_utf8(bytes).unwrap_or_default()
    }

    /// The part of one side that the other lacks, or the place where the other has more.
    pub(crate) fn difference(&self, side: Side) -> Range<usize> {
        let offset = |position: usize| self.positions(side).take_while(|&it| it < position).count();
        let is_own = |(_, only): &(u8, Option<Side>)| only.is_some();
        let first = self.bytes.iter().position(is_own).unwrap_or_default();
        offset(first)..offset(self.bytes.iter().rposition(is_own).map_or(0, |last| last + 1))
    }

    /// How many bytes only one side has.
    pub(crate) fn size_of_difference(&self) -> usize {
        self.bytes.iter().filter(|(_, only)| only.is_some()).count()
    }

    fn positions(&self, side: Side) -> impl Iterator<Item = usize> {
        (0..self.bytes.len()).filter(move |&it| self.bytes[it].1.is_none_or(|only| only == side))
    }

    /// A program with no twin, and the twin that an edit makes of it.
    pub(crate) fn forked(&self, edit: &Edit) -> Option<Draft> {
        let mut bytes = self.bytes.clone();
        for (range, text) in edit.backwards()? {
            bytes.get_mut(range.clone())?.iter_mut().for_each(|it| it.1 = Some(Side::Valid));
            bytes.splice(range.end..range.end, marked(text, Some(Side::Twin)));
        }
        Some(Draft { bytes })
    }

    /// Edits one side, and so the other too wherever they share the text.
    pub(crate) fn edited(&self, side: Side, edit: &Edit) -> Option<Draft> {
        let positions: Vec<_> = self.positions(side).chain([self.bytes.len()]).collect();
        let mut bytes = self.bytes.clone();
        for (range, text) in edit.backwards()? {
            let start = *positions.get(range.start)?;
            let end = if range.is_empty() { start } else { positions.get(range.end - 1)? + 1 };
            let old = &self.bytes[start..end];
            let only = old.first().and_then(|first| first.1);
            // New text would have no side, if it replaced both shared text and a difference.
            if !text.is_empty() && old.iter().any(|byte| byte.1 != only) {
                return None;
            }
            bytes.splice(start..end, marked(text, only));
        }
        Some(Draft { bytes })
    }
}

fn marked(text: &str, only: Option<Side>) -> impl Iterator<Item = (u8, Option<Side>)> {
    text.bytes().map(move |byte| (byte, only))
}

/// Each word, each number, each operator, and each other character.
fn words(text: &str) -> Vec<&str> {
    let (mut pieces, mut rest) = (Vec::new(), text);
    while let Some(first) = rest.chars().next() {
        let goes_on = |c: char| match first {
            '0'..='9' => c.is_alphanumeric() || c == '.',
            _ if first.is_alphabetic() => c.is_alphanumeric(),
            _ => [first, c].iter().all(|it| "<>=!&|+-:".contains(*it)),
        };
        let length = rest.find(|c| !goes_on(c)).unwrap_or(rest.len()).max(first.len_utf8());
        pieces.push(&rest[..length]);
        rest = &rest[length..];
    }
    pieces
}

impl Edit {
    pub(crate) fn replacing(range: Range<usize>, text: impl Into<String>) -> Edit {
        Edit(vec![(range, text.into())])
    }

    pub(crate) fn inserting(offset: usize, text: impl Into<String>) -> Edit {
        Edit::replacing(offset..offset, text)
    }

    pub(crate) fn and(mut self, other: Edit) -> Edit {
        self.0.extend(other.0);
        self
    }

    /// How many bytes shorter it makes a program.
    pub(crate) fn saving(&self) -> isize {
        self.0.iter().map(|(range, text)| range.len() as isize - text.len() as isize).sum()
    }

    pub(crate) fn touches(&self, place: &Range<usize>) -> bool {
        self.0.iter().any(|(range, _)| range.start <= place.end && place.start <= range.end)
    }

    /// Whether it leaves nothing of a place, not even something else in its stead.
    pub(crate) fn destroys(&self, place: &Range<usize>) -> bool {
        let is_within = |range: &Range<usize>| range.start <= place.start && place.end <= range.end;
        self.0.iter().any(|(range, text)| is_within(range) && (text.is_empty() || range != place))
    }

    /// The parts from last to first, less those inside others. Any other overlap has no meaning.
    fn backwards(&self) -> Option<Vec<&(Range<usize>, String)>> {
        let mut parts: Vec<_> = self.0.iter().collect();
        parts.sort_by_key(|(range, _)| (range.start, std::cmp::Reverse(range.end)));
        parts.dedup_by(|later, kept| later.0.start < kept.0.end && later.0.end <= kept.0.end);
        parts.reverse();
        parts.is_sorted_by(|later, earlier| earlier.0.end <= later.0.start).then_some(parts)
    }
}

impl FromIterator<Edit> for Edit {
    fn from_iter<I: IntoIterator<Item = Edit>>(edits: I) -> Edit {
        edits.into_iter().fold(Edit::default(), Edit::and)
    }
}
