//! The calls, fields, elements and creations that a dialect lacks.

use sem_core::prelude::*;
use sem_core::syntax::Builder;

use super::{Gate, misplaced};
use crate::dialect::Switch;
use crate::open::TWO_INDICES;
use crate::rules::syntax::STATIC_CALL_PARENTHESES;
use crate::syntax::ast::{Expr, ExprForm, TypeExpr, TypeKind};
use crate::syntax::lexer::token_after;

impl Gate {
    pub(in crate::syntax) fn bare_call<'t>(
        self,
        b: &mut Builder<'t>,
        name: Name<'t>,
        arguments: &'t [Expr<'t>],
    ) -> ExprForm<'t> {
        let help = "write `this.` before the method's name";
        self.need(b, Switch::Procedures, name.span, "calls without a receiver", help);
        ExprForm::Call(None, name, arguments)
    }

    pub(in crate::syntax) fn call<'t>(
        self,
        b: &mut Builder<'t>,
        receiver: Expr<'t>,
        name: Name<'t>,
        arguments: &'t [Expr<'t>],
    ) -> ExprForm<'t> {
        let is_simple =
            matches!(receiver.kind, ExprForm::Variable(_) | ExprForm::This | ExprForm::New(..));
        if self.has(Switch::SimpleReceivers)
            && !is_simple
            && receiver.kind.system_stream().is_none()
        {
            let what = "calls on anything but a name, `this` or `new C()`";
            self.need(
                b,
                Switch::AnyReceivers,
                name.span,
                what,
                "put the receiver in a variable first",
            );
        }
        ExprForm::Call(Some(receiver), name, arguments)
    }

    pub(in crate::syntax) fn static_call<'t>(
        self,
        b: &mut Builder<'t>,
        span: Span,
        dot: Name<'t>,
        call: ExprForm<'t>,
    ) -> ExprForm<'t> {
        if !self.has(Switch::ClassCalls) {
            let help = "call the method on an object, or by its bare name";
            self.need(b, Switch::ClassCalls, dot.span, "calls through a class name", help);
        } else if self.has(Switch::StaticCallParentheses) {
            b.refuse(needs_parentheses(b.name(span.start, span.end)).blame(dot.span));
        }
        call
    }

    pub(in crate::syntax) fn parenthesised<'t>(
        self,
        b: &mut Builder<'t>,
        inner: Expr<'t>,
    ) -> ExprForm<'t> {
        if let ExprForm::StaticCall(..) = inner.kind {
            b.withdraw(inner.span);
        }
        ExprForm::Parenthesised(inner)
    }

    /// `C.x`, where the capital letter shows that `C` is a class.
    pub(in crate::syntax) fn class_field<'t>(
        self,
        b: &mut Builder<'t>,
        class: Name<'t>,
        _dot: Name<'t>,
        name: Name<'t>,
    ) -> ExprForm<'t> {
        let field = ExprForm::Field(
            b.node(class.span.start, ExprForm::Variable(class), class.span.end),
            name,
        );
        let (span, next) = (class.span.to(name.span), token_after(b.text(), name.span));
        if field.system_stream().is_some() && self.has(Switch::SystemMethods) {
            let refusal = self.lacks(span, &format!("`System.{name}`")).blame(next);
            let help = "print with `System.printIln`, `System.printSln` and the like";
            b.refuse(refusal.help(help).for_lack_of(Switch::PrintStatement));
        } else if field.system_stream().is_none() && !self.has(Switch::ClassFields) {
            let refusal = self.lacks(span, "fields after a class name").blame(next);
            b.refuse(
                refusal
                    .help("only a call can follow a class name")
                    .for_lack_of(Switch::ClassFields),
            );
        }
        field
    }

    pub(in crate::syntax) fn new_object<'t>(
        self,
        b: &mut Builder<'t>,
        class: Name<'t>,
        arguments: &'t [Expr<'t>],
    ) -> ExprForm<'t> {
        if let Some(first) = arguments.first() {
            self.need(
                b,
                Switch::Constructors,
                first.span,
                "arguments after `new`",
                "set the fields in a method",
            );
        }
        ExprForm::New(class, arguments)
    }

    /// In `new int[n][]`, each empty pair of brackets belongs to the type of the elements.
    pub(in crate::syntax) fn new_array<'t>(
        self,
        b: &mut Builder<'t>,
        base: TypeExpr<'t>,
        bracket: Name<'t>,
        length: Expr<'t>,
        more: Vec<Name<'t>>,
    ) -> ExprForm<'t> {
        if let TypeKind::Array(_) = base.kind {
            b.refuse(misplaced(bracket.span, "the length belongs in the first pair of brackets"));
        }
        self.element_type(b, base, bracket.span);
        if let Some(first) = more.first() {
            self.need(b, Switch::AllArrays, first.span, "arrays of arrays", "");
        }
        let deepen = |inner, brackets: &Name<'_>| {
            b.node(base.span.start, TypeKind::Array(inner), brackets.span.end)
        };
        ExprForm::NewArray(more.iter().fold(base, deepen), length)
    }

    pub(in crate::syntax) fn receiver<'t>(
        self,
        b: &mut Builder<'t>,
        receiver: Expr<'t>,
        dot: Name<'t>,
    ) -> Expr<'t> {
        if let ExprForm::String(_) = receiver.kind {
            self.need(b, Switch::LiteralReceivers, dot.span, "dot after a string literal", "");
        }
        self.path(b, receiver, dot);
        receiver
    }

    /// The object of a field has had this check too, so a field is a path.
    fn path(self, b: &mut Builder<'_>, before: Expr<'_>, symbol: Name<'_>) {
        use ExprForm::{Field, Length, This, Variable};
        if self.has(Switch::PathReceivers)
            && !matches!(before.kind, Variable(_) | This | Field(..) | Length(_))
        {
            let what = format!("`{symbol}` after anything but a name, `this` or a field");
            self.need(
                b,
                Switch::AnyReceivers,
                symbol.span,
                &what,
                "put what comes before it in a variable",
            );
        }
    }

    pub(in crate::syntax) fn field<'t>(
        self,
        b: &mut Builder<'t>,
        object: Expr<'t>,
        name: Name<'t>,
    ) -> ExprForm<'t> {
        let field = ExprForm::Field(object, name);
        let is_stream = field.system_stream().is_some() && !self.has(Switch::SystemMethods);
        if is_stream || self.has(Switch::FieldAccess) {
            return field;
        }
        if name.text == "length" {
            self.need(
                b,
                Switch::ArrayLength,
                name.span,
                "`.length`",
                "keep the length in a variable",
            );
            return ExprForm::Length(object);
        }
        let help = "use a field by its bare name inside its class, and through a method outside";
        let refusal = self.lacks(name.span, "fields after a dot").help(help);
        let refusal = match object.kind {
            ExprForm::Variable(Name { text: "system", span }) => {
                refusal.suggest(span, Some("System"))
            }
            _ => refusal.suggest(name.span, sem_core::symbols::nearest(name.text, ["length"])),
        };
        b.refuse(if refusal.edit.is_some() {
            refusal
        } else {
            refusal.for_lack_of(Switch::FieldAccess)
        });
        field
    }

    pub(in crate::syntax) fn index<'t>(
        self,
        b: &mut Builder<'t>,
        array: Expr<'t>,
        bracket: Name<'t>,
        index: Expr<'t>,
    ) -> ExprForm<'t> {
        if !crate::spelling::has_arrays(self.0) {
            self.need(b, Switch::IntArrays, bracket.span, "arrays", "");
        }
        if let ExprForm::NewArray(..) = array.kind {
            let (what, help) = match self.has(Switch::AllArrays) {
                true => {
                    ("`new` with two lengths", "write `new T[n][]`, and then make each inner array")
                }
                false => {
                    ("arrays of two dimensions", "to index a new array, write `(new int[n])[i]`")
                }
            };
            b.refuse(self.lacks(bracket.span, what).help(help));
            b.rests_on(&TWO_INDICES, bracket.span);
        }
        self.path(b, array, bracket);
        ExprForm::Index(array, bracket.span, index)
    }
}

/// The diagnostic for a call through a class name that lacks its parentheses.
pub(crate) fn needs_parentheses(call: Name<'_>) -> Diagnostic {
    let message = "a call through a class name needs parentheses of its own";
    Diagnostic::new(&STATIC_CALL_PARENTHESES, call.span, message)
        .label("a static call")
        .help(format!("write `({call})`"))
        .certain_edit(call.span, &format!("({})", call.text))
        .because_of(Switch::StaticCallParentheses)
}
