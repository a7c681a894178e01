//! Writing a derivation: as a tree for the terminal, as JSON, and as LaTeX.

mod latex;
mod tex;
mod tree;

use sem_core::rules::{Focus, Line, Proof, Sort, Status};
use sem_driver::Report;
use sem_driver::formats::Place;
use sem_driver::text::{Screen, json};
use serde::Serialize;

/// The most steps that the text and the JSON have.
const MOST_STEPS: usize = 100_000;

/// How to write a derivation.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
#[cfg_attr(feature = "clap", derive(clap::ValueEnum))]
pub enum Format {
    /// A tree that fits the terminal, with each conclusion above its premises
    #[default]
    #[cfg_attr(feature = "clap", value(alias = "human"))]
    Text,
    /// One object, with the steps in preorder
    Json,
    /// A whole document, for the package bussproofs
    Latex,
}

/// The derivation that a check recorded, unless it has nothing in focus.
pub fn derive(report: &Report, focus: Focus, format: Format, screen: Screen) -> Option<String> {
    let room = if format == Format::Latex { latex::MOST_STEPS } else { MOST_STEPS };
    let proof = Proof::of(&report.source, &report.checked, focus, room);
    (!proof.lines.is_empty()).then(|| match format {
        Format::Text => tree::draw(&proof, report.checked.calculus.key, screen),
        Format::Json => to_json(report, &proof),
        Format::Latex => latex::document(report, &proof),
    })
}

fn cut_note(proof: &Proof<'_>) -> Option<String> {
    let shown = proof.lines.len();
    proof
        .is_cut
        .then(|| format!("The derivation is cut after {shown} steps; --line shows any part of it."))
}

pub(crate) fn status_name(status: Status) -> &'static str {
    match status {
        Status::Holds => "holds",
        Status::Warns => "warns",
        Status::Fails => "fails",
        Status::Blocked => "blocked",
    }
}

#[derive(Serialize)]
struct Derivation<'a> {
    file: &'a str,
    language: &'a str,
    dialect: Option<&'a str>,
    ok: bool,
    cut: bool,
    steps: Vec<Step<'a>>,
    /// What the names of the contexts stand for.
    contexts: Vec<&'a str>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    equations: Vec<Equation<'a>>,
}

#[derive(Serialize)]
struct Equation<'a> {
    equation: &'a str,
    applied: Option<&'a str>,
    substitution: Option<&'a [String]>,
    #[serde(flatten)]
    place: Option<Place>,
}

#[derive(Serialize)]
struct Step<'a> {
    id: usize,
    parent: Option<usize>,
    kind: &'a str,
    rule: Option<&'a str>,
    course_rule: Option<&'a str>,
    judgment: String,
    #[serde(rename = "type")]
    ty: Option<String>,
    status: &'a str,
    folded: usize,
    #[serde(flatten)]
    place: Option<Place>,
    #[serde(flatten)]
    failure: Option<Failed<'a>>,
}

#[derive(Serialize)]
struct Failed<'a> {
    code: &'a str,
    premise: usize,
    message: Option<&'a str>,
}

fn to_json(report: &Report, proof: &Proof<'_>) -> String {
    let steps = proof.lines.iter().zip(proof.parents()).enumerate();
    json(&Derivation {
        file: report.source.name(),
        language: report.language.name,
        dialect: report.dialect,
        ok: report.is_accepted(),
        cut: proof.is_cut,
        steps: steps.map(|(id, (line, parent))| step(report, line, id, parent)).collect(),
        contexts: proof.definitions().collect(),
        equations: Vec::from_iter(proof.equations.iter().map(|it| Equation {
            equation: &it.text,
            applied: it.applied.as_deref(),
            substitution: it.substitution.as_deref(),
            place: Place::written(&report.source, it.span),
        })),
    })
}

fn step<'a>(report: &Report, line: &Line<'a>, id: usize, parent: Option<usize>) -> Step<'a> {
    Step {
        id,
        parent,
        kind: match line.sort {
            Sort::Rule => "rule",
            Sort::LookUp => "binding",
            Sort::Operation => "operation",
            Sort::Subtype => "subtype",
            Sort::Constraint => "constraint",
            Sort::Substitution => "substitution",
            Sort::Condition => "condition",
            Sort::Failure(..) => "failure",
        },
        rule: line.rule.map(|rule| rule.name),
        course_rule: line.rule.and_then(|rule| rule.course_names.first().copied()),
        judgment: line.claim.to_string(),
        ty: line.ty.map(|ty| report.checked.program.show(ty).to_string()),
        status: status_name(line.status),
        folded: line.folded,
        place: Place::written(&report.source, line.span),
        failure: line.failure().map(|(failure, premise)| Failed {
            code: failure.code,
            premise,
            message: line.diagnostic.map(|diagnostic| &*diagnostic.message),
        }),
    }
}
