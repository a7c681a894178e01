//! What a dialect lacks. The grammar takes both, and its actions come here to refuse by name.

use sem_core::diagnostic::count;
use sem_core::prelude::*;
use sem_core::syntax::Builder;

use super::ast::{Expr, ExprForm, Parameter, TypeExpr};
use crate::dialect::Switch;
use crate::rules::syntax::NOT_IN_DIALECT;

#[derive(Clone, Copy)]
pub(crate) struct Gate(pub(super) &'static Dialect);

impl Gate {
    fn refuse(self, b: &mut Builder<'_>, span: Span, rule: &str) {
        let message = format!("in the `{}` dialect {rule}", self.0.name);
        b.refuse(Diagnostic::new(&NOT_IN_DIALECT, span, message).label("not in this dialect"));
    }

    /// Where lists have a fixed length, refuses the first item too many, or an early `end`.
    pub(super) fn count(
        self,
        b: &mut Builder<'_>,
        noun: &str,
        wanted: usize,
        mut items: impl ExactSizeIterator<Item = Span>,
        end: Name<'_>,
    ) {
        if items.len() != wanted && !self.0.has(Switch::Lists) {
            self.refuse(
                b,
                items.nth(wanted).unwrap_or(end.span),
                &format!("there must be exactly {} here", count(wanted, noun)),
            );
        }
    }

    pub(super) fn primitive<'t>(
        self,
        b: &mut Builder<'t>,
        name: Name<'t>,
        operands: &'t [Expr<'t>],
        end: Name<'t>,
    ) -> ExprForm<'t> {
        if matches!(name.text, "+" | "*") && !self.0.has(Switch::AllPrimitives) {
            self.refuse(b, name.span, "the only arithmetic is `-`");
        } else {
            let wanted = if name.text == "-" { 2 } else { 1 };
            self.count(b, "operand", wanted, operands.iter().map(|operand| operand.span), end);
        }
        ExprForm::Primitive(name, operands)
    }

    pub(super) fn parameter<'t>(
        self,
        b: &mut Builder<'t>,
        ty: TypeExpr<'t>,
        name: Name<'t>,
    ) -> Parameter<'t> {
        let written = b.name(ty.span.start, ty.span.end);
        match (self.0.has(Switch::TypeAfterName), name.span < ty.span) {
            (true, false) => {
                self.refuse(b, ty.span, &format!("the type follows the name: `{name} : {written}`"))
            }
            (false, true) => {
                self.refuse(b, name.span, &format!("the type comes first: `{written} {name}`"))
            }
            _ => {}
        }
        (ty, name)
    }
}
