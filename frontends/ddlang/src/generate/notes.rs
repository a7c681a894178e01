//! A program as a student's notes would have it, and the faults that only those can have.

use sem_core::generate::{BLAME, blamed, either};
use sem_core::prelude::*;
use sem_core::rules::Failure;

use super::DdLang;
use crate::dialect::Switch;
use crate::rules::notes::*;
use crate::rules::syntax::STRAY_SEMICOLON;

/// Whether a failure is one of those here, and cannot occur in a dialect.
pub(super) fn lacks(dialect: &Dialect, failure: &Failure) -> bool {
    failure.rule.name == NOTES.name && !dialect.has(Switch::Notes)
        || failure.code == STRAY_SEMICOLON.code && !dialect.has(Switch::StraySemicolons)
}

impl DdLang<'_> {
    /// Puts prose around a program if its twin is to have a fault of notes.
    pub(super) fn as_notes(&mut self, program: String) -> String {
        if self.g.offer(&STRAY_SEMICOLON) {
            return format!("type idle = tuple n: int end tuple{}\n{program}", either(";", ""));
        }
        let body = if self.g.offer(&NO_CODE) {
            either("I have not done this one yet.", &program)
        } else if self.g.offer(&MISSING_BODY) {
            format!("{}\n{program}", blamed("fun later(n: int) ret r: int", ""))
        } else if self.g.offer(&REPLACED) {
            let first = either(&format!("proc idle() skip end proc\nThat was wrong.\n{BLAME}"), "");
            format!("{program}\n{first}proc idle() skip end proc")
        } else {
            return program;
        };
        let blame = if self.g.is_after(&NO_CODE) { BLAME } else { "" };
        format!("{blame}/* Exercise 1: we aren't asked for the cost.\n{body}\nThat's all. */")
    }
}
