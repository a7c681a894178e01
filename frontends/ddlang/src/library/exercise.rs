//! Matching the routines of a student's implementation with those of the library.

use sem_core::diagnostic::enumerate;
use sem_core::ir::Program;
use sem_core::prelude::*;
use sem_core::types::{Nominal, NominalId};
use sem_core::{Checked, Set};

use self::Effect::*;
use super::Unit;
use crate::check::names_for;

/// What an operation does to the value that it is given.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Effect {
    /// It gives an empty value.
    Make,
    /// It gives another value, of the same size or of one that is not kept track of.
    Derive,
    Destroy,
    Add,
    Remove,
    /// It adds or removes a member of a set.
    Toggle,
    Keep,
    Drop,
    Join,
    /// It gives a truth value, a number or an element.
    Test,
    Measure,
    Peek,
    /// It gives the element at a position.
    Fetch,
    /// It gives any member of a set, so all that can be asked is whether that is one.
    Choose,
}

/// An operation: its name in the library, its parameters there, and its effect. `$` stands for a value
/// of the type, and `#` for an element or a number.
pub(super) type Entry = (&'static str, &'static str, Effect);

#[rustfmt::skip]
pub(super) const LIST: &[Entry] = &[
    ("empty", "", Make), ("addl", "#$", Add), ("addr", "$#", Add), ("is_empty", "$", Test),
    ("length", "$", Measure), ("head", "$", Peek), ("tail", "$", Remove), ("index", "$#", Fetch),
    ("take", "$#", Keep), ("drop", "$#", Drop), ("concat", "$$", Join), ("copy", "$", Derive),
    ("destroy", "$", Destroy),
];
#[rustfmt::skip]
pub(super) const STACK: &[Entry] = &[
    ("empty_stack", "", Make), ("push", "#$", Add), ("is_empty", "$", Test), ("top", "$", Peek),
    ("pop", "$", Remove), ("copy", "$", Derive), ("destroy", "$", Destroy),
];
#[rustfmt::skip]
pub(super) const QUEUE: &[Entry] = &[
    ("empty_queue", "", Make), ("enqueue", "$#", Add), ("is_empty", "$", Test), ("first", "$", Peek),
    ("dequeue", "$", Remove), ("copy", "$", Derive), ("destroy", "$", Destroy),
];
#[rustfmt::skip]
pub(super) const SET: &[Entry] = &[
    ("empty_set", "", Make), ("add", "$#", Toggle), ("elim", "$#", Toggle), ("is_empty", "$", Test),
    ("member", "#$", Test), ("get", "$", Choose), ("copy", "$", Derive), ("destroy", "$", Destroy),
];
/// Trees share their cells, so none is destroyed.
#[rustfmt::skip]
pub(super) const TREE: &[Entry] = &[
    ("empty_tree", "", Make), ("node", "$#$", Derive), ("is_empty", "$", Test), ("root", "$", Measure),
    ("left", "$", Derive), ("right", "$", Derive), ("height", "$", Measure),
];

/// The most elements that a value is given, and the value of a constant such as `N`.
const MOST_ELEMENTS: usize = 12;
pub(super) const CONSTANT: usize = 6;

/// An operation that the program has, with the name and the parameters that it has there.
pub(super) struct Routine {
    pub(super) entry: Entry,
    pub(super) name: String,
    pub(super) parameters: String,
}

/// A program's own version of a type of the library.
pub(super) struct Implementation {
    pub(super) unit: &'static Unit,
    pub(super) is_generic: bool,
    pub(super) routines: Vec<Routine>,
    /// The constants that need a value.
    pub(super) constants: Set<String>,
    /// The most elements that surely fit.
    pub(super) capacity: usize,
    pub(super) remarks: Vec<String>,
}

impl Implementation {
    /// The last implementation of a type in a program, if there is one.
    pub(super) fn of(unit: &'static Unit, checked: &Checked) -> Option<Implementation> {
        let (program, declarations) = (&checked.program, &checked.symbols.as_ref()?.declarations);
        let is_it = |(_, it): &(_, &Nominal)| {
            it.name == unit.name && !it.span.is_built_in() && it.representation().is_some()
        };
        let (id, nominal) = program.types.nominals.iter_enumerated().find(is_it)?;
        let is_free = |meaning| matches!(meaning, Meaning::Term(term) if matches!(program[term].kind, ExprKind::Block(_)));
        let constants = declarations.iter().filter(|it| is_free(it.symbol.meaning));
        let mut own = Implementation {
            unit,
            is_generic: !nominal.params.is_empty(),
            routines: Vec::new(),
            constants: constants.map(|it| it.name.to_string()).collect(),
            capacity: capacity(program, nominal.representation()?),
            remarks: Vec::new(),
        };
        own.find_routines(program, id);
        if own.capacity < MOST_ELEMENTS {
            let given = Vec::from_iter(
                own.constants.iter().map(|name| format!(" and {name} is {CONSTANT}")),
            );
            own.remarks.push(format!(
                "It has an array, so a value gets at most {} elements{}.",
                own.capacity,
                given.concat()
            ));
        }
        Some(own)
    }

    fn find_routines(&mut self, program: &Program, ty: NominalId) {
        let (mut missing, mut unlike) = (Vec::new(), Vec::new());
        for &entry @ (name, ..) in self.unit.operations {
            let verb = if entry.2 == Make { "empty" } else { name };
            let names = names_for(verb, self.unit.name);
            let named = program.functions.iter_enumerated().rev().filter(|(_, function)| {
                let is_written =
                    function.body.is_some_and(|body| !program[body].span.is_built_in());
                is_written && names.iter().any(|name| *name == function.name)
            });
            let mut own = named.filter(|&(id, _)| mentions(program, id, ty)).peekable();
            let first = own.peek().map(|(_, function)| format!("`{}`", function.name));
            let fitting = own.find_map(|(id, function)| {
                let parameters = parameters(program, id, ty, entry)?;
                Some(Routine { entry, name: function.name.to_string(), parameters })
            });
            match (fitting, first) {
                (Some(routine), _) => self.routines.push(routine),
                (None, Some(name)) => unlike.push(name),
                (None, None) => missing.push(format!("`{name}`")),
            }
        }
        if !missing.is_empty() {
            self.remarks.push(format!("It has no {}.", enumerate(&missing, "or")));
        }
        if !unlike.is_empty() {
            self.remarks.push(format!(
                "Not tried, since the kind or the types are not the library's: {}.",
                enumerate(&unlike, "and")
            ));
        }
    }
}

fn mentions(program: &Program, function: FuncId, ty: NominalId) -> bool {
    let types = program.written_parameters(function).map(|parameter| parameter.ty);
    types
        .chain([program.functions[function].result])
        .any(|own| program.types.abstraction(own) == Some(ty))
}

/// The parameters of a routine in the form of an [`Entry`], if only their order differs from the library's.
fn parameters(
    program: &Program,
    function: FuncId,
    ty: NominalId,
    (_, wanted, effect): Entry,
) -> Option<String> {
    let sign = |own: TypeId| match program.types[own] {
        Type::Param(_) | Type::Int(_) => Some('#'),
        Type::Bool => Some('?'),
        Type::Void => Some('-'),
        _ => (program.types.abstraction(own) == Some(ty)).then_some('$'),
    };
    let (result, changed) = match effect {
        Make | Derive => ('$', 0),
        Test => ('?', 0),
        Measure | Peek | Fetch | Choose => ('#', 0),
        _ => ('-', 1),
    };
    let all = program.written_parameters(function);
    let own: String = all.clone().map(|parameter| sign(parameter.ty)).collect::<Option<_>>()?;
    let first = all.clone().find(|parameter| sign(parameter.ty) == Some('$'));
    let is_alike = own.len() == wanted.len()
        && ['$', '#'].iter().all(|&it| own.matches(it).count() == wanted.matches(it).count())
        && sign(program.functions[function].result) == Some(result)
        && all.filter(|parameter| parameter.mode() != Mode::Value).count() <= changed
        && first.is_none_or(|it| (it.mode() != Mode::Value) == (changed > 0));
    is_alike.then_some(own)
}

/// One less than the length of the shortest array in a representation, since a ring may keep a place free.
fn capacity(program: &Program, representation: TypeId) -> usize {
    let (types, mut seen, mut most) =
        (&program.types, Set::from_iter([representation]), MOST_ELEMENTS);
    for next in 0.. {
        let Some(&ty) = seen.get_index(next) else { break };
        if let Type::Array { index, .. } = types[ty]
            && let Some((low, high)) = types.bounds(index)
        {
            let last = high
                .as_constant()
                .zip(low.as_constant())
                .map(|(high, low)| high.saturating_sub(low));
            most = most.min(last.map_or(CONSTANT - 1, |last| usize::try_from(last).unwrap_or(0)));
        }
        let fields =
            types.record_fields(ty).unwrap_or_default().iter().map(|&it| types.fields[it].ty);
        seen.extend(
            types[ty]
                .parts()
                .chain(fields)
                .chain(types.nominal(ty).and_then(Nominal::representation)),
        );
    }
    most.max(1)
}
