//! The dialects that do not group operators as Java does: those with one level of precedence, and
//! those that allow one operator outside parentheses.

use sem_core::prelude::*;
use sem_core::syntax::Builder;

use sem_core::limits::descend;

use super::Gate;
use crate::dialect::Switch;
use crate::syntax::ast::{Expr, ExprForm};

/// One part of an expression, as it stands in the text.
#[derive(Clone, Copy)]
enum Piece<'t> {
    Not(Name<'t>),
    Sign(Name<'t>),
    Operand(Expr<'t>),
}

impl Gate {
    pub(in crate::syntax) fn whole<'t>(self, b: &mut Builder<'t>, expr: Expr<'t>) -> Expr<'t> {
        if self.has(Switch::OneOperator) {
            let mut pieces = pieces(expr, true);
            let regrouped = self.one_operator(b, &mut pieces);
            if let Some(Piece::Sign(sign)) = pieces.last() {
                self.needs_parentheses(b, sign.span);
            }
            return regrouped.filter(|_| pieces.is_empty()).unwrap_or(expr);
        }
        if self.has(Switch::OneOperatorOrClauses) {
            self.clauses(b, expr);
        }
        match expr.kind {
            ExprForm::Binary(..) if self.has(Switch::FlatPrecedence) => {
                flat(b, expr).unwrap_or(expr)
            }
            _ => expr,
        }
    }

    fn needs_parentheses(self, b: &mut Builder<'_>, span: Span) {
        let what = "second operator, index or call outside parentheses";
        self.need(b, Switch::FreeNesting, span, what, "put the inner operation in parentheses");
    }

    /// Takes `operand sign operand` or less from the pieces, where `!` and an expression is an operand.
    fn one_operator<'t>(
        self,
        b: &mut Builder<'t>,
        pieces: &mut Vec<Piece<'t>>,
    ) -> Option<Expr<'t>> {
        if let Some(&Piece::Operand(operation)) =
            pieces.last().filter(|it| matches!(it, Piece::Operand(own) if !is_primary(own)))
        {
            self.operands_are_primary(b, operation);
            return pieces.pop().map(|_| operation);
        }
        let left = self.primary(b, pieces)?;
        let Some(Piece::Sign(sign)) = pieces.pop_if(|next| matches!(next, Piece::Sign(_))) else {
            return Some(left);
        };
        let right = self.primary(b, pieces)?;
        Some(b.node(left.span.start, ExprForm::Binary(left, sign, right), right.span.end))
    }

    fn primary<'t>(self, b: &mut Builder<'t>, pieces: &mut Vec<Piece<'t>>) -> Option<Expr<'t>> {
        match pieces.pop()? {
            Piece::Not(sign) => {
                let operand = descend(|| self.one_operator(b, pieces))?;
                Some(b.node(sign.span.start, ExprForm::Unary(sign, operand), operand.span.end))
            }
            Piece::Operand(operand) => {
                self.require_primary(b, operand);
                Some(operand)
            }
            Piece::Sign(_) => None,
        }
    }

    /// A logical operator joins clauses, each of which is a primary after any number of `!`.
    fn clauses(self, b: &mut Builder<'_>, expr: Expr<'_>) {
        match expr.kind {
            ExprForm::Binary(left, Name { text: "&&" | "||", .. }, right) => {
                [left, right].into_iter().for_each(|side| self.require_primary(b, negated(side)));
            }
            ExprForm::Unary(Name { text: "!", .. }, _) => self.require_primary(b, negated(expr)),
            _ => self.operands_are_primary(b, expr),
        }
    }

    fn operands_are_primary(self, b: &mut Builder<'_>, expr: Expr<'_>) {
        let operands = match expr.kind {
            ExprForm::Binary(left, _, right) | ExprForm::Index(left, _, right) => {
                [Some(left), Some(right)]
            }
            ExprForm::Call(receiver, ..) => [receiver, None],
            ExprForm::Field(only, _)
            | ExprForm::Length(only)
            | ExprForm::Unary(_, only)
            | ExprForm::Cast(_, only)
            | ExprForm::InstanceOf(only, _) => [Some(only), None],
            _ => return,
        };
        operands.into_iter().flatten().for_each(|operand| self.require_primary(b, operand));
    }

    fn require_primary(self, b: &mut Builder<'_>, operand: Expr<'_>) {
        if !is_primary(operand) {
            self.needs_parentheses(b, operand.span);
        }
    }
}

fn is_primary(expr: Expr<'_>) -> bool {
    use ExprForm::{Binary, Call, Cast, Field, Index, InstanceOf, Length, Unary};
    expr.kind.system_stream().is_some()
        || !matches!(
            expr.kind,
            Binary(..)
                | Unary(..)
                | Cast(..)
                | InstanceOf(..)
                | Index(..)
                | Length(_)
                | Field(..)
                | Call(Some(_), ..)
        )
}

/// What follows any number of `!`.
fn negated(mut expr: Expr<'_>) -> Expr<'_> {
    while let ExprForm::Unary(Name { text: "!", .. }, operand) = expr.kind {
        expr = operand;
    }
    expr
}

/// The pieces of an expression, the last one first.
fn pieces(expr: Expr<'_>, splits_not: bool) -> Vec<Piece<'_>> {
    let (mut pending, mut done) = (vec![Piece::Operand(expr)], Vec::new());
    while let Some(piece) = pending.pop() {
        match piece {
            Piece::Operand(&Node { kind: ExprForm::Binary(left, sign, right), .. }) => {
                pending.extend([Piece::Operand(left), Piece::Sign(sign), Piece::Operand(right)]);
            }
            Piece::Operand(&Node {
                kind: ExprForm::Unary(sign @ Name { text: "!", .. }, operand),
                ..
            }) if splits_not => {
                pending.extend([Piece::Not(sign), Piece::Operand(operand)]);
            }
            _ => done.push(piece),
        }
    }
    done
}

/// Groups every operator to the left.
fn flat<'t>(b: &mut Builder<'t>, expr: Expr<'t>) -> Option<Expr<'t>> {
    let mut pieces = pieces(expr, false);
    let Piece::Operand(mut left) = pieces.pop()? else { return None };
    while let (Some(Piece::Sign(sign)), Some(Piece::Operand(right))) = (pieces.pop(), pieces.pop())
    {
        left = b.node(left.span.start, ExprForm::Binary(left, sign, right), right.span.end);
    }
    Some(left)
}
