//! Making an array or a record when a part of it is first used.
//!
//! Until then it is null. An instruction that takes a part checks for null anyway, so it is given
//! a *maker* to go to, at the end of the routine, and using one that exists costs nothing more.

use sem_core::ir::ExprId;
use sem_core::limits::descend;
use sem_core::types::{Bound, Type};

use super::Lowerer;
use super::emit::Frame;
use super::places::Location;
use crate::bytecode::{Instr, Pc, Reg, Service};
use crate::heap::Repr;

/// An aggregate that has been loaded from its place, and may be null.
#[derive(Clone, Copy)]
pub(super) struct Unmade {
    place: ExprId,
    location: Location,
    object: Reg,
}

/// An instruction whose maker is still to be emitted, and the frame as it was there.
pub(super) struct Maker {
    pc: Pc,
    aggregate: Unmade,
    frame: Frame,
}

/// The object to take a part from, and if it may be unmade, its position in `Lowerer::unmade`.
#[derive(Clone, Copy)]
pub(super) struct Container {
    pub(super) object: Reg,
    unmade: Option<u32>,
}

impl Container {
    pub(super) fn made(object: Reg) -> Container {
        Container { object, unmade: None }
    }
}

impl Lowerer<'_> {
    /// With `copied`, a reference keeps its value even if its variable is then assigned.
    pub(super) fn container(&mut self, whole: ExprId, copied: bool) -> Container {
        if !self.program.types.is_aggregate(self.program[whole].ty) {
            let is_copied = copied && !self.pinned.contains_key(&whole);
            return Container::made(if is_copied {
                self.fresh_value(whole)
            } else {
                self.value(whole)
            });
        } else if copied {
            return Container::made(self.made_aggregate(whole));
        }
        let aggregate = self.load_aggregate(whole);
        self.unmade.push(aggregate);
        Container { object: aggregate.object, unmade: Some(self.unmade.len() as u32 - 1) }
    }

    /// An aggregate, made here if it has not been used yet.
    pub(super) fn made_aggregate(&mut self, place: ExprId) -> Reg {
        let aggregate = self.load_aggregate(place);
        self.if_zero(place, aggregate.object, |this| this.make(aggregate));
        aggregate.object
    }

    fn load_aggregate(&mut self, place: ExprId) -> Unmade {
        let mut location = descend(|| self.locate(place));
        let object = self.load(place, location, Repr::Aggregate);
        // Loading from a container has made it.
        if let Location::Field { container, .. } | Location::Element { container, .. } =
            &mut location
        {
            container.unmade = None;
        }
        Unmade { place, location, object }
    }

    /// Emits an instruction that uses a location.
    pub(super) fn access(&mut self, site: ExprId, location: Location, instr: Instr) {
        if let Location::Field { container, .. } | Location::Element { container, .. } = location
            && let Some(position) = container.unmade
        {
            let aggregate = self.unmade[position as usize];
            self.makers.push(Maker { pc: self.here(), aggregate, frame: self.frame });
        }
        self.emit(site, instr);
    }

    pub(super) fn emit_makers(&mut self) {
        for Maker { pc, aggregate, frame } in std::mem::take(&mut self.makers) {
            self.frame = Frame { size: self.frame.size, ..frame };
            self.out.sites[pc as usize].on_null = Some(self.here());
            self.make(aggregate);
            self.emit(aggregate.place, Instr::Jump(pc));
        }
        self.unmade.clear();
    }

    fn make(&mut self, Unmade { place, location, object }: Unmade) {
        let (types, ty) = (&self.program.types, self.program[place].ty);
        if let Type::Array { index, element, .. } = *types.structure(ty) {
            let (layout, arguments) = (self.sequence_layout(element, true), self.top());
            for bound in types.bounds(index).into_iter().flat_map(<[Bound; 2]>::from) {
                self.fresh_bound(place, bound);
            }
            self.service(place, object, arguments, Service::NewArray(layout));
        } else {
            let layout = self.record_layout(ty);
            self.emit(place, Instr::New(object, layout));
        }
        self.store(place, location, object);
    }
}
