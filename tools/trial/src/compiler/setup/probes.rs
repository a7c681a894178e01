//! The small programs from which a compiler's habits are learned. They come from the generator, so
//! this names no language, and they avoid the points that a course leaves open.

use std::cell::OnceCell;

use sem_core::generate::{Case, Cases};
use sem_core::rules::Kind;
use sem_core::{Set, Stage};
use sem_driver::{Options, Subject};

use crate::compiler::delivery::{Class, with_main_renamed};
use crate::compiler::pattern::Fixed;
use crate::edit::shrink::{Editor, Goal};
use crate::edit::{Draft, Referee, Vocabulary};
use crate::generate::{options_for, printed, source};

/// The size of the cases that probes are shrunk from, and how many are looked through for one.
const SIZE: usize = 3;
const MOST_CASES: u64 = 40;
/// The mistakes that nearly every checker finds.
const KINDS: [Kind; 3] = [Kind::UnknownName, Kind::Mismatch, Kind::Duplicate];

static NUMBER: Fixed = Fixed::new(r"\b\d+\b");

/// The probes of one dialect.
pub(super) struct Probes {
    pub(super) cases: Cases,
    options: Options,
    barest: OnceCell<String>,
    printing: OnceCell<Vec<String>>,
    ill_typed: OnceCell<Vec<String>>,
}

impl Probes {
    pub(super) fn new(cases: &Cases) -> Probes {
        Probes {
            cases: cases.clone().of_size(SIZE),
            options: options_for(cases),
            barest: OnceCell::new(),
            printing: OnceCell::new(),
            ill_typed: OnceCell::new(),
        }
    }

    pub(super) fn simplest(&self) -> String {
        let simplest = self.cases.simplest();
        if self.is_settled(&simplest, true) { simplest } else { self.barest().into() }
    }

    /// A valid program with nothing that it can do without.
    pub(super) fn barest(&self) -> &str {
        let runs = self.output(&self.cases.simplest()).is_some();
        self.barest.get_or_init(|| {
            self.smallest(|it| !it.trim().is_empty() && self.output(it).is_some() == runs)
                .unwrap_or_else(|| self.cases.simplest())
        })
    }

    /// Other simplest programs, for a compiler that refuses the first.
    pub(super) fn alternatives(&self) -> Vec<String> {
        let dialect = self.cases.dialect();
        let samples = dialect.variation.samples().filter(|sample| !sample.is_odd);
        let sample = samples.map(|it| it.program(dialect)).find(|it| self.is_settled(it, true));
        let printing = self.printing().iter().take(1).cloned();
        printing.chain([self.barest().into()]).chain(sample).collect()
    }

    /// Whether the language lets a program start at a function that is not called `main`.
    pub(super) fn may_rename_main(&self) -> bool {
        let renamed = with_main_renamed(&self.simplest());
        renamed != self.simplest() && self.output(&renamed).is_some()
    }

    /// A program that prints a little, and one that prints something else.
    pub(super) fn printing(&self) -> &[String] {
        self.printing.get_or_init(|| self.find_printing())
    }

    fn find_printing(&self) -> Vec<String> {
        let prints = |program: &str, is_wanted: &dyn Fn(&str) -> bool| {
            self.output(program).is_some_and(|output| is_wanted(output.trim()))
        };
        let Some(first) = self.smallest(|it| prints(it, &|output| !output.is_empty())) else {
            return Vec::new();
        };
        let known = self.output(&first).unwrap_or_default();
        let is_other = |output: &str| output.len() > 1 && output != known.trim();
        let edited = Some(NUMBER.replace(&first, "42"));
        let edited = edited.filter(|it| prints(it, &is_other) && self.is_settled(it, true));
        [first]
            .into_iter()
            .chain(edited.or_else(|| self.smallest(|it| prints(it, &is_other))))
            .collect()
    }

    /// A program whose first class is not its main class.
    pub(super) fn with_a_later_main(&self) -> Option<String> {
        self.smallest(|program| Class::Main.name_in(program) != Class::First.name_in(program))
    }

    fn smallest(&self, is_wanted: impl Fn(&str) -> bool) -> Option<String> {
        let fits = |program: &str| is_wanted(program) && self.is_settled(program, true);
        let mut cases = (0..MOST_CASES).filter_map(|number| self.cases.case(0, number));
        let case = cases.find(|case| fits(&case.valid()))?.shrink(|case| Some(fits(&case.valid())));
        let (referee, vocabulary) = (&Referee::new(&self.cases).ok()?, &Vocabulary::default());
        let goal =
            Goal { traits: &Set::default(), test: &|it| fits(it.text()), is_thorough: false };
        let whole = referee.read(Draft::valid(&case.valid()))?;
        Some(Editor { referee, vocabulary }.shrink(&whole, goal).text().into())
    }

    /// A program with a lexical error, and one with a syntax error if a parser is on trial. Neither is in the first token,
    /// which a parser may read before it is ready for errors.
    pub(super) fn malformed(&self, program: &str) -> [String; 2] {
        let (start, rest) = program.split_once(' ').unwrap_or((program.trim_end(), "\n"));
        let has_a_parser = self.cases.faults().iter().any(|it| Stage::of(it) > Stage::Lexer);
        ["`", if has_a_parser { ") )" } else { "\\" }]
            .map(|mistake| format!("{start} {mistake} {rest}"))
    }

    /// Programs that only a checker can reject, each for another kind of mistake.
    pub(super) fn ill_typed(&self) -> &[String] {
        self.ill_typed.get_or_init(|| self.find_ill_typed())
    }

    fn find_ill_typed(&self) -> Vec<String> {
        let fits = |case: &Case| self.has_only_its_fault(case);
        let of_kind = |kind| {
            let cases = self.cases.clone().with_faults(|failure, _| failure.kind == kind);
            let found = (0..MOST_CASES).map_while(|number| cases.case(0, number)).filter(fits);
            let shrunk = found.take(4).map(|case| case.shrink(|it| Some(fits(it))));
            let least = shrunk.min_by_key(|case| case.twin().text.len())?;
            Some(least.prune(|case| Some(fits(case))).twin().text)
        };
        KINDS.into_iter().filter_map(of_kind).collect()
    }

    fn has_only_its_fault(&self, case: &Case) -> bool {
        let twin = case.twin().text;
        let errors = Subject::new(source("probe", &twin), &self.options)
            .map(|it| it.first_errors_in(it.dialect()));
        matches!(errors.as_deref(), Ok([only]) if only.code == case.fault.code)
            && self.is_settled(&twin, false)
    }

    /// What a program prints, if it is valid and runs to its end.
    pub(super) fn output(&self, program: &str) -> Option<String> {
        printed(source("probe", program), &self.options)
    }

    /// Whether a program has a verdict, whatever the answers to the open points.
    fn is_settled(&self, program: &str, is_valid: bool) -> bool {
        let found = sem_driver::depends(source("probe", program), &self.options, &[]);
        found.is_ok_and(|found| found.is_accepted == is_valid && found.points.is_empty())
    }
}
