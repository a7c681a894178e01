//! What can go wrong apart from the program itself.

use std::{fmt, io};

use sem_core::diagnostic::Diagnostic;
use sem_core::source::Source;

use sem_core::Unknown;

/// A request that could not be carried out. A program that is rejected, or fails, is not one.
#[derive(Debug)]
#[non_exhaustive]
pub enum Error {
    /// The options do not make sense: what is wrong, and what to do instead.
    Usage(String, String),
    /// A file could not be read: its name, and why.
    Unreadable(String, String),
    /// A file could not be written: its name, and why.
    Unwritable(String, String),
    /// A `sem.toml` is wrong.
    Config(Box<(Source, Diagnostic)>),
    /// Output could not be written.
    Output(io::ErrorKind),
    /// The user ended the run.
    Interrupted,
}

impl fmt::Display for Error {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Error::Usage(message, _) => out.write_str(message),
            Error::Unreadable(name, why) => write!(out, "cannot read {name}: {why}"),
            Error::Unwritable(name, why) => write!(out, "cannot write {name}: {why}"),
            Error::Config(config) => write!(out, "{}: {}", config.0.name(), config.1.message),
            Error::Interrupted => out.write_str("interrupted"),
            Error::Output(kind) => write!(out, "cannot write the output: {kind}"),
        }
    }
}

impl std::error::Error for Error {}

impl From<Unknown> for Error {
    fn from(unknown: Unknown) -> Error {
        Error::Usage(unknown.message, unknown.help)
    }
}
