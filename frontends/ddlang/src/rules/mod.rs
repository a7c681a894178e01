//! The rules of ΔΔLang, as data. Each module but `notation` and `syntax` has its namesake in `check`.

pub(crate) mod abstract_types;
pub(crate) mod declarations;
pub(crate) mod expressions;
pub(crate) mod notation;
pub(crate) mod notes;
pub(crate) mod statements;
pub(crate) mod syntax;
pub(crate) mod types;
pub(crate) mod usage;

use sem_core::rules::Rule;

pub(crate) static SECTIONS: &[(&str, &[&Rule])] = &[
    ("Syntax", syntax::ALL),
    ("Notes", notes::ALL),
    ("Types", types::ALL),
    ("Declarations", declarations::ALL),
    ("Abstract types", abstract_types::ALL),
    ("The use of variables", usage::ALL),
    ("Statements", statements::ALL),
    ("Expressions", expressions::ALL),
];
