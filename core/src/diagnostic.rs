//! Diagnostics as plain data. Drawing them is the caller's job.

use std::borrow::Cow;

use crate::dialect::Change;
use crate::rules::Failure;
use crate::source::Span;

/// Whether a diagnostic rejects the program.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Severity {
    /// The program is rejected.
    Error,
    /// The program is accepted, but is probably wrong.
    Warning,
}

impl Severity {
    /// `error` or `warning`.
    pub fn name(self) -> &'static str {
        match self {
            Severity::Error => "error",
            Severity::Warning => "warning",
        }
    }
}

/// The text of a message or label.
pub type Text = Cow<'static, str>;

/// One mistake, with all that helps to understand it.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Diagnostic {
    /// The stable code, such as `limit::depth`.
    pub code: &'static str,
    /// The entry of the rule catalogue, unless the code is a limit's or the run time's.
    pub failure: Option<&'static Failure>,
    /// Whether it rejects the program.
    pub severity: Severity,
    /// What is wrong: short, in lower case, with no full stop.
    pub message: Text,
    /// The smallest span that shows the mistake.
    pub span: Span,
    /// A few words to print under the span.
    pub label: Text,
    /// Other places that explain it, such as an earlier declaration.
    pub related: Vec<Label>,
    /// The likely fix.
    pub help: Option<Text>,
    /// That fix as an edit, if it is certain enough for an editor to offer.
    pub edit: Option<Box<Edit>>,
    /// Whether the edit is what was meant, beyond reasonable doubt, so that a tool may apply it.
    pub is_certain: bool,
    /// Where the token starts that a grader which names a single token would blame.
    pub blame: u32,
    /// Whether the text ends too soon, so that such a grader has no token to name.
    #[doc(hidden)]
    pub is_cut_off: bool,
    /// The change of dialect that would make this no mistake.
    #[doc(hidden)]
    pub lifted_by: Option<Change>,
}

/// A remark on a span.
#[derive(Clone, Debug)]
pub struct Label {
    /// The place.
    pub span: Span,
    /// The remark.
    pub message: Text,
}

/// A change to a source.
#[derive(Clone, Debug)]
pub struct Edit {
    /// What goes; nothing, for an insertion.
    pub span: Span,
    /// What comes in its place.
    pub text: String,
}

impl Diagnostic {
    /// An instance of a failure of the catalogue.
    pub fn new(failure: &'static Failure, span: Span, message: impl Into<Text>) -> Diagnostic {
        let plain = Diagnostic::coded(failure.code, span, message);
        Diagnostic { failure: Some(failure), severity: failure.severity, ..plain }
    }

    /// An error that belongs to no language's rules: a limit, or a run-time error.
    pub fn coded(code: &'static str, span: Span, message: impl Into<Text>) -> Diagnostic {
        Diagnostic {
            code,
            failure: None,
            severity: Severity::Error,
            message: message.into(),
            span,
            label: Text::default(),
            related: Vec::new(),
            help: None,
            edit: None,
            is_certain: false,
            blame: span.start,
            is_cut_off: false,
            lifted_by: None,
        }
    }

    /// Sets the words under the span.
    pub fn label(self, label: impl Into<Text>) -> Diagnostic {
        Diagnostic { label: label.into(), ..self }
    }

    /// Points to another place too, unless that place is built in.
    pub fn related(mut self, span: Span, message: impl Into<Text>) -> Diagnostic {
        if !span.is_built_in() {
            self.related.push(Label { span, message: message.into() });
        }
        self
    }

    /// Sets the likely fix.
    pub fn help(self, help: impl Into<Text>) -> Diagnostic {
        Diagnostic { help: Some(help.into()), edit: None, is_certain: false, ..self }
    }

    /// Sets the likely fix, if there is one.
    pub fn maybe_help(self, help: Option<impl Into<Text>>) -> Diagnostic {
        match help {
            Some(help) => self.help(help),
            None => self,
        }
    }

    /// Adds a line to the help.
    pub fn add_help(&mut self, line: &str) {
        let lines = self.help.as_deref().into_iter().chain([line]);
        self.help = Some(lines.collect::<Vec<_>>().join("\n").into());
    }

    /// Says that it is a mistake only because the dialect lacks a feature.
    pub fn for_lack_of(self, feature: impl Into<usize>) -> Diagnostic {
        Diagnostic { lifted_by: Some(Change::on(feature)), ..self }
    }

    /// Says that it is a mistake only because the dialect has a feature.
    pub fn because_of(self, feature: impl Into<usize>) -> Diagnostic {
        Diagnostic { lifted_by: Some(Change::off(feature)), ..self }
    }

    /// Gives the likely fix as an edit too.
    pub fn edit(self, span: Span, text: &str) -> Diagnostic {
        Diagnostic { edit: Some(Box::new(Edit { span, text: text.into() })), ..self }
    }

    /// As [`Diagnostic::edit`], for a fix that is beyond doubt.
    pub fn certain_edit(self, span: Span, text: &str) -> Diagnostic {
        Diagnostic { is_certain: true, ..self.edit(span, text) }
    }

    /// Sets the likely fix to another spelling of the word at `span`, if there is one.
    pub fn suggest(self, span: Span, spelling: Option<&str>) -> Diagnostic {
        match spelling {
            Some(word) => self.help(format!("did you mean `{word}`?")).edit(span, word),
            None => self,
        }
    }

    /// Takes the likely fix of another diagnostic, if that has one.
    pub fn advised_by(self, other: Diagnostic) -> Diagnostic {
        match other.help {
            Some(_) => Diagnostic {
                help: other.help,
                edit: other.edit,
                is_certain: other.is_certain,
                ..self
            },
            None => self,
        }
    }

    /// Sets the likely fix, and drops the labels that went with an earlier guess at it.
    pub fn instead(self, help: impl Into<Text>) -> Diagnostic {
        Diagnostic { related: Vec::new(), ..self.help(help) }
    }

    /// Sets the severity, for a failure whose severity depends on the dialect.
    pub fn severity(self, severity: Severity) -> Diagnostic {
        Diagnostic { severity, ..self }
    }

    /// Blames the token that `span` starts with, and not the one that the diagnostic starts with.
    pub fn blame(self, span: Span) -> Diagnostic {
        Diagnostic { blame: span.start, ..self }
    }

    /// Whether it rejects the program.
    pub fn is_error(&self) -> bool {
        self.severity == Severity::Error
    }
}

/// A sign that a failure has been reported, now or earlier. Only the core makes one.
#[derive(Clone, Copy, Debug)]
pub struct Reported(pub(crate) ());

/// "1 argument", "2 arguments".
pub fn count(number: usize, noun: &str) -> String {
    format!("{number} {noun}{}", if number == 1 { "" } else { "s" })
}

/// "a", "a or b", "a, b or c", with `conjunction` as the last joint.
pub fn enumerate(items: &[impl AsRef<str>], conjunction: &str) -> String {
    let items: Vec<&str> = items.iter().map(AsRef::as_ref).collect();
    match items.split_last() {
        Some((last, rest @ [_, ..])) => format!("{} {conjunction} {last}", rest.join(", ")),
        _ => items.concat(),
    }
}
