//! Loops. Each takes a number of turns that is known, and small.

use sem_core::generate::{Writer, nested, when};

use super::DdLang;
use super::model::{Range, Role, Ty, Variable};
use super::places::{Access, Place};
use crate::dialect::Switch;
use crate::rules::statements::*;

impl DdLang<'_> {
    pub(super) fn any_loop(&mut self, depth: usize) -> String {
        match self.g.weighted([(2, 0), (2, 1), (when(self.features.arrays, 2), 2)]) {
            0 => self.for_to(depth),
            1 => self.countdown(depth),
            _ => self.for_in(depth),
        }
    }

    pub(super) fn counter_name(&mut self) -> String {
        self.variable_name(&["i", "j", "k"])
    }

    /// Lets a later loop take the name of one that has ended.
    pub(super) fn forget(&mut self, counter: &str) {
        self.body.names.retain(|name| name != counter);
    }

    /// Writes the body of a loop, with its variable in scope.
    fn turns(
        &mut self,
        variable: Variable,
        times: u32,
        write: impl FnOnce(&mut Self) -> String,
    ) -> String {
        self.body.inner.enter();
        self.body.inner.declare(&variable.name.clone(), variable);
        let body = self.repeated(times, write);
        self.body.inner.leave();
        body
    }

    fn for_to(&mut self, depth: usize) -> String {
        let range = self.range();
        let can_hide = |own: &&Variable| {
            matches!(own.role, Role::In | Role::Local | Role::Counter) && !own.ty.is_generic()
        };
        let hides = self.g.has(Switch::CounterHides) && self.g.chance(50);
        let hidden = self.body.visible().find(can_hide).filter(|_| hides);
        let name = hidden.map(|own| own.name.clone()).unwrap_or_else(|| self.counter_name());
        // A range that runs backwards is empty.
        let range = match self.g.chance(10) {
            true => Range { low: range.high, high: range.low, ..range },
            false => range,
        };
        self.counting(&name, &range, |w| w.block(depth))
    }

    /// A `for` through a range, in either direction.
    pub(super) fn counting(
        &mut self,
        name: &str,
        range: &Range,
        write: impl FnOnce(&mut Self) -> String,
    ) -> String {
        let (low, high) = (self.limit(&range.ty, range.low), self.limit(&range.ty, range.high));
        let (first, step, last) =
            if self.g.chance(25) { (high, "downto", low) } else { (low, "to", high) };
        let last = self.or_mistyped(&LIMIT_TYPE, last, &range.ty);
        let limits = self.or_blame(&LIMIT_TYPE, format!("{first} {step} {last}"), |w, _| {
            w.g.pick(["false to true", "0.5 to 2.5", "1.0 downto 0"]).into()
        });
        let times = (range.high - range.low + 1).max(1) as u32;
        let body = self.turns(Variable::within(name, range, Role::Counter), times, write);
        nested(&format!("for {name} := {limits} do"), [body], "od")
    }

    fn for_in(&mut self, depth: usize) -> String {
        let is_array = |ty: &Ty| matches!(ty, Ty::Array(..)) && !ty.owns_cells();
        // The body leaves the array alone, since it is open whether the loop would see a change.
        let is_fixed = |own: &Variable| own.role == Role::In && !own.ty.owns_cells();
        let (text, ty) = match self.place_in(&is_fixed, Access::Read, &is_array) {
            Some(place) => (Some(place.text), place.ty),
            None => {
                let element = self.simple_type();
                let ty = self.array_of(element);
                (self.function_call(&ty), ty)
            }
        };
        match (text, &ty) {
            (Some(text), Ty::Array(ranges, element)) => {
                self.iterating(&text, ranges, element, |w, _| w.block(depth))
            }
            _ => self.for_to(depth),
        }
    }

    /// A `for` through the elements of an array.
    pub(super) fn iterating(
        &mut self,
        array: &str,
        ranges: &[Range],
        element: &Ty,
        write: impl FnOnce(&mut Self, &Place) -> String,
    ) -> String {
        let array = self.or_blame(&NOT_ITERABLE, array, |w, _| {
            let pointer = Ty::Pointer(Ty::Array(ranges.into(), element.clone().into()).into());
            let other = w.g.pick([&Ty::Int, &Ty::Char, &pointer]);
            w.stranger(other)
        });
        let (name, sign) = (self.variable_name(&["e", "item"]), self.spelt(["in", "∈"]));
        let (item, times) =
            (Place::named(&name, element), ranges.iter().map(Range::length).product());
        let body =
            self.turns(Variable::new(&name, element, Role::Counter), times, |w| write(w, &item));
        self.forget(&name);
        nested(&format!("for {name} {sign} {array} do"), [body], "od")
    }

    fn countdown(&mut self, depth: usize) -> String {
        let (name, high) = (self.variable_name(&["steps", "turns"]), self.g.pick([2, 1, 3]));
        self.declare(&name, &Ty::Int);
        let steering =
            Variable::within(&name, &Range { ty: Ty::Int, low: 1, high }, Role::Steering);
        let body = self.turns(steering, high as u32, |w| w.block(depth));
        let repetition =
            self.repeat(format!("{name} > 0"), [body, format!("{name} := {name} - 1")]);
        format!("{name} := {high}\n{repetition}")
    }

    /// A `while` loop, in one of its forms.
    fn repeat<const N: usize>(&mut self, test: String, body: [String; N]) -> String {
        let (before, after) =
            self.g.pick([("while", " do"), ("do", " ->"), ("do", " →"), ("do", "")]);
        let test = self.or_mistyped(&CONDITION_TYPE, test, &Ty::Bool);
        nested(&format!("{before} {test}{after}"), body, "od")
    }

    /// Builds a linked list, and then reads it as it frees it.
    pub(super) fn list(&mut self) -> Option<String> {
        let generic = self.tuples.iter().rfind(|tuple| tuple.link.is_some())?.clone();
        let node = Ty::Tuple(generic).substitute(&[self.simple_type(), self.simple_type()]);
        let Ty::Tuple(tuple) = &node else { return None };
        let (link, pointer) = (tuple.link.as_ref()?, Ty::Pointer(node.clone().into()));
        self.g.spend_all(6);
        let (head, cell) = (self.variable_name(&["head"]), self.variable_name(&["cell"]));
        self.declare(&format!("{head}, {cell}"), &pointer);
        let own = Place::named(&cell, &pointer);
        let fields = tuple.fields.iter().map(|(name, ty)| own.part(&format!("->{name}"), ty));
        let fields: Vec<_> = fields.collect();

        let (counter, range) = (self.counter_name(), self.range());
        let building = self.counting(&counter, &range, |w| {
            let values: Vec<_> = fields.iter().map(|field| w.initialise(field)).collect();
            let values = values.join("\n");
            format!("alloc({cell})\n{values}\n{cell}->{link} := {head}\n{head} := {cell}")
        });
        let reading = self.repeated(range.length(), |w| w.observe(&own));
        let target = self.followed(&own, &node);
        let freeing = format!("{}\nfree({cell})", self.release(&target));
        let advance = format!("{cell} := {head}\n{head} := {head}->{link}");
        let walking = self.repeat(format!("{head} != null"), [advance, reading, freeing]);
        Some(format!("{head} := {}\n{building}\n{walking}", self.null()))
    }
}
