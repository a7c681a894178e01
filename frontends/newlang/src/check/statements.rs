//! Statements.

use sem_core::check::ReturnRules;
use sem_core::diagnostic::count;
use sem_core::dialect::Change;
use sem_core::ir::Reading;
use sem_core::prelude::*;

use super::{NAMES, NewLang};
use crate::dialect::{Site, Switch};
use crate::open::READ_BOOLEAN;
use crate::rules::statements::*;
use crate::syntax::ast::{Body, Expr, Function, Stmt, StmtKind};

impl<'s> NewLang<'_, 's> {
    pub(super) fn statement(&mut self, statement: Stmt<'s>) -> ExprId {
        let span = statement.span;
        match statement.kind {
            StmtKind::If(test, then, otherwise) => {
                self.apply(if otherwise.is_some() { &IF } else { &IF_THEN }, span, |c| {
                    let test = c.condition(&CONDITION_TYPE, span, |c| c.expr(test));
                    let then = c.body(then);
                    let otherwise = otherwise.map(|otherwise| c.body(otherwise));
                    Ok(c.cx.branch(test, then, otherwise, span))
                })
            }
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
                let rule = if value.is_some() { &RETURN } else { &BARE_RETURN };
                self.apply(rule, span, |c| c.return_statement(value, span))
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
        self.cx.stands_for("m", Value::Number(first));
        self.cx.stands_for("n", Value::Number(last));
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
            let value = match self.cx.type_of(place) {
                TypeId::BOOL => self.cx.watching_any(&READ_BOOLEAN, value),
                _ => value,
            };
            let assignment = self.cx.assign(place, value, name.span);
            items.push(self.watch_write(place, assignment));
        }
        if let Some(prompt) = prompt.map(|prompt| self.expr(prompt)) {
            items.insert(0, self.cx.print(&[prompt], "", span));
        }
        self.cx.block(&items, span)
    }

    fn write(&mut self, values: &[Expr<'s>], end: &str, span: Span) -> ExprId {
        let terms: Vec<_> = values.iter().map(|value| self.written(value)).collect();
        self.cx.print(&terms, end, span)
    }

    fn written(&mut self, value: Expr<'s>) -> ExprId {
        let term = self.expr(value);
        if self.cx.type_of(term) != TypeId::VOID {
            return term;
        }
        if !self.cx.dialect.has(Switch::WriteVoidCall) {
            let refusal = Diagnostic::new(&NO_VALUE, value.span, "there is nothing to write")
                .label("this gives no value")
                .help("call it as a statement of its own");
            self.cx.report(refusal.for_lack_of(Switch::WriteVoidCall));
        }
        let nothing = self.cx.string("", value.span);
        self.cx.block_giving(&[term], nothing, value.span)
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
                self.converting(Site::ASSIGNMENT, &[(term, self.cx.type_of(place))], |cx| {
                    cx.expect(term, cx.expected_by(place, &ASSIGNMENT_TYPE).blame(sign))
                });
            let assignment = self.cx.assign(place, value, span);
            self.watch_write(place, assignment)
        };
        let items: Vec<_> = places.into_iter().zip(terms).map(assign).collect();
        Ok(if let [only] = items[..] { only } else { self.cx.block(&items, span) })
    }

    fn return_statement(&mut self, value: Option<Expr<'s>>, span: Span) -> Verdict<ExprId> {
        const RULES: ReturnRules =
            ReturnRules { form: &RETURN_FORM, ty: &RETURN_TYPE, subtyping: None };
        let term = value.map(|value| self.expr(value));
        let Some(Function { name, result, .. }) = self.current else {
            return Ok(self.cx.block(&[], span));
        };
        self.cx.stands_for("f", Value::Text(name.span));
        let void_call =
            term.filter(|&term| [self.cx.type_of(term), result.kind] == [TypeId::VOID; 2]);
        if let Some(call) = void_call.filter(|_| self.cx.dialect.has(Switch::ReturnVoidCall)) {
            let leave = self.cx.statement(ExprKind::Return(None), span);
            return Ok(self.cx.block(&[call, leave], span));
        }
        let values = term.map(|term| (term, result.kind));
        let verdict = self.converting(Site::RETURN, values.as_slice(), |cx| {
            cx.return_from(&RULES, name, (result.kind, result.span), term, span)
        });
        if void_call.is_some() {
            self.cx.lifted_by(Change::on(Switch::ReturnVoidCall), span);
        }
        verdict
    }
}
