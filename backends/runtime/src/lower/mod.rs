//! Lowering verified IR to bytecode.
//!
//! Only what the entry function can reach is lowered. A generic function is lowered once for each
//! choice of [`Repr`] for its type parameters, and since there are few of those, polymorphic
//! recursion comes to an end.

mod aggregates;
mod calls;
mod closures;
mod conditions;
mod emit;
mod exprs;
mod floats;
mod layouts;
mod methods;
mod ops;
mod places;
mod stepping;
mod storage;

use index_vec::{IndexVec, index_vec};
use rustc_hash::FxHashMap;
use sem_core::diagnostic::Diagnostic;
use sem_core::ir::{ExprId, FuncId, Program, VarId};
use sem_core::source::Span;
use sem_core::types::{ParamId, TypeId};
use sem_core::{Map, Set};

use crate::bytecode::{Bytecode, Instr, Pc, Reg, Routine, RoutineId};
use crate::heap::layout::FieldOffsets;
use crate::heap::{Layout, LayoutId, Repr};
use crate::{Limits, RuntimeError};

/// How many routines a program may have beyond one for each function.
const MOST_INSTANCES: usize = 100_000;
/// How many instructions those may bring a program to.
const MOST_INSTRUCTIONS: usize = 20_000_000;

/// Lowers a program that the verifier has accepted, to start at `entry` and run within limits.
pub fn lower(program: &Program, entry: FuncId, limits: &Limits) -> Lowered {
    let counts_steps = limits.steps != u64::MAX;
    Lowerer { counts_steps, ..Lowerer::new(program, Some(entry)) }.lower_from([entry])
}

/// Likewise, and so that a run can be watched: every variable can be found, and is known to be
/// assigned or not, and every copy is really made.
pub fn lower_for_stepping(program: &Program, entry: FuncId, limits: &Limits) -> Lowered {
    let counts_steps = limits.steps != u64::MAX;
    let storage =
        storage::Storage::of(program, Some(entry), !stepping::has_closures_to_draw(program));
    Lowerer { counts_steps, is_stepped: true, storage, ..Lowerer::new(program, Some(entry)) }
        .lower_from([entry])
}

/// Lowers every function that is written in a program, to be read. It need have no entry.
pub fn lower_all(program: &Program) -> Lowered {
    let lowerer = Lowerer::new(program, program.entry);
    let written = program.functions.iter_enumerated().filter(|&(id, function)| {
        let is_closure = lowerer.storage.closures[id].depth > 0;
        function.body.is_some() && !function.span.is_built_in() && !is_closure
    });
    let roots: Vec<_> = program.entry.into_iter().chain(written.map(|(id, _)| id)).collect();
    lowerer.lower_from(roots)
}

type Lowered = Result<Bytecode, Box<RuntimeError>>;

/// The representation of each type parameter in scope.
type Generics = Vec<(ParamId, Repr)>;

/// A function as one routine has it.
#[derive(Clone, PartialEq, Eq, Hash)]
struct Instance {
    function: FuncId,
    generics: Generics,
    /// For a library function that allocates or frees cells, the program's call that it works for.
    /// Errors and leaks name that call, since the library's own code has no place in the source.
    client: Option<ExprId>,
}

struct Lowerer<'p> {
    program: &'p Program,
    storage: storage::Storage,
    methods: methods::Methods,
    out: Bytecode,
    /// The routines that have been asked for; those past `out.routines` are still to be lowered.
    instances: Set<Instance>,
    layouts: FxHashMap<Layout, LayoutId>,
    record_layouts: FxHashMap<(TypeId, Vec<Repr>), LayoutId>,
    offsets: FieldOffsets,
    global_slots: Map<VarId, u32>,
    /// The built-in functions that allocate or free cells, themselves or through others.
    cell_handlers: Set<FuncId>,
    is_stepped: bool,
    counts_steps: bool,

    // The routine being lowered.
    function: FuncId,
    generics: Generics,
    client: Option<ExprId>,
    frame: emit::Frame,
    homes: IndexVec<VarId, places::Home>,
    /// The `out` and `in out` parameters, and the registers that the caller reads them from.
    results: Vec<(VarId, Reg)>,
    unmade: Vec<aggregates::Unmade>,
    makers: Vec<aggregates::Maker>,
    /// The captures that are in registers for the length of a loop, and whether there is one.
    held: FxHashMap<VarId, Reg>,
    is_in_loop: bool,
    /// The operands of places that have been evaluated ahead of their use.
    pinned: FxHashMap<ExprId, Reg>,
}

impl<'p> Lowerer<'p> {
    fn new(program: &'p Program, entry: Option<FuncId>) -> Lowerer<'p> {
        let strings = program.strings.len() as u32;
        Lowerer {
            program,
            storage: storage::Storage::of(program, entry, true),
            methods: methods::Methods::of(program),
            out: Bytecode {
                globals: strings,
                global_references: (0..strings).collect(),
                ..Bytecode::default()
            },
            instances: Set::default(),
            layouts: FxHashMap::default(),
            record_layouts: FxHashMap::default(),
            offsets: FieldOffsets::of(&program.types),
            global_slots: Map::default(),
            cell_handlers: calls::cell_handlers(program),
            is_stepped: false,
            counts_steps: false,
            unmade: Vec::new(),
            makers: Vec::new(),
            function: FuncId::from_raw(0),
            generics: Vec::new(),
            client: None,
            frame: emit::Frame::default(),
            homes: index_vec![places::Home::default(); program.variables.len()],
            results: Vec::new(),
            held: FxHashMap::default(),
            is_in_loop: false,
            pinned: FxHashMap::default(),
        }
    }

    fn lower_from(mut self, roots: impl IntoIterator<Item = FuncId>) -> Lowered {
        self.lay_out_classes();
        for root in roots {
            let params = &self.program.functions[root].type_params;
            self.routine_for(root, params.iter().map(|&param| (param, Repr::Word)).collect());
        }
        while let Some(Instance { function, generics, client }) =
            self.instances.get_index(self.out.routines.len()).cloned()
        {
            let too_many = self.instances.len() > self.program.functions.len() + MOST_INSTANCES;
            if !generics.is_empty() && (too_many || self.out.code.len() > MOST_INSTRUCTIONS) {
                return Err(too_many_instances(self.program.functions[function].span).into());
            }
            self.client = client;
            self.routine(function, generics);
        }
        self.out.labels = self.storage.unions.into_values().map(|labels| labels.constant).collect();
        Ok(self.out)
    }

    fn routine_for(&mut self, function: FuncId, generics: Generics) -> RoutineId {
        self.routine_of(Instance { function, generics, client: None })
    }

    fn routine_of(&mut self, instance: Instance) -> RoutineId {
        RoutineId::new(self.instances.insert_full(instance).0)
    }

    fn routine(&mut self, function: FuncId, generics: Generics) {
        (self.function, self.generics, self.frame) = (function, generics, emit::Frame::default());
        let (start, body) = (self.here(), self.program.functions[function].body);
        let site = body.unwrap_or(ExprId::from_raw(0));
        let arguments = self.receive_arguments(site);
        if let Some(body) = body {
            self.effect(body);
            if self.is_stepped && self.program.entry != Some(function) {
                self.note_end_of_scope(body);
            }
        }
        let zero = self.constant(site, 0);
        self.leave(site, zero);
        let makers = self.here();
        self.emit_makers();
        self.shorten_returns(start);
        let results = self.results.iter().flat_map(|&(_, cell)| [cell, cell + 1]).collect();
        let frame_size = self.frame.size;
        self.out.routines.push(Routine { function, start, frame_size, arguments, results, makers });
    }

    /// Returns at once where the code would jump to a return.
    fn shorten_returns(&mut self, start: Pc) {
        let code = &mut self.out.code;
        for pc in (start as usize..code.len()).rev().filter(|_| !self.is_stepped) {
            if let Instr::Jump(target) = code[pc]
                && let Instr::Return(result) = code[target as usize]
            {
                code[pc] = Instr::Return(result);
            }
        }
    }

    /// Ends the routine, with the parameters that pass results back where the caller expects them.
    fn leave(&mut self, site: ExprId, result: Reg) {
        self.hand_back_results(site);
        self.emit(site, Instr::Return(result));
    }
}

fn too_many_instances(span: Span) -> RuntimeError {
    let message = "the generic functions need more than 100,000 instances, which is the limit";
    let diagnostic =
        Diagnostic::coded("limit::instances", span, message).label("one of them is of this");
    RuntimeError { diagnostic, stack: Vec::new() }
}
