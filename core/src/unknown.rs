//! What to say about a name that the user got wrong.

use crate::diagnostic::enumerate;

/// A name that is not one of those that could be given.
#[derive(Debug)]
pub struct Unknown {
    /// What is wrong.
    pub message: String,
    /// The near name, or the choices.
    pub help: String,
}

impl Unknown {
    /// There is no `what` of this name among the `valid` ones.
    pub fn new<'a>(what: &str, name: &str, valid: impl Iterator<Item = &'a str>) -> Unknown {
        const MOST_LISTED: usize = 12;
        let valid: crate::Set<_> = valid.collect();
        let overlaps = |other: &&str| {
            !name.is_empty()
                && (other.starts_with(name) || other.ends_with(name) || name.starts_with(other))
        };
        let near = crate::symbols::nearest(name, valid.iter().copied());
        let quoted: Vec<_> = valid.iter().map(|name| format!("`{name}`")).collect();
        let help = match near.or_else(|| valid.iter().copied().find(overlaps)) {
            Some(near) => format!("did you mean `{near}`?"),
            None if valid.is_empty() => "there is none to choose".into(),
            None if valid.len() > MOST_LISTED => "no name is near it".into(),
            None => format!("choose {}", enumerate(&quoted, "or")),
        };
        Unknown { message: format!("there is no {what} `{}`", crate::source::Excerpt(name)), help }
    }

    /// Requires a name to be among the valid ones.
    pub fn unless_among<'a>(
        what: &str,
        name: &str,
        valid: impl Iterator<Item = &'a str> + Clone,
    ) -> Result<(), Unknown> {
        if valid.clone().any(|own| own == name) {
            Ok(())
        } else {
            Err(Unknown::new(what, name, valid))
        }
    }
}
