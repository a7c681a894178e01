//! The patterns by which a user says which of a suite's files are valid, and which are not.

use std::path::Path;
use std::str::FromStr;

use glob::{MatchOptions, Pattern};

/// The patterns of `--valid` and `--invalid`, or of those keys of `sem.toml`.
#[derive(Clone, Debug, Default)]
pub struct Labels {
    /// Those for the valid programs.
    pub valid: Vec<Glob>,
    /// Those for the invalid ones.
    pub invalid: Vec<Glob>,
}

/// A pattern for the end of a path, such as `*_bad.java` or `week3/wrong`.
#[derive(Clone, Debug)]
pub struct Glob {
    text: String,
    pattern: Pattern,
}

impl Labels {
    /// Whether the file at a full path is valid, and the pattern that says so. Of several that fit,
    /// the one that spells out most counts.
    pub fn of(&self, file: &Path) -> Option<(bool, &Glob)> {
        let valid = self.valid.iter().map(|glob| (true, glob));
        let all = valid.chain(self.invalid.iter().map(|glob| (false, glob)));
        all.filter(|(_, glob)| glob.fits(file))
            .max_by_key(|(_, glob)| (!glob.is_catch_all(), glob.letters()))
    }

    /// Whether a file is meant as a test, whatever its language's extensions: a pattern fits it, and
    /// spells out its extension if it has one.
    pub fn asks_for(&self, file: &Path) -> bool {
        let is_spelt_out = |glob: &Glob| match file.extension() {
            Some(extension) => Path::new(&glob.text).extension() == Some(extension),
            None => !glob.is_catch_all(),
        };
        self.valid.iter().chain(&self.invalid).any(|glob| is_spelt_out(glob) && glob.fits(file))
    }
}

impl FromStr for Glob {
    type Err = String;

    fn from_str(text: &str) -> Result<Glob, String> {
        let path = text.replace(std::path::MAIN_SEPARATOR, "/");
        let parts = path.split('/').filter(|part| !["", ".", ".."].contains(part));
        let pattern = Pattern::new(&format!("**/{}", Vec::from_iter(parts).join("/")));
        let pattern = pattern.map_err(|why| format!("this is not a pattern: {}", why.msg))?;
        Ok(Glob { text: text.into(), pattern })
    }
}

impl Glob {
    /// As it was written.
    pub fn as_str(&self) -> &str {
        &self.text
    }

    /// Whether it fits any name, as `*.java` does.
    pub fn is_catch_all(&self) -> bool {
        let name = self.pattern.as_str().trim_start_matches("**/");
        !name.contains('/')
            && name.rsplit_once('.').map_or(name, |it| it.0).trim_matches('*').is_empty()
    }

    fn letters(&self) -> usize {
        self.text.chars().filter(|c| !"*?".contains(*c)).count()
    }

    /// One that names a folder fits all that is in it. But `t*` is not meant for a folder `tests`.
    fn fits(&self, file: &Path) -> bool {
        let options = MatchOptions { require_literal_separator: true, ..MatchOptions::new() };
        let is_for_names = self.text.contains(['*', '?', '[']) && !self.text.contains('/');
        let mut paths = file.ancestors().take(if is_for_names { 1 } else { usize::MAX });
        paths.any(|path| self.pattern.matches_path_with(path, options))
    }
}
