//! The instruction set. Each instruction is listed once, with its meaning and its operands.

use sem_core::ir::ExprId;

use super::RoutineId;
use crate::heap::LayoutId;

/// A register, counted from the start of the frame.
pub type Reg = u32;
/// The position of an instruction in the code.
pub type Pc = u32;
/// The register that an instruction writes.
type Out = Reg;
type Word = u64;
type Immediate = i32;
type Count = u32;
type Slot = u32;
type Offset = u32;
type TableId = u32;
type ServiceId = u32;

/// An operand of an instruction, for code that treats all instructions alike.
#[derive(Clone, Copy, Debug)]
#[allow(missing_docs, reason = "each is named after its type")]
pub enum Operand {
    Reg(Reg),
    Out(Reg),
    Pc(Pc),
    Word(Word),
    Immediate(Immediate),
    Count(Count),
    Slot(Slot),
    Offset(Offset),
    TableId(TableId),
    ServiceId(ServiceId),
    RoutineId(RoutineId),
    LayoutId(LayoutId),
    ExprId(ExprId),
}

macro_rules! instructions {
    ($($(#[$doc:meta])* $name:ident($($operand:ident: $ty:ident),*),)*) => {
        /// An instruction. Where there is a destination register, it is the first operand.
        #[derive(Clone, Copy, Debug)]
        pub enum Instr {
            $($(#[$doc])* $name($($ty),*),)*
        }

        impl Instr {
            /// The name of its variant.
            pub fn name(self) -> &'static str {
                match self {
                    $(Instr::$name(..) => stringify!($name),)*
                }
            }

            /// Visits its operands in order.
            #[inline]
            pub fn each_operand(self, mut visit: impl FnMut(Operand)) {
                match self {
                    $(Instr::$name($($operand),*) => { $(visit(Operand::$ty($operand));)* })*
                }
            }
        }
    };
}

instructions! {
    /// Copies a register.
    Move(to: Out, from: Reg),
    /// Loads a word.
    Const(to: Out, value: Word),
    /// Loads a global slot.
    LoadGlobal(to: Out, slot: Slot),
    /// Stores a register in a global slot.
    StoreGlobal(slot: Slot, from: Reg),
    /// Loads the cell that starts at a global slot, which must have been assigned.
    LoadGlobalCell(to: Out, slot: Slot),
    /// Assigns it.
    StoreGlobalCell(slot: Slot, from: Reg),

    /// Adds 32-bit integers, wrapping round.
    Add32(to: Out, a: Reg, b: Reg),
    /// Adds a constant likewise.
    AddImmediate32(to: Out, a: Reg, b: Immediate),
    /// Subtracts likewise.
    Subtract32(to: Out, a: Reg, b: Reg),
    /// Multiplies likewise.
    Multiply32(to: Out, a: Reg, b: Reg),
    /// Divides likewise.
    Divide32(to: Out, a: Reg, b: Reg),
    /// Adds 64-bit integers, wrapping round.
    AddLong(to: Out, a: Reg, b: Reg),
    /// Subtracts likewise.
    SubtractLong(to: Out, a: Reg, b: Reg),
    /// Multiplies likewise.
    MultiplyLong(to: Out, a: Reg, b: Reg),
    /// Divides likewise.
    DivideLong(to: Out, a: Reg, b: Reg),
    /// Adds 64-bit integers; overflow is an error.
    Add64(to: Out, a: Reg, b: Reg),
    /// Adds a constant likewise.
    AddImmediate64(to: Out, a: Reg, b: Immediate),
    /// Subtracts likewise.
    Subtract64(to: Out, a: Reg, b: Reg),
    /// Multiplies likewise.
    Multiply64(to: Out, a: Reg, b: Reg),
    /// Divides likewise.
    Divide64(to: Out, a: Reg, b: Reg),
    /// The remainder of finite integers of any width.
    Remainder(to: Out, a: Reg, b: Reg),
    /// Adds integers that may be infinite.
    AddExtended(to: Out, a: Reg, b: Reg),
    /// Subtracts likewise.
    SubtractExtended(to: Out, a: Reg, b: Reg),
    /// Multiplies likewise.
    MultiplyExtended(to: Out, a: Reg, b: Reg),
    /// Divides likewise.
    DivideExtended(to: Out, a: Reg, b: Reg),
    /// Takes the remainder likewise.
    RemainderExtended(to: Out, a: Reg, b: Reg),

    /// Gives 1 if two words are equal, else 0.
    Equal(to: Out, a: Reg, b: Reg),
    /// Gives 1 if they differ.
    NotEqual(to: Out, a: Reg, b: Reg),
    /// Gives 1 if the first ordinal is the smaller.
    Less(to: Out, a: Reg, b: Reg),
    /// Gives 1 unless it is the greater.
    LessOrEqual(to: Out, a: Reg, b: Reg),

    /// Adds doubles.
    AddFloat(to: Out, a: Reg, b: Reg),
    /// Subtracts doubles.
    SubtractFloat(to: Out, a: Reg, b: Reg),
    /// Multiplies doubles.
    MultiplyFloat(to: Out, a: Reg, b: Reg),
    /// Divides doubles.
    DivideFloat(to: Out, a: Reg, b: Reg),
    /// Negates a double.
    NegateFloat(to: Out, a: Reg),
    /// Gives 1 if two doubles are equal, else 0.
    EqualFloat(to: Out, a: Reg, b: Reg),
    /// Gives 1 if the first double is the smaller.
    LessFloat(to: Out, a: Reg, b: Reg),
    /// Gives 1 if the first double is the smaller or they are equal.
    LessOrEqualFloat(to: Out, a: Reg, b: Reg),
    /// Converts an integer to a double; the largest integer and its negation are infinite.
    ExtendedToFloat(to: Out, a: Reg),
    /// Converts a finite integer to a double.
    IntToFloat(to: Out, a: Reg),

    /// Adds singles.
    AddSingle(to: Out, a: Reg, b: Reg),
    /// Subtracts singles.
    SubtractSingle(to: Out, a: Reg, b: Reg),
    /// Multiplies singles.
    MultiplySingle(to: Out, a: Reg, b: Reg),
    /// Divides singles.
    DivideSingle(to: Out, a: Reg, b: Reg),
    /// Gives 1 if two singles are equal, else 0.
    EqualSingle(to: Out, a: Reg, b: Reg),
    /// Gives 1 if the first single is the smaller.
    LessSingle(to: Out, a: Reg, b: Reg),
    /// Gives 1 if the first single is the smaller or they are equal.
    LessOrEqualSingle(to: Out, a: Reg, b: Reg),
    /// Converts a finite integer to a single.
    IntToSingle(to: Out, a: Reg),
    /// Converts a single to a double.
    Widen(to: Out, a: Reg),
    /// Rounds a double to the nearest single.
    Narrow(to: Out, a: Reg),

    /// Counts a call or a turn of a loop. Only a run whose steps are limited has these.
    Step(),
    /// Jumps.
    Jump(target: Pc),
    /// Jumps if two words are equal.
    JumpIfEqual(a: Reg, b: Reg, target: Pc),
    /// Jumps if they differ.
    JumpIfNotEqual(a: Reg, b: Reg, target: Pc),
    /// Jumps if the first ordinal is the smaller.
    JumpIfLess(a: Reg, b: Reg, target: Pc),
    /// Jumps unless the first ordinal is the greater.
    JumpIfLessOrEqual(a: Reg, b: Reg, target: Pc),
    /// Jumps if a word equals a constant.
    JumpIfEqualImmediate(a: Reg, b: Immediate, target: Pc),
    /// Jumps if it does not.
    JumpIfNotEqualImmediate(a: Reg, b: Immediate, target: Pc),
    /// Jumps if an ordinal is below a constant.
    JumpIfLessImmediate(a: Reg, b: Immediate, target: Pc),
    /// Jumps if it is above.
    JumpIfGreaterImmediate(a: Reg, b: Immediate, target: Pc),

    /// Calls a routine on the arguments that start at the second register.
    Call(to: Out, first: Reg, routine: RoutineId),
    /// Calls what a method table gives for the first argument's class.
    CallMethod(to: Out, first: Reg, table: TableId),
    /// Calls the closure that is the first argument.
    CallClosure(to: Out, first: Reg),
    /// Moves this many arguments to the start of the frame, and goes to a routine.
    TailCall(first: Reg, count: Count, routine: RoutineId),
    /// Likewise, to the closure that is the first argument.
    TailCallClosure(first: Reg, count: Count),
    /// Ends the routine with a register as its result.
    Return(from: Reg),
    /// Loads the closure that is this many levels out from the running one.
    Outer(to: Out, levels: Count),
    /// Runs one of the program's services on the arguments that start at the second register.
    Service(to: Out, first: Reg, service: ServiceId),

    /// Makes an object of a fixed size, filled with zeros.
    New(to: Out, layout: LayoutId),
    /// Makes the cell for a pointer, and notes the node that allocates it.
    Allocate(to: Out, layout: LayoutId, site: ExprId),
    /// Releases the cell of a pointer, which must be in use, and notes the node that frees it.
    Free(pointer: Reg, site: ExprId),
    /// Loads the word at an offset in an object, which must not be null.
    LoadField(to: Out, object: Reg, at: Offset),
    /// Stores the last register at an offset in an object.
    StoreField(object: Reg, at: Offset, from: Reg),
    /// Loads the cell at an offset, which must have been assigned.
    LoadCell(to: Out, object: Reg, at: Offset),
    /// Assigns the cell at an offset.
    StoreCell(object: Reg, at: Offset, from: Reg),
    /// Loads from a vector, checking the index.
    LoadVector(to: Out, vector: Reg, index: Reg),
    /// Stores the last register in a vector.
    StoreVector(vector: Reg, index: Reg, from: Reg),
    /// Loads from an array of words, checking the index.
    LoadElement(to: Out, array: Reg, index: Reg),
    /// Stores the last register in an array of words.
    StoreElement(array: Reg, index: Reg, from: Reg),
    /// Loads from an array of cells; the cell must have been assigned.
    LoadItem(to: Out, array: Reg, index: Reg),
    /// Assigns a cell of an array.
    StoreItem(array: Reg, index: Reg, from: Reg),
    /// Loads the flag of a cell of an array.
    LoadItemFlag(to: Out, array: Reg, index: Reg),
    /// Makes a cell of an array unassigned.
    ClearItem(array: Reg, index: Reg),
    /// Gives 1 if a reference is to an object of this class or a descendant, else 0.
    IsInstance(to: Out, object: Reg, class: LayoutId),

    /// Fails unless the flag in a register is set.
    CheckAssigned(flag: Reg),
    /// Fails if a reference is null.
    CheckObject(object: Reg),
    /// Fails if a pointer is null or dangling.
    CheckPointer(pointer: Reg),
    /// Fails if a double is zero.
    CheckDivisor(divisor: Reg),
    /// Fails if a double is not a number, or is infinite although its two operands are not.
    CheckFloat(result: Reg, a: Reg, b: Reg),
    /// Fails unless the first ordinal is between the other two.
    CheckRange(value: Reg, low: Reg, high: Reg),
    /// Fails unless it is between two constants.
    CheckRangeImmediate(value: Reg, low: Immediate, high: Immediate),
    /// Fails unless it is a finite one of the extended integers.
    CheckFinite(value: Reg),
}

impl Instr {
    /// The registers that it reads, in order, apart from the arguments of a call or a service.
    pub fn inputs(self) -> impl Iterator<Item = Reg> {
        let (mut inputs, mut count) = ([0; 3], 0);
        self.each_operand(|operand| {
            if let Operand::Reg(register) = operand {
                (inputs[count], count) = (register, count + 1);
            }
        });
        inputs.into_iter().take(count)
    }

    /// Where it may jump to.
    pub fn target(mut self) -> Option<Pc> {
        self.target_mut().copied()
    }

    pub(crate) fn target_mut(&mut self) -> Option<&mut Pc> {
        match self {
            Instr::Jump(target)
            | Instr::JumpIfEqual(.., target)
            | Instr::JumpIfNotEqual(.., target)
            | Instr::JumpIfLess(.., target)
            | Instr::JumpIfLessOrEqual(.., target)
            | Instr::JumpIfEqualImmediate(.., target)
            | Instr::JumpIfNotEqualImmediate(.., target)
            | Instr::JumpIfLessImmediate(.., target)
            | Instr::JumpIfGreaterImmediate(.., target) => Some(target),
            _ => None,
        }
    }

    /// The register that refers to the object that it stores into.
    pub fn changed_object(self) -> Option<Reg> {
        match self {
            Instr::StoreField(object, ..)
            | Instr::StoreCell(object, ..)
            | Instr::Free(object, _)
            | Instr::StoreVector(object, ..)
            | Instr::StoreElement(object, ..)
            | Instr::StoreItem(object, ..)
            | Instr::ClearItem(object, _) => Some(object),
            _ => None,
        }
    }
}
