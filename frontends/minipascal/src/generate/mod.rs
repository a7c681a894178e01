//! The generator of mini-Pascal programs. Four invariants keep them from run-time errors.
//!
//! - A block fills its variables before it does anything else, so all that is read is defined.
//! - Each ordinal expression carries the interval of its values, so none overflows or leaves a range.
//! - A pointer is `nil` or points to a filled cell, and a cell is only disposed of before it is shared.
//! - A tag is only assigned together with its variant, and a variant is only read under a test of it.
//!
//! Programs end, because loops count, and every recursive call spends one of a few lives.

mod declarations;
mod expressions;
mod faults;
mod model;
mod statements;
mod structures;
mod types;
mod variables;

use sem_core::generate::{Environment, Gen, Generator, Writer};
use sem_core::prelude::{Dialect, Severity};
use sem_core::rules::Failure;

use self::model::{BOOLEAN, INTEGER, Interval, Meaning, Ty, Types};
use crate::dialect::Switch;
use crate::open::POINTERS;
use crate::rules::declarations::{DUPLICATE_NAME, USED_TOO_EARLY};
use crate::rules::types::DUPLICATE_FIELD;

pub(crate) struct Programs;

impl Generator for Programs {
    fn severity(&self, dialect: &Dialect, failure: &Failure) -> Option<Severity> {
        let lifts = [
            (&USED_TOO_EARLY, Switch::SequentialBlocks),
            (&DUPLICATE_NAME, Switch::RepeatedNames),
            (&DUPLICATE_FIELD, Switch::RepeatedFields),
        ];
        let is_lifted =
            lifts.iter().any(|&(own, switch)| own.code == failure.code && dialect.has(switch));
        (!is_lifted).then_some(failure.severity)
    }

    fn generate(&self, g: &mut Gen) -> String {
        let mut writer = MiniPascal {
            features: Features::choose(g),
            g,
            names: predefined(),
            types: Types::new(),
            open_pointers: Vec::new(),
            last_structure: None,
            strangers: Vec::new(),
            is_filling_a_cell: false,
            depth: 0,
        };
        writer.block() + writer.g.pick(["", "."])
    }
}

struct MiniPascal<'g> {
    g: &'g mut Gen,
    features: Features,
    names: Environment<Meaning>,
    types: Types,
    /// The pointer types of the declarations being written, with the names of their targets.
    open_pointers: Vec<(Ty, String)>,
    /// The latest structured type in those declarations, as it was written.
    last_structure: Option<(Ty, String)>,
    /// Names of fields and of closed blocks, which a checker might wrongly keep in scope.
    strangers: Vec<String>,
    /// While it is true, a pointer may lead to something undefined.
    is_filling_a_cell: bool,
    /// How many blocks and compound commands are open.
    depth: usize,
}

#[derive(Clone, Copy)]
struct Features {
    enums: bool,
    arrays: bool,
    records: bool,
    unions: bool,
    pointers: bool,
    procedures: bool,
    hiding: bool,
}

impl Features {
    fn choose(g: &mut Gen) -> Features {
        let [enums, arrays, records, unions, pointers, procedures, hiding] =
            [(); 7].map(|()| g.feature());
        let pointers = pointers && g.may_rest_on(&POINTERS);
        Features { enums, arrays, records, unions, pointers, procedures, hiding }
    }
}

fn predefined() -> Environment<Meaning> {
    let mut names = Environment::default();
    for (name, ty) in [("bool", BOOLEAN), ("boolean", BOOLEAN), ("int", INTEGER)] {
        names.declare(name, Meaning::Type(ty));
    }
    names.declare("integer", Meaning::Type(INTEGER));
    names.declare("false", Meaning::Constant(BOOLEAN, Interval::only(0)));
    names.declare("true", Meaning::Constant(BOOLEAN, Interval::only(1)));
    ["succ", "pred", "ord"].into_iter().for_each(|name| names.declare(name, Meaning::Operator));
    names
}

impl Writer for MiniPascal<'_> {
    fn g(&mut self) -> &mut Gen {
        self.g
    }
}

impl MiniPascal<'_> {
    fn meaning(&self, name: &str) -> Option<Meaning> {
        self.names.visible().find(|&(other, _)| other == name).map(|(_, &meaning)| meaning)
    }

    /// Whether a `ptr` or a `proc` may mention a name whose declaration has not ended.
    fn may_look_ahead(&self) -> bool {
        !self.g.has(Switch::SequentialBlocks)
    }

    fn define(&mut self, name: &str, meaning: Meaning) {
        self.names.get_mut(name).into_iter().for_each(|old| *old = meaning);
    }

    /// A visible name whose meaning `select` accepts, and what it makes of that.
    fn choose<T>(&mut self, select: impl Fn(&Types, Meaning) -> Option<T>) -> Option<(String, T)> {
        let visible = self.names.visible();
        let found =
            visible.filter_map(|(name, &meaning)| Some((name, select(&self.types, meaning)?)));
        self.g.pick_from(found).map(|(name, selected)| (name.into(), selected))
    }

    fn choose_name(&mut self, wanted: impl Fn(Meaning) -> bool) -> Option<String> {
        self.choose(|_, meaning| wanted(meaning).then_some(())).map(|(name, ())| name)
    }

    fn scope<T>(&mut self, write: impl FnOnce(&mut Self) -> T) -> T {
        self.names.enter();
        self.depth += 1;
        let written = write(self);
        self.depth -= 1;
        self.strangers.extend(self.names.innermost().take(2).map(|(name, _)| name.into()));
        self.names.leave();
        written
    }
}
