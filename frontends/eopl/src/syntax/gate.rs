//! What a dialect lacks. The grammar takes both, and its actions come here to refuse by name.

use sem_core::diagnostic::count;
use sem_core::dialect::Change;
use sem_core::prelude::*;
use sem_core::syntax::Builder;

use super::ast::{Expr, ExprForm, Parameter, TypeExpr};
use crate::dialect::{Switch, feature_for};
use crate::rules::syntax::NOT_IN_DIALECT;

#[derive(Clone, Copy)]
pub(crate) struct Gate(pub(super) &'static Dialect);

impl Gate {
    fn refuse(self, b: &mut Builder<'_>, span: Span, rule: &str, change: Option<Change>) {
        let feature = change.map_or(Switch::ParameterLists.into(), |change| change.feature);
        let is_as_named = self.0.as_named().has(feature) == self.0.has(feature);
        let message = match is_as_named {
            true => format!("in the `{}` dialect {rule}", self.0.name),
            false => format!("with the switches that are set, {rule}"),
        };
        let refusal = Diagnostic::new(&NOT_IN_DIALECT, span, message).label("not in this dialect");
        b.refuse(match change {
            Some(Change { on: true, .. }) => refusal.for_lack_of(feature),
            Some(Change { on: false, .. }) => refusal.because_of(feature),
            None => refusal,
        });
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
        let lists = if noun == "binding" { Switch::BindingLists } else { Switch::ParameterLists };
        if items.len() != wanted && !self.0.has(lists) {
            // The wrong number of operands is an error in every dialect.
            let change = (noun != "operand").then_some(Change::on(lists));
            self.refuse(
                b,
                items.nth(wanted).unwrap_or(end.span),
                &format!("there must be exactly {} here", count(wanted, noun)),
                change,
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
        if let Some(lacking) = feature_for(name.text).filter(|&feature| !self.0.has(feature)) {
            self.refuse(
                b,
                name.span,
                &format!("there is no primitive `{name}`"),
                Some(Change::on(lacking)),
            );
        } else {
            let wanted = if matches!(name.text, "+" | "-" | "*") { 2 } else { 1 };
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
        // A repair may have made up either part, which then has no text.
        let shown =
            |part: Name<'t>| if part.text.is_empty() { Name { text: "…", ..part } } else { part };
        let (written, called) = (shown(b.name(ty.span.start, ty.span.end)), shown(name));
        match (self.0.has(Switch::TypeAfterName), name.span < ty.span) {
            (true, false) => self.refuse(
                b,
                ty.span,
                &format!("the type follows the name: `{called} : {written}`"),
                Some(Change::off(Switch::TypeAfterName)),
            ),
            (false, true) => self.refuse(
                b,
                name.span,
                &format!("the type comes first: `{written} {called}`"),
                Some(Change::on(Switch::TypeAfterName)),
            ),
            _ => {}
        }
        (ty, name)
    }
}
