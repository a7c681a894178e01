//! The operators and the assignments that a dialect lacks.

use sem_core::prelude::*;
use sem_core::syntax::Builder;

use super::Gate;
use super::literals::MIN_INT_DIGITS;
use crate::dialect::Switch;
use crate::rules::syntax::BAD_TOKEN;
use crate::syntax::ast::{Expr, ExprForm};

impl Gate {
    pub(in crate::syntax) fn assignment<'t>(
        self,
        b: &mut Builder<'t>,
        target: Expr<'t>,
        equals: Name<'t>,
        value: Expr<'t>,
    ) -> ExprForm<'t> {
        self.target(b, target, Some(value));
        ExprForm::Assign(target, equals.span, value)
    }

    pub(in crate::syntax) fn update<'t>(
        self,
        b: &mut Builder<'t>,
        target: Expr<'t>,
        sign: Name<'t>,
        value: Option<Expr<'t>>,
    ) -> ExprForm<'t> {
        let (feature, what, help) = match (value, sign.text) {
            (Some(_), "+=") => (Switch::CompoundAssignments, "`+=`", "write `x = x + e`"),
            (Some(_), _) => (Switch::CompoundAssignments, "`-=`", "write `x = x - e`"),
            (None, "++") => {
                (Switch::PostfixIncrements, "`++` after an operand", "write `x = x + 1`")
            }
            (None, _) => (Switch::PostfixIncrements, "`--` after an operand", "write `x = x - 1`"),
        };
        self.need(b, feature, sign.span, what, help);
        self.target(b, target, value);
        ExprForm::Update(target, sign, value)
    }

    fn target(self, b: &mut Builder<'_>, target: Expr<'_>, value: Option<Expr<'_>>) {
        if let Some(second) = value.and_then(assignment_sign) {
            let help = "assign one variable at a time";
            self.need(b, Switch::ChainedAssignments, second, "chains of assignments", help);
        }
        if let ExprForm::Index(array, bracket, _) = target.kind
            && !matches!(array.kind, ExprForm::Variable(_))
        {
            let what = "assignment to an element of an array that is not a variable";
            self.need(b, Switch::FieldAccess, bracket, what, "put the array in a variable first");
        }
    }

    pub(in crate::syntax) fn assignment_as_value<'t>(
        self,
        b: &mut Builder<'t>,
        assignment: Expr<'t>,
    ) -> Expr<'t> {
        if let Some(sign) = assignment_sign(assignment) {
            let help =
                if self.has(Switch::Equal) { "to compare two values, write `==`" } else { "" };
            self.need(
                b,
                Switch::AssignmentExpressions,
                sign,
                "assignment inside an expression",
                help,
            );
        }
        assignment
    }

    pub(in crate::syntax) fn binary<'t>(
        self,
        b: &mut Builder<'t>,
        left: Expr<'t>,
        sign: Name<'t>,
        right: Expr<'t>,
    ) -> ExprForm<'t> {
        let optional = match sign.text {
            "==" => Some((Switch::Equal, "on integers, write `!(a < b) && !(b < a)`")),
            "!=" if self.has(Switch::Equal) => {
                Some((Switch::NotEqual, "write `!(a == b)` for `a != b`"))
            }
            "!=" => Some((Switch::NotEqual, "on integers, write `!(!(a < b) && !(b < a))`")),
            ">" => Some((Switch::Greater, "write `b < a` for `a > b`")),
            "<=" => Some((Switch::LessOrEqual, "write `!(b < a)` for `a <= b`")),
            ">=" => Some((Switch::GreaterOrEqual, "write `!(a < b)` for `a >= b`")),
            "||" => Some((Switch::Or, "write `!(!a && !b)` for `a || b`")),
            "/" => Some((Switch::Divide, "")),
            "%" => Some((Switch::Remainder, "")),
            _ => None,
        };
        if let Some((feature, help)) = optional.filter(|&(feature, _)| !self.has(feature)) {
            // Such advice would mean something else where `!` takes all that follows it.
            let help = if self.has(Switch::OneOperator) && help.contains("&&") { "" } else { help };
            self.need(b, feature, sign.span, &format!("operator `{sign}`"), help);
        }
        if is_comparison(sign) {
            self.comparison(b, left, sign);
        }
        ExprForm::Binary(left, sign, right)
    }

    pub(in crate::syntax) fn instance_of(
        self,
        b: &mut Builder<'_>,
        left: Expr<'_>,
        keyword: Name<'_>,
    ) {
        self.need(b, Switch::InstanceOf, keyword.span, "`instanceof`", "");
        self.comparison(b, left, keyword);
    }

    fn comparison(self, b: &mut Builder<'_>, left: Expr<'_>, sign: Name<'_>) {
        let chains = match left.kind {
            ExprForm::Binary(_, earlier, _) => is_comparison(earlier),
            other => matches!(other, ExprForm::InstanceOf(..)),
        };
        if chains {
            let help = "join two comparisons with `&&`";
            self.need(b, Switch::ChainedComparisons, sign.span, "chains of comparisons", help);
        }
    }

    pub(in crate::syntax) fn unary<'t>(
        self,
        b: &mut Builder<'t>,
        sign: Name<'t>,
        operand: Expr<'t>,
    ) -> ExprForm<'t> {
        let is_min_int =
            sign.text == "-" && b.name(operand.span.start, operand.span.end).text == MIN_INT_DIGITS;
        if is_min_int && let Some(smallest) = self.min_int(b, operand) {
            self.sign(b, sign);
            return smallest;
        }
        self.sign(b, sign);
        if let ExprForm::Unary(inner, _) = operand.kind {
            let (what, help) =
                ("unary operator right after another", "put the inner one in parentheses");
            self.need(b, Switch::StackedUnaryOperators, inner.span, what, help);
        }
        ExprForm::Unary(sign, operand)
    }

    fn sign(self, b: &mut Builder<'_>, sign: Name<'_>) {
        let (feature, what, help) = match sign.text {
            "!" => return,
            "-" => (Switch::Negate, "unary `-`", "write `0 - x` for `-x`"),
            "+" => (Switch::UnaryPlus, "unary `+`", "leave it out"),
            "--" if self.has(Switch::Negate) => {
                (Switch::Increments, "`--` before an operand", "to negate twice, write `-(-x)`")
            }
            _ => (Switch::Increments, "`++` or `--` before an operand", ""),
        };
        self.need(b, feature, sign.span, what, help);
    }

    /// The smallest `int`, whose digits have been refused as too large.
    fn min_int<'t>(self, b: &mut Builder<'t>, digits: Expr<'t>) -> Option<ExprForm<'t>> {
        b.withdraw(digits.span);
        if self.has(Switch::MinInt) {
            return Some(ExprForm::Integer(i32::MIN.into()));
        }
        let message = "this number does not fit in an integer: the largest is 2147483647";
        let refusal = Diagnostic::new(&BAD_TOKEN, digits.span, message);
        b.refuse(refusal.help("write `-2147483647 - 1`").for_lack_of(Switch::MinInt));
        None
    }

    pub(in crate::syntax) fn cast<'t>(
        self,
        b: &mut Builder<'t>,
        open: Name<'t>,
        class: Name<'t>,
        close: Name<'t>,
        value: Expr<'t>,
    ) -> ExprForm<'t> {
        if open.text == "[" {
            let help =
                if self.has(Switch::ParenthesisCasts) { "a cast is written `(C) e`" } else { "" };
            let what = if help.is_empty() { "casts" } else { "casts in brackets" };
            self.need(b, Switch::BracketCasts, open.span, what, help);
        } else if !self.has(Switch::ParenthesisCasts) {
            let help =
                self.has(Switch::BracketCasts).then_some("a cast is written in brackets: `[C]e`");
            let what = if help.is_some() { "casts in parentheses" } else { "casts" };
            let blamed = if self.has(Switch::NamesByCase) { close.span } else { value.span };
            let refusal = self.lacks(open.span.to(close.span), what).maybe_help(help).blame(blamed);
            b.refuse(refusal.for_lack_of(Switch::ParenthesisCasts));
        }
        ExprForm::Cast(class, value)
    }
}

fn assignment_sign(expr: Expr<'_>) -> Option<Span> {
    match expr.kind {
        ExprForm::Assign(_, equals, _) => Some(equals),
        ExprForm::Update(_, sign, _) => Some(sign.span),
        _ => None,
    }
}

fn is_comparison(sign: Name<'_>) -> bool {
    sign.text.starts_with(['<', '>'])
}
