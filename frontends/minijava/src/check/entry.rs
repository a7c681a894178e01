//! The premise that a program has one place to start.

use sem_core::prelude::*;

use super::MiniJava;
use crate::dialect::Switch;
use crate::open::OTHER_MAINS;
use crate::rules::declarations::{DUPLICATE_MAIN, MISSING_MAIN};
use crate::spelling::main_heading;
use crate::syntax::ast::Class;

impl<'s> MiniJava<'_, 's> {
    pub(super) fn entry_point(&mut self, classes: &[Class<'s>]) -> Verdict<()> {
        let named_main = self.routines.iter().filter(|(_, routine)| routine.name.text == "main");
        let (mains, near_misses): (Vec<_>, Vec<_>) =
            named_main.map(|(&id, _)| id).partition(|&id| self.can_start(id));
        let Some((&main, others)) = mains.split_first() else {
            return self.missing_main(classes, near_misses.first().copied());
        };
        for other in near_misses {
            self.cx.rests_on(&OTHER_MAINS, self.cx.program.functions[other].span);
        }
        if self.has(Switch::SingleMain) && self.has(Switch::MainRequired) {
            others.iter().for_each(|&other| self.second_main(main, other));
        }
        let parameter =
            self.cx.program.written_parameters(main).next().map(|parameter| parameter.ty);
        let no_strings = parameter.map(|ty| {
            let length = self.cx.ordinal(0, TypeId::INT32, Span::BUILT_IN);
            self.cx.op(Op::New, &[length], ty, Span::BUILT_IN)
        });
        self.cx.set_entry_calling(&std::mem::take(&mut self.globals), main, no_strings.as_slice());
        Ok(())
    }

    fn can_start(&self, method: FuncId) -> bool {
        let routine = self.routines[&method];
        routine.is_main(self.cx.dialect) && (routine.is_void() || !self.has(Switch::VoidMain))
    }

    fn second_main(&mut self, first: FuncId, second: FuncId) {
        let [first, second] = [first, second].map(|id| &self.cx.program.functions[id]);
        // Two in one class have been reported as duplicate methods.
        if first.class != second.class {
            let duplicate =
                Diagnostic::new(&DUPLICATE_MAIN, second.span, "the program has a second `main`");
            self.cx.report(
                duplicate.related(first.span, "the first is here").because_of(Switch::SingleMain),
            );
        }
    }

    /// Tests of the early stages of a compiler often have no `main`, so its absence is reported
    /// only when nothing else is wrong.
    fn missing_main(&mut self, classes: &[Class<'s>], near_miss: Option<FuncId>) -> Verdict<()> {
        let help =
            format!("declare `{} {{ ... }}` in some class", main_heading(self.cx.dialect, "args"));
        if !self.has(Switch::MainRequired) {
            self.cx.no_entry = Some(help.into());
            self.cx.set_entry(&std::mem::take(&mut self.globals));
            return Ok(());
        }
        let (Some(first), 0) = (classes.first(), self.cx.failures()) else { return Ok(()) };
        let (span, label) = match near_miss {
            Some(method) => (self.cx.program.functions[method].span, "this one cannot start a run"),
            None => (first.kind.name.span, "neither this class nor any other declares one"),
        };
        let missing =
            Diagnostic::new(&MISSING_MAIN, span, "the program has no `main` to start from");
        self.cx.fail(missing.label(label).help(help).because_of(Switch::MainRequired))
    }
}
