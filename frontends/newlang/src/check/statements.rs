//! Statements.

use sem_core::check::ReturnRules;
use sem_core::diagnostic::count;
use sem_core::ir::Reading;
use sem_core::prelude::*;
use sem_core::types::{Relation, Subtyping};

use super::{NAMES, NewLang};
use crate::rules::statements::*;
use crate::syntax::ast::{Body, Expr, Stmt, StmtKind};

/// The whole widening tree, which only `return` climbs.
const TO_RESULT: Subtyping = Subtyping(&[
    Relation::Widening(TypeId::INT32, TypeId::FLOAT32),
    Relation::Widening(TypeId::FLOAT32, TypeId::STRING),
    Relation::Widening(TypeId::CHAR, TypeId::STRING),
]);

impl<'s> NewLang<'_, 's> {
    pub(super) fn statement(&mut self, statement: Stmt<'s>) -> ExprId {
        let span = statement.span;
        match statement.kind {
            StmtKind::If(test, then, otherwise) => self.apply(&IF, span, |c| {
                let test = c.condition(&CONDITION_TYPE, span, |c| c.expr(test));
                let then = c.body(then);
                let otherwise = otherwise.map(|otherwise| c.body(otherwise));
                Ok(c.cx.branch(test, then, otherwise, span))
            }),
            StmtKind::While(test, body) => self.apply(&WHILE, span, |c| {
                let test = c.condition(&CONDITION_TYPE, span, |c| c.expr(test));
                let body = c.body(body);
                Ok(c.cx.statement(ExprKind::While(test, body), span))
            }),
            StmtKind::For(counter, first, last, body) => self.apply(&FOR, span, |c| {
                Ok(c.scope(span, |c| c.for_loop(counter, [first, last], body, span)))
            }),
            StmtKind::Read(names, prompt) => {
                self.apply(&READ, span, |c| Ok(c.read(names, prompt, span)))
            }
            StmtKind::Write(values, end) => {
                self.apply(&WRITE, span, |c| Ok(c.write(values, end, span)))
            }
            StmtKind::Assign(names, sign, values) => {
                self.apply(&ASSIGN, span, |c| c.assignment(names, sign, values, span))
            }
            StmtKind::Call(call) => self.apply(&CALL_STATEMENT, span, |c| Ok(c.expr(call))),
            StmtKind::Return(value) => {
                self.apply(&RETURN, span, |c| c.return_statement(value, span))
            }
        }
    }

    /// The counter never passes its last value, so that 2147483647 does not wrap round.
    fn for_loop(
        &mut self,
        name: Name<'s>,
        [first, last]: [i64; 2],
        body: Body<'s>,
        span: Span,
    ) -> ExprId {
        const INT: TypeId = TypeId::INT32;
        let (step, is_short) = if first <= last { (1, Op::Less) } else { (-1, Op::Greater) };
        let variable = self.cx.declare_variable(&NAMES, name, INT, Role::Local);
        let body = self.body_in_this_scope(body);

        let cx = &mut *self.cx;
        let [first, last, step] = [first, last, step].map(|value| cx.ordinal(value, INT, span));
        let [yes, no] = [true, false].map(|value| cx.ordinal(value, TypeId::BOOL, span));
        let counter = cx.variable(variable, name.span);
        let mut items = vec![cx.bind(variable, Some(first), span)];
        let goes_on = cx.hold(yes, &mut items);
        let (test, next) = (
            cx.op(is_short, &[counter, last], TypeId::BOOL, span),
            cx.op(Op::Add, &[counter, step], INT, span),
        );
        let (advance, stop) = (cx.assign(counter, next, span), cx.assign(goes_on, no, span));
        let turn = [body, cx.branch(test, advance, Some(stop), span)];
        let turn = cx.block(&turn, span);
        items.push(cx.statement(ExprKind::While(goes_on, turn), span));
        cx.block(&items, span)
    }

    fn read(&mut self, names: &[Name<'s>], prompt: Option<Expr<'s>>, span: Span) -> ExprId {
        let mut items = Vec::new();
        for &name in names {
            let place = self.variable(name);
            let value =
                self.cx.op(Op::Read(Reading::Prefix), &[], self.cx.type_of(place), name.span);
            items.push(self.cx.assign(place, value, name.span));
        }
        if let Some(prompt) = prompt.map(|prompt| self.expr(prompt)) {
            items.insert(0, self.cx.print(&[prompt], "", span));
        }
        self.cx.block(&items, span)
    }

    fn write(&mut self, values: &[Expr<'s>], end: &str, span: Span) -> ExprId {
        let terms: Vec<_> = values.iter().map(|value| self.expr(value)).collect();
        for (&term, value) in terms.iter().zip(values) {
            if self.cx.type_of(term) == TypeId::VOID {
                let refusal = Diagnostic::new(&NO_VALUE, value.span, "there is nothing to write");
                self.cx.report(
                    refusal.label("this gives no value").help("call it as a statement of its own"),
                );
            }
        }
        self.cx.print(&terms, end, span)
    }

    fn assignment(
        &mut self,
        names: &[Name<'s>],
        sign: Span,
        values: &[Expr<'s>],
        span: Span,
    ) -> Verdict<ExprId> {
        let places: Vec<_> = names.iter().map(|&name| self.variable(name)).collect();
        let terms: Vec<_> = values.iter().map(|value| self.expr(value)).collect();
        if places.len() != terms.len() {
            let message =
                format!("{} for {}", count(terms.len(), "value"), count(places.len(), "variable"));
            return self.cx.fail(
                Diagnostic::new(&ASSIGNMENT_COUNT, sign, message)
                    .help("give each variable one value"),
            );
        }
        let assign = |(place, term)| {
            let value =
                self.cx.expect(term, self.cx.expected_by(place, &ASSIGNMENT_TYPE).blame(sign));
            self.cx.assign(place, value, span)
        };
        let items: Vec<_> = places.into_iter().zip(terms).map(assign).collect();
        Ok(if let [only] = items[..] { only } else { self.cx.block(&items, span) })
    }

    fn return_statement(&mut self, value: Option<Expr<'s>>, span: Span) -> Verdict<ExprId> {
        let term = value.map(|value| self.expr(value));
        let Some(function) = self.current else { return Ok(self.cx.block(&[], span)) };
        let rules =
            ReturnRules { form: &RETURN_FORM, ty: &RETURN_TYPE, subtyping: Some(TO_RESULT) };
        self.cx.return_from(
            &rules,
            function.name,
            (function.result.kind, function.result.span),
            term,
            span,
        )
    }
}
