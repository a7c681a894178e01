//! The report of `sem dialect depends`.

use sem_core::diagnostic::count;
use serde_json::json;

use crate::depends::{Affects, Dependence, Dependency};
use crate::text::{Paint, Screen, clean, json};

impl Dependence {
    /// The verdict, and then each point with its question and its ruling.
    pub fn to_human(&self, screen: Screen) -> String {
        let verdict = if self.is_accepted { "accepted" } else { "rejected" };
        let points = match self.points.len() {
            0 => "no open point".into(),
            number => count(number, "open point"),
        };
        let heading = format!("{}: {verdict} in {}; depends on {points}", self.file, self.dialect);
        let details: String = self.points.iter().map(|point| describe(point, screen)).collect();
        format!("{}\n{details}", clean(&heading))
    }

    /// One line of JSON.
    pub fn to_json(&self) -> String {
        json(&json!({
            "file": self.file,
            "language": self.dialect.variation.language,
            "dialect": self.dialect.edition(),
            "set": self.dialect.settings_from(self.dialect.as_named()),
            "ok": self.is_accepted,
            "open": self.points,
        }))
    }
}

fn describe(Dependency { question, affects, line }: &Dependency, screen: Screen) -> String {
    let affects = match affects {
        Affects::Verdict => "verdict",
        Affects::Output => "output",
        Affects::VerdictOrOutput => "verdict or output",
    };
    let place = line.map(|line| format!(", at line {line}")).unwrap_or_default();
    format!(
        "  {}: its {affects}{place}\n{}{}",
        screen.paint(Paint::Name, question.name),
        screen.paragraph(4, &question.question),
        screen.paragraph(4, &format!("Ruling: {}", question.ruling))
    )
}
