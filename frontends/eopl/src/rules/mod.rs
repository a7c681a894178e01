//! The rules of EOPL, as data. Each module but `syntax` has its namesake in `check`.
//!
//! `Γ` is the environment, and `τ` and `σ` are types, which are equal if their structure is.

pub(crate) mod declarations;
pub(crate) mod expressions;
pub(crate) mod syntax;

use sem_core::rules::Rule;

pub(crate) static SECTIONS: &[(&str, &[&Rule])] = &[
    ("Syntax", syntax::ALL),
    ("Declarations", declarations::ALL),
    ("Expressions", expressions::ALL),
];
