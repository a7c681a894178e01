//! Choosing a type, and choosing among the ways to write it.

use sem_core::generate::{Writer, commas, when};

use super::DdLang;
use super::model::{Range, Role, TYPE_VARIABLES, Ty, Variable};
use crate::dialect::Switch;
use crate::rules::types::*;

/// Where a type is written, which decides what its bounds can be.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Site {
    Declaration,
    Parameter,
    Result,
    Local,
}

#[derive(Clone, Copy)]
enum Shape {
    Simple,
    Array,
    Tuple,
    Pointer,
    Synonym,
}

impl DdLang<'_> {
    /// A type with at most `depth` levels of structure.
    pub(super) fn ty(&mut self, depth: usize) -> Ty {
        let weight = |is_on: bool, weight: usize| when(is_on && depth > 0, weight);
        let shapes = [
            (6, Shape::Simple),
            (weight(self.features.arrays, 3), Shape::Array),
            (weight(!self.tuples.is_empty(), 2), Shape::Tuple),
            (weight(self.features.pointers, 2), Shape::Pointer),
            (weight(!self.synonyms.is_empty(), 3), Shape::Synonym),
        ];
        self.part(|w| match w.g.weighted(shapes) {
            Shape::Simple => w.simple_type(),
            Shape::Array => {
                let element = w.ty(depth - 1);
                w.array_of(element)
            }
            Shape::Pointer => Ty::Pointer(w.ty(depth - 1).into()),
            Shape::Tuple => {
                let tuple = w.tuples[w.g.below(w.tuples.len())].clone();
                Ty::Tuple(tuple).substitute(&[w.ty(depth - 1), w.simple_type()])
            }
            Shape::Synonym => {
                let meaning = w.synonyms[w.g.below(w.synonyms.len())].meaning.clone();
                meaning.substitute(&[w.simple_type(), w.simple_type()])
            }
        })
    }

    /// A type whose values can be copied and overwritten.
    pub(super) fn plain_type(&mut self, depth: usize) -> Ty {
        Some(self.ty(depth)).filter(|ty| !ty.owns_cells()).unwrap_or(Ty::Int)
    }

    pub(super) fn simple_type(&mut self) -> Ty {
        match self.body.classes.len() {
            count if count > 0 && self.g.chance(45) => Ty::Variable(self.g.below(count)),
            _ => self.basic_type(),
        }
    }

    pub(super) fn basic_type(&mut self) -> Ty {
        match self.g.weighted([(6, 0), (1, 1), (when(self.features.reals, 2), 2)]) {
            0 => self.enumerable_type(),
            1 => Ty::Bool,
            _ => Ty::Real,
        }
    }

    fn enumerable_type(&mut self) -> Ty {
        let count = self.enumerations.len();
        match self.g.weighted([(5, 0), (1, 1), (2 * count.min(1), 2)]) {
            0 => Ty::Int,
            1 => Ty::Char,
            _ => Ty::Enumeration(self.g.below(count)),
        }
    }

    pub(super) fn array_of(&mut self, element: Ty) -> Ty {
        let rank = self.g.weighted([(16, 1), (4, 2), (when(element.is_simple(), 1), 3)]);
        Ty::Array((0..rank).map(|_| self.range()).collect(), element.into())
    }

    pub(super) fn range(&mut self) -> Range {
        let ty = self.enumerable_type();
        let (low, most) = match ty {
            Ty::Enumeration(position) => {
                let count = self.enumerations[position].constants.len();
                (self.g.below(count - 1) as i64, count as i64 - 1)
            }
            Ty::Int => (self.g.pick([1, 1, 0, 0, -1, 2]), 9),
            _ => (self.g.pick([0, 2]), 9),
        };
        Range { ty, low, high: most.min(low + self.g.pick([1, 2, 2, 0])) }
    }

    /// The constant of an enumerable type at a position.
    pub(super) fn constant(&self, ty: &Ty, value: i64) -> String {
        match ty {
            Ty::Enumeration(own) => self.enumerations[*own].constants[value as usize].clone(),
            Ty::Char => format!("'{}'", char::from(b'a' + value as u8)),
            _ => value.to_string(),
        }
    }

    /// A constant, or a bound of the prototype that has its value.
    pub(super) fn limit(&mut self, ty: &Ty, value: i64) -> String {
        self.known_bound(ty, value).unwrap_or_else(|| self.constant(ty, value))
    }

    fn known_bound(&mut self, ty: &Ty, value: i64) -> Option<String> {
        let is_it = |own: &&Variable| {
            own.role == Role::Bound && own.ty == *ty && own.values == Some((value, value))
        };
        self.body.visible().find(is_it).filter(|_| self.g.chance(80)).map(|own| own.name.clone())
    }

    pub(super) fn type_text(&mut self, ty: &Ty, site: Site) -> String {
        if let Some((name, arguments)) = self.synonym_for(ty) {
            return self.applied(&name, &arguments, site);
        }
        let name = match ty {
            Ty::Int => self.spelt(["int", "nat", "Int", "Nat"]).into(),
            Ty::Real => self.spelt(["real", "float", "Real"]).into(),
            Ty::Bool => self.spelt(["bool", "Bool"]).into(),
            Ty::Char => self.spelt(["char", "Char"]).into(),
            Ty::Enumeration(position) => self.enumerations[*position].name.clone(),
            Ty::Variable(position) => return TYPE_VARIABLES[*position].into(),
            Ty::Tuple(tuple) => return self.applied(&tuple.name, &tuple.arguments, site),
            Ty::Pointer(target) => {
                let word = self.spelt(["of", "to"]);
                return format!("pointer {word} {}", self.type_text(target, site));
            }
            Ty::Array(ranges, element) => {
                let ranges = commas(ranges.iter().map(|range| self.range_text(range, site)));
                return format!("array [{ranges}] of {}", self.type_text(element, site));
            }
        };
        let name = self.applied(&name, &[], site);
        self.or_blame(&UNKNOWN_TYPE, name, |w, _| match site {
            // Elsewhere a capital would make it a type variable.
            Site::Declaration | Site::Local => w.g.pick(["integer", "V"]).into(),
            _ => w.g.pick(["integer", "Sequence of int"]).into(),
        })
    }

    fn synonym_for(&mut self, ty: &Ty) -> Option<(String, Vec<Ty>)> {
        let fitting = self.synonyms.iter().rev().find_map(|synonym| {
            let mut found = [None, None];
            synonym.meaning.matches(ty, &mut found).then_some((synonym, found))
        });
        let (synonym, found) = fitting.filter(|_| self.g.chance(70))?;
        Some((synonym.name.clone(), found.into_iter().take(synonym.arity).flatten().collect()))
    }

    fn applied(&mut self, name: &str, arguments: &[Ty], site: Site) -> String {
        let list = commas(arguments.iter().map(|argument| self.type_text(argument, site)));
        let text = match arguments.len() {
            0 => name.into(),
            1 if !self.g.chance(20) => format!("{name} of {list}"),
            _ => format!("{name} of ({list})"),
        };
        // A missing argument must not take a type variable or a bound away with it.
        let can_drop = matches!(site, Site::Local | Site::Declaration);
        self.or_blame(&TYPE_ARITY, text, |w, _| match arguments.len() {
            0 => format!("{name} of int"),
            _ if can_drop && w.g.chance(50) => name.into(),
            _ => format!("{name} of ({list}, int)"),
        })
    }

    fn range_text(&mut self, range: &Range, site: Site) -> String {
        let Range { ty, low, high } = range;
        if site != Site::Declaration && self.g.chance(65) {
            return self.variable_range(range, site);
        }
        let (first, last) = (self.constant(ty, *low), self.constant(ty, *high));
        let is_size = *ty == Ty::Int && *low == 0 && self.g.chance(50);
        let text = if is_size { (high + 1).to_string() } else { format!("{first}..{last}") };
        let text = self.or_blame(&EMPTY_RANGE, text, |w, _| match low < high && !is_size {
            true => format!("{last}..{first}"),
            false => w.g.pick(["0", "1..0", "-1..-2"]).into(),
        });
        let text = self.or_blame(&RANGE_TYPE, text, |w, _| match w.g.chance(50) {
            true => w.g.pick(["false..true", "0.5..2", "'c'", "1..2.5"]).into(),
            false => format!("{first}..{}", if *ty == Ty::Int { "'z'" } else { "9" }),
        });
        self.or_variable_bound(text, range, site)
    }

    fn or_variable_bound(&mut self, right: String, range: &Range, site: Site) -> String {
        let may_compute = self.g.has(Switch::ComputedBounds) && site != Site::Parameter;
        let is_number =
            |own: &&Variable| own.ty == Ty::Int && matches!(own.role, Role::Bound | Role::In);
        let number = self.body.visible().find(is_number).map(|own| own.name.clone());
        match (number.filter(|_| range.ty == Ty::Int && !may_compute), site) {
            (Some(name), _) => {
                self.or_blame(&VARIABLE_BOUND, right, |_, _| format!("1..{name} + 1"))
            }
            (None, Site::Local) => right,
            (None, Site::Result) if self.g.has(Switch::ResultBounds) => right,
            (None, Site::Parameter) => {
                self.or_blame(&VARIABLE_BOUND, right, |_, _| "0..size - 1".into())
            }
            (None, _) => {
                self.or_blame(&VARIABLE_BOUND, right, |w, _| w.g.pick(["1..size", "size"]).into())
            }
        }
    }

    fn variable_range(&mut self, range: &Range, site: Site) -> String {
        let Range { ty, low, high } = range;
        if *ty == Ty::Int && *low == 0 && self.g.chance(50) {
            return self.bound(ty, high + 1, site);
        }
        // Two new names are `int`s, so one bound of any other range has to tell its type.
        let (first, last) = match (self.g.weighted([(3, 0), (1, 1), (2, 2)]), ty) {
            (1, _) => (self.bound(ty, *low, site), self.constant(ty, *high)),
            (2, Ty::Int) => (self.bound(ty, *low, site), self.bound(ty, *high, site)),
            (2, _) => (self.limit(ty, *low), self.bound(ty, *high, site)),
            _ => (self.constant(ty, *low), self.bound(ty, *high, site)),
        };
        format!("{first}..{last}")
    }

    /// A bound with a given value, which is not a constant if the site has another way to say it.
    fn bound(&mut self, ty: &Ty, value: i64, site: Site) -> String {
        if let Some(name) = self.known_bound(ty, value) {
            return name;
        }
        if site == Site::Parameter {
            let name = self.variable_name(&["n", "m", "lo", "hi"]);
            let only = Range { ty: ty.clone(), low: value, high: value };
            self.body.variables.push(Variable::within(&name, &only, Role::Bound));
            return name;
        }
        let may_compute = self.g.has(Switch::ComputedBounds);
        let is_number = |own: &&Variable| own.role == Role::Bound && own.ty == Ty::Int;
        let number = self.body.visible().find(is_number).filter(|_| may_compute && *ty == Ty::Int);
        let constant = self.constant(ty, value);
        match number.and_then(|own| Some((&own.name, value - own.values?.0))) {
            Some((name, less @ ..0)) => format!("{name} - {}", -less),
            Some((name, more)) => format!("{name} + {more}"),
            None if may_compute && self.has_predefined(Switch::Max) && self.g.chance(25) => {
                format!("max({constant}, {constant})")
            }
            None => constant,
        }
    }

    /// A type that differs from another in one place.
    pub(super) fn near_miss(&mut self, ty: &Ty) -> Ty {
        match ty {
            Ty::Int if self.g.chance(50) => Ty::Real,
            Ty::Int => Ty::Char,
            Ty::Enumeration(own) if self.enumerations.len() > 1 => {
                Ty::Enumeration((own + 1) % self.enumerations.len())
            }
            Ty::Variable(own) if self.body.classes.len() > 1 => Ty::Variable(1 - own),
            Ty::Pointer(target) if self.g.chance(70) => Ty::Pointer(self.near_miss(target).into()),
            Ty::Pointer(target) => Ty::clone(target),
            Ty::Array(ranges, element) => self.near_array(ranges, element),
            Ty::Tuple(tuple) => {
                let mut arguments = tuple.arguments.clone();
                arguments.iter_mut().take(1).for_each(|first| *first = self.near_miss(first));
                arguments.resize(TYPE_VARIABLES.len(), Ty::Int);
                let other = self.g.pick_from(self.tuples.clone());
                let other = other.map(|other| Ty::Tuple(other).substitute(&arguments));
                other.filter(|other| other != ty).unwrap_or(Ty::Pointer(ty.clone().into()))
            }
            _ => Ty::Int,
        }
    }

    fn near_array(&mut self, ranges: &[Range], element: &Ty) -> Ty {
        let (mut ranges, mut element) = (ranges.to_vec(), element.clone());
        match self.g.below(4) {
            0 => element = self.near_miss(&element),
            1 => {
                let ty = if ranges[0].ty == Ty::Int { Ty::Char } else { Ty::Int };
                ranges[0] = Range { ty, low: 0, high: 1 };
            }
            2 if ranges.len() > 1 => {
                element = Ty::Array(ranges.split_off(1).into(), element.into())
            }
            _ => ranges.push(ranges[0].clone()),
        }
        Ty::Array(ranges.into(), element.into())
    }
}
