//! Operators: the rows of their tables, the rows that are missing, and precedence.

use sem_core::generate::{Code, Level};

use super::NewLang;
use super::expressions::LEAF;
use super::types::Ty;

const SIGNS: [&str; 15] =
    ["+", "-", "*", "/", "^", "&", "=", "<>", "!=", "<", "<=", ">", ">=", "and", "or"];

fn negated(operand: Code) -> Code {
    let space = if operand.level == Level::Unary { " " } else { "" };
    Code { text: format!("-{space}{}", operand.at(Level::Unary)), level: Level::Unary }
}

fn denied(operand: Code) -> Code {
    Code { text: format!("not {}", operand.at(Level::Not)), level: Level::Not }
}

pub(super) fn binary(left: Code, sign: &str, right: Code) -> Code {
    use Level::*;
    let (level, on_left, on_right) = match sign {
        "or" => (Or, Or, And),
        "and" => (And, And, Not),
        "&" => (Join, Join, Sum),
        "+" | "-" => (Sum, Sum, Product),
        "*" | "/" => (Product, Product, Unary),
        "^" => (Power, Primary, Unary),
        _ => (Comparison, Comparison, Join),
    };
    // A last operand may open with `not`, which then takes all that follows it.
    let is_open = right.level == Not && right.text.starts_with("not ");
    let (level, on_right) = if is_open { (level.min(Not), Not) } else { (level, on_right) };
    Code { text: format!("{} {sign} {}", left.at(on_left), right.at(on_right)), level }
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
            return negated(self.expr(ty, depth));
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
        binary(left, sign, right)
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
            1 => negated(self.small(ty)),
            _ => {
                binary(Code::atom(if ty == Ty::Float { "1.5" } else { "3" }), "^", Code::atom("2"))
            }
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
        binary(left, "&", right)
    }

    pub(super) fn truth(&mut self, depth: usize) -> Code {
        let sign = match self.g.weighted([(4, 0), (2, 1), (1, 2)]) {
            0 => self.g.pick(["=", "<>", "!=", "<", "<=", ">", ">="]),
            1 => self.g.pick(["and", "or"]),
            _ => return denied(self.expr(Ty::Boolean, depth)),
        };
        let (left, right) = self.row(rows(sign, true));
        binary(self.expr(left, depth), sign, self.expr(right, depth))
    }

    /// An operator with well-typed operands that its table does not list.
    pub(super) fn missing_row(&mut self) -> Code {
        let sign = if self.g.chance(25) { self.g.pick(["&", "="]) } else { self.g.pick(SIGNS) };
        match self.g.weighted([(10, 0), (1, 1), (1, 2), (1, 3), (1, 4)]) {
            1 => {
                let ty = self.g.pick([Ty::String, Ty::Boolean, Ty::Char]);
                negated(self.expr(ty, LEAF - 1))
            }
            2 => {
                let ty = self.g.pick([Ty::Integer, Ty::Float, Ty::String, Ty::Char]);
                denied(self.expr(ty, LEAF - 1))
            }
            3 => {
                let [low, middle, high] = [(); 3].map(|()| self.expr(Ty::Integer, LEAF));
                binary(binary(low, "<", middle), self.g.pick(["<", "="]), high)
            }
            4 if let Some(call) = self.void_call() => {
                let (call, (other, _)) = (Code::atom(call), self.row(rows(sign, true)));
                let other = self.expr(other, LEAF);
                if self.g.chance(50) {
                    binary(call, sign, other)
                } else {
                    binary(other, sign, call)
                }
            }
            _ => {
                // The nearest misses have two operands of one type, or two numbers.
                let is_near = self.g.chance(50);
                let (left, right) = self.row(rows(sign, false).filter(|&(left, right)| {
                    !is_near || left == right || left.is_number() && right.is_number()
                }));
                binary(self.expr(left, LEAF - 1), sign, self.expr(right, LEAF - 1))
            }
        }
    }
}
