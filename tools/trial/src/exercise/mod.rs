//! Testing a student's implementation of a library type against the library's own.
//!
//! Each random sequence of operations becomes one more routine, which is run once with the student's
//! file and once alone, where its calls go to the library.

mod report;

use sem_core::Language;
use sem_core::generate::Random;
use sem_core::library::{Exercise, Library, Operation, Script, Side};
use sem_core::source::{Source, Span};
use sem_driver::{Error, LANGUAGES, Options, Report, Run, capture, check};

pub use self::report::{Outcome, Problem, Tested};

/// The longest sequence that is tried.
const LONGEST: usize = 60;
/// No sequence of that length needs so many steps, unless a loop never ends.
const MOST_STEPS: u64 = 200_000;

/// The first language that has a library.
pub fn library() -> Option<(&'static dyn Language, &'static dyn Library)> {
    LANGUAGES.iter().find_map(|&language| Some((language, language.library()?)))
}

/// What came of testing a file.
pub enum Results {
    /// It has errors, so nothing could be run.
    Rejected(Box<Report>),
    /// The outcome for each type that it implements.
    Tested(Vec<Tested>),
}

/// Tries so many sequences on each library type that a file implements.
pub fn test(
    source: Source,
    options: &Options,
    seed: u64,
    sequences: u64,
) -> Result<Results, Error> {
    let nothing = |help: String| {
        Error::Usage(format!("{} implements no type of the library", source.name()), help)
    };
    let (language, library) =
        library().ok_or_else(|| nothing("no language has a library".into()))?;
    let mut reference = Options::default();
    reference.language = Some(language.description().name.into());
    reference.dialect = Some(library.dialect().into());
    let mut own = options.clone();
    own.language = reference.language.clone();
    if options.chosen_dialect(language.description())?.is_none()
        || options.dialect.is_none() && options.config.is_none()
    {
        own.dialect = reference.dialect.clone();
    }
    own.record = true;
    let report = check(source.clone(), &own)?;
    if !report.is_accepted() {
        return Ok(Results::Rejected(report.into()));
    }
    let exercises = library.exercises(&report.checked);
    if exercises.is_empty() {
        let names: Vec<_> =
            library.types().into_iter().map(|(name, _)| format!("`{name}`")).collect();
        return Err(nothing(format!(
            "it needs an `implement` of {}",
            sem_core::diagnostic::enumerate(&names, "or")
        )));
    }
    // The added routine is no code of the student's, so its warnings must not count.
    (own.record, own.allow, own.deny) = (false, vec!["warnings".into()], vec![LEAK.into()]);
    own.limits.steps = MOST_STEPS;
    let test = |exercise: &dyn Exercise| {
        Bench { source: &source, exercise, own: &own, reference: &reference }.test(seed, sequences)
    };
    exercises.iter().map(|it| test(&**it)).collect::<Result<_, _>>().map(Results::Tested)
}

const LEAK: &str = "runtime::leak";

struct Bench<'a> {
    source: &'a Source,
    exercise: &'a dyn Exercise,
    own: &'a Options,
    reference: &'a Options,
}

/// What came of one sequence.
enum Attempt {
    Agrees,
    /// The operation at this position breaks a precondition.
    IsIllegal(usize),
    Fails(Box<(Script, Problem)>),
}

impl Bench<'_> {
    fn test(&self, seed: u64, sequences: u64) -> Result<Tested, Error> {
        let exercise = self.exercise;
        let mut tested = Tested {
            name: exercise.name().into(),
            operations: exercise.tried().into_iter().map(String::from).collect(),
            remarks: exercise.remarks(),
            outcome: Outcome::Agrees(sequences),
        };
        if tested.operations.len() < 2 {
            return Ok(Tested { outcome: Outcome::TooFewOperations, ..tested });
        }
        for number in 0..sequences {
            let mut random = Random::new(&[seed, number]);
            let length = 4 + random.below(LONGEST.min(4 + number as usize));
            let mut sequence = exercise.sequence(&mut random, length);
            if let Some(failure) = self.attempt_legal(&mut sequence)? {
                let (script, problem) = self.shrink(sequence, failure)?;
                tested.outcome = Outcome::of(script, problem);
                break;
            }
        }
        Ok(tested)
    }

    /// Tries a sequence, without the operations that break a precondition.
    fn attempt_legal(
        &self,
        sequence: &mut Vec<Operation>,
    ) -> Result<Option<(Script, Problem)>, Error> {
        loop {
            match self.attempt(sequence)? {
                Attempt::Agrees => return Ok(None),
                Attempt::IsIllegal(position) => _ = sequence.remove(position),
                Attempt::Fails(failure) => return Ok(Some(*failure)),
            }
        }
    }

    fn attempt(&self, sequence: &[Operation]) -> Result<Attempt, Error> {
        let model = self.exercise.script(sequence, Side::Library);
        let (run, expected) = execute(&Source::default(), &model, self.reference)?;
        if let Some(error) = &run.error {
            let line = run.report.source.position(error.diagnostic.span.start).line;
            let position = model.lines.iter().find(|it| it.line == line).and_then(|it| it.position);
            return Ok(position.map_or(Attempt::Agrees, Attempt::IsIllegal));
        }
        let script = self.exercise.script(sequence, Side::Own);
        let (mut run, found) = execute(self.source, &script, self.own)?;
        let observed = script.lines.iter().enumerate().filter(|(_, line)| line.is_observed);
        let values =
            |output: &str| Vec::from_iter(output.split(", ").map(|it| it.trim().to_string()));
        let mut pairs = observed.zip(values(&found).into_iter().zip(values(&expected)));
        let problem = match pairs.find(|(_, (found, expected))| found != expected) {
            _ if run.error.is_some() => {
                Problem::Stops(self.leave_the_script(&mut run, &script), run.into())
            }
            Some(((line, _), (found, expected))) => Problem::Differs { line, found, expected },
            None if run.findings.is_empty() => return Ok(Attempt::Agrees),
            None => Problem::Leaks(run.into()),
        };
        Ok(Attempt::Fails((script, problem).into()))
    }

    /// Takes the script out of the call stack of an error, and says at which of its lines it was.
    fn leave_the_script(&self, run: &mut Run, script: &Script) -> Option<usize> {
        let (source, end) = (&run.report.source, self.source.program().end);
        let span_of = |frames: &sem_runtime::Frames| match frames {
            sem_runtime::Frames::Repeated(frame, _) => frame.span,
            sem_runtime::Frames::Omitted(_) => Span::at(0),
        };
        let added = run.error.as_mut()?.stack.extract_if(.., |frames| span_of(frames).start > end);
        let first = span_of(Vec::from_iter(added).first()?);
        let line =
            (source.position(first.start).line + 1).checked_sub(source.position(end).line)?;
        script.lines.iter().position(|own| own.line == line)
    }

    /// Drops operations and lowers numbers, for as long as the sequence still goes wrong.
    fn shrink(
        &self,
        mut sequence: Vec<Operation>,
        mut failure: (Script, Problem),
    ) -> Result<(Script, Problem), Error> {
        'again: loop {
            for mut candidate in simpler(&sequence) {
                if let Some(found) = self.attempt_legal(&mut candidate)? {
                    (sequence, failure) = (candidate, found);
                    continue 'again;
                }
            }
            return Ok(failure);
        }
    }
}

/// The sequences that are one edit simpler, the largest edits first.
fn simpler(sequence: &[Operation]) -> Vec<Vec<Operation>> {
    let (mut all, length) = (Vec::new(), sequence.len());
    let without = |gone: &dyn Fn(usize) -> bool| {
        Vec::from_iter((0..length).filter(|&at| !gone(at)).map(|at| sequence[at]))
    };
    for size in
        std::iter::successors(Some(length / 2), |size| Some(size / 2)).take_while(|&it| it > 0)
    {
        all.extend(
            (0..length).step_by(size).rev().map(|at| without(&|it| (at..at + size).contains(&it))),
        );
    }
    // A value that is made of another can often give way to that one.
    for (at, maker) in sequence.iter().enumerate() {
        let [old, _, new] = maker.variables;
        let mut merged = without(&|it| it == at);
        let uses = merged.iter_mut().flat_map(|it| &mut it.variables[..2]).filter(|it| **it == new);
        if uses.map(|variable| *variable = old).count() > 0 {
            all.push(merged);
        }
    }
    // An addition and a removal may matter only as a pair.
    let pairs =
        (0..length.min(20)).flat_map(|second| (0..second).map(move |first| [first, second]));
    all.extend(pairs.map(|pair| without(&|it| pair.contains(&it))));
    for (at, operation) in sequence.iter().enumerate() {
        for number in (1..=2).filter(|&number| number < operation.number) {
            all.push_mut(sequence.to_vec())[at].number = number;
        }
    }
    all
}

fn execute(file: &Source, script: &Script, options: &Options) -> Result<(Run, String), Error> {
    let text = [file.text(), &script.text].concat();
    let source = Source::new(file.name(), text)
        .map_err(|why| Error::Unreadable(file.name().into(), why.to_string()))?;
    let mut options = options.clone();
    options.call = Some(script.call.clone());
    let (run, output) = capture(source, &options, "")?;
    match run.report.diagnostics().iter().find(|found| found.is_error()) {
        Some(error) => {
            let message =
                format!("the operations of {} cannot be called as the library's are", file.name());
            Err(Error::Usage(
                message,
                format!("a routine that calls them gets this error: {}", error.message),
            ))
        }
        None => Ok((run, output)),
    }
}
