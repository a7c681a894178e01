//! The ways in which the courses label their tests.
//!
//! The MiniJava course has headers, and the folders `sinErrores` and `conErrores`. The NewLang course
//! has "invalid" in a name, and `NAME_in.txt` and `NAME_out.txt` beside `NAME.txt`.

use std::collections::{BTreeMap, HashMap};
use std::path::{Path, PathBuf};

use sem_driver::Error;

use super::file::{TestFile, folder_of, is_text};
use super::{ExpectedRun, Fixture, Label, Output};

/// The last word of the MiniJava course's virtual machine, after a run with no error.
fn is_success(piece: &str) -> bool {
    piece.trim().eq_ignore_ascii_case("exitosamente")
}

impl Fixture {
    pub(super) fn read_conventions(&mut self, file: &TestFile) -> Result<(), Error> {
        let path = &file.path;
        self.read_header();
        if let Some(is_valid) = label_of_folder(path) {
            self.label(is_valid, "its folder");
        }
        let runs = runs_beside(file)?;
        if let Some(is_valid) = label_of_name(path).filter(|_| self.labels.is_empty()) {
            self.label(is_valid, "its name");
        }
        if self.labels.is_empty() && !runs.is_empty() {
            self.label(true, "its input or output file");
        }
        self.runs.extend(runs);
        Ok(())
    }

    fn label(&mut self, is_valid: bool, origin: &'static str) {
        self.labels.push(Label { is_valid, origin });
    }

    fn read_header(&mut self) {
        let first = self.text.lines().next().and_then(|line| line.trim().strip_prefix("//"));
        let header = first.unwrap_or_default().trim_start_matches(['/', ' ']).to_string();
        if header.starts_with("[Error:") {
            // A remark may follow it.
            let end = header.rfind('|').and_then(|bar| Some(bar + header[bar..].find(']')? + 1));
            self.header = Some(header[..end.unwrap_or(header.len())].into());
            self.label(false, "its header");
        } else if header.starts_with("[SinErrores]") {
            self.label(true, "its header");
        } else if header.split('&').any(is_success) {
            let pieces = header
                .split('&')
                .filter(|piece| !is_success(piece))
                .map(|piece| piece.trim().into());
            let output = Output::Pieces(pieces.collect());
            self.runs.push(ExpectedRun { output, ..ExpectedRun::default() });
            self.label(true, "its header");
        }
    }

    /// The line that the header blames.
    pub(super) fn header_line(&self) -> Option<u32> {
        let (_, rest) = self.header.as_ref()?.rsplit_once('|')?;
        rest.split(']').next()?.trim().parse().ok()
    }
}

/// The names of the folders around a file, from the inside out, in lower case.
fn folders(path: &Path) -> Vec<String> {
    let path = std::path::absolute(path).unwrap_or_default();
    let names = path.ancestors().skip(1).map_while(Path::file_name);
    names.map(|name| name.to_string_lossy().to_lowercase()).collect()
}

fn stem(path: &Path) -> String {
    path.file_stem().unwrap_or_default().to_string_lossy().into()
}

fn label_of_folder(path: &Path) -> Option<bool> {
    let is_labelled = |name: &&String| name.contains("sinerrores") || name.contains("conerrores");
    folders(path).iter().find(is_labelled).map(|name| name.contains("sinerrores"))
}

fn label_of_name(path: &Path) -> Option<bool> {
    let (name, folders) = (stem(path).to_lowercase(), folders(path));
    match folders.first().map(String::as_str) {
        Some("valid") => Some(true),
        Some("invalid") => Some(false),
        _ if name.contains("invalid") => Some(false),
        _ => (name.starts_with("valid") || has_own_folder(path)).then_some(true),
    }
}

/// Whether a file is a `NAME/NAME.txt`.
fn has_own_folder(path: &Path) -> bool {
    is_text(path) && folders(path).first() == Some(&stem(path).to_lowercase())
}

/// A `NAME_in2.txt` or a `NAME_out2.txt`.
struct Companion {
    /// The `NAME`.
    program: String,
    is_output: bool,
    /// The `2`, which pairs an input with its output.
    run: String,
}

impl Companion {
    fn of(path: &Path) -> Option<Companion> {
        let name = stem(path);
        let marked = |marker: &str| {
            let (program, run) = name.rsplit_once(marker)?;
            let is_output = marker.starts_with("_out");
            (is_text(path) && !run.starts_with(char::is_alphabetic)).then(|| Companion {
                program: program.into(),
                is_output,
                run: run.into(),
            })
        };
        ["_in", "_out", "_input", "_output"].into_iter().find_map(marked)
    }
}

/// Whether a file holds what a program reads or prints, and so is no program itself.
pub fn is_input_or_output(path: &Path) -> bool {
    Companion::of(path).is_some_and(|companion| {
        companion.run.chars().all(|c| c.is_ascii_digit() || c == '_')
            || path.with_file_name(companion.program + ".txt").exists()
    })
}

/// The language of the course by whose conventions a `.txt` file is a test, if there is one.
pub fn language_by_convention(
    TestFile { path, companions, .. }: &TestFile,
) -> Option<&'static str> {
    if !is_text(path) {
        None
    } else if label_of_folder(path).is_some() {
        Some("minijava")
    } else {
        (label_of_name(path).is_some() || !companions.is_empty()).then_some("newlang")
    }
}

/// The input and output files of programs, by folder and by name, so that a folder is listed once.
#[derive(Default)]
pub struct Companions(HashMap<PathBuf, HashMap<String, Vec<PathBuf>>>);

impl Companions {
    /// Those of one program.
    pub fn of(&mut self, program: &Path) -> Vec<PathBuf> {
        let folder = self.0.entry(folder_of(program).into()).or_insert_with_key(|folder| {
            let mut by_program = HashMap::<_, Vec<_>>::new();
            for path in folder.read_dir().into_iter().flatten().flatten().map(|file| file.path()) {
                if let Some(companion) = Companion::of(&path) {
                    by_program.entry(companion.program).or_default().push(path);
                }
            }
            by_program
        });
        folder.get(&stem(program)).cloned().unwrap_or_default()
    }
}

fn runs_beside(file: &TestFile) -> Result<Vec<ExpectedRun>, Error> {
    let mut runs = BTreeMap::<String, ExpectedRun>::new();
    for (companion, path) in
        file.companions.iter().filter_map(|path| Some((Companion::of(path)?, path)))
    {
        let text = file.text_at(path)?.text().to_string();
        let run = runs.entry(companion.run).or_default();
        if companion.is_output {
            run.output = Output::ApartFromSpace(text);
        } else {
            run.input = text;
        }
    }
    Ok(runs.into_values().collect())
}
