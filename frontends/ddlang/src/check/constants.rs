//! Constants that are declared nowhere, such as the `N` of `array [0..N-1]` in a representation. To the
//! checker one is an unknown number, and the call that starts a run gives it a value.

use sem_core::diagnostic::enumerate;
use sem_core::ir::Callee;
use sem_core::prelude::*;
use sem_core::symbols::SymbolId;
use sem_core::types::Base;
use sem_core::{Map, Set};

use super::{CONSTANTS, DdLang, INT};
use crate::rules::expressions::UNKNOWN_NAME;
use crate::syntax::ast::{Definition, Dimension, Expr, ExprForm, ItemKind};

#[derive(Default)]
pub(super) struct FreeConstants<'s> {
    /// The values that the call gives.
    pub(super) given: &'s [(Name<'s>, i64)],
    symbols: Map<SymbolId, &'s str>,
    /// The globals that hold those with no value, and the bounds that are made of them.
    unknown: Map<VarId, &'s str>,
    /// What makes those globals.
    pub(super) globals: Vec<ExprId>,
    /// The constants of all the program's enumerations, once they are needed.
    enumerated: Option<Set<&'s str>>,
}

impl<'s> DdLang<'_, 's> {
    /// Declares the names in the bounds of a definition that mean nothing else.
    pub(super) fn declare_free_constants(&mut self, definition: Definition<'s>) {
        let dimensions = definition.types().into_iter().flat_map(|ty| ty.kind.dimensions());
        let mut pending: Vec<Expr<'s>> = Vec::new();
        for Dimension::Range(first, last) | Dimension::Size(first @ last) in dimensions {
            pending.extend([last, first]);
            while let Some(bound) = pending.pop() {
                match bound.kind {
                    ExprForm::Name(name) if self.is_undeclared(name) => self.free_constant(name),
                    ExprForm::Binary(left, .., right) => pending.extend([right, left]),
                    ExprForm::Parenthesised(inner) | ExprForm::Unary(.., inner) => {
                        pending.push(inner)
                    }
                    _ => {}
                }
            }
        }
    }

    fn is_undeclared(&mut self, name: Name<'s>) -> bool {
        let items = self.blocks.iter().flat_map(|block| &block.items);
        let constants = items.flat_map(|item| match item.kind {
            ItemKind::Type(.., Definition::Enumeration(constants)) => constants,
            _ => &[],
        });
        let all =
            self.constants.enumerated.get_or_insert_with(|| constants.map(|it| it.text).collect());
        !all.contains(name.text)
            && !name.text.is_empty()
            && self.cx.find(&CONSTANTS, name.text).is_none()
    }

    fn free_constant(&mut self, name: Name<'s>) {
        let term = match self.constants.given.iter().find(|given| given.0.text == name.text) {
            Some(&(_, value)) => self.cx.ordinal(value, INT, name.span),
            None => {
                let (global, one) = (
                    self.cx.add_variable(name, INT, Role::Temporary),
                    self.cx.ordinal(1, INT, Span::BUILT_IN),
                );
                self.constants.globals.push(self.cx.bind(global, Some(one), Span::BUILT_IN));
                self.constants.unknown.insert(global, name.text);
                let value = self.cx.variable(global, name.span);
                self.cx.block_giving(&[], value, name.span)
            }
        };
        let symbol = self.cx.declare(&CONSTANTS, name, Meaning::Term(term));
        self.constants.symbols.insert(symbol, name.text);
    }

    pub(super) fn is_free_constant(&self, symbol: Symbol) -> bool {
        self.constants.symbols.contains_key(&symbol.id)
    }

    /// A term as a bound, if it is made of constants that have no value yet, and of nothing else.
    pub(super) fn bound_of_constants(&mut self, term: ExprId) -> Option<sem_core::types::Bound> {
        let (program, mut name) = (&self.cx.program, None);
        for node in program.walk(term) {
            match program[node].kind {
                ExprKind::Var(variable) => name = Some(*self.constants.unknown.get(&variable)?),
                ExprKind::Call(..) => return None,
                _ => {}
            }
        }
        let name = name?;
        // A run that needs its value is not started, so any will do.
        let (span, one) = (self.cx.span_of(term), self.cx.ordinal(1, INT, Span::BUILT_IN));
        let text = self.cx.source.slice(span);
        let global = self.cx.add_variable(Name { text, span }, INT, Role::Temporary);
        self.constants.globals.push(self.cx.bind(global, Some(one), Span::BUILT_IN));
        self.constants.unknown.insert(global, name);
        Some(sem_core::types::Bound::variable(global))
    }

    /// Refuses a value for a constant that the program does not have.
    pub(super) fn check_given_constants(&mut self) {
        for &(name, _) in self.constants.given {
            if !self.constants.symbols.values().any(|own| *own == name.text) {
                let message =
                    format!("no type of the program has a constant `{name}` in its bounds");
                self.cx.report(Diagnostic::new(&UNKNOWN_NAME, name.span, message));
            }
        }
    }

    /// What to ask for, if some code can come to need a constant that has no value.
    pub(super) fn request_for_constants(&self, code: &[ExprId], call: &str) -> Option<String> {
        let (program, unknown) = (&self.cx.program, &self.constants.unknown);
        let (mut pending, mut called, mut needed) = (code.to_vec(), Set::default(), Set::default());
        while let Some(body) = pending.pop().filter(|_| !unknown.is_empty()) {
            for node in program.walk(body) {
                let bounds = match program.types[program[node].ty] {
                    Type::Array { index, .. } => {
                        program.types.bounds(index).map(|it| [it.0.base, it.1.base])
                    }
                    _ => None,
                };
                let mut bases = Vec::from_iter(bounds.into_iter().flatten());
                match program[node].kind {
                    ExprKind::Var(variable) => bases.push(Base::Variable(variable)),
                    ExprKind::Call(Callee::Function(function, _), _) if called.insert(function) => {
                        pending.extend(program.functions[function].body);
                    }
                    _ => {}
                }
                needed.extend(bases.into_iter().filter_map(|base| match base {
                    Base::Variable(variable) => unknown.get(&variable).copied(),
                    _ => None,
                }));
            }
        }
        needed.first()?;
        let names = Vec::from_iter(needed.iter().map(|name| format!("`{name}`")));
        let given = self.constants.given.iter().map(|(name, value)| format!("{name} = {value}"));
        let values = Vec::from_iter(given.chain(needed.iter().map(|name| format!("{name} = 10"))))
            .join(", ");
        Some(format!(
            "give {} a value, as in `--call \"{call} where {values}\"`",
            enumerate(&names, "and")
        ))
    }
}
