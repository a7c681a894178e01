//! From terms to bounds and back.

use super::Context;
use crate::flow;
use crate::ir::{ExprId, ExprKind, Op, Role};
use crate::source::{Excerpt, Name, Span};
use crate::types::{Base, Bound, TypeId};

impl Context<'_> {
    /// The value that an ordinal term has now, as a bound. Unless it is constant, a variable named
    /// after its text is added to `items` to keep it.
    pub fn fix_bound(&mut self, term: ExprId, items: &mut Vec<ExprId>) -> Bound {
        if let Some(value) = flow::constant(&self.program, term) {
            return Bound::constant(value);
        }
        let (span, ty) = (self.span_of(term), self.types().erase(self.type_of(term)));
        let text = Excerpt(self.source.slice(span)).to_string();
        let variable = self.add_variable(Name { text: &text, span }, ty, Role::Temporary);
        items.push(self.bind(variable, Some(term), span));
        Bound::variable(variable)
    }

    /// The value of a bound of the ordinal type `host`.
    pub fn bound_value(&mut self, bound: Bound, host: TypeId, span: Span) -> ExprId {
        let offset = self.ordinal(bound.offset, host, span);
        let Base::Variable(variable) = bound.base else { return offset };
        let base = self.node(ExprKind::Var(variable), host, span);
        if bound.offset == 0 { base } else { self.op(Op::Add, &[base, offset], host, span) }
    }
}
