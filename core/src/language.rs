//! The interface between a front end and everything else, and the function that drives it.

use bumpalo::Bump;

use crate::Dialect;
use crate::check::{Context, Encounter, without_abstract_types};
use crate::diagnostic::{Diagnostic, Severity, Text};
use crate::dialect::{OpenPoint, Switch};
use crate::generate::Generator;
use crate::ir::{FuncId, Program, Semantics};
use crate::library::Library;
use crate::rules::{Calculus, Derivation, Failure, Kind, Rule};
use crate::source::{Source, Span};
use crate::symbols::SymbolIndex;
use crate::syntax::Outline;
use crate::types::{Notation, Subtyping, TypeId};

/// A front end: a syntax, and rules that translate it to the typed IR.
pub trait Language: Sync {
    /// All that can be said about the language without a program at hand.
    fn description(&self) -> &'static Description;

    /// Parses the context's source and applies the rules to it.
    fn check(&self, cx: &mut Context<'_>);

    /// What writes valid programs of the language, and their twins.
    fn generator(&self) -> Option<&'static dyn Generator> {
        None
    }

    /// The types that its programs can use without declaring them, if it has any.
    fn library(&self) -> Option<&'static dyn Library> {
        None
    }

    /// The dialect that a program is taken to be in when none is named, and why; or else the first.
    fn guess_dialect(&self, _program: &str) -> Option<(usize, &'static str)> {
        None
    }
}

impl std::fmt::Debug for dyn Language {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        out.write_str(self.description().name)
    }
}

/// A language as data.
pub struct Description {
    /// The name for the command line, which also begins its diagnostic codes.
    pub name: &'static str,
    /// The name for people.
    pub title: &'static str,
    /// File extensions, without the dot.
    pub extensions: &'static [&'static str],
    /// The dialects, the default first. Empty if there is only one.
    pub dialects: &'static [Dialect],
    /// The switches in which its dialects differ.
    pub switches: &'static [Switch],
    /// The optional parts.
    pub options: &'static [Optional],
    /// What opens and what closes a comment of one line.
    pub comment: [&'static str; 2],
    /// The tokens that stand between a value and the name of one of its members.
    pub selectors: &'static [&'static str],
    /// Whether a call is written `(f a b)`, and not `f(a, b)`.
    pub has_prefix_calls: bool,
    /// Whether a run can start from a call that the user writes.
    pub takes_call: bool,
    /// The rule catalogue, by titled section.
    pub rules: &'static [(&'static str, &'static [&'static Rule])],
    /// The programs that answer the questions of the comparison table; see `docs/teaching.md`.
    pub probes: &'static str,
    /// What decides each of those answers, where no error says so.
    pub reasons: &'static str,
    /// Which types are accepted in place of which.
    pub subtyping: Subtyping,
    /// How types are written.
    pub notation: Notation,
    /// How rules and derivations are written.
    pub calculus: &'static Calculus,
    /// How programs behave where languages differ.
    pub semantics: Semantics,
}

/// An optional part of a language.
#[derive(Clone, Copy)]
pub struct Optional {
    /// The name for the command line.
    pub name: &'static str,
    /// What it is, in a few words.
    pub about: &'static str,
}

impl Description {
    /// The dialect that is used when none is named or guessed.
    pub fn default_dialect(&self) -> &'static Dialect {
        self.dialects.first().unwrap_or(&Dialect::ONLY)
    }

    /// What opens and what closes a comment of one line in a dialect.
    pub fn comment_in(&self, dialect: &Dialect) -> [&'static str; 2] {
        let other = dialect.variation.other_comment.filter(|(when, _)| dialect.meets(when));
        other.map_or(self.comment, |(_, comment)| comment)
    }

    /// Every rule, in the order of the catalogue.
    pub fn all_rules(&self) -> impl Iterator<Item = &'static Rule> + use<> {
        self.rules.iter().flat_map(|(_, rules)| rules.iter().copied())
    }

    /// Every failure of every rule.
    pub fn failures(&self) -> impl Iterator<Item = &'static Failure> + use<> {
        self.all_rules().flat_map(|rule| rule.failures.iter().copied())
    }
}

/// What a check is for.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Goal {
    /// Only the verdict is wanted.
    #[default]
    Check,
    /// The program will be run, so it needs somewhere to start.
    Run,
}

/// How far a check goes. A course builds its compiler, and grades it, in this order.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum Stage {
    /// The text is made of tokens.
    Lexer,
    /// The tokens follow the grammar.
    Parser,
    /// The program follows every rule.
    #[default]
    Types,
}

impl Stage {
    /// The stages, in order.
    pub const ALL: [Stage; 3] = [Stage::Lexer, Stage::Parser, Stage::Types];

    /// The name for the command line.
    pub fn name(self) -> &'static str {
        match self {
            Stage::Lexer => "lexer",
            Stage::Parser => "parser",
            Stage::Types => "types",
        }
    }

    /// The stage with a name.
    pub fn named(name: &str) -> Option<Stage> {
        Stage::ALL.into_iter().find(|stage| stage.name() == name)
    }

    /// The first stage that is sure to find a failure. The first premise of a language's rule of
    /// syntax is about its tokens.
    pub fn of(failure: &Failure) -> Stage {
        match (failure.kind, failure.severity) {
            (Kind::Syntax, Severity::Error) if failure.premise == 1 => Stage::Lexer,
            (Kind::Syntax, Severity::Error) => Stage::Parser,
            _ => Stage::Types,
        }
    }
}

/// What is known of a file before it is read, for a dialect that can find code among prose.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum FileKind {
    /// All of it is to be read as code.
    Code,
    /// It is a program, unless it shows that it is not.
    #[default]
    Program,
    /// The user has had to name its language, so it may have prose.
    Unknown,
    /// Its extension is not the language's, so it is a student's notes.
    Notes,
}

/// How to check a source.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Settings {
    /// The dialect, if it is not the default.
    pub dialect: Option<&'static Dialect>,
    /// The names of the optional parts that are on.
    pub options: Vec<&'static str>,
    /// What the check is for.
    pub goal: Goal,
    /// How far it goes. Before the last stage there is no IR.
    pub stage: Stage,
    /// Whether there may be prose in it.
    pub file_kind: FileKind,
    /// Whether to keep the derivation and the symbols.
    pub record: bool,
    /// Whether to keep the tokens and the syntax tree.
    pub record_syntax: bool,
    /// Whether to stop at a syntax error, because all that matters is whether there is any error.
    pub verdict_only: bool,
    /// Whether to check what can be saved of a program that is beyond repair, for its symbols alone.
    pub salvage: bool,
    /// Where a word starts that an editor is to complete.
    pub cursor: Option<u32>,
    /// Whether to note where the program meets an open point.
    pub note_open_points: bool,
    /// An open point at which a run is to stop; see [`Context::watches`].
    pub watched: Option<&'static OpenPoint>,
}

/// All that a check found out.
#[non_exhaustive]
pub struct Checked {
    /// Errors and warnings, in source order.
    pub diagnostics: Vec<Diagnostic>,
    /// The typed IR. It is complete, and verified, when there is no error.
    pub program: Program,
    /// The type of the program as a whole, in a language whose programs have one.
    pub program_type: Option<TypeId>,
    /// Why a valid program has nowhere to start, and what to do about it.
    pub no_entry: Option<Text>,
    /// How many routines were checked, if the source is a student's notes.
    pub routines_in_notes: Option<usize>,
    /// See [`Checked::runnable`].
    pub(crate) concrete: Option<Program>,
    /// The rules that were applied, if recorded.
    pub derivation: Option<Derivation>,
    /// The dialect whose rules they are.
    pub dialect: &'static Dialect,
    /// How they are written.
    pub calculus: &'static Calculus,
    /// The declarations, and which one each use found, if recorded.
    pub symbols: Option<SymbolIndex>,
    /// The tokens and the syntax tree of the program, if recorded.
    pub syntax: Option<Outline>,
    /// Which types the dialect accepts in place of which, at some place or other.
    pub subtyping: Subtyping,
    /// At which places it does, if not at all of them.
    pub subtyping_remark: Option<String>,
    /// Where the program meets an open point, if that was asked for.
    pub encounters: Vec<Encounter>,
}

impl Checked {
    /// The function that a run starts with. A program that has nowhere to start may still have an
    /// entry, which only holds its globals.
    pub fn start(&self) -> Option<FuncId> {
        self.program.entry.filter(|_| self.no_entry.is_none())
    }

    /// The IR of an accepted program as the back ends take it, which is with no abstract types.
    pub fn runnable(&self) -> &Program {
        self.concrete.as_ref().unwrap_or(&self.program)
    }

    /// Whether no diagnostic is an error.
    pub fn is_accepted(&self) -> bool {
        !self.diagnostics.iter().any(Diagnostic::is_error)
    }
}

/// Checks a source with a front end, and has the verifier confirm what it accepts.
pub fn check(language: &dyn Language, source: &Source, settings: &Settings) -> Checked {
    let arena = Bump::new();
    let mut cx = Context::new(language.description(), source, settings, &arena);
    language.check(&mut cx);
    let mut checked = cx.finish();
    let is_complete = checked.is_accepted() && settings.stage == Stage::Types;
    checked.concrete = is_complete.then(|| without_abstract_types(&checked.program)).flatten();
    if is_complete && let Err(flaw) = crate::ir::verify(checked.runnable()) {
        let span = if flaw.span.is_built_in() { Span::at(0) } else { flaw.span };
        let message = format!("the checker accepted this, but its IR is wrong: {}", flaw.message);
        let bug = Diagnostic::coded("internal::verifier", span, message);
        checked.diagnostics.push(bug.help("this is a bug in sem, not in your program"));
    }
    checked.diagnostics.sort_by_key(|diagnostic| diagnostic.span.start);
    checked
}
