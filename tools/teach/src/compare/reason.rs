//! What decides an answer of the table.
//!
//! An error explains itself. Where a probe has none, or its error is only a consequence, the language
//! has a line in `reasons.txt`: `topic = answer (Rule): sentence`, in which the rule may be left out.

use sem_core::Description;
use sem_core::diagnostic::Diagnostic;
use sem_core::rules::{Kind, Rule};
use sem_driver::Options;
use sem_runtime::RUNTIME_CODES;

use super::outcome::{Ending, Outcome};
use super::topics::Topic;

#[derive(Default)]
pub(super) struct Reason {
    /// The rule of the checker that decides it, unless only the run does.
    pub(super) rule: Option<&'static Rule>,
    pub(super) text: String,
    /// The open points that the probe depends on.
    pub(super) rulings: Vec<&'static str>,
}

impl Reason {
    pub(super) fn of(topic: &Topic, outcome: &Outcome, options: &Options) -> Reason {
        let (report, finding) = (&outcome.report, outcome.finding());
        let failed = finding.filter(|_| outcome.ending() != Ending::Finished);
        let stated = stated(report.language, topic.name, topic.bare_answer(outcome));
        let mut reason = stated.or_else(|| failed.map(explained)).unwrap_or_default();
        if let Some(change) = failed.and_then(|found| found.lifted_by) {
            reason.text += &format!(" `{}` changes that.", report.rules.variation.flag(change));
        }
        // To find the open points the probe is run again many times, and a limit is ours anyway.
        let is_quick = finding.is_none_or(|found| !found.code.starts_with("limit::"));
        let depends =
            is_quick.then(|| sem_driver::depends(report.source.clone(), options, &[]).ok());
        let depends = depends.flatten();
        reason
            .rulings
            .extend(depends.into_iter().flat_map(|it| it.points).map(|it| it.question.name));
        reason
    }

    /// All of it, in sentences.
    pub(super) fn in_full(&self) -> String {
        let rule = self.rule.map(|rule| format!("[{}] ", rule.label())).unwrap_or_default();
        let rulings = match &self.rulings[..] {
            [] => String::new(),
            all => format!(" The probe rests on what the course leaves open: {}.", all.join(", ")),
        };
        format!("{rule}{}{rulings}", self.text)
    }
}

fn stated(language: &Description, topic: &str, answer: &str) -> Option<Reason> {
    language.reasons.lines().find_map(|line| {
        let (subject, text) = line.split_once(": ")?;
        let rule = subject.strip_prefix(topic)?.strip_prefix(" = ")?.strip_prefix(answer)?;
        let rule = language.all_rules().find(|own| own.name == rule.trim_matches([' ', '(', ')']));
        Some(Reason { rule, text: text.into(), rulings: Vec::new() })
    })
}

/// The explanation of a syntax error is too general, so its message is given.
fn explained(found: &Diagnostic) -> Reason {
    let at_run_time = RUNTIME_CODES.iter().find(|(code, _)| *code == found.code);
    let text = match (found.failure, at_run_time) {
        (Some(failure), _) if failure.kind != Kind::Syntax => failure.explanation.into(),
        (_, Some((_, about))) => {
            format!("The checker lets it pass, and the run checks for this: {about}")
        }
        _ => format!("The grammar decides: {}.", found.message),
    };
    Reason { rule: found.failure.map(|failure| failure.rule), text, rulings: Vec::new() }
}
