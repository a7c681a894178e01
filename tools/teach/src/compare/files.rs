//! The user's own programs, side by side.

use sem_core::Map;
use sem_core::source::Source;
use sem_driver::{Error, Options};
use serde_json::{Value, json};

use super::grid::{Cell, Grid, Tone};
use super::outcome::{Ending, Outcome};
use super::{Comparison, verdict_cell};

/// How much of a program's IR, and of its output, the JSON has.
const MOST_BYTES: usize = 1 << 20;

/// A column for each program, run on the same input.
pub fn compare(programs: Vec<(Source, Options)>, input: &[u8]) -> Result<Comparison, Error> {
    let outcomes =
        programs.into_iter().map(|(source, options)| Outcome::of(source, &options, input));
    let outcomes: Vec<_> = outcomes.collect::<Result<_, _>>()?;
    let irs: Vec<_> = outcomes.iter().map(ir).collect();
    let name = |outcome: &Outcome| outcome.report.source.name().to_string();
    let is_one_file = outcomes.windows(2).all(|pair| name(&pair[0]) == name(&pair[1]));

    let mut grid = match &outcomes[..] {
        [first, ..] if is_one_file => Grid::new(
            &name(first),
            &outcomes.iter().map(|own| own.report.title()).collect::<Vec<_>>(),
        ),
        _ => Grid::new("Programs side by side", &outcomes.iter().map(name).collect::<Vec<_>>()),
    };
    let plain = |text: fn(&Outcome) -> String| {
        outcomes.iter().map(move |own| Cell::prose(text(own), Tone::Plain))
    };
    if !is_one_file {
        grid.add("Language", plain(|outcome| outcome.report.title()));
    }
    grid.add("Verdict", outcomes.iter().map(verdict_cell));
    if !is_one_file {
        grid.add("Checks made", plain(|outcome| listed(kinds(outcome))));
        grid.add("Rules", plain(|outcome| listed(rules(outcome))));
        grid.add("IR", irs.iter().map(|ir| Cell::code(ir.as_deref().unwrap_or_default())));
    }
    grid.add("Output", outcomes.iter().map(|outcome| Cell::code(&outcome.output)));
    let programs = outcomes.iter().zip(&irs).map(|(outcome, ir)| to_json(outcome, ir.as_deref()));
    Ok(Comparison { grids: vec![grid], json: json!({"programs": programs.collect::<Value>()}) })
}

type Counts = Map<&'static str, usize>;

fn counted(names: impl Iterator<Item = &'static str>) -> Counts {
    let mut counts = Counts::default();
    names.for_each(|name| *counts.entry(name).or_default() += 1);
    counts.sort_keys();
    counts
}

/// How often each rule is applied.
fn rules(outcome: &Outcome) -> Counts {
    counted(outcome.rules().filter(|(_, step)| !step.is_citation).map(|(rule, _)| rule.name))
}

/// For each kind of mistake, how often a rule is applied that guards against it. Languages name
/// their rules as they like, but they share these kinds.
fn kinds(outcome: &Outcome) -> Counts {
    let applied = outcome.rules().filter(|(_, step)| !step.is_citation);
    counted(
        applied.flat_map(|(rule, _)| {
            counted(rule.failures.iter().map(|own| own.kind.name())).into_keys()
        }),
    )
}

fn listed(counts: Counts) -> String {
    counts.iter().map(|(name, count)| format!("{name} ×{count}")).collect::<Vec<_>>().join(", ")
}

fn ir(outcome: &Outcome) -> Option<String> {
    outcome.report.is_accepted().then(|| outcome.report.checked.program.to_string())
}

fn to_json(outcome: &Outcome, ir: Option<&str>) -> Value {
    let report = &outcome.report;
    let object = |counts: Counts| counts.into_iter().collect::<Value>();
    let ran = matches!(outcome.ending(), Ending::Stopped | Ending::Finished);
    let output = ran.then_some(&*outcome.output);
    json!({
        "file": report.source.name(),
        "language": report.language.name,
        "dialect": report.dialect,
        "ok": report.is_accepted(),
        "ending": outcome.ending(),
        "code": outcome.finding().map(|found| found.code),
        "message": outcome.finding().map(|found| &found.message),
        "kinds": object(kinds(outcome)),
        "rules": object(rules(outcome)),
        "ir": ir.map(beginning),
        "output": output.map(beginning),
        "cut": ir.into_iter().chain(output).any(|text| text.len() > MOST_BYTES),
    })
}

fn beginning(text: &str) -> &str {
    &text[..text.floor_char_boundary(MOST_BYTES)]
}
