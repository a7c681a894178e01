//! The semantic core of `sem`. A language is a syntax and a set of named rules over this crate.
//!
//! A front end implements [`Language`]. It parses with [`syntax`], declares its rules with
//! [`rules!`], and applies them through a [`check::Context`], which owns the types, the symbol
//! tables and the typed [`ir`] being built. [`check()`] runs a front end on a source and has the
//! result verified.
//!
//! The core names no language and does no I/O.

pub mod check;
pub mod diagnostic;
pub mod dialect;
pub mod flow;
pub mod generate;
pub mod graph;
pub mod hierarchy;
pub mod ir;
mod language;
pub mod library;
pub mod limits;
pub mod rules;
pub mod source;
pub mod symbols;
pub mod syntax;
pub mod types;
mod unknown;

pub use dialect::Dialect;
pub use language::{
    Checked, Description, FileKind, Goal, Language, Optional, Settings, Stage, check,
};
pub use unknown::Unknown;

/// What nearly every file of a front end needs.
pub mod prelude {
    pub use crate::Dialect;
    pub use crate::check::{Call, CallRules, Checker, Context, Expected, Overload, Verdict};
    pub use crate::diagnostic::{Diagnostic, Reported, Severity};
    pub use crate::ir::{ExprId, ExprKind, FuncId, Mode, Op, Role, VarId};
    pub use crate::rules::Value;
    pub use crate::source::{Name, Span};
    pub use crate::symbols::{Hint, Meaning, Namespace, Symbol};
    pub use crate::syntax::Node;
    pub use crate::types::{Type, TypeId};
}

/// A map that iterates in insertion order, so that nothing we print depends on hashing.
pub type Map<K, V> = indexmap::IndexMap<K, V, rustc_hash::FxBuildHasher>;

/// A set that iterates in insertion order.
pub type Set<T> = indexmap::IndexSet<T, rustc_hash::FxBuildHasher>;

/// Declares the index type of an arena.
macro_rules! id {
    ($(#[$doc:meta])* $name:ident) => {
        index_vec::define_index_type! {
            $(#[$doc])*
            pub struct $name = u32;
        }
    };
}
pub(crate) use id;
