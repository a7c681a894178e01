//! The generator of ΔΔLang programs. It writes `main`, and declares a local or a routine at the
//! moment that it needs one, so each is used.
//!
//! Four invariants keep a run from going wrong:
//! - a variable is assigned in full before anything else can mention it;
//! - the value of every bound is known here, even where the text has a name for it;
//! - a cell has one owner, which frees it, and only input parameters share its pointer;
//! - a number grows by a small amount at a time.

mod abstract_types;
mod calls;
mod declarations;
mod expressions;
mod faults;
mod loops;
mod model;
mod notes;
mod places;
mod routines;
mod statements;
mod types;
mod usage;

use std::rc::Rc;

use sem_core::generate::{Gen, Generator, Writer};
use sem_core::prelude::*;
use sem_core::rules::{Failure, Rule};

use self::model::{Body, Enumeration, Signature, Synonym, Tuple};
use crate::dialect::Switch;
use crate::rules::declarations::{LAYOUT, UNUSED_TYPE_PARAMETER};
use crate::rules::expressions::UNMET_CONSTRAINT;
use crate::rules::statements::MISPLACED_VAR;
use crate::rules::usage::*;

pub(crate) struct Programs;

impl Generator for Programs {
    fn generate(&self, g: &mut Gen) -> String {
        let features = Features {
            enumerations: g.feature(),
            tuples: g.feature(),
            synonyms: g.feature(),
            arrays: g.feature(),
            pointers: g.feature(),
            reals: g.feature(),
            polymorphism: g.feature(),
            spellings: g.chance(40),
            odd_names: g.chance(15),
        };
        let mut writer = DdLang {
            g,
            features,
            enumerations: Vec::new(),
            tuples: Vec::new(),
            synonyms: Vec::new(),
            signatures: Vec::new(),
            routines: Vec::new(),
            names: Vec::new(),
            body: Body::default(),
        };
        writer.program()
    }

    fn severity(&self, dialect: &Dialect, failure: &Failure) -> Option<Severity> {
        let is = |other: &Failure| other.code == failure.code;
        let is_lifted = is(&LAYOUT) && dialect.has(Switch::LateTypes) && dialect.has(Switch::TypesAlone)
            || is(&MISPLACED_VAR) && dialect.has(Switch::VarAnywhere)
            || is(&UNUSED_TYPE_PARAMETER) && dialect.has(Switch::UnusedTypeParameters)
            || is(&UNMET_CONSTRAINT) && dialect.has(Switch::StructureOrder) && dialect.has(Switch::TupleEquality)
            || is(&OUT_READ) && dialect.has(Switch::ReadableOut)
            || abstract_types::is_about_abstract_types(failure) && !abstract_types::has_abstract_types(dialect)
            || notes::lacks(dialect, failure)
            // An `out` parameter that is mentioned but not assigned is read, which fails first.
            || is(&OUT_NEVER_ASSIGNED) && !dialect.has(Switch::ReadableOut);
        let is_promoted = !dialect.has(Switch::UsageWarns)
            && ALL.iter().any(|rule| rule.name == failure.rule.name);
        (!is_lifted).then_some(if is_promoted { Severity::Error } else { failure.severity })
    }

    fn has_rule(&self, dialect: &Dialect, rule: &Rule) -> bool {
        match crate::rules::abstract_types::ALL.iter().any(|own| own.name == rule.name) {
            true => abstract_types::has_abstract_types(dialect),
            false => rule.name != crate::rules::notes::NOTES.name || dialect.has(Switch::Notes),
        }
    }

    fn has_free_layout(&self) -> bool {
        false
    }
}

struct DdLang<'g> {
    g: &'g mut Gen,
    features: Features,
    enumerations: Vec<Enumeration>,
    /// Each is applied to its own parameters.
    tuples: Vec<Rc<Tuple>>,
    synonyms: Vec<Synonym>,
    signatures: Vec<Rc<Signature>>,
    /// The text of the finished routines, each after those that it calls.
    routines: Vec<String>,
    /// The names of variables, which routines share, each with the first word of its family.
    names: Vec<(&'static str, String)>,
    /// The routine being written.
    body: Body,
}

struct Features {
    enumerations: bool,
    tuples: bool,
    synonyms: bool,
    arrays: bool,
    pointers: bool,
    reals: bool,
    polymorphism: bool,
    spellings: bool,
    /// Functions take the names of operators and of predefined routines.
    odd_names: bool,
}

impl Writer for DdLang<'_> {
    fn g(&mut self) -> &mut Gen {
        self.g
    }
}

impl DdLang<'_> {
    /// Whether a routine is predefined, and not hidden by one of the program's.
    fn has_predefined(&self, routine: Switch) -> bool {
        self.g.has(routine) && !self.features.odd_names
    }

    /// One of the spellings of a token, of which the first is the author's.
    fn spelt<const N: usize>(&mut self, spellings: [&'static str; N]) -> &'static str {
        if self.features.spellings { self.g.pick(spellings) } else { spellings[0] }
    }

    /// A name that is new in the routine being written.
    fn variable_name(&mut self, words: &[&'static str]) -> String {
        let is_free = |name: &String| !self.body.names.contains(name);
        let shared = self.names.iter().find(|(word, name)| *word == words[0] && is_free(name));
        let name = shared.map(|(_, name)| name.clone()).unwrap_or_else(|| {
            let name = self.g.name(words);
            self.names.push((words[0], name.clone()));
            name
        });
        self.body.names.push(name.clone());
        name
    }
}
