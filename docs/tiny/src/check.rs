//! The checker, which is the translation to the IR too.

use sem_core::prelude::*;

use crate::rules::*;
use crate::syntax::{Expr, ExprForm, Function, Stmt, StmtKind};

const INT: TypeId = TypeId::INT64;
const TWO_INTS: &[Overload] = &[Overload(&[INT, INT], INT)];
const VARIABLES: Namespace = Namespace::new("variable", &UNKNOWN, &DUPLICATE);
const FUNCTIONS: Namespace = Namespace::new("function", &UNKNOWN, &DUPLICATE);
const CALLS: CallRules = CallRules { arity: &ARITY, argument: &ARGUMENT, place: None };

pub(crate) fn program<'s>(cx: &mut Context<'s>, functions: &[Function<'s>], body: &[Stmt<'s>]) {
    cx.apply(&PROGRAM, cx.source.program(), |cx| {
        functions.iter().for_each(|&definition| function(cx, definition));
        let items: Vec<_> = body.iter().map(|item| statement(cx, item)).collect();
        cx.set_entry(&items);
        Ok(())
    })
}

fn function<'s>(cx: &mut Context<'s>, (name, parameters, body): Function<'s>) {
    let (parameters, value) = cx.scope(body.span, |cx| {
        let declare =
            |&(ty, name)| cx.declare_variable(&VARIABLES, name, ty, Role::Parameter(Mode::Value));
        (parameters.iter().map(declare).collect(), expr(cx, body))
    });
    let id = cx.add_function(sem_core::ir::Function::new(name, parameters, cx.type_of(value)));
    let result = cx.statement(ExprKind::Return(Some(value)), body.span);
    cx.set_body(id, &[result], body.span);
    cx.declare(&FUNCTIONS, name, Meaning::Function(id));
}

fn statement<'s>(cx: &mut Context<'s>, &Node { kind, span }: Stmt<'s>) -> ExprId {
    match kind {
        StmtKind::Let(name, value) => cx.apply(&LET, span, |cx| {
            let value = expr(cx, value);
            let variable = cx.declare_variable(&VARIABLES, name, cx.type_of(value), Role::Local);
            Ok(cx.bind(variable, Some(value), span))
        }),
        StmtKind::Assign(target, value) => cx.apply(&ASSIGN, span, |cx| {
            let (place, value) = (expr(cx, target), expr(cx, value));
            let value = cx.expect(value, cx.expected_by(place, &MISMATCH));
            Ok(cx.assign(place, value, span))
        }),
        StmtKind::Print(value) => cx.apply(&PRINT, span, |cx| {
            let value = expr(cx, value);
            Ok(cx.print(&[value], "\n", span))
        }),
        StmtKind::While(test, body) => cx.apply(&WHILE, span, |cx| {
            let test = cx.condition(&MISMATCH, span, |cx| expr(cx, test));
            let items: Vec<_> =
                cx.scope(span, |cx| body.iter().map(|item| statement(cx, item)).collect());
            let body = cx.block(&items, span);
            Ok(cx.statement(ExprKind::While(test, body), span))
        }),
    }
}

fn expr<'s>(cx: &mut Context<'s>, &Node { kind, span }: Expr<'s>) -> ExprId {
    match kind {
        ExprForm::Number(value) => cx.literal(&NUMBER, ExprKind::Ordinal(value), INT, span),
        ExprForm::Variable(name) => cx.apply(&ATOM, span, |cx| {
            let symbol = cx.resolve(&VARIABLES, name)?;
            cx.value_of(symbol, span)
        }),
        ExprForm::Call(name, arguments) => cx.apply(&CALL, span, |cx| {
            let arguments = arguments.iter().map(|argument| expr(cx, argument)).collect();
            let symbol = cx.resolve(&FUNCTIONS, name)?;
            cx.call(&CALLS, Call { name, arguments, span }, cx.function_of(symbol)?)
        }),
        ExprForm::Binary(left, sign, op, right) => cx.apply(&OPERATOR, span, |cx| {
            let mut operands = [expr(cx, left), expr(cx, right)];
            cx.operator(&ARGUMENT, sign, (op, TWO_INTS), &mut operands, span)
        }),
    }
}
