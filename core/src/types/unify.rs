//! Unification: making two types equal by finding the unknown types and bounds in them.

use rustc_hash::{FxHashMap, FxHashSet};

use super::inference::Inference;
use super::substitute::Rewrite;
use super::{Base, Bound, Type, TypeId, Types};
use crate::limits::descend;
use crate::source::{Name, Span};

/// The unknowns of a check, and what has been found for them.
#[derive(Default)]
pub(crate) struct Unifier {
    pub(super) types: Vec<Option<Solution>>,
    bounds: Vec<Option<Bound>>,
    /// The unknowns whose values may have any bounds.
    boundless: FxHashSet<TypeId>,
    /// What inferring a whole program needs besides.
    pub(super) inference: Option<Inference>,
}

/// What has been found for an unknown type.
#[derive(Clone, Copy)]
pub(super) struct Solution {
    pub(super) ty: TypeId,
    /// The term whose equation gave it, and the number of that equation.
    pub(super) origin: (Span, u32),
}

/// A part of one of two types, and the term that it was inferred from, if it is not written there.
pub(crate) type Side = (TypeId, Option<Span>);

/// Why two types cannot be made equal.
pub(crate) enum Clash {
    /// These parts of them differ.
    Differ([Side; 2]),
    /// This unknown would have to be that type, which it is a part of.
    Occurs(TypeId, TypeId),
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
    ) -> Result<Vec<SameBounds>, Clash> {
        let mut later = Vec::new();
        let mut seen = FxHashSet::default();
        let mut pending = vec![([(expected, None), (found, None)], Way::Whole)];
        while let Some((sides, way)) = pending.pop() {
            let way = if self.boundless.contains(&sides[0].0) { Way::Unchecked } else { way };
            let sides = sides.map(|side| self.head(types, side));
            let [(expected, first), (found, second)] = sides;
            if expected == found || !seen.insert((expected, found, way)) {
                continue;
            }
            match (&types[expected], &types[found]) {
                (_, &Type::Unknown(unknown)) if self.solves_found(types, expected) => {
                    self.solve(types, (unknown, found), sides[0])?
                }
                (&Type::Unknown(unknown), _) => self.solve(types, (unknown, expected), sides[1])?,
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
                    if self.inference.as_mut().is_none_or(|it| it.merge(expected, found)) {
                        let start = pending.len();
                        let pair = |(x, y)| ([(x, first), (y, second)], way.through(a));
                        pending.extend(a.parts().zip(b.parts()).map(pair));
                        pending[start..].reverse();
                    }
                }
                _ => return Err(Clash::Differ(sides)),
            }
        }
        Ok(later)
    }

    /// Of two unknowns, an equation solves the one on its left, which is that of the term. A call solves
    /// that of its callee.
    fn solves_found(&self, types: &Types, expected: TypeId) -> bool {
        self.inference.is_some() || !matches!(types[expected], Type::Unknown(_))
    }

    fn solve(
        &mut self,
        types: &Types,
        (unknown, own): (u32, TypeId),
        (ty, origin): Side,
    ) -> Result<(), Clash> {
        if self.occurs(types, own, ty) {
            return Err(Clash::Occurs(own, ty));
        }
        let (here, number) = self.inference.as_ref().map_or((Span::BUILT_IN, 0), |it| it.equation);
        self.set(unknown, Solution { ty, origin: (origin.unwrap_or(here), number) });
        self.inference.iter_mut().for_each(|inference| inference.solved.push(own));
        Ok(())
    }

    fn set(&mut self, unknown: u32, solution: Solution) {
        let old = self.types[unknown as usize].replace(solution);
        self.inference.iter_mut().for_each(|inference| inference.overwritten.push((unknown, old)));
    }

    /// The occurs check. Inference leaves that of a large type for the end, to do them all at once.
    fn occurs(&mut self, types: &Types, unknown: TypeId, ty: TypeId) -> bool {
        let (mut pending, mut seen) = (vec![ty], FxHashSet::default());
        while let Some(part) = pending.pop() {
            let (part, _) = self.head(types, (part, None));
            if part == unknown {
                return true;
            }
            for inner in types[part].parts() {
                pending.extend((types.is_unsolved(inner) && seen.insert(inner)).then_some(inner));
                if self.inference.as_mut().is_some_and(|it| it.puts_off(seen.len())) {
                    return false;
                }
            }
        }
        false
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

    /// Replaces a solved unknown at the top of a type, and shortens the way there for the next time.
    pub(crate) fn head(&mut self, types: &Types, (mut ty, origin): Side) -> Side {
        let solution = |unifier: &Unifier, ty: TypeId| match types[ty] {
            Type::Unknown(unknown) => Some((unknown, unifier.types[unknown as usize]?)),
            _ => None,
        };
        let way = std::iter::successors(solution(self, ty), |(_, it)| solution(self, it.ty));
        let Some((_, last)) = way.last() else { return (ty, origin) };
        while let Some((unknown, next)) = solution(self, ty).filter(|it| it.1.ty != last.ty) {
            self.set(unknown, last);
            ty = next.ty;
        }
        (last.ty, Some(last.origin.0))
    }

    /// Replaces every solved unknown in a type.
    pub(crate) fn resolve(&self, types: &mut Types, ty: TypeId) -> TypeId {
        descend(|| types.rewrite(ty, self, &mut FxHashMap::default()))
    }

    pub(crate) fn resolve_bound(&self, bound: Bound) -> Bound {
        self.bound(bound)
    }

    /// Solves whatever nothing has determined. No value of such a type is ever looked at, so any type will
    /// do; but one that has a name keeps it. Returns what then resolves any number of types.
    pub(crate) fn settle(
        &mut self,
        types: &mut Types,
    ) -> impl FnMut(&mut Types, TypeId) -> TypeId + use<'_> {
        for unknown in 0..self.types.len() as u32 {
            if self.types[unknown as usize].is_none() {
                let name = types.unknown_names.get(&unknown).cloned();
                let param = name.map(|name| types.add_param(Name::built_in(&name)));
                let ty = param.map_or(TypeId::BOOL, |param| types.intern(Type::Param(param)));
                self.set(unknown, Solution { ty, origin: (Span::BUILT_IN, 0) });
            }
        }
        for unknown in 0..self.types.len() as u32 {
            let ty = types.intern(Type::Unknown(unknown));
            self.head(types, (ty, None));
        }
        self.bounds.iter_mut().for_each(|bound| _ = bound.get_or_insert(Bound::constant(0)));
        let (unifier, mut done) = (&*self, FxHashMap::default());
        move |types, ty| descend(|| types.rewrite(ty, unifier, &mut done))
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
        if let Type::Unknown(unknown) = *ty { Some(self.types[unknown as usize]?.ty) } else { None }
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
