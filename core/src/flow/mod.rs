//! Analyses of control and data flow, written once over the IR.
//!
//! They only find facts. Which facts are mistakes is for each language's rules to say.

mod constant;
mod paths;
mod usage;

pub use constant::constant;
pub use paths::{Conditions, Paths, Unreachable, paths};
pub use usage::{Cells, Uses, usage};
