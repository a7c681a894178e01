//! Cases: a valid program and its one-fault twin, from a seed or as a proptest strategy.

use std::collections::BTreeSet;
use std::fmt;
use std::sync::Arc;

use super::choices::{Choices, Event, Origin, Random, Replay};
use super::samples::{self, SampleCase};
use super::template::{Rendering, Template, scatter};
use super::{CaseTree, Fault, Gen, Generator, Work};
use crate::diagnostic::Severity;
use crate::rules::{Failure, Rule};
use crate::{Description, Dialect, Language, Settings};

/// How many programs are tried in search of one with a place for a fault.
const MOST_ATTEMPTS: u64 = 2_000;

/// One case in this many is a sample, until each has had its turn.
const SAMPLE_EVERY: u64 = 4;

/// The cases of one dialect. As a proptest strategy, it shrinks a case to others whose labels are true.
#[derive(Clone)]
pub struct Cases {
    language: &'static Description,
    generator: &'static dyn Generator,
    dialect: &'static Dialect,
    options: Vec<&'static str>,
    size: usize,
    avoids_open_points: bool,
    faults: Arc<[&'static Failure]>,
    samples: Arc<[SampleCase]>,
}

/// A valid program, and a twin that breaks exactly one premise.
#[derive(Clone)]
pub struct Case {
    /// The failure that the twin has.
    pub fault: &'static Failure,
    /// How the dialect reports it.
    pub severity: Severity,
    /// A number that the valid program prints on a line of its own.
    pub answer: Option<i32>,
    pub(super) template: Template,
    pub(super) record: Vec<Event>,
    pub(super) cases: Cases,
}

impl Cases {
    /// The size of a program unless another is asked for.
    pub const DEFAULT_SIZE: usize = 20;

    /// Cases with every fault that the dialect can have; `None` if the language has no generator.
    pub fn new(language: &dyn Language, settings: &Settings) -> Option<Cases> {
        let (generator, language) = (language.generator()?, language.description());
        let dialect = settings.dialect.unwrap_or(language.default_dialect());
        let is_generated = |failure: &Failure| generator.severity(dialect, failure).is_some();
        let samples = samples::of(language, dialect, is_generated);
        let is_sampled =
            |failure: &Failure| samples.iter().any(|own| own.fault.code == failure.code);
        let can_occur = |it: &&Failure| it.option.is_none_or(|it| settings.options.contains(&it));
        let faults = language.failures().filter(can_occur);
        let faults = faults.filter(|it| is_generated(it) || is_sampled(it)).collect();
        Some(Cases {
            language,
            generator,
            dialect,
            options: settings.options.clone(),
            size: Self::DEFAULT_SIZE,
            avoids_open_points: false,
            faults,
            samples: samples.into(),
        })
    }

    /// Programs of about this many statements and operators.
    pub fn of_size(self, size: usize) -> Cases {
        Cases { size, ..self }
    }

    /// Programs that seldom rest on an open point. A fault that needs one may then have no place.
    pub fn avoiding_open_points(self) -> Cases {
        Cases { avoids_open_points: true, ..self }
    }

    /// Only the faults that pass a test, which is given their severity in the dialect too.
    pub fn with_faults(self, keep: impl Fn(&Failure, Severity) -> bool) -> Cases {
        let is_kept = |failure: &&Failure| keep(failure, self.severity(failure));
        Cases {
            faults: self.faults.iter().copied().filter(is_kept).collect(),
            samples: self.samples.iter().filter(|own| is_kept(&own.fault)).cloned().collect(),
            ..self
        }
    }

    /// The language.
    pub fn language(&self) -> &'static Description {
        self.language
    }

    /// The dialect.
    pub fn dialect(&self) -> &'static Dialect {
        self.dialect
    }

    /// The optional parts of the language that are on.
    pub fn options(&self) -> &[&'static str] {
        &self.options
    }

    /// The faults that twins have.
    pub fn faults(&self) -> &[&'static Failure] {
        &self.faults
    }

    /// The rules that programs of the dialect can apply.
    pub fn rules(&self) -> impl Iterator<Item = &'static Rule> {
        self.language.all_rules().filter(|rule| self.generator.has_rule(self.dialect, rule))
    }

    fn severity(&self, failure: &Failure) -> Severity {
        self.generator.severity(self.dialect, failure).unwrap_or(Severity::Error)
    }

    /// Whether the generator writes a fault. The others come only from samples.
    fn is_generated(&self, failure: &Failure) -> bool {
        self.generator.severity(self.dialect, failure).is_some()
    }

    /// The cases that come from the dialect's samples, and so are the same for every seed.
    pub fn samples(&self) -> impl Iterator<Item = Case> {
        (0..).map_while(|position| self.sample(position))
    }

    /// The case with a number, in the campaign with a seed. There is none if no fault is asked for,
    /// or if programs of this size have no place for the one whose turn it is.
    ///
    /// The faults take turns, and the first round has each of them once. After it, every fourth
    /// case is one of the dialect's samples, whatever the seed, until they are used up.
    pub fn case(&self, seed: u64, number: u64) -> Option<Case> {
        let samples = self.samples.len() as u64;
        let in_turn = |faults: &[&'static Failure], turn: u64| {
            let first = Random::new(&[seed]).below(faults.len().max(1)) as u64;
            faults.get(turn.wrapping_add(first).checked_rem(faults.len() as u64)? as usize).copied()
        };
        let Some(later) = number.checked_sub(self.faults.len() as u64) else {
            return self.first_with(in_turn(&self.faults, number)?, seed, number);
        };
        let generated: Vec<_> =
            self.faults.iter().copied().filter(|fault| self.is_generated(fault)).collect();
        if generated.is_empty() {
            return self.sample(later.checked_rem(samples)?);
        }
        let samples_before = later / SAMPLE_EVERY;
        if later % SAMPLE_EVERY == SAMPLE_EVERY - 1 && samples_before < samples {
            return self.sample(samples_before);
        }
        let fault = in_turn(&generated, later - samples_before.min(samples))?;
        self.with_fault(fault, seed, number)
    }

    /// A generated case with the fault, or a sample if only samples have it.
    fn first_with(&self, fault: &'static Failure, seed: u64, number: u64) -> Option<Case> {
        if self.is_generated(fault) {
            return self.with_fault(fault, seed, number);
        }
        self.sample(self.samples.iter().position(|own| own.fault.code == fault.code)? as u64)
    }

    fn sample(&self, position: u64) -> Option<Case> {
        let SampleCase { fault, template } = self.samples.get(position as usize)?.clone();
        let (severity, cases) = (self.severity(fault), self.clone());
        Some(Case { fault, severity, answer: None, template, record: Vec::new(), cases })
    }

    fn with_fault(&self, fault: &'static Failure, seed: u64, number: u64) -> Option<Case> {
        (0..MOST_ATTEMPTS).find_map(|attempt| {
            // A first run counts the places for the fault, so that each is as likely as any other.
            let random = Random::new(&[seed, number, attempt]);
            let (_, offers) = self.run(fault, Origin::Random(random.clone()), None);
            let site = Random::new(&[seed, number, attempt, 1]).below(offers);
            (offers > 0).then(|| self.run(fault, Origin::Random(random), Some(site)).0)?
        })
    }

    /// Runs the generator. Returns the case if a fault was placed, and how often one was offered.
    pub(super) fn run(
        &self,
        fault: &'static Failure,
        origin: Origin,
        site: Option<usize>,
    ) -> (Option<Case>, usize) {
        let mut g = self.start(origin, Fault { wanted: Some(fault), site, ..Fault::default() });
        let template = Template(self.generator.generate(&mut g));
        let has_twin = g.fault.taken && template.has_twin();
        let case = || Case {
            fault,
            severity: self.severity(fault),
            answer: g.answer,
            template,
            record: g.choices.record,
            cases: self.clone(),
        };
        (has_twin.then(case), g.fault.offers)
    }

    /// The valid program that makes the simplest of every choice.
    pub fn simplest(&self) -> String {
        let mut g = self.start(Replay::of(Vec::new()), Fault::default());
        Template(self.generator.generate(&mut g)).render(false, "").text
    }

    fn start(&self, origin: Origin, fault: Fault) -> Gen {
        Gen {
            dialect: self.dialect,
            options: self.options.clone(),
            avoids_open_points: self.avoids_open_points,
            choices: Choices::new(origin),
            size: self.size,
            fuel: self.size,
            work: Work { done: 0, repeats: 1 },
            names: crate::Map::default(),
            fault,
            answer: None,
        }
    }
}

impl Case {
    /// The cases that it is one of.
    pub fn cases(&self) -> &Cases {
        &self.cases
    }

    /// The valid program.
    pub fn valid(&self) -> String {
        self.template.render(false, "").text
    }

    /// Its twin, with the line of the fault.
    pub fn twin(&self) -> Rendering {
        self.template.render(true, "")
    }

    /// The valid program, or the twin, with other names, comments and layout.
    pub fn disguised(&self, twin: bool) -> String {
        let text = self.template.render(twin, "Zq9").text;
        scatter(
            &text,
            self.cases.language.comment_in(self.cases.dialect),
            self.cases.generator.has_free_layout(),
            Random::new(&[text.len() as u64]),
        )
    }

    /// The simplest case that can be reached from this one while `still_fails` holds. That gives
    /// `None` to stop at the simplest so far.
    pub fn shrink(self, mut still_fails: impl FnMut(&Case) -> Option<bool>) -> Case {
        let mut tree = CaseTree::new(self);
        let mut is_candidate = tree.simplify();
        while is_candidate && let Some(fails) = still_fails(tree.current()) {
            is_candidate = if fails { tree.simplify() } else { tree.complicate() };
        }
        tree.best
    }

    /// Whether every implementation must still print the same after [`Case::prune`].
    pub fn prunes_to_one_output(&self) -> bool {
        !self.cases.generator.has_open_initial_values()
    }

    /// Goes on where [`Case::shrink`] ends, by dropping lines. That is blind to the rules, so it is
    /// for `is_still_wanted` to see that the labels are true. It gives `None` to stop.
    pub fn prune(mut self, mut is_still_wanted: impl FnMut(&Case) -> Option<bool>) -> Case {
        let mut refused = BTreeSet::new();
        loop {
            let candidates =
                self.template.cuts().into_iter().filter(|cut| refused.insert(cut.0.clone()));
            let mut answers = candidates.map(|template| {
                let candidate = Case { template, answer: None, ..self.clone() };
                (is_still_wanted(&candidate), candidate)
            });
            let found = answers.find(|(answer, _)| *answer != Some(false));
            drop(answers);
            let Some((Some(true), smaller)) = found else { return self };
            self = smaller;
        }
    }
}

impl fmt::Debug for Cases {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "cases of {} {}, of size {}", self.language.name, self.dialect, self.size)
    }
}

impl fmt::Debug for Case {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Rendering { text, line } = self.twin();
        write!(
            out,
            "\n{}\nwith {} on line {} of\n\n{text}",
            self.valid(),
            self.fault.code,
            line.unwrap_or(0)
        )
    }
}
