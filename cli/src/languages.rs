//! The one list of front ends, and finding things in it by name.

use sem_core::diagnostic::enumerate;
use sem_core::{Description, Language};

/// Every language, in the order in which they are listed.
pub static LANGUAGES: &[&dyn Language] = &[
    &sem_minijava::MiniJava,
    &sem_newlang::NewLang,
    &sem_ddlang::DdLang,
    &sem_minipascal::MiniPascal,
    &sem_eopl::Eopl,
];

pub(crate) fn descriptions() -> impl Iterator<Item = &'static Description> + Clone {
    LANGUAGES.iter().map(|language| language.description())
}

pub(crate) fn find(test: impl Fn(&Description) -> bool) -> Option<&'static dyn Language> {
    LANGUAGES.iter().copied().find(|language| test(language.description()))
}

pub(crate) fn named(name: &str) -> Result<&'static dyn Language, Unknown> {
    let unknown = || Unknown::new("language", name, descriptions().map(|language| language.name));
    find(|language| language.name == name).ok_or_else(unknown)
}

/// A name that is not one of those that could be given.
pub(crate) struct Unknown {
    pub(crate) message: String,
    pub(crate) help: String,
}

impl Unknown {
    pub(crate) fn new<'a>(what: &str, name: &str, valid: impl Iterator<Item = &'a str>) -> Unknown {
        const MOST_LISTED: usize = 12;
        let valid: Vec<_> = valid.collect();
        let overlaps = |other: &&str| {
            !name.is_empty()
                && (other.starts_with(name) || other.ends_with(name) || name.starts_with(other))
        };
        let near = sem_core::symbols::nearest(name, valid.iter().copied());
        let quoted: Vec<_> = valid.iter().map(|name| format!("`{name}`")).collect();
        let help = match near.or_else(|| valid.iter().copied().find(overlaps)) {
            Some(near) => format!("did you mean `{near}`?"),
            None if valid.is_empty() => "there is none to choose".into(),
            None if valid.len() > MOST_LISTED => "no name is near it".into(),
            None => format!("choose {}", enumerate(&quoted, "or")),
        };
        Unknown {
            message: format!("there is no {what} `{}`", sem_core::source::Excerpt(name)),
            help,
        }
    }
}
