//! Calls of methods.

use sem_core::prelude::*;

use super::{METHODS, MiniJava};
use crate::dialect::Switch;
use crate::rules::expressions::*;
use crate::syntax::ast::{Expr, ExprForm};
use crate::syntax::needs_parentheses;

pub(super) const CALLS: CallRules =
    CallRules { arity: &ARGUMENT_COUNT, argument: &ARGUMENT_TYPE, place: None };

impl<'s> MiniJava<'_, 's> {
    /// Whether an expression ends in a call. Parentheses count only if the call needs them.
    pub(super) fn is_call(&self, expr: Expr<'s>) -> bool {
        let is_plain_call = |expr: Expr<'_>| {
            matches!(expr.kind, ExprForm::Call(..) | ExprForm::StaticCall(..) | ExprForm::New(..))
        };
        let is_through_class = |call: Expr<'s>| match call.kind {
            ExprForm::Call(receiver, ..) => {
                receiver.is_some_and(|own| self.as_class_name(own).is_some())
            }
            other => matches!(other, ExprForm::StaticCall(..)),
        };
        match expr.kind {
            ExprForm::Parenthesised(inner) => {
                self.has(Switch::StaticCallParentheses) && is_through_class(inner)
            }
            ExprForm::Cast(_, inner) => {
                self.cx.source.slice(expr.span).starts_with('(') && is_plain_call(inner)
            }
            _ => is_plain_call(expr),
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

    /// A call whose rule depends on what the names before it mean.
    pub(super) fn any_call(
        &mut self,
        receiver: Option<Expr<'s>>,
        name: Name<'s>,
        arguments: &[Expr<'s>],
        span: Span,
    ) -> ExprId {
        if let Some(stream) = receiver.and_then(|receiver| self.hidable_stream(receiver)) {
            return self.stream_call(stream, name, arguments, span);
        }
        let Some(class) = receiver.and_then(|receiver| self.as_class_name(receiver)) else {
            let rule = if receiver.is_some() { &CALL } else { &OWN_CALL };
            return self.apply(rule, span, |c| c.call(receiver, name, arguments, span));
        };
        self.apply(&STATIC_CALL, span, |c| match () {
            () if !c.has(Switch::ClassCalls) => c.class_before_dot(class, Switch::ClassCalls),
            () if c.has(Switch::StaticCallParentheses) && c.site.parenthesised != span => {
                c.cx.fail(needs_parentheses(Name { text: c.cx.source.slice(span), span }))
            }
            () => c.static_call(class, name, arguments, span),
        })
    }

    /// What to write for a call that is known from Java or from other languages.
    fn advice_for_call(&self, owner: TypeId, call: &Call<'s>) -> Option<String> {
        if call.name.text == "super" {
            return Some(
                "there is no `super(…)`: remove it, and assign inherited fields here".into(),
            );
        }
        let [argument] = call.arguments[..] else { return None };
        let letter = match self.cx.type_of(argument) {
            TypeId::INT32 => 'I',
            TypeId::BOOL => 'B',
            TypeId::CHAR => 'C',
            _ => 'S',
        };
        let printer = self.cx.find_member(&METHODS, owner, &format!("print{letter}"))?;
        let is_known = self.cx.known(self.cx.type_of(argument)).is_ok();
        (is_known && printer.span.is_built_in() && call.name.text.starts_with("print"))
            .then(|| format!("to print this value, use `print{letter}` or `print{letter}ln`"))
    }

    /// The method that a call means. A receiver that is written has the type `through`.
    fn method_for(&mut self, call: &Call<'s>, through: Option<TypeId>) -> Verdict<FuncId> {
        let (name, owner) = (call.name, through.unwrap_or(self.site.class));
        let (space, home) = self.home_of(owner, name.text, call.arguments.len());
        self.cx.stands_for("C", Value::Type(owner));
        let symbol = match self.cx.find_member(&space, home, name.text) {
            Some(symbol) => self.cx.use_member(&space, owner, name, symbol)?,
            None if let Some(help) = self.advice_for_call(home, call) => {
                let unknown = self.cx.unknown_member(&space, home, name).help(help);
                return self.cx.fail_unknown_member(home, name, unknown);
            }
            None => self.member(&space, home, name)?,
        };
        self.require_access(&METHODS, name, symbol, through)?;
        let method = self.cx.function_of(symbol)?;
        self.note_interface_object(owner, method, name);
        if !self.has(Switch::CallMain)
            && self.routines.get(&method).is_some_and(|&own| self.is_java_main(own))
        {
            let refusal = Diagnostic::new(&MAIN_CALL, name.span, "`main` cannot be called");
            return self.cx.fail(
                refusal
                    .related(symbol.span, "it only starts the program")
                    .for_lack_of(Switch::CallMain),
            );
        }
        Ok(method)
    }

    fn call(
        &mut self,
        receiver: Option<Expr<'s>>,
        name: Name<'s>,
        arguments: &[Expr<'s>],
        span: Span,
    ) -> Verdict<ExprId> {
        let object = receiver.map(|receiver| self.expr(receiver));
        let call = self.arguments(name, arguments, span);
        let through = object.map(|object| self.object_type(object, name)).transpose()?;
        let method = self.method_for(&call, through)?;
        let object = object.map(|object| self.watch_receiver(object, &call));
        let call = if self.predefined.println == Some(method) {
            self.cx.turns_out_to_be(&crate::rules::statements::PRINTLN_CALL);
            self.print(call)?
        } else if self.cx.program.receiver(method).is_some() {
            let object = object.map_or_else(|| self.this(name, "the method "), Ok)?;
            return self.cx.call_method(&CALLS, call, object, method);
        } else {
            self.cx.call(&CALLS, call, method)?
        };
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
        let method = self.method_for(&call, Some(self.type_of_class(id?)))?;
        let declared = self.cx.program.functions[method].span;
        if declared.is_built_in() && name.text == "println" && !arguments.is_empty() {
            let refusal =
                Diagnostic::new(&ARGUMENT_COUNT, name.span, "`println` takes no argument");
            let help =
                "there is a method for each type: `printIln`, `printSln`, `printBln`, `printCln`";
            return self.cx.fail(refusal.label("this only ends the line").help(help));
        }
        match self.cx.program.receiver(method) {
            None => self.cx.call(&CALLS, call, method),
            Some(_) => self.not_static(class, name, declared),
        }
    }

    pub(super) fn not_static(
        &mut self,
        class: Name<'s>,
        name: Name<'s>,
        declared: Span,
    ) -> Verdict<ExprId> {
        let refusal =
            Diagnostic::new(&NOT_STATIC, name.span, format!("`{class}.{name}` is not static"))
                .label("used through a class name")
                .related(declared, "declared here");
        self.cx.fail(refusal.help(format!("use it on a value of type `{class}`")))
    }
}
