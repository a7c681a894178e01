//! Symbol tables. The core keeps them; a language states its policy for each [`Namespace`].
//!
//! Where a name is visible follows from when the checker declares it. Declared as it is met, a name
//! is visible from there on. Declared on entry to its scope, it is visible in all of it. Declared
//! on entry as [`Meaning::Pending`] and defined later, it hides outer names in the whole scope but
//! cannot be used early.

mod describe;
mod members;
mod scopes;
pub(crate) mod suggest;

use index_vec::IndexVec;
pub(crate) use members::{Member, Members};
pub(crate) use scopes::Scopes;
use smol_str::SmolStr;
pub use suggest::nearest;

use crate::flow::Uses;
use crate::ir::{ExprId, FuncId, Function, Program, VarId};
use crate::rules::Failure;
use crate::source::Span;
use crate::types::{FieldId, TypeId};
use crate::{Map, Set};

crate::id! {
    /// A declaration.
    SymbolId
}
crate::id! {
    /// A recorded [`Scope`].
    ScopeId
}
crate::id! {
    /// A type with parameters, before it is given arguments.
    GenericId
}

/// A set of names that can clash with one another, and the rules about them.
#[derive(Clone, Copy)]
pub struct Namespace {
    /// What the names are called in messages. Policies with the same noun share their names, so a
    /// language can vary the rules for one kind of declaration.
    pub noun: &'static str,
    /// How a use fails when there is no declaration.
    pub unknown: &'static Failure,
    /// How a second declaration in one scope fails; with `None` it is legal, and the first wins.
    pub duplicate: Option<&'static Failure>,
    /// How hiding an outer or inherited declaration fails; with `None` it is legal.
    pub shadowing: Option<&'static Failure>,
    /// How the use of a pending name fails; with `None` it fails as unknown.
    pub too_early: Option<&'static Failure>,
    /// The change of dialect that would let a declaration repeat or hide this name.
    pub lifted_by: Option<crate::dialect::Change>,
    /// For a member that may be overloaded: the number of parameters of the one that is meant.
    pub arity: Option<usize>,
    /// Names that people bring from other languages, in groups, with what to tell them.
    pub foreign: &'static [(&'static [&'static str], Hint)],
}

/// What to say about a name from another language.
#[derive(Clone, Copy)]
pub enum Hint {
    /// It is spelt like this here.
    Spelling(&'static str),
    /// It takes more than another name.
    Advice(&'static str),
}

impl Namespace {
    /// The usual policy: no duplicates in a scope, but inner scopes may shadow.
    pub const fn new(
        noun: &'static str,
        unknown: &'static Failure,
        duplicate: &'static Failure,
    ) -> Namespace {
        Namespace {
            noun,
            unknown,
            duplicate: Some(duplicate),
            shadowing: None,
            too_early: None,
            arity: None,
            lifted_by: None,
            foreign: &[],
        }
    }
}

/// What a name stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Meaning {
    /// A variable or parameter.
    Variable(VarId),
    /// A function or method.
    Function(FuncId),
    /// A field.
    Field(FieldId),
    /// A type or class.
    Type(TypeId),
    /// A type that needs arguments.
    Generic(GenericId),
    /// A fixed term: a constant, or a place that has been given a name.
    Term(ExprId),
    /// An operation that only the front end knows how to check.
    Intrinsic,
    /// Nothing yet: the checker has not reached the end of the declaration.
    Pending,
    /// Nothing, because of an error. Uses fail without another message.
    Error,
}

/// A declaration, as a lookup finds it.
#[derive(Clone, Copy, Debug)]
pub struct Symbol {
    /// Its identity.
    pub id: SymbolId,
    /// Where the name is declared.
    pub span: Span,
    /// What the name stands for.
    pub meaning: Meaning,
    /// From this offset on, a use may be meant for a clashing declaration, and so proves nothing.
    pub(crate) ambiguous_from: u32,
    /// Whether any use has found it so far.
    pub(crate) is_used: bool,
}

/// Every declaration and use in a program, kept when a check is asked to record.
#[derive(Debug, Default)]
pub struct SymbolIndex {
    /// The declarations.
    pub declarations: IndexVec<SymbolId, Declaration>,
    /// The scopes, each after the one around it.
    pub scopes: IndexVec<ScopeId, Scope>,
    /// Each use, with the declaration that it found.
    pub uses: Vec<(Span, SymbolId)>,
    /// How each function uses its variables, in a language whose rules ask.
    pub usage: Map<FuncId, Map<VarId, Uses>>,
    /// The members that are declared private, or public, by where their names are.
    pub is_private: Map<Span, bool>,
    /// The private members that even their own class can use only by their bare names.
    pub bare_only: Set<Span>,
    /// The declared names whose types are not written.
    pub inferred: Set<Span>,
}

impl SymbolIndex {
    /// The scope of each function's parameters. It ends where the body does, and is the innermost
    /// such scope that has the function's name in it, or else the outermost that starts after it.
    pub fn function_scopes(&self, program: &Program) -> Map<FuncId, ScopeId> {
        let mut by_end: Map<u32, Vec<ScopeId>> = Map::default();
        for (id, scope) in self.scopes.iter_enumerated() {
            by_end.entry(scope.span.end).or_default().push(id);
        }
        let scope_of = |(id, function): (FuncId, &Function)| {
            let body = program[function.body?].span;
            let nested = by_end.get(&body.end).filter(|_| !function.span.is_built_in())?;
            let after =
                nested.partition_point(|&id| self.scopes[id].span.start <= function.span.start);
            let own_body = nested.get(after).filter(|&&id| self.scopes[id].span == body);
            let around = after.checked_sub(1).map(|last| &nested[last]);
            let has_parameters = function.class.is_some() || own_body.is_none();
            Some((id, *if has_parameters { around } else { own_body }?))
        };
        program.functions.iter_enumerated().filter_map(scope_of).collect()
    }
}

/// A recorded declaration.
#[derive(Debug)]
pub struct Declaration {
    /// The name.
    pub name: SmolStr,
    /// The noun of its name space.
    pub noun: &'static str,
    /// Where it is declared and what it stands for.
    pub symbol: Symbol,
    /// What holds it.
    pub home: Home,
    /// Whether it was [`Meaning::Pending`] at first, and so could not be used early.
    pub was_pending: bool,
}

/// What holds a declaration.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Home {
    /// The program's outermost scope.
    Global,
    /// A nested scope.
    Scope(ScopeId),
    /// A class or record.
    Type(TypeId),
}

/// A recorded scope.
#[derive(Debug)]
pub struct Scope {
    /// The text that it covers.
    pub span: Span,
    /// The scope around it, unless that is the outermost.
    pub parent: Option<ScopeId>,
    /// The record whose fields are names in it, if any.
    pub opens: Option<TypeId>,
}

/// One table for each name space. There are few, so a search beats hashing.
#[derive(Default)]
struct PerNamespace<T>(Vec<(&'static str, T)>);

impl<T: Default> PerNamespace<T> {
    fn position(&self, noun: &str) -> Option<usize> {
        self.0.iter().position(|&(own, _)| std::ptr::eq(own, noun) || own == noun)
    }

    fn get(&self, noun: &str) -> Option<&T> {
        Some(&self.0[self.position(noun)?].1)
    }

    fn get_mut(&mut self, noun: &'static str) -> &mut T {
        let position = self.position(noun).unwrap_or_else(|| {
            self.0.push((noun, T::default()));
            self.0.len() - 1
        });
        &mut self.0[position].1
    }
}
