//! The generator of MiniJava programs. It writes a hierarchy, then its members, and then a `main`
//! that calls every method and prints what it gets.
//!
//! Programs end, because a method is written with all its redefinitions before anything may call
//! it, and loops and recursion count to a small number. They do not fail, because what may be
//! `null` has a type of its own here, and an array has at least three elements.
//!
//! What a dialect lacks is left to its samples. Where a dialect allows more than Java does, these
//! programs still keep to Java's rules.
//!
//! They also print the same under the UNS course's compilers, which evaluate both sides of `&&`,
//! test for exact classes, share no string literals, and since 2020 have one level of precedence.

mod arrays;
mod calls;
mod declarations;
mod expressions;
mod extras;
mod flow;
mod loops;
mod members;
mod model;
mod operators;
mod printing;
mod reach;
mod start;
mod statements;
mod syntax;
mod variables;

use sem_core::generate::{Gen, Generator, Writer};
use sem_core::prelude::*;
use sem_core::rules::{Failure, Rule};

use self::model::{Model, Ty};
use self::variables::Body;
use crate::dialect::Switch;

pub(crate) struct Programs;

impl Generator for Programs {
    fn generate(&self, g: &mut Gen) -> String {
        let features = Features {
            inheritance: g.chance(85),
            abstraction: g.feature(),
            fields: g.chance(80),
            hiding: g.feature(),
            constructors: g.feature(),
            statics: g.feature(),
            arrays_and_text: g.feature(),
            loops: g.feature(),
            flow: g.feature(),
            effects: g.feature(),
        };
        let (mut model, body) = (Model::default(), Body::default());
        model.has_null = g.has(Switch::Null);
        let has_precedence = g.has(Switch::JavaPrecedence)
            && g.has(Switch::FreeNesting)
            && !g.dialect.leaves_open("precedence");
        let skips_surely = g.has(Switch::ShortCircuit) && !g.dialect.leaves_open("short-circuit");
        MiniJava { g, features, model, body, free_names: Vec::new(), has_precedence, skips_surely }
            .program()
    }

    fn severity(&self, dialect: &Dialect, failure: &Failure) -> Option<Severity> {
        reach::severity(dialect, failure)
    }

    fn has_rule(&self, dialect: &Dialect, rule: &Rule) -> bool {
        reach::has_rule(dialect, rule)
    }
}

struct MiniJava<'g> {
    g: &'g mut Gen,
    features: Features,
    model: Model,
    body: Body,
    /// The locals and parameters whose scopes have ended.
    free_names: Vec<(String, Ty)>,
    /// Whether every compiler of the dialect gives operators Java's precedence.
    has_precedence: bool,
    /// Whether every one skips the right side of `&&` when the left decides.
    skips_surely: bool,
}

struct Features {
    inheritance: bool,
    /// Interfaces, and abstract and final classes and methods.
    abstraction: bool,
    fields: bool,
    /// One name for two things.
    hiding: bool,
    constructors: bool,
    statics: bool,
    arrays_and_text: bool,
    /// Loops and recursion.
    loops: bool,
    /// Code that is valid only by the finer points of the rules about paths.
    flow: bool,
    /// Assignments and increments inside expressions.
    effects: bool,
}

impl Writer for MiniJava<'_> {
    fn g(&mut self) -> &mut Gen {
        self.g
    }
}
