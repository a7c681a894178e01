//! What the names in a test's path say of it: `noncompile/A.java`, `pass101.java`, `x.invalid.mj`.

use std::path::Path;

use sem_driver::Labels;

use super::file::{TestFile, is_text};
use super::{Claim, Label};

/// How many folders above the one that the user has named may still label a test.
const FOLDERS_ABOVE: usize = 2;

/// The words of a folder's name that say nothing of its tests.
const FILLERS: &str = "test tests case cases testcases sample samples example examples file files \
                       program programs input inputs should must expect expected";

/// The names of folders, without those words, their digits and their punctuation.
const FOLDERS: [(Claim, &str); 4] = [
    (Claim::Runs, "execute runpass"),
    (
        Claim::Stops,
        "nonexecute noexecute notexecute runfail runtimefail runtimeerror runtimeerrors",
    ),
    (
        Claim::Valid,
        "compile good positive pass passing success succeed ok accept accepted correct correctos \
         correctas legal valid welltyped noerror noerrors withouterrors",
    ),
    (
        Claim::Rejected,
        "noncompile nocompile notcompile bad negative fail failing failure reject rejected incorrect \
         incorrectos incorrectas illegal invalid illtyped error errors",
    ),
];

/// The words that label a file at either end of its name, or a folder at the end of its name.
const MARKS: [(Claim, &str); 2] =
    [(Claim::Valid, "valid pass good ok"), (Claim::Rejected, "invalid fail bad error errors")];

/// After one of these, `error` or `fail` does not mean that the compiler finds one.
const DENIALS: &str = "no not non without sin runtime run rt";

/// A test's path, as far as it may label the test.
pub(super) struct Names<'a> {
    file: &'a TestFile,
    stem: String,
    /// The folders around it, from the inside out.
    folders: Vec<String>,
    /// How many of them are within what the user has named. The nearest always is.
    own_folders: usize,
}

impl<'a> Names<'a> {
    pub(super) fn of(file: &'a TestFile) -> Names<'a> {
        let path = file.full_path();
        let folders = path.ancestors().skip(1).map_while(Path::file_name);
        Names {
            file,
            stem: path.file_stem().unwrap_or_default().to_string_lossy().into(),
            folders: folders.map(|name| name.to_string_lossy().into()).collect(),
            own_folders: file.depth.max(1),
        }
    }

    /// The UNS course's folders, however far above the file.
    pub(super) fn uns_label(&self) -> Option<Label> {
        self.folders.iter().find_map(|folder| uns_label(folder))
    }

    /// What the plainest of the other names says.
    pub(super) fn label(&self) -> Option<Label> {
        let (own, above) = self.folders.split_at(self.own_folders.min(self.folders.len()));
        let nearest = |folders: &[String]| {
            folders.iter().find_map(|name| Some(folder_label(claim_of_folder(name)?, name)))
        };
        let outer = || nearest(&above[..above.len().min(FOLDERS_ABOVE)]);
        self.label_of_twins()
            .or_else(|| self.label_of_plain_name())
            .or_else(|| nearest(own))
            .or_else(|| self.label_of_newlang_name())
            .or_else(|| self.label_of_marked_name())
            .or_else(outer)
            .or_else(|| self.label_of_original())
    }

    /// Whether it is named as the NewLang course's tests are.
    pub(super) fn is_newlangs(&self) -> bool {
        self.label_of_twins().or_else(|| self.label_of_newlang_name()).is_some()
    }

    /// The folders that `sem generate` writes.
    fn label_of_twins(&self) -> Option<Label> {
        match &*self.folders.first()?.to_lowercase() {
            "valid" => Some(folder_label(Claim::Valid, "valid")),
            "invalid" => Some(folder_label(Claim::OneError, "invalid")),
            _ => None,
        }
    }

    /// A name that can mean nothing else, such as `fail201` or `x.invalid`.
    fn label_of_plain_name(&self) -> Option<Label> {
        let name = self.stem.to_lowercase();
        let word = name.trim_end_matches(|c: char| c.is_ascii_digit());
        let (mark, pattern) = match name.rsplit_once('.') {
            Some((_, mark)) => (mark, format!("*.{mark}.*")),
            None if word != name && word != "invalid" => (word, format!("{word}*")),
            None => return None,
        };
        Some(name_label(claim_of_mark(mark)?, &pattern))
    }

    fn label_of_newlang_name(&self) -> Option<Label> {
        let name = self.stem.to_lowercase();
        let has_own_folder =
            self.folders.first().is_some_and(|folder| folder.to_lowercase() == name);
        match () {
            () if name.contains("invalid") => Some(name_label(Claim::OneError, "*invalid*")),
            () if name.starts_with("valid") => Some(name_label(Claim::Valid, "valid*")),
            () if has_own_folder && is_text(&self.file.path) => {
                Some(name_label(Claim::Valid, "NAME/NAME.txt"))
            }
            () => None,
        }
    }

    /// `ERROR_two`, `Foo-error` or `FooError`; but not `ErrorHandler` or `BubblePass`.
    fn label_of_marked_name(&self) -> Option<Label> {
        let parts = self.stem.split(|c: char| !c.is_alphabetic()).filter(|part| !part.is_empty());
        let parts: Vec<_> = parts.map(str::to_lowercase).collect();
        // `pass_array` may well be about passing an array.
        let is_numbered = self
            .stem
            .get("pass".len()..)
            .is_some_and(|rest| rest.trim_start_matches(['_', '-']).starts_with(char::is_numeric));
        let first = parts.first().filter(|&first| first != "pass" || is_numbered);
        let at_the_start =
            first.and_then(|it| Some(name_label(claim_of_mark(it)?, &format!("{it}*"))));
        let words = words(&self.stem);
        let is_set_apart = |last: &&String| parts.last() == Some(last) || *last == "error";
        let at_the_end = words
            .last()
            .filter(|last| words.len() > 1 && is_set_apart(last))
            .and_then(|last| Some(name_label(claim_of_last_word(&words)?, &format!("*{last}"))));
        at_the_end.or(at_the_start)
    }

    /// `Foo.java`, which `Foo-error.java` was made from.
    fn label_of_original(&self) -> Option<Label> {
        let extension = self.file.path.extension()?.to_str()?;
        let twin = |mark| self.file.path.with_file_name(format!("{}{mark}.{extension}", self.stem));
        ["-error", "_error", "Error"].into_iter().any(|mark| twin(mark).is_file()).then(|| Label {
            claim: Claim::Valid,
            origin: "the name of its twin".into(),
            convention: "a twin named `*error`".into(),
        })
    }

    /// The label that a flag gives it, or else `sem.toml`, and whether any name would have got it.
    pub(super) fn label_of_user(&self) -> Option<(Label, bool)> {
        let path = self.file.full_path();
        let label = |labels: &Labels, name: fn(&str, &str) -> String| {
            let (is_valid, glob) = labels.of(&path)?;
            let (claim, key) =
                if is_valid { (Claim::Valid, "valid") } else { (Claim::Rejected, "invalid") };
            let origin = name(key, glob.as_str());
            Some((Label { claim, convention: origin.clone(), origin }, glob.is_catch_all()))
        };
        let of_flag = label(&self.file.labels, |key, glob| format!("`--{key} '{glob}'`"));
        let of_config = self.file.options.config.as_ref().and_then(|config| {
            label(config.labels(), |key, glob| format!("`{key} = \"{glob}\"` in sem.toml"))
        });
        of_flag.into_iter().chain(of_config).min_by_key(|&(_, is_catch_all)| is_catch_all)
    }
}

/// Whether the name of a folder labels the tests in it.
pub(crate) fn is_a_label(folder: &Path) -> bool {
    let name = folder.file_name().unwrap_or_default().to_string_lossy();
    uns_label(&name).is_some() || claim_of_folder(&name).is_some()
}

fn uns_label(folder: &str) -> Option<Label> {
    let marks = [("sinErrores", Claim::Valid), ("conErrores", Claim::OneError)];
    let is_in_it = |(mark, _): &(&str, _)| folder.to_lowercase().contains(&mark.to_lowercase());
    marks.into_iter().find(is_in_it).map(|(mark, claim)| folder_label(claim, mark))
}

fn folder_label(claim: Claim, name: &str) -> Label {
    Label { claim, origin: "its folder".into(), convention: format!("the folder `{name}`") }
}

fn name_label(claim: Claim, pattern: &str) -> Label {
    Label { claim, origin: "its name".into(), convention: format!("a name like `{pattern}`") }
}

fn is_among(list: &str, word: &str) -> bool {
    list.split(' ').any(|listed| listed == word)
}

fn claim_in(table: &[(Claim, &str)], word: &str) -> Option<Claim> {
    table.iter().find(|(_, list)| is_among(list, word)).map(|&(claim, _)| claim)
}

fn claim_of_mark(word: &str) -> Option<Claim> {
    claim_in(&MARKS, word)
}

fn claim_of_last_word(words: &[String]) -> Option<Claim> {
    let (last, before) = words.split_last()?;
    claim_of_mark(last).filter(|_| !before.last().is_some_and(|word| is_among(DENIALS, word)))
}

/// `ShouldFail`, `non-compile` or `syntax_errors`. But `first_pass` is a part of a compiler.
fn claim_of_folder(name: &str) -> Option<Claim> {
    let mut words = words(name);
    // In capitals, `SHOULDFAIL` is one word.
    let whole = words.concat();
    words.retain(|word| !is_among(FILLERS, word));
    let names = [&words.concat(), whole.strip_prefix("should").unwrap_or(&whole)];
    let named = names.into_iter().find_map(|name| claim_in(&FOLDERS, name));
    named.or_else(|| claim_of_last_word(&words).filter(|_| !whole.ends_with("pass")))
}

/// The words of `ShouldFail` or of `should_fail2`, in lower case.
fn words(name: &str) -> Vec<String> {
    let (mut spaced, mut follows_a_small_letter) = (String::new(), false);
    for character in name.chars() {
        if !character.is_alphabetic() || follows_a_small_letter && character.is_uppercase() {
            spaced.push(' ');
        }
        spaced.extend(character.to_lowercase().filter(|c| c.is_alphabetic()));
        follows_a_small_letter = character.is_lowercase();
    }
    spaced.split_whitespace().map(String::from).collect()
}
