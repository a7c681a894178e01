//! Learning the habits of the `--run-with` command, from programs whose output is known.

use std::cmp::Reverse;

use regex_lite::escape;
use sem_core::Set;

use super::wording;
use crate::compiler::pattern::Pattern;
use crate::compiler::process::Execution;
use crate::compiler::running::Running;

/// In how many places a program's output is looked for. It may be one digit, which a banner has too.
const MOST_PLACES: usize = 16;

/// A run of a probe, and what the probe prints.
pub(super) struct Run {
    pub(super) execution: Execution,
    pub(super) expected: String,
}

/// The habits that explain the most runs. A banner is believed only if it is around two different outputs.
pub(super) fn learn(runs: &[Run]) -> Running {
    let outputs = |is_wanted: &dyn Fn(&&Run) -> bool| {
        runs.iter().filter(is_wanted).map(|run| run.expected.trim()).collect::<Set<_>>().len()
    };
    let (explained, all) =
        (|running: &Running| outputs(&|run| run.fits(running)), outputs(&|_| true));
    let banners = runs.iter().flat_map(Run::banners).filter(|it| explained(it) >= all.min(2));
    let all = [Running::default()].into_iter().chain(banners);
    let mut best = all.min_by_key(|running| Reverse(explained(running))).unwrap_or_default();
    let right: Vec<_> = runs.iter().filter(|run| run.fits(&best)).collect();
    // A command that fails before it starts the program prints nothing too.
    best.has_any_status = runs.iter().any(|run| run.prints_rightly(&best))
        && right.iter().any(|run| run.execution.code().is_some_and(|code| code != 0));
    best
}

impl Run {
    /// Whether it shows that the program was run.
    pub(super) fn prints_rightly(&self, running: &Running) -> bool {
        !self.expected.trim().is_empty() && self.fits(running)
    }

    fn fits(&self, running: &Running) -> bool {
        running.output(&self.execution).trim_end() == self.expected.trim_end()
    }

    /// What is around each place where the expected output is.
    fn banners(&self) -> Vec<Running> {
        let (found, expected) = (&self.execution.stdout, self.expected.trim_end());
        let places = found.match_indices(expected).filter(|_| !expected.is_empty());
        let around = |(start, _)| {
            let (before, after): (&str, &str) = (&found[..start], &found[start + expected.len()..]);
            let gap = escape(&before[before.trim_end().len()..]);
            Running {
                opening: pattern(before, |banner| format!(r"\A\s*{banner}{gap}")),
                closing: pattern(after, |banner| format!(r"{banner}\s*\z")),
                has_any_status: false,
            }
        };
        places.take(MOST_PLACES).map(around).collect()
    }
}

/// A stray number is wrong output, and no banner.
fn pattern(text: &str, anchor: impl Fn(String) -> String) -> Option<Pattern> {
    let is_banner = text.contains(|c: char| !c.is_whitespace() && !c.is_ascii_digit());
    is_banner.then(|| anchor(wording::banner(text)).parse().ok())?
}
