//! Differences that may be no bugs: the compiler does just what another dialect would.

use rayon::prelude::*;
use sem_core::Dialect;
use sem_core::dialect::Change;
use sem_driver::{Error, Subject};

use super::bench::{Bench, Depth};
use super::bug::Bug;
use super::ledger::{Answer, Record};
use crate::edit::{Draft, Specimen};
use crate::expectations::Output;
use crate::results::Problem;

/// The compiler's answers, ready to be held against any dialect.
pub(super) struct Comparison<'a> {
    bench: &'a Bench<'a>,
    /// Each program, with whether sem accepts it and whether the compiler agrees.
    verdicts: Vec<(Subject, bool, bool)>,
}

impl<'a> Comparison<'a> {
    pub(super) fn new(bench: &'a Bench<'a>) -> Comparison<'a> {
        let verdict = |Record { answer, .. }: &Record| {
            let agrees = match answer.problem() {
                Some(Problem::WronglyAccepted | Problem::WronglyRejected) => false,
                _ => (answer.is_right() || answer.was_run).then_some(true)?,
            };
            let subject = bench.referee.subject(&answer.program)?;
            let is_valid = subject.is_valid_in(bench.referee.dialect());
            Some((subject, is_valid, agrees))
        };
        Comparison { bench, verdicts: bench.ledger.counted().filter_map(verdict).collect() }
    }

    /// How many of the agreements, or of the disagreements, would turn round in another dialect.
    fn changes(&self, other: &'static Dialect, among_agreements: bool) -> usize {
        let among = self.verdicts.par_iter().filter(|&&(.., agrees)| agrees == among_agreements);
        among.filter(|(subject, is_valid, _)| subject.is_valid_in(other) != *is_valid).count()
    }

    /// The one change of a switch after which the compiler is right about a bug's program, and
    /// still right about all that it was.
    pub(super) fn switch_for(&self, bug: &Bug) -> Option<Change> {
        let (own, subject) =
            (self.bench.referee.dialect(), self.bench.referee.subject(&bug.answer.program)?);
        // A dialect that lacks comments explains the plainest comment, but not only an odd one.
        bug.disguise.is_none_or(|disguise| disguise.needs.len() == 1).then_some(())?;
        let mends = |&flip: &Change| {
            own.with(&[flip]).is_some_and(|other| {
                does_the_same(&subject, other, &bug.answer) && self.changes(other, true) == 0
            })
        };
        let named = bug.specimen.fault.as_ref().and_then(|fault| fault.diagnostic.lifted_by);
        named.filter(mends).or_else(|| {
            // Of several, the one that explains most is the likeliest.
            let explained = |&flip: &Change| own.with(&[flip]).map(|it| self.changes(it, false));
            own.flips().filter(mends).min_by_key(|flip| std::cmp::Reverse(explained(flip)))
        })
    }

    /// The built-in dialect that explains at least two bugs, and far more answers than it upsets.
    pub(super) fn better_dialect(&self, bugs: &[&Bug]) -> Option<(&'static Dialect, usize)> {
        let referee = &self.bench.referee;
        let fit = |other: &'static Dialect| {
            let is_explained = |bug: &&&Bug| {
                let subject = referee.subject(&bug.answer.program);
                subject.is_some_and(|it| does_the_same(&it, other, &bug.answer))
            };
            let explained = Some(bugs.iter().filter(is_explained).count()).filter(|&it| it >= 2)?;
            let (gained, lost) = (self.changes(other, false), self.changes(other, true));
            (gained > 4 * lost).then(|| (gained - lost, other, explained))
        };
        let best = referee.language().dialects.iter().filter_map(fit).max_by_key(|it| it.0);
        best.map(|(_, dialect, explained)| (dialect, explained))
    }
}

/// One program is little evidence that a switch stands otherwise. So if a switch would explain a
/// bug, the compiler is also asked about some of the samples that turn on it.
pub(super) fn try_switches(bench: &mut Bench<'_>, bug: &Bug) -> Result<(), Error> {
    const MOST_SAMPLES: usize = 2;
    let (referee, own) = (&bench.referee, bench.referee.dialect());
    let Some(subject) = referee.subject(&bug.answer.program) else { return Ok(()) };
    let explains = |other: &&'static Dialect| {
        !bug.answer.was_run && does_the_same(&subject, other, &bug.answer)
    };
    let rivals: Vec<_> =
        own.flips().filter_map(|flip| own.with(&[flip])).filter(explains).collect();
    let turns = |it: &Specimen| {
        let is_turned =
            |it: Subject| rivals.iter().any(|rival| it.is_valid_in(rival) != it.is_valid_in(own));
        referee.subject(it.text()).is_some_and(is_turned) && referee.is_settled(it)
    };
    let drafts = referee.cases.samples().filter(|_| !rivals.is_empty()).flat_map(|case| {
        [Draft::pair(&case.valid(), &case.twin().text), Draft::valid(&case.valid())]
    });
    let samples: Vec<_> =
        drafts.filter_map(|it| referee.read(it)).filter(turns).take(MOST_SAMPLES).collect();
    samples.iter().try_for_each(|sample| bench.ask(sample, Depth::Verdict).map(drop))
}

/// Whether a dialect does with a program what the compiler wrongly did.
fn does_the_same(program: &Subject, dialect: &'static Dialect, answer: &Answer) -> bool {
    let is_valid_in = |dialect| program.is_valid_in(dialect);
    match answer.problem() {
        Some(Problem::WronglyAccepted) => is_valid_in(dialect) && !is_valid_in(program.dialect()),
        Some(Problem::WronglyRejected) => !is_valid_in(dialect),
        Some(Problem::WrongOutput) => program
            .run_in(dialect, &[])
            .is_some_and(|run| Output::text(run.output).compare(&answer.said).is_none()),
        _ => false,
    }
}
