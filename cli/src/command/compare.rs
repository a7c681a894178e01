//! `sem compare`: choosing the columns.

use std::path::PathBuf;

use clap::Args;
use sem_core::Language;
use sem_driver::languages::{self, dialects_named};
use sem_teach::compare::probes::{self, Edition};
use sem_teach::compare::{self, Format};

use super::reading::Rules;
use super::{Status, terminal};
use crate::files::{self, Finder};
use crate::{Error, LANGUAGES, Options, Source};

const COMPARE_EXAMPLES: &str = "\
Examples:
  sem compare
  sem compare --topic shadowing
  sem compare --dialect uns2016,appel --format markdown
  sem compare Sum.java sum.nl sum.eopl
  sem compare Shapes.java";

#[derive(Args)]
#[command(after_help = COMPARE_EXAMPLES)]
pub(super) struct Compare {
    /// Programs to set side by side; one alone is tried in each dialect of its language
    #[arg(value_name = "FILE", conflicts_with = "topic")]
    files: Vec<PathBuf>,
    /// Show the probes of a question, and the rule that decides it; it may be repeated
    #[arg(long, value_name = "NAME", value_delimiter = ',')]
    topic: Vec<String>,
    /// How to write the comparison
    #[arg(long, value_enum, default_value_t)]
    format: Format,
    /// The languages to compare; one alone gives a column for each of its dialects
    #[arg(long, value_name = "LANGUAGE", value_delimiter = ',')]
    lang: Vec<String>,
    /// The dialects to compare
    #[arg(long, value_delimiter = ',')]
    dialect: Vec<String>,
    /// The call to evaluate, in those of the programs that have no entry point
    #[arg(long, value_name = "EXPR", allow_hyphen_values = true, requires = "files")]
    call: Option<String>,
    /// What each program reads [default: nothing]
    #[arg(long, value_name = "FILE", requires = "files")]
    input: Option<PathBuf>,
    #[command(flatten)]
    rules: Rules,
}

pub(super) fn main(arguments: Compare) -> Result<Status, Error> {
    let options = arguments.rules.options();
    options.validate()?;
    arguments
        .dialect
        .iter()
        .try_for_each(|name| dialects_named(languages::descriptions(), &[], name).map(drop))?;
    let comparison = if arguments.files.is_empty() {
        probes::compare(&arguments.editions()?, &arguments.topic, &options)?
    } else {
        let input = arguments.input.as_deref().map(files::bytes).transpose()?;
        compare::files::compare(arguments.programs(options)?, &input.unwrap_or_default())?
    };
    terminal::conclude(&comparison.write(arguments.format, terminal::screen()), Status::Fine)
}

impl Compare {
    /// The dialects of a language that are named; failing that, all of them if it is `alone`.
    fn dialects(&self, language: &dyn Language, is_alone: bool) -> Vec<&'static str> {
        let all = language.description().dialects.iter().map(|dialect| dialect.name);
        let named: Vec<_> =
            self.dialect.iter().filter_map(|name| all.clone().find(|own| own == name)).collect();
        if named.is_empty() && is_alone { all.collect() } else { named }
    }

    fn editions(&self) -> Result<Vec<Edition>, Error> {
        let mut chosen: Vec<_> =
            self.lang.iter().map(|name| languages::named(name)).collect::<Result<_, _>>()?;
        let is_named = |language: &dyn Language| {
            self.lang.iter().any(|name| name == language.description().name)
        };
        let by_dialect = LANGUAGES
            .iter()
            .filter(|&&own| !is_named(own) && !self.dialects(own, false).is_empty());
        chosen.extend(by_dialect);
        let chosen = if chosen.is_empty() { LANGUAGES } else { &chosen };
        let columns = |&language: &&'static dyn Language| {
            let mut dialects: Vec<_> =
                self.dialects(language, chosen.len() == 1).into_iter().map(Some).collect();
            if dialects.is_empty() {
                dialects.push(language.description().dialects.first().map(|dialect| dialect.name));
            }
            dialects.into_iter().map(move |dialect| Edition { language, dialect })
        };
        Ok(chosen.iter().flat_map(columns).collect())
    }

    /// Each file, once for each dialect that it is to be tried in.
    fn programs(&self, options: Options) -> Result<Vec<(Source, Options)>, Error> {
        let mut programs = Vec::new();
        for (position, path) in self.files.iter().enumerate() {
            let mut options = options.clone();
            options.language = self.language_of(position)?;
            let (source, options) = (files::read(path)?, Finder::new(options).file(path)?.options);
            let language = options.language(source.name())?;
            let call = self.call.clone().filter(|_| language.description().takes_call);
            let dialects = self.dialects(language, self.files.len() == 1);
            let by_default = dialects.is_empty().then_some(None);
            for dialect in dialects.into_iter().map(|name| Some(name.into())).chain(by_default) {
                let mut options = options.clone();
                (options.dialect, options.call) = (dialect, call.clone());
                programs.push((source.clone(), options));
            }
        }
        Ok(programs)
    }

    fn language_of(&self, position: usize) -> Result<Option<String>, Error> {
        if self.lang.len() > 1 && self.lang.len() != self.files.len() {
            let help = "name one language for all the files, or one for each in order";
            return Err(Error::Usage("the languages do not match the files".into(), help.into()));
        }
        Ok(self.lang.get(position).or(self.lang.first()).cloned())
    }
}
