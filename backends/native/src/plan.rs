//! What is worked out about the whole program before any of it is compiled.

use index_vec::IndexVec;
use sem_core::graph::Dependencies;
use sem_runtime::Runtime;
use sem_runtime::bytecode::{Bytecode, Instr, RoutineId};

pub(crate) struct Plan<'r> {
    pub(crate) bytecode: &'r Bytecode,
    /// For each instruction, which of the first 64 registers hold references.
    pub(crate) references: Vec<u64>,
    /// For each instruction, whether control can come to it from anywhere but the one before.
    pub(crate) is_target: Vec<bool>,
    /// For each routine and then each method table, whether calling it may collect garbage.
    collects: Vec<bool>,
    pub(crate) floats: IndexVec<RoutineId, Floats>,
    /// The limit on where a frame may start, unless the limit on calls is sure to come first.
    pub(crate) most_registers: Option<usize>,
}

/// Which widths of float a routine computes with.
#[derive(Clone, Copy, Default, PartialEq)]
pub(crate) struct Floats {
    pub(crate) double: bool,
    pub(crate) single: bool,
}

impl<'r> Plan<'r> {
    pub(crate) fn of(runtime: &Runtime<'r>) -> Plan<'r> {
        let bytecode = runtime.bytecode;
        let mut is_target = vec![false; bytecode.code.len()];
        for (instr, site) in bytecode.code.iter().zip(&bytecode.sites) {
            instr
                .target()
                .into_iter()
                .chain(site.on_null)
                .for_each(|pc| is_target[pc as usize] = true);
        }
        let deepest = bytecode.largest_frame().saturating_mul(runtime.limits.calls);
        Plan {
            bytecode,
            references: bytecode.reference_masks(),
            is_target,
            collects: collecting(bytecode),
            floats: bytecode.routines.indices().map(|routine| floats(bytecode, routine)).collect(),
            most_registers: Some(runtime.memory_words()).filter(|&most| most < deepest),
        }
    }

    /// Whether a routine is compiled in the plain way: unoptimised, and with every value in memory
    /// between instructions. Cranelift's time can grow as the square of a value's uses.
    pub(crate) fn is_huge(&self, routine: RoutineId) -> bool {
        const MOST_OPTIMISED: usize = 2_000;
        self.bytecode.extent(routine).len() > MOST_OPTIMISED
    }

    /// Whether garbage may be collected while a call is in progress.
    pub(crate) fn may_collect(&self, call: Instr) -> bool {
        callee(self.bytecode, call).is_none_or(|callee| self.collects[callee])
    }
}

pub(crate) fn code(bytecode: &Bytecode, routine: RoutineId) -> &[Instr] {
    let extent = bytecode.extent(routine);
    &bytecode.code[extent.start as usize..extent.end as usize]
}

/// The routine or the method table that an instruction calls, as a node of the call graph.
fn callee(bytecode: &Bytecode, instr: Instr) -> Option<usize> {
    match instr {
        Instr::Call(.., routine) | Instr::TailCall(.., routine) => Some(routine.index()),
        Instr::CallMethod(.., table) => Some(bytecode.routines.len() + table as usize),
        _ => None,
    }
}

fn collecting(bytecode: &Bytecode) -> Vec<bool> {
    let (tables, mut calls) = (bytecode.routines.len(), Vec::new());
    let collector = tables + bytecode.methods.len();
    for routine in bytecode.routines.indices() {
        let callees = code(bytecode, routine).iter().filter_map(|&instr| match instr {
            Instr::New(..) | Instr::Allocate(..) => Some(collector),
            Instr::CallClosure(..) | Instr::TailCallClosure(..) => Some(collector),
            Instr::Service(.., id) => {
                bytecode.services[id as usize].0.allocates().then_some(collector)
            }
            _ => callee(bytecode, instr),
        });
        calls.extend(callees.map(|callee| (routine.index(), callee)));
    }
    for (node, table) in (tables..).zip(&bytecode.methods) {
        calls.extend(table.routines.iter().map(|routine| (node, routine.index())));
    }
    Dependencies::new(collector + 1, calls).dependents(collector)
}

fn floats(bytecode: &Bytecode, routine: RoutineId) -> Floats {
    let names = || code(bytecode, routine).iter().map(|instr| instr.name());
    Floats {
        double: names().any(|name| name.ends_with("Float")),
        single: names().any(|name| name.ends_with("Single")),
    }
}
