//! The rules of ΔΔLang, as data. Each module but `syntax` has its namesake in `check`.
//!
//! `π` is the context and `θ` a type. Synonyms are transparent, tuples go by name, and an array's
//! type has its index types but not its bounds. `<:` is widening from `int` to `real`.

pub(crate) mod declarations;
pub(crate) mod expressions;
pub(crate) mod statements;
pub(crate) mod syntax;
pub(crate) mod types;
pub(crate) mod usage;

use sem_core::rules::Rule;

pub(crate) static SECTIONS: &[(&str, &[&Rule])] = &[
    ("Syntax", syntax::ALL),
    ("Types", types::ALL),
    ("Declarations", declarations::ALL),
    ("The use of variables", usage::ALL),
    ("Statements", statements::ALL),
    ("Expressions", expressions::ALL),
];
