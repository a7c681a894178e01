//! Calls and returns. A small routine is inlined: frames overlap, so its registers are simply the
//! caller's from the first argument on.

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::types::I64;
use cranelift_codegen::ir::{Inst, InstBuilder, Value};
use cranelift_module::Module;
use rustc_hash::FxHashMap;
use sem_runtime::Trap;
use sem_runtime::bytecode::{Instr, Reg, RoutineId};
use sem_runtime::heap::layout::ROUTINE;

use super::registers::Kept;
use super::{Body, Translator};
use crate::compile::{DIRECT_ARGUMENTS, signature};
use crate::host::Helper;
use crate::plan::code;

/// How many instructions may be inlined in one routine, and in one call, and how deeply.
pub(super) const INLINING_BUDGET: usize = 200;
const MOST_INLINED: u32 = 48;
const DEEPEST_INLINING: u32 = 3;
/// How many targets a method may have for each to be called directly.
const MOST_TARGETS: usize = 4;

#[derive(Clone, Copy)]
enum Target {
    Routine(RoutineId),
    Address(Value),
}

impl Translator<'_> {
    pub(super) fn prologue(&mut self, direct: &[Value]) {
        let (plan, routine) = (self.unit.plan, self.body.routine);
        self.registers.use_floats(plan.floats[routine]);
        let is_call = |instr: &Instr| {
            matches!(instr, Instr::Call(..) | Instr::CallMethod(..) | Instr::CallClosure(..))
        };
        if code(plan.bytecode, routine).iter().any(is_call) {
            let (here, limit) = (
                self.b.ins().get_stack_pointer(I64),
                self.read(&self.unit.addresses.shared.stack_limit),
            );
            let has_room = self.b.ins().icmp(IntCC::UnsignedGreaterThan, here, limit);
            self.require(has_room, Trap::Memory);
        }
        self.find_heap();
        (0..).zip(direct).for_each(|(register, &value)| self.set(register, value));
        let rest = DIRECT_ARGUMENTS..plan.bytecode.routines[routine].arguments;
        rest.for_each(|register| self.take_exchanged(register, register));
    }

    fn exchange(&mut self, position: u32, register: Reg) {
        let (exchange, value) =
            (self.address_of(self.unit.addresses.exchange.as_ptr()), self.get(register));
        self.store(exchange, position, value);
    }

    fn take_exchanged(&mut self, position: u32, register: Reg) {
        let exchange = self.address_of(self.unit.addresses.exchange.as_ptr());
        let value = self.load(exchange, position);
        self.set(register, value);
    }

    pub(super) fn leave(&mut self, result: Value) {
        if let Some((block, register)) = self.body.continuation {
            self.set_absolute(register, result);
            return self.jump(block);
        }
        let results = &self.unit.plan.bytecode.routines[self.body.routine].results;
        results.iter().for_each(|&register| self.exchange(register, register));
        self.give_back(result, false);
    }

    /// Checks the limits on a call that is about to be made.
    fn check_depth(&mut self, first: Reg) {
        let (left, inlined) = (self.calls_left.get(&mut self.b), i64::from(self.body.depth));
        let is_allowed = self.b.ins().icmp_imm_u(IntCC::UnsignedGreaterThan, left, inlined);
        self.require(is_allowed, Trap::Calls);
        if let Some((start, most)) = self.frame_start.zip(self.unit.plan.most_registers) {
            let start = start.get(&mut self.b);
            let most = most as i64 - i64::from(self.body.base + first);
            let fits = self.b.ins().icmp_imm_s(IntCC::SignedLessThanOrEqual, start, most);
            self.require(fits, Trap::Memory);
        }
    }

    pub(super) fn call_routine(&mut self, to: Reg, first: Reg, routine: RoutineId) {
        self.check_depth(first);
        self.call_directly(to, first, routine);
    }

    fn call_directly(&mut self, to: Reg, first: Reg, id: RoutineId) {
        let (bytecode, routine) = (self.unit.plan.bytecode, &self.unit.plan.bytecode.routines[id]);
        let is_small =
            routine.makers - routine.start <= MOST_INLINED && self.body.depth < DEEPEST_INLINING;
        match self.inlining_budget.checked_sub(code(bytecode, id).len()).filter(|_| is_small) {
            Some(rest) => {
                self.inlining_budget = rest;
                self.inline(to, first, id);
            }
            None => self.call(to, first, Target::Routine(id), id),
        }
    }

    fn inline(&mut self, to: Reg, first: Reg, routine: RoutineId) {
        let (plan, after, pc) = (self.unit.plan, self.b.create_block(), self.pc);
        let body = Body {
            routine,
            base: self.body.base + first,
            depth: self.body.depth + 1,
            outer: Some(self.point(None)),
            continuation: Some((after, self.body.base + to)),
            blocks: FxHashMap::default(),
        };
        let (references, callee) = (self.references(), &plan.bytecode.routines[routine]);
        let outer_references = std::mem::replace(&mut self.registers.outer_references, references);
        let caller = std::mem::replace(&mut self.body, body);
        self.change_floats(caller.routine, 0..callee.arguments);
        self.whole_body();
        (self.body, self.pc, self.registers.outer_references) = (caller, pc, outer_references);
        self.join(after);
        self.change_floats(
            routine,
            callee.results.iter().map(|register| first + register).chain([to]),
        );
    }

    /// Passes to the current body from another, which has set some of its registers.
    fn change_floats(&mut self, other: RoutineId, registers: impl Iterator<Item = Reg>) {
        let floats = &self.unit.plan.floats;
        self.registers.use_floats(floats[self.body.routine]);
        if floats[other] != floats[self.body.routine] {
            self.refresh_twins(registers);
        }
    }

    /// A call of something that takes and gives back the registers that the routine `like` does.
    fn call(&mut self, to: Reg, first: Reg, target: Target, like: RoutineId) {
        let like = &self.unit.plan.bytecode.routines[like];
        let result = self.call_nested(first, like.arguments, target);
        like.results.iter().for_each(|&register| self.take_exchanged(register, first + register));
        self.set(to, result);
    }

    fn call_nested(&mut self, first: Reg, count: u32, target: Target) -> Value {
        let (point, arguments) = (self.point(None), self.pass(first, count));
        let arguments = self.with_limits(self.body.depth + 1, self.body.base + first, arguments);
        self.call_at(point, self.references(), target, arguments)
    }

    fn call_at(
        &mut self,
        point: u32,
        references: u64,
        target: Target,
        mut arguments: Vec<Value>,
    ) -> Value {
        let call = match self.unit.plan.may_collect(self.instr()) {
            true => self.collecting(point, references, |this, record| {
                arguments[1] = record;
                this.transfer(target, &arguments, false)
            }),
            false => self.transfer(target, &arguments, false),
        };
        let (result, has_failed) = (self.b.inst_results(call)[0], self.b.inst_results(call)[1]);
        self.fail_if(has_failed, point);
        result
    }

    /// The arguments that go in machine registers. The others are exchanged.
    fn pass(&mut self, first: Reg, count: u32) -> Vec<Value> {
        (DIRECT_ARGUMENTS..count).for_each(|position| self.exchange(position, first + position));
        (first..first + count.min(DIRECT_ARGUMENTS)).map(|register| self.get(register)).collect()
    }

    /// All that a callee takes whose frame is so many calls and registers further in.
    fn with_limits(&mut self, calls: u32, registers: u32, arguments: Vec<Value>) -> Vec<Value> {
        let mut plus = |kept: Kept, amount: i64| {
            let value = kept.get(&mut self.b);
            self.b.ins().iadd_imm_s(value, amount)
        };
        let calls_left = plus(self.calls_left, -i64::from(calls));
        let start = self.frame_start.map(|start| plus(start, registers.into()));
        // The second is the record, which is filled in only for a callee that may collect.
        [calls_left, calls_left].into_iter().chain(start).chain(arguments).collect()
    }

    fn transfer(&mut self, target: Target, arguments: &[Value], is_tail: bool) -> Inst {
        match target {
            Target::Routine(routine) => {
                let function =
                    self.module.declare_func_in_func(self.unit.functions[routine], self.b.func);
                if is_tail {
                    self.b.ins().return_call(function, arguments)
                } else {
                    self.b.ins().call(function, arguments)
                }
            }
            Target::Address(address) => {
                let own = arguments.len() - signature(self.unit.plan, 0).params.len();
                let signature = self.b.import_signature(signature(self.unit.plan, own as u32));
                match is_tail {
                    true => self.b.ins().return_call_indirect(signature, address, arguments),
                    false => self.b.ins().call_indirect(signature, address, arguments),
                }
            }
        }
    }

    fn entry_of(&mut self, table: &[std::cell::Cell<u64>], position: Value) -> Target {
        let table = self.address_of(table.as_ptr());
        let entry = self.indexed(table, position);
        Target::Address(self.load(entry, 0))
    }

    fn code_of_closure(&mut self, closure: Reg) -> Target {
        let closure = self.object(closure);
        let routine = self.load(closure, ROUTINE);
        self.entry_of(&self.unit.tables.routines, routine)
    }

    pub(super) fn call_closure(&mut self, to: Reg, first: Reg) {
        // The operands of the call are the closure and its arguments.
        let site = self.unit.plan.bytecode.sites[self.pc as usize].expr;
        let (count, target) =
            (self.unit.program.operands(site).count() as u32, self.code_of_closure(first));
        self.check_depth(first);
        let result = self.call_nested(first, count, target);
        self.set(to, result);
    }

    pub(super) fn call_method(&mut self, to: Reg, first: Reg, id: u32) {
        let (table, receiver) = (&self.unit.plan.bytecode.methods[id as usize], self.object(first));
        let class = self.load(receiver, 0);
        self.check_depth(first);
        let target = match table.flat() {
            Some((first_class, flat))
                if flat.chunk_by(PartialEq::eq).nth(MOST_TARGETS).is_none() =>
            {
                return self.call_one_of(to, first, class, first_class, flat);
            }
            Some((first_class, _)) => {
                let position = self.b.ins().iadd_imm_s(class, -i64::from(first_class));
                self.entry_of(&self.unit.tables.methods[id as usize], position)
            }
            None => {
                let point = self.point(None);
                let point = self.constant(point.into());
                Target::Address(self.call_helper(Helper::FindMethod, point, &[class]))
            }
        };
        self.call(to, first, target, table.routines[0]);
    }

    /// Chooses among a few targets by comparing the class, so that each can be inlined.
    fn call_one_of(
        &mut self,
        to: Reg,
        first: Reg,
        class: Value,
        first_class: u32,
        flat: &[RoutineId],
    ) {
        let (after, mut end) = (self.b.create_block(), first_class as usize);
        self.restore_all();
        for run in flat.chunk_by(PartialEq::eq) {
            end += run.len();
            let others = (end < first_class as usize + flat.len()).then(|| self.b.create_block());
            if let Some(others) = others {
                let (is_here, here) = (
                    self.b.ins().icmp_imm_u(IntCC::UnsignedLessThan, class, end as i64),
                    self.b.create_block(),
                );
                self.b.ins().brif(is_here, here, &[], others, &[]);
                self.continue_in(here);
            }
            self.call_directly(to, first, run[0]);
            self.jump(after);
            self.join(others.unwrap_or(after));
        }
    }

    pub(super) fn tail_call(&mut self, first: Reg, count: u32, routine: Option<RoutineId>) {
        if routine == Some(self.body.routine) {
            (0..count).for_each(|position| self.copy(position, first + position));
            let start = self.block_at(self.unit.plan.bytecode.routines[self.body.routine].start);
            return self.jump(start);
        }
        let target = routine.map_or_else(|| self.code_of_closure(first), Target::Routine);
        let arguments = self.pass(first, count);
        let mut arguments = self.with_limits(self.body.depth, self.body.base, arguments);
        if self.body.continuation.is_none() {
            arguments[1] = self.callers_record.get(&mut self.b);
            self.transfer(target, &arguments, true);
            self.is_open = false;
            return;
        }
        // An inlined routine has no frame of its own to give up, so it is only left out of the stack.
        let point = self.point(None);
        self.points[point as usize].is_replaced = true;
        let result = self.call_at(point, self.registers.outer_references, target, arguments);
        self.leave(result);
    }
}
