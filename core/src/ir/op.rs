//! The primitive operations of the IR. The types of the operands choose among their variants: the
//! same `Add` wraps on one kind of integer and is checked on another.

use crate::hierarchy::ClassId;

/// A primitive operation.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Op {
    /// The sum of two numbers of one type.
    Add,
    /// Their difference.
    Subtract,
    /// Their product.
    Multiply,
    /// Their quotient, which for integers is rounded toward zero.
    Divide,
    /// The remainder, with the sign of the dividend.
    Remainder,
    /// The first to the power of the second.
    Power,
    /// The negation of a number.
    Negate,
    /// The negation of a truth value.
    Not,
    /// Whether two values of one type are equal: references by identity, strings, arrays and
    /// records by their contents.
    Equal,
    /// The opposite of `Equal`.
    NotEqual,
    /// Compares two values of one type: numbers and ordinals by size, arrays and records part by
    /// part, and pointers by when their cells were allocated, with null first.
    Less,
    /// Compares as `Less` does.
    LessOrEqual,
    /// Compares as `Less` does.
    Greater,
    /// Compares as `Less` does.
    GreaterOrEqual,
    /// Joins two strings.
    Concatenate,
    /// Converts a value to the node's type: an integer to a float, a value to its printed form,
    /// between ordinal types or between classes. It fails if the new type has no such value.
    Convert,
    /// Whether a reference is to an object of this class or a descendant.
    IsInstance(ClassId),
    /// The name of an object's class.
    ClassName,
    /// The number of elements of a vector.
    Length,
    /// Makes what the node's type refers to: an object, a pointer's cell, or a vector of the length
    /// that is its operand.
    New,
    /// Releases the cell that a pointer points to.
    Free,
    /// Warns of the cells that were never freed and that no operand reaches.
    ReportLeaks,
    /// Writes its operands, with nothing between them.
    Print,
    /// Writes the lowest byte of an integer.
    WriteByte,
    /// Reads a value of the node's type.
    Read(Reading),
    /// Stops the program unless its operands pass a check.
    Check(Check),
}

/// How input is divided into values.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Reading {
    /// The next byte, or -1 at the end.
    Byte,
    /// After white space, the longest text that is a value of the type.
    Prefix,
    /// After white space, everything up to the next.
    Word,
}

/// A condition that a declaration or a call must meet when the program runs.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Check {
    /// Of four ordinals, the first two are the same range as the last two.
    SameBounds,
    /// Of two ordinals, the first is not the greater.
    NonEmptyRange,
    /// No two of its ordinals are equal.
    DistinctLabels,
    /// Of two floats, the first, which counts the scalars in a variable, is not over the second.
    Size,
    /// The function has an implementation. This is the body of one that has none, so it always fails.
    Implemented,
}

impl Op {
    /// Whether it compares two values and gives a truth value.
    pub fn is_comparison(self) -> bool {
        use Op::{Equal, Greater, GreaterOrEqual, Less, LessOrEqual, NotEqual};
        matches!(self, Equal | NotEqual | Less | LessOrEqual | Greater | GreaterOrEqual)
    }

    /// Its symbol in the IR's text, if it is written between its operands.
    pub(super) fn infix(self) -> Option<&'static str> {
        Some(match self {
            Op::Add => "+",
            Op::Subtract => "-",
            Op::Multiply => "*",
            Op::Divide => "/",
            Op::Remainder => "%",
            Op::Power => "^",
            Op::Equal => "==",
            Op::NotEqual => "!=",
            Op::Less => "<",
            Op::LessOrEqual => "<=",
            Op::Greater => ">",
            Op::GreaterOrEqual => ">=",
            Op::Concatenate => "++",
            _ => return None,
        })
    }
}

/// A syntax tree has the operator's own text too, so its meaning is left out.
impl serde::Serialize for Op {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_unit()
    }
}
