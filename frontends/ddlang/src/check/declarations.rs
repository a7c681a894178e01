//! Type declarations.

use sem_core::prelude::*;
use sem_core::types::ParamId;

use super::tuples::Tuple;
use super::types::{Site, Typing};
use super::{CONSTANTS, DdLang, TYPES};
use crate::dialect::Switch;
use crate::rules::declarations::*;
use crate::syntax::ast::{Definition, Item, ItemKind};

impl<'s> DdLang<'_, 's> {
    pub(super) fn type_declarations(&mut self, items: &[Item<'s>]) {
        self.survey_tuples(items);
        let announce = |item: &Item<'s>| match item.kind {
            ItemKind::Type(name, parameters, definition) => Some((
                self.cx.declare(&TYPES, name, Meaning::Pending),
                name,
                parameters,
                definition,
                item.span,
            )),
            _ => None,
        };
        for (symbol, name, parameters, definition, span) in
            items.iter().filter_map(announce).collect::<Vec<_>>()
        {
            let params: Vec<_> = parameters
                .iter()
                .map(|&parameter| self.cx.program.types.add_param(parameter))
                .collect();
            let ty = self.definition(name, (parameters, &params), definition, span);
            let meaning = self.cx.type_meaning(params, ty);
            self.cx.define(symbol, meaning);
        }
    }

    fn definition(
        &mut self,
        name: Name<'s>,
        parameters: (&'s [Name<'s>], &[ParamId]),
        definition: Definition<'s>,
        span: Span,
    ) -> TypeId {
        match definition {
            Definition::Enumeration(constants) => self.apply(&ENUMERATION, span, |c| {
                let (ty, meanings) = c.cx.add_enum(name, constants);
                constants
                    .iter()
                    .zip(meanings)
                    .for_each(|(&name, meaning)| _ = c.cx.declare(&CONSTANTS, name, meaning));
                Ok(c.with_parameters(name, parameters, span, |_, _| ty))
            }),
            Definition::Synonym(ty) => self.apply(&SYNONYM, span, |c| {
                Ok(c.with_parameters(name, parameters, span, |c, typing| c.ty(ty, typing)))
            }),
            Definition::Tuple(groups) => self.apply(&TUPLE, span, |c| {
                Ok(c.with_parameters(name, parameters, span, |c, typing| {
                    c.tuple(Tuple { name, parameters: parameters.0, groups }, parameters.1, typing)
                }))
            }),
        }
    }

    /// Checks a definition with its type parameters in scope, and requires it to mention them all.
    fn with_parameters(
        &mut self,
        name: Name<'s>,
        (names, params): (&[Name<'s>], &[ParamId]),
        span: Span,
        define: impl FnOnce(&mut Self, &mut Typing<'s>) -> TypeId,
    ) -> TypeId {
        let (failures, mut typing) = (self.cx.failures(), Typing::new(Site::Declaration(name)));
        let ty = self.scope(span, |c| {
            for (&name, &param) in names.iter().zip(params) {
                let ty = c.cx.intern(Type::Param(param));
                c.cx.declare(&TYPES, name, Meaning::Type(ty));
            }
            define(c, &mut typing)
        });
        if self.has(Switch::UnusedTypeParameters) {
            return ty;
        }
        let is_certain = self.cx.failures() == failures && self.cx.is_intact(span);
        for (unused, _) in names
            .iter()
            .zip(params)
            .filter(|(_, param)| is_certain && !typing.params.contains(*param))
        {
            let message =
                format!("the definition of `{name}` does not use its parameter `{unused}`");
            self.cx.report(
                Diagnostic::new(&UNUSED_TYPE_PARAMETER, unused.span, message)
                    .help("use it, or remove it")
                    .for_lack_of(Switch::UnusedTypeParameters),
            );
        }
        ty
    }
}
