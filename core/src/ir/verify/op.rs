//! The types that each primitive operation takes and gives.

use crate::ir::{Check, ExprId, Op, Program, Reading};
use crate::types::{Type, TypeId, Types};

pub(super) fn fits(program: &Program, op: Op, operands: &[ExprId], result: TypeId) -> bool {
    let types = &program.types;
    let operands: Vec<TypeId> = operands.iter().map(|&id| types.erase(program[id].ty)).collect();
    let result = types.erase(result);
    let is_number = |ty| matches!(types[ty], Type::Int(_)) || types.is_float(ty);
    let is_object = |ty| ty == TypeId::NULL || types.class(ty).is_some();
    let are_values = !operands.contains(&TypeId::VOID);
    match (op, &operands[..]) {
        (
            Op::Add | Op::Subtract | Op::Multiply | Op::Divide | Op::Remainder | Op::Power,
            &[left, right],
        ) => left == right && left == result && is_number(left),
        (Op::Negate, &[operand]) => operand == result && is_number(operand),
        (Op::Not, &[TypeId::BOOL]) => result == TypeId::BOOL,
        (Op::Equal | Op::NotEqual, &[left, right]) => {
            left == right && are_values && result == TypeId::BOOL
        }
        (Op::Less | Op::LessOrEqual | Op::Greater | Op::GreaterOrEqual, &[left, right]) => {
            let is_generic = matches!(types[left], Type::Param(_));
            let is_structure = types.is_aggregate(left) || matches!(types[left], Type::Pointer(_));
            let ordered =
                types.is_ordinal(left) || types.is_float(left) || is_generic || is_structure;
            left == right && ordered && result == TypeId::BOOL
        }
        (Op::Concatenate, &[TypeId::STRING, TypeId::STRING]) => result == TypeId::STRING,
        (Op::Convert, &[from]) => converts(types, from, result),
        (Op::IsInstance(_), &[object]) => is_object(object) && result == TypeId::BOOL,
        (Op::ClassName, &[object]) => is_object(object) && result == types.string(),
        (Op::Length, &[vector]) => {
            matches!(types[vector], Type::Vector(_)) && result == TypeId::INT32
        }
        (Op::New, &[]) => matches!(types.structure(result), Type::Class(_) | Type::Pointer(_)),
        (Op::New, &[TypeId::INT32]) => matches!(types[result], Type::Vector(_)),
        (Op::Free, &[pointer]) => {
            matches!(types.structure(pointer), Type::Pointer(_)) && result == TypeId::VOID
        }
        (Op::Print | Op::ReportLeaks, _) => are_values && result == TypeId::VOID,
        (Op::WriteByte, &[value]) => matches!(types[value], Type::Int(_)) && result == TypeId::VOID,
        (Op::Read(Reading::Byte), &[]) => result == TypeId::INT32,
        (Op::Read(_), &[]) => {
            is_number(result) || [TypeId::BOOL, TypeId::CHAR, TypeId::STRING].contains(&result)
        }
        (Op::Check(check), _) => can_check(types, check, &operands) && result == TypeId::VOID,
        _ => false,
    }
}

fn converts(types: &Types, from: TypeId, to: TypeId) -> bool {
    match (&types[from], &types[to]) {
        (Type::Null, _) => types.is_nullable(to),
        (&Type::Class(from), &Type::Class(to)) => {
            types.classes.is_subclass(from, to) || types.classes.is_subclass(to, from)
        }
        (Type::Int(_), Type::Float32 | Type::Float64) => true,
        (_, Type::String) => types.is_ordinal(from) || types.is_float(from),
        _ => types.is_ordinal(from) && types.is_ordinal(to),
    }
}

fn can_check(types: &Types, check: Check, operands: &[TypeId]) -> bool {
    let ordinals = operands.iter().all(|&ty| ty == operands[0] && types.is_ordinal(ty));
    match check {
        Check::SameBounds => ordinals && operands.len() == 4,
        Check::NonEmptyRange => ordinals && operands.len() == 2,
        Check::DistinctLabels => ordinals,
        Check::Implemented => operands.is_empty(),
        Check::Size => operands == [TypeId::FLOAT64; 2],
    }
}
