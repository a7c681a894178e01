//! Variables and their parts. Choosing a place notes how its variable is used.

use sem_core::generate::{Writer, commas};
use sem_core::rules::Failure;

use super::DdLang;
use super::model::{Range, Role, Ty, Variable};
use crate::dialect::Switch;
use crate::rules::expressions::*;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Access {
    Read,
    Write,
    Update,
}

#[derive(Clone)]
pub(super) struct Place {
    pub(super) text: String,
    pub(super) ty: Ty,
    /// Whether it is reached through a pointer.
    pub(super) is_in_cell: bool,
    form: Form,
}

#[derive(Clone, Copy, PartialEq)]
enum Form {
    Name,
    Followed,
    Part,
}

impl Place {
    pub(super) fn named(name: &str, ty: &Ty) -> Place {
        Place { text: name.into(), ty: ty.clone(), is_in_cell: false, form: Form::Name }
    }

    pub(super) fn part(&self, suffix: &str, ty: &Ty) -> Place {
        Place { text: self.text.clone() + suffix, ty: ty.clone(), form: Form::Part, ..*self }
    }
}

impl DdLang<'_> {
    /// A place of a type that passes a test, if there is one.
    pub(super) fn place(&mut self, access: Access, test: &dyn Fn(&Ty) -> bool) -> Option<Place> {
        self.place_in(&|_| true, access, test)
    }

    /// The same, within the variables that pass another.
    pub(super) fn place_in(
        &mut self,
        among: &dyn Fn(&Variable) -> bool,
        access: Access,
        test: &dyn Fn(&Ty) -> bool,
    ) -> Option<Place> {
        let fits = |own: &&Variable| among(own) && self.allows(own, access) && own.ty.reaches(test);
        let mut fitting: Vec<_> = self.body.visible().filter(fits).collect();
        // Inputs that nothing has read yet come first, which leaves less to do at the end.
        let is_due = |own: &&Variable| own.role == Role::In && !own.is_read;
        if fitting.iter().any(is_due) {
            fitting.retain(is_due);
        }
        let mut root = self.g.pick_from(fitting).map(|own| Place::named(&own.name, &own.ty))?;
        let name = root.text.clone();
        root.text = self.or_blame(&UNKNOWN_NAME, root.text, |w, _| {
            w.g.pick(["missing", "main", "nil", "int"]).into()
        });
        let place = self.descend(root, test);
        self.note_use(&name, access, place.is_in_cell);
        Some(self.or_wrong_access(place))
    }

    /// A place of exactly this type, which is a new local if need be.
    pub(super) fn place_of(&mut self, access: Access, ty: &Ty) -> Place {
        self.place(access, &|own| own == ty).unwrap_or_else(|| self.new_local(ty, access))
    }

    pub(super) fn allows(&self, variable: &Variable, access: Access) -> bool {
        let can_read = variable.role != Role::Out || self.g.has(Switch::ReadableOut);
        let can_write = variable.is_output() || variable.role == Role::Local;
        variable.is_ready
            && (can_read || access == Access::Write)
            && (can_write || access == Access::Read)
    }

    pub(super) fn note_use(&mut self, name: &str, access: Access, is_in_cell: bool) {
        let spares_pointer = is_in_cell && self.g.has(Switch::CellsApart);
        if let Some(variable) = self.body.variable_mut(name) {
            variable.is_read |= access != Access::Write;
            variable.is_assigned |= access != Access::Read && !spares_pointer;
        }
    }

    /// A part of a place, which is known to have one whose type passes the test.
    pub(super) fn descend(&mut self, place: Place, test: &dyn Fn(&Ty) -> bool) -> Place {
        if test(&place.ty) && (place.ty.is_simple() || !self.g.chance(60)) {
            return place;
        }
        let (tuple, is_behind) = match &place.ty {
            Ty::Pointer(target) if target.reaches(test) => match &**target {
                Ty::Tuple(tuple) if !test(target) => (tuple, true),
                _ => {
                    let cell = self.followed(&place, target);
                    return self.descend(cell, test);
                }
            },
            Ty::Array(ranges, element) if element.reaches(test) => {
                let element = place.part(&self.indices(ranges), element);
                return self.descend(element, test);
            }
            Ty::Tuple(tuple) => (tuple, false),
            _ => return place,
        };
        let fitting = tuple.fields.iter().filter(|(_, ty)| ty.reaches(test));
        let Some((name, ty)) = self.g.pick_from(fitting) else { return place };
        let field = self.field(&place, name, ty, is_behind);
        self.descend(field, test)
    }

    fn field(&mut self, whole: &Place, name: &str, ty: &Ty, is_behind: bool) -> Place {
        let name = self.or_blame(&UNKNOWN_FIELD, name, |_, _| "missing".into());
        let sign = match (whole.form, is_behind) {
            // After `)`, an arrow would be a guard.
            (Form::Followed, true) => {
                return self.followed(whole, ty).part(&format!(".{name}"), ty);
            }
            (Form::Followed, false) => ".".into(),
            (_, true) => self.or_blame(&NOT_A_TUPLE, "->", |_, _| ".".into()),
            (_, false) => self.or_blame(&NOT_A_POINTER, ".", |_, _| "->".into()),
        };
        Place { is_in_cell: whole.is_in_cell || is_behind, ..whole.part(&(sign + &name), ty) }
    }

    pub(super) fn followed(&mut self, pointer: &Place, target: &Ty) -> Place {
        let sign = self.spelt(["#", "*"]);
        let text = match pointer.form {
            Form::Part => format!("{sign}({})", pointer.text),
            _ => format!("{sign}{}", pointer.text),
        };
        Place { text, ty: target.clone(), is_in_cell: true, form: Form::Followed }
    }

    fn indices(&mut self, ranges: &[Range]) -> String {
        let indices: Vec<_> = ranges.iter().map(|range| self.index(range, &INDEX_TYPE)).collect();
        let list = self.or_blame(&INDEX_COUNT, commas(&indices), |w, right| {
            match if indices.len() > 1 { w.g.below(3) } else { 0 } {
                0 => format!("{right}, 1"),
                1 => commas(&indices[1..]),
                _ => indices.join("]["),
            }
        });
        format!("[{list}]")
    }

    /// A value that is within a range.
    pub(super) fn index(&mut self, range: &Range, failure: &'static Failure) -> String {
        let is_within = |own: &&Variable| {
            own.ty == range.ty
                && own.values.is_some_and(|(low, high)| range.low <= low && high <= range.high)
        };
        let named = self.body.visible().find(is_within).filter(|_| self.g.chance(80));
        let text = named.map(|own| own.name.clone()).unwrap_or_else(|| {
            let offset = self.g.below(range.length() as usize) as i64;
            self.constant(&range.ty, range.low + offset)
        });
        self.or_mistyped(failure, text, &range.ty)
    }

    /// Offers one more step, of a kind that the type of the place does not have.
    fn or_wrong_access(&mut self, Place { mut text, ty, is_in_cell, form }: Place) -> Place {
        if !matches!(ty, Ty::Tuple(_)) {
            text = self.or_blame(&NOT_A_TUPLE, text, |_, right| format!("{right}.value"));
        }
        if !matches!(ty, Ty::Array(..)) {
            text = self.or_blame(&NOT_AN_ARRAY, text, |w, right| {
                format!("{right}[{}]", w.g.pick(["1", "1, 2"]))
            });
        }
        if !matches!(ty, Ty::Pointer(_)) {
            text = self.or_blame(&NOT_A_POINTER, text, |_, right| format!("#({right})"));
        }
        Place { text, ty, is_in_cell, form }
    }
}
