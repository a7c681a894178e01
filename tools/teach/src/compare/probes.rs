//! The table of design questions. Each cell is what a small program does when checked and run.

use std::cmp::Reverse;

use sem_core::rules::Rule;
use sem_core::source::{Source, Span};
use sem_core::{Description, Language};
use sem_driver::{Error, Options, Unknown};
use serde_json::{Value, json};

use super::grid::{Cell, Grid, Row, Tone};
use super::outcome::{Ending, Outcome};
use super::topics::{self, Topic};
use super::{Comparison, verdict_cell};

/// A language, or one dialect of it.
pub struct Edition {
    /// The front end.
    pub language: &'static dyn Language,
    /// The dialect, if the language has them.
    pub dialect: Option<&'static str>,
}

enum Answer {
    /// The language cannot ask the question, for this reason.
    Unasked(&'static str),
    Probed(Box<Outcome>, Option<&'static Rule>),
}

/// The whole table, or with topics their probes side by side.
pub fn compare(
    editions: &[Edition],
    names: &[String],
    options: &Options,
) -> Result<Comparison, Error> {
    let all = topics::all().map(|topic| topic.name);
    if let Some(name) = names.iter().find(|name| all.clone().all(|own| own != *name)) {
        let Unknown { message, help } = Unknown::new("topic", name, all);
        return Err(Error::Usage(message, format!("{help}\n`sem compare` has each in brackets")));
    }
    let headings: Vec<_> = editions.iter().map(Edition::heading).collect();
    let (mut table, mut grids, mut entries) =
        (Grid::new("Design questions, by language", &headings), Vec::new(), Vec::new());
    for (section, topics) in topics::SECTIONS {
        table.rows.push(Row { label: (*section).into(), ..Row::default() });
        for topic in topics
            .iter()
            .filter(|topic| names.is_empty() || names.iter().any(|name| name == topic.name))
        {
            let answers: Vec<_> = editions
                .iter()
                .map(|edition| edition.ask(topic, options))
                .collect::<Result<_, _>>()?;
            let cells = answers.iter().map(|answer| answer.cell(topic)).collect();
            table.rows.push(Row { label: format!("{} [{}]", topic.question, topic.name), cells });
            grids.push(side_by_side(topic, &headings, &answers));
            let cells: Value = answers.iter().map(|answer| answer.json(topic)).collect();
            entries.push(json!({"name": topic.name, "section": section, "question": topic.question, "cells": cells}));
        }
    }
    table.note = "Each answer comes from checking and running a small program. \
        stops: a run-time error. n/a: the language cannot ask the question. \
        `sem compare --topic NAME` shows the programs, and the reasons.";
    let column = |edition: &Edition| json!({"language": edition.description().name, "dialect": edition.dialect});
    let json =
        json!({"columns": editions.iter().map(column).collect::<Value>(), "topics": entries});
    Ok(Comparison { grids: if names.is_empty() { vec![table] } else { grids }, json })
}

fn side_by_side(topic: &Topic, headings: &[String], answers: &[Answer]) -> Grid {
    let mut grid = Grid::new(topic.question, headings);
    let probed = |cell: fn(&Outcome, Option<&Rule>) -> Cell| {
        let own = move |answer: &Answer| match answer {
            Answer::Probed(outcome, rule) => cell(outcome, *rule),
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
    grid.add(
        "Rule",
        probed(|_, rule| {
            Cell::prose(
                rule.map(|own| format!("{}: {}", own.name, own.about)).unwrap_or_default(),
                Tone::Plain,
            )
        }),
    );
    grid.add("Verdict", probed(|outcome, _| verdict_cell(outcome)));
    grid.add("Output", probed(|outcome, _| Cell::code(&outcome.output)));
    grid
}

impl Edition {
    fn description(&self) -> &'static Description {
        self.language.description()
    }

    fn heading(&self) -> String {
        let dialect = self.dialect.map(|dialect| format!(" {dialect}")).unwrap_or_default();
        format!("{}{dialect}", self.description().title)
    }

    /// Its entry for a topic: the program, or else the reason for which there is none.
    fn probe(&self, topic: &Topic) -> Result<&'static str, &'static str> {
        let probes = self.description().probes;
        let entries = probes.strip_prefix("== ").unwrap_or(probes).split("\n== ");
        let found = entries.map(|entry| entry.split_once('\n').unwrap_or((entry, ""))).find_map(
            |(heading, program)| {
                let (subject, reason) = heading.split_once(": ").unwrap_or((heading, ""));
                let mut words =
                    subject.split([' ', '(', ',', ')', '\r']).filter(|word| !word.is_empty());
                let is_for_topic = words.next() == Some(topic.name);
                let is_for_dialect =
                    words.clone().next().is_none() || words.any(|word| Some(word) == self.dialect);
                (is_for_topic && is_for_dialect).then_some(if reason.is_empty() {
                    Ok(program.trim_end())
                } else {
                    Err(reason.trim_end())
                })
            },
        );
        found.unwrap_or(Err("it has no probe"))
    }

    fn ask(&self, topic: &Topic, options: &Options) -> Result<Answer, Error> {
        let marked = match self.probe(topic) {
            Ok(program) => program.replace('\r', ""),
            Err(reason) => return Ok(Answer::Unasked(reason)),
        };
        let offset = |mark| {
            marked.replace(if mark == '«' { '»' } else { '«' }, "").find(mark).unwrap_or(0) as u32
        };
        let decisive = Span::new(offset('«'), offset('»'));
        let mut options = options.clone();
        (options.front_end, options.dialect) = (Some(self.language), self.dialect.map(Into::into));
        options
            .with
            .retain(|name| self.description().options.iter().any(|option| option.name == name));
        let outcome = Outcome::of(
            Source::new("probe", marked.replace(['«', '»'], "")).unwrap_or_default(),
            &options,
            &[],
        )?;
        let rule = deciding_rule(&outcome, decisive);
        Ok(Answer::Probed(outcome.into(), rule))
    }
}

/// The rule that failed, or else the innermost one that was applied to the marked text.
fn deciding_rule(outcome: &Outcome, marked: Span) -> Option<&'static Rule> {
    let failed = outcome.finding().and_then(|found| found.failure).map(|failure| failure.rule);
    let around = outcome
        .rules()
        .filter(|(_, step)| step.span.start <= marked.start && marked.end <= step.span.end);
    // Of two judgments about the same text, the later is a premise of the other.
    let innermost = around.enumerate().min_by_key(|(position, (rule, step))| {
        let is_side_condition = !rule.conclusion.contains('⊢');
        (step.span.range().len(), step.is_citation, is_side_condition, Reverse(*position))
    });
    failed.or(innermost.map(|(_, (rule, _))| rule))
}

impl Answer {
    fn cell(&self, topic: &Topic) -> Cell {
        match self {
            Answer::Unasked(reason) => {
                Cell { hint: (*reason).into(), ..Cell::prose("n/a", Tone::Absent) }
            }
            Answer::Probed(outcome, _) => {
                let Cell { text: hint, tone, .. } = verdict_cell(outcome);
                Cell { hint, ..Cell::prose(topic.answer(outcome), tone) }
            }
        }
    }

    fn json(&self, topic: &Topic) -> Value {
        let (outcome, rule) = match self {
            Answer::Unasked(reason) => return json!({"answer": "n/a", "reason": reason}),
            Answer::Probed(outcome, rule) => (outcome, rule),
        };
        json!({
            "answer": topic.answer(outcome),
            "ending": outcome.ending(),
            "code": outcome.finding().map(|found| found.code),
            "rule": rule.map(|rule| rule.name),
            "program": outcome.report.source.text(),
            "output": (outcome.ending() != Ending::Rejected).then_some(&outcome.output),
        })
    }
}
