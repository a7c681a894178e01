//! A command as the user typed it. It is split into words once, and no shell ever sees it.

use std::ffi::{OsStr, OsString};
use std::path::{Component, Path, PathBuf};
use std::time::SystemTime;

use sem_driver::Error;

use super::answer::written_in;
use super::pattern::fits;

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
        Ok(CommandLine { words, origin })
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
        CommandLine {
            words: self.words.iter().flat_map(expand).collect(),
            origin: self.origin.clone(),
        }
    }

    /// Copies into the scratch folder each of the user's files that is named where an output may be:
    /// after the program, or after `-o`. The compiler then reads, or overwrites, only the copy.
    pub(super) fn copy_possible_outputs(&self, scratch: &Path) {
        let first = self.words.iter().position(|word| word.contains(FILE)).unwrap_or(usize::MAX);
        for (position, [before, word]) in self.words.array_windows().enumerate() {
            let name = word.rsplit('=').next().unwrap_or(word).trim_start_matches("./");
            let may_be_output = position >= first
                || before == "-o"
                || before.starts_with("--out")
                || word.starts_with("--out");
            let (own, copy) = (self.origin.join(name), scratch.join(name));
            if may_be_output
                && !name.contains(std::path::is_separator)
                && own.is_file()
                && !copy.exists()
            {
                // If it cannot be copied, it is used where it is.
                _ = std::fs::copy(own, &copy);
                // The date shows later whether the compiler has written it.
                let file = std::fs::File::options().write(true).open(copy);
                _ = file.and_then(|file| file.set_modified(SystemTime::UNIX_EPOCH));
            }
        }
    }

    /// The words to run in the scratch `folder` that holds `file`.
    pub(super) fn words_for(&self, file: &Path, folder: &Path) -> Vec<OsString> {
        let word = |(position, word): (usize, &String)| {
            let is_on_the_path = position == 0 && !word.contains(std::path::is_separator);
            let is_subcommand = position == 1
                && word.chars().all(char::is_alphabetic)
                && self.origin.join(word).is_dir();
            match self.anchored(word, folder) {
                _ if is_on_the_path || is_subcommand => filled(word, file, folder),
                Some(path) if Path::new(&path).exists() => path,
                // Where a relative program is looked for differs between systems.
                None if position == 0 => folder.join(filled(word, file, folder)).into(),
                _ => self.piece_by_piece(word, file, folder),
            }
        };
        self.words.iter().enumerate().map(word).collect()
    }

    fn piece_by_piece(&self, word: &str, file: &Path, folder: &Path) -> OsString {
        let mut result = OsString::new();
        for piece in word.split_inclusive(SEPARATORS) {
            let path = piece.trim_end_matches(SEPARATORS);
            result.push(self.anchored(path, folder).unwrap_or_else(|| filled(path, file, folder)));
            result.push(&piece[path.len()..]);
        }
        result
    }

    /// The full form of a relative path, if it starts with something in the user's folder that the
    /// compiler has not made in the scratch folder too.
    fn anchored(&self, text: &str, scratch: &Path) -> Option<OsString> {
        let first = Path::new(text).components().find(|part| *part != Component::CurDir);
        let is_the_users = match first {
            Some(Component::Normal(name)) => {
                // An empty folder is one that sem has made, in case the compiler needs it.
                let own = scratch.join(name);
                let is_made = || own.is_file() || !written_in(&own).is_empty();
                self.origin.join(name).exists() && !is_made()
            }
            Some(part) => part == Component::ParentDir,
            None => !text.is_empty(),
        };
        let has_place = [FILE, FOLDER, NAME].iter().any(|place| text.contains(place));
        let path = || self.origin.join(text.strip_prefix("./").unwrap_or(text)).into();
        (is_the_users && !has_place).then(path)
    }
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
