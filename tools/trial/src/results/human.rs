//! Results for a person: what failed, by rule, then what was not tested, then the totals.

use std::collections::BTreeMap;
use std::fmt::{self, Write};

use sem_core::diagnostic::count;
use sem_driver::codes::own_part;
use sem_driver::text::clean;

use super::{Entry, Evidence, Holes, Results, Status};

pub(super) const WIDTH: usize = 100;
/// How many files of one kind are named, where they have not failed.
const MOST_NAMED: usize = 10;
/// How many failures are shown of those that some flags would explain.
const MOST_EXPLAINED: usize = 2;

impl Results {
    /// The summary by rule.
    pub fn to_human(&self) -> String {
        let mut by_rule = BTreeMap::<_, Vec<_>>::new();
        let (explained, others): (Vec<_>, Vec<_>) =
            self.with_status(Status::Failed).partition(|entry| entry.fits.is_some());
        let shown = if explained.len() > MOST_EXPLAINED { 1 } else { MOST_EXPLAINED };
        for &entry in explained.iter().take(shown).chain(&others) {
            by_rule.entry((entry.code, entry.rule)).or_default().push(entry);
        }
        let mut sections = Vec::from_iter(self.advice.as_deref().map(paragraphs));
        sections.extend(self.learned.iter().map(|lines| format!("{lines}\n")));
        sections.extend(by_rule.values().map(|entries| failures(entries)));
        let hidden = explained.len().checked_sub(shown).filter(|&hidden| hidden > 0);
        sections
            .extend(hidden.map(|it| format!("{it} more fail only for lack of the flags above\n")));
        sections.extend(self.uncounted());
        sections.extend(self.holes.iter().map(|holes| self.describe_holes(holes)));
        sections.push(self.conventions() + &self.totals());
        cleaned(&sections.join("\n"))
    }

    pub(super) fn with_status(&self, status: Status) -> impl Iterator<Item = &Entry> {
        self.tests.iter().filter(move |entry| entry.status == status)
    }

    /// The files that do not count, and how to make them count.
    pub(super) fn uncounted(&self) -> impl Iterator<Item = String> {
        let command = self
            .label_command
            .iter()
            .map(|it| format!("  to label them, adapt this guess: {it}\n"));
        let unlabelled = self.names(Status::Unlabelled, "with no expectation");
        let unlabelled = unlabelled.map(|names| names + &String::from_iter(command));
        self.names(Status::Skipped, "not counted").into_iter().chain(unlabelled)
    }

    /// Which convention has labelled how many files.
    pub(super) fn conventions(&self) -> String {
        let parts: Vec<_> =
            self.labels.iter().map(|it| format!("{} by {}", it.files, it.name)).collect();
        if parts.is_empty() {
            String::new()
        } else {
            paragraphs(&format!("labelled: {}", parts.join(", ")))
        }
    }

    fn names(&self, status: Status, what: &str) -> Option<String> {
        let line = |entry: &Entry| match &entry.note {
            Some(note) => format!("  {}: {note}\n", entry.name),
            None => format!("  {}\n", entry.name),
        };
        let lines: Vec<_> = self.with_status(status).map(line).collect();
        let (named, more) = lines.split_at(lines.len().min(MOST_NAMED));
        let rest =
            if more.is_empty() { String::new() } else { format!("  and {} more\n", more.len()) };
        (!lines.is_empty())
            .then(|| format!("{} {what}\n{}{rest}", count(lines.len(), "file"), named.concat()))
    }

    pub(super) fn describe_holes(&self, holes: &Holes) -> String {
        let Holes { dialect, of, codes, command } = holes;
        let what = if self.seed.is_some() { "twin that counts" } else { "sound test" };
        let mut text =
            format!("{dialect}: there is a {what} for {} of {of} codes\n", of - codes.len());
        if !codes.is_empty() {
            let codes: Vec<_> = codes.iter().map(|code| own_part(code)).collect();
            text += &wrapped(&format!("missing: {}", codes.join(", ")));
        }
        text.extend(command.iter().map(|command| format!("  to fill the holes: {command}\n")));
        text
    }

    /// The last line of a report.
    pub fn totals(&self) -> String {
        let tested = count(self.tested as usize, if self.seed.is_some() { "case" } else { "test" });
        let mut text = String::from(if self.interrupted { "interrupted: " } else { "" });
        text += &match (self.tested, self.failed) {
            (0, _) => "nothing was tested".into(),
            (_, 0) => format!("no fault in {tested}"),
            _ if self.coverage.is_some() => {
                format!(
                    "{} in {tested}",
                    count(self.with_status(Status::Failed).count(), "finding")
                )
            }
            (_, failed) => format!("{failed} of {tested} failed"),
        };
        if let Some((seed, runs)) = self.seed.zip(self.compiler_runs) {
            _ = write!(text, " (seed {seed}, {} of the compiler)", count(runs as usize, "run"));
        }
        text + "\n"
    }
}

fn failures(entries: &[&Entry]) -> String {
    let Some(first) = entries.first() else { return String::new() };
    let explanation = first.explanation.map(wrapped).unwrap_or_default();
    let details = entries.iter().map(|entry| indented(&entry.details()));
    format!("{}\n{explanation}\n{}", first.heading(), details.collect::<String>())
}

impl Entry {
    /// All that is known of a failure.
    pub fn details(&self) -> String {
        let mut text = match self.cases {
            0 | 1 => format!("{}\n", self.name),
            cases => format!("{}, and {} like it\n", self.name, count(cases as usize - 1, "case")),
        };
        let mut body = String::new();
        for problem in &self.problems {
            _ = writeln!(body, "{problem}");
            body.extend(problem.diff.as_deref().map(indented));
            body.extend(self.program.iter().map(|program| listing(program, self.line)));
            body.extend(problem.evidence.iter().map(Evidence::to_string));
        }
        body.extend(self.note.iter().map(|note| format!("note: {note}\n")));
        body.extend(self.replay.iter().map(|command| format!("replay with: {command}\n")));
        text += &indented(&body);
        cleaned(&text)
    }
}

impl fmt::Display for Evidence {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(out, "$ {}", self.command)?;
        write!(out, "{}", indented(&self.output))?;
        writeln!(
            out,
            "  ({}{})",
            if self.output.is_empty() { "no output; " } else { "" },
            self.ending
        )
    }
}

/// A program with its lines numbered, and one of them marked.
pub(crate) fn listing(program: &str, marked: Option<u32>) -> String {
    let line = |(number, text)| {
        let mark = if Some(number) == marked { '>' } else { ' ' };
        format!("{mark}{number:>3} │ {text}").trim_end().to_string() + "\n"
    };
    (1..).zip(program.lines()).map(line).collect()
}

pub(super) fn indented(text: &str) -> String {
    text.lines().map(|line| format!("  {line}\n")).collect()
}

pub(super) fn wrapped(text: &str) -> String {
    let words = text.split_whitespace().collect::<Vec<_>>().join(" ");
    indented(&sem_driver::text::wrap(&words, WIDTH - 2).join("\n"))
}

/// Each line of a text as a paragraph.
pub(super) fn paragraphs(text: &str) -> String {
    text.lines()
        .flat_map(|line| sem_driver::text::wrap(line, WIDTH))
        .map(|line| line + "\n")
        .collect()
}

pub(super) fn cleaned(text: &str) -> String {
    text.lines().map(|line| clean(line).into_owned() + "\n").collect()
}
