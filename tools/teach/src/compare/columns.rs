//! Choosing the columns of a comparison from the names of languages and dialects, and from `--set`.

use sem_core::source::Source;
use sem_core::{Description, Dialect, Language, Map};
use sem_driver::languages::{self, LANGUAGES, dialect_of, dialects_named, has_switch};
use sem_driver::{Error, Options};

use super::probes::Edition;

/// Requires each name to be that of some language's dialect, or of one of a teacher's `own`.
pub fn check_names(dialects: &[String], own: &[&'static Dialect]) -> Result<(), Error> {
    let check = |name: &String| dialects_named(languages::descriptions(), own, name).map(drop);
    Ok(dialects.iter().try_for_each(check)?)
}

/// The columns of the table of design questions.
pub fn editions(
    languages: &[String],
    dialects: &[String],
    options: &Options,
) -> Result<Vec<Edition>, Error> {
    check_names(dialects, &options.own_dialects())?;
    let chosen = chosen_languages(languages, dialects, options)?;
    let (mut editions, mut unset) = (Vec::new(), options.clone());
    unset.set.clear();
    unset.with.clear();
    for &language in &chosen {
        let description = language.description();
        let choice = Choice { language: description, options, is_alone: chosen.len() == 1 };
        let usual = unset.chosen_dialect(description)?.unwrap_or(description.default_dialect());
        let columns = choice.columns(dialects, usual)?;
        editions.extend(columns.into_iter().map(|dialect| Edition { language, dialect }));
    }
    Ok(editions)
}

/// Each program, once for each dialect that it is to be tried in.
pub fn programs(
    inputs: Vec<(Source, Options)>,
    dialects: &[String],
) -> Result<Vec<(Source, Options)>, Error> {
    let own: Vec<_> = inputs.iter().flat_map(|(_, options)| options.own_dialects()).collect();
    check_names(dialects, &own)?;
    let mut programs = Vec::new();
    for (source, options) in &inputs {
        let mut unset = options.clone();
        unset.set.retain(|_| inputs.len() == 1);
        // A switch that no file's language has is a mistake, which this reports for a single file.
        let language = unset.resolve(source)?.language.description();
        unset.set.clear();
        let usual = unset.resolve(source)?.dialect();
        let choice = Choice { language, options, is_alone: inputs.len() == 1 };
        let columns = choice.columns(dialects, usual)?.into_iter();
        programs.extend(columns.map(|dialect| (source.clone(), options.in_dialect(dialect))));
    }
    Ok(programs)
}

/// The languages that are named, and those of the named dialects. Failing that, those that have the
/// switches that are set.
fn chosen_languages(
    languages: &[String],
    dialects: &[String],
    options: &Options,
) -> Result<Vec<&'static dyn Language>, Error> {
    let mut chosen = Map::default();
    for name in languages {
        chosen.insert(name.as_str(), languages::named(name)?);
    }
    let own = options.own_dialects();
    let having = |name: &String| -> Vec<_> {
        let has_it = |it: &&&dyn Language| dialect_of(it.description(), &own, name).is_some();
        LANGUAGES.iter().filter(has_it).map(|&it| (it.description().name, it)).collect()
    };
    // A name that several languages have, such as `rulebook`, is taken to be of those already chosen.
    let mut owners: Vec<_> = dialects.iter().map(having).collect();
    owners.sort_by_key(|owners| owners.len() > 1);
    for owners in owners {
        if owners.iter().all(|(name, _)| !chosen.contains_key(name)) {
            chosen.extend(owners);
        }
    }
    let has_all =
        |it: &&dyn Language| options.set.iter().all(|own| has_switch(it.description(), own));
    let mut all: Vec<_> = chosen.into_values().collect();
    if all.is_empty() {
        all.extend(LANGUAGES.iter().copied().filter(has_all));
    }
    let is_unused = |own: &&String| !all.iter().any(|it| has_switch(it.description(), own));
    match options.set.iter().find(is_unused) {
        Some(setting) => Err(Error::Usage(
            format!("`--set {setting}` is about none of the languages that are compared"),
            "choose its language with `--lang`".into(),
        )),
        None => Ok(all),
    }
}

/// The choice of one language's columns.
struct Choice<'a> {
    language: &'static Description,
    options: &'a Options,
    /// Whether nothing else is compared with it.
    is_alone: bool,
}

impl Choice<'_> {
    /// The dialects that are named; failing that, all if the language is alone, or else the usual one.
    /// Switches are set in each. A single dialect is compared with what that makes of it.
    fn columns(
        &self,
        names: &[String],
        usual: &'static Dialect,
    ) -> Result<Vec<&'static Dialect>, Error> {
        let (language, own) = (self.language, self.options.own_dialects());
        let settings: Vec<_> =
            self.options.set.iter().filter(|it| has_switch(language, it)).collect();
        let mut bases: Vec<_> =
            names.iter().filter_map(|it| dialect_of(language, &own, it)).collect();
        if bases.is_empty() && self.is_alone && settings.is_empty() {
            bases.extend(language.dialects);
            bases.extend(own.iter().filter(|it| it.variation.language == language.name));
        }
        bases.extend(bases.is_empty().then_some(usual));
        let mut columns = sem_core::Set::default();
        columns.extend(bases.first().filter(|_| self.is_alone && bases.len() == 1));
        for base in bases {
            columns.insert(base.with_settings(&settings)?);
        }
        Ok(columns.into_iter().collect())
    }
}
