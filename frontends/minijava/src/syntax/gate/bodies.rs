//! Where in a body a dialect lets declarations and `return` stand.

use sem_core::prelude::*;
use sem_core::syntax::Builder;

use super::{Gate, last_byte, misplaced};
use crate::dialect::Switch;
use crate::syntax::ast::{Routine, Stmt, StmtKind};

/// Where a statement stands.
#[derive(Clone, Copy)]
struct Position {
    /// Whether it is in the body's own block.
    is_outermost: bool,
    /// Whether only declarations come before it in its block.
    is_at_top: bool,
    /// Whether it is a branch or a loop's body, with no braces.
    is_branch: bool,
    /// The next statement of its block.
    next: Option<Span>,
}

const BRANCH: Position =
    Position { is_outermost: false, is_at_top: false, is_branch: true, next: None };

impl Gate {
    pub(super) fn body(self, b: &mut Builder<'_>, routine: Routine<'_>) {
        let Some(&Node { kind: StmtKind::Block(items), span }) = routine.body else { return };
        let bars_locals = routine.is_main(self.0) && !self.has(Switch::OrdinaryMain);
        if bars_locals {
            self.main_length(b, items, span);
        }
        let is_free = self.has(Switch::FreeLocals) && self.has(Switch::DeclarationBranches);
        if is_free && !bars_locals && !self.has(Switch::ReturnAtEnd) {
            return;
        }
        let mut has_return = false;
        for (statement, position) in statements(items) {
            if declares(statement) {
                self.declaration(b, statement, position, bars_locals);
            } else if let StmtKind::Return(_) = statement.kind {
                has_return = true;
                self.return_statement(b, routine, statement, position);
            }
        }
        if self.has(Switch::ReturnAtEnd) && has_result(routine) && !has_return {
            let refusal = misplaced(last_byte(span), "expected `return` and a value, found `}`");
            b.refuse(refusal.help("every method ends with a `return`"));
        }
    }

    fn main_length(self, b: &mut Builder<'_>, items: &[Stmt<'_>], body: Span) {
        match items {
            [] => self.need(
                b,
                Switch::OrdinaryMain,
                last_byte(body),
                "empty `main`",
                "write a statement here",
            ),
            [first, second, ..] if self.has(Switch::OneStatementMain) && !declares(first) => {
                let help = "put the statements in a block of their own";
                self.need(b, Switch::NoLocalsMain, second.span, "second statement in `main`", help);
            }
            _ => {}
        }
    }

    fn declaration(
        self,
        b: &mut Builder<'_>,
        statement: Stmt<'_>,
        position: Position,
        bars_locals: bool,
    ) {
        let span =
            if let StmtKind::Locals(ty, _) = statement.kind { ty.span } else { statement.span };
        let Position { is_outermost, is_at_top, is_branch, .. } = position;
        let (feature, what, help) = match () {
            () if bars_locals => (
                Switch::OrdinaryMain,
                "locals in `main`",
                "move the work to a method of another class",
            ),
            () if is_branch => (
                Switch::DeclarationBranches,
                "declaration as a whole branch",
                "declare it before this statement",
            ),
            () if is_outermost && is_at_top => return,
            () if self.has(Switch::BlockLocals) && is_at_top
                || self.has(Switch::OuterLocals) && is_outermost =>
            {
                return;
            }
            () if self.has(Switch::BlockLocals) => (
                Switch::FreeLocals,
                "declarations after a statement",
                "declare it at the start of its block",
            ),
            () if self.has(Switch::OuterLocals) => (
                Switch::FreeLocals,
                "declarations in an inner block",
                "declare it in the method's own block",
            ),
            () => (
                Switch::FreeLocals,
                "declarations after a statement or inside a block",
                "declare all the locals at the start of the method",
            ),
        };
        self.need(b, feature, span, what, help);
    }

    fn return_statement(
        self,
        b: &mut Builder<'_>,
        routine: Routine<'_>,
        statement: Stmt<'_>,
        position: Position,
    ) {
        let lacks_value = has_result(routine) && matches!(statement.kind, StmtKind::Return(None));
        let may_end = position.is_outermost && !routine.is_java_main();
        let (span, what) = match position.next {
            _ if !self.has(Switch::ReturnAtEnd) => return,
            _ if lacks_value => (statement.span, "`return` without a value"),
            None if may_end => return,
            // The `return` could have been the end, so it is what follows that cannot come next.
            Some(next) if may_end => (next, "statements after `return`"),
            _ if routine.is_java_main() => (statement.span, "`return` in `main`"),
            _ => (statement.span, "`return` except at the very end of a method"),
        };
        let help = if has_result(routine) {
            "keep the result in a local, and return that last"
        } else {
            ""
        };
        self.need(b, Switch::ReturnOnPaths, span, what, help);
    }
}

fn has_result(routine: Routine<'_>) -> bool {
    routine.result.is_some() && !routine.is_void()
}

fn declares(statement: Stmt<'_>) -> bool {
    matches!(statement.kind, StmtKind::Locals(..) | StmtKind::Inferred(..))
}

/// Every statement of a body, but for those in the heading of a `for`.
fn statements<'t>(body: &[Stmt<'t>]) -> impl Iterator<Item = (Stmt<'t>, Position)> {
    fn push<'t>(pending: &mut Vec<(Stmt<'t>, Position)>, block: &[Stmt<'t>], is_outermost: bool) {
        let top = block.iter().take_while(|statement| declares(statement)).count();
        let next = |index: usize| block.get(index + 1).map(|next| next.span);
        let position = |index| Position {
            is_outermost,
            is_at_top: index < top,
            is_branch: false,
            next: next(index),
        };
        pending.extend(
            block.iter().enumerate().map(|(index, &statement)| (statement, position(index))),
        );
    }
    let mut pending = Vec::new();
    push(&mut pending, body, true);
    std::iter::from_fn(move || {
        let (statement, position) = pending.pop()?;
        match statement.kind {
            StmtKind::Block(items) => push(&mut pending, items, false),
            StmtKind::If(_, then, otherwise) => {
                pending.extend(otherwise.into_iter().chain([then]).map(|it| (it, BRANCH)))
            }
            StmtKind::While(_, body) | StmtKind::For(.., body) => pending.push((body, BRANCH)),
            _ => {}
        }
        Some((statement, position))
    })
}
