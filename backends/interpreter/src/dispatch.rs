//! The loop over instructions, and the translation of the bytecode to the form that it runs.
//!
//! Choosing the next instruction costs more than most instructions do. So two that often come
//! together have an opcode of their own, which replaces that of the first. The second stays as it
//! is, to be jumped to and to fail, so positions mean what they do in the bytecode.

use sem_runtime::Runtime;
use sem_runtime::bytecode::{Instr, Operand, Pc};

use crate::cpu::{Cpu, Slot};
use crate::operations::{self, Flow, with_operations};
use crate::{Machine, Observer, Pause};

macro_rules! define_dispatch {
    ([$($name:ident)*] $($first:ident + $($second:ident)+;)*) => { pastey::paste! {
        #[derive(Clone, Copy)]
        pub(crate) enum Opcode {
            $($name,)*
            $($([<$first Then $second>],)+)*
        }

        fn opcode(instr: Instr, next: Option<&Instr>) -> Opcode {
            match (instr, next) {
                $($((Instr::$first(..), Some(Instr::$second(..))) => Opcode::[<$first Then $second>],)+)*
                $((Instr::$name(..), _) => Opcode::$name,)*
            }
        }

        #[inline(always)]
        fn perform(cpu: &mut Cpu<'_, '_>) -> Result<(), Pause> {
            match cpu.slot().opcode {
                $(Opcode::$name => in_turn!(cpu, $name),)*
                $($(Opcode::[<$first Then $second>] => in_turn!(cpu, $first $second),)+)*
            }
            Ok(())
        }
    }};
}

macro_rules! in_turn {
    ($cpu:ident, $($name:ident)+) => {{
        $(match operations::$name($cpu)? {
            Flow::Next => $cpu.advance(),
            Flow::Elsewhere => {
                keep_apart();
                return Ok(());
            }
        })+
        keep_apart();
    }};
}

/// Stops the compiler from sharing the like endings of the arms, which would cost each a jump.
#[inline(always)]
fn keep_apart() {
    std::hint::black_box(());
}

/// The pairs follow from how the lowering works: an operand is fetched just before its use,
/// arguments just before their call, and a loop ends by counting and testing.
macro_rules! with_pairs {
    ($cpu:ident; $($name:ident $operands:tt $body:block)*) => { define_dispatch! { [$($name)*]
        Const + Const Move LoadField Call Return Service CheckRange Less JumpIfLessOrEqual StoreField StoreCell StoreVector StoreItem
            Multiply32 Divide32 Multiply64 Divide64 Remainder
            AddExtended SubtractExtended MultiplyExtended DivideExtended RemainderExtended
            AddFloat SubtractFloat MultiplyFloat DivideFloat LessFloat
            AddSingle SubtractSingle MultiplySingle DivideSingle LessSingle;
        Move + Move Const LoadField AddImmediate32 AddImmediate64 CheckObject CheckFinite Jump Return Service
            Call CallMethod CallClosure TailCall TailCallClosure;
        LoadField + LoadField Move Const Return Call CallMethod LoadVector StoreVector LoadItem StoreItem
            LoadCell StoreCell Add32 AddImmediate32 Subtract32 Multiply32 Add64
            JumpIfLess JumpIfLessOrEqual JumpIfEqualImmediate JumpIfNotEqualImmediate;
        StoreField + StoreField Move Return;
        LoadVector + Add32 Subtract32 Multiply32 LoadVector StoreVector JumpIfLessOrEqual JumpIfLessImmediate;
        StoreVector + AddImmediate32 Add32;
        StoreItem + Const AddImmediate64;
        CheckRange + LoadField;
        LoadElement + LoadItem StoreItem;
        LoadItem + AddExtended Add64 JumpIfLessOrEqual JumpIfEqualImmediate;
        LoadGlobal + Move Const LoadGlobal LoadItem StoreItem LoadElement;
        LoadGlobalCell + LoadGlobalCell LoadItem AddImmediate64 Add64 JumpIfLess JumpIfLessOrEqual;
        New + Const Move;
        Add32 + Add32 AddImmediate32 LoadVector StoreVector StoreField Return JumpIfLess;
        AddImmediate32 + Move LoadField LoadVector StoreField Call
            JumpIfLess JumpIfLessOrEqual JumpIfLessImmediate JumpIfGreaterImmediate JumpIfNotEqualImmediate;
        Subtract32 + LoadVector;
        Multiply32 + Add32 AddImmediate32 Subtract32;
        Add64 + LoadItem StoreItem StoreGlobalCell Return;
        AddImmediate64 + Const CheckRangeImmediate LoadItem StoreCell StoreGlobalCell Call TailCall
            JumpIfLess JumpIfLessOrEqual JumpIfLessImmediate;
        Subtract64 + LoadItem StoreItem;
        AddFloat + CheckFloat;
        SubtractFloat + CheckFloat;
        MultiplyFloat + CheckFloat;
        DivideFloat + CheckFloat;
        LessFloat + JumpIfEqualImmediate JumpIfNotEqualImmediate;
        AddSingle + AddSingle SubtractSingle MultiplySingle;
        SubtractSingle + AddSingle MultiplySingle;
        MultiplySingle + AddSingle SubtractSingle MultiplySingle DivideSingle;
        LessSingle + JumpIfEqualImmediate JumpIfNotEqualImmediate;
        CheckObject + Call;
        CheckPointer + LoadField LoadCell StoreCell;
        CheckAssigned + Move;
    }};
}
with_operations!(with_pairs);

/// Runs instructions until one cannot be completed, or with an observer runs just one.
pub(crate) fn execute<O: Observer>(machine: &mut Machine, runtime: &mut Runtime<'_>) -> Pause {
    let mut cpu = Cpu::resume(machine, runtime);
    let pause = loop {
        match perform(&mut cpu) {
            Err(pause) => break pause,
            Ok(()) if O::WATCHES => break Pause::Watched,
            Ok(()) => {}
        }
    };
    cpu.pause();
    pause
}

/// The code, ready to run. An observer sees each instruction, so with one there are no pairs.
pub(crate) fn translate<O: Observer>(runtime: &Runtime<'_>) -> Vec<Slot> {
    let code = &runtime.bytecode.code;
    let slot = |(pc, &instr): (usize, &Instr)| Slot {
        opcode: opcode(instr, code.get(pc + 1).filter(|_| !O::WATCHES)),
        operands: operands(runtime, instr, pc as Pc),
    };
    code.iter().enumerate().map(slot).collect()
}

fn operands(runtime: &Runtime<'_>, instr: Instr, pc: Pc) -> [u32; 3] {
    let (bytecode, mut operands) = (runtime.bytecode, [0; 3]);
    let distance = |target: Pc| target.wrapping_sub(pc).wrapping_mul(size_of::<Slot>() as u32);
    let mut free = operands.iter_mut();
    let mut add = |value: u32| free.next().into_iter().for_each(|operand| *operand = value);
    instr.each_operand(|operand| match operand {
        Operand::Word(word) => [word as u32, (word >> 32) as u32].into_iter().for_each(&mut add),
        Operand::Pc(target) => add(distance(target)),
        Operand::RoutineId(routine) => add(distance(bytecode.routines[routine].start)),
        Operand::Immediate(value) => add(value as u32),
        Operand::LayoutId(layout) => add(layout.raw()),
        Operand::ExprId(site) => add(site.raw()),
        Operand::Reg(value)
        | Operand::Out(value)
        | Operand::Count(value)
        | Operand::Slot(value)
        | Operand::Offset(value)
        | Operand::TableId(value)
        | Operand::ServiceId(value) => add(value),
    });
    if let Instr::New(_, layout) = instr {
        add(bytecode.layouts.least_size(layout) as u32);
    }
    operands
}
