//! The driver: the list of languages, the options that say how to read a program, [`check()`] and
//! [`run()`], and the [`formats`] that their results are written in.
//!
//! It takes text and gives values or text. Files and the terminal are its callers' business.

mod backend;
mod check;
pub mod codes;
mod config;
mod depends;
mod error;
mod fixes;
pub mod formats;
mod labels;
pub mod languages;
mod options;
mod other_dialects;
mod questions;
mod run;
mod subject;
pub mod text;

pub use backend::Backend;
pub use check::{Report, check};
pub use config::Config;
pub use depends::{Affects, Dependence, Dependency, depends};
pub use error::Error;
pub use fixes::fix;
pub use labels::{Glob, Labels};
pub use languages::LANGUAGES;
pub use options::{Options, Resolved};
pub use questions::Question;
pub use run::{Captured, Run, capture, run};
pub use sem_core::Unknown;
pub use subject::{Execution, Subject};
