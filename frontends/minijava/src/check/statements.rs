//! Bodies and statements.

use sem_core::prelude::*;

use super::calls::CALLS;
use super::members::is_java_main;
use super::{LOCALS, MiniJava, PARAMETERS};
use crate::rules::classes::{CONSTRUCTOR, METHOD};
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
        let variables = self.cx.program.functions[self.current].parameters.clone();
        let written = &variables[usize::from(self.cx.program.receiver(self.current).is_some())..];
        for (position, &(_, name)) in routine.parameters.iter().enumerate() {
            let variable =
                written.get(position).filter(|_| !is_java_main(self.cx.dialect, routine));
            self.refuse_reserved(name, &["System"]);
            self.cx.declare(
                &PARAMETERS,
                name,
                variable.map_or(Meaning::Intrinsic, |&id| Meaning::Variable(id)),
            );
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
            StmtKind::Expr(expr) => self.expression_statement(expr),
            StmtKind::Println(name, arguments) => self.println(name, arguments, span),
            StmtKind::If(test, then, otherwise) => self.apply(&IF, span, |c| {
                let (test, then) = (c.condition(test, span), c.branch(then));
                let otherwise = otherwise.map(|otherwise| c.branch(otherwise));
                Ok(c.cx.branch(test, then, otherwise, span))
            }),
            StmtKind::While(test, body) => self.apply(&WHILE, span, |c| {
                let (test, body) = (c.condition(test, span), c.branch(body));
                Ok(c.cx.statement(ExprKind::While(test, body), span))
            }),
            StmtKind::Return(value) => {
                self.apply(&RETURN, span, |c| c.return_statement(value, span))
            }
        };
        items.push(item);
    }

    fn condition(&mut self, test: Expr<'s>, statement: Span) -> ExprId {
        let test = self.expr(test);
        self.cx.condition(test, &CONDITION_TYPE, statement)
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

    fn expression_statement(&mut self, expr: Expr<'s>) -> ExprId {
        self.apply(&EXPRESSION, expr.span, |c| {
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
            call.arguments.push(c.cx.ordinal(b'\n', TypeId::CHAR, span));
            Ok(c.cx.op(Op::Print, &call.arguments, TypeId::VOID, span))
        })
    }

    fn return_statement(&mut self, value: Option<Expr<'s>>, span: Span) -> Verdict<ExprId> {
        let (routine, result) =
            (self.routines[&self.current], self.cx.program.functions[self.current].result);
        let (name, term) = (routine.name, value.map(|value| self.expr(value)));
        let refuse = |message: String| Diagnostic::new(&RETURN_FORM, span, message);
        let Some(declared) = routine.result else {
            return self.cx.fail(refuse("a constructor cannot use `return`".into()));
        };
        let problem = match (term, self.cx.known(result)?) {
            (None, TypeId::VOID) => return Ok(self.cx.statement(ExprKind::Return(None), span)),
            (None, _) => format!("`{name}` must return a value of type `{}`", self.cx.show(result)),
            (Some(_), TypeId::VOID) => format!("`{name}` is `void`, so it cannot return a value"),
            (Some(term), _) => {
                let purpose = format_args!("the result of `{name}`");
                let expected = Expected::new(result, &RETURN_TYPE, &purpose).blame(span);
                let value = self
                    .cx
                    .expect(term, expected.because(declared.span, "the result is declared here"));
                return Ok(self.cx.statement(ExprKind::Return(Some(value)), span));
            }
        };
        self.cx.fail(refuse(problem).related(declared.span, "the result is declared here"))
    }
}
