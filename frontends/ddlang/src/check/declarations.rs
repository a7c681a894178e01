//! Type declarations.

use sem_core::Map;
use sem_core::prelude::*;
use sem_core::symbols::SymbolId;
use sem_core::types::ParamId;

use super::blocks::{Block, BlockKind, Heading};
use super::tuples::Tuple;
use super::types::{Site, Typing};
use super::{CONSTANTS, DdLang, TYPES};
use crate::dialect::Switch;
use crate::rules::abstract_types::{IMPLEMENT, SPEC};
use crate::rules::declarations::*;
use crate::syntax::ast::{Definition, ItemKind};

/// The declaration of a type.
struct Declared<'s> {
    name: Name<'s>,
    parameters: &'s [Name<'s>],
    definition: Definition<'s>,
    span: Span,
    /// Whether it follows a routine of its block.
    is_late: bool,
    /// What it declares. The representation of an abstract type declares nothing.
    symbol: Option<SymbolId>,
}

impl<'s> DdLang<'_, 's> {
    pub(super) fn type_declarations(&mut self) {
        self.survey_tuples();
        let mut names = Map::<_, usize>::default();
        if !self.abstracts.is_empty() {
            let all = (0..self.blocks.len()).flat_map(|block| self.types_of(block));
            all.for_each(|declared| *names.entry(declared.name.text).or_default() += 1);
        }
        let announced: Vec<_> =
            (0..self.blocks.len()).map(|block| self.announce_types(block, &names)).collect();
        for (block, types) in announced.into_iter().enumerate() {
            self.block = block;
            let Block { kind, span, .. } = self.blocks[block];
            match kind {
                BlockKind::Plain => types.into_iter().for_each(|it| self.define_type(it)),
                BlockKind::Spec(_) => self.apply(&SPEC, span, |_| Ok(())),
                BlockKind::Implement(heading) => self.apply(&IMPLEMENT, span, |c| {
                    c.implementation_types(heading, types, span);
                    Ok(())
                }),
            }
        }
    }

    fn types_of(&self, block: usize) -> Vec<Declared<'s>> {
        let (mut all, mut is_late) = (Vec::new(), false);
        for item in self.blocks[block].items.iter().filter(|it| !self.repeated.contains(&it.span)) {
            is_late |= matches!(item.kind, ItemKind::Routine(_));
            if let ItemKind::Type(name, parameters, definition) = item.kind {
                all.push(Declared {
                    name,
                    parameters,
                    definition,
                    span: item.span,
                    is_late,
                    symbol: None,
                });
            }
        }
        all
    }

    /// Declares the names of a block that all the file can use. No mark ends an `implement`, so a type
    /// that follows its routines, and has a name of its own, is taken to belong to the code that uses it.
    fn announce_types(&mut self, block: usize, names: &Map<&'s str, usize>) -> Vec<Declared<'s>> {
        let (own, mut types) = (self.blocks[block].heading(), self.types_of(block));
        if let Some(Heading { name, .. }) = own {
            let shared = &self.abstracts[name.text];
            if shared.heading.name.span == name.span
                && shared.spec.or(shared.implementation) == Some(block)
                || self.blocks[block].is_spec() && !self.is_notes
            {
                self.declare_abstract(name, shared.ty);
            }
        }
        for declared in &mut types {
            let text = declared.name.text;
            let is_unique = names.get(text) == Some(&1) && !self.abstracts.contains_key(text);
            if own.is_none() || declared.is_late && is_unique {
                declared.symbol =
                    Some(self.declare_attempt(&TYPES, declared.name, Meaning::Pending));
            }
        }
        types
    }

    fn implementation_types(
        &mut self,
        heading: Heading<'s>,
        mut types: Vec<Declared<'s>>,
        span: Span,
    ) {
        self.check_heading(heading);
        // The constants of an enumeration go wherever its name does.
        let is_for_all = |it: &mut Declared<'s>| {
            it.symbol.is_some() && matches!(it.definition, Definition::Enumeration(_))
        };
        Vec::from_iter(types.extract_if(.., is_for_all))
            .into_iter()
            .for_each(|it| self.define_type(it));
        let representation = types.iter().position(|it| it.name.text == heading.name.text);
        let ((), helpers) = self.kept_scope(span, |c| {
            let own = c.blocks[c.block].ty.filter(|&ty| ty != c.abstracts[heading.name.text].ty);
            own.into_iter().for_each(|ty| c.declare_abstract(heading.name, ty));
            for (position, declared) in types.iter_mut().enumerate() {
                if declared.symbol.is_none() && Some(position) != representation {
                    declared.symbol = Some(c.declare_helper(declared.name, heading));
                }
            }
            types.into_iter().for_each(|it| c.define_type(it));
        });
        self.blocks[self.block].helpers = Some(helpers);
        if representation.is_none() {
            self.refuse_missing_type(heading);
        }
    }

    fn declare_helper(&mut self, name: Name<'s>, heading: Heading<'s>) -> SymbolId {
        if name.text == heading.name.text && !self.is_notes {
            let refusal =
                Diagnostic::new(&DUPLICATE_TYPE, name.span, format!("`{name}` is declared twice"));
            self.cx.report(
                refusal
                    .help(format!("start another implementation with `implement {name} … where`")),
            );
            return self.cx.redeclare(&TYPES, name, Meaning::Error);
        }
        self.declare_attempt(&TYPES, name, Meaning::Pending)
    }

    fn define_type(&mut self, declared: Declared<'s>) {
        let Declared { name, parameters, definition, span, symbol, .. } = declared;
        if self.has(Switch::FreeConstants)
            && (self.is_notes || self.blocks[self.block].is_implement())
        {
            self.declare_free_constants(definition);
        }
        let params: Vec<_> =
            parameters.iter().map(|&it| self.cx.program.types.add_param(it)).collect();
        let ty = self.definition(name, (parameters, &params), definition, span);
        match symbol {
            Some(symbol) => {
                let meaning = self.cx.type_meaning(params, ty);
                self.cx.define(symbol, meaning);
            }
            None => self.represent(Heading { name, parameters }, &params, ty),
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
                for (&name, meaning) in constants.iter().zip(meanings) {
                    let earlier = c.cx.find(&CONSTANTS, name.text);
                    match earlier.is_some_and(|it| it.span.start < span.start) {
                        true => c.declare_attempt(&CONSTANTS, name, meaning),
                        false => c.cx.declare(&CONSTANTS, name, meaning),
                    };
                }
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
