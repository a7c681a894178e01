//! Functions: their signatures, their recursion, and the ways in which they return.

use std::rc::Rc;

use sem_core::generate::{BLAME, Writer, either, nested, twin_only};

use super::NewLang;
use super::names::{Entity, Kind};
use super::types::Ty;
use crate::dialect::{Site, Switch};
use crate::rules::declarations::MISSING_RETURN;
use crate::rules::statements::{RETURN_FORM, RETURN_TYPE};
use crate::rules::syntax::SYNTAX;

#[derive(Default)]
pub(super) struct Signature {
    pub(super) name: String,
    pub(super) parameters: Vec<Parameter>,
    /// `None` for `void`.
    pub(super) result: Option<Ty>,
    /// It writes nothing and assigns only its own variables, so it can be called in any order.
    pub(super) is_pure: bool,
    /// Its first parameter counts the calls that are left.
    pub(super) is_recursive: bool,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) struct Parameter {
    pub(super) ty: Ty,
    pub(super) is_out: bool,
}

/// The most calls that a recursion makes after its first.
pub(super) const MOST_DEPTH: usize = 3;

const PURE_NAMES: &[&str] = &["compute", "convert", "choose", "measure", "combine", "estimate"];
const OTHER_NAMES: &[&str] = &["update", "report", "process", "adjust", "show", "record"];

impl NewLang<'_> {
    pub(super) fn start_signature(&mut self) -> Signature {
        let parameters = if self.g.chance(25) { self.parameters(true) } else { Vec::new() };
        let result = self.g.chance(25).then(|| self.ty());
        Signature { name: self.g.name(&["main"]), parameters, result, ..Signature::default() }
    }

    /// One function, or two that call each other.
    pub(super) fn functions(&mut self) -> Vec<String> {
        let is_pure = self.g.chance(45);
        let is_recursive = self.features.recursion && self.g.chance(30);
        let count = 1 + usize::from(is_recursive && self.g.chance(25));
        let group: Vec<_> = (0..count).map(|_| self.signature(is_pure, is_recursive)).collect();
        let (calls, fuel) =
            (if is_recursive { MOST_DEPTH + 1 } else { 1 }, self.g.size().min(32) / 5);
        let define_all = |w: &mut Self| -> Vec<String> {
            let pairs = group.iter().zip(group.iter().rev());
            pairs.map(|(caller, callee)| w.definition(caller, callee)).collect()
        };
        let (definitions, cost) =
            self.costed(|w| w.repeated(calls as u32, |w| w.rationed(fuel, define_all)));
        for function in group {
            self.names.declare(&function.name, Entity::Function(function.clone(), cost));
        }
        definitions
    }

    fn signature(&mut self, is_pure: bool, is_recursive: bool) -> Rc<Signature> {
        let name = self.g.name(if is_pure { PURE_NAMES } else { OTHER_NAMES });
        let mut parameters = self.parameters(!is_pure);
        if is_recursive {
            parameters.insert(0, Parameter { ty: Ty::Integer, is_out: false });
        }
        let result = (is_pure || self.g.chance(35)).then(|| self.ty());
        Rc::new(Signature { name, parameters, result, is_pure, is_recursive })
    }

    /// Neighbours are often alike, so that they share a group and their arguments can be aliases.
    fn parameters(&mut self, may_be_out: bool) -> Vec<Parameter> {
        let mut previous = None;
        self.several(3, |w| {
            let parameter = previous.filter(|_| w.g.chance(35)).unwrap_or_else(|| Parameter {
                ty: w.ty(),
                is_out: may_be_out && w.features.out_parameters && w.g.chance(60),
            });
            *previous.insert(parameter)
        })
    }

    pub(super) fn start_function(&mut self) -> String {
        let start = self.start.clone();
        let mark = self.or_fault(&SYNTAX, "start:".into(), |_, _| "start: start:".into());
        format!("{mark} {}", self.definition(&start, &start))
    }

    fn is_in_start(&self) -> bool {
        Rc::ptr_eq(&self.current, &self.start)
    }

    /// A function which, if it is recursive, calls `callee` once.
    fn definition(&mut self, function: &Rc<Signature>, callee: &Signature) -> String {
        self.current = function.clone();
        let text = self.scope(|w| {
            let names = w.declare_parameters(function);
            let heading = w.heading(function, &names);
            let counter = names.first().filter(|_| function.is_recursive);
            let recursion = counter.map(|counter| (counter.as_str(), callee));
            let most_variables = if w.is_in_start() { 4 } else { 2 };
            w.body_in_this_scope(&heading, most_variables, |w| w.function_statements(recursion))
        });
        if std::mem::take(&mut self.lacks_return) { twin_only(BLAME) + &text } else { text }
    }

    /// `recursion` has the function's counter, and what it calls while that lasts.
    fn function_statements(&mut self, recursion: Option<(&str, &Signature)>) -> Vec<String> {
        let is_start = self.is_in_start();
        let mut lines = if is_start {
            let sum = self.part(|w| w.g.sum_to_print(true)).map(|sum| format!("({sum}) -->!;"));
            sum.into_iter().chain(self.statements(2 + self.g.size() / 4, 0)).collect()
        } else {
            self.statements(2, 1)
        };
        if is_start {
            lines.extend(self.call_each_function());
        }
        if let Some((counter, callee)) = recursion {
            let heading = format!("if {counter} > 0 then");
            let call = |w: &mut Self| {
                [vec![w.call_statement(callee, Some(counter))], w.write_variables(false)].concat()
            };
            lines.push(self.scope(|w| w.body_in_this_scope(&heading, 0, call)));
        }
        lines.extend(self.write_variables(is_start));
        lines.extend(self.g.chance(4).then(|| "|*done*|".into()));
        if self.current.result.is_some() || self.g.chance(15) {
            lines.extend(self.ending(0));
        }
        lines
    }

    /// The course does not say what the start function's parameters hold, so they have no value.
    fn declare_parameters(&mut self, function: &Signature) -> Vec<String> {
        let declare = |(position, parameter): (usize, &Parameter)| {
            let (name, kind) = if function.is_recursive && position == 0 {
                (self.g.name(&["depth", "left"]), Kind::Counter)
            } else {
                (self.new_name(parameter.ty), Kind::Local)
            };
            self.declare(&name, parameter.ty, kind);
            if !self.is_in_start() {
                self.give_value(&name);
            }
            name
        };
        function.parameters.iter().enumerate().map(declare).collect()
    }

    fn heading(&mut self, function: &Signature, names: &[String]) -> String {
        let (mut groups, mut previous) = (String::new(), None);
        for (parameter, name) in function.parameters.iter().zip(names) {
            if previous == Some(parameter) {
                groups += ", ";
            } else {
                if previous.is_some() {
                    groups += &format!(" {} ", self.token("|"));
                }
                groups += if parameter.is_out { "out " } else { "" };
                groups += self.spelling(parameter.ty);
                groups += " ";
            }
            groups += name;
            previous = Some(parameter);
        }
        let result = function.result.map_or("void", |ty| self.spelling(ty));
        format!("def {}({groups}){} {result}", function.name, self.token(":"))
    }

    /// Statements that return on every path. No other statement does, so a fault here is enough.
    fn ending(&mut self, depth: usize) -> Vec<String> {
        let mut lines = vec![self.part(|w| {
            if depth < 2 && !w.g.has(Switch::ReturnOutermost) && w.g.chance(20) {
                let heading = w.if_heading();
                let then = w.body(&heading, |w| w.ending(depth + 1));
                return then + &w.body(" else", |w| w.ending(depth + 1));
            }
            let statement = w.return_statement();
            if w.current.result.is_some() && w.g.offer(&MISSING_RETURN) {
                w.lacks_return = true;
                return either(&w.uncertain(&statement), &statement);
            }
            statement
        })];
        if self.features.dead_code && self.g.chance(10) {
            lines.push(self.dead(|w| w.statement(2)));
        }
        lines
    }

    /// A `return` where it does not count, even if it is sure to run; or nothing.
    fn uncertain(&mut self, statement: &str) -> String {
        let (heading, closing) = match self.g.below(7) {
            0 => return String::new(),
            1 => ("if true then {", "}"),
            2 => ("if true then {", "} else { }"),
            3 => ("if false then { } else {", "}"),
            4 => ("while true loop {", "}"),
            5 => ("while 1 < 2 loop {", "}"),
            _ => ("for once << 1 to 1 loop {", "}"),
        };
        nested(heading, [statement], closing)
    }

    pub(super) fn return_statement(&mut self) -> String {
        let value = match self.current.result {
            Some(ty) => {
                let value = self.fitting(self.accepted(ty, Site::RETURN), &RETURN_TYPE, 0);
                self.or_fault(&RETURN_FORM, format!(" {value}"), |_, _| String::new())
            }
            None => self.or_fault(&RETURN_FORM, String::new(), |w, _| {
                match w.g.has(Switch::ReturnVoidCall) {
                    true => format!(" {}", w.any_value()),
                    false => format!(" {}", w.misfit(&[])),
                }
            }),
        };
        format!("return{value};")
    }
}
