//! Which routine a call means. Abstract types share names such as `destroy`, so the types of the
//! arguments decide, and then where each routine is declared.

use sem_core::prelude::*;

use super::blocks::family;
use super::{DdLang, INT, REAL, ROUTINES};

/// What a routine is to the program. A call prefers the later of these.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Standing {
    /// An earlier attempt, and where the next one is.
    Replaced(Span),
    /// One that an abstract type is taken to have, though it is written nowhere.
    Assumed,
    Predefined,
    /// A header of a `spec`.
    Specified,
    Defined,
}

/// What is known of a call before its routine is.
pub(super) struct Use<'a, 's> {
    pub(super) name: Name<'s>,
    /// An array literal or a `_` has no term yet.
    pub(super) arguments: &'a [Option<ExprId>],
    /// The type that the call should have, if that is known: `void` for a statement.
    pub(super) wanted: Option<TypeId>,
}

/// How a routine's types compare with those of a call.
#[derive(Default)]
struct Fit {
    misfits: bool,
    /// Whether they agree on some abstract type as it is declared, and whether they disagree on one.
    agrees: bool,
    disagrees: bool,
}

impl<'s> DdLang<'_, 's> {
    /// The routine that a call means, if its name has any.
    pub(super) fn choose(&mut self, call: &Use<'_, 's>) -> Option<Symbol> {
        let mut all = self.cx.find_all(&ROUTINES, call.name.text);
        let (first, second) = (all.next()?, all.next());
        let Some(second) = second else { return Some(first) };
        let all: Vec<_> = [first, second].into_iter().chain(all).collect();
        let is_hidden = all.iter().any(|symbol| !symbol.span.is_built_in());
        let ranked = all.into_iter().filter_map(|it| Some((self.rank(it, call, is_hidden)?, it)));
        Some(ranked.max_by_key(|&(rank, symbol)| (rank, symbol.id)).map_or(first, |it| it.1))
    }

    /// Where the program `hides` the predefined routines of a name, one of those is meant only if the call is
    /// about its abstract type.
    fn rank(
        &mut self,
        symbol: Symbol,
        call: &Use<'_, 's>,
        hides: bool,
    ) -> Option<([bool; 4], Standing, bool)> {
        let function = self.cx.function_of(symbol).ok()?;
        let home = self.homes.get(&function).copied();
        let standing = home.map_or(Standing::Predefined, |it| it.1);
        let is_current = self.current.is_some_and(|current| current.1 == Some(function));
        if matches!(standing, Standing::Replaced(next) if next < call.name.span) {
            return None;
        }
        let is_near =
            home.is_some_and(|it| family(&self.blocks, it.0) == family(&self.blocks, self.block));
        let Fit { misfits, agrees, disagrees } = self.fit(function, call);
        if hides && standing == Standing::Predefined && !agrees {
            return None;
        }
        let is_apt = if misfits { agrees } else { !disagrees };
        let type_of = |block: usize| self.blocks[block].heading().map(|it| it.name.text);
        let is_namesake = self.current.is_some_and(|current| current.0.text == call.name.text)
            && home.is_some_and(|it| type_of(it.0) == type_of(self.block));
        let wraps = is_namesake && self.wraps_an_abstract_type();
        let is_replaced = matches!(standing, Standing::Replaced(_));
        Some(([!misfits, !wraps, is_apt, is_current && is_replaced], standing, is_near))
    }

    /// Where a stack is a list, the `destroy` of the stack calls that of the list, and not itself.
    fn wraps_an_abstract_type(&mut self) -> bool {
        let Some(own) = self.blocks[self.block].ty else { return false };
        let seen = self.cx.seen(own);
        seen != own && self.cx.types().abstraction(seen).is_some()
    }

    fn fit(&mut self, function: FuncId, call: &Use<'_, 's>) -> Fit {
        let (program, mut fit) = (&self.cx.program, Fit::default());
        let parameters: Vec<_> = program.written_parameters(function).map(|it| it.ty).collect();
        let result = program.functions[function].result;
        fit.misfits = parameters.len() != call.arguments.len()
            || (call.wanted == Some(TypeId::VOID)) != (result == TypeId::VOID)
                && self.current.is_some();
        for (&parameter, &argument) in parameters.iter().zip(call.arguments) {
            if let Some(argument) = argument.map(|term| self.cx.declared_type(term)) {
                self.compare(parameter, argument, &mut fit);
            }
        }
        if let Some(wanted) = call.wanted.filter(|_| parameters.is_empty()) {
            self.compare(wanted, result, &mut fit);
        }
        fit
    }

    /// Compares only the outermost parts of two types, which is enough to tell routines apart.
    fn compare(&mut self, wanted: TypeId, found: TypeId, fit: &mut Fit) {
        let [seen_wanted, seen_found] = [wanted, found].map(|ty| self.cx.seen(ty));
        let types = self.cx.types();
        let is_open = |ty| matches!(types[ty], Type::Unknown(_) | Type::Error);
        if matches!(types[wanted], Type::Param(_)) || is_open(seen_wanted) || is_open(seen_found) {
            return;
        }
        let [own, other] = [wanted, found].map(|ty| types.abstraction(ty));
        fit.agrees |= own.is_some() && own == other
            || types
                .abstraction(seen_wanted)
                .is_some_and(|it| Some(it) == types.abstraction(seen_found));
        fit.disagrees |= own != other;
        fit.misfits |= match (&types[seen_wanted], &types[seen_found]) {
            (Type::Nominal(own, _), Type::Nominal(other, _)) => own != other,
            (own, other) => {
                std::mem::discriminant(own) != std::mem::discriminant(other)
                    && (seen_wanted, seen_found) != (REAL, INT)
            }
        };
    }
}
