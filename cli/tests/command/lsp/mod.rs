//! The language server.

mod client;
mod editing;
mod features;
mod protocol;
