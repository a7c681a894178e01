//! The language server.

mod client;
mod features;
mod protocol;
