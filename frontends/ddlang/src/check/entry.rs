//! Where a run starts. A program has no input or output, so a run evaluates one call and prints
//! what comes back. That call may hold array literals and `_`, which become variables.

use sem_core::prelude::*;
use sem_core::types::{Base, Bound};

use super::expressions::CALLS;
use super::{DdLang, INT, REAL, ROUTINES};
use crate::rules::expressions::{ARGUMENT_TYPE, CALL};
use crate::syntax::Syntax;
use crate::syntax::ast::{Expr, ExprForm, ItemKind};

impl<'s> DdLang<'_, 's> {
    pub(super) fn entry(&mut self) {
        let (mut items, mut results) = (Vec::new(), Vec::new());
        let Some(call) = self.entry_call(&mut items, &mut results) else { return };
        match self.cx.type_of(call) {
            TypeId::VOID => items.push(call),
            _ => results.push(self.cx.hold(call, &mut items)),
        }
        for (position, &result) in results.iter().enumerate() {
            items.push(self.cx.print(
                &[result],
                if position + 1 == results.len() { "\n" } else { ", " },
                Span::BUILT_IN,
            ));
        }
        items.push(self.cx.op(Op::ReportLeaks, &results, TypeId::VOID, Span::BUILT_IN));
        self.cx.set_entry(&items);
    }

    fn entry_call(&mut self, items: &mut Vec<ExprId>, results: &mut Vec<ExprId>) -> Option<ExprId> {
        let Some(span) = self.cx.source.call() else {
            let main =
                self.cx.find(&ROUTINES, "main").and_then(|symbol| self.cx.function_of(symbol).ok());
            let Some(main) =
                main.filter(|&main| self.cx.program.written_parameters(main).next().is_none())
            else {
                self.cx.no_entry = Some(self.menu().into());
                return None;
            };
            let call =
                Call { name: Name::built_in("main"), arguments: Vec::new(), span: Span::BUILT_IN };
            return self.cx.call(&CALLS, call, main).ok();
        };
        let [Node { kind: ItemKind::Call(call), .. }] = self.cx.parse(&Syntax::Entry, span)? else {
            return None;
        };
        let ExprForm::Call(name, arguments) = call.kind else { return None };
        Some(self.go_on_with(&CALL, span, |c| {
            let routine = c.routine(name)?;
            c.call_with_data(
                c.cx.function_of(routine)?,
                (name, arguments, call.span),
                items,
                results,
            )
        }))
    }

    /// A call whose arguments may be data. Those that it passes back are added to `results`.
    fn call_with_data(
        &mut self,
        function: FuncId,
        (name, arguments, span): (Name<'s>, &[Expr<'s>], Span),
        items: &mut Vec<ExprId>,
        results: &mut Vec<ExprId>,
    ) -> Verdict<ExprId> {
        let mut call = Call { name, arguments: vec![ExprId::from_raw(0); arguments.len()], span };
        let parameters: Vec<_> =
            self.cx.program.written_parameters(function).map(|p| (p.ty, p.mode())).collect();
        self.cx.check_arity(
            CALLS.arity,
            &call,
            parameters.len(),
            self.cx.program.functions[function].span,
        )?;
        let mut blanks = Vec::new();
        for (position, (argument, (ty, mode))) in arguments.iter().zip(parameters).enumerate() {
            // Each argument is made to its own parameter's pattern, and the call relates them.
            let instantiation = self.cx.instantiate(function, span);
            let ty = self.cx.program.types.substitute(ty, &instantiation);
            call.arguments[position] = match (argument.kind, mode) {
                (ExprForm::Blank, Mode::Value) => {
                    return self.refuse_data(
                        argument.span,
                        "`_` stands for an `out` argument, and this is an input",
                    );
                }
                (ExprForm::Blank, _) => *blanks.push_mut(self.slot(ty, None, argument.span, items)),
                (_, Mode::Value) | (ExprForm::Array(_), _) => self.datum(argument, ty, items),
                _ => {
                    let value = self.datum(argument, ty, items);
                    let value =
                        self.cx.expect(value, Expected::new(ty, &ARGUMENT_TYPE, &"this argument"));
                    self.slot(ty, Some(value), argument.span, items)
                }
            };
            results.extend((mode != Mode::Value).then_some(call.arguments[position]));
        }
        let call = self.cx.call(&CALLS, call, function)?;
        blanks.into_iter().try_for_each(|blank| self.require_bounds(blank)).map(|()| call)
    }

    fn require_bounds(&mut self, blank: ExprId) -> Verdict<()> {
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

    fn refuse_data<T>(&mut self, span: Span, message: &'static str) -> Verdict<T> {
        self.cx.fail(Diagnostic::new(&ARGUMENT_TYPE, span, message))
    }

    pub(super) fn misplaced_data(&mut self, span: Span) -> Verdict<ExprId> {
        self.refuse_data(span, "an array literal or `_` cannot be inside an operation")
    }

    fn slot(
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
    fn datum(&mut self, datum: Expr<'s>, pattern: TypeId, items: &mut Vec<ExprId>) -> ExprId {
        match datum.kind {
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
            ExprForm::Call(name, arguments) => self.apply(&CALL, datum.span, |c| {
                let routine = c.routine(name)?;
                let function = c.of_kind(name, routine, true)?;
                c.call_with_data(function, (name, arguments, datum.span), items, &mut Vec::new())
            }),
            _ => self.expr(datum),
        }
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
