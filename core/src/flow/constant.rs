//! The values of constant expressions: those made only of ordinal literals and operators.

use crate::ir::{ExprId, ExprKind, Op, Program};
use crate::limits::descend;
use crate::types::{Integers, Type, TypeId};

/// The value of a constant expression, unless it is not one or evaluating it would fail.
pub fn constant(program: &Program, expr: ExprId) -> Option<i64> {
    let value = descend(|| match program[expr].kind {
        ExprKind::Ordinal(value) => Some(value),
        ExprKind::If(condition, then, otherwise) => {
            let condition = constant(program, condition)?;
            let (then, otherwise) = (constant(program, then)?, constant(program, otherwise)?);
            Some(if condition == 1 { then } else { otherwise })
        }
        ExprKind::Op(op, operands) => match (op, &program[operands]) {
            (Op::Convert, &[operand]) => {
                let (low, high) = program.types.bounds(program[expr].ty)?;
                let range = low.as_constant()?..=high.as_constant()?;
                constant(program, operand).filter(|value| range.contains(value))
            }
            (Op::Not, &[operand]) => Some(1 - constant(program, operand)?),
            (Op::Negate, &[operand]) => constant(program, operand)?.checked_neg(),
            (_, &[left, right]) => {
                let (left, right) = (constant(program, left)?, constant(program, right)?);
                let wraps = program[expr].ty == TypeId::LONG;
                apply(op, left.into(), right.into()).and_then(|exact| {
                    if wraps { Some(exact as i64) } else { exact.try_into().ok() }
                })
            }
            _ => None,
        },
        _ => None,
    })?;
    match program.types[program[expr].ty] {
        Type::Int(Integers::Wrapping32) => Some((value as i32).into()),
        Type::Int(integers) => {
            let (smallest, largest) = integers.limits();
            (smallest..=largest).contains(&value).then_some(value)
        }
        _ => Some(value),
    }
}

fn apply(op: Op, left: i128, right: i128) -> Option<i128> {
    let truth = match op {
        Op::Add => return left.checked_add(right),
        Op::Subtract => return left.checked_sub(right),
        Op::Multiply => return left.checked_mul(right),
        Op::Divide => return left.checked_div(right),
        Op::Remainder => return left.checked_rem(right),
        Op::Equal => left == right,
        Op::NotEqual => left != right,
        Op::Less => left < right,
        Op::LessOrEqual => left <= right,
        Op::Greater => left > right,
        Op::GreaterOrEqual => left >= right,
        _ => return None,
    };
    Some(truth.into())
}
