//! Instructions as people read them.

use sem_core::ir::{ExprKind, Program};
use sem_core::source::Span;
use sem_core::types::TypeId;

use super::{Bytecode, Instr, Operand, Pc};

/// One instruction in words.
#[derive(Debug)]
pub struct Listed {
    /// The operation.
    pub name: &'static str,
    /// Its operands: `r` marks a register, `g` a global slot, `@` a position and `+` an offset.
    pub operands: Vec<String>,
    /// The text that it implements.
    pub span: Span,
}

impl Bytecode {
    /// The instruction at a position.
    pub fn listed(&self, program: &Program, pc: Pc) -> Listed {
        let (instr, site) = (self.code[pc as usize], program[self.sites[pc as usize].expr]);
        let mut operands = Vec::new();
        instr.each_operand(|operand| {
            operands.push(match (operand, site.kind) {
                (Operand::Word(bits), ExprKind::Float(_) | ExprKind::Op(..))
                    if program.types.is_float(site.ty) =>
                {
                    if site.ty == TypeId::FLOAT32 {
                        format!("{:?}", f32::from_bits(bits as u32))
                    } else {
                        format!("{:?}", f64::from_bits(bits))
                    }
                }
                (Operand::Word(word), _) => (word as i64).to_string(),
                (Operand::Immediate(value), _) => value.to_string(),
                (Operand::Count(count), _) => count.to_string(),
                (Operand::Reg(register) | Operand::Out(register), _) => format!("r{register}"),
                (Operand::Slot(slot), _) => format!("g{slot}"),
                (Operand::Pc(target), _) => format!("@{target}"),
                (Operand::Offset(offset), _) => format!("+{offset}"),
                (Operand::TableId(table), _) => format!("table {table}"),
                (Operand::LayoutId(layout), _) => format!("layout {}", layout.raw()),
                (Operand::ServiceId(id), _) => format!("{:?}", self.services[id as usize].0),
                (Operand::RoutineId(id), _) => program.full_name(self.routines[id].function),
                (Operand::ExprId(_), _) => return,
            });
        });
        operands
            .extend(self.sites[pc as usize].on_null.map(|maker| format!("or if null @{maker}")));
        Listed { name: Instr::name(instr), operands, span: site.span }
    }
}
