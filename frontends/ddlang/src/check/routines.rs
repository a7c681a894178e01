//! Functions and procedures: their prototypes, and then their bodies.

use sem_core::Set;
use sem_core::check::{Constraint, KeptScope};
use sem_core::ir::Function;
use sem_core::prelude::*;
use sem_core::rules::{Environment, Rule};
use sem_core::symbols::SymbolId;
use sem_core::types::ParamId;

use super::abstract_types::Abstract;
use super::blocks::family;
use super::overloads::Standing;
use super::statements::span_of;
use super::synonyms::Routines;
use super::types::{Site, Typing};
use super::{DdLang, ROUTINES, TYPES, VARIABLES};
use crate::dialect::Switch;
use crate::rules::abstract_types::HEADER;
use crate::rules::declarations::*;
use crate::rules::statements::BODY;
use crate::syntax::ast::{ItemKind, Routine};

/// A routine whose name has been declared.
#[derive(Clone, Copy)]
struct Announced<'s> {
    symbol: SymbolId,
    routine: Routine<'s>,
    span: Span,
    block: usize,
    /// The routines that the rules let its prototype see, and its body, unless those are all.
    contexts: Option<[Environment; 2]>,
}

/// What a prototype leaves for its body.
struct Prototype {
    function: FuncId,
    result: Option<VarId>,
    /// What evaluates the bounds of the result.
    items: Vec<ExprId>,
    is_well_formed: bool,
}

/// A routine whose body is still to be checked.
type Waiting<'s> = (Announced<'s>, Prototype, KeptScope<'s>);

impl<'s> DdLang<'_, 's> {
    pub(super) fn routine_declarations(&mut self) {
        let mut announced = self.announce_routines();
        // The bounds of a result may call a function, whose prototype is then needed first.
        announced.sort_by_key(|it| {
            it.routine.result.is_some_and(|(_, ty)| ty.kind.dimensions().next().is_some())
        });
        let (mut waiting, all) = (Vec::new(), self.cx.environment());
        for of_one_block in announced.chunk_by(|one, other| one.block == other.block) {
            self.within(of_one_block[0].block, |c| {
                waiting.extend(of_one_block.iter().filter_map(|&it| c.declare_routine(it)));
            });
            self.cx.set_environment(all);
        }
        self.routines.sort_by_key(|_, routine| routine.name.span);
        self.complete_abstract_types();
        let assumed = self.declare_assumed();
        self.cx.set_environment(all);
        self.bodies(waiting, &assumed);
        self.cx.assume_again(&assumed);
        self.current = None;
    }

    fn announce_routines(&mut self) -> Vec<Announced<'s>> {
        let (mut all, mut seen) = (Vec::new(), Set::default());
        let is_in_order = !self.has(Switch::ForwardCalls) && self.abstracts.is_empty();
        let may_repeat = self.is_notes || !self.abstracts.is_empty();
        for block in 0..self.blocks.len() {
            for item in self.blocks[block].items.clone() {
                let (ItemKind::Routine(routine) | ItemKind::Header(routine)) = item.kind else {
                    continue;
                };
                let (name, before) = (routine.name, self.cx.environment());
                let is_no_clash = may_repeat
                    && (seen.insert((name.text, family(&self.blocks, block))) || self.is_notes);
                let symbol = match is_no_clash && self.cx.find(&ROUTINES, name.text).is_some() {
                    true => self.cx.redeclare(&ROUTINES, name, Meaning::Pending),
                    false => self.cx.declare(&ROUTINES, name, Meaning::Pending),
                };
                self.cx.assume(symbol);
                let contexts = is_in_order.then(|| [before, self.cx.environment()]);
                all.push(Announced { symbol, routine, span: item.span, block, contexts });
            }
        }
        all
    }

    /// Checks a prototype. A header has nothing more to check.
    fn declare_routine(&mut self, it: Announced<'s>) -> Option<Waiting<'s>> {
        let Announced { symbol, routine, span, block, contexts } = it;
        self.enter(routine, None, contexts.map(|it| it[0]));
        let (prototype, scope) = self.kept_scope(span, |c| c.prototype(routine, span));
        let (function, is_header) = (prototype.function, routine.body.is_empty());
        self.cx.define(symbol, Meaning::Function(function));
        let standing = match self.replaced.get(&routine.name.span) {
            Some(&next) => Standing::Replaced(next),
            None if is_header => Standing::Specified,
            None => Standing::Defined,
        };
        self.homes.insert(function, (block, standing));
        if self.blocks[block].heading().is_some() && !matches!(standing, Standing::Replaced(_)) {
            self.members.entry(block).or_default().entry(routine.name.text).or_insert(function);
        }
        if standing == Standing::Defined {
            self.routines.insert(function, routine);
        } else {
            self.cx.leave_unimplemented(function);
        }
        (!is_header).then_some((it, prototype, scope))
    }

    /// The routines that a `spec` or an `implement` declares.
    pub(super) fn routines_of(&self, block: usize) -> Routines<'s> {
        self.members.get(&block).cloned().unwrap_or_default()
    }

    /// Compares each `implement` with its `spec`, and adds the routines that need not be written.
    fn complete_abstract_types(&mut self) {
        for block in 0..self.blocks.len() {
            let Some((heading, ty)) = self.blocks[block].heading().zip(self.blocks[block].ty)
            else {
                continue;
            };
            let &Abstract { spec, implementation, .. } = &self.abstracts[heading.name.text];
            self.block = block;
            if self.blocks[block].is_implement() {
                self.within(block, Self::check_against_spec);
            } else if spec != Some(block) || implementation.is_some() {
                continue;
            }
            let mut own = spec.map(|spec| self.routines_of(spec)).unwrap_or_default();
            own.extend(self.routines_of(block));
            if spec.is_none() {
                self.assume_library_spec(heading.name.text, ty, &own);
            }
            self.assume_copy_and_destroy(heading.name, ty, &own);
        }
    }

    /// An earlier attempt is checked only once some call has turned out to mean it.
    fn bodies(&mut self, mut waiting: Vec<Waiting<'s>>, assumed: &[SymbolId]) {
        let (all, mut checked) = (self.cx.environment(), 0);
        loop {
            let is_due = |(_, Prototype { function, .. }, _): &mut Waiting<'s>| {
                self.routines.contains_key(function) || self.revived.contains(function)
            };
            let mut due = Vec::from_iter(waiting.extract_if(.., is_due)).into_iter().peekable();
            checked += due.len();
            if due.len() == 0 {
                self.cx.routines_in_notes = self.is_notes.then_some(checked);
                return;
            }
            while let Some(block) = due.peek().map(|it| it.0.block) {
                self.within(block, |c| {
                    c.cx.assume_again(assumed);
                    while let Some((it, prototype, scope)) = due.next_if(|it| it.0.block == block) {
                        c.enter(it.routine, Some(prototype.function), it.contexts.map(|it| it[1]));
                        c.body(it.routine, prototype, scope, it.span);
                    }
                });
                self.cx.set_environment(all);
            }
        }
    }

    fn enter(
        &mut self,
        routine: Routine<'s>,
        function: Option<FuncId>,
        context: Option<Environment>,
    ) {
        (self.current, self.is_in_function) =
            (Some((routine.name, function)), routine.result.is_some());
        context.into_iter().for_each(|context| self.cx.set_environment(context));
    }

    fn prototype(&mut self, routine: Routine<'s>, span: Span) -> Prototype {
        let (failures, mut typing, mut parameters) =
            (self.cx.failures(), Typing::new(Site::Parameter), Vec::new());
        let mut result = None;
        self.apply(self.rule_for(routine), span, |c| {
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

    fn body(
        &mut self,
        routine: Routine<'s>,
        prototype: Prototype,
        scope: KeptScope<'s>,
        span: Span,
    ) {
        let Prototype { function, result, mut items, is_well_formed } = prototype;
        let failures = self.cx.failures();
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
        self.go_on_with(self.rule_for(routine), span, |c| {
            c.resume(scope, |c| c.apply(&BODY, span_of(routine.body), block));
            Ok(())
        });
        if let Some((variable, (name, _))) = result.zip(routine.result) {
            let value = self.cx.variable(variable, name.span);
            items.push(self.cx.statement(ExprKind::Return(Some(value)), name.span));
        }
        self.cx.set_body(function, &items, span);
    }

    /// Of an earlier attempt, only the header is sure to be checked.
    fn rule_for(&self, routine: Routine<'s>) -> &'static Rule {
        match routine.result {
            _ if routine.body.is_empty() || self.replaced.contains_key(&routine.name.span) => {
                &HEADER
            }
            Some(_) => &FUNCTION,
            None => &PROCEDURE,
        }
    }
}
