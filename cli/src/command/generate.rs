//! `sem generate`.

use std::path::{Path, PathBuf};

use clap::Args;
use sem_core::diagnostic::count;
use sem_trial::generate::Files;

use super::reading::{Reading, Staging};
use super::{Status, terminal};
use crate::{Error, files, saving};

const EXAMPLES: &str = "\
Examples:
  sem generate --lang minijava --dialect appel --seed 1 --count 200 --out suite
  sem generate --lang newlang --rule out-argument --count 10 --out out-tests";

#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Generate {
    /// The folder for `valid/` and `invalid/`
    #[arg(long, value_name = "DIR")]
    out: PathBuf,
    /// The same seed gives the same files
    #[arg(long, value_name = "S", default_value_t = 0)]
    seed: u64,
    /// How many programs, and so how many twins
    #[arg(long, value_name = "N", default_value_t = 100, value_parser = clap::value_parser!(u64).range(1..=10_000_000))]
    count: u64,
    /// About how many statements and operators a program has
    #[arg(long, value_name = "K", default_value_t = DEFAULT_SIZE, value_parser = clap::value_parser!(u16).range(1..=2_000))]
    size: u16,
    /// Give the twins only this fault; it may be repeated
    #[arg(long, value_name = "CODE", value_delimiter = ',')]
    rule: Vec<String>,
    /// Overwrite files that exist
    #[arg(long)]
    force: bool,
    #[command(flatten)]
    staging: Staging,
    #[command(flatten)]
    reading: Reading,
}

pub(super) const DEFAULT_SIZE: u16 = crate::Cases::DEFAULT_SIZE as u16;

pub(super) fn main(arguments: Generate) -> Result<Status, Error> {
    let options = files::Finder::new(arguments.reading.options_for(&arguments.staging)?)
        .file(&arguments.out.join("programs"))?
        .options;
    let cases =
        sem_trial::generate::suite(&options, &arguments.rule)?.of_size(arguments.size.into());
    let name = |number: u64| format!("{:04}.{}", number + 1, cases.language().extensions[0]);
    let mut paths = (0..arguments.count).flat_map(|number| pair(&arguments.out, &name(number)));
    if let Some(path) = paths.find(|path| !arguments.force && saving::is_taken(path)) {
        return Err(Error::Usage(
            format!("{} exists already", path.display()),
            "choose another `--out`, or add `--force`".into(),
        ));
    }
    let (save, mut written) = (if arguments.force { saving::replace } else { saving::create }, 0);
    for number in 0..arguments.count {
        if let Some(case) = cases.case(arguments.seed, number) {
            let (Files { valid, twin }, paths) =
                (Files::of(&case), pair(&arguments.out, &name(number)));
            paths.iter().zip([valid, twin]).try_for_each(|(path, text)| save(path, &text))?;
            written += 1;
        }
    }
    if written == 0 {
        let message = "programs this small have no place for the faults";
        return Err(Error::Usage(message.into(), "raise `--size`".into()));
    }
    let (programs, out) = (count(written as usize, "program"), arguments.out.display());
    let text = format!("wrote {programs} to {out}/valid, and the twins to {out}/invalid\n");
    terminal::conclude(&(text + &skipped_note(arguments.count - written)), Status::Fine)
}

/// A line about the cases that were too small for their faults, if there were any.
pub(super) fn skipped_note(skipped: u64) -> String {
    let cases = count(skipped as usize, "more case");
    match skipped {
        0 => String::new(),
        _ => format!("  {cases} had no place for a fault; a larger --size has room\n"),
    }
}

pub(super) fn pair(folder: &Path, name: &str) -> [PathBuf; 2] {
    ["valid", "invalid"].map(|kind| folder.join(kind).join(name))
}
