//! The picture as it stands, and the changes that bring it up to date.

use rustc_hash::{FxHashMap, FxHashSet};
use sem_core::Set;
use sem_core::types::TypeId;
use sem_runtime::Runtime;
use sem_runtime::heap::Ref;

use super::rows::{Reader, Row};
use super::{BoxId, Change, Shape, TextId, Value};

pub(super) struct Picture {
    pub(super) reader: Reader,
    pub(super) texts: Set<String>,
    /// The changes since the last step.
    pub(super) changes: Vec<Change>,
    boxes: Vec<Drawn>,
    /// The box of each object that a row has referred to.
    objects: FxHashMap<Ref, BoxId>,
    /// For each object, the boxes that show some of it.
    watchers: FxHashMap<Ref, FxHashSet<BoxId>>,
    /// The boxes of objects that are new, or may have changed.
    stale: Set<BoxId>,
}

#[derive(Default)]
struct Drawn {
    object: Option<(Ref, TypeId)>,
    shape: Option<Shape>,
    rows: Vec<Row>,
}

impl Picture {
    pub(super) fn new(reader: Reader) -> Picture {
        Picture {
            reader,
            texts: Set::default(),
            changes: Vec::new(),
            boxes: Vec::new(),
            objects: FxHashMap::default(),
            watchers: FxHashMap::default(),
            stale: Set::default(),
        }
    }

    fn text(&mut self, text: String) -> TextId {
        self.texts.insert_full(text).0 as TextId
    }

    pub(super) fn add_frame(&mut self, title: String) -> BoxId {
        let (id, title) = (self.boxes.len() as BoxId, self.text(title));
        self.boxes.push(Drawn::default());
        self.changes.push(Change::Title(id, Shape::Frame, title));
        id
    }

    /// Notes that an object is about to change.
    pub(super) fn touch(&mut self, object: Ref) {
        self.stale.extend(self.watchers.get(&object).into_iter().flatten());
    }

    pub(super) fn draw_objects(&mut self, runtime: &Runtime<'_>) {
        while let Some(id) = self.stale.pop() {
            let Some((object, ty)) = self.boxes[id as usize].object else { continue };
            let contents = self.reader.object(runtime, object, ty);
            if self.boxes[id as usize].shape.replace(contents.shape) != Some(contents.shape) {
                let title = self.text(self.reader.title(runtime, object, ty));
                self.changes.push(Change::Title(id, contents.shape, title));
            }
            // Parts that are yet to be made are all null, which would have ever more watchers.
            for part in contents.parts.into_iter().chain([object]).filter(|&part| part != 0) {
                self.watchers.entry(part).or_default().insert(id);
            }
            self.set_rows(runtime, id, &contents.rows);
        }
    }

    pub(super) fn set_rows(&mut self, runtime: &Runtime<'_>, id: BoxId, rows: &[Row]) {
        let mut drawn = std::mem::take(&mut self.boxes[id as usize].rows);
        if rows.len() < drawn.len() {
            self.changes.push(Change::Keep(id, rows.len() as u32));
        }
        for (position, row) in
            rows.iter().enumerate().filter(|&(at, row)| drawn.get(at) != Some(row))
        {
            let (label, value) =
                (self.text(row.label.text(runtime.program)), self.value(runtime, row));
            self.changes.push(Change::Row(id, position as u32, label, value, row.layout));
        }
        rows.clone_into(&mut drawn);
        self.boxes[id as usize].rows = drawn;
    }

    fn value(&mut self, runtime: &Runtime<'_>, row: &Row) -> Value {
        if let Some(arrow) = row.arrow {
            return arrow;
        } else if let Some(text) = self.reader.written_out(runtime, row) {
            return Value::Text(self.text(text));
        }
        let object = row.word.unwrap_or_default();
        Value::Arrow(*self.objects.entry(object).or_insert_with(|| {
            let id = self.boxes.len() as BoxId;
            self.boxes.push(Drawn { object: Some((object, row.ty)), ..Drawn::default() });
            self.stale.insert(id);
            id
        }))
    }
}
