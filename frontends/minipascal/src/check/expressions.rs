//! Variables and expressions.

use sem_core::prelude::*;

use super::{FIELDS, INTEGER, MiniPascal, NAMES};
use crate::rules::declarations::{UNTYPED_NIL, USED_TOO_EARLY};
use crate::rules::expressions::*;
use crate::syntax::ast::{Expr, ExprForm};

const ONE_INTEGER: &[Overload] = &[Overload(&[INTEGER], INTEGER)];
const TWO_INTEGERS: &[Overload] = &[Overload(&[INTEGER, INTEGER], INTEGER)];
const ONE_BOOLEAN: &[Overload] = &[Overload(&[TypeId::BOOL], TypeId::BOOL)];

impl<'s> MiniPascal<'_, 's> {
    pub(super) fn expr(&mut self, expr: Expr<'s>) -> ExprId {
        let term = self.by_its_rule(expr);
        if self.cx.notes_open_points() {
            self.note_expression(expr, term);
        }
        term
    }

    fn by_its_rule(&mut self, expr: Expr<'s>) -> ExprId {
        let span = expr.span;
        match expr.kind {
            ExprForm::Number(value) => {
                self.cx.literal(&LITERAL, ExprKind::Ordinal(value), INTEGER, span)
            }
            ExprForm::Nil => self.cx.literal(&NIL_ITSELF, ExprKind::Null, TypeId::NULL, span),
            ExprForm::Name(name) => self.apply(&NAME, span, |c| match c.resolve(name)? {
                symbol @ Symbol { meaning: Meaning::Variable(_) | Meaning::Term(_), .. } => {
                    if !c.is_variable(symbol.meaning) {
                        c.cx.turns_out_to_be(&CONSTANT);
                    }
                    c.cx.value_of(symbol, span)
                }
                other => c.wrong_kind(&NOT_A_VALUE, name, other, "a value"),
            }),
            ExprForm::Index(array, index) => {
                self.apply(&INDEX, span, |c| c.index(array, index, span))
            }
            ExprForm::Select(record, name) => self.apply(&SELECT, span, |c| {
                let place = c.record(record)?;
                c.cx.select(&FIELDS, place, name, span)
            }),
            ExprForm::Follow(pointer) => self.apply(&FOLLOW, span, |c| {
                let (place, target) = c.pointer(pointer)?;
                Ok(c.cx.node(ExprKind::Deref(place), target, span))
            }),
            ExprForm::Parenthesised(inner) => sem_core::limits::descend(|| self.expr(inner)),
            ExprForm::Apply(name, operands) => {
                self.apply(&APPLY, span, |c| c.intrinsic(name, operands, span))
            }
            ExprForm::Unary(sign, op, operand) => self.apply(&UNARY, span, |c| {
                let (table, mut operands) =
                    (if op == Op::Not { ONE_BOOLEAN } else { ONE_INTEGER }, [c.expr(operand)]);
                c.cx.operator(&OPERAND_TYPE, sign, (op, table), &mut operands, span)
            }),
            ExprForm::Binary(left, sign, op, right) => self.apply(&OPERATOR, span, |c| {
                let mut operands = [c.expr(left), c.expr(right)];
                if op.is_comparison() {
                    return c.comparison(sign, op, operands, span);
                }
                if matches!(op, Op::Divide | Op::Remainder) {
                    operands = operands.map(|operand| c.watch_sign(operand));
                }
                c.cx.operator(&OPERAND_TYPE, sign, (op, TWO_INTEGERS), &mut operands, span)
            }),
            ExprForm::Logical(left, word, right) => self.apply(&OPERATOR, span, |c| {
                let (mut operands, is_or) = ([c.expr(left), c.expr(right)], word.text == "or");
                operands[0] = c.watch_short_circuit(operands, is_or);
                c.cx.short_circuit(&OPERAND_TYPE, word, is_or, operands, span)
            }),
        }
    }

    /// What the grammar calls a variable. Only a bare name can turn out not to be one.
    pub(super) fn variable(&mut self, expr: Expr<'s>) -> ExprId {
        let ExprForm::Name(name) = expr.kind else { return self.expr(expr) };
        self.apply(&NAME, expr.span, |c| match c.resolve(name)? {
            symbol if c.is_variable(symbol.meaning) => c.cx.value_of(symbol, expr.span),
            other => c.wrong_kind(&NOT_A_VARIABLE, name, other, "a variable"),
        })
    }

    fn index(&mut self, array: Expr<'s>, index: Expr<'s>, span: Span) -> Verdict<ExprId> {
        let (place, index) = (self.variable(array), self.expr(index));
        self.cx.element(&NOT_AN_ARRAY, &INDEX_TYPE, place, index, span)
    }

    /// A variable that is a record or a union.
    pub(super) fn record(&mut self, record: Expr<'s>) -> Verdict<ExprId> {
        let (place, follow) = (self.variable(record), "follow it first, with `^`");
        self.cx.record_type(&NOT_A_RECORD, place, "a record or a union", follow).map(|_| place)
    }

    /// A variable that is a pointer, and the type of its target.
    pub(super) fn pointer(&mut self, pointer: Expr<'s>) -> Verdict<(ExprId, TypeId)> {
        let place = self.variable(pointer);
        let ty = self.cx.type_of(place);
        // It is followed in a declaration, so its target has to be declared by now.
        if let Some(&target) = self.open_pointers.get(&ty) {
            if let Some(Symbol { meaning: Meaning::Pending, span, .. }) =
                self.cx.find(&NAMES, target.text)
            {
                let refusal = Diagnostic::new(
                    &USED_TOO_EARLY,
                    pointer.span,
                    format!("this pointer is followed before its target `{target}` is declared"),
                );
                return self.cx.fail(refusal.related(span, "declared here"));
            }
            self.open_pointers.swap_remove(&ty);
            self.close_pointer(ty, target);
        }
        Ok((place, self.cx.target_type(&NOT_A_POINTER, place)?))
    }

    fn comparison(
        &mut self,
        sign: Name<'s>,
        op: Op,
        mut operands: [ExprId; 2],
        span: Span,
    ) -> Verdict<ExprId> {
        let ty = self.cx.common_type(&OPERAND_TYPE, sign, &mut operands)?;
        self.note_operand(ty, span);
        let is_equality = matches!(op, Op::Equal | Op::NotEqual);
        let refusal = match self.cx.types() {
            _ if ty == TypeId::NULL && is_equality => Diagnostic::new(
                &UNTYPED_NIL,
                sign.span,
                "neither side of this comparison has a type",
            ),
            types if types.is_ordinal(ty) || is_equality && types.is_nullable(ty) => {
                return Ok(self.cx.op(op, &operands, TypeId::BOOL, span));
            }
            _ if is_equality => self
                .cx
                .wrong_operands(&OPERAND_TYPE, sign, &operands)
                .help("compare them part by part"),
            _ => self
                .cx
                .wrong_operands(&OPERAND_TYPE, sign, &operands)
                .help("only ordinal values have an order"),
        };
        self.cx.fail(refusal)
    }

    fn intrinsic(&mut self, name: Name<'s>, operands: &[Expr<'s>], span: Span) -> Verdict<ExprId> {
        let symbol = self.resolve(name);
        let call = Call {
            name,
            arguments: operands.iter().map(|operand| self.expr(operand)).collect(),
            span,
        };
        if symbol?.meaning != Meaning::Intrinsic {
            return self.wrong_kind(&NOT_AN_OPERATOR, name, symbol?, "an operator");
        }
        self.cx.check_arity(&OPERAND_COUNT, &call, 1, Span::BUILT_IN)?;
        let operand = call.arguments[0];
        self.cx.stands_for("m", Value::Type(self.cx.type_of(operand)));
        let host =
            self.ordinal(self.cx.type_of(operand), self.cx.span_of(operand), "the operand")?;
        self.note_operand(host, span);
        let (place, one) = (self.cx.convert(operand, INTEGER), self.cx.ordinal(1, INTEGER, span));
        let neighbour = match name.text {
            "succ" => self.cx.op(Op::Add, &[place, one], INTEGER, span),
            "pred" => self.cx.op(Op::Subtract, &[place, one], INTEGER, span),
            _ => return Ok(place),
        };
        Ok(self.cx.convert(neighbour, host))
    }
}
