//! Primitive operations: the types of the operands choose the instruction or the service.

use sem_core::hierarchy::ClassId;
use sem_core::ir::{Check, ExprId, ExprKind, Op};
use sem_core::types::{Bound, Integers, Type, TypeId};

use super::Lowerer;
use super::emit::Label;
use super::exprs::Destination;
use super::places::Location;
use crate::bytecode::{Instr, Reg, Service};
use crate::heap::layout::{LENGTH, TARGET};
use crate::heap::{LayoutId, Repr};

impl Lowerer<'_> {
    pub(super) fn op(&mut self, site: ExprId, op: Op, operands: &[ExprId], to: Reg) {
        let (types, ty) = (&self.program.types, self.program[site].ty);
        match (op, operands) {
            (Op::Not, _) => self.truth_value(site, to),
            _ if op.is_comparison() => self.truth_value(site, to),
            (Op::Negate, &[operand]) if types.is_float(ty) => self.negate_float(site, operand, to),
            (Op::Negate, &[operand]) => self.negation(site, operand, to),
            (Op::Convert, &[operand]) => self.conversion(site, operand, to),
            (Op::IsInstance(class), &[object]) => {
                let object = self.value(object);
                self.test_class(site, object, class, to);
            }
            (Op::Length, &[vector]) => {
                let vector = self.value(vector);
                self.emit(site, Instr::LoadField(to, vector, LENGTH));
            }
            (Op::New, _) => self.creation(site, operands, to),
            (Op::Print, _) => self.serve_cells(site, Service::Print, operands, to),
            (Op::ReportLeaks, _) => self.serve_cells(site, Service::ReportLeaks, operands, to),
            (Op::WriteByte, _) => self.serve(site, Service::WriteByte, operands, to),
            (Op::Concatenate, _) => self.serve(site, Service::Concatenate, operands, to),
            (Op::ClassName, _) => self.serve(site, Service::ClassName, operands, to),
            (Op::Free, &[pointer]) => {
                let pointer = self.value(pointer);
                self.emit(site, Instr::Free(pointer, self.client.unwrap_or(site)));
            }
            (Op::Read(reading), _) => self.serve(site, Service::Read(reading), operands, to),
            (Op::Check(check), _) => self.check(site, check, operands),
            (_, &[left, right]) if types.is_float(ty) => {
                self.float_arithmetic(site, op, [left, right], to)
            }
            (_, &[left, right]) => self.arithmetic(site, op, [left, right], to),
            _ => {}
        }
    }

    fn serve(&mut self, site: ExprId, service: Service, operands: &[ExprId], to: Reg) {
        let arguments = self.top();
        operands
            .iter()
            .for_each(|&operand| _ = self.in_new_register(operand, Destination::Borrowed));
        self.service(site, to, arguments, service);
    }

    /// Tests the usual case here, and leaves it to the service to fail.
    fn check(&mut self, site: ExprId, check: Check, operands: &[ExprId]) {
        let values: Vec<_> = operands.iter().map(|&operand| self.value(operand)).collect();
        let (mut passed, mut failed) = (Label::default(), Label::default());
        match (check, &values[..]) {
            (Check::NonEmptyRange, &[low, high]) => {
                self.jump(site, &mut passed, |to| Instr::JumpIfLessOrEqual(low, high, to))
            }
            (Check::SameBounds, &[a, b, c, d]) => {
                self.jump(site, &mut failed, |to| Instr::JumpIfNotEqual(a, c, to));
                self.jump(site, &mut passed, |to| Instr::JumpIfEqual(b, d, to));
            }
            (Check::Size, &[size, most]) => {
                let fits =
                    self.compute(site, Repr::Word, |to| Instr::LessOrEqualFloat(to, size, most));
                self.jump(site, &mut passed, |to| Instr::JumpIfNotEqualImmediate(fits, 0, to));
            }
            _ => {}
        }
        self.land(failed);
        let arguments = self.top();
        values
            .into_iter()
            .for_each(|value| _ = self.compute(site, Repr::Word, |to| Instr::Move(to, value)));
        self.service_for_effect(site, arguments, Service::Check(check));
        self.land(passed);
    }

    /// Passes each operand as a cell, so that a place may be unassigned if the language prints that.
    fn serve_cells(&mut self, site: ExprId, service: Service, operands: &[ExprId], to: Reg) {
        let arguments = self.top();
        for &operand in operands {
            let repr = self.repr(self.program[operand].ty);
            if self.program.semantics.prints_literals
                && self.program.is_place(operand)
                && repr != Repr::Aggregate
            {
                let cell = Location::Register(self.blank_cell(operand, repr));
                self.scoped(|this| {
                    let place = this.locate(operand);
                    this.transfer(operand, place, cell, repr);
                });
            } else {
                self.looked_at(operand);
                self.constant(operand, 1);
            }
        }
        self.service(site, to, arguments, service);
    }

    fn integers(&self, expr: ExprId) -> Integers {
        let types = &self.program.types;
        match types[types.erase(self.program[expr].ty)] {
            Type::Int(integers) => integers,
            _ => Integers::Checked64,
        }
    }

    fn arithmetic(&mut self, site: ExprId, op: Op, operands: [ExprId; 2], to: Reg) {
        let (integers, [left, right]) = (self.integers(site), operands);
        let addition = match (op, self.immediate(left), self.immediate(right)) {
            _ if matches!(integers, Integers::Wrapping64 | Integers::Extended64) => None,
            (Op::Add, _, Some(constant)) => Some((left, constant)),
            (Op::Add, Some(constant), _) => Some((right, constant)),
            (Op::Subtract, _, Some(constant)) => Some((left, -constant)),
            _ => None,
        };
        if let Some((operand, constant)) = addition {
            let add = if integers == Integers::Wrapping32 {
                Instr::AddImmediate32
            } else {
                Instr::AddImmediate64
            };
            let operand = self.value(operand);
            return self.emit(site, add(to, operand, constant));
        }
        let Some(instr) = instruction(op, integers) else {
            return self.serve(site, Service::Power, &operands, to);
        };
        // A constant goes last, next to the instruction that uses it.
        let (left, right) = match self.immediate(left) {
            Some(_) => {
                let right = self.value(right);
                (self.value(left), right)
            }
            None => self.values(left, right),
        };
        self.emit(site, instr(to, left, right));
    }

    fn negation(&mut self, site: ExprId, operand: ExprId, to: Reg) {
        if let Some(constant) = self.immediate(operand) {
            return self.emit(site, Instr::Const(to, i64::from(-constant) as u64));
        }
        let (value, zero) = (self.value(operand), self.constant(site, 0));
        let subtract = instruction(Op::Subtract, self.integers(site));
        subtract.into_iter().for_each(|subtract| self.emit(site, subtract(to, zero, value)));
    }

    fn conversion(&mut self, site: ExprId, operand: ExprId, to: Reg) {
        match self.program[site].ty {
            TypeId::STRING => {
                self.serve(site, Service::Format(self.program[operand].ty), &[operand], to)
            }
            TypeId::FLOAT32 | TypeId::FLOAT64 => self.convert_to_float(site, operand, to),
            // Only a stepper could see a variable that has been given a value which then fails.
            _ if self.is_stepped => {
                let value = self.checked_value(site, operand);
                self.copy_register(site, to, value);
            }
            _ => {
                self.lower(operand, Destination::Register(to));
                self.check_conversion(site, operand, to);
            }
        }
    }

    /// The operand of a conversion that leaves the word as it is.
    pub(super) fn same_word(&self, expr: ExprId) -> Option<ExprId> {
        let ty = self.program[expr].ty;
        let is_same = ty != TypeId::STRING && !self.program.types.is_float(ty);
        let is_conversion = matches!(self.program[expr].kind, ExprKind::Op(Op::Convert, _));
        self.program.operands(expr).next().filter(|_| is_conversion && is_same)
    }

    /// The value of the operand of such a conversion, once it is known to be of the new type.
    pub(super) fn checked_value(&mut self, site: ExprId, operand: ExprId) -> Reg {
        let value = self.value(operand);
        self.check_conversion(site, operand, value);
        value
    }

    fn check_conversion(&mut self, site: ExprId, operand: ExprId, value: Reg) {
        if let Some(class) = self.downcast(site, operand) {
            self.unless_equal(site, value, 0, |this| {
                let fits = this.register();
                this.test_class(site, value, class, fits);
                this.if_zero(site, fits, |this| {
                    this.service_for_effect(site, value, Service::FailCast)
                });
            });
        }
        if let Some(range) = self.narrowing(site, operand) {
            self.scoped(|this| this.check_range(site, value, range));
        }
    }

    /// Gives 1 if an object is of a class or a descendant. The descendants of an interface may lie
    /// in several subtrees, which do not overlap, so their tests are added up.
    fn test_class(&mut self, site: ExprId, object: Reg, class: ClassId, to: Reg) {
        let others = self.program.types.classes.adopted_by(class);
        if others.is_empty() {
            return self.emit(site, Instr::IsInstance(to, object, self.class_layout(class)));
        }
        let (sum, one) = (self.constant(site, 0), self.register());
        for top in others.into_iter().chain([class]) {
            self.emit(site, Instr::IsInstance(one, object, self.class_layout(top)));
            self.emit(site, Instr::Add32(sum, sum, one));
        }
        self.copy_register(site, to, sum);
    }

    /// The class that a conversion goes down to.
    fn downcast(&self, site: ExprId, operand: ExprId) -> Option<ClassId> {
        let types = &self.program.types;
        let (from, to) =
            (types.class(self.program[operand].ty)?, types.class(self.program[site].ty)?);
        (!types.classes.is_subclass(from, to)).then_some(to)
    }

    /// The range that a conversion goes to, unless its operand is sure to be in it.
    fn narrowing(&self, site: ExprId, operand: ExprId) -> Option<(Bound, Bound)> {
        let (types, at_most) =
            (&self.program.types, |a: Bound, b: Bound| a.base == b.base && a.offset <= b.offset);
        let own = match self.program[operand].kind {
            ExprKind::Ordinal(value) => (Bound::constant(value), Bound::constant(value)),
            _ => types.bounds(self.program[operand].ty)?,
        };
        types
            .bounds(self.program[site].ty)
            .filter(|&(low, high)| !(at_most(low, own.0) && at_most(own.1, high)))
    }

    fn check_range(&mut self, site: ExprId, value: Reg, (low, high): (Bound, Bound)) {
        let constants = low.as_constant().zip(high.as_constant());
        let small =
            constants.and_then(|(low, high)| i32::try_from(low).ok().zip(i32::try_from(high).ok()));
        let check = match small {
            Some((low, high)) => Instr::CheckRangeImmediate(value, low, high),
            None if constants == Some(Integers::Extended64.limits()) => Instr::CheckFinite(value),
            None => {
                let high = self.bound(site, high);
                Instr::CheckRange(value, self.bound(site, low), high)
            }
        };
        self.emit(site, check);
    }

    fn class_layout(&self, class: ClassId) -> LayoutId {
        LayoutId::from_raw(self.program.types.classes.descendants(class).start)
    }

    fn creation(&mut self, site: ExprId, operands: &[ExprId], to: Reg) {
        let types = &self.program.types;
        match *types.structure(self.program[site].ty) {
            Type::Class(class) => self.emit(site, Instr::New(to, self.class_layout(class))),
            Type::Vector(element) => {
                let layout = self.sequence_layout(element, false);
                self.serve(site, Service::NewVector(layout), operands, to);
            }
            Type::Pointer(target) => {
                let layout = self.fixed_layout(TARGET + 2, [(TARGET, self.repr(target))]);
                self.emit(site, Instr::Allocate(to, layout, self.client.unwrap_or(site)));
            }
            _ => {}
        }
    }
}

pub(super) type Binary = fn(Reg, Reg, Reg) -> Instr;

/// The instruction for an operation on a kind of integer.
fn instruction(op: Op, integers: Integers) -> Option<Binary> {
    use Instr::*;
    let [wrapping, long, checked, extended]: [Binary; 4] = match op {
        Op::Add => [Add32, AddLong, Add64, AddExtended],
        Op::Subtract => [Subtract32, SubtractLong, Subtract64, SubtractExtended],
        Op::Multiply => [Multiply32, MultiplyLong, Multiply64, MultiplyExtended],
        Op::Divide => [Divide32, DivideLong, Divide64, DivideExtended],
        Op::Remainder => [Remainder, Remainder, Remainder, RemainderExtended],
        _ => return None,
    };
    Some(match integers {
        Integers::Wrapping32 => wrapping,
        Integers::Wrapping64 => long,
        Integers::Checked64 => checked,
        Integers::Extended64 => extended,
    })
}
