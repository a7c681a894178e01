//! The equations of type inference, as a reader sees them.

use super::claim::on_one_line;
use super::{Equation, Focus, View};
use crate::source::Span;
use crate::types::TypeId;

/// The most equations that are shown, apart from one that fails.
const MOST_SHOWN: usize = 1_000;

/// One step of unification.
#[derive(Debug)]
pub struct ShownEquation {
    /// Its number among all the equations, from 1.
    pub number: usize,
    /// Where the text is whose rule asks for it.
    pub span: Span,
    /// That text, on one line.
    pub subject: String,
    /// The equation.
    pub text: String,
    /// The same with the substitution so far applied, if that changes it.
    pub applied: Option<String>,
    /// The entries of the substitution afterwards. There are none if the equation has no solution.
    pub substitution: Option<Vec<String>>,
}

/// The equations in focus. Unless that is everything, they end with the first that fails.
pub(super) fn shown(view: View<'_>, all: &[Equation], focus: Focus) -> Vec<ShownEquation> {
    let mut shown = Vec::new();
    for (number, equation) in (1..).zip(all) {
        let is_in_focus = match focus {
            Focus::Line(line) => view.source.position(equation.span.start).line == line,
            _ => true,
        };
        if is_in_focus && (shown.len() < MOST_SHOWN || !equation.holds && shown.len() == MOST_SHOWN)
        {
            shown.push(show(view, number, equation));
        }
        if is_in_focus && !equation.holds && !matches!(focus, Focus::Everything) {
            break;
        }
    }
    shown
}

fn show(view: View<'_>, number: usize, equation: &Equation) -> ShownEquation {
    let &Equation { span, sides, applied, ref substitution, omitted, holds } = equation;
    let write = |[left, right]: [TypeId; 2]| {
        format!("{} = {}", view.program().show(left), view.program().show(right))
    };
    let others = (omitted > 0).then(|| format!("and {omitted} more"));
    ShownEquation {
        number,
        span,
        subject: on_one_line(view, span),
        text: write(sides),
        applied: (applied != sides).then(|| write(applied)),
        substitution: holds
            .then(|| substitution.iter().copied().map(write).chain(others).collect()),
    }
}

impl ShownEquation {
    /// What happens at this step, in a few lines. The first names the equation.
    pub fn lines(&self) -> Vec<String> {
        let start = format!(
            "{}. {}   from «{}»",
            self.number,
            self.text,
            crate::source::Excerpt(&self.subject)
        );
        let applied = self.applied.iter().map(|applied| format!("that is, {applied}"));
        let outcome = match &self.substitution {
            Some(entries) => format!("substitution: [{}]", entries.join(", ")),
            None => "✗ no substitution makes the two sides equal".into(),
        };
        std::iter::once(start).chain(applied).chain([outcome]).collect()
    }
}
