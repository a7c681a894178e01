//! Results as one page that needs nothing else. It has no script, and all that a compiler printed
//! is escaped, so that stays text.

use askama::Template;

use super::{Class, Entry, Results, Status};

#[derive(Template)]
#[template(path = "results.html")]
struct Page<'a> {
    results: &'a Results,
    theme: &'a str,
    /// Each with its derivation.
    failures: Vec<(&'a Entry, Option<String>)>,
}

impl Results {
    /// The page, in the colours of `theme`. `derive` draws the derivation of a failure's program.
    pub fn to_html(&self, theme: &str, derive: &dyn Fn(&Entry) -> Option<String>) -> String {
        let failures = self.with_status(Status::Failed).map(|it| (it, derive(it))).collect();
        Page { results: self, theme, failures }.render().unwrap_or_default() + "\n"
    }
}

#[derive(Template)]
#[template(path = "class.html")]
struct ClassPage<'a> {
    class: &'a Class,
    theme: &'a str,
}

impl Class {
    /// The table, and under it the failures of each compiler.
    pub fn to_html(&self, theme: &str) -> String {
        ClassPage { class: self, theme }.render().unwrap_or_default() + "\n"
    }
}

/// The class of a cell's style.
fn shade(passed: &usize, tests: &usize) -> &'static str {
    match *passed {
        all if all == *tests => "all",
        0 => "none",
        _ => "some",
    }
}

/// The lines of a program, each with whether it is the marked one.
fn lines<'a>(program: &'a str, marked: &Option<u32>) -> Vec<(&'a str, bool)> {
    (1..).zip(program.lines()).map(|(number, line)| (line, Some(number) == *marked)).collect()
}
