//! Abstract types. One is equal only to itself, but its own code, and the back ends, see the type
//! that represents it.

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Nominal, NominalId, Shape, Substitution, Type, TypeId, Types};
use crate::limits::descend;

impl Nominal {
    pub(crate) fn is_abstract(&self) -> bool {
        matches!(self.shape, Shape::Abstract(_))
    }

    /// The type that represents an abstract one, in terms of its parameters.
    pub fn representation(&self) -> Option<TypeId> {
        if let Shape::Abstract(representation) = self.shape { representation } else { None }
    }
}

impl Types {
    /// The declaration of a type, if it is an abstract one.
    pub fn abstraction(&self, ty: TypeId) -> Option<NominalId> {
        let Type::Nominal(id, _) = self[ty] else { return None };
        self.nominals[id].is_abstract().then_some(id)
    }

    /// Whether an abstract type occurs anywhere in a type.
    pub(crate) fn has_abstract_part(&self, ty: TypeId) -> bool {
        self.facts(ty).abstracted
    }

    /// Replaces abstract types. `by` gives the replacement for one, in terms of its parameters.
    pub(crate) fn replace_abstract(
        &mut self,
        ty: TypeId,
        by: &impl Fn(NominalId, &Nominal) -> Option<TypeId>,
        done: &mut FxHashMap<TypeId, TypeId>,
    ) -> TypeId {
        if !self.has_abstract_part(ty) {
            return ty;
        }
        if let Some(&new) = done.get(&ty) {
            return new;
        }
        let replacement = self.abstraction(ty).and_then(|id| by(id, &self.nominals[id]));
        let mut replace = |types: &mut Types, ty| descend(|| types.replace_abstract(ty, by, done));
        let new = match (self[ty].clone().with_parts(|part| replace(self, part)), replacement) {
            (Type::Nominal(id, arguments), Some(replacement)) => {
                let substitution = Substitution::of_types(&self.nominals[id].params, &arguments);
                let replacement = replace(self, replacement);
                self.substitute(replacement, &substitution)
            }
            (rebuilt, _) => self.intern(rebuilt),
        };
        done.insert(ty, new);
        new
    }

    /// Whether an abstract type would be endless if `representation` stood for it. It may occur there
    /// only in the field of a record, and with a pointer on the way.
    pub(crate) fn would_contain_itself(&self, own: NominalId, representation: TypeId) -> bool {
        let (mut pending, mut seen) = (vec![(representation, false, false)], FxHashSet::default());
        while let Some((ty, is_in_field, is_pointed_at)) = pending.pop() {
            if is_in_field && is_pointed_at || !seen.insert((ty, is_in_field, is_pointed_at)) {
                continue;
            }
            if self.abstraction(ty) == Some(own) {
                return true;
            }
            let points = is_pointed_at || matches!(self[ty], Type::Pointer(_));
            let parts = self[ty].parts().chain(self.nominal(ty).and_then(Nominal::representation));
            pending.extend(parts.map(|part| (part, is_in_field, points)));
            let fields = self.record_fields(ty).unwrap_or_default().iter();
            pending.extend(fields.map(|&field| (self.fields[field].ty, true, points)));
        }
        false
    }

    /// The name of the collection that a pointer type holds the first cell of, if it does.
    pub fn collection(&self, pointer: TypeId) -> Option<&str> {
        let Type::Pointer(cell) = self[pointer] else { return None };
        let Type::Nominal(id, _) = self[cell] else { return None };
        self.collections.get(&id).map(|name| name.as_str())
    }
}
