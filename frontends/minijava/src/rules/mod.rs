//! The rules of MiniJava, as data. Each module but `notation` and `syntax` has its namesake in `check`.

pub(crate) mod declarations;
pub(crate) mod expressions;
pub(crate) mod notation;
pub(crate) mod statements;
pub(crate) mod syntax;

use sem_core::rules::Rule;

pub(crate) static SECTIONS: &[(&str, &[&Rule])] = &[
    ("Syntax", syntax::ALL),
    ("Declarations", declarations::ALL),
    ("Statements", statements::ALL),
    ("Expressions", expressions::ALL),
];
