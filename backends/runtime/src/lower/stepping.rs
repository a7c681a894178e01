//! Noting what a stepper needs. None of it is done for a program that is only to be run.

use sem_core::ir::{Callee, ExprId, ExprKind, FuncId, Program, Role, VarId};
use sem_core::source::Span;
use sem_core::types::Type;

use super::Lowerer;
use crate::bytecode::{Holder, Instr};

/// Whether variables hold closures and nothing else is called. Then no variable need be a global, and
/// a picture can show which one each closure holds.
pub(super) fn has_closures_to_draw(program: &Program) -> bool {
    let mut written = program.variables.iter().filter(|variable| variable.role != Role::Temporary);
    let is_direct =
        |kind| matches!(kind, ExprKind::Call(Callee::Function(..) | Callee::Method(_), _));
    !program.semantics.nests_procedures
        && written.any(|variable| matches!(program.types[variable.ty], Type::Function(..)))
        && !program.exprs.iter().any(|expr| is_direct(expr.kind))
}

impl Lowerer<'_> {
    /// Brings a variable that has its home into scope.
    pub(super) fn note_variable(&mut self, variable: VarId) {
        let (program, own) = (self.program, &self.program.variables[variable]);
        let is_a_procedure = || {
            program.semantics.nests_procedures
                && matches!(program.types[own.ty], Type::Function(..))
        };
        if !self.is_stepped || own.role == Role::Temporary || is_a_procedure() {
            return;
        }
        let home = self.homes[variable];
        let holder = if self.is_boxed(variable) {
            Holder::Boxed(home.register)
        } else if self.storage.variables[variable].is_global() {
            let slot = self.global_slot(variable);
            Holder::Global(slot, home.flag.map(|_| slot + 1))
        } else {
            Holder::Register(home.register, home.flag)
        };
        let links = &mut self.out.variables.links;
        links.push((variable, holder, self.frame.scope));
        self.frame.scope = Some(links.len() as u32 - 1);
    }

    /// Makes the next instruction a place to stop at, unless what follows has nothing to watch.
    pub(super) fn note_statement(&mut self, statement: ExprId) {
        let (kind, mut span) = (self.program[statement].kind, self.program[statement].span);
        match kind {
            _ if !self.is_stepped => return,
            ExprKind::Block(_) | ExprKind::Let(_, None) => return,
            ExprKind::If(test, ..) | ExprKind::While(test, _) => span = self.program[test].span,
            _ => {}
        }
        if !span.is_built_in() {
            self.out.variables.statements.insert(self.here(), span);
        }
    }

    /// Adds a place to stop at while a block's variables still show what its last statement did.
    pub(super) fn note_end_of_scope(&mut self, block: ExprId) {
        let span = self.program[block].span;
        if !span.is_built_in() {
            self.out.variables.statements.insert(self.here(), Span::at(span.end));
            self.emit(block, Instr::Jump(self.here() + 1));
        }
    }

    pub(super) fn note_captures(&mut self, function: FuncId) {
        if self.is_stepped && self.program.semantics.nests_procedures {
            self.out.variables.declared_in.insert(function, self.function);
        } else if self.is_stepped {
            let captures = self.storage.closures[function].captures.iter();
            let captures = captures.map(|&variable| (variable, self.is_boxed(variable))).collect();
            self.out.variables.captures.insert(function, captures);
        }
    }
}
