//! The members of classes and records, inherited ones included.

use std::ops::Range;

use super::{PerNamespace, SymbolId};
use crate::Map;
use crate::hierarchy::Inherited;
use crate::types::{Type, TypeId, Types};

#[derive(Default)]
pub(crate) struct Members<'s>(PerNamespace<Map<&'s str, Inherited<Member>>>);

#[derive(Clone, Copy)]
pub(crate) struct Member {
    pub(crate) symbol: SymbolId,
    pub(crate) owner: TypeId,
}

impl<'s> Members<'s> {
    /// The members of a class must be inserted after those of its ancestors.
    pub(crate) fn insert(&mut self, types: &Types, noun: &'static str, name: &'s str, new: Member) {
        let heirs = heirs(types, new.owner);
        self.0.get_mut(noun).entry(name).or_default().define(heirs, new);
    }

    pub(crate) fn find(
        &self,
        types: &Types,
        noun: &str,
        owner: TypeId,
        name: &str,
    ) -> Option<Member> {
        self.0.get(noun)?.get(name)?.at(heirs(types, owner).start)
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
        entries.map(move |(name, definitions)| (*name, definitions.at(position).is_some()))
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
