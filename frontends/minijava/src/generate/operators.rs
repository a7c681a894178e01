//! Operators, with only the parentheses that they need.

use sem_core::generate::{Level, Writer, twin_only, when};

use super::MiniJava;
use super::expressions::Expr;
use super::model::{ClassId, Ty};
use super::variables::Role;
use crate::dialect::Switch;
use crate::rules::expressions::{INCOMPARABLE, OPERAND_TYPE};

impl MiniJava<'_> {
    /// An operator that gives an `int` or a `boolean`.
    pub(super) fn operator(&mut self, ty: Ty, depth: usize) -> Expr {
        let (all, may_act) = (when(self.g.has(Switch::AllOperators), 1), !self.body.is_quiet);
        let steps = when(self.g.has(Switch::Increments) && self.features.effects && may_act, 2);
        let sign = match ty {
            Ty::Int => self.g.weighted([
                (4, "+"),
                (3, "-"),
                (3, "*"),
                (all, "/"),
                (all, "%"),
                (2 * all, "sign"),
                (steps, "++"),
                (steps, "--"),
            ]),
            _ => self.g.weighted([
                (4, "<"),
                (2, "!"),
                (3, "&&"),
                (2 * all, "||"),
                (all, "<="),
                (all, ">"),
                (all, ">="),
                (4 * all, "=="),
                (2 * all, "!="),
                (when(self.g.has(Switch::Casts) && may_act, 4), "instanceof"),
            ]),
        };
        match sign {
            "sign" => {
                let sign = self.g.pick(["-", "+"]);
                self.unary(sign, ty, depth)
            }
            "!" => self.unary(sign, ty, depth),
            "++" | "--" => self.increment(sign, depth),
            "&&" | "||" => self.logical(sign, depth),
            "==" | "!=" => self.equality(sign, depth),
            "instanceof" => self.instance_test(depth).unwrap_or(Expr::literal(true, ty)),
            _ => self.arithmetic(sign, ty, depth),
        }
    }

    /// The level of a right operand, where precedence asks for `tighter`.
    pub(super) fn right_level(&self, tighter: Level) -> Level {
        // The editions that have `var` came with a grammar that groups every operator to the left.
        if self.g.has(Switch::InferredLocals) { Level::Unary } else { tighter }
    }

    fn unary(&mut self, sign: &str, ty: Ty, depth: usize) -> Expr {
        let stacks = self.g.has(Switch::StackedUnaryOperators);
        let operand = self.expr(ty, depth);
        let may_be_constant = operand.may_be_constant;
        let level = if stacks { Level::Unary } else { Level::Literal };
        let text = format!("{sign}{}", self.or_misfit(&OPERAND_TYPE, operand, ty, level));
        Expr { text, ty, level: Level::Unary, may_be_constant }
    }

    fn increment(&mut self, sign: &str, depth: usize) -> Expr {
        let target = self.g.chance(85).then(|| self.target(Some(Ty::Int), depth)).flatten();
        let operand = target.map_or(Expr::literal(5, Ty::Int), |(it, ty)| Expr::primary(it, ty));
        let may_be_constant = operand.may_be_constant;
        let operand = self.or_misfit(&OPERAND_TYPE, operand, Ty::Int, Level::Literal);
        Expr { text: format!("{sign}{operand}"), ty: Ty::Int, level: Level::Unary, may_be_constant }
    }

    fn arithmetic(&mut self, sign: &str, ty: Ty, depth: usize) -> Expr {
        let (level, tighter) = match sign {
            "+" | "-" => (Level::Sum, Level::Product),
            "*" | "/" | "%" => (Level::Product, Level::Unary),
            _ => (Level::Comparison, Level::Sum),
        };
        let left = self.expr(Ty::Int, depth);
        let right = match sign {
            "/" | "%" => Expr::literal(2 + self.g.below(6), Ty::Int),
            _ => self.expr(Ty::Int, depth),
        };
        let may_be_constant = left.may_be_constant && right.may_be_constant;
        let left_level = if ty == Ty::Bool { Level::Sum } else { level };
        let left = self.or_misfit(&OPERAND_TYPE, left, Ty::Int, left_level);
        let right = self.or_misfit(&OPERAND_TYPE, right, Ty::Int, self.right_level(tighter));
        let mut text = format!("{left} {sign} {right}");
        if ty == Ty::Bool && self.g.has(Switch::ChainedComparisons) && self.g.offer(&OPERAND_TYPE) {
            text += &twin_only(" < 9");
        }
        Expr { text, ty, level, may_be_constant }
    }

    fn logical(&mut self, sign: &str, depth: usize) -> Expr {
        let (level, tighter) =
            if sign == "&&" { (Level::And, Level::Equality) } else { (Level::Or, Level::And) };
        let (left, right) = (self.expr(Ty::Bool, depth), self.skippable(depth));
        let may_be_constant = left.may_be_constant || right.may_be_constant;
        let left = self.or_misfit(&OPERAND_TYPE, left, Ty::Bool, level);
        let right = self.or_misfit(&OPERAND_TYPE, right, Ty::Bool, self.right_level(tighter));
        Expr { text: format!("{left} {sign} {right}"), ty: Ty::Bool, level, may_be_constant }
    }

    /// The right side of `&&` or `||`. Outside Java's subset, it must not matter whether it runs.
    pub(super) fn skippable(&mut self, depth: usize) -> Expr {
        let is_quiet = !self.g.has(Switch::JavaTokens);
        self.with(|w| &mut w.body.is_quiet, is_quiet, |w| w.expr(Ty::Bool, depth))
    }

    fn equality(&mut self, sign: &str, depth: usize) -> Expr {
        let (mut left, mut right) = self.comparable(depth);
        if self.g.chance(50) {
            std::mem::swap(&mut left, &mut right);
        }
        let may_be_constant = left.may_be_constant && right.may_be_constant;
        let (ty, level) = (left.ty, self.right_level(Level::Comparison));
        let text = format!("{} {sign} ", left.at(Level::Equality))
            + &self.or_fault(&INCOMPARABLE, right.at(level), |w, _| {
                w.stray(ty, |model, other| !model.conforms(other, ty) && !model.conforms(ty, other))
                    .at(level)
            });
        let text = self.or_fault(&INCOMPARABLE, text, |w, _| {
            format!("{} {sign} {}", w.void_call().text, w.void_call().text)
        });
        Expr { text, ty: Ty::Bool, level: Level::Equality, may_be_constant }
    }

    /// Two values of which one conforms to the other. They are never both strings.
    fn comparable(&mut self, depth: usize) -> (Expr, Expr) {
        let ty =
            if self.body.is_quiet { self.g.pick([Ty::Int, Ty::Bool]) } else { self.any_type() };
        let ty = if ty == Ty::Text { Ty::Char } else { ty };
        let left = self.expr(ty, depth);
        let Some(class) = left.ty.class() else {
            return (left, self.expr(ty, depth));
        };
        if class < self.model.main || self.g.chance(25) {
            return (left, Self::null());
        }
        let ancestor = self.g.pick_from(self.model.ancestors(class)).unwrap_or(class);
        let model = &self.model;
        let above = self.body.readable().filter(|it| it.1.class() == Some(ancestor));
        if let Some((name, ty)) = self.g.pick_from(above) {
            return (left, Expr::primary(name.into(), ty));
        }
        match model.classes[ancestor].creation.is_some() && ancestor != class {
            true => (left, self.creation(ancestor, depth)),
            false => (left, self.expr(Ty::Nullable(class), depth)),
        }
    }

    fn instance_test(&mut self, depth: usize) -> Option<Expr> {
        let known = self.body.variables.visible().find_map(|(name, it)| match it.role {
            Role::Exactly(class) => Some((Expr::primary(name.into(), it.ty), class)),
            _ => None,
        });
        if let Some((value, class)) = known.filter(|_| self.g.chance(40)) {
            return Some(self.instance_of(value, class));
        }
        let class = self.object_type()?;
        let value = self.expr(Ty::Object(class), depth);
        let leaf = self.leaf_class(value.ty.class()?)?;
        Some(self.instance_of(value, leaf))
    }

    /// A class with no subclass, for which a test of the exact class is all that there is.
    pub(super) fn leaf_class(&mut self, ancestor: ClassId) -> Option<ClassId> {
        let model = &self.model;
        let is_leaf = |&class: &ClassId| model.descendants(class).count() == 1;
        self.g.pick_from(model.descendants(ancestor).filter(is_leaf))
    }

    pub(super) fn instance_of(&mut self, value: Expr, class: ClassId) -> Expr {
        let (value, name) = self.downcast(value, class, Level::Sum);
        Expr::new(format!("{value} instanceof {name}"), Ty::Bool, Level::Comparison)
    }
}
