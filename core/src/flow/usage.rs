//! Which variables some code mentions, assigns and reads, wherever in it that happens.
//!
//! These are the sets FV, AV and RV of Reynolds's *Theories of Programming Languages*. Assigning a
//! part of a variable assigns the variable, and reads only the indices on the way to that part.

use crate::Map;
use crate::ir::{ExprId, ExprKind, Mode, Op, Program, VarId};
use crate::source::Span;

/// Whom a change to a pointer's cell is counted against.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Cells {
    /// The cell is a part of the pointer: writing or freeing it assigns the pointer.
    OfPointer,
    /// The cell is apart: writing or freeing it only reads the pointer.
    Apart,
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
    let mut uses: Map<VarId, Uses> = Map::default();
    let mut pending: Vec<_> = statements.iter().rev().map(|&statement| (statement, None)).collect();
    // With a span, the expression is a place on the way to what is written there.
    while let Some((id, written)) = pending.pop() {
        let first = pending.len();
        let write = |place: ExprId| (place, Some(program[place].span));
        match (program[id].kind, written) {
            (ExprKind::Var(variable), Some(span)) => {
                uses.entry(variable).or_default().assigned.push(span)
            }
            (ExprKind::Var(variable), None) => {
                _ = uses.entry(variable).or_default().read.get_or_insert(program[id].span)
            }
            (ExprKind::Field(whole, _), Some(_)) => pending.push((whole, written)),
            (ExprKind::Index(whole, index), Some(_)) => {
                pending.extend([(whole, written), (index, None)])
            }
            (ExprKind::Deref(pointer), Some(_)) if cells == Cells::OfPointer => {
                pending.push((pointer, written))
            }
            (ExprKind::Assign(place, value), _) => pending.extend([write(place), (value, None)]),
            (ExprKind::Op(Op::Free, _), _) if cells == Cells::OfPointer => {
                pending.extend(
                    program.operands(id).flat_map(|pointer| [write(pointer), (pointer, None)]),
                );
            }
            (ExprKind::Call(callee, list), _)
                if program.arguments(callee, list).any(|(_, mode)| mode != Mode::Value) =>
            {
                for (argument, mode) in program.arguments(callee, list) {
                    pending.extend((mode != Mode::Value).then(|| write(argument)));
                    pending.extend((mode != Mode::Out).then_some((argument, None)));
                }
            }
            _ => pending.extend(program.operands(id).map(|operand| (operand, None))),
        }
        pending[first..].reverse();
    }
    uses
}
