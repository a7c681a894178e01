//! Which open points a program depends on. Where it depends on none, every correct compiler of the
//! course must give sem's verdict and print sem's output.

use std::cmp::Reverse;

use sem_core::Dialect;
use sem_core::check::Encounter;
use sem_core::diagnostic::Diagnostic;
use sem_core::dialect::{Change, Evidence, OpenPoint};
use sem_core::source::{Source, Span};
use serde::Serialize;

use crate::error::Error;
use crate::options::Options;
use crate::questions::Question;
use crate::subject::{Execution, Subject};

/// The code with which a run stops at the alarm of `Context::alarm`.
const ALARM: &str = "runtime::empty-range";

/// What a program owes to sem's rulings.
#[non_exhaustive]
pub struct Dependence {
    /// The program's name.
    pub file: String,
    /// The dialect that it was checked in.
    pub dialect: &'static Dialect,
    /// sem's verdict.
    pub is_accepted: bool,
    /// The open points that it depends on, each once.
    pub points: Vec<Dependency>,
}

/// One open point that a program depends on.
#[derive(Serialize)]
#[non_exhaustive]
pub struct Dependency {
    /// The point.
    #[serde(flatten)]
    pub question: Question,
    /// What another answer could change.
    pub affects: Affects,
    /// Where the program first meets the point, if that is known.
    pub line: Option<u32>,
}

/// What another answer to an open point could change.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "kebab-case")]
pub enum Affects {
    /// Whether the program is accepted.
    Verdict,
    /// What its run prints, or how the run ends.
    Output,
    /// What the program means, which may show in either.
    VerdictOrOutput,
}

/// The name of a point, what it affects, and where.
type Finding = (&'static str, Affects, Option<Span>);

/// Finds the open points that a program's verdict depends on, or its output on some input.
pub fn depends(source: Source, options: &Options, input: &[u8]) -> Result<Dependence, Error> {
    let subject = Subject::new(source, options)?;
    let noted = Noted::of(&subject, subject.dialect());
    let is_accepted = noted.errors.is_empty();
    let findings = match is_accepted {
        true => Accepted::new(&subject, noted, input).findings(),
        false => excuses(&subject, noted).unwrap_or_default(),
    };
    let (source, dialect) = (subject.source(), subject.dialect());
    let mut seen = sem_core::Set::default();
    let dependency = |(name, affects, span): Finding| {
        let line = span.filter(|it| !it.is_built_in()).map(|it| source.position(it.start).line);
        Some(Dependency { question: Question::named(name, dialect)?, affects, line })
    };
    let firsts = findings.into_iter().filter(|&(name, ..)| seen.insert(name));
    let mut points: Vec<_> = firsts.filter_map(dependency).collect();
    points.sort_by_key(|point| point.line.unwrap_or(u32::MAX));
    Ok(Dependence { file: source.name().into(), dialect, is_accepted, points })
}

/// What a check found, as far as open points go.
struct Noted {
    errors: Vec<Diagnostic>,
    /// The errors and the warnings, also those that are allowed.
    diagnostics: Vec<Diagnostic>,
    /// Only of the points that the program's own dialect leaves open.
    encounters: Vec<Encounter>,
}

impl Noted {
    fn of(subject: &Subject, dialect: &'static Dialect) -> Noted {
        let mut checked = subject.check(dialect, |settings| settings.note_open_points = true);
        let open: Vec<_> = subject.dialect().open_names().collect();
        checked.encounters.retain(|met| open.contains(&met.point.name));
        let errors = subject.errors_among(checked.diagnostics.clone());
        Noted { errors, diagnostics: checked.diagnostics, encounters: checked.encounters }
    }

    /// The open point that may have caused an error, among those that no switch decides.
    fn excuse(&self, subject: &Subject, error: &Diagnostic) -> Option<&'static OpenPoint> {
        let line = |span: Span| subject.source().position(span.start).line;
        let is_behind_it = |met: &&Encounter| {
            let is_on_its_line = !met.span.is_built_in() && line(met.span) == line(error.span);
            !met.needs_a_run && (lists(met.point, error) || is_on_its_line)
        };
        let by_code = open_points(subject.dialect())
            .find(|point| matches!(point.evidence, Evidence::Failure) && lists(point, error));
        by_code.or_else(|| self.encounters.iter().find(is_behind_it).map(|met| met.point))
    }

    /// The errors that no such point explains.
    fn firm_errors(&self, subject: &Subject) -> impl Iterator<Item = &Diagnostic> {
        self.errors.iter().filter(move |error| self.excuse(subject, error).is_none())
    }

    /// Orders checks by how near they are to having no firm error. Getting past one syntax error
    /// may reveal others, so a first error that comes later is progress too.
    fn distance(&self, subject: &Subject) -> (Reverse<u32>, usize) {
        let first = self.firm_errors(subject).next().map_or(u32::MAX, |error| error.span.start);
        (Reverse(first), self.firm_errors(subject).count())
    }
}

fn open_points(dialect: &'static Dialect) -> impl Iterator<Item = &'static OpenPoint> {
    dialect.open_names().filter_map(|name| dialect.variation.open_point(name))
}

fn lists(point: &OpenPoint, found: &Diagnostic) -> bool {
    point.failures.iter().any(|failure| failure.code == found.code)
}

/// The points on which a rejection rests, or `None` if some error stands whatever the answers are.
fn excuses(subject: &Subject, mut noted: Noted) -> Option<Vec<Finding>> {
    let mut dialect = subject.dialect();
    let rivals_of = |name| subject.dialect().rivals(name).into_iter().map(move |it| (name, it));
    let mut rivals: Vec<(_, Vec<Change>)> = dialect.open_names().flat_map(rivals_of).collect();
    let mut findings = Vec::new();
    while noted.firm_errors(subject).next().is_some() {
        let tries = rivals.iter().enumerate().filter_map(|(position, (_, changes))| {
            let rival = dialect.with(changes)?;
            Some((position, rival, Noted::of(subject, rival)))
        });
        let (position, rival, next) = tries
            .min_by_key(|(.., next)| next.distance(subject))
            .filter(|(.., next)| next.distance(subject) < noted.distance(subject))?;
        let stays = |old: &&Diagnostic| next.errors.iter().any(|new| new.span == old.span);
        let lifted = noted.errors.iter().find(|old| !stays(old)).map(|old| old.span);
        findings.push((rivals.remove(position).0, Affects::Verdict, lifted));
        (dialect, noted) = (rival, next);
    }
    for error in &noted.errors {
        findings.push((noted.excuse(subject, error)?.name, Affects::Verdict, Some(error.span)));
    }
    Some(findings)
}

/// A valid program, and its run.
struct Accepted<'a> {
    subject: &'a Subject,
    noted: Noted,
    input: &'a [u8],
    run: Option<Execution>,
}

impl<'a> Accepted<'a> {
    fn new(subject: &'a Subject, noted: Noted, input: &'a [u8]) -> Accepted<'a> {
        Accepted { subject, noted, input, run: subject.run_in(subject.dialect(), input) }
    }

    fn findings(&self) -> Vec<Finding> {
        let dialect = self.subject.dialect();
        let finding = |name| {
            let point = dialect.variation.open_point(name);
            let (affects, span) = (point.and_then(|point| self.by_check(point)))
                .or_else(|| dialect.rivals(name).iter().find_map(|rival| self.by_rival(rival)))
                .or_else(|| Some((Affects::Output, Some(self.by_run(point?)?))))?;
            Some((name, affects, span))
        };
        dialect.open_names().filter_map(finding).collect()
    }

    fn by_check(&self, point: &OpenPoint) -> Option<(Affects, Option<Span>)> {
        let warning = self.noted.diagnostics.iter().find(|found| lists(point, found));
        if let (Evidence::Failure, Some(warning)) = (point.evidence, warning) {
            return Some((Affects::Verdict, Some(warning.span)));
        }
        let met = self.encounters(point).find(|met| !met.needs_a_run)?;
        let affects =
            if point.failures.is_empty() { Affects::VerdictOrOutput } else { Affects::Verdict };
        Some((affects, Some(met.span)))
    }

    fn by_rival(&self, changes: &[Change]) -> Option<(Affects, Option<Span>)> {
        let rival = self.subject.dialect().with(changes)?;
        let other = self.run.as_ref().and_then(|_| self.subject.run_in(rival, self.input));
        let (Some(own), Some(other)) = (&self.run, other) else {
            let errors = self.subject.errors_in(rival);
            return errors.first().map(|first| (Affects::Verdict, Some(first.span)));
        };
        let stop = own.stop.as_ref().or(other.stop.as_ref()).filter(|_| !own.is_cut_short());
        own.differs_from(&other).then(|| (Affects::Output, stop.map(|stop| stop.span)))
    }

    fn by_run(&self, point: &'static OpenPoint) -> Option<Span> {
        let own = self.run.as_ref()?.stop.as_ref();
        if let (Evidence::Stops(codes), Some(stop)) = (point.evidence, own)
            && codes.iter().any(|name| crate::codes::names(name, stop.code))
        {
            return Some(stop.span);
        }
        self.encounters(point).find(|met| met.needs_a_run)?;
        let stop =
            self.subject.run_watching(Some(point), self.subject.dialect(), self.input)?.stop?;
        // A program can stop with the alarm's code by itself, and then it does so when unwatched too.
        let is_its_own = own.is_some_and(|own| (own.code, own.span) == (stop.code, stop.span));
        (stop.code == ALARM && !is_its_own).then_some(stop.span)
    }

    fn encounters(&self, point: &OpenPoint) -> impl Iterator<Item = &Encounter> {
        self.noted.encounters.iter().filter(move |met| met.point.name == point.name)
    }
}
