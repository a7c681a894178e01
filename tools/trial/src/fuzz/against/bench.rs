//! Asking a compiler about one case.

use std::collections::BTreeSet;

use sem_core::generate::{Case, Cases};
use sem_core::rules::Failure;
use sem_core::source::Source;
use sem_driver::{Error, Options, Resolved};

use super::suspects::{self, Trait};
use crate::compiler::Compiler;
use crate::fuzz::own::{Coverage, Judge};
use crate::generate::{options_for, printed, source};
use crate::results::{Mismatch, Problem};

#[derive(Clone)]
pub(super) struct Disagreement {
    pub(super) number: u64,
    pub(super) case: Case,
    pub(super) is_twin: bool,
    pub(super) mismatch: Mismatch,
}

impl Disagreement {
    /// The program that the compiler gets wrong.
    pub(super) fn program(&self) -> String {
        self.side_of(&self.case)
    }

    /// The corresponding program of another case.
    pub(super) fn side_of(&self, case: &Case) -> String {
        if self.is_twin { case.twin().text } else { case.valid() }
    }

    pub(super) fn fault(&self) -> Option<&'static Failure> {
        self.is_twin.then_some(self.case.fault)
    }

    /// All that is known of its group before it is shrunk.
    pub(super) fn kind(&self) -> (Problem, Option<&'static str>) {
        (self.mismatch.problem, self.fault().map(|fault| fault.code))
    }
}

/// A compiler, and the cases that it is tried on.
pub(super) struct Bench<'a> {
    compiler: &'a Compiler,
    cases: &'a Cases,
    options: Options,
    pub(super) reading: Resolved,
    own_judge: Judge,
}

impl<'a> Bench<'a> {
    pub(super) fn new(compiler: &'a Compiler, cases: &'a Cases) -> Result<Self, Error> {
        let options = options_for(cases);
        let (reading, own_judge) = (options.resolve(&Source::default())?, Judge::new(cases)?);
        Ok(Bench { compiler, cases, options, reading, own_judge })
    }

    pub(super) fn traits(&self, program: &str) -> BTreeSet<Trait> {
        suspects::traits(&self.reading, program)
    }

    pub(super) fn has_true_labels(&self, case: &Case) -> bool {
        self.own_judge.judge(case, &mut Coverage::default()).is_ok()
    }

    fn judge(&self, program: &str, is_valid: bool, run: bool) -> Result<Option<Mismatch>, Error> {
        let compiled = self.compiler.compile_generated(self.cases, program)?;
        match compiled.judge(is_valid) {
            None if run && self.compiler.run_with.is_some() => {
                printed(source("program", program), &self.options).map_or(Ok(None), |output| {
                    Ok(compiled.run_printing(&output)?.map(|(found, _)| found))
                })
            }
            found => Ok(found),
        }
    }

    /// The twin is tried only if its original goes well.
    pub(super) fn try_case(&self, number: u64, case: &Case) -> Result<Option<Disagreement>, Error> {
        let found = match self.judge(&case.valid(), true, true)? {
            Some(mismatch) => Some((false, mismatch)),
            None => self.judge(&case.twin().text, false, false)?.map(|mismatch| (true, mismatch)),
        };
        let case = case.clone();
        Ok(found.map(|(is_twin, mismatch)| Disagreement { number, case, is_twin, mismatch }))
    }

    /// Whether another case goes wrong in the same way, in as few runs as can tell.
    pub(super) fn retry(
        &self,
        known: &Disagreement,
        case: &Case,
    ) -> Result<Option<Disagreement>, Error> {
        let is_valid = !known.is_twin;
        let run = is_valid && known.mismatch.problem != Problem::WronglyRejected;
        let found = self.judge(&known.side_of(case), is_valid, run)?;
        let Some(mismatch) = found.filter(|found| found.problem == known.mismatch.problem) else {
            return Ok(None);
        };
        let counts = is_valid || self.judge(&case.valid(), true, false)?.is_none();
        Ok(counts.then(|| Disagreement { case: case.clone(), mismatch, ..*known }))
    }
}
