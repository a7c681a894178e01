//! The flags that say how to read a program.

use std::path::Path;

use clap::Args;

use crate::files::{self, Finder};
use crate::{Error, Options, Source};

/// The flags of every command that reads a program.
#[derive(Args)]
#[command(next_help_heading = "Reading programs (these beat sem.toml)")]
pub(super) struct Reading {
    /// The language, whatever the extension
    #[arg(long, value_name = "LANGUAGE")]
    lang: Option<String>,
    /// The edition of the language
    #[arg(long)]
    dialect: Option<String>,
    #[command(flatten)]
    rules: Rules,
}

/// The flags that add rules, and say what a warning does.
#[derive(Args)]
pub(super) struct Rules {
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

impl Rules {
    pub(super) fn options(&self) -> Options {
        let mut options = Options::default();
        options.with = self.with.clone();
        (options.deny, options.allow) = (self.deny.clone(), self.allow.clone());
        options
    }
}

impl Reading {
    pub(super) fn options(&self) -> Result<Options, Error> {
        let mut options = self.rules.options();
        (options.language, options.dialect) = (self.lang.clone(), self.dialect.clone());
        options.validate().map(|()| options)
    }

    /// One program, and the options that apply to it.
    pub(super) fn read(&self, path: &Path) -> Result<(Source, Options), Error> {
        let options = Finder::new(self.options()?).file(path)?.options;
        Ok((files::read(path)?, options))
    }
}
