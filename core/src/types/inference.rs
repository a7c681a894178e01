//! What the unifier adds to infer the types of a whole program, at a cost that stays near linear.
//!
//! No solution is ever written out, since that can double a type at each step. Two types that have been
//! made equal are not compared again. And the occurs check of a large type waits for the end, where one
//! search for cycles serves for all.

use petgraph::algo::kosaraju_scc;
use petgraph::graph::{DiGraph, NodeIndex};
use rustc_hash::FxHashMap;

use super::unify::{Clash, Solution, Unifier};
use super::{Type, TypeId, Types};
use crate::source::Span;

/// How many parts of a type the occurs check looks at before it is put off.
const MOST_SEARCHED: usize = 100;
/// How many parts of a type are worked out to show it. That is more than a message has room for.
const MOST_SHOWN: usize = 130;

pub(super) struct Inference {
    /// The term whose equation is being solved, and the number of that equation.
    pub(super) equation: (Span, u32),
    /// The unknowns that have been solved, in order.
    pub(super) solved: Vec<TypeId>,
    /// What the current equation has changed, so that it can be taken back if it fails.
    pub(super) overwritten: Vec<(u32, Option<Solution>)>,
    remerged: Vec<(TypeId, Option<TypeId>)>,
    /// A union-find of the types that have been made equal part by part.
    merged: FxHashMap<TypeId, TypeId>,
    has_put_off: bool,
}

impl Inference {
    /// Notes that two types are to be equal, and says whether that is new.
    pub(super) fn merge(&mut self, one: TypeId, other: TypeId) -> bool {
        let [one, other] = [one, other].map(|ty| self.leader(ty));
        if one != other {
            self.link(one, other);
        }
        one != other
    }

    fn leader(&mut self, mut ty: TypeId) -> TypeId {
        while let Some(&next) = self.merged.get(&ty) {
            let Some(&further) = self.merged.get(&next) else { return next };
            self.link(ty, further);
            ty = further;
        }
        ty
    }

    fn link(&mut self, ty: TypeId, leader: TypeId) {
        self.remerged.push((ty, self.merged.insert(ty, leader)));
    }

    pub(super) fn puts_off(&mut self, searched: usize) -> bool {
        self.has_put_off |= searched > MOST_SEARCHED;
        searched > MOST_SEARCHED
    }
}

impl Unifier {
    pub(crate) fn start_inference(&mut self) {
        let (solved, overwritten, remerged, merged) = Default::default();
        let equation = (Span::BUILT_IN, 0);
        self.inference =
            Some(Inference { equation, solved, overwritten, remerged, merged, has_put_off: false });
    }

    /// Solves the equation of the term at `span`, or else changes nothing.
    pub(crate) fn equate(
        &mut self,
        types: &mut Types,
        [found, expected]: [TypeId; 2],
        span: Span,
    ) -> Result<(), Clash> {
        let solved = self.solved_unknowns().len();
        if let Some(inference) = &mut self.inference {
            inference.equation = (span, inference.equation.1 + 1);
            inference.overwritten.clear();
            inference.remerged.clear();
        }
        self.unify(types, expected, found).map(drop).inspect_err(|_| self.take_back(solved))
    }

    fn take_back(&mut self, solved: usize) {
        let Some(inference) = &mut self.inference else { return };
        inference.solved.truncate(solved);
        for (unknown, old) in inference.overwritten.drain(..).rev() {
            self.types[unknown as usize] = old;
        }
        for (ty, old) in inference.remerged.drain(..).rev() {
            match old {
                Some(leader) => inference.merged.insert(ty, leader),
                None => inference.merged.remove(&ty),
            };
        }
    }

    pub(crate) fn solved_unknowns(&self) -> &[TypeId] {
        self.inference.as_ref().map_or(&[], |inference| &inference.solved)
    }

    /// A type with its solved unknowns replaced, as far as a message could show it.
    pub(crate) fn glimpse(&mut self, types: &mut Types, ty: TypeId) -> TypeId {
        self.resolve_within(types, ty, &mut { MOST_SHOWN })
    }

    fn resolve_within(&mut self, types: &mut Types, ty: TypeId, room: &mut usize) -> TypeId {
        let Some(less) = room.checked_sub(1).filter(|_| types.is_unsolved(ty)) else { return ty };
        *room = less;
        let (head, _) = self.head(types, (ty, None));
        let rebuilt = types[head].clone().with_parts(|part| self.resolve_within(types, part, room));
        types.intern(rebuilt)
    }

    /// Does the occurs checks that were put off. Each unknown that is part of itself becomes the error
    /// type. For each cycle, gives the term whose equation closed it.
    pub(crate) fn break_cycles(&mut self, types: &Types) -> Vec<Span> {
        if !self.inference.as_ref().is_some_and(|inference| inference.has_put_off) {
            return Vec::new();
        }
        let unknown = |node: &NodeIndex| match types[TypeId::new(node.index())] {
            Type::Unknown(unknown) => Some(unknown as usize),
            _ => None,
        };
        let edges = (0..types.interned.len()).map(NodeIndex::new).flat_map(|node| {
            let solution = unknown(&node).and_then(|it| Some(self.types[it]?.ty));
            let parts = types[TypeId::new(node.index())].parts().chain(solution);
            parts.map(move |part| (node, NodeIndex::new(part.index())))
        });
        let components = kosaraju_scc(&DiGraph::<(), ()>::from_edges(edges));
        let cut = |cycle: Vec<NodeIndex>| {
            let origins = cycle.iter().filter_map(unknown).filter_map(|it| {
                let solution = self.types[it].as_mut()?;
                solution.ty = TypeId::ERROR;
                Some(solution.origin)
            });
            origins.max_by_key(|&(_, number)| number).map(|(span, _)| span)
        };
        components.into_iter().filter(|component| component.len() > 1).filter_map(cut).collect()
    }
}
