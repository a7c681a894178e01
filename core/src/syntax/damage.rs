//! The lines on which the syntax was wrong. What the checker finds there, or misses because of
//! them, is an echo of a mistake that has been reported already.

use std::collections::{BTreeMap, BTreeSet};

use rustc_hash::FxHashSet;

use crate::check::Context;
use crate::diagnostic::Diagnostic;
use crate::source::{Source, Span};

#[derive(Default)]
pub(crate) struct Damage<'s> {
    /// The start and the end of each damaged line.
    lines: BTreeMap<u32, u32>,
    /// The words on those lines, any of which a lost declaration may have declared.
    words: FxHashSet<&'s str>,
    /// Where the lexer dropped text that is no token.
    lost_tokens: BTreeSet<u32>,
    /// The start and the end of each line whose repair is a guess.
    guessed: BTreeMap<u32, u32>,
    /// Where the guesses are.
    guesses: BTreeSet<u32>,
    /// Whether a declaration may have lost its name, so that any unknown name could be the one.
    has_lost_a_name: bool,
    /// Where the first error on each line is, by the start of the line.
    first_reports: BTreeMap<u32, u32>,
    /// The start and the end of each stretch of text whose nesting or declarations are in doubt.
    tangled: BTreeMap<u32, u32>,
}

impl<'s> Damage<'s> {
    pub(crate) fn touches(&self, span: Span) -> bool {
        overlaps(&self.tangled, span) || self.touches_a_line(span)
    }

    pub(super) fn touches_a_line(&self, span: Span) -> bool {
        overlaps(&self.lines, span)
    }

    pub(crate) fn mentions(&self, name: &str) -> bool {
        name.is_empty() || self.has_lost_a_name || self.words.contains(name)
    }

    pub(super) fn mark(&mut self, source: &'s Source, span: Span) {
        for line in lines(source, span) {
            if self.lines.insert(line.start, line.end).is_none() {
                // Languages differ on what a name may hold, so words are cut both ways.
                for extra in ["_", "_$'?-"] {
                    let separates = |c: char| !c.is_alphanumeric() && !extra.contains(c);
                    self.words.extend(source.slice(line).split(separates));
                }
            }
        }
    }

    /// Notes that the repair of some text is a guess.
    pub(super) fn doubt(&mut self, source: &'s Source, span: Span) {
        self.mark(source, span);
        self.guessed.extend(lines(source, span).map(|line| (line.start, line.end)));
    }

    /// Whether what is declared at a span may not have the type that was meant.
    pub(crate) fn doubts(&self, span: Span) -> bool {
        !self.guessed.is_empty() && overlaps(&self.guessed, span)
    }

    pub(super) fn guess_at(&mut self, offset: u32) {
        self.guesses.insert(offset);
    }

    /// Whether some text holds a guess, so that its type would be made up.
    #[inline]
    pub(crate) fn holds_a_guess(&self, span: Span) -> bool {
        !self.guesses.is_empty()
            && self.guesses.range(span.start..).next().is_some_and(|&at| at <= span.end)
    }

    pub(super) fn lose_token(&mut self, span: Span) {
        self.lost_tokens.insert(span.start);
    }

    pub(super) fn lost_a_token_in(&self, gap: Span) -> bool {
        self.lost_tokens.range(gap.start..=gap.end).next().is_some()
    }

    /// Notes that any name in some text may mean another thing than it was meant to, because a block
    /// may end elsewhere or a declaration may have lost its name.
    pub(super) fn doubt_all(&mut self, mut whole: Span) {
        // The stretches are kept apart, so that only the last before a place can hold it.
        while let Some((&start, &end)) =
            self.tangled.range(..=whole.end).next_back().filter(|it| *it.1 >= whole.start)
        {
            self.tangled.remove(&start);
            whole = Span::new(whole.start.min(start), whole.end.max(end));
        }
        self.tangled.insert(whole.start, whole.end);
    }

    /// Notes that a declaration may have lost its name, which would be in scope in some text.
    pub(super) fn lose_a_name(&mut self, scope: Span) {
        self.has_lost_a_name = true;
        self.doubt_all(scope);
    }
}

fn lines(source: &Source, span: Span) -> impl Iterator<Item = Span> {
    let next = move |line: &Span| (line.end < span.end).then(|| source.line_at(line.end + 1));
    std::iter::successors(Some(source.line_at(span.start)), next)
}

fn overlaps(stretches: &BTreeMap<u32, u32>, span: Span) -> bool {
    let last_before = stretches.range(..=span.end).next_back();
    !span.is_built_in() && last_before.is_some_and(|(_, &end)| span.start <= end)
}

impl Context<'_> {
    /// Whether a diagnostic is at the end of a gap between tokens that holds a line break, with no
    /// damage on either side.
    pub(super) fn is_first_on_line(&self, diagnostic: &Diagnostic, gap: Span) -> bool {
        diagnostic.span.start == gap.end
            && self.source.slice(gap).contains('\n')
            && !self.damage.touches_a_line(gap)
    }

    /// Reports a mistake in the syntax, unless its line has one already.
    pub(super) fn report_syntax(&mut self, diagnostic: Diagnostic) {
        let place = Span::at(diagnostic.span.start);
        let line = self.source.line_at(place.start);
        // The lexer has run ahead, so a bad token further along the line does not count.
        let is_first = self
            .damage
            .first_reports
            .get(&line.start)
            .map(|&first| place.start < first && self.damage.lost_tokens.contains(&first));
        if is_first.unwrap_or_else(|| !self.damage.touches_a_line(place)) {
            self.damage.first_reports.insert(line.start, place.start);
            self.emit(diagnostic);
            self.damage.mark(self.source, place);
        }
    }
}
