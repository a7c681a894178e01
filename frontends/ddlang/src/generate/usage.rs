//! The life of a variable: its first value, the reading of its last, and the freeing of its cells.
//!
//! This is what makes the equations on FV, AV and RV hold. Whatever a body has left unread is folded
//! into its outputs, so it also shows in what the program prints.

use sem_core::generate::{Writer, commas, nested};

use super::DdLang;
use super::model::{Class, Range, Role, Ty, Variable};
use super::places::{Access, Place};
use super::routines::words_for;
use super::types::Site;
use crate::dialect::Switch;

impl DdLang<'_> {
    /// Declares a local, which has a value from the start of the routine on.
    pub(super) fn new_local(&mut self, ty: &Ty, access: Access) -> Place {
        self.g.spend_all(2);
        // The prologue is outside the loops and blocks that are open here.
        let inner = std::mem::take(&mut self.body.inner);
        let place = Place::named(&self.variable_name(words_for(ty, Role::Local)), ty);
        self.declare(&place.text, ty);
        let statement = self.initialise(&place);
        self.body.prologue.push(statement);
        self.body.variables.push(Variable::new(&place.text, ty, Role::Local));
        self.body.inner = inner;
        self.note_use(&place.text, access, false);
        place
    }

    /// Adds a `var` to those at the start of the routine.
    pub(super) fn declare(&mut self, names: &str, ty: &Ty) {
        let inner = std::mem::take(&mut self.body.inner);
        let ty = self.type_text(ty, Site::Local);
        self.body.declarations.push(format!("var {names}: {ty}"));
        self.body.inner = inner;
    }

    /// Gives a value to every part of a place that has none.
    pub(super) fn initialise(&mut self, place: &Place) -> String {
        let call = match self.g.weighted([(6, None), (1, Some(Role::Out)), (1, Some(Role::Result))])
        {
            Some(Role::Out) => self.procedure_call(Role::Out, place),
            Some(_) => {
                self.function_call(&place.ty).map(|call| format!("{} := {call}", place.text))
            }
            None => None,
        };
        call.unwrap_or_else(|| match &place.ty {
            Ty::Pointer(target) => {
                let cell = self.followed(place, target);
                format!("alloc({})\n{}", place.text, self.initialise(&cell))
            }
            Ty::Array(ranges, element) => {
                self.each_element(place, ranges, element, Self::initialise)
            }
            Ty::Tuple(tuple) => {
                let fields = tuple.fields.iter();
                let fields = fields.map(|(name, ty)| place.part(&format!(".{name}"), ty));
                let mut lines: Vec<_> = fields.map(|field| self.initialise(&field)).collect();
                lines
                    .extend(tuple.link.iter().map(|link| format!("{}.{link} := null", place.text)));
                lines.join("\n")
            }
            _ => self.assignment(place, 1),
        })
    }

    /// Frees the cells that a place owns.
    pub(super) fn release(&mut self, place: &Place) -> String {
        match &place.ty {
            Ty::Pointer(target) => {
                let cell = self.followed(place, target);
                format!("{}\nfree({})", self.release(&cell), place.text)
            }
            Ty::Array(ranges, element) if element.owns_cells() => {
                self.each_element(place, ranges, element, Self::release)
            }
            Ty::Tuple(tuple) => {
                let owners = tuple.fields.iter().filter(|(_, ty)| ty.owns_cells());
                let owners = owners.map(|(name, ty)| place.part(&format!(".{name}"), ty));
                owners.map(|field| self.release(&field)).collect::<Vec<_>>().join("\n")
            }
            _ => String::new(),
        }
    }

    fn each_element(
        &mut self,
        array: &Place,
        ranges: &[Range],
        element: &Ty,
        visit: fn(&mut Self, &Place) -> String,
    ) -> String {
        let counters: Vec<_> = ranges.iter().map(|_| self.counter_name()).collect();
        let element = array.part(&format!("[{}]", commas(&counters)), element);
        let text = self.nest(&counters, ranges, &|w| visit(w, &element));
        counters.iter().for_each(|counter| self.forget(counter));
        text
    }

    fn nest(
        &mut self,
        counters: &[String],
        ranges: &[Range],
        write: &dyn Fn(&mut Self) -> String,
    ) -> String {
        let Some((range, rest)) = ranges.split_first() else { return write(self) };
        self.counting(&counters[0], range, |w| w.nest(&counters[1..], rest, write))
    }

    /// The statements that end a routine, and settle what each variable still owes.
    pub(super) fn epilogue(&mut self) -> Vec<String> {
        let (mut statements, mut position) = (Vec::new(), 0);
        // Settling one variable can declare another.
        while let Some(own) = self.body.variables.get(position).cloned() {
            let place = Place::named(&own.name, &own.ty);
            let is_shown = self.body.depth == 0 && own.role == Role::Local;
            let is_owed = own.role == Role::Bound && !self.g.has(Switch::UnusedBounds);
            if is_shown
                || is_owed
                || !own.is_read && matches!(own.role, Role::In | Role::InOut | Role::Local)
            {
                // A loop over the whole of an output would change the array that it goes through.
                let part = match own.is_output() {
                    true => self.descend(place.clone(), &Ty::is_simple),
                    false => place.clone(),
                };
                statements.push(self.observe(&part));
            }
            if own.role == Role::InOut && !own.is_assigned {
                statements.push(self.renew(position, &place));
            }
            position += 1;
        }
        for own in self.body.variables.clone().iter().filter(|own| own.role == Role::Local) {
            statements.push(self.release(&Place::named(&own.name, &own.ty)));
        }
        statements
    }

    /// Assigns an `in/out` parameter: some part, or all of it if it has cells.
    fn renew(&mut self, position: usize, place: &Place) -> String {
        if !place.ty.owns_cells() {
            let part = self.descend(place.clone(), &Ty::is_simple);
            return self.assignment(&part, 2);
        }
        self.body.variables[position].is_ready = false;
        let text = format!("{}\n{}", self.release(place), self.initialise(place));
        self.body.variables[position].is_ready = true;
        text
    }

    /// Reads a place, and lets an output depend on it.
    pub(super) fn observe(&mut self, place: &Place) -> String {
        match &place.ty {
            Ty::Array(ranges, element) if self.g.chance(60) => {
                self.iterating(&place.text, ranges, element, |w, item| w.observe(item))
            }
            ty if !ty.is_simple() => {
                let part = self.descend(place.clone(), &Ty::is_simple);
                self.observe(&part)
            }
            ty => {
                let sum = (*ty == Ty::Int).then(|| self.accumulate(&place.text)).flatten();
                sum.unwrap_or_else(|| self.observe_simple(place))
            }
        }
    }

    fn observe_simple(&mut self, Place { text, ty, .. }: &Place) -> String {
        if ty.class(&self.body.classes) != Class::Any {
            let test = self.test_of(text, ty);
            let effect = self.accumulate("1").or_else(|| {
                let output = self.place_in(&Variable::is_output, Access::Write, &Ty::is_simple)?;
                Some(self.assignment(&output, 0))
            });
            return nested(&format!("if {test} then"), [effect.unwrap_or("skip".into())], "fi");
        }
        // Nothing can be done with such a value but to copy it.
        if let Some(output) = self.place_in(&Variable::is_output, Access::Write, &|own| own == ty) {
            return format!("{} := {text}", output.text);
        }
        let copy = self.variable_name(&["copy"]);
        self.declare(&copy, ty);
        format!("{copy} := {text}\n{copy} := {copy}")
    }

    /// Mixes a number into an output, if one can take it.
    fn accumulate(&mut self, number: &str) -> Option<String> {
        let is_int = |ty: &Ty| *ty == Ty::Int;
        let sum =
            self.faultless(|w| w.place_in(&Variable::is_output, Access::Update, &is_int))?.text;
        self.g.charge(1);
        Some(format!("{sum} := (3 * {sum} + {number}) % 1009"))
    }
}
