//! Where a run starts. A program has no input or output, so a run evaluates one call and prints
//! what comes back.

use sem_core::Goal;
use sem_core::prelude::*;

use super::calls::CALLS;
use super::overloads::Use;
use super::{DdLang, ROUTINES};
use crate::rules::expressions::{ARGUMENT_TYPE, CALL};
use crate::syntax::ast::{Expr, ExprForm, ItemKind};
use crate::syntax::{Syntax, Text};

/// A call as it is written: the name, the arguments and the whole.
type Written<'s> = (Name<'s>, &'s [Expr<'s>], Span);

impl<'s> DdLang<'_, 's> {
    /// Parses the call that a run starts from. It comes first, since it may give constants their values.
    pub(super) fn read_call(&mut self) -> Option<Written<'s>> {
        let span = self.cx.source.call().filter(|_| self.cx.settings.goal == Goal::Run)?;
        let items = self.cx.parse(&Syntax(Text::Entry, self.cx.dialect), span)?;
        let ItemKind::Call(call, given) = items.first()?.kind else { return None };
        let ExprForm::Call(name, arguments) = call.kind else { return None };
        self.constants.given = given;
        Some((name, arguments, call.span))
    }

    pub(super) fn entry(&mut self, call: Option<Written<'s>>) {
        let is_run = self.cx.settings.goal == Goal::Run && self.cx.failures() == 0;
        let code = if is_run { self.in_last_block(|c| c.entry_code(call)) } else { None };
        let text = call.map_or("main()", |(.., span)| self.cx.source.slice(span));
        if let Some(request) = code.as_ref().and_then(|code| self.request_for_constants(code, text))
        {
            self.cx.no_entry = Some(request.into());
        }
        let globals = std::mem::take(&mut self.constants.globals);
        if code.is_some() || !globals.is_empty() {
            self.cx.set_entry(&[globals, code.unwrap_or_default()].concat());
        }
    }

    /// The call follows the last block, and can write a value of any of the program's own types.
    fn in_last_block<T>(&mut self, inside: impl FnOnce(&mut Self) -> T) -> T {
        self.block = self.blocks.len().saturating_sub(1);
        self.cx.reveal_only(self.abstracts.values().map(|own| own.ty));
        match self.blocks.last().and_then(|block| block.helpers.clone()) {
            Some(helpers) => self.resume(helpers, inside),
            None => inside(self),
        }
    }

    fn entry_code(&mut self, call: Option<Written<'s>>) -> Option<Vec<ExprId>> {
        let (mut items, mut results) = (Vec::new(), Vec::new());
        self.check_given_constants();
        let call = match call {
            Some(call) => self.go_on_with(&CALL, call.2, |c| {
                c.call_with_data(call, false, &mut items, &mut results)
            }),
            None => self.call_of_main()?,
        };
        match self.cx.type_of(call) {
            TypeId::VOID => items.push(call),
            _ => results.push(self.cx.hold(call, &mut items)),
        }
        for (position, &result) in results.iter().enumerate() {
            let end = if position + 1 == results.len() { "\n" } else { ", " };
            items.push(self.cx.print(&[result], end, Span::BUILT_IN));
        }
        results.append(&mut self.literals);
        items.push(self.cx.op(Op::ReportLeaks, &results, TypeId::VOID, Span::BUILT_IN));
        Some(items)
    }

    fn call_of_main(&mut self) -> Option<ExprId> {
        let main = self.cx.find(&ROUTINES, "main").and_then(|it| self.cx.function_of(it).ok());
        let Some(main) = main.filter(|&main| self.cx.program.arity(main) == 0) else {
            self.cx.no_entry = Some(self.menu().into());
            return None;
        };
        let call =
            Call { name: Name::built_in("main"), arguments: Vec::new(), span: Span::BUILT_IN };
        self.cx.call(&CALLS, call, main).ok()
    }

    /// A call whose arguments may be data. Those that it passes back are added to `results`.
    pub(super) fn call_with_data(
        &mut self,
        (name, arguments, span): Written<'s>,
        for_value: bool,
        items: &mut Vec<ExprId>,
        results: &mut Vec<ExprId>,
    ) -> Verdict<ExprId> {
        let is_data =
            |argument: Expr<'s>| matches!(argument.kind, ExprForm::Array(_) | ExprForm::Blank);
        let term =
            |&argument| (!is_data(argument)).then(|| self.datum(argument, TypeId::ERROR, items));
        let terms: Vec<_> = arguments.iter().map(term).collect();
        let routine = self.routine(&Use { name, arguments: &terms, wanted: None })?;
        let function = if for_value {
            self.of_kind(name, routine, true)?
        } else {
            self.cx.function_of(routine)?
        };
        let mut call = Call { name, arguments: vec![ExprId::from_raw(0); arguments.len()], span };
        let parameters: Vec<_> =
            self.cx.program.written_parameters(function).map(|p| (p.ty, p.mode())).collect();
        self.cx.check_arity(
            CALLS.arity,
            &call,
            parameters.len(),
            self.cx.program.functions[function].span,
        )?;
        for (position, (ty, mode)) in parameters.into_iter().enumerate() {
            // Each argument is made to its own parameter's pattern, and the call relates them.
            let instantiation = self.cx.instantiate(function, span);
            let ty = self.cx.program.types.substitute(ty, &instantiation);
            let pattern = (self.cx.seen(ty), mode);
            call.arguments[position] =
                self.argument(arguments[position], terms[position], pattern, items)?;
            results.extend((mode != Mode::Value).then_some(call.arguments[position]));
        }
        let passed = arguments.iter().zip(call.arguments.clone());
        let call = self.cx.call(&CALLS, call, function)?;
        let mut blanks = passed.filter(|(argument, _)| matches!(argument.kind, ExprForm::Blank));
        blanks.try_for_each(|(_, blank)| self.require_bounds(blank)).map(|()| call)
    }

    /// What is passed for an argument, whose `term` is known unless it is data.
    fn argument(
        &mut self,
        argument: Expr<'s>,
        term: Option<ExprId>,
        (ty, mode): (TypeId, Mode),
        items: &mut Vec<ExprId>,
    ) -> Verdict<ExprId> {
        Ok(match (term, argument.kind, mode) {
            (Some(term), _, Mode::Value) => term,
            (Some(term), ..) => {
                let value =
                    self.cx.expect(term, Expected::new(ty, &ARGUMENT_TYPE, &"this argument"));
                self.slot(ty, Some(value), argument.span, items)
            }
            (_, ExprForm::Blank, Mode::Value) => {
                return self.refuse_data(
                    argument.span,
                    "`_` stands for an `out` argument, and this is an input",
                );
            }
            (_, ExprForm::Blank, _) => self.slot(ty, None, argument.span, items),
            _ => self.datum(argument, ty, items),
        })
    }
}
