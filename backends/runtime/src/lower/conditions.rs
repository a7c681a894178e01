//! Truth values as jumps, with comparison and jump fused into one instruction.

use sem_core::ir::{ExprId, ExprKind, Op};
use sem_core::types::TypeId;

use super::Lowerer;
use super::emit::Label;
use super::exprs::Destination;
use crate::bytecode::{Instr, Pc, Reg, Service};
use crate::heap::Repr;

impl Lowerer<'_> {
    /// Jumps to a label if a condition's value is `sense`, and else goes on.
    pub(super) fn jump_if(&mut self, id: ExprId, sense: bool, label: &mut Label) {
        let program = self.program;
        self.scoped(|this| match program[id].kind {
            ExprKind::Ordinal(value) if (value != 0) == sense => this.jump(id, label, Instr::Jump),
            ExprKind::Ordinal(_) => {}
            ExprKind::Op(Op::Not, list) if let &[operand] = &program[list] => {
                this.jump_if(operand, !sense, label)
            }
            ExprKind::Op(op, list)
                if let (true, &[left, right]) = (op.is_comparison(), &program[list]) =>
            {
                this.jump_on_comparison(id, op, [left, right], sense, label);
            }
            ExprKind::If(first, constant, second)
                if let ExprKind::Ordinal(value) = program[constant].kind =>
            {
                this.short_circuit((first, true, value != 0), second, sense, label);
            }
            ExprKind::If(first, second, constant)
                if let ExprKind::Ordinal(value) = program[constant].kind =>
            {
                this.short_circuit((first, false, value != 0), second, sense, label);
            }
            _ => {
                let value = this.value(id);
                this.jump_on_truth(id, value, sense, label);
            }
        });
    }

    /// The condition is `result` if `first` is `decisive`, and else `second`.
    fn short_circuit(
        &mut self,
        (first, decisive, result): (ExprId, bool, bool),
        second: ExprId,
        sense: bool,
        label: &mut Label,
    ) {
        let mut end = Label::default();
        self.jump_if(first, decisive, if result == sense { label } else { &mut end });
        self.jump_if(second, sense, label);
        self.land(end);
    }

    fn jump_on_truth(&mut self, site: ExprId, value: Reg, sense: bool, label: &mut Label) {
        let jump = if sense { Instr::JumpIfNotEqualImmediate } else { Instr::JumpIfEqualImmediate };
        self.jump(site, label, |to| jump(value, 0, to));
    }

    /// The value of a negation or a comparison.
    pub(super) fn truth_value(&mut self, id: ExprId, to: Reg) {
        let program = self.program;
        if let ExprKind::Op(op, list) = program[id].kind
            && let [left, right] = program[list]
            && self.repr(program[left].ty) == Repr::Word
        {
            let (a, b) = self.values(left, right);
            let instr = match op {
                Op::Equal => Instr::Equal(to, a, b),
                Op::NotEqual => Instr::NotEqual(to, a, b),
                Op::Less => Instr::Less(to, a, b),
                Op::LessOrEqual => Instr::LessOrEqual(to, a, b),
                Op::Greater => Instr::Less(to, b, a),
                _ => Instr::LessOrEqual(to, b, a),
            };
            return self.emit(id, instr);
        }
        let (mut when_false, mut end) = (Label::default(), Label::default());
        self.jump_if(id, false, &mut when_false);
        self.emit(id, Instr::Const(to, 1));
        self.jump(id, &mut end, Instr::Jump);
        self.land(when_false);
        self.emit(id, Instr::Const(to, 0));
        self.land(end);
    }

    fn jump_on_comparison(
        &mut self,
        site: ExprId,
        op: Op,
        [left, right]: [ExprId; 2],
        sense: bool,
        label: &mut Label,
    ) {
        let ty = self.program[left].ty;
        let by_contents = match self.repr(ty) {
            Repr::Double | Repr::Single => {
                let (value, negated) = self.compare_floats(site, op, left, right);
                return self.jump_on_truth(site, value, sense != negated, label);
            }
            _ if ty == TypeId::STRING => Service::StringsEqual,
            Repr::Aggregate => Service::Compare(op, Repr::Aggregate),
            Repr::Reference if !matches!(op, Op::Equal | Op::NotEqual) => {
                Service::Compare(op, Repr::Reference)
            }
            _ => {
                return self.compare_words(
                    site,
                    if sense { op } else { opposite(op) },
                    left,
                    right,
                    label,
                );
            }
        };
        let (result, arguments) = (self.register(), self.top());
        let first = self.looked_at(left);
        if self.storage.calls[right] && self.repr(ty) == Repr::Aggregate {
            self.service(site, first, first, Service::Copy);
        }
        self.looked_at(right);
        self.service(site, result, arguments, by_contents);
        let is_negated = ty == TypeId::STRING && op == Op::NotEqual;
        self.jump_on_truth(site, result, sense != is_negated, label);
    }

    /// The next register, with a value that a service will only read. An untouched array is made.
    pub(super) fn looked_at(&mut self, expr: ExprId) -> Reg {
        let types = &self.program.types;
        if !self.program.is_place(expr) || !types.is_aggregate(self.program[expr].ty) {
            return self.in_new_register(expr, Destination::Borrowed);
        }
        let register = self.register();
        self.scoped(|this| {
            let object = this.made_aggregate(expr);
            this.copy_register(expr, register, object);
        });
        self.holds(register, Repr::Aggregate)
    }

    fn compare_words(
        &mut self,
        site: ExprId,
        op: Op,
        left: ExprId,
        right: ExprId,
        label: &mut Label,
    ) {
        if self.immediate(left).is_some() && self.immediate(right).is_none() {
            return self.compare_words(site, mirrored(op), right, left, label);
        }
        if let Some(constant) = self.immediate(right) {
            let (jump, constant): (fn(Reg, i32, Pc) -> Instr, _) = match op {
                Op::Equal => (Instr::JumpIfEqualImmediate, constant),
                Op::NotEqual => (Instr::JumpIfNotEqualImmediate, constant),
                Op::Less => (Instr::JumpIfLessImmediate, constant),
                Op::LessOrEqual => (Instr::JumpIfLessImmediate, constant + 1),
                Op::Greater => (Instr::JumpIfGreaterImmediate, constant),
                _ => (Instr::JumpIfGreaterImmediate, constant - 1),
            };
            let value = self.value(left);
            return self.jump(site, label, |to| jump(value, constant, to));
        }
        let (a, b) = self.values(left, right);
        self.jump(site, label, |to| match op {
            Op::Equal => Instr::JumpIfEqual(a, b, to),
            Op::NotEqual => Instr::JumpIfNotEqual(a, b, to),
            Op::Less => Instr::JumpIfLess(a, b, to),
            Op::LessOrEqual => Instr::JumpIfLessOrEqual(a, b, to),
            Op::Greater => Instr::JumpIfLess(b, a, to),
            _ => Instr::JumpIfLessOrEqual(b, a, to),
        });
    }

    /// A constant that fits in an instruction, as do its neighbours and its negation.
    pub(super) fn immediate(&self, expr: ExprId) -> Option<i32> {
        match self.program[expr].kind {
            ExprKind::Ordinal(value) => {
                i32::try_from(value).ok().filter(|v| v.unsigned_abs() < 1 << 30)
            }
            ExprKind::Null => Some(0),
            _ => None,
        }
    }
}

fn opposite(comparison: Op) -> Op {
    match comparison {
        Op::Equal => Op::NotEqual,
        Op::NotEqual => Op::Equal,
        Op::Less => Op::GreaterOrEqual,
        Op::LessOrEqual => Op::Greater,
        Op::Greater => Op::LessOrEqual,
        _ => Op::Less,
    }
}

/// The same comparison with its operands exchanged.
fn mirrored(comparison: Op) -> Op {
    match comparison {
        Op::Less => Op::Greater,
        Op::LessOrEqual => Op::GreaterOrEqual,
        Op::Greater => Op::Less,
        Op::GreaterOrEqual => Op::LessOrEqual,
        symmetric => symmetric,
    }
}
