//! The checked functional language of Friedman, Wand and Haynes's *Essentials of Programming
//! Languages*, as the Universidad del Valle teaches its second edition, and as the third has it.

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
use sem_core::types::{Notation, Subtyping};
use sem_core::{Description, Language, Optional};

/// The EOPL front end.
pub struct Eopl;

const INFERENCE: Optional =
    Optional { name: "inference", about: "a `?` stands for a type, which unification finds" };

static DESCRIPTION: LazyLock<Description> = LazyLock::new(|| Description {
    name: "eopl",
    title: "EOPL",
    extensions: &["eopl"],
    dialects: dialect::VARIATION
        .built_in_dialects(include_str!("dialects.toml"))
        .unwrap_or_default(),
    switches: dialect::SWITCHES,
    options: &[INFERENCE],
    comment: ["%", ""],
    selectors: &[],
    has_prefix_calls: true,
    takes_call: false,
    rules: rules::SECTIONS,
    probes: include_str!("probes.txt"),
    reasons: include_str!("reasons.txt"),
    subtyping: Subtyping(&[]),
    notation: Notation::PLAIN,
    calculus: &rules::notation::CALCULUS,
    semantics: Semantics { tail_calls: true, ..Semantics::PLAIN },
});

impl Language for Eopl {
    fn description(&self) -> &'static Description {
        &DESCRIPTION
    }

    fn generator(&self) -> Option<&'static dyn Generator> {
        Some(&generate::Programs)
    }

    fn check(&self, cx: &mut Context<'_>) {
        syntax::note_open_points(cx);
        let infers = cx.settings.options.contains(&INFERENCE.name);
        let syntax = syntax::Syntax { dialect: cx.dialect, infers };
        if let Some(expr) = cx.parse(&syntax, cx.source.program()) {
            check::program(cx, expr, infers);
        }
    }
}
