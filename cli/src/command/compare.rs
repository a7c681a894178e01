//! `sem compare`.

use std::path::PathBuf;

use clap::Args;
use sem_teach::compare::probes::{self, Edition};
use sem_teach::compare::{self, Format, columns};

use super::reading::Rules;
use super::{Status, terminal};
use crate::files::{self, Finder};
use crate::{Error, Options, Source};

const COMPARE_EXAMPLES: &str = "\
Examples:
  sem compare
  sem compare --topic shadowing
  sem compare --dialect uns2016,appel --format markdown
  sem compare --dialect appel --set lone-if=true
  sem compare Sum.java sum.nl sum.eopl
  sem compare Shapes.java";

#[derive(Args)]
#[command(after_help = COMPARE_EXAMPLES)]
pub(super) struct Compare {
    /// Programs to set side by side; one alone is tried in each dialect of its language
    #[arg(value_name = "FILE", conflicts_with = "topic")]
    files: Vec<PathBuf>,
    /// Show only this question, with its probes and its rule, or only this switch; it may be repeated
    #[arg(long, value_name = "NAME", value_delimiter = ',')]
    topic: Vec<String>,
    /// How to write the comparison
    #[arg(long, value_enum, default_value_t)]
    format: Format,
    /// The languages to compare; one alone gives a column for each of its dialects
    #[arg(long, value_name = "LANGUAGE", value_delimiter = ',')]
    lang: Vec<String>,
    /// The dialects to compare: built-in ones, or those of sem.toml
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
    let mut options = arguments.rules.options();
    options.validate()?;
    let comparison = if arguments.files.is_empty() {
        let editions = arguments.editions(&mut options)?;
        probes::compare(&editions, &arguments.topic, &options)?
    } else {
        let input = arguments.input.as_deref().map(files::bytes).transpose()?;
        compare::files::compare(arguments.programs(options)?, &input.unwrap_or_default())?
    };
    terminal::conclude(&comparison.write(arguments.format, terminal::screen()), Status::Fine)
}

impl Compare {
    fn editions(&self, options: &mut Options) -> Result<Vec<Edition>, Error> {
        if !options.set.is_empty() {
            // A switch is set in the course's own dialect, as in every other command.
            *options = files::here(options.clone())?;
        } else if !(self.lang.is_empty() && self.dialect.is_empty()) {
            options.dialects = files::dialects_here()?;
        }
        columns::editions(&self.lang, &self.dialect, options)
    }

    /// Each file, once for each dialect that it is to be tried in.
    fn programs(&self, options: Options) -> Result<Vec<(Source, Options)>, Error> {
        let mut inputs = Vec::new();
        for (position, path) in self.files.iter().enumerate() {
            let mut options = options.clone();
            options.language = self.language_of(position)?;
            let (source, mut options) =
                (files::read(path)?, Finder::new(options).file(path)?.options);
            let takes_call = options.language(source.name())?.description().takes_call;
            options.call = self.call.clone().filter(|_| takes_call);
            if columns::check_names(&self.dialect, &options.own_dialects()).is_err() {
                options.dialects = files::dialects_here()?;
            }
            inputs.push((source, options));
        }
        columns::programs(inputs, &self.dialect)
    }

    fn language_of(&self, position: usize) -> Result<Option<String>, Error> {
        if self.lang.len() > 1 && self.lang.len() != self.files.len() {
            let help = "name one language for all the files, or one for each in order";
            return Err(Error::Usage("the languages do not match the files".into(), help.into()));
        }
        Ok(self.lang.get(position).or(self.lang.first()).cloned())
    }
}
