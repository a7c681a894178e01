//! The rules of mini-Pascal, as data. Each module but `syntax` has its namesake in `check`.
//!
//! `Γ` is the environment. `m` and `n` are types, which are equal only if they are the same one:
//! each `enum`, `array`, `record`, `union` and `ptr` in the text makes a fresh type.

pub(crate) mod declarations;
pub(crate) mod expressions;
pub(crate) mod statements;
pub(crate) mod syntax;
pub(crate) mod types;

use sem_core::rules::Rule;

pub(crate) static SECTIONS: &[(&str, &[&Rule])] = &[
    ("Syntax", syntax::ALL),
    ("Types", types::ALL),
    ("Declarations", declarations::ALL),
    ("Commands", statements::ALL),
    ("Variables and expressions", expressions::ALL),
];
