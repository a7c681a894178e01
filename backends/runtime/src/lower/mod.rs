//! Lowering verified IR to bytecode.
//!
//! Only what the entry function can reach is lowered. A generic function is lowered once for each
//! choice of [`Repr`] for its type parameters, and since there are few of those, polymorphic
//! recursion comes to an end.

mod calls;
mod closures;
mod conditions;
mod emit;
mod exprs;
mod layouts;
mod methods;
mod ops;
mod places;
mod storage;

use index_vec::{IndexVec, index_vec};
use rustc_hash::FxHashMap;
use sem_core::diagnostic::Diagnostic;
use sem_core::ir::{ExprId, FuncId, Program, VarId};
use sem_core::types::{ParamId, TypeId};
use sem_core::{Map, Set};

use crate::RuntimeError;
use crate::bytecode::{Bytecode, Instr, Reg, Routine, RoutineId};
use crate::heap::{Layout, LayoutId, Repr};

/// How many routines a program may have beyond one for each function.
const MOST_INSTANCES: usize = 100_000;
/// How many instructions those may bring a program to.
const MOST_INSTRUCTIONS: usize = 20_000_000;

/// Lowers a program that the verifier has accepted, to start at `entry`.
pub fn lower(program: &Program, entry: FuncId) -> Result<Bytecode, Box<RuntimeError>> {
    let mut lowerer = Lowerer::new(program, entry);
    lowerer.lay_out_classes();
    lowerer.routine_for(entry, Vec::new());
    while let Some((function, generics)) =
        lowerer.instances.get_index(lowerer.out.routines.len()).cloned()
    {
        let too_many = lowerer.instances.len() > program.functions.len() + MOST_INSTANCES;
        if !generics.is_empty() && (too_many || lowerer.out.code.len() > MOST_INSTRUCTIONS) {
            let message =
                "the generic functions need more than 100,000 instances, which is the limit";
            let span = program.functions[function].span;
            let diagnostic = Diagnostic::coded("limit::instances", span, message)
                .label("one of them is of this");
            return Err(RuntimeError { diagnostic, stack: Vec::new() }.into());
        }
        lowerer.routine(function, generics);
    }
    lowerer.out.labels =
        lowerer.storage.unions.into_values().map(|labels| labels.constant).collect();
    Ok(lowerer.out)
}

/// The representation of each type parameter in scope.
type Generics = Vec<(ParamId, Repr)>;

struct Lowerer<'p> {
    program: &'p Program,
    storage: storage::Storage,
    methods: methods::Methods,
    out: Bytecode,
    /// The routines that have been asked for; those past `out.routines` are still to be lowered.
    instances: Set<(FuncId, Generics)>,
    layouts: FxHashMap<Layout, LayoutId>,
    record_layouts: FxHashMap<(TypeId, Vec<Repr>), LayoutId>,
    /// The offset of the first field that each class declares, by its position in preorder.
    field_bases: Vec<u32>,
    global_slots: Map<VarId, u32>,

    // The routine being lowered.
    function: FuncId,
    generics: Generics,
    frame: emit::Frame,
    homes: IndexVec<VarId, places::Home>,
    /// The `out` and `in out` parameters, and the registers that the caller reads them from.
    results: Vec<(VarId, Reg)>,
    /// The operands of places that have been evaluated ahead of their use.
    pinned: FxHashMap<ExprId, Reg>,
}

impl<'p> Lowerer<'p> {
    fn new(program: &'p Program, entry: FuncId) -> Lowerer<'p> {
        let strings = program.strings.len() as u32;
        Lowerer {
            program,
            storage: storage::Storage::of(program, entry),
            methods: methods::Methods::of(program),
            out: Bytecode {
                globals: strings,
                global_references: (0..strings).collect(),
                ..Bytecode::default()
            },
            instances: Set::default(),
            layouts: FxHashMap::default(),
            record_layouts: FxHashMap::default(),
            field_bases: Vec::new(),
            global_slots: Map::default(),
            function: entry,
            generics: Vec::new(),
            frame: emit::Frame::default(),
            homes: index_vec![places::Home::default(); program.variables.len()],
            results: Vec::new(),
            pinned: FxHashMap::default(),
        }
    }

    fn routine_for(&mut self, function: FuncId, generics: Generics) -> RoutineId {
        RoutineId::new(self.instances.insert_full((function, generics)).0)
    }

    fn routine(&mut self, function: FuncId, generics: Generics) {
        (self.function, self.generics, self.frame) = (function, generics, emit::Frame::default());
        let start = self.here();
        if let Some(body) = self.program.functions[function].body {
            self.receive_arguments(body);
            self.effect(body);
            let zero = self.constant(body, 0);
            self.leave(body, zero);
        }
        self.out.routines.push(Routine { function, start, frame_size: self.frame.size });
    }

    /// Ends the routine, with the parameters that pass results back where the caller expects them.
    fn leave(&mut self, site: ExprId, result: Reg) {
        self.hand_back_results(site);
        self.emit(site, Instr::Return(result));
    }
}
