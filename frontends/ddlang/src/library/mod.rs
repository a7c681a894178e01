//! The library: five abstract types, written in ΔΔLang as model answers.

mod exercise;
mod script;

use sem_core::library::{Exercise, Library};
use sem_core::{Checked, Dialect, Language};

use crate::DdLang;

/// One type of the library.
pub(crate) struct Unit {
    pub(crate) name: &'static str,
    /// The lectures write `stack of T` too.
    pub(crate) lower_case: &'static str,
    pub(crate) text: &'static str,
    /// The names of the function that gives an empty value.
    makers: &'static [&'static str],
    /// The type that its own code uses.
    needs: Option<&'static str>,
    pub(crate) literal: Option<Literal>,
    /// The operations that an implementation is tested on.
    operations: &'static [exercise::Entry],
}

/// How `[1, 2]`, in the call that starts a run, becomes a value.
pub(crate) struct Literal {
    pub(crate) make: &'static str,
    pub(crate) add: &'static str,
    /// Whether `add` puts an element before the others.
    pub(crate) is_reversed: bool,
}

/// A type comes before those that need it.
pub(crate) static UNITS: [Unit; 5] = [
    Unit {
        name: "List",
        lower_case: "list",
        text: include_str!("list.dd"),
        makers: &["empty", "empty_list"],
        needs: None,
        literal: Some(Literal { make: "empty", add: "addl", is_reversed: true }),
        operations: exercise::LIST,
    },
    Unit {
        name: "Stack",
        lower_case: "stack",
        text: include_str!("stack.dd"),
        makers: &["empty_stack"],
        needs: None,
        literal: Some(Literal { make: "empty_stack", add: "push", is_reversed: true }),
        operations: exercise::STACK,
    },
    Unit {
        name: "Queue",
        lower_case: "queue",
        text: include_str!("queue.dd"),
        makers: &["empty_queue"],
        needs: None,
        literal: Some(Literal { make: "empty_queue", add: "enqueue", is_reversed: false }),
        operations: exercise::QUEUE,
    },
    Unit {
        name: "Set",
        lower_case: "set",
        text: include_str!("set.dd"),
        makers: &["empty_set"],
        needs: None,
        literal: Some(Literal { make: "empty_set", add: "add", is_reversed: false }),
        operations: exercise::SET,
    },
    Unit {
        name: "Tree",
        lower_case: "tree",
        text: include_str!("tree.dd"),
        makers: &["empty_tree"],
        needs: Some("List"),
        literal: None,
        operations: exercise::TREE,
    },
];

/// The name of the dialect that the library is written in.
const DIALECT: &str = "course";

pub(crate) fn dialect() -> Option<&'static Dialect> {
    DdLang.description().dialects.iter().find(|dialect| dialect.name == DIALECT)
}

/// The types that a text can have a value of: it has to name one, or make one.
pub(crate) fn needed_by(text: &str) -> Vec<&'static Unit> {
    let is_in_word = |c: char| c.is_alphanumeric() || c == '_';
    let has = |word: &str, next: &str| {
        text.match_indices(word).any(|(at, _)| {
            let (before, after) = (&text[..at], &text[at + word.len()..]);
            !before.ends_with(is_in_word)
                && !after.starts_with(is_in_word)
                && after.trim_start().starts_with(next)
        })
    };
    let is_named = |unit: &&Unit| {
        has(unit.name, "")
            || has(unit.lower_case, "of")
            || unit.makers.iter().any(|it| has(it, "("))
    };
    let named: Vec<_> = UNITS.iter().filter(is_named).collect();
    let is_needed =
        |unit: &&Unit| named.iter().any(|it| it.name == unit.name || it.needs == Some(unit.name));
    UNITS.iter().filter(is_needed).collect()
}

impl Unit {
    /// What the comment before the body of a routine says that it needs.
    pub(crate) fn precondition(&self, routine: &str) -> Option<&'static str> {
        let (_, implementation) = self.text.split_once("\nimplement ")?;
        implementation.split("{- PRE: ").skip(1).find_map(|piece| {
            let (condition, rest) = piece.split_once(" -}")?;
            (rest.split([' ', '(']).nth(1) == Some(routine)).then_some(condition)
        })
    }

    /// The routines that may be called with or without the name of the type, as `copy` and `copy_list`.
    pub(crate) fn verbs(&self) -> impl Iterator<Item = &'static str> {
        ["copy", "destroy", "is_empty"]
            .into_iter()
            .chain((self.makers.len() > 1).then_some("empty"))
    }
}

/// The library, as the tools see it.
pub(crate) struct Collections;

impl Library for Collections {
    fn dialect(&self) -> &'static str {
        DIALECT
    }

    fn types(&self) -> Vec<(&'static str, &'static str)> {
        UNITS.iter().map(|unit| (unit.name, unit.text)).collect()
    }

    fn exercises(&self, checked: &Checked) -> Vec<Box<dyn Exercise>> {
        let of = |unit| Some(Box::new(exercise::Implementation::of(unit, checked)?) as _);
        UNITS.iter().filter_map(of).collect()
    }
}
