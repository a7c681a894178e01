//! The files beside a program that hold what it reads and prints: `A.in` and `A.out` beside `A.java`,
//! or the NewLang course's `A_in.txt` and `A_out.txt` beside `A.txt`.

use std::collections::{BTreeMap, HashMap};
use std::path::{Path, PathBuf};

use sem_core::source::Decoder;
use sem_driver::Error;

use super::file::{TestFile, folder_of, is_text};
use super::{ExpectedRun, Output};

/// What a companion holds. Of two outputs the later counts, since beside an `.expected` file an
/// `.out` is what some compiler did print.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Content {
    Input,
    /// A NewLang course's output, which was copied from a terminal.
    Transcript,
    Output,
    Expected,
}

struct Companion {
    /// The program's name, with its extension or without.
    program: String,
    content: Content,
    /// The `2` of `A_in2.txt` or of `A.2.in`, which pairs an input with its output.
    run: String,
}

impl Companion {
    fn of(path: &Path) -> Option<Companion> {
        let stem = path.file_stem()?.to_str()?;
        let content = match &*path.extension()?.to_str()?.to_lowercase() {
            "txt" => return Companion::of_text(stem),
            "in" | "input" | "stdin" => Content::Input,
            "out" | "output" | "stdout" => Content::Output,
            "expected" => Content::Expected,
            _ => return None,
        };
        Some(Companion { program: stem.into(), content, run: String::new() })
    }

    fn of_text(stem: &str) -> Option<Companion> {
        let marked = |marker: &str| {
            let (program, run) = stem.rsplit_once(marker)?;
            let content =
                if marker.starts_with("_in") { Content::Input } else { Content::Transcript };
            let companion = Companion { program: program.into(), content, run: run.into() };
            (!run.starts_with(char::is_alphabetic)).then_some(companion)
        };
        ["_in", "_out", "_input", "_output"].into_iter().find_map(marked)
    }

    /// `A.2.in` read as the second input of `A`, and not as that of a program `A.2`.
    fn numbered(&self) -> Option<Companion> {
        let (program, run) = self.program.rsplit_once('.').filter(|_| self.run.is_empty())?;
        run.parse::<u32>().ok()?;
        Some(Companion { program: program.into(), content: self.content, run: run.into() })
    }
}

/// Whether a file holds what a program reads or prints, and so is no program itself.
pub fn is_input_or_output(path: &Path) -> bool {
    Companion::of(path).filter(|_| is_text(path)).is_some_and(|companion| {
        companion.run.chars().all(|c| c.is_ascii_digit() || c == '_')
            || path.with_file_name(companion.program + ".txt").exists()
    })
}

/// Whether a file's name is that of a companion, whether or not its program is there.
pub fn is_companion(path: &Path) -> bool {
    Companion::of(path).is_some()
}

/// The input and output files of programs, by folder and by name, so that a folder is listed once.
#[derive(Default)]
pub struct Companions(HashMap<PathBuf, HashMap<String, Vec<PathBuf>>>);

impl Companions {
    /// Those of one program.
    pub fn of(&mut self, program: &Path) -> Vec<PathBuf> {
        let folder = self.0.entry(folder_of(program).into()).or_insert_with_key(|it| listed(it));
        let whole_name = program.extension().and(program.file_name());
        let names = [program.file_stem(), whole_name].into_iter().flatten();
        names.filter_map(|name| folder.get(name.to_str()?)).flatten().cloned().collect()
    }
}

fn listed(folder: &Path) -> HashMap<String, Vec<PathBuf>> {
    let mut by_program = HashMap::<_, Vec<_>>::new();
    for path in folder.read_dir().into_iter().flatten().flatten().map(|file| file.path()) {
        let Some(companion) = Companion::of(&path).filter(|_| path.is_file()) else { continue };
        for Companion { program, .. } in companion.numbered().into_iter().chain([companion]) {
            by_program.entry(program).or_default().push(path.clone());
        }
    }
    by_program
}

/// The runs that the files beside a program state. `is_output` says whether the text of an `.out` or
/// an `.expected` file is what the program prints, since courses keep other things in them too.
pub(super) fn runs_beside(
    file: &TestFile,
    mut is_output: impl FnMut(&str) -> bool,
) -> Result<Vec<ExpectedRun>, Error> {
    let is_own = |it: &Companion| file.path.file_stem().is_some_and(|stem| *stem == *it.program);
    let read = |path| {
        let companion = Companion::of(path)?;
        companion.numbered().filter(|_| !is_own(&companion)).or(Some(companion))
    };
    let mut all: Vec<_> = file.companions.iter().filter_map(|it| Some((read(it)?, it))).collect();
    all.sort_by_key(|(companion, _)| companion.content);
    let mut runs = BTreeMap::<String, ExpectedRun>::new();
    for (Companion { content, run, .. }, path) in all {
        if content == Content::Input {
            runs.entry(run).or_default().input =
                Decoder::default().decode(&(file.read)(path)?, true);
            continue;
        }
        let text = file.text_at(path)?.text().to_string();
        match content {
            Content::Transcript => runs.entry(run).or_default().output = Output::Transcript(text),
            _ if is_output(&text) => runs.entry(run).or_default().output = Output::text(text),
            _ => {}
        }
    }
    Ok(runs.into_values().collect())
}
