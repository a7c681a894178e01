//! Finding where a program meets an open point. None of this changes its verdict or its output.

use sem_core::Set;
use sem_core::check::Constraint;
use sem_core::prelude::*;

use super::{DdLang, INT, REAL};
use crate::open::*;

impl DdLang<'_, '_> {
    pub(super) fn note_comparison(&mut self, constraint: Constraint, mut ty: TypeId, span: Span) {
        if !self.cx.notes_open_points() {
            return;
        }
        if constraint == Constraint::Order && self.is_structure(ty) {
            self.cx.rests_on(&ORDER_OF_STRUCTURES, span);
        }
        while let Type::Array { element, .. } = self.cx.types()[ty] {
            ty = element;
        }
        if matches!(self.cx.types()[ty], Type::Param(_)) && !self.has_where {
            self.cx.rests_on(&INFERRED_CONSTRAINTS, span);
        }
    }

    fn is_structure(&self, ty: TypeId) -> bool {
        self.cx.types().is_aggregate(ty) || self.cx.types().is_nullable(ty)
    }

    /// Notes a variable that is to receive a value of another type.
    pub(super) fn note_target(&mut self, variable: TypeId, value: TypeId, span: Span) {
        if (variable, value) == (INT, REAL) {
            self.cx.rests_on(&WIDENED_TARGETS, span);
        }
    }

    pub(super) fn note_call(&mut self, function: FuncId, call: &Call<'_>) {
        if !self.cx.notes_open_points() {
            return;
        }
        let (program, mut seen) = (&self.cx.program, Set::default());
        let is_generic = !program.functions[function].type_params.is_empty();
        let all = program.written_parameters(function).zip(&call.arguments);
        let outputs = all.filter(|(parameter, _)| parameter.mode() != Mode::Value);
        for (ty, place) in
            outputs.map(|(parameter, &place)| (parameter.ty, place)).collect::<Vec<_>>()
        {
            self.note_target(self.cx.type_of(place), ty, self.cx.span_of(place));
            if self.root(place).is_some_and(|variable| !seen.insert(variable)) {
                self.cx.rests_on(&COPY_BACK_ORDER, call.span);
            }
        }
        if is_generic {
            self.cx.rests_on(&POLYMORPHIC_CALLS, call.span);
        }
    }

    /// The variable that a place is a part of.
    fn root(&self, mut place: ExprId) -> Option<VarId> {
        loop {
            match self.cx.program[place].kind {
                ExprKind::Var(variable) => return Some(variable),
                ExprKind::Field(whole, _) | ExprKind::Index(whole, _) | ExprKind::Deref(whole) => {
                    place = whole
                }
                _ => return None,
            }
        }
    }

    /// The operands of a quotient or a remainder.
    pub(super) fn watch_division(
        &mut self,
        operands: [ExprId; 2],
        is_for_ints: bool,
        sign: Span,
    ) -> [ExprId; 2] {
        let types = operands.map(|operand| self.cx.type_of(operand));
        if is_for_ints && types.contains(&REAL) {
            self.cx.rests_on(&INTEGER_OPERATORS, sign);
        }
        operands.map(|operand| match self.cx.program[operand].kind {
            ExprKind::Ordinal(0..) => operand,
            _ if types != [INT; 2] => operand,
            _ => self.cx.watching(&NEGATIVE_DIVISION, operand, |cx, held| {
                let zero = cx.ordinal(0, INT, sign);
                cx.op(Op::Less, &[held, zero], TypeId::BOOL, sign)
            }),
        })
    }
}
