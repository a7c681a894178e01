//! Finding the declarations in a student's notes, among the prose.
//!
//! This goes by the look of each line and not by the grammar, because a declaration that is broken
//! must still be found, so that its error is reported.

mod line;

use sem_core::prelude::*;

use self::line::{Line, Opening};

/// How a text divides into code and prose.
#[derive(Default)]
pub(super) struct Notes {
    /// The declarations, in order.
    pub(super) parts: Vec<Span>,
    /// Whether there are sentences between them.
    pub(super) has_prose: bool,
    /// Whether a line between them, or the first of one, starts with `/*`.
    pub(super) has_c_comment: bool,
}

/// Where a declaration ends: on which of its lines, and at which offset in the file.
type End = (usize, usize);

pub(super) fn read(text: &str) -> Notes {
    let (mut lines, mut notes) = (lines_of(text), Notes::default());
    // The line being read, and the first that no declaration has taken.
    let (mut at, mut free) = (0, 0);
    while let Some(&line) = lines.get(at) {
        notes.has_c_comment |= line.opens_c_comment;
        let found = declaration(&lines[at..]).map(|end| (line.start, end));
        let Some((start, (more, end))) = found.or_else(|| broken_declaration(&lines[free..=at]))
        else {
            notes.has_prose |= line.is_prose();
            at += 1;
            continue;
        };
        notes.parts.push(Span::new(start as u32, end as u32));
        (at, free) = (at + more, at + more);
        lines[at] = lines[at].from(end);
    }
    notes
}

fn lines_of(text: &str) -> Vec<Line<'_>> {
    let (mut lines, mut start, mut comment_end) = (Vec::new(), 0, 0);
    let last_closer = text.rfind("-}").unwrap_or(0);
    for whole in text.split('\n') {
        let mut line = Line::new(start, whole);
        let rest = &text[line.start..];
        if start >= comment_end && rest.starts_with("{-") && line.start < last_closer {
            comment_end = line.start + rest.find("-}").unwrap_or(0);
        } else if start >= comment_end
            && let Some(inside) = rest.strip_prefix('{')
        {
            let end = inside.find(['{', '}']).filter(|&end| inside[end..].starts_with('}'));
            comment_end = line.start + end.map_or(0, |end| end + 1);
        }
        line.is_comment |= line.start < comment_end;
        lines.push(line);
        start += whole.len() + 1;
    }
    lines
}

/// The end of the declaration that starts on the first of some lines, if one does.
fn declaration(lines: &[Line<'_>]) -> Option<End> {
    let (first, opening) = (lines[0], lines[0].opening()?);
    // Most declarations end long before the next starts, so that is looked for on the way.
    let own = || {
        lines
            .iter()
            .enumerate()
            .take_while(|&(at, line)| at == 0 || !starts_another(line, lines[at - 1], first))
    };
    let closer = || own().find_map(|(at, line)| Some((at, line.closer(opening)?[1])));
    let unclosed = |last| {
        let last = last_line_of_code(&lines[..own().count()], last, opening);
        (
            last,
            lines[last].start
                + lines[last]
                    .code()
                    .len()
                    .max(usize::from(lines[last].is_comment) * lines[last].text.len()),
        )
    };
    match opening {
        Opening::Block => {
            let word = first.words().find(|&(word, _)| word == "where");
            Some((0, word.map_or(first.start + first.code().len(), |(_, end)| end)))
        }
        Opening::Routine => closer().or_else(|| {
            let heading = last_line_of_heading(lines);
            let end = unclosed(heading);
            (end.0 > heading || is_a_header(&lines[..=heading])).then_some(end)
        }),
        Opening::Type => {
            let heading = last_line_of_heading(lines);
            let mut words = lines[..=heading].iter().flat_map(|line| line.words());
            match words.any(|(word, _)| ["tuple", "enumerate"].contains(&&*word.to_lowercase())) {
                true => closer().or_else(|| Some(unclosed(heading))),
                false => Some((heading, lines[heading].start + lines[heading].code().len())),
            }
        }
    }
}

/// Whether a line starts a declaration after the one at `first`, though perhaps with a wrong word.
fn starts_another(line: &Line<'_>, above: Line<'_>, first: Line<'_>) -> bool {
    let is_like_a_heading =
        || line.code().contains('(') && line.code().contains(':') && !line.is_code();
    line.opening().is_some()
        || above.text.is_empty() && line.indent <= first.indent && is_like_a_heading()
}

/// A heading goes on while a bracket is open, or a line ends or starts in the middle of a phrase.
fn last_line_of_heading(lines: &[Line<'_>]) -> usize {
    const MOST_LINES: usize = 12;
    let mut depth = 0;
    let is_last = |(at, line): (usize, &Line<'_>)| {
        let code = line.code();
        depth +=
            code.matches(['(', '[']).count() as isize - code.matches([')', ']']).count() as isize;
        let next =
            lines.get(at + 1).filter(|next| !next.code().is_empty() && next.opening().is_none());
        let is_unfinished =
            depth > 0 || ["=", ",", ":", " of", " to", " ret"].iter().any(|it| code.ends_with(it));
        next.is_none_or(|next| {
            !is_unfinished && !["ret ", "where (", "of "].iter().any(|it| next.text.starts_with(it))
        })
    };
    lines.iter().enumerate().take(MOST_LINES).position(is_last).unwrap_or(0)
}

/// Whether a heading with no body declares parameters or a result, and has no sentence after them.
/// A sentence such as "fun f(n) is linear" only speaks of a routine.
fn is_a_header(lines: &[Line<'_>]) -> bool {
    const JOINTS: [&str; 8] = ["of", "to", "pointer", "array", "ret", "in", "out", "where"];
    let text = Vec::from_iter(lines.iter().map(|line| line.code())).join(" ");
    let is_plain = |word: &str| word.chars().all(char::is_alphabetic) && !JOINTS.contains(&word);
    let words: Vec<_> = text.split_whitespace().skip(2).collect();
    let has_sentence = words.windows(2).any(|pair| pair.iter().all(|word| is_plain(word)));
    (text.contains(':') || text.ends_with("()")) && !has_sentence
}

/// The last line that belongs to a declaration whose end is missing.
fn last_line_of_code(lines: &[Line<'_>], heading: usize, opening: Opening) -> usize {
    let is_inside = |line: &&Line<'_>| line.indent > lines[0].indent;
    let is_own = |line: &&Line<'_>| match opening {
        Opening::Type => is_inside(line) && !line.code().is_empty(),
        _ => line.is_code() || line.is_comment && ["{", "}"].contains(&line.text),
    };
    let later = lines.iter().enumerate().skip(heading + 1);
    let near =
        later.take_while(|(_, line)| !line.is_fence && (is_inside(line) || !line.is_prose()));
    near.filter(|(_, line)| is_own(line)).last().map_or(heading, |(at, _)| at)
}

/// The start and the end of a declaration that has no heading that we know, if the last of some lines
/// ends one.
fn broken_declaration(lines: &[Line<'_>]) -> Option<(usize, End)> {
    let (last, earlier) = lines.split_last()?;
    let closers = [Opening::Routine, Opening::Type].map(|it| Some((it, last.closer(it)?)));
    let (opening, [closer, end]) = closers.into_iter().flatten().next()?;
    if let Some(heading) = last.inner_heading().filter(|heading| heading.start < closer) {
        return Some((heading.start, (0, end)));
    }
    let is_heading = |line: &&Line<'_>| match opening {
        Opening::Type => line.words().any(|(word, _)| ["tuple", "enumerate"].contains(&word)),
        _ => line.indent <= last.indent && line.code().contains('(') && !line.is_code(),
    };
    if closer > last.start {
        return last.is_code().then_some((last.start, (0, end)));
    }
    let heading = earlier.iter().rev().take_while(|line| !line.is_fence).find(is_heading);
    let heading = heading.map(|line| line.inner_heading().unwrap_or(*line));
    Some((heading.unwrap_or(*last).start, (0, end)))
}
