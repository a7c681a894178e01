//! The checker. It divides the file into blocks, and takes the types in order, then every prototype,
//! then the bodies, and last the constraints that the bodies put on type variables.

mod abstract_types;
mod blocks;
mod calls;
mod constants;
mod data;
mod declarations;
mod entry;
mod expressions;
mod library;
mod loops;
mod menu;
mod notes;
mod overloads;
mod predefined;
mod ranges;
mod routines;
mod rulings;
mod statements;
mod synonyms;
mod tuples;
mod types;
mod usage;

use std::cell::OnceCell;

use sem_core::prelude::*;
use sem_core::{Map, Set};

pub(crate) use self::synonyms::names_for;
use crate::dialect::Switch;
use crate::rules::declarations::*;
use crate::rules::expressions::{UNKNOWN_FIELD, UNKNOWN_NAME, UNKNOWN_ROUTINE};
use crate::rules::syntax::STRAY_SEMICOLON;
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
        (&["natural"], Hint::Spelling("nat")),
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
    /// The block that declares each of those, and what it is to the program.
    homes: Map<FuncId, (usize, overloads::Standing)>,
    blocks: Vec<blocks::Block<'s>>,
    /// The routines of each block that has a heading.
    members: Map<usize, synonyms::Routines<'s>>,
    abstracts: Map<&'s str, abstract_types::Abstract<'s>>,
    /// The routines that abstract types are taken to have, until they are declared.
    assumed: Vec<(&'s str, FuncId)>,
    library: Vec<library::Loaded<'s>>,
    constants: constants::FreeConstants<'s>,
    /// The words of the source, once they are needed.
    words: OnceCell<Set<&'s str>>,
    is_notes: bool,
    /// Where the name of each earlier attempt is, and where that of the next is.
    replaced: Map<Span, Span>,
    /// The declarations that only repeat an earlier one.
    repeated: Set<Span>,
    /// The earlier attempts that some call means.
    revived: Set<FuncId>,
    /// The variables for the lists and the like in the call that starts a run, which nobody has to free.
    literals: Vec<ExprId>,
    /// The position of the block being checked.
    block: usize,
    /// The name of the routine being checked, and its function once it has one. There is none in the call
    /// that starts a run.
    current: Option<(Name<'s>, Option<FuncId>)>,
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

pub(crate) fn program<'s>(cx: &mut Context<'s>, items: &[Item<'s>], is_notes: bool) {
    let (span, mut checker) = (cx.source.program(), DdLang { is_notes, ..DdLang::new(cx) });
    checker.blocks =
        blocks::split(items, checker.cx.source.text(), checker.has(Switch::AbstractTypes));
    checker.warn_of_semicolons(items);
    checker.predefine();
    checker.load_library();
    if is_notes {
        checker.notes(items.is_empty());
    }
    let call = checker.read_call();
    checker.apply(&PROGRAM, span, |c| {
        c.scope(span, |c| {
            c.layout(items);
            c.declarations();
            c.entry(call);
            c.cx.solve_constraints(&expressions::CONSTRAINTS);
        });
        Ok(())
    });
}

impl<'c, 's> DdLang<'c, 's> {
    fn new(cx: &'c mut Context<'s>) -> DdLang<'c, 's> {
        DdLang {
            cx,
            routines: Map::default(),
            homes: Map::default(),
            blocks: Vec::new(),
            members: Map::default(),
            abstracts: Map::default(),
            assumed: Vec::new(),
            library: Vec::new(),
            constants: constants::FreeConstants::default(),
            words: OnceCell::new(),
            is_notes: false,
            replaced: Map::default(),
            repeated: Set::default(),
            revived: Set::default(),
            literals: Vec::new(),
            block: 0,
            current: None,
            is_in_function: false,
            has_where: false,
            locals: Vec::new(),
            mentioned_bounds: Vec::new(),
            result_bounds: Set::default(),
            shapes: tuples::Shapes::default(),
        }
    }

    fn declarations(&mut self) {
        self.survey_abstract_types();
        self.type_declarations();
        self.routine_declarations();
    }

    fn warn_of_semicolons(&mut self, items: &[Item<'s>]) {
        for item in items.iter().filter(|item| matches!(item.kind, ItemKind::Semicolon)) {
            let warning =
                Diagnostic::new(&STRAY_SEMICOLON, item.span, "a declaration needs no `;` after it");
            self.cx.report(warning.help("remove the `;`").certain_edit(item.span, ""));
        }
    }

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
