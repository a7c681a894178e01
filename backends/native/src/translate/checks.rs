//! Leaving the fast path: to fail, or to call on the host.

use std::cell::Cell;

use cranelift_codegen::ir::types::I64;
use cranelift_codegen::ir::{AbiParam, Block, BlockArg, InstBuilder, Value};
use cranelift_module::Module;
use sem_runtime::Trap;
use sem_runtime::bytecode::Reg;

use super::Translator;
use crate::host::{Helper, Point};

impl Translator<'_> {
    pub(super) fn read(&mut self, word: &Cell<u64>) -> Value {
        let (shared, word) = self.shared_word(word);
        self.load(shared, word)
    }

    pub(super) fn write(&mut self, word: &Cell<u64>, value: Value) {
        let (shared, word) = self.shared_word(word);
        self.store(shared, word, value);
    }

    fn shared_word(&mut self, word: &Cell<u64>) -> (Value, u32) {
        let shared = std::ptr::from_ref(self.unit.addresses.shared);
        (self.address_of(shared), ((word.as_ptr().addr() - shared.addr()) / 8) as u32)
    }

    /// A point for the current instruction.
    pub(super) fn point(&mut self, trap: Option<Trap>) -> u32 {
        let (pc, base, outer) = (self.pc, self.body.base, self.body.outer);
        self.points.push(Point { pc, base, outer, is_replaced: false, trap });
        self.points.len() as u32 - 1
    }

    pub(super) fn call_helper(&mut self, helper: Helper, point: Value, words: &[Value]) -> Value {
        let signature = *self.helper_signature.get_or_insert_with(|| {
            let mut signature = self.module.make_signature();
            signature.params.resize(5, AbiParam::new(I64));
            signature.returns.push(AbiParam::new(I64));
            self.b.import_signature(signature)
        });
        let mut arguments = vec![self.read(&self.unit.addresses.shared.host), point];
        arguments.extend(words);
        arguments.resize(5, point);
        let address = self.constant(helper.address() as i64);
        let call = self.b.ins().call_indirect(signature, address, &arguments);
        self.b.inst_results(call)[0]
    }

    /// Calls a helper that may fail.
    pub(super) fn assist(&mut self, helper: Helper, point: u32, words: &[Value]) {
        let number = self.constant(point.into());
        let has_failed = self.call_helper(helper, number, words);
        self.fail_if(has_failed, point);
    }

    pub(super) fn fail_if(&mut self, has_failed: Value, point: u32) {
        self.fork(has_failed, false, |this, _| this.fail(point, &[]));
    }

    /// Emits a cold path for when a condition does not hold. It is given the block to go on in.
    pub(super) fn unless(&mut self, holds: Value, cold_path: impl FnOnce(&mut Self, Block)) {
        self.fork(holds, true, cold_path);
    }

    fn fork(&mut self, condition: Value, usually: bool, cold_path: impl FnOnce(&mut Self, Block)) {
        let (next, cold) = (self.b.create_block(), self.b.create_block());
        let is_cold = self.b.current_block().is_some_and(|own| self.b.func.layout.is_cold(own));
        let (then, otherwise) = if usually { (next, cold) } else { (cold, next) };
        self.b.ins().brif(condition, then, &[], otherwise, &[]);
        self.b.set_cold_block(cold);
        self.continue_in(cold);
        cold_path(self, next);
        self.continue_in(next);
        if is_cold {
            self.b.set_cold_block(next);
        }
    }

    /// Fails with a trap unless a condition holds.
    pub(super) fn require(&mut self, holds: Value, trap: Trap) {
        let point = self.point(Some(trap));
        self.unless(holds, |this, _| this.fail(point, &[]));
    }

    /// Fails unless a condition holds, and lets the run time tell why from the instruction's inputs.
    pub(super) fn require_of(&mut self, holds: Value, inputs: &[Value]) {
        let point = self.point(None);
        self.unless(holds, |this, _| this.fail(point, inputs));
    }

    /// Likewise for an instruction whose first input is an object, which may have a maker to go to.
    pub(super) fn require_of_object(&mut self, holds: Value, inputs: &[Value]) {
        let Some(maker) = self.unit.plan.bytecode.sites[self.pc as usize].on_null else {
            return self.require_of(holds, inputs);
        };
        let (point, maker, failure) =
            (self.point(None), self.block_at(maker), self.b.create_block());
        self.b.set_cold_block(failure);
        self.unless(holds, |this, _| {
            this.b.ins().brif(inputs[0], failure, &[], maker, &[]);
            this.continue_in(failure);
            this.fail(point, inputs);
        });
    }

    /// Failures share one block, except in a huge routine, where joining them would take too long.
    fn fail(&mut self, point: u32, inputs: &[Value]) {
        let point = self.constant(point.into());
        if self.is_huge {
            return self.report_failure(point, inputs);
        }
        let failure = *self.failure.get_or_insert_with(|| self.b.create_block());
        let mut arguments: Vec<_> =
            std::iter::once(&point).chain(inputs).map(|&value| BlockArg::Value(value)).collect();
        arguments.resize(4, point.into());
        self.b.ins().jump(failure, &arguments);
    }

    pub(super) fn finish_failure(&mut self) {
        let Some(failure) = self.failure else { return };
        let [point, inputs @ ..] = [I64; 4].map(|ty| self.b.append_block_param(failure, ty));
        self.b.set_cold_block(failure);
        self.b.switch_to_block(failure);
        self.report_failure(point, &inputs);
    }

    fn report_failure(&mut self, point: Value, inputs: &[Value]) {
        let unused = self.call_helper(Helper::Fail, point, inputs);
        self.give_back(unused, true);
    }

    pub(super) fn step(&mut self) {
        let steps_left = &self.unit.addresses.shared.steps_left;
        let left = self.read(steps_left);
        self.require(left, Trap::Steps);
        let left = self.b.ins().iadd_imm_s(left, -1);
        self.write(steps_left, left);
    }

    pub(super) fn service(&mut self, to: Reg, first: Reg, id: u32) {
        let ((service, count), point) =
            (self.unit.plan.bytecode.services[id as usize], self.point(None));
        (first..first + count).for_each(|register| self.save(self.body.base + register));
        if service.allocates() {
            self.collecting(point, self.references(), |this, record| {
                this.assist(Helper::Serve, point, &[record])
            });
        } else {
            let record = self.record();
            self.assist(Helper::Serve, point, &[record]);
        }
        let result = self.read(&self.unit.addresses.shared.result);
        self.set(to, result);
    }
}
