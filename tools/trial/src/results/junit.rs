//! Results as JUnit XML, which CI services and autograders read.

use quick_junit::{NonSuccessKind, Report, TestCase, TestCaseStatus, TestSuite};

use super::{Class, Entry, Problem, Results, Status};

impl Results {
    /// One suite, with a test case for each entry. Its class is the code of its error.
    pub fn to_junit(&self) -> String {
        document([self.to_suite("sem")])
    }

    fn to_suite(&self, name: &str) -> TestSuite {
        let mut suite = TestSuite::new(xml_safe(name));
        suite.add_test_cases(self.tests.iter().map(test_case));
        if self.interrupted {
            suite.add_test_case(error(
                "interrupted",
                "the run was interrupted before every test had ended",
            ));
        }
        suite
    }
}

impl Class {
    /// A suite for each compiler.
    pub fn to_junit(&self) -> String {
        document(self.compilers.iter().map(|row| {
            let mut suite = row.results.as_ref().unwrap_or(&Results::default()).to_suite(&row.name);
            suite.add_test_cases(row.problem.iter().map(|why| error("start", why)));
            suite
        }))
    }
}

fn document(suites: impl IntoIterator<Item = TestSuite>) -> String {
    let mut report = Report::new("sem");
    report.add_test_suites(suites);
    report.to_string().unwrap_or_default()
}

fn error(name: &str, message: &str) -> TestCase {
    let mut status = TestCaseStatus::non_success(NonSuccessKind::Error);
    status.set_message(xml_safe(message));
    TestCase::new(name, status)
}

fn test_case(entry: &Entry) -> TestCase {
    let mut status = match (entry.status, entry.problems.first().map(|first| first.problem)) {
        (Status::Passed, _) => TestCaseStatus::success(),
        (Status::Skipped | Status::Unlabelled, _) => TestCaseStatus::skipped(),
        (_, Some(Problem::Unreadable)) => TestCaseStatus::non_success(NonSuccessKind::Error),
        _ => TestCaseStatus::non_success(NonSuccessKind::Failure),
    };
    if let Some(first) = entry.problems.first() {
        let kind = serde_json::json!(first.problem);
        let explanation = entry.explanation.unwrap_or_default();
        status.set_message(xml_safe(&first.message)).set_type(kind.as_str().unwrap_or_default());
        let description = format!("{}\n{explanation}\n{}", entry.heading(), entry.details());
        status.set_description(xml_safe(&description));
    } else {
        status.set_message(xml_safe(entry.note.as_deref().unwrap_or("it has no expectation")));
    }
    let mut case = TestCase::new(xml_safe(&entry.name), status);
    case.set_classname(entry.code.unwrap_or("valid"));
    case
}

/// XML has no way to write these two, and the crate takes out only the control characters.
fn xml_safe(text: &str) -> String {
    text.replace(['\u{fffe}', '\u{ffff}'], "\u{fffd}")
}
