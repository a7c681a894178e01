//! Why an instruction has failed. A back end only notices that it cannot go on, and asks here.

use sem_core::types::Integers;

use super::Runtime;
use crate::bytecode::{Instr, Pc};
use crate::{Trap, arithmetic};

impl Runtime<'_> {
    /// The trap for an instruction that failed on these values of its [inputs](Instr::inputs).
    pub fn fault(&self, pc: Pc, [a, b, c]: [u64; 3]) -> Trap {
        let (instr, heap) = (self.bytecode.code[pc as usize], &self.heap);
        let range = |(low, high)| Trap::Range { value: a as i64, low, high };
        if let Some(operation) = arithmetic::of(instr) {
            return operation(a as i64, b as i64).err().unwrap_or(Trap::Overflow);
        }
        match instr {
            Instr::Step() => Trap::Steps,
            Instr::LoadGlobalCell(..) | Instr::CheckAssigned(_) => Trap::Unassigned,
            Instr::LoadCell(..) if a != 0 => Trap::Unassigned,
            Instr::LoadVector(..)
            | Instr::StoreVector(..)
            | Instr::LoadElement(..)
            | Instr::StoreElement(..)
            | Instr::LoadItem(..)
            | Instr::StoreItem(..)
            | Instr::LoadItemFlag(..)
            | Instr::ClearItem(..) => heap.check_index(a, b).err().unwrap_or(Trap::Unassigned),
            Instr::CheckPointer(_) | Instr::Free(..) => {
                heap.check_pointer(a).err().unwrap_or(Trap::Null)
            }
            Instr::CheckDivisor(_) => Trap::DivisionByZero,
            Instr::CheckFloat(..) if f64::from_bits(a).is_nan() => Trap::Indeterminate,
            Instr::CheckFloat(..) => Trap::Overflow,
            Instr::CheckRange(..) => range((b as i64, c as i64)),
            Instr::CheckRangeImmediate(_, low, high) => range((low.into(), high.into())),
            Instr::CheckFinite(_) => range(Integers::Extended64.limits()),
            Instr::Add64(..)
            | Instr::AddImmediate64(..)
            | Instr::Subtract64(..)
            | Instr::Multiply64(..) => Trap::Overflow,
            _ => Trap::Null,
        }
    }
}
