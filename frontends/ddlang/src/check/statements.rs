//! Statements, apart from `for`.

use sem_core::prelude::*;

use super::types::{Site, Typing};
use super::{DdLang, VARIABLES};
use crate::dialect::Switch;
use crate::rules::expressions::{NOT_A_POINTER, OTHERWISE};
use crate::rules::statements::*;
use crate::syntax::ast::{Block, Expr, ExprForm, Group, Stmt, StmtKind};

impl<'s> DdLang<'_, 's> {
    /// The statements of a block, in the current scope.
    pub(super) fn statements(&mut self, block: Block<'s>) -> Vec<ExprId> {
        let span = span_of(block);
        self.apply(&BLOCK, span, |c| {
            let mut items = Vec::with_capacity(block.len());
            for statement in block {
                match statement.kind {
                    StmtKind::Var(group) => {
                        c.refuse_late_var(span.to(statement.span), statement.span);
                        items.extend(c.locals(group, statement.span));
                    }
                    _ => items.push(c.statement(statement)),
                }
            }
            Ok(items)
        })
    }

    /// The locals at the start of a routine's body, and then its statements.
    pub(super) fn locals_and_statements(&mut self, mut body: Block<'s>) -> Vec<ExprId> {
        let mut items = Vec::new();
        while let Some((&&Node { kind: StmtKind::Var(group), span }, rest)) = body.split_first() {
            items.extend(self.locals(group, span));
            body = rest;
        }
        if !body.is_empty() {
            items.extend(self.statements(body));
        }
        items
    }

    /// A repair in what leads `up_to` a `var` may have dropped the heading of the routine that it starts.
    fn refuse_late_var(&mut self, up_to: Span, span: Span) {
        if self.cx.is_intact(up_to) && !self.has(Switch::VarAnywhere) {
            let refusal =
                Diagnostic::new(&MISPLACED_VAR, span, "this `var` comes after a statement");
            self.refuse_without(
                Switch::VarAnywhere,
                refusal.help("move it to the start of the routine"),
            );
        }
    }

    pub(super) fn block(&mut self, block: Block<'s>) -> ExprId {
        let items = self.scope(span_of(block), |c| c.statements(block));
        self.cx.block(&items, span_of(block))
    }

    fn locals(&mut self, (names, ty): Group<'s>, span: Span) -> Vec<ExprId> {
        self.apply(&VAR, span, |c| {
            let mut typing = Typing::new(Site::Local);
            // A declaration is no statement, so a bound in its type does not count as used.
            let mentions = c.mentioned_bounds.len();
            let ty = c.ty(ty, &mut typing);
            c.mentioned_bounds.truncate(mentions);
            for &name in names {
                c.cx.stands_for("x", Value::Text(name.span));
                let variable = c.cx.declare_variable(&VARIABLES, name, ty, Role::Local);
                c.locals.push(variable);
                typing.items.push(c.cx.bind(variable, None, span));
            }
            Ok(typing.items)
        })
    }

    fn statement(&mut self, statement: Stmt<'s>) -> ExprId {
        let span = statement.span;
        match statement.kind {
            StmtKind::Skip | StmtKind::Var(_) => {
                self.apply(&SKIP, span, |c| Ok(c.cx.block(&[], span)))
            }
            StmtKind::Assign(target, value) => {
                self.apply(&ASSIGN, span, |c| c.assignment(target, value, span))
            }
            StmtKind::Call(name, arguments) => self.apply(&PROCEDURE_CALL, span, |c| {
                c.call(name, arguments, span, Some(TypeId::VOID))
            }),
            StmtKind::Alloc(pointer) => self.apply(&ALLOC, span, |c| {
                let place = c.pointer(pointer)?;
                let cell = c.cx.op(Op::New, &[], c.cx.type_of(place), span);
                Ok(c.cx.assign(place, cell, span))
            }),
            StmtKind::Free(pointer) => self.apply(&FREE, span, |c| {
                let place = c.pointer(pointer)?;
                Ok(c.cx.op(Op::Free, &[place], TypeId::VOID, span))
            }),
            StmtKind::If(test, then, otherwise) => self.apply(&IF, span, |c| {
                let test =
                    c.condition(&CONDITION_TYPE, span, |c| c.guard(test, otherwise.is_empty()));
                let then = c.block(then);
                let otherwise = (!otherwise.is_empty()).then(|| c.block(otherwise));
                Ok(c.cx.branch(test, then, otherwise, span))
            }),
            StmtKind::While(test, body) => self.apply(&WHILE, span, |c| {
                if !c.cx.source.slice(span).starts_with("while") {
                    c.cx.rests_on(&crate::open::SPELLINGS, span);
                }
                let test = c.condition(&CONDITION_TYPE, span, |c| c.expr(test));
                let body = c.block(body);
                Ok(c.cx.statement(ExprKind::While(test, body), span))
            }),
            StmtKind::For(name, first, step, last, body) => {
                let rule = if step > 0 { &FOR } else { &FOR_DOWN };
                self.apply(rule, span, |c| Ok(c.for_to(name, [first, last], step, body, span)))
            }
            StmtKind::ForIn(name, array, body) => {
                self.apply(&FOR_IN, span, |c| Ok(c.for_in(name, array, body, span)))
            }
        }
    }

    fn guard(&mut self, test: Expr<'s>, is_last: bool) -> ExprId {
        let is_otherwise = matches!(test.kind, ExprForm::Name(Name { text: "otherwise", .. }))
            && self.cx.find(&VARIABLES, "otherwise").is_none();
        match is_otherwise && is_last && self.has(Switch::Otherwise) {
            true => self.cx.literal(&OTHERWISE, ExprKind::Ordinal(1), TypeId::BOOL, test.span),
            false => self.expr(test),
        }
    }

    fn pointer(&mut self, pointer: Expr<'s>) -> Verdict<ExprId> {
        let place = self.expr(pointer);
        self.cx.target_type(&NOT_A_POINTER, place).map(|_| place)
    }

    fn assignment(&mut self, target: Expr<'s>, value: Expr<'s>, span: Span) -> Verdict<ExprId> {
        let place = self.expr(target);
        let wanted = self.cx.declared_type(place);
        let value = self.expr_for(value, Some(wanted));
        self.cx.known_type(place)?;
        if !self.cx.program.is_place(place) {
            let refusal = self.cx.not_a(&NOT_ASSIGNABLE, place, "a variable");
            return self.cx.fail(refusal.label("this is a constant"));
        }
        let (failures, types) =
            (self.cx.failures(), [place, value].map(|term| self.cx.type_of(term)));
        let value = self.cx.expect(value, self.cx.expected_by(place, &ASSIGNMENT_TYPE));
        if self.cx.failures() > failures {
            self.blame_tuple_names(types[0], types[1], self.cx.span_of(value));
            self.note_target(types[0], types[1], span);
        }
        Ok(self.cx.assign(place, value, span))
    }
}

pub(super) fn span_of(block: Block<'_>) -> Span {
    block.first().zip(block.last()).map_or(Span::BUILT_IN, |(first, last)| first.span.to(last.span))
}
