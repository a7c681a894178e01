//! Expressions, each with the interval of its values.

use sem_core::generate::{Level, Writer};

use super::MiniPascal;
use super::model::{BOOLEAN, INTEGER, Interval, Meaning, STORED, State, Ty, Types};
use super::variables::{Access, Place};
use crate::open::OPERAND_TYPES;
use crate::rules::declarations::UNTYPED_NIL;
use crate::rules::expressions::OPERAND_TYPE;

/// No product is larger, so that no sum of products can overflow.
const LARGEST_PRODUCT: i64 = 1 << 40;

pub(super) struct Expr {
    text: String,
    level: Level,
    pub(super) ty: Ty,
    pub(super) values: Interval,
}

impl Expr {
    fn integer(text: String, level: Level, values: Interval) -> Expr {
        Expr { text, level, ty: INTEGER, values }
    }

    fn boolean(text: String, level: Level) -> Expr {
        Expr { text, level, ty: BOOLEAN, values: Interval { low: 0, high: 1 } }
    }

    /// Its text, for a position that needs at least this level.
    pub(super) fn at(self, level: Level) -> String {
        self.level.enclose(self.text, level)
    }

    fn plus(self, amount: i64) -> Expr {
        if amount == 0 {
            return self;
        }
        let (values, sign) = (self.values.shifted(amount), if amount < 0 { '-' } else { '+' });
        Expr::integer(
            format!("{} {sign} {}", self.at(Level::Sum), amount.abs()),
            Level::Sum,
            values,
        )
    }

    fn modulo(self, divisor: i64) -> Expr {
        let low = if self.values.low < 0 { 1 - divisor } else { 0 };
        let text = format!("{} mod {divisor}", self.at(Level::Product));
        Expr::integer(text, Level::Product, Interval { low, high: divisor - 1 })
    }

    /// An integer, brought into an interval.
    fn wrapped(self, into: Interval) -> Expr {
        match into.count() {
            _ if into == STORED => self.modulo(100),
            count if self.values.low >= 0 => self.modulo(count).plus(into.low),
            2 => self.modulo(2).plus(2).modulo(2).plus(into.low),
            count => self.modulo((count + 1) / 2).plus(into.low + (count - 1) / 2),
        }
    }
}

impl From<Place> for Expr {
    fn from(Place { text, ty, values }: Place) -> Expr {
        Expr { text, level: Level::Unary, ty, values }
    }
}

impl MiniPascal<'_> {
    /// An ordinal type that is no subrange.
    pub(super) fn ordinal_host(&mut self) -> Ty {
        let enumeration = self.g.chance(35).then(|| {
            self.choose(|types, meaning| match meaning {
                Meaning::Constant(ty, _) if ty != INTEGER && types.is_ordinal(ty) => Some(ty),
                _ => None,
            })
        });
        enumeration.flatten().map_or(INTEGER, |(_, ty)| ty)
    }

    pub(super) fn value_in(&mut self, values: Interval) -> i64 {
        if values == STORED {
            return self.g.below(20) as i64;
        }
        values.low + self.g.below(values.count() as usize) as i64
    }

    /// The plainest way to write a value. It has no fault, so it may be repeated.
    pub(super) fn literal(&mut self, host: Ty, value: i64) -> Expr {
        let values = Interval::only(value);
        if host == INTEGER {
            return Expr::integer(value.to_string(), Level::Unary, values);
        }
        let names = self.names.visible().filter(|(_, it)| **it == Meaning::Constant(host, values));
        // Of the constants that are not numbers, only `false` and `true` are ever hidden.
        let (text, level) = match names.last() {
            Some((name, _)) => (name.into(), Level::Unary),
            None => (format!("{value} = 1"), Level::Comparison),
        };
        Expr { text, level, ty: host, values }
    }

    /// A value that the generator knows, though a compiler may not.
    pub(super) fn exactly(&mut self, host: Ty, value: i64) -> Expr {
        let mut expr =
            self.part(|w| w.worked_out(host, value)).unwrap_or_else(|| self.literal(host, value));
        expr.text = self.value_faults(expr.text);
        expr
    }

    fn worked_out(&mut self, host: Ty, value: i64) -> Option<Expr> {
        if !self.g.chance(if self.depth > 1 { 70 } else { 35 }) {
            return None;
        }
        let (text, (ty, values)) = self.choose(|types, meaning| match meaning {
            Meaning::Constant(ty, values) | Meaning::Variable(ty, State::Kept(values)) => {
                let is_useful = ty == host || (ty == INTEGER && host == BOOLEAN);
                (is_useful && types.is_ordinal(ty) && values.count() == 1).then_some((ty, values))
            }
            _ => None,
        })?;
        let (known, distance) =
            (Expr { text, level: Level::Unary, ty, values }, value - values.low);
        match distance {
            _ if ty != host => {
                let text = format!("{} > {}", known.text, values.low - value);
                Some(Expr {
                    values: Interval::only(value),
                    ..Expr::boolean(text, Level::Comparison)
                })
            }
            _ if host == INTEGER || distance == 0 => Some(known.plus(distance)),
            1 => self.applied("succ", known, 1),
            -1 => self.applied("pred", known, -1),
            _ => None,
        }
    }

    /// `succ`, `pred` or `ord` of an operand, unless the operator is hidden.
    fn applied(&mut self, operator: &str, operand: Expr, step: i64) -> Option<Expr> {
        if self.meaning(operator) != Some(Meaning::Operator) || !self.g.may_rest_on(&OPERAND_TYPES)
        {
            return None;
        }
        let ty = if step == 0 { INTEGER } else { self.types.host(operand.ty) };
        let text = self.application(operator, operand.text);
        Some(Expr { text, level: Level::Unary, ty, values: operand.values.shifted(step) })
    }

    /// A value that a variable of an ordinal type can hold.
    pub(super) fn fitting(&mut self, ty: Ty) -> Expr {
        self.within(self.types.host(ty), self.types.values(ty))
    }

    fn within(&mut self, host: Ty, values: Interval) -> Expr {
        let expr = self.expression(host);
        if values.contains(expr.values) {
            expr
        } else if host == INTEGER && expr.values.count() > 1 && values.count() > 1 {
            expr.wrapped(values)
        } else {
            let value = self.value_in(values);
            self.exactly(host, value)
        }
    }

    /// Any value of an ordinal type that is no subrange.
    pub(super) fn expression(&mut self, host: Ty) -> Expr {
        self.part(|w| {
            let is_compound = w.g.chance(if host == BOOLEAN { 70 } else { 40 }) && w.g.spend();
            let compound = is_compound.then(|| w.operation(host)).flatten();
            let mut expr = compound.unwrap_or_else(|| w.leaf(host));
            expr.text = w.value_faults(expr.text);
            if w.g.chance(2) {
                (expr.text, expr.level) = (format!("({})", expr.text), Level::Unary);
            }
            expr
        })
    }

    fn leaf(&mut self, host: Ty) -> Expr {
        let named = match self.g.weighted([(2, 0), (6, 1), (2, 2)]) {
            0 => None,
            1 => self.place(Access::Read, &|types, ty| types.host(ty) == host).map(Expr::from),
            _ => self.named_constant(host),
        };
        named.unwrap_or_else(|| {
            let value = self.value_in(self.types.values(host));
            self.literal(host, value)
        })
    }

    fn named_constant(&mut self, ty: Ty) -> Option<Expr> {
        let (text, values) = self.choose(|_, meaning| match meaning {
            Meaning::Constant(other, values) if other == ty => Some(values),
            _ => None,
        })?;
        Some(Expr { text, level: Level::Unary, ty, values })
    }

    /// A variable or a constant of a type that is not ordinal.
    pub(super) fn whole_value(&mut self, ty: Ty) -> Option<String> {
        let constant = self.g.chance(40).then(|| self.named_constant(ty)).flatten();
        let variable = || self.place(Access::Read, &|_, other| other == ty).map(Expr::from);
        constant.or_else(variable).map(|expr| expr.text)
    }

    fn operation(&mut self, host: Ty) -> Option<Expr> {
        match (host, self.g.below(10)) {
            (INTEGER, 0..=5) => Some(self.arithmetic()),
            (INTEGER, 6) => Some(self.negation()),
            (INTEGER, 7 | 8) => {
                let host = self.ordinal_host();
                let operand = self.expression(host);
                self.applied("ord", operand, 0)
            }
            (BOOLEAN, 0..=3) => {
                let takes_any = self.g.may_rest_on(&OPERAND_TYPES);
                let host = if takes_any { self.ordinal_host() } else { INTEGER };
                let left = self.expression(host);
                Some(self.comparison(left))
            }
            (BOOLEAN, 4 | 5) => Some(self.connective()),
            (BOOLEAN, 6) => {
                let text = format!("not {}", self.operand(BOOLEAN, Level::Not).0);
                Some(Expr::boolean(text, Level::Not))
            }
            (BOOLEAN, 7 | 8) => self.pointer_test().or_else(|| Some(self.connective())),
            _ => self.neighbour(host),
        }
    }

    fn operand(&mut self, host: Ty, level: Level) -> (String, Interval) {
        let operand = self.expression(host);
        let values = operand.values;
        (self.or_misfit(&OPERAND_TYPE, operand.at(level), host), values)
    }

    fn arithmetic(&mut self) -> Expr {
        let sign = self.g.pick(["+", "-", "*", "div", "mod"]);
        let is_sum = matches!(sign, "+" | "-");
        let (level, tighter) =
            if is_sum { (Level::Sum, Level::Product) } else { (Level::Product, Level::Unary) };
        let ((left, a), (mut right, mut b)) =
            (self.operand(INTEGER, level), self.operand(INTEGER, tighter));
        if sign == "*" && a.reach().saturating_mul(b.reach()) > LARGEST_PRODUCT {
            (right, b) = ("1".into(), Interval::only(1));
        } else if matches!(sign, "div" | "mod") && b.contains(Interval::only(0)) {
            let divisor = self.g.pick([2, 3, 7, -2]);
            (right, b) = (divisor.to_string(), Interval::only(divisor));
        }
        let values = match sign {
            "+" => Interval { low: a.low + b.low, high: a.high + b.high },
            "-" => Interval { low: a.low - b.high, high: a.high - b.low },
            "*" => Interval::around_zero(a.reach() * b.reach()),
            "div" => Interval::around_zero(a.reach()),
            _ => Interval::around_zero(b.reach() - 1),
        };
        Expr::integer(format!("{left} {sign} {right}"), level, values)
    }

    fn negation(&mut self) -> Expr {
        let (operand, Interval { low, high }) = self.operand(INTEGER, Level::Unary);
        Expr::integer(format!("-{operand}"), Level::Unary, Interval { low: -high, high: -low })
    }

    fn neighbour(&mut self, host: Ty) -> Option<Expr> {
        let (operator, step) = self.g.pick([("succ", 1), ("pred", -1)]);
        let Interval { low, high } = self.types.values(host);
        let operand = if host == INTEGER {
            self.expression(host)
        } else if low < high {
            self.within(host, Interval { low: low.max(low - step), high: high.min(high - step) })
        } else {
            return None;
        };
        self.applied(operator, operand, step)
    }

    fn connective(&mut self) -> Expr {
        let (word, level, tighter) =
            self.g.pick([("and", Level::And, Level::Not), ("or", Level::Or, Level::And)]);
        let ((left, _), (right, _)) =
            (self.operand(BOOLEAN, level), self.operand(BOOLEAN, tighter));
        Expr::boolean(format!("{left} {word} {right}"), level)
    }

    fn comparison(&mut self, left: Expr) -> Expr {
        let sign = self.g.pick(["=", "<>", "<", "<=", ">", ">="]);
        let (right, _) = self.operand(self.types.host(left.ty), Level::Sum);
        let text = format!("{} {sign} {right}", left.at(Level::Sum));
        let text = self.or_fault(&OPERAND_TYPE, text, |w, _| {
            let operand = w.unordered_value();
            format!("{operand} {} {operand}", w.g.pick(["<", "<=", ">", ">="]))
        });
        let text = self.try_fault(&OPERAND_TYPE, text, |w| {
            let structure = w.place(Access::Mention, &Types::is_structure)?.text;
            Some(format!("{structure} {} {structure}", w.g.pick(["=", "<>"])))
        });
        let text =
            self.or_fault(&UNTYPED_NIL, text, |w, _| w.g.pick(["nil = nil", "nil <> nil"]).into());
        Expr::boolean(text, Level::Comparison)
    }

    pub(super) fn pointer_test(&mut self) -> Option<Expr> {
        let pointer = self.place(Access::Steady, &Types::is_pointer)?;
        let guarded = self.g.chance(50).then(|| self.guarded_comparison(&pointer)).flatten();
        if guarded.is_some() {
            return guarded;
        }
        let other = self.g.chance(60).then(|| self.whole_value(pointer.ty)).flatten();
        let other = self.or_misfit(&OPERAND_TYPE, other.unwrap_or("nil".into()), pointer.ty);
        let [left, right] = self.g.pick([[&pointer.text, &other], [&other, &pointer.text]]);
        let text = format!("{left} {} {right}", self.g.pick(["=", "<>"]));
        Some(Expr::boolean(text, Level::Comparison))
    }

    /// It is only safe because `and` and `or` stop early.
    fn guarded_comparison(&mut self, pointer: &Place) -> Option<Expr> {
        let cell = pointer.target(&self.types).filter(|_| !self.is_filling_a_cell)?;
        let part = self.part_of(cell, Access::Read, &Types::is_ordinal)?;
        let (guard, level) = self.g.pick([("<> nil and", Level::And), ("= nil or", Level::Or)]);
        let test = self.comparison(part.into()).text;
        Some(Expr::boolean(format!("{} {guard} {test}", pointer.text), level))
    }
}
