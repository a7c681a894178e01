//! Slips that a language knows by sight, such as `endfun` for `end fun`. Each has its own message
//! and an exact fix, which is believed only if the parser then gets past the line.

use std::ops::Range;

use super::lexing::tokens_of;
use super::repair::{Mender, WINDOW};
use super::{Grammar, Halt, Lexeme, Stuck};
use crate::check::Context;
use crate::diagnostic::Diagnostic;
use crate::source::{Excerpt, Span};

/// What is written, what should be, and the message. In the first, spaces separate tokens and `|`
/// separates choices. It may start a few tokens before the one at which the parser is stuck.
pub type Slip = (&'static str, &'static str, &'static str);

/// How many tokens before the parser stops a slip may start.
const REACH: isize = 3;

/// A change to the tokens near the one at which the parser is stuck.
pub struct Correction {
    /// The distances from that token of those that go. It is empty for an insertion.
    pub removed: Range<isize>,
    /// What comes in their place.
    pub text: &'static str,
    /// What is wrong.
    pub message: &'static str,
}

impl<G: Grammar> Mender<'_, G> {
    /// Reports and corrects the slip at which the parser is stuck, if there is one.
    pub(super) fn correct_slip(
        &mut self,
        cx: &mut Context<'_>,
        tokens: &mut Vec<Lexeme<G::Token>>,
        halt: &Halt,
    ) -> Option<()> {
        let position = halt.position;
        let apply = |correction: Correction| {
            let [start, end] = [correction.removed.start, correction.removed.end]
                .map(|distance| position.saturating_add_signed(distance));
            let place = tokens.get(start)?.span.to(tokens.get(end.max(start + 1) - 1)?.span);
            let mut new = tokens_of(self.grammar, correction.text)?;
            new.iter_mut().for_each(|lexeme| lexeme.span = place);
            Some((correction, start..end, place, new))
        };
        let all: Vec<_> = self.corrections(tokens, position).filter_map(apply).collect();
        let mends = |(_, old, _, new): &(_, Range<usize>, _, Vec<_>)| {
            self.gets_past(tokens, old.clone(), new, position)
        };
        let (correction, old, place, new) = all.into_iter().find(mends)?;
        cx.report_syntax(self.describe(&correction, place));
        tokens.splice(old, new);
        Some(())
    }

    fn corrections(
        &self,
        tokens: &[Lexeme<G::Token>],
        position: usize,
    ) -> impl Iterator<Item = Correction> + use<G> {
        let stuck = Stuck { source: self.source, tokens, position, expected: &[] };
        let mut all = Vec::new();
        for start in (-REACH..=0).rev() {
            for &(wrong, text, message) in G::VOCABULARY.slips {
                let is_at = |(at, choices): (isize, &str)| {
                    choices.split('|').any(|choice| choice == stuck.text(at))
                };
                if (start..).zip(wrong.split(' ')).all(is_at) {
                    let removed = start..start + wrong.split(' ').count() as isize;
                    all.push(Correction { removed, text, message });
                }
            }
        }
        all.into_iter().chain(self.grammar.correction(&stuck))
    }

    /// Whether a change lets the parser finish the line where it was stuck, or reach another slip.
    fn gets_past(
        &mut self,
        tokens: &[Lexeme<G::Token>],
        old: Range<usize>,
        new: &[Lexeme<G::Token>],
        stuck: usize,
    ) -> bool {
        let (before, after) = (&tokens[..old.start], &tokens[old.end..]);
        let halt = match self.trial([before, new, &after[..after.len().min(WINDOW)]]) {
            Some(Err(halt)) => halt.position,
            outcome => return outcome.is_some(),
        };
        let Some(taken) = halt.checked_sub(before.len() + new.len()) else { return false };
        let (reached, last) = (old.end + taken, stuck.min(tokens.len().saturating_sub(1)));
        let line = |at: usize| tokens.get(at).map(|it| self.source.line_at(it.span.start));
        let is_another =
            |next: Correction| reached.saturating_add_signed(next.removed.start) >= old.end;
        taken == WINDOW
            || reached > last && line(reached) != line(last)
            || reached > stuck && self.corrections(tokens, reached).any(is_another)
    }

    fn describe(
        &self,
        &Correction { ref removed, text, message }: &Correction,
        place: Span,
    ) -> Diagnostic {
        let (slip, old) = (
            Diagnostic::new(G::VOCABULARY.syntax, place, message),
            Excerpt(self.source.slice(place)),
        );
        match (removed.is_empty(), text) {
            (true, _) => slip
                .help(format!("write `{text}` before `{old}`"))
                .edit(Span::at(place.start), &format!("{text} ")),
            (_, "") => slip.help(format!("remove `{old}`")).edit(place, ""),
            _ => slip.help(format!("write `{text}` in place of `{old}`")).edit(place, text),
        }
    }
}
