//! Statements. Each can finish, so whatever follows it is reachable.

use sem_core::generate::{Level, Writer, either, indented, nested, twin_only, when};

use super::MiniJava;
use super::expressions::{DEEPEST, Expr};
use super::model::Ty;
use super::variables::Role;
use crate::dialect::Switch;
use crate::rules::declarations::RESERVED_NAME;
use crate::rules::expressions::{ASSIGNMENT_TYPE, MAIN_PARAMETER, NOT_AN_ARRAY};
use crate::rules::statements::*;

const DEEPEST_NESTING: usize = 2;

#[derive(Clone, Copy)]
enum Form {
    Simple,
    Local,
    If,
    While,
    Block,
    Narrowing,
    Flow,
}

impl MiniJava<'_> {
    pub(super) fn statements(&mut self, most: usize, nesting: usize) -> Vec<String> {
        self.several(most, |w| {
            let statement = w.statement(nesting);
            w.body.has_statements = true;
            statement + "\n" + &w.odd_line()
        })
    }

    fn statement(&mut self, nesting: usize) -> String {
        let room = self.g.spend() && nesting < DEEPEST_NESTING;
        let form = self.g.weighted([
            (10, Form::Simple),
            (4, Form::Local),
            (when(room, 3), Form::If),
            (when(room && self.features.loops && self.g.can_afford(12), 3), Form::While),
            (when(room, 1), Form::Block),
            (when(room && self.g.has(Switch::Casts), 2), Form::Narrowing),
            (when(room && self.features.flow, 5), Form::Flow),
        ]);
        self.g.charge(1);
        self.body.has_statements |= !matches!(form, Form::Local);
        match form {
            Form::Simple => self.simple_statement(),
            Form::Local => {
                let ty = if self.g.has(Switch::InferredLocals) {
                    self.value_type()
                } else {
                    self.any_type()
                };
                self.local(ty)
            }
            Form::If => self.choice(nesting + 1),
            Form::While => self.counted_loop(nesting + 1),
            Form::Block => nested("{", self.block(nesting + 1), "}"),
            Form::Narrowing => self.narrowing(nesting + 1).unwrap_or_else(|| self.assignment()),
            Form::Flow => self.flow_statement(),
        }
    }

    /// One statement that declares nothing, so it can be a branch with no braces.
    fn simple_statement(&mut self) -> String {
        let calls = when(self.g.has(Switch::Procedures), 3);
        let write: fn(&mut Self) -> String = self.g.weighted([
            (3, Self::print_something as fn(&mut Self) -> String),
            (5, Self::assignment),
            (calls, Self::call_statement),
        ]);
        let text = write(self);
        self.or_slip(text)
    }

    pub(super) fn assignment(&mut self) -> String {
        if self.g.has(Switch::Arrays)
            && self.g.chance(50)
            && let Some(array) = self.variable(Ty::Array)
        {
            return self.element_assignment(array.text);
        }
        let Some((target, ty)) = self.target(None, 1) else { return self.print_something() };
        let written = self.or_bad_name(target.clone());
        let assignment = self.assign(written, ty, 0);
        self.mark_assigned(&target);
        assignment.text + ";"
    }

    fn element_assignment(&mut self, array: String) -> String {
        let other = self.body.readable().find(|it| it.1 != Ty::Array).map(|it| it.0);
        let array = match other.filter(|_| self.g.offer(&NOT_AN_ARRAY)) {
            Some(other) => either(other, &array),
            None => array,
        };
        let index = self.index();
        format!("{array}{index} = {};", self.fitting(&ASSIGNMENT_TYPE, Ty::Int, Level::Or, 0))
    }

    fn call_statement(&mut self) -> String {
        let class = self.g.chance(15).then(|| self.g.pick_from(self.model.declared())).flatten();
        let call = match class.filter(|&class| self.model.classes[class].creation.is_some()) {
            Some(class) => Some(self.creation(class, 1)),
            None => self.call(None, 1),
        };
        let Some(call) = call else { return self.print_something() };
        self.or_fault(&NOT_A_STATEMENT, call.text, |_, right| format!("({right})")) + ";"
    }

    /// A line that only the twin has, or nothing.
    pub(super) fn odd_line(&mut self) -> String {
        let wrong = if self.g.offer(&NOT_A_STATEMENT) {
            self.idle_expression() + ";"
        } else if self.g.offer(&RETURN_FORM) {
            let has_value = self.body.result.map_or_else(|| self.g.chance(50), |ty| ty == Ty::Void);
            let value = if self.g.chance(30) { self.void_call().text } else { "0".into() };
            if has_value { format!("return {value};") } else { "return;".into() }
        } else if self.g.offer(&RESERVED_NAME) {
            self.body.hoisted.push(twin_only("int System;"));
            return self.print_int("0");
        } else if let Some(name) = self.body.main_parameter.clone()
            && self.g.offer(&MAIN_PARAMETER)
        {
            self.print_int(&format!("{name}.length"))
        } else {
            return self.duplicate_local().or_else(|| self.foreign_statement()).unwrap_or_default();
        };
        twin_only(&wrong)
    }

    fn idle_expression(&mut self) -> String {
        let ty = self.value_type();
        let value = self.variable(ty).map(|variable| variable.text);
        let number = self.variable(Ty::Int).map_or("1".into(), |variable| variable.text);
        let idle = self.g.pick_allowed([
            (true, format!("{number} + 1")),
            (value.is_some(), value.unwrap_or_default()),
            (self.g.has(Switch::AllOperators), format!("{number} == 1")),
            (self.g.has(Switch::AllOperators), format!("-{number}")),
            (self.g.has(Switch::Increments), format!("++{number}")),
        ]);
        idle.unwrap_or_default()
    }

    fn block(&mut self, nesting: usize) -> Vec<String> {
        self.branch(|w| {
            let first = w.part(|w| w.statement(nesting));
            let most = usize::from(w.g.spend());
            std::iter::once(first).chain(w.statements(most, nesting)).collect()
        })
    }

    /// Writes code that runs only if a condition goes one way.
    fn guarded<T>(&mut self, may_be_constant: bool, write: impl FnOnce(&mut Self) -> T) -> T {
        let outer = self.body.may_be_dead;
        self.body.may_be_dead |= may_be_constant;
        let written = write(self);
        self.body.may_be_dead = outer;
        written
    }

    fn choice(&mut self, nesting: usize) -> String {
        let test = self.expr(Ty::Bool, 0);
        let may_be_constant = test.may_be_constant;
        let test = self.or_misfit(&CONDITION_TYPE, test, Ty::Bool, Level::Assignment);
        let has_else = !self.g.has(Switch::FreeStatements) || self.g.chance(50);
        self.guarded(may_be_constant, |w| {
            if w.g.chance(40) {
                return w.unbraced_choice(&test, has_else);
            }
            let then = nested(&format!("if ({test}) {{"), w.block(nesting), "}");
            if has_else { then + &nested(" else {", w.block(nesting), "}") } else { then }
        })
    }

    fn unbraced_choice(&mut self, test: &str, has_else: bool) -> String {
        let mut text = format!("if ({test}){}", indented([self.branch(Self::simple_statement)]));
        if has_else {
            text = format!("{text}\nelse{}", indented([self.branch(Self::simple_statement)]));
        }
        if self.g.has(Switch::FreeStatements) && has_else && self.g.chance(30) {
            // The `else` belongs to the inner `if`.
            let outer = self.variable(Ty::Bool).map_or("true".into(), |variable| variable.text);
            text = format!("if ({outer}){}", indented([text]));
        }
        text
    }

    /// An `if` that has nothing to do otherwise.
    pub(super) fn if_then(&self, test: &str, lines: &str) -> String {
        let closing = if self.g.has(Switch::FreeStatements) { "}" } else { "} else { }" };
        nested(&format!("if ({test}) {{"), [lines], closing)
    }

    fn counted_loop(&mut self, nesting: usize) -> String {
        let (counter, start) = self.local_with(Ty::Int, |_| Expr::literal(0, Ty::Int));
        self.body.set_role(&counter, Role::Fixed);
        let times = 1 + self.g.below(3) as u32;
        let repetition = self.repeated(times + 1, |w| {
            let mut test = Expr::new(format!("{counter} < {times}"), Ty::Bool, Level::And);
            if w.g.chance(25) {
                let more = w.skippable(DEEPEST - 1);
                test.may_be_constant = more.may_be_constant;
                test.text = format!("{} && {}", test.text, more.at(w.right_level(Level::Equality)));
            }
            w.body.set_role(&counter, Role::Counter);
            let may_be_constant = test.may_be_constant;
            let test = w.or_misfit(&CONDITION_TYPE, test, Ty::Bool, Level::Or);
            let mut lines = w.guarded(may_be_constant, |w| w.block(nesting));
            lines.push(format!("{counter} = {counter} + 1;"));
            nested(&format!("while ({test}) {{"), lines, "}")
        });
        self.body.set_role(&counter, Role::Local);
        format!("{start}\n{repetition}")
    }

    /// A cast that an `instanceof` makes safe.
    fn narrowing(&mut self, nesting: usize) -> Option<String> {
        let objects = self.body.readable().filter(|it| matches!(it.1, Ty::Object(_)));
        let locals = objects.filter(|it| self.body.locals.iter().any(|(name, _)| name == it.0));
        let (name, ty) = self.g.pick_from(locals).map(|(name, ty)| (name.to_string(), ty))?;
        let class = self.leaf_class(ty.class()?)?;
        let test = self.instance_of(Expr::primary(name.clone(), ty), class);
        let lines = self.branch(|w| {
            let cast = |w: &mut Self| w.cast_to(class, Expr::primary(name, ty));
            let (_, first) = w.local_with(Ty::Object(class), cast);
            first + "\n" + &w.statement(nesting)
        });
        Some(self.if_then(&test.text, &lines))
    }
}
