//! The interpreter of `sem`: one loop over the bytecode, with its frames in a vector, so that the
//! depth of a program's recursion has nothing to do with the host's stack.

mod execute;
pub mod record;

use sem_runtime::bytecode::{Pc, Reg};
use sem_runtime::{Runtime, RuntimeError, Trap};

/// How a run can end early.
#[derive(Debug)]
pub enum Stop {
    /// The program failed, or passed a limit.
    Error(Box<RuntimeError>),
    /// Its output could not be written.
    Output(std::io::ErrorKind),
}

/// Runs a program to its end.
pub fn run(runtime: &mut Runtime<'_>) -> Result<(), Stop> {
    run_observed(runtime, &mut ())
}

/// Something that watches a run. The loop is compiled for each, so not watching costs nothing.
trait Observer {
    /// Sees an instruction before it runs, and says whether the run is to go on.
    #[inline]
    fn before(
        &mut self,
        _runtime: &Runtime<'_>,
        _pc: Pc,
        _base: usize,
        _registers: &[u64],
    ) -> bool {
        true
    }

    /// Says whether the run is to go on although objects are about to move.
    fn allows_collection(&mut self) -> bool {
        true
    }

    /// Sees the instruction that has failed.
    fn failed(&mut self, _runtime: &Runtime<'_>, _pc: Pc, _registers: &[u64]) {}
}

impl Observer for () {}

fn run_observed(runtime: &mut Runtime<'_>, observer: &mut impl Observer) -> Result<(), Stop> {
    let steps_left = runtime.limits.steps;
    let mut machine =
        Machine { registers: Vec::new(), callers: Vec::new(), pc: 0, base: 0, steps_left };
    let outcome = machine.run(runtime, observer);
    if outcome.is_err() {
        observer.failed(runtime, machine.pc, &machine.registers);
    }
    outcome.and(runtime.flush()).map_err(|trap| match trap {
        Trap::Output(kind) => Stop::Output(kind),
        _ => Stop::Error(
            runtime.explain(trap, &machine.frames().map(|(pc, _)| pc).collect::<Vec<_>>()).into(),
        ),
    })
}

struct Machine {
    /// The registers of every frame.
    registers: Vec<u64>,
    callers: Vec<Caller>,
    /// The instruction to run next, or the one that failed.
    pc: Pc,
    /// Where the running routine's registers start.
    base: usize,
    steps_left: u64,
}

/// A routine that is waiting for a call to return.
#[derive(Clone, Copy)]
struct Caller {
    /// Its call instruction.
    pc: Pc,
    /// The register for the result.
    result: Reg,
    base: usize,
}

/// Why the loop over instructions has stopped.
enum Pause {
    /// The entry routine has returned, or the observer has seen enough.
    Finished,
    /// A routine has been entered, and the registers have to grow to this many before it runs.
    Grow(usize),
}

impl Machine {
    /// Does the rare things that the loop over instructions leaves to it.
    fn run(&mut self, runtime: &mut Runtime<'_>, observer: &mut impl Observer) -> Result<(), Trap> {
        runtime.start()?;
        self.registers.resize(runtime.bytecode.routine_at(0).frame_size as usize, 0);
        loop {
            match self.execute(runtime, observer) {
                Ok(Pause::Finished) => return Ok(()),
                Ok(Pause::Grow(size)) => self.grow(runtime, size)?,
                Err(Trap::HeapFull(_)) if !observer.allows_collection() => return Ok(()),
                Err(Trap::HeapFull(words)) => {
                    self.collect(runtime, words, self.frame_words(runtime))?
                }
                Err(trap) => return Err(trap),
            }
        }
    }

    /// The size of the frames in use. The registers may have room for more, from deeper calls.
    fn frame_words(&self, runtime: &Runtime<'_>) -> usize {
        let registers = self.base + runtime.bytecode.routine_at(self.pc).frame_size as usize;
        registers + self.callers.len() * size_of::<Caller>() / 8
    }

    fn grow(&mut self, runtime: &mut Runtime<'_>, size: usize) -> Result<(), Trap> {
        let extra = size + size / 8 - self.registers.len();
        let frame_words = self.frame_words(runtime);
        if !runtime.has_room_for(frame_words) {
            self.collect(runtime, 0, frame_words)?;
        }
        self.registers.try_reserve(extra).map_err(|_| Trap::Memory)?;
        self.registers.resize(self.registers.len() + extra, 0);
        Ok(())
    }

    fn collect(
        &mut self,
        runtime: &mut Runtime<'_>,
        needed: usize,
        frame_words: usize,
    ) -> Result<(), Trap> {
        let (bytecode, mut registers) = (runtime.bytecode, std::mem::take(&mut self.registers));
        let outcome = runtime.collect(needed, frame_words, |collection| {
            for (pc, base) in self.frames() {
                for register in bytecode.references_at(pc) {
                    collection.keep(&mut registers[base + register as usize]);
                }
            }
        });
        self.registers = registers;
        outcome
    }

    /// The current instruction and the first register of each frame, innermost first.
    fn frames(&self) -> impl Iterator<Item = (Pc, usize)> {
        let callers = self.callers.iter().rev().map(|caller| (caller.pc, caller.base));
        std::iter::once((self.pc, self.base)).chain(callers)
    }
}
