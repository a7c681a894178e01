//! From types to representations and layouts.

use sem_core::types::{Type, TypeId};

use super::Lowerer;
use crate::heap::layout::cell;
use crate::heap::{Layout, LayoutId, Repr};

impl Lowerer<'_> {
    pub(super) fn repr(&self, ty: TypeId) -> Repr {
        let types = &self.program.types;
        match *types.structure(ty) {
            Type::Param(param) => self
                .generics
                .iter()
                .find(|(own, _)| *own == param)
                .map_or(Repr::Word, |&(_, repr)| repr),
            Type::Float32 => Repr::Single,
            Type::Float64 => Repr::Double,
            Type::String | Type::Function(..) => Repr::Reference,
            _ if types.is_nullable(ty) => Repr::Reference,
            _ if types.is_aggregate(ty) => Repr::Aggregate,
            _ => Repr::Word,
        }
    }

    /// Gives the classes the first layouts, in preorder, and strings theirs.
    pub(super) fn lay_out_classes(&mut self) {
        let types = &self.program.types;
        let position = |class| types.classes.descendants(class).start;
        for &id in types.classes.preorder() {
            let class = &types.classes[id];
            let parent = class.parent.map(|parent| LayoutId::from_raw(position(parent)));
            let inherits = parent.and_then(|parent| match &self.out.layouts.all[parent] {
                Layout::Fixed { traced, inherits, .. } if traced.is_empty() => *inherits,
                Layout::Fixed { .. } => Some(parent),
                _ => None,
            });
            let base = self.offsets.first_of(types, id);
            let fields =
                (base..).zip(class.fields.iter().map(|&field| self.repr(types.fields[field].ty)));
            let layout = fixed(base + class.fields.len() as u32, fields, inherits);
            self.out.layouts.add(if types.string_class == Some(id) {
                Layout::Text
            } else {
                layout
            });
        }
        self.out.layouts.text =
            types.string_class.map_or_else(|| self.layout(Layout::Text).raw(), position);
    }

    fn layout(&mut self, layout: Layout) -> LayoutId {
        let all = &mut self.out.layouts;
        *self.layouts.entry(layout).or_insert_with_key(|layout| all.add(layout.clone()))
    }

    pub(super) fn fixed_layout(
        &mut self,
        words: u32,
        slots: impl IntoIterator<Item = (u32, Repr)>,
    ) -> LayoutId {
        self.layout(fixed(words, slots, None))
    }

    /// The layout of an array or vector. An aggregate is null when unassigned, so it needs no flag.
    pub(super) fn sequence_layout(&mut self, element: TypeId, of_cells: bool) -> LayoutId {
        let element = self.repr(element);
        self.layout(Layout::Sequence {
            element,
            stride: if of_cells && element != Repr::Aggregate { 2 } else { 1 },
        })
    }

    pub(super) fn record_layout(&mut self, record: TypeId) -> LayoutId {
        let types = &self.program.types;
        let key =
            (record, types[record].parts().map(|argument| self.repr(argument)).collect::<Vec<_>>());
        if let Some(&layout) = self.record_layouts.get(&key) {
            return layout;
        }
        // The fields' types mention the record's own parameters, not the routine's.
        let params = types.nominal(record).map_or(&[][..], |nominal| &nominal.params);
        let outer = std::mem::replace(
            &mut self.generics,
            params.iter().copied().zip(key.1.clone()).collect(),
        );
        let fields = types.record_fields(record).unwrap_or_default();
        let slots: Vec<_> =
            (0..).map(cell).zip(fields.iter().map(|&f| self.repr(types.fields[f].ty))).collect();
        self.generics = outer;
        let layout = self.fixed_layout(cell(fields.len() as u32), slots);
        self.record_layouts.insert(key, layout);
        layout
    }
}

fn fixed(
    words: u32,
    slots: impl IntoIterator<Item = (u32, Repr)>,
    inherits: Option<LayoutId>,
) -> Layout {
    let others = slots.into_iter().filter(|&(_, repr)| repr != Repr::Word);
    let (traced, floats) = others.partition(|(_, repr)| repr.is_traced());
    Layout::Fixed { words, traced, floats, inherits }
}
