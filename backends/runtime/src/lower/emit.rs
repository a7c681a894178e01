//! Emitting instructions, and allotting registers as a stack.
//!
//! A register joins the list of references only once it has been written, and leaves it when it is
//! released, so the list at each instruction is exact.

use sem_core::ir::ExprId;

use super::Lowerer;
use crate::bytecode::{Instr, Live, Pc, Reg, Service, Site};
use crate::heap::Repr;

#[derive(Clone, Copy, Default)]
pub(super) struct Frame {
    pub(super) next: Reg,
    pub(super) live: Live,
    pub(super) size: u32,
    /// The newest variable in scope, when stepping.
    pub(super) scope: Option<u32>,
}

/// The jumps to a place that has not been reached yet.
#[derive(Default)]
pub(super) struct Label(Vec<Pc>);

impl Lowerer<'_> {
    pub(super) fn here(&self) -> Pc {
        self.out.code.len() as Pc
    }

    pub(super) fn emit(&mut self, site: ExprId, instr: Instr) {
        self.out.code.push(instr);
        self.out.sites.push(Site { expr: site, live: self.frame.live, on_null: None });
        self.out.variables.scopes.extend(self.is_stepped.then_some(self.frame.scope));
    }

    /// Emits a jump to a label; `make` is given a target that is fixed later.
    pub(super) fn jump(&mut self, site: ExprId, label: &mut Label, make: impl FnOnce(Pc) -> Instr) {
        label.0.push(self.here());
        self.emit(site, make(Pc::MAX));
    }

    pub(super) fn land(&mut self, label: Label) {
        self.land_at(label, self.here());
    }

    pub(super) fn land_at(&mut self, label: Label, place: Pc) {
        for pc in label.0 {
            self.out.code[pc as usize].target_mut().into_iter().for_each(|target| *target = place);
        }
    }

    pub(super) fn count_step(&mut self, site: ExprId) {
        if self.counts_steps {
            self.emit(site, Instr::Step());
        }
    }

    /// Emits code that runs only if a register does not hold `value`.
    pub(super) fn unless_equal(
        &mut self,
        site: ExprId,
        register: Reg,
        value: i32,
        code: impl FnOnce(&mut Self),
    ) {
        self.skipping(site, |to| Instr::JumpIfEqualImmediate(register, value, to), code);
    }

    /// Emits code that runs only if a register holds zero.
    pub(super) fn if_zero(&mut self, site: ExprId, register: Reg, code: impl FnOnce(&mut Self)) {
        self.skipping(site, |to| Instr::JumpIfNotEqualImmediate(register, 0, to), code);
    }

    /// Emits a jump over some code.
    pub(super) fn skipping(
        &mut self,
        site: ExprId,
        jump: impl FnOnce(Pc) -> Instr,
        code: impl FnOnce(&mut Self),
    ) {
        let mut end = Label::default();
        self.jump(site, &mut end, jump);
        self.scoped(code);
        self.land(end);
    }

    /// Releases the registers that `code` takes when it is done.
    pub(super) fn scoped<T>(&mut self, code: impl FnOnce(&mut Self) -> T) -> T {
        let Frame { next, live, scope, .. } = self.frame;
        let result = sem_core::limits::descend(|| code(self));
        self.frame = Frame { next, live, scope, ..self.frame };
        result
    }

    /// The register that [`Lowerer::register`] will give next.
    pub(super) fn top(&self) -> Reg {
        self.frame.next
    }

    pub(super) fn register(&mut self) -> Reg {
        self.frame.next += 1;
        self.frame.size = self.frame.size.max(self.frame.next);
        self.frame.next - 1
    }

    /// Notes that a register now holds a value.
    pub(super) fn holds(&mut self, register: Reg, repr: Repr) -> Reg {
        if repr.is_traced() {
            self.out.live_links.push((register, self.frame.live));
            self.frame.live = Some(self.out.live_links.len() as u32 - 1);
        }
        register
    }

    /// A new register, filled by one instruction.
    pub(super) fn compute(
        &mut self,
        site: ExprId,
        repr: Repr,
        make: impl FnOnce(Reg) -> Instr,
    ) -> Reg {
        let register = self.register();
        self.emit(site, make(register));
        self.holds(register, repr)
    }

    pub(super) fn constant(&mut self, site: ExprId, value: u64) -> Reg {
        self.compute(site, Repr::Word, |register| Instr::Const(register, value))
    }

    pub(super) fn copy_register(&mut self, site: ExprId, to: Reg, from: Reg) {
        if to != from {
            self.emit(site, Instr::Move(to, from));
        }
    }

    pub(super) fn service(&mut self, site: ExprId, result: Reg, arguments: Reg, service: Service) {
        self.out.services.push((service, service.arity(self.program.operands(site).count())));
        self.emit(site, Instr::Service(result, arguments, self.out.services.len() as u32 - 1));
    }

    /// Calls a service that gives nothing.
    pub(super) fn service_for_effect(&mut self, site: ExprId, arguments: Reg, service: Service) {
        let unused = self.register();
        self.service(site, unused, arguments, service);
    }
}
