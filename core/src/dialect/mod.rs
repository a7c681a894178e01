//! Dialects. A dialect is a value for each switch of its language, over one syntax tree and one
//! checker. Rules ask about a switch, never about a dialect's name.
//!
//! A *feature* is one thing that a dialect has or lacks: a switch that is a truth value, or one
//! value of any other switch. So `lone-if` is one feature, and `locals` has one for each value.

mod condition;
mod open;
mod sample;
mod switch;
mod table;

use std::sync::{LazyLock, Mutex, PoisonError};

pub use self::open::{Evidence, OpenPoint};
pub use self::sample::Sample;
pub use self::switch::{Change, Kind, Switch};
pub use self::table::{Mistake, TABLE_KEYS, read_tables};
use crate::{Set, Unknown};

/// All the ways in which the dialects of one language can differ.
pub struct Variation {
    /// The name of the language.
    pub language: &'static str,
    /// Its switches.
    pub switches: &'static [Switch],
    /// The combinations that cannot work: a [condition](Dialect::meets), and the reason.
    pub conflicts: &'static [(&'static str, &'static str)],
    /// The questions that some course leaves open.
    pub open_points: &'static [&'static OpenPoint],
    /// The small programs that turn on each switch; see [`Sample`].
    pub samples: &'static str,
    /// Makes a whole program of a sample or a probe, where the frame depends on the dialect.
    pub frame: fn(&Dialect, &str) -> String,
    /// A condition under which the language's usual comment is missing, and the one to use then.
    pub other_comment: Option<(&'static str, [&'static str; 2])>,
}

impl Variation {
    /// That of a language with no dialects.
    pub const NONE: Variation = Variation {
        language: "",
        switches: &[],
        conflicts: &[],
        open_points: &[],
        samples: "",
        frame: |_, program| program.into(),
        other_comment: None,
    };

    /// The switch with a name.
    pub fn switch(&self, name: &str) -> Result<&'static Switch, Unknown> {
        let names = self.switches.iter().map(|switch| switch.name);
        self.find_switch(name).ok_or_else(|| Unknown::new("switch", name, names))
    }

    /// Like [`Variation::switch`], without the slow search for a near name.
    pub fn find_switch(&self, name: &str) -> Option<&'static Switch> {
        self.switches.iter().find(|switch| switch.name == name)
    }

    /// The switch that a feature belongs to.
    fn switch_of(&self, feature: usize) -> Option<&'static Switch> {
        self.switches.iter().find(|switch| switch.features().contains(&feature))
    }
}

/// A set of small numbers.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
struct Bits([u64; 4]);

impl Bits {
    #[inline]
    fn has(&self, bit: usize) -> bool {
        self.0.get(bit / 64).is_some_and(|word| word >> (bit % 64) & 1 == 1)
    }

    fn put(&mut self, bit: usize, on: bool) {
        if let Some(word) = self.0.get_mut(bit / 64) {
            *word = *word & !(1 << (bit % 64)) | u64::from(on) << (bit % 64);
        }
    }
}

/// One edition of a language.
#[derive(Clone, Copy)]
pub struct Dialect {
    /// The name for the command line. Setting a switch does not change it.
    pub name: &'static str,
    /// What it is, in a few words.
    pub about: &'static str,
    /// How it can differ from the others of its language.
    pub variation: &'static Variation,
    /// The dialect that it was made from, unless it is built in.
    origin: Option<&'static Dialect>,
    features: Bits,
    open: Bits,
}

impl Dialect {
    /// Stands for the dialect of a language that has none.
    pub(crate) const ONLY: Dialect = Dialect::blank(&Variation::NONE);

    const fn blank(variation: &'static Variation) -> Dialect {
        let none = Bits([0; 4]);
        Dialect { name: "", about: "", variation, origin: None, features: none, open: none }
    }

    /// Whether it has a feature.
    #[inline]
    pub fn has(&self, feature: impl Into<usize>) -> bool {
        self.features.has(feature.into())
    }

    /// Its name, unless it is the default dialect of a language that has no editions. That one is
    /// named after the language, and reports leave it out.
    pub fn edition(&self) -> Option<&'static str> {
        Some(self.name).filter(|&name| name != self.variation.language)
    }

    /// The built-in dialect that it was made from, which may be itself.
    pub fn built_in(&self) -> &Dialect {
        std::iter::successors(Some(self), |dialect| dialect.origin).last().unwrap_or(self)
    }

    /// The dialect that its name stands for: itself, less the switches that were set afterwards.
    pub fn as_named(&self) -> &Dialect {
        self.origin.filter(|origin| origin.name == self.name).unwrap_or(self)
    }

    /// The switches in which it differs from another dialect.
    pub fn differences(&self, other: &Dialect) -> impl Iterator<Item = &'static Switch> + use<> {
        let (own, other) = (self.features, other.features);
        let differs =
            move |switch: &&Switch| switch.features().any(|it| own.has(it) != other.has(it));
        self.variation.switches.iter().filter(differs)
    }

    /// What to set in another dialect to get this one, each as `switch=value`.
    pub fn settings_from(&self, other: &Dialect) -> Vec<String> {
        self.differences(other).map(|switch| switch.setting(self)).collect()
    }

    /// The dialect with some switches set, each as `switch=value`. Setting a switch settles it.
    pub fn with_settings(
        &'static self,
        settings: impl IntoIterator<Item = impl AsRef<str>>,
    ) -> Result<&'static Dialect, Unknown> {
        let mut changed = self.variant();
        for setting in settings {
            changed.set(setting.as_ref())?;
        }
        changed.admit().map(|()| self.or_kept(changed))
    }

    /// The dialect with some changes, unless that combination cannot work.
    pub fn with(&'static self, changes: &[Change]) -> Option<&'static Dialect> {
        let mut changed = self.variant();
        changes.iter().for_each(|&change| changed.apply(change));
        changed.admit().ok().map(|()| self.or_kept(changed))
    }

    /// Every change of one feature: a switch turned over, another choice, or one more or one less
    /// in a set.
    pub fn flips(&self) -> impl Iterator<Item = Change> {
        self.variation.switches.iter().flat_map(|switch| switch.flips(self))
    }

    fn variant(&'static self) -> Dialect {
        Dialect { origin: Some(self.as_named()), ..*self }
    }

    fn or_kept(&'static self, changed: Dialect) -> &'static Dialect {
        let is_same =
            |other: &&Dialect| (other.features, other.open) == (changed.features, changed.open);
        [self, self.as_named()].into_iter().find(is_same).unwrap_or_else(|| changed.keep())
    }

    /// Refuses a combination that cannot work.
    fn admit(&self) -> Result<(), Unknown> {
        let Some(&(condition, reason)) = self.conflict() else { return Ok(()) };
        let settings = self.switches_in(condition).map(|own| format!("`{}`", own.setting(self)));
        let settings = crate::diagnostic::enumerate(&settings.collect::<Vec<_>>(), "and");
        Err(Unknown { message: format!("{settings} cannot go together"), help: reason.into() })
    }

    fn conflict(&self) -> Option<&'static (&'static str, &'static str)> {
        self.variation.conflicts.iter().find(|(condition, _)| self.meets(condition))
    }

    /// Gives a dialect the life of the process, as the built-in ones have. Equal dialects are kept
    /// once, so a server that reads one `sem.toml` again and again does not grow.
    fn keep(self) -> &'static Dialect {
        static KEPT: LazyLock<Mutex<Set<&'static Dialect>>> = LazyLock::new(Mutex::default);
        let mut kept = KEPT.lock().unwrap_or_else(PoisonError::into_inner);
        let dialect = kept.get(&self).copied().unwrap_or_else(|| Box::leak(Box::new(self)));
        kept.insert(dialect);
        dialect
    }

    fn identity(&self) -> impl Eq + std::hash::Hash {
        let origin = self.origin.map(|origin| std::ptr::from_ref(origin).addr());
        (self.variation.language, self.name, self.about, origin, self.features, self.open)
    }
}

/// Does for a name what [`Dialect::keep`] does for a dialect.
fn keep_text(text: &str) -> &'static str {
    static KEPT: LazyLock<Mutex<Set<&'static str>>> = LazyLock::new(Mutex::default);
    let mut kept = KEPT.lock().unwrap_or_else(PoisonError::into_inner);
    let text = kept.get(text).copied().unwrap_or_else(|| Box::leak(text.into()));
    kept.insert(text);
    text
}

impl PartialEq for Dialect {
    fn eq(&self, other: &Dialect) -> bool {
        self.identity() == other.identity()
    }
}

impl Eq for Dialect {}

impl std::hash::Hash for Dialect {
    fn hash<H: std::hash::Hasher>(&self, state: &mut H) {
        self.identity().hash(state);
    }
}

/// Its name, and the switches that were set afterwards.
impl std::fmt::Display for Dialect {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match &self.settings_from(self.as_named())[..] {
            [] => out.write_str(self.name),
            settings => write!(out, "{} with {}", self.name, settings.join(" ")),
        }
    }
}

impl std::fmt::Debug for Dialect {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        std::fmt::Display::fmt(self, out)
    }
}
