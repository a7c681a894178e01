//! Declaring names and looking them up, under the policy of their name space.

use index_vec::IndexVec;

use super::misnaming::clash;
use super::misspelling::Suspects;
use super::opened::Opened;
use super::{Context, Verdict};
use crate::diagnostic::{Diagnostic, Reported};
use crate::ir::{ExprId, FuncId, Role, VarId};
use crate::rules::{Assumption, Judgment};
use crate::source::{Name, Span};
use crate::symbols::{
    Declaration, Home, Meaning, Member, Members, Namespace, Scope, ScopeId, Scopes, Symbol,
    SymbolId, SymbolIndex,
};
use crate::types::TypeId;

/// The symbol tables of a check.
#[derive(Default)]
pub(super) struct Names<'s> {
    pub(super) symbols: IndexVec<SymbolId, Symbol>,
    pub(super) scopes: Scopes<'s>,
    pub(super) members: Members<'s>,
    pub(super) index: Option<SymbolIndex>,
    pub(super) recorded_scope: Option<ScopeId>,
    pub(super) opened: Vec<Opened>,
    pub(super) suspects: Suspects,
    /// The pending names that the recorded context has.
    pub(super) assumed: crate::Set<SymbolId>,
}

/// The names of a scope that has been left.
#[derive(Clone)]
pub struct KeptScope<'s> {
    names: Vec<(&'static str, &'s str, SymbolId)>,
    recorded: Option<ScopeId>,
}

impl<'s> Names<'s> {
    pub(super) fn new(record: bool) -> Self {
        Names { index: record.then(SymbolIndex::default), ..Names::default() }
    }

    pub(super) fn enter_scope(&mut self, span: Span) {
        self.scopes.enter();
        let parent = self.recorded_scope;
        self.recorded_scope =
            self.index.as_mut().map(|index| index.scopes.push(Scope { span, parent, opens: None }));
    }

    pub(super) fn leave_scope(&mut self) {
        self.opened.pop_if(|open| open.depth == self.scopes.depth());
        self.scopes.leave();
        let recorded = self.index.as_ref().zip(self.recorded_scope);
        self.recorded_scope = recorded.and_then(|(index, scope)| index.scopes[scope].parent);
    }

    pub(super) fn keep_scope(&self) -> KeptScope<'s> {
        KeptScope { names: self.scopes.innermost_names().collect(), recorded: self.recorded_scope }
    }

    pub(super) fn into_index(self) -> Option<SymbolIndex> {
        let mut index = self.index?;
        for (declaration, symbol) in index.declarations.iter_mut().zip(self.symbols) {
            declaration.symbol = symbol;
        }
        Some(index)
    }

    fn add(
        &mut self,
        noun: &'static str,
        name: Name<'_>,
        meaning: Meaning,
        home: Home,
    ) -> SymbolId {
        let symbol = Symbol {
            id: self.symbols.next_idx(),
            span: name.span,
            meaning,
            ambiguous_from: u32::MAX,
            is_used: false,
        };
        if let Some(index) = &mut self.index {
            let (name, was_pending) = (name.text.into(), meaning == Meaning::Pending);
            index.declarations.push(Declaration { name, noun, symbol, home, was_pending });
        }
        self.symbols.push(symbol)
    }
}

impl<'s> Context<'s> {
    /// Declares a name in the innermost scope.
    pub fn declare(&mut self, space: &Namespace, name: Name<'s>, meaning: Meaning) -> SymbolId {
        let home = self.names.recorded_scope.map_or(Home::Global, Home::Scope);
        let symbol = self.names.add(space.noun, name, meaning, home);
        let earlier = self.names.scopes.find(space.noun, name.text);
        let earlier = earlier.map(|found| (found.symbol, self.names.scopes.is_innermost(found)));
        if self.admit(space, name, symbol, earlier) {
            self.bring_into_scope(space.noun, name.text, symbol);
        }
        symbol
    }

    fn bring_into_scope(&mut self, noun: &'static str, name: &'s str, symbol: SymbolId) {
        self.names.scopes.insert(noun, name, symbol);
        if self.recorder.is_on() && self.names.symbols[symbol].meaning != Meaning::Pending {
            self.recorder.assume(Assumption::Name(symbol));
        }
    }

    pub(super) fn resume_scope(&mut self, scope: KeptScope<'s>) {
        self.names.scopes.enter();
        self.names.recorded_scope = scope.recorded;
        scope.names.into_iter().for_each(|(noun, name, id)| self.bring_into_scope(noun, name, id));
    }

    /// Declares a name in the innermost scope, where it hides any earlier declaration of that name.
    pub fn redeclare(&mut self, space: &Namespace, name: Name<'s>, meaning: Meaning) -> SymbolId {
        let home = self.names.recorded_scope.map_or(Home::Global, Home::Scope);
        let symbol = self.names.add(space.noun, name, meaning, home);
        self.bring_into_scope(space.noun, name.text, symbol);
        symbol
    }

    /// Makes a variable and declares it.
    pub fn declare_variable(
        &mut self,
        space: &Namespace,
        name: Name<'s>,
        ty: TypeId,
        role: Role,
    ) -> VarId {
        let variable = self.add_variable(name, ty, role);
        self.declare(space, name, Meaning::Variable(variable));
        variable
    }

    /// Declares the written parameters of a function under their names.
    pub fn declare_parameters(
        &mut self,
        space: &Namespace,
        function: FuncId,
        names: impl Iterator<Item = Name<'s>>,
    ) {
        let first = usize::from(self.program.receiver(function).is_some());
        for (position, name) in (first..).zip(names) {
            self.declare(
                space,
                name,
                Meaning::Variable(self.program.functions[function].parameters[position]),
            );
        }
    }

    /// Declares a member of a record, or of a class whose ancestors have all theirs.
    pub fn declare_member(
        &mut self,
        space: &Namespace,
        owner: TypeId,
        name: Name<'s>,
        meaning: Meaning,
    ) {
        let symbol = self.names.add(space.noun, name, meaning, Home::Type(owner));
        let earlier =
            self.names.members.find(self.types(), (space.noun, space.arity), owner, name.text);
        if self.admit(
            space,
            name,
            symbol,
            earlier.map(|found| (found.symbol, found.owner == owner)),
        ) {
            let member = Member { symbol, owner };
            self.names.members.insert(&self.program.types, space, name.text, member);
        }
    }

    /// Gives a pending name its meaning.
    pub fn define(&mut self, symbol: SymbolId, meaning: Meaning) {
        if std::mem::replace(&mut self.names.symbols[symbol].meaning, meaning) == Meaning::Pending {
            self.assume(symbol);
        }
    }

    /// Applies the policy to a new declaration, given the one that its name found before and
    /// whether that is in the same scope. Returns whether the new one takes the name over.
    fn admit(
        &mut self,
        space: &Namespace,
        name: Name<'_>,
        new: SymbolId,
        earlier: Option<(SymbolId, bool)>,
    ) -> bool {
        let Some((old, same_scope)) = earlier else {
            if let Some(failure) = space.duplicate.filter(|_| !name.span.is_built_in()) {
                self.recorder.cite_unless_current(failure.rule, name.span);
            }
            return true;
        };
        if let Some(failure) = if same_scope { space.duplicate } else { space.shadowing } {
            let (old, new) = (self.names.symbols[old], self.names.symbols[new]);
            let clash = clash(failure, space.noun, name, old.span, same_scope);
            self.report(Diagnostic { lifted_by: space.lifted_by, ..clash });
            if self.uses_would_mislead(old.meaning, new.meaning) {
                let winner = &mut self.names.symbols[if same_scope { old.id } else { new.id }];
                winner.ambiguous_from = winner.ambiguous_from.min(name.span.start);
            }
        }
        !same_scope
    }

    /// Whether a use meant for one of two clashing declarations could fail against the other.
    fn uses_would_mislead(&self, old: Meaning, new: Meaning) -> bool {
        let (variables, fields) = (&self.program.variables, &self.types().fields);
        match (old, new) {
            (Meaning::Variable(a), Meaning::Variable(b)) => {
                (variables[a].ty, variables[a].role) != (variables[b].ty, variables[b].role)
            }
            (Meaning::Field(a), Meaning::Field(b)) => fields[a].ty != fields[b].ty,
            _ => true,
        }
    }

    /// The innermost declaration of a name, with no message if there is none, and no record.
    pub fn find(&self, space: &Namespace, name: &str) -> Option<Symbol> {
        self.names.scopes.find(space.noun, name).map(|found| self.names.symbols[found.symbol])
    }

    /// Every declaration of a name in the open scopes, from the one that [`Context::find`] finds back
    /// to the oldest that it hides. A language with overloading chooses among them.
    pub fn find_all(&self, space: &Namespace, name: &str) -> impl Iterator<Item = Symbol> {
        self.names.scopes.find_all(space.noun, name).map(|found| self.names.symbols[found.symbol])
    }

    /// The member that a type declares or inherits, with no message and no record.
    pub fn find_member(&self, space: &Namespace, owner: TypeId, name: &str) -> Option<Symbol> {
        let member =
            self.names.members.find(self.types(), (space.noun, space.arity), owner, name)?;
        Some(self.names.symbols[member.symbol])
    }

    /// The declaration that a use of a name refers to.
    pub fn resolve(&mut self, space: &Namespace, name: Name<'_>) -> Verdict<Symbol> {
        match self.opened_field(space, name.text).or_else(|| self.find(space, name.text)) {
            Some(symbol) => self.use_symbol(space, name, symbol),
            None => self.fail_unknown(name, self.unknown_name(space, name)),
        }
    }

    /// The declaration that a use of a member's name refers to.
    pub fn resolve_member(
        &mut self,
        space: &Namespace,
        owner: TypeId,
        name: Name<'_>,
    ) -> Verdict<Symbol> {
        match self.find_member(space, owner, name.text) {
            Some(symbol) => self.use_member(space, owner, name, symbol),
            None => self.fail_unknown_member(owner, name, self.unknown_member(space, owner, name)),
        }
    }

    /// Accepts what [`Context::find_member`] found as a member that `owner` has.
    pub fn use_member(
        &mut self,
        space: &Namespace,
        owner: TypeId,
        name: Name<'_>,
        symbol: Symbol,
    ) -> Verdict<Symbol> {
        let ty = match symbol.meaning {
            Meaning::Field(field) if self.recorder.is_on() => {
                Some(self.program.types.field_type(owner, field))
            }
            _ => None,
        };
        self.use_as(space, name, symbol, Judgment::Member(symbol.id, owner, ty))
    }

    /// Accepts what [`Context::find`] found as the meaning of a use.
    pub fn use_symbol(
        &mut self,
        space: &Namespace,
        name: Name<'_>,
        symbol: Symbol,
    ) -> Verdict<Symbol> {
        self.use_as(space, name, symbol, Judgment::Binding(symbol.id))
    }

    #[inline]
    fn use_as(
        &mut self,
        space: &Namespace,
        name: Name<'_>,
        symbol: Symbol,
        look_up: Judgment,
    ) -> Verdict<Symbol> {
        self.names.symbols[symbol.id].is_used = true;
        if let Some(index) = self.names.index.as_mut().filter(|_| !self.is_in_library) {
            index.uses.push((name.span, symbol.id));
        }
        match symbol.meaning {
            Meaning::Error => Err(Reported(())),
            _ if name.span.start > symbol.ambiguous_from || self.damage.doubts(symbol.span) => {
                Err(Reported(()))
            }
            Meaning::Pending => self.fail(space.too_early(name, symbol)),
            _ => {
                self.recorder.note_under(space.unknown.rule, name.span, look_up);
                Ok(symbol)
            }
        }
    }

    /// A use of the variable or term that a symbol stands for, in a name space that holds no other.
    pub fn value_of(&mut self, symbol: Symbol, span: Span) -> Verdict<ExprId> {
        match symbol.meaning {
            Meaning::Variable(variable) => Ok(self.variable(variable, span)),
            Meaning::Term(term) => Ok(self.moved(term, span)),
            _ => Err(Reported(())),
        }
    }

    /// The function that a symbol stands for, in a name space that holds nothing else.
    pub fn function_of(&self, symbol: Symbol) -> Verdict<FuncId> {
        if let Meaning::Function(function) = symbol.meaning {
            Ok(function)
        } else {
            Err(Reported(()))
        }
    }
}
