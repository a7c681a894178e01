//! Calls. The callee is an earlier routine that fits, or else one that is written for the purpose.

use std::rc::Rc;

use sem_core::generate::{Writer, blamed, commas};

use super::DdLang;
use super::model::{Duty, Parameter, Role, Signature, Ty};
use super::places::{Access, Place};
use crate::dialect::Switch;
use crate::rules::expressions::*;
use crate::rules::statements::{NOT_A_PROCEDURE, OUT_ARGUMENT};
use crate::rules::syntax::SYNTAX;

/// How long a chain of new routines can be.
const DEEPEST: usize = 3;

/// A routine, and the types that its type variables stand for in one call.
pub(super) type Instance = (Rc<Signature>, Vec<Ty>);

impl DdLang<'_> {
    pub(super) fn function_call(&mut self, result: &Ty) -> Option<String> {
        let instance = self.callee(Role::Result, result)?;
        Some(self.call(&instance, "", None))
    }

    /// A call that passes a place to an `out` or an `in/out` parameter.
    pub(super) fn procedure_call(&mut self, role: Role, subject: &Place) -> Option<String> {
        let instance = self.callee(role, &subject.ty)?;
        Some(self.call(&instance, &subject.text, None))
    }

    fn callee(&mut self, role: Role, ty: &Ty) -> Option<Instance> {
        // Filling a cell reads its pointer where the two are apart, and an output may be unreadable.
        let fills_cells = role == Role::Out && ty.owns_cells();
        if fills_cells && self.g.has(Switch::CellsApart) && !self.g.has(Switch::ReadableOut) {
            return None;
        }
        let fitting = self.signatures.iter().filter_map(|own| self.fit(own, role, ty));
        let fitting: Vec<_> = fitting.collect();
        if !fitting.is_empty() && self.g.chance(50) && self.g.spend_all(2) {
            let (signature, found) = self.g.pick_from(fitting)?;
            let found = found.into_iter().take(signature.classes.len());
            let types = found.map(|ty| ty.unwrap_or_else(|| self.basic_type())).collect();
            return Some((signature, types));
        }
        // Even the smallest program has room for one routine.
        let is_first = self.signatures.is_empty() && self.body.depth == 0;
        (self.body.depth < DEEPEST && self.g.can_afford(40) && (self.g.spend_all(10) || is_first))
            .then(|| self.new_routine(role, ty))
    }

    /// What a routine's type variables have to be for its subject to have a role and a type.
    fn fit(
        &self,
        signature: &Rc<Signature>,
        role: Role,
        ty: &Ty,
    ) -> Option<(Rc<Signature>, [Option<Ty>; 2])> {
        let subject = signature.parameters.iter().find(|own| own.duty == Duty::Subject)?;
        let mut found = [None, None];
        let fits = subject.role == role
            && self.g.can_afford(signature.cost)
            && subject.ty.matches(ty, &mut found)
            && found.iter().zip(&signature.classes).all(|(ty, &class)| {
                ty.iter().all(|ty| !ty.owns_cells() && ty.class(&self.body.classes) >= class)
            });
        fits.then(|| (signature.clone(), found))
    }

    /// A call, with what to pass for the subject and, if it is recursive, for the countdown.
    pub(super) fn call(
        &mut self,
        (signature, types): &Instance,
        subject: &str,
        countdown: Option<&str>,
    ) -> String {
        self.g.charge(signature.cost);
        let written = signature.parameters.iter().filter(|own| own.role != Role::Result);
        let arguments: Vec<_> = written
            .map(|parameter| {
                let ty = parameter.ty.substitute(types);
                let text = match (parameter.duty, countdown) {
                    (Duty::Subject, _) => subject.into(),
                    (Duty::Countdown, Some(less)) => less.into(),
                    (Duty::Countdown, None) => self.g.below(3).to_string(),
                    _ => self.part(|w| w.argument(parameter, &ty)),
                };
                self.or_wrong_argument(text, parameter, &ty)
            })
            .collect();
        let list = self.or_blame(&ARGUMENT_COUNT, commas(&arguments), |w, _| {
            w.miscounted(&arguments, |_| "1".into())
        });
        format!("{}({list})", self.or_wrong_callee(signature))
    }

    fn argument(&mut self, parameter: &Parameter, ty: &Ty) -> String {
        let depth = usize::from(self.g.chance(30));
        match (parameter.role, parameter.duty) {
            (Role::Out, _) => self.place_of(Access::Write, ty).text,
            (Role::InOut, _) => self.place_of(Access::Update, ty).text,
            (_, Duty::Anchor) => self.exact(ty, depth),
            _ => self.value(ty, depth),
        }
    }

    fn or_wrong_argument(&mut self, right: String, parameter: &Parameter, ty: &Ty) -> String {
        let is_input = parameter.role == Role::In;
        // Another type for a type variable could be right, or make another argument wrong.
        let text = match &parameter.ty {
            own if !own.is_generic() && is_input => self.or_mistyped(&ARGUMENT_TYPE, right, ty),
            own if !own.is_generic() => self.or_blame(&ARGUMENT_TYPE, right, |w, _| {
                let other = w.near_miss(ty);
                w.stranger(&other)
            }),
            _ if is_input && parameter.duty == Duty::Other && !matches!(ty, Ty::Int | Ty::Real) => {
                self.or_blame(&ARGUMENT_TYPE, right, |_, _| "1".into())
            }
            _ => right,
        };
        if is_input {
            return self.or_blame(&SYNTAX, text, |w, _| w.g.pick(["_", "[]"]).into());
        }
        if ty.is_simple() && !ty.is_generic() && self.g.offer(&OUT_ARGUMENT) {
            return blamed(&self.literal(ty).unwrap_or_default(), &text);
        }
        text
    }

    fn or_wrong_callee(&mut self, signature: &Signature) -> String {
        let is_function = |own: &Signature| own.parameters.iter().any(|p| p.role == Role::Result);
        let name = self.or_blame(&UNKNOWN_ROUTINE, &signature.name, |w, _| {
            let has_min = w.g.has(Switch::Min);
            match w.g.below(3) {
                0 if !has_min => "min".into(),
                1 => w.body.names.first().cloned().unwrap_or("missing".into()),
                _ => "missing".into(),
            }
        });
        let failure = if is_function(signature) { &NOT_A_FUNCTION } else { &NOT_A_PROCEDURE };
        self.or_blame(failure, name, |w, _| {
            let is_other = |own: &&Rc<Signature>| {
                is_function(own) != is_function(signature) && !w.features.odd_names
            };
            let other = w.signatures.iter().find(is_other).map(|own| own.name.clone());
            other.unwrap_or_else(|| {
                w.helper(match is_function(signature) {
                    true => "proc helper() skip end proc",
                    false => "fun helper() ret r: int r := 1 end fun",
                })
            })
        })
    }
}
