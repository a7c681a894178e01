//! `sem generate`.

use std::path::{Path, PathBuf};

use crate::generate::Files;
use crate::{Error, files};
use sem_core::diagnostic::count;

use super::args::Generate;
use super::{Status, terminal};

pub(super) fn main(arguments: Generate) -> Result<Status, Error> {
    let options = files::Finder::new(arguments.reading.options()?)
        .file(&arguments.out.join("programs"))?
        .options;
    let cases = crate::generate::suite(&options, &arguments.rule)?.of_size(arguments.size.into());
    let name = |number: u64| format!("{:04}.{}", number + 1, cases.language().extensions[0]);
    let mut paths = (0..arguments.count).flat_map(|number| pair(&arguments.out, &name(number)));
    if let Some(path) = paths.find(|path| !arguments.force && path.symlink_metadata().is_ok()) {
        return Err(Error::Usage(
            format!("{} exists already", path.display()),
            "choose another `--out`, or add `--force`".into(),
        ));
    }
    for number in 0..arguments.count {
        let Some(case) = cases.case(arguments.seed, number) else {
            return Err(Error::Usage(
                "programs this small have no place for some fault".into(),
                "raise `--size`".into(),
            ));
        };
        save(&Files::of(&case), &arguments.out, &name(number))?;
    }
    let (programs, out) = (count(arguments.count as usize, "program"), arguments.out.display());
    terminal::print(&format!("wrote {programs} to {out}/valid, and the twins to {out}/invalid\n"))
        .map(|()| Status::Fine)
}

pub(super) fn pair(folder: &Path, name: &str) -> [PathBuf; 2] {
    ["valid", "invalid"].map(|kind| folder.join(kind).join(name))
}

pub(super) fn save(files: &Files, folder: &Path, name: &str) -> Result<(), Error> {
    pair(folder, name)
        .iter()
        .zip([&files.valid, &files.twin])
        .try_for_each(|(path, text)| files::write(path, text))
}
