//! NewLang: the imperative language of the compilers course at the Università di Salerno, 2022-23.

mod check;
mod dialect;
mod generate;
mod open;
mod rules;
mod syntax;

use std::sync::LazyLock;

use sem_core::generate::Generator;
use sem_core::ir::Semantics;
use sem_core::prelude::*;
use sem_core::types::{Notation, Relation, Subtyping};
use sem_core::{Description, Language};

/// The NewLang front end.
pub struct NewLang;

static DESCRIPTION: LazyLock<Description> = LazyLock::new(|| Description {
    name: "newlang",
    title: "NewLang",
    extensions: &["nl"],
    dialects: dialect::VARIATION
        .built_in_dialects(include_str!("dialects.toml"))
        .unwrap_or_default(),
    switches: dialect::SWITCHES,
    options: &[],
    comment: ["||", ""],
    selectors: &[],
    has_prefix_calls: false,
    takes_call: false,
    rules: rules::SECTIONS,
    probes: include_str!("probes.txt"),
    reasons: include_str!("reasons.txt"),
    subtyping: Subtyping(&[Relation::Widening(TypeId::INT32, TypeId::FLOAT32)]),
    notation: Notation {
        boolean: "boolean",
        integer: "integer",
        reference: "out ",
        ..Notation::PLAIN
    },
    calculus: &rules::notation::CALCULUS,
    semantics: Semantics { truth: ["0", "1"], decimals: Some(6), ..Semantics::PLAIN },
});

impl Language for NewLang {
    fn description(&self) -> &'static Description {
        &DESCRIPTION
    }

    fn generator(&self) -> Option<&'static dyn Generator> {
        Some(&generate::Programs)
    }

    fn check(&self, cx: &mut Context<'_>) {
        syntax::note_open_points(cx);
        if let Some(declarations) = cx.parse(&syntax::Syntax(cx.dialect), cx.source.program()) {
            check::program(cx, declarations);
        }
    }
}
