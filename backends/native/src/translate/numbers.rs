//! Arithmetic, comparisons, and the checks on numbers.

use cranelift_codegen::ir::condcodes::{FloatCC, IntCC};
use cranelift_codegen::ir::types::{F32, F64, I32, I64};
use cranelift_codegen::ir::{Block, InstBuilder, Type, Value};
use cranelift_frontend::FuncInstBuilder as Ins;
use sem_core::types::Integers;
use sem_runtime::Trap;
use sem_runtime::bytecode::{Instr, Reg};

use super::Translator;
use crate::host::Helper;

type Binary = fn(Ins<'_, '_>, Value, Value) -> Value;
type Overflowing = fn(Ins<'_, '_>, Value, Value) -> (Value, Value);

impl Translator<'_> {
    /// Translates an instruction, if it is on numbers.
    #[rustfmt::skip]
    pub(super) fn on_numbers(&mut self, instr: Instr) -> bool {
        match instr {
            Instr::Add32(to, a, b) => self.wrapping([to, a, b], |i, a, b| i.iadd(a, b)),
            Instr::Subtract32(to, a, b) => self.wrapping([to, a, b], |i, a, b| i.isub(a, b)),
            Instr::Multiply32(to, a, b) => self.wrapping([to, a, b], |i, a, b| i.imul(a, b)),
            Instr::AddImmediate32(to, a, b) => {
                let a = self.get(a);
                let sum = self.b.ins().iadd_imm_s(a, i64::from(b));
                self.set_wrapped(to, sum);
            }
            Instr::Divide32(to, a, b) => self.divide32(to, a, b),
            Instr::AddLong(to, a, b) => self.words([to, a, b], |i, a, b| i.iadd(a, b)),
            Instr::SubtractLong(to, a, b) => self.words([to, a, b], |i, a, b| i.isub(a, b)),
            Instr::MultiplyLong(to, a, b) => self.words([to, a, b], |i, a, b| i.imul(a, b)),
            Instr::DivideLong(to, a, b) => self.dividing([to, a, b], |i, a, b| i.sdiv(a, b)),
            Instr::Add64(to, a, b) => self.checked([to, a, b], |i, a, b| i.sadd_overflow(a, b)),
            Instr::Subtract64(to, a, b) => self.checked([to, a, b], |i, a, b| i.ssub_overflow(a, b)),
            Instr::Multiply64(to, a, b) => self.checked([to, a, b], |i, a, b| i.smul_overflow(a, b)),
            Instr::AddImmediate64(to, a, b) => self.add_constant(to, a, b.into()),
            Instr::Divide64(to, a, b) | Instr::DivideExtended(to, a, b) => self.dividing([to, a, b], |i, a, b| i.sdiv(a, b)),
            Instr::Remainder(to, a, b) | Instr::RemainderExtended(to, a, b) => self.dividing([to, a, b], |i, a, b| i.srem(a, b)),
            Instr::AddExtended(to, a, b) => self.extended([to, a, b], 61, |i, a, b| i.iadd(a, b)),
            Instr::SubtractExtended(to, a, b) => self.extended([to, a, b], 61, |i, a, b| i.isub(a, b)),
            Instr::MultiplyExtended(to, a, b) => self.extended([to, a, b], 31, |i, a, b| i.imul(a, b)),
            Instr::Equal(to, a, b) => self.compare([to, a, b], IntCC::Equal),
            Instr::NotEqual(to, a, b) => self.compare([to, a, b], IntCC::NotEqual),
            Instr::Less(to, a, b) => self.compare([to, a, b], IntCC::SignedLessThan),
            Instr::LessOrEqual(to, a, b) => self.compare([to, a, b], IntCC::SignedLessThanOrEqual),

            Instr::AddFloat(to, a, b) => self.floats(F64, [to, a, b], |i, a, b| i.fadd(a, b)),
            Instr::SubtractFloat(to, a, b) => self.floats(F64, [to, a, b], |i, a, b| i.fsub(a, b)),
            Instr::MultiplyFloat(to, a, b) => self.floats(F64, [to, a, b], |i, a, b| i.fmul(a, b)),
            Instr::DivideFloat(to, a, b) => self.floats(F64, [to, a, b], |i, a, b| i.fdiv(a, b)),
            Instr::AddSingle(to, a, b) => self.floats(F32, [to, a, b], |i, a, b| i.fadd(a, b)),
            Instr::SubtractSingle(to, a, b) => self.floats(F32, [to, a, b], |i, a, b| i.fsub(a, b)),
            Instr::MultiplySingle(to, a, b) => self.floats(F32, [to, a, b], |i, a, b| i.fmul(a, b)),
            Instr::DivideSingle(to, a, b) => self.floats(F32, [to, a, b], |i, a, b| i.fdiv(a, b)),
            Instr::EqualFloat(to, a, b) => self.compare_floats(F64, [to, a, b], FloatCC::Equal),
            Instr::LessFloat(to, a, b) => self.compare_floats(F64, [to, a, b], FloatCC::LessThan),
            Instr::LessOrEqualFloat(to, a, b) => self.compare_floats(F64, [to, a, b], FloatCC::LessThanOrEqual),
            Instr::EqualSingle(to, a, b) => self.compare_floats(F32, [to, a, b], FloatCC::Equal),
            Instr::LessSingle(to, a, b) => self.compare_floats(F32, [to, a, b], FloatCC::LessThan),
            Instr::LessOrEqualSingle(to, a, b) => self.compare_floats(F32, [to, a, b], FloatCC::LessThanOrEqual),
            Instr::NegateFloat(to, a) => self.unary(F64, to, a, |i, a| i.fneg(a)),
            Instr::Widen(to, a) => self.unary(F32, to, a, |i, a| i.fpromote(F64, a)),
            Instr::Narrow(to, a) => self.unary(F64, to, a, |i, a| i.fdemote(F32, a)),
            Instr::IntToFloat(to, a) => self.unary(I64, to, a, |i, a| i.fcvt_from_sint(F64, a)),
            Instr::IntToSingle(to, a) => self.unary(I64, to, a, |i, a| i.fcvt_from_sint(F32, a)),
            Instr::ExtendedToFloat(to, a) => self.extended_to_float(to, a),

            Instr::CheckDivisor(divisor) => self.check_divisor(divisor),
            Instr::CheckFloat(result, a, b) => self.check_float([result, a, b]),
            Instr::CheckRange(value, low, high) => {
                let inputs = [value, low, high].map(|register| self.get(register));
                let is_above = self.b.ins().icmp(IntCC::SignedGreaterThanOrEqual, inputs[0], inputs[1]);
                self.require_of(is_above, &inputs);
                let is_below = self.b.ins().icmp(IntCC::SignedLessThanOrEqual, inputs[0], inputs[2]);
                self.require_of(is_below, &inputs);
            }
            Instr::CheckRangeImmediate(value, low, high) => self.check_range(value, (low.into(), high.into())),
            Instr::CheckFinite(value) => self.check_range(value, Integers::Extended64.limits()),
            _ => return false,
        }
        true
    }

    fn set_wrapped(&mut self, to: Reg, value: Value) {
        let low = self.b.ins().ireduce(I32, value);
        let value = self.b.ins().sextend(I64, low);
        self.set(to, value);
    }

    fn wrapping(&mut self, [to, a, b]: [Reg; 3], operation: Binary) {
        let (a, b) = (self.get(a), self.get(b));
        let result = operation(self.b.ins(), a, b);
        self.set_wrapped(to, result);
    }

    fn words(&mut self, [to, a, b]: [Reg; 3], operation: Binary) {
        let (a, b) = (self.get(a), self.get(b));
        let result = operation(self.b.ins(), a, b);
        self.set(to, result);
    }

    /// In 64 bits, the one quotient that does not fit in 32 can be had, and then wrapped.
    fn divide32(&mut self, to: Reg, a: Reg, b: Reg) {
        let divisor = self.get(b);
        self.require(divisor, Trap::DivisionByZero);
        self.wrapping([to, a, b], |i, a, b| i.sdiv(a, b));
    }

    fn checked(&mut self, [to, a, b]: [Reg; 3], operation: Overflowing) {
        let (a, b) = (self.get(a), self.get(b));
        let ((result, overflows), point) =
            (operation(self.b.ins(), a, b), self.point(Some(Trap::Overflow)));
        self.fail_if(overflows, point);
        self.set(to, result);
    }

    fn add_constant(&mut self, to: Reg, a: Reg, constant: i64) {
        let (a, edge) = (self.get(a), if constant < 0 { i64::MIN } else { i64::MAX });
        let side = if constant < 0 {
            IntCC::SignedGreaterThanOrEqual
        } else {
            IntCC::SignedLessThanOrEqual
        };
        let fits = self.b.ins().icmp_imm_s(side, a, edge - constant);
        self.require(fits, Trap::Overflow);
        let sum = self.b.ins().iadd_imm_s(a, constant);
        self.set(to, sum);
    }

    /// Does an operation here if its operands are `ordinary`, and else leaves it to the run time.
    fn with_slow_path(
        &mut self,
        to: Reg,
        operands: [Value; 2],
        ordinary: Value,
        operation: Binary,
    ) {
        let (point, done) = (self.point(None), self.b.create_block());
        let result = self.b.append_block_param(done, I64);
        self.unless(ordinary, |this, _| {
            if let Instr::AddExtended(..) = this.instr() {
                this.absorb_into_infinity(operands, done);
            }
            this.assist(Helper::Compute, point, &operands);
            let result = this.read(&this.unit.addresses.shared.result);
            this.b.ins().jump(done, &[result.into()]);
        });
        let fast = operation(self.b.ins(), operands[0], operands[1]);
        self.b.ins().jump(done, &[fast.into()]);
        self.continue_in(done);
        self.set(to, result);
    }

    /// Programs that use infinity mostly add to it, so that has a path of its own.
    fn absorb_into_infinity(&mut self, [a, b]: [Value; 2], done: Block) {
        let (greater, lesser, rest) =
            (self.b.ins().smax(a, b), self.b.ins().smin(a, b), self.b.create_block());
        let is_infinite = self.b.ins().icmp_imm_s(IntCC::Equal, greater, Integers::INFINITY);
        let is_absorbed =
            self.b.ins().icmp_imm_s(IntCC::SignedGreaterThan, lesser, -Integers::INFINITY);
        let both = self.b.ins().band(is_infinite, is_absorbed);
        self.b.ins().brif(both, done, &[greater.into()], rest, &[]);
        self.b.set_cold_block(rest);
        self.continue_in(rest);
    }

    /// Numbers that fit in `bits` and a sign are finite, and so is the result.
    fn extended(&mut self, [to, a, b]: [Reg; 3], bits: u32, operation: Binary) {
        let operands = [self.get(a), self.get(b)];
        let [a, b] = operands.map(|operand| self.b.ins().iadd_imm_s(operand, 1 << bits));
        let either = self.b.ins().bor(a, b);
        let are_small = self.b.ins().icmp_imm_u(IntCC::UnsignedLessThan, either, 2 << bits);
        self.with_slow_path(to, operands, are_small, operation);
    }

    /// A finite dividend and a finite positive divisor need no care.
    fn dividing(&mut self, [to, a, b]: [Reg; 3], operation: Binary) {
        let (operands, (_, largest)) = ([self.get(a), self.get(b)], Integers::Extended64.limits());
        let is_finite = self.is_within(operands[0], (-largest, largest));
        let is_positive = self.is_within(operands[1], (1, largest));
        let ordinary = self.b.ins().band(is_finite, is_positive);
        self.with_slow_path(to, operands, ordinary, operation);
    }

    fn is_within(&mut self, value: Value, (low, high): (i64, i64)) -> Value {
        if low > high {
            return self.b.ins().icmp(IntCC::NotEqual, value, value);
        }
        let position = self.b.ins().iadd_imm_s(value, low.wrapping_neg());
        self.b.ins().icmp_imm_s(IntCC::UnsignedLessThanOrEqual, position, high.wrapping_sub(low))
    }

    fn check_range(&mut self, register: Reg, range: (i64, i64)) {
        let value = self.get(register);
        let is_within = self.is_within(value, range);
        self.require_of(is_within, &[value]);
    }

    pub(super) fn set_truth(&mut self, to: Reg, truth: Value) {
        let word = self.b.ins().uextend(I64, truth);
        self.set(to, word);
    }

    fn compare(&mut self, [to, a, b]: [Reg; 3], condition: IntCC) {
        let (a, b) = (self.get(a), self.get(b));
        let truth = self.b.ins().icmp(condition, a, b);
        self.set_truth(to, truth);
    }

    fn floats(&mut self, ty: Type, [to, a, b]: [Reg; 3], operation: Binary) {
        let (a, b) = (self.get_float(a, ty), self.get_float(b, ty));
        let result = operation(self.b.ins(), a, b);
        self.set(to, result);
    }

    fn compare_floats(&mut self, ty: Type, [to, a, b]: [Reg; 3], condition: FloatCC) {
        let (a, b) = (self.get_float(a, ty), self.get_float(b, ty));
        let truth = self.b.ins().fcmp(condition, a, b);
        self.set_truth(to, truth);
    }

    fn unary(&mut self, from: Type, to: Reg, a: Reg, operation: fn(Ins<'_, '_>, Value) -> Value) {
        let a = if from == I64 { self.get(a) } else { self.get_float(a, from) };
        let result = operation(self.b.ins(), a);
        self.set(to, result);
    }

    fn extended_to_float(&mut self, to: Reg, a: Reg) {
        let integer = self.get(a);
        let (is_finite, float) = (
            self.is_within(integer, Integers::Extended64.limits()),
            self.b.ins().fcvt_from_sint(F64, integer),
        );
        let infinity = self.b.ins().f64const(f64::INFINITY);
        let infinity = self.b.ins().fcopysign(infinity, float);
        let result = self.b.ins().select(is_finite, float, infinity);
        self.set(to, result);
    }

    fn check_divisor(&mut self, divisor: Reg) {
        let (divisor, zero) = (self.get_float(divisor, F64), self.b.ins().f64const(0.0));
        let is_not_zero = self.b.ins().fcmp(FloatCC::NotEqual, divisor, zero);
        self.require(is_not_zero, Trap::DivisionByZero);
    }

    /// Compares the size of a double with infinity.
    fn size_is(&mut self, condition: FloatCC, float: Value) -> Value {
        let (size, infinity) = (self.b.ins().fabs(float), self.b.ins().f64const(f64::INFINITY));
        self.b.ins().fcmp(condition, size, infinity)
    }

    fn check_float(&mut self, registers: [Reg; 3]) {
        let [result, a, b] = registers.map(|register| self.get_float(register, F64));
        let is_finite = self.size_is(FloatCC::LessThan, result);
        self.unless(is_finite, |this, next| {
            let is_a_number = this.b.ins().fcmp(FloatCC::Ordered, result, result);
            this.require(is_a_number, Trap::Indeterminate);
            let [a, b] = [a, b].map(|operand| this.size_is(FloatCC::Equal, operand));
            let has_infinite_operand = this.b.ins().bor(a, b);
            this.require(has_infinite_operand, Trap::Overflow);
            this.b.ins().jump(next, &[]);
        });
    }
}
