//! The generator of MiniJava programs. It writes a hierarchy, then its members, and then a `main`
//! that calls every method and prints what it gets.
//!
//! Programs end, because a method is written with all its redefinitions before anything may call
//! it, and loops and recursion count to a small number. They do not fail, because what may be
//! `null` has a type of its own here, and an array has at least three elements.
//!
//! They also print the same under the UNS course's compilers, which evaluate both sides of `&&`,
//! test for exact classes, share no string literals, and since 2020 have one level of precedence.

mod calls;
mod declarations;
mod expressions;
mod extras;
mod flow;
mod members;
mod model;
mod operators;
mod statements;
mod syntax;
mod variables;

use sem_core::generate::{Gen, Generator, Writer};
use sem_core::prelude::*;
use sem_core::rules::{Failure, Rule};

use self::model::{Model, Ty};
use self::variables::Body;
use crate::dialect::Switch;
use crate::rules::declarations::*;
use crate::rules::expressions::*;
use crate::rules::statements::*;
use crate::rules::syntax::STATIC_CALL_PARENTHESES;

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
        let (model, body) = (Model::default(), Body::default());
        MiniJava { g, features, model, body, free_names: Vec::new() }.program()
    }

    fn severity(&self, dialect: &Dialect, failure: &Failure) -> Option<Severity> {
        let is_among = |all: &[&Failure]| all.iter().any(|one| one.code == failure.code);
        let lacks = |&(switch, all): &(Switch, &[&Failure])| !dialect.has(switch) && is_among(all);
        let bars = |&(switch, all): &(Switch, &[&Failure])| dialect.has(switch) && is_among(all);
        if FAILURES_ONLY_WITH.iter().any(lacks) || FAILURES_ONLY_WITHOUT.iter().any(bars) {
            return None;
        }
        if failure.code == NOT_INSTANTIABLE.code {
            let can_happen =
                dialect.has(Switch::Interfaces) || dialect.has(Switch::AbstractAndFinal);
            return can_happen.then_some(failure.severity);
        }
        if failure.code == UNIMPLEMENTED_METHOD.code {
            return self.severity(dialect, &NOT_INSTANTIABLE);
        }
        Some(if dialect.has(Switch::FlowErrors) { Severity::Error } else { failure.severity })
    }

    fn has_rule(&self, dialect: &Dialect, rule: &Rule) -> bool {
        let is_among = |all: &[&Rule]| all.iter().any(|one| one.name == rule.name);
        RULES_BY_SWITCH.iter().all(|&(switch, with, without)| {
            !is_among(if dialect.has(switch) { without } else { with })
        })
    }
}

static FAILURES_ONLY_WITH: &[(Switch, &[&Failure])] = &[
    (Switch::MainClass, &[&RESERVED_NAME, &MAIN_PARAMETER]),
    (Switch::SingleVoidMain, &[&DUPLICATE_MAIN]),
    (Switch::Arrays, &[&NOT_AN_ARRAY, &INDEX_TYPE]),
    (Switch::Interfaces, &[&PARENT_KIND, &STATIC_IN_INTERFACE]),
    (
        Switch::AbstractAndFinal,
        &[
            &FINAL_PARENT,
            &CONCRETE_PARENT,
            &ABSTRACT_METHOD,
            &ILLEGAL_OVERRIDE,
            &ABSTRACT_CONSTRUCTOR,
        ],
    ),
    (Switch::Constructors, &[&CONSTRUCTOR_NAME, &DUPLICATE_CONSTRUCTOR]),
    (Switch::FieldVisibility, &[&PRIVATE_FIELD]),
    (Switch::StaticFields, &[&VOID_FIELD]),
    (Switch::FieldAccess, &[&UNKNOWN_FIELD]),
    (Switch::Procedures, &[&NOT_STATIC, &STATIC_CALL_PARENTHESES]),
    (Switch::FreeStatements, &[&RETURN_FORM, &MISSING_RETURN]),
    (Switch::InferredLocals, &[&CANNOT_INFER]),
    (Switch::AllOperators, &[&INCOMPARABLE]),
    (Switch::Casts, &[&CAST_TYPE]),
];

static FAILURES_ONLY_WITHOUT: &[(Switch, &[&Failure])] = &[
    (Switch::MainClass, &[&MISSING_MAIN]),
    (Switch::SharedMemberNames, &[&MEMBER_CLASH]),
    (Switch::BareStaticCalls, &[&STATIC_CALL_PARENTHESES]),
    (Switch::InferredLocals, &[&UNASSIGNED_LOCAL]),
];

/// The rules that apply only with a switch, and those that apply only without it.
static RULES_BY_SWITCH: &[(Switch, &[&Rule], &[&Rule])] = &[
    (Switch::InferredLocals, &[&INFERRED], &[&LOCAL]),
    (Switch::PredefinedClasses, &[], &[&PRINTLN]),
    (Switch::Arrays, &[&NEW_ARRAY, &INDEX, &LENGTH], &[]),
    (Switch::Constructors, &[&CONSTRUCTOR], &[]),
    (Switch::FieldAccess, &[&FIELD_ACCESS], &[]),
    (Switch::Procedures, &[&STATIC_CALL], &[]),
    (Switch::AllOperators, &[&EQUALITY], &[]),
    (Switch::Casts, &[&CAST, &INSTANCE_OF], &[]),
];

struct MiniJava<'g> {
    g: &'g mut Gen,
    features: Features,
    model: Model,
    body: Body,
    /// The locals and parameters whose scopes have ended.
    free_names: Vec<(String, Ty)>,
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
