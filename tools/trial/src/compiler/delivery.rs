//! How a program is handed to a compiler: the name of its file, and what must be around it.

use std::borrow::Cow;
use std::ffi::{OsStr, OsString};
use std::path::Path;

use super::pattern::Fixed;
use super::process::decoded;

/// The name of the output file that is added to a command that lacks one.
pub(super) const OUTPUT: &str = "out.txt";

/// What a function `main` is called for a compiler that cannot have one, as when it writes C.
const OTHER_MAIN: &str = "main0";

static MAIN: Fixed = Fixed::new(r"\bmain(\s*\()");
static COMMENT: Fixed = Fixed::new(r"//.*|/\*(?s:.*?)\*/");
static CLASS: Fixed = Fixed::new(r"\b(?:class|program)\s+([A-Za-z_]\w{0,99})");
static BEFORE_MAIN: Fixed = Fixed::new(r"\A((?s:.*?))\bstatic\s+\w+\s+main\b");

/// What a compiler needs beyond its command as it was typed.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(super) struct Delivery {
    /// The program's file goes after a command that has no place for it.
    pub(super) adds_file: bool,
    /// An output file goes last.
    pub(super) adds_output: bool,
    /// The file is named without its folder.
    pub(super) is_bare: bool,
    pub(super) named_after: Option<Class>,
    pub(super) extension: Option<&'static str>,
    pub(super) renames_main: bool,
    /// The folders that must exist in the scratch folder.
    pub(super) folders: Vec<String>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Class {
    Main,
    First,
}

impl Delivery {
    /// The name to give a program's file, in place of its own.
    pub(super) fn name(&self, own: &OsStr, program: &[u8]) -> OsString {
        let class = self.named_after.and_then(|class| class.name_in(&decoded(program)));
        if class.is_none() && self.extension.is_none() {
            return own.into();
        }
        let own = Path::new(own);
        let mut name =
            class.map_or_else(|| own.file_stem().unwrap_or_default().into(), OsString::from);
        name.push(".");
        name.push(self.extension.map(OsStr::new).or(own.extension()).unwrap_or_default());
        name
    }

    /// The text to put in that file.
    pub(super) fn text<'a>(&self, program: &'a [u8]) -> Cow<'a, [u8]> {
        let text = str::from_utf8(program).ok().filter(|_| self.renames_main);
        text.map_or(program.into(), |text| with_main_renamed(text).into_bytes().into())
    }

    /// What it does, in phrases that follow "It gets".
    pub(super) fn phrases(&self) -> Vec<String> {
        let class = |class| match class {
            Class::Main => "a file named after the main class".into(),
            Class::First => "a file named after the first class".into(),
        };
        let folders = || match &self.folders[..] {
            [only] => format!("an empty folder `{only}`"),
            some @ [_, _] => format!("the empty folders `{}`", some.join("` and `")),
            _ => "empty copies of your folders".into(),
        };
        let phrases = [
            self.adds_file.then(|| "the program's file as an argument".into()),
            self.named_after.map(class),
            self.extension.map(|extension| format!("a `.{extension}` file")),
            self.is_bare.then(|| "the file's name without its folder".into()),
            self.adds_output.then(|| format!("`{OUTPUT}` as a last argument")),
            self.renames_main.then(|| format!("`{OTHER_MAIN}` in place of the name `main`")),
            (!self.folders.is_empty()).then(folders),
        ];
        phrases.into_iter().flatten().collect()
    }
}

pub(super) fn with_main_renamed(program: &str) -> String {
    MAIN.replace(program, &format!("{OTHER_MAIN}$1"))
}

impl Class {
    /// This goes by the text alone, since the program may have a syntax error.
    pub(super) fn name_in(self, program: &str) -> Option<String> {
        let code = COMMENT.replace(program, " ");
        let before_main = BEFORE_MAIN.groups(&code).pop().filter(|_| self == Class::Main);
        let main = before_main.and_then(|text| CLASS.groups(text).pop());
        main.or_else(|| CLASS.groups(&code).first().copied()).map(String::from)
    }
}
