//! The end-to-end tests, in one binary so that they link once.

#![allow(clippy::unwrap_used, clippy::panic, reason = "a test fails by panicking")]

mod beginners;
mod catalogue;
mod derivations;
mod dialects;
mod encodings;
mod fixtures;
mod generators;
mod inference;
mod limits;
mod outside;
mod pages;
mod reference;
mod rendering;
mod robustness;
mod rulings;
mod slips;
mod tidy;
