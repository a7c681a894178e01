//! Calls of methods and constructors.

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
    /// Whether there is a way to call a method from here.
    pub(super) fn can_reach(&self, method: &Method) -> bool {
        self.has_bare_name(method) || self.has_class_name(method) || self.has_receiver(method.owner)
    }

    fn is_inherited(&self, method: &Method) -> bool {
        self.g.has(Switch::Procedures) && self.model.is_subclass(self.body.class, method.owner)
    }

    fn has_bare_name(&self, method: &Method) -> bool {
        self.is_inherited(method) && (method.binding == Binding::Static || !self.body.is_static)
    }

    fn has_class_name(&self, method: &Method) -> bool {
        method.binding == Binding::Static && self.g.has(Switch::ClassCalls)
    }

    fn has_receiver(&self, class: ClassId) -> bool {
        let ty = Ty::Object(class);
        match self.g.has(Switch::PathReceivers) {
            true => self.body.readable_and_this().any(|it| self.model.fits(it.1, ty)),
            false => self.model.can_build(ty),
        }
    }

    /// An object of a class, in a form that the dialect allows before the name of a method.
    fn callee_object(&mut self, class: ClassId, depth: usize) -> Option<Expr> {
        match () {
            () if self.g.has(Switch::AnyReceivers) => Some(self.expr(Ty::Object(class), depth)),
            () if self.g.has(Switch::PathReceivers) => self.variable(Ty::Object(class)),
            () => self.variable(Ty::Object(class)).or_else(|| {
                let plain =
                    self.model.creatable(class).find(|&own| self.model.string != Some(own))?;
                Some(self.creation(plain, depth + 1))
            }),
        }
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
        self.call_of(&method, depth)
    }

    pub(super) fn call_of(&mut self, method: &Method, depth: usize) -> Option<Expr> {
        self.g.charge(method.cost.unwrap_or(0));
        let has_receiver = self.has_receiver(method.owner);
        let has_other_way = has_receiver || self.has_class_name(method);
        if self.has_bare_name(method) && (!has_other_way || self.g.chance(60)) {
            return Some(self.selection(self.body.class, method, depth));
        }
        if self.has_class_name(method) && !(has_receiver && self.g.chance(30)) {
            let class =
                self.g.pick_from(self.model.descendants(method.owner)).unwrap_or(method.owner);
            let call = self.selection(class, method, depth);
            return Some(Expr { text: self.through_class(class, &call.text), ..call });
        }
        let object = has_receiver.then(|| self.callee_object(method.owner, depth))??;
        let call = self.selection(object.ty.class().unwrap_or(method.owner), method, depth);
        let (mut prefix, is_static) =
            (self.receiver(object) + ".", method.binding == Binding::Static);
        if !is_static && self.is_inherited(method) && self.body.is_static {
            prefix = self.or_fault(&STATIC_CONTEXT, prefix, |_, _| String::new());
        }
        let mut text = prefix + &call.text;
        if !is_static && self.g.offer(&NOT_STATIC) {
            text = either(&self.through_class(method.owner, &call.text), &text);
        }
        Some(Expr { text, ..call })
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
        self.postfix(format!("{name}({arguments})"), result)
    }

    fn arguments(&mut self, first: Option<String>, types: &[Ty], depth: usize) -> String {
        let rest =
            types.iter().map(|&ty| self.fitting(&ARGUMENT_TYPE, ty, Level::Assignment, depth));
        let all: Vec<String> = first.into_iter().chain(rest).collect();
        self.or_fault(&ARGUMENT_COUNT, commas(&all), |w, _| w.miscounted(&all, |_| "1".into()))
    }

    pub(super) fn through_class(&mut self, class: ClassId, call: &str) -> String {
        let mut name = self.model.classes[class].name.clone();
        // Elsewhere an unknown name before a dot is taken for a variable.
        if self.g.has(Switch::NamesByCase) && self.g.has(Switch::Procedures) {
            name = self.or_fault(&UNKNOWN_CLASS, name, |w, _| w.unknown_class().into());
        }
        let call = format!("{name}.{call}");
        if !self.g.has(Switch::StaticCallParentheses) {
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
        call.unwrap_or_else(|| {
            let text = self.system_call(if self.model.system.is_some() {
                "println()"
            } else {
                "println(0)"
            });
            self.postfix(text, Ty::Void)
        })
    }

    /// Whether printing is a call, so that there is always one that has no value.
    pub(super) fn has_void_calls(&self) -> bool {
        !self.g.has(Switch::PrintStatement)
    }

    /// Shows what a call on `this` gives, for a method that a subclass of this one redefines.
    pub(super) fn dispatch_on_this(&mut self) -> Option<String> {
        let (model, class) = (&self.model, self.body.class);
        let is_redefined = |method: &Method| {
            let is_below = |it: &&Method| it.owner != class && model.is_subclass(it.owner, class);
            model.methods.iter().filter(is_below).any(|it| it.name == method.name)
        };
        let methods = model.methods_of(class).filter(|method| {
            method.binding != Binding::Static
                && method.cost.is_some_and(|cost| self.g.can_afford(cost))
                && is_redefined(method)
        });
        let methods: Vec<&Method> = methods.filter(|_| !self.body.is_static).collect();
        let method = self.g.pick_from(methods)?.clone();
        self.g.charge(method.cost.unwrap_or(0));
        self.body.has_statements = true;
        let call = self.selection(class, &method, DEEPEST);
        Some(self.observe(Expr { text: format!("this.{}", call.text), ..call }))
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
            w.observe(w.postfix(format!("{receiver}{}({arguments})", method.name), method.result))
        });
        self.if_then(&format!("0 < {count}"), &line)
    }
}
