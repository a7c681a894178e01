//! `System.out.println`, and the other calls on `System.out` and `System.in`.

use sem_core::ir::Reading;
use sem_core::prelude::*;
use sem_core::rules::Rule;
use sem_core::symbols::nearest;

use super::calls::CALLS;
use super::{CLASSES, MiniJava};
use crate::dialect::Switch;
use crate::rules::expressions::{ARGUMENT_TYPE, LIBRARY_CALL, UNKNOWN_METHOD};
use crate::rules::statements::PRINTLN_CALL;
use crate::syntax::ast::{Expr, ExprForm, bare};

impl<'s> MiniJava<'_, 's> {
    pub(super) fn println(
        &mut self,
        form: &'static Rule,
        name: Name<'s>,
        arguments: &[Expr<'s>],
        span: Span,
    ) -> ExprId {
        self.apply(form, span, |c| {
            let call = c.arguments(name, arguments, span);
            c.print(call)
        })
    }

    pub(super) fn print(&mut self, mut call: Call<'s>) -> Verdict<ExprId> {
        let ty = match call.arguments[..] {
            [only]
                if self.cx.type_of(only) == TypeId::BOOL
                    && !self.has(Switch::PrintableBooleans) =>
            {
                let message =
                    format!("expected `int` for argument 1 of `{}`, found `boolean`", call.name);
                let refusal = Diagnostic::new(&ARGUMENT_TYPE, self.cx.span_of(only), message)
                    .label(self.cx.type_label(TypeId::BOOL));
                return self
                    .cx
                    .fail(refusal.blame(call.name.span).for_lack_of(Switch::PrintableBooleans));
            }
            [only]
                if let ty @ (TypeId::BOOL | TypeId::LONG | TypeId::FLOAT64) =
                    self.cx.type_of(only) =>
            {
                ty
            }
            _ => TypeId::INT32,
        };
        self.cx.pass_values(&CALLS, &mut call, &[ty])?;
        Ok(match self.has(Switch::PrintBytes) && matches!(ty, TypeId::INT32 | TypeId::LONG) {
            true => self.cx.op(Op::WriteByte, &call.arguments, TypeId::VOID, call.span),
            false => self.cx.print(&call.arguments, "\n", call.span),
        })
    }

    /// The `out` or `in` of a receiver such as `System.out`, if nothing of the program's hides that.
    pub(super) fn hidable_stream(&self, receiver: Expr<'s>) -> Option<Name<'s>> {
        let ExprForm::Field(object, stream @ Name { text: "out" | "in", .. }) = bare(receiver).kind
        else {
            return None;
        };
        let ExprForm::Variable(system @ Name { text: "System", .. }) = bare(object).kind else {
            return None;
        };
        let own = self.find_variable(system.text).or(self.cx.find(&CLASSES, system.text));
        (self.has(Switch::HidableSystem) && own.is_none()).then_some(stream)
    }

    pub(super) fn stream_call(
        &mut self,
        stream: Name<'s>,
        name: Name<'s>,
        arguments: &[Expr<'s>],
        span: Span,
    ) -> ExprId {
        if (stream.text, name.text) == ("out", "println") {
            return self.println(&PRINTLN_CALL, name, arguments, span);
        }
        self.apply(&LIBRARY_CALL, span, |c| {
            let mut call = c.arguments(name, arguments, span);
            let (op, parameters, result): (_, &[_], _) = match (stream.text, name.text) {
                ("out", "write") => (Op::WriteByte, &[TypeId::INT32], TypeId::VOID),
                ("out", "flush") => (Op::Print, &[], TypeId::VOID),
                ("in", "read") => (Op::Read(Reading::Byte), &[], TypeId::INT32),
                _ => return c.unknown_stream_method(stream, name),
            };
            c.cx.note_signature(name.span, parameters, result);
            c.cx.pass_values(&CALLS, &mut call, parameters)?;
            Ok(c.cx.op(op, &call.arguments, result, span))
        })
    }

    fn unknown_stream_method(&mut self, stream: Name<'s>, name: Name<'s>) -> Verdict<ExprId> {
        let known: &[_] =
            if stream.text == "out" { &["println", "write", "flush"] } else { &["read"] };
        let message = format!("`System.{stream}` has no method named `{name}`");
        let refusal = Diagnostic::new(&UNKNOWN_METHOD, name.span, message).label("no such method");
        self.cx.fail(refusal.suggest(name.span, nearest(name.text, known.iter().copied())))
    }
}
