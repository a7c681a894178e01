//! The switches in which some dialects of one language differ, each with a program that shows it.

use sem_core::diagnostic::Diagnostic;
use sem_core::dialect::{Change, Sample, Switch};
use sem_core::source::Source;
use sem_core::{Dialect, Map};
use sem_driver::codes::own_part;
use sem_driver::text::{Paint, Screen, clean, fenced, fit, markdown, pad, width, wrap};
use sem_driver::{Error, Options, Subject};
use serde_json::{Value, json};

use super::grid::Tone;

pub(super) const TITLE: &str = "The switches in which the dialects differ";

/// One switch on which the dialects disagree.
pub(super) struct Difference {
    pub(super) switch: &'static Switch,
    pub(super) versions: Vec<Version>,
    pub(super) json: Value,
}

/// The sample as some of the dialects write it.
pub(super) struct Version {
    /// The program, or the line of it that matters. It is empty for the dialects that have none.
    pub(super) program: String,
    pub(super) groups: Vec<Group>,
}

/// The dialects that have one value, and treat the program alike.
pub(super) struct Group {
    pub(super) value: String,
    pub(super) dialects: String,
    pub(super) result: String,
    pub(super) tone: Tone,
}

/// What one dialect makes of a program.
struct Trial {
    program: Subject,
    error: Option<Diagnostic>,
    /// What it prints and how it stops, if the sample shows in its run.
    run: Option<(String, Option<&'static str>)>,
}

/// A trial for each dialect, or `None` where the dialect lacks something else that the sample needs.
type Trials = Vec<Option<Trial>>;

/// Some dialects of one language.
pub(super) struct Contrast<'a> {
    dialects: &'a [&'static Dialect],
    /// An empty program, which has the options for the samples.
    blank: Subject,
}

impl<'a> Contrast<'a> {
    /// There is none unless there are several dialects, all of one language.
    pub(super) fn of(
        dialects: &'a [&'static Dialect],
        options: &Options,
    ) -> Result<Option<Contrast<'a>>, Error> {
        let [first, _, ..] = dialects else { return Ok(None) };
        if dialects.iter().any(|own| own.variation.language != first.variation.language) {
            return Ok(None);
        }
        let mut options = options.in_dialect(first);
        options.call = None;
        let blank = Subject::new(Source::new("sample", "").unwrap_or_default(), &options)?;
        Ok(Some(Contrast { dialects, blank }))
    }

    /// The switches that differ.
    pub(super) fn switches(&self) -> impl Iterator<Item = &'static Switch> {
        let differs = |switch: &&Switch| {
            self.dialects.windows(2).any(|pair| switch.value(pair[0]) != switch.value(pair[1]))
        };
        self.blank.language().description().switches.iter().filter(differs)
    }

    /// One of those switches with its best sample, which is shown whole or by its line. Only the
    /// samples that a change turns on are tried, if one is in `focus`.
    pub(super) fn difference(
        &self,
        switch: &'static Switch,
        focus: Option<Change>,
        is_whole: bool,
    ) -> Difference {
        let trials = self.best_trials(switch, focus);
        let trial = |column: usize| trials.get(column).and_then(Option::as_ref);
        let line = deciding_line(&trials);
        let mut versions = Map::<String, Vec<Group>>::default();
        let mut cells = Vec::new();
        for (column, dialect) in self.dialects.iter().enumerate() {
            let text = trial(column).map(|trial| trial.program.source().text().trim_end());
            let program = if is_whole { text.unwrap_or_default() } else { &line };
            let (result, tone) = trial(column).map_or(("n/a".into(), Tone::Absent), Trial::result);
            let (value, dialects) = (switch.value(dialect), clean(&dialect.to_string()).into());
            cells.push(cell(&value, trial(column)));
            Group { value, dialects, result, tone }
                .join(versions.entry(program.into()).or_default());
        }
        versions.sort_by_key(|program, _| program.is_empty());
        let versions = versions.into_iter().map(|(program, groups)| Version { program, groups });
        let json = json!({"name": switch.name, "about": switch.about, "cells": cells});
        Difference { switch, versions: versions.collect(), json }
    }

    /// The trials of the sample that tells most pairs of dialects apart; none if no sample does.
    ///
    /// A sample gets the frame that each dialect needs. That hides a switch on which the frame
    /// itself depends, so the second choice is to give all dialects the text of one.
    fn best_trials(&self, switch: &Switch, focus: Option<Change>) -> Trials {
        let any = self.blank.dialect();
        let is_in_focus = |sample: &Sample| {
            let Some(change) = focus else { return true };
            let mut pairs =
                self.dialects.iter().filter_map(|own| Some((own, own.with(&[change])?)));
            pairs.any(|(own, changed)| {
                own.meets(sample.condition) != changed.meets(sample.condition)
            })
        };
        let samples = || {
            any.variation
                .samples()
                .filter(|sample| sample.is_about(switch, any))
                .filter(is_in_focus)
        };
        let best = |all: &mut dyn Iterator<Item = Trials>| {
            let scored = all.map(|trials| (self.pairs_told_apart(switch, &trials), trials));
            scored
                .reduce(|best, next| if next.0 > best.0 { next } else { best })
                .filter(|&(pairs, _)| pairs > 0)
        };
        let in_one_frame = |sample| {
            self.dialects.iter().map(move |&framer| self.trials(sample, switch, Some(framer)))
        };
        best(&mut samples().map(|sample| self.trials(sample, switch, None)))
            .or_else(|| best(&mut samples().flat_map(in_one_frame)))
            .map_or(Vec::new(), |(_, trials)| trials)
    }

    fn trials(&self, sample: Sample, switch: &Switch, framer: Option<&'static Dialect>) -> Trials {
        let trial = |&dialect: &&'static Dialect| {
            let program = self.blank.sibling(&sample.program(framer.unwrap_or(dialect)));
            let error = program.errors_in(dialect).into_iter().next();
            let run = sample.code.is_empty().then(|| program.run_in(dialect, &[])).flatten();
            let run = run.map(|run| (run.output, run.stop.map(|stop| stop.code)));
            // In another dialect's frame, a rejection is an answer only if the switch is its cause.
            let is_fair = framer.filter(|_| error.is_some()).is_none_or(|framer| {
                let changed = framer.with_settings([switch.setting(dialect)]);
                program.is_valid_in(framer) && changed.is_ok_and(|it| !program.is_valid_in(it))
            });
            let applies = error.is_none() || framer.unwrap_or(dialect).meets(sample.needs);
            (is_fair && applies).then_some(Trial { program, error, run })
        };
        self.dialects.iter().map(trial).collect()
    }

    fn pairs_told_apart(&self, switch: &Switch, trials: &Trials) -> usize {
        let answers = self.dialects.iter().zip(trials).filter_map(|(dialect, trial)| {
            trial.as_ref().map(|own| (switch.value(dialect), (own.error.is_some(), &own.run)))
        });
        let answers: Vec<_> = answers.collect();
        let pairs = answers.iter().flat_map(|one| answers.iter().map(move |other| (one, other)));
        pairs.filter(|(one, other)| one.0 != other.0 && one.1 != other.1).count()
    }
}

impl Trial {
    fn result(&self) -> (String, Tone) {
        const MOST_QUOTED: usize = 40;
        match (&self.error, &self.run) {
            (Some(error), _) => (format!("rejected: {}", own_part(error.code)), Tone::Refusal),
            (_, Some((_, Some(stop)))) => (format!("stops: {}", own_part(stop)), Tone::Stop),
            (_, Some((output, _))) if !output.is_empty() => {
                (format!("prints {}", fit(&format!("{output:?}"), MOST_QUOTED)), Tone::Consent)
            }
            _ => ("accepted".into(), Tone::Consent),
        }
    }
}

fn cell(value: &str, trial: Option<&Trial>) -> Value {
    let Some(Trial { program, error, run }) = trial else {
        return json!({"value": value, "program": null, "ok": null, "code": null, "output": null});
    };
    json!({
        "value": value,
        "program": program.source().text(),
        "ok": error.is_none(),
        "code": error.as_ref().map(|error| error.code).or(run.as_ref().and_then(|run| run.1)),
        "output": run.as_ref().map(|run| &run.0),
    })
}

/// The line at which some dialect rejects the sample; or all of it, if it shows in its run.
fn deciding_line(trials: &Trials) -> String {
    let line = |trial: &Trial| {
        let source = trial.program.source();
        Some(source.slice(source.line_at(trial.error.as_ref()?.span.start)).trim().into())
    };
    let whole = |trial: &Trial| trial.program.source().text().trim_end().into();
    let all = || trials.iter().flatten();
    all().find_map(line).or_else(|| all().next().map(whole)).unwrap_or_default()
}

impl Difference {
    pub(super) fn to_terminal(&self, screen: Screen) -> String {
        const WIDEST_VALUE: usize = 24;
        let groups = || self.versions.iter().flat_map(|version| &version.groups);
        let widest =
            |text: fn(&Group) -> &String| groups().map(|it| width(text(it))).max().unwrap_or(0);
        let widths = [widest(|it| &it.value).min(WIDEST_VALUE), widest(|it| &it.result)];
        let Switch { name, about, .. } = self.switch;
        let heading = screen.paragraph(0, &format!("{name}: {about}"));
        let mut text = heading.replacen(name, &screen.paint(Paint::Name, name), 1);
        for Version { program, groups } in &self.versions {
            let line = |line: &str| format!("    │ {}", clean(line)).trim_end().to_string() + "\n";
            text.extend(program.lines().map(line));
            text.extend(groups.iter().map(|group| group.to_terminal(widths, screen)));
        }
        text
    }

    pub(super) fn to_markdown(&self) -> String {
        let mut text = format!("### `{}`\n\n{}\n", self.switch.name, self.switch.about);
        for Version { program, groups } in &self.versions {
            text.extend((!program.is_empty()).then(|| format!("\n{}", fenced(program))));
            text += "\n| Value | Result | Dialects |\n| --- | --- | --- |\n";
            for Group { value, result, dialects, .. } in groups {
                text += &format!(
                    "| {} |\n",
                    [value, result, dialects].map(|it| markdown(it)).join(" | ")
                );
            }
        }
        text
    }
}

impl Group {
    /// Merges it with the group that has its value and its result, or adds it beside its value.
    fn join(self, groups: &mut Vec<Group>) {
        match groups.iter_mut().find(|own| own.value == self.value && own.result == self.result) {
            Some(group) => group.dialects += &format!(", {}", self.dialects),
            None => {
                let last = groups.iter().rposition(|own| own.value == self.value);
                groups.insert(last.map_or(groups.len(), |last| last + 1), self);
            }
        }
    }

    fn to_terminal(&self, [value_width, result_width]: [usize; 2], screen: Screen) -> String {
        let margin = " ".repeat(value_width + result_width + 8);
        // A long value has a line of its own.
        let value = match width(&self.value) > value_width {
            true => format!("{}\n    {}", self.value, pad("", value_width)),
            false => pad(&self.value, value_width),
        };
        let result = pad(&self.result, result_width);
        let result = self.tone.paint().map_or(result.clone(), |paint| screen.paint(paint, &result));
        let dialects = wrap(&self.dialects, screen.columns.saturating_sub(margin.len()));
        format!("    {value}  {result}  {}\n", dialects.join(&format!("\n{margin}")))
    }
}
