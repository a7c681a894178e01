//! The one list of front ends, and finding things in it by name.

use sem_core::{Description, Language};

use crate::unknown::{Unknown, one_of};

/// Every language, in the order in which they are listed.
pub static LANGUAGES: &[&dyn Language] = &[
    &sem_minijava::MiniJava,
    &sem_newlang::NewLang,
    &sem_ddlang::DdLang,
    &sem_minipascal::MiniPascal,
    &sem_eopl::Eopl,
];

/// The description of every language.
pub fn descriptions() -> impl Iterator<Item = &'static Description> + Clone {
    LANGUAGES.iter().map(|language| language.description())
}

pub(crate) fn find(test: impl Fn(&Description) -> bool) -> Option<&'static dyn Language> {
    LANGUAGES.iter().copied().find(|language| test(language.description()))
}

/// The language with a name.
pub fn named(name: &str) -> Result<&'static dyn Language, Unknown> {
    let unknown = || Unknown::new("language", name, descriptions().map(|language| language.name));
    find(|language| language.name == name).ok_or_else(unknown)
}

/// Requires a name to be that of a dialect of one of some languages.
pub fn check_dialect(
    languages: impl Iterator<Item = &'static Description> + Clone,
    name: &str,
) -> Result<(), Unknown> {
    let what = of_language("dialect", languages.clone());
    one_of(
        &what,
        name,
        languages.flat_map(|language| language.dialects).map(|dialect| dialect.name),
    )
}

pub(crate) fn check_option(
    languages: impl Iterator<Item = &'static Description> + Clone,
    name: &str,
) -> Result<(), Unknown> {
    let what = of_language("option", languages.clone());
    one_of(&what, name, languages.flat_map(|language| language.options).map(|option| option.name))
}

fn of_language(what: &str, mut languages: impl Iterator<Item = &'static Description>) -> String {
    match (languages.next(), languages.next()) {
        (Some(only), None) => format!("{} {what}", only.title),
        _ => what.into(),
    }
}
