//! Functions and procedures. A new one is made for a call, by generalising the types at hand.

use std::rc::Rc;

use sem_core::generate::{BLAME, Writer, commas, nested};

use super::DdLang;
use super::calls::Instance;
use super::model::{Body, Class, Duty, Parameter, Role, Signature, TYPE_VARIABLES, Ty, Variable};
use super::places::{Access, Place};
use super::types::Site;
use crate::dialect::Switch;
use crate::rules::declarations::BAD_CONSTRAINT;

impl DdLang<'_> {
    /// `addend` is a call whose result is added to the total.
    pub(super) fn main(&mut self, report: &Ty, addend: Option<String>) {
        self.body = Body { is_function: true, ..Body::default() };
        let result = Parameter { role: Role::Result, ty: report.clone(), duty: Duty::Subject };
        let (heading, names) = self.prototype("main", &[result]);
        self.rationed(0, Self::initialise_outputs);
        let (mut statements, odds) = (Vec::new(), 5 * self.g.size().max(20));
        while let Some(statement) =
            self.part(|w| (w.g.below(odds) > 0 && w.g.spend_all(2)).then(|| w.statement(2)))
        {
            statements.push(statement);
        }
        statements.extend(addend.map(|call| format!("{0}.total := {0}.total + {call}", names[0])));
        self.finish(&heading, statements);
    }

    /// Writes a routine whose result or main output can have this role and type.
    pub(super) fn new_routine(&mut self, role: Role, ty: &Ty) -> Instance {
        let (subject, types) = self.generalise(ty);
        let classes: Vec<_> = types.iter().map(|ty| self.class_within(ty)).collect();
        let body = Body {
            depth: self.body.depth + 1,
            is_function: role == Role::Result,
            classes: classes.clone(),
            ..Body::default()
        };
        let caller = std::mem::replace(&mut self.body, body);
        let parameters = self.parameters(Parameter { role, ty: subject, duty: Duty::Subject });
        let name = match role {
            Role::Result if self.features.odd_names => self.g.lasting_name(&["max", "div", "swap"]),
            Role::Result => self.g.name(&["choose", "measure", "combine", "cálculo"]),
            Role::Out => self.g.name(&["fill", "load", "reset"]),
            _ => self.g.name(&["adjust", "advance", "revise"]),
        };
        let draft = Signature { name, classes, parameters, cost: 1 };
        let ((), cost) = self.costed(|w| w.routine(draft.clone().into()));
        self.body = caller;
        let signature = Rc::new(Signature { cost, ..draft });
        self.signatures.push(signature.clone());
        (signature, types)
    }

    /// A type for the callee to declare, and the substitution that gives `ty` back.
    fn generalise(&mut self, ty: &Ty) -> (Ty, Vec<Ty>) {
        let own = self.body.classes.len();
        if ty.is_generic() || own > 0 && self.g.chance(60) {
            return (ty.clone(), (0..own).map(Ty::Variable).collect());
        }
        if !(self.features.polymorphism && self.g.chance(75)) {
            return (ty.clone(), Vec::new());
        }
        let variable = Ty::Variable(0);
        let (declared, first) = match ty {
            Ty::Array(ranges, part) => {
                (Ty::Array(ranges.clone(), variable.into()), Ty::clone(part))
            }
            Ty::Pointer(part) => (Ty::Pointer(variable.into()), Ty::clone(part)),
            Ty::Tuple(tuple) if tuple.arguments.len() == 1 => {
                let generic = self.tuples.iter().find(|own| own.name == tuple.name).cloned();
                (generic.map_or(ty.clone(), Ty::Tuple), tuple.arguments[0].clone())
            }
            _ if self.g.chance(35) => (ty.clone(), self.plain_type(1)),
            _ => (variable, ty.clone()),
        };
        if first.owns_cells() {
            return (ty.clone(), Vec::new());
        }
        let second = self.g.chance(20).then(|| self.simple_type());
        (declared, [first].into_iter().chain(second).collect())
    }

    /// A class that a type is in, which is not always its best.
    fn class_within(&mut self, ty: &Ty) -> Class {
        let wanted = self.g.weighted([(5, Class::Ord), (3, Class::Eq), (1, Class::Any)]);
        let best = ty.class(&self.body.classes);
        if wanted < best { wanted } else { best }
    }

    fn parameters(&mut self, subject: Parameter) -> Vec<Parameter> {
        let input = |ty, duty| Parameter { role: Role::In, ty, duty };
        let mut parameters = Vec::new();
        for ty in (0..self.body.classes.len()).map(Ty::Variable) {
            let is_array = self.features.arrays && self.g.chance(30);
            parameters.push(input(if is_array { self.array_of(ty) } else { ty }, Duty::Anchor));
        }
        // The callee may free the cells of its subject, so no other argument may reach them.
        let owns_cells = subject.ty.owns_cells();
        let outputs = usize::from(!owns_cells && !self.body.is_function);
        for parameter in self.several(2, |w| {
            let role = w.g.weighted([(4, Role::In), (outputs, Role::Out), (outputs, Role::InOut)]);
            let ty = if owns_cells || role != Role::In { w.plain_type(1) } else { w.ty(1) };
            Parameter { role, ty, duty: Duty::Other }
        }) {
            parameters.insert(self.g.below(parameters.len() + 1), parameter);
        }
        if !owns_cells && self.g.chance(15) {
            parameters.push(input(Ty::Int, Duty::Countdown));
        }
        parameters.insert(if subject.role == Role::InOut { 0 } else { parameters.len() }, subject);
        parameters
    }

    fn routine(&mut self, signature: Rc<Signature>) {
        let (heading, names) = self.prototype(&signature.name, &signature.parameters);
        let name_of = |duty: Duty| {
            signature.parameters.iter().position(|own| own.duty == duty).map(|at| &names[at])
        };
        let recursion = name_of(Duty::Countdown).zip(name_of(Duty::Subject));
        self.repeated(if recursion.is_some() { 3 } else { 1 }, |w| {
            w.initialise_outputs();
            let mut statements = w.several(2, |w| w.statement(1));
            if let Some((countdown, subject)) = recursion {
                let callee = w.relay(&signature, &heading, &names).unwrap_or(signature.clone());
                statements.push(w.recur(&callee, countdown, subject));
            }
            w.finish(&heading, statements);
        });
    }

    /// Writes a routine that only calls this one back, which makes a recursion mutual.
    fn relay(&mut self, own: &Signature, heading: &str, names: &[String]) -> Option<Rc<Signature>> {
        // A fault in the heading would be reported twice.
        let may_relay = self.g.has(Switch::ForwardCalls) && !heading.contains(BLAME);
        // The relay would not mention the bounds of its heading.
        if !may_relay || !self.g.has(Switch::UnusedBounds) || !self.g.chance(50) {
            return None;
        }
        let name = self.g.name(&["relay", "retry"]);
        let call = match names.split_last().filter(|_| self.body.is_function) {
            Some((result, inputs)) => format!("{result} := {}({})", own.name, commas(inputs)),
            None => format!("{}({})", own.name, commas(names)),
        };
        let heading = heading.replacen(&format!(" {}(", own.name), &format!(" {name}("), 1);
        self.routines.push(nested(&heading, [call], &format!("end {}", self.keyword())));
        Some(Signature { name, ..own.clone() }.into())
    }

    /// A call of the routine itself, while its countdown lasts.
    fn recur(&mut self, signature: &Rc<Signature>, countdown: &str, subject: &str) -> String {
        let types = (0..signature.classes.len()).map(Ty::Variable).collect();
        self.note_use(countdown, Access::Read, false);
        let call =
            self.call(&(signature.clone(), types), subject, Some(&format!("{countdown} - 1")));
        let statement = if self.body.is_function { format!("{subject} := {call}") } else { call };
        nested(&format!("if {countdown} > 0 then"), [statement], "fi")
    }

    /// Declares the parameters. Returns the heading, and their names.
    fn prototype(&mut self, name: &str, parameters: &[Parameter]) -> (String, Vec<String>) {
        let (mut groups, mut result, mut names) = (Vec::new(), String::new(), Vec::new());
        for group in parameters.chunk_by(|a, b| a.role == b.role && a.ty == b.ty) {
            let (Parameter { role, ty, .. }, first) = (&group[0], names.len());
            let site = if *role == Role::Result { Site::Result } else { Site::Parameter };
            let ty_text = self.type_text(ty, site);
            for _ in group {
                let name = self.variable_name(words_for(ty, *role));
                self.body.variables.push(Variable::new(&name, ty, *role));
                names.push(name);
            }
            let text = format!("{}: {ty_text}", commas(&names[first..]));
            match role {
                Role::Result => result = format!(" ret {text}"),
                Role::In if self.body.is_function => groups.push(text),
                Role::In => groups.push(format!("in {text}")),
                Role::Out => groups.push(format!("out {text}")),
                _ => groups.push(format!("in/out {text}")),
            }
        }
        let is_long = groups.iter().map(String::len).sum::<usize>() + result.len() > 70;
        let list = groups.join(if is_long { ",\n        " } else { ", " });
        (format!("{} {name}({list}){result}{}", self.keyword(), self.where_clause()), names)
    }

    fn keyword(&self) -> &'static str {
        if self.body.is_function { "fun" } else { "proc" }
    }

    fn where_clause(&mut self) -> String {
        self.body.has_where =
            self.body.classes.iter().any(|&class| class != Class::Any) && self.g.chance(50);
        if !self.body.has_where {
            return String::new();
        }
        let mut limits = Vec::new();
        for (name, class) in TYPE_VARIABLES.into_iter().zip(self.body.classes.clone()) {
            let classes = match class {
                Class::Any => continue,
                Class::Eq => "Eq",
                Class::Ord => self.g.pick(["Ord", "Ord", "Eq, Ord", "Ord, Eq"]),
            };
            let limit = format!("({name}: {classes})");
            limits.push(self.or_blame(&BAD_CONSTRAINT, limit, |w, _| match w.g.chance(50) {
                true => format!("({}: {classes})", w.g.pick(["V", "int"])),
                false => format!("({name}: {})", w.g.pick(["Order", "Eq, ord"])),
            }));
        }
        format!("\nwhere {}", limits.join(self.g.pick([" ", ", "])))
    }

    fn initialise_outputs(&mut self) {
        for position in 0..self.body.variables.len() {
            let Variable { name, ty, is_ready, .. } = self.body.variables[position].clone();
            if !is_ready {
                let statement = self.initialise(&Place::named(&name, &ty));
                self.body.prologue.push(statement);
                self.body.variables[position].is_ready = true;
            }
        }
    }

    fn finish(&mut self, heading: &str, mut statements: Vec<String>) {
        statements.extend(self.epilogue());
        self.wrong_local();
        let closing = format!("end {}", self.keyword());
        let lines = self.body.declarations.iter().chain(&self.body.prologue).chain(&statements);
        self.routines.push(nested(heading, lines, &closing));
    }
}

/// The names that a person might give a variable.
pub(super) fn words_for(ty: &Ty, role: Role) -> &'static [&'static str] {
    match ty {
        _ if role == Role::Result => &["res"],
        Ty::Array(..) => &["a", "b", "c"],
        Ty::Pointer(_) => &["p", "q"],
        Ty::Tuple(_) => &["t", "rec"],
        Ty::Bool => &["ok", "done"],
        _ => &["x", "y", "z", "w"],
    }
}
