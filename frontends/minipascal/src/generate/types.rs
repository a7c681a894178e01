//! Types as they are written. They are small, since each variable has to be filled and printed.

use std::rc::Rc;

use sem_core::generate::{Level, Writer, has_fault, nested, twin_only, when};

use super::MiniPascal;
use super::model::{BOOLEAN, Field, INTEGER, Interval, Meaning, Shape, Ty, Types, Union};
use crate::open::INTEGER_RANGES;
use crate::rules::declarations::USED_TOO_EARLY;
use crate::rules::types::{BOUND_TYPE, DUPLICATE_FIELD, LABEL_TYPE, NOT_ORDINAL};

const FIELDS: &[&str] = &["key", "data", "left", "right", "info", "rest", "head", "tail"];
const TAGS: &[&str] = &["kind", "tag"];

/// The most that an array may weigh, and the most that a field may.
const HEAVIEST_ARRAY: i64 = 4;
const HEAVIEST_FIELD: i64 = 3;

impl MiniPascal<'_> {
    pub(super) fn type_of_variable(&mut self) -> (String, Ty) {
        if self.g.chance(35) { self.ty() } else { self.type_name(|_, _| true) }
    }

    pub(super) fn ty(&mut self) -> (String, Ty) {
        type Form<'g> = fn(&mut MiniPascal<'g>) -> (String, Ty);
        let features = self.features;
        let form = self.g.weighted::<Form<'_>, 7>([
            (1, |w| w.type_name(|_, _| true)),
            // Only an inner block has variables to work its bounds out from.
            (if self.depth > 1 { 12 } else { 4 }, Self::subrange),
            (when(features.arrays, 4), Self::array),
            (when(features.records, 4), Self::record),
            (when(features.unions, 3), Self::union),
            (when(features.pointers, 4), Self::pointer),
            (when(self.last_structure.is_some(), 4), Self::look_alike),
        ]);
        let (text, ty) = form(self);
        if !self.types.is_ordinal(ty) && text.contains(' ') && !has_fault(&text) {
            self.last_structure = Some((ty, text.clone()));
        }
        (text, ty)
    }

    /// The words of an earlier type again, which make another type.
    fn look_alike(&mut self) -> (String, Ty) {
        let Some((original, text)) = self.last_structure.clone() else { return self.subrange() };
        let ty = self.types.add(self.types.shape(original).clone());
        let open = self.open_pointers.iter().find(|(pointer, _)| *pointer == original).cloned();
        self.open_pointers.extend(open.map(|(_, target)| (ty, target)));
        (text, ty)
    }

    /// One of the two names of the integers is never hidden.
    pub(super) fn integer_name(&self) -> String {
        let is_hidden = self.meaning("integer") != Some(Meaning::Type(INTEGER));
        if is_hidden { "int" } else { "integer" }.into()
    }

    /// The name of a type that is `wanted`, if there is one, and mostly of a declared type.
    fn find_type(&mut self, wanted: impl Fn(&Types, Ty) -> bool) -> Option<(String, Ty)> {
        let find = |w: &mut Self, may_be_predefined: bool| {
            w.choose(|types, meaning| {
                let Meaning::Type(ty) = meaning else { return None };
                let is_predefined = matches!(ty, INTEGER | BOOLEAN);
                (wanted(types, ty) && (may_be_predefined || !is_predefined)).then_some(ty)
            })
        };
        let declared = self.g.chance(70).then(|| find(self, false)).flatten();
        let (name, ty) = declared.or_else(|| find(self, true))?;
        Some((self.type_name_faults(name), ty))
    }

    /// Integers have to be among what is `wanted`.
    fn type_name(&mut self, wanted: impl Fn(&Types, Ty) -> bool) -> (String, Ty) {
        self.find_type(wanted).unwrap_or_else(|| (self.integer_name(), INTEGER))
    }

    fn or_unordered_type(&mut self, name: String) -> String {
        self.try_fault(&NOT_ORDINAL, name, |w| {
            let found = w.choose(|types, meaning| {
                matches!(meaning, Meaning::Type(ty) if !types.is_ordinal(ty)).then_some(())
            });
            found.map(|(name, ())| name)
        })
    }

    fn host_of_subrange(&mut self) -> Option<Ty> {
        if self.g.may_rest_on(&INTEGER_RANGES) {
            return Some(self.ordinal_host());
        }
        let host = self.choose(|types, meaning| match meaning {
            Meaning::Constant(ty, _) => types.is_enumerated(ty).then_some(ty),
            _ => None,
        });
        host.map(|(_, ty)| ty)
    }

    /// The name of a type that is `wanted`, and can be that of an index or a tag.
    fn index_type(&mut self, wanted: impl Fn(&Types, Ty) -> bool) -> Option<(String, Ty)> {
        let takes_any = self.g.may_rest_on(&INTEGER_RANGES);
        let (name, ty) = self.find_type(|types, ty| {
            (takes_any && types.is_ordinal(ty) || types.is_enumerated(ty)) && wanted(types, ty)
        })?;
        Some((self.or_unordered_type(name), ty))
    }

    fn subrange(&mut self) -> (String, Ty) {
        let Some(host) = self.host_of_subrange() else { return self.type_name(|_, _| true) };
        let values = if host == INTEGER {
            let low = self.g.weighted([(4, 1), (4, 0), (2, -1), (1, 20_000_000)]);
            Interval { low, high: low + self.g.pick([1, 2, 2, 3, 9, 0]) }
        } else {
            let all = self.types.values(host);
            let low = self.g.below(all.high as usize) as i64;
            Interval { low, high: self.value_in(Interval { low, ..all }) }
        };
        let [low, high] =
            [values.low, values.high].map(|value| self.exactly(host, value).at(Level::Sum));
        let high = self.or_misfit(&BOUND_TYPE, high, host);
        let text = self.or_fault(&NOT_ORDINAL, format!("{low}..{high}"), |w, _| {
            let bound = w.unordered_value();
            format!("{bound}..{bound}")
        });
        (text, self.types.add(Shape::Ordinal(host, values)))
    }

    fn array(&mut self) -> (String, Ty) {
        let is_small = |types: &Types, ty| types.values(ty).count() <= HEAVIEST_ARRAY;
        let Some((index_name, index)) = self.index_type(is_small) else { return self.subrange() };
        let heaviest = HEAVIEST_ARRAY / self.types.values(index).count();
        let (element_name, element) = self.type_name(|types, ty| types.weight(ty) <= heaviest);
        let ty = self.types.add(Shape::Array(index, element));
        (format!("array {index_name} of {element_name}"), ty)
    }

    /// Its target may be declared later, or be the pointer type itself.
    fn pointer(&mut self) -> (String, Ty) {
        let is_later = |meaning| meaning == Meaning::Pending { is_type: true };
        let later = (self.may_look_ahead() && self.g.chance(60))
            .then(|| self.choose_name(is_later))
            .flatten();
        let target = later.or_else(|| self.choose_name(|it| matches!(it, Meaning::Type(_))));
        let target = target.unwrap_or_else(|| self.integer_name());
        let ty = self.types.add(Shape::Pointer(None));
        self.open_pointers.push((ty, target.clone()));
        (format!("ptr {}", self.target_faults(target)), ty)
    }

    /// The two declarations of a recursive type, and the name and the identity of its pointer.
    pub(super) fn linked_types(&mut self) -> (String, String, Ty) {
        let [link, node, next] = ["link", "node", "next"].map(|word| self.g.name(&[word]));
        let mut fields: Vec<Field> = Vec::new();
        let (payload, pointer) = (self.field(&mut fields), self.types.add(Shape::Pointer(None)));
        let next_type = self.or_fault(&USED_TOO_EARLY, link.clone(), |_, _| node.clone());
        let record = format!("record {payload}; {next}: {next_type} end");
        fields.push(Field { name: next, ty: pointer });
        let target = self.types.add(Shape::Record(fields.into()));
        self.types.close_pointer(pointer, target);
        self.names.declare(&link, Meaning::Type(pointer));
        self.names.declare(&node, Meaning::Type(target));
        (format!("type {link} = ptr {node};\ntype {node} = {record}"), link, pointer)
    }

    fn record(&mut self) -> (String, Ty) {
        let mut fields: Vec<Field> = Vec::new();
        let count = self.g.weighted([(3, 1), (9, 2), (3, 3), (1, 0)]);
        let mut texts: Vec<String> = (0..count).map(|_| self.field(&mut fields)).collect();
        if let Some(last) = texts.last_mut()
            && self.g.offer(&DUPLICATE_FIELD)
        {
            *last += &twin_only(&format!("; {}", self.repeated_field(&fields)));
        }
        let closing = if count == 0 { "end" } else { self.g.pick([" end", " end", "; end"]) };
        let separator = self.g.weighted([(9, "; "), (1, " ")]);
        let ty = self.types.add(Shape::Record(fields.into()));
        (format!("record {}{closing}", texts.join(separator)), ty)
    }

    /// Adds a field. It may be named after a variable, which `with` then hides.
    fn field(&mut self, fields: &mut Vec<Field>) -> String {
        let hides = self.g.chance(when(self.features.hiding, 25));
        let name = hides.then(|| self.choose_name(|it| matches!(it, Meaning::Variable(..))));
        let name = name.flatten().filter(|name| fields.iter().all(|field| field.name != *name));
        let name = name.unwrap_or_else(|| self.g.name(FIELDS));
        let (type_name, ty) = self.type_name(|types, ty| types.weight(ty) <= HEAVIEST_FIELD);
        let text = format!("{name}: {type_name}");
        self.strangers.push(name.clone());
        fields.push(Field { name, ty });
        text
    }

    /// A field more, so that every use of the others still finds its own.
    fn repeated_field(&mut self, fields: &[Field]) -> String {
        let name = self.g.pick_from(fields).map_or("", |field| &field.name);
        format!("{name}: {}", self.integer_name())
    }

    fn union(&mut self) -> (String, Ty) {
        let Some((tag_type, ty)) = self.index_type(|_, _| true) else { return self.record() };
        let tag = Field { name: self.g.name(TAGS), ty };
        let (host, mut fields) = (self.types.host(ty), vec![tag.clone()]);
        let (mut labels, mut lines) = (Vec::new(), Vec::new());
        for _ in 0..self.g.weighted([(4, 1), (5, 2), (1, 3), (1, 0)]) {
            let value = self.tag_value(ty);
            if !labels.contains(&value) {
                labels.push(value);
                let label = self.exactly(host, value).at(Level::Or);
                let label = self.or_misfit(&LABEL_TYPE, label, host);
                lines.push(format!("{label}: ({});", self.field(&mut fields)));
            }
        }
        if self.g.offer(&DUPLICATE_FIELD) {
            let label = self.literal(host, self.types.values(ty).high).at(Level::Or);
            lines.push(twin_only(&format!("{label}: ({});", self.repeated_field(&fields))));
        }
        lines.push(format!("default {}", self.field(&mut fields)));
        let text = nested(&format!("union {}: {tag_type} of", tag.name), lines, "end");
        let default = fields.pop().unwrap_or_else(|| tag.clone());
        let variants = labels.into_iter().zip(fields.into_iter().skip(1)).collect();
        (text, self.types.add(Shape::Union(Rc::new(Union { tag, variants, default }))))
    }

    /// One of a few values, so that a tag often meets a label.
    pub(super) fn tag_value(&mut self, ty: Ty) -> i64 {
        let few = Interval { low: 0, high: 3 };
        self.value_in(if ty == INTEGER { few } else { self.types.values(ty) })
    }
}
