//! Calls, from both sides: passing arguments, and receiving them.
//!
//! An argument takes one register, or a cell's two if it is `out` or `in out`. A closure is passed
//! to itself, before its arguments.

use rustc_hash::FxHashMap;
use sem_core::Set;
use sem_core::ir::{
    Callee, ExprId, ExprKind, FuncId, InstanceId, List, Mode, Op, Program, Role, VarId,
};
use sem_core::types::TypeId;

use super::Lowerer;
use super::exprs::Destination;
use super::places::{Home, Location};
use super::storage::root_variable;
use crate::bytecode::{Instr, Reg, RoutineId, Service};
use crate::heap::Repr;

/// An argument whose place is assigned when the call returns.
struct CopiedBack {
    place: ExprId,
    cell: Home,
    repr: Repr,
}

fn is_copied_back(mode: Mode) -> bool {
    matches!(mode, Mode::Out | Mode::InOut)
}

/// An aggregate is null when unassigned, so the flag of its cell means nothing.
fn cell_location(cell: Home, repr: Repr) -> Location {
    Location::Register(if repr == Repr::Aggregate { Home { flag: None, ..cell } } else { cell })
}

impl Lowerer<'_> {
    pub(super) fn can_tail_call(&self, callee: Callee, arguments: List) -> bool {
        self.program.semantics.tail_calls
            && self.results.is_empty()
            && !matches!(callee, Callee::Method(_))
            && !self.program.arguments(callee, arguments).any(|(_, mode)| is_copied_back(mode))
    }

    /// Calls, with the result to a register, or with `None` as a tail call.
    pub(super) fn call(&mut self, site: ExprId, callee: Callee, arguments: List, to: Option<Reg>) {
        let program = self.program;
        let places = program.arguments(callee, arguments).filter(|&(_, mode)| is_copied_back(mode));
        let places: Vec<_> = places.map(|(place, _)| place).collect();
        let pinned: Vec<_> = places.iter().flat_map(|&place| self.pin(place, true)).collect();
        // Copying back may collect garbage, so the result has to be somewhere that is traced.
        let result = if places.is_empty() { to } else { Some(self.register()) };

        let (first, callers_own) = (self.top(), self.frame.live);
        let copied_back = self.pass_arguments(callee, arguments);
        self.frame.live = callers_own;
        self.transfer_control(site, callee, first, result);

        if let Some((to, result)) = to.zip(result).filter(|_| !places.is_empty()) {
            self.holds(result, self.repr(program[site].ty));
            copied_back
                .iter()
                .for_each(|argument| _ = self.holds(argument.cell.register, argument.repr));
            for CopiedBack { place, cell, repr } in copied_back {
                self.scoped(|this| {
                    let location = this.locate(place);
                    this.transfer(place, cell_location(cell, repr), location, repr);
                });
            }
            if program[site].ty != TypeId::VOID {
                self.copy_register(site, to, result);
            }
        }
        self.unpin(&pinned);
    }

    fn transfer_control(&mut self, site: ExprId, callee: Callee, first: Reg, to: Option<Reg>) {
        let count = self.top() - first;
        self.count_step(site);
        let routine = match callee {
            Callee::Value(value) if let Some(function) = self.known_closure(value) => {
                self.instance(function, None, site)
            }
            Callee::Value(_) => {
                let call = to.map_or(Instr::TailCallClosure(first, count), |to| {
                    Instr::CallClosure(to, first)
                });
                return self.emit(site, call);
            }
            Callee::Function(function, instance) => self.instance(function, instance, site),
            Callee::Method(method) => {
                if let Some((table, to)) = self.method_table(method).zip(to) {
                    return self.emit(site, Instr::CallMethod(to, first, table));
                }
                // There is one possible target, but the receiver still must not be null.
                if self
                    .program
                    .operands(site)
                    .next()
                    .is_some_and(|receiver| self.may_be_null(receiver))
                {
                    self.emit(site, Instr::CheckObject(first));
                }
                self.instance(method, None, site)
            }
        };
        self.emit(
            site,
            to.map_or(Instr::TailCall(first, count, routine), |to| Instr::Call(to, first, routine)),
        );
    }

    /// The function of a closure whose variable never holds any other.
    fn known_closure(&self, value: ExprId) -> Option<FuncId> {
        let ExprKind::Var(variable) = self.program[value].kind else { return None };
        let usage = self.storage.variables[variable];
        usage.closure.filter(|_| !usage.changes && self.generics.is_empty())
    }

    fn may_be_null(&self, object: ExprId) -> bool {
        match self.program[self.same_word(object).unwrap_or(object)].kind {
            ExprKind::Var(variable) => self.program.variables[variable].role != Role::Receiver,
            ExprKind::Op(Op::New, _) => false,
            _ => true,
        }
    }

    fn instance(
        &mut self,
        function: FuncId,
        instance: Option<InstanceId>,
        call: ExprId,
    ) -> RoutineId {
        let arguments = instance.map_or(&[][..], |instance| &self.program.instances[instance]);
        let params = self.program.functions[function].type_params.iter().copied();
        let generics = params.zip(arguments.iter().map(|&ty| self.repr(ty))).collect();
        let client = self.cell_handlers.contains(&function).then(|| self.client.unwrap_or(call));
        self.routine_of(super::Instance { function, generics, client })
    }

    fn pass_arguments(&mut self, callee: Callee, arguments: List) -> Vec<CopiedBack> {
        let (program, mut copied_back) = (self.program, Vec::new());
        if let Callee::Value(closure) = callee {
            self.fresh_value(closure);
        }
        let shareable = self.shareable_arguments(callee, arguments);
        for ((argument, mode), shareable) in program.arguments(callee, arguments).zip(shareable) {
            let repr = self.repr(program[argument].ty);
            match (mode, program[argument].kind) {
                (Mode::Reference, ExprKind::Var(variable)) => self.pass_box(argument, variable),
                (Mode::Out | Mode::InOut, _) => {
                    let cell = self.blank_cell(argument, repr);
                    if mode == Mode::InOut {
                        self.copy_in(argument, cell, repr, shareable);
                    }
                    copied_back.push(CopiedBack { place: argument, cell, repr });
                }
                _ if shareable => _ = self.in_new_register(argument, Destination::Borrowed),
                _ => _ = self.fresh_value(argument),
            }
        }
        copied_back
    }

    /// For each argument, whether nobody could tell an aggregate from a copy of it. That is so if
    /// only this routine can reach it, and either the callee leaves it alone, or the callee's
    /// changes come back to it anyway and no other argument overlaps it.
    fn shareable_arguments(&self, callee: Callee, arguments: List) -> Vec<bool> {
        let program = self.program;
        let root = |mut argument: ExprId| {
            while let ExprKind::Block(items) = program[argument].kind {
                argument = *program[items].last()?;
            }
            root_variable(program, argument).filter(|&root| self.plain_home(root).is_some())
        };
        let could_overlap = |&(argument, mode): &(ExprId, Mode)| {
            is_copied_back(mode) || self.repr(program[argument].ty) == Repr::Aggregate
        };
        let mut mentions: FxHashMap<VarId, usize> = FxHashMap::default();
        for root in program
            .arguments(callee, arguments)
            .filter(could_overlap)
            .filter_map(|(argument, _)| root(argument))
        {
            *mentions.entry(root).or_default() += 1;
        }
        let (Callee::Function(function, _), false) = (
            callee,
            self.is_stepped || program[arguments].iter().any(|&a| self.storage.assigns[a]),
        ) else {
            return vec![false; program[arguments].len()];
        };
        let pairs = program[arguments].iter().zip(&program.functions[function].parameters);
        let shareable = pairs.map(|(&argument, &parameter)| {
            root(argument).is_some_and(|root| match program.variables[parameter].mode() {
                Mode::Value => {
                    !self.storage.variables[parameter].changes
                        && !self.storage.variables[parameter].shared
                }
                _ => mentions.get(&root) == Some(&1),
            })
        });
        shareable.collect()
    }

    fn pass_box(&mut self, site: ExprId, variable: VarId) {
        let register = self.register();
        self.scoped(|this| {
            let holder = this.holder(site, variable);
            this.load_into(site, holder, register);
        });
        self.holds(register, Repr::Reference);
    }

    fn copy_in(&mut self, place: ExprId, cell: Home, repr: Repr, shareable: bool) {
        self.scoped(|this| {
            let location = this.locate(place);
            this.transfer(place, location, cell_location(cell, repr), repr);
        });
        if repr == Repr::Aggregate && !shareable {
            self.service(place, cell.register, cell.register, Service::Copy);
        }
    }

    /// Returns how many registers they take.
    pub(super) fn receive_arguments(&mut self, site: ExprId) -> u32 {
        let program = self.program;
        if self.storage.closures[self.function].depth > 0 {
            let closure = self.register();
            self.holds(closure, Repr::Reference);
        }
        let mut received = Vec::new();
        for &parameter in &program.functions[self.function].parameters {
            let (mode, register) = (program.variables[parameter].mode(), self.register());
            self.holds(
                register,
                if mode == Mode::Reference {
                    Repr::Reference
                } else {
                    self.variable_repr(parameter)
                },
            );
            received.push((
                parameter,
                mode,
                Home { register, flag: is_copied_back(mode).then(|| self.register()) },
            ));
        }
        let arguments = self.top();
        self.results.clear();
        for (parameter, mode, home) in received {
            match mode {
                Mode::Reference => {
                    self.homes[parameter] = home;
                    self.note_variable(parameter);
                }
                Mode::Value => self.make_variable(site, parameter, home.register, true),
                Mode::Out | Mode::InOut => self.receive_cell(site, parameter, home),
            }
        }
        arguments
    }

    fn receive_cell(&mut self, site: ExprId, parameter: VarId, cell: Home) {
        let repr = self.variable_repr(parameter);
        self.results.push((parameter, cell.register));
        if self.is_boxed(parameter) {
            self.make_variable(site, parameter, cell.register, false);
            let location = self.locate_variable(site, parameter);
            return self.transfer(site, cell_location(cell, repr), location, repr);
        }
        if self.is_flagged(parameter) {
            self.homes[parameter] = cell;
        } else {
            // It is never asked whether it is assigned, so the caller is told that it is.
            self.store(site, Location::Register(cell), cell.register);
            self.homes[parameter] = Home { flag: None, ..cell };
        }
        self.note_variable(parameter);
    }

    /// Moves the results that were kept in boxes to where the caller reads them.
    pub(super) fn hand_back_results(&mut self, site: ExprId) {
        for (parameter, register) in self.results.clone() {
            if self.is_boxed(parameter) {
                let (location, repr) =
                    (self.locate_variable(site, parameter), self.variable_repr(parameter));
                self.transfer(
                    site,
                    location,
                    cell_location(Home { register, flag: Some(register + 1) }, repr),
                    repr,
                );
            }
        }
    }
}

/// The built-in functions that allocate or free cells, themselves or through others.
pub(super) fn cell_handlers(program: &Program) -> Set<FuncId> {
    let built_in = program.functions.iter_enumerated();
    let built_in =
        built_in.filter(|&(id, own)| own.span.is_built_in() && program.entry != Some(id));
    let mut others: Vec<_> = built_in.filter_map(|(id, own)| Some((id, own.body?))).collect();
    let mut handlers = Set::default();
    loop {
        let handles = |node: ExprId| match program[node].kind {
            ExprKind::Op(Op::New, _) => {
                matches!(program.types[program[node].ty], sem_core::types::Type::Pointer(_))
            }
            ExprKind::Op(Op::Free, _) => true,
            ExprKind::Call(Callee::Function(callee, _), _) => handlers.contains(&callee),
            _ => false,
        };
        let found: Vec<_> = others.extract_if(.., |it| program.walk(it.1).any(handles)).collect();
        if found.is_empty() {
            return handlers;
        }
        handlers.extend(found.into_iter().map(|(id, _)| id));
    }
}
