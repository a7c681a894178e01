//! The operations that can fail, as every back end must perform them.

use sem_core::types::Integers;

use crate::Trap;
use crate::bytecode::Instr;

const INFINITY: i64 = Integers::INFINITY;

/// An operation on two integers.
pub type Operation = fn(i64, i64) -> Result<i64, Trap>;

/// The operation of an instruction that divides, or whose operands may be infinite.
pub fn of(instr: Instr) -> Option<Operation> {
    Some(match instr {
        Instr::Divide32(..) | Instr::Divide64(..) => divide,
        Instr::DivideLong(..) => divide_wrapping,
        Instr::Remainder(..) => remainder,
        Instr::AddExtended(..) => add_extended,
        Instr::SubtractExtended(..) => subtract_extended,
        Instr::MultiplyExtended(..) => multiply_extended,
        Instr::DivideExtended(..) => divide_extended,
        Instr::RemainderExtended(..) => remainder_extended,
        _ => return None,
    })
}

#[inline]
fn checked(result: Option<i64>) -> Result<i64, Trap> {
    result.ok_or(Trap::Overflow)
}

/// The quotient, rounded toward zero.
#[inline]
pub fn divide(left: i64, right: i64) -> Result<i64, Trap> {
    if right == 0 { Err(Trap::DivisionByZero) } else { checked(left.checked_div(right)) }
}

/// The same, where the one quotient that does not fit wraps round.
#[inline]
pub fn divide_wrapping(left: i64, right: i64) -> Result<i64, Trap> {
    if right == 0 { Err(Trap::DivisionByZero) } else { Ok(left.wrapping_div(right)) }
}

/// The remainder, with the sign of the dividend.
#[inline]
pub fn remainder(left: i64, right: i64) -> Result<i64, Trap> {
    if right == 0 { Err(Trap::DivisionByZero) } else { Ok(left.wrapping_rem(right)) }
}

/// An integer to a power. A negative exponent gives the reciprocal, rounded toward zero.
pub(crate) fn power(integers: Integers, base: i64, exponent: i64) -> Result<i64, Trap> {
    match (base, u32::try_from(exponent)) {
        (0, _) if exponent < 0 => Err(Trap::DivisionByZero),
        (1 | -1, _) => Ok(if exponent % 2 == 0 { 1 } else { base }),
        _ if exponent < 0 => Ok(0),
        (_, Ok(exponent)) if integers == Integers::Wrapping32 => {
            Ok((base as i32).wrapping_pow(exponent).into())
        }
        (_, exponent) => checked(exponent.ok().and_then(|exponent| base.checked_pow(exponent))),
    }
}

/// Whether an extended integer is finite. The three words that are not are neighbours, round the end.
#[inline]
pub fn is_finite(value: i64) -> bool {
    value.wrapping_sub(INFINITY) as u64 > 2
}

#[inline]
fn finite(result: Option<i64>) -> Result<i64, Trap> {
    checked(result.filter(|&value| is_finite(value)))
}

/// A sum in which an infinity absorbs any finite addend.
#[inline]
pub fn add_extended(left: i64, right: i64) -> Result<i64, Trap> {
    if is_finite(left) {
        if is_finite(right) { finite(left.checked_add(right)) } else { Ok(right) }
    } else if left != right.wrapping_neg() {
        Ok(left)
    } else {
        Err(Trap::Indeterminate)
    }
}

/// A difference of integers that may be infinite.
#[inline]
pub fn subtract_extended(left: i64, right: i64) -> Result<i64, Trap> {
    add_extended(left, right.wrapping_neg())
}

/// A product of integers that may be infinite.
#[inline]
pub fn multiply_extended(left: i64, right: i64) -> Result<i64, Trap> {
    if is_finite(left) && is_finite(right) {
        return finite(left.checked_mul(right));
    }
    match left.signum() * right.signum() {
        0 => Err(Trap::Indeterminate),
        sign => Ok(sign * INFINITY),
    }
}

/// A quotient of integers that may be infinite.
#[inline]
pub fn divide_extended(left: i64, right: i64) -> Result<i64, Trap> {
    match (is_finite(left), is_finite(right)) {
        (false, false) => Err(Trap::Indeterminate),
        (false, true) if right != 0 => Ok(left * right.signum()),
        _ => divide(left, right),
    }
}

/// A remainder of integers that may be infinite.
#[inline]
pub fn remainder_extended(left: i64, right: i64) -> Result<i64, Trap> {
    if is_finite(left) || right == 0 { remainder(left, right) } else { Err(Trap::Indeterminate) }
}

/// Whether the result of an operation on floats is allowed, in a language where those can fail.
#[inline]
pub fn is_sound(result: f64, left: f64, right: f64) -> bool {
    result.is_finite() || !result.is_nan() && (left.is_infinite() || right.is_infinite())
}

/// The double for an integer that may be infinite.
#[inline]
pub fn extended_to_float(value: i64) -> f64 {
    if is_finite(value) { value as f64 } else { value as f64 * f64::INFINITY }
}
