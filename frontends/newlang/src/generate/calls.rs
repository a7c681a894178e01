//! Calls and their arguments.

use std::rc::Rc;

use sem_core::generate::{Writer, commas, either};

use super::NewLang;
use super::functions::{MOST_DEPTH, Parameter, Signature};
use super::names::Entity;
use super::types::Ty;
use crate::dialect::Site;
use crate::rules::expressions::*;
use crate::rules::statements::NO_VALUE;
use crate::rules::syntax::SYNTAX;

impl NewLang<'_> {
    /// One of the visible functions that pass a test, which is given the cost of a call too.
    pub(super) fn function(
        &mut self,
        test: impl Fn(&Self, &Signature, u32) -> bool,
    ) -> Option<Rc<Signature>> {
        let candidates: Vec<_> = functions(self.names.visible())
            .filter(|&(function, cost)| test(self, function, cost))
            .collect();
        let (function, cost) = self.g.pick_from(candidates)?;
        self.g.charge(cost);
        Some(function.clone())
    }

    /// Calls every function that the start function sees, so that none is written in vain.
    pub(super) fn call_each_function(&mut self) -> Vec<String> {
        let all: Vec<_> = functions(self.names.visible()).map(|(found, _)| found.clone()).collect();
        all.iter().rev().map(|function| self.part(|w| w.call_statement(function, None))).collect()
    }

    /// A statement whose only effects are those of a call and the use of its result.
    pub(super) fn call_statement(&mut self, function: &Signature, counter: Option<&str>) -> String {
        let call = self.call(function, counter, 0);
        match function.result {
            None if self.g.offer(&NO_VALUE) => {
                let (before, after) =
                    self.g.pick([("", ""), ("\"got \", ", ""), ("", ", 1"), ("(", ")")]);
                either(&format!("({before}{call}{after}) -->!;"), &format!("{call};"))
            }
            Some(_) if !self.current.is_pure && self.g.chance(60) => format!("({call}) -->!;"),
            Some(ty) if self.g.chance(75) => format!("{} << {call};", self.place(ty)),
            _ => format!("{call};"),
        }
    }

    /// A call inside an expression at some depth. A recursive call names its caller's counter.
    pub(super) fn call(
        &mut self,
        function: &Signature,
        counter: Option<&str>,
        depth: usize,
    ) -> String {
        let mut arguments: Vec<String> = Vec::new();
        let mut last_out = None;
        for &Parameter { ty, is_out } in &function.parameters {
            arguments.push(if function.is_recursive && arguments.is_empty() {
                match counter {
                    Some(counter) => format!("{counter} - 1"),
                    None => self.g.below(MOST_DEPTH + 1).to_string(),
                }
            } else if is_out {
                let alias = last_out.take().filter(|&(_, last)| last == ty && self.g.chance(40));
                let (name, _) = last_out.insert(alias.unwrap_or_else(|| (self.place(ty), ty)));
                self.out_argument(name, ty)
            } else {
                self.fitting(self.accepted(ty, Site::ARGUMENT), &ARGUMENT_TYPE, depth + 1)
            });
        }
        let list = self.or_fault(&ARGUMENT_COUNT, commas(&arguments), |w, _| {
            w.miscounted(&arguments, Self::any_value)
        });
        format!("{}({list})", self.callee(&function.name))
    }

    fn callee(&mut self, name: &str) -> String {
        if self.g.offer(&UNKNOWN_NAME) {
            return either(&self.unknown_name(), name);
        }
        self.or_fault(&NOT_A_FUNCTION, name.into(), |w, _| w.any_variable())
    }

    /// Any variable, be it one that hides a function.
    pub(super) fn any_variable(&mut self) -> String {
        self.variable(|_, _| true).map_or_else(|| self.place(Ty::Integer), |(name, _)| name)
    }

    fn out_argument(&mut self, name: &str, ty: Ty) -> String {
        let right = if self.g.chance(10) { format!("({name})") } else { name.into() };
        let wrong = if self.g.offer(&OUT_ARGUMENT) {
            self.not_a_place(name, ty)
        } else if self.g.offer(&ARGUMENT_TYPE) {
            // The nearest miss is a type that would widen, were it passed by value.
            let is_near = ty.widened_from().len() > 1 && self.g.chance(70);
            let others = if is_near { ty.widened_from() } else { &Ty::ALL };
            let other = self.g.pick_from(others.iter().filter(|&&other| other != ty));
            self.place(other.copied().unwrap_or(ty))
        } else if self.g.offer(&SYNTAX) {
            format!("out {name}")
        } else {
            return self.or_misnamed(right);
        };
        either(&wrong, &right)
    }

    /// An expression of the right type that is not a variable.
    fn not_a_place(&mut self, name: &str, ty: Ty) -> String {
        match (self.g.below(4), ty) {
            (1, _) if let Some(call) = self.pure_call(ty, 1) => call,
            (2, Ty::Integer | Ty::Float) => format!("-{name}"),
            (3, Ty::Integer | Ty::Float) => format!("({name} + 0)"),
            (2 | 3, Ty::String) => format!("{name} & \"\""),
            (2, Ty::Boolean) => format!("not {name}"),
            (3, Ty::Boolean) => format!("{name} or {name}"),
            _ => self.literal(ty).into(),
        }
    }

    /// A call that can stand anywhere in an expression.
    pub(super) fn pure_call(&mut self, ty: Ty, depth: usize) -> Option<String> {
        let function = self.function(|w, function, cost| {
            function.is_pure && function.result == Some(ty) && w.g.can_afford(cost)
        })?;
        Some(self.call(&function, None, depth))
    }

    /// A call that gives no value, for a twin.
    pub(super) fn void_call(&mut self) -> Option<String> {
        let function = self.function(|_, function, _| function.result.is_none());
        let function =
            function.or_else(|| self.start.result.is_none().then(|| self.start.clone()))?;
        Some(self.call(&function, None, 2))
    }
}

/// The functions among some names, each with what a call costs.
fn functions<'n>(
    names: impl Iterator<Item = (&'n str, &'n Entity)>,
) -> impl Iterator<Item = (&'n Rc<Signature>, u32)> {
    names.filter_map(|(_, entity)| match entity {
        Entity::Function(function, cost) => Some((function, *cost)),
        Entity::Variable(_) => None,
    })
}
