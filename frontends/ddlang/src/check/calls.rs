//! Calls of functions and procedures.

use sem_core::prelude::*;

use super::overloads::{Standing, Use};
use super::predefined::ROUTINE_NAMES;
use super::{DdLang, ROUTINES, VARIABLES};
use crate::dialect::Switch;
use crate::rules::expressions::*;
use crate::rules::statements::{NOT_A_PROCEDURE, OUT_ARGUMENT};
use crate::syntax::ast::Expr;

pub(super) const CALLS: CallRules =
    CallRules { arity: &ARGUMENT_COUNT, argument: &ARGUMENT_TYPE, place: Some(&OUT_ARGUMENT) };

impl<'s> DdLang<'_, 's> {
    /// A call that should have the type `wanted`, if that is known. A statement should have `void`.
    pub(super) fn call(
        &mut self,
        name: Name<'s>,
        arguments: &[Expr<'s>],
        span: Span,
        wanted: Option<TypeId>,
    ) -> Verdict<ExprId> {
        let likely = self.cx.find(&ROUTINES, name.text).and_then(|it| self.cx.function_of(it).ok());
        let argument = |(position, &argument): (usize, &Expr<'s>)| {
            let parameter =
                likely.and_then(|it| self.cx.program.functions[it].parameters.get(position));
            self.expr_for(argument, parameter.map(|&it| self.cx.program.variables[it].ty))
        };
        let call =
            Call { name, arguments: arguments.iter().enumerate().map(argument).collect(), span };
        let terms: Vec<_> = call.arguments.iter().copied().map(Some).collect();
        let routine = self.routine(&Use { name, arguments: &terms, wanted })?;
        let function = self.of_kind(name, routine, wanted != Some(TypeId::VOID))?;
        self.note_call(function, &call);
        let failures = self.cx.failures();
        let verdict = self.cx.call(&CALLS, call, function);
        if verdict.is_ok() && self.cx.failures() > failures {
            let parameters = self.cx.program.written_parameters(function).map(|it| it.ty);
            for (expected, term) in Vec::from_iter(parameters.zip(terms.into_iter().flatten())) {
                self.blame_tuple_names(expected, self.cx.type_of(term), self.cx.span_of(term));
            }
        }
        verdict
    }

    pub(super) fn routine(&mut self, call: &Use<'_, 's>) -> Verdict<Symbol> {
        let name = call.name;
        let Some(symbol) = self.choose(call) else {
            return self.cx.fail_unknown(name, self.unknown_routine(name));
        };
        // A routine that did not parse may be the one that is meant.
        if symbol.span.is_built_in() && self.is_notes && self.cx.may_be_lost(name.text) {
            return self.cx.fail_unknown(name, self.unknown_routine(name));
        }
        let symbol = self.cx.use_symbol(&ROUTINES, name, symbol)?;
        if let Meaning::Function(function) = symbol.meaning {
            let is_replaced = matches!(self.homes.get(&function), Some((_, Standing::Replaced(_))));
            self.revived.extend(is_replaced.then_some(function));
            self.note_library_call(function, name.span);
        }
        if !self.has(Switch::ForwardCalls) && self.is_declared_later(symbol, name) {
            self.refuse_without(Switch::ForwardCalls, ROUTINES.too_early(name, symbol));
        }
        Ok(symbol)
    }

    /// Whether a routine comes after the current one, and so does any header of that name.
    fn is_declared_later(&self, routine: Symbol, name: Name<'s>) -> bool {
        let is_later = |it: Symbol| self.current.is_some_and(|(current, _)| it.span > current.span);
        !routine.span.is_built_in()
            && is_later(routine)
            && self.cx.find_all(&ROUTINES, name.text).all(is_later)
    }

    fn unknown_routine(&self, name: Name<'s>) -> Diagnostic {
        let unknown = self.cx.unknown_name(&ROUTINES, name);
        let hidden = self.library.iter().find(|it| it.routines.contains_key(name.text));
        match (ROUTINE_NAMES.iter().find(|(own, _)| *own == name.text), hidden) {
            _ if self.cx.find(&VARIABLES, name.text).is_some() => {
                unknown.help(format!("`{name}` is a variable; an array is indexed as `{name}[i]`"))
            }
            (Some(&(_, feature)), _) => {
                unknown.help("it is not predefined, so declare it").for_lack_of(feature)
            }
            (_, Some(hidden)) => unknown.help(format!(
                "the file's own `{}` hides that of the library, so it needs its own `{name}`",
                hidden.unit.name
            )),
            _ => unknown,
        }
    }

    /// Requires a routine to be a function if it is called for a value, and else a procedure.
    pub(super) fn of_kind(
        &mut self,
        name: Name<'s>,
        routine: Symbol,
        for_value: bool,
    ) -> Verdict<FuncId> {
        let function = self.cx.function_of(routine)?;
        match (for_value, self.cx.program.functions[function].result != TypeId::VOID) {
            (true, false) => self.cx.fail(self.cx.wrong_kind(
                &NOT_A_FUNCTION,
                name,
                routine,
                ["a procedure", "a function"],
            )),
            (false, true) => {
                let refusal = self.cx.wrong_kind(
                    &NOT_A_PROCEDURE,
                    name,
                    routine,
                    ["a function", "a procedure"],
                );
                self.cx.fail(refusal.help("assign its result to a variable"))
            }
            _ => Ok(function),
        }
    }
}
