//! Places: finding where a variable, field, element or cell is, and loading and storing there.

use sem_core::ir::{ExprId, ExprKind, VarId};
use sem_core::limits::descend;
use sem_core::types::{Base, Bound, FieldId, FieldKind, Type};

use super::Lowerer;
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
    Field { object: Reg, offset: u32, flagged: bool },
    Element { array: Reg, index: Reg, flagged: bool },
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
        let object = self.load(site, holder, Repr::Reference);
        Location::Field { object, offset: cell(0), flagged: self.is_flagged(variable) }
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
                let object = self.container(whole, false);
                self.check_variant(place, object, field);
                Location::Field {
                    object,
                    offset: self.offsets.get(types, field),
                    flagged: in_aggregate(whole),
                }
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
                let array = self.container(whole, self.storage.assigns[index]);
                Location::Element { array, index: self.value(index), flagged: in_aggregate(whole) }
            }
            ExprKind::Deref(pointer) => {
                let object = self.value(pointer);
                self.emit(place, Instr::CheckPointer(object));
                Location::Field { object, offset: TARGET, flagged: is_scalar }
            }
            _ => Location::Register(Home { register: self.fresh_value(place), flag: None }),
        }
    }

    /// Makes the checks that using a place would, and no use of it.
    pub(super) fn probe(&mut self, place: ExprId) {
        self.scoped(|this| match this.locate(place) {
            element @ Location::Element { flagged: true, .. } => _ = this.flag(place, element),
            element @ Location::Element { .. } => _ = this.load(place, element, Repr::Word),
            _ => {}
        });
    }

    /// The object to take a part from. An aggregate that has not been used yet is made here.
    pub(super) fn container(&mut self, whole: ExprId, copied: bool) -> Reg {
        if !self.program.types.is_aggregate(self.program[whole].ty) {
            return if copied && !self.pinned.contains_key(&whole) {
                self.fresh_value(whole)
            } else {
                self.value(whole)
            };
        }
        let location = descend(|| self.locate(whole));
        let object = self.load(whole, location, Repr::Aggregate);
        self.if_zero(whole, object, |this| {
            this.make_aggregate(whole, object);
            this.store(whole, location, object);
        });
        object
    }

    fn make_aggregate(&mut self, place: ExprId, result: Reg) {
        let (types, ty) = (&self.program.types, self.program[place].ty);
        if let Type::Array { index, element, .. } = *types.structure(ty) {
            let (layout, arguments) = (self.sequence_layout(element, true), self.top());
            for bound in types.bounds(index).into_iter().flat_map(<[Bound; 2]>::from) {
                self.bound(place, bound);
            }
            self.service(place, result, arguments, Service::NewArray(layout));
        } else {
            let layout = self.record_layout(ty);
            self.emit(place, Instr::New(result, layout));
        }
    }

    /// The value of a bound, in a new register.
    pub(super) fn bound(&mut self, site: ExprId, bound: Bound) -> Reg {
        let result = self.constant(site, bound.offset as u64);
        if let Base::Variable(variable) = bound.base {
            self.scoped(|this| {
                let location = this.locate_variable(site, variable);
                let base = this.load(site, location, Repr::Word);
                this.emit(site, Instr::Add64(result, result, base));
            });
        }
        result
    }

    fn check_variant(&mut self, site: ExprId, union: Reg, field: FieldId) {
        let field = &self.program.types.fields[field];
        if let FieldKind::Variant(_) | FieldKind::Default = field.kind {
            let active =
                self.compute(site, Repr::Word, |to| Instr::LoadField(to, union, cell(0) + 1));
            self.unless_equal(site, active, field.position as i32, |this| {
                this.service_for_effect(site, union, Service::FailVariant);
            });
        }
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
        let object = self.container(union, false);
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
        if let Location::Register(_) | Location::Global { .. } = location {
            self.scoped(|this| {
                this.flag(site, location).map(|flag| this.emit(site, Instr::CheckAssigned(flag)))
            });
        }
        let instr = match location {
            Location::Register(home) => return self.copy_register(site, to, home.register),
            Location::Global { slot, .. } => Instr::LoadGlobal(to, slot),
            Location::Field { object, offset, flagged: false } => {
                Instr::LoadField(to, object, offset)
            }
            Location::Field { object, offset, flagged: true } => {
                Instr::LoadCell(to, object, offset)
            }
            Location::Element { array, index, flagged: false } => {
                Instr::LoadElement(to, array, index)
            }
            Location::Element { array, index, flagged: true } => Instr::LoadItem(to, array, index),
        };
        self.emit(site, instr);
    }

    pub(super) fn store(&mut self, site: ExprId, location: Location, from: Reg) {
        match location {
            Location::Register(home) => {
                self.copy_register(site, home.register, from);
                home.flag.into_iter().for_each(|flag| self.emit(site, Instr::Const(flag, 1)));
            }
            Location::Global { slot, flagged } => {
                self.emit(site, Instr::StoreGlobal(slot, from));
                if flagged {
                    let set = self.constant(site, 1);
                    self.emit(site, Instr::StoreGlobal(slot + 1, set));
                }
            }
            Location::Field { object, offset, flagged: false } => {
                self.emit(site, Instr::StoreField(object, offset, from))
            }
            Location::Field { object, offset, flagged: true } => {
                self.emit(site, Instr::StoreCell(object, offset, from))
            }
            Location::Element { array, index, flagged: false } => {
                self.emit(site, Instr::StoreElement(array, index, from))
            }
            Location::Element { array, index, flagged: true } => {
                self.emit(site, Instr::StoreItem(array, index, from))
            }
        }
    }

    /// A register with the flag of a location, if it has one.
    pub(super) fn flag(&mut self, site: ExprId, location: Location) -> Option<Reg> {
        let register = self.top();
        let instr = match location {
            Location::Register(home) => return home.flag,
            Location::Global { slot, flagged: true } => Instr::LoadGlobal(register, slot + 1),
            Location::Field { object, offset, flagged: true } => {
                Instr::LoadField(register, object, offset + 1)
            }
            Location::Element { array, index, flagged: true } => {
                Instr::LoadItemFlag(register, array, index)
            }
            _ => return None,
        };
        Some(self.compute(site, Repr::Word, |_| instr))
    }

    fn unassign(&mut self, site: ExprId, location: Location) {
        let zero = self.constant(site, 0);
        let instr = match location {
            Location::Register(Home { flag: Some(flag), .. }) => Instr::Move(flag, zero),
            Location::Global { slot, flagged: true } => Instr::StoreGlobal(slot + 1, zero),
            Location::Field { object, offset, flagged: true } => {
                Instr::StoreField(object, offset + 1, zero)
            }
            Location::Element { array, index, flagged: true } => Instr::ClearItem(array, index),
            _ => return self.store(site, location, zero),
        };
        self.emit(site, instr);
    }

    /// Copies from one location to another. If the first is unassigned, so will the second be.
    pub(super) fn transfer(&mut self, site: ExprId, from: Location, to: Location, repr: Repr) {
        let copy = |this: &mut Self| {
            let value = this.load(site, from, repr);
            this.store(site, to, value);
        };
        self.scoped(|this| match this.flag(site, from) {
            None => copy(this),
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
