//! The rule catalogue. A rule is declared once, as data, with each way in which it can fail.
//!
//! Diagnostics, derivations, the rule reference and the tests of the examples all read these
//! declarations, so they cannot disagree.
//!
//! A check records a `derivation`, with the `environment` of each step, in the order of its own work.
//! `arrange` puts each step where its rule's `schema` has it. `proof` picks the steps to show, and
//! `claim` and `contexts` write them in the front end's `calculus`.

mod arrange;
mod calculus;
mod claim;
mod contexts;
mod derivation;
mod environment;
mod equations;
mod homes;
mod proof;
pub mod schema;

use std::fmt;

pub use arrange::Status;
pub use calculus::{Calculus, Entry, Found, State, View};
pub use claim::Claim;
pub use contexts::ShownContext;
pub(crate) use derivation::{Bookmark, Recorder};
pub use derivation::{Derivation, Equation, Judgment, Operation, Step, StepId, Value};
pub(crate) use environment::Assumption;
pub use environment::Environment;
pub use equations::ShownEquation;
pub use proof::{Focus, Line, Proof, Sort};

use crate::Dialect;
use crate::diagnostic::Severity;

/// An inference rule of a language's static semantics.
#[derive(Debug)]
pub struct Rule {
    /// The name that derivations show.
    pub name: &'static str,
    /// What the rule says, in words.
    pub about: &'static str,
    /// What the course calls it. Derivations show the first of these.
    pub course_names: &'static [&'static str],
    /// The judgments above the line, and then the side conditions. [`schema`] says how to write them.
    pub premises: &'static [&'static str],
    /// The judgment below the line. One in words starts with a metavariable for the text that it is about.
    pub conclusion: &'static str,
    /// The ways in which the rule can fail to apply.
    pub failures: &'static [&'static Failure],
    /// For each side condition, the dialects that have it, as [`Dialect::meets`] takes them.
    pub conditions: &'static [&'static str],
    /// The failures that it has besides, each with the number of its premise here.
    pub shared: &'static [(&'static Failure, usize)],
    /// The other forms of the same rule, such as `if` with no `else`.
    pub forms: &'static [&'static Rule],
}

impl Rule {
    /// The rule itself, and then its other forms.
    pub fn every_form(&'static self) -> impl Iterator<Item = &'static Rule> {
        std::iter::once(self).chain(self.forms.iter().copied())
    }

    /// Its name, and the course's if that is another.
    pub fn label(&self) -> String {
        match self.course_names.first() {
            Some(&own) if own != self.name => format!("{} · {own}", self.name),
            _ => self.name.into(),
        }
    }

    /// The numbers of the premises that a failure can break.
    pub fn broken_by(&self, failure: &'static Failure) -> impl Iterator<Item = usize> {
        let shared = self.shared.iter().filter(|(own, _)| std::ptr::eq(*own, failure));
        let own = std::ptr::eq(failure.rule, self).then_some(failure.premise);
        own.into_iter().chain(shared.map(|&(_, number)| number))
    }

    /// The premise with a number, counting from 1.
    pub fn premise(&self, number: usize) -> &'static str {
        self.premises.get(number.wrapping_sub(1)).copied().unwrap_or_default()
    }

    /// If the premise with a number is a side condition, the dialects that have it.
    pub fn condition(&self, number: usize) -> Option<&'static str> {
        let position = (number + self.conditions.len()).checked_sub(self.premises.len() + 1)?;
        self.conditions.get(position).copied()
    }

    /// Whether a dialect has the premise with a number.
    pub fn asks(&self, number: usize, dialect: &Dialect) -> bool {
        self.condition(number).is_none_or(|dialects| dialect.meets(dialects))
    }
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
    /// The optional part of the language without which it cannot occur.
    pub option: Option<&'static str>,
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

    /// What holds where there is no failure of this kind.
    pub fn requirement(self) -> &'static str {
        match self {
            Kind::Syntax => "it is written as the grammar says",
            Kind::UnknownName => "names are declared",
            Kind::Duplicate => "names are distinct",
            Kind::Misuse => "names are used as declared",
            Kind::Mismatch => "types fit",
            Kind::Arity => "counts agree",
            Kind::NotAssignable => "targets can be assigned",
            Kind::Cycle => "declarations are in order",
            Kind::Inheritance => "subclasses keep their promises",
            Kind::Declaration => "declarations are complete",
            Kind::Flow => "control and data flow as they must",
        }
    }
}

impl Failure {
    /// How its example is checked, in words, unless that is as by default.
    pub fn example_setting(&self) -> Option<String> {
        let option = self.option.map(|name| format!("under `--with {name}`"));
        option.or(self.dialect.map(|name| format!("in `{name}`")))
    }

    /// A program that has this failure and no other.
    pub fn failing_example(&self) -> String {
        let [failing, _] = both_examples(self.example);
        failing
    }

    /// The failing example, fixed.
    pub fn passing_example(&self) -> String {
        let [_, passing] = both_examples(self.example);
        passing
    }
}

/// The failing program and the passing one, from a text in which `«wrong⇒right»` marks where they differ.
pub fn both_examples(example: &str) -> [String; 2] {
    let lines = example.trim_start_matches('\n').trim_end().lines();
    let indent_of = |line: &str| line.len() - line.trim_start().len();
    let indent = lines.clone().filter(|line| !line.is_empty()).map(indent_of).min();
    [0, 1].map(|side| {
        let mut program = String::new();
        for line in lines.clone() {
            for piece in line.get(indent.unwrap_or(0)..).unwrap_or_default().split(['«', '»']) {
                program += piece.split('⇒').nth(side).unwrap_or(piece);
            }
            program.push('\n');
        }
        program
    })
}

/// A failure and its rule point to each other, so a derived `Debug` would never end.
impl fmt::Debug for Failure {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(self.code)
    }
}

/// Declares rules and their failures as statics, and lists the rules in a static called `ALL`.
///
/// After a rule's name, `as` gives the course's names for it. After the premises that a checker
/// records, `where` lists the side conditions, which hold unless a failure says otherwise; `if` limits
/// one to some dialects. `sharing` lists the failures of other rules or forms that break a premise
/// here, and `or` starts another form.
///
/// ```
/// sem_core::rules! {
///     language "tiny";
///
///     /// Negation takes a number and gives one.
///     rule NEGATE "Negate" as "T-Neg": ["Γ ⊢ e : int"] => "Γ ⊢ -e : int"
///     or PLUS as "T-Pos": ["Γ ⊢ e : int"] => "Γ ⊢ +e : int" sharing [OPERAND_TYPE 1] {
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
            rule $rule:ident $name:literal $(as $($course:literal)/+)?:
            $premises:tt $(where $conditions:tt)? => $conclusion:literal $(sharing $shared:tt)?
            $(
                or $form:ident $(as $($form_course:literal)/+)?:
                $form_premises:tt $(where $form_conditions:tt)? => $form_conclusion:literal
                $(sharing $form_shared:tt)?
            )*
            {
                $(
                    $(#[doc = $why:literal])+
                    $severity:ident $failure:ident $code:literal
                    ($kind:ident, premise $index:literal $(, dialect $dialect:literal)? $(, with $option:literal)?)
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
                about: concat!($($about),+).trim_ascii(),
                failures: &[$(&$failure),*],
                forms: &[$(&$form),*],
                ..$crate::rules!(
                    @form $name [$($($course)+)?] $premises $($conditions)? => $conclusion $($shared)?
                )
            };
            $(
                pub(crate) static $form: $crate::rules::Rule = $crate::rules::Rule {
                    about: $rule.about,
                    ..$crate::rules!(
                        @form $name [$($($form_course)+)?] $form_premises $($form_conditions)?
                        => $form_conclusion $($form_shared)?
                    )
                };
            )*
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
                    option: [$(Some($option),)? None][0],
                    example: $example,
                };
            )*
        )*
    };
    (
        @form $name:literal [$($course:literal)*] [$($premise:literal),* $(,)?]
        $([$($condition:literal $(if $dialects:literal)?),* $(,)?])?
        => $conclusion:literal $([$($shared:ident $number:literal),* $(,)?])?
    ) => {
        $crate::rules::Rule {
            name: $name,
            about: "",
            course_names: &[$($course),*],
            premises: &[$($premise,)* $($($condition),*)?],
            conclusion: $conclusion,
            failures: &[],
            conditions: &[$($(concat!($($dialects)?)),*)?],
            shared: &[$($((&$shared, $number)),*)?],
            forms: &[],
        }
    };
}
