//! The native back end of `sem`: it compiles the bytecode with Cranelift, and runs that.
//!
//! A register becomes a variable, which Cranelift keeps in a machine register. Compiled code does
//! the fast paths alone. For a service, a collection or a failure it calls on the `host`, which
//! hands the work to the same run time that the interpreter uses.
//!
//! - **References.** Before anything that may collect, a routine stores its references in its
//!   *record*, which has the layout of the bytecode's frame and links to its caller's. So the
//!   collector sees just what it would in the interpreter, and needs no walk of the machine's stack.
//! - **Failure.** A routine returns its result and whether it has failed. Each routine that a
//!   failure passes through adds its place to the call stack.
//! - **Depth.** Code runs on a stack of its own, and is passed how many more calls may be nested.

mod compile;
mod host;
mod plan;
mod translate;

use sem_runtime::bytecode::Bytecode;
use sem_runtime::{Runtime, Stop};

/// Whether no routine is so long that Cranelift would need gigabytes for it.
pub fn can_compile(bytecode: &Bytecode) -> bool {
    const MOST_INSTRUCTIONS: usize = 100_000;
    bytecode.routines.indices().all(|routine| bytecode.extent(routine).len() <= MOST_INSTRUCTIONS)
}

/// Compiles a program and runs it to its end.
pub fn run(runtime: &mut Runtime<'_>) -> Result<(), Stop> {
    let (outcome, stack) = host::run(runtime).map_err(Stop::Backend)?;
    runtime.finish(outcome, &stack)
}
