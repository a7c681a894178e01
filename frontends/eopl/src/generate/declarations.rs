//! The expressions that bind names.

use sem_core::generate::{Writer, commas, indented, when};

use super::expressions::fitted;
use super::{Eopl, Ty};
use crate::dialect::Switch;
use crate::rules::declarations::RESULT_TYPE;
use crate::rules::expressions::UNKNOWN_NAME;
use crate::rules::syntax::NOT_IN_DIALECT;

const VALUES: &[&str] = &["a", "b", "c", "n", "m", "size", "total"];
const PROCEDURES: &[&str] = &["f", "g", "h", "step", "apply"];
const RECURSIONS: &[&str] = &["count", "descend", "walk"];

impl Eopl<'_> {
    /// An expression that has lines to itself: some bindings, one under another, and a body.
    pub(super) fn lines(&mut self, ty: &Ty, depth: usize) -> String {
        self.part(|w| {
            let bindings = when(w.g.spend(), if depth == 0 { w.g.size().max(30) } else { 1 });
            match w.g.weighted([
                (3, 0),
                (bindings, 1),
                (when(w.features.recursion, bindings / 3), 2),
            ]) {
                0 if depth == 0 => w.digest(),
                0 => w.expr(ty, depth),
                1 => w.parallel_let(ty, depth),
                _ => w.recursive_let(ty, depth),
            }
        })
    }

    /// The program's value: a number that depends on the latest few that it has bound.
    fn digest(&mut self) -> String {
        let term = |(name, ty): (&str, &Option<Ty>)| match ty {
            Some(Ty::Int) => Some(name.to_string()),
            Some(Ty::Bool) => Some(format!("if {name} then 1 else 2")),
            _ => None,
        };
        let terms: Vec<_> = self.names.visible().filter_map(term).take(4).collect();
        terms.into_iter().fold(self.expr(&Ty::Int, 1), |rest, term| format!("-({term}, {rest})"))
    }

    /// A new name, or one that hides an outer name or repeats an earlier one of its list.
    fn binder(&mut self, ty: &Ty) -> String {
        let reused = (self.features.hiding && self.g.chance(25))
            .then(|| self.g.pick_from(self.names.visible().filter(|(_, ty)| ty.is_some())));
        match reused.flatten() {
            Some((name, _)) => name.into(),
            None => self.g.name(if matches!(ty, Ty::Procedure(..)) { PROCEDURES } else { VALUES }),
        }
    }

    /// Writes something with names in scope. Of equal names in a list, the first counts.
    fn with_names<T>(
        &mut self,
        names: &[(String, Option<Ty>)],
        write: impl FnOnce(&mut Self) -> T,
    ) -> T {
        self.names.enter();
        names.iter().rev().for_each(|(name, ty)| self.names.declare(name, ty.clone()));
        let written = write(self);
        self.names.leave();
        written
    }

    fn parallel_let(&mut self, ty: &Ty, depth: usize) -> String {
        let mut names: Vec<(String, Option<Ty>)> = Vec::new();
        let mut bind = |w: &mut Self| {
            let ty = w.ty(usize::from(depth > 0));
            let (name, value) = (w.binder(&ty), w.rationed(4, |w| w.expr(&ty, depth + 1)));
            names.push((name.clone(), Some(ty.clone())));
            // The new names are not in scope yet, unless they hide others.
            let unbound =
                names.iter().find(|(new, _)| w.names.visible().all(|(old, _)| old != new));
            let value = match unbound {
                Some((new, _)) => w.or_fault(&UNKNOWN_NAME, value, |_, _| new.clone()),
                None => value,
            };
            format!("{name} = {value}")
        };
        let mut bindings = vec![bind(self)];
        if self.g.has(Switch::BindingLists) {
            bindings.extend(self.several(2, bind));
        }
        let body = self.with_names(&names, |w| w.lines(ty, depth));
        format!("let {}{}\nin {body}", bindings[0], indented(&bindings[1..]))
    }

    fn parameters(&mut self, parameters: &[(String, Option<Ty>)]) -> String {
        let after = self.g.has(Switch::TypeAfterName);
        let mut write = |name: &str, ty: &Ty| {
            let ty = self.annotation(ty);
            let [right, wrong] = [after, !after]
                .map(|after| if after { format!("{name} : {ty}") } else { format!("{ty} {name}") });
            self.or_fault(&NOT_IN_DIALECT, right, |_, _| wrong)
        };
        commas(parameters.iter().filter_map(|(name, ty)| Some(write(name, ty.as_ref()?))))
    }

    fn body<T>(
        &mut self,
        parameters: &[(String, Option<Ty>)],
        calls: usize,
        write: impl FnOnce(&mut Self) -> T,
    ) -> T {
        self.with(|w| &mut w.calls_left, Some(calls), |w| w.with_names(parameters, write))
    }

    pub(super) fn procedure(&mut self, parameters: &[Ty], result: &Ty, depth: usize) -> String {
        let parameters: Vec<_> =
            parameters.iter().map(|ty| (self.binder(ty), Some(ty.clone()))).collect();
        let (list, body) = (
            self.parameters(&parameters),
            self.body(&parameters, 1, |w| w.lines(result, depth + 1)),
        );
        fitted(format!("proc ({list})"), &[body])
    }

    /// Procedures that count down, each calling the next, and a `let` that starts them.
    fn recursive_let(&mut self, ty: &Ty, depth: usize) -> String {
        let result = self.ty(1);
        let count = if self.g.has(Switch::BindingLists) { 1 + self.g.below(2) } else { 1 };
        let group: Vec<_> = (0..count).map(|_| (self.g.name(RECURSIONS), None)).collect();
        self.with_names(&group, |w| {
            let procedures: Vec<_> = (0..count)
                .map(|n| w.countdown(&group[n].0, &group[(n + 1) % count].0, &result, depth))
                .collect();
            let (name, turns) = (w.g.name(VALUES), w.g.below(5));
            let body = w.with_names(&[(name.clone(), Some(result))], |w| w.lines(ty, depth));
            format!(
                "letrec {}{}\nin let {name} = ({} {turns})\nin {body}",
                procedures[0],
                indented(&procedures[1..]),
                group[0].0
            )
        })
    }

    fn countdown(&mut self, name: &str, next: &str, result: &Ty, depth: usize) -> String {
        let (counter, rest) = (self.g.name(VALUES), self.g.name(VALUES));
        let parameters = [(counter.clone(), Some(Ty::Int))];
        let list = self.parameters(&parameters);
        let body = self.body(&parameters, 0, |w| {
            let (base, call) =
                (w.rationed(2, |w| w.expr(result, depth + 2)), format!("({next} -({counter}, 1))"));
            let step = match w.g.chance(60) {
                true => format!(
                    "let {rest} = {call} in {}",
                    w.with_names(&[(rest.clone(), Some(result.clone()))], |w| w
                        .expr(result, depth + 2))
                ),
                false => call,
            };
            let body = format!("if zero?({counter}) then {base}\nelse {step}");
            w.or_fault(&RESULT_TYPE, body, |w, _| w.ill_typed(result))
        });
        format!("{} {name}({list}) ={}", self.annotation(result), indented([body]))
    }
}
