//! A case as two files that state their own expectations, so that each stands alone as a test.

use std::fmt::Write;

use sem_core::diagnostic::Severity;
use sem_core::generate::Case;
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
    /// Writes out a case. A twin whose fault is a warning denies it, so that it is rejected.
    pub fn of(case: &Case) -> Files {
        let (options, dialect) = (options_for(case.cases()), case.cases().dialect());
        let [open, close] = case.cases().language().comment_in(dialect);
        let comment = |expectation: &str| {
            format!("{open}~ {expectation}{}{close}", if close.is_empty() { "" } else { " " })
        };
        // A teacher's dialect is spelt out, since its `sem.toml` may not go with the file.
        let built_in = dialect.built_in();
        let switches = dialect.settings_from(built_in).into_iter().map(|it| format!("set {it}"));
        let is_a_choice = built_in.edition().is_some() || dialect != built_in;
        let settings = is_a_choice.then(|| format!("dialect {}", built_in.name)).into_iter();
        let settings =
            settings.chain(switches).chain(options.with.iter().map(|name| format!("with {name}")));
        let settings: String = settings.map(|setting| comment(&setting) + "\n").collect();

        let mut valid = format!("{settings}{}\n{}", comment("accepted"), case.valid());
        for expectation in printed(source("program", &valid), &options)
            .iter()
            .flat_map(|output| output.split_inclusive('\n'))
            .map(expectation_for)
        {
            _ = writeln!(valid, "{}", comment(&expectation));
        }
        let code = own_part(case.fault.code);
        let denial = if case.severity == Severity::Warning {
            comment(&format!("deny {code}")) + "\n"
        } else {
            String::new()
        };
        let (rendering, mut twin) = (case.twin(), settings + &denial);
        for (number, line) in (1..).zip(rendering.text.lines()) {
            let mark = if Some(number) == rendering.line {
                format!("  {}", comment(&format!("error {code}")))
            } else {
                String::new()
            };
            _ = writeln!(twin, "{line}{mark}");
        }
        Files { valid, twin }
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
