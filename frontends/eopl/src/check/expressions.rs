//! Expressions.

use sem_core::prelude::*;

use super::{Eopl, NAMES};
use crate::dialect::feature_for;
use crate::rules::declarations::{LET, LETREC, PROC};
use crate::rules::expressions::*;
use crate::syntax::ast::{Expr, ExprForm};

const INT: TypeId = TypeId::INT64;
const CALLS: CallRules =
    CallRules { arity: &ARGUMENT_COUNT, argument: &ARGUMENT_TYPE, place: None };

impl<'s> Eopl<'_, 's> {
    pub(super) fn expr(&mut self, expr: Expr<'s>) -> ExprId {
        let span = expr.span;
        match expr.kind {
            ExprForm::Number(value) => {
                self.cx.literal(&LITERAL, ExprKind::Ordinal(value), INT, span)
            }
            ExprForm::Boolean(value) => {
                let rule = if value { &TRUE } else { &FALSE };
                self.cx.literal(rule, ExprKind::Ordinal(value.into()), TypeId::BOOL, span)
            }
            ExprForm::Variable(name) => self.apply(&VARIABLE, span, |c| {
                let symbol = c.resolve(name)?;
                c.cx.value_of(symbol, span)
            }),
            ExprForm::Primitive(name, operands) => {
                self.apply(&PRIMITIVE, span, |c| c.primitive(name, operands, span))
            }
            ExprForm::If(test, then, otherwise) => {
                self.apply(&IF, span, |c| c.choice(test, then, otherwise, span))
            }
            ExprForm::Call(callee, arguments) => self.apply(&CALL, span, |c| {
                let name = Name { text: c.cx.source.slice(callee.span), span: callee.span };
                let (callee, call) = (c.expr(callee), c.arguments(name, arguments, span));
                c.cx.call_value(&CALLS, &NOT_A_PROCEDURE, call, callee)
            }),
            ExprForm::Let(bindings, body) => {
                self.apply(&LET, span, |c| Ok(c.parallel_let(bindings, body, span)))
            }
            ExprForm::Proc(parameters, body) => {
                self.apply(&PROC, span, |c| Ok(c.procedure(parameters, body, span)))
            }
            ExprForm::LetRec(procedures, body) => self.apply(&LETREC, span, |c| {
                Ok(c.scope(span, |c| c.recursive_let(procedures, body, span)))
            }),
        }
    }

    fn resolve(&mut self, name: Name<'s>) -> Verdict<Symbol> {
        if self.cx.find(&NAMES, name.text).is_some() {
            return self.cx.resolve(&NAMES, name);
        }
        let unknown = self.cx.unknown_name(&NAMES, name);
        let bindings = self.being_bound.iter().flat_map(|bindings| bindings.iter());
        let is_being_bound = self.cx.for_advice(bindings).any(|(bound, _)| bound.text == name.text);
        let unknown = match (name.text.split_once('-'), feature_for(name.text)) {
            _ if is_being_bound => unknown.help(
                "a `let` binds its names only in its body; nest another `let`, or for recursion use `letrec`",
            ),
            (Some((left, right)), _) if self.cx.find(&NAMES, left).is_some() => unknown
                .help(format!("`-` can be part of a name; to subtract, write `-({left}, {right})`")),
            (_, Some(feature)) => unknown.for_lack_of(feature),
            _ => unknown,
        };
        self.cx.fail_unknown(name, unknown)
    }

    fn arguments(&mut self, name: Name<'s>, arguments: &[Expr<'s>], span: Span) -> Call<'s> {
        Call {
            name,
            arguments: arguments.iter().map(|argument| self.expr(argument)).collect(),
            span,
        }
    }

    fn primitive(&mut self, name: Name<'s>, operands: &[Expr<'s>], span: Span) -> Verdict<ExprId> {
        // A primitive of one operand is an operation whose second operand is fixed.
        let (op, second, result) = match name.text {
            "+" => (Op::Add, None, INT),
            "-" => (Op::Subtract, None, INT),
            "*" => (Op::Multiply, None, INT),
            "add1" => (Op::Add, Some(1), INT),
            "sub1" => (Op::Subtract, Some(1), INT),
            _ => (Op::Equal, Some(0), TypeId::BOOL),
        };
        let parameters: &[_] = if second.is_some() { &[INT] } else { &[INT, INT] };
        self.cx.note_signature(name.span, parameters, result);
        let mut call = self.arguments(name, operands, span);
        self.cx.pass_values(&CALLS, &mut call, parameters)?;
        call.arguments.extend(second.map(|value| self.cx.ordinal(value, INT, name.span)));
        Ok(self.cx.op(op, &call.arguments, result, span))
    }

    fn choice(
        &mut self,
        test: Expr<'s>,
        then: Expr<'s>,
        otherwise: Expr<'s>,
        span: Span,
    ) -> Verdict<ExprId> {
        let test = self.condition(&CONDITION_TYPE, span, |c| c.expr(test));
        let (left, right) = (self.expr(then), self.expr(otherwise));
        let (ty, keyword) =
            (self.cx.type_of(left), Span::new(span.start, span.end.min(span.start + 2)));
        self.cx.equate(right, ty, |cx, [other, ty]| {
            let (first, second) = (cx.show(ty), cx.show(other));
            let message =
                format!("the branches of this `if` have different types: `{first}` and `{second}`");
            Diagnostic::new(&BRANCH_TYPE, keyword, message)
                .related(then.span, cx.type_label(ty))
                .related(otherwise.span, cx.type_label(other))
        })?;
        Ok(self.cx.node(ExprKind::If(test, left, right), ty, span))
    }
}
