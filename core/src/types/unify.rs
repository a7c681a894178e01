//! Unification: making two types equal by finding the unknown types and bounds in them.

use rustc_hash::{FxHashMap, FxHashSet};

use super::substitute::Rewrite;
use super::{Base, Bound, Type, TypeId, Types};
use crate::limits::descend;

/// The unknowns of a check, and what has been found for them.
#[derive(Default)]
pub(crate) struct Unifier {
    types: Vec<Option<TypeId>>,
    bounds: Vec<Option<Bound>>,
    /// The unknowns whose values may have any bounds.
    boundless: FxHashSet<TypeId>,
}

/// Two index ranges that have to be equal when the program runs.
#[derive(Clone, Copy)]
pub(crate) struct SameBounds {
    pub(crate) expected: TypeId,
    pub(crate) found: TypeId,
    /// Whether the unified types are pointers to them. If the pointer is null, there is no array.
    pub(crate) is_pointed_at: bool,
}

/// How a part of a type is reached from the whole.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Way {
    Whole,
    Part,
    /// The whole is a pointer, and this is in what it points at.
    Target,
    /// Its bounds are not compared. Each array knows its own, so its indices are still checked.
    Unchecked,
}

impl Way {
    fn through(self, ty: &Type) -> Way {
        match (self, ty) {
            (Way::Whole, Type::Pointer(_)) => Way::Target,
            (_, Type::Pointer(_)) => Way::Unchecked,
            (Way::Whole, _) => Way::Part,
            _ => self,
        }
    }
}

impl Unifier {
    pub(crate) fn fresh_type(&mut self, types: &mut Types) -> TypeId {
        self.types.push(None);
        types.intern(Type::Unknown(self.types.len() as u32 - 1))
    }

    /// Lets the values of an unknown type differ in their bounds.
    pub(crate) fn free_bounds_of(&mut self, unknown: TypeId) {
        self.boundless.insert(unknown);
    }

    pub(crate) fn fresh_bound(&mut self) -> Bound {
        self.bounds.push(None);
        Bound { base: Base::Unknown(self.bounds.len() as u32 - 1), offset: 0 }
    }

    /// Unifies two types but for their bounds, and says which of those may still differ.
    pub(crate) fn unify(
        &mut self,
        types: &mut Types,
        expected: TypeId,
        found: TypeId,
    ) -> Option<Vec<SameBounds>> {
        let mut later = Vec::new();
        let mut seen = FxHashSet::default();
        let mut pending = vec![(expected, found, Way::Whole)];
        while let Some((expected, found, way)) = pending.pop() {
            let way = if self.boundless.contains(&expected) { Way::Unchecked } else { way };
            let (expected, found) = (self.head(types, expected), self.head(types, found));
            if expected == found || !seen.insert((expected, found, way)) {
                continue;
            }
            match (&types[expected], &types[found]) {
                (&Type::Unknown(unknown), _) => self.solve(types, unknown, found)?,
                (_, &Type::Unknown(unknown)) => self.solve(types, unknown, expected)?,
                (&Type::Range(_, a, b), &Type::Range(_, c, d)) if types.same(expected, found) => {
                    if !(self.unify_bounds(a, c) & self.unify_bounds(b, d)) && way != Way::Unchecked
                    {
                        later.push(SameBounds {
                            expected,
                            found,
                            is_pointed_at: way == Way::Target,
                        });
                    }
                }
                (Type::Range(..), _) | (_, Type::Range(..)) if types.same(expected, found) => {}
                (a, b) if a.with_parts(|_| TypeId::VOID) == b.with_parts(|_| TypeId::VOID) => {
                    let first = pending.len();
                    pending.extend(a.parts().zip(b.parts()).map(|(x, y)| (x, y, way.through(a))));
                    pending[first..].reverse();
                }
                _ => return None,
            }
        }
        Some(later)
    }

    fn solve(&mut self, types: &mut Types, unknown: u32, solution: TypeId) -> Option<()> {
        let solution = self.resolve(types, solution);
        let (mut pending, mut seen) = (vec![solution], FxHashSet::default());
        while let Some(part) = pending.pop() {
            if types[part] == Type::Unknown(unknown) {
                return None;
            }
            pending.extend(types[part].parts().filter(|&p| types.is_unsolved(p) && seen.insert(p)));
        }
        self.types[unknown as usize] = Some(solution);
        Some(())
    }

    /// Whether two bounds are now sure to be equal.
    fn unify_bounds(&mut self, a: Bound, b: Bound) -> bool {
        let (a, b) = (self.bound(a), self.bound(b));
        let (unknown, offset, other) = match (a.base, b.base) {
            _ if a.base == b.base => return a == b,
            (Base::Unknown(unknown), _) => (unknown, a.offset, b),
            (_, Base::Unknown(unknown)) => (unknown, b.offset, a),
            _ => return false,
        };
        self.bounds[unknown as usize] = Some(other.plus(offset.wrapping_neg()));
        true
    }

    /// Replaces a solved unknown at the top of a type.
    fn head(&self, types: &Types, mut ty: TypeId) -> TypeId {
        while let Some(solution) = self.leaf(&types[ty]) {
            ty = solution;
        }
        ty
    }

    /// Replaces every solved unknown in a type.
    pub(crate) fn resolve(&self, types: &mut Types, ty: TypeId) -> TypeId {
        descend(|| types.rewrite(ty, self, &mut FxHashMap::default()))
    }

    pub(crate) fn resolve_bound(&self, bound: Bound) -> Bound {
        self.bound(bound)
    }

    /// Solves whatever nothing has determined: no value of such a type is ever looked at.
    pub(crate) fn settle(&mut self) {
        self.types.iter_mut().for_each(|ty| _ = ty.get_or_insert(TypeId::BOOL));
        self.bounds.iter_mut().for_each(|bound| _ = bound.get_or_insert(Bound::constant(0)));
    }

    pub(crate) fn is_unused(&self) -> bool {
        self.types.is_empty() && self.bounds.is_empty()
    }
}

impl Rewrite for Unifier {
    const REPEATS: bool = true;

    fn affects(&self, types: &Types, ty: TypeId) -> bool {
        types.is_unsolved(ty)
    }

    fn leaf(&self, ty: &Type) -> Option<TypeId> {
        if let Type::Unknown(unknown) = *ty { self.types[unknown as usize] } else { None }
    }

    fn bound(&self, mut bound: Bound) -> Bound {
        while let Base::Unknown(unknown) = bound.base
            && let Some(solution) = self.bounds[unknown as usize]
        {
            bound = solution.plus(bound.offset);
        }
        bound
    }
}
