//! One premise or conclusion of a rule, ready to be matched.

use sem_core::rules::schema::{self, Form, Piece, Variable};
use sem_core::rules::{Calculus, Claim};

use super::matching::{Bindings, Matcher, variables};

/// What takes the places of a judgment's context and subject, in a rule and in a step. They are
/// compared apart, since `Γ₃` may be an instance of `Γ, x : τ`.
const CONTEXT: &str = "\u{1}";
const SUBJECT: &str = "\u{2}";

#[derive(Default)]
pub(super) struct Pattern {
    pieces: Vec<Piece<'static>>,
    pub(super) is_a_judgment: bool,
    pub(super) context: Vec<Piece<'static>>,
    subject: Vec<Piece<'static>>,
}

impl Pattern {
    pub(super) fn in_words(text: &'static str, calculus: &Calculus) -> Pattern {
        Pattern { pieces: schema::pieces(text, calculus), ..Pattern::default() }
    }

    pub(super) fn new(text: &'static str, calculus: &Calculus) -> Pattern {
        let Some(form) = Form::of(text, calculus) else { return Pattern::in_words(text, calculus) };
        let mut pattern = Pattern { is_a_judgment: true, ..Pattern::default() };
        for (fixed, hole, own) in form.0 {
            let own = schema::pieces(own, calculus);
            pattern.pieces.extend((!fixed.is_empty()).then_some(Piece::Text(fixed)));
            let (apart, mark) = match hole {
                "context" => (&mut pattern.context, CONTEXT),
                "subject" => (&mut pattern.subject, SUBJECT),
                _ => {
                    pattern.pieces.extend(own);
                    continue;
                }
            };
            *apart = own;
            pattern.pieces.push(Piece::Text(mark));
        }
        pattern
    }

    /// Its variables, apart from those of its subject.
    pub(super) fn variables(&self) -> Vec<Variable<'static>> {
        [variables(&self.pieces), variables(&self.context)].concat()
    }

    /// Every way in which a claim with a context is an instance.
    pub(super) fn matches(
        &self,
        matcher: &Matcher<'_>,
        (claim, context): (&Claim, &str),
        known: &Bindings,
    ) -> Vec<Bindings> {
        if !self.is_a_judgment {
            return matcher.matches(&self.pieces, &claim.to_string(), known.clone());
        }
        let text = format!("{}{SUBJECT}{}", claim.before, claim.after);
        let text = if self.context.is_empty() { text } else { text.replacen(context, CONTEXT, 1) };
        let bind = |known: Bindings, (pieces, value): (&[Piece<'_>], &str)| match pieces {
            &[Piece::Variable(alone)] => matcher.bound((alone, None), value, &known),
            _ => Some(known),
        };
        let apart = [(&self.context[..], context), (&self.subject[..], &claim.subject)];
        let known = apart.into_iter().try_fold(known.clone(), bind);
        known.map(|known| matcher.matches(&self.pieces, &text, known)).unwrap_or_default()
    }
}
