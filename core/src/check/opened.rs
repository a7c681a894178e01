//! Scopes in which the fields of a record are names. A field is found when it is used, so opening a
//! record costs the same however many it has.

use super::Context;
use crate::ir::ExprId;
use crate::rules::Assumption;
use crate::symbols::{Meaning, Namespace, Symbol};
use crate::types::TypeId;

/// A record that a scope opens.
pub(super) struct Opened {
    record: ExprId,
    /// The name space of its fields.
    fields: &'static str,
    /// The name space in which they are visible.
    visible_in: &'static str,
    /// The depth of the scope.
    pub(super) depth: usize,
}

impl<'s> Context<'s> {
    /// Makes the `fields` of a place visible in `space`, for the rest of the innermost scope.
    pub fn open(&mut self, record: ExprId, fields: &Namespace, space: &Namespace) {
        let (ty, names) = (self.type_of(record), &mut self.names);
        let depth = names.scopes.depth();
        names.opened.push(Opened { record, fields: fields.noun, visible_in: space.noun, depth });
        if let Some((index, scope)) = names.index.as_mut().zip(names.recorded_scope) {
            index.scopes[scope].opens = Some(ty);
        }
        self.recorder.assume(Assumption::Fields(ty));
    }

    /// The field of an open record that a name means, unless an inner declaration hides it.
    pub(super) fn opened_field(&mut self, space: &Namespace, name: &str) -> Option<Symbol> {
        let names = &self.names;
        if !names.members.has_any(names.opened.last()?.fields, name) {
            return None;
        }
        let declared_at =
            names.scopes.find(space.noun, name).map_or(0, |found| found.depth as usize);
        let mut nearer = self.opened_in(space).take_while(|(open, _)| open.depth > declared_at);
        let (record, member) = nearer.find_map(|(open, ty)| {
            Some((open.record, names.members.find(self.types(), (open.fields, None), ty, name)?))
        })?;
        drop(nearer);
        let symbol = names.symbols[member.symbol];
        let Meaning::Field(field) = symbol.meaning else { return None };
        let place = self.field(record, field, self.span_of(record));
        Some(Symbol { meaning: Meaning::Term(place), ..symbol })
    }

    /// The names that an open record could make visible, and whether it does.
    pub(super) fn opened_names(&self, space: &Namespace) -> impl Iterator<Item = (&'s str, bool)> {
        let names =
            |(open, ty): (&Opened, _)| self.names.members.names(self.types(), open.fields, ty);
        self.opened_in(space).flat_map(names)
    }

    /// The open records and their types, innermost first.
    fn opened_in(&self, space: &Namespace) -> impl Iterator<Item = (&Opened, TypeId)> {
        let opened = self.names.opened.iter().rev().filter(|open| open.visible_in == space.noun);
        opened.map(|open| (open, self.type_of(open.record)))
    }
}
