//! All that a compiler did with one program: how it ended, what it printed and what it wrote.

use std::io::Read;
use std::path::{Path, PathBuf};
use std::time::SystemTime;

use walkdir::WalkDir;

use super::exception::Thrown;
use super::pattern::fits;
use super::process::{Execution, decoded};

/// How many entries of a scratch folder are looked at, and how much of a file is read.
const MOST_ENTRIES: usize = 2_000;
const MOST_BYTES: u64 = 64 << 10;

pub(super) struct Answer {
    pub(super) execution: Execution,
    /// Both streams, without the program's file name, which may hold any word.
    pub(super) printed: String,
    pub(super) thrown: Option<Thrown>,
    /// The files that it wrote, by their paths from the scratch folder.
    pub(super) files: Vec<String>,
    folder: PathBuf,
    name: String,
}

impl Answer {
    /// What came of running a compiler on the file `name` in a scratch folder.
    pub(super) fn new(execution: Execution, folder: &Path, name: &str) -> Answer {
        let printed = tidied(&execution.stdout, name) + &tidied(&execution.stderr, name);
        let thrown = execution.code().and_then(|code| Thrown::find(&printed, code == 0));
        let mut files = written_in(folder);
        files.retain(|file| file != name);
        Answer { execution, printed, thrown, files, folder: folder.into(), name: name.into() }
    }

    pub(super) fn has_file(&self, pattern: &str) -> bool {
        self.files.iter().any(|file| fits(pattern, file))
    }

    /// The text of the files that fit a pattern.
    pub(super) fn text_of(&self, pattern: &str) -> String {
        let read = |file: &String| {
            let (file, mut bytes) = (std::fs::File::open(self.folder.join(file)).ok()?, Vec::new());
            file.take(MOST_BYTES).read_to_end(&mut bytes).ok()?;
            let text = decoded(&bytes).replace(&format!("{}/", self.folder.display()), "");
            Some(tidied(&text, &self.name))
        };
        self.files.iter().filter(|file| fits(pattern, file)).filter_map(read).collect()
    }
}

fn tidied(text: &str, name: &str) -> String {
    text.replace(name, "").lines().flat_map(|line| [line.trim_end(), "\n"]).collect()
}

/// The files in a folder, but for the copies of the user's, which are dated 1970.
pub(super) fn written_in(folder: &Path) -> Vec<String> {
    let entries = WalkDir::new(folder).sort_by_file_name().into_iter().take(MOST_ENTRIES).flatten();
    let is_written = |entry: &walkdir::DirEntry| {
        let time = entry.metadata().ok().and_then(|data| data.modified().ok());
        entry.file_type().is_file() && time != Some(SystemTime::UNIX_EPOCH)
    };
    entries.filter(is_written).filter_map(|entry| relative(entry.path(), folder)).collect()
}

/// A path from a folder, written with `/` on every system.
pub(super) fn relative(path: &Path, folder: &Path) -> Option<String> {
    Some(path.strip_prefix(folder).ok()?.to_str()?.replace(std::path::MAIN_SEPARATOR, "/"))
}
