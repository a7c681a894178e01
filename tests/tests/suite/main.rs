//! The end-to-end tests, in one binary so that they link once.

#![allow(clippy::unwrap_used, clippy::panic, reason = "a test fails by panicking")]

mod fixtures;
