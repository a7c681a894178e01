//! The members of classes and records, inherited ones included.

use std::ops::Range;

use super::{Namespace, PerNamespace, SymbolId};
use crate::Map;
use crate::hierarchy::Inherited;
use crate::types::{Type, TypeId, Types};

#[derive(Default)]
pub(crate) struct Members<'s>(PerNamespace<Map<&'s str, Overloads>>);

/// The members of one name, by their number of parameters where that tells them apart.
type Overloads = Vec<(Option<usize>, Inherited<Member>)>;

#[derive(Clone, Copy)]
pub(crate) struct Member {
    pub(crate) symbol: SymbolId,
    pub(crate) owner: TypeId,
}

impl<'s> Members<'s> {
    /// The members of a class must be inserted after those of its ancestors.
    pub(crate) fn insert(&mut self, types: &Types, space: &Namespace, name: &'s str, new: Member) {
        let overloads = self.0.get_mut(space.noun).entry(name).or_default();
        let position = overloads.iter().position(|&(arity, _)| arity == space.arity);
        let (_, definitions) = match position {
            Some(position) => &mut overloads[position],
            None => overloads.push_mut((space.arity, Inherited::default())),
        };
        definitions.define(heirs(types, new.owner), new);
    }

    /// With no arity, any overload will do.
    pub(crate) fn find(
        &self,
        types: &Types,
        (noun, arity): (&str, Option<usize>),
        owner: TypeId,
        name: &str,
    ) -> Option<Member> {
        let overloads = self.0.get(noun)?.get(name)?.iter();
        let mut fitting = overloads.filter(|(own, _)| arity.is_none() || *own == arity);
        fitting.find_map(|(_, definitions)| definitions.at(heirs(types, owner).start))
    }

    /// Whether any type has a member of this name.
    pub(crate) fn has_any(&self, noun: &str, name: &str) -> bool {
        self.0.get(noun).is_some_and(|names| names.contains_key(name))
    }

    /// Every member name in a name space, and whether `owner` has it.
    pub(crate) fn names(
        &self,
        types: &Types,
        noun: &str,
        owner: TypeId,
    ) -> impl Iterator<Item = (&'s str, bool)> {
        let position = heirs(types, owner).start;
        let entries = self.0.get(noun).into_iter().flatten();
        entries.map(move |(name, definitions)| {
            (*name, definitions.iter().any(|(_, own)| own.at(position).is_some()))
        })
    }
}

/// The positions of the types that get a type's members. A record counts as a class with no
/// descendants, placed after all the classes.
fn heirs(types: &Types, owner: TypeId) -> Range<u32> {
    let after_classes = |position: usize| {
        let position = (types.classes.preorder().len() + position) as u32;
        position..position + 1
    };
    match types[owner] {
        Type::Class(class) => types.classes.descendants(class),
        Type::Nominal(id, _) => after_classes(1 + id.index()),
        _ => after_classes(0),
    }
}
