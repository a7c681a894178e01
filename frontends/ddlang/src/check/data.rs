//! The array literals and the `_`s in the call that starts a run, which become variables.

use sem_core::prelude::*;
use sem_core::types::{Base, Bound};

use super::calls::CALLS;
use super::{DdLang, INT, REAL};
use crate::rules::expressions::{ARGUMENT_TYPE, CALL};
use crate::syntax::ast::{Expr, ExprForm};

impl<'s> DdLang<'_, 's> {
    pub(super) fn require_bounds(&mut self, blank: ExprId) -> Verdict<()> {
        let mut ty = self.cx.known_type(blank)?;
        while let Type::Array { index, element, .. } = self.cx.types()[ty] {
            if self.cx.types().is_unsolved(index) {
                return self.refuse_data(
                    self.cx.span_of(blank),
                    "nothing says how long this array is; write it as `[_, _, _]`",
                );
            }
            ty = element;
        }
        Ok(())
    }

    pub(super) fn refuse_data<T>(&mut self, span: Span, message: &'static str) -> Verdict<T> {
        self.cx.fail(Diagnostic::new(&ARGUMENT_TYPE, span, message))
    }

    pub(super) fn misplaced_data(&mut self, span: Span) -> Verdict<ExprId> {
        self.refuse_data(span, "an array literal or `_` cannot be inside an operation")
    }

    pub(super) fn slot(
        &mut self,
        ty: TypeId,
        value: Option<ExprId>,
        span: Span,
        items: &mut Vec<ExprId>,
    ) -> ExprId {
        let variable = self.cx.add_variable(Name { text: "", span }, ty, Role::Temporary);
        items.push(self.cx.bind(variable, value, span));
        self.cx.variable(variable, span)
    }

    /// An argument or an element. An array literal takes its shape from the `pattern` of its place.
    pub(super) fn datum(
        &mut self,
        datum: Expr<'s>,
        pattern: TypeId,
        items: &mut Vec<ExprId>,
    ) -> ExprId {
        match datum.kind {
            ExprForm::Array(elements) if self.builders_of(pattern).is_some() => {
                self.apply(&CALL, datum.span, |c| {
                    c.collection(elements, pattern, datum.span, items)
                })
            }
            ExprForm::Array(elements) => self.apply(&CALL, datum.span, |c| {
                let mut stores = Vec::new();
                let array = c.array(elements, pattern, datum.span, items, &mut stores)?;
                // The first element fixes the type of all, so a `real` goes before any `int`.
                stores.sort_by_key(|&(_, value)| c.cx.type_of(value) != REAL);
                for (place, value) in stores {
                    let element =
                        Expected::new(c.cx.type_of(place), &ARGUMENT_TYPE, &"this element");
                    let value = c.cx.expect(value, element);
                    items.push(c.cx.assign(place, value, datum.span));
                }
                Ok(array)
            }),
            ExprForm::Call(name, arguments) => {
                let call = self.apply(&CALL, datum.span, |c| {
                    c.call_with_data((name, arguments, datum.span), true, items, &mut Vec::new())
                });
                self.cx.reveal(call)
            }
            _ => self.expr(datum),
        }
    }

    /// The routines that make and fill a value of a type, if it is a sequence of the library.
    pub(super) fn builders_of(&self, ty: TypeId) -> Option<([FuncId; 2], bool)> {
        let own = Some(self.cx.types().abstraction(ty)?);
        let loaded = self.library.iter().find(|it| self.cx.types().abstraction(it.ty) == own)?;
        let literal = loaded.unit.literal.as_ref()?;
        let [make, add] =
            [literal.make, literal.add].map(|name| loaded.routines.get(name).copied());
        Some(([make?, add?], literal.is_reversed))
    }

    /// A list, a stack, a queue or a set with some elements, in the order in which it would be printed.
    fn collection(
        &mut self,
        elements: &[Expr<'s>],
        ty: TypeId,
        span: Span,
        items: &mut Vec<ExprId>,
    ) -> Verdict<ExprId> {
        let Some(([make, add], is_reversed)) = self.builders_of(ty) else {
            return self.misplaced_data(span);
        };
        let name = Name { text: self.cx.source.slice(span), span };
        let empty = self.cx.call(&CALLS, Call { name, arguments: Vec::new(), span }, make)?;
        let empty = self.cx.expect(empty, Expected::new(ty, &ARGUMENT_TYPE, &"this argument"));
        let (whole, mut elements) = (self.slot(ty, Some(empty), span, items), elements.to_vec());
        let pattern = self.cx.types()[ty].parts().next().unwrap_or(TypeId::ERROR);
        if is_reversed {
            elements.reverse();
        }
        for element in elements {
            let value = self.datum(element, pattern, items);
            let value =
                self.cx.expect(value, Expected::new(pattern, &ARGUMENT_TYPE, &"this element"));
            let parameters = self.cx.program.written_parameters(add);
            let arguments =
                parameters.map(|it| if it.mode() == Mode::Value { value } else { whole }).collect();
            items.push(self.cx.call(&CALLS, Call { name, arguments, span }, add)?);
        }
        self.literals.push(whole);
        Ok(whole)
    }

    /// Makes room for a literal, and adds each place in it to `stores` with its value, inner rows first.
    fn array(
        &mut self,
        elements: &[Expr<'s>],
        pattern: TypeId,
        span: Span,
        items: &mut Vec<ExprId>,
        stores: &mut Vec<(ExprId, ExprId)>,
    ) -> Verdict<ExprId> {
        let pattern = self.cx.solved(pattern);
        let (index, element, joined) = match self.cx.types()[pattern] {
            Type::Array { index, element, joined } => (index, element, joined),
            _ => (INT, self.cx.unknown_type(), false),
        };
        let (host, low) =
            (self.cx.types().erase(index), self.first_index(index, elements.len(), span)?);
        let index = self.cx.intern(Type::Range(
            host,
            Bound::constant(low),
            Bound::constant(low + (elements.len() as i64 - 1)),
        ));
        let ty = self.cx.intern(Type::Array { index, element, joined });
        let array = self.slot(ty, None, span, items);
        for (position, datum) in (low..).zip(elements) {
            let value = match datum.kind {
                ExprForm::Blank => continue,
                ExprForm::Array(row) => self
                    .apply(&CALL, datum.span, |c| c.array(row, element, datum.span, items, stores)),
                _ => self.datum(datum, element, items),
            };
            let position = self.cx.ordinal(position, host, span);
            stores.push((self.cx.node(ExprKind::Index(array, position), element, span), value));
        }
        Ok(array)
    }

    /// Where a literal starts: at its declared lower bound, or if that is a name, at 1. Characters
    /// and constants count back from the upper bound instead.
    fn first_index(&mut self, index: TypeId, length: usize, span: Span) -> Verdict<i64> {
        let (types, length) = (self.cx.types(), length as i64);
        let host = types.erase(index);
        let low = match types[index] {
            Type::Range(_, Bound { base: Base::Zero, offset }, _) => Some(offset),
            Type::Range(_, _, Bound { base: Base::Zero, offset }) if host != INT => {
                offset.checked_sub(length - 1)
            }
            _ => Some(i64::from(host == INT)),
        };
        let is_value = |value: i64| {
            types.bounds(host).is_some_and(|(min, max)| (min.offset..=max.offset).contains(&value))
        };
        match low.filter(|&low| is_value(low) && low.checked_add(length - 1).is_some_and(is_value))
        {
            Some(low) => Ok(low),
            None => self.refuse_data(span, "the index type has no range with this many elements"),
        }
    }
}
