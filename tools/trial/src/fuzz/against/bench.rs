//! Asking the compiler about programs, and keeping its answers.

use std::ops::Range;
use std::sync::Arc;

use rayon::prelude::*;
use sem_driver::Error;

use super::ledger::{Answer, Ledger};
use crate::compiler::{Compiler, Gist};
use crate::edit::shrink::{Editor, Goal};
use crate::edit::{Referee, Specimen, Tree, Vocabulary};

/// A compiler, and all that is needed to put it on trial.
pub(super) struct Bench<'a> {
    pub(super) compiler: &'a Compiler,
    pub(super) referee: Referee,
    pub(super) vocabulary: Vocabulary,
    pub(super) ledger: Ledger,
    pub(super) progress: &'a (dyn Fn(u64) + Sync),
}

/// How much is asked about a valid program.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Depth {
    Verdict,
    /// Its output too, if it can be run. That takes a second call.
    Run,
}

impl Bench<'_> {
    pub(super) fn editor(&self) -> Editor<'_> {
        Editor { referee: &self.referee, vocabulary: &self.vocabulary }
    }

    /// Gives the compiler a program, whose tokens are those of `tree`.
    pub(super) fn put(
        &self,
        (program, tree): (&str, &Tree),
        is_valid: bool,
        depth: Depth,
    ) -> Result<Arc<Answer>, Error> {
        let compiled = self.compiler.compile_generated(&self.referee.cases, program)?;
        let (mut mismatch, mut said) = (compiled.judge(is_valid), compiled.said());
        let may_run = is_valid && depth == Depth::Run && self.compiler.run_with.is_some();
        let expected = (may_run && mismatch.is_none()).then(|| self.referee.output(program));
        let expected = expected.flatten();
        if let Some(expected) = &expected
            && let Some((difference, printed)) = compiled.run_printing(expected)?
        {
            (mismatch, said) = (Some(difference), printed);
        }
        (self.progress)(self.compiler.calls());
        let (gist, was_run) = (Gist::of(&said, tree.spellings()), expected.is_some());
        Ok(Arc::new(Answer { program: program.into(), mismatch, said, gist, was_run }))
    }

    fn answer(&self, specimen: &Specimen, depth: Depth) -> Result<Arc<Answer>, Error> {
        match self.ledger.records.get(specimen.text()) {
            Some(known) if known.answer.was_run || depth == Depth::Verdict => {
                Ok(known.answer.clone())
            }
            _ => self.put((specimen.text(), specimen.tree()), specimen.fault.is_none(), depth),
        }
    }

    fn record(&mut self, specimen: &Specimen, answer: &Arc<Answer>) {
        let known = self.ledger.records.get(specimen.text());
        if !known.is_some_and(|known| Arc::ptr_eq(&known.answer, answer)) {
            self.ledger.add(specimen, answer.clone());
        }
    }

    /// Asks about a specimen, unless the answer is known.
    pub(super) fn ask(&mut self, specimen: &Specimen, depth: Depth) -> Result<Arc<Answer>, Error> {
        self.answer(specimen, depth).inspect(|answer| self.record(specimen, answer))
    }

    /// Asks about several at once. Running out of calls loses only the answers that were not given.
    pub(super) fn ask_all(&mut self, all: &[Specimen]) -> Vec<Result<Arc<Answer>, Error>> {
        let one_each = all.par_iter().with_max_len(1);
        let answers: Vec<_> = one_each.map(|specimen| self.answer(specimen, Depth::Run)).collect();
        for (specimen, answer) in all.iter().zip(&answers) {
            answer.iter().for_each(|answer| self.record(specimen, answer));
        }
        answers
    }

    /// The places at which a specimen meets an open point, or has what is known to fail.
    pub(super) fn weeds(&self, specimen: &Specimen) -> Vec<Range<usize>> {
        [specimen.doubts.clone(), self.ledger.banned_places(specimen)].concat()
    }

    /// Whether the answer about a specimen would be the compiler's own fault, and news.
    pub(super) fn is_fit(&self, specimen: &Specimen) -> bool {
        self.weeds(specimen).is_empty() && self.referee.is_settled(specimen)
    }

    /// A specimen as near as can be to this one, that has no weeds.
    pub(super) fn weeded(&self, specimen: &Specimen) -> Option<Specimen> {
        self.editor().weed(specimen, &|it| self.weeds(it))
    }

    /// Likewise, one that is fit to ask about.
    pub(super) fn made_fit(&self, specimen: &Specimen) -> Option<Specimen> {
        self.editor().settle(self.weeded(specimen)?).filter(|it| self.weeds(it).is_empty())
    }

    /// Shrinks a specimen, with no regard for the open points that only a run shows.
    pub(super) fn shrink_roughly(&self, specimen: &Specimen, goal: Goal<'_>) -> Specimen {
        let most = self.weeds(specimen).len();
        let test = |it: &Specimen| self.weeds(it).len() <= most && (goal.test)(it);
        self.editor().shrink(specimen, Goal { test: &test, ..goal })
    }

    /// Shrinks a specimen that depends on no open point to another such. It is slow to make sure of
    /// that at each step, so that is the second try.
    pub(super) fn shrink(&self, specimen: &Specimen, goal: Goal<'_>) -> Specimen {
        let careful = |it: &Specimen| (goal.test)(it) && self.referee.is_settled(it);
        Some(self.shrink_roughly(specimen, goal))
            .filter(|it| self.referee.is_settled(it))
            .unwrap_or_else(|| self.shrink_roughly(specimen, Goal { test: &careful, ..goal }))
    }
}
