//! Expressions, with only the parentheses that their operators need.

use sem_core::generate::{Writer, when};

use super::model::{Class, Ty};
use super::places::Access;
use super::{DdLang, blamed};
use crate::rules::expressions::*;

/// How tightly an expression holds together.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Level {
    Or,
    And,
    Equality,
    Order,
    Sum,
    Product,
    Unary,
}

struct Expr {
    text: String,
    level: Level,
}

impl Expr {
    fn atom(text: impl Into<String>) -> Expr {
        Expr { text: text.into(), level: Level::Unary }
    }

    fn enclosed_if(self, is_needed: impl Fn(Level) -> bool) -> String {
        if is_needed(self.level) { format!("({})", self.text) } else { self.text }
    }

    fn join(self, sign: &str, level: Level, right: Expr) -> Expr {
        // An `&&` inside an `||` needs none, but would get a warning.
        let is_loose = |own| own < level || (own, level) == (Level::And, Level::Or);
        let right = right.enclosed_if(|own| is_loose(own) || own == level);
        Expr { text: format!("{} {sign} {right}", self.enclosed_if(is_loose)), level }
    }
}

#[derive(Clone, Copy)]
enum Form {
    Leaf,
    Operation,
    Call,
    Extreme,
}

impl DdLang<'_> {
    /// An expression of exactly this type, at most `depth` operations deep.
    pub(super) fn exact(&mut self, ty: &Ty, depth: usize) -> String {
        self.expr(ty, depth).text
    }

    /// An expression of this type, or of one that widens to it.
    pub(super) fn value(&mut self, ty: &Ty, depth: usize) -> String {
        self.widened(ty, depth).text
    }

    fn widened(&mut self, ty: &Ty, depth: usize) -> Expr {
        let is_narrower = *ty == Ty::Real && self.g.chance(30);
        self.expr(if is_narrower { &Ty::Int } else { ty }, depth)
    }

    fn expr(&mut self, ty: &Ty, depth: usize) -> Expr {
        let room = usize::from(depth > 0 && !ty.owns_cells());
        let has_operators = usize::from(matches!(ty, Ty::Int | Ty::Real | Ty::Bool));
        let has_extremes =
            self.has_predefined_routines() && ty.class(&self.body.classes) == Class::Ord;
        let forms = [
            (4, Form::Leaf),
            (if *ty == Ty::Bool { 20 } else { 5 } * room * has_operators, Form::Operation),
            (3 * room, Form::Call),
            (when(has_extremes, room), Form::Extreme),
        ];
        self.part(|w| match (w.g.weighted(forms), ty) {
            (Form::Operation, Ty::Int) => w.int_operation(depth - 1),
            (Form::Operation, Ty::Real) => w.real_operation(depth - 1),
            (Form::Operation, _) => w.bool_operation(depth - 1),
            (Form::Call, _) => w.function_call(ty).map_or_else(|| w.leaf(ty), Expr::atom),
            (Form::Extreme, _) => {
                let (name, first) = (w.g.pick(["min", "max"]), w.value(ty, 0));
                Expr::atom(format!("{name}({first}, {})", w.exact(ty, depth - 1)))
            }
            (Form::Leaf, _) => w.leaf(ty),
        })
    }

    fn leaf(&mut self, ty: &Ty) -> Expr {
        let named = self.g.chance(75).then(|| self.place(Access::Read, &|own| own == ty));
        let text = named.flatten().map(|place| place.text).or_else(|| self.literal(ty));
        Expr::atom(text.unwrap_or_else(|| self.place_of(Access::Read, ty).text))
    }

    pub(super) fn literal(&mut self, ty: &Ty) -> Option<String> {
        let text = match ty {
            Ty::Int => self.g.pick(["0", "1", "2", "3", "5", "8", "12"]),
            Ty::Real => self.g.pick(["0.5", "1.0", "2.25", "7.5"]),
            Ty::Bool if self.g.chance(50) => self.spelt(["true", "True"]),
            Ty::Bool => self.spelt(["false", "False"]),
            Ty::Char => self.g.pick(["'a'", "'b'", "'z'", "' '", "'{'", r"'\n'", r"'\''"]),
            Ty::Enumeration(own) => self.g.pick_from(&self.enumerations[*own].constants)?,
            _ => return None,
        };
        Some(text.into())
    }

    /// An operand of arithmetic or logic.
    fn operand(&mut self, ty: &Ty, depth: usize) -> Expr {
        let right = self.expr(ty, depth);
        if !self.offer(&OPERAND_TYPE) {
            return right;
        }
        let other = self.ty(1);
        let is_fit = other == *ty || *ty != Ty::Bool && matches!(other, Ty::Int | Ty::Real);
        let wrong = self.stranger(if is_fit { &Ty::Char } else { &other });
        Expr { text: blamed(&wrong, &right.text), ..right }
    }

    fn negated(&mut self, ty: &Ty, depth: usize) -> Expr {
        let sign = match ty {
            Ty::Bool => self.spelt(["!", "not ", "¬"]),
            _ => self.spelt(["-", "−"]),
        };
        let operand = self.operand(ty, depth).enclosed_if(|own| own < Level::Unary);
        Expr::atom(format!("{sign}{operand}"))
    }

    fn sum(&mut self, left: Expr, right: Expr) -> Expr {
        let sign = if self.g.chance(40) { self.spelt(["-", "−"]) } else { "+" };
        left.join(sign, Level::Sum, right)
    }

    fn product(&mut self, left: Expr, right: Expr) -> Expr {
        left.join(self.spelt(["*", "∗"]), Level::Product, right)
    }

    /// A quotient or a remainder, by a literal.
    fn divided(&mut self, left: Expr, sign: &str) -> Expr {
        let mut divisor = self.g.pick(["2", "3", "7", "10", "-4"]).to_string();
        if !matches!(sign, "/" | "%") {
            divisor = self.or_blame(&OPERAND_TYPE, divisor, |_, _| "2.0".into());
        }
        left.join(sign, Level::Product, Expr::atom(divisor))
    }

    /// A number that is small whatever its operands are.
    fn remainder(&mut self, depth: usize) -> Expr {
        let (left, right) = (self.operand(&Ty::Int, depth), self.operand(&Ty::Int, 0));
        let whole =
            if self.g.chance(40) { self.sum(left, right) } else { self.product(left, right) };
        let sign = self.g.pick(["%", "mod"]);
        self.divided(whole, sign)
    }

    fn int_operation(&mut self, depth: usize) -> Expr {
        let form = self.g.weighted([(4, 0), (1, 1), (2, 2), (2, 3), (1, 4)]);
        match form {
            0 | 1 => {
                let left = self.operand(&Ty::Int, depth);
                let step = match form {
                    0 => Expr::atom(self.g.pick(["1", "2", "4"])),
                    _ => self.remainder(0),
                };
                self.sum(left, step)
            }
            2 => self.remainder(depth),
            3 => {
                let (left, sign) = (self.operand(&Ty::Int, depth), self.spelt(["div", "÷"]));
                let sign = self.g.pick(["/", sign]);
                self.divided(left, sign)
            }
            _ => self.negated(&Ty::Int, depth),
        }
    }

    fn real_operation(&mut self, depth: usize) -> Expr {
        let form = self.g.below(5);
        if form == 4 {
            return self.negated(&Ty::Real, depth);
        }
        let ty = if form < 2 && self.g.chance(40) { Ty::Int } else { Ty::Real };
        let left = self.operand(&ty, depth);
        match form {
            0 => self.sum(left, Expr::atom("1.5")),
            1 => self.product(left, Expr::atom("0.75")),
            2 => self.divided(left, "/"),
            _ => self.divided(left, "%"),
        }
    }

    fn bool_operation(&mut self, depth: usize) -> Expr {
        match self.g.weighted([(8, 0), (2, 1), (2, 2), (1, 3), (1, 4)]) {
            0 => self.comparison(depth),
            1 => self.logical(Level::And, depth),
            2 => self.logical(Level::Or, depth),
            3 => self.negated(&Ty::Bool, depth),
            _ => self.comparison_with_infinity(depth),
        }
    }

    fn logical(&mut self, level: Level, depth: usize) -> Expr {
        let (left, right) = (self.operand(&Ty::Bool, depth), self.operand(&Ty::Bool, depth));
        if level == Level::And {
            return left.join(self.spelt(["&&", "and", "∧"]), level, right);
        }
        let sign = self.spelt(["||", "or", "∨"]);
        let sign = self.or_blame(&MIXED_LOGIC, sign, |w, sign| match w.g.chance(50) {
            true => format!("&& true {sign}"),
            false => format!("{sign} true &&"),
        });
        left.join(&sign, level, right)
    }

    /// A comparison that a class allows, with its level.
    fn relation(&mut self, class: Class) -> (&'static str, Level) {
        match self.g.below(if class == Class::Ord { 6 } else { 2 }) {
            0 => (self.spelt(["==", "="]), Level::Equality),
            1 => (self.spelt(["!=", "≠"]), Level::Equality),
            2 => ("<", Level::Order),
            3 => (">", Level::Order),
            4 => (self.spelt(["<=", "≤"]), Level::Order),
            _ => (self.spelt([">=", "≥"]), Level::Order),
        }
    }

    fn comparison(&mut self, depth: usize) -> Expr {
        let classes = self.body.classes.clone();
        let can_compare = |ty: &Ty| ty.class(&classes) != Class::Any;
        let place = self.g.chance(70).then(|| self.place(Access::Read, &can_compare)).flatten();
        let (left, ty) = place.map(|own| (Expr::atom(own.text), own.ty)).unwrap_or_else(|| {
            let ty = self.basic_type();
            (self.widened(&ty, depth), ty)
        });
        self.compared(left, &ty, depth)
    }

    /// A condition on a place, whose type is `Eq`.
    pub(super) fn test_of(&mut self, place: &str, ty: &Ty) -> String {
        self.compared(Expr::atom(place), ty, 0).text
    }

    fn compared(&mut self, left: Expr, ty: &Ty, depth: usize) -> Expr {
        let (sign, level) = self.relation(ty.class(&self.body.classes));
        let mut right = match ty {
            Ty::Pointer(_) if self.g.chance(50) => Expr::atom(self.null()),
            _ => self.widened(ty, depth),
        };
        if self.offer(&INCOMPARABLE) {
            let wrong = self.mistyped(if *ty == Ty::Int { &Ty::Real } else { ty });
            right.text = blamed(&wrong, &right.text);
        }
        if self.g.chance(20) {
            right.join(sign, level, left)
        } else {
            left.join(sign, level, right)
        }
    }

    /// `inf` is only compared, since arithmetic on a variable that held it could fail.
    fn comparison_with_infinity(&mut self, depth: usize) -> Expr {
        let ty = if self.features.reals && self.g.chance(40) { Ty::Real } else { Ty::Int };
        let (finite, (sign, level)) = (self.expr(&ty, depth), self.relation(Class::Ord));
        let mut infinite = Expr::atom([self.g.pick(["", "-"]), self.spelt(["inf", "∞"])].concat());
        if self.g.chance(40) {
            let addend = self.leaf(&Ty::Int);
            infinite = self.sum(addend, infinite);
        }
        finite.join(sign, level, infinite)
    }

    /// `null`, or a call that gives it and whose type only its context can tell.
    pub(super) fn null(&mut self) -> String {
        if !(self.features.polymorphism && self.g.chance(25)) {
            return "null".into();
        }
        let name = self.g.name(&["empty", "nowhere"]);
        self.routines.push(format!("fun {name}() ret p: pointer of T p := null end fun"));
        name + "()"
    }
}
