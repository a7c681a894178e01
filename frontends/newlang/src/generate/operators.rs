//! Operators: the rows of their tables, the rows that are missing, and precedence.

use super::NewLang;
use super::expressions::LEAF;
use super::types::Ty;

/// How tightly an expression binds, loosest first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Level {
    Or,
    And,
    Not,
    Comparison,
    Join,
    Sum,
    Product,
    Minus,
    Power,
    Atom,
}

/// The text of an expression, with what is needed to put it inside another.
pub(super) struct Code {
    pub(super) text: String,
    pub(super) level: Level,
}

const SIGNS: [&str; 15] =
    ["+", "-", "*", "/", "^", "&", "=", "<>", "!=", "<", "<=", ">", ">=", "and", "or"];

impl Code {
    pub(super) fn atom(text: impl Into<String>) -> Code {
        Code { text: text.into(), level: Level::Atom }
    }

    /// The text, in parentheses if it binds less tightly than a level.
    fn at(self, level: Level) -> String {
        if self.level < level { format!("({})", self.text) } else { self.text }
    }

    fn negated(self) -> Code {
        let space = if self.level == Level::Minus { " " } else { "" };
        Code { text: format!("-{space}{}", self.at(Level::Minus)), level: Level::Minus }
    }

    fn denied(self) -> Code {
        Code { text: format!("not {}", self.at(Level::Not)), level: Level::Not }
    }

    pub(super) fn binary(self, sign: &str, right: Code) -> Code {
        use Level::*;
        let (level, on_left, on_right) = match sign {
            "or" => (Or, Or, And),
            "and" => (And, And, Not),
            "&" => (Join, Join, Sum),
            "+" | "-" => (Sum, Sum, Product),
            "*" | "/" => (Product, Product, Minus),
            "^" => (Power, Atom, Minus),
            _ => (Comparison, Comparison, Join),
        };
        // A last operand may open with `not`, which then takes all that follows it.
        let is_open = right.level == Not && right.text.starts_with("not ");
        let (level, on_right) = if is_open { (level.min(Not), Not) } else { (level, on_right) };
        Code { text: format!("{} {sign} {}", self.at(on_left), right.at(on_right)), level }
    }
}

/// Whether the table of a binary operator has a row for two types.
fn has_row(sign: &str, left: Ty, right: Ty) -> bool {
    let are_numbers = left.is_number() && right.is_number();
    match sign {
        "and" | "or" => [left, right] == [Ty::Boolean; 2],
        "&" => left == right || left == Ty::String || right == Ty::String,
        "=" | "<>" | "!=" => are_numbers || [left, right] == [Ty::String; 2],
        _ => are_numbers,
    }
}

/// The rows of a binary operator's table, or those that it lacks.
fn rows(sign: &str, are_listed: bool) -> impl Iterator<Item = (Ty, Ty)> {
    let pairs = Ty::ALL.into_iter().flat_map(|left| Ty::ALL.map(|right| (left, right)));
    pairs.filter(move |&(left, right)| has_row(sign, left, right) == are_listed)
}

impl NewLang<'_> {
    fn row(&mut self, rows: impl Iterator<Item = (Ty, Ty)>) -> (Ty, Ty) {
        self.g.pick_from(rows).unwrap_or((Ty::Integer, Ty::Integer))
    }

    /// A divisor is a positive literal, and a power is made of small ones, so neither can fail.
    pub(super) fn arithmetic(&mut self, ty: Ty, depth: usize) -> Code {
        if self.g.chance(12) {
            return self.expr(ty, depth).negated();
        }
        let sign = self.g.pick(["+", "-", "*", "/", "^"]);
        let is_float = |&(left, right): &(Ty, Ty)| left == Ty::Float || right == Ty::Float;
        let (left, right) =
            self.row(rows(sign, true).filter(|row| is_float(row) == (ty == Ty::Float)));
        let (left, right) = match sign {
            "^" => (self.small(left), self.exponent(right)),
            "/" => (self.expr(left, depth), self.small(right)),
            // Squaring a float in a loop would soon make it infinite.
            "*" if ty == Ty::Float => (self.small(left), self.expr(right, depth)),
            _ => (self.expr(left, depth), self.expr(right, depth)),
        };
        left.binary(sign, right)
    }

    fn small(&mut self, ty: Ty) -> Code {
        Code::atom(self.g.pick(if ty == Ty::Float {
            ["0.5", "1.5", "2.0"]
        } else {
            ["2", "3", "4"]
        }))
    }

    fn exponent(&mut self, ty: Ty) -> Code {
        match self.g.weighted([(4, 0), (1, 1), (1, 2)]) {
            0 => self.small(ty),
            1 => self.small(ty).negated(),
            _ => Code::atom(if ty == Ty::Float { "1.5" } else { "3" }).binary("^", Code::atom("2")),
        }
    }

    /// Of two strings, one is a literal, so that no loop can double a string again and again.
    pub(super) fn concatenation(&mut self, depth: usize) -> Code {
        let (left, right) = match self.row(rows("&", true)) {
            (Ty::String, Ty::String) => {
                let (short, any) =
                    (Code::atom(self.literal(Ty::String)), self.expr(Ty::String, depth));
                if self.g.chance(50) { (short, any) } else { (any, short) }
            }
            (left, right) => (self.expr(left, depth), self.expr(right, depth)),
        };
        left.binary("&", right)
    }

    pub(super) fn truth(&mut self, depth: usize) -> Code {
        let sign = match self.g.weighted([(4, 0), (2, 1), (1, 2)]) {
            0 => self.g.pick(["=", "<>", "!=", "<", "<=", ">", ">="]),
            1 => self.g.pick(["and", "or"]),
            _ => return self.expr(Ty::Boolean, depth).denied(),
        };
        let (left, right) = self.row(rows(sign, true));
        self.expr(left, depth).binary(sign, self.expr(right, depth))
    }

    /// An operator with well-typed operands that its table does not list.
    pub(super) fn missing_row(&mut self) -> Code {
        let sign = if self.g.chance(25) { self.g.pick(["&", "="]) } else { self.g.pick(SIGNS) };
        match self.g.weighted([(10, 0), (1, 1), (1, 2), (1, 3), (1, 4)]) {
            1 => {
                let ty = self.g.pick([Ty::String, Ty::Boolean, Ty::Char]);
                self.expr(ty, LEAF - 1).negated()
            }
            2 => {
                let ty = self.g.pick([Ty::Integer, Ty::Float, Ty::String, Ty::Char]);
                self.expr(ty, LEAF - 1).denied()
            }
            3 => {
                let [low, middle, high] = [(); 3].map(|()| self.expr(Ty::Integer, LEAF));
                low.binary("<", middle).binary(self.g.pick(["<", "="]), high)
            }
            4 if let Some(call) = self.void_call() => {
                let (call, (other, _)) = (Code::atom(call), self.row(rows(sign, true)));
                let other = self.expr(other, LEAF);
                if self.g.chance(50) { call.binary(sign, other) } else { other.binary(sign, call) }
            }
            _ => {
                // The nearest misses have two operands of one type, or two numbers.
                let is_near = self.g.chance(50);
                let (left, right) = self.row(rows(sign, false).filter(|&(left, right)| {
                    !is_near || left == right || left.is_number() && right.is_number()
                }));
                self.expr(left, LEAF - 1).binary(sign, self.expr(right, LEAF - 1))
            }
        }
    }
}
