//! An inferred dialect as a `sem.toml`, with its evidence in comments.

use rayon::prelude::*;
use sem_core::Dialect;
use sem_core::diagnostic::count;
use sem_core::dialect::Switch;
use sem_driver::text::{clean, comment, fit};

use super::example::{Example, Fit, is_syntax};
use super::{Inference, Origin, moves};

const NAME: &str = "ours";
const PLAIN: [&str; 2] = ["# ", "# "];
const ITEM: [&str; 2] = ["#   ", "#       "];
/// How many examples are named as the evidence for one switch.
const MOST_CITED: usize = 3;

impl Inference {
    /// The whole file.
    pub fn to_toml(&self) -> String {
        let fits: Vec<_> = self.examples.par_iter().map(|it| (it, it.fit(self.dialect))).collect();
        let misfits: Vec<_> = fits.iter().filter(|(_, fit)| *fit > Fit::OtherError).collect();
        let base = self.dialect.built_in();
        let mut parts = vec![
            comment(PLAIN, &self.summary(fits.len() - misfits.len()))
                + &self.options.to_toml(self.language, NAME),
            format!("[dialects.{NAME}]\nextends = \"{}\"\n", base.name),
        ];
        for switch in self.dialect.differences(base) {
            parts.push(format!("{}{}\n", self.evidence(switch, &fits), switch.toml(self.dialect)));
        }
        let heading = match self.origin {
            Origin::Suite { .. } => "Nothing explains these files. Their labels may be wrong:",
            Origin::Compiler { .. } => "Nothing explains these answers. They may be bugs:",
        };
        parts.extend(list(heading, misfits.iter().map(|&&(it, fit)| self.misfit(it, fit))));
        parts.extend(self.gaps());
        parts.join("\n")
    }

    fn summary(&self, fitting: usize) -> String {
        let base = self.dialect.built_in();
        let nearest = match self.dialect.differences(base).count() {
            0 => format!("The built-in dialect `{}` needs no change.", base.name),
            1 => format!("The nearest built-in dialect is `{}`; 1 switch differs.", base.name),
            more => {
                format!("The nearest built-in dialect is `{}`; {more} switches differ.", base.name)
            }
        };
        match self.origin {
            Origin::Suite { .. } => format!(
                "This dialect fits {fitting} of {}. {nearest} A switch that no file decides keeps \
                 its value there.",
                count(self.examples.len(), "labelled file")
            ),
            Origin::Compiler { calls, .. } => format!(
                "This dialect fits {fitting} of the compiler's {}, from {}. {nearest}",
                count(self.examples.len(), "answer"),
                count(calls as usize, "call")
            ),
        }
    }

    /// The examples that would fit less well if a switch had the built-in dialect's value.
    fn evidence(&self, switch: &Switch, fits: &[(&Example, Fit)]) -> String {
        let about = comment(PLAIN, switch.about);
        let undo = moves::changes_of(switch, self.dialect, self.dialect.built_in());
        let Some(without) = self.dialect.with(&undo) else {
            return about + "# The other switches cannot work without this.\n";
        };
        let losses = fits.par_iter().map(|&(example, fit)| (example, fit, example.fit(without)));
        let mut losses: Vec<_> = losses.filter(|(_, fit, other)| other > fit).collect();
        losses.sort_by_key(|&(example, _, other)| (std::cmp::Reverse(other), !example.is_valid));
        let (noun, most) = match self.origin {
            Origin::Suite { .. } => ("file", MOST_CITED),
            Origin::Compiler { .. } => ("answer", 1),
        };
        let such_as = if losses.len() > most { ", such as" } else { "" };
        let cited = losses.iter().take(most).map(|&(it, _, other)| self.cite(it, other, without));
        let heading = format!("This explains {}{such_as}:", count(losses.len(), noun));
        let is_weak = matches!(losses[..], [(only, ..)] if self.may_be_mislabelled(only, fits));
        let doubt =
            if is_weak { "# Nothing else speaks for it, so check that label.\n" } else { "" };
        about + &list(&heading, cited).unwrap_or_default() + doubt
    }

    /// Nearly any wrong label "invalid" can be explained by taking something out of the language.
    /// And where some labels are plainly wrong, any other may be.
    fn may_be_mislabelled(&self, example: &Example, fits: &[(&Example, Fit)]) -> bool {
        let is_vague = !example.is_valid && example.errors.is_empty();
        let is_unsound = fits.iter().any(|&(_, fit)| fit == Fit::OtherVerdict);
        matches!(self.origin, Origin::Suite { .. }) && (is_vague || is_unsound)
    }

    /// Why an example speaks against a dialect, which fits it as badly as `fit`.
    fn cite(&self, example: &Example, fit: Fit, other: &'static Dialect) -> String {
        let rejecting = if example.is_valid { other } else { self.dialect };
        let line = first_error(example, rejecting).map(|(line, text, _)| (line, text));
        match (&self.origin, line) {
            (Origin::Suite { .. }, Some((line, text))) => {
                let label = if example.is_valid { "valid" } else { "invalid" };
                format!("{} is {label}; line {line}: {text}", example.program.source().name())
            }
            (Origin::Compiler { .. }, Some((_, text))) if !text.is_empty() => {
                format!("the compiler {} a program with: {text}", deed(example))
            }
            _ if fit == Fit::OtherOutput => {
                let otherwise = example.wrong_output(other).unwrap_or_default();
                format!("the output of {}; otherwise, {otherwise}", self.name_of(example))
            }
            _ => format!("the compiler {} {}", deed(example), self.name_of(example)),
        }
    }

    fn misfit(&self, example: &Example, fit: Fit) -> String {
        let (name, is_test) = (self.name_of(example), matches!(self.origin, Origin::Suite { .. }));
        let claim = match (is_test, example.is_valid) {
            (true, true) => format!("{name} is labelled valid"),
            (true, false) => format!("{name} is labelled invalid"),
            (false, _) => format!("the compiler {} {name}", deed(example)),
        };
        match first_error(example, self.dialect) {
            _ if fit == Fit::OtherOutput => {
                format!("{name}: {}", example.wrong_output(self.dialect).unwrap_or_default())
            }
            Some((line, _, message)) => format!("{claim}, but line {line} has {message}"),
            None => format!("{claim}, but it breaks no rule"),
        }
    }

    /// A test's name, or the text of a program that has none.
    fn name_of(&self, example: &Example) -> String {
        let source = example.program.source();
        match self.origin {
            Origin::Suite { .. } => source.name().into(),
            Origin::Compiler { .. } => {
                format!("`{}`", Vec::from_iter(source.text().split_whitespace()).join(" "))
            }
        }
    }

    /// What was left out or could not be told.
    fn gaps(&self) -> Vec<String> {
        let mut parts = Vec::new();
        match &self.origin {
            Origin::Suite { unlabelled, unreadable } => {
                parts.extend(list("These are left out:", unreadable.iter().cloned()));
                let note = format!("Left out for lack of a label: {}.", count(*unlabelled, "file"));
                parts.extend((*unlabelled > 0).then(|| comment(PLAIN, &note)));
            }
            Origin::Compiler { is_out_of_calls, unanswered, untold, .. } => {
                let heading = match is_out_of_calls {
                    true => "The calls ran out before these switches were decided:",
                    false => {
                        "The answers do not decide these switches. Each has no effect in this dialect, \
                        or shows only in a warning, or only in a run, which takes `--run-with`:"
                    }
                };
                parts.extend(list(heading, (!untold.is_empty()).then(|| untold.join(", "))));
                let note = format!(
                    "The compiler crashed or timed out on {}.",
                    count(*unanswered, "program")
                );
                parts.extend((*unanswered > 0).then(|| comment(PLAIN, &note)));
            }
        }
        parts
    }
}

fn deed(answer: &Example) -> &'static str {
    if answer.is_valid { "accepts" } else { "rejects" }
}

/// The number and the text of the line of an example's first error, and the error in words.
fn first_error(example: &Example, dialect: &'static Dialect) -> Option<(u32, String, String)> {
    const MOST_QUOTED: usize = 70;
    let (source, errors) = (example.program.source(), example.program.errors_in(dialect));
    let error = errors.first()?;
    // A missing `else` is reported at the token after it, but the line to quote is that of the `if`.
    let related = error.related.iter().filter(|it| is_syntax(error) && !it.span.is_built_in());
    let start = related.map(|label| label.span.start).fold(error.span.start, u32::min);
    let text = fit(&clean(source.slice(source.line_at(start)).trim()), MOST_QUOTED);
    Some((source.position(start).line, text, format!("{}: {}", error.code, error.message)))
}

/// Some items under a heading, if there are any.
fn list(heading: &str, items: impl IntoIterator<Item = String>) -> Option<String> {
    let items: String = items.into_iter().map(|item| comment(ITEM, &item)).collect();
    (!items.is_empty()).then(|| comment(PLAIN, heading) + &items)
}
