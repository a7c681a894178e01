//! Replacing the parameters of a generic type. Shared parts are visited once, so a type that
//! doubles at each level costs its depth and not its size.

use rustc_hash::FxHashMap;

use super::{Base, Bound, Limit, ParamId, Type, TypeId, Types};
use crate::ir::VarId;
use crate::limits::descend;

/// Types for type parameters, and bounds for the variables in bounds.
#[derive(Clone, Debug, Default)]
pub struct Substitution {
    /// What each type parameter stands for.
    pub types: FxHashMap<ParamId, TypeId>,
    /// What each bound variable stands for.
    pub bounds: FxHashMap<VarId, Bound>,
}

impl Substitution {
    /// Pairs parameters with arguments.
    pub fn of_types(params: &[ParamId], arguments: &[TypeId]) -> Substitution {
        let types = params.iter().copied().zip(arguments.iter().copied()).collect();
        Substitution { types, ..Substitution::default() }
    }
}

/// A way to rewrite the leaves of a type.
pub(super) trait Rewrite {
    /// Whether anything in the type could change.
    fn affects(&self, types: &Types, ty: TypeId) -> bool;
    /// What replaces a leaf.
    fn leaf(&self, ty: &Type) -> Option<TypeId>;
    /// What replaces a bound.
    fn bound(&self, bound: Bound) -> Bound;
    /// Whether replacements are rewritten in their turn.
    const REPEATS: bool;
}

impl Rewrite for Substitution {
    const REPEATS: bool = false;

    fn affects(&self, types: &Types, ty: TypeId) -> bool {
        types.is_generic(ty)
    }

    fn leaf(&self, ty: &Type) -> Option<TypeId> {
        if let Type::Param(param) = ty { self.types.get(param).copied() } else { None }
    }

    fn bound(&self, bound: Bound) -> Bound {
        let Base::Variable(variable) = bound.base else { return bound };
        self.bounds.get(&variable).map_or(bound, |new| new.plus(bound.offset))
    }
}

impl Types {
    /// Applies a substitution.
    pub fn substitute(&mut self, ty: TypeId, substitution: &Substitution) -> TypeId {
        self.rewrite(ty, substitution, &mut FxHashMap::default())
    }

    pub(super) fn rewrite<R: Rewrite>(
        &mut self,
        ty: TypeId,
        how: &R,
        done: &mut FxHashMap<TypeId, TypeId>,
    ) -> TypeId {
        if !how.affects(self, ty) {
            return ty;
        }
        if let Some(new) = how.leaf(&self[ty]) {
            return if R::REPEATS { descend(|| self.rewrite(new, how, done)) } else { new };
        }
        if let Some(&new) = done.get(&ty) {
            return new;
        }
        let Some(budget) = self.expansion_budget.checked_sub(1) else {
            self.passed_limit = Some(Limit::Expansion);
            return TypeId::ERROR;
        };
        self.expansion_budget = budget;
        let rebuilt = match self[ty].clone() {
            Type::Range(host, low, high) => Type::Range(host, how.bound(low), how.bound(high)),
            other => other.with_parts(|part| descend(|| self.rewrite(part, how, done))),
        };
        let new = self.intern(rebuilt);
        done.insert(ty, new);
        new
    }
}
