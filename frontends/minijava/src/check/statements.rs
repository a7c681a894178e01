//! Bodies and statements.

use sem_core::check::ReturnRules;
use sem_core::prelude::*;

use super::calls::CALLS;
use super::members::is_textbook_main;
use super::{LOCALS, MiniJava, PARAMETERS};
use crate::rules::declarations::{CONSTRUCTOR, METHOD};
use crate::rules::statements::*;
use crate::syntax::ast::{Expr, ExprForm, Routine, Stmt, StmtKind, TypeExpr};
use crate::syntax::not_a_statement;

impl<'s> MiniJava<'_, 's> {
    /// Checks the body of a method or constructor, and returns whether it is well typed.
    pub(super) fn body(&mut self, function: FuncId) -> bool {
        let (routine, failures) = (self.routines[&function], self.cx.failures());
        let rule = if routine.result.is_some() { &METHOD } else { &CONSTRUCTOR };
        let span = routine.body.map_or(routine.name.span, |body| routine.name.span.to(body.span));
        self.current = function;
        self.apply(rule, span, |c| {
            c.scope(span, |c| {
                c.declare_parameters(routine);
                c.cx.program.functions[function].body = routine.body.map(|body| c.branch(body));
            });
            Ok(())
        });
        self.cx.failures() == failures
    }

    fn declare_parameters(&mut self, routine: Routine<'s>) {
        let names = routine.parameters.iter().map(|&(_, name)| name);
        names.clone().for_each(|name| self.refuse_reserved(name, &["System"]));
        if is_textbook_main(self.cx.dialect, routine) {
            names.for_each(|name| _ = self.cx.declare(&PARAMETERS, name, Meaning::Intrinsic));
        } else {
            self.cx.declare_parameters(&PARAMETERS, self.current, names);
        }
    }

    /// A statement that is a scope of its own.
    fn branch(&mut self, statement: Stmt<'s>) -> ExprId {
        let statements =
            if let StmtKind::Block(items) = statement.kind { items } else { &[statement][..] };
        self.apply(&BLOCK, statement.span, |c| {
            let mut items = Vec::with_capacity(statements.len());
            c.scope(statement.span, |c| {
                statements.iter().for_each(|item| c.statement(item, &mut items))
            });
            Ok(c.cx.block(&items, statement.span))
        })
    }

    fn statement(&mut self, statement: Stmt<'s>, items: &mut Vec<ExprId>) {
        let span = statement.span;
        let item = match statement.kind {
            StmtKind::Block(_) => self.branch(statement),
            StmtKind::Locals(ty, names) => return items.extend(self.locals(ty, names, span)),
            StmtKind::Inferred(name, equals, value) => self.inferred(name, equals, value, span),
            StmtKind::Expr(expr) => self.expression_statement(expr, span),
            StmtKind::Println(name, arguments) => self.println(name, arguments, span),
            StmtKind::If(test, then, otherwise) => self.apply(&IF, span, |c| {
                let test = c.condition(&CONDITION_TYPE, span, |c| c.expr(test));
                let then = c.branch(then);
                let otherwise = otherwise.map(|otherwise| c.branch(otherwise));
                Ok(c.cx.branch(test, then, otherwise, span))
            }),
            StmtKind::While(test, body) => self.apply(&WHILE, span, |c| {
                let test = c.condition(&CONDITION_TYPE, span, |c| c.expr(test));
                let body = c.branch(body);
                Ok(c.cx.statement(ExprKind::While(test, body), span))
            }),
            StmtKind::Return(value) => {
                self.apply(&RETURN, span, |c| c.return_statement(value, span))
            }
        };
        items.push(item);
    }

    fn locals(&mut self, ty: TypeExpr<'s>, names: &[Name<'s>], span: Span) -> Vec<ExprId> {
        self.apply(&LOCAL, span, |c| {
            let ty = c.ty(ty);
            Ok(names.iter().map(|&name| c.local(name, ty, None, span)).collect())
        })
    }

    fn local(&mut self, name: Name<'s>, ty: TypeId, value: Option<ExprId>, span: Span) -> ExprId {
        self.refuse_reserved(name, &["System"]);
        let variable = self.cx.declare_variable(&LOCALS, name, ty, Role::Local);
        self.cx.bind(variable, value, span)
    }

    fn inferred(&mut self, name: Name<'s>, equals: Span, value: Expr<'s>, span: Span) -> ExprId {
        self.apply(&INFERRED, span, |c| {
            let term = c.expr(value);
            let mut ty = c.cx.type_of(term);
            if let TypeId::NULL | TypeId::VOID = ty {
                let refusal = Diagnostic::new(
                    &CANNOT_INFER,
                    value.span,
                    format!("cannot infer a type for `{name}`"),
                );
                c.cx.report(
                    refusal
                        .label(c.cx.type_label(ty))
                        .blame(equals)
                        .help("start it with a value of the type that you want"),
                );
                ty = TypeId::ERROR;
            }
            Ok(c.local(name, ty, Some(term), span))
        })
    }

    fn expression_statement(&mut self, expr: Expr<'s>, span: Span) -> ExprId {
        self.apply(&EXPRESSION, span, |c| {
            let term = c.expr(expr);
            if matches!(expr.kind, ExprForm::Assign(..)) || c.is_call(expr) {
                return Ok(term);
            }
            c.cx.known_type(term)?;
            c.cx.fail(not_a_statement(expr))
        })
    }

    fn println(&mut self, name: Name<'s>, arguments: &[Expr<'s>], span: Span) -> ExprId {
        self.apply(&PRINTLN, span, |c| {
            let mut call = c.arguments(name, arguments, span);
            c.cx.pass_values(&CALLS, &mut call, &[TypeId::INT32])?;
            Ok(c.cx.print(&call.arguments, "\n", span))
        })
    }

    fn return_statement(&mut self, value: Option<Expr<'s>>, span: Span) -> Verdict<ExprId> {
        let (routine, term) = (self.routines[&self.current], value.map(|value| self.expr(value)));
        let Some(declared) = routine.result else {
            return self.cx.fail(Diagnostic::new(
                &RETURN_FORM,
                span,
                "a constructor cannot use `return`",
            ));
        };
        let result = (self.cx.program.functions[self.current].result, declared.span);
        self.cx.return_from(
            &ReturnRules { form: &RETURN_FORM, ty: &RETURN_TYPE, subtyping: None },
            routine.name,
            result,
            term,
            span,
        )
    }
}
