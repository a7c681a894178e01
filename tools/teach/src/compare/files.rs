//! The user's own programs, side by side.

use sem_core::Map;
use sem_core::dialect::Switch;
use sem_core::rules::{Kind, Rule};
use sem_core::source::Source;
use sem_driver::{Error, Options};
use serde_json::{Value, json};

use super::grid::{Cell, Grid, Tone};
use super::outcome::{Ending, Outcome};
use super::switches::{Contrast, Difference};
use super::{Comparison, FEW, verdict_cell};

/// How much of a program's IR, and of its output, the JSON has.
const MOST_BYTES: usize = 1 << 20;

/// A column for each program, run on the same input.
pub fn compare(programs: Vec<(Source, Options)>, input: &[u8]) -> Result<Comparison, Error> {
    let options = programs.first().map(|(_, options)| options.clone()).unwrap_or_default();
    let outcomes =
        programs.into_iter().map(|(source, options)| Outcome::of(source, &options, input));
    let outcomes: Vec<_> = outcomes.collect::<Result<_, _>>()?;
    let irs: Vec<_> = outcomes.iter().map(ir).collect();
    let is_one_file = outcomes.windows(2).all(|pair| name(&pair[0]) == name(&pair[1]));
    let (grid, differences) = match &outcomes[..] {
        [first, ..] if is_one_file => {
            (by_dialect(&name(first), &outcomes), differences(&outcomes, &options)?)
        }
        _ => (side_by_side(&outcomes, &irs), Vec::new()),
    };
    let programs = outcomes.iter().zip(&irs).map(|(outcome, ir)| to_json(outcome, ir.as_deref()));
    Ok(Comparison::new(vec![grid], differences, json!({"programs": programs.collect::<Value>()})))
}

fn name(outcome: &Outcome) -> String {
    outcome.report.source.name().into()
}

fn side_by_side(outcomes: &[Outcome], irs: &[Option<String>]) -> Grid {
    let mut grid = Grid::new("Programs side by side", &Vec::from_iter(outcomes.iter().map(name)));
    let plain = |text: fn(&Outcome) -> String| {
        outcomes.iter().map(move |own| Cell::prose(text(own), Tone::Plain))
    };
    grid.add("Language", plain(|outcome| outcome.report.title()));
    grid.add("Verdict", outcomes.iter().map(verdict_cell));
    grid.add("Checked that", plain(|outcome| listed(kinds(outcome, Kind::requirement))));
    grid.add("Rules", plain(|outcome| listed(rules(outcome))));
    grid.add("IR", irs.iter().map(|ir| Cell::code(ir.as_deref().unwrap_or_default())));
    grid.add("Output", outcomes.iter().map(|outcome| Cell::code(&outcome.output)));
    grid
}

/// One program in some dialects. Of many, those that treat it alike share a column.
fn by_dialect(title: &str, outcomes: &[Outcome]) -> Grid {
    let mut columns = Map::<_, Vec<&Outcome>>::default();
    for (position, outcome) in outcomes.iter().enumerate() {
        let finding = outcome.finding().map(|found| (found.code, found.span.start));
        let apart = (outcomes.len() <= FEW).then_some(position);
        let key = (apart, outcome.report.is_accepted(), finding, &outcome.output);
        columns.entry(key).or_default().push(outcome);
    }
    let heading = |alike: &Vec<&Outcome>| match outcomes.len() <= FEW {
        true => alike[0].report.title(),
        false => Vec::from_iter(alike.iter().map(|own| own.report.rules.to_string())).join(", "),
    };
    // Dialects that agree on the first error may differ in how many more they find.
    let verdict = |alike: &Vec<&Outcome>| {
        let mut cell = verdict_cell(alike[0]);
        let count = format!(", with {}", alike[0].report.verdict());
        if alike.iter().any(|own| own.report.verdict() != alike[0].report.verdict()) {
            cell.text = cell.text.replacen(&count, "", 1);
        }
        cell
    };
    let mut grid = Grid::new(title, &Vec::from_iter(columns.values().map(heading)));
    grid.add("Verdict", columns.values().map(verdict));
    grid.add("Output", columns.values().map(|alike| Cell::code(&alike[0].output)));
    grid
}

/// Many dialects differ in nearly every switch, so then only those that an error names are shown.
fn differences(outcomes: &[Outcome], options: &Options) -> Result<Vec<Difference>, Error> {
    let dialects: Vec<_> = outcomes.iter().map(|outcome| outcome.report.rules).collect();
    let Some(contrast) = Contrast::of(&dialects, options)? else { return Ok(Vec::new()) };
    let is_few = outcomes.len() <= FEW;
    let difference = |switch: &'static Switch| {
        let mut changes = outcomes.iter().filter_map(|outcome| outcome.finding()?.lifted_by);
        let focus = changes.find(|change| switch.features().contains(&change.feature));
        (is_few || focus.is_some()).then(|| contrast.difference(switch, focus, is_few))
    };
    Ok(contrast.switches().filter_map(difference).collect())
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
    counted(outcome.rules().map(|rule| rule.name))
}

/// For each kind of mistake, how often a rule is applied that guards against it. Languages name
/// their rules as they like, but they share these kinds.
fn kinds(outcome: &Outcome, word: fn(Kind) -> &'static str) -> Counts {
    let guarded = |rule: &'static Rule| {
        let failures = rule.failures.iter().chain(rule.shared.iter().map(|(failure, _)| failure));
        counted(failures.map(|failure| word(failure.kind))).into_keys()
    };
    counted(outcome.rules().flat_map(guarded))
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
        "set": report.rules.settings_from(report.rules.as_named()),
        "ok": report.is_accepted(),
        "ending": outcome.ending(),
        "code": outcome.finding().map(|found| found.code),
        "message": outcome.finding().map(|found| &found.message),
        "kinds": object(kinds(outcome, Kind::name)),
        "rules": object(rules(outcome)),
        "ir": ir.map(beginning),
        "output": output.map(beginning),
        "cut": ir.into_iter().chain(output).any(|text| text.len() > MOST_BYTES),
    })
}

fn beginning(text: &str) -> &str {
    &text[..text.floor_char_boundary(MOST_BYTES)]
}
