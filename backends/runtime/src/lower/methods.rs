//! Method tables. A method and all that override it share one, indexed by the receiver's class.

use rustc_hash::{FxHashMap, FxHashSet};
use sem_core::hierarchy::{ClassId, Inherited};
use sem_core::ir::{FuncId, Program};

use super::Lowerer;
use crate::bytecode::MethodTable;

pub(super) struct Methods {
    /// For each overriding method, the first one in its line.
    origins: FxHashMap<FuncId, FuncId>,
    /// For each first one, those that override it, ancestors first.
    overriders: FxHashMap<FuncId, Vec<FuncId>>,
    overridden: FxHashSet<FuncId>,
    tables: FxHashMap<FuncId, u32>,
    interface_tables: FxHashMap<FuncId, u32>,
    /// The entries that flat tables may still have.
    flat_budget: usize,
}

impl Methods {
    pub(super) fn of(program: &Program) -> Methods {
        let functions = program.functions.iter_enumerated();
        let mut pairs: Vec<_> =
            functions.filter_map(|(id, function)| Some((id, function.overrides?))).collect();
        pairs.sort_by_key(|&(id, _)| descendants(program, id).start);
        let mut methods = Methods {
            origins: FxHashMap::default(),
            overriders: FxHashMap::default(),
            overridden: pairs.iter().map(|&(_, old)| old).collect(),
            tables: FxHashMap::default(),
            interface_tables: FxHashMap::default(),
            flat_budget: 1_000_000 + program.exprs.len(),
        };
        for (new, old) in pairs {
            let origin = methods.origin(old);
            methods.origins.insert(new, origin);
            methods.overriders.entry(origin).or_default().push(new);
        }
        methods
    }

    fn origin(&self, method: FuncId) -> FuncId {
        self.origins.get(&method).copied().unwrap_or(method)
    }
}

fn descendants(program: &Program, method: FuncId) -> std::ops::Range<u32> {
    program.functions[method].class.map_or(0..0, |class| program.types.classes.descendants(class))
}

impl Lowerer<'_> {
    /// The table to dispatch a method through, unless nothing overrides it.
    pub(super) fn method_table(&mut self, method: FuncId) -> Option<u32> {
        if let Some(implementations) = self.program.implementations.get(&method) {
            return Some(self.interface_table(method, implementations));
        }
        if !self.methods.overridden.contains(&method) {
            return None;
        }
        let origin = self.methods.origin(method);
        if let Some(overriders) = self.methods.overriders.remove(&origin) {
            let table = self.build_table(origin, overriders);
            self.methods.tables.insert(origin, self.out.methods.len() as u32);
            self.out.methods.push(table);
        }
        self.methods.tables.get(&origin).copied()
    }

    /// The classes that implement an interface may be anywhere, so its table is a sparse one.
    fn interface_table(&mut self, method: FuncId, implementations: &[(ClassId, FuncId)]) -> u32 {
        if let Some(&table) = self.methods.interface_tables.get(&method) {
            return table;
        }
        let (mut sparse, mut routines) = (Inherited::default(), Vec::new());
        for &(class, implementation) in implementations {
            let routine = *routines.push_mut(self.routine_for(implementation, Vec::new()));
            let position = self.program.types.classes.descendants(class).start;
            sparse.define(position..position + 1, routine);
        }
        let table = self.out.methods.len() as u32;
        self.out.methods.push(MethodTable { routines, first_class: 0, flat: Vec::new(), sparse });
        self.methods.interface_tables.insert(method, table);
        table
    }

    fn build_table(&mut self, origin: FuncId, overriders: Vec<FuncId>) -> MethodTable {
        let (mut sparse, mut routines) = (Inherited::default(), Vec::new());
        for method in std::iter::once(origin).chain(overriders) {
            let routine = *routines.push_mut(self.routine_for(method, Vec::new()));
            sparse.define(descendants(self.program, method), routine);
        }
        let classes = descendants(self.program, origin);
        let mut flat = Vec::new();
        if let Some(rest) = self.methods.flat_budget.checked_sub(classes.len()) {
            self.methods.flat_budget = rest;
            flat.extend(classes.clone().filter_map(|class| sparse.at(class)));
        }
        MethodTable { routines, first_class: classes.start, flat, sparse }
    }
}
