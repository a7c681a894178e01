//! Places: finding where a variable, field, element or cell is, and loading and storing there.

use sem_core::ir::{ExprId, ExprKind, VarId};
use sem_core::types::{Base, Bound, FieldId, FieldKind};

use super::Lowerer;
use super::aggregates::Container;
use crate::bytecode::{Instr, Reg, Service};
use crate::heap::Repr;
use crate::heap::layout::{TARGET, cell};

/// The registers of a variable of the routine being lowered.
#[derive(Clone, Copy, Default)]
pub(super) struct Home {
    /// Its value, or its box.
    pub(super) register: Reg,
    pub(super) flag: Option<Reg>,
}

/// Somewhere that holds a value. With `flagged`, it is a cell.
#[derive(Clone, Copy)]
pub(super) enum Location {
    Register(Home),
    Global { slot: u32, flagged: bool },
    Field { container: Container, offset: u32, flagged: bool },
    Element { container: Container, index: Reg, flagged: bool },
    Vector { vector: Reg, index: Reg },
}

impl Lowerer<'_> {
    pub(super) fn variable_repr(&self, variable: VarId) -> Repr {
        self.repr(self.program.variables[variable].ty)
    }

    pub(super) fn is_boxed(&self, variable: VarId) -> bool {
        self.storage.variables[variable].is_boxed(self.variable_repr(variable) == Repr::Aggregate)
    }

    pub(super) fn is_flagged(&self, variable: VarId) -> bool {
        let usage = self.storage.variables[variable];
        self.program.semantics.unassigned_is_error
            && (usage.needs_flag() || self.is_stepped && usage.starts_unassigned)
            && self.variable_repr(variable) != Repr::Aggregate
    }

    /// The representation of what a variable's register, slot or capture holds.
    pub(super) fn holder_repr(&self, variable: VarId) -> Repr {
        if self.is_boxed(variable) { Repr::Reference } else { self.variable_repr(variable) }
    }

    /// Makes a variable from a register at the top of the frame, which holds its value, or zero if
    /// it is not `assigned`.
    pub(super) fn make_variable(
        &mut self,
        site: ExprId,
        variable: VarId,
        value: Reg,
        assigned: bool,
    ) {
        let mut home = Home { register: value, flag: None };
        if self.is_boxed(variable) {
            let layout = self.fixed_layout(cell(1), [(cell(0), self.variable_repr(variable))]);
            home.register = self.compute(site, Repr::Reference, |to| Instr::New(to, layout));
            if assigned {
                self.emit(site, Instr::StoreCell(home.register, cell(0), value));
            }
        } else if self.is_flagged(variable) {
            home.flag = Some(self.constant(site, assigned.into()));
        }
        self.homes[variable] = home;
        if self.storage.variables[variable].is_global() {
            let slot = self.global_slot(variable);
            self.emit(site, Instr::StoreGlobal(slot, home.register));
            home.flag
                .into_iter()
                .for_each(|flag| self.emit(site, Instr::StoreGlobal(slot + 1, flag)));
        }
        self.note_variable(variable);
    }

    pub(super) fn global_slot(&mut self, variable: VarId) -> u32 {
        let is_traced = self.holder_repr(variable).is_traced();
        *self.global_slots.entry(variable).or_insert_with(|| {
            let slot = self.out.globals;
            self.out.globals += 2;
            self.out.global_references.extend(is_traced.then_some(slot));
            slot
        })
    }

    /// Where a variable's value is, or its box if it has one.
    pub(super) fn holder(&mut self, site: ExprId, variable: VarId) -> Location {
        let usage = self.storage.variables[variable];
        let flagged = self.is_flagged(variable) && !self.is_boxed(variable);
        match usage.owner {
            _ if usage.is_global() => {
                Location::Global { slot: self.global_slot(variable), flagged }
            }
            Some((owner, depth)) if owner != self.function => self.captured(site, variable, depth),
            _ => Location::Register(self.homes[variable]),
        }
    }

    pub(super) fn locate_variable(&mut self, site: ExprId, variable: VarId) -> Location {
        let holder = self.holder(site, variable);
        if !self.is_boxed(variable) {
            return holder;
        }
        let container = Container::made(self.load(site, holder, Repr::Reference));
        Location::Field { container, offset: cell(0), flagged: self.is_flagged(variable) }
    }

    /// Evaluates the operands of a place now, for [`Lowerer::locate`] to use later. With `copied`,
    /// they keep their values even if variables change in between. Returns what to unpin.
    pub(super) fn pin(&mut self, place: ExprId, copied: bool) -> Vec<ExprId> {
        let (program, mut operands, mut next) = (self.program, Vec::new(), Some(place));
        while let Some(place) = next.take() {
            let mut parts = program.operands(place).rev();
            if let ExprKind::Index(..) = program[place].kind {
                operands.extend(parts.next());
            }
            match parts.next() {
                Some(whole) if program.types.is_aggregate(program[whole].ty) => next = Some(whole),
                reference => operands.extend(reference),
            }
        }
        for &operand in operands.iter().rev() {
            let register = if copied { self.fresh_value(operand) } else { self.value(operand) };
            self.pinned.insert(operand, register);
        }
        operands
    }

    pub(super) fn unpin(&mut self, operands: &[ExprId]) {
        operands.iter().for_each(|operand| _ = self.pinned.remove(operand));
    }

    pub(super) fn locate(&mut self, place: ExprId) -> Location {
        let (program, types) = (self.program, &self.program.types);
        let is_scalar = self.repr(program[place].ty) != Repr::Aggregate;
        let in_aggregate = |whole: ExprId| is_scalar && types.is_aggregate(program[whole].ty);
        match program[place].kind {
            ExprKind::Var(variable) => self.locate_variable(place, variable),
            ExprKind::Field(whole, field) => {
                let container = match types.fields[field].kind {
                    FieldKind::Plain | FieldKind::Tag => self.container(whole, false),
                    _ => Container::made(self.active_union(place, whole, field)),
                };
                let offset = self.offsets.get(types, field);
                Location::Field { container, offset, flagged: in_aggregate(whole) }
            }
            // The index may free the array, so the way there is checked only after it.
            ExprKind::Index(_, index)
                if self.storage.calls[index] && !self.pinned.contains_key(&index) =>
            {
                let pinned = self.pin(place, self.storage.assigns[place]);
                let location = self.locate(place);
                self.unpin(&pinned);
                location
            }
            ExprKind::Index(whole, index) => {
                let container = self.container(whole, self.storage.assigns[index]);
                let index = self.value(index);
                match types.is_aggregate(program[whole].ty) {
                    true => Location::Element { container, index, flagged: is_scalar },
                    false => Location::Vector { vector: container.object, index },
                }
            }
            ExprKind::Deref(pointer) => {
                let object = self.value(pointer);
                self.emit(place, Instr::CheckPointer(object));
                Location::Field {
                    container: Container::made(object),
                    offset: TARGET,
                    flagged: is_scalar,
                }
            }
            _ => Location::Register(Home { register: self.fresh_value(place), flag: None }),
        }
    }

    /// Makes the checks that using a place would, and no use of it.
    pub(super) fn probe(&mut self, place: ExprId) {
        self.scoped(|this| match this.locate(place) {
            element @ Location::Element { flagged: true, .. } => _ = this.flag(place, element),
            element @ (Location::Element { .. } | Location::Vector { .. }) => {
                _ = this.load(place, element, Repr::Word)
            }
            _ => {}
        });
    }

    /// A register that holds the value of a bound for now.
    pub(super) fn bound(&mut self, site: ExprId, bound: Bound) -> Reg {
        match bound {
            Bound { base: Base::Variable(variable), offset: 0 } => {
                let location = self.locate_variable(site, variable);
                self.load(site, location, Repr::Word)
            }
            _ => self.fresh_bound(site, bound),
        }
    }

    /// The value of a bound, in the next register.
    pub(super) fn fresh_bound(&mut self, site: ExprId, bound: Bound) -> Reg {
        let result = self.constant(site, bound.offset as u64);
        if let Base::Variable(_) = bound.base {
            self.scoped(|this| {
                let base = this.bound(site, Bound { offset: 0, ..bound });
                this.emit(site, Instr::Add64(result, result, base));
            });
        }
        result
    }

    /// A union, once it is known that a field is its active variant.
    fn active_union(&mut self, site: ExprId, union: ExprId, field: FieldId) -> Reg {
        let (union, position) =
            (self.made_aggregate(union), self.program.types.fields[field].position);
        let active = self.compute(site, Repr::Word, |to| Instr::LoadField(to, union, cell(0) + 1));
        self.unless_equal(site, active, position as i32, |this| {
            this.service_for_effect(site, union, Service::FailVariant);
        });
        union
    }

    /// Stores a value in a place whose operands are pinned.
    pub(super) fn assign(&mut self, place: ExprId, value: Reg) {
        let types = &self.program.types;
        match self.program[place].kind {
            ExprKind::Field(union, field) if types.fields[field].kind == FieldKind::Tag => {
                self.assign_tag(place, union, value);
            }
            _ => {
                let location = self.locate(place);
                self.store(place, location, value);
            }
        }
    }

    fn assign_tag(&mut self, site: ExprId, union: ExprId, tag: Reg) {
        let types = &self.program.types;
        let fields = types.record_fields(self.program[union].ty).unwrap_or_default();
        let object = self.made_aggregate(union);
        let arguments = self.compute(site, Repr::Aggregate, |to| Instr::Move(to, object));
        self.compute(site, Repr::Word, |to| Instr::Move(to, tag));
        let variant = self.constant(site, fields.len() as u64 - 1);
        let Some((table, _, labels)) = self.storage.unions.get_full(&self.program[union].ty) else {
            return;
        };
        for (label, position) in labels.computed.clone() {
            self.scoped(|this| {
                let label = this.bound(site, label);
                let select =
                    |this: &mut Self| this.emit(site, Instr::Const(variant, position.into()));
                this.skipping(site, |to| Instr::JumpIfNotEqual(tag, label, to), select);
            });
        }
        self.service_for_effect(site, arguments, Service::SetTag(table as u32));
    }

    /// A register that holds what is at a location: its own, if it is one.
    pub(super) fn load(&mut self, site: ExprId, location: Location, repr: Repr) -> Reg {
        let register =
            if let Location::Register(home) = location { home.register } else { self.register() };
        self.load_into(site, location, register);
        if let Location::Register(_) = location { register } else { self.holds(register, repr) }
    }

    pub(super) fn load_into(&mut self, site: ExprId, location: Location, to: Reg) {
        let instr = match location {
            Location::Register(home) => {
                home.flag.into_iter().for_each(|flag| self.emit(site, Instr::CheckAssigned(flag)));
                return self.copy_register(site, to, home.register);
            }
            Location::Global { slot, flagged: false } => Instr::LoadGlobal(to, slot),
            Location::Global { slot, flagged: true } => Instr::LoadGlobalCell(to, slot),
            Location::Field { container, offset, flagged } => {
                (if flagged { Instr::LoadCell } else { Instr::LoadField })(
                    to,
                    container.object,
                    offset,
                )
            }
            Location::Element { container, index, flagged } => {
                (if flagged { Instr::LoadItem } else { Instr::LoadElement })(
                    to,
                    container.object,
                    index,
                )
            }
            Location::Vector { vector, index } => Instr::LoadVector(to, vector, index),
        };
        self.access(site, location, instr);
    }

    pub(super) fn store(&mut self, site: ExprId, location: Location, from: Reg) {
        let instr = match location {
            Location::Register(home) => {
                self.copy_register(site, home.register, from);
                return home
                    .flag
                    .into_iter()
                    .for_each(|flag| self.emit(site, Instr::Const(flag, 1)));
            }
            Location::Global { slot, flagged: false } => Instr::StoreGlobal(slot, from),
            Location::Global { slot, flagged: true } => Instr::StoreGlobalCell(slot, from),
            Location::Field { container, offset, flagged } => {
                (if flagged { Instr::StoreCell } else { Instr::StoreField })(
                    container.object,
                    offset,
                    from,
                )
            }
            Location::Element { container, index, flagged } => {
                (if flagged { Instr::StoreItem } else { Instr::StoreElement })(
                    container.object,
                    index,
                    from,
                )
            }
            Location::Vector { vector, index } => Instr::StoreVector(vector, index, from),
        };
        self.access(site, location, instr);
    }

    /// A register with the flag of a location, if it has one.
    pub(super) fn flag(&mut self, site: ExprId, location: Location) -> Option<Reg> {
        let to = self.top();
        let instr = match location {
            Location::Register(home) => return home.flag,
            Location::Global { slot, flagged: true } => Instr::LoadGlobal(to, slot + 1),
            Location::Field { container, offset, flagged: true } => {
                Instr::LoadField(to, container.object, offset + 1)
            }
            Location::Element { container, index, flagged: true } => {
                Instr::LoadItemFlag(to, container.object, index)
            }
            _ => return None,
        };
        self.register();
        self.access(site, location, instr);
        Some(to)
    }

    fn unassign(&mut self, site: ExprId, location: Location) {
        let zero = self.constant(site, 0);
        let instr = match location {
            Location::Register(Home { flag: Some(flag), .. }) => Instr::Move(flag, zero),
            Location::Global { slot, flagged: true } => Instr::StoreGlobal(slot + 1, zero),
            Location::Field { container, offset, flagged: true } => {
                Instr::StoreField(container.object, offset + 1, zero)
            }
            Location::Element { container, index, flagged: true } => {
                Instr::ClearItem(container.object, index)
            }
            _ => return self.store(site, location, zero),
        };
        self.access(site, location, instr);
    }

    /// Copies from one location to another. If the first is unassigned, so will the second be.
    pub(super) fn transfer(&mut self, site: ExprId, from: Location, to: Location, repr: Repr) {
        let copy = |this: &mut Self| {
            let value = this.load(site, from, repr);
            this.store(site, to, value);
        };
        self.scoped(|this| match this.flag(site, from) {
            None => copy(this),
            Some(flag)
                if let Location::Register(Home { flag: Some(own), register }) = to
                    && let Location::Register(home) = from =>
            {
                this.copy_register(site, register, home.register);
                this.copy_register(site, own, flag);
            }
            Some(flag) => {
                this.unless_equal(site, flag, 0, copy);
                this.if_zero(site, flag, |this| this.unassign(site, to));
            }
        });
    }

    /// Two new registers that make an unassigned cell.
    pub(super) fn blank_cell(&mut self, site: ExprId, repr: Repr) -> Home {
        let register = self.compute(site, repr, |to| Instr::Const(to, 0));
        Home { register, flag: Some(self.constant(site, 0)) }
    }
}
