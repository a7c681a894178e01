//! The properties that every case must have.

use std::cell::Cell;
use std::panic::{AssertUnwindSafe, catch_unwind};

use sem_core::diagnostic::Diagnostic;
use sem_core::generate::{Case, Cases};
use sem_core::rules::{Focus, Judgment, Proof};
use sem_core::source::Source;
use sem_core::{Checked, Goal, Language, Set, Settings};
use sem_driver::{Error, Options};
use sem_runtime::bytecode::Bytecode;
use sem_runtime::{Limits, Runtime, Stop};

use super::check_instances;
use crate::generate::{options_for, source};

/// What can be wrong with a case.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Property {
    /// Nothing panics.
    NoPanic,
    /// The valid program has no diagnostic, so its IR has been verified too.
    Accepted,
    /// It runs to its end.
    Runs,
    /// It prints the number that its generator has worked out.
    Answer,
    /// It prints the same with the collector run at every allocation.
    Collector,
    /// The twin has its one diagnostic, on its line.
    Rejected,
    /// Its diagnostic has no gap where a word should be.
    Worded,
    /// Other names, comments and layout change neither verdict nor output.
    Disguise,
    /// Recording the derivation changes no verdict, and gives no idle step.
    Recording,
    /// Each step of the derivation, and of the twin's, is an instance of its rule.
    Instances,
    /// Native code does what the interpreter does, also when the run fails.
    Backends,
}

impl Property {
    /// The property, said as what has gone wrong.
    pub fn failure(self) -> &'static str {
        match self {
            Property::NoPanic => "sem panics",
            Property::Accepted => "a valid program is not accepted",
            Property::Runs => "a valid program does not run to its end",
            Property::Answer => "a valid program does not print its known answer",
            Property::Collector => "collecting garbage changes a run",
            Property::Rejected => "a twin does not get exactly its diagnostic",
            Property::Worded => "a message has a word missing",
            Property::Disguise => "names, comments or layout change the outcome",
            Property::Recording => "recording the derivation goes wrong",
            Property::Instances => "a step of a derivation is no instance of its rule",
            Property::Backends => "the back ends disagree",
        }
    }
}

/// A property that a case lacks.
#[derive(Clone, Debug)]
pub struct Violation {
    /// Which one.
    pub property: Property,
    /// What happened instead.
    pub detail: String,
    /// Whether it is the twin that shows it.
    pub is_twin: bool,
}

impl Violation {
    fn new(property: Property, detail: String) -> Violation {
        Violation { property, detail, is_twin: false }
    }
}

/// The rules that cases have applied, and the failures that they have met.
#[derive(Clone, Debug, Default)]
pub struct Coverage(Set<&'static str>);

impl Coverage {
    /// Whether a rule's name or a failure's code has been reached.
    pub fn has(&self, name: &str) -> bool {
        self.0.contains(name)
    }

    pub(super) fn add(&mut self, other: Coverage) {
        self.0.extend(other.0);
    }
}

/// Holds the cases of one dialect to the properties.
pub struct Judge {
    language: &'static dyn Language,
    settings: Settings,
    options: Options,
}

thread_local! {
    /// Whether a panic would now be caught, and become a finding.
    static IS_GUARDED: Cell<bool> = const { Cell::new(false) };
}

/// Keeps a panic that is a finding from being printed at each step of its shrinking.
pub fn silence_caught_panics() {
    let print = std::panic::take_hook();
    std::panic::set_hook(Box::new(move |panic| {
        if !IS_GUARDED.get() {
            print(panic);
        }
    }));
}

fn require(
    holds: bool,
    property: Property,
    detail: impl FnOnce() -> String,
) -> Result<(), Violation> {
    if holds { Ok(()) } else { Err(Violation::new(property, detail())) }
}

impl Judge {
    /// A judge for some cases.
    pub fn new(cases: &Cases) -> Result<Judge, Error> {
        let options = options_for(cases);
        let mut resolved = options.resolve(&Source::default())?;
        resolved.settings.goal = Goal::Run;
        Ok(Judge { language: resolved.language, settings: resolved.settings, options })
    }

    /// Tests every property of a case but the next two, and notes what it covers.
    pub fn judge(&self, case: &Case, coverage: &mut Coverage) -> Result<(), Violation> {
        Self::guarded(|| self.valid_program(case, coverage))?;
        Self::guarded(|| self.twin(case, coverage))
            .map_err(|found| Violation { is_twin: true, ..found })
    }

    /// Tests the one property that takes far longer than the others, since it compiles.
    pub fn judge_backends(&self, case: &Case, coverage: &mut Coverage) -> Result<(), Violation> {
        Self::guarded(|| {
            let compared = super::backends::compare(&case.valid(), &self.options, &mut coverage.0);
            compared.map_err(|detail| Violation::new(Property::Backends, detail))
        })
    }

    /// Tests the derivations of a case, which takes longer than checking and running it.
    pub fn judge_derivations(&self, case: &Case) -> Result<(), Violation> {
        let judge = |text: &str| {
            let (source, mut settings) = (source("program", text), self.settings.clone());
            (settings.record, settings.record_syntax, settings.goal) = (true, true, Goal::Check);
            let checked = sem_core::check(self.language, &source, &settings);
            let proof = Proof::of(&source, &checked, Focus::Everything, usize::MAX);
            check_instances(&proof, &checked).map_err(|it| Violation::new(Property::Instances, it))
        };
        Self::guarded(|| judge(&case.valid()))?;
        Self::guarded(|| judge(&case.twin().text)).map_err(|it| Violation { is_twin: true, ..it })
    }

    fn guarded(test: impl FnOnce() -> Result<(), Violation>) -> Result<(), Violation> {
        IS_GUARDED.set(true);
        let outcome = catch_unwind(AssertUnwindSafe(test));
        IS_GUARDED.set(false);
        outcome.unwrap_or_else(|panic| {
            let message = panic
                .downcast_ref::<String>()
                .map(String::as_str)
                .or(panic.downcast_ref::<&str>().copied());
            Err(Violation::new(Property::NoPanic, message.unwrap_or_default().into()))
        })
    }

    fn check(&self, text: &str, coverage: Option<&mut Coverage>) -> (Source, Checked) {
        let (source, mut settings) = (source("program", text), self.settings.clone());
        settings.record = coverage.is_some();
        let checked = sem_core::check(self.language, &source, &settings);
        for (derivation, coverage) in checked.derivation.iter().zip(coverage) {
            coverage.0.extend(derivation.steps.iter().filter_map(|step| match step.judgment {
                Judgment::Rule { rule, .. } => Some(rule.name),
                Judgment::Failed(failure) => Some(failure.code),
                _ => None,
            }));
        }
        (source, checked)
    }

    /// The program is checked with recording and its disguise without, which tests both at once.
    /// Only if something is wrong is a third check needed to tell which.
    fn valid_program(&self, case: &Case, coverage: &mut Coverage) -> Result<(), Violation> {
        let (plain, disguised) =
            (self.check(&case.valid(), Some(coverage)), self.check(&case.disguised(false), None));
        if !(plain.1.diagnostics.is_empty() && disguised.1.diagnostics.is_empty()) {
            let unrecorded = self.check(&case.valid(), None);
            require(unrecorded.1.diagnostics.is_empty(), Property::Accepted, || {
                describe(&unrecorded)
            })?;
            require(plain.1.diagnostics.is_empty(), Property::Recording, || describe(&plain))?;
            return require(false, Property::Disguise, || {
                format!("{}\n{}", describe(&disguised), disguised.0.text())
            });
        }
        require(!has_idle_step(&plain.1), Property::Recording, || {
            "a type is recorded as its own subtype".into()
        })?;
        if plain.1.no_entry.is_some() {
            return Ok(());
        }
        let failing = |property| move |detail| Violation::new(property, detail);
        let bytecode = lower(&plain.1, &self.options.limits).map_err(failing(Property::Runs))?;
        let output = self.run(&plain, &bytecode, false).map_err(failing(Property::Runs))?;
        if let Some(answer) = case.answer.map(|answer| answer.to_string()) {
            require(output.lines().any(|line| line == answer), Property::Answer, || {
                format!("{answer} is no line of {output:?}")
            })?;
        }
        let stressed = self.run(&plain, &bytecode, true).map_err(failing(Property::Collector))?;
        require(stressed == output, Property::Collector, || {
            format!("it prints {stressed:?}, not {output:?}")
        })?;
        let other = lower(&disguised.1, &self.options.limits)
            .and_then(|bytecode| self.run(&disguised, &bytecode, false))
            .map_err(failing(Property::Disguise))?;
        require(other == output, Property::Disguise, || {
            format!("this prints {other:?}, not {output:?}\n{}", disguised.0.text())
        })
    }

    fn twin(&self, case: &Case, coverage: &mut Coverage) -> Result<(), Violation> {
        let twin = case.twin();
        let is_right = |(source, checked): &(Source, Checked), line: Option<u32>| {
            let is_on_line = |found: &Diagnostic| {
                line.is_none_or(|line| source.position(found.span.start).line == line)
            };
            matches!(&checked.diagnostics[..], [only] if only.code == case.fault.code && only.severity == case.severity && is_on_line(only))
        };
        let (plain, disguised) =
            (self.check(&twin.text, Some(coverage)), self.check(&case.disguised(true), None));
        if is_right(&plain, twin.line) && is_right(&disguised, None) {
            return require(plain.1.diagnostics.iter().all(is_whole), Property::Worded, || {
                describe(&plain)
            });
        }
        let unrecorded = self.check(&twin.text, None);
        let expected = format!("expected {} on line {}", case.fault.code, twin.line.unwrap_or(0));
        require(is_right(&unrecorded, twin.line), Property::Rejected, || {
            format!("{expected}, but {}", describe(&unrecorded))
        })?;
        require(is_right(&plain, twin.line), Property::Recording, || describe(&plain))?;
        require(false, Property::Disguise, || {
            format!("{}\n{}", describe(&disguised), disguised.0.text())
        })
    }

    fn run(
        &self,
        (source, checked): &(Source, Checked),
        bytecode: &Bytecode,
        collect_always: bool,
    ) -> Result<String, String> {
        let (mut limits, mut input, mut output) =
            (self.options.limits, std::io::empty(), Vec::new());
        limits.collect_always = collect_always;
        let mut runtime =
            Runtime::new(source, checked.runnable(), bytecode, limits, &mut input, &mut output);
        let finding = match sem_interpreter::run(&mut runtime) {
            Err(Stop::Error(error)) => Some(error.diagnostic),
            _ => runtime.warnings.pop(),
        };
        drop(runtime);
        finding.map_or_else(
            || Ok(String::from_utf8_lossy(&output).into()),
            |finding| Err(line_for(source, &finding)),
        )
    }
}

fn is_whole(diagnostic: &Diagnostic) -> bool {
    let labels = diagnostic.related.iter().map(|label| &label.message);
    let mut texts = labels.chain([&diagnostic.message]).chain(&diagnostic.help);
    texts.all(|text| {
        !text.is_empty()
            && text.trim() == &**text
            && !text.contains("the  ")
            && !text.contains(" `` ")
    })
}

/// A step that says nothing would only clutter a derivation.
fn has_idle_step(checked: &Checked) -> bool {
    let mut steps = checked.derivation.iter().flat_map(|derivation| &derivation.steps);
    steps.any(|step| matches!(step.judgment, Judgment::Subtype(sub, sup) if sub == sup))
}

fn lower(checked: &Checked, limits: &Limits) -> Result<Bytecode, String> {
    let entry = checked.start().ok_or("it has nowhere to start")?;
    sem_runtime::lower(checked.runnable(), entry, limits)
        .map_err(|error| error.diagnostic.message.to_string())
}

fn line_for(source: &Source, found: &Diagnostic) -> String {
    format!(
        "line {} has {} {}: {}",
        source.position(found.span.start).line,
        found.severity.name(),
        found.code,
        found.message
    )
}

fn describe((source, checked): &(Source, Checked)) -> String {
    let lines: Vec<_> =
        checked.diagnostics.iter().take(5).map(|found| line_for(source, found)).collect();
    if lines.is_empty() { "there is no diagnostic".into() } else { lines.join("; ") }
}
