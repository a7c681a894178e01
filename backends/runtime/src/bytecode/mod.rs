//! The bytecode: instructions over typed registers.
//!
//! A register is one untagged 64-bit word. Integers of every width are kept sign-extended, a
//! single's bits are zero-extended, and a reference is an address in the heap, with 0 for null.
//!
//! Frames overlap. A caller puts the arguments in its topmost registers, which become the callee's
//! first, and reads `out` parameters back from them after the call.
//!
//! A *cell* is a value and, in the next word, a flag that says whether it has been assigned. Only
//! languages that check for unassigned reads use cells.

mod instructions;
mod listing;
mod variables;

use index_vec::IndexVec;
use rustc_hash::FxHashMap;
use sem_core::hierarchy::Inherited;
use sem_core::ir::{Check, ExprId, FuncId, Reading};
use sem_core::types::TypeId;

pub use self::instructions::{Instr, Operand, Pc, Reg};
pub use self::listing::Listed;
pub use self::variables::{Holder, Variables};
use crate::heap::{LayoutId, Layouts};

index_vec::define_index_type! {
    /// A [`Routine`].
    pub struct RoutineId = u32;
}

/// A lowered program.
#[derive(Debug, Default)]
pub struct Bytecode {
    /// The instructions of all the routines. The entry routine is first.
    pub code: Vec<Instr>,
    /// For each instruction, where it came from and which registers hold references at it.
    pub sites: Vec<Site>,
    /// The routines, in the order of their code.
    pub routines: IndexVec<RoutineId, Routine>,
    /// A table for each method that is overridden.
    pub methods: Vec<MethodTable>,
    /// For each union, the position of the variant that each constant label selects.
    pub labels: Vec<FxHashMap<u64, u32>>,
    /// The services that instructions ask for, each with the number of registers that it takes.
    pub services: Vec<(Service, u32)>,
    /// The layouts of heap objects.
    pub layouts: Layouts,
    /// The number of global slots. The string literals are in the first ones.
    pub globals: u32,
    /// The global slots that hold references.
    pub global_references: Vec<u32>,
    /// Where the variables are. Empty unless the program was lowered for stepping.
    pub variables: Variables,
    /// Lists of registers that hold references, as a register and the rest of its list. Lists share
    /// their tails, so each instruction's costs one link at most.
    pub(crate) live_links: Vec<(Reg, Live)>,
}

/// A list of registers in [`Bytecode::live_links`].
pub(crate) type Live = Option<u32>;

/// What is known about one instruction.
#[derive(Clone, Copy, Debug)]
pub struct Site {
    /// The IR node that it implements.
    pub expr: ExprId,
    pub(crate) live: Live,
    /// Where to go if its object is null, because that is an aggregate which has not been used yet.
    /// The code there makes it, and comes back to try again.
    pub on_null: Option<Pc>,
}

/// The code of one function, for one choice of representations for its type parameters.
#[derive(Clone, Debug)]
pub struct Routine {
    /// The function.
    pub function: FuncId,
    /// Its first instruction.
    pub start: Pc,
    /// The number of registers that it uses.
    pub frame_size: u32,
    /// How many of those its arguments come in.
    pub arguments: u32,
    /// The registers that its caller reads after the call.
    pub results: Vec<Reg>,
    /// Where the code starts that makes aggregates, which comes last and seldom runs.
    pub makers: Pc,
}

/// The implementations of one method, by the position of the receiver's class in preorder.
#[derive(Debug)]
pub struct MethodTable {
    /// The method and those that override it.
    pub routines: Vec<RoutineId>,
    pub(crate) first_class: u32,
    /// An entry for each class. Empty if the tables together would be the square of the program.
    pub(crate) flat: Vec<RoutineId>,
    pub(crate) sparse: Inherited<RoutineId>,
}

impl MethodTable {
    /// The layout of the first class, and the routine for each from there, unless the table is sparse.
    pub fn flat(&self) -> Option<(u32, &[RoutineId])> {
        (!self.flat.is_empty()).then_some((self.first_class, &self.flat))
    }

    /// The routine to call on an object with this layout.
    #[inline]
    pub fn target(&self, class: LayoutId) -> Option<RoutineId> {
        let flat = self.flat.get(class.raw().wrapping_sub(self.first_class) as usize);
        flat.copied().or_else(|| self.sparse.at(class.raw()))
    }
}

impl Bytecode {
    /// The registers that hold references while an instruction runs. During a call, the arguments
    /// are the callee's and are not among them.
    pub fn references_at(&self, pc: Pc) -> impl Iterator<Item = Reg> {
        let link = |live: Live| live.map(|index| self.live_links[index as usize]);
        std::iter::successors(link(self.sites[pc as usize].live), move |&(_, rest)| link(rest))
            .map(|(register, _)| register)
    }

    /// For each instruction, which of the first 64 registers are among its references.
    pub fn reference_masks(&self) -> Vec<u64> {
        let mut masks: Vec<u64> = Vec::with_capacity(self.live_links.len());
        for &(register, rest) in &self.live_links {
            let own = 1u64.checked_shl(register).unwrap_or(0);
            masks.push(own | rest.map_or(0, |rest| masks[rest as usize]));
        }
        self.sites.iter().map(|site| site.live.map_or(0, |live| masks[live as usize])).collect()
    }

    /// The most registers that any routine uses.
    pub fn largest_frame(&self) -> usize {
        self.routines.iter().map(|routine| routine.frame_size as usize).max().unwrap_or(0)
    }

    /// The instructions of a routine.
    pub fn extent(&self, routine: RoutineId) -> std::ops::Range<Pc> {
        let next = self.routines.get(routine + 1);
        self.routines[routine].start..next.map_or(self.code.len() as Pc, |next| next.start)
    }

    /// The routine that an instruction belongs to.
    pub fn routine_at(&self, pc: Pc) -> &Routine {
        let routines = &self.routines.raw;
        &routines[routines.partition_point(|routine| routine.start <= pc).saturating_sub(1)]
    }
}

/// An operation that is rare or long enough to be a call into [`crate::Runtime`].
#[derive(Clone, Copy, Debug)]
pub enum Service {
    /// Makes an array from its lowest and highest index.
    NewArray(LayoutId),
    /// Makes a vector from its length.
    NewVector(LayoutId),
    /// Copies an aggregate and those inside it.
    Copy,
    /// Stores a tag in a union, given the variant to select if these [`Bytecode::labels`] lack it.
    SetTag(u32),
    /// Applies a comparison to two aggregates, or an order to two pointers.
    Compare(sem_core::ir::Op, crate::heap::Repr),
    /// Compares two strings by their contents.
    StringsEqual,
    /// Joins two strings.
    Concatenate,
    /// Makes the printed form of a value of a type.
    Format(TypeId),
    /// Makes the name of an object's class.
    ClassName,
    /// Raises a number to a power.
    Power,
    /// The remainder of doubles.
    RemainderFloat,
    /// Writes the cells that are its arguments.
    Print,
    /// Writes one byte.
    WriteByte,
    /// Reads a value.
    Read(Reading),
    /// Warns of the cells that were never freed and that no argument reaches.
    ReportLeaks,
    /// Applies a check to its arguments.
    Check(Check),
    /// Fails because a cast does not fit its argument.
    FailCast,
    /// Fails because a union's active variant is another one.
    FailVariant,
    /// Fails because a function's result is unassigned.
    FailResult,
}

impl Service {
    /// Whether it may need room in the heap.
    pub fn allocates(self) -> bool {
        use Service::{ClassName, Concatenate, Copy, Format, NewArray, NewVector, Read};
        matches!(
            self,
            NewArray(_) | NewVector(_) | Copy | Concatenate | Format(_) | ClassName | Read(_)
        )
    }

    /// How many registers it takes, for a node of the IR with so many operands.
    pub(crate) fn arity(self, operands: usize) -> u32 {
        match self {
            Service::Read(_) | Service::FailResult => 0,
            Service::NewVector(_) | Service::Copy | Service::Format(_) | Service::ClassName => 1,
            Service::WriteByte | Service::FailCast | Service::FailVariant => 1,
            Service::NewArray(_) | Service::Compare(..) | Service::StringsEqual => 2,
            Service::Concatenate | Service::Power | Service::RemainderFloat => 2,
            Service::SetTag(_) => 3,
            Service::Check(_) => operands as u32,
            Service::Print | Service::ReportLeaks => 2 * operands as u32,
        }
    }
}
