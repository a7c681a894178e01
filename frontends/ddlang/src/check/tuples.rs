//! Tuples, which go by name or by their fields.
//!
//! The core's records go by name. So all the tuples with one list of field names share one generic
//! record, which has a parameter for each field, and each tuple is that record applied to the types
//! of its own fields. Equal lists of fields then give equal types.

use sem_core::Map;
use sem_core::dialect::Change;
use sem_core::prelude::*;
use sem_core::types::{FieldKind, ParamId, Shape};

use super::types::Typing;
use super::{DdLang, FIELDS};
use crate::dialect::Switch;
use crate::syntax::ast::{Definition, Group, ItemKind, TypeExpr, TypeKind};

/// The name of each field of a tuple, and whether it is a *link*: a pointer to the tuple itself.
type Outline<'s> = Vec<(&'s str, bool)>;

#[derive(Default)]
pub(super) struct Shapes<'s> {
    /// How many tuples have each outline.
    counts: Map<Outline<'s>, usize>,
    /// The record that they share.
    records: Map<Outline<'s>, Meaning>,
}

/// The declaration of a tuple.
#[derive(Clone, Copy)]
pub(super) struct Tuple<'s> {
    pub(super) name: Name<'s>,
    pub(super) parameters: &'s [Name<'s>],
    pub(super) groups: &'s [Group<'s>],
}

impl<'s> Tuple<'s> {
    fn is_link(self, ty: TypeExpr<'s>) -> bool {
        let TypeKind::Pointer(target) = ty.kind else { return false };
        let TypeKind::Named(head, arguments) = target.kind else { return false };
        let is_own = |(argument, own): (&TypeExpr<'_>, &Name<'_>)| match argument.kind {
            TypeKind::Named(name, []) => name.text == own.text,
            _ => false,
        };
        head.text == self.name.text
            && arguments.len() == self.parameters.len()
            && arguments.iter().zip(self.parameters).all(is_own)
    }

    fn fields(self) -> impl Iterator<Item = (Name<'s>, bool)> {
        self.groups.iter().flat_map(move |&(names, ty)| {
            let is_link = self.is_link(ty);
            names.iter().map(move |&name| (name, is_link))
        })
    }

    fn outline(self) -> Outline<'s> {
        self.fields().map(|(name, is_link)| (name.text, is_link)).collect()
    }
}

impl<'s> DdLang<'_, 's> {
    /// Finds the tuples that could be one type.
    pub(super) fn survey_tuples(&mut self) {
        let items = self.blocks.iter().flat_map(|block| &block.items);
        for item in items.filter(|_| self.cx.dialect.has(Switch::StructuralTuples)) {
            if let ItemKind::Type(name, parameters, Definition::Tuple(groups)) = item.kind {
                *self
                    .shapes
                    .counts
                    .entry(Tuple { name, parameters, groups }.outline())
                    .or_default() += 1;
            }
        }
    }

    /// A tuple that can equal no other keeps its name in any dialect, which makes messages shorter.
    pub(super) fn tuple(
        &mut self,
        tuple: Tuple<'s>,
        params: &[ParamId],
        typing: &mut Typing<'s>,
    ) -> TypeId {
        if tuple.groups.iter().any(|&(_, ty)| tuple.is_link(ty)) {
            typing.params.extend(params);
        }
        match self.shapes.counts.get(&tuple.outline()) {
            Some(&count) if count > 1 || !params.is_empty() => self.by_fields(tuple, typing),
            _ => self.by_name(tuple, params, typing),
        }
    }

    fn by_name(&mut self, tuple: Tuple<'s>, params: &[ParamId], typing: &mut Typing<'s>) -> TypeId {
        let record =
            self.cx.program.types.add_nominal(tuple.name, params, Shape::Record(Vec::new()));
        for &(names, ty) in tuple.groups {
            let ty = match tuple.is_link(ty) {
                true => self.cx.intern(Type::Pointer(record)),
                false => self.ty(ty, typing),
            };
            for &name in names {
                self.cx.declare_field(&FIELDS, record, name, ty, FieldKind::Plain);
            }
        }
        record
    }

    fn by_fields(&mut self, tuple: Tuple<'s>, typing: &mut Typing<'s>) -> TypeId {
        let mut arguments = Vec::new();
        for &(names, ty) in tuple.groups.iter().filter(|&&(_, ty)| !tuple.is_link(ty)) {
            arguments.extend(std::iter::repeat_n(self.ty(ty, typing), names.len()));
        }
        let known = self.shapes.records.get(&tuple.outline()).copied();
        let record = known.unwrap_or_else(|| self.shared_record(tuple));
        self.shapes.records.insert(tuple.outline(), record);
        match record {
            Meaning::Generic(generic) => self.cx.apply_generic(generic, &arguments),
            Meaning::Type(ty) => ty,
            _ => TypeId::ERROR,
        }
    }

    /// The record for a tuple's outline. With no name, it is shown as its list of fields.
    fn shared_record(&mut self, tuple: Tuple<'s>) -> Meaning {
        let types = &mut self.cx.program.types;
        let plain = tuple.fields().filter(|(_, is_link)| !is_link);
        let param = |number| types.add_param(Name::built_in(&format!("θ{number}")));
        let params: Vec<_> = (1..=plain.count()).map(param).collect();
        let name = if params.is_empty() { tuple.name } else { Name { text: "", ..tuple.name } };
        let record = types.add_nominal(name, &params, Shape::Record(Vec::new()));
        let mut unused = params.iter();
        for (name, is_link) in tuple.fields() {
            let param = if is_link { None } else { unused.next() };
            let ty = self.cx.intern(param.map_or(Type::Pointer(record), |&it| Type::Param(it)));
            self.cx.declare_field(&FIELDS, record, name, ty, FieldKind::Plain);
        }
        self.cx.type_meaning(params, record)
    }

    /// After a mismatch at `span`, names the switch if the two types differ only in tuples' names.
    pub(super) fn blame_tuple_names(&mut self, a: TypeId, b: TypeId, span: Span) {
        let (a, b) = (self.cx.solved(a), self.cx.solved(b));
        if !self.has(Switch::StructuralTuples) && a != b && self.have_same_fields(a, b) {
            self.cx.lifted_by(Change::on(Switch::StructuralTuples), span);
        }
    }

    /// Only advice rests on this, so it gives up on large types.
    fn have_same_fields(&mut self, a: TypeId, b: TypeId) -> bool {
        const MOST_PAIRS: usize = 200;
        let types = &mut self.cx.program.types;
        let (mut pairs, mut next) = (sem_core::Set::from_iter([(a, b)]), 0);
        while let Some(&(a, b)) = pairs.get_index(next).filter(|_| pairs.len() < MOST_PAIRS) {
            next += 1;
            let fields = [a, b].map(|ty| {
                types.record_fields(ty).filter(|all| all.len() < MOST_PAIRS).map(<[_]>::to_vec)
            });
            match (&types[a], &types[b], fields) {
                _ if types.same(a, b) => {}
                (&Type::Pointer(a), &Type::Pointer(b), _) => _ = pairs.insert((a, b)),
                (&Type::Array { joined, .. }, &Type::Array { joined: other, .. }, _)
                    if joined == other =>
                {
                    pairs.extend(types[a].parts().zip(types[b].parts()));
                }
                (_, _, [Some(own), Some(other)])
                    if own
                        .iter()
                        .map(|&it| &types.fields[it].name)
                        .eq(other.iter().map(|&it| &types.fields[it].name)) =>
                {
                    for (own, other) in own.into_iter().zip(other) {
                        pairs.insert((types.field_type(a, own), types.field_type(b, other)));
                    }
                }
                _ => return false,
            }
        }
        next == pairs.len()
    }
}
