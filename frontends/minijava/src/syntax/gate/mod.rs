//! What a dialect lacks. The grammar takes the constructs of every dialect,
//! and its actions come here to refuse one by name, which teaches more than "unexpected token".

mod bodies;
mod declarations;
mod grouping;
mod literals;
mod modifiers;
mod operands;
mod operators;
mod statements;
mod tokens;

use sem_core::prelude::*;
use sem_core::syntax::Builder;

pub(crate) use self::operands::needs_parentheses;
pub(crate) use self::statements::not_a_statement;
use crate::dialect::Switch;
use crate::rules::syntax::{NOT_IN_DIALECT, SYNTAX};

#[derive(Clone, Copy)]
pub(crate) struct Gate(pub(super) &'static Dialect);

impl Gate {
    /// The diagnostic for a construct that this dialect lacks.
    pub(super) fn lacks(self, span: Span, what: &str) -> Diagnostic {
        let message = match self.0.as_named() == self.0 {
            true => format!("the `{}` dialect of MiniJava has no {what}", self.0.name),
            false => format!("with these switches, MiniJava has no {what}"),
        };
        Diagnostic::new(&NOT_IN_DIALECT, span, message).label("not in this dialect")
    }

    /// Refuses a construct unless a switch is on. `help` may be empty.
    pub(super) fn need(
        self,
        b: &mut Builder<'_>,
        switch: Switch,
        span: Span,
        what: &str,
        help: &'static str,
    ) {
        if !self.0.has(switch) {
            let refusal = self.lacks(span, what).for_lack_of(switch);
            b.refuse(refusal.maybe_help(Some(help).filter(|help| !help.is_empty())));
        }
    }

    fn has(self, feature: Switch) -> bool {
        self.0.has(feature)
    }
}

/// The diagnostic for something that stands where no dialect of its kind has it.
fn misplaced(span: Span, message: &'static str) -> Diagnostic {
    Diagnostic::new(&SYNTAX, span, message)
}

fn last_byte(span: Span) -> Span {
    Span::new(span.end.saturating_sub(1), span.end)
}
