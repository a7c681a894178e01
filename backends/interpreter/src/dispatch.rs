//! The loop over instructions, and the translation of the bytecode to the form that it runs.
//!
//! Choosing the next instruction costs more than most instructions do. So a run of instructions
//! that often come together has an opcode of its own, which replaces that of the first. The others
//! stay as they are, to be jumped to and to fail, so positions mean what they do in the bytecode.

use sem_runtime::Runtime;
use sem_runtime::bytecode::{Instr, Operand, Pc};

use crate::cpu::{Cpu, Slot};
use crate::operations::{self, Flow, with_operations};
use crate::{Machine, Observer, Pause};

macro_rules! define_dispatch {
    ([$($name:ident)*] $($run:ident = $first:ident $($rest:ident)+;)*) => {
        #[derive(Clone, Copy, PartialEq)]
        pub(crate) enum Opcode {
            $($name,)*
            $($run,)*
        }

        fn opcode(instr: Instr) -> Opcode {
            match instr {
                $(Instr::$name(..) => Opcode::$name,)*
            }
        }

        /// The first of the runs that some instructions start with.
        fn run_at(opcodes: &[Opcode]) -> Option<Opcode> {
            match opcodes {
                $([Opcode::$first, $(Opcode::$rest,)+ ..] => Some(Opcode::$run),)*
                _ => None,
            }
        }

        #[inline(always)]
        fn perform(cpu: &mut Cpu<'_, '_>) -> Result<(), Pause> {
            match cpu.slot().opcode {
                $(Opcode::$name => { then!(cpu, $name); })*
                $(Opcode::$run => { then!(cpu, $first); $(then!(cpu, $rest);)+ })*
            }
            Ok(())
        }
    };
}

macro_rules! then {
    ($cpu:ident, $name:ident) => {
        match operations::$name($cpu)? {
            Flow::Next => $cpu.advance(),
            Flow::Elsewhere => return Ok(()),
        }
    };
}

/// A longer run comes before any that it starts with.
macro_rules! with_runs {
    ($cpu:ident; $($name:ident $operands:tt $body:block)*) => { define_dispatch! { [$($name)*]
        ConstAdd32 = Const Add32;
    }};
}
with_operations!(with_runs);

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

pub(crate) fn translate(runtime: &Runtime<'_>, with_runs: bool) -> Vec<Slot> {
    let code = &runtime.bytecode.code;
    let opcodes: Vec<_> = code.iter().map(|&instr| opcode(instr)).collect();
    let slot = |(pc, &instr): (usize, &Instr)| Slot {
        opcode: run_at(&opcodes[pc..]).filter(|_| with_runs).unwrap_or(opcodes[pc]),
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
