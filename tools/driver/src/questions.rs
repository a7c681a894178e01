//! What a dialect leaves open, in words. That is an open point of its language, or just a switch
//! that a teacher has listed under `open`.

use sem_core::Dialect;
use serde::Serialize;

/// An open point or an open switch, with one dialect's answer.
#[derive(Serialize)]
#[non_exhaustive]
pub struct Question {
    /// Its name in `sem.toml`.
    pub name: &'static str,
    /// What is open.
    pub question: String,
    /// The answer that checking and running follow.
    pub ruling: String,
    /// Where that answer comes from. A bare switch has no source.
    pub source: Option<&'static str>,
}

impl Question {
    /// The open point or the switch with a name.
    pub fn named(name: &str, dialect: &Dialect) -> Option<Question> {
        let switch = dialect.variation.find_switch(name);
        let setting = switch.map(|switch| format!("`{}`", switch.setting(dialect)));
        let Some(point) = dialect.variation.open_point(name) else {
            let (name, about) = switch.map(|switch| (switch.name, switch.about))?;
            let question = format!("What is the value of this switch? {about}");
            return Some(Question { name, question, ruling: setting? + ".", source: None });
        };
        // The recorded ruling is about the built-in value, which a teacher may have changed.
        let is_changed = dialect.differences(dialect.built_in()).any(|own| own.name == name);
        let (ruling, source) = match setting {
            Some(setting) if is_changed => (setting + ".", None),
            Some(setting) => (format!("{} ({setting})", point.ruling), Some(point.source)),
            None => (point.ruling.into(), Some(point.source)),
        };
        Some(Question { name: point.name, question: point.question.into(), ruling, source })
    }

    /// All that a dialect leaves open.
    pub fn all(dialect: &Dialect) -> impl Iterator<Item = Question> {
        dialect.open_names().filter_map(|name| Question::named(name, dialect))
    }
}
