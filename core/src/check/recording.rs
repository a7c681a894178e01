//! What a front end tells the derivation and the symbols, beyond the rules that it applies. None of it changes a
//! verdict, and all of it costs nothing unless the check records.

use super::Context;
use crate::Map;
use crate::flow::Uses;
use crate::ir::{ExprId, FuncId, Program, VarId};
use crate::rules::{Assumption, Environment, Failure, Judgment, Operation, Rule, Value};
use crate::source::{Name, Span};
use crate::symbols::SymbolId;
use crate::types::TypeId;

impl Context<'_> {
    /// Says that the rule being applied is another, or has another form, which only its parts could show.
    #[inline]
    pub fn turns_out_to_be(&mut self, rule: &'static Rule) {
        self.recorder.replace(rule);
    }

    /// Notes that a rule was applied, for one whose premises are checked elsewhere.
    pub(crate) fn note_rule(&mut self, rule: &'static Rule, span: Span) {
        self.recorder.cite(rule, span);
    }

    /// Gives a value to a variable of the current rule's side conditions that no premise shows.
    #[inline]
    pub fn stands_for(&mut self, variable: &'static str, value: Value) {
        self.recorder.note(Span::BUILT_IN, Judgment::Stands(variable, value));
    }

    /// Notes the premise that what is named at `symbol`, and has no declaration, has a signature.
    pub fn note_signature(&mut self, symbol: Span, operands: &[TypeId], result: TypeId) {
        if self.recorder.is_on() {
            let row = Operation { symbol, operands: operands.into(), common: result, result };
            self.recorder.note(symbol, Judgment::Operation(row.into()));
        }
    }

    /// Notes the row of an operator's table, for operands that are not yet converted.
    pub(super) fn note_row(
        &mut self,
        symbol: Span,
        terms: &[ExprId],
        [common, result]: [TypeId; 2],
    ) {
        if let Some(span) = self.recorder.subject() {
            let operands = terms.iter().map(|&term| self.type_of(term)).collect();
            let row = Operation { symbol, operands, common, result };
            self.recorder.note(span, Judgment::Operation(row.into()));
        }
    }

    /// Notes that a term fits, if the premise that `failure` would break is about subtyping.
    #[inline]
    pub(super) fn note_conformity(&mut self, term: ExprId, ty: TypeId, failure: &'static Failure) {
        let Some(rule) = self.recorder.current().filter(|_| self.recorder.is_on()) else { return };
        if rule.broken_by(failure).any(|number| rule.premise(number).contains(" <: ")) {
            self.recorder.note(self.span_of(term), Judgment::Conforms(self.type_of(term), ty));
        }
    }

    /// Notes that a term is used as one of a supertype. A subrange counts as its host type.
    pub(super) fn note_subsumption(&mut self, sub: TypeId, sup: TypeId, span: Span) {
        let is_range = matches!(self.types()[sup], crate::types::Type::Range(..));
        let host = if is_range && sub != sup { self.types().erase(sup) } else { sup };
        if sub == host || !self.recorder.is_on() {
            return;
        }
        self.recorder.note(span, Judgment::Subtype(sub, host));
        let conversion = self.recorder.current().and_then(self.calculus.conversion);
        if let Some(rule) = conversion.filter(|_| !self.types().same(sub, host)) {
            self.note_rule(rule, span);
        }
    }

    /// Keeps the sets FV, AV and RV of a function's body with its symbols.
    pub fn note_usage(
        &mut self,
        function: FuncId,
        usage: impl FnOnce(&Program) -> Map<VarId, Uses>,
    ) {
        if let Some(index) = &mut self.names.index {
            index.usage.insert(function, usage(&self.program));
        }
    }

    /// Keeps with the symbols whether the member whose name is at `span` is private or public.
    pub fn note_visibility(&mut self, span: Span, is_private: bool) {
        self.names.index.iter_mut().for_each(|index| _ = index.is_private.insert(span, is_private));
    }

    /// Keeps with the symbols that the member whose name is at `span` never follows a dot.
    pub fn note_bare_only(&mut self, span: Span) {
        self.names.index.iter_mut().for_each(|index| _ = index.bare_only.insert(span));
    }

    /// Keeps with the symbols that the type of a declared name is not written.
    #[inline]
    pub fn note_inferred(&mut self, name: Name<'_>) {
        self.names.index.iter_mut().for_each(|index| _ = index.inferred.insert(name.span));
    }

    /// The context that steps are now recorded in.
    #[inline]
    pub fn environment(&self) -> Environment {
        self.recorder.environment
    }

    /// Records steps in another context, for a checker that knows more names than its rules do.
    #[inline]
    pub fn set_environment(&mut self, environment: Environment) {
        self.recorder.environment = environment;
    }

    /// Adds a pending name to the context at once, and not only when it is defined.
    pub fn assume(&mut self, symbol: SymbolId) {
        let Some(index) = &self.names.index else { return };
        let declared = &index.declarations[symbol];
        let is_found = || {
            self.names.scopes.find_all(declared.noun, &declared.name).any(|it| it.symbol == symbol)
        };
        if self.names.assumed.insert(symbol) && is_found() {
            self.recorder.assume(Assumption::Name(symbol));
        }
    }

    /// Adds some declared names to a context that was made before they were.
    pub fn assume_again(&mut self, symbols: &[SymbolId]) {
        if self.recorder.is_on() {
            symbols.iter().for_each(|&symbol| self.recorder.assume(Assumption::Name(symbol)));
        }
    }

    /// Adds to the context a name that nothing declares, such as that of a receiver.
    pub fn assume_implicit(&mut self, name: &'static str, ty: TypeId) {
        self.recorder.assume(Assumption::Implicit(name, ty));
    }

    /// Gives a type the next number, which is free again when the scope ends.
    pub fn number_type(&mut self, ty: TypeId) {
        self.recorder.assume(Assumption::Type(ty));
    }
}
