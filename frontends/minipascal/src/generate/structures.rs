//! Commands that fill a whole variable, or print it, part by part.

use sem_core::generate::Level;

use super::MiniPascal;
use super::model::{Field, INTEGER, Meaning, Shape, State, Ty, Union};
use super::statements::{after, conditional};
use super::variables::Place;
use crate::open::{INPUT_AND_OUTPUT, TAG_AND_DEFAULT, WITH};

impl MiniPascal<'_> {
    /// Gives every part of a steady variable a value.
    pub(super) fn fill(&mut self, place: &Place) -> Vec<String> {
        if self.types.is_pointer(place.ty) && self.g.chance(70) {
            self.allocate(place)
        } else {
            self.fill_in_place(place)
        }
    }

    pub(super) fn allocate(&mut self, pointer: &Place) -> Vec<String> {
        let Some(cell) = pointer.target(&self.types) else { return Vec::new() };
        let mut commands = vec![self.heap_command("new", pointer)];
        self.is_filling_a_cell = true;
        commands.extend(self.fill_in_place(&cell));
        self.is_filling_a_cell = false;
        commands
    }

    /// It makes no cell, so a copy never sees a structure that is half filled.
    fn fill_in_place(&mut self, place: &Place) -> Vec<String> {
        let may_copy = !self.types.is_structure(place.ty) || self.g.chance(70);
        if let Some(assignment) = may_copy.then(|| self.assignment(place)).flatten() {
            return vec![assignment];
        }
        if self.types.has_fields(place.ty) && self.g.may_rest_on(&WITH) && self.g.chance(25) {
            return vec![self.with(place, |w| w.fill_fields(place.ty, |w, it| w.opened(it)))];
        }
        if self.types.has_fields(place.ty) {
            return self.fill_fields(place.ty, |w, field| place.field(field, &w.types));
        }
        self.elements(place).iter().flat_map(|element| self.fill_in_place(element)).collect()
    }

    fn fill_fields(&mut self, ty: Ty, select: impl Fn(&Self, &Field) -> Place) -> Vec<String> {
        match self.types.shape(ty).clone() {
            Shape::Record(fields) => {
                fields.iter().flat_map(|field| self.fill_in_place(&select(self, field))).collect()
            }
            Shape::Union(union) => {
                let value = self.tag_value(union.tag.ty);
                let label = self.exactly(self.types.host(union.tag.ty), value).at(Level::Or);
                let tag = vec![self.assign(&select(self, &union.tag), label)];
                [tag, self.fill_in_place(&select(self, union.active(value)))].concat()
            }
            _ => Vec::new(),
        }
    }

    fn opened(&self, field: &Field) -> Place {
        Place::new(field.name.clone(), field.ty, &self.types)
    }

    fn elements(&mut self, array: &Place) -> Vec<Place> {
        let &Shape::Array(index, element) = self.types.shape(array.ty) else { return Vec::new() };
        let values = self.types.values(index);
        let at = |value| {
            let index = self.literal(self.types.host(index), value).at(Level::Or);
            Place::new(format!("{}[{index}]", array.text), element, &self.types)
        };
        (values.low..=values.high).map(at).collect()
    }

    /// `with`, around commands that must not rely on what the fields hold.
    fn with(&mut self, record: &Place, body: impl FnOnce(&mut Self) -> Vec<String>) -> String {
        let heading = format!("with {} do", self.record_faults(record.text.clone()));
        let commands = self.scope(|w| {
            w.open(record.ty, State::Unsafe);
            body(w)
        });
        after(&heading, &commands)
    }

    /// `with`, around any commands. The variable is found once, so they may change what led to it.
    pub(super) fn with_any_body(&mut self, record: &Place) -> String {
        self.with(record, |w| {
            w.open(record.ty, State::Free);
            w.body()
        })
    }

    /// Declares the fields of a type, of which those that are always there get a state.
    fn open(&mut self, ty: Ty, state: State) {
        let mut declare = |field: &Field, state| {
            self.names.declare(&field.name, Meaning::Variable(field.ty, state));
        };
        match self.types.shape(ty) {
            Shape::Record(fields) => fields.iter().for_each(|field| declare(field, state)),
            Shape::Union(union) => {
                let kept = State::Kept(self.types.values(union.tag.ty));
                declare(&union.tag, if state == State::Free { kept } else { state });
                union.alternatives().for_each(|field| declare(field, State::Unsafe));
            }
            _ => {}
        }
    }

    /// Prints a steady variable, following up to `links` pointers in a row.
    pub(super) fn show(&mut self, place: &Place, links: usize) -> Vec<String> {
        match self.types.shape(place.ty).clone() {
            Shape::Ordinal(host, _)
                if host != INTEGER && !self.g.may_rest_on(&INPUT_AND_OUTPUT) =>
            {
                Vec::new()
            }
            Shape::Union(_) if !self.g.may_rest_on(&TAG_AND_DEFAULT) => Vec::new(),
            Shape::Ordinal(..) => vec![self.write(place.text.clone())],
            Shape::Array(..) => {
                self.elements(place).iter().flat_map(|it| self.show(it, links)).collect()
            }
            Shape::Record(fields) => {
                let parts: Vec<Place> =
                    fields.iter().map(|it| place.field(it, &self.types)).collect();
                parts.iter().flat_map(|part| self.show(part, links)).collect()
            }
            Shape::Union(union) if self.g.chance(30) => {
                vec![self.with(place, |w| w.show_union(&union, links, |w, it| w.opened(it)))]
            }
            Shape::Union(union) => {
                self.show_union(&union, links, |w, it| place.field(it, &w.types))
            }
            Shape::Pointer(_) => vec![self.show_pointer(place, links)],
        }
    }

    fn show_pointer(&mut self, pointer: &Place, links: usize) -> String {
        let Some(cell) = pointer.target(&self.types).filter(|_| links > 0) else {
            return self.write(format!("{} = nil", pointer.text));
        };
        let links = if self.types.weight(cell.ty) > 2 { 0 } else { links - 1 };
        after(&format!("if {} <> nil then", pointer.text), &self.show(&cell, links))
    }

    fn show_union(
        &mut self,
        union: &Union,
        links: usize,
        select: impl Fn(&Self, &Field) -> Place,
    ) -> Vec<String> {
        let (tag, links) = (select(self, &union.tag).text, links.saturating_sub(1));
        let mut commands = self.show(&select(self, &union.default), links);
        for (value, field) in union.variants.iter().rev() {
            let label = self.literal(self.types.host(union.tag.ty), *value).at(Level::Sum);
            let then = self.show(&select(self, field), links);
            commands = vec![conditional(&format!("if {tag} = {label} then"), &then, &commands)];
        }
        commands
    }
}
