//! The few lines of a source that a diagnostic is drawn on.
//!
//! miette is given only these, cleaned and cut to length, with their true line numbers. So its cost
//! does not depend on the file, it never prints the lines between distant labels, and columns are
//! counted in characters.

use miette::{LabeledSpan, MietteError, MietteSpanContents, SourceCode, SourceSpan, SpanContents};
use sem_core::source::{Position, Source, Span};

use crate::text::clean;

/// The longest line that is shown whole, in bytes.
const LONGEST_LINE: u32 = 160;
/// How much of a longer line is shown before a label.
const LEAD: u32 = 40;
/// How many lines may separate two labels that are shown together.
const GAP: u32 = 3;

#[derive(Debug, Default)]
pub(super) struct Excerpts {
    text: String,
    pieces: Vec<Piece>,
    /// The true position of each label, by its offset in `text`.
    positions: Vec<(usize, Position)>,
    pub(super) labels: Vec<LabeledSpan>,
}

/// Consecutive lines of the source, or a part of one long line.
#[derive(Debug)]
struct Piece {
    name: String,
    first_line: u32,
    /// Where it is in `Excerpts::text`.
    range: std::ops::Range<usize>,
}

pub(super) struct Mark<'a> {
    pub(super) span: Span,
    pub(super) text: &'a str,
    pub(super) is_primary: bool,
}

impl Excerpts {
    pub(super) fn new(source: &Source, mut marks: Vec<Mark<'_>>) -> Excerpts {
        marks.sort_by_key(|mark| mark.span.start);
        let mut groups: Vec<(Span, Vec<Mark<'_>>)> = Vec::new();
        for mark in marks {
            let window = window(source, mark.span.start);
            match groups.last_mut() {
                Some((covers, group)) if mark.span.start <= covers.end => group.push(mark),
                Some((covers, group)) if can_join(source, *covers, window) => {
                    covers.end = window.end;
                    group.push(mark);
                }
                _ => groups.push((window, vec![mark])),
            }
        }
        // The first heading is where the mistake is, even if an earlier place explains it.
        groups.sort_by_key(|(_, marks)| !marks.iter().any(|mark| mark.is_primary));
        let mut excerpts = Excerpts::default();
        groups.into_iter().for_each(|(covers, marks)| excerpts.add(source, covers, &marks));
        excerpts
    }

    fn add(&mut self, source: &Source, covers: Span, marks: &[Mark<'_>]) {
        let start = self.text.len();
        let ellipsis = |is_cut: bool| if is_cut { "…" } else { "" };
        let cleaned =
            |span: Span| source.slice(span).split('\n').map(clean).collect::<Vec<_>>().join("\n");
        self.text += ellipsis(covers.start > source.line_at(covers.start).start);
        let origin = self.text.len();
        self.text += &cleaned(covers);
        self.text += ellipsis(covers.end < source.line_at(covers.end).end);
        // The space gives a label at the very end something to stand under.
        self.text +=
            if marks.iter().any(|mark| mark.span.start == covers.end) { " \n" } else { "\n" };
        for mark in marks {
            // A label of several lines is drawn on its first.
            let end = mark.span.end.min(source.line_at(mark.span.start).end).min(covers.end);
            let offset = origin + cleaned(Span::new(covers.start, mark.span.start)).len();
            let span = (
                offset,
                cleaned(Span::new(mark.span.start, end))
                    .len()
                    .max(usize::from(mark.span.start == covers.end)),
            );
            let text = Some(clean(mark.text).into_owned()).filter(|text| !text.is_empty());
            let make = if mark.is_primary {
                LabeledSpan::new_primary_with_span
            } else {
                LabeledSpan::new_with_span
            };
            self.labels.push(make(text, SourceSpan::from(span)));
            self.positions.push((offset, source.position(mark.span.start)));
        }
        let (name, first_line) =
            (clean(source.name_at(covers)).into_owned(), source.position(covers.start).line);
        self.pieces.push(Piece { name, first_line, range: start..self.text.len() });
    }
}

/// The line around an offset, or as much of it as is shown.
fn window(source: &Source, offset: u32) -> Span {
    let line = source.line_at(offset);
    if line.end - line.start <= LONGEST_LINE {
        return line;
    }
    let boundary = |at: u32| source.text().floor_char_boundary(at as usize) as u32;
    let start = offset.saturating_sub(LEAD).max(line.start);
    Span::new(boundary(start), boundary((start + LONGEST_LINE - LEAD).min(line.end)))
}

fn can_join(source: &Source, above: Span, below: Span) -> bool {
    let lines = source.position(below.start).line.wrapping_sub(source.position(above.end).line);
    let is_whole = |offset| window(source, offset) == source.line_at(offset);
    source.name_at(above) == source.name_at(below)
        && (1..=GAP).contains(&lines)
        && below.start - above.end <= LONGEST_LINE
        && is_whole(above.end)
        && is_whole(below.start)
}

impl SourceCode for Excerpts {
    /// Gives the whole piece that holds a span. miette asks with no context only to learn the
    /// position that it prints in the heading.
    fn read_span<'a>(
        &'a self,
        span: &SourceSpan,
        context: usize,
        _: usize,
    ) -> Result<Box<dyn SpanContents<'a> + 'a>, MietteError> {
        let holds = |piece: &&Piece| {
            piece.range.contains(&span.offset()) && span.offset() + span.len() <= piece.range.end
        };
        let piece = self.pieces.iter().find(holds).ok_or(MietteError::OutOfBounds)?;
        let label =
            self.positions.iter().find(|(offset, _)| context == 0 && *offset == span.offset());
        let at =
            label.map_or(Position { line: piece.first_line, column: 1 }, |&(_, position)| position);
        let text = &self.text[piece.range.clone()];
        let (line, column) = (at.line as usize - 1, at.column as usize - 1);
        let contents = MietteSpanContents::new_named(
            piece.name.clone(),
            text.as_bytes(),
            piece.range.clone().into(),
            line,
            column,
            text.lines().count(),
        );
        Ok(Box::new(contents))
    }
}
