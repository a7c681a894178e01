//! Writing files, so that none is ever left half written.

use std::io::{self, Read, Write};
use std::path::Path;

use sem_trial::expectations::folder_of;

use crate::files::{name_of, reason};
use crate::{Error, interrupt};

/// Writes a file, in place of any that has its name.
pub(crate) fn replace(path: &Path, text: &str) -> Result<(), Error> {
    replace_bytes(path, text.as_bytes())
}

/// Likewise, for text in any encoding.
pub(crate) fn replace_bytes(path: &Path, text: &[u8]) -> Result<(), Error> {
    // A link stays a link, and a device such as `/dev/null` stays a device.
    let target = path.canonicalize().unwrap_or_else(|_| path.into());
    let is_special = path.metadata().is_ok_and(|it| !it.is_file());
    let written = if is_special { std::fs::write(path, text) } else { save(&target, text, true) };
    written.map_err(|error| Error::Unwritable(name_of(path), reason(&error)))
}

/// Writes a file, unless it is there already. Fails if another has its name.
pub(crate) fn create(path: &Path, text: &str) -> Result<(), Error> {
    let written = if holds(path, text) { Ok(()) } else { save(path, text.as_bytes(), false) };
    written.map_err(|error| Error::Unwritable(name_of(path), reason(&error)))
}

/// Whether anything has a name, even a link that leads nowhere.
pub(crate) fn is_taken(path: &Path) -> bool {
    path.symlink_metadata().is_ok()
}

/// Whether a file has just this text.
pub(crate) fn holds(path: &Path, text: &str) -> bool {
    start_of(path, text.len() + 1).is_some_and(|start| start == text.as_bytes())
}

/// The first bytes of a file, if it is an ordinary one that can be read.
pub(crate) fn start_of(path: &Path, length: usize) -> Option<Vec<u8>> {
    let (file, mut start) = (path.is_file().then(|| std::fs::File::open(path).ok())??, Vec::new());
    file.take(length as u64).read_to_end(&mut start).ok().map(|_| start)
}

/// Writes a temporary file beside the path, and renames it.
fn save(path: &Path, bytes: &[u8], may_replace: bool) -> io::Result<()> {
    let (folder, old) = (folder_of(path), path.metadata().ok().map(|it| it.permissions()));
    if old.as_ref().is_some_and(|old| old.readonly()) {
        return Err(io::ErrorKind::PermissionDenied.into());
    }
    std::fs::create_dir_all(folder)?;
    interrupt::shielded(|| {
        // Made in the usual way, it gets the usual permissions.
        let mut file = tempfile::Builder::new()
            .prefix(".sem-")
            .make_in(folder, |it| std::fs::File::create_new(it))?;
        file.as_file_mut().write_all(bytes)?;
        old.map_or(Ok(()), |old| file.as_file().set_permissions(old))?;
        let renamed = if may_replace { file.persist(path) } else { file.persist_noclobber(path) };
        renamed.map(drop).map_err(|failure| failure.error)
    })
}
