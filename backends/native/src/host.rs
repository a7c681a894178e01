//! The host's side of a run: the memory that it shares with compiled code, and what that calls.

#![allow(unsafe_code, reason = "compiled code is entered, and calls back, through raw pointers")]

use std::cell::Cell;

use sem_runtime::bytecode::{Instr, Pc};
use sem_runtime::heap::LayoutId;
use sem_runtime::{Depth, Runtime, Trap, arithmetic};

use crate::compile::{Compiled, compile};
use crate::plan::Plan;

/// The words that compiled code reads and writes at fixed addresses.
#[derive(Default)]
#[repr(C)]
pub(crate) struct Shared {
    /// The address of the heap's words, its top, and the end of its room.
    pub(crate) heap: Cell<u64>,
    pub(crate) top: Cell<u64>,
    pub(crate) end: Cell<u64>,
    pub(crate) steps_left: Cell<u64>,
    /// The lowest address at which a routine may still make a call.
    pub(crate) stack_limit: Cell<u64>,
    /// What a helper gives.
    pub(crate) result: Cell<u64>,
    /// The address of the [`Host`], for the helpers.
    pub(crate) host: Cell<u64>,
}

/// Where compiled code finds what is outside it. None of it moves during a run.
pub(crate) struct Addresses<'a> {
    pub(crate) shared: &'a Shared,
    pub(crate) globals: *mut u64,
    /// For the arguments and the results that machine registers have no room for.
    pub(crate) exchange: &'a [Cell<u64>],
}

/// The words of a record: the caller's record, the current [`Point`], and then the registers.
pub(crate) const CALLER: usize = 0;
pub(crate) const POINT: usize = 1;
pub(crate) const REGISTERS: usize = 2;

/// An instruction, in one of the places where it was compiled.
#[derive(Clone, Copy)]
pub(crate) struct Point {
    pub(crate) pc: Pc,
    /// Where its routine's registers start in the record.
    pub(crate) base: u32,
    /// The call that its routine was inlined for.
    pub(crate) outer: Option<u32>,
    /// Whether its routine has given way to the one that it calls, and so is not on the call stack.
    pub(crate) is_replaced: bool,
    /// Why it fails, if that is known without its inputs.
    pub(crate) trap: Option<Trap>,
}

struct Host<'h, 'r> {
    runtime: &'h mut Runtime<'r>,
    shared: &'h Shared,
    compiled: &'h Compiled,
    trap: Option<Trap>,
    /// The failed instruction and the calls that led to it, so far.
    stack: Vec<Pc>,
}

/// Compiles and runs. Returns how the run ended, and where.
pub(crate) fn run(runtime: &mut Runtime<'_>) -> Result<(Result<(), Trap>, Vec<Pc>), String> {
    if let Err(trap) = runtime.start() {
        return Ok((Err(trap), vec![0]));
    }
    let (shared, exchange) =
        (Shared::default(), vec![Cell::new(0); runtime.bytecode.largest_frame()]);
    let addresses =
        Addresses { shared: &shared, globals: runtime.globals.as_mut_ptr(), exchange: &exchange };
    let compiled = compile(runtime, &Plan::of(runtime), &addresses)?;
    let (calls, margin) = (runtime.limits.calls, 2 * compiled.largest_frame + (1 << 20));
    let stack_size = stack_size(runtime, compiled.largest_frame) + margin;

    shared.steps_left.set(runtime.limits.steps);
    let mut host =
        Host { runtime, shared: &shared, compiled: &compiled, trap: None, stack: Vec::new() };
    host.publish_heap();
    stacker::grow(stack_size, || {
        let marker = 0u8;
        let bottom = (&raw const marker).addr() - stacker::remaining_stack().unwrap_or(0);
        shared.stack_limit.set((bottom + margin) as u64);
        shared.host.set((&raw mut host).expose_provenance() as u64);
        // SAFETY: the code was compiled for this bytecode and these addresses, all of which live on.
        unsafe { compiled.enter(calls as u64) };
    });
    Ok((host.trap.map_or(Ok(()), Err), host.stack))
}

/// Room for the deepest recursion that the limits allow. Only the pages that are used cost anything.
fn stack_size(runtime: &Runtime<'_>, largest_frame: usize) -> usize {
    const LEAST: usize = 1 << 20;
    let ample = runtime.memory_words().saturating_mul(16).clamp(512 << 20, 1 << 32);
    let mut size = largest_frame.saturating_mul(runtime.limits.calls).min(ample);
    while size > LEAST && Vec::<u8>::new().try_reserve_exact(2 * size).is_err() {
        size /= 2;
    }
    size
}

impl Host<'_, '_> {
    fn publish_heap(&mut self) {
        let (words, end) = self.runtime.heap.raw_words();
        self.shared.heap.set(words.expose_provenance() as u64);
        self.shared.top.set(self.runtime.heap.top as u64);
        self.shared.end.set(end as u64);
    }

    /// Does some work for compiled code, and says whether it has failed.
    fn assist(&mut self, work: impl FnOnce(&mut Self) -> Result<u64, Trap>) -> u64 {
        self.runtime.heap.top = self.shared.top.get() as usize;
        let outcome = work(self);
        self.publish_heap();
        match outcome {
            Ok(result) => self.shared.result.set(result),
            Err(trap) => self.trap = Some(trap),
        }
        outcome.is_err().into()
    }

    fn instr(&self, point: u64) -> (Point, Instr) {
        let point = self.compiled.points[point as usize];
        (point, self.runtime.bytecode.code[point.pc as usize])
    }

    /// Repeats some work until the heap has room for it.
    ///
    /// # Safety
    ///
    /// If the work may allocate, `record` must be up to date, and so must all that it links to.
    unsafe fn with_room(
        &mut self,
        record: *mut u64,
        mut work: impl FnMut(&mut Runtime<'_>) -> Result<u64, Trap>,
    ) -> Result<u64, Trap> {
        loop {
            match work(self.runtime) {
                // SAFETY: as the caller promises.
                Err(Trap::HeapFull(words)) => unsafe { self.collect(record, words) }?,
                outcome => return outcome,
            }
        }
    }

    /// # Safety
    ///
    /// `record` must be up to date, and so must all that it links to.
    unsafe fn collect(&mut self, record: *mut u64, needed: usize) -> Result<(), Trap> {
        let (bytecode, compiled) = (self.runtime.bytecode, self.compiled);
        // SAFETY: a record starts with its link and its point, and the last link is null.
        let records = std::iter::successors(Some(record), |&record| unsafe {
            Some(std::ptr::with_exposed_provenance_mut(*record.add(CALLER) as usize))
                .filter(|link: &*mut u64| !link.is_null())
        });
        // SAFETY: likewise.
        let frames = records.flat_map(|record| {
            compiled.frames(unsafe { *record.add(POINT) }).map(move |point| (record, point))
        });
        let mut depth = Depth::default();
        for (_, call) in frames.clone().skip(1) {
            depth.calls += 1;
            depth.registers +=
                bytecode.code[call.pc as usize].inputs().next().unwrap_or(0) as usize;
        }
        self.runtime.collect(needed, depth, |collection| {
            for (record, Point { pc, base, .. }) in frames {
                for register in bytecode.references_at(pc) {
                    // SAFETY: the record has every register, and the references have been stored.
                    collection
                        .keep(unsafe { &mut *record.add(REGISTERS + (base + register) as usize) });
                }
            }
        })
    }
}

/// The functions that compiled code calls. Each takes the host, a point and three words, and returns
/// whether it has failed, unless it says otherwise.
#[derive(Clone, Copy)]
pub(crate) enum Helper {
    /// Runs a service on the registers in a record.
    Serve,
    /// Makes room in the heap, given a record and a size.
    Reserve,
    /// Does an operation on two integers, for when the fast path does not apply.
    Compute,
    /// Returns the code for a class, from a method table that is not flat.
    FindMethod,
    /// Notes that an instruction has failed on some inputs, or that its callee has.
    Fail,
}

impl Helper {
    pub(crate) fn address(self) -> u64 {
        let function: unsafe extern "C" fn(&mut Host<'_, '_>, u64, u64, u64, u64) -> u64 =
            match self {
                Helper::Serve => serve,
                Helper::Reserve => reserve,
                Helper::Compute => compute,
                Helper::FindMethod => find_method,
                Helper::Fail => fail,
            };
        function as usize as u64
    }
}

unsafe extern "C" fn serve(
    host: &mut Host<'_, '_>,
    point: u64,
    record: u64,
    _: u64,
    _: u64,
) -> u64 {
    let (Point { pc, base, .. }, Instr::Service(_, first, id)) = host.instr(point) else {
        return 0;
    };
    let (service, count) = host.runtime.bytecode.services[id as usize];
    let record = std::ptr::with_exposed_provenance_mut::<u64>(record as usize);
    // SAFETY: compiled code has stored the arguments, and if the service allocates, its references.
    // The arguments are read afresh for each attempt, since a collection changes them.
    host.assist(|host| unsafe {
        let arguments = record.add(REGISTERS + (base + first) as usize);
        host.with_room(record, |runtime| {
            runtime.serve(service, std::slice::from_raw_parts(arguments, count as usize), pc)
        })
    })
}

unsafe extern "C" fn reserve(
    host: &mut Host<'_, '_>,
    _: u64,
    record: u64,
    size: u64,
    _: u64,
) -> u64 {
    let record = std::ptr::with_exposed_provenance_mut(record as usize);
    // SAFETY: compiled code has stored its references.
    host.assist(|host| unsafe {
        host.with_room(record, |runtime| runtime.heap.reserve(size as usize).map(|()| 0))
    })
}

extern "C" fn compute(host: &mut Host<'_, '_>, point: u64, a: u64, b: u64, _: u64) -> u64 {
    let operation = arithmetic::of(host.instr(point).1).ok_or(Trap::Overflow);
    host.assist(|_| Ok(operation?(a as i64, b as i64)? as u64))
}

extern "C" fn find_method(host: &mut Host<'_, '_>, point: u64, class: u64, _: u64, _: u64) -> u64 {
    let Instr::CallMethod(.., table) = host.instr(point).1 else { return 0 };
    let routine =
        host.runtime.bytecode.methods[table as usize].target(LayoutId::from_raw(class as u32));
    routine.map_or(0, |routine| host.compiled.tables.routines[routine.index()].get())
}

extern "C" fn fail(host: &mut Host<'_, '_>, point: u64, a: u64, b: u64, c: u64) -> u64 {
    let Point { pc, trap, .. } = host.compiled.points[point as usize];
    host.trap = host.trap.or(trap).or_else(|| Some(host.runtime.fault(pc, [a, b, c])));
    host.stack.extend(host.compiled.frames(point).map(|point| point.pc));
    1
}
