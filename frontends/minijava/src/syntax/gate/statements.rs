//! The statements and local declarations that a dialect lacks.

use sem_core::prelude::*;
use sem_core::syntax::Builder;

use super::Gate;
use crate::dialect::Switch;
use crate::rules::statements::NOT_A_STATEMENT;
use crate::syntax::advice_for_word;
use crate::syntax::ast::{Declarator, Expr, ExprForm, Stmt, StmtKind, TypeExpr};
use crate::syntax::lexer::token_after;

/// The first declarator, and each other with the comma before it.
pub(super) type Names<'t> = (Declarator<'t>, Vec<(Name<'t>, Declarator<'t>)>);
type ForHeading<'t> = (Option<Stmt<'t>>, Option<Expr<'t>>, Option<Stmt<'t>>);

impl Gate {
    pub(super) fn names<'t>(
        self,
        b: &mut Builder<'t>,
        lists: Switch,
        (first, rest): Names<'t>,
    ) -> &'t [Declarator<'t>] {
        if let Some((comma, _)) = rest.first() {
            self.need(
                b,
                lists,
                comma.span,
                "lists of names in a declaration",
                "declare each name by itself",
            );
        }
        b.list(std::iter::once(first).chain(rest.into_iter().map(|(_, name)| name)).collect())
    }

    /// Refuses the first value of a declarator, if it has one.
    pub(super) fn no_initialiser(
        self,
        b: &mut Builder<'_>,
        feature: Switch,
        declarator: &Declarator<'_>,
    ) {
        if let Declarator { name, value: Some((equals, _)) } = *declarator {
            let help = format!("declare `{name}` first, and assign it in a statement");
            b.refuse(
                self.lacks(equals, "initialisers in typed declarations")
                    .help(help)
                    .for_lack_of(feature),
            );
        }
    }

    pub(in crate::syntax) fn locals<'t>(
        self,
        b: &mut Builder<'t>,
        ty: TypeExpr<'t>,
        names: Names<'t>,
    ) -> StmtKind<'t> {
        self.declared_type(b, ty);
        StmtKind::Locals(ty, self.names(b, Switch::LocalLists, names))
    }

    /// A declaration that is a statement. One that starts a `for` may always have a type and a value.
    pub(in crate::syntax) fn local_statement<'t>(
        self,
        b: &mut Builder<'t>,
        statement: StmtKind<'t>,
    ) -> StmtKind<'t> {
        let StmtKind::Locals(ty, names) = statement else { return statement };
        if self.has(Switch::NoTypedLocals) {
            let what = "local declarations with a type";
            self.need(b, Switch::OptionalInitialisers, ty.span, what, "write `var name = value;`");
        }
        for declarator in names {
            if self.has(Switch::NoInitialisers) {
                self.no_initialiser(b, Switch::OptionalInitialisers, declarator);
            } else if self.has(Switch::RequiredInitialisers) && declarator.value.is_none() {
                let (next, what) =
                    (token_after(b.text(), declarator.name.span), "local without a first value");
                self.need(b, Switch::OptionalInitialisers, next, what, "add `=` and a value");
            }
        }
        statement
    }

    pub(in crate::syntax) fn inferred<'t>(
        self,
        b: &mut Builder<'t>,
        keyword: Name<'t>,
        name: Name<'t>,
        equals: Name<'t>,
        value: Expr<'t>,
    ) -> StmtKind<'t> {
        if !self.has(Switch::InferredLocals) {
            let refusal = self.lacks(keyword.span, "`var`").maybe_help(advice_for_word("var"));
            b.refuse(refusal.blame(name.span).for_lack_of(Switch::InferredLocals));
        }
        StmtKind::Inferred(name, equals.span, value)
    }

    pub(in crate::syntax) fn lone_if<'t>(
        self,
        b: &mut Builder<'t>,
        keyword: Name<'t>,
        test: Expr<'t>,
        then: Stmt<'t>,
    ) -> StmtKind<'t> {
        if !self.has(Switch::LoneIf) {
            let refusal = self
                .lacks(token_after(b.text(), then.span), "`if` without `else`")
                .label("expected `else` before this")
                .related(keyword.span, "for this `if`");
            b.refuse(refusal.help("add `else { }`").for_lack_of(Switch::LoneIf));
        }
        StmtKind::If(test, then, None)
    }

    pub(in crate::syntax) fn while_loop(self, b: &mut Builder<'_>, keyword: Name<'_>) {
        let help = if self.has(Switch::For) { "write a `for` loop" } else { "" };
        self.need(b, Switch::While, keyword.span, "`while`", help);
    }

    pub(in crate::syntax) fn for_heading<'t>(
        self,
        b: &mut Builder<'t>,
        keyword: Name<'t>,
        start: Option<Stmt<'t>>,
        test: Option<Expr<'t>>,
        step: Option<Stmt<'t>>,
    ) -> ForHeading<'t> {
        let help = if self.has(Switch::While) { "write a `while` loop" } else { "" };
        self.need(b, Switch::For, keyword.span, "`for`", help);
        let declares =
            matches!(start, Some(Node { kind: StmtKind::Locals(..) | StmtKind::Inferred(..), .. }));
        let updates = matches!(
            step,
            Some(Node {
                kind: StmtKind::Expr(Node {
                    kind: ExprForm::Assign(..) | ExprForm::Update(..),
                    ..
                }),
                ..
            })
        );
        if !(declares && test.is_some() && updates) {
            let (what, help) =
                ("`for` of this form", "write a declaration, a condition and an assignment");
            self.need(b, Switch::FreeForHeading, keyword.span, what, help);
        }
        (start, test, step)
    }

    pub(in crate::syntax) fn empty_statement<'t>(
        self,
        b: &mut Builder<'t>,
        semicolon: Name<'t>,
    ) -> StmtKind<'t> {
        self.need(
            b,
            Switch::EmptyStatement,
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
        const KEEP_IT: &str = "assign the result to a variable";
        match expr.kind {
            ExprForm::Call(Some(receiver), name, arguments)
                if let Some((_, stream)) =
                    receiver.kind.system_stream().filter(|_| self.has(Switch::PrintStatement)) =>
            {
                if (stream.text, name.text) != ("out", "println") {
                    let refusal = self
                        .lacks(name.span, &format!("`System.{stream}.{name}`"))
                        .help("only `println` prints");
                    let is_elsewhere = matches!(name.text, "write" | "flush" | "read");
                    b.refuse(if is_elsewhere {
                        refusal.for_lack_of(Switch::HidableSystem)
                    } else {
                        refusal
                    });
                }
                return StmtKind::Println(name, arguments);
            }
            _ if is_on_system(expr) && !self.has(Switch::PrintStatement) => {}
            ExprForm::Call(_, name, _) | ExprForm::StaticCall(_, name, _) => {
                self.need(b, Switch::Procedures, name.span, "calls as statements", KEEP_IT);
            }
            ExprForm::New(name, _) => {
                self.need(b, Switch::NewStatements, name.span, "`new` as a statement", KEEP_IT)
            }
            // Without assignment expressions, no statement of the grammar holds an operator.
            ExprForm::Binary(_, sign, _) | ExprForm::Unary(sign, _)
                if !self.has(Switch::AssignmentExpressions) =>
            {
                b.refuse(not_a_statement(expr).blame(sign.span));
            }
            _ => {}
        }
        StmtKind::Expr(expr)
    }
}

/// Whether a call is on `System`. Even a dialect with no calls as statements has to print.
fn is_on_system(call: Expr<'_>) -> bool {
    match call.kind {
        ExprForm::StaticCall(class, ..) => class.text == "System",
        ExprForm::Call(Some(receiver), ..) => match receiver.kind {
            ExprForm::Variable(name) | ExprForm::New(name, _) => name.text == "System",
            other => other.system_stream().is_some(),
        },
        _ => false,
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
        _ => "only an assignment or a call can be a statement",
    };
    Diagnostic::new(&NOT_A_STATEMENT, expr.span, "this expression is not a statement").help(help)
}
