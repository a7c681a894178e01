//! Turning a trap into an error, with the calls that led to it.

mod library;
mod messages;

use sem_core::diagnostic::Diagnostic;
use sem_core::ir::{FuncId, Program};
use sem_core::source::{Source, Span};

use crate::bytecode::{Bytecode, Pc};
use crate::{Limits, Trap};

/// Why a run stopped.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct RuntimeError {
    /// The error, at the place where it happened.
    pub diagnostic: Diagnostic,
    /// The calls in progress, innermost first, with repetitions folded.
    pub stack: Vec<Frames>,
}

/// A call in progress.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Frame {
    /// The name of the function.
    pub function: String,
    /// What it was doing.
    pub span: Span,
}

/// A part of a call stack.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Frames {
    /// One frame, this many times in a row.
    Repeated(Frame, usize),
    /// This many frames, left out.
    Omitted(usize),
}

pub(crate) struct Explainer<'a> {
    pub(crate) program: &'a Program,
    pub(crate) bytecode: &'a Bytecode,
    pub(crate) source: &'a Source,
    pub(crate) limits: Limits,
    pub(crate) bad_input: &'a [u8],
}

impl Explainer<'_> {
    /// `pcs` are the failed instruction and the calls that led to it, innermost first.
    pub(crate) fn explain(&self, trap: Trap, pcs: &[Pc]) -> RuntimeError {
        let expr_at = |pc: Pc| self.bytecode.sites[pc as usize].expr;
        let frame =
            |&pc: &Pc| (self.bytecode.routine_at(pc).function, self.program[expr_at(pc)].span);
        let frames: Vec<_> =
            pcs.iter().map(frame).filter(|(_, span)| !span.is_built_in()).collect();
        let callee = pcs.iter().map(frame).take_while(|(_, span)| span.is_built_in()).last();
        // What fails inside a predefined function is shown at the call of that function.
        let span = frames.first().map_or(Span::at(0), |&(_, span)| span);
        let of_callee = callee.and_then(|(callee, _)| self.describe_call(trap, callee, span));
        let diagnostic = of_callee.unwrap_or_else(|| self.describe(trap, expr_at(pcs[0]), span));
        RuntimeError { diagnostic, stack: self.fold(&frames) }
    }

    fn fold(&self, frames: &[(FuncId, Span)]) -> Vec<Frames> {
        const KEPT_AT_EACH_END: usize = 8;
        let runs: Vec<_> = frames.chunk_by(|a, b| a == b).collect();
        let show = |run: &&[(FuncId, Span)]| {
            let (function, span) = run[0];
            let is_entry = Some(function) == self.program.entry;
            let function =
                if is_entry { "the program".into() } else { self.program.full_name(function) };
            Frames::Repeated(Frame { function, span }, run.len())
        };
        if runs.len() <= 2 * KEPT_AT_EACH_END + 1 {
            return runs.iter().map(show).collect();
        }
        let (inner, rest) = runs.split_at(KEPT_AT_EACH_END);
        let (middle, outer) = rest.split_at(rest.len() - KEPT_AT_EACH_END);
        let omitted = Frames::Omitted(middle.iter().map(|run| run.len()).sum());
        inner.iter().map(show).chain([omitted]).chain(outer.iter().map(show)).collect()
    }
}
