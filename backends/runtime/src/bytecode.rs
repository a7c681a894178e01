//! The bytecode: instructions over typed registers.
//!
//! A register is one untagged 64-bit word. Integers of every width are kept sign-extended, floats
//! of every width as doubles, and a reference is an address in the heap, with 0 for null.
//!
//! Frames overlap. A caller puts the arguments in its topmost registers, which become the callee's
//! first, and reads `out` parameters back from them after the call.
//!
//! A *cell* is a value and, in the next word, a flag that says whether it has been assigned. Only
//! languages that check for unassigned reads use cells.

use index_vec::IndexVec;
use rustc_hash::FxHashMap;
use sem_core::hierarchy::{ClassId, Inherited};
use sem_core::ir::{Check, ExprId, FuncId, Reading};

use crate::heap::{LayoutId, Layouts};

/// A register, counted from the start of the frame.
pub type Reg = u32;

/// The position of an instruction in [`Bytecode::code`].
pub type Pc = u32;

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
    /// The services that instructions ask for.
    pub services: Vec<Service>,
    /// The layouts of heap objects.
    pub layouts: Layouts,
    /// The number of global slots. The string literals are in the first ones.
    pub globals: u32,
    /// The global slots that hold references.
    pub global_references: Vec<u32>,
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
}

/// The code of one function, for one choice of representations for its type parameters.
#[derive(Clone, Copy, Debug)]
pub struct Routine {
    /// The function.
    pub function: FuncId,
    /// Its first instruction.
    pub start: Pc,
    /// The number of registers that it uses.
    pub frame_size: u32,
}

/// The implementations of one method, by the position of the receiver's class in preorder.
#[derive(Debug)]
pub struct MethodTable {
    pub(crate) first_class: u32,
    /// An entry for each class. Empty if the tables together would be the square of the program.
    pub(crate) flat: Vec<RoutineId>,
    pub(crate) sparse: Inherited<RoutineId>,
}

impl MethodTable {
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

    /// The routine that an instruction belongs to.
    pub fn routine_at(&self, pc: Pc) -> &Routine {
        let routines = &self.routines.raw;
        &routines[routines.partition_point(|routine| routine.start <= pc).saturating_sub(1)]
    }
}

/// An instruction. Where there is a destination register, it is the first operand.
#[derive(Clone, Copy, Debug)]
pub enum Instr {
    /// Copies a register.
    Move(Reg, Reg),
    /// Loads a word.
    Const(Reg, u64),
    /// Loads a global slot.
    LoadGlobal(Reg, u32),
    /// Stores a register in a global slot.
    StoreGlobal(u32, Reg),

    /// Adds 32-bit integers, wrapping round.
    Add32(Reg, Reg, Reg),
    /// Adds a constant likewise.
    AddImmediate32(Reg, Reg, i32),
    /// Subtracts likewise.
    Subtract32(Reg, Reg, Reg),
    /// Multiplies likewise.
    Multiply32(Reg, Reg, Reg),
    /// Divides likewise.
    Divide32(Reg, Reg, Reg),
    /// Adds 64-bit integers; overflow is an error.
    Add64(Reg, Reg, Reg),
    /// Adds a constant likewise.
    AddImmediate64(Reg, Reg, i32),
    /// Subtracts likewise.
    Subtract64(Reg, Reg, Reg),
    /// Multiplies likewise.
    Multiply64(Reg, Reg, Reg),
    /// Divides likewise.
    Divide64(Reg, Reg, Reg),
    /// The remainder of finite integers of any width.
    Remainder(Reg, Reg, Reg),
    /// Adds integers that may be infinite.
    AddExtended(Reg, Reg, Reg),
    /// Subtracts likewise.
    SubtractExtended(Reg, Reg, Reg),
    /// Multiplies likewise.
    MultiplyExtended(Reg, Reg, Reg),
    /// Divides likewise.
    DivideExtended(Reg, Reg, Reg),
    /// Takes the remainder likewise.
    RemainderExtended(Reg, Reg, Reg),

    /// Adds doubles.
    AddFloat(Reg, Reg, Reg),
    /// Subtracts doubles.
    SubtractFloat(Reg, Reg, Reg),
    /// Multiplies doubles.
    MultiplyFloat(Reg, Reg, Reg),
    /// Divides doubles.
    DivideFloat(Reg, Reg, Reg),
    /// Negates a double.
    NegateFloat(Reg, Reg),
    /// Gives 1 if two doubles are equal, else 0.
    EqualFloat(Reg, Reg, Reg),
    /// Gives 1 if the first double is the smaller.
    LessFloat(Reg, Reg, Reg),
    /// Gives 1 if the first double is the smaller or they are equal.
    LessOrEqualFloat(Reg, Reg, Reg),
    /// Rounds a double to the nearest 32-bit float.
    RoundToFloat32(Reg, Reg),
    /// Converts an integer to a double; the largest integer and its negation are infinite.
    ExtendedToFloat(Reg, Reg),
    /// Converts a finite integer to a double.
    IntToFloat(Reg, Reg),

    /// Jumps forward.
    Jump(Pc),
    /// Jumps back, which costs a step.
    Loop(Pc),
    /// Jumps if two words are equal.
    JumpIfEqual(Reg, Reg, Pc),
    /// Jumps if they differ.
    JumpIfNotEqual(Reg, Reg, Pc),
    /// Jumps if the first ordinal is the smaller.
    JumpIfLess(Reg, Reg, Pc),
    /// Jumps unless the first ordinal is the greater.
    JumpIfLessOrEqual(Reg, Reg, Pc),
    /// Jumps if a word equals a constant.
    JumpIfEqualImmediate(Reg, i32, Pc),
    /// Jumps if it does not.
    JumpIfNotEqualImmediate(Reg, i32, Pc),
    /// Jumps if an ordinal is below a constant.
    JumpIfLessImmediate(Reg, i32, Pc),
    /// Jumps if it is above.
    JumpIfGreaterImmediate(Reg, i32, Pc),

    /// Calls a routine on the arguments that start at the second register. Every call costs a step.
    Call(Reg, Reg, RoutineId),
    /// Calls what a method table gives for the first argument's class.
    CallMethod(Reg, Reg, u32),
    /// Calls the closure that is the first argument.
    CallClosure(Reg, Reg),
    /// Moves this many arguments to the start of the frame, and goes to a routine.
    TailCall(Reg, u32, RoutineId),
    /// Likewise, to the closure that is the first argument.
    TailCallClosure(Reg, u32),
    /// Ends the routine with a register as its result.
    Return(Reg),
    /// Loads the closure that is this many levels out from the running one.
    Outer(Reg, u32),
    /// Runs one of [`Bytecode::services`] on the arguments that start at the second register.
    Service(Reg, Reg, u32),

    /// Makes an object of a fixed size, filled with zeros.
    New(Reg, LayoutId),
    /// Loads the word at an offset in an object, which must not be null.
    LoadField(Reg, Reg, u32),
    /// Stores the last register at an offset in an object.
    StoreField(Reg, u32, Reg),
    /// Loads the cell at an offset, which must have been assigned.
    LoadCell(Reg, Reg, u32),
    /// Assigns the cell at an offset.
    StoreCell(Reg, u32, Reg),
    /// Loads from an array of words, checking the index.
    LoadElement(Reg, Reg, Reg),
    /// Stores the last register in an array of words.
    StoreElement(Reg, Reg, Reg),
    /// Loads from an array of cells; the cell must have been assigned.
    LoadItem(Reg, Reg, Reg),
    /// Assigns a cell of an array.
    StoreItem(Reg, Reg, Reg),
    /// Loads the flag of a cell of an array.
    LoadItemFlag(Reg, Reg, Reg),
    /// Makes a cell of an array unassigned.
    ClearItem(Reg, Reg),
    /// Gives 1 if a reference is to an object of a class or a descendant, else 0.
    IsInstance(Reg, Reg, ClassId),

    /// Fails unless the flag in a register is set.
    CheckAssigned(Reg),
    /// Fails if a pointer is null or dangling.
    CheckPointer(Reg),
    /// Fails if a double is zero.
    CheckDivisor(Reg),
    /// Fails if a double is not a number, or is infinite although its two operands are not.
    CheckFloat(Reg, Reg, Reg),
    /// Fails unless the first ordinal is between the other two.
    CheckRange(Reg, Reg, Reg),
}

/// An operation that is rare or long enough to be a call into [`crate::Runtime`].
#[derive(Clone, Copy, Debug)]
pub enum Service {
    /// Makes an array from its lowest and highest index.
    NewArray(LayoutId),
    /// Makes a vector from its length.
    NewVector(LayoutId),
    /// Makes the cell for a pointer.
    Allocate(LayoutId),
    /// Releases the cell of a pointer.
    Free,
    /// Copies an aggregate and those inside it.
    Copy,
    /// Stores a tag in a union, given the variant to select if these [`Bytecode::labels`] lack it.
    SetTag(u32),
    /// Compares two arrays by their contents.
    ArraysEqual,
    /// Compares two strings by their contents.
    StringsEqual,
    /// Joins two strings.
    Concatenate,
    /// Makes the printed form of a value.
    Format,
    /// Makes the name of an object's class.
    ClassName,
    /// Raises a number to a power.
    Power,
    /// The remainder of doubles.
    RemainderFloat,
    /// Writes the cells that are its arguments.
    Print,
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
