//! Assignments, and the operators that change a variable.

use sem_core::prelude::*;

use super::MiniJava;
use crate::dialect::Switch;
use crate::open::CAST_TARGETS;
use crate::rules::expressions::{ASSIGNMENT_TYPE, NOT_ASSIGNABLE, OPERAND_TYPE};
use crate::syntax::ast::{Expr, ExprForm, bare};

/// What is evaluated for a target, and its place. The object before a static field is evaluated,
/// although the field is no part of it.
type Target = (Vec<ExprId>, ExprId);

impl<'s> MiniJava<'_, 's> {
    pub(super) fn assignment(
        &mut self,
        target: Expr<'s>,
        equals: Span,
        value: Expr<'s>,
        span: Span,
    ) -> Verdict<ExprId> {
        let (term, value) = (self.term(target), self.expr(value));
        let (items, place) = self.require_target(target, term, equals)?;
        Ok(self.store((items, place), equals, value, span))
    }

    pub(super) fn update(
        &mut self,
        target: Expr<'s>,
        sign: Name<'s>,
        value: Option<Expr<'s>>,
        span: Span,
    ) -> Verdict<ExprId> {
        let (term, value) = (self.term(target), value.map(|value| self.expr(value)));
        let target = self.require_target(target, term, sign.span)?;
        self.change(target, sign, value, span)
    }

    /// `++e` gives one more than any number, and changes it if it is a variable.
    pub(super) fn prefix_step(
        &mut self,
        sign: Name<'s>,
        operand: Expr<'s>,
        span: Span,
    ) -> Verdict<ExprId> {
        let term = self.term(operand);
        match self.as_target(operand, term) {
            Some(target) => self.change(target, sign, None, span),
            None => self.sum(term, sign, None, span),
        }
    }

    fn change(
        &mut self,
        (mut items, place): Target,
        sign: Name<'s>,
        by: Option<ExprId>,
        span: Span,
    ) -> Verdict<ExprId> {
        let place = self.cx.pin(place, &mut items);
        let sum = self.sum(place, sign, by, span)?;
        Ok(self.store((items, place), sign.span, sum, span))
    }

    /// A number plus or minus another, which is 1 if none is given.
    fn sum(
        &mut self,
        number: ExprId,
        sign: Name<'s>,
        by: Option<ExprId>,
        span: Span,
    ) -> Verdict<ExprId> {
        let op = if sign.text.starts_with('+') { Op::Add } else { Op::Subtract };
        let Some(by) = by else {
            let ty = self.cx.overload(&OPERAND_TYPE, sign, self.numbers(1), &mut [number])?;
            let one = self.small_number(1, ty, sign.span);
            return Ok(self.cx.op(op, &[number, one], ty, span));
        };
        self.cx.operator(&OPERAND_TYPE, sign, (op, self.numbers(2)), &mut [number, by], span)
    }

    fn store(&mut self, (items, place): Target, equals: Span, value: ExprId, span: Span) -> ExprId {
        let value =
            self.cx.expect(value, self.cx.expected_by(place, &ASSIGNMENT_TYPE).blame(equals));
        let assignment = self.cx.node(ExprKind::Assign(place, value), self.cx.type_of(place), span);
        if items.is_empty() { assignment } else { self.cx.block_giving(&items, assignment, span) }
    }

    fn require_target(&mut self, target: Expr<'s>, term: ExprId, sign: Span) -> Verdict<Target> {
        self.cx.known_type(term)?;
        if let Some(found) = self.as_target(target, term) {
            return Ok(found);
        }
        if let ExprForm::Cast(..) = target.kind {
            self.cx.rests_on(&CAST_TARGETS, target.span);
        }
        let refusal =
            Diagnostic::new(&NOT_ASSIGNABLE, target.span, "the left side cannot be assigned")
                .label("a value, not a variable or a field")
                .blame(sign);
        match self.as_target(bare(target), term) {
            Some(_) => self.cx.fail(
                refusal.help("remove the parentheses").for_lack_of(Switch::ParenthesisedTargets),
            ),
            None => self.cx.fail(refusal),
        }
    }

    fn as_target(&self, written: Expr<'s>, term: ExprId) -> Option<Target> {
        let written = if self.has(Switch::ParenthesisedTargets) { bare(written) } else { written };
        let (items, place) = match self.cx.program[term].kind {
            ExprKind::Block(items) if let [before @ .., place] = &self.cx.program[items] => {
                (before.to_vec(), *place)
            }
            _ => (Vec::new(), term),
        };
        let names_one = matches!(
            written.kind,
            ExprForm::Variable(_) | ExprForm::Field(..) | ExprForm::Index(..)
        );
        (names_one && self.cx.program.is_place(place)).then_some((items, place))
    }
}
