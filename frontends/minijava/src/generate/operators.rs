//! Operators, with only the parentheses that they need.

use sem_core::generate::{Level, Writer, twin_only, when};

use super::MiniJava;
use super::expressions::Expr;
use super::model::{ClassId, Ty};
use super::variables::Role;
use crate::dialect::Switch;
use crate::rules::expressions::{INCOMPARABLE, OPERAND_TYPE};

impl MiniJava<'_> {
    /// An operator that gives a number or a `boolean`.
    pub(super) fn operator(&mut self, ty: Ty, depth: usize) -> Expr {
        let (dialect, may_act) = (self.g.dialect, !self.body.is_quiet);
        let with = |feature, weight| when(dialect.has(feature), weight);
        let steps =
            with(Switch::Increments, when(self.features.effects && may_act && ty == Ty::Int, 2));
        let sign = match ty {
            Ty::Bool => self.g.weighted([
                (4, "<"),
                (2, "!"),
                (3, "&&"),
                (with(Switch::Or, 2), "||"),
                (with(Switch::LessOrEqual, 1), "<="),
                (with(Switch::Greater, 1), ">"),
                (with(Switch::GreaterOrEqual, 1), ">="),
                (with(Switch::Equal, 4), "=="),
                (with(Switch::NotEqual, 2), "!="),
                (with(Switch::InstanceOf, when(may_act, 4)), "instanceof"),
            ]),
            _ => self.g.weighted([
                (4, "+"),
                (3, "-"),
                (3, "*"),
                (with(Switch::Divide, 1), "/"),
                (with(Switch::Remainder, 1), "%"),
                (with(Switch::Negate, 1), "neg"),
                (with(Switch::UnaryPlus, 1), "pos"),
                (steps, "++"),
                (steps, "--"),
            ]),
        };
        match sign {
            "neg" => self.unary("-", ty, depth),
            "pos" => self.unary("+", ty, depth),
            "!" => self.unary(sign, ty, depth),
            "++" | "--" => self.increment(sign, depth),
            "&&" | "||" => self.logical(sign, depth),
            "==" | "!=" => self.equality(sign, depth),
            "instanceof" => self.instance_test(depth).unwrap_or(Expr::literal(true, ty)),
            _ => self.arithmetic(sign, ty, depth),
        }
    }

    /// The level of a left operand, where precedence asks for `level`.
    pub(super) fn left_level(&self, level: Level) -> Level {
        if self.g.has(Switch::FreeNesting) { level } else { Level::Literal }
    }

    /// The level of a right operand, where precedence asks for `tighter`. If it is in parentheses,
    /// a grammar that groups every operator to the left reads the expression alike.
    pub(super) fn right_level(&self, tighter: Level) -> Level {
        self.left_level(if self.has_precedence { tighter } else { Level::Unary })
    }

    /// A fixed text as an operand that is tighter than its operator, if Java's levels can be trusted.
    pub(super) fn grouped(&self, text: &str) -> String {
        let is_word = !text.contains([' ', '[', '!', '-']);
        if self.has_precedence || is_word { text.into() } else { format!("({text})") }
    }

    /// A number beside another of its kind, or in the twin something that does not go with that.
    pub(super) fn operand(&mut self, number: Expr, level: Level) -> String {
        let ty = number.ty;
        let is_wrong =
            |other: Ty| !other.is_number() || (other == Ty::Double) != (ty == Ty::Double);
        self.or_fault(&OPERAND_TYPE, number.at(level), |w, _| {
            w.stray(ty, |_, other| is_wrong(other)).at(level)
        })
    }

    /// The operand of a unary operator on numbers, which takes a number of any type.
    fn only_operand(&mut self, number: Expr, level: Level) -> String {
        self.or_fault(&OPERAND_TYPE, number.at(level), |w, _| {
            w.stray(Ty::Int, |_, ty| !ty.is_number()).at(level)
        })
    }

    fn unary(&mut self, sign: &str, ty: Ty, depth: usize) -> Expr {
        // Java, and a dialect that has `--`, would read two signs as one.
        let may_touch = sign == "!"
            || self.g.has(Switch::PlainMain)
                && !self.g.has(Switch::DoubleMinus)
                && !self.g.has(Switch::Increments);
        let stacks = self.g.has(Switch::StackedUnaryOperators) && may_touch;
        let (operand, level) = (
            self.expr(ty, depth),
            self.left_level(if stacks { Level::Unary } else { Level::Literal }),
        );
        let (may_be_constant, ty) = (operand.may_be_constant, operand.ty);
        let operand = match sign {
            "!" => self.or_misfit(&OPERAND_TYPE, operand, ty, level),
            _ => self.only_operand(operand, level),
        };
        Expr { text: format!("{sign}{operand}"), ty, level: Level::Unary, may_be_constant }
    }

    fn increment(&mut self, sign: &str, depth: usize) -> Expr {
        let is_readable =
            |w: &Self, name: &str| name.contains('.') || w.body.readable().any(|it| it.0 == name);
        let target = self.g.chance(85).then(|| self.target(Some(Ty::Int), depth)).flatten();
        let target = target.filter(|(name, _)| is_readable(self, name));
        let operand = target.map_or(Expr::literal(5, Ty::Int), |(it, ty)| self.postfix(it, ty));
        let may_be_constant = operand.may_be_constant;
        let operand = self.only_operand(operand, Level::Literal);
        Expr { text: format!("{sign}{operand}"), ty: Ty::Int, level: Level::Unary, may_be_constant }
    }

    fn arithmetic(&mut self, sign: &str, result: Ty, depth: usize) -> Expr {
        let (level, tighter) = match sign {
            "+" | "-" => (Level::Sum, Level::Product),
            "*" | "/" | "%" => (Level::Product, Level::Unary),
            _ => (Level::Comparison, Level::Sum),
        };
        let wide = [(Switch::Longs, Ty::Long), (Switch::Doubles, Ty::Double)]
            .map(|(it, ty)| (when(self.g.has(it), 1), ty));
        let ty = if result == Ty::Bool {
            self.g.weighted([(2, Ty::Int), wide[0], wide[1]])
        } else {
            result
        };
        let left = self.expr(ty, depth);
        let right = match sign {
            // Small factors keep a double in the range where every Java prints the same digits.
            "*" | "/" | "%" if ty == Ty::Double => {
                Expr::literal(self.g.pick(["0.5", "1.5", "2.0"]), ty)
            }
            "/" | "%" => Expr::literal(2 + self.g.below(6), Ty::Int),
            _ => self.expr(ty, depth),
        };
        let may_be_constant = left.may_be_constant && right.may_be_constant;
        let ty = if result == Ty::Long && left.ty == right.ty { left.ty } else { result };
        let left =
            self.operand(left, self.left_level(if ty == Ty::Bool { Level::Sum } else { level }));
        let mut text = format!("{left} {sign} {}", self.operand(right, self.right_level(tighter)));
        let chains = self.g.has(Switch::ChainedComparisons) && self.g.has(Switch::FreeNesting);
        if ty == Ty::Bool && chains && self.g.offer(&OPERAND_TYPE) {
            text += &twin_only(" < 9");
        }
        Expr { text, ty, level, may_be_constant }
    }

    fn logical(&mut self, sign: &str, depth: usize) -> Expr {
        let (level, tighter) =
            if sign == "&&" { (Level::And, Level::Equality) } else { (Level::Or, Level::And) };
        let (left, right) = (self.expr(Ty::Bool, depth), self.skippable(depth));
        let may_be_constant = left.may_be_constant || right.may_be_constant;
        let left = self.or_misfit(&OPERAND_TYPE, left, Ty::Bool, self.left_level(level));
        let right = self.or_misfit(&OPERAND_TYPE, right, Ty::Bool, self.right_level(tighter));
        Expr { text: format!("{left} {sign} {right}"), ty: Ty::Bool, level, may_be_constant }
    }

    /// The right side of `&&` or `||`. Unless it is sure to be skipped, that must not matter.
    pub(super) fn skippable(&mut self, depth: usize) -> Expr {
        let is_quiet = self.body.is_quiet || !self.skips_surely;
        self.with(|w| &mut w.body.is_quiet, is_quiet, |w| w.expr(Ty::Bool, depth))
    }

    fn equality(&mut self, sign: &str, depth: usize) -> Expr {
        let (mut left, mut right) = self.comparable(depth);
        if self.g.chance(50) {
            std::mem::swap(&mut left, &mut right);
        }
        let may_be_constant = left.may_be_constant && right.may_be_constant;
        let (ty, level) = (left.ty, self.right_level(Level::Comparison));
        let text = format!("{} {sign} ", left.at(self.left_level(Level::Equality)))
            + &self.or_fault(&INCOMPARABLE, right.at(level), |w, _| {
                w.stray(ty, |model, other| !model.conforms(other, ty) && !model.conforms(ty, other))
                    .at(level)
            });
        let text = self.try_fault(&INCOMPARABLE, text, |w| {
            let [left, right] =
                [(); 2].map(|()| w.has_void_calls().then(|| w.void_call().at(Level::Literal)));
            Some(format!("{} {sign} {}", left?, right?))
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
        let is_alone = class < self.model.main || !self.model.can_build(Ty::Nullable(class));
        if self.g.has(Switch::Null) && (is_alone || self.g.chance(25)) {
            return (left, Self::null());
        } else if is_alone {
            return (self.expr(Ty::Int, depth), self.expr(Ty::Int, depth));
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
        let (value, name) = self.downcast(value, class, self.left_level(Level::Sum));
        Expr::new(format!("{value} instanceof {name}"), Ty::Bool, Level::Comparison)
    }
}
