//! sem's checker as the judge of edited programs.

use std::ops::Range;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use sem_core::generate::Cases;
use sem_core::rules::{Failure, Kind};
use sem_core::{Checked, Description, Dialect, Set};
use sem_driver::{Affects, Dependency, Error, Options, Resolved, Subject};

use super::draft::{Draft, Side};
use super::faults::Fault;
use super::traits::{Key, Trait};
use super::tree::Tree;
use crate::generate::{options_for, source};

/// The steps that a program may take. An edit can make a loop endless, so they are few.
const STEPS: u64 = 50_000;

/// Labels the programs of one dialect.
pub(crate) struct Referee {
    pub(crate) cases: Cases,
    options: Options,
    resolved: Resolved,
    open: Vec<&'static str>,
    /// Once this is set, no draft can be read, which ends any search at once.
    pub(crate) interrupted: Arc<AtomicBool>,
}

/// A draft whose valid side has no diagnostic, and whose twin, if it has one, has exactly one.
#[derive(Clone)]
pub(crate) struct Specimen(Arc<Reading>);

/// What is known of a specimen.
pub(crate) struct Reading {
    pub(crate) draft: Draft,
    pub(crate) valid: Tree,
    /// The traits of the valid side.
    pub(crate) constructs: Vec<Trait>,
    /// Their keys, and those of the twin's tokens.
    pub(crate) construct_keys: Set<Key>,
    pub(crate) fault: Option<Fault>,
    /// Where the valid side meets an open point, as far as that shows without a run.
    pub(crate) doubts: Vec<Range<usize>>,
}

impl Referee {
    pub(crate) fn new(cases: &Cases) -> Result<Referee, Error> {
        let mut options = options_for(cases);
        options.limits.steps = STEPS;
        let mut resolved = options.resolve(&source("program", ""))?;
        resolved.settings.verdict_only = true;
        let open = cases.dialect().open_names().collect();
        Ok(Referee { cases: cases.clone(), options, resolved, open, interrupted: Arc::default() })
    }

    pub(crate) fn language(&self) -> &'static Description {
        self.cases.language()
    }

    pub(crate) fn dialect(&self) -> &'static Dialect {
        self.cases.dialect()
    }

    /// The program, to be checked and run in any dialect.
    pub(crate) fn subject(&self, text: &str) -> Option<Subject> {
        Subject::new(source("program", text), &self.options).ok()
    }

    fn check(&self, text: &str, record: bool) -> Checked {
        let mut settings = self.resolved.settings.clone();
        (settings.record, settings.record_syntax) = (record, record);
        settings.note_open_points = record;
        sem_core::check(self.resolved.language, &source("program", text), &settings)
    }

    /// Whether a program has no error and no warning.
    pub(crate) fn is_clean(&self, text: &str) -> bool {
        self.check(text, false).diagnostics.is_empty()
    }

    /// The failure of a program that has exactly one, if twins may have it.
    pub(crate) fn only_failure(&self, text: &str) -> Option<&'static Failure> {
        let [only] = &self.check(text, false).diagnostics[..] else { return None };
        // A misspelt declaration is one error of ours, but a compiler reports each use of the name.
        let stands_for_several =
            |it: &Failure| it.kind == Kind::UnknownName && only.blame != only.span.start;
        self.cases
            .faults()
            .iter()
            .copied()
            .find(|it| it.code == only.code && !stands_for_several(it))
    }

    /// Any program, whatever its errors.
    pub(crate) fn tree(&self, text: &str) -> Tree {
        Tree::new(text.into(), self.check(text, true))
    }

    pub(crate) fn read(&self, draft: Draft) -> Option<Specimen> {
        (!self.interrupted.load(Ordering::Relaxed)).then_some(())?;
        let text = Some(draft.text(Side::Valid)).filter(|text| self.is_clean(text))?;
        let fault = if draft.has_twin() { Some(self.fault(&draft)?) } else { None };
        let valid = self.tree(&text);
        let met = valid.checked.encounters.iter().filter(|met| !met.needs_a_run);
        let doubts = met.filter(|met| self.open.contains(&met.point.name));
        let doubts = doubts.map(|met| met.span.range()).collect();
        let constructs = valid.traits();
        let of_twin = fault.iter().flat_map(|fault| fault.tree.token_traits()).map(|it| it.key);
        let construct_keys = constructs.iter().map(|found| found.key).chain(of_twin).collect();
        let reading = Reading { draft, valid, constructs, construct_keys, fault, doubts };
        Some(Specimen(Arc::new(reading)))
    }

    /// Reads a twin alone, which is quicker than reading both sides.
    pub(crate) fn fault(&self, draft: &Draft) -> Option<Fault> {
        let twin = &draft.text(Side::Twin);
        let (failure, tree) = (self.only_failure(twin)?, self.tree(twin));
        let diagnostic = tree.checked.diagnostics.first()?.clone();
        Some(Fault::new(tree, failure, diagnostic, draft.difference(Side::Twin)))
    }

    /// What a program prints, if it runs to its end.
    pub(crate) fn output(&self, text: &str) -> Option<String> {
        let run = self.subject(text)?.run_in(self.dialect(), &[])?;
        run.stop.is_none().then_some(run.output)
    }

    /// The open points that a program depends on. A twin has a warning only if the user denies that,
    /// and so has settled the points that lead to it.
    pub(crate) fn open_points(&self, text: &str) -> Vec<Dependency> {
        let Ok(mut found) = sem_driver::depends(source("program", text), &self.options, &[]) else {
            return Vec::new();
        };
        if found.is_accepted && !found.points.is_empty() {
            let warnings = self.check(text, false).diagnostics;
            let is_denied = |it: &&Failure| warnings.iter().any(|warning| warning.code == it.code);
            let point = |it: &Dependency| self.dialect().variation.open_point(it.question.name);
            found
                .points
                .retain(|it| !point(it).is_some_and(|it| it.failures.iter().any(is_denied)));
        }
        found.points
    }

    /// Where a program stops being fair, which may be unknown. It is fair if any correct compiler
    /// must agree with sem on it. One that also runs what it checks, as an interpreter does, must
    /// not be led into a run-time error.
    fn unfair_line(&self, text: &str) -> Option<Option<u32>> {
        let subject = self.subject(text)?;
        match subject.run_in(self.dialect(), &[]).and_then(|run| run.stop) {
            Some(stop) => Some(Some(subject.source().position(stop.span.start).line)),
            None => self.open_points(text).first().map(|point| point.line),
        }
    }

    /// Likewise for a specimen, as a line of its valid side. A twin is never run. But if its valid
    /// side could rightly be rejected, then so could the twin, and that would prove nothing.
    pub(super) fn unsettled_line(&self, specimen: &Specimen) -> Option<Option<u32>> {
        if specimen.fault.is_none() {
            return self.unfair_line(specimen.text());
        }
        let points = self.open_points(&specimen.valid.text);
        let of_verdict = points.iter().find(|point| point.affects != Affects::Output);
        of_verdict
            .map(|point| point.line)
            .or_else(|| self.unfair_line(specimen.text()).map(|_| None))
    }

    pub(crate) fn is_fair(&self, text: &str) -> bool {
        self.unfair_line(text).is_none()
    }

    pub(crate) fn is_settled(&self, specimen: &Specimen) -> bool {
        specimen.doubts.is_empty() && self.unsettled_line(specimen).is_none()
    }

    /// The valid side of a specimen alone, if it is fair.
    pub(crate) fn original(&self, specimen: &Specimen) -> Option<Specimen> {
        self.read(Draft::valid(&specimen.valid.text)).filter(|it| self.is_settled(it))
    }
}

impl std::ops::Deref for Specimen {
    type Target = Reading;

    fn deref(&self) -> &Reading {
        &self.0
    }
}

impl Reading {
    /// The program that it is there to test: its twin, if it has one.
    pub(crate) fn tree(&self) -> &Tree {
        self.fault.as_ref().map_or(&self.valid, |fault| &fault.tree)
    }

    pub(crate) fn text(&self) -> &str {
        &self.tree().text
    }

    /// The traits of that program.
    pub(crate) fn traits(&self) -> &[Trait] {
        self.fault.as_ref().map_or(&self.constructs, |fault| &fault.traits)
    }

    pub(crate) fn keys(&self) -> &Set<Key> {
        self.fault.as_ref().map_or(&self.construct_keys, |fault| &fault.keys)
    }

    pub(crate) fn failure(&self) -> Option<&'static Failure> {
        self.fault.as_ref().map(|fault| fault.failure)
    }

    /// The trees of its sides, the twin's first.
    pub(super) fn sides(&self) -> impl Iterator<Item = (Side, &Tree)> {
        let twin = self.fault.iter().map(|fault| (Side::Twin, &fault.tree));
        twin.chain([(Side::Valid, &self.valid)])
    }
}
