//! What the page's script is given: the derivation and the recorded run. `templates/report/data.d.ts`
//! says the same in the script's terms.

use std::io::Read;

use sem_core::Map;
use sem_core::rules::{Focus, Line, Proof, Rule};
use sem_driver::text::clean;
use sem_driver::{Error, Options, Report, Run};
use sem_interpreter::record::{Change, Layout, Recording, Value, WATCHED_FRAMES, record};
use sem_runtime::Limits;
use serde::Serialize;

use crate::derive::status_name;

const MOST_PROOF_STEPS: usize = 100_000;

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
pub(super) struct Data<'r> {
    judgments: Vec<Judgment<'r>>,
    rules: Vec<Schema>,
    /// The lines that define the names of contexts, and how to read the notation.
    contexts: Vec<String>,
    key: &'static str,
    is_proof_cut: bool,
    run: Stepper,
}

#[derive(Serialize)]
struct Judgment<'r> {
    parent: Option<usize>,
    span: [u32; 2],
    claim: [String; 3],
    status: &'static str,
    #[serde(skip_serializing_if = "Option::is_none")]
    rule: Option<usize>,
    #[serde(rename = "type", skip_serializing_if = "Option::is_none")]
    ty: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    premise: Option<usize>,
    #[serde(skip_serializing_if = "Option::is_none")]
    message: Option<&'r str>,
}

#[derive(Serialize)]
struct Schema {
    name: &'static str,
    course: Option<&'static str>,
    about: &'static str,
    premises: &'static [&'static str],
    conclusion: &'static str,
}

impl<'r> Data<'r> {
    pub(super) fn of(report: &'r Report, run: Stepper) -> Data<'r> {
        const LONGEST_SUBJECT: usize = 60;
        let proof = Proof::of(&report.source, &report.checked, Focus::Everything, MOST_PROOF_STEPS);
        let mut rules: Map<*const Rule, &Rule> = Map::default();
        let judgment = |(line, parent): (&Line<'r>, _)| Judgment {
            parent,
            span: [line.span.start, line.span.end],
            claim: [
                &line.claim.before,
                &sem_driver::text::fit(&line.claim.subject, LONGEST_SUBJECT),
                &line.claim.after,
            ]
            .map(|part| clean(part).into()),
            status: status_name(line.status),
            rule: line.rule.map(|rule| rules.insert_full(rule, rule).0),
            ty: line.ty.map(|ty| report.checked.program.show(ty).to_string()),
            premise: line.failure().map(|(_, number)| number),
            message: line.diagnostic.map(|diagnostic| &*diagnostic.message),
        };
        let judgments = proof.lines.iter().zip(proof.parents()).map(judgment).collect();
        let schema = |&Rule { name, about, course_names, premises, conclusion, .. }| Schema {
            name,
            course: course_names.first().copied().filter(|&own| own != name),
            about,
            premises,
            conclusion,
        };
        Data {
            judgments,
            rules: rules.into_values().map(schema).collect(),
            contexts: (proof.definitions().map(String::from))
                .chain(proof.equations.iter().map(|equation| equation.lines().join("; ")))
                .map(|line| clean(&line).into())
                .collect(),
            key: report.checked.calculus.key,
            is_proof_cut: proof.is_cut,
            run,
        }
    }
}

/// The span, what has been printed since the step before, and the changes.
type Step = (Option<[u32; 2]>, String, Vec<Vec<i64>>);

/// A recorded run, in arrays of numbers, since it may have 100,000 steps.
#[derive(Default, Serialize)]
#[serde(rename_all = "camelCase")]
pub(super) struct Stepper {
    steps: Vec<Step>,
    texts: Vec<String>,
    watched_frames: usize,
    ending: String,
    is_cut: bool,
    has_failed: bool,
}

impl Stepper {
    pub(super) fn record(
        run: &mut Run,
        options: &Options,
        input: &mut dyn Read,
    ) -> Result<Stepper, Error> {
        let (mut output, mut recording) = (Vec::new(), Recording::default());
        let mut options = options.clone();
        options.limits = Limits::bounded();
        run.execute(&options, sem_runtime::lower_for_stepping, (input, &mut output), |runtime| {
            let outcome;
            (recording, outcome) = record(runtime);
            outcome
        })?;
        let error = run.error.as_ref().map(|error| &error.diagnostic);
        let ending = match (recording.cut, error) {
            (Some(why), _) => format!("The run was cut short here, because {why}."),
            (_, Some(error)) if error.code == "limit::steps" => {
                "The run was cut short here, because it goes on and changes nothing.".into()
            }
            (_, Some(error)) => format!("error[{}]: {}", error.code, clean(&error.message)),
            _ => "The program has ended.".into(),
        };
        let is_cut = recording.cut.is_some()
            || run.error.take_if(|error| error.diagnostic.code == "limit::steps").is_some();
        let mut printed = 0;
        let steps = recording.steps.iter().map(|step| {
            let news = output
                .get(std::mem::replace(&mut printed, step.printed)..step.printed)
                .unwrap_or_default();
            let span = step.span.map(|span| [span.start, span.end]);
            (span, String::from_utf8_lossy(news).into(), step.changes.iter().map(encode).collect())
        });
        Ok(Stepper {
            steps: steps.collect(),
            texts: recording.texts.iter().map(|text| clean(text).into()).collect(),
            watched_frames: WATCHED_FRAMES,
            ending,
            is_cut,
            has_failed: run.error.is_some(),
        })
    }
}

fn encode(change: &Change) -> Vec<i64> {
    match *change {
        Change::Title(id, shape, title) => vec![0, id.into(), shape as i64, title.into()],
        Change::Row(id, position, label, value, Layout { depth, is_cell }) => {
            let (value, target_row) = match value {
                Value::Text(text) => (text.into(), 0),
                Value::Arrow(target) => (-1 - i64::from(target), 0),
                Value::Alias(frame, row) => (-1 - i64::from(frame), i64::from(row) + 1),
            };
            let mut all = vec![1, id.into(), position.into(), label.into(), value];
            let rest = [depth.into(), is_cell.into(), target_row];
            all.extend(&rest[..rest.iter().rposition(|&it| it != 0).map_or(0, |last| last + 1)]);
            all
        }
        Change::Keep(id, rows) => vec![2, id.into(), rows.into()],
        Change::Push(id) => vec![3, id.into()],
        Change::Pop => vec![4],
    }
}
