//! Where the paths in a command lead.
//!
//! A command is typed in the user's folder, but runs in a scratch folder. What it only reads it gets
//! by a full path. What it may write it gets in the scratch folder, as a copy if the user has one.

use std::path::{Component, Path, PathBuf};
use std::time::SystemTime;

use walkdir::{DirEntry, WalkDir};

use super::answer::written_in;

/// A folder with more entries or bytes than this is not copied for each call.
const MOST_ENTRIES: usize = 600;
const MOST_BYTES: u64 = 16 << 20;

/// The folder of the scratch folder that stands for all that is outside the user's.
const OUTSIDE: &str = "outside";

/// What a command does with a path, as far as its words show.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Role {
    Input,
    Output,
    /// It may be an input, an output or no path at all, as `newlang` is after `--lang`.
    Unknown,
}

impl Role {
    /// The role of the value of a flag, if the flag tells.
    pub(super) fn after(flag: &str) -> Option<Role> {
        let name = flag.strip_prefix('-')?.trim_start_matches('-');
        let is_output =
            ["o", "d"].contains(&name) || name.starts_with("out") || name.starts_with("dest");
        let is_input = ["cp", "jar", "I", "L", "C"].contains(&name) || name.ends_with("path");
        is_output.then_some(Role::Output).or(is_input.then_some(Role::Input))
    }
}

/// The user's folder, and the scratch folder of one job.
#[derive(Clone, Copy)]
pub(super) struct Places<'a> {
    pub(super) origin: &'a Path,
    pub(super) scratch: &'a Path,
}

impl Places<'_> {
    /// Readies the scratch folder for a path. Returns the path to use, unless it is to stay as typed.
    pub(super) fn settle(self, text: &str, role: Role) -> Option<PathBuf> {
        let (path, own) =
            (Path::new(text), self.origin.join(text.strip_prefix("./").unwrap_or(text)));
        let is_inside =
            path.components().all(|part| matches!(part, Component::Normal(_) | Component::CurDir));
        let top = path.components().find(|part| *part != Component::CurDir);
        match (role, top) {
            _ if text.is_empty() || path.starts_with("/dev") => None,
            (Role::Output, _) => Some(self.output(path)).filter(|_| !is_inside),
            (_, Some(Component::ParentDir) | None) => Some(own),
            (_, Some(top)) if !is_inside || !self.origin.join(top).exists() || self.has(path) => {
                None
            }
            (Role::Unknown, Some(top))
                if self.mirror(top.as_ref()) && self.scratch.join(path).exists() =>
            {
                None
            }
            (Role::Unknown, _) if own.is_file() && self.copy(path).is_ok() => None,
            // It is too large to copy, and may be no path at all.
            (Role::Unknown, _)
                if own.is_dir() && !text.contains('/') && self.link(path).is_ok() =>
            {
                None
            }
            _ if own.exists() || text.contains('*') => Some(own),
            // It is still to be written.
            _ => path.parent().and_then(|folder| self.make(folder)).and(None),
        }
    }

    /// Makes the folder for an output, and returns the output's place in the scratch folder.
    fn output(self, path: &Path) -> PathBuf {
        let relative = path.strip_prefix(self.origin).unwrap_or(path);
        let names = relative.components().filter(|part| matches!(part, Component::Normal(_)));
        let is_outside =
            relative.is_absolute() || relative.components().any(|it| it == Component::ParentDir);
        let place =
            Path::new(if is_outside { OUTSIDE } else { "." }).join(PathBuf::from_iter(names));
        let is_a_folder = self.origin.join(path).is_dir() || path.to_string_lossy().ends_with('/');
        (if is_a_folder { Some(&*place) } else { place.parent() })
            .and_then(|folder| self.make(folder));
        place
    }

    /// If it cannot be made, the compiler will say so. A name with a `{name}` is not known yet.
    fn make(self, folder: &Path) -> Option<()> {
        let is_known = !folder.to_string_lossy().contains('{');
        is_known.then(|| std::fs::create_dir_all(self.scratch.join(folder)).ok())?
    }

    /// Whether the scratch folder has its own. An empty folder is one that sem has made in case the
    /// compiler needs it.
    fn has(self, path: &Path) -> bool {
        let own = self.scratch.join(path);
        own.is_file() || !written_in(&own).is_empty()
    }

    /// Copies all of the user's folder, for a command that is to run in it. What is too large to copy
    /// is linked to.
    pub(super) fn mirror_all(self) {
        let entries = WalkDir::new(self.origin).min_depth(1).max_depth(1).into_iter();
        for entry in entries.filter_entry(is_shown).flatten() {
            if !self.mirror(entry.file_name().as_ref()) {
                _ = self.link(entry.file_name().as_ref());
            }
        }
    }

    /// Copies a file or a folder of the user's, unless it is large. Says whether it has.
    fn mirror(self, name: &Path) -> bool {
        let walk = WalkDir::new(self.origin.join(name)).follow_links(true).into_iter();
        let walk = walk.filter_entry(|entry| entry.depth() == 0 || is_shown(entry));
        let entries: Vec<_> = walk.flatten().take(MOST_ENTRIES + 1).collect();
        let bytes: u64 = entries.iter().filter_map(|it| Some(it.metadata().ok()?.len())).sum();
        let copy = |entry: &DirEntry| match entry.path().strip_prefix(self.origin) {
            Ok(path) if entry.file_type().is_dir() => self.make(path).is_some(),
            Ok(path) => !entry.file_type().is_file() || self.copy(path).is_ok(),
            Err(_) => false,
        };
        entries.len() <= MOST_ENTRIES && bytes <= MOST_BYTES && entries.iter().all(copy)
    }

    fn link(self, name: &Path) -> std::io::Result<()> {
        #[cfg(unix)]
        use std::os::unix::fs::symlink;
        #[cfg(windows)]
        use std::os::windows::fs::symlink_dir as symlink;
        symlink(self.origin.join(name), self.scratch.join(name))
    }

    fn copy(self, file: &Path) -> std::io::Result<()> {
        let copy = self.scratch.join(file);
        if copy.exists() {
            return Ok(());
        }
        file.parent().and_then(|folder| self.make(folder));
        std::fs::copy(self.origin.join(file), &copy)?;
        // The date shows later whether the compiler has written it.
        let options = std::fs::File::options().read(true).write(cfg!(windows)).clone();
        options.open(copy)?.set_modified(SystemTime::UNIX_EPOCH)
    }
}

fn is_shown(entry: &DirEntry) -> bool {
    !entry.file_name().as_encoded_bytes().starts_with(b".")
}
