//! Subtyping, which each language assembles from a few kinds of relation.

use super::{Type, TypeId, Types};

/// One reason for a type to be accepted in place of another.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum Relation {
    /// A class is a subtype of its ancestors.
    Inheritance,
    /// The null type is a subtype of every type that has null as a value.
    Null,
    /// The first basic type is a subtype of the second, to which its values are converted.
    Widening(TypeId, TypeId),
}

/// A subtype order: the reflexive and transitive closure of some relations, which has no cycle.
///
/// It ignores bounds, so a range and its host type are subtypes of each other.
#[derive(Clone, Copy, Debug)]
pub struct Subtyping(pub &'static [Relation]);

impl Subtyping {
    /// Whether a value of type `sub` may stand where a `sup` is expected.
    ///
    /// The answer is yes wherever an error has hidden the truth.
    pub fn holds(self, types: &Types, sub: TypeId, sup: TypeId) -> bool {
        types.same(sub, sup)
            || sub == TypeId::ERROR
            || sup == TypeId::ERROR
            || self.0.iter().any(|&relation| self.holds_by(relation, types, sub, sup))
    }

    fn holds_by(self, relation: Relation, types: &Types, sub: TypeId, sup: TypeId) -> bool {
        match (relation, &types[sub], &types[sup]) {
            (Relation::Inheritance, &Type::Class(sub), &Type::Class(sup)) => {
                types.classes.is_subclass(sub, sup) || types.classes[sub].incomplete
            }
            (Relation::Null, Type::Null, _) => types.is_nullable(sup),
            (Relation::Widening(from, to), ..) => {
                types.same(sub, from) && self.holds(types, to, sup)
            }
            _ => false,
        }
    }

    /// Whether a basic type has a proper supertype.
    pub(crate) fn widens(self, ty: TypeId) -> bool {
        self.0.iter().any(|relation| matches!(relation, Relation::Widening(from, _) if *from == ty))
    }

    /// The greater of two types, if one is a subtype of the other.
    pub(crate) fn greater(self, types: &Types, a: TypeId, b: TypeId) -> Option<TypeId> {
        let greater = [(a, b), (b, a)].into_iter().find(|&(sub, sup)| self.holds(types, sub, sup));
        greater.map(|(_, sup)| types.erase(sup))
    }
}
