//! Tiny: integers, truth values, loops and functions. `docs/adding-a-language.md` walks through it.

mod check;
mod rules;
mod syntax;

use sem_core::ir::Semantics;
use sem_core::prelude::*;
use sem_core::rules::Calculus;
use sem_core::types::{Notation, Subtyping};
use sem_core::{Description, Language};

/// The Tiny front end.
pub struct Tiny;

static DESCRIPTION: Description = Description {
    name: "tiny",
    title: "Tiny",
    extensions: &["tiny"],
    dialects: &[],
    switches: &[],
    options: &[],
    comment: ["#", ""],
    selectors: &[],
    has_prefix_calls: false,
    takes_call: false,
    rules: &[("Rules", rules::ALL)],
    probes: "",
    reasons: "",
    subtyping: Subtyping(&[]),
    notation: Notation::PLAIN,
    calculus: &Calculus::PLAIN,
    semantics: Semantics { tail_calls: true, ..Semantics::PLAIN },
};

impl Language for Tiny {
    fn description(&self) -> &'static Description {
        &DESCRIPTION
    }

    fn check(&self, cx: &mut Context<'_>) {
        if let Some((functions, statements)) = cx.parse(&syntax::Syntax, cx.source.program()) {
            check::program(cx, functions, statements);
        }
    }
}
