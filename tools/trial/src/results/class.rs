//! The results of a whole class: one table of compilers by rule, for a terminal or a spreadsheet.

use sem_core::diagnostic::{count, enumerate};
use sem_driver::text::{clean, columns, width};
use serde::Serialize;

use super::human::{WIDTH, cleaned, indented, paragraphs};
use super::{Entry, Results, Status};

/// On a terminal, a number stands for a longer name.
const WIDEST_NAME: usize = 36;

/// What some compilers made of one suite.
#[derive(Serialize)]
pub struct Class {
    /// The groups of tests.
    pub rules: Vec<Column>,
    /// The compilers, in the order in which they were named.
    pub compilers: Vec<Row>,
    /// The tests that every compiler fails, which are probably the suite's fault.
    pub passed_by_none: Vec<Unpassed>,
    /// That the suite fits another dialect or stage better, if it does.
    pub advice: Option<String>,
    /// The audit of the suite itself.
    pub suite: Results,
}

/// The valid tests, or those that break one rule.
#[derive(Serialize)]
pub struct Column {
    /// The rule's name, or one of the two names below.
    pub name: &'static str,
    /// How many tests it has.
    pub tests: usize,
}

/// One compiler.
#[derive(Serialize)]
pub struct Row {
    /// Its submission's folder, or its command.
    pub name: String,
    /// How many tests of each column it passes. Empty if it was not tried.
    pub passed: Vec<usize>,
    /// Why it could not be tried.
    pub problem: Option<String>,
    /// Otherwise, all that it did.
    pub results: Option<Results>,
}

/// A test that no compiler passes.
#[derive(Serialize)]
pub struct Unpassed {
    /// Its file.
    pub name: String,
    /// What the audit finds wrong with it, if anything.
    pub audit: Option<String>,
}

impl Column {
    /// The name for the tests that are said to be valid.
    pub const VALID: &str = "valid";
    /// That for those that are said to be invalid, and break no rule.
    pub const NO_RULE: &str = "no rule";
}

impl Entry {
    pub(crate) fn column(&self) -> &'static str {
        if self.is_valid == Some(true) {
            Column::VALID
        } else {
            self.rule.unwrap_or(Column::NO_RULE)
        }
    }
}

impl Row {
    pub(crate) fn of(name: &str, results: Results, columns: &[Column]) -> Row {
        let passed = |column: &Column| {
            results.with_status(Status::Passed).filter(|it| it.column() == column.name).count()
        };
        let passed = columns.iter().map(passed).collect();
        Row { name: name.into(), passed, problem: None, results: Some(results) }
    }

    pub(crate) fn not_tried(name: &str, why: String) -> Row {
        Row { name: name.into(), passed: Vec::new(), problem: Some(why), results: None }
    }

    pub(super) fn total(&self) -> usize {
        self.passed.iter().sum()
    }

    /// How it went, in a word or two.
    pub(super) fn status(&self) -> &'static str {
        match &self.results {
            None => "not tried",
            Some(results) if results.interrupted => "unfinished",
            Some(results) if results.is_clean() => "passed",
            Some(_) => "failed",
        }
    }
}

impl Unpassed {
    pub(super) fn remark(&self) -> &str {
        self.audit.as_deref().unwrap_or("sem agrees with its label")
    }
}

impl Class {
    pub(super) const UNPASSED: &str =
        "No compiler passes these tests, so the suite is probably at fault";

    /// How many tests count.
    pub fn tests(&self) -> usize {
        self.rules.iter().map(|column| column.tests).sum()
    }

    /// Whether every compiler passes every test.
    pub fn is_clean(&self) -> bool {
        self.compilers.iter().all(|row| row.results.as_ref().is_some_and(Results::is_clean))
    }

    pub(super) fn totals(&self) -> String {
        let clean = self.compilers.iter().filter(|row| row.status() == "passed").count();
        let (compilers, tests) =
            (count(self.compilers.len(), "compiler"), count(self.tests(), "test"));
        format!("{clean} of {compilers} passed all of {tests}")
    }

    /// The table, without the columns in which every compiler passes all.
    pub fn to_human(&self) -> String {
        let is_mastered = |&position: &usize| {
            let mut passed = self.compilers.iter().filter_map(|row| row.passed.get(position));
            passed.all(|&passed| passed == self.rules[position].tests)
        };
        let (mastered, others): (Vec<_>, Vec<_>) = (0..self.rules.len()).partition(is_mastered);
        let mut sections = Vec::from_iter(self.advice.as_deref().map(paragraphs));
        let key = (1..).zip(&self.compilers).filter(|(_, row)| width(&row.name) > WIDEST_NAME);
        let key: String =
            key.map(|(number, row)| format!("#{number} is {}\n", clean(&row.name))).collect();
        sections.extend(Some(key).filter(|key| !key.is_empty()));
        sections.extend(self.tables(&others));
        if !mastered.is_empty() && self.compilers.iter().any(|row| row.results.is_some()) {
            let names: Vec<_> = mastered.into_iter().map(|it| self.rules[it].name).collect();
            sections.push(paragraphs(&format!(
                "No compiler that was tried fails a test of: {}",
                enumerate(&names, "and")
            )));
        }
        let problem = |row: &Row| {
            Some(format!("{} was not tried\n{}", clean(&row.name), indented(row.problem.as_ref()?)))
        };
        sections.extend(self.compilers.iter().filter_map(problem));
        let unpassed =
            self.passed_by_none.iter().map(|it| indented(&format!("{}: {}", it.name, it.remark())));
        let unpassed = Some(String::from_iter(unpassed)).filter(|list| !list.is_empty());
        sections.extend(unpassed.map(|list| format!("{}\n{list}", Self::UNPASSED)));
        sections.extend(self.suite.uncounted());
        sections.push(format!("{}{}\n", self.suite.conventions(), self.totals()));
        cleaned(&sections.join("\n"))
    }

    /// Some columns, in as many tables as the width needs.
    fn tables(&self, wanted: &[usize]) -> Vec<String> {
        let (mut tables, mut rest) = (Vec::new(), wanted);
        loop {
            let fits =
                |&length: &usize| self.table(&rest[..length]).lines().all(|it| width(it) <= WIDTH);
            let (shown, later) = rest
                .split_at((2..=rest.len()).take_while(fits).last().unwrap_or(rest.len().min(1)));
            tables.push(self.table(shown));
            rest = later;
            if rest.is_empty() {
                return tables;
            }
        }
    }

    fn table(&self, shown: &[usize]) -> String {
        let names = shown.iter().map(|&it| self.rules[it].name);
        let heading = ["compiler", "all"].into_iter().chain(names).map(String::from).collect();
        let line = |(number, row): (usize, &Row)| {
            let name = if width(&row.name) > WIDEST_NAME {
                format!("#{number}")
            } else {
                clean(&row.name).into()
            };
            let total = match row.status() {
                "passed" | "failed" => format!("{}/{}", row.total(), self.tests()),
                status => status.into(),
            };
            let cell =
                |&it: &usize| Some(format!("{}/{}", row.passed.get(it)?, self.rules[it].tests));
            [name, total].into_iter().chain(shown.iter().filter_map(cell)).collect()
        };
        let rows: Vec<Vec<String>> =
            [heading].into_iter().chain((1..).zip(&self.compilers).map(line)).collect();
        columns(&rows).join("\n") + "\n"
    }

    /// A row for each compiler. The cells are plain numbers, since a spreadsheet takes `3/4` for a date.
    pub fn to_csv(&self) -> String {
        let rules = self.rules.iter().map(|it| format!("{} (of {})", it.name, it.tests));
        let heading =
            ["compiler", "status", "passed", "tests"].map(String::from).into_iter().chain(rules);
        let line = |row: &Row| {
            let cells =
                (0..self.rules.len()).map(|it| row.passed.get(it).unwrap_or(&0).to_string());
            let start = [
                as_text(&row.name),
                row.status().into(),
                row.total().to_string(),
                self.tests().to_string(),
            ];
            start.into_iter().chain(cells).collect()
        };
        let mut writer = csv::Writer::from_writer(Vec::new());
        for record in [Vec::from_iter(heading)].into_iter().chain(self.compilers.iter().map(line)) {
            // Writing to memory cannot fail.
            _ = writer.write_record(record);
        }
        String::from_utf8_lossy(&writer.into_inner().unwrap_or_default()).into()
    }

    /// One JSON object, on one line.
    pub fn to_json(&self) -> String {
        super::json(self.is_clean(), self)
    }
}

/// A student chooses the name of a submission, and a spreadsheet would run one like `=cmd|…`.
fn as_text(name: &str) -> String {
    let is_formula = name.trim_start().starts_with(['=', '+', '-', '@']);
    format!("{}{}", if is_formula { "'" } else { "" }, clean(name))
}
