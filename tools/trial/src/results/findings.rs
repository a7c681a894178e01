//! The findings about another compiler, for a person: numbered in the order in which to fix them,
//! each beside its neighbour, and then what was and was not covered.

use sem_core::diagnostic::count;
use sem_driver::text::{pad, width};

use super::human::{WIDTH, cleaned, indented, listing, wrapped};
use super::{Coverage, Entry, Problem, Results, Status};

impl Results {
    /// The report of `sem fuzz --against`.
    pub fn to_findings(&self) -> String {
        let mut sections: Vec<_> =
            Vec::from_iter(self.advice.as_deref().map(super::human::paragraphs));
        sections.extend(self.learned.iter().map(|lines| format!("{lines}\n")));
        let findings = self.with_status(Status::Failed);
        sections.extend((1..).zip(findings).map(|(number, entry)| entry.as_finding(number)));
        if !self.open.is_empty() {
            sections.push(format!("{}\n", self.open_heading()));
            sections.extend(self.open.iter().map(Entry::as_open_point));
        }
        sections.push(self.covered());
        let replay = self.tests.iter().find_map(|entry| entry.replay.as_ref());
        sections.extend(replay.map(|it| format!("To try the saved programs again: {it}\n")));
        sections.push(self.totals());
        cleaned(&sections.join("\n"))
    }

    pub(super) fn open_heading(&self) -> String {
        let points = count(self.open.len(), "point");
        format!(
            "The compiler differs from sem on {points} that the course leaves open. That is no fault."
        )
    }

    /// What was tested, and what was not.
    pub(super) fn covered(&self) -> String {
        let mut text: String = self.holes.iter().map(|holes| self.describe_holes(holes)).collect();
        text.extend(self.coverage.iter().map(Coverage::describe).chain(self.uncounted()));
        text + &self.conventions()
    }
}

impl Coverage {
    fn describe(&self) -> String {
        let Coverage {
            valid,
            invalid,
            run,
            rules,
            rules_missing,
            open_points_tried,
            open_points_missing,
        } = self;
        let runs = match run {
            0 => "none was run; `--run-with` tests the output too".into(),
            _ => format!("{run} were run"),
        };
        let mut text =
            format!("{valid} valid and {invalid} invalid programs were tried, and {runs}\n");
        text +=
            &format!("those that passed apply {} of {rules} rules\n", rules - rules_missing.len());
        if !rules_missing.is_empty() {
            text += &wrapped(&format!("missing: {}", rules_missing.join(", ")));
        }
        if *open_points_tried && !open_points_missing.is_empty() {
            text += "there was no program for some of the points that the course leaves open\n";
            text += &wrapped(&format!("missing: {}", open_points_missing.join(", ")));
        } else if !open_points_missing.is_empty() {
            let points = count(open_points_missing.len(), "point");
            text += &format!("not tried: {points} that the course leaves open; see `--open`\n");
        }
        text
    }
}

impl Entry {
    /// What the compiler does wrong, and with what.
    pub(super) fn title(&self) -> String {
        let deed = match self.problems.first() {
            Some(first) if first.problem == Problem::WrongOutput => {
                "the compiled program prints something else"
            }
            first => first.map_or("", |first| &first.message),
        };
        match (self.code, self.rule) {
            (Some(code), _) => format!("{deed}: {code}"),
            (None, Some(rule)) => format!("{deed}: the rule {rule}"),
            (None, None) => deed.into(),
        }
    }

    /// What is wrong with the program, or with its output.
    pub(super) fn subtitle(&self) -> Option<String> {
        let mistake =
            self.line.zip(self.mistake.as_ref()).map(|(line, it)| format!("line {line}: {it}"));
        let output = self.problems.first().filter(|first| first.problem == Problem::WrongOutput);
        mistake.or(output.map(ToString::to_string))
    }

    /// The sentences that stand under the programs.
    pub(super) fn remarks(&self) -> Vec<String> {
        let unshrunk = "this program is not shrunk yet, since the calls or the time ran out";
        let set = |flag| {
            format!("one switch decides this: if that is how your course has it, add `{flag}`")
        };
        let remarks = [
            self.set.as_ref().map(set),
            (self.is_shrunk == Some(false)).then(|| unshrunk.into()),
            self.note.clone(),
        ];
        remarks.into_iter().flatten().collect()
    }

    fn as_finding(&self, number: usize) -> String {
        let mut text = format!("{number}. {}\n", self.title());
        text.extend(self.subtitle().as_deref().map(wrapped));
        text.extend(self.explanation.map(wrapped));
        text += &format!("\n{}", indented(&(self.programs() + &self.runs())));
        text.extend(self.remarks().iter().map(|remark| wrapped(&format!("note: {remark}"))));
        let more = Some(self.cases - 1).filter(|&more| more > 0);
        let more = more.map(|more| format!(" ({} like it)", count(more as usize, "more program")));
        text + &format!("  saved as {}{}\n", self.name, more.unwrap_or_default())
    }

    /// What the compiler does, in words that blame no one.
    pub(super) fn difference(&self) -> &'static str {
        match self.problems.first().map(|first| first.problem) {
            Some(Problem::WronglyAccepted) => "the compiler accepts what sem rejects",
            Some(Problem::WronglyRejected) => "the compiler rejects what sem accepts",
            Some(Problem::WrongOutput) => "the program prints something else",
            _ => "the compiler, or the program, does not end well",
        }
    }

    fn as_open_point(&self) -> String {
        let deed = self.difference();
        let question = self.note.as_deref().map(wrapped).unwrap_or_default();
        format!("{}: {deed}\n{question}{}", self.name, indented(&(self.programs() + &self.runs())))
    }

    fn runs(&self) -> String {
        self.problems.iter().flat_map(|it| &it.evidence).map(ToString::to_string).collect()
    }

    /// The failing program, with its neighbour beside it if there is room, and else below.
    fn programs(&self) -> String {
        let own = cleaned(&listing(self.program.as_deref().unwrap_or_default(), self.line));
        let Some(neighbour) = &self.neighbour else { return own };
        let columns = [
            format!("it fails on\n{own}"),
            format!("{}\n{}", neighbour.about, listing(&neighbour.program, None)),
        ];
        let [left, right] = columns.each_ref().map(|it| it.lines().map(width).max().unwrap_or(0));
        if left + right + 5 > WIDTH {
            return columns.concat();
        }
        let line = |text: &str, row| text.lines().nth(row).unwrap_or_default().to_string();
        let rows = columns.iter().map(|it| it.lines().count()).max().unwrap_or(0);
        let row =
            |row| format!("{}   {}", pad(&line(&columns[0], row), left), line(&columns[1], row));
        (0..rows).map(|it| row(it).trim_end().to_string() + "\n").collect()
    }
}
