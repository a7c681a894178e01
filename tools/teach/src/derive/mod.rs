//! Writing a derivation: as a tree for the terminal, as JSON, and as LaTeX.

mod latex;
mod tree;

use sem_core::rules::{Focus, Judgment, Line, Proof, Status};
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
        Format::Text => tree::draw(&proof, screen),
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
}

#[derive(Serialize)]
struct Step<'a> {
    id: usize,
    parent: Option<usize>,
    kind: &'a str,
    rule: Option<&'a str>,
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
    })
}

fn step<'a>(report: &Report, line: &Line<'a>, id: usize, parent: Option<usize>) -> Step<'a> {
    Step {
        id,
        parent,
        kind: match line.judgment {
            Judgment::Subtype(..) => "subtype",
            Judgment::Within(_) => "range",
            Judgment::Meets(..) => "constraint",
            Judgment::Binding(_) => "binding",
            Judgment::Fresh(_) => "declaration",
            Judgment::Failed(_) => "failure",
            _ => "rule",
        },
        rule: line.rule.map(|rule| rule.name),
        judgment: line.claim.to_string(),
        ty: line.ty.map(|ty| report.checked.program.show(ty).to_string()),
        status: status_name(line.status),
        folded: line.folded,
        place: Place::written(&report.source, line.span),
        failure: line.failure().map(|failure| Failed {
            code: failure.code,
            premise: failure.premise,
            message: line.diagnostic.map(|diagnostic| &*diagnostic.message),
        }),
    }
}
