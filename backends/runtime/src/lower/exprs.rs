//! Expressions and statements, lowered according to what is to be done with their value.

use sem_core::ir::{ExprId, ExprKind, Role, VarId};
use sem_core::types::{Type, TypeId};

use super::Lowerer;
use super::emit::Label;
use super::places::{Home, Location};
use crate::bytecode::{Instr, Reg, Service};
use crate::heap::Repr;

/// What becomes of a value.
#[derive(Clone, Copy)]
pub(super) enum Destination {
    Dropped,
    /// It goes to a register, which is written last, since the expression may read it.
    Register(Reg),
    /// Likewise, but an aggregate is only looked at, so it need not be a copy.
    Borrowed(Reg),
    Returned,
}

impl Lowerer<'_> {
    pub(super) fn effect(&mut self, expr: ExprId) {
        self.lower(expr, Destination::Dropped);
    }

    /// A register that holds the value for now. It may be a variable's own, so it is not to be
    /// written, and an aggregate in it is not a copy.
    pub(super) fn value(&mut self, expr: ExprId) -> Reg {
        if let Some(&register) = self.pinned.get(&expr) {
            return register;
        }
        let repr = self.repr(self.program[expr].ty);
        if let ExprKind::Var(variable) = self.program[expr].kind {
            let location = self.locate_variable(expr, variable);
            return self.load(expr, location, repr);
        }
        match self.same_word(expr) {
            Some(operand) => sem_core::limits::descend(|| self.checked_value(expr, operand)),
            None => self.in_new_register(expr, Destination::Borrowed),
        }
    }

    /// The next register, with a value of its own.
    pub(super) fn fresh_value(&mut self, expr: ExprId) -> Reg {
        self.in_new_register(expr, Destination::Register)
    }

    pub(super) fn in_new_register(
        &mut self,
        expr: ExprId,
        destination: fn(Reg) -> Destination,
    ) -> Reg {
        let register = self.register();
        self.lower(expr, destination(register));
        self.holds(register, self.repr(self.program[expr].ty))
    }

    /// The values of two operands. The first is copied if the second might assign its variable.
    pub(super) fn values(&mut self, left: ExprId, right: ExprId) -> (Reg, Reg) {
        let left =
            if self.storage.assigns[right] { self.fresh_value(left) } else { self.value(left) };
        (left, self.value(right))
    }

    pub(super) fn lower(&mut self, id: ExprId, destination: Destination) {
        let program = self.program;
        self.scoped(|this| match (program[id].kind, destination) {
            (ExprKind::Block(items), _) => this.block(id, &program[items], destination),
            (ExprKind::If(test, then, otherwise), _) => {
                this.choice(id, test, [then, otherwise], destination)
            }
            (ExprKind::While(test, body), _) if this.is_in_loop => this.repetition(id, test, body),
            (ExprKind::While(test, body), _) => {
                this.is_in_loop = true;
                this.hold_captures(id);
                this.repetition(id, test, body);
                this.is_in_loop = false;
                this.held.clear();
            }
            (ExprKind::Return(Some(value)), _) => this.lower(value, Destination::Returned),
            (ExprKind::Return(None), _) => {
                let unused = this.register();
                this.leave(id, unused);
            }
            (ExprKind::Assign(place, value), Destination::Dropped) => {
                _ = this.assignment(place, value)
            }
            (ExprKind::Call(callee, arguments), Destination::Returned)
                if this.can_tail_call(callee, arguments) =>
            {
                this.call(id, callee, arguments, None);
            }
            (_, Destination::Returned) => this.return_value(id),
            (_, Destination::Dropped) => _ = this.in_new_register(id, Destination::Borrowed),
            (_, Destination::Borrowed(to)) => this.compute_into(id, to),
            (_, Destination::Register(to)) => {
                if this.repr(program[id].ty) == Repr::Aggregate && program.is_place(id) {
                    let original = this.in_new_register(id, Destination::Borrowed);
                    this.service(id, to, original, Service::Copy);
                } else {
                    this.compute_into(id, to);
                }
            }
        });
    }

    fn compute_into(&mut self, id: ExprId, to: Reg) {
        let program = self.program;
        match program[id].kind {
            ExprKind::Ordinal(value) => self.emit(id, Instr::Const(to, value as u64)),
            ExprKind::Float(value) if program[id].ty == TypeId::FLOAT32 => {
                self.emit(id, Instr::Const(to, (value as f32).to_bits().into()))
            }
            ExprKind::Float(value) => self.emit(id, Instr::Const(to, value.to_bits())),
            ExprKind::String(slot) => self.emit(id, Instr::LoadGlobal(to, slot)),
            ExprKind::Op(op, operands) => self.op(id, op, &program[operands], to),
            ExprKind::Call(callee, arguments) => self.call(id, callee, arguments, Some(to)),
            ExprKind::Closure(function) => {
                let closure = self.closure(id, function);
                self.copy_register(id, to, closure);
            }
            ExprKind::Assign(place, value) => {
                let value = self.assignment(place, value);
                self.copy_register(id, to, value);
            }
            // Generic code cannot make an array, nor tell an empty one from one never made.
            _ if program.is_place(id)
                && matches!(program.types[program[id].ty], Type::Array { .. }) =>
            {
                let array = self.made_aggregate(id);
                self.copy_register(id, to, array);
            }
            _ if program.is_place(id) => {
                let location = self.locate(id);
                self.load_into(id, location, to);
            }
            _ => self.emit(id, Instr::Const(to, 0)),
        }
    }

    fn block(&mut self, id: ExprId, items: &[ExprId], destination: Destination) {
        let outer = self.frame.scope;
        for (position, &item) in items.iter().enumerate() {
            self.note_statement(item);
            match self.program[item].kind {
                ExprKind::Let(variable, value) => self.declaration(item, variable, value),
                ExprKind::LetRec(group) => self.recursive_closures(&self.program[group]),
                _ if position + 1 == items.len() => self.lower(item, destination),
                _ => self.effect(item),
            }
        }
        if self.frame.scope != outer && matches!(destination, Destination::Dropped) {
            self.note_end_of_scope(id);
        }
    }

    fn declaration(&mut self, site: ExprId, variable: VarId, value: Option<ExprId>) {
        let register = match value {
            Some(value) => self.fresh_value(value),
            None if self.storage.variables[variable].is_made_at_once() => {
                let layout = self.record_layout(self.program.variables[variable].ty);
                self.compute(site, Repr::Aggregate, |to| Instr::New(to, layout))
            }
            None if self.is_set_before_use(variable) => self.register(),
            None => self.compute(site, self.variable_repr(variable), |to| Instr::Const(to, 0)),
        };
        self.make_variable(site, variable, register, value.is_some());
    }

    /// Whether nobody, not even the collector, looks at a variable before it is assigned.
    fn is_set_before_use(&self, variable: VarId) -> bool {
        let is_watched = self.is_stepped || self.variable_repr(variable).is_traced();
        !is_watched && !self.storage.variables[variable].needs_flag()
    }

    /// Returns the register that holds the assigned value.
    fn assignment(&mut self, place: ExprId, value: ExprId) -> Reg {
        if let ExprKind::Var(variable) = self.program[place].kind
            && let Some(home) = self.plain_home(variable)
        {
            self.lower(value, Destination::Register(home.register));
            self.store(place, Location::Register(home), home.register);
            return home.register;
        }
        let pinned = self.pin(place, self.storage.assigns[value] || self.storage.assigns[place]);
        if self.program.semantics.finds_place_first && self.immediate(value).is_none() {
            self.probe(place);
        }
        let is_aggregate = self.repr(self.program[value].ty) == Repr::Aggregate;
        let register = if is_aggregate { self.fresh_value(value) } else { self.value(value) };
        self.assign(place, register);
        self.unpin(&pinned);
        register
    }

    /// The registers of a variable that lives nowhere else.
    pub(super) fn plain_home(&self, variable: VarId) -> Option<Home> {
        (!self.storage.variables[variable].shared && !self.is_boxed(variable))
            .then(|| self.homes[variable])
    }

    fn choice(
        &mut self,
        site: ExprId,
        test: ExprId,
        [then, otherwise]: [ExprId; 2],
        destination: Destination,
    ) {
        let (mut when_false, mut end) = (Label::default(), Label::default());
        self.jump_if(test, false, &mut when_false);
        self.note_statement(then);
        self.lower(then, destination);
        let no_else = matches!(self.program[otherwise].kind, ExprKind::Block(items) if self.program[items].is_empty());
        if !no_else && !matches!(destination, Destination::Returned) {
            self.jump(site, &mut end, Instr::Jump);
        }
        self.land(when_false);
        self.note_statement(otherwise);
        self.lower(otherwise, destination);
        self.land(end);
    }

    /// The test comes after the body, so that a turn takes one jump. A short one is also made before.
    fn repetition(&mut self, site: ExprId, test: ExprId, body: ExprId) {
        const SHORT: usize = 8;
        let (mut to_test, mut again, mut end) =
            (Label::default(), Label::default(), Label::default());
        match self.program.walk(test).nth(SHORT) {
            None => self.jump_if(test, false, &mut end),
            Some(_) => self.jump(site, &mut to_test, Instr::Jump),
        }
        let start = self.here();
        self.note_statement(body);
        self.effect(body);
        self.count_step(site);
        self.land(to_test);
        self.note_statement(test);
        self.jump_if(test, true, &mut again);
        self.land_at(again, start);
        self.land(end);
    }

    fn return_value(&mut self, id: ExprId) {
        let (program, ty) = (self.program, self.program[id].ty);
        let result = match program[id].kind {
            ExprKind::Var(variable) if program.variables[variable].role == Role::Result => {
                self.result_variable(id, variable, ty)
            }
            _ if self.repr(ty) == Repr::Aggregate => self.fresh_value(id),
            _ => self.value(id),
        };
        self.leave(id, result);
    }

    /// The value of a function's result variable, which dies here and so need not be copied.
    fn result_variable(&mut self, site: ExprId, variable: VarId, ty: TypeId) -> Reg {
        let (location, repr) = (self.locate_variable(site, variable), self.repr(ty));
        let assigned = match repr {
            Repr::Aggregate => Some(self.load(site, location, repr)),
            _ => self.flag(site, location),
        };
        let Some(assigned) = assigned else { return self.load(site, location, repr) };
        self.if_zero(site, assigned, |this| {
            // An array with an empty dimension has nothing to assign.
            let (types, mut part, mut is_empty) = (&this.program.types, ty, Label::default());
            while let Type::Array { index, element, .. } = types[part] {
                if let Some((low, high)) = types.bounds(index) {
                    let (low, high) = (this.bound(site, low), this.bound(site, high));
                    this.jump(site, &mut is_empty, |to| Instr::JumpIfLess(high, low, to));
                }
                part = element;
            }
            this.service_for_effect(site, assigned, Service::FailResult);
            this.land(is_empty);
        });
        self.load(site, location, repr)
    }
}
