//! Slips that a language knows by sight, such as `endfun` for `end fun`. Each has its own message
//! and an exact fix, which is believed only if the parser then gets past the line.

use std::ops::Range;

use super::edits::{Edit, Sort};
use super::{Mender, NEAR};
use crate::syntax::lexing::tokens_of;
use crate::syntax::{Grammar, Lexeme};

/// What is written, what should be, and the message. In the first, spaces separate tokens and `|`
/// separates choices. It may start some tokens before the one at which the parser is stuck.
pub type Slip = (&'static str, &'static str, &'static str);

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
    /// The edits that correct a slip at the error or a little before it.
    pub(super) fn slips(&self) -> Vec<Edit<G::Token>> {
        let edit = |Correction { removed, text, message }| {
            let [start, end] =
                [removed.start, removed.end].map(|it| self.position().saturating_add_signed(it));
            let span =
                self.tokens.get(start)?.span.to(self.tokens.get(end.max(start + 1) - 1)?.span);
            let new = tokens_of(self.grammar, text)?.into_iter();
            let inserted = new.map(|lexeme| Lexeme { span, ..lexeme }).collect();
            Some(Edit {
                removed: start..end,
                inserted,
                texts: vec![text],
                sort: Sort::Slip(message),
            })
        };
        let changes = |slip: &Edit<_>| slip.texts != [self.source.slice(self.place_of(slip))];
        let slips: Vec<_> =
            self.corrections(self.position()).filter_map(edit).filter(changes).collect();
        let later: Vec<_> = slips.iter().flat_map(|slip| self.after_closers(slip)).collect();
        [slips, later].concat()
    }

    /// A slip in a word that closes may come just where an inner block lacks its end too.
    fn after_closers(&self, slip: &Edit<G::Token>) -> Vec<Edit<G::Token>> {
        let is_refused = self.imbalance > 0 && self.after_edit(slip).is_none();
        let closings =
            is_refused.then(|| self.closings_at(slip.removed.start, false, &self.closers()));
        let join = |closing: Edit<G::Token>| Edit {
            inserted: [closing.inserted, slip.inserted.clone()].concat(),
            texts: [closing.texts, slip.texts.clone()].concat(),
            ..slip.clone()
        };
        closings.into_iter().flatten().map(join).collect()
    }

    pub(super) fn corrections(&self, position: usize) -> impl Iterator<Item = Correction> + use<G> {
        let (stuck, mut all) = (self.stuck(position, &[]), Vec::new());
        // A slip that looks like a name is noticed on the next line at the latest.
        let line = self.stuck(position.saturating_sub(1), &[]).line();
        for start in ((line.start() - 1).clamp(-2 * NEAR as isize, -3)..=0).rev() {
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
        all.into_iter().chain(self.grammar.corrections(&stuck))
    }
}
