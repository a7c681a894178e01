//! The flags that say how to read a program.

use std::path::Path;

use clap::Args;
use clap::builder::{PossibleValuesParser, TypedValueParser};
use sem_driver::{Glob, Labels};

use crate::files::{self, Finder};
use crate::{Error, Options, Source, Stage};

/// The flags of every command that reads a program.
#[derive(Args)]
#[command(next_help_heading = "Reading programs (these beat sem.toml)")]
pub(super) struct Reading {
    /// The language, whatever the extension
    #[arg(long, value_name = "LANGUAGE")]
    lang: Option<String>,
    /// The edition of the language: a built-in one, or one from sem.toml
    #[arg(long)]
    dialect: Option<String>,
    #[command(flatten)]
    rules: Rules,
}

/// The flags that add rules, and say what a warning does.
#[derive(Args)]
pub(super) struct Rules {
    /// Change one switch of the dialect; `sem dialect show` lists them
    #[arg(long, value_name = "SWITCH=VALUE")]
    set: Vec<String>,
    /// Turn on an optional part of the language
    #[arg(long, value_name = "OPTION", value_delimiter = ',')]
    with: Vec<String>,
    /// Make a warning an error, or all of them with `warnings`
    #[arg(long, value_name = "CODE", value_delimiter = ',')]
    deny: Vec<String>,
    /// Silence a warning, or all of them with `warnings`
    #[arg(long, value_name = "CODE", value_delimiter = ',')]
    allow: Vec<String>,
}

/// The flag of the commands that can stop at an earlier stage.
#[derive(Args)]
pub(super) struct Staging {
    /// Judge only so far: the tokens, the grammar, or every rule
    #[arg(long, default_value = "types", value_parser = stages())]
    pub(super) stage: Stage,
}

fn stages() -> impl TypedValueParser<Value = Stage> {
    let names = PossibleValuesParser::new(Stage::ALL.map(Stage::name));
    names.map(|name| Stage::named(&name).unwrap_or_default())
}

/// The flags that label the files of a suite.
#[derive(Args)]
pub(super) struct Labelling {
    /// The files or folders of the valid programs, such as 'ok_*'; it may be repeated
    #[arg(long, value_name = "GLOB")]
    valid: Vec<Glob>,
    /// Those of the programs that must be rejected; it may be repeated
    #[arg(long, value_name = "GLOB")]
    invalid: Vec<Glob>,
}

impl Labelling {
    pub(super) fn labels(self) -> Labels {
        Labels { valid: self.valid, invalid: self.invalid }
    }
}

impl Rules {
    pub(super) fn options(&self) -> Options {
        let mut options = Options::default();
        (options.set, options.with) = (self.set.clone(), self.with.clone());
        (options.deny, options.allow) = (self.deny.clone(), self.allow.clone());
        options
    }
}

impl Reading {
    pub(super) fn options(&self) -> Result<Options, Error> {
        let mut options = self.rules.options();
        (options.language, options.dialect) = (self.lang.clone(), self.dialect.clone());
        if options.validate().is_err() && self.dialect.is_some() {
            options.dialects = files::dialects_here()?;
        }
        // A dialect that is still unknown may be in the `sem.toml` beside a file, which decides.
        let mut known = options.clone();
        known.dialect = None;
        known.validate().map(|()| options)
    }

    /// The options, for a check that goes only so far.
    pub(super) fn options_for(&self, staging: &Staging) -> Result<Options, Error> {
        let mut options = self.options()?;
        options.stage = staging.stage;
        Ok(options)
    }

    /// One program, and the options that apply to it.
    pub(super) fn read(&self, path: &Path) -> Result<(Source, Options), Error> {
        let options = Finder::new(self.for_files(self.options()?)).file(path)?.options;
        Ok((files::read(path)?, options))
    }

    /// Some options, for files that a person wrote and not for the programs of a test.
    pub(super) fn for_files(&self, mut options: Options) -> Options {
        options.may_have_prose = self.lang.is_some();
        options
    }
}
