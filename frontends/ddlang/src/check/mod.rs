//! The checker. It takes the types in order, then every prototype, then the bodies, and last the
//! constraints that the bodies put on type variables.

mod declarations;
mod entry;
mod expressions;
mod loops;
mod menu;
mod predefined;
mod ranges;
mod routines;
mod rulings;
mod statements;
mod tuples;
mod types;
mod usage;

use sem_core::prelude::*;
use sem_core::{Goal, Map, Set};

use crate::dialect::Switch;
use crate::rules::declarations::*;
use crate::rules::expressions::{UNKNOWN_FIELD, UNKNOWN_NAME, UNKNOWN_ROUTINE};
use crate::rules::types::UNKNOWN_TYPE;
use crate::syntax::ast::{Item, ItemKind, Routine};

const INT: TypeId = TypeId::EXTENDED_INT;
const REAL: TypeId = TypeId::FLOAT64;

const TYPES: Namespace = Namespace {
    too_early: Some(&USED_TOO_EARLY),
    foreign: &[
        (&["integer", "Integer", "long"], Hint::Spelling("int")),
        (&["double"], Hint::Spelling("real")),
        (&["boolean", "Boolean"], Hint::Spelling("bool")),
    ],
    ..Namespace::new("type", &UNKNOWN_TYPE, &DUPLICATE_TYPE)
};
const ROUTINES: Namespace = Namespace {
    too_early: Some(&USED_TOO_EARLY),
    foreign: &[(
        &["print", "println", "printf", "write", "writeln"],
        Hint::Advice(
            "there is no output; `sem run` prints a function's result, or a procedure's outputs",
        ),
    )],
    ..Namespace::new("routine", &UNKNOWN_ROUTINE, &DUPLICATE_ROUTINE)
};
const CONSTANTS: Namespace = Namespace::new("constant", &UNKNOWN_NAME, &DUPLICATE_CONSTANT);
const FIELDS: Namespace = Namespace::new("field", &UNKNOWN_FIELD, &DUPLICATE_FIELD);
const VARIABLES: Namespace = Namespace {
    shadowing: Some(&DUPLICATE_VARIABLE),
    foreign: &[
        (&["NULL", "nil", "None"], Hint::Spelling("null")),
        (&["infinito"], Hint::Spelling("inf")),
        (&["TRUE"], Hint::Spelling("true")),
        (&["FALSE"], Hint::Spelling("false")),
    ],
    ..Namespace::new("variable", &UNKNOWN_NAME, &DUPLICATE_VARIABLE)
};

struct DdLang<'c, 's> {
    cx: &'c mut Context<'s>,
    /// The syntax of each routine that is not predefined.
    routines: Map<FuncId, Routine<'s>>,
    /// The name of the routine being checked; none in the call that starts a run.
    current: Option<Name<'s>>,
    /// Whether it has a result.
    is_in_function: bool,
    /// Whether it has a `where` clause.
    has_where: bool,
    /// Its locals and `for` variables.
    locals: Vec<VarId>,
    /// The bounds that its statements mention, which the IR cannot tell from those that it adds.
    mentioned_bounds: Vec<VarId>,
    /// The bounds that only the type of a result has.
    result_bounds: Set<VarId>,
    /// The tuples that are known by their fields.
    shapes: tuples::Shapes<'s>,
}

impl<'s> Checker<'s> for DdLang<'_, 's> {
    fn cx(&mut self) -> &mut Context<'s> {
        self.cx
    }
}

pub(crate) fn program<'s>(cx: &mut Context<'s>, items: &[Item<'s>]) {
    let span = cx.source.program();
    let mut checker = DdLang {
        cx,
        routines: Map::default(),
        current: None,
        is_in_function: false,
        has_where: false,
        locals: Vec::new(),
        mentioned_bounds: Vec::new(),
        result_bounds: Set::default(),
        shapes: tuples::Shapes::default(),
    };
    checker.predefine();
    checker.apply(&PROGRAM, span, |c| {
        c.scope(span, |c| {
            c.layout(items);
            c.type_declarations(items);
            c.routine_declarations(items);
            if c.cx.settings.goal == Goal::Run && c.cx.failures() == 0 {
                c.entry();
            }
            c.cx.solve_constraints(&expressions::CONSTRAINTS);
        });
        Ok(())
    });
}

impl<'s> DdLang<'_, 's> {
    fn has(&self, switch: Switch) -> bool {
        self.cx.dialect.has(switch)
    }

    /// Reports what only the lack of a switch forbids.
    fn refuse_without(&mut self, switch: Switch, refusal: Diagnostic) -> Reported {
        self.cx.report(refusal.for_lack_of(switch))
    }

    fn layout(&mut self, items: &[Item<'s>]) {
        let mut first_routine = None;
        for item in items {
            match (item.kind, first_routine) {
                (ItemKind::Routine(routine), None) => first_routine = Some(routine.name),
                (ItemKind::Type(name, ..), Some(routine)) if !self.has(Switch::LateTypes) => {
                    let refusal = Diagnostic::new(
                        &LAYOUT,
                        name.span,
                        format!("the type `{name}` is declared after a routine"),
                    );
                    self.refuse_without(
                        Switch::LateTypes,
                        refusal.related(routine.span, "move it before this"),
                    );
                }
                _ => {}
            }
        }
        if let (None, Some(last)) = (
            first_routine,
            items.last().filter(|_| self.cx.failures() == 0 && !self.has(Switch::TypesAlone)),
        ) {
            let refusal =
                Diagnostic::new(&LAYOUT, last.span, "the program has no function or procedure");
            self.refuse_without(Switch::TypesAlone, refusal.label("nothing follows this"));
        }
    }
}
