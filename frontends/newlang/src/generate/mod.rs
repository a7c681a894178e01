//! The generator of NewLang programs. It writes each expression for a type that it has chosen first.
//!
//! Programs end, because loops and recursion count a few steps with a variable that nothing else
//! may change. They stay clear of what the course leaves open: a variable is read only once it has
//! a value, and a call inside a larger expression has no effect, so that order does not matter.

mod calls;
mod declarations;
mod expressions;
mod functions;
mod names;
mod operators;
mod statements;
mod types;

use std::rc::Rc;

use sem_core::generate::{Environment, Gen, Generator, Writer};
use sem_core::prelude::{Dialect, Severity};
use sem_core::rules::{Failure, Rule};

use self::functions::Signature;
use self::names::Entity;
use self::types::Ty;
use crate::dialect::{Site, Switch};
use crate::rules::declarations::{ALL_PATHS_RETURN, MISSING_RETURN};
use crate::rules::statements::NO_VALUE;

pub(crate) struct Programs;

impl Generator for Programs {
    fn has_open_initial_values(&self) -> bool {
        true
    }

    fn severity(&self, dialect: &Dialect, failure: &Failure) -> Option<Severity> {
        let is_lifted = failure.code == MISSING_RETURN.code && dialect.has(Switch::ReturnOptional)
            || failure.code == NO_VALUE.code && dialect.has(Switch::WriteVoidCall);
        (!is_lifted).then_some(failure.severity)
    }

    fn has_rule(&self, dialect: &Dialect, rule: &Rule) -> bool {
        rule.name != ALL_PATHS_RETURN.name || !dialect.has(Switch::ReturnOptional)
    }

    fn generate(&self, g: &mut Gen) -> String {
        let features = Features {
            globals: g.feature(),
            out_parameters: g.feature(),
            recursion: g.feature(),
            loops: g.feature(),
            shadowing: g.feature(),
            any_order: g.feature(),
            dead_code: g.feature(),
            real: g.chance(25) && g.has(Switch::Real),
        };
        let mut writer = NewLang {
            g,
            features,
            names: Environment::default(),
            variables: 0,
            valued: Vec::new(),
            expired: Vec::new(),
            extra_declarations: Vec::new(),
            start: Rc::default(),
            current: Rc::default(),
            is_dead: false,
            lacks_return: false,
        };
        writer.program()
    }
}

struct NewLang<'g> {
    g: &'g mut Gen,
    features: Features,
    names: Environment<Entity>,
    /// How many variables have been declared, which numbers the next.
    variables: usize,
    /// The numbers of the variables that are sure to have a value here.
    valued: Vec<usize>,
    /// The names of scopes that have ended.
    expired: Vec<String>,
    /// What the statements of the innermost scope have turned out to need.
    extra_declarations: Vec<String>,
    /// It is kept out of `names`, so that nothing hides it and no live code calls it.
    start: Rc<Signature>,
    /// The function whose body is being written.
    current: Rc<Signature>,
    /// Whether the code being written never runs.
    is_dead: bool,
    /// Whether the twin of the current function can reach its end.
    lacks_return: bool,
}

struct Features {
    globals: bool,
    out_parameters: bool,
    recursion: bool,
    loops: bool,
    shadowing: bool,
    /// Declarations may come after their uses.
    any_order: bool,
    dead_code: bool,
    /// `float` is spelt `real`.
    real: bool,
}

impl Writer for NewLang<'_> {
    fn g(&mut self) -> &mut Gen {
        self.g
    }
}

impl NewLang<'_> {
    fn ty(&mut self) -> Ty {
        self.g.weighted([
            (4, Ty::Integer),
            (3, Ty::Float),
            (3, Ty::String),
            (2, Ty::Boolean),
            (1, Ty::Char),
        ])
    }

    /// The types that a site takes for a type.
    fn accepted(&self, ty: Ty, site: Site) -> &'static [Ty] {
        let widens = self.g.has(if ty == Ty::String { site.to_string } else { site.to_float });
        if widens { ty.widened_from() } else { &ty.widened_from()[..1] }
    }

    fn spelling(&self, ty: Ty) -> &'static str {
        if ty == Ty::Float && self.features.real { "real" } else { ty.keyword() }
    }

    /// Declarations are made after what they use. This gives the order in which they are shown.
    fn shuffle<T>(&mut self, declarations: &mut [T]) {
        if self.features.any_order {
            self.g.shuffle(declarations);
        }
    }
}
