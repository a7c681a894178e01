//! `sem fuzz`: testing generated cases on `sem`'s [`own`] checkers, or [`against`] another compiler.

pub mod against;
mod campaign;
pub mod own;

pub use campaign::Campaign;
