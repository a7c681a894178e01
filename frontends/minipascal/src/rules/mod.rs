//! The rules of mini-Pascal, as data. Each module but `notation` and `syntax` has its namesake in `check`.

pub(crate) mod declarations;
pub(crate) mod expressions;
pub(crate) mod notation;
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
