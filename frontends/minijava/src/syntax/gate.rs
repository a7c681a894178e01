//! The statements and expressions that a dialect lacks. The grammar takes those of every dialect,
//! and its actions come here to refuse one by name, which teaches more than "unexpected token".

use sem_core::prelude::*;
use sem_core::syntax::Builder;
use sem_core::syntax::lexing::unquote;
use sem_core::types::Integers;

use super::ast::{Expr, ExprForm, Stmt, StmtKind, TypeExpr, TypeKind};
use super::lexer::token_after;
use crate::dialect::Switch;
use crate::rules::statements::NOT_A_STATEMENT;
use crate::rules::syntax::{BAD_TOKEN, NOT_IN_DIALECT, STATIC_CALL_PARENTHESES};

#[derive(Clone, Copy)]
pub(crate) struct Gate(pub(super) &'static Dialect);

impl Gate {
    /// The diagnostic for a construct that this dialect lacks.
    pub(super) fn lacks(self, span: Span, what: &str) -> Diagnostic {
        let message = format!("the `{}` dialect of MiniJava has no {what}", self.0.name);
        Diagnostic::new(&NOT_IN_DIALECT, span, message).label("not in this dialect")
    }

    /// Refuses a construct unless a switch is on. `help` may be empty.
    pub(super) fn need(
        self,
        b: &mut Builder<'_>,
        switch: Switch,
        span: Span,
        what: &str,
        help: &'static str,
    ) {
        if !self.0.has(switch) {
            b.refuse(self.lacks(span, what).maybe_help(Some(help).filter(|help| !help.is_empty())));
        }
    }

    pub(super) fn names<'t>(
        self,
        b: &mut Builder<'t>,
        first: Name<'t>,
        rest: Vec<(Name<'t>, Name<'t>)>,
    ) -> &'t [Name<'t>] {
        if let Some((comma, _)) = rest.first() {
            self.need(
                b,
                Switch::NameLists,
                comma.span,
                "lists of names in a declaration",
                "declare each name by itself",
            );
        }
        b.list(std::iter::once(first).chain(rest.into_iter().map(|(_, name)| name)).collect())
    }

    pub(super) fn initialiser<'t>(
        self,
        b: &mut Builder<'t>,
        name: Name<'t>,
        equals: Name<'t>,
    ) -> Name<'t> {
        let help = format!("declare `{name}` first, and assign it in a statement");
        b.refuse(self.lacks(equals.span, "initialisers in typed declarations").help(help));
        name
    }

    pub(super) fn array_type<'t>(
        self,
        b: &mut Builder<'t>,
        element: TypeExpr<'t>,
        brackets: Name<'t>,
    ) -> TypeKind<'t> {
        self.need(b, Switch::Arrays, brackets.span, "arrays", "");
        TypeKind::Array(element)
    }

    pub(super) fn locals<'t>(
        self,
        b: &mut Builder<'t>,
        ty: TypeExpr<'t>,
        names: &'t [Name<'t>],
    ) -> StmtKind<'t> {
        if self.0.has(Switch::InferredLocals) {
            b.refuse(
                self.lacks(ty.span, "local declarations with a type")
                    .help("write `var name = value;`"),
            );
        }
        StmtKind::Locals(ty, names)
    }

    pub(super) fn lone_if<'t>(
        self,
        b: &mut Builder<'t>,
        keyword: Name<'t>,
        test: Expr<'t>,
        then: Stmt<'t>,
    ) -> StmtKind<'t> {
        if !self.0.has(Switch::FreeStatements) {
            let refusal = self
                .lacks(token_after(b.text(), then.span), "`if` without `else`")
                .label("expected `else` before this");
            b.refuse(refusal.related(keyword.span, "for this `if`").help("add `else { }`"));
        }
        StmtKind::If(test, then, None)
    }

    pub(super) fn empty_statement<'t>(
        self,
        b: &mut Builder<'t>,
        semicolon: Name<'t>,
    ) -> StmtKind<'t> {
        self.need(
            b,
            Switch::FreeStatements,
            semicolon.span,
            "empty statement",
            "remove this `;`, or write `{ }`",
        );
        StmtKind::Block(&[])
    }

    pub(super) fn expression_statement<'t>(
        self,
        b: &mut Builder<'t>,
        expr: Expr<'t>,
    ) -> StmtKind<'t> {
        match expr.kind {
            ExprForm::Call(Some(receiver), name, arguments)
                if self.is_system_out(receiver.kind) =>
            {
                if name.text != "println" {
                    b.refuse(
                        self.lacks(name.span, &format!("`System.out.{name}`"))
                            .help("only `println` prints"),
                    );
                }
                return StmtKind::Println(name, arguments);
            }
            ExprForm::Call(_, name, _) | ExprForm::New(name, _) => {
                self.need(
                    b,
                    Switch::Procedures,
                    name.span,
                    "calls as statements",
                    "assign the result to a variable",
                );
            }
            // Without assignment expressions, no statement of the grammar holds an operator.
            ExprForm::Binary(_, sign, _) | ExprForm::Unary(sign, _)
                if !self.0.has(Switch::AssignmentExpressions) =>
            {
                b.refuse(not_a_statement(expr).blame(sign.span));
            }
            _ => {}
        }
        StmtKind::Expr(expr)
    }

    fn is_system_out(self, expr: ExprForm<'_>) -> bool {
        !self.0.has(Switch::PredefinedClasses)
            && matches!(expr, ExprForm::Field(object, Name { text: "out", .. })
                if matches!(object.kind, ExprForm::Variable(Name { text: "System", .. })))
    }

    pub(super) fn assignment<'t>(
        self,
        b: &mut Builder<'t>,
        target: Expr<'t>,
        equals: Name<'t>,
        value: Expr<'t>,
    ) -> ExprForm<'t> {
        if let ExprForm::Assign(_, second, _) = value.kind {
            self.need(
                b,
                Switch::ChainedAssignments,
                second,
                "chains of assignments",
                "assign one variable at a time",
            );
        }
        if let ExprForm::Index(array, bracket, _) = target.kind
            && !matches!(array.kind, ExprForm::Variable(_))
        {
            let what = "assignment to an element of an array that is not a variable";
            self.need(b, Switch::FieldAccess, bracket, what, "put the array in a variable first");
        }
        ExprForm::Assign(target, equals.span, value)
    }

    pub(super) fn assignment_as_value<'t>(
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

    pub(super) fn binary<'t>(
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

    pub(super) fn comparison(self, b: &mut Builder<'_>, left: Expr<'_>, sign: Name<'_>) {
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

    pub(super) fn unary<'t>(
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

    pub(super) fn cast<'t>(
        self,
        b: &mut Builder<'t>,
        bracket: Name<'t>,
        class: Name<'t>,
        value: Expr<'t>,
    ) -> ExprForm<'t> {
        self.need(b, Switch::Casts, bracket.span, "casts", "");
        ExprForm::Cast(class, value)
    }

    pub(super) fn integer<'t>(self, b: &mut Builder<'t>, digits: Name<'t>) -> ExprForm<'t> {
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

    pub(super) fn character<'t>(self, b: &mut Builder<'t>, literal: Name<'t>) -> ExprForm<'t> {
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

    pub(super) fn string<'t>(self, b: &mut Builder<'t>, literal: Name<'t>) -> ExprForm<'t> {
        self.need(b, Switch::TextAndNull, literal.span, "strings", "only integers can be printed");
        ExprForm::String(literal)
    }

    pub(super) fn bare_call<'t>(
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

    pub(super) fn static_call<'t>(
        self,
        b: &mut Builder<'t>,
        span: Span,
        dot: Name<'t>,
        call: ExprForm<'t>,
    ) -> ExprForm<'t> {
        if !self.0.has(Switch::BareStaticCalls) {
            let message = "a call through a class name needs parentheses of its own";
            let refusal = Diagnostic::new(&STATIC_CALL_PARENTHESES, span, message).blame(dot.span);
            b.refuse(
                refusal
                    .label("a static call")
                    .help(format!("write `({})`", b.name(span.start, span.end))),
            );
        }
        call
    }

    pub(super) fn parenthesised<'t>(self, b: &mut Builder<'t>, inner: Expr<'t>) -> ExprForm<'t> {
        if let ExprForm::StaticCall(..) = inner.kind {
            b.withdraw(inner.span);
        }
        ExprForm::Parenthesised(inner)
    }

    pub(super) fn new_object<'t>(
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

    pub(super) fn new_array<'t>(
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

    pub(super) fn element_type(self, b: &mut Builder<'_>, element: TypeExpr<'_>) {
        if self.0.has(Switch::Arrays) && !matches!(element.kind, TypeKind::Primitive(TypeId::INT32))
        {
            b.refuse(self.lacks(element.span, "arrays of anything but `int`"));
        }
    }

    pub(super) fn receiver<'t>(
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

    pub(super) fn field<'t>(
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

    pub(super) fn index<'t>(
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

/// The diagnostic for an expression that stands as a statement and does nothing.
pub(crate) fn not_a_statement(expr: Expr<'_>) -> Diagnostic {
    let help = match expr.kind {
        ExprForm::Parenthesised(Node {
            kind: ExprForm::Call(..) | ExprForm::StaticCall(..) | ExprForm::New(..),
            ..
        }) => "remove the parentheses",
        ExprForm::Binary(_, Name { text: "==", .. }, _) => "to assign, write `=`",
        ExprForm::Unary(Name { text: "++" | "--", .. }, _) => {
            "write an assignment, as in `x = x + 1`"
        }
        _ => "only an assignment, a call or `new` can be a statement",
    };
    Diagnostic::new(&NOT_A_STATEMENT, expr.span, "this expression is not a statement").help(help)
}

fn is_comparison(sign: Name<'_>) -> bool {
    sign.text.starts_with(['<', '>'])
}
