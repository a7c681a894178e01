//! `sem` as a library: check a program in any of its languages, run it, and write the report.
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

mod check;
mod command;
mod compare;
mod config;
mod derive;
mod error;
mod explain;
pub mod files;
pub mod fixture;
pub mod fuzz;
pub mod generate;
mod languages;
mod lsp;
mod options;
mod page;
pub mod report;
pub mod results;
mod run;
mod show;
pub mod suite;
mod text;
pub mod trial;

pub use check::{Report, check};
pub use command::main;
pub use config::Config;
pub use error::Error;
pub use generate::cases;
pub use languages::LANGUAGES;
pub use options::Options;
pub use run::{Backend, Run, run};
pub use sem_core::diagnostic::{Diagnostic, Severity};
pub use sem_core::generate::{Case, Cases};
pub use sem_core::source::Source;
pub use sem_runtime::{Limits, RUNTIME_CODES, RuntimeError};
