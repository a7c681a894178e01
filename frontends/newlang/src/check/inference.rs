//! The types of the variables that `var` declares.
//!
//! A name is visible in its whole scope, so its type is needed before any initialiser is checked.
//! It can be read off the initialiser's outermost operator, unless that is arithmetic.

use sem_core::Map;
use sem_core::graph::Dependencies;
use sem_core::prelude::*;

use super::declarations::type_of_literal;
use super::{NAMES, NewLang};
use crate::rules::declarations::INITIALISER_TYPE;
use crate::syntax::ast::{Expr, ExprForm};

impl<'s> NewLang<'_, 's> {
    /// Gives each variable the type of its initialiser, after the variables that this depends on.
    pub(super) fn infer(&mut self, variables: &Map<VarId, Expr<'s>>) {
        let operands: Vec<_> = variables.values().map(|value| arithmetic_operands(value)).collect();
        let position_of = |operand: &Expr<'s>| match self.meaning_of(operand)? {
            Meaning::Variable(named) => variables.get_index_of(&named),
            _ => None,
        };
        let needs = operands.iter().enumerate().flat_map(|(position, operands)| {
            operands.iter().filter_map(position_of).map(move |needed| (position, needed))
        });
        let graph = Dependencies::new(variables.len(), needs);
        for position in graph.cycles().iter().filter_map(|cycle| cycle.iter().min()) {
            self.refuse_inference(variables[*position], "the type of this depends on itself");
        }
        for position in graph.order() {
            let types: Vec<_> = operands[position].iter().map(|it| self.evident_type(it)).collect();
            let ty = match types[..] {
                [TypeId::VOID] => self.refuse_inference(variables[position], "this gives no value"),
                [only] => only,
                _ if types.iter().any(|ty| ![TypeId::INT32, TypeId::FLOAT32].contains(ty)) => {
                    TypeId::ERROR
                }
                _ if types.contains(&TypeId::FLOAT32) => TypeId::FLOAT32,
                _ => TypeId::INT32,
            };
            self.cx.program.variables[variables.keys()[position]].ty = ty;
        }
    }

    fn refuse_inference(&mut self, value: Expr<'s>, reason: &'static str) -> TypeId {
        let message = "`var` cannot take a type from this initialiser";
        self.cx.report(Diagnostic::new(&INITIALISER_TYPE, value.span, message).label(reason));
        TypeId::ERROR
    }

    fn meaning_of(&self, expr: Expr<'s>) -> Option<Meaning> {
        let (ExprForm::Variable(name) | ExprForm::Call(name, _)) = expr.kind else { return None };
        self.cx.find(&NAMES, name.text).map(|symbol| symbol.meaning)
    }

    /// The type of an expression that is not arithmetic, if it is well typed.
    fn evident_type(&self, expr: Expr<'s>) -> TypeId {
        let program = &self.cx.program;
        match (expr.kind, self.meaning_of(expr)) {
            (ExprForm::Variable(_), Some(Meaning::Variable(id))) => program.variables[id].ty,
            (ExprForm::Call(..), Some(Meaning::Function(id))) => program.functions[id].result,
            (ExprForm::Variable(_) | ExprForm::Call(..), _) => TypeId::ERROR,
            (ExprForm::Binary(_, _, Op::Concatenate, _), _) => TypeId::STRING,
            (ExprForm::Binary(..) | ExprForm::Unary(..) | ExprForm::Logical(..), _) => TypeId::BOOL,
            _ => type_of_literal(expr),
        }
    }
}

/// What the arithmetic at the top of an expression works on; with none, the expression itself.
fn arithmetic_operands(expr: Expr<'_>) -> Vec<Expr<'_>> {
    let (mut pending, mut operands) = (vec![expr], Vec::new());
    while let Some(expr) = pending.pop() {
        match expr.kind {
            ExprForm::Parenthesised(inner) | ExprForm::Unary(_, Op::Negate, inner) => {
                pending.push(inner)
            }
            ExprForm::Binary(left, _, op, right)
                if op != Op::Concatenate && !op.is_comparison() =>
            {
                pending.extend([left, right]);
            }
            _ => operands.push(expr),
        }
    }
    operands
}
