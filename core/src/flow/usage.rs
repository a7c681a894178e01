//! Which variables some code mentions, assigns and reads, wherever in it that happens.
//!
//! These are the sets FV, AV and RV of Reynolds's *Theories of Programming Languages*. Assigning a
//! part of a variable assigns the variable, and reads only the indices on the way to that part.

use crate::Map;
use crate::ir::{ExprId, ExprKind, Mode, Op, Program, VarId};
use crate::source::Span;

/// What the use of a pointer's cell counts as for the pointer.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Cells {
    /// Whether a cell is apart from its pointer. If not, writing or freeing it assigns the pointer.
    pub are_apart: bool,
    /// Whether freeing a cell reads the pointer.
    pub free_reads: bool,
}

/// What is done with an expression.
#[derive(Clone, Copy, PartialEq)]
enum Access {
    Read,
    /// It is a place on the way to what is written at this span.
    Write(Span),
    /// It is a place that is named, but neither read nor written.
    Mention,
}

/// How one variable is used.
#[derive(Clone, Debug, Default)]
pub struct Uses {
    /// Where it is first read. Those that are read make up RV.
    pub read: Option<Span>,
    /// Where it is assigned. Those that are make up AV.
    pub assigned: Vec<Span>,
}

/// The variables that some statements mention, which make up FV, and how they use each.
/// The first value that a `let` gives is not an assignment.
pub fn usage(program: &Program, statements: &[ExprId], cells: Cells) -> Map<VarId, Uses> {
    use Access::{Mention, Read, Write};
    let mut uses: Map<VarId, Uses> = Map::default();
    let mut pending: Vec<_> = statements.iter().rev().map(|&statement| (statement, Read)).collect();
    while let Some((id, access)) = pending.pop() {
        let first = pending.len();
        let write = |place: ExprId| (place, Write(program[place].span));
        match (program[id].kind, access) {
            (ExprKind::Var(variable), _) => {
                let own = uses.entry(variable).or_default();
                match access {
                    Read => _ = own.read.get_or_insert(program[id].span),
                    Write(span) => own.assigned.push(span),
                    Mention => {}
                }
            }
            (ExprKind::Field(whole, _), _) => pending.push((whole, access)),
            (ExprKind::Index(whole, index), _) => pending.extend([(whole, access), (index, Read)]),
            (ExprKind::Deref(pointer), _) if !cells.are_apart => pending.push((pointer, access)),
            (ExprKind::Assign(place, value), _) => pending.extend([write(place), (value, Read)]),
            (ExprKind::Op(Op::Free, _), _) => {
                for pointer in program.operands(id) {
                    pending.extend((!cells.are_apart).then(|| write(pointer)));
                    pending.push((pointer, if cells.free_reads { Read } else { Mention }));
                }
            }
            (ExprKind::Call(callee, list), _)
                if program.arguments(callee, list).any(|(_, mode)| mode != Mode::Value) =>
            {
                for (argument, mode) in program.arguments(callee, list) {
                    pending.extend((mode != Mode::Value).then(|| write(argument)));
                    pending.extend((mode != Mode::Out).then_some((argument, Read)));
                }
            }
            _ => pending.extend(program.operands(id).map(|operand| (operand, Read))),
        }
        pending[first..].reverse();
    }
    uses
}
