//! The rule catalogue. A rule is declared once, as data, with each way in which it can fail.
//!
//! Diagnostics, derivations, the rule reference and the tests of the examples all read these
//! declarations, so they cannot disagree.

mod claim;
mod derivation;
mod proof;

use std::fmt;

pub use claim::Claim;
pub(crate) use derivation::{Bookmark, Recorder};
pub use derivation::{Derivation, Judgment, Step, StepId};
pub use proof::{Focus, Line, Proof, Status};

use crate::diagnostic::Severity;

/// An inference rule of a language's static semantics.
#[derive(Debug)]
pub struct Rule {
    /// The name that derivations show.
    pub name: &'static str,
    /// What the rule says, in words.
    pub about: &'static str,
    /// The judgments above the line.
    pub premises: &'static [&'static str],
    /// The judgment below the line. One in words starts with a metavariable for the text that it is about.
    pub conclusion: &'static str,
    /// The ways in which the rule can fail to apply.
    pub failures: &'static [&'static Failure],
}

/// One way in which a rule fails.
pub struct Failure {
    /// The stable code: the language's name, `::`, and the failure's own.
    pub code: &'static str,
    /// The rule that fails.
    pub rule: &'static Rule,
    /// Which premise does not hold, counting from 1.
    pub premise: usize,
    /// What it has in common with failures of other languages.
    pub kind: Kind,
    /// The mildest severity it has in any dialect.
    pub severity: Severity,
    /// Why this is a mistake.
    pub explanation: &'static str,
    /// The dialect of the example, if it is not the default.
    pub dialect: Option<&'static str>,
    /// Two programs in one: `«wrong⇒right»` marks where they differ.
    pub example: &'static str,
}

/// The kinds of failure that languages share.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Kind {
    /// The text is not a program of the language.
    Syntax,
    /// A name has no declaration.
    UnknownName,
    /// A name is declared twice.
    Duplicate,
    /// A name exists, but cannot be used here or in this way.
    Misuse,
    /// A type is not the one that is needed.
    Mismatch,
    /// A list has the wrong length.
    Arity,
    /// Something is assigned that cannot be.
    NotAssignable,
    /// A declaration depends on itself.
    Cycle,
    /// A class does not keep a promise of its ancestors.
    Inheritance,
    /// A declaration is incomplete or ill formed.
    Declaration,
    /// Control or data does not flow as it must.
    Flow,
}

impl Kind {
    /// The kind in words.
    pub fn name(self) -> &'static str {
        match self {
            Kind::Syntax => "syntax",
            Kind::UnknownName => "unknown name",
            Kind::Duplicate => "duplicate",
            Kind::Misuse => "misuse",
            Kind::Mismatch => "mismatch",
            Kind::Arity => "arity",
            Kind::NotAssignable => "not assignable",
            Kind::Cycle => "cycle",
            Kind::Inheritance => "inheritance",
            Kind::Declaration => "declaration",
            Kind::Flow => "flow",
        }
    }
}

impl Failure {
    /// A program that has this failure and no other.
    pub fn failing_example(&self) -> String {
        self.example_with(|wrong, _| wrong)
    }

    /// The failing example, fixed.
    pub fn passing_example(&self) -> String {
        self.example_with(|_, right| right)
    }

    fn example_with(&self, choose: fn(&'static str, &'static str) -> &'static str) -> String {
        let lines = self.example.trim_start_matches('\n').trim_end().lines();
        let indent_of = |line: &str| line.len() - line.trim_start().len();
        let indent = lines.clone().filter(|line| !line.is_empty()).map(indent_of).min();
        let mut program = String::new();
        for line in lines {
            for piece in line.get(indent.unwrap_or(0)..).unwrap_or_default().split(['«', '»']) {
                program += piece.split_once('⇒').map_or(piece, |(a, b)| choose(a, b));
            }
            program.push('\n');
        }
        program
    }
}

/// A failure and its rule point to each other, so a derived `Debug` would never end.
impl fmt::Debug for Failure {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(self.code)
    }
}

/// Declares rules and their failures as statics, and lists the rules in a static called `ALL`.
///
/// ```
/// sem_core::rules! {
///     language "tiny";
///
///     /// Negation takes a number and gives one.
///     rule NEGATE "Negate": ["Γ ⊢ e : int"] => "Γ ⊢ -e : int" {
///         /// Only numbers have a sign.
///         Error OPERAND_TYPE "operand-type" (Mismatch, premise 1) "-«true⇒1»"
///     }
/// }
///
/// # fn main() {
/// assert_eq!(ALL[0].failures[0].code, "tiny::operand-type");
/// assert_eq!(OPERAND_TYPE.failing_example(), "-true\n");
/// assert_eq!(OPERAND_TYPE.passing_example(), "-1\n");
/// # }
/// ```
#[macro_export]
macro_rules! rules {
    (
        language $language:literal;
        $(
            $(#[doc = $about:literal])+
            rule $rule:ident $name:literal: [$($premise:literal),* $(,)?] => $conclusion:literal {
                $(
                    $(#[doc = $why:literal])+
                    $severity:ident $failure:ident $code:literal
                    ($kind:ident, premise $index:literal $(, dialect $dialect:literal)?)
                    $example:literal
                )*
            }
        )*
    ) => {
        /// The rules of this module, in order.
        pub(crate) static ALL: &[&$crate::rules::Rule] = &[$(&$rule),*];
        $(
            $(#[doc = $about])+
            pub(crate) static $rule: $crate::rules::Rule = $crate::rules::Rule {
                name: $name,
                about: concat!($($about),+).trim_ascii(),
                premises: &[$($premise),*],
                conclusion: $conclusion,
                failures: &[$(&$failure),*],
            };
            $(
                $(#[doc = $why])+
                pub(crate) static $failure: $crate::rules::Failure = $crate::rules::Failure {
                    code: concat!($language, "::", $code),
                    rule: &$rule,
                    premise: $index,
                    kind: $crate::rules::Kind::$kind,
                    severity: $crate::diagnostic::Severity::$severity,
                    explanation: concat!($($why),+).trim_ascii(),
                    dialect: [$(Some($dialect),)? None][0],
                    example: $example,
                };
            )*
        )*
    };
}
