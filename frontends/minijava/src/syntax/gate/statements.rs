//! The statements and local declarations that a dialect lacks.

use sem_core::prelude::*;
use sem_core::syntax::Builder;

use super::Gate;
use crate::dialect::Switch;
use crate::rules::statements::NOT_A_STATEMENT;
use crate::syntax::ast::{Expr, ExprForm, Stmt, StmtKind, TypeExpr, TypeKind};
use crate::syntax::lexer::token_after;

impl Gate {
    pub(in crate::syntax) fn names<'t>(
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

    pub(in crate::syntax) fn initialiser<'t>(
        self,
        b: &mut Builder<'t>,
        name: Name<'t>,
        equals: Name<'t>,
    ) -> Name<'t> {
        let help = format!("declare `{name}` first, and assign it in a statement");
        b.refuse(self.lacks(equals.span, "initialisers in typed declarations").help(help));
        name
    }

    pub(in crate::syntax) fn array_type<'t>(
        self,
        b: &mut Builder<'t>,
        element: TypeExpr<'t>,
        brackets: Name<'t>,
    ) -> TypeKind<'t> {
        self.need(b, Switch::Arrays, brackets.span, "arrays", "");
        TypeKind::Array(element)
    }

    pub(in crate::syntax) fn locals<'t>(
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

    pub(in crate::syntax) fn lone_if<'t>(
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

    pub(in crate::syntax) fn empty_statement<'t>(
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

    pub(in crate::syntax) fn expression_statement<'t>(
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

    pub(super) fn is_system_out(self, expr: ExprForm<'_>) -> bool {
        !self.0.has(Switch::PredefinedClasses)
            && matches!(expr, ExprForm::Field(object, Name { text: "out", .. })
                if matches!(object.kind, ExprForm::Variable(Name { text: "System", .. })))
    }

    pub(in crate::syntax) fn assignment<'t>(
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
