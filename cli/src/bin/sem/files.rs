//! Finding programs and their configs, and reading and writing files.

use std::collections::HashMap;
use std::fs::File;
use std::io::{self, Read};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use sem::{Config, Error, Options, Source};
use sem_core::limits::SOURCE_BYTES;
use walkdir::WalkDir;

const STANDARD_INPUT: &str = "-";

/// A file to check, and the options that apply to it.
pub(crate) struct Input {
    pub(crate) path: PathBuf,
    pub(crate) options: Options,
}

pub(crate) fn name_of(path: &Path) -> String {
    if path == STANDARD_INPUT { "<stdin>".into() } else { path.display().to_string() }
}

/// Reads a file, or standard input, but never more than it takes to see that it is too large.
pub(crate) fn read(path: &Path) -> Result<Source, Error> {
    let unreadable = |why: String| Error::Unreadable(name_of(path), why);
    let mut bytes = Vec::new();
    let mut fill = |from: &mut dyn Read| from.take(SOURCE_BYTES as u64 + 1).read_to_end(&mut bytes);
    let filled = if path == STANDARD_INPUT {
        fill(&mut io::stdin())
    } else {
        File::open(path).and_then(|mut file| fill(&mut file))
    };
    filled.map_err(|error| {
        unreadable(if path.is_dir() { "it is a folder".into() } else { reason(&error) })
    })?;
    Source::new(name_of(path), bytes).map_err(|why| unreadable(why.to_string()))
}

/// Writes a file, making its folder if need be.
pub(crate) fn write(path: &Path, text: &str) -> Result<(), Error> {
    let written = path
        .parent()
        .map_or(Ok(()), std::fs::create_dir_all)
        .and_then(|()| std::fs::write(path, text));
    written.map_err(|error| Error::Unwritable(name_of(path), reason(&error)))
}

fn reason(error: &io::Error) -> String {
    match error.kind() {
        io::ErrorKind::NotFound => "there is no such file".into(),
        io::ErrorKind::PermissionDenied => "permission is denied".into(),
        _ => error.to_string(),
    }
}

/// Pairs files with their options, reading each `sem.toml` once.
pub(crate) struct Finder {
    options: Options,
    configs: HashMap<PathBuf, Option<Arc<Config>>>,
}

impl Finder {
    pub(crate) fn new(options: Options) -> Finder {
        Finder { options, configs: HashMap::new() }
    }

    pub(crate) fn file(&mut self, path: &Path) -> Result<Input, Error> {
        let folder =
            path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
        let mut options = self.options.clone();
        options.config = match self.configs.get(folder) {
            Some(config) => config.clone(),
            None => nearest_config(folder)?,
        };
        self.configs.insert(folder.into(), options.config.clone());
        Ok(Input { path: path.into(), options })
    }

    /// A file, or the programs in a folder, by name. What is hidden or behind a link to a folder is
    /// passed over.
    pub(crate) fn expand(&mut self, path: &Path) -> Result<Vec<Input>, Error> {
        if path == STANDARD_INPUT || !path.is_dir() {
            return Ok(vec![self.file(path)?]);
        }
        let is_shown = |entry: &walkdir::DirEntry| {
            entry.depth() == 0 || !entry.file_name().to_string_lossy().starts_with('.')
        };
        let mut files = Vec::new();
        for entry in WalkDir::new(path).sort_by_file_name().into_iter().filter_entry(is_shown) {
            match entry {
                Ok(entry) if entry.path().is_file() => files.push(self.file(entry.path())?),
                Ok(_) => {}
                Err(error) => {
                    let why = error.io_error().map_or_else(|| error.to_string(), reason);
                    return Err(Error::Unreadable(name_of(error.path().unwrap_or(path)), why));
                }
            }
        }
        let (programs, others): (Vec<_>, Vec<_>) =
            files.into_iter().partition(|file| file.options.selects(&file.path));
        let is_named = self.options.language.is_some() || self.options.dialect.is_some();
        let programs = match programs.is_empty() && is_named {
            true => others.into_iter().filter(|file| is_program_as_text(&file.path)).collect(),
            false => programs,
        };
        if programs.is_empty() {
            let help = "`sem languages` lists the extensions; `--lang` reads `.txt` files, and `extensions` in sem.toml adds any";
            return Err(Error::Usage(
                format!("there is no program in {}", path.display()),
                help.into(),
            ));
        }
        Ok(programs)
    }
}

/// Courses keep programs in `.txt` files, beside their `NAME_in.txt` and `NAME_out.txt`.
fn is_program_as_text(path: &Path) -> bool {
    let stem = path.file_stem().unwrap_or_default().to_string_lossy();
    let stem = stem.trim_end_matches(|last: char| last.is_ascii_digit() || last == '_');
    path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("txt"))
        && !stem.ends_with("_in")
        && !stem.ends_with("_out")
}

fn nearest_config(folder: &Path) -> Result<Option<Arc<Config>>, Error> {
    let existing =
        || folder.ancestors().chain([Path::new(".")]).find_map(|folder| folder.canonicalize().ok());
    let Some(folder) = existing() else { return Ok(None) };
    let found =
        folder.ancestors().map(|folder| folder.join(Config::FILE_NAME)).find(|file| file.is_file());
    found.map(|file| Config::parse(read(&file)?).map(Arc::new)).transpose()
}
