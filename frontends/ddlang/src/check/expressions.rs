//! Expressions, apart from calls.

use sem_core::check::{Constraint, ConstraintRules, Meets};
use sem_core::diagnostic::count;
use sem_core::dialect::Change;
use sem_core::prelude::*;
use sem_core::syntax::lexing::{common_escape, unquote};
use sem_core::types::{Integers, Types};

use super::{CONSTANTS, DdLang, FIELDS, INT, REAL, ROUTINES, VARIABLES};
use crate::dialect::Switch;
use crate::rules::expressions::*;
use crate::syntax::ast::{Expr, ExprForm};

pub(super) const CONSTRAINTS: ConstraintRules =
    ConstraintRules { unmet: &UNMET_CONSTRAINT, undeclared: &UNDECLARED_CONSTRAINT, meets };

const ONE_BOOL: &[Overload] = &[Overload(&[TypeId::BOOL], TypeId::BOOL)];
const ONE_NUMBER: &[Overload] = &[Overload(&[INT], INT), Overload(&[REAL], REAL)];
const TWO_INTS: &[Overload] = TWO_NUMBERS.split_at(1).0;
const TWO_NUMBERS: &[Overload] = &[
    Overload(&[INT, INT], INT),
    Overload(&[REAL, REAL], REAL),
    Overload(&[INT, REAL], REAL),
    Overload(&[REAL, INT], REAL),
];

fn meets(dialect: &Dialect, types: &Types, ty: TypeId, constraint: Constraint) -> Meets {
    let needed = match constraint {
        Constraint::Equality => Switch::TupleEquality,
        Constraint::Order => Switch::StructureOrder,
    };
    match (&types[ty], constraint) {
        _ if types.is_ordinal(ty) || ty == REAL => Meets::Yes,
        (Type::Pointer(_) | Type::String, Constraint::Equality) => Meets::Yes,
        _ if ty == TypeId::STRING || types.abstraction(ty).is_some() => Meets::No(None),
        (&Type::Array { element, .. }, Constraint::Equality) => Meets::IfPartDoes(element),
        _ if !dialect.has(needed) => Meets::No(Some(Change::on(needed))),
        (&Type::Array { element, .. }, _) => Meets::IfPartDoes(element),
        _ => Meets::Yes,
    }
}

impl<'s> DdLang<'_, 's> {
    pub(super) fn expr(&mut self, expr: Expr<'s>) -> ExprId {
        self.expr_for(expr, None)
    }

    /// An expression whose place asks for a type. That only helps to choose among routines of one name.
    pub(super) fn expr_for(&mut self, expr: Expr<'s>, wanted: Option<TypeId>) -> ExprId {
        let term = self.term(expr, wanted);
        self.cx.reveal(term)
    }

    fn term(&mut self, expr: Expr<'s>, wanted: Option<TypeId>) -> ExprId {
        let span = expr.span;
        match expr.kind {
            ExprForm::Integer(value) => {
                let rule = if value == Integers::INFINITY { &INFINITY } else { &LITERAL };
                self.cx.literal(rule, ExprKind::Ordinal(value), INT, span)
            }
            ExprForm::Real(value) => {
                self.cx.literal(&REAL_LITERAL, ExprKind::Float(value), REAL, span)
            }
            ExprForm::Boolean(value) => {
                self.cx.literal(&TRUTH, ExprKind::Ordinal(value.into()), TypeId::BOOL, span)
            }
            ExprForm::Character(value) => {
                self.cx.literal(&CHARACTER, ExprKind::Ordinal(value as i64), TypeId::CHAR, span)
            }
            ExprForm::String(literal) => self.apply(&STRING, span, |c| {
                Ok(c.cx.string(&unquote(literal.text, common_escape), span))
            }),
            ExprForm::Null => {
                let target = self.cx.unknown_type();
                let ty = self.cx.intern(Type::Pointer(target));
                self.cx.literal(&NULL, ExprKind::Null, ty, span)
            }
            ExprForm::Name(name) => self.apply(&NAME, span, |c| c.name(name)),
            ExprForm::Index(array, indices) => {
                self.apply(&INDEX, span, |c| c.index(array, indices, span))
            }
            ExprForm::Select(tuple, field) => self.apply(&SELECT, span, |c| {
                let place = c.expr(tuple);
                c.refuse_hidden(place)?;
                c.cx.record_type(&NOT_A_TUPLE, place, "a tuple", "write `->` for the dot")?;
                c.cx.select(&FIELDS, place, field, span)
            }),
            ExprForm::Follow(pointer) => self.apply(&FOLLOW, span, |c| {
                let place = c.expr(pointer);
                c.refuse_hidden(place)?;
                let target = c.cx.target_type(&NOT_A_POINTER, place)?;
                Ok(c.cx.node(ExprKind::Deref(place), target, span))
            }),
            ExprForm::Parenthesised(inner) => {
                sem_core::limits::descend(|| self.term(inner, wanted))
            }
            ExprForm::Call(name, arguments) => {
                self.apply(&CALL, span, |c| c.call(name, arguments, span, wanted))
            }
            ExprForm::Unary(sign, op, operand) => {
                let (rule, table) =
                    if op == Op::Not { (&NOT, ONE_BOOL) } else { (&MINUS, ONE_NUMBER) };
                self.apply(rule, span, |c| {
                    let mut operands = [c.expr(operand)];
                    c.cx.operator(&OPERAND_TYPE, sign, (op, table), &mut operands, span)
                })
            }
            ExprForm::Binary(left, sign, op, right) if op.is_comparison() => {
                self.apply(&COMPARISON, span, |c| c.comparison([left, right], sign, op, span))
            }
            ExprForm::Binary(left, sign, op, right) => {
                self.apply(&ARITHMETIC, span, |c| c.arithmetic([left, right], sign, op, span))
            }
            ExprForm::Logical(left, sign, is_or, right) => {
                self.apply(&OPERATOR, span, |c| c.logical([left, right], sign, is_or, span))
            }
            ExprForm::Array(_) | ExprForm::Blank => {
                self.apply(&CALL, span, |c| c.misplaced_data(span))
            }
        }
    }

    fn name(&mut self, name: Name<'s>) -> Verdict<ExprId> {
        let found =
            self.cx.find(&VARIABLES, name.text).or_else(|| self.find_in_force(&CONSTANTS, name));
        let Some(symbol) = found else {
            let mut unknown = self.cx.unknown_name(&VARIABLES, name);
            if self.cx.find(&ROUTINES, name.text).is_some() {
                unknown = unknown.help(format!(
                    "`{name}` is a routine; a function's result has the name that follows `ret`"
                ));
            } else if name.text == "otherwise" {
                unknown =
                    unknown.help("`otherwise` can only be the whole of the last guard of an `if`");
                if !self.has(Switch::Otherwise) {
                    unknown = unknown
                        .help("write `true` as the last guard")
                        .for_lack_of(Switch::Otherwise);
                }
            } else if unknown.help.is_none() {
                unknown = unknown.advised_by(self.cx.unknown_name(&CONSTANTS, name));
            }
            return self.cx.fail_unknown(name, unknown);
        };
        let symbol = self.cx.use_symbol(&VARIABLES, name, symbol)?;
        match symbol.meaning {
            Meaning::Variable(variable) => match self.cx.program.variables[variable].role {
                Role::Bound(_) => self.mentioned_bounds.push(variable),
                Role::Parameter(_) if !self.is_in_function => {
                    self.cx.turns_out_to_be(&OF_PROCEDURE)
                }
                Role::Parameter(_) | Role::Result => self.cx.turns_out_to_be(&OF_FUNCTION),
                _ => {}
            },
            _ => self.cx.turns_out_to_be(&CONSTANT),
        }
        self.cx.value_of(symbol, name.span)
    }

    fn index(&mut self, array: Expr<'s>, indices: &[Expr<'s>], span: Span) -> Verdict<ExprId> {
        let (mut place, terms): (_, Vec<_>) =
            (self.expr(array), indices.iter().map(|index| self.expr(index)).collect());
        self.refuse_hidden(place)?;
        let ty = self.cx.known_type(place)?;
        let next = |&ty: &TypeId| {
            if let Type::Array { element, joined: true, .. } = self.cx.types()[ty] {
                Some(element)
            } else {
                None
            }
        };
        let rank = std::iter::successors(Some(ty), next).count();
        if rank != terms.len() && matches!(self.cx.types()[ty], Type::Array { .. }) {
            let message = format!(
                "this array has {}, but the access gives {}",
                count(rank, "dimension"),
                terms.len()
            );
            let refusal = Diagnostic::new(&INDEX_COUNT, span, message)
                .label(format!("the array is `{}`", self.cx.show(ty)));
            return self
                .cx
                .fail(refusal.help("give one index for each dimension, as in `a[i, j]`"));
        }
        for index in terms {
            place = self.cx.element(&NOT_AN_ARRAY, &INDEX_TYPE, place, index, span)?;
        }
        Ok(place)
    }

    fn comparison(
        &mut self,
        sides: [Expr<'s>; 2],
        sign: Name<'s>,
        op: Op,
        span: Span,
    ) -> Verdict<ExprId> {
        let mut operands = sides.map(|side| self.expr(side));
        let ty = self.cx.common_type(&INCOMPARABLE, sign, &mut operands);
        let [left, right] = operands.map(|operand| self.cx.type_of(operand));
        let ty = ty.inspect_err(|_| self.blame_tuple_names(left, right, sign.span))?;
        let constraint = match op {
            Op::Equal | Op::NotEqual => Constraint::Equality,
            _ => Constraint::Order,
        };
        // A set compares its elements whatever they are, and tuples field by field.
        if !self.cx.is_in_library() {
            self.cx.demand(constraint, ty, sign.span);
        }
        self.note_comparison(constraint, ty, span);
        Ok(self.cx.op(op, &operands, TypeId::BOOL, span))
    }

    fn arithmetic(
        &mut self,
        sides: [Expr<'s>; 2],
        sign: Name<'s>,
        op: Op,
        span: Span,
    ) -> Verdict<ExprId> {
        let is_for_ints = matches!(sign.text, "div" | "÷" | "mod");
        let mut operands = sides.map(|side| self.expr(side));
        if matches!(op, Op::Divide | Op::Remainder) {
            operands = self.watch_division(operands, is_for_ints, sign.span);
        }
        let table = if is_for_ints { TWO_INTS } else { TWO_NUMBERS };
        self.cx.operator(&OPERAND_TYPE, sign, (op, table), &mut operands, span)
    }

    fn logical(
        &mut self,
        sides: [Expr<'s>; 2],
        sign: Name<'s>,
        is_or: bool,
        span: Span,
    ) -> Verdict<ExprId> {
        if let Some(and) = sides
            .iter()
            .find(|side| is_or && matches!(side.kind, ExprForm::Logical(_, _, false, _)))
        {
            let warning = Diagnostic::new(
                &MIXED_LOGIC,
                and.span,
                "`&&` and `||` are mixed without parentheses",
            );
            self.cx.report(warning.label("this is taken first").help("put it in parentheses"));
        }
        let operands = sides.map(|side| self.expr(side));
        self.cx.short_circuit(&OPERAND_TYPE, sign, is_or, operands, span)
    }
}
