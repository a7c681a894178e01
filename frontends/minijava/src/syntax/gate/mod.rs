//! What a dialect lacks. The grammar takes the constructs of every dialect,
//! and its actions come here to refuse one by name, which teaches more than "unexpected token".

mod expressions;
mod statements;

use sem_core::prelude::*;
use sem_core::syntax::Builder;

pub(crate) use self::statements::not_a_statement;
use crate::dialect::Switch;
use crate::rules::syntax::NOT_IN_DIALECT;

#[derive(Clone, Copy)]
pub(crate) struct Gate(pub(super) &'static Dialect);

impl Gate {
    /// The diagnostic for a construct that this dialect lacks.
    pub(super) fn lacks(self, span: Span, what: &str) -> Diagnostic {
        let message = format!("the `{}` dialect of MiniJava has no {what}", self.0.name);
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
            b.refuse(self.lacks(span, what).maybe_help(Some(help).filter(|help| !help.is_empty())));
        }
    }
}
