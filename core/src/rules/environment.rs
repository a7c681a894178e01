//! What is assumed at each step of a derivation. An environment is the last link of a chain, so it
//! costs the same to record however much it holds.

use index_vec::IndexVec;

use crate::Map;
use crate::symbols::SymbolId;
use crate::types::TypeId;

crate::id! {
    /// A link of a chain.
    LinkId
}

/// The names that are in scope at some point, and the types that have been numbered by then.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Environment {
    pub(super) names: Option<LinkId>,
    pub(super) types: Option<LinkId>,
}

/// One thing that an environment holds.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Assumption {
    Name(SymbolId),
    /// A name that nothing declares, such as that of a receiver, with its type.
    Implicit(&'static str, TypeId),
    /// The fields of a record, as names.
    Fields(TypeId),
    /// A type that takes the next number.
    Type(TypeId),
}

/// The links of all the environments of a check.
#[derive(Debug, Default)]
pub(super) struct Chains {
    links: IndexVec<LinkId, (Assumption, Option<LinkId>)>,
    pub(super) numbers: Map<TypeId, usize>,
}

impl Chains {
    pub(super) fn extend(&mut self, environment: &mut Environment, assumption: Assumption) {
        let last = match assumption {
            Assumption::Type(ty) => {
                self.numbers.insert(ty, self.count_of_types(*environment));
                &mut environment.types
            }
            _ => &mut environment.names,
        };
        *last = Some(self.links.push((assumption, *last)));
    }

    /// The links of a chain, from its last to its first.
    pub(super) fn back_from(
        &self,
        last: Option<LinkId>,
    ) -> impl Iterator<Item = (LinkId, Assumption)> {
        std::iter::successors(last, |&link| self.links[link].1)
            .map(|link| (link, self.links[link].0))
    }

    pub(super) fn count_of_types(&self, environment: Environment) -> usize {
        match self.back_from(environment.types).next() {
            Some((_, Assumption::Type(ty))) => self.numbers.get(&ty).map_or(0, |last| last + 1),
            _ => 0,
        }
    }
}
