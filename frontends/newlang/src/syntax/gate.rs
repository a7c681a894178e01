//! What a dialect lacks. The grammar takes it all, and its actions come here to refuse by name.

use sem_core::prelude::*;
use sem_core::syntax::Builder;

use super::ast::Expr;
use crate::dialect::Switch;
use crate::rules::syntax::SYNTAX;

#[derive(Clone, Copy)]
pub(crate) struct Gate(pub(super) &'static Dialect);

impl Gate {
    pub(super) fn float(self, b: &mut Builder<'_>, word: Name<'_>) -> TypeId {
        if word.text == "real" && !self.0.has(Switch::Real) {
            let refusal = Diagnostic::new(&SYNTAX, word.span, "`real` is not a type");
            b.refuse(refusal.suggest(word.span, Some("float")).for_lack_of(Switch::Real));
        }
        TypeId::FLOAT32
    }

    /// The initialiser of a `var`.
    pub(super) fn inferred<'t>(self, b: &mut Builder<'t>, value: Expr<'t>) -> Expr<'t> {
        let is_written = !value.span.range().is_empty();
        if is_written && !value.kind.is_literal() && !self.0.has(Switch::VarExpressions) {
            let refusal = Diagnostic::new(&SYNTAX, value.span, "`var` takes only a literal")
                .label("this is not a literal")
                .help("write the variable's type in place of `var`");
            b.refuse(refusal.for_lack_of(Switch::VarExpressions));
        }
        value
    }
}
