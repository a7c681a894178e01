//! Operations on floats. Singles have instructions of their own only for the common ones; for the
//! rest they are widened, and the result is rounded.

use sem_core::ir::{ExprId, Op};
use sem_core::types::TypeId;

use super::Lowerer;
use super::ops::Binary;
use crate::bytecode::{Instr, Reg, Service};
use crate::heap::Repr;

impl Lowerer<'_> {
    fn is_single(&self, expr: ExprId) -> bool {
        self.repr(self.program[expr].ty) == Repr::Single
    }

    pub(super) fn float_arithmetic(
        &mut self,
        site: ExprId,
        op: Op,
        [left, right]: [ExprId; 2],
        to: Reg,
    ) {
        let (is_checked, is_single) = (self.program.semantics.checks_floats, self.is_single(site));
        if let Some(instr) = instruction(op, is_single).filter(|_| !is_checked) {
            let (a, b) = self.values(left, right);
            return self.emit(site, instr(to, a, b));
        }
        let (result, double) = (self.register(), instruction(op, false));
        let (a, b) = match double {
            Some(_) if !is_single => self.values(left, right),
            _ => (self.widened(left), self.widened(right)),
        };
        if is_checked && matches!(op, Op::Divide | Op::Remainder) {
            self.emit(site, Instr::CheckDivisor(b));
        }
        // The check reads the operands after the result is written, so it cannot go to one of them.
        let result = if is_single || to == a || to == b { result } else { to };
        match double {
            Some(instr) => self.emit(site, instr(result, a, b)),
            None if op == Op::Power => self.service(site, result, a, Service::Power),
            None => self.service(site, result, a, Service::RemainderFloat),
        }
        if is_single {
            self.emit(site, Instr::Narrow(to, result));
        }
        if is_checked && is_single {
            self.emit(site, Instr::Widen(result, to));
        }
        if is_checked {
            self.emit(site, Instr::CheckFloat(result, a, b));
        }
        if !is_single {
            self.copy_register(site, to, result);
        }
    }

    /// A float as a double, in the next register.
    fn widened(&mut self, float: ExprId) -> Reg {
        let register = self.fresh_value(float);
        if self.is_single(float) {
            self.emit(float, Instr::Widen(register, register));
        }
        register
    }

    pub(super) fn negate_float(&mut self, site: ExprId, operand: ExprId, to: Reg) {
        let value = if self.is_single(site) { self.widened(operand) } else { self.value(operand) };
        self.emit(site, Instr::NegateFloat(to, value));
        if self.is_single(site) {
            self.emit(site, Instr::Narrow(to, to));
        }
    }

    pub(super) fn convert_to_float(&mut self, site: ExprId, integer: ExprId, to: Reg) {
        let is_extended = self.program.types.same(self.program[integer].ty, TypeId::EXTENDED_INT);
        if let Some(value) = self.immediate(integer).map(f64::from) {
            let bits = if self.is_single(site) {
                (value as f32).to_bits().into()
            } else {
                value.to_bits()
            };
            return self.emit(site, Instr::Const(to, bits));
        }
        let value = self.value(integer);
        let convert = match (is_extended, self.is_single(site)) {
            (true, _) => Instr::ExtendedToFloat,
            (false, true) => Instr::IntToSingle,
            (false, false) => Instr::IntToFloat,
        };
        self.emit(site, convert(to, value));
        if is_extended && self.is_single(site) {
            self.emit(site, Instr::Narrow(to, to));
        }
    }

    /// Not-a-number fails every comparison, so `a < b` is not the opposite of `a >= b`. Returns the
    /// truth value, and whether it is the negation of what was asked.
    pub(super) fn compare_floats(
        &mut self,
        site: ExprId,
        op: Op,
        left: ExprId,
        right: ExprId,
    ) -> (Reg, bool) {
        let (a, b) = self.values(left, right);
        let (a, b) = if matches!(op, Op::Greater | Op::GreaterOrEqual) { (b, a) } else { (a, b) };
        let by_width: [Binary; 2] = match op {
            Op::Less | Op::Greater => [Instr::LessFloat, Instr::LessSingle],
            Op::LessOrEqual | Op::GreaterOrEqual => {
                [Instr::LessOrEqualFloat, Instr::LessOrEqualSingle]
            }
            _ => [Instr::EqualFloat, Instr::EqualSingle],
        };
        let compare = by_width[usize::from(self.is_single(left))];
        (self.compute(site, Repr::Word, |to| compare(to, a, b)), op == Op::NotEqual)
    }
}

fn instruction(op: Op, is_single: bool) -> Option<Binary> {
    let by_width: [Binary; 2] = match op {
        Op::Add => [Instr::AddFloat, Instr::AddSingle],
        Op::Subtract => [Instr::SubtractFloat, Instr::SubtractSingle],
        Op::Multiply => [Instr::MultiplyFloat, Instr::MultiplySingle],
        Op::Divide => [Instr::DivideFloat, Instr::DivideSingle],
        _ => return None,
    };
    Some(by_width[usize::from(is_single)])
}
