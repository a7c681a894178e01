//! Calls of methods and constructors.

use sem_core::prelude::*;

use super::{FIELDS, METHODS, MiniJava};
use crate::dialect::Switch;
use crate::rules::expressions::*;
use crate::syntax::ast::{Expr, ExprForm};

pub(super) const CALLS: CallRules =
    CallRules { arity: &ARGUMENT_COUNT, argument: &ARGUMENT_TYPE, place: None };

impl<'s> MiniJava<'_, 's> {
    /// Whether an expression ends in a call. Parentheses count only if the call needs them.
    pub(super) fn is_call(&self, expr: Expr<'s>) -> bool {
        match expr.kind {
            ExprForm::Call(..) | ExprForm::StaticCall(..) | ExprForm::New(..) => true,
            ExprForm::Parenthesised(inner) => {
                matches!(inner.kind, ExprForm::StaticCall(..)) && !self.has(Switch::BareStaticCalls)
            }
            _ => false,
        }
    }

    pub(super) fn arguments(
        &mut self,
        name: Name<'s>,
        arguments: &[Expr<'s>],
        span: Span,
    ) -> Call<'s> {
        Call {
            name,
            arguments: arguments.iter().map(|argument| self.expr(argument)).collect(),
            span,
        }
    }

    /// A field or a method of a class, with advice if there is one of the other kind.
    pub(super) fn member(
        &mut self,
        space: &Namespace,
        owner: TypeId,
        name: Name<'s>,
    ) -> Verdict<Symbol> {
        let (other, help) = match space.noun == FIELDS.noun {
            true => (METHODS, "is a method; call it with parentheses"),
            false => (FIELDS, "is a field; use it without parentheses"),
        };
        if self.cx.find_member(space, owner, name.text).is_none()
            && self.cx.find_member(&other, owner, name.text).is_some()
        {
            let unknown =
                self.cx.unknown_member(space, owner, name).help(format!("`{name}` {help}"));
            return self.cx.fail_unknown_member(owner, name, unknown);
        }
        self.cx.resolve_member(space, owner, name)
    }

    fn method_of(&mut self, owner: TypeId, name: Name<'s>) -> Verdict<FuncId> {
        let symbol = self.member(&METHODS, owner, name)?;
        self.cx.function_of(symbol)
    }

    pub(super) fn call(
        &mut self,
        receiver: Option<Expr<'s>>,
        name: Name<'s>,
        arguments: &[Expr<'s>],
        span: Span,
    ) -> Verdict<ExprId> {
        let object = receiver.map(|receiver| self.expr(receiver));
        let call = self.arguments(name, arguments, span);
        let owner = object.map_or(Ok(self.own_type()), |object| self.object_type(object, name))?;
        let method = self.method_of(owner, name)?;
        if self.cx.program.receiver(method).is_some() {
            let object = object.map_or_else(|| self.this(name, "the method "), Ok)?;
            return self.cx.call_method(&CALLS, call, object, method);
        }
        let call = self.cx.call(&CALLS, call, method)?;
        Ok(object.map_or(call, |object| self.cx.block_giving(&[object], call, span)))
    }

    pub(super) fn static_call(
        &mut self,
        class: Name<'s>,
        name: Name<'s>,
        arguments: &[Expr<'s>],
        span: Span,
    ) -> Verdict<ExprId> {
        let (id, call) = (self.class_named(class), self.arguments(name, arguments, span));
        let method = self.method_of(self.type_of_class(id?), name)?;
        let is_predefined = self.cx.program.functions[method].span.is_built_in();
        if is_predefined && name.text == "println" && !arguments.is_empty() {
            let refusal =
                Diagnostic::new(&ARGUMENT_COUNT, name.span, "`println` takes no argument");
            let help =
                "there is a method for each type: `printIln`, `printSln`, `printBln`, `printCln`";
            return self.cx.fail(refusal.label("this only ends the line").help(help));
        }
        if self.cx.program.receiver(method).is_none() {
            return self.cx.call(&CALLS, call, method);
        }
        let refusal =
            Diagnostic::new(&NOT_STATIC, name.span, format!("`{class}.{name}` is not static"))
                .label("called through a class name")
                .related(self.cx.program.functions[method].span, "declared here");
        self.cx.fail(refusal.help(format!("call it on a value of type `{class}`")))
    }

    pub(super) fn new_object(
        &mut self,
        name: Name<'s>,
        arguments: &[Expr<'s>],
        span: Span,
    ) -> Verdict<ExprId> {
        let (class, mut call) = (self.class_named(name), self.arguments(name, arguments, span));
        let class = class?;
        if self.is_abstract(class) {
            let kind = if self.is_interface(class) { "an interface" } else { "abstract" };
            let refusal = Diagnostic::new(
                &NOT_INSTANTIABLE,
                name.span,
                format!("`{name}` is {kind}, so it has no objects of its own"),
            );
            return self
                .cx
                .fail(refusal.related(self.cx.types().classes[class].span, "declared here"));
        }
        if let Some(&reported) = self.doubtful_constructors.get(&class) {
            return Err(reported);
        }
        let object = self.cx.op(Op::New, &[], self.type_of_class(class), span);
        let Some(&constructor) = self.constructors.get(&class) else {
            // A syntax error in the class may have cost it its constructor.
            if self.classes.get(&class).is_none_or(|class| self.cx.is_intact(class.span)) {
                self.cx.pass_values(&CALLS, &mut call, &[])?;
            }
            return Ok(object);
        };
        let mut items = Vec::new();
        let object = self.cx.hold(object, &mut items);
        items.push(self.cx.call_constructor(&CALLS, call, object, constructor)?);
        Ok(self.cx.block_giving(&items, object, span))
    }
}
