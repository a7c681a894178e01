//! Typing operators from tables, and the few that no table can list.

use super::{Context, Verdict};
use crate::diagnostic::{Diagnostic, enumerate};
use crate::ir::{ExprId, ExprKind, Op};
use crate::rules::Failure;
use crate::source::{Name, Span};
use crate::types::TypeId;

/// A row of an operator's table: the types of the operands, and the type that they are all
/// converted to. That is the type of the result too, unless the operator is a comparison.
#[derive(Clone, Copy)]
pub struct Overload(pub &'static [TypeId], pub TypeId);

impl Context<'_> {
    /// Applies an operator, by the first row of its table that has exactly the operands' types.
    pub fn operator(
        &mut self,
        failure: &'static Failure,
        symbol: Name<'_>,
        (op, table): (Op, &[Overload]),
        operands: &mut [ExprId],
        span: Span,
    ) -> Verdict<ExprId> {
        let result = op.is_comparison().then_some(TypeId::BOOL);
        let common = self.row(failure, symbol, (table, result), operands)?;
        Ok(self.op(op, operands, result.unwrap_or(common), span))
    }

    /// Finds the operands' row in a table, converts them, and returns the type they now have.
    pub fn overload(
        &mut self,
        failure: &'static Failure,
        symbol: Name<'_>,
        table: &[Overload],
        operands: &mut [ExprId],
    ) -> Verdict<TypeId> {
        self.row(failure, symbol, (table, None), operands)
    }

    /// The `result` of the operator is given if it is not the type that the operands are converted to.
    fn row(
        &mut self,
        failure: &'static Failure,
        symbol: Name<'_>,
        (table, result): (&[Overload], Option<TypeId>),
        operands: &mut [ExprId],
    ) -> Verdict<TypeId> {
        for &operand in operands.iter() {
            self.known_type(operand)?;
        }
        let Some(row) = table.iter().find(|row| self.takes(row, operands)) else {
            let refusal = self.wrong_operands(failure, symbol, operands);
            let help = (table.len() <= 5 && refusal.help.is_none())
                .then(|| format!("`{symbol}` takes {}", self.describe(table)));
            return self.fail(refusal.maybe_help(help));
        };
        self.note_row(symbol.span, operands, [row.1, result.unwrap_or(row.1)]);
        for (operand, &ty) in operands.iter_mut().zip(row.0) {
            let found = self.type_of(*operand);
            if self.types().is_unsolved(found) {
                _ = self.unifier.unify(&mut self.program.types, ty, found);
            }
            let found = self.solved(found);
            if !self.types().same(found, row.1) {
                self.is_subtype(found, row.1, self.span_of(*operand));
                *operand = self.convert(*operand, row.1);
            }
        }
        Ok(row.1)
    }

    fn takes(&mut self, row: &Overload, operands: &[ExprId]) -> bool {
        row.0.len() == operands.len()
            && row.0.iter().zip(operands).all(|(&ty, &operand)| {
                let found = self.solved(self.type_of(operand));
                self.types().same(found, ty)
                    || matches!(self.types()[found], crate::types::Type::Unknown(_))
            })
    }

    fn describe(&self, table: &[Overload]) -> String {
        let row = |row: &Overload| match *row.0 {
            [left, right] if left == right => format!("two `{}` operands", self.show(left)),
            [left, right] => format!("`{}` with `{}`", self.show(left), self.show(right)),
            _ => format!("an operand of type `{}`", self.show(row.1)),
        };
        enumerate(&table.iter().map(row).collect::<Vec<_>>(), "or")
    }

    /// The diagnostic for an operator that does not apply to its operands.
    pub fn wrong_operands(
        &mut self,
        failure: &'static Failure,
        symbol: Name<'_>,
        operands: &[ExprId],
    ) -> Diagnostic {
        let types: Vec<_> =
            operands.iter().map(|&operand| self.solved(self.type_of(operand))).collect();
        let shown: Vec<_> = types.iter().map(|&ty| format!("`{}`", self.show(ty))).collect();
        let message = format!("`{symbol}` cannot be applied to {}", enumerate(&shown, "and"));
        let mut refusal = Diagnostic::new(failure, symbol.span, message);
        for (&operand, &ty) in operands.iter().zip(&types) {
            refusal = refusal.related(self.span_of(operand), self.type_label(ty));
        }
        match types[..] {
            [left, right] if self.look_alike(left, right) => {
                self.explain_look_alikes(refusal, left, right)
            }
            _ => refusal.maybe_help(types.iter().find_map(|&ty| self.abstraction_help(ty))),
        }
    }

    /// Brings two operands to one type, if either's type is a subtype of the other's, and returns
    /// that type. This is what equality needs in a language that compares values of any type.
    pub fn common_type(
        &mut self,
        failure: &'static Failure,
        symbol: Name<'_>,
        operands: &mut [ExprId; 2],
    ) -> Verdict<TypeId> {
        let (left, right) = (self.known_type(operands[0])?, self.known_type(operands[1])?);
        let types = &mut self.program.types;
        let greater = self.subtyping.greater(types, left, right);
        let common = greater.or_else(|| self.unifier.unify(types, left, right).ok().map(|_| left));
        let Some(common) = common.filter(|&ty| ty != TypeId::VOID) else {
            let refusal = self.wrong_operands(failure, symbol, operands);
            let help =
                refusal.help.is_none().then_some("the two sides must be values of related types");
            return self.fail(refusal.maybe_help(help));
        };
        let common = self.solved(common);
        self.note_row(symbol.span, operands, [common, TypeId::BOOL]);
        for operand in operands {
            let found = self.solved(self.type_of(*operand));
            if !self.types().same(found, common) {
                self.is_subtype(found, common, self.span_of(*operand));
                *operand = self.convert(*operand, common);
            }
        }
        Ok(common)
    }

    /// `left && right` or `left || right`. The value `decisive` on the left is the result, and then
    /// the right is not evaluated.
    pub fn short_circuit(
        &mut self,
        failure: &'static Failure,
        symbol: Name<'_>,
        decisive: bool,
        mut operands: [ExprId; 2],
        span: Span,
    ) -> Verdict<ExprId> {
        const TRUTHS: Overload = Overload(&[TypeId::BOOL; 2], TypeId::BOOL);
        self.overload(failure, symbol, &[TRUTHS], &mut operands)?;
        let ([left, right], decided) =
            (operands, self.ordinal(decisive, TypeId::BOOL, symbol.span));
        let (then, otherwise) = if decisive { (decided, right) } else { (right, decided) };
        Ok(self.node(ExprKind::If(left, then, otherwise), TypeId::BOOL, span))
    }
}
