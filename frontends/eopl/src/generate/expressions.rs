//! The expressions that bind nothing.

use std::rc::Rc;

use sem_core::generate::{BLAME, Writer, commas, either, indented, twin_only, when};
use sem_core::rules::Failure;

use super::{Eopl, Ty};
use crate::dialect::Switch;
use crate::rules::expressions::*;
use crate::rules::syntax::{BAD_TOKEN, SYNTAX};

const DEEPEST: usize = 5;

#[derive(Clone, Copy)]
enum Form {
    Leaf,
    Primitive,
    If,
    Call,
}

impl Eopl<'_> {
    pub(super) fn expr(&mut self, ty: &Ty, depth: usize) -> String {
        self.part(|w| {
            let room = usize::from(depth < DEEPEST && w.g.spend());
            // People mostly call procedures that have names.
            let calls = match w.features.procedures && w.calls_left != Some(0) {
                true if w.callees(ty).is_empty() => 1,
                may_call => when(may_call, 10),
            };
            let is_basic = usize::from(!matches!(ty, Ty::Procedure(..)));
            let text = match w.g.weighted([
                (2 * depth + 1, Form::Leaf),
                (6 * room * is_basic, Form::Primitive),
                (2 * room, Form::If),
                (room * calls, Form::Call),
            ]) {
                Form::Leaf => w.leaf(ty, depth),
                Form::Primitive => w.primitive(ty, depth + 1),
                Form::If => w.choice(ty, depth + 1),
                Form::Call => w.call(ty, depth + 1),
            };
            let text = w.or_fault(&BAD_TOKEN, text, |w, right| {
                format!("{} {right}", w.g.pick(["#", "/", "<", "."]))
            });
            let text = w.or_fault(&INFINITE_TYPE, text, |w, right| {
                format!("let odd = {} in {right}", w.endless())
            });
            w.or_fault(&SYNTAX, text, |_, right| format!("= {right}"))
        })
    }

    /// An expression that fails the occurs check.
    fn endless(&mut self) -> String {
        let parameter = if self.g.has(Switch::TypeAfterName) { "own : ?" } else { "? own" };
        let form = self.g.pick([
            "proc (@) (own own)",
            "letrec ? again(@) = again in 0",
            "let same = proc (@) own in (same same)",
            "proc (@) let outer = own in if zero?(0) then outer else proc (@) outer",
        ]);
        form.replace('@', parameter)
    }

    /// An expression of a type that is nearly this one.
    pub(super) fn ill_typed(&mut self, ty: &Ty) -> String {
        let other = self.near_miss(ty);
        self.expr(&other, DEEPEST - 1)
    }

    /// An expression where a rule needs exactly this type, and fails in this way otherwise.
    fn typed(&mut self, ty: &Ty, depth: usize, failure: &'static Failure) -> String {
        let right = self.expr(ty, depth);
        self.or_fault(failure, right, |w, _| w.ill_typed(ty))
    }

    fn leaf(&mut self, ty: &Ty, depth: usize) -> String {
        let named = self.g.chance(75).then(|| {
            self.g.pick_from(self.names.visible().filter(|(_, own)| own.as_ref() == Some(ty)))
        });
        match (named.flatten().map(|(name, _)| name.to_string()), ty) {
            (Some(name), _) => self.or_fault(&UNKNOWN_NAME, name, |w, _| w.g.name(&["missing"])),
            (_, Ty::Int) => self.number(),
            (_, Ty::Bool) if self.g.has(Switch::TruthLiterals) => {
                self.g.pick(["true", "false"]).into()
            }
            (_, Ty::Bool) => format!("zero?({})", self.g.below(2)),
            (_, Ty::Procedure(parameters, result)) => self.procedure(parameters, result, depth),
        }
    }

    fn number(&mut self) -> String {
        self.g.pick([0, 1, 2, 3, 5, 7, 9, -1, -4]).to_string()
    }

    fn primitive(&mut self, ty: &Ty, depth: usize) -> String {
        let may_grow = self.calls_left.is_none() && self.growths_left > 0;
        let name = match ty {
            Ty::Bool => "zero?",
            _ => self.g.weighted([
                (3, "-"),
                (when(self.g.has(Switch::Plus), 3), "+"),
                (when(self.g.has(Switch::Add1), 1), "add1"),
                (when(self.g.has(Switch::Sub1), 1), "sub1"),
                (when(may_grow && self.g.has(Switch::Times), 2), "*"),
            ]),
        };
        self.growths_left -= usize::from(may_grow);
        let mut operands = vec![self.typed(&Ty::Int, depth, &ARGUMENT_TYPE)];
        match name {
            "+" | "-" if may_grow => operands.push(self.typed(&Ty::Int, depth, &ARGUMENT_TYPE)),
            "+" | "-" | "*" => operands.push(self.number()),
            _ => {}
        }
        if self.g.has(Switch::ParameterLists) && self.g.offer(&ARGUMENT_COUNT) {
            let wrong = self.miscounted(&operands, |_| "1".into());
            return format!("{name}({})", either(&wrong, &commas(&operands)));
        }
        format!("{name}({})", commas(&operands))
    }

    fn choice(&mut self, ty: &Ty, depth: usize) -> String {
        let (test, then, otherwise) = (
            self.typed(&Ty::Bool, depth, &CONDITION_TYPE),
            self.expr(ty, depth),
            self.expr(ty, depth),
        );
        let (keyword, otherwise) = match self.g.offer(&BRANCH_TYPE) {
            true => (format!("{BLAME}if"), either(&self.ill_typed(ty), &otherwise)),
            false => ("if".into(), otherwise),
        };
        fitted(format!("{keyword} {test}"), &[format!("then {then}"), format!("else {otherwise}")])
    }

    /// The procedures in scope that give a type, with their parameters.
    fn callees(&self, result: &Ty) -> Vec<(String, Rc<[Ty]>)> {
        let gives_it = |(name, ty): (&str, &Option<Ty>)| match ty {
            Some(Ty::Procedure(parameters, own)) if **own == *result => {
                Some((name.to_string(), parameters.clone()))
            }
            _ => None,
        };
        self.names.visible().filter_map(gives_it).collect()
    }

    fn call(&mut self, result: &Ty, depth: usize) -> String {
        self.calls_left = self.calls_left.map(|calls| calls - 1);
        let (callee, parameters) = self.g.pick_from(self.callees(result)).unwrap_or_else(|| {
            let parameters: Rc<[Ty]> = self.list(|w| w.ty(2)).into();
            (
                self.expr(&Ty::Procedure(parameters.clone(), result.clone().into()), DEEPEST),
                parameters,
            )
        });
        let callee = self.or_fault(&NOT_A_PROCEDURE, callee, |w, _| w.leaf(&Ty::Int, depth));
        let mut arguments: Vec<_> =
            parameters.iter().map(|ty| self.typed(ty, depth, &ARGUMENT_TYPE)).collect();
        if self.g.has(Switch::ParameterLists) && self.g.offer(&ARGUMENT_COUNT) {
            let dropped = if self.g.chance(50) { arguments.pop() } else { None };
            let change =
                dropped.map_or_else(|| twin_only(" 1"), |last| either("", &format!(" {last}")));
            return format!("({BLAME}{}{change})", fitted(callee, &arguments));
        }
        format!("({})", fitted(callee, &arguments))
    }
}

/// A head and its parts on one line if they fit, and else each part on a line of its own.
pub(super) fn fitted(head: String, parts: &[String]) -> String {
    const WIDTH: usize = 60;
    let line = parts.iter().fold(head.clone(), |line, part| line + " " + part);
    if line.len() <= WIDTH && !line.contains('\n') { line } else { head + &indented(parts) }
}
