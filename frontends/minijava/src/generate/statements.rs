//! Statements. Each can finish, so whatever follows it is reachable.

use sem_core::generate::{Level, Writer, indented, nested, twin_only, when};

use super::MiniJava;
use super::expressions::Expr;
use super::model::Ty;
use super::variables::Role;
use crate::dialect::Switch;
use crate::rules::declarations::RESERVED_NAME;
use crate::rules::expressions::MAIN_PARAMETER;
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
            (
                when(room && self.features.loops && self.has_loops() && self.g.can_afford(12), 3),
                Form::While,
            ),
            (when(room, 1), Form::Block),
            (when(room && self.has_casts() && self.g.has(Switch::InstanceOf), 2), Form::Narrowing),
            (when(room && self.features.flow && self.has_open_condition(), 5), Form::Flow),
        ]);
        self.g.charge(1);
        self.body.has_statements |= !matches!(form, Form::Local);
        match form {
            Form::Simple => self.simple_statement(),
            Form::Local => {
                let ty = self.any_type();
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
        let has_updates =
            self.g.has(Switch::CompoundAssignments) || self.g.has(Switch::PostfixIncrements);
        let calls = when(self.g.has(Switch::Procedures), 3);
        let write: fn(&mut Self) -> String = self.g.weighted([
            (3, Self::print_something as fn(&mut Self) -> String),
            (5, Self::assignment),
            (calls, Self::call_statement),
            (when(has_updates, 2), Self::update),
        ]);
        let text = write(self);
        self.or_slip(text)
    }

    pub(super) fn assignment(&mut self) -> String {
        if let Some(statement) = self.element_assignment() {
            return statement;
        }
        let Some((target, ty)) = self.target(None, 1) else { return self.print_something() };
        let written = self.or_bad_name(target.clone());
        let assignment = self.assign(written, ty, 0);
        self.mark_assigned(&target);
        assignment.text + ";"
    }

    /// `x += e;` or `x++;`, on a variable that has a value.
    fn update(&mut self) -> String {
        let is_free = |name| {
            self.body
                .with_role(Role::Local)
                .chain(self.body.with_role(Role::Field))
                .any(|own| own == name)
        };
        let numbers = self.body.readable().filter(|&(name, ty)| ty == Ty::Int && is_free(name));
        let numbers: Vec<String> = numbers.map(|(name, _)| name.into()).collect();
        let Some(name) = self.g.pick_from(numbers) else { return self.print_something() };
        let [adds, steps] =
            [Switch::CompoundAssignments, Switch::PostfixIncrements].map(|it| self.g.has(it));
        match self
            .g
            .pick_allowed([(steps, "++"), (steps, "--"), (adds, "+="), (adds, "-=")])
            .unwrap_or_default()
        {
            sign @ ("++" | "--") => format!("{name}{sign};"),
            sign => {
                let amount = self.expr(Ty::Int, 1);
                format!("{name} {sign} {};", self.operand(amount, Level::Or))
            }
        }
    }

    fn call_statement(&mut self) -> String {
        let creates = self.g.has(Switch::NewStatements) && self.g.chance(15);
        let class = creates.then(|| self.g.pick_from(self.model.declared())).flatten();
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
            let in_constructor =
                |w: &mut Self| w.g.has(Switch::ConstructorReturn) || w.g.chance(50);
            let has_value =
                self.body.result.map_or_else(|| in_constructor(self), |ty| ty == Ty::Void);
            let value = if self.has_void_calls() && self.g.chance(30) {
                self.void_call().text
            } else {
                "0".into()
            };
            if has_value { format!("return {value};") } else { "return;".into() }
        } else if self.g.offer(&RESERVED_NAME) {
            self.body.hoisted.push(twin_only("int System;"));
            return self.print_int("0");
        } else if let Some(name) = self.body.main_parameter.clone()
            && self.g.offer(&MAIN_PARAMETER)
        {
            self.print_int(&if self.g.has(Switch::ArrayLength) {
                format!("{name}.length")
            } else {
                name
            })
        } else {
            let about_a_name = self.duplicate_local().or_else(|| self.static_this());
            return about_a_name.or_else(|| self.bad_literal()).unwrap_or_default();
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
            (self.g.has(Switch::Equal), format!("{number} == 1")),
            (self.g.has(Switch::Negate), format!("-{number}")),
            (self.g.has(Switch::Increments), format!("++{number}")),
        ]);
        idle.unwrap_or_default()
    }

    pub(super) fn block(&mut self, nesting: usize) -> Vec<String> {
        self.branch(|w| {
            let first = w.part(|w| w.statement(nesting));
            let most = usize::from(w.g.spend());
            std::iter::once(first).chain(w.statements(most, nesting)).collect()
        })
    }

    /// Writes code that runs only if a condition goes one way.
    pub(super) fn guarded<T>(
        &mut self,
        may_be_constant: bool,
        write: impl FnOnce(&mut Self) -> T,
    ) -> T {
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
        let has_else = !self.g.has(Switch::LoneIf) || self.g.chance(50);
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
        if self.g.has(Switch::LoneIf) && has_else && self.g.chance(30) {
            // The `else` belongs to the inner `if`.
            let outer = self.variable(Ty::Bool).map_or("true".into(), |variable| variable.text);
            text = format!("if ({outer}){}", indented([text]));
        }
        text
    }

    /// An `if` that has nothing to do otherwise.
    pub(super) fn if_then(&self, test: &str, lines: &str) -> String {
        let closing = if self.g.has(Switch::LoneIf) { "}" } else { "} else { }" };
        nested(&format!("if ({test}) {{"), [lines], closing)
    }

    /// A cast that an `instanceof` makes safe.
    fn narrowing(&mut self, nesting: usize) -> Option<String> {
        let objects = self.body.readable().filter(|it| matches!(it.1, Ty::Object(_)));
        let locals = objects.filter(|it| self.body.locals.iter().any(|(name, _)| name == it.0));
        let (name, ty) = self.g.pick_from(locals).map(|(name, ty)| (name.to_string(), ty))?;
        let class =
            self.leaf_class(ty.class()?).filter(|&class| self.can_declare(Ty::Object(class)))?;
        let test = self.instance_of(Expr::primary(name.clone(), ty), class);
        let lines = self.branch(|w| {
            let cast = |w: &mut Self| w.cast_to(class, Expr::primary(name, ty));
            let (_, first) = w.local_with(Ty::Object(class), cast);
            first + "\n" + &w.statement(nesting)
        });
        Some(self.if_then(&test.text, &lines))
    }
}
