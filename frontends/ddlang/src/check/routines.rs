//! Functions and procedures: their prototypes, and then their bodies.

use sem_core::check::{Constraint, KeptScope};
use sem_core::ir::Function;
use sem_core::prelude::*;
use sem_core::rules::{Environment, Rule};
use sem_core::symbols::SymbolId;
use sem_core::types::ParamId;

use super::statements::span_of;
use super::types::{Site, Typing};
use super::{DdLang, ROUTINES, TYPES, VARIABLES};
use crate::dialect::Switch;
use crate::rules::declarations::*;
use crate::rules::statements::BODY;
use crate::syntax::ast::{Item, ItemKind, Routine};

/// A routine whose name has been declared.
struct Announced<'s> {
    symbol: SymbolId,
    routine: Routine<'s>,
    span: Span,
    /// The routines that the rules let its prototype see, and its body.
    contexts: [Environment; 2],
}

/// What a prototype leaves for its body.
struct Prototype {
    function: FuncId,
    result: Option<VarId>,
    /// What evaluates the bounds of the result.
    items: Vec<ExprId>,
    is_well_formed: bool,
}

impl<'s> DdLang<'_, 's> {
    pub(super) fn routine_declarations(&mut self, items: &[Item<'s>]) {
        let mut announced: Vec<_> = items.iter().filter_map(|item| self.announce(item)).collect();
        if self.has(Switch::ForwardCalls) {
            announced.iter_mut().for_each(|it| it.contexts = [self.cx.environment(); 2]);
        }
        // The bounds of a result may call a function, whose prototype is then needed first.
        announced.sort_by_key(|it| {
            it.routine.result.is_some_and(|(_, ty)| ty.kind.dimensions().next().is_some())
        });
        let (mut prototypes, all) = (Vec::new(), self.cx.environment());
        for Announced { symbol, routine, span, contexts } in announced {
            self.enter(routine, contexts[0]);
            let (prototype, scope) = self.kept_scope(span, |c| c.prototype(routine, span));
            self.cx.define(symbol, Meaning::Function(prototype.function));
            self.routines.insert(prototype.function, routine);
            prototypes.push((prototype, scope, span, contexts[1]));
        }
        self.routines.sort_by_key(|_, routine| routine.name.span);
        for (prototype, scope, span, context) in prototypes {
            self.enter(self.routines[&prototype.function], context);
            self.body(prototype, scope, span);
        }
        self.cx.set_environment(all);
        self.current = None;
    }

    fn announce(&mut self, item: Item<'s>) -> Option<Announced<'s>> {
        let ItemKind::Routine(routine) = item.kind else { return None };
        let (before, symbol) =
            (self.cx.environment(), self.cx.declare(&ROUTINES, routine.name, Meaning::Pending));
        self.cx.assume(symbol);
        Some(Announced {
            symbol,
            routine,
            span: item.span,
            contexts: [before, self.cx.environment()],
        })
    }

    fn enter(&mut self, routine: Routine<'s>, context: Environment) {
        (self.current, self.is_in_function) = (Some(routine.name), routine.result.is_some());
        self.cx.set_environment(context);
    }

    fn prototype(&mut self, routine: Routine<'s>, span: Span) -> Prototype {
        let (failures, mut typing, mut parameters) =
            (self.cx.failures(), Typing::new(Site::Parameter), Vec::new());
        let mut result = None;
        self.apply(rule_for(routine), span, |c| {
            let inputs = routine.parameters.iter().map(|&(_, (_, ty))| ty);
            let output = routine.result.filter(|_| c.has(Switch::ResultBounds)).map(|(_, ty)| ty);
            c.infer_bound_types(inputs.chain(output), &mut typing);
            for &(mode, (names, ty)) in routine.parameters {
                let ty = c.ty(ty, &mut typing);
                parameters.extend(names.iter().map(|&name| {
                    c.cx.declare_variable(&VARIABLES, name, ty, Role::Parameter(mode))
                }));
            }
            typing.site = Site::Result;
            if let Some((name, ty)) = routine.result {
                let ty = c.ty(ty, &mut typing);
                result = Some(c.cx.declare_variable(&VARIABLES, name, ty, Role::Result));
            }
            c.limits(routine, &typing);
            Ok(())
        });
        parameters.extend(typing.bounds);
        let ty = result.map_or(TypeId::VOID, |result| self.cx.program.variables[result].ty);
        let function = Function {
            type_params: typing.params.into_iter().collect(),
            ..Function::new(routine.name, parameters, ty)
        };
        let items = [self.cx.take_hoisted(), typing.items].concat();
        Prototype {
            function: self.cx.add_function(function),
            result,
            items,
            is_well_formed: self.cx.failures() == failures,
        }
    }

    fn limits(&mut self, routine: Routine<'s>, typing: &Typing<'s>) {
        let failures = self.cx.failures();
        for &(variable, classes) in routine.limits {
            self.apply(&WHERE, variable.span, |c| {
                let param = c.own_type_variable(variable)?;
                // Half of a list would be enforced as if it were all, so every name is looked up first.
                let constraints: Vec<_> =
                    classes.iter().map(|&class| c.class(class)).collect::<Verdict<_>>()?;
                for (constraint, class) in constraints.into_iter().zip(classes) {
                    c.cx.declare_constraint(param, Some(constraint), class.span);
                }
                Ok(())
            });
        }
        if !routine.limits.is_empty() && self.cx.failures() == failures {
            typing
                .params
                .iter()
                .for_each(|&param| self.cx.declare_constraint(param, None, routine.name.span));
        }
    }

    fn own_type_variable(&mut self, name: Name<'s>) -> Verdict<ParamId> {
        if let Some(Symbol { meaning: Meaning::Type(ty), .. }) = self.cx.find(&TYPES, name.text)
            && let Type::Param(param) = self.cx.types()[ty]
        {
            return Ok(param);
        }
        self.cx.fail(Diagnostic::new(
            &BAD_CONSTRAINT,
            name.span,
            format!("`{name}` is not a type variable of this routine"),
        ))
    }

    fn class(&mut self, class: Name<'s>) -> Verdict<Constraint> {
        match class.text {
            "Eq" => Ok(Constraint::Equality),
            "Ord" => Ok(Constraint::Order),
            _ => {
                let refusal = Diagnostic::new(
                    &BAD_CONSTRAINT,
                    class.span,
                    format!("there is no class `{class}`"),
                );
                self.cx.fail(refusal.help("the classes are `Eq` and `Ord`"))
            }
        }
    }

    fn body(&mut self, prototype: Prototype, scope: KeptScope<'s>, span: Span) {
        let Prototype { function, result, mut items, is_well_formed } = prototype;
        let (routine, failures) = (self.routines[&function], self.cx.failures());
        self.mentioned_bounds.clear();
        self.has_where = !routine.limits.is_empty();
        items.extend(result.map(|result| self.cx.bind(result, None, span)));
        let block = |c: &mut Self| {
            items.extend(c.locals_and_statements(routine.body));
            let is_complete = is_well_formed
                && c.cx.failures() == failures
                && c.cx.is_intact(span)
                && !c.has_lost_terms(&items);
            c.check_usage(function, result, &items, is_complete);
            Ok(())
        };
        self.go_on_with(rule_for(routine), span, |c| {
            c.resume(scope, |c| c.apply(&BODY, span_of(routine.body), block));
            Ok(())
        });
        if let Some((variable, (name, _))) = result.zip(routine.result) {
            let value = self.cx.variable(variable, name.span);
            items.push(self.cx.statement(ExprKind::Return(Some(value)), name.span));
        }
        self.cx.set_body(function, &items, span);
    }
}

fn rule_for(routine: Routine<'_>) -> &'static Rule {
    if routine.result.is_some() { &FUNCTION } else { &PROCEDURE }
}
