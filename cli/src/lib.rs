//! `sem` as a library: [`check`] a program in any of its languages, [`run`] it, or generate
//! [`cases`] to test another checker on.
//!
//! ```
//! let program = "class Main { static void main() { (System.printIln(6 * 7)); } }";
//! let source = sem::Source::new("Answer.java", program)?;
//!
//! let mut output = Vec::new();
//! let run = sem::run(source, &sem::Options::default(), &mut std::io::empty(), &mut output)?;
//!
//! assert!(run.report.is_accepted() && run.error.is_none());
//! assert_eq!(output, b"42\n");
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! The package is `sem-cli`, and its library is `sem`. With `default-features = false` it has no
//! native back end, and builds in half the time.

mod check;
mod command;
mod compare;
mod config;
mod derive;
mod error;
mod explain;
mod files;
mod fixture;
mod fuzz;
mod generate;
mod languages;
mod lsp;
mod options;
mod page;
mod report;
mod results;
mod run;
mod show;
mod suite;
mod text;
mod trial;

pub use check::{Report, check};
#[doc(hidden)]
pub use command::main;
pub use config::Config;
pub use error::Error;
pub use generate::cases;
pub use languages::LANGUAGES;
pub use options::Options;
pub use report::Style;
pub use run::{Backend, Run, run};
pub use sem_core::diagnostic::{Diagnostic, Edit, Label, Severity};
pub use sem_core::generate::{Case, Cases, Rendering};
pub use sem_core::source::{Position, Source, Span, TooLarge};
pub use sem_runtime::{Frame, Frames, Limits, RuntimeError};

/// What the project's own tests and benchmarks reach for. It is no part of the library.
#[doc(hidden)]
pub mod internals {
    pub use sem_runtime::RUNTIME_CODES;

    pub use crate::fixture::Fixture;
    pub use crate::fuzz::{
        Campaign, Coverage, Finding, Judge, Observer, Property, Summary, Violation, fuzz,
    };
    pub use crate::generate::{Files, title};
    pub use crate::results::Mismatch;
}
