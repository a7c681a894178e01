//! The operator tables: for each operator, every pair of types that it takes.

use sem_core::prelude::*;

const INTEGER: TypeId = TypeId::INT32;
const FLOAT: TypeId = TypeId::FLOAT32;
const STRING: TypeId = TypeId::STRING;
const CHAR: TypeId = TypeId::CHAR;
const BOOLEAN: TypeId = TypeId::BOOL;

const MINUS: &[Overload] = &[Overload(&[INTEGER], INTEGER), Overload(&[FLOAT], FLOAT)];

const NOT: &[Overload] = &[Overload(&[BOOLEAN], BOOLEAN)];

const EQUALITY: &[Overload] = &[
    Overload(&[INTEGER, INTEGER], INTEGER),
    Overload(&[INTEGER, FLOAT], FLOAT),
    Overload(&[FLOAT, INTEGER], FLOAT),
    Overload(&[FLOAT, FLOAT], FLOAT),
    Overload(&[STRING, STRING], STRING),
];

/// Arithmetic and order: the rows of equality, but for strings.
const NUMBERS: &[Overload] = EQUALITY.split_at(4).0;

const CONCATENATION: &[Overload] = &[
    Overload(&[STRING, STRING], STRING),
    Overload(&[STRING, INTEGER], STRING),
    Overload(&[INTEGER, STRING], STRING),
    Overload(&[INTEGER, INTEGER], STRING),
    Overload(&[STRING, FLOAT], STRING),
    Overload(&[FLOAT, STRING], STRING),
    Overload(&[FLOAT, FLOAT], STRING),
    Overload(&[STRING, CHAR], STRING),
    Overload(&[CHAR, STRING], STRING),
    Overload(&[CHAR, CHAR], STRING),
    Overload(&[STRING, BOOLEAN], STRING),
    Overload(&[BOOLEAN, STRING], STRING),
    Overload(&[BOOLEAN, BOOLEAN], STRING),
];

pub(super) fn table(op: Op) -> &'static [Overload] {
    match op {
        Op::Negate => MINUS,
        Op::Not => NOT,
        Op::Concatenate => CONCATENATION,
        Op::Equal | Op::NotEqual => EQUALITY,
        _ => NUMBERS,
    }
}
