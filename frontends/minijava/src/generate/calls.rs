//! Calls of methods and constructors, and printing.

use sem_core::generate::{Level, Writer, commas, either};

use super::MiniJava;
use super::expressions::{DEEPEST, Expr};
use super::members::DEEPEST_RECURSION;
use super::model::{Binding, ClassId, Method, Ty};
use super::variables::Role;
use crate::dialect::Switch;
use crate::rules::declarations::UNKNOWN_CLASS;
use crate::rules::expressions::*;
use crate::rules::syntax::STATIC_CALL_PARENTHESES;

impl MiniJava<'_> {
    /// Whether there is something to call a method on.
    pub(super) fn can_reach(&self, method: &Method) -> bool {
        method.binding == Binding::Static || self.model.can_build(Ty::Object(method.owner))
    }

    /// A call of some method, whose result fits a type if one is wanted.
    pub(super) fn call(&mut self, wanted: Option<Ty>, depth: usize) -> Option<Expr> {
        let methods = self.model.methods.iter().rev().filter(|method| {
            wanted.is_none_or(|ty| self.model.fits(method.result, ty))
                && method.cost.is_some_and(|cost| self.g.can_afford(cost))
                && self.can_reach(method)
        });
        let methods: Vec<&Method> = methods.collect();
        let method = self.g.pick_from(methods)?.clone();
        Some(self.call_of(&method, depth))
    }

    pub(super) fn call_of(&mut self, method: &Method, depth: usize) -> Expr {
        self.g.charge(method.cost.unwrap_or(0));
        let (own, is_static) = (self.body.class, method.binding == Binding::Static);
        let is_inherited =
            self.g.has(Switch::Procedures) && self.model.is_subclass(own, method.owner);
        if is_inherited && (is_static || !self.body.is_static) && self.g.chance(60) {
            return self.selection(own, method, depth);
        }
        let has_object = self.model.can_build(Ty::Object(method.owner));
        if is_static && !(has_object && self.g.chance(30)) {
            let class = self.g.pick_from(self.model.descendants(method.owner));
            let class = class.unwrap_or(method.owner);
            let call = self.selection(class, method, depth);
            return Expr { text: self.through_class(class, &call.text), ..call };
        }
        let object = self.expr(Ty::Object(method.owner), depth);
        let call = self.selection(object.ty.class().unwrap_or(method.owner), method, depth);
        let mut prefix = self.receiver(object) + ".";
        if !is_static && is_inherited && self.body.is_static {
            prefix = self.or_fault(&STATIC_CONTEXT, prefix, |_, _| String::new());
        }
        let mut text = prefix + &call.text;
        if !is_static && self.g.offer(&NOT_STATIC) {
            text = either(&self.through_class(method.owner, &call.text), &text);
        }
        Expr { text, ..call }
    }

    /// The name and the arguments in a call, for a receiver of some static type.
    fn selection(&mut self, class: ClassId, method: &Method, depth: usize) -> Expr {
        let result = self.model.method(class, &method.name).map_or(method.result, |it| it.result);
        let count = method.is_recursive.then(|| self.g.below(DEEPEST_RECURSION + 1).to_string());
        let types = &method.parameters[usize::from(method.is_recursive)..];
        let arguments = self.arguments(count, types, depth);
        let name = self.or_fault(&UNKNOWN_METHOD, method.name.clone(), |w, _| {
            w.unknown_member(|model, name| model.method(class, name).is_none())
        });
        Expr::primary(format!("{name}({arguments})"), result)
    }

    fn arguments(&mut self, first: Option<String>, types: &[Ty], depth: usize) -> String {
        let rest =
            types.iter().map(|&ty| self.fitting(&ARGUMENT_TYPE, ty, Level::Assignment, depth));
        let all: Vec<String> = first.into_iter().chain(rest).collect();
        self.or_fault(&ARGUMENT_COUNT, commas(&all), |w, _| w.miscounted(&all, |_| "1".into()))
    }

    fn through_class(&mut self, class: ClassId, call: &str) -> String {
        let name = self.model.classes[class].name.clone();
        let name = self.or_fault(&UNKNOWN_CLASS, name, |w, _| w.unknown_class().into());
        let call = format!("{name}.{call}");
        if self.g.has(Switch::BareStaticCalls) {
            return call;
        }
        self.or_fault(&STATIC_CALL_PARENTHESES, format!("({call})"), |_, _| call)
    }

    /// A new object of just this class.
    pub(super) fn creation(&mut self, class: ClassId, depth: usize) -> Expr {
        if self.model.string == Some(class) {
            return self.string();
        }
        let (types, cost) = self.model.classes[class].creation.clone().unwrap_or_default();
        self.g.charge(cost);
        let has_arguments = self.g.has(Switch::Constructors);
        let arguments =
            if has_arguments { self.arguments(None, &types, depth) } else { String::new() };
        let mut name = self.model.classes[class].name.clone();
        let mut ancestors = self.model.ancestors(class).map(|class| &self.model.classes[class]);
        let unfinished = ancestors.find(|class| !class.is_concrete());
        drop(ancestors);
        if let Some(unfinished) = unfinished.filter(|_| self.g.offer(&NOT_INSTANTIABLE)) {
            name = either(&unfinished.name, &name);
        }
        let name = self.or_fault(&UNKNOWN_CLASS, name, |w, _| w.unknown_class().into());
        Expr::primary(format!("new {name}({arguments})"), Ty::Object(class))
    }

    /// A call that has no value, for a twin to use as one.
    pub(super) fn void_call(&mut self) -> Expr {
        let call = self.g.chance(50).then(|| self.call(Some(Ty::Void), DEEPEST)).flatten();
        call.unwrap_or_else(|| Expr::primary(self.system_call("println()"), Ty::Void))
    }

    /// The one call of a method to itself, with a first argument that is one less.
    pub(super) fn recursion(&mut self, method: &Method) -> String {
        let count = self.body.locals.first().map(|(name, _)| name.clone()).unwrap_or_default();
        self.body.set_role(&count, Role::Fixed);
        self.body.has_statements = true;
        let receiver = if self.g.has(Switch::Procedures) { "" } else { "this." };
        let line = self.branch(|w| {
            let less = Some(format!("{count} - 1"));
            let arguments = w.arguments(less, &method.parameters[1..], DEEPEST);
            w.observe(Expr::primary(
                format!("{receiver}{}({arguments})", method.name),
                method.result,
            ))
        });
        self.if_then(&format!("0 < {count}"), &line)
    }

    pub(super) fn system_call(&mut self, call: &str) -> String {
        match self.model.system {
            Some(system) if self.model.is_subclass(self.body.class, system) => call.into(),
            Some(system) => self.through_class(system, call),
            None => format!("System.out.{call}"),
        }
    }

    /// A statement that prints an `int`.
    pub(super) fn print_int(&mut self, value: &str) -> String {
        let printer = if self.model.system.is_some() { "printIln" } else { "println" };
        self.system_call(&format!("{printer}({value})")) + ";"
    }

    /// Statements that print a value, or if that cannot be done, that keep it or drop it.
    pub(super) fn observe(&mut self, value: Expr) -> String {
        let (ty, has_system) = (value.ty, self.model.system.is_some());
        let letter = match ty {
            Ty::Int if !has_system => {
                let value = self.or_misfit(&ARGUMENT_TYPE, value, ty, Level::Or);
                let value = self.or_fault(&ARGUMENT_COUNT, value, |_, right| format!("{right}, 1"));
                return self.print_int(&value);
            }
            Ty::Bool if !has_system => {
                let (one, zero) = (self.print_int("1"), self.print_int("0"));
                return format!("if ({}) {one}\nelse {zero}", value.text);
            }
            Ty::Array if value.level == Level::Primary => {
                return self.print_int(&format!("{}.length", value.text));
            }
            Ty::Int => 'I',
            Ty::Bool => 'B',
            Ty::Char => 'C',
            _ if ty == self.model.text() => 'S',
            _ => return self.observe_object(value),
        };
        let value = self.or_misfit(&ARGUMENT_TYPE, value, ty, Level::Assignment);
        let end = if self.g.chance(15) { "" } else { "ln" };
        self.system_call(&format!("print{letter}{end}({value})")) + ";"
    }

    /// Observes the result of a call, which is an object or nothing.
    fn observe_object(&mut self, call: Expr) -> String {
        match call.ty {
            Ty::Object(_) if self.has_to_string() => {
                self.observe(Expr::primary(call.text + ".toString()", self.model.text()))
            }
            Ty::Nullable(_) if self.g.has(Switch::TextAndNull) => {
                self.observe(Expr::new(call.text + " == null", Ty::Bool, Level::Equality))
            }
            _ if self.g.has(Switch::Procedures) => call.text + ";",
            ty => self.local_with(ty, |_| call).1,
        }
    }

    pub(super) fn print_something(&mut self) -> String {
        let ty = match self.value_type() {
            ty @ (Ty::Bool | Ty::Char) => ty,
            ty if ty == self.model.text() => ty,
            _ => Ty::Int,
        };
        let value = self.expr(ty, 0);
        self.observe(value)
    }
}
