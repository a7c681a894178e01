//! The rules of NewLang, as data. Each module but `syntax` has its namesake in `check`.
//!
//! `Γ` is the environment, `τ` and `σ` are types, and `<:` is widening from `integer` to `float`.

pub(crate) mod declarations;
pub(crate) mod expressions;
pub(crate) mod statements;
pub(crate) mod syntax;

use sem_core::rules::Rule;

pub(crate) static SECTIONS: &[(&str, &[&Rule])] = &[
    ("Syntax", syntax::ALL),
    ("Declarations", declarations::ALL),
    ("Statements", statements::ALL),
    ("Expressions", expressions::ALL),
];
