//! The checker. Each scope declares all its names before it checks anything in it.

mod declarations;
mod expressions;
mod inference;
mod operators;
mod rulings;
mod statements;
mod widening;

use sem_core::Map;
use sem_core::prelude::*;

use crate::dialect::Switch;
use crate::rules::declarations::{DUPLICATE_NAME, PROGRAM};
use crate::rules::expressions::UNKNOWN_NAME;
use crate::syntax::ast::{Decl, Function};

const NAMES: Namespace = Namespace {
    foreign: &[
        (
            &["print", "println", "printf", "write", "writeln"],
            Hint::Advice("to write a line, use `(a, b) -->!;`"),
        ),
        (&["read", "readln", "scanf"], Hint::Advice("to read, use `a, b <--;`")),
        (&["True"], Hint::Spelling("true")),
        (&["False"], Hint::Spelling("false")),
    ],
    ..Namespace::new("name", &UNKNOWN_NAME, &DUPLICATE_NAME)
};

struct NewLang<'c, 's> {
    cx: &'c mut Context<'s>,
    /// The function whose body is being checked.
    current: Option<Function<'s>>,
    start: Option<FuncId>,
    /// The variables with no initialiser, if anyone asks whether one is read too early.
    unset: Map<VarId, Option<ExprId>>,
}

impl<'s> Checker<'s> for NewLang<'_, 's> {
    fn cx(&mut self) -> &mut Context<'s> {
        self.cx
    }
}

pub(crate) fn program<'s>(cx: &mut Context<'s>, declarations: &[Decl<'s>]) {
    let span = cx.source.program();
    if cx.dialect.has(Switch::TruthWords) {
        cx.program.semantics.truth = ["false", "true"];
    }
    NewLang { cx, current: None, start: None, unset: Map::default() }.apply(&PROGRAM, span, |c| {
        let mut items = c.declarations(declarations);
        if c.cx.notes_open_points() {
            c.note_operations();
        }
        if let Some(start) = c.start {
            let parameters = c.cx.program.functions[start].parameters.clone();
            let zero = |parameter: VarId| {
                let zero = c.zero(c.cx.program.variables[parameter].ty, Span::BUILT_IN);
                c.cx.hold(zero, &mut items)
            };
            let arguments: Vec<_> = parameters.into_iter().map(zero).collect();
            c.cx.set_entry_calling(&items, start, &arguments);
        }
        Ok(())
    });
    if cx.settings.record {
        widening::describe(cx);
    }
}
