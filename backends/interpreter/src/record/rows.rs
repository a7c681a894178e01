//! Reading variables and objects by their types, which alone say what a word means.

use sem_core::hierarchy::ClassId;
use sem_core::ir::{FuncId, Program, VarId};
use sem_core::source::Excerpt;
use sem_core::types::{FieldId, FieldKind, Type, TypeId, Types};
use sem_runtime::Runtime;
use sem_runtime::bytecode::RoutineId;
use sem_runtime::heap::Ref;
use sem_runtime::heap::layout::{
    CAPTURES, ELEMENTS, FieldOffsets, LENGTH, LOW, OUTER, ROUTINE, TARGET, cell,
};

use super::{Layout, Shape, Value};

/// The most variables, fields or elements that one box shows.
const MOST_ROWS: usize = 32;
/// The most rows that it has when the parts of those are counted too.
const MOST_PARTS: usize = 128;

/// A variable, field or element, as it is in memory.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Row {
    pub(super) label: Label,
    pub(super) ty: TypeId,
    /// `None` if it is unassigned.
    pub(super) word: Option<u64>,
    pub(super) layout: Layout,
    /// What it points at on the stack, in place of a value.
    pub(super) arrow: Option<Value>,
    /// Where the variable really is, if a reference parameter can share it.
    pub(super) holder: Option<Ref>,
}

impl Row {
    pub(super) const fn new(label: Label, ty: TypeId, word: Option<u64>) -> Row {
        Row {
            label,
            ty,
            word,
            layout: Layout { depth: 0, is_cell: false },
            arrow: None,
            holder: None,
        }
    }
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Label {
    Variable(VarId),
    Field(FieldId),
    Index(TypeId, i64),
    Word(&'static str),
}

impl Label {
    pub(super) fn text(self, program: &Program) -> String {
        match self {
            Label::Variable(id) => Excerpt(&program.variables[id].name).to_string(),
            Label::Field(id) => Excerpt(&program.types.fields[id].name).to_string(),
            Label::Index(ty, index) => program.show_ordinal(ty, index),
            Label::Word(word) => word.into(),
        }
    }
}

/// Stands for the rows that there is no room for.
const MORE: Row = Row::new(Label::Word("…"), TypeId::VOID, Some(0));

pub(super) fn limited(rows: impl Iterator<Item = Row>) -> Vec<Row> {
    let mut rows: Vec<_> = rows.take(MOST_ROWS + 1).collect();
    rows.iter_mut().skip(MOST_ROWS).for_each(|last| *last = MORE);
    rows
}

/// What the box of an object shows.
pub(super) struct Contents {
    pub(super) shape: Shape,
    pub(super) rows: Vec<Row>,
    /// The other objects that the rows come from.
    pub(super) parts: Vec<Ref>,
}

pub(super) struct Reader {
    /// The program's types, and the instances of them that the run needs.
    pub(super) types: Types,
    offsets: FieldOffsets,
    /// Stands for the type of any closure.
    closure: TypeId,
}

impl Reader {
    pub(super) fn new(program: &Program) -> Reader {
        let mut types = program.types.clone();
        let closure = types.intern(Type::Function([].into(), TypeId::VOID));
        Reader { offsets: FieldOffsets::of(&types), types, closure }
    }

    pub(super) fn link(&self, label: &'static str, closure: Ref) -> Row {
        Row::new(Label::Word(label), self.closure, Some(closure))
    }

    pub(super) fn boxed(&self, runtime: &Runtime<'_>, holder: Ref, ty: TypeId) -> Option<u64> {
        let is_checked = runtime.program.semantics.unassigned_is_error;
        if is_checked {
            self.cell(runtime, holder, cell(0), ty)
        } else {
            Some(runtime.heap.get(holder, cell(0)))
        }
    }

    /// What is in a cell. An aggregate has no flag, and one that was never used has nothing.
    fn cell(&self, runtime: &Runtime<'_>, object: Ref, offset: u32, ty: TypeId) -> Option<u64> {
        match object {
            0 => None,
            _ if self.types.is_aggregate(ty) => Some(runtime.heap.get(object, offset)),
            _ => runtime.heap.load_cell(object, offset).ok(),
        }
    }

    /// The text of a value, unless it is a reference to something that has a box of its own.
    pub(super) fn written_out(&self, runtime: &Runtime<'_>, row: &Row) -> Option<String> {
        let (program, is_aggregate) = (runtime.program, self.types.is_aggregate(row.ty));
        let word = match row.word {
            // The parts of an aggregate follow it. An array that was never used has none yet.
            Some(1..) if is_aggregate => return Some(String::new()),
            _ if self.types.record_fields(row.ty).is_some() => return Some(String::new()),
            Some(word) if !is_aggregate => word,
            _ => return Some("?".into()),
        };
        Some(match *self.types.structure(row.ty) {
            Type::Void | Type::Error | Type::Param(_) => "…".into(),
            Type::Float32 => format!("{:?}", f32::from_bits(word as u32)),
            Type::Float64 => format!("{:?}", f64::from_bits(word)),
            _ if self.types.is_ordinal(row.ty) => {
                program.show_ordinal(self.types.erase(row.ty), word as i64)
            }
            _ if word == 0 && self.types.collection(row.ty).is_some() => "empty".into(),
            _ if word == 0 => program.notation.null.into(),
            Type::String => quoted(runtime, word),
            Type::Class(_) if Some(class_of(runtime, word)) == self.types.string_class => {
                quoted(runtime, word)
            }
            Type::Function(..) if !has_variables(runtime, word) => {
                self.title(runtime, word, row.ty)
            }
            _ => return None,
        })
    }

    pub(super) fn title(&self, runtime: &Runtime<'_>, object: Ref, ty: TypeId) -> String {
        let show = |ty| format!("{:.40}", runtime.program.show_among(&self.types, ty));
        match *self.types.structure(ty) {
            Type::Class(_) => show(self.types.classes[class_of(runtime, object)].ty),
            Type::Function(..) => {
                format!("‹{}›", runtime.program.full_name(function_of(runtime, object)))
            }
            Type::Pointer(_) if runtime.heap.check_pointer(object).is_err() => "freed".into(),
            Type::Pointer(target) if let Some(name) = self.types.collection(ty) => {
                format!("{name} of {}", self.types[target].parts().map(show).collect::<String>())
            }
            Type::Pointer(target) => show(target),
            _ => show(ty),
        }
    }

    pub(super) fn object(&mut self, runtime: &Runtime<'_>, object: Ref, ty: TypeId) -> Contents {
        let plain = |shape, rows| Contents { shape, rows, parts: Vec::new() };
        let mut contents = match *self.types.structure(ty) {
            Type::Function(..) => self.captures(runtime, object),
            Type::Pointer(_) if runtime.heap.check_pointer(object).is_err() => {
                plain(Shape::Freed, Vec::new())
            }
            Type::Pointer(target) if self.types.collection(ty).is_some() => {
                self.collection(runtime, object, [ty, target])
            }
            // A cell and the record or the array in it are one box, as they would be on a blackboard.
            Type::Pointer(target) if self.types.is_aggregate(target) => {
                let whole = runtime.heap.get(object, TARGET);
                let rows = self.parts(runtime, whole, target);
                Contents { shape: Shape::Object, rows, parts: vec![whole] }
            }
            Type::Pointer(target) => {
                let word = self.cell(runtime, object, TARGET, target);
                plain(Shape::Object, vec![Row::new(Label::Word("value"), target, word)])
            }
            Type::Vector(element) => {
                plain(Shape::Array, self.elements(runtime, object, TypeId::INT32, element, 1))
            }
            _ => plain(Shape::Object, self.instance(runtime, object)),
        };
        let (rows, more) = self.unfolded(runtime, contents.rows);
        contents.parts.extend(more);
        Contents { rows, ..contents }
    }

    /// Some rows, each followed by its parts if it holds a record or an array, since those are inside
    /// their variable. Also returns the objects that the parts really are in.
    pub(super) fn unfolded(
        &mut self,
        runtime: &Runtime<'_>,
        mut pending: Vec<Row>,
    ) -> (Vec<Row>, Vec<Ref>) {
        let (mut rows, mut wholes) = (Vec::new(), Vec::new());
        pending.reverse();
        while let Some(row) = pending.pop() {
            rows.push(row);
            if !self.types.is_aggregate(row.ty) {
                continue;
            }
            let (whole, depth) = (row.word.unwrap_or(0), row.layout.depth + 1);
            let has_room = rows.len() + pending.len() < MOST_PARTS;
            let parts = if has_room { self.parts(runtime, whole, row.ty) } else { vec![MORE] };
            let inside = |part: Row| Row { layout: Layout { depth, ..part.layout }, ..part };
            pending.extend(parts.into_iter().rev().map(inside));
            wholes.push(whole);
        }
        (rows, wholes)
    }

    /// One box for all the cells of a collection. The elements of a chain are numbered, and each of a
    /// tree is labelled with the link that leads to it.
    fn collection(
        &mut self,
        runtime: &Runtime<'_>,
        first: Ref,
        [link, node]: [TypeId; 2],
    ) -> Contents {
        let (mut rows, mut parts) = (Vec::new(), Vec::new());
        let mut pending = vec![Row::new(Label::Word("root"), link, Some(first))];
        while let Some(way) = pending.pop().filter(|_| rows.len() <= MOST_ROWS) {
            let Some(pointer @ 1..) = way.word else { continue };
            if runtime.heap.check_pointer(pointer).is_err() {
                rows.push(way);
                continue;
            }
            let record = runtime.heap.get(pointer, TARGET);
            parts.extend([pointer, record]);
            let fields = self.record(runtime, record, node).into_iter();
            let (links, elements): (Vec<_>, Vec<_>) = fields.partition(|field| field.ty == link);
            let is_chain = links.len() == 1;
            for element in elements {
                let position = Label::Index(TypeId::INT32, rows.len() as i64);
                let is_cell = is_chain && self.is_written_short(element.ty);
                let label = if is_chain { position } else { way.label };
                rows.push(Row { label, layout: Layout { is_cell, ..way.layout }, ..element });
            }
            let layout = Layout { depth: way.layout.depth + u32::from(!is_chain), is_cell: false };
            pending.extend(links.into_iter().rev().map(|next| Row { layout, ..next }));
        }
        Contents { shape: Shape::Object, rows: limited(rows.into_iter()), parts }
    }

    fn is_written_short(&self, ty: TypeId) -> bool {
        self.types.is_ordinal(ty) || self.types.is_float(ty)
    }

    /// The fields or the elements of an aggregate.
    fn parts(&mut self, runtime: &Runtime<'_>, whole: Ref, ty: TypeId) -> Vec<Row> {
        match *self.types.structure(ty) {
            Type::Array { .. } if whole == 0 => Vec::new(),
            Type::Array { index, element, .. } => {
                let stride = if self.types.is_aggregate(element) { 1 } else { 2 };
                self.elements(runtime, whole, self.types.erase(index), element, stride)
            }
            _ => self.record(runtime, whole, ty),
        }
    }

    fn instance(&self, runtime: &Runtime<'_>, object: Ref) -> Vec<Row> {
        let (types, class) = (&self.types, class_of(runtime, object));
        let fields =
            types.classes.ancestors(class).flat_map(|id| types.classes[id].fields.iter().rev());
        let mut rows = limited(fields.map(|&field| {
            let word = Some(runtime.heap.get(object, self.offsets.get(types, field)));
            Row::new(Label::Field(field), types.fields[field].ty, word)
        }));
        rows.reverse();
        rows
    }

    fn record(&mut self, runtime: &Runtime<'_>, record: Ref, ty: TypeId) -> Vec<Row> {
        let active = if record == 0 { 0 } else { runtime.heap.get(record, cell(0) + 1) };
        let fields = self.types.record_fields(ty).unwrap_or_default().iter().copied();
        let is_there = |&id: &FieldId| {
            let field = &self.types.fields[id];
            matches!(field.kind, FieldKind::Plain | FieldKind::Tag)
                || u64::from(field.position) == active
        };
        let fields: Vec<_> = fields.filter(is_there).take(MOST_ROWS + 1).collect();
        limited(fields.into_iter().map(|field| {
            let (own, offset) =
                (self.types.field_type(ty, field), self.offsets.get(&self.types, field));
            Row::new(Label::Field(field), own, self.cell(runtime, record, offset, own))
        }))
    }

    fn elements(
        &self,
        runtime: &Runtime<'_>,
        array: Ref,
        index: TypeId,
        ty: TypeId,
        stride: u64,
    ) -> Vec<Row> {
        let (heap, low) = (&runtime.heap, runtime.heap.get(array, LOW));
        let is_cell = self.is_written_short(ty);
        limited((0..heap.get(array, LENGTH)).map(|position| {
            let (label, at) =
                (Label::Index(index, low.wrapping_add(position) as i64), array + position * stride);
            let word = if stride == 1 {
                Some(heap.get(at, ELEMENTS))
            } else {
                heap.load_cell(at, ELEMENTS).ok()
            };
            Row { layout: Layout { depth: 0, is_cell }, ..Row::new(label, ty, word) }
        }))
    }

    fn captures(&self, runtime: &Runtime<'_>, closure: Ref) -> Contents {
        let (mut parts, function) = (Vec::new(), function_of(runtime, closure));
        let captures = runtime.bytecode.variables.captures.get(&function).into_iter().flatten();
        let mut rows = limited((CAPTURES..).zip(captures).map(|(offset, &(id, is_boxed))| {
            let (ty, held) = (runtime.program.variables[id].ty, runtime.heap.get(closure, offset));
            parts.extend(is_boxed.then_some(held));
            let word = if is_boxed { self.boxed(runtime, held, ty) } else { Some(held) };
            Row::new(Label::Variable(id), ty, word)
        }));
        let outer = runtime.heap.get(closure, OUTER);
        rows.extend((outer != 0).then(|| self.link("outer", outer)));
        Contents { shape: Shape::Closure, rows, parts }
    }
}

fn class_of(runtime: &Runtime<'_>, object: Ref) -> ClassId {
    runtime.program.types.classes.preorder()[runtime.heap.get(object, 0) as usize]
}

fn function_of(runtime: &Runtime<'_>, closure: Ref) -> FuncId {
    runtime.bytecode.routines[RoutineId::from_raw(runtime.heap.get(closure, ROUTINE) as u32)]
        .function
}

pub(super) fn has_variables(runtime: &Runtime<'_>, closure: Ref) -> bool {
    let captures = runtime.bytecode.variables.captures.get(&function_of(runtime, closure));
    captures.is_some_and(|captures| !captures.is_empty()) || runtime.heap.get(closure, OUTER) != 0
}

fn quoted(runtime: &Runtime<'_>, string: Ref) -> String {
    let bytes = runtime.heap.bytes(string).unwrap_or_default();
    let text = String::from_utf8_lossy(&bytes[..bytes.len().min(256)]).replace('\n', "\\n");
    format!("\"{}\"", Excerpt(&text))
}
