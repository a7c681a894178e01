//! Saying what the parser expected, in a student's words.

use super::{Lexeme, Vocabulary};
use crate::diagnostic::{Diagnostic, enumerate};
use crate::source::{Name, Source, Span};

/// A common mistake; see [`Stuck::habit`].
pub type Habit = (&'static str, &'static str, &'static str);

/// The place where the parser got stuck.
pub struct Stuck<'a, T> {
    pub(super) source: &'a Source,
    pub(super) tokens: &'a [Lexeme<T>],
    pub(super) position: usize,
    /// The terminals that could have come next, without quotes.
    pub(super) expected: &'a [&'a str],
}

impl<'a, T: Copy> Stuck<'a, T> {
    /// The token at a distance from the one that cannot come next, which is at 0.
    pub fn token(&self, distance: isize) -> Option<(T, Name<'a>)> {
        let lexeme = self.tokens.get(self.position.checked_add_signed(distance)?)?;
        Some((lexeme.token, Name { text: self.source.slice(lexeme.span), span: lexeme.span }))
    }

    /// The text of that token; empty if there is none.
    pub fn text(&self, distance: isize) -> &'a str {
        self.token(distance).map_or("", |(_, name)| name.text)
    }

    /// The distances of the last few tokens on the line where the parser got stuck, up to 0.
    pub fn line(&self) -> std::ops::RangeInclusive<isize> {
        let start = self.token(0).map_or(0, |(_, name)| self.source.line_at(name.span.start).start);
        let is_on_it = |distance: &isize| {
            self.token(-distance).is_some_and(|(_, name)| name.span.start >= start)
        };
        -(1..64).take_while(is_on_it).last().unwrap_or(0)..=0
    }

    /// The distances of the next few tokens on that line, from 0.
    pub fn rest_of_line(&self) -> impl Iterator<Item = isize> {
        let end = self.token(0).map_or(0, |(_, name)| self.source.line_at(name.span.start).end);
        (0..64).take_while(move |&at| self.token(at).is_some_and(|(_, name)| name.span.start < end))
    }

    /// Whether the token at a distance is the last on its line.
    pub fn ends_a_line(&self, distance: isize) -> bool {
        let line = |at| self.token(at).map(|(_, name)| self.source.line_at(name.span.start));
        line(distance) != line(distance + 1)
    }

    /// The white space and comments before the token that cannot come next.
    pub fn gap(&self) -> &'a str {
        let ends = self.token(-1).zip(self.token(0));
        ends.map_or("", |((_, before), (_, after))| {
            self.source.slice(Span::new(before.span.end, after.span.start))
        })
    }

    /// The advice of the first habit that fits. A habit is a pattern for the tokens that end with
    /// the one that cannot come next, a terminal that must be expected there, and the advice.
    /// In the pattern, spaces separate tokens, `_` is any token, `,` separates choices, and `,,` is
    /// a comma. Each `> ` at its start moves it on by a token.
    pub fn habit(&self, habits: &[Habit]) -> Option<&'static str> {
        let fits = |&&(pattern, expected, _): &&Habit| {
            let tokens = pattern.trim_start_matches("> ");
            let last = (pattern.len() - tokens.len()) as isize / 2;
            let is_at = |(back, choices): (isize, &str)| match (choices, self.text(last - back)) {
                ("_", _) | (",,", ",") => true,
                (_, text) => !text.is_empty() && choices.split(',').any(|choice| choice == text),
            };
            (expected.is_empty() || self.expects(expected))
                && (0..).zip(tokens.rsplit(' ')).all(is_at)
        };
        habits.iter().find(fits).map(|&(.., advice)| advice)
    }

    /// Whether a terminal could have come next.
    pub fn expects(&self, terminal: &str) -> bool {
        self.expected.contains(&terminal)
    }

    /// The diagnostic that says only what was expected and what was found.
    pub(super) fn plain(&self, vocabulary: &Vocabulary<T>, whole: Span) -> Diagnostic {
        let expected = self.expectation(vocabulary);
        let (span, found, label) = match (self.token(0), self.token(-1)) {
            (Some((_, name)), _) => (name.span, format!("found `{name}`"), "unexpected"),
            (_, Some((_, last))) => (last.span, "but the text ends".into(), "it ends after this"),
            _ => (Span::at(whole.start), "but there is nothing here".into(), ""),
        };
        let message = format!("expected {expected}, {found}");
        let is_cut_off = self.token(0).is_none();
        let plain = match self.last_comment(span, whole).filter(|_| is_cut_off) {
            Some(end) => Diagnostic::new(vocabulary.syntax, end, message).label(label).blame(span),
            None => Diagnostic::new(vocabulary.syntax, span, message).label(label),
        };
        Diagnostic { is_cut_off, ..plain }
    }

    /// The last line of the comments that follow the line of the last token, where the text really
    /// ends. A test's expectations, which have a `~`, are no part of its program.
    fn last_comment(&self, last_token: Span, whole: Span) -> Option<Span> {
        let start = self.source.line_at(last_token.end).end.min(whole.end);
        let rest = self.source.slice(Span::new(start, whole.end));
        let rest =
            rest.find('~').map_or(rest, |mark| &rest[..rest[..mark].rfind('\n').unwrap_or(0)]);
        let line =
            rest.trim_end().rsplit('\n').next().map(str::trim_start).filter(|it| !it.is_empty())?;
        let end = start + rest.trim_end().len() as u32;
        Some(Span::new(end - line.len() as u32, end))
    }

    fn expectation(&self, vocabulary: &Vocabulary<T>) -> String {
        const MOST: usize = 5;
        let mut rest = self.expected.to_vec();
        let mut phrases = Vec::new();
        for (phrase, terminals) in vocabulary.phrases {
            if phrase.is_empty() || terminals.first().is_some_and(|first| rest.contains(first)) {
                rest.retain(|terminal| !terminals.contains(terminal));
                phrases.extend((!phrase.is_empty()).then(|| phrase.to_string()));
            }
        }
        phrases.dedup();
        rest.sort_by_key(|terminal| super::terminals::likelihood(terminal));
        let mut items: Vec<_> = rest.iter().map(|terminal| format!("`{terminal}`")).collect();
        // "`;` or an operator" reads best when something is unfinished, "a statement or `}`" otherwise.
        let at = if self.expects("}") { 0 } else { items.len() };
        items.splice(at..at, phrases);
        if items.len() > MOST {
            items.truncate(MOST - 1);
            items.push("something else".into());
        }
        if items.is_empty() { "the end of the text".into() } else { enumerate(&items, "or") }
    }
}
