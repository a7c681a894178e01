//! A test on disk.

use std::path::{Component, Path, PathBuf};
use std::sync::Arc;

use sem_core::source::Source;
use sem_driver::{Error, Labels, Options};

/// Gives the bytes of a file.
pub type Reader = fn(&Path) -> Result<Vec<u8>, Error>;

/// A file that may be a test, and all that is known of it before it is read.
#[derive(Clone)]
pub struct TestFile {
    /// Where it is.
    pub path: PathBuf,
    /// The flags, and the nearest `sem.toml`.
    pub options: Options,
    /// How many of the folders around it are within what the user has named.
    pub depth: usize,
    /// The patterns of `--valid` and `--invalid`.
    pub labels: Arc<Labels>,
    /// The files beside it that hold its input and its output.
    pub companions: Vec<PathBuf>,
    /// What reads it, and them.
    pub read: Reader,
}

impl TestFile {
    /// Its path from the root, in which no `..` stands for a folder with a label.
    pub fn full_path(&self) -> PathBuf {
        let mut full = PathBuf::new();
        for part in std::path::absolute(&self.path).unwrap_or_default().components() {
            if part == Component::ParentDir { _ = full.pop() } else { full.push(part) }
        }
        full
    }

    /// The text of this file, or of a companion.
    pub(crate) fn text_at(&self, path: &Path) -> Result<Source, Error> {
        let name = path.display().to_string();
        Source::new(&name, (self.read)(path)?)
            .map_err(|why| Error::Unreadable(name, why.to_string()))
    }
}

/// The folder that a file is in, which for a bare name is the current one.
pub fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

/// Courses keep programs in `.txt` files.
pub fn is_text(path: &Path) -> bool {
    path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("txt"))
}
