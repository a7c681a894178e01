//! Mini-Pascal: the language of Eugenio Moggi's notes on type checking, from his course on
//! programming languages at the Università di Genova.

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

/// The mini-Pascal front end.
pub struct MiniPascal;

static DESCRIPTION: LazyLock<Description> = LazyLock::new(|| Description {
    name: "minipascal",
    title: "mini-Pascal",
    extensions: &["mpas"],
    dialects: dialect::VARIATION
        .built_in_dialects(include_str!("dialects.toml"))
        .unwrap_or_default(),
    switches: dialect::SWITCHES,
    options: &[],
    comment: ["(*", "*)"],
    selectors: &["."],
    has_prefix_calls: false,
    takes_call: false,
    rules: rules::SECTIONS,
    probes: include_str!("probes.txt"),
    reasons: include_str!("reasons.txt"),
    subtyping: Subtyping(&[Relation::Null]),
    notation: Notation {
        boolean: "boolean",
        integer: "integer",
        null: "nil",
        pointer: "ptr ",
        array: ["array ", " of "],
        ..Notation::PLAIN
    },
    calculus: &rules::notation::CALCULUS,
    semantics: Semantics {
        unassigned_is_error: true,
        finds_place_first: true,
        nests_procedures: true,
        ..Semantics::PLAIN
    },
});

impl Language for MiniPascal {
    fn description(&self) -> &'static Description {
        &DESCRIPTION
    }

    fn generator(&self) -> Option<&'static dyn Generator> {
        Some(&generate::Programs)
    }

    fn check(&self, cx: &mut Context<'_>) {
        if let Some(block) = cx.parse(&syntax::Syntax, cx.source.program()) {
            check::program(cx, block);
        }
    }
}
