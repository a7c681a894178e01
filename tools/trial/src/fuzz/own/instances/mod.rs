//! A checker of derivations: each step must be an instance of its rule.
//!
//! It reads only what a reader sees, which is the text of the rules and of the steps, and knows
//! nothing of how either was made. It does not read the subject of a conclusion, since dialects
//! spell one construct in many ways, but the subjects of the premises must be parts of it, in order.

mod contexts;
mod matching;
mod pattern;
mod premises;
mod template;

use sem_core::diagnostic::Diagnostic;
use sem_core::rules::{Kind, Line, Proof, Rule, Sort, Status};
use sem_core::{Checked, Map};

use self::contexts::Contexts;
use self::premises::Application;
use self::template::Template;

/// Says which step, if any, is no instance of its rule. The proof has to have all its premises.
pub fn check_instances(proof: &Proof<'_>, checked: &Checked) -> Result<(), String> {
    // What a repair has made of a syntax error is no program, and the limits belong to no rule.
    let is_of_no_rule =
        |it: &Diagnostic| it.is_error() && it.failure.is_none_or(|it| it.kind == Kind::Syntax);
    let is_refused_by_parser = proof.lines.first().is_some_and(|first| first.failure().is_some());
    if is_refused_by_parser || checked.diagnostics.iter().any(is_of_no_rule) {
        return Ok(());
    }
    let mut premises = vec![Vec::new(); proof.lines.len()];
    for (line, parent) in proof.lines.iter().zip(proof.parents()) {
        match (parent, line.failure()) {
            (Some(parent), _) => premises[parent].push(line),
            (None, Some((failure, _))) => {
                return Err(format!("{} breaks no premise", failure.code));
            }
            _ => {}
        }
    }
    let (contexts, mut templates) = (Contexts::of(proof), Map::default());
    for (line, premises) in proof.lines.iter().zip(&premises) {
        check_step(line, premises, &contexts, &mut templates, checked).map_err(|flaw| {
            let above: String = premises.iter().map(|it| format!("\n    {}", it.claim)).collect();
            let rule = line.rule.map(|rule| rule.label()).unwrap_or_default();
            format!("{flaw}, in {rule}:{above}\n    ────\n    {}", line.claim)
        })?;
    }
    Ok(())
}

fn check_step(
    line: &Line<'_>,
    premises: &[&Line<'_>],
    contexts: &Contexts<'_>,
    templates: &mut Map<*const Rule, Template>,
    checked: &Checked,
) -> Result<(), String> {
    match (line.sort, line.rule) {
        (Sort::Rule, Some(rule)) => {
            let is_rejected =
                premises.iter().any(|it| matches!(it.status, Status::Fails | Status::Blocked));
            require(
                !is_rejected || line.status == Status::Blocked,
                "it holds, but a premise fails",
            )?;
            check_parts(line, premises)?;
            let template = templates.entry(rule).or_insert_with(|| Template::new(rule, checked));
            Application::new(template, checked.calculus, contexts, line, premises).check()
        }
        (Sort::Failure(failure, number), Some(rule)) => {
            require(
                rule.broken_by(failure).any(|it| it == number),
                "the code breaks no such premise",
            )?;
            let is_refuted = premises.iter().all(|it| {
                it.claim.subject == line.claim.subject && it.claim.after != line.claim.after
            });
            require(is_refuted, "it can be derived")
        }
        (Sort::LookUp, _) => contexts.check_look_up(line),
        _ => require(premises.is_empty(), "only a rule has premises"),
    }
}

/// The judgments above the line are about parts of the text below it, from left to right.
fn check_parts(line: &Line<'_>, premises: &[&Line<'_>]) -> Result<(), String> {
    let is_a_part = |it: &&&Line<'_>| {
        matches!(it.sort, Sort::Rule) && !it.claim.before.is_empty() && !it.span.is_built_in()
    };
    let spans: Vec<_> = premises.iter().filter(is_a_part).map(|premise| premise.span).collect();
    let are_inside = spans.iter().all(|it| line.span.start <= it.start && it.end <= line.span.end);
    require(are_inside, "a premise is about other text")?;
    require(
        spans.is_sorted_by(|left, right| left.end <= right.start),
        "the premises are out of order",
    )
}

fn require(holds: bool, flaw: &str) -> Result<(), String> {
    if holds { Ok(()) } else { Err(flaw.into()) }
}
