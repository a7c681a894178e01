//! The source as lines of highlighted pieces, each line with its diagnostics.

use std::borrow::Cow;

use sem_core::diagnostic::Diagnostic;
use sem_core::source::Span;
use sem_core::syntax::Token;
use sem_driver::Report;
use sem_driver::text::clean;

/// As much as a browser lays out quickly.
const MOST_LINES: usize = 10_000;
const MOST_BYTES: usize = 400_000;

pub(super) struct Listing<'r> {
    pub(super) lines: Vec<Line<'r>>,
    pub(super) is_cut: bool,
}

pub(super) struct Line<'r> {
    pub(super) start: u32,
    pub(super) pieces: Vec<Piece<'r>>,
    pub(super) diagnostics: Vec<&'r Diagnostic>,
}

/// A token, the part of one that is on this line, or the space between two.
pub(super) struct Piece<'r> {
    pub(super) start: u32,
    pub(super) text: Cow<'r, str>,
    pub(super) class: &'static str,
    /// The severity of a diagnostic that it is part of.
    pub(super) mark: &'static str,
}

impl<'r> Listing<'r> {
    pub(super) fn of(report: &'r Report) -> Listing<'r> {
        let (whole, (diagnostics, _)) =
            (report.source.slice(report.source.program()), report.shown());
        let text = &whole[..whole.floor_char_boundary(MOST_BYTES)];
        let (mut lines, mut start) = (Vec::new(), 0);
        for line in text.split_terminator('\n').take(MOST_LINES) {
            let span = Span::new(start, start + line.len() as u32);
            let is_here = |found: &&Diagnostic| (span.start..=span.end).contains(&found.span.start);
            let diagnostics = diagnostics.iter().copied().filter(is_here).collect();
            lines.push(Line { start, pieces: pieces(report, span), diagnostics });
            start = span.end + 1;
        }
        for piece in lines.iter_mut().flat_map(|line| &mut line.pieces) {
            let covering = diagnostics
                .iter()
                .find(|found| found.span.range().contains(&(piece.start as usize)));
            piece.mark = covering.map_or("", |found| found.severity.name());
        }
        Listing { lines, is_cut: (start as usize) < whole.len() }
    }
}

fn pieces(report: &Report, line: Span) -> Vec<Piece<'_>> {
    let tokens: &[Token] = report.checked.syntax.as_ref().map_or(&[], |outline| &outline.tokens);
    let first = tokens.partition_point(|token| token.span.end <= line.start);
    let (mut pieces, mut start) = (Vec::new(), line.start);
    let mut add = |end: u32, class| {
        if start < end {
            pieces.push(Piece {
                start,
                text: clean(report.source.slice(Span::new(start, end))),
                class,
                mark: "",
            });
            start = end;
        }
    };
    for token in tokens[first..].iter().take_while(|token| token.span.start < line.end) {
        add(token.span.start, "space");
        add(token.span.end.min(line.end), token.class.name());
    }
    add(line.end, "space");
    pieces
}
