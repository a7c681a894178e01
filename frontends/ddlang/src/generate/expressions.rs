//! Expressions, with only the parentheses that their operators need.

use sem_core::generate::{Code, Level, Writer, blamed, when};

use super::DdLang;
use super::model::{Class, Ty};
use super::places::Access;
use crate::dialect::Switch;
use crate::rules::expressions::*;

/// Operators group to the left.
fn join(left: Code, sign: &str, level: Level, right: Code) -> Code {
    // An `&&` inside an `||` needs no parentheses, but would get a warning.
    let operand = |code: Code, is_right: bool| {
        let is_loose = (code.level, level) == (Level::And, Level::Or);
        let is_enclosed = is_loose || is_right && code.level == level;
        code.at(if is_enclosed { Level::Primary } else { level })
    };
    Code { text: format!("{} {sign} {}", operand(left, false), operand(right, true)), level }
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

    fn widened(&mut self, ty: &Ty, depth: usize) -> Code {
        let is_narrower = *ty == Ty::Real && self.g.chance(30);
        self.expr(if is_narrower { &Ty::Int } else { ty }, depth)
    }

    fn expr(&mut self, ty: &Ty, depth: usize) -> Code {
        let room = usize::from(depth > 0 && !ty.owns_cells());
        let has_operators = usize::from(matches!(ty, Ty::Int | Ty::Real | Ty::Bool));
        let has_extremes = self.has_predefined(Switch::Min)
            && self.has_predefined(Switch::Max)
            && ty.class(&self.body.classes) == Class::Ord;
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
            (Form::Call, _) => w.function_call(ty).map_or_else(|| w.leaf(ty), Code::atom),
            (Form::Extreme, _) => {
                let (name, first) = (w.g.pick(["min", "max"]), w.value(ty, 0));
                Code::atom(format!("{name}({first}, {})", w.exact(ty, depth - 1)))
            }
            (Form::Leaf, _) => w.leaf(ty),
        })
    }

    fn leaf(&mut self, ty: &Ty) -> Code {
        let named = self.g.chance(75).then(|| self.place(Access::Read, &|own| own == ty));
        let text = named.flatten().map(|place| place.text).or_else(|| self.literal(ty));
        Code::atom(text.unwrap_or_else(|| self.place_of(Access::Read, ty).text))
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
    fn operand(&mut self, ty: &Ty, depth: usize) -> Code {
        let right = self.expr(ty, depth);
        if !self.g.offer(&OPERAND_TYPE) {
            return right;
        }
        let other = self.ty(1);
        let is_fit = other == *ty || *ty != Ty::Bool && matches!(other, Ty::Int | Ty::Real);
        let wrong = self.stranger(if is_fit { &Ty::Char } else { &other });
        Code { text: blamed(&wrong, &right.text), ..right }
    }

    fn negated(&mut self, ty: &Ty, depth: usize) -> Code {
        let sign = match ty {
            Ty::Bool => self.spelt(["!", "not ", "¬"]),
            _ => self.spelt(["-", "−"]),
        };
        let operand = self.operand(ty, depth).at(Level::Unary);
        Code::atom(format!("{sign}{operand}"))
    }

    fn sum(&mut self, left: Code, right: Code) -> Code {
        let sign = if self.g.chance(40) { self.spelt(["-", "−"]) } else { "+" };
        join(left, sign, Level::Sum, right)
    }

    fn product(&mut self, left: Code, right: Code) -> Code {
        join(left, self.spelt(["*", "∗"]), Level::Product, right)
    }

    /// A quotient or a remainder, by a literal.
    fn divided(&mut self, left: Code, sign: &str) -> Code {
        let mut divisor = self.g.pick(["2", "3", "7", "10", "-4"]).to_string();
        if !matches!(sign, "/" | "%") {
            divisor = self.or_blame(&OPERAND_TYPE, divisor, |_, _| "2.0".into());
        }
        join(left, sign, Level::Product, Code::atom(divisor))
    }

    /// A number that is small whatever its operands are.
    fn remainder(&mut self, depth: usize) -> Code {
        let (left, right) = (self.operand(&Ty::Int, depth), self.operand(&Ty::Int, 0));
        let whole =
            if self.g.chance(40) { self.sum(left, right) } else { self.product(left, right) };
        let sign = self.g.pick(["%", "mod"]);
        self.divided(whole, sign)
    }

    fn int_operation(&mut self, depth: usize) -> Code {
        let form = self.g.weighted([(4, 0), (1, 1), (2, 2), (2, 3), (1, 4)]);
        match form {
            0 | 1 => {
                let left = self.operand(&Ty::Int, depth);
                let step = match form {
                    0 => Code::atom(self.g.pick(["1", "2", "4"])),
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

    fn real_operation(&mut self, depth: usize) -> Code {
        let form = self.g.below(5);
        if form == 4 {
            return self.negated(&Ty::Real, depth);
        }
        let ty = if form < 2 && self.g.chance(40) { Ty::Int } else { Ty::Real };
        let left = self.operand(&ty, depth);
        match form {
            0 => self.sum(left, Code::atom("1.5")),
            1 => self.product(left, Code::atom("0.75")),
            2 => self.divided(left, "/"),
            _ => self.divided(left, "%"),
        }
    }

    fn bool_operation(&mut self, depth: usize) -> Code {
        match self.g.weighted([(8, 0), (2, 1), (2, 2), (1, 3), (1, 4)]) {
            0 => self.comparison(depth),
            1 => self.logical(Level::And, depth),
            2 => self.logical(Level::Or, depth),
            3 => self.negated(&Ty::Bool, depth),
            _ => self.comparison_with_infinity(depth),
        }
    }

    fn logical(&mut self, level: Level, depth: usize) -> Code {
        let (left, right) = (self.operand(&Ty::Bool, depth), self.operand(&Ty::Bool, depth));
        if level == Level::And {
            return join(left, self.spelt(["&&", "and", "∧"]), level, right);
        }
        let sign = self.spelt(["||", "or", "∨"]);
        let sign = self.or_blame(&MIXED_LOGIC, sign, |w, sign| match w.g.chance(50) {
            true => format!("&& true {sign}"),
            false => format!("{sign} true &&"),
        });
        join(left, &sign, level, right)
    }

    /// A comparison that a class allows, with its level.
    fn relation(&mut self, class: Class) -> (&'static str, Level) {
        match self.g.below(if class == Class::Ord { 6 } else { 2 }) {
            0 => (self.spelt(["==", "="]), Level::Equality),
            1 => (self.spelt(["!=", "≠"]), Level::Equality),
            2 => ("<", Level::Comparison),
            3 => (">", Level::Comparison),
            4 => (self.spelt(["<=", "≤"]), Level::Comparison),
            _ => (self.spelt([">=", "≥"]), Level::Comparison),
        }
    }

    fn comparison(&mut self, depth: usize) -> Code {
        let classes = self.body.classes.clone();
        let any_tuple = self.g.has(Switch::TupleEquality);
        let can_compare =
            |ty: &Ty| ty.class(&classes) != Class::Any || any_tuple && matches!(ty, Ty::Tuple(_));
        let place = self.g.chance(70).then(|| self.place(Access::Read, &can_compare)).flatten();
        let (left, ty) = place.map(|own| (Code::atom(own.text), own.ty)).unwrap_or_else(|| {
            let ty = self.basic_type();
            (self.widened(&ty, depth), ty)
        });
        self.compared(left, &ty, depth)
    }

    /// A condition on a place, whose type is `Eq`.
    pub(super) fn test_of(&mut self, place: &str, ty: &Ty) -> String {
        self.compared(Code::atom(place), ty, 0).text
    }

    fn compared(&mut self, left: Code, ty: &Ty, depth: usize) -> Code {
        let is_ordered = self.g.has(Switch::StructureOrder) && !ty.is_generic() && !ty.owns_cells();
        let (sign, level) =
            self.relation(if is_ordered { Class::Ord } else { ty.class(&self.body.classes) });
        let mut right = match ty {
            Ty::Pointer(_) if self.g.chance(50) => Code::atom(self.null()),
            _ => self.widened(ty, depth),
        };
        if self.g.offer(&INCOMPARABLE) {
            let wrong = self.mistyped(if *ty == Ty::Int { &Ty::Real } else { ty });
            right.text = blamed(&wrong, &right.text);
        }
        if self.g.chance(20) {
            join(right, sign, level, left)
        } else {
            join(left, sign, level, right)
        }
    }

    /// `inf` is only compared, since arithmetic on a variable that held it could fail.
    fn comparison_with_infinity(&mut self, depth: usize) -> Code {
        let ty = if self.features.reals && self.g.chance(40) { Ty::Real } else { Ty::Int };
        let (finite, (sign, level)) = (self.expr(&ty, depth), self.relation(Class::Ord));
        let mut infinite = Code::atom([self.g.pick(["", "-"]), self.spelt(["inf", "∞"])].concat());
        if self.g.chance(40) {
            let addend = self.leaf(&Ty::Int);
            infinite = self.sum(addend, infinite);
        }
        join(finite, sign, level, infinite)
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
