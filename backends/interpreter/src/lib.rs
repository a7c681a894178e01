//! The interpreter of `sem`: one loop over the bytecode, with its frames in a vector, so that the
//! depth of a program's recursion has nothing to do with the host's stack.
//!
//! `operations` says what each instruction does when all goes well, in terms of the `cpu`, which
//! alone touches memory unchecked. Whatever is rare leaves the loop, and is dealt with here.

mod cpu;
mod dispatch;
mod operations;
pub mod record;

use sem_runtime::bytecode::{Instr, Pc};
use sem_runtime::{Depth, Runtime, Stop, Trap};

use self::cpu::{Caller, Slot};

/// Runs a program to its end.
pub fn run(runtime: &mut Runtime<'_>) -> Result<(), Stop> {
    run_observed(runtime, &mut ())
}

/// Something that watches a run. The loop is compiled for each, so not watching costs nothing.
trait Observer {
    /// Whether it is to be shown each instruction.
    const WATCHES: bool;

    /// Sees an instruction before it runs, and says whether the run is to go on.
    fn before(&mut self, _runtime: &Runtime<'_>, _machine: &Machine) -> bool {
        true
    }

    /// Says whether the run is to go on although objects are about to move.
    fn allows_collection(&mut self) -> bool {
        true
    }

    /// Sees the instruction that has failed.
    fn failed(&mut self, _runtime: &Runtime<'_>, _machine: &Machine) {}
}

impl Observer for () {
    const WATCHES: bool = false;
}

fn run_observed<O: Observer>(runtime: &mut Runtime<'_>, observer: &mut O) -> Result<(), Stop> {
    let largest_frame = runtime.bytecode.largest_frame();
    let mut machine = Machine {
        code: dispatch::translate::<O>(runtime),
        registers: vec![0; largest_frame],
        largest_frame,
        callers: Vec::new(),
        calls: 0,
        pc: 0,
        base: 0,
        steps_left: runtime.limits.steps,
        trap: None,
    };
    let outcome = machine.run(runtime, observer);
    if outcome.is_err() {
        observer.failed(runtime, &machine);
    }
    runtime.finish(outcome, &machine.frames().map(|(pc, _)| pc).collect::<Vec<_>>())
}

struct Machine {
    code: Vec<Slot>,
    /// The registers of every frame, and always room for the largest frame at `base`.
    registers: Vec<u64>,
    largest_frame: usize,
    /// The routines that are waiting are the first `calls` of these.
    callers: Vec<Caller>,
    calls: usize,
    /// The instruction to run next, or the one that failed.
    pc: Pc,
    /// Where the running routine's registers start.
    base: usize,
    steps_left: u64,
    /// Why a service or an allocation has failed.
    trap: Option<Trap>,
}

/// Why the loop over instructions has stopped.
#[derive(Clone, Copy)]
enum Pause {
    /// The entry routine has returned.
    Finished,
    /// The observer is to see the next instruction.
    Watched,
    /// A call needs more room for its frame.
    Crowded,
    /// An instruction cannot be completed.
    Fault,
}

impl Machine {
    fn run<O: Observer>(
        &mut self,
        runtime: &mut Runtime<'_>,
        observer: &mut O,
    ) -> Result<(), Trap> {
        // The distance of a jump has to fit in an operand.
        i32::try_from(size_of_val(&self.code[..])).map_err(|_| Trap::Memory)?;
        runtime.start()?;
        while observer.before(runtime, self) {
            match dispatch::execute::<O>(self, runtime) {
                Pause::Finished => break,
                Pause::Watched => {}
                Pause::Crowded => self.grow(runtime)?,
                Pause::Fault => match self.trap.take().unwrap_or_else(|| self.fault(runtime)) {
                    Trap::HeapFull(_) if !observer.allows_collection() => break,
                    Trap::HeapFull(words) => self.collect(runtime, words)?,
                    Trap::Null => {
                        self.pc =
                            runtime.bytecode.sites[self.pc as usize].on_null.ok_or(Trap::Null)?;
                    }
                    trap => return Err(trap),
                },
            }
        }
        Ok(())
    }

    fn instr(&self, runtime: &Runtime<'_>) -> Instr {
        runtime.bytecode.code[self.pc as usize]
    }

    fn fault(&self, runtime: &Runtime<'_>) -> Trap {
        let mut values = [0; 3];
        for (value, register) in values.iter_mut().zip(self.instr(runtime).inputs()) {
            *value = self.registers[self.base + register as usize];
        }
        runtime.fault(self.pc, values)
    }

    /// Makes room for the call at `pc`. There is never more room than the limits allow, so a call
    /// that would pass one comes here.
    fn grow(&mut self, runtime: &Runtime<'_>) -> Result<(), Trap> {
        let base = self.base + self.instr(runtime).inputs().next().unwrap_or(0) as usize;
        if self.calls >= runtime.limits.calls {
            return Err(Trap::Calls);
        } else if base > runtime.memory_words() {
            return Err(Trap::Memory);
        }
        let ample = |needed: usize, most: usize| (needed + needed / 4 + 64).min(most);
        lengthen(&mut self.callers, ample(self.calls, runtime.limits.calls))?;
        lengthen(&mut self.registers, ample(base, runtime.memory_words()) + self.largest_frame)
    }

    fn collect(&mut self, runtime: &mut Runtime<'_>, needed: usize) -> Result<(), Trap> {
        let (bytecode, mut registers) = (runtime.bytecode, std::mem::take(&mut self.registers));
        let depth = Depth { registers: self.base, calls: self.calls };
        let outcome = runtime.collect(needed, depth, |collection| {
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
        let callers =
            self.callers[..self.calls].iter().rev().map(|caller| caller.place(&self.code));
        std::iter::once((self.pc, self.base)).chain(callers)
    }
}

fn lengthen<T: Clone + Default>(items: &mut Vec<T>, length: usize) -> Result<(), Trap> {
    items.try_reserve(length.saturating_sub(items.len())).map_err(|_| Trap::Memory)?;
    items.resize(length.max(items.len()), T::default());
    Ok(())
}
