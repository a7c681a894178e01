//! Finding where a program meets an open point. None of this changes its verdict or its output.

use sem_core::prelude::*;
use sem_core::types::FieldKind;

use super::{INTEGER, MiniPascal};
use crate::open::*;
use crate::syntax::ast::{Expr, ExprForm};

impl<'s> MiniPascal<'_, 's> {
    /// Notes what an expression rests on, given the term that it has become.
    pub(super) fn note_expression(&mut self, expr: Expr<'s>, term: ExprId) {
        let is_comparison =
            |it: Expr<'_>| matches!(it.kind, ExprForm::Binary(_, _, op, _) if op.is_comparison());
        let point = match (expr.kind, self.cx.program[term].kind) {
            (ExprForm::Nil | ExprForm::Follow(_), _) => &POINTERS,
            (ExprForm::Logical(left, _, right), _)
                if is_comparison(left) || is_comparison(right) =>
            {
                &PRECEDENCE
            }
            (ExprForm::Unary(_, Op::Not, operand), _) if is_comparison(operand) => &PRECEDENCE,
            (ExprForm::Select(..), ExprKind::Field(_, field))
                if matches!(
                    self.cx.types().fields[field].kind,
                    FieldKind::Tag | FieldKind::Default
                ) =>
            {
                &TAG_AND_DEFAULT
            }
            _ => return,
        };
        self.cx.rests_on(point, expr.span);
    }

    /// Notes an operand that is not of a basic type.
    pub(super) fn note_operand(&mut self, ty: TypeId, span: Span) {
        if self.cx.notes_open_points()
            && ![INTEGER, TypeId::BOOL].contains(&self.cx.types().erase(ty))
        {
            self.cx.rests_on(&OPERAND_TYPES, span);
        }
    }

    /// Notes a value that is read or written, unless it is an integer.
    pub(super) fn note_transfer(&mut self, term: ExprId) {
        let ty = self.cx.types().erase(self.cx.type_of(term));
        if ty != INTEGER && ty != TypeId::ERROR {
            self.cx.rests_on(&INPUT_AND_OUTPUT, self.cx.span_of(term));
        }
    }

    /// An operand of `div` or `mod`.
    pub(super) fn watch_sign(&mut self, operand: ExprId) -> ExprId {
        let is_natural = matches!(self.cx.program[operand].kind, ExprKind::Ordinal(0..));
        if is_natural || !self.cx.types().same(self.cx.type_of(operand), INTEGER) {
            return operand;
        }
        self.cx.watching(&NEGATIVE_DIVISION, operand, |cx, held| {
            let zero = cx.ordinal(0, INTEGER, cx.span_of(held));
            cx.op(Op::Less, &[held, zero], TypeId::BOOL, cx.span_of(held))
        })
    }

    /// The left operand of `and` or `or`. Only a failure could show that the right was evaluated,
    /// since an expression has no other effect.
    pub(super) fn watch_short_circuit(
        &mut self,
        [left, right]: [ExprId; 2],
        decisive: bool,
    ) -> ExprId {
        let is_asked = self.cx.notes_open_points() || self.cx.settings.watched.is_some();
        if !is_asked || self.cx.type_of(left) != TypeId::BOOL || !self.is_guarded(right) {
            return left;
        }
        self.cx.watching(&SHORT_CIRCUIT, left, |cx, held| {
            let decided = cx.ordinal(decisive, TypeId::BOOL, cx.span_of(held));
            cx.op(Op::Equal, &[held, decided], TypeId::BOOL, cx.span_of(held))
        })
    }

    /// Whether a term has an operation that programs guard with a test.
    fn is_guarded(&self, term: ExprId) -> bool {
        let program = &self.cx.program;
        program.walk(term).any(|node| match program[node].kind {
            ExprKind::Field(_, field) => program.types.fields[field].kind != FieldKind::Plain,
            ExprKind::Op(op, _) => matches!(op, Op::Divide | Op::Remainder | Op::Convert),
            kind => matches!(kind, ExprKind::Deref(_) | ExprKind::Index(..)),
        })
    }
}
