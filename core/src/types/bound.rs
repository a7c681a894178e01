//! The bounds of ranges and arrays. A bound is a constant, or a constant away from a variable that
//! never changes, so the checker can say which values to compare when the program runs.

use super::{Type, TypeId, Types};
use crate::ir::VarId;

/// The ordinal `base + offset`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Bound {
    /// The part that is not known yet.
    pub base: Base,
    /// The part that is.
    pub offset: i64,
}

/// The variable part of a [`Bound`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Base {
    /// None: the bound is a constant.
    Zero,
    /// A variable of an ordinal type that is set once, before the bound is needed.
    Variable(VarId),
    /// A bound that unification has yet to find.
    Unknown(u32),
}

impl Bound {
    /// A bound that is known now.
    pub fn constant(value: i64) -> Bound {
        Bound { base: Base::Zero, offset: value }
    }

    /// The value of a variable.
    pub fn variable(variable: VarId) -> Bound {
        Bound { base: Base::Variable(variable), offset: 0 }
    }

    /// This bound, moved by a constant.
    pub fn plus(self, offset: i64) -> Bound {
        Bound { offset: self.offset.wrapping_add(offset), ..self }
    }

    /// The value, if it is known now.
    pub fn as_constant(self) -> Option<i64> {
        (self.base == Base::Zero).then_some(self.offset)
    }
}

impl Types {
    /// The first and the last value of an ordinal type or a range.
    pub fn bounds(&self, ty: TypeId) -> Option<(Bound, Bound)> {
        let (low, high) = match self[ty] {
            Type::Range(_, low, high) => return Some((low, high)),
            Type::Bool => (0, 1),
            Type::Char => (0, char::MAX as i64),
            Type::Int(integers) => integers.limits(),
            _ => (0, self.enum_constants(ty)?.len() as i64 - 1),
        };
        Some((Bound::constant(low), Bound::constant(high)))
    }
}
