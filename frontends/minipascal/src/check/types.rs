//! Types. Their bounds and labels are evaluated on entry to the block, by what is added to `items`.

use sem_core::Set;
use sem_core::ir::Check;
use sem_core::prelude::*;
use sem_core::types::{Bound, FieldKind, Shape};

use super::{FIELDS, MiniPascal};
use crate::dialect::Switch;
use crate::open::INTEGER_RANGES;
use crate::rules::types::*;
use crate::syntax::ast::{Expr, Field, TypeExpr, TypeKind};

impl<'s> MiniPascal<'_, 's> {
    /// `name` is what a fresh type is called in messages; it is empty for a variable's.
    pub(super) fn ty(&mut self, name: &str, ty: TypeExpr<'s>, items: &mut Vec<ExprId>) -> TypeId {
        let span = ty.span;
        let fresh = |c: &mut Self, shape| {
            c.cx.program.types.add_nominal(Name { text: name, span }, &[], shape)
        };
        let made = match ty.kind {
            TypeKind::Named(name) => return self.type_named(name),
            TypeKind::Subrange(low, high) => {
                return self.apply(&SUBRANGE, span, |c| c.subrange(low, high, items));
            }
            TypeKind::Array(index, element) => self.apply(&ARRAY, span, |c| {
                let (index, element) =
                    (c.ordinal_type_named(index, "an index"), c.type_named(element));
                let array = c.cx.intern(Type::Array { index: index?, element, joined: false });
                let array = fresh(c, Shape::Distinct(c.cx.known(array)?));
                Ok(c.numbered(array))
            }),
            TypeKind::Pointer(target) => self.apply(&POINTER, span, |c| {
                let to_nothing_yet = c.cx.intern(Type::Pointer(TypeId::VOID));
                let pointer = fresh(c, Shape::Distinct(to_nothing_yet));
                c.open_pointers.insert(pointer, target);
                Ok(c.numbered(pointer))
            }),
            TypeKind::Record(fields) => self.apply(&RECORD, span, |c| {
                let record = fresh(c, Shape::Record(Vec::new()));
                let hidden = c.hidden_fields(fields.iter());
                fields.iter().for_each(|&field| c.field(record, field, FieldKind::Plain, &hidden));
                Ok(c.numbered(record))
            }),
            TypeKind::Union(tag, variants, default) => self.apply(&UNION, span, |c| {
                let union = fresh(c, Shape::Record(Vec::new()));
                let labelled = variants.iter().map(|(_, field)| field);
                let hidden = c.hidden_fields([&tag].into_iter().chain(labelled).chain([&default]));
                c.union(union, tag, variants, &hidden, items);
                c.field(union, default, FieldKind::Default, &hidden);
                Ok(c.numbered(union))
            }),
        };
        self.work_out_size(made, span, items);
        made
    }

    /// A new type takes its number once its parts have been checked.
    fn numbered(&mut self, ty: TypeId) -> TypeId {
        self.cx.number_type(ty);
        ty
    }

    fn type_named(&mut self, name: Name<'s>) -> TypeId {
        self.apply(&TYPE_NAME, name.span, |c| match c.resolve(name)? {
            Symbol { meaning: Meaning::Type(ty), .. } => Ok(ty),
            other => c.wrong_kind(&NOT_A_TYPE, name, other, "a type"),
        })
    }

    fn ordinal_type_named(&mut self, name: Name<'s>, purpose: &str) -> Verdict<TypeId> {
        let ty = self.type_named(name);
        self.index_type(ty, name.span, purpose).map(|_| ty)
    }

    /// As [`Self::ordinal`], where the notes ask for an enumeration.
    fn index_type(&mut self, ty: TypeId, span: Span, purpose: &str) -> Verdict<TypeId> {
        let host = self.ordinal(ty, span, purpose)?;
        if self.cx.types().enum_constants(host).is_none() {
            self.cx.rests_on(&INTEGER_RANGES, span);
        }
        Ok(host)
    }

    /// Requires a type to be ordinal, and returns its host type.
    pub(super) fn ordinal(&mut self, ty: TypeId, span: Span, purpose: &str) -> Verdict<TypeId> {
        if self.cx.types().is_ordinal(self.cx.known(ty)?) {
            return Ok(self.cx.types().erase(ty));
        }
        let refusal = Diagnostic::new(
            &NOT_ORDINAL,
            span,
            format!("{purpose} must be of an ordinal type, not `{}`", self.cx.show(ty)),
        );
        self.cx.fail(
            refusal
                .help("the ordinal types are `integer`, `boolean`, the enums and their subranges"),
        )
    }

    fn subrange(
        &mut self,
        low: Expr<'s>,
        high: Expr<'s>,
        items: &mut Vec<ExprId>,
    ) -> Verdict<TypeId> {
        let (span, first, last) = (low.span.to(high.span), self.expr(low), self.expr(high));
        let host = self.index_type(self.cx.type_of(first), low.span, "a bound")?;
        let expected = Expected::new(host, &BOUND_TYPE, &"the upper bound")
            .because(low.span, "the lower bound has that type");
        let last = self.cx.expect(last, expected);
        let [low, high] = [first, last].map(|term| self.cx.fix_bound(term, items));
        if low.as_constant().zip(high.as_constant()).is_none_or(|(low, high)| low > high) {
            items.push(self.check_bounds(Check::NonEmptyRange, &[low, high], host, span));
        }
        Ok(self.cx.intern(Type::Range(host, low, high)))
    }

    fn check_bounds(&mut self, check: Check, bounds: &[Bound], host: TypeId, span: Span) -> ExprId {
        let values: Vec<_> =
            bounds.iter().map(|&bound| self.cx.bound_value(bound, host, span)).collect();
        self.cx.op(Op::Check(check), &values, TypeId::VOID, span)
    }

    /// Where the fields start that a later one hides, if the dialect lets a name be repeated.
    fn hidden_fields<'f>(&self, fields: impl DoubleEndedIterator<Item = &'f Field<'s>>) -> Set<u32>
    where
        's: 'f,
    {
        let (may_repeat, mut seen) = (self.has(Switch::RepeatedFields), Set::default());
        let hidden = fields.rev().filter(|(name, _)| may_repeat && !seen.insert(name.text));
        hidden.map(|(name, _)| name.span.start).collect()
    }

    fn field(&mut self, owner: TypeId, (name, ty): Field<'s>, kind: FieldKind, hidden: &Set<u32>) {
        let ty = self.type_named(ty);
        self.add_field(owner, (name, ty), kind, hidden);
    }

    /// A hidden field has its room in the record, but no name finds it.
    fn add_field(
        &mut self,
        owner: TypeId,
        (name, ty): (Name<'s>, TypeId),
        kind: FieldKind,
        hidden: &Set<u32>,
    ) {
        match hidden.contains(&name.span.start) {
            true => self.cx.program.types.add_field(owner, name, ty, kind),
            false => self.cx.declare_field(&FIELDS, owner, name, ty, kind),
        };
    }

    fn union(
        &mut self,
        union: TypeId,
        (tag, tag_type): Field<'s>,
        variants: &[(Expr<'s>, Field<'s>)],
        hidden: &Set<u32>,
        items: &mut Vec<ExprId>,
    ) {
        let ty = self.ordinal_type_named(tag_type, "a tag").unwrap_or(TypeId::ERROR);
        self.add_field(union, (tag, ty), FieldKind::Tag, hidden);
        let mut labels = Vec::new();
        for &(label, variant) in variants {
            let term = self.expr(label);
            let term = self.cx.expect(
                term,
                Expected::new(ty, &LABEL_TYPE, &"a label")
                    .because(tag_type.span, "the tag has that type"),
            );
            let label = self.cx.fix_bound(term, items);
            labels.push(label);
            self.field(union, variant, FieldKind::Variant(label), hidden);
        }
        if let [(first, _), .., (last, _)] = variants {
            items.push(self.check_bounds(
                Check::DistinctLabels,
                &labels,
                self.cx.types().erase(ty),
                first.span.to(last.span),
            ));
        }
    }

    /// Looks up the target of a pointer type.
    pub(super) fn close_pointer(&mut self, pointer: TypeId, target: Name<'s>) {
        self.go_on_with(&POINTER, target.span, |c| {
            let target = c.type_named(target);
            let original = c.cx.intern(Type::Pointer(target));
            c.cx.program.types.define(pointer, Shape::Distinct(original));
            Ok(())
        })
    }
}
