//! The expressions that a dialect lacks.

use sem_core::prelude::*;
use sem_core::syntax::Builder;
use sem_core::syntax::lexing::unquote;
use sem_core::types::Integers;

use super::Gate;
use crate::dialect::Switch;
use crate::rules::syntax::{BAD_TOKEN, STATIC_CALL_PARENTHESES};
use crate::syntax::ast::{Expr, ExprForm, TypeExpr, TypeKind};

impl Gate {
    pub(in crate::syntax) fn assignment_as_value<'t>(
        self,
        b: &mut Builder<'t>,
        assignment: Expr<'t>,
    ) -> Expr<'t> {
        if let ExprForm::Assign(_, equals, _) = assignment.kind {
            let help = if self.0.has(Switch::AllOperators) {
                "to compare two values, write `==`"
            } else {
                ""
            };
            self.need(
                b,
                Switch::AssignmentExpressions,
                equals,
                "assignment inside an expression",
                help,
            );
        }
        assignment
    }

    pub(in crate::syntax) fn binary<'t>(
        self,
        b: &mut Builder<'t>,
        left: Expr<'t>,
        sign: Name<'t>,
        right: Expr<'t>,
    ) -> ExprForm<'t> {
        let help = match sign.text {
            "==" => Some("on integers, write `!(a < b) && !(b < a)`"),
            "!=" => Some("on integers, write `!(!(a < b) && !(b < a))`"),
            ">" => Some("write `b < a` for `a > b`"),
            "<=" => Some("write `!(b < a)` for `a <= b`"),
            ">=" => Some("write `!(a < b)` for `a >= b`"),
            "||" => Some("write `!(!a && !b)` for `a || b`"),
            "/" | "%" => Some(""),
            _ => None,
        };
        if let Some(help) = help.filter(|_| !self.0.has(Switch::AllOperators)) {
            self.need(b, Switch::AllOperators, sign.span, &format!("operator `{sign}`"), help);
        }
        if is_comparison(sign) {
            self.comparison(b, left, sign);
        }
        ExprForm::Binary(left, sign, right)
    }

    pub(in crate::syntax) fn comparison(self, b: &mut Builder<'_>, left: Expr<'_>, sign: Name<'_>) {
        let chains = match left.kind {
            ExprForm::Binary(_, earlier, _) => is_comparison(earlier),
            other => matches!(other, ExprForm::InstanceOf(..)),
        };
        if chains {
            self.need(
                b,
                Switch::ChainedComparisons,
                sign.span,
                "chains of comparisons",
                "join two comparisons with `&&`",
            );
        }
    }

    pub(in crate::syntax) fn unary<'t>(
        self,
        b: &mut Builder<'t>,
        sign: Name<'t>,
        operand: Expr<'t>,
    ) -> ExprForm<'t> {
        if sign.text != "!" {
            self.need(
                b,
                Switch::AllOperators,
                sign.span,
                "unary `+` or `-`",
                "write `0 - x` for `-x`",
            );
        }
        if let ExprForm::Unary(inner, _) = operand.kind {
            let what = "unary operator right after another";
            self.need(
                b,
                Switch::StackedUnaryOperators,
                inner.span,
                what,
                "put the inner one in parentheses",
            );
        }
        ExprForm::Unary(sign, operand)
    }

    pub(in crate::syntax) fn cast<'t>(
        self,
        b: &mut Builder<'t>,
        bracket: Name<'t>,
        class: Name<'t>,
        value: Expr<'t>,
    ) -> ExprForm<'t> {
        self.need(b, Switch::Casts, bracket.span, "casts", "");
        ExprForm::Cast(class, value)
    }

    pub(in crate::syntax) fn integer<'t>(
        self,
        b: &mut Builder<'t>,
        digits: Name<'t>,
    ) -> ExprForm<'t> {
        let problem = match digits.text.as_bytes() {
            long if long.len() > 9 && self.0.has(Switch::NineDigits) => {
                Some("a number has at most nine digits")
            }
            [b'0', _, ..] if self.0.has(Switch::JavaTokens) => {
                Some("a number cannot start with 0, which in Java means octal")
            }
            _ => None,
        };
        problem
            .into_iter()
            .for_each(|message| b.refuse(Diagnostic::new(&BAD_TOKEN, digits.span, message)));
        ExprForm::Integer(b.integer(digits, Integers::Wrapping32, &BAD_TOKEN))
    }

    pub(in crate::syntax) fn character<'t>(
        self,
        b: &mut Builder<'t>,
        literal: Name<'t>,
    ) -> ExprForm<'t> {
        self.need(b, Switch::TextAndNull, literal.span, "characters", "");
        let escape = |c| {
            Some(if c == 'n' {
                '\n'
            } else if c == 't' {
                '\t'
            } else {
                c
            })
        };
        ExprForm::Character(unquote(literal.text, escape).chars().next().unwrap_or_default())
    }

    pub(in crate::syntax) fn string<'t>(
        self,
        b: &mut Builder<'t>,
        literal: Name<'t>,
    ) -> ExprForm<'t> {
        self.need(b, Switch::TextAndNull, literal.span, "strings", "only integers can be printed");
        ExprForm::String(literal)
    }

    pub(in crate::syntax) fn bare_call<'t>(
        self,
        b: &mut Builder<'t>,
        name: Name<'t>,
        arguments: &'t [Expr<'t>],
    ) -> ExprForm<'t> {
        self.need(
            b,
            Switch::Procedures,
            name.span,
            "calls without a receiver",
            "write `this.` before the method's name",
        );
        ExprForm::Call(None, name, arguments)
    }

    pub(in crate::syntax) fn static_call<'t>(
        self,
        b: &mut Builder<'t>,
        span: Span,
        dot: Name<'t>,
        call: ExprForm<'t>,
    ) -> ExprForm<'t> {
        if !self.0.has(Switch::BareStaticCalls) {
            let message = "a call through a class name needs parentheses of its own";
            let refusal = Diagnostic::new(&STATIC_CALL_PARENTHESES, span, message).blame(dot.span);
            let written = b.name(span.start, span.end);
            let refusal = refusal.label("a static call").help(format!("write `({written})`"));
            b.refuse(refusal.edit(span, &format!("({})", written.text)));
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

    pub(in crate::syntax) fn new_array<'t>(
        self,
        b: &mut Builder<'t>,
        element: TypeExpr<'t>,
        bracket: Name<'t>,
        length: Expr<'t>,
    ) -> ExprForm<'t> {
        self.need(b, Switch::Arrays, bracket.span, "arrays", "");
        self.element_type(b, element);
        ExprForm::NewArray(length)
    }

    pub(in crate::syntax) fn element_type(self, b: &mut Builder<'_>, element: TypeExpr<'_>) {
        if self.0.has(Switch::Arrays) && !matches!(element.kind, TypeKind::Primitive(TypeId::INT32))
        {
            b.refuse(self.lacks(element.span, "arrays of anything but `int`"));
        }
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
        receiver
    }

    pub(in crate::syntax) fn field<'t>(
        self,
        b: &mut Builder<'t>,
        object: Expr<'t>,
        name: Name<'t>,
    ) -> ExprForm<'t> {
        if name.text == "length" && self.0.has(Switch::Arrays) {
            return ExprForm::Length(object);
        }
        let field = ExprForm::Field(object, name);
        if !self.is_system_out(field) && !self.0.has(Switch::FieldAccess) {
            let refusal = self.lacks(name.span, "fields after a dot").help(
                "use a field by its bare name inside its class, and through a method outside",
            );
            b.refuse(match object.kind {
                ExprForm::Variable(Name { text: "system", span }) => {
                    refusal.suggest(span, Some("System"))
                }
                _ => refusal.suggest(name.span, sem_core::symbols::nearest(name.text, ["length"])),
            });
        }
        field
    }

    pub(in crate::syntax) fn index<'t>(
        self,
        b: &mut Builder<'t>,
        array: Expr<'t>,
        bracket: Name<'t>,
        index: Expr<'t>,
    ) -> ExprForm<'t> {
        self.need(b, Switch::Arrays, bracket.span, "arrays", "");
        if let ExprForm::NewArray(_) = array.kind {
            let help = "to index a new array, write `(new int[n])[i]`";
            b.refuse(self.lacks(bracket.span, "arrays of two dimensions").help(help));
        }
        ExprForm::Index(array, bracket.span, index)
    }
}

fn is_comparison(sign: Name<'_>) -> bool {
    sign.text.starts_with(['<', '>'])
}
