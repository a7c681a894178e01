//! Places in a source: byte ranges, and names that know where they were written.

use std::fmt;
use std::ops::Range;

/// A range of bytes in a [`Source`](super::Source).
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Span {
    /// The offset of the first byte.
    pub start: u32,
    /// The offset just after the last byte.
    pub end: u32,
}

impl Span {
    /// The place of what is predefined, and so is written nowhere.
    pub const BUILT_IN: Span = Span { start: u32::MAX, end: u32::MAX };

    /// The bytes from `start` to `end`; empty if `end` comes first, as in an empty production.
    pub fn new(start: u32, end: u32) -> Span {
        Span { start, end: end.max(start) }
    }

    /// The empty span at an offset.
    pub fn at(offset: u32) -> Span {
        Span::new(offset, offset)
    }

    /// From the start of this span to the end of `last`.
    pub fn to(self, last: Span) -> Span {
        Span::new(self.start, last.end)
    }

    /// Whether this is [`Span::BUILT_IN`].
    pub fn is_built_in(self) -> bool {
        self == Span::BUILT_IN
    }

    /// The span as a range for slicing.
    pub fn range(self) -> Range<usize> {
        self.start as usize..self.end as usize
    }
}

/// A token as it was written. Its text is empty if the parser had to make it up.
#[derive(Clone, Copy, Debug)]
pub struct Name<'s> {
    /// The spelling.
    pub text: &'s str,
    /// Where it stands.
    pub span: Span,
}

impl<'s> Name<'s> {
    /// The name of something predefined.
    pub fn built_in(text: &'s str) -> Name<'s> {
        Name { text, span: Span::BUILT_IN }
    }
}

impl fmt::Display for Name<'_> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        Excerpt(self.text).fmt(out)
    }
}

/// Shows the beginning of a text, so that a message stays short whatever it quotes.
pub struct Excerpt<'a>(pub &'a str);

impl fmt::Display for Excerpt<'_> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        const LONGEST: usize = 60;
        let too_far = |(count, (_, c)): &(usize, (usize, char))| *count == LONGEST || *c == '\n';
        match self.0.char_indices().enumerate().find(too_far) {
            Some((_, (end, _))) => write!(out, "{}…", &self.0[..end]),
            None => out.write_str(self.0),
        }
    }
}
