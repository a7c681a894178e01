//! The table of design questions. Each cell is what a small program does when checked and run.

use sem_core::diagnostic::Diagnostic;
use sem_core::dialect::Switch;
use sem_core::rules::Kind;
use sem_core::source::{Source, Span};
use sem_core::{Description, Dialect, Language, Set};
use sem_driver::{Error, Options, Unknown};
use serde_json::{Value, json};

use super::grid::{Cell, Grid, Row, Tone};
use super::outcome::{Ending, Outcome};
use super::reason::Reason;
use super::switches::Contrast;
use super::topics::{self, Topic};
use super::{Comparison, FEW, verdict_cell};

/// A column: one dialect of a language.
#[derive(Clone, Copy)]
pub struct Edition {
    /// The front end.
    pub language: &'static dyn Language,
    /// The dialect.
    pub dialect: &'static Dialect,
}

enum Answer {
    /// The language cannot ask the question, for this reason.
    Unasked(String),
    Probed(Box<Outcome>, Reason),
}

const NOTE: &str = "Each answer comes from checking and running a small program. \
    stops: a run-time error. n/a: the language cannot ask the question. \
    `sem compare --topic NAME` shows the programs, and the reasons.";

/// The whole table, or with the names of topics their probes side by side. Dialects of one language
/// are compared by their switches too, and then a name may be a switch's.
pub fn compare(
    editions: &[Edition],
    names: &[String],
    options: &Options,
) -> Result<Comparison, Error> {
    let dialects: Vec<_> = editions.iter().map(|edition| edition.dialect).collect();
    let contrast = Contrast::of(&dialects, options)?;
    check_names(names, contrast.iter().flat_map(Contrast::switches).collect())?;
    let is_asked = |own: &str| names.is_empty() || names.iter().any(|name| name == own);
    let is_crowded = contrast.is_some() && editions.len() > FEW;
    let mut table = Table::new(editions, is_crowded);
    for (section, topics) in topics::SECTIONS {
        for topic in topics.iter().filter(|topic| is_asked(topic.name)) {
            let answers = editions.iter().map(|edition| edition.ask(topic, options));
            table.add(section, topic, &answers.collect::<Result<Vec<_>, _>>()?);
        }
    }
    let differences = contrast.iter().flat_map(|contrast| {
        let switches = contrast.switches().filter(|switch| is_asked(switch.name));
        switches.map(|switch| contrast.difference(switch, None, !is_crowded || !names.is_empty()))
    });
    let columns: Value = editions.iter().map(Edition::json).collect();
    let json = json!({"columns": columns, "topics": table.entries});
    let grids = if names.is_empty() { vec![table.overview] } else { table.details };
    Ok(Comparison::new(grids, differences.collect(), json))
}

fn check_names(names: &[String], switches: Vec<&Switch>) -> Result<(), Error> {
    let all = topics::all().map(|topic| topic.name).chain(switches.iter().map(|own| own.name));
    names.iter().try_for_each(|name| Unknown::unless_among("topic", name, all.clone())).map_err(
        |Unknown { message, help }| {
            Error::Usage(message, format!("{help}\n`sem compare` has each in brackets"))
        },
    )
}

/// The answers so far, in each form that may be asked for.
struct Table {
    overview: Grid,
    details: Vec<Grid>,
    entries: Vec<Value>,
    /// Whether the columns are many dialects of one language.
    is_crowded: bool,
    section: &'static str,
}

impl Table {
    fn new(editions: &[Edition], is_crowded: bool) -> Table {
        let heading = |it: &Edition| if is_crowded { it.dialect.to_string() } else { it.heading() };
        let title = match editions.first().filter(|_| is_crowded) {
            Some(first) => {
                format!(
                    "Design questions on which dialects of {} differ",
                    first.description().title
                )
            }
            None => "Design questions, by language".into(),
        };
        let mut overview = Grid::new(&title, &Vec::from_iter(editions.iter().map(heading)));
        overview.note = NOTE.into();
        Table { overview, details: Vec::new(), entries: Vec::new(), is_crowded, section: "" }
    }

    fn add(&mut self, section: &'static str, topic: &Topic, answers: &[Answer]) {
        self.details.push(side_by_side(topic, &self.overview.headings, answers));
        let Topic { name, question, .. } = topic;
        let cells: Value = answers.iter().map(|answer| answer.json(topic)).collect();
        self.entries
            .push(json!({"name": name, "section": section, "question": question, "cells": cells}));
        let cells: Vec<_> = answers.iter().map(|answer| answer.cell(topic)).collect();
        let given = cells.iter().filter(|cell| !matches!(cell.tone, Tone::Absent));
        if self.is_crowded && Set::from_iter(given.map(|cell| &cell.text)).len() < 2 {
            return;
        }
        if std::mem::replace(&mut self.section, section) != section {
            self.overview.rows.push(Row { label: section.into(), ..Row::default() });
        }
        self.overview.rows.push(Row { label: format!("{question} [{name}]"), cells });
    }
}

fn side_by_side(topic: &Topic, headings: &[String], answers: &[Answer]) -> Grid {
    let mut grid = Grid::new(topic.question, headings);
    let probed = |cell: fn(&Outcome, &Reason) -> Cell| {
        let own = move |answer: &Answer| match answer {
            Answer::Probed(outcome, reason) => cell(outcome, reason),
            Answer::Unasked(_) => Cell::default(),
        };
        answers.iter().map(own)
    };
    let with_reason = |answer: &Answer| match answer {
        Answer::Unasked(reason) => Cell::prose(format!("cannot ask: {reason}"), Tone::Absent),
        probed => probed.cell(topic),
    };
    grid.add("Answer", answers.iter().map(with_reason));
    grid.add("Probe", probed(|outcome, _| Cell::code(outcome.report.source.text())));
    grid.add("Why", probed(|_, reason| Cell::prose(reason.in_full(), Tone::Plain)));
    grid.add("Verdict", probed(|outcome, _| verdict_cell(outcome)));
    grid.add("Output", probed(|outcome, _| Cell::code(&outcome.output)));
    grid
}

impl Edition {
    fn description(&self) -> &'static Description {
        self.language.description()
    }

    fn heading(&self) -> String {
        let (title, dialect) = (self.description().title, self.dialect.to_string());
        match self.dialect.edition() {
            Some(_) => format!("{title} {dialect}"),
            None => format!("{title}{}", dialect.trim_start_matches(self.dialect.name)),
        }
    }

    fn json(&self) -> Value {
        json!({
            "language": self.description().name,
            "dialect": self.dialect.edition(),
            "set": self.dialect.settings_from(self.dialect.as_named()),
        })
    }

    fn ask(&self, topic: &Topic, options: &Options) -> Result<Answer, Error> {
        let is_ours = |it: &Probe| it.topic == topic.name && self.dialect.meets(it.condition);
        let marked = match Probe::all(self.description()).find(is_ours).map(|it| it.program) {
            Some(Ok(text)) => (self.dialect.variation.frame)(self.dialect, &text.replace('\r', "")),
            Some(Err(reason)) => return Ok(Answer::Unasked(reason.into())),
            None => return Ok(Answer::Unasked("it has no probe".into())),
        };
        let offset = |mark| {
            marked.replace(if mark == '«' { '»' } else { '«' }, "").find(mark).unwrap_or(0) as u32
        };
        let decisive = Span::new(offset('«'), offset('»'));
        let mut options = options.in_dialect(self.dialect);
        options.front_end = Some(self.language);
        options
            .with
            .retain(|name| self.description().options.iter().any(|option| option.name == name));
        let source = Source::new("probe", marked.replace(['«', '»'], "")).unwrap_or_default();
        let outcome = Outcome::of(source, &options, &[])?;
        if let Some(error) = obstacle(&outcome, decisive) {
            return Ok(Answer::Unasked(format!("it refuses the probe: {}", error.message)));
        }
        let reason = Reason::of(topic, &outcome, &options);
        Ok(Answer::Probed(outcome.into(), reason))
    }
}

/// An entry of a language's `probes.txt`: `== topic (condition)` and a program, or
/// `== topic (condition): reason`. The first of a topic whose condition holds is the one.
pub struct Probe {
    /// The name of its question.
    pub topic: &'static str,
    /// The dialects that it is for, as [`Dialect::meets`] takes them. It may be empty.
    pub condition: &'static str,
    /// The program, or else the reason for which there is none.
    program: Result<&'static str, &'static str>,
}

impl Probe {
    /// Those of a language, in order.
    pub fn all(language: &Description) -> impl Iterator<Item = Probe> + use<> {
        let entries = language.probes.strip_prefix("== ").unwrap_or(language.probes).split("\n== ");
        entries.map(|entry| {
            let (heading, program) = entry.split_once('\n').unwrap_or((entry, ""));
            let (subject, reason) = heading.split_once(": ").unwrap_or((heading, ""));
            let (topic, condition) = subject.split_once('(').unwrap_or((subject, ""));
            let program =
                if reason.is_empty() { Ok(program.trim_end()) } else { Err(reason.trim()) };
            Probe {
                topic: topic.trim(),
                condition: condition.trim().trim_end_matches(')'),
                program,
            }
        })
    }
}

/// A syntax error that has nothing to do with the marked text, so that the question was not put.
fn obstacle(outcome: &Outcome, marked: Span) -> Option<&Diagnostic> {
    let is_syntax = |found: &&Diagnostic| {
        found.is_error() && found.failure.is_some_and(|failure| failure.kind == Kind::Syntax)
    };
    let mut errors = outcome.report.diagnostics().iter().filter(is_syntax);
    let touches = |it: &Diagnostic| it.span.start <= marked.end && marked.start <= it.span.end;
    if errors.clone().any(touches) { None } else { errors.next() }
}

impl Answer {
    fn cell(&self, topic: &Topic) -> Cell {
        match self {
            Answer::Unasked(reason) => {
                Cell { hint: reason.clone(), ..Cell::prose("n/a", Tone::Absent) }
            }
            Answer::Probed(outcome, _) => {
                let Cell { text: hint, tone, .. } = verdict_cell(outcome);
                Cell { hint, ..Cell::prose(topic.answer(outcome), tone) }
            }
        }
    }

    fn json(&self, topic: &Topic) -> Value {
        let (outcome, reason) = match self {
            Answer::Unasked(reason) => return json!({"answer": "n/a", "reason": reason}),
            Answer::Probed(outcome, reason) => (outcome, reason),
        };
        json!({
            "answer": topic.answer(outcome),
            "ending": outcome.ending(),
            "code": outcome.finding().map(|found| found.code),
            "rule": reason.rule.map(|rule| rule.name),
            "why": reason.text,
            "open_points": reason.rulings,
            "program": outcome.report.source.text(),
            "output": (outcome.ending() != Ending::Rejected).then_some(&outcome.output),
        })
    }
}
