//! A case as two files that state their own expectations, so that each stands alone as a test.

use sem_core::diagnostic::Severity;
use sem_core::generate::{Case, Cases, Rendering};
use sem_core::rules::Failure;
use sem_driver::Options;
use sem_driver::codes::own_part;

use super::{options_for, printed, source};

/// A case as two fixtures.
pub struct Files {
    /// The valid program, with what it prints when `sem` runs it.
    pub valid: String,
    /// Its twin, with the diagnostic that it must get.
    pub twin: String,
}

impl Files {
    /// Writes out a case.
    pub fn of(case: &Case) -> Files {
        let (annotator, Rendering { text, line }) = (Annotator::new(case.cases()), case.twin());
        let twin = annotator.twin(&text, line.unwrap_or(1), case.fault, case.severity);
        Files { valid: annotator.valid(&case.valid()), twin }
    }
}

/// Adds expectations to the programs of one dialect.
pub(crate) struct Annotator {
    options: Options,
    marks: [&'static str; 2],
    /// The expectations that every file starts with.
    settings: Vec<String>,
}

impl Annotator {
    pub(crate) fn new(cases: &Cases) -> Annotator {
        let (options, dialect) = (options_for(cases), cases.dialect());
        // A teacher's dialect is spelt out, since its `sem.toml` may not go with the file.
        let built_in = dialect.built_in();
        let switches = dialect.settings_from(built_in).into_iter().map(|it| format!("set {it}"));
        let is_a_choice = built_in.edition().is_some() || dialect != built_in;
        let settings = is_a_choice.then(|| format!("dialect {}", built_in.name)).into_iter();
        let settings =
            settings.chain(switches).chain(options.with.iter().map(|name| format!("with {name}")));
        let settings = settings.collect();
        Annotator { options, marks: cases.language().comment_in(dialect), settings }
    }

    /// What the program prints comes last, unless the way in which it ends may be the point.
    pub(crate) fn valid(&self, program: &str) -> String {
        let output = printed(source("program", program), &self.options).unwrap_or_default();
        let output = self.lines(output.split_inclusive('\n').map(expectation_for));
        let header = self.lines(self.settings.iter().cloned().chain(["accepted".into()]));
        match program.strip_prefix(program.trim_end()) {
            Some("\n") => [&header, program, &output].concat(),
            _ => [&header, &output, program].concat(),
        }
    }

    /// A twin whose fault is a warning denies it, so that it is rejected.
    pub(crate) fn twin(
        &self,
        program: &str,
        line: u32,
        fault: &Failure,
        severity: Severity,
    ) -> String {
        let code = own_part(fault.code);
        let denial = (severity == Severity::Warning).then(|| format!("deny {code}"));
        let mut file = self.lines(self.settings.iter().cloned().chain(denial));
        // An error at the end of the text is on its last line.
        let line = line.min(program.lines().count() as u32);
        for (number, text) in (1..).zip(program.lines()) {
            let mark = (number == line).then(|| self.comment(&format!("error {code}")));
            file += &format!("{text}{}\n", mark.map(|it| format!("  {it}")).unwrap_or_default());
        }
        file
    }

    fn lines(&self, expectations: impl Iterator<Item = String>) -> String {
        expectations.map(|expectation| self.comment(&expectation) + "\n").collect()
    }

    fn comment(&self, expectation: &str) -> String {
        let [open, close] = self.marks;
        format!("{open}~ {expectation}{}{close}", if close.is_empty() { "" } else { " " })
    }
}

fn expectation_for(line: &str) -> String {
    match line.strip_suffix('\n').filter(|text| {
        text.trim() == *text && !text.contains(char::is_control) && !text.contains(['*', '~'])
    }) {
        Some(text) => format!("output {text}").trim_end().into(),
        // Neither the end of a comment nor the start of an expectation may appear in it.
        None => format!("prints {}", serde_json::Value::from(line))
            .replace('*', "\\u002a")
            .replace('~', "\\u007e"),
    }
}
