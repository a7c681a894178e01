//! Operators.

use sem_core::flow::constant;
use sem_core::prelude::*;

use super::MiniJava;
use crate::dialect::Switch;
use crate::rules::expressions::{INCOMPARABLE, OPERAND_TYPE};
use crate::syntax::ast::Expr;

const INT: TypeId = TypeId::INT32;
const LONG: TypeId = TypeId::LONG;
const DOUBLE: TypeId = TypeId::FLOAT64;

/// The rows for `long` come before those for `int`, and those for `double` after, so that a
/// dialect's rows are consecutive.
const ONE_NUMBER: &[Overload] =
    &[Overload(&[LONG], LONG), Overload(&[INT], INT), Overload(&[DOUBLE], DOUBLE)];
const TWO_NUMBERS: &[Overload] = &[
    Overload(&[LONG, LONG], LONG),
    Overload(&[LONG, INT], LONG),
    Overload(&[INT, LONG], LONG),
    Overload(&[INT, INT], INT),
    Overload(&[DOUBLE, DOUBLE], DOUBLE),
];
const ONE_BOOLEAN: &[Overload] = &[Overload(&[TypeId::BOOL], TypeId::BOOL)];

impl<'s> MiniJava<'_, 's> {
    /// The rows of the table for one number, or for two, that the dialect has the types for.
    pub(super) fn numbers(&self, operands: usize) -> &'static [Overload] {
        let all = if operands == 1 { ONE_NUMBER } else { TWO_NUMBERS };
        let first = if self.has(Switch::Longs) { 0 } else { all.len() - 2 };
        &all[first..all.len() - usize::from(!self.has(Switch::Doubles))]
    }

    pub(super) fn unary(
        &mut self,
        sign: Name<'s>,
        operand: Expr<'s>,
        span: Span,
    ) -> Verdict<ExprId> {
        let operator = match sign.text {
            "++" | "--" => return self.prefix_step(sign, operand, span),
            "!" => (Op::Not, ONE_BOOLEAN),
            _ => (Op::Negate, self.numbers(1)),
        };
        let mut operands = [self.expr(operand)];
        if sign.text != "+" {
            return self.cx.operator(&OPERAND_TYPE, sign, operator, &mut operands, span);
        }
        let ty = self.cx.overload(&OPERAND_TYPE, sign, operator.1, &mut operands)?;
        let zero = self.small_number(0, ty, sign.span);
        Ok(self.cx.op(Op::Subtract, &[operands[0], zero], ty, span))
    }

    pub(super) fn small_number(&mut self, value: i8, ty: TypeId, span: Span) -> ExprId {
        let value = if ty == DOUBLE {
            ExprKind::Float(value.into())
        } else {
            ExprKind::Ordinal(value.into())
        };
        self.cx.node(value, ty, span)
    }

    pub(super) fn binary(
        &mut self,
        left: Expr<'s>,
        sign: Name<'s>,
        right: Expr<'s>,
        span: Span,
    ) -> Verdict<ExprId> {
        let mut operands = [self.expr(left), self.expr(right)];
        let op = match sign.text {
            "&&" | "||" => return self.logical(sign, operands, span),
            "-" => Op::Subtract,
            "*" => Op::Multiply,
            "/" => Op::Divide,
            "%" => Op::Remainder,
            "<" => Op::Less,
            "<=" => Op::LessOrEqual,
            ">" => Op::Greater,
            ">=" => Op::GreaterOrEqual,
            _ => Op::Add,
        };
        self.cx.operator(&OPERAND_TYPE, sign, (op, self.numbers(2)), &mut operands, span)
    }

    fn logical(
        &mut self,
        sign: Name<'s>,
        mut operands: [ExprId; 2],
        span: Span,
    ) -> Verdict<ExprId> {
        let mut items = Vec::new();
        if !self.has(Switch::ShortCircuit) && self.may_act(operands[1]) {
            operands = operands.map(|operand| self.cx.hold(operand, &mut items));
        }
        let value =
            self.cx.short_circuit(&OPERAND_TYPE, sign, sign.text == "||", operands, span)?;
        Ok(if items.is_empty() { value } else { self.cx.block_giving(&items, value, span) })
    }

    /// Whether anyone could tell that a term has been evaluated. If not, it may as well be skipped,
    /// and then the rules about paths can still see that `false && x` is false.
    fn may_act(&self, term: ExprId) -> bool {
        let program = &self.cx.program;
        let is_this = |object: ExprId| matches!(program[object].kind, ExprKind::Var(own) if Some(own) == self.site.this);
        program.walk(term).any(|part| match program[part].kind {
            ExprKind::Field(object, _) => !is_this(object),
            ExprKind::Op(Op::Divide | Op::Remainder, _) => constant(program, part).is_none(),
            ExprKind::Op(Op::New, operands) => !program[operands].is_empty(),
            ExprKind::Op(Op::Convert, _) => program.types.class(program[part].ty).is_some(),
            ExprKind::Op(Op::Length | Op::Read(_), _) => true,
            ExprKind::Call(..)
            | ExprKind::Assign(..)
            | ExprKind::Index(..)
            | ExprKind::Block(_) => true,
            _ => false,
        })
    }

    pub(super) fn equality(
        &mut self,
        left: Expr<'s>,
        sign: Name<'s>,
        right: Expr<'s>,
        span: Span,
    ) -> Verdict<ExprId> {
        let mut operands = [self.expr(left), self.expr(right)];
        let are_strings =
            operands.iter().all(|&operand| self.cx.type_of(operand) == self.cx.types().string());
        self.cx.common_type(&INCOMPARABLE, sign, &mut operands)?;
        let op = if sign.text == "==" { Op::Equal } else { Op::NotEqual };
        let truth = self.cx.op(op, &operands, TypeId::BOOL, span);
        Ok(if are_strings {
            self.cx.watching_any(&crate::open::STRING_EQUALITY, truth)
        } else {
            truth
        })
    }
}
