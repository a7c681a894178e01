//! What a stepper needs to know: where statements start, and where each variable is kept.

use rustc_hash::FxHashMap;
use sem_core::ir::{FuncId, VarId};
use sem_core::source::Span;

use super::{Pc, Reg};

/// The debugging information of a program.
#[derive(Debug, Default)]
pub struct Variables {
    /// The text of the statement that starts at an instruction.
    pub statements: FxHashMap<Pc, Span>,
    /// The variables that each closure holds, and whether it holds them in boxes.
    pub captures: FxHashMap<FuncId, Vec<(VarId, bool)>>,
    /// The function that each nested procedure is declared in.
    pub declared_in: FxHashMap<FuncId, FuncId>,
    /// For each instruction, its innermost variable, as a position in `links`.
    pub(crate) scopes: Vec<Option<u32>>,
    /// A variable, and the one that was declared before it.
    pub(crate) links: Vec<(VarId, Holder, Option<u32>)>,
}

/// Where a variable's value is.
#[derive(Clone, Copy, Debug)]
pub enum Holder {
    /// In a register, with its flag in another if it has one.
    Register(Reg, Option<Reg>),
    /// In a global slot, likewise.
    Global(u32, Option<u32>),
    /// In the box that a register refers to.
    Boxed(Reg),
}

impl Variables {
    /// The variables of its own routine that are in scope at an instruction, the newest first.
    pub fn at(&self, pc: Pc) -> impl Iterator<Item = (VarId, Holder)> {
        let link = |position: Option<u32>| position.map(|position| self.links[position as usize]);
        let newest = link(self.scopes.get(pc as usize).copied().flatten());
        std::iter::successors(newest, move |&(.., older)| link(older))
            .map(|(variable, holder, _)| (variable, holder))
    }
}
