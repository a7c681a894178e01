//! Making closures, and finding the variables that they hold.

use sem_core::ir::{ExprId, ExprKind, FuncId, VarId};

use super::Lowerer;
use super::aggregates::Container;
use super::places::{Home, Location};
use crate::bytecode::{Instr, Reg};
use crate::heap::Repr;
use crate::heap::layout::{CAPTURES, OUTER, ROUTINE};

/// The register in which a closure's routine finds the closure itself.
const ITSELF: Reg = 0;

impl Lowerer<'_> {
    pub(super) fn closure(&mut self, site: ExprId, function: FuncId) -> Reg {
        let closure = self.empty_closure(site, function);
        self.fill_closure(site, closure, function);
        closure
    }

    /// All the closures of a group are made before any is filled, since each may hold the others.
    pub(super) fn recursive_closures(&mut self, group: &[ExprId]) {
        let program = self.program;
        let members = group.iter().filter_map(|&item| match program[item].kind {
            ExprKind::Let(variable, Some(site))
                if let ExprKind::Closure(function) = program[site].kind =>
            {
                Some((variable, site, function))
            }
            _ => None,
        });
        let mut made = Vec::new();
        for (variable, site, function) in members {
            let closure = self.empty_closure(site, function);
            self.make_variable(site, variable, closure, true);
            made.push((site, closure, function));
        }
        made.into_iter()
            .for_each(|(site, closure, function)| self.fill_closure(site, closure, function));
    }

    fn empty_closure(&mut self, site: ExprId, function: FuncId) -> Reg {
        let captures = &self.storage.closures[function].captures;
        let reprs = captures.iter().map(|&variable| self.holder_repr(variable));
        let slots: Vec<_> = (CAPTURES..).zip(reprs).chain([(OUTER, Repr::Reference)]).collect();
        let layout = self.fixed_layout(CAPTURES + captures.len() as u32, slots);
        self.compute(site, Repr::Reference, |to| Instr::New(to, layout))
    }

    fn fill_closure(&mut self, site: ExprId, closure: Reg, function: FuncId) {
        self.note_captures(function);
        let routine = self.routine_for(function, self.generics.clone());
        self.scoped(|this| {
            let routine = this.constant(site, routine.raw().into());
            this.emit(site, Instr::StoreField(closure, ROUTINE, routine));
        });
        let needs = self.storage.closures[function].clone();
        // Linking only when it is needed keeps a closure from holding on to all those before it.
        if needs.reach + 1 < needs.depth {
            self.emit(site, Instr::StoreField(closure, OUTER, ITSELF));
        }
        for (offset, variable) in (CAPTURES..).zip(needs.captures) {
            self.emit(site, Instr::StoreField(closure, offset, self.homes[variable].register));
        }
    }

    /// Loads the captures that a loop uses before it starts, since they never change.
    pub(super) fn hold_captures(&mut self, repetition: ExprId) {
        const MOST: usize = 6;
        let program = self.program;
        for expr in program.walk(repetition) {
            if let ExprKind::Var(variable) = program[expr].kind
                && self.held.len() < MOST
                && self.storage.positions.contains_key(&(self.function, variable))
                && !self.held.contains_key(&variable)
            {
                let holder = self.holder(expr, variable);
                let register = self.load(expr, holder, self.holder_repr(variable));
                self.held.insert(variable, register);
            }
        }
    }

    /// Where the running closure finds a variable of the function at `depth`.
    pub(super) fn captured(&mut self, site: ExprId, variable: VarId, depth: u32) -> Location {
        if let Some(&register) = self.held.get(&variable) {
            return Location::Register(Home { register, flag: None });
        }
        let hops = self.storage.closures[self.function].depth - depth - 1;
        let object = if hops == 0 {
            ITSELF
        } else {
            self.compute(site, Repr::Reference, |to| Instr::Outer(to, hops))
        };
        let position =
            self.storage.positions.get(&(self.function, variable)).copied().unwrap_or_default();
        Location::Field {
            container: Container::made(object),
            offset: CAPTURES + position,
            flagged: false,
        }
    }
}
