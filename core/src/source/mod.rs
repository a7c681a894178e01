//! Source texts, and the translation of offsets in them to lines and columns.

mod decode;
mod rewrite;
mod span;

use std::fmt;
use std::sync::OnceLock;

pub use decode::Decoder;
pub use rewrite::rewrite;
pub use span::{Excerpt, Name, Span};

use crate::limits;

/// The text of a program, and of the call that it is asked to evaluate, if any.
///
/// The call is kept as one more line after the program, so that one kind of span serves both.
#[derive(Clone, Debug, Default)]
pub struct Source {
    name: String,
    text: String,
    call_start: Option<u32>,
    /// Built on first use: a file with nothing to report never needs it.
    index: OnceLock<Index>,
}

/// A place as people count it: from 1, and columns in characters.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Position {
    /// The line.
    pub line: u32,
    /// The column.
    pub column: u32,
}

/// The error for a source over [`limits::SOURCE_BYTES`].
#[derive(Debug)]
pub struct TooLarge;

impl fmt::Display for TooLarge {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "it is over the limit of {} MiB for a source file", limits::SOURCE_BYTES >> 20)
    }
}

impl std::error::Error for TooLarge {}

impl Source {
    /// Reads UTF-8, UTF-16, UTF-32 or Windows-1252, with any kind of line end.
    pub fn new(name: impl Into<String>, bytes: impl AsRef<[u8]>) -> Result<Source, TooLarge> {
        if bytes.as_ref().len() > limits::SOURCE_BYTES {
            return Err(TooLarge);
        }
        let mut text = Decoder::default().decode(bytes.as_ref(), true);
        if text.contains('\r') {
            text = text.replace("\r\n", "\n").replace('\r', "\n");
        }
        Ok(Source { name: name.into(), text, call_start: None, index: OnceLock::new() })
    }

    /// The same program with a call to evaluate.
    pub fn with_call(self, call: &str) -> Result<Source, TooLarge> {
        if call.len() > limits::SOURCE_BYTES {
            return Err(TooLarge);
        }
        let program = self.program();
        let text = format!("{}\n{}", self.slice(program), call.replace(['\r', '\n'], " "));
        Ok(Source { text, call_start: Some(program.end + 1), index: OnceLock::new(), ..self })
    }

    /// The name of the file.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// What to call the text that holds `span`: the file, or the call.
    pub fn name_at(&self, span: Span) -> &str {
        if self.is_in_call(span.start) { "--call" } else { &self.name }
    }

    /// All the text that spans refer to.
    pub fn text(&self) -> &str {
        &self.text
    }

    /// The span of the program.
    pub fn program(&self) -> Span {
        Span::new(0, self.call_start.map_or(self.text.len() as u32, |start| start - 1))
    }

    /// The span of the call.
    pub fn call(&self) -> Option<Span> {
        self.call_start.map(|start| Span::new(start, self.text.len() as u32))
    }

    /// The text of a span; empty for what is built in.
    pub fn slice(&self, span: Span) -> &str {
        self.text.get(span.range()).unwrap_or_default()
    }

    /// The line and column of an offset.
    pub fn position(&self, offset: u32) -> Position {
        let offset = offset.min(self.text.len() as u32);
        let (index, line) = (self.index(), self.line_index(offset));
        let before = |offset: u32| index.characters_before(&self.text, offset as usize);
        Position {
            line: if self.is_in_call(offset) { 1 } else { line as u32 + 1 },
            column: before(offset) - before(index.line_starts[line]) + 1,
        }
    }

    /// The line that holds an offset, without its line feed.
    pub fn line_at(&self, offset: u32) -> Span {
        let (starts, line) = (&self.index().line_starts, self.line_index(offset));
        Span::new(starts[line], starts.get(line + 1).map_or(self.text.len() as u32, |n| n - 1))
    }

    fn is_in_call(&self, offset: u32) -> bool {
        self.call_start.is_some_and(|start| offset >= start)
    }

    fn line_index(&self, offset: u32) -> usize {
        self.index().line_starts.partition_point(|&start| start <= offset) - 1
    }

    fn index(&self) -> &Index {
        self.index.get_or_init(|| Index::new(&self.text))
    }
}

/// Finds any position in logarithmic time, even in a file that is one long line.
#[derive(Clone, Debug)]
struct Index {
    line_starts: Vec<u32>,
    characters_before_block: Vec<u32>,
}

impl Index {
    const BLOCK: usize = 256;

    fn new(text: &str) -> Index {
        let after_breaks = text.match_indices('\n').map(|(offset, _)| offset as u32 + 1);
        let totals = text.as_bytes().chunks(Self::BLOCK).scan(0, |total, block| {
            *total += count_characters(block);
            Some(*total)
        });
        Index {
            line_starts: std::iter::once(0).chain(after_breaks).collect(),
            characters_before_block: std::iter::once(0).chain(totals).collect(),
        }
    }

    fn characters_before(&self, text: &str, offset: usize) -> u32 {
        let block = offset / Self::BLOCK;
        let rest = &text.as_bytes()[block * Self::BLOCK..offset];
        self.characters_before_block[block] + count_characters(rest)
    }
}

fn count_characters(utf8: &[u8]) -> u32 {
    let starts_a_character = |byte: &&u8| **byte & 0xc0 != 0x80;
    utf8.iter().filter(starts_a_character).count() as u32
}
