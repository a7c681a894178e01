//! The teaching tools. Each module is the command of the same name: it takes a checked program, or
//! the catalogue of rules, and gives text.
//!
//! Like the driver, this crate does no I/O.

pub mod compare;
pub mod derive;
pub mod dialect;
pub mod explain;
pub mod report;
pub mod show;

/// The colours and the type that every page shares, as CSS.
pub const THEME: &str = include_str!("../templates/theme.css");
