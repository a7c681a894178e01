//! A command as the user typed it. It is split into words once, and no shell ever sees it.

use std::ffi::{OsStr, OsString};
use std::path::{Component, Path, PathBuf};

use sem_driver::Error;

use super::pattern::fits;
use super::places::{Places, Role};

/// Stands for the program's file.
const FILE: &str = "{}";
/// Stands for the scratch folder that holds it.
const FOLDER: &str = "{dir}";
/// Stands for the file's name, without its folder and its extension.
const NAME: &str = "{name}";
/// What can part the paths inside one word, as in `--path=lib:build`.
const SEPARATORS: [char; 3] = ['=', ',', if cfg!(windows) { ';' } else { ':' }];
/// How the words start that only a shell gives a meaning to.
const SHELL_WORDS: [&str; 7] = ["|", "&", ";", "<", ">", "2>", "~/"];

/// A command with places for a file.
#[derive(Clone, Debug)]
pub struct CommandLine {
    words: Vec<String>,
    /// Where it was typed.
    origin: PathBuf,
    /// Whether each scratch folder starts as a copy of that folder.
    runs_in_a_copy: bool,
}

impl CommandLine {
    /// Splits a command, with a shell's quotes. Its relative paths start at the current folder.
    pub fn parse(text: &str) -> Result<CommandLine, Error> {
        let wrong = |why: &str, help: &str| Error::Usage(format!("`{text}` {why}"), help.into());
        // On Windows a backslash parts folders, and escapes nothing.
        let escaped = if cfg!(windows) { text.replace('\\', "\\\\") } else { text.into() };
        let words = shlex::split(&escaped).filter(|words| !words.is_empty()).ok_or_else(|| {
            wrong("is not a command", "close each quote, and write one such as './checker {}'")
        })?;
        let needs_a_shell =
            |word: &&String| SHELL_WORDS.iter().any(|start| word.starts_with(start));
        let assignment =
            words.first().filter(|word| word.contains('=') && !Path::new(word).exists());
        if let Some(word) = assignment.or(words.iter().find(needs_a_shell)) {
            let why = format!("has a `{word}`, but no shell reads it");
            return Err(wrong(&why, "put the steps in a script, and name that"));
        }
        let origin = std::env::current_dir()
            .map_err(|why| Error::Unreadable("the current folder".into(), why.to_string()))?;
        Ok(CommandLine { words, origin, runs_in_a_copy: false })
    }

    pub(super) fn takes_a_file(&self) -> bool {
        self.words.iter().any(|word| word.contains(FILE) || word.contains(NAME))
    }

    pub(super) fn origin(&self) -> &Path {
        &self.origin
    }

    /// The command with each word that has a `*` replaced by the files that fit it, if any do.
    pub(super) fn naming(&self, files: &[String]) -> CommandLine {
        let expand = |word: &String| {
            let start = if word.starts_with("./") { "./" } else { "" };
            let fitting = files.iter().filter(|file| word.contains('*') && fits(word, file));
            let fitting: Vec<_> = fitting.map(|file| format!("{start}{file}")).collect();
            if fitting.is_empty() { vec![word.clone()] } else { fitting }
        };
        CommandLine { words: self.words.iter().flat_map(expand).collect(), ..self.clone() }
    }

    /// The command as it runs in a folder.
    pub(super) fn in_folder(&self, folder: &Path) -> CommandLine {
        CommandLine { origin: self.origin.join(folder), runs_in_a_copy: true, ..self.clone() }
    }

    /// Puts in a new scratch folder what the command needs, whatever its words.
    pub(super) fn furnish(&self, scratch: &Path) {
        if self.runs_in_a_copy {
            Places { origin: &self.origin, scratch }.mirror_all();
        }
    }

    /// The words to run in the scratch `folder` that holds `file`, which is readied for them. The paths
    /// that an earlier command has named as its `outputs` are looked for there.
    pub(super) fn words_for(
        &self,
        file: &Path,
        folder: &Path,
        outputs: &[PathBuf],
    ) -> Vec<OsString> {
        let places = Places { origin: &self.origin, scratch: folder };
        let path = |text: &str, role| {
            let is_in = |output: &PathBuf| {
                plain(text).starts_with(output) && (text == "." || !output.as_os_str().is_empty())
            };
            let role = if outputs.iter().any(is_in) { Role::Output } else { role };
            let is_in_the_copy =
                self.runs_in_a_copy && role != Role::Output && !text.starts_with("..");
            let is_in_scratch = text.starts_with(FILE) || text.starts_with(FOLDER);
            let settled =
                (!is_in_the_copy && !is_in_scratch).then(|| places.settle(text, role)).flatten();
            match settled {
                Some(path) if role != Role::Output => path.into(),
                Some(path) => filled(&path.to_string_lossy(), file, folder),
                None => filled(text, file, folder),
            }
        };
        let word = |(position, word): (usize, &String)| match position {
            0 if !word.contains(std::path::is_separator) => filled(word, file, folder),
            // Where a relative program is looked for differs between systems.
            0 => folder.join(path(word, Role::Input)).into(),
            _ => self.pieces(position).into_iter().fold(
                OsString::new(),
                |mut word, (text, role, end)| {
                    word.extend([&*path(text, role), end.as_ref()]);
                    word
                },
            ),
        };
        self.words.iter().enumerate().map(word).collect()
    }

    /// The paths that it names as outputs.
    pub(super) fn outputs(&self) -> Vec<PathBuf> {
        let pieces = (1..self.words.len()).flat_map(|position| self.pieces(position));
        pieces.filter(|&(_, role, _)| role == Role::Output).map(|(text, ..)| plain(text)).collect()
    }

    /// The parts of a word that may be paths, each with its role and the separator after it.
    fn pieces(&self, position: usize) -> Vec<(&str, Role, &str)> {
        let word = &self.words[position];
        if self.origin.join(word).exists() {
            return vec![(word, self.role(position, &self.words[position - 1], word), "")];
        }
        let flag = word.split_once('=').map_or(&*self.words[position - 1], |(flag, _)| flag);
        let pieces = word.split_inclusive(SEPARATORS).map(|piece| {
            let (text, end) = piece.split_at(piece.trim_end_matches(SEPARATORS).len());
            let is_flag = text.starts_with('-');
            (text, if is_flag { Role::Input } else { self.role(position, flag, text) }, end)
        });
        pieces.collect()
    }

    /// A word after the program may be an output, and a bare one may name a folder only by chance.
    fn role(&self, position: usize, flag: &str, text: &str) -> Role {
        let follows_the_program = self.words[..position].iter().any(|word| word.contains(FILE));
        let is_bare = text.chars().all(|c| c.is_alphanumeric() || "_-".contains(c));
        let is_an_argument = follows_the_program && !flag.starts_with('-');
        let is_new_outside = text.starts_with("..") && !self.origin.join(text).exists();
        Role::after(flag).unwrap_or(match () {
            () if is_an_argument && (text == "." || is_new_outside) => Role::Output,
            () if follows_the_program || is_bare && self.origin.join(text).is_dir() => {
                Role::Unknown
            }
            () => Role::Input,
        })
    }
}

/// A path without its `./`.
fn plain(text: &str) -> PathBuf {
    Path::new(text).components().filter(|part| *part != Component::CurDir).collect()
}

/// A word with its places filled. What is filled in is never looked at again.
fn filled(word: &str, file: &Path, folder: &Path) -> OsString {
    let fill = |text: &str, place, with: &OsStr, rest: &dyn Fn(&str) -> OsString| {
        text.split::<&str>(place).map(rest).collect::<Vec<_>>().join(with)
    };
    let with_name =
        |text: &str| fill(text, NAME, file.file_stem().unwrap_or_default(), &|it| it.into());
    let with_folder = |text: &str| fill(text, FOLDER, folder.as_os_str(), &with_name);
    fill(word, FILE, file.as_os_str(), &with_folder)
}

/// Words as they would be typed into a shell.
pub fn quoted(words: impl IntoIterator<Item = impl AsRef<str>>) -> String {
    let quote = |word: &str| {
        let is_plain = |c: char| c.is_alphanumeric() || "_-+=,.:/".contains(c);
        match shlex::try_quote(word) {
            _ if !word.is_empty() && word.chars().all(is_plain) => word.into(),
            Ok(quoted) if word.contains('\'') => quoted.into_owned(),
            // shlex would cut a regular expression into pieces, at each `^` and backslash.
            _ => format!("'{word}'"),
        }
    };
    words.into_iter().map(|word| quote(word.as_ref())).collect::<Vec<_>>().join(" ")
}
