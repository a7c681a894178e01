//! Editing programs of any language, by their syntax outline and their symbols alone.
//!
//! A generator never asks the checker, so it can judge `sem`. Against another compiler the checker
//! is the reference, so it may label programs, and any edit will do: the [`Referee`] keeps those
//! that leave a program valid, or give it exactly one error. [`mutate`] makes such edits at random,
//! [`shrink`] makes those that simplify, and [`traits`] and [`faults`] say what a program tests.

mod cuts;
pub(crate) mod disguise;
mod draft;
mod faults;
mod layout;
mod message;
pub(crate) mod mutate;
mod names;
mod referee;
mod sensitive;
pub(crate) mod shrink;
mod traits;
mod tree;
mod vocabulary;

pub(crate) use self::draft::{Draft, Side};
pub(crate) use self::faults::Fault;
pub(crate) use self::referee::{Referee, Specimen};
pub(crate) use self::sensitive::Showing;
pub(crate) use self::traits::{Key, Trait, key};
pub(crate) use self::tree::Tree;
pub(crate) use self::vocabulary::Vocabulary;
