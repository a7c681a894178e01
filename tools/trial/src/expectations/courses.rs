//! The ways in which courses label their tests, and which counts where a test has several.
//!
//! A header counts first, then the user's own patterns, then the `names` in the test's path, and last
//! the `companions` beside it.

use sem_driver::Error;

use super::companions::runs_beside;
use super::file::{TestFile, is_text};
use super::names::Names;
use super::{Claim, ExpectedRun, Fixture, Label, Output};

/// The last word of the MiniJava course's virtual machine, after a run with no error.
fn is_success(piece: &str) -> bool {
    piece.trim().eq_ignore_ascii_case("exitosamente")
}

impl Fixture {
    pub(super) fn read_conventions(&mut self, file: &TestFile) -> Result<(), Error> {
        self.read_header();
        self.read_names(&Names::of(file));
        // Beside an invalid program, an `.expected` file has some compiler's messages.
        if self.is_valid() != Some(false) {
            self.read_companions(file)?;
        }
        let claim = self.labels.first().map(|label| label.claim);
        if self.runs.is_empty() && matches!(claim, Some(Claim::Runs | Claim::Stops)) {
            self.runs.push(ExpectedRun::default());
        }
        self.runs.iter_mut().for_each(|run| run.must_stop = claim == Some(Claim::Stops));
        Ok(())
    }

    fn read_header(&mut self) {
        let first = self.text.lines().next().and_then(|line| line.trim().strip_prefix("//"));
        let header = first.unwrap_or_default().trim_start_matches(['/', ' ']).to_string();
        let claim = if header.starts_with("[Error:") {
            // A remark may follow it.
            let end = header.rfind('|').and_then(|bar| Some(bar + header[bar..].find(']')? + 1));
            self.header = Some(header[..end.unwrap_or(header.len())].into());
            Claim::OneError
        } else if header.starts_with("[SinErrores]") {
            Claim::Valid
        } else if header.split('&').any(is_success) {
            let pieces = header.split('&').filter(|piece| !is_success(piece));
            self.runs.push(ExpectedRun::giving(Output::Pieces(
                pieces.map(|it| it.trim().into()).collect(),
            )));
            Claim::Valid
        } else {
            return;
        };
        self.labels.push(Label {
            claim,
            origin: "its header".into(),
            convention: "a header".into(),
        });
    }

    /// The line that the header blames.
    pub(super) fn header_line(&self) -> Option<u32> {
        let (_, rest) = self.header.as_ref()?.rsplit_once('|')?;
        rest.split(']').next()?.trim().parse().ok()
    }

    /// A pattern such as `*.java` is for the files that nothing else labels. A header that contradicts
    /// its course's folder is a fault of the test, so both are kept.
    fn read_names(&mut self, names: &Names<'_>) {
        let (chosen, remaining) = match names.label_of_user() {
            Some((label, true)) => (None, Some(label)),
            found => (found.map(|(label, _)| label), None),
        };
        let label = match self.labels.is_empty() {
            true => chosen.or_else(|| names.uns_label()).or_else(|| names.label()).or(remaining),
            false => names.uns_label(),
        };
        self.labels.extend(label);
    }

    fn read_companions(&mut self, file: &TestFile) -> Result<(), Error> {
        let is_run = self.labels.iter().any(|label| label.claim == Claim::Runs);
        let mut verdict = None;
        let runs = runs_beside(file, |text| {
            let said = verdict_in(text).filter(|_| !self.text.contains(text.trim()));
            verdict = verdict.or(said);
            // An empty file is often only a placeholder.
            said.is_none() && !is_compiled_code(text) && (is_run || !text.trim().is_empty())
        })?;
        let claim = verdict.or((!runs.is_empty()).then_some(Claim::Valid));
        self.labels.extend(claim.filter(|_| self.labels.is_empty()).map(|claim| Label {
            claim,
            origin: "its input or output file".into(),
            convention: "an input or output file".into(),
        }));
        self.runs.extend(runs);
        Ok(())
    }
}

/// What a line such as "Type error" says, which a checker prints and no program does.
fn verdict_in(text: &str) -> Option<Claim> {
    let [line] = text.trim().lines().collect::<Vec<_>>()[..] else { return None };
    let has_any = |words: &[&str]| words.iter().any(|word| line.to_lowercase().contains(word));
    has_any(&["type", "syntax", "parse", "semantic", "lexical", "compil"]).then_some(())?;
    match () {
        () if has_any(&["success", "no error", "without error"]) => Some(Claim::Valid),
        () => has_any(&["error", "fail"]).then_some(Claim::Rejected),
    }
}

/// `a.out` may be an executable, and a student's compiler may write its assembly to `A.out`.
fn is_compiled_code(text: &str) -> bool {
    let first = text.split_whitespace().next().unwrap_or_default().to_lowercase();
    text.contains('\0') || [".code", ".data", ".text", ".class", ".file"].contains(&&*first)
}

/// The language of the course by whose conventions a `.txt` file is a test, if there is one.
pub fn language_by_convention(file: &TestFile) -> Option<&'static str> {
    let names = is_text(&file.path).then(|| Names::of(file))?;
    match names.uns_label() {
        Some(_) => Some("minijava"),
        None => (names.is_newlangs() || file.companions.iter().any(|it| is_text(it)))
            .then_some("newlang"),
    }
}
