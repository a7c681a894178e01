//! Commands.

use sem_core::ir::Reading;
use sem_core::prelude::*;

use super::{FIELDS, INTEGER, MiniPascal, NAMES};
use crate::open;
use crate::rules::declarations::BLOCK;
use crate::rules::statements::*;
use crate::syntax::ast::{Expr, Stmt, StmtKind};

impl<'s> MiniPascal<'_, 's> {
    pub(super) fn statement(&mut self, statement: Stmt<'s>) -> ExprId {
        let span = statement.span;
        match statement.kind {
            StmtKind::Skip => self.apply(&SKIP, span, |c| Ok(c.cx.block(&[], span))),
            StmtKind::Assign(target, value) => self.apply(&ASSIGN, span, |c| {
                let (place, value) = (c.variable(target), c.expr(value));
                let value = c.cx.expect(value, c.cx.expected_by(place, &ASSIGNMENT_TYPE));
                Ok(c.cx.assign(place, value, span))
            }),
            StmtKind::Call(name) => self.apply(&CALL, span, |c| c.call(name)),
            StmtKind::Block(declarations, commands) => self.apply(&BLOCK, span, |c| {
                Ok(c.scope(span, |c| c.block(declarations, commands, span)))
            }),
            StmtKind::With(record, body) => self.apply(&WITH, span, |c| c.with(record, body, span)),
            StmtKind::If(test, then, otherwise) => self.apply(&IF, span, |c| {
                let test = c.condition(&CONDITION_TYPE, span, |c| c.expr(test));
                let then = c.statement(then);
                let otherwise = otherwise.map(|otherwise| c.statement(otherwise));
                Ok(c.cx.branch(test, then, otherwise, span))
            }),
            StmtKind::While(test, body) => self.apply(&WHILE, span, |c| {
                let test = c.condition(&CONDITION_TYPE, span, |c| c.expr(test));
                let body = c.statement(body);
                Ok(c.cx.statement(ExprKind::While(test, body), span))
            }),
            StmtKind::New(pointer) => self.apply(&HEAP, span, |c| {
                c.cx.rests_on(&open::POINTERS, span);
                let (place, target) = c.pointer(pointer)?;
                let (check, cell) =
                    (c.check_size(target, span), c.cx.op(Op::New, &[], c.cx.type_of(place), span));
                let items: Vec<_> =
                    check.into_iter().chain([c.cx.assign(place, cell, span)]).collect();
                Ok(c.cx.block(&items, span))
            }),
            StmtKind::Dispose(pointer) => self.apply(&DISPOSE, span, |c| {
                c.cx.rests_on(&open::POINTERS, span);
                let (place, _) = c.pointer(pointer)?;
                Ok(c.cx.op(Op::Free, &[place], TypeId::VOID, span))
            }),
            StmtKind::Read(target) => self.apply(&READ, span, |c| Ok(c.read(target, span))),
            StmtKind::Write(value) => self.apply(&WRITE, span, |c| {
                let term = c.expr(value);
                c.note_transfer(term);
                c.ordinal(c.cx.type_of(term), value.span, "a written value")?;
                Ok(c.cx.print(&[term], "\n", span))
            }),
        }
    }

    fn call(&mut self, name: Name<'s>) -> Verdict<ExprId> {
        match self.resolve(name)? {
            Symbol { meaning: Meaning::Function(function), .. } => {
                let closure = self.cx.variable(self.closures[&function], name.span);
                let call =
                    ExprKind::Call(sem_core::ir::Callee::Value(closure), self.cx.program.list(&[]));
                Ok(self.cx.statement(call, name.span))
            }
            other => self.wrong_kind(&NOT_A_PROCEDURE, name, other, "a procedure"),
        }
    }

    /// If the variable is in error its fields are unknown, so the body is not checked.
    fn with(&mut self, record: Expr<'s>, body: Stmt<'s>, span: Span) -> Verdict<ExprId> {
        self.cx.rests_on(&open::WITH, record.span);
        let (place, mut items) = (self.record(record)?, Vec::new());
        let place = self.cx.pin(place, &mut items);
        items.push(place);
        items.push(self.scope(body.span, |c| {
            c.cx.open(place, &FIELDS, &NAMES);
            c.statement(body)
        }));
        Ok(self.cx.block(&items, span))
    }

    fn read(&mut self, target: Expr<'s>, span: Span) -> ExprId {
        let place = self.variable(target);
        self.note_transfer(place);
        self.cx.expect(place, Expected::new(INTEGER, &READ_TYPE, &"a variable that is read"));
        let number = self.cx.op(Op::Read(Reading::Word), &[], INTEGER, span);
        let number = self.cx.convert(number, self.cx.type_of(place));
        self.cx.assign(place, number, span)
    }
}
