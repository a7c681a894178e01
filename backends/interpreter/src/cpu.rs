//! The state of the loop over instructions, as raw pointers that the host keeps in its registers.
//!
//! Nothing here checks a bound, which halves the time of a run. That is sound for bytecode that
//! `sem_runtime::lower` made from verified IR and that nobody has changed since:
//!
//! - an instruction names only registers of its routine's frame, and the machine always has room
//!   for the largest frame;
//! - every routine ends in a jump or a return, and jumps stay inside it;
//! - a reference that is not null is to an object with the parts that its type says, and indices
//!   are checked.
//!
//! Builds with debug assertions check every access, so the tests and the fuzzer check all that.

#![allow(unsafe_code, reason = "see above")]

use sem_runtime::Runtime;
use sem_runtime::bytecode::{Pc, Reg};
use sem_runtime::heap::Ref;

use crate::dispatch::Opcode;
use crate::{Machine, Pause};

/// An instruction, ready to run. A jump's or a call's target is a distance from it, in bytes.
#[derive(Clone, Copy)]
pub(crate) struct Slot {
    pub(crate) opcode: Opcode,
    pub(crate) operands: [u32; 3],
}

/// A routine that is waiting for a call to return.
#[derive(Clone, Copy, Default)]
pub(crate) struct Caller {
    call: *const Slot,
    /// Where its registers start, in bytes, since they may move.
    base: usize,
}

impl Caller {
    pub(crate) fn place(self, code: &[Slot]) -> (Pc, usize) {
        (position(code, self.call), self.base / size_of::<u64>())
    }
}

fn position(code: &[Slot], slot: *const Slot) -> Pc {
    ((slot.addr() - code.as_ptr().addr()) / size_of::<Slot>()) as Pc
}

pub(crate) struct Cpu<'m, 'r> {
    at: *const Slot,
    frame: *mut u64,
    heap: *mut u64,
    globals: *mut u64,
    /// Where the next caller goes, and where the callers start and end.
    caller: *mut Caller,
    callers: std::ops::Range<*mut Caller>,
    /// The first register, and the last that a frame may start at.
    registers: std::ops::RangeInclusive<*mut u64>,
    pub(crate) machine: &'m mut Machine,
    pub(crate) runtime: &'m mut Runtime<'r>,
}

impl<'m, 'r> Cpu<'m, 'r> {
    #[inline(always)]
    pub(crate) fn resume(machine: &'m mut Machine, runtime: &'m mut Runtime<'r>) -> Self {
        let (registers, callers) =
            (machine.registers.as_mut_ptr(), machine.callers.as_mut_ptr_range());
        Cpu {
            at: machine.code.as_ptr().wrapping_add(machine.pc as usize),
            frame: registers.wrapping_add(machine.base),
            heap: runtime.heap.raw_words().0,
            globals: runtime.globals.as_mut_ptr(),
            caller: callers.start.wrapping_add(machine.calls),
            callers,
            registers: registers
                ..=registers.wrapping_add(machine.registers.len() - machine.largest_frame),
            machine,
            runtime,
        }
    }

    #[inline(always)]
    pub(crate) fn pause(self) {
        (self.machine.pc, self.machine.base) = (self.pc(), self.base() / size_of::<u64>());
        self.machine.calls = (self.caller.addr() - self.callers.start.addr()) / size_of::<Caller>();
    }

    #[inline(always)]
    pub(crate) fn pc(&self) -> Pc {
        position(&self.machine.code, self.at)
    }

    #[inline(always)]
    fn base(&self) -> usize {
        self.frame.addr() - self.registers.start().addr()
    }

    #[inline(always)]
    pub(crate) fn slot(&self) -> &'m Slot {
        debug_assert!(self.machine.code.as_ptr_range().contains(&self.at));
        // SAFETY: control stays inside the code, which does not change during a run.
        unsafe { &*self.at }
    }

    #[inline(always)]
    pub(crate) fn advance(&mut self) {
        self.at = self.at.wrapping_add(1);
    }

    #[inline(always)]
    pub(crate) fn jump(&mut self, distance: u32) {
        self.at = self.at.wrapping_byte_offset(distance as i32 as isize);
    }

    #[inline(always)]
    pub(crate) fn go_to(&mut self, pc: Pc) {
        self.at = self.machine.code.as_ptr().wrapping_add(pc as usize);
    }

    #[inline(always)]
    fn register(&self, register: Reg) -> *mut u64 {
        debug_assert!((register as usize) < self.machine.largest_frame);
        self.frame.wrapping_add(register as usize)
    }

    #[inline(always)]
    pub(crate) fn get(&self, register: Reg) -> u64 {
        // SAFETY: the register is in the frame.
        unsafe { *self.register(register) }
    }

    #[inline(always)]
    pub(crate) fn set(&mut self, register: Reg, value: u64) {
        // SAFETY: the register is in the frame.
        unsafe { *self.register(register) = value }
    }

    #[inline(always)]
    pub(crate) fn global(&mut self, slot: u32) -> &mut u64 {
        debug_assert!((slot as usize) < self.runtime.globals.len());
        // SAFETY: the lowering counts the slots that it uses.
        unsafe { &mut *self.globals.add(slot as usize) }
    }

    /// The word at an offset from an address in the heap.
    #[inline(always)]
    pub(crate) fn word(&mut self, address: Ref, offset: u32) -> &mut u64 {
        debug_assert!(address as usize + (offset as usize) < self.runtime.heap.top);
        // SAFETY: the word is in an object, or among those that stand for null.
        unsafe { &mut *self.heap.add(address as usize).add(offset as usize) }
    }

    /// Gives the run time some registers, and notes where the heap is once it has had its way.
    #[inline(always)]
    pub(crate) fn with_runtime<T>(
        &mut self,
        first: Reg,
        count: u32,
        work: impl FnOnce(&mut Runtime<'r>, &[u64]) -> T,
    ) -> T {
        debug_assert!((first + count) as usize <= self.machine.largest_frame);
        // SAFETY: the registers are in the frame, and nothing writes them during the work.
        let registers =
            unsafe { std::slice::from_raw_parts(self.frame.add(first as usize), count as usize) };
        let result = work(self.runtime, registers);
        self.heap = self.runtime.heap.raw_words().0;
        result
    }

    /// Notes the current instruction as a call, and starts a frame at a register.
    #[inline(always)]
    pub(crate) fn push_frame(&mut self, first: Reg) -> Result<(), Pause> {
        let frame = self.frame.wrapping_add(first as usize);
        if self.caller == self.callers.end || frame > *self.registers.end() {
            return Err(Pause::Crowded);
        }
        // SAFETY: it is before the end of the callers.
        unsafe { *self.caller = Caller { call: self.at, base: self.base() } };
        (self.caller, self.frame) = (self.caller.wrapping_add(1), frame);
        Ok(())
    }

    /// Goes back to the call that started this frame.
    #[inline(always)]
    pub(crate) fn pop_frame(&mut self) -> Result<(), Pause> {
        if self.caller == self.callers.start {
            return Err(Pause::Finished);
        }
        self.caller = self.caller.wrapping_sub(1);
        // SAFETY: it is not before the start of the callers.
        let Caller { call, base } = unsafe { *self.caller };
        (self.at, self.frame) = (call, self.registers.start().wrapping_byte_add(base));
        Ok(())
    }
}
