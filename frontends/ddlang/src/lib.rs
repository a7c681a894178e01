//! ΔΔLang: the pseudocode of Algoritmos y Estructuras de Datos II at FAMAF, Universidad Nacional de
//! Córdoba, as Matías Gobbi's thesis defines it, and as the lectures use it.

mod check;
mod dialect;
mod generate;
mod library;
mod open;
mod rules;
mod syntax;

use std::sync::LazyLock;

use sem_core::generate::Generator;
use sem_core::ir::Semantics;
use sem_core::library::Library;
use sem_core::prelude::*;
use sem_core::types::{Notation, Relation, Subtyping};
use sem_core::{Description, Language};

/// The ΔΔLang front end.
pub struct DdLang;

static DESCRIPTION: LazyLock<Description> = LazyLock::new(|| Description {
    name: "ddlang",
    title: "ΔΔLang",
    extensions: &["dd"],
    dialects: dialect::VARIATION
        .built_in_dialects(include_str!("dialects.toml"))
        .unwrap_or_default(),
    switches: dialect::SWITCHES,
    options: &[],
    comment: ["//", ""],
    selectors: &[".", "->"],
    has_prefix_calls: false,
    takes_call: true,
    rules: rules::SECTIONS,
    probes: include_str!("probes.txt"),
    reasons: include_str!("reasons.txt"),
    subtyping: Subtyping(&[Relation::Widening(TypeId::EXTENDED_INT, TypeId::FLOAT64)]),
    notation: Notation { float: "real", pointer: "pointer of ", ..Notation::PLAIN },
    calculus: &rules::notation::CALCULUS,
    semantics: Semantics {
        unassigned_is_error: true,
        checks_floats: true,
        prints_literals: true,
        ..Semantics::PLAIN
    },
});

impl Language for DdLang {
    fn description(&self) -> &'static Description {
        &DESCRIPTION
    }

    fn generator(&self) -> Option<&'static dyn Generator> {
        Some(&generate::Programs)
    }

    fn library(&self) -> Option<&'static dyn Library> {
        Some(&library::Collections)
    }

    fn check(&self, cx: &mut Context<'_>) {
        syntax::note_open_points(cx);
        if let Some((items, sort)) = syntax::read(cx) {
            check::program(cx, &items, sort == syntax::Text::Notes);
        }
    }
}
