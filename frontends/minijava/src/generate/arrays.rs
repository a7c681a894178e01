//! Arrays. Each has at least three elements, so the indices 0 to 2 are always safe.

use sem_core::generate::{Level, Writer, either, when};

use super::MiniJava;
use super::expressions::Expr;
use super::model::{Element, Ty};
use super::reach::has_int_arrays;
use super::variables::Role;
use crate::dialect::Switch;
use crate::rules::expressions::{ASSIGNMENT_TYPE, INDEX_TYPE, NOT_AN_ARRAY};

impl MiniJava<'_> {
    fn has_arrays_of(&self, element: Element) -> bool {
        let has = |feature| self.g.has(feature) || self.g.has(Switch::AllArrays);
        match element {
            Element::Int => has_int_arrays(self.g.dialect),
            Element::Bool => has(Switch::BooleanArrays),
            Element::Long => has(Switch::LongArrays) && self.g.has(Switch::Longs),
            Element::Object(_) => has(Switch::ClassArrays),
            Element::Row => has(Switch::AllArrays),
        }
    }

    /// What some array of the dialect holds.
    pub(super) fn element(&mut self) -> Option<Element> {
        let objects = self.has_arrays_of(Element::Object(0)).then(|| self.object_type()).flatten();
        let all = [Element::Int, Element::Int, Element::Bool, Element::Long, Element::Row];
        let all = all.into_iter().chain(objects.map(Element::Object));
        let allowed: Vec<_> = all.filter(|&element| self.has_arrays_of(element)).collect();
        self.g.pick_from(allowed)
    }

    /// The elements that can be read as values of a type. A row may be null, so it never is.
    pub(super) fn element_for(&self, ty: Ty) -> Option<Element> {
        let element = match ty {
            Ty::Int => Element::Int,
            Ty::Long => Element::Long,
            Ty::Bool => Element::Bool,
            Ty::Nullable(class) => Element::Object(class),
            _ => return None,
        };
        Some(element)
            .filter(|&element| self.features.arrays_and_text && self.has_arrays_of(element))
    }

    pub(super) fn new_array(&mut self, element: Element) -> Expr {
        let length = Expr::literal(3 + self.g.below(3), Ty::Int);
        let length = self.or_misfit(&INDEX_TYPE, length, Ty::Int, Level::Or);
        Expr::primary(self.array_of_length(element, &length), Ty::Array(element))
    }

    pub(super) fn array_of_length(&self, element: Element, length: &str) -> String {
        match element {
            Element::Row => format!("new int[{length}][]"),
            _ => format!("new {}[{length}]", self.model.spelling(element.ty())),
        }
    }

    /// An index that every array has, in its brackets.
    fn index(&mut self) -> String {
        let counter = self.body.with_role(Role::Counter).next().map(String::from);
        let index = Expr::primary(counter.unwrap_or_else(|| self.g.below(3).to_string()), Ty::Int);
        format!("[{}]", self.or_misfit(&INDEX_TYPE, index, Ty::Int, self.left_level(Level::Or)))
    }

    pub(super) fn element_or_length(&mut self, ty: Ty, depth: usize) -> Option<Expr> {
        let element = self.element_for(ty)?;
        let mut array = match self.g.has(Switch::PathReceivers) {
            true => self.variable(Ty::Array(element))?,
            false => self.expr(Ty::Array(element), depth),
        };
        let is_length = ty == Ty::Int && self.g.has(Switch::ArrayLength) && self.g.chance(35);
        // Without parentheses, an index after `new int[n]` would be a second dimension.
        if !is_length && array.text.contains("new ") {
            array.level = Level::Unary;
        }
        // Where fields follow a dot, `x.length` would be taken for one.
        let can_misfit = !(is_length && self.g.has(Switch::FieldAccess));
        let mut text = array.at(Level::Primary);
        if can_misfit {
            text = self.try_fault(&NOT_AN_ARRAY, text, |w| w.stray_receiver(|ty| !ty.is_array()));
        }
        text += &if is_length { ".length".into() } else { self.index() };
        Some(self.postfix(text, element.ty()))
    }

    /// Now and then, a store in an array that some variable holds.
    pub(super) fn element_assignment(&mut self) -> Option<String> {
        let arrays = self.body.readable().filter_map(|(name, ty)| match ty {
            Ty::Array(element) if self.model.can_build(element.ty()) => {
                Some((name.to_string(), element))
            }
            _ => None,
        });
        let arrays: Vec<_> = arrays.collect();
        let (array, element) =
            self.g.chance(when(!arrays.is_empty(), 50)).then(|| self.g.pick_from(arrays))??;
        if element == Element::Row && !self.g.has(Switch::PathReceivers) {
            let row = self.fitting(&ASSIGNMENT_TYPE, element.ty(), Level::Or, 1);
            let cell = format!("{}[2]", self.grouped(&format!("{array}[1]")));
            return Some(format!("{{ {array}[1] = {row}; {} }}", self.print_int(&cell)));
        }
        let other = self.body.readable().find(|it| !it.1.is_array()).map(|it| it.0);
        let array = match other.filter(|_| self.g.offer(&NOT_AN_ARRAY)) {
            Some(other) => either(other, &array),
            None => array,
        };
        let index = self.index();
        Some(format!(
            "{array}{index} = {};",
            self.fitting(&ASSIGNMENT_TYPE, element.ty(), Level::Or, 0)
        ))
    }
}
