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

mod command;
mod files;
mod interrupt;
mod saving;

#[doc(hidden)]
pub use command::main;
pub use sem_core::Stage;
pub use sem_core::diagnostic::{Diagnostic, Edit, Label, Severity};
pub use sem_core::generate::{Case, Cases, Rendering};
pub use sem_core::source::{Position, Source, Span, TooLarge};
/// ```
/// let source = sem::Source::new("Main.java", "class Main { static void main() { x = 1; } }")?;
/// let report = sem::check(source, &sem::Options::default())?;
///
/// let found = &report.diagnostics()[0];
/// assert_eq!(found.code, "minijava::unknown-name");
/// assert_eq!(report.source.position(found.span.start).column, 35);
/// assert!(report.to_human(sem::Style::default()).contains("cannot find the variable `x`"));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[doc(inline)]
pub use sem_driver::check;
/// ```
/// let mut options = sem::Options::default();
/// options.limits.steps = 1_000;
/// let source = sem::Source::new("echo.mpas", "begin var n: integer; while true do begin read(n); write(n * n) end end")?;
///
/// let mut output = Vec::new();
/// let run = sem::run(source, &options, &mut "3 4".as_bytes(), &mut output)?;
///
/// assert_eq!(output, b"9\n16\n");
/// assert_eq!(run.error.unwrap().diagnostic.code, "runtime::input");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[doc(inline)]
pub use sem_driver::run;
pub use sem_driver::text::Style;
pub use sem_driver::{Backend, Config, Error, LANGUAGES, Options, Report, Run};
pub use sem_runtime::{Frame, Frames, Limits, RuntimeError};
/// ```
/// let mut options = sem::Options::default();
/// options.language = Some("eopl".into());
/// let case = sem::cases(&options)?.case(7, 0).unwrap();
///
/// let report = sem::check(sem::Source::new("twin", case.twin().text)?, &options)?;
/// assert_eq!(report.diagnostics()[0].code, case.fault.code);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[doc(inline)]
pub use sem_trial::generate::cases;

/// What the project's own tests and benchmarks reach for. It is no part of the library.
#[doc(hidden)]
pub mod internals {
    pub use sem_driver::{Affects, Question, Subject, depends};
    pub use sem_runtime::RUNTIME_CODES;
    pub use sem_teach::compare::probes::Probe;
    pub use sem_teach::explain::Stop;
    pub use sem_trial::expectations::Fixture;
    pub use sem_trial::fuzz::Campaign;
    pub use sem_trial::fuzz::own::{
        Coverage, Finding, Judge, Observer, Property, Summary, Violation, check_instances, fuzz,
    };
    pub use sem_trial::generate::{Files, title};
    pub use sem_trial::results::Mismatch;
}
