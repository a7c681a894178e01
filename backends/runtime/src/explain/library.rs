//! What is said about a trap inside a function that has no text in the source, at the call of it.

use sem_core::diagnostic::Diagnostic;
use sem_core::ir::FuncId;
use sem_core::source::{Excerpt, Span};

use super::Explainer;
use crate::Trap;

impl Explainer<'_> {
    /// The error of a `call`, unless the usual words for the trap will do.
    pub(super) fn describe_call(
        &self,
        trap: Trap,
        callee: FuncId,
        call: Span,
    ) -> Option<Diagnostic> {
        let (program, function) = (self.program, &self.program.functions[callee]);
        if program.entry == Some(callee) {
            return None;
        }
        let name = Excerpt(&function.name);
        let error = |code, message: String| Diagnostic::coded(code, call, message);
        Some(match (trap, function.precondition) {
            (Trap::Null, Some(precondition)) => error(
                "runtime::precondition",
                format!("the precondition of `{name}` does not hold"),
            )
            .label(format!("this needs {precondition}")),
            (Trap::Unimplemented, _) => {
                error("runtime::unimplemented", format!("`{name}` has no implementation to run"))
                    .label("called here")
                    .related(function.span, "it is only specified")
                    .help(format!("define `{name}` in the implementation of its type"))
            }
            (Trap::Dangling { allocated, freed }, _) => {
                error("runtime::dangling", format!("`{name}` reaches a cell that has been freed"))
                    .label("used after the cell was freed")
                    .related(program[allocated].span, "the cell was allocated here")
                    .related(program[freed].span, "and freed here")
                    .help(
                        "after an assignment both variables share their cells; make a copy instead",
                    )
            }
            (Trap::Unassigned, _) => {
                let message =
                    format!("`{name}` reads an argument, or a part of one, that is unassigned");
                error("runtime::unassigned", message).label("in this call")
            }
            _ => return None,
        })
    }
}
