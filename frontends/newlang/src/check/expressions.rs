//! Expressions.

use sem_core::prelude::*;
use sem_core::syntax::lexing::{common_escape, unquote};

use super::declarations::type_of_literal;
use super::operators::table;
use super::{NAMES, NewLang};
use crate::dialect::Site;
use crate::rules::expressions::*;
use crate::syntax::ast::{Expr, ExprForm};

const CALLS: CallRules =
    CallRules { arity: &ARGUMENT_COUNT, argument: &ARGUMENT_TYPE, place: Some(&OUT_ARGUMENT) };

impl<'s> NewLang<'_, 's> {
    pub(super) fn expr(&mut self, expr: Expr<'s>) -> ExprId {
        let span = expr.span;
        let literal =
            |c: &mut Self, rule, kind| c.cx.literal(rule, kind, type_of_literal(expr), span);
        if self.cx.notes_open_points() {
            self.note_precedence(expr);
        }
        match expr.kind {
            ExprForm::Integer(value) => literal(self, &LITERAL, ExprKind::Ordinal(value)),
            ExprForm::Float(value) => literal(self, &REAL, ExprKind::Float(value.into())),
            ExprForm::Boolean(value) => literal(self, &TRUTH, ExprKind::Ordinal(value.into())),
            ExprForm::Character(quoted) => {
                let character =
                    unquote(quoted.text, common_escape).chars().next().unwrap_or_default();
                literal(self, &CHARACTER, ExprKind::Ordinal(character as i64))
            }
            ExprForm::String(quoted) => self.apply(&STRING, span, |c| {
                Ok(c.cx.string(&unquote(quoted.text, common_escape), span))
            }),
            ExprForm::Variable(name) => {
                let place = self.variable(name);
                self.watch_read(place)
            }
            ExprForm::Parenthesised(inner) => sem_core::limits::descend(|| self.expr(inner)),
            ExprForm::Call(name, arguments) => {
                self.apply(&CALL, span, |c| c.call(name, arguments, span))
            }
            ExprForm::Unary(sign, op, operand) => self.apply(&UNARY, span, |c| {
                let mut operands = [c.expr(operand)];
                c.cx.operator(&OPERAND_TYPE, sign, (op, table(op)), &mut operands, span)
            }),
            ExprForm::Binary(left, sign, op, right) => {
                self.apply(&BINARY, span, |c| c.binary(left, sign, op, right, span))
            }
            ExprForm::Logical(left, word, right) => self.apply(&BINARY, span, |c| {
                let operands = [c.expr(left), c.expr(right)];
                c.cx.short_circuit(&OPERAND_TYPE, word, word.text == "or", operands, span)
            }),
        }
    }

    pub(super) fn variable(&mut self, name: Name<'s>) -> ExprId {
        self.apply(&VARIABLE, name.span, |c| match c.cx.resolve(&NAMES, name)? {
            Symbol { meaning: Meaning::Variable(variable), .. } => {
                Ok(c.cx.variable(variable, name.span))
            }
            function => c.cx.fail(c.cx.wrong_kind(
                &NOT_A_VARIABLE,
                name,
                function,
                ["a function", "a variable"],
            )),
        })
    }

    fn call(&mut self, name: Name<'s>, arguments: &[Expr<'s>], span: Span) -> Verdict<ExprId> {
        let function = match self.cx.resolve(&NAMES, name) {
            Ok(Symbol { meaning: Meaning::Function(function), .. }) => function,
            other => {
                arguments.iter().for_each(|argument| _ = self.expr(argument));
                let kinds = ["a variable", "a function"];
                return self.cx.fail(self.cx.wrong_kind(&NOT_A_FUNCTION, name, other?, kinds));
            }
        };
        let (mut terms, mut values, mut places) = (Vec::new(), Vec::new(), Vec::new());
        for (position, argument) in arguments.iter().enumerate() {
            let program = &self.cx.program;
            let parameter = program.functions[function].parameters.get(position);
            terms.push(
                match parameter.map(|&id| (program.variables[id].mode(), program.variables[id].ty))
                {
                    Some((Mode::Value, ty)) => values.push_mut((self.expr(argument), ty)).0,
                    _ => *places.push_mut(self.out_argument(argument)),
                },
            );
        }
        let call = Call { name, arguments: terms, span };
        let call =
            self.converting(Site::ARGUMENT, &values, |cx| cx.call(&CALLS, call, function))?;
        Ok(places.into_iter().fold(call, |call, place| self.watch_write(place, call)))
    }

    /// An `out` argument, which is not read. Parentheses around it are harmless.
    fn out_argument(&mut self, mut argument: Expr<'s>) -> ExprId {
        while let ExprForm::Parenthesised(inner) = argument.kind {
            if matches!(inner.kind, ExprForm::Variable(_)) {
                self.cx.rests_on(&crate::open::PARENTHESISED_OUT, argument.span);
            }
            argument = inner;
        }
        match argument.kind {
            ExprForm::Variable(name) => self.variable(name),
            _ => self.expr(argument),
        }
    }

    fn binary(
        &mut self,
        left: Expr<'s>,
        sign: Name<'s>,
        op: Op,
        right: Expr<'s>,
        span: Span,
    ) -> Verdict<ExprId> {
        let mut operands = [self.expr(left), self.expr(right)];
        let types = [self.cx.known_type(operands[0])?, self.cx.known_type(operands[1])?];
        let help = match op {
            Op::Add if types.contains(&TypeId::STRING) => "strings are joined with `&`",
            _ if op.is_comparison()
                && matches!(left.kind, ExprForm::Binary(_, _, inner, _) if inner.is_comparison()) =>
            {
                "comparisons do not chain; join two with `and`"
            }
            Op::Equal | Op::NotEqual if types == [TypeId::BOOL; 2] => {
                "truth values cannot be compared; use `not`, `and` and `or`"
            }
            Op::Equal | Op::NotEqual if types == [TypeId::CHAR; 2] => {
                "characters cannot be compared, but strings can: `\"\" & c = \"y\"`"
            }
            Op::Concatenate if types[0] != types[1] && !types.contains(&TypeId::STRING) => {
                "`&` takes a string and any value, or two values of one type; start with `\"\" &`"
            }
            _ => {
                let term =
                    self.cx.operator(&OPERAND_TYPE, sign, (op, table(op)), &mut operands, span)?;
                return Ok(self.watch_operation(term));
            }
        };
        let refusal = self.cx.wrong_operands(&OPERAND_TYPE, sign, &operands);
        self.cx.fail(refusal.help(help))
    }
}
