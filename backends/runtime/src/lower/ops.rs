//! Primitive operations: the types of the operands choose the instruction or the service.

use sem_core::ir::{ExprId, Op};
use sem_core::types::{Bound, Integers, Type, TypeId};

use super::Lowerer;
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
            (Op::Negate, &[operand]) => self.negation(site, operand, to),
            (Op::Convert, &[operand]) => self.conversion(site, operand, to),
            (Op::IsInstance(class), &[object]) => {
                let object = self.value(object);
                self.emit(site, Instr::IsInstance(to, object, class));
            }
            (Op::Length, &[vector]) => {
                let vector = self.value(vector);
                self.emit(site, Instr::LoadField(to, vector, LENGTH));
            }
            (Op::New, _) => self.creation(site, operands, to),
            (Op::Print, _) => self.serve_cells(site, Service::Print, operands, to),
            (Op::ReportLeaks, _) => self.serve_cells(site, Service::ReportLeaks, operands, to),
            (Op::Concatenate, _) => self.serve(site, Service::Concatenate, operands, to),
            (Op::ClassName, _) => self.serve(site, Service::ClassName, operands, to),
            (Op::Free, _) => self.serve(site, Service::Free, operands, to),
            (Op::Read(reading), _) => self.serve(site, Service::Read(reading), operands, to),
            (Op::Check(check), _) => self.serve(site, Service::Check(check), operands, to),
            (_, &[left, right]) if types.is_float(ty) && self.program.semantics.checks_floats => {
                self.checked_float(site, op, [left, right], to);
            }
            (_, &[left, right]) => {
                self.arithmetic(site, op, [left, right], to);
                if types.same(ty, TypeId::FLOAT32) {
                    self.emit(site, Instr::RoundToFloat32(to, to));
                }
            }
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

    fn number_type(&self, expr: ExprId) -> Option<Integers> {
        let types = &self.program.types;
        if let Type::Int(integers) = types[types.erase(self.program[expr].ty)] {
            Some(integers)
        } else {
            None
        }
    }

    fn arithmetic(&mut self, site: ExprId, op: Op, operands: [ExprId; 2], to: Reg) {
        let (integers, [left, right]) = (self.number_type(site), operands);
        let with_constant: Option<fn(Reg, Reg, i32) -> Instr> = match (op, integers) {
            (Op::Add | Op::Subtract, Some(Integers::Wrapping32)) => Some(Instr::AddImmediate32),
            (Op::Add | Op::Subtract, Some(Integers::Checked64)) => Some(Instr::AddImmediate64),
            _ => None,
        };
        if let Some((add, constant)) = with_constant.zip(self.immediate(right)) {
            let left = self.value(left);
            return self
                .emit(site, add(to, left, if op == Op::Add { constant } else { -constant }));
        }
        match instruction(op, integers) {
            Some(instr) => {
                let (left, right) = self.values(left, right);
                self.emit(site, instr(to, left, right));
            }
            None if op == Op::Power => self.serve(site, Service::Power, &operands, to),
            None => self.serve(site, Service::RemainderFloat, &operands, to),
        }
    }

    fn checked_float(&mut self, site: ExprId, op: Op, [left, right]: [ExprId; 2], to: Reg) {
        let (result, left, right) =
            (self.register(), self.fresh_value(left), self.fresh_value(right));
        if let Op::Divide | Op::Remainder = op {
            self.emit(site, Instr::CheckDivisor(right));
        }
        match instruction(op, None) {
            Some(instr) => self.emit(site, instr(result, left, right)),
            None if op == Op::Power => self.service(site, result, left, Service::Power),
            None => self.service(site, result, left, Service::RemainderFloat),
        }
        if self.program.types.same(self.program[site].ty, TypeId::FLOAT32) {
            self.emit(site, Instr::RoundToFloat32(result, result));
        }
        self.emit(site, Instr::CheckFloat(result, left, right));
        self.copy_register(site, to, result);
    }

    fn negation(&mut self, site: ExprId, operand: ExprId, to: Reg) {
        let value = self.value(operand);
        match self.number_type(site).and_then(|integers| instruction(Op::Subtract, Some(integers)))
        {
            Some(subtract) => {
                let zero = self.constant(site, 0);
                self.emit(site, subtract(to, zero, value));
            }
            None => self.emit(site, Instr::NegateFloat(to, value)),
        }
    }

    fn conversion(&mut self, site: ExprId, operand: ExprId, to: Reg) {
        let types = &self.program.types;
        let (from, target) = (self.program[operand].ty, self.program[site].ty);
        if target == TypeId::STRING {
            return self.serve(site, Service::Format, &[operand], to);
        }
        let value = self.value(operand);
        if types.is_float(target) {
            let is_extended = types.same(from, TypeId::EXTENDED_INT);
            self.emit(
                site,
                if is_extended {
                    Instr::ExtendedToFloat(to, value)
                } else {
                    Instr::IntToFloat(to, value)
                },
            );
            if target == TypeId::FLOAT32 {
                self.emit(site, Instr::RoundToFloat32(to, to));
            }
            return;
        }
        if let Some((from, target)) = types.class(from).zip(types.class(target))
            && !types.classes.is_subclass(from, target)
        {
            self.unless_equal(site, value, 0, |this| {
                let fits =
                    this.compute(site, Repr::Word, |fits| Instr::IsInstance(fits, value, target));
                this.if_zero(site, fits, |this| {
                    this.service_for_effect(site, value, Service::FailCast)
                });
            });
        }
        if let Some((own, (low, high))) = types.bounds(from).zip(types.bounds(target))
            && !contains((low, high), own)
        {
            let (low, high) = (self.bound(site, low), self.bound(site, high));
            self.emit(site, Instr::CheckRange(value, low, high));
        }
        self.copy_register(site, to, value);
    }

    fn creation(&mut self, site: ExprId, operands: &[ExprId], to: Reg) {
        let types = &self.program.types;
        match *types.structure(self.program[site].ty) {
            Type::Class(class) => {
                self.emit(
                    site,
                    Instr::New(to, LayoutId::from_raw(types.classes.descendants(class).start)),
                );
            }
            Type::Vector(element) => {
                let layout = self.sequence_layout(element, false);
                self.serve(site, Service::NewVector(layout), operands, to);
            }
            Type::Pointer(target) => {
                let layout = self.fixed_layout(TARGET + 2, [(TARGET, self.repr(target))]);
                self.serve(site, Service::Allocate(layout), operands, to);
            }
            _ => {}
        }
    }
}

/// Whether the first range is sure to contain the second.
fn contains(outer: (Bound, Bound), inner: (Bound, Bound)) -> bool {
    let at_most = |a: Bound, b: Bound| a.base == b.base && a.offset <= b.offset;
    at_most(outer.0, inner.0) && at_most(inner.1, outer.1)
}

type Binary = fn(Reg, Reg, Reg) -> Instr;

/// The instruction for an operation on a kind of integer, or with `None` on floats.
fn instruction(op: Op, integers: Option<Integers>) -> Option<Binary> {
    use Instr::*;
    let by_kind: [Option<Binary>; 4] = match op {
        Op::Add => [Some(Add32), Some(Add64), Some(AddExtended), Some(AddFloat)],
        Op::Subtract => {
            [Some(Subtract32), Some(Subtract64), Some(SubtractExtended), Some(SubtractFloat)]
        }
        Op::Multiply => {
            [Some(Multiply32), Some(Multiply64), Some(MultiplyExtended), Some(MultiplyFloat)]
        }
        Op::Divide => [Some(Divide32), Some(Divide64), Some(DivideExtended), Some(DivideFloat)],
        Op::Remainder => [Some(Remainder), Some(Remainder), Some(RemainderExtended), None],
        _ => return None,
    };
    by_kind[match integers {
        Some(Integers::Wrapping32) => 0,
        Some(Integers::Checked64) => 1,
        Some(Integers::Extended64) => 2,
        None => 3,
    }]
}
