//! The generator of EOPL programs. It writes an expression of a type that it has chosen first.
//!
//! Programs end, because recursion only counts down from a small number, and a body makes at most
//! one other call. They do not overflow, because a number can only grow by a literal at a time,
//! apart from a few sums and products outside any procedure.

mod declarations;
mod expressions;

use std::fmt;
use std::rc::Rc;

use sem_core::generate::{Environment, Gen, Generator, Writer, when};
use sem_core::prelude::*;
use sem_core::rules::Failure;

use crate::dialect::Switch;
use crate::rules::declarations::RESULT_TYPE;
use crate::rules::expressions::*;

pub(crate) struct Programs;

impl Generator for Programs {
    fn generate(&self, g: &mut Gen) -> String {
        // With a type left out, a term of the wrong type could fit, or be blamed on another line.
        let needs_types = [
            &CONDITION_TYPE,
            &BRANCH_TYPE,
            &NOT_A_PROCEDURE,
            &ARGUMENT_COUNT,
            &ARGUMENT_TYPE,
            &RESULT_TYPE,
        ];
        let may_erase = g.options.contains(&crate::INFERENCE.name)
            && !needs_types.iter().any(|it| g.is_after(it));
        let features = Features {
            procedures: g.feature(),
            recursion: g.feature(),
            hiding: g.feature(),
            erasure: may_erase,
        };
        let mut writer =
            Eopl { g, features, names: Environment::default(), calls_left: None, growths_left: 12 };
        if writer.g.has(Switch::InitialNames) {
            ["i", "v", "x"].into_iter().for_each(|name| writer.names.declare(name, Some(Ty::Int)));
        }
        writer.lines(&Ty::Int, 0)
    }

    fn severity(&self, dialect: &Dialect, failure: &Failure) -> Option<Severity> {
        // Where every list has one item, a wrong count is a matter of syntax.
        (dialect.has(Switch::ParameterLists) || failure.code != ARGUMENT_COUNT.code)
            .then_some(failure.severity)
    }
}

struct Eopl<'g> {
    g: &'g mut Gen,
    features: Features,
    /// A name with no type is in scope but must not be used: a procedure inside its own `letrec`.
    names: Environment<Option<Ty>>,
    /// How many more calls the body being written may make; outside any body, there is no limit.
    calls_left: Option<usize>,
    /// How many more primitives outside procedures may make a number grow.
    growths_left: usize,
}

struct Features {
    procedures: bool,
    recursion: bool,
    hiding: bool,
    /// Whether a type may be written `?`.
    erasure: bool,
}

#[derive(Clone, PartialEq)]
enum Ty {
    Int,
    Bool,
    Procedure(Rc<[Ty]>, Rc<Ty>),
}

impl Writer for Eopl<'_> {
    fn g(&mut self) -> &mut Gen {
        self.g
    }
}

impl Eopl<'_> {
    /// One thing, or where the dialect has lists, up to two.
    fn list<T>(&mut self, mut write: impl FnMut(&mut Self) -> T) -> Vec<T> {
        if self.g.has(Switch::ParameterLists) { self.several(2, write) } else { vec![write(self)] }
    }

    fn ty(&mut self, depth: usize) -> Ty {
        self.part(|w| {
            match w.g.weighted([(5, 0), (2, 1), (when(w.features.procedures && depth < 2, 3), 2)]) {
                0 => Ty::Int,
                1 => Ty::Bool,
                _ => Ty::Procedure(w.list(|w| w.ty(depth + 1)).into(), w.ty(depth + 1).into()),
            }
        })
    }

    fn annotation(&mut self, ty: &Ty) -> String {
        if self.features.erasure && self.g.chance(70) { "?".into() } else { ty.to_string() }
    }

    /// Another type, which differs from a procedure type in just one place.
    fn near_miss(&mut self, ty: &Ty) -> Ty {
        let Ty::Procedure(parameters, result) = ty else {
            let other = if *ty == Ty::Int { Ty::Bool } else { Ty::Int };
            return if self.g.chance(20) {
                Ty::Procedure([Ty::Int].into(), ty.clone().into())
            } else {
                other
            };
        };
        let mut changed = parameters.to_vec();
        match changed.get_mut(self.g.below(parameters.len() + 2)) {
            Some(parameter) => *parameter = self.near_miss(parameter),
            None if self.g.has(Switch::ParameterLists) && self.g.chance(50) => {
                changed.push(Ty::Int)
            }
            None => return Ty::Procedure(parameters.clone(), self.near_miss(result).into()),
        }
        Ty::Procedure(changed.into(), result.clone())
    }
}

impl fmt::Display for Ty {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Ty::Int => out.write_str("int"),
            Ty::Bool => out.write_str("bool"),
            Ty::Procedure(parameters, result) => {
                let parameters: Vec<_> = parameters.iter().map(ToString::to_string).collect();
                write!(
                    out,
                    "({}{}-> {result})",
                    parameters.join(" * "),
                    if parameters.is_empty() { "" } else { " " }
                )
            }
        }
    }
}
