//! What the back ends of `sem` share: the bytecode, the lowering of the IR to it, the heap and its
//! collector, input and output, and run-time errors.
//!
//! A back end only has to execute the instructions that succeed, and say where its references
//! are. Why one fails, and all the rest of what a program does, is written here, once.

pub mod arithmetic;
pub mod bytecode;
mod console;
mod explain;
pub mod heap;
mod lower;
mod services;
mod trap;

pub use explain::{Frame, Frames, RuntimeError};
pub use lower::{lower, lower_all, lower_for_stepping};
pub use services::{Depth, Limits, Runtime, Stop};
pub use trap::{RUNTIME_CODES, Trap};
