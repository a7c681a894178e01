//! MiniJava: a small class-based language, as the compilers course of the Universidad Nacional del
//! Sur has defined it over the years, as Appel and Palsberg's textbook does, and as the courses that
//! follow that book do.

mod check;
mod dialect;
mod generate;
mod open;
mod rules;
mod spelling;
mod syntax;

use std::sync::LazyLock;

use sem_core::generate::Generator;
use sem_core::ir::Semantics;
use sem_core::prelude::*;
use sem_core::types::{Notation, Relation, Subtyping};
use sem_core::{Description, Language, Optional};

/// The MiniJava front end.
pub struct MiniJava;

const TO_STRING: Optional =
    Optional { name: "tostring", about: "`Object` has a method `toString`" };

static DESCRIPTION: LazyLock<Description> = LazyLock::new(|| Description {
    name: "minijava",
    title: "MiniJava",
    extensions: &["java", "mj"],
    dialects: dialect::VARIATION
        .built_in_dialects(include_str!("dialects.toml"))
        .unwrap_or_default(),
    switches: dialect::SWITCHES,
    options: &[TO_STRING],
    comment: ["//", ""],
    selectors: &["."],
    has_prefix_calls: false,
    takes_call: false,
    rules: rules::SECTIONS,
    probes: include_str!("probes.txt"),
    reasons: include_str!("reasons.txt"),
    subtyping: Subtyping(&[Relation::Inheritance, Relation::Null]),
    notation: Notation { boolean: "boolean", float: "double", string: "String", ..Notation::PLAIN },
    calculus: &rules::notation::CALCULUS,
    semantics: Semantics { scientific: true, ..Semantics::PLAIN },
});

impl Language for MiniJava {
    fn description(&self) -> &'static Description {
        &DESCRIPTION
    }

    fn generator(&self) -> Option<&'static dyn Generator> {
        Some(&generate::Programs)
    }

    fn check(&self, cx: &mut Context<'_>) {
        if let Some(classes) = syntax::parse(cx) {
            check::program(cx, classes);
        }
    }

    fn guess_dialect(&self, program: &str) -> Option<(usize, &'static str)> {
        let with_java_main = DESCRIPTION
            .dialects
            .iter()
            .position(|dialect| dialect.has(dialect::Switch::MainFirst))?;
        let why = "it has Java's `main`, where the default dialect has `static void main()`";
        syntax::has_java_main(program).then_some((with_java_main, why))
    }
}
