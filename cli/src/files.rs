//! Finding programs and their configs, and reading files.

use std::collections::HashMap;
use std::fs::File;
use std::io::{self, Read};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use sem_core::Dialect;
use sem_core::limits::SOURCE_BYTES;
use sem_driver::Labels;
use sem_trial::expectations::{
    Companions, TestFile, folder_of, is_companion, is_input_or_output, is_text,
    language_by_convention,
};
use walkdir::WalkDir;

use crate::{Config, Error, Options, Source};

pub(crate) const STANDARD_INPUT: &str = "-";

/// A file to check, and the options that apply to it.
pub(crate) struct Input {
    /// The file, or `-` for standard input.
    pub(crate) path: PathBuf,
    /// The flags, and the nearest `sem.toml`.
    pub(crate) options: Options,
}

/// What messages call a file.
pub(crate) fn name_of(path: &Path) -> String {
    if path == STANDARD_INPUT { "<stdin>".into() } else { path.display().to_string() }
}

/// Reads a program from a file, or from standard input.
pub(crate) fn read(path: &Path) -> Result<Source, Error> {
    Source::new(name_of(path), bytes(path)?)
        .map_err(|why| Error::Unreadable(name_of(path), why.to_string()))
}

/// Never reads more than it takes to see that a file is too large.
pub(crate) fn bytes(path: &Path) -> Result<Vec<u8>, Error> {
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
    Ok(bytes)
}

pub(crate) fn reason(error: &io::Error) -> String {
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
    /// The options beat every `sem.toml`.
    pub(crate) fn new(options: Options) -> Finder {
        Finder { options, configs: HashMap::new() }
    }

    /// One file, which need not exist.
    pub(crate) fn file(&mut self, path: &Path) -> Result<Input, Error> {
        let folder = folder_of(path);
        let mut options = self.options.clone();
        options.config = match self.configs.get(folder) {
            Some(config) => config.clone(),
            None => nearest_config(folder)?,
        };
        if self.configs.insert(folder.into(), options.config.clone()).is_none() {
            options.validate()?;
        }
        Ok(Input { path: path.into(), options })
    }

    /// A file, or the programs in a folder, by name. What is hidden or behind a link to a folder is
    /// passed over.
    pub(crate) fn expand(&mut self, path: &Path) -> Result<Vec<Input>, Error> {
        if path == STANDARD_INPUT || !path.is_dir() {
            return Ok(vec![self.file(path)?]);
        }
        let (mut programs, others): (Vec<_>, Vec<_>) =
            self.walk(path)?.into_iter().partition(|file| file.options.selects(&file.path));
        if programs.is_empty() && self.names_a_language() {
            programs = others.into_iter().filter(|file| is_text(&file.path)).collect();
        }
        require_some(programs, path)
    }

    /// Like [`Finder::expand`], with every `.txt` file too, and any that the user's patterns name.
    pub(crate) fn tests(
        &mut self,
        paths: &[PathBuf],
        labels: Labels,
    ) -> Result<Vec<TestFile>, Error> {
        let (labels, mut companions, mut all) =
            (Arc::new(labels), Companions::default(), Vec::new());
        for root in paths {
            if !root.exists() {
                return Err(Error::Unreadable(name_of(root), "there is no such folder".into()));
            }
            let files = self.walk(root)?.into_iter().map(|Input { path, options }| TestFile {
                depth: path.strip_prefix(root).map_or(0, |rest| rest.components().count()),
                companions: companions.of(&path),
                labels: labels.clone(),
                read: bytes,
                path,
                options,
            });
            all.extend(require_some(files.filter_map(|file| self.as_test(file)).collect(), root)?);
        }
        Ok(all)
    }

    /// A file that follows a course's conventions is in that course's language.
    fn as_test(&self, mut file: TestFile) -> Option<TestFile> {
        let config = file.options.config.clone();
        let is_named =
            self.names_a_language() || config.as_ref().is_some_and(|it| it.names_a_language());
        let is_known = file.options.selects(&file.path);
        if !is_known && !is_named {
            file.options.language = language_by_convention(&file).map(String::from);
        }
        let asks = |labels: &Labels| labels.asks_for(&file.full_path());
        let is_chosen = is_named
            && !is_companion(&file.path)
            && (asks(&file.labels) || config.is_some_and(|it| asks(it.labels())));
        (is_known || is_chosen || file.depth == 0 || is_text(&file.path)).then_some(file)
    }

    fn names_a_language(&self) -> bool {
        self.options.language.is_some() || self.options.dialect.is_some()
    }

    fn walk(&mut self, path: &Path) -> Result<Vec<Input>, Error> {
        let is_shown = |entry: &walkdir::DirEntry| {
            let name = entry.file_name().to_string_lossy().to_lowercase();
            let is_about_the_folder = ["readme.txt", "license.txt", "leeme.txt"].contains(&&*name);
            entry.depth() == 0 || !(name.starts_with('.') || is_about_the_folder)
        };
        let mut files = Vec::new();
        for entry in WalkDir::new(path).sort_by_file_name().into_iter().filter_entry(is_shown) {
            let entry = entry.map_err(|error| {
                let why = error.io_error().map_or_else(|| error.to_string(), reason);
                Error::Unreadable(name_of(error.path().unwrap_or(path)), why)
            })?;
            if entry.path().is_file() && !is_input_or_output(entry.path()) {
                files.push(self.file(entry.path())?);
            }
        }
        Ok(files)
    }
}

fn require_some<T>(programs: Vec<T>, folder: &Path) -> Result<Vec<T>, Error> {
    if programs.is_empty() {
        let help = "`sem languages` lists the extensions; `--lang` reads `.txt` files, and `extensions` in sem.toml adds any";
        return Err(Error::Usage(
            format!("there is no program in {}", folder.display()),
            help.into(),
        ));
    }
    Ok(programs)
}

/// Some options, with the `sem.toml` of the current folder.
pub(crate) fn here(options: Options) -> Result<Options, Error> {
    Ok(Finder::new(options).file(Path::new("programs"))?.options)
}

/// The dialects that the `sem.toml` of the current folder defines.
pub(crate) fn dialects_here() -> Result<Vec<&'static Dialect>, Error> {
    let config = nearest_config(Path::new("."))?;
    Ok(config.iter().flat_map(|config| config.dialects()).copied().collect())
}

fn nearest_config(folder: &Path) -> Result<Option<Arc<Config>>, Error> {
    let existing =
        || folder.ancestors().chain([Path::new(".")]).find_map(|folder| folder.canonicalize().ok());
    let Some(folder) = existing() else { return Ok(None) };
    let found =
        folder.ancestors().map(|folder| folder.join(Config::FILE_NAME)).find(|file| file.is_file());
    found.map(|file| Config::parse(read(&file)?).map(Arc::new)).transpose()
}
