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

    /// One program, and the options that apply to it.
    pub(super) fn read(&self, path: &Path) -> Result<(Source, Options), Error> {
        let options = Finder::new(self.options()?).file(path)?.options;
        Ok((files::read(path)?, options))
    }
}
