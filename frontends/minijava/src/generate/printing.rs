//! Printing what a program has computed, in the way that its dialect can.

use sem_core::generate::{Level, Writer};

use super::MiniJava;
use super::expressions::Expr;
use super::model::Ty;
use crate::dialect::Switch;
use crate::rules::expressions::{ARGUMENT_COUNT, ARGUMENT_TYPE};

impl MiniJava<'_> {
    pub(super) fn system_call(&mut self, call: &str) -> String {
        let is_inherited = |system| {
            self.g.has(Switch::Procedures) && self.model.is_subclass(self.body.class, system)
        };
        match self.model.system {
            Some(system) if is_inherited(system) => call.into(),
            Some(system) if self.g.has(Switch::ClassCalls) => self.through_class(system, call),
            Some(_) => format!("new System().{call}"),
            None => format!("System.out.{call}"),
        }
    }

    pub(super) fn prints_text(&self) -> bool {
        self.g.has(Switch::SystemMethods) && self.g.has(Switch::Text)
    }

    /// A statement that prints an `int`.
    pub(super) fn print_int(&mut self, value: &str) -> String {
        let printer = if self.model.system.is_some() { "printIln" } else { "println" };
        self.system_call(&format!("{printer}({value})")) + ";"
    }

    fn prints_a_digit_for_a_boolean(&mut self) -> bool {
        !self.g.has(Switch::PrintableBooleans) || !self.g.chance(50)
    }

    /// Statements that print a value, or if that cannot be done, that keep it or drop it.
    pub(super) fn observe(&mut self, value: Expr) -> String {
        let (ty, has_methods) = (value.ty, self.model.system.is_some());
        let letter = match ty {
            Ty::Bool if !has_methods && self.prints_a_digit_for_a_boolean() => {
                let (one, zero) = (self.print_int("1"), self.print_int("0"));
                return format!("if ({}) {one}\nelse {zero}", value.text);
            }
            Ty::Int | Ty::Long | Ty::Double | Ty::Bool if !has_methods => {
                return self.println(value);
            }
            Ty::Long | Ty::Double => {
                let test = format!(
                    "{} < {}",
                    value.at(Level::Literal),
                    self.plain_value(ty).unwrap_or_default()
                );
                return self.observe(Expr::new(test, Ty::Bool, Level::Comparison));
            }
            Ty::Array(_)
                if self.g.has(Switch::ArrayLength) && !self.g.has(Switch::PathReceivers) =>
            {
                return self.print_int(&format!("{}.length", value.at(Level::Primary)));
            }
            Ty::Int => 'I',
            Ty::Bool => 'B',
            Ty::Char if has_methods => 'C',
            _ if has_methods && ty == self.model.text() => 'S',
            _ => return self.observe_object(value),
        };
        let value = self.or_misfit(&ARGUMENT_TYPE, value, ty, Level::Assignment);
        let end = if self.g.chance(15) { "" } else { "ln" };
        self.system_call(&format!("print{letter}{end}({value})")) + ";"
    }

    fn println(&mut self, value: Expr) -> String {
        let takes_booleans = self.g.has(Switch::PrintableBooleans);
        let is_wrong = |ty: Ty| !(ty.is_number() || ty == Ty::Bool && takes_booleans);
        let text = self.or_fault(&ARGUMENT_TYPE, value.at(Level::Assignment), |w, _| {
            w.stray(Ty::Int, |_, ty| is_wrong(ty)).text
        });
        let text = self.or_fault(&ARGUMENT_COUNT, text, |_, right| format!("{right}, 1"));
        self.print_int(&text)
    }

    /// Observes the result of a call, which cannot be printed.
    fn observe_object(&mut self, call: Expr) -> String {
        match call.ty {
            Ty::Object(_) if self.has_to_string() && self.g.has(Switch::AnyReceivers) => self
                .observe(self.postfix(call.at(Level::Primary) + ".toString()", self.model.text())),
            Ty::Nullable(_) if self.g.has(Switch::Null) && self.g.has(Switch::Equal) => self
                .observe(Expr::new(
                    call.at(Level::Literal) + " == null",
                    Ty::Bool,
                    Level::Equality,
                )),
            _ if self.g.has(Switch::Procedures) => call.text + ";",
            ty if self.can_declare(ty) => self.keep_in_local(call),
            _ => self.print_int("0"),
        }
    }

    pub(super) fn print_something(&mut self) -> String {
        let ty = match self.value_type() {
            ty @ (Ty::Bool | Ty::Long | Ty::Double) => ty,
            ty if self.prints_text() && (ty == Ty::Char || ty == self.model.text()) => ty,
            _ => Ty::Int,
        };
        let value = self.expr(ty, 0);
        self.observe(value)
    }
}
