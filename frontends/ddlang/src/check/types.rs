//! Types. What a new name means in one depends on where it is written.

use sem_core::diagnostic::count;
use sem_core::prelude::*;
use sem_core::rules::Rule;
use sem_core::types::ParamId;
use sem_core::{Map, Set};

use super::{DdLang, TYPES};
use crate::dialect::Switch;
use crate::rules::declarations::RECURSIVE_TYPE;
use crate::rules::types::*;
use crate::syntax::ast::{TypeExpr, TypeKind};

/// Where a type is written.
#[derive(Clone, Copy)]
pub(super) enum Site<'s> {
    /// In the declaration of this type.
    Declaration(Name<'s>),
    Parameter,
    Result,
    Local,
}

/// What checking some types needs to know, and what it finds.
pub(super) struct Typing<'s> {
    pub(super) site: Site<'s>,
    /// The type variables that they mention.
    pub(super) params: Set<ParamId>,
    /// The bounds that they add to a routine's parameters.
    pub(super) bounds: Vec<VarId>,
    /// What evaluates their bounds.
    pub(super) items: Vec<ExprId>,
    /// The type of each variable bound that some range pairs with a constant.
    pub(super) bound_types: Map<&'s str, TypeId>,
}

impl<'s> Typing<'s> {
    pub(super) fn new(site: Site<'s>) -> Typing<'s> {
        Typing {
            site,
            params: Set::default(),
            bounds: Vec::new(),
            items: Vec::new(),
            bound_types: Map::default(),
        }
    }

    /// The usual form of a rule, or that for a prototype, whose types can introduce names.
    pub(super) fn either(
        &self,
        usual: &'static Rule,
        in_prototype: &'static Rule,
    ) -> &'static Rule {
        if let Site::Parameter | Site::Result = self.site { in_prototype } else { usual }
    }
}

impl<'s> DdLang<'_, 's> {
    pub(super) fn ty(&mut self, ty: TypeExpr<'s>, typing: &mut Typing<'s>) -> TypeId {
        match ty.kind {
            TypeKind::Named(name, arguments) => {
                self.apply(typing.either(&TYPE_NAME, &M_TYPE_NAME), ty.span, |c| {
                    c.named(name, arguments, typing)
                })
            }
            TypeKind::Pointer(target) => {
                self.apply(typing.either(&POINTER, &M_POINTER), ty.span, |c| {
                    let target = c.ty(target, typing);
                    Ok(c.cx.intern(Type::Pointer(target)))
                })
            }
            TypeKind::Array(dimensions, element) => {
                self.apply(typing.either(&ARRAY, &M_ARRAY), ty.span, |c| {
                    let ranges: Vec<_> =
                        dimensions.iter().map(|&dimension| c.range(dimension, typing)).collect();
                    let element = c.ty(element, typing);
                    let wrap = |element, (inner, &index): (usize, _)| {
                        c.cx.intern(Type::Array { index, element, joined: inner > 0 })
                    };
                    Ok(ranges.iter().rev().enumerate().fold(element, wrap))
                })
            }
        }
    }

    fn named(
        &mut self,
        name: Name<'s>,
        arguments: &[TypeExpr<'s>],
        typing: &mut Typing<'s>,
    ) -> Verdict<TypeId> {
        let arguments: Vec<_> =
            arguments.iter().map(|argument| self.ty(argument, typing)).collect();
        match (typing.site, self.find_in_force(&TYPES, name)) {
            (Site::Parameter | Site::Result, None)
                if arguments.is_empty() && name.text.starts_with(char::is_uppercase) =>
            {
                // One letter or two is how a type variable is usually written.
                if let Some(near) =
                    (name.text.len() > 2).then(|| self.unknown_type(name).edit).flatten()
                {
                    self.cx.suspect_type_variable(name, &near.text);
                }
                let param = self.cx.program.types.add_param(name);
                let ty = self.cx.intern(Type::Param(param));
                self.cx.declare(&TYPES, name, Meaning::Type(ty));
            }
            (Site::Declaration(own), Some(found))
                if found.span == own.span && name.text == own.text =>
            {
                return self.recursive(name, own);
            }
            (Site::Declaration(_), Some(later @ Symbol { meaning: Meaning::Pending, .. })) => {
                let help = "move that up; two types cannot mention each other, but a tuple can point to itself";
                return self.cx.fail(TYPES.too_early(name, later).help(help));
            }
            (_, Some(plain @ Symbol { meaning: Meaning::Type(_), .. }))
                if !arguments.is_empty() =>
            {
                return self.cx.fail(wrong_arity(name, plain, 0, arguments.len()));
            }
            _ => {}
        }
        let Some(symbol) = self.find_in_force(&TYPES, name) else {
            return self.cx.fail_unknown(name, self.unknown_type(name));
        };
        let symbol = self.cx.use_symbol(&TYPES, name, symbol)?;
        let arity = match symbol.meaning {
            Meaning::Generic(generic) if self.cx.generic_arity(generic) == arguments.len() => {
                return Ok(self.cx.apply_generic(generic, &arguments));
            }
            Meaning::Type(ty) if arguments.is_empty() => {
                if let Type::Param(param) = self.cx.types()[ty] {
                    typing.params.insert(param);
                    self.cx.turns_out_to_be(typing.either(&TYPE_VARIABLE, &M_TYPE_VARIABLE));
                } else if symbol.span.is_built_in() && self.cx.types().nominal(ty).is_none() {
                    self.cx.turns_out_to_be(typing.either(&BASIC, &M_BASIC));
                }
                return Ok(ty);
            }
            Meaning::Generic(generic) => self.cx.generic_arity(generic),
            _ => 0,
        };
        self.cx.fail(wrong_arity(name, symbol, arity, arguments.len()))
    }

    fn unknown_type(&self, name: Name<'s>) -> Diagnostic {
        let unknown = self.cx.unknown_name(&TYPES, name);
        let is_of_library = crate::library::UNITS.iter().any(|unit| unit.name == name.text);
        match name.text {
            _ if is_of_library && !self.has(Switch::Library) => {
                unknown.for_lack_of(Switch::Library)
            }
            "string" | "String" if !self.has(Switch::Strings) => {
                unknown.for_lack_of(Switch::Strings)
            }
            "Float" if !self.has(Switch::CapitalFloat) => unknown.for_lack_of(Switch::CapitalFloat),
            _ => unknown,
        }
    }

    fn recursive(&mut self, name: Name<'s>, own: Name<'s>) -> Verdict<TypeId> {
        let refusal = Diagnostic::new(
            &RECURSIVE_TYPE,
            name.span,
            format!("`{name}` is defined in terms of itself"),
        )
        .related(own.span, "the type being declared")
        .help(format!(
            "only a field of a tuple may do that, as `pointer of {name}`, with the same parameters"
        ));
        self.cx.fail(refusal)
    }
}

fn wrong_arity(name: Name<'_>, symbol: Symbol, arity: usize, given: usize) -> Diagnostic {
    let message =
        format!("the type `{name}` takes {}, but is given {given}", count(arity, "argument"));
    let help =
        (arity > 0).then(|| format!("write `{name} of ({})`", vec!["…"; arity.min(9)].join(", ")));
    Diagnostic::new(&TYPE_ARITY, name.span, message)
        .related(symbol.span, "declared here")
        .maybe_help(help)
}
