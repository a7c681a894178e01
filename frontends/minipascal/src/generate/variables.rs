//! Variables: names, and the fields and elements that can safely be reached from them.

use sem_core::generate::Level;

use super::MiniPascal;
use super::model::{Field, Interval, Meaning, Shape, State, Ty, Types};
use crate::rules::expressions::INDEX_TYPE;

#[derive(Clone)]
pub(super) struct Place {
    pub(super) text: String,
    pub(super) ty: Ty,
    pub(super) values: Interval,
}

/// What a variable is wanted for.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Access {
    Read,
    Write,
    /// To be written and mentioned several times, so it has no fault and its indices are constant.
    Steady,
    /// To stand in code that never runs.
    Mention,
}

pub(super) type Wanted<'a> = &'a dyn Fn(&Types, Ty) -> bool;

impl Place {
    pub(super) fn new(text: String, ty: Ty, types: &Types) -> Place {
        Place { text, ty, values: types.values(ty) }
    }

    pub(super) fn field(&self, field: &Field, types: &Types) -> Place {
        Place::new(format!("{}.{}", self.text, field.name), field.ty, types)
    }

    pub(super) fn target(&self, types: &Types) -> Option<Place> {
        Some(Place::new(format!("{}^", self.text), types.target(self.ty)?, types))
    }
}

impl Access {
    fn allows(self, state: State) -> bool {
        match state {
            State::Free => true,
            State::Kept(_) | State::Lives => matches!(self, Access::Read | Access::Mention),
            State::Unsafe => self == Access::Mention,
        }
    }

    fn fields(self, shape: &Shape) -> &[Field] {
        match shape {
            Shape::Record(fields) => fields,
            Shape::Union(union) if self.allows(State::Lives) => std::slice::from_ref(&union.tag),
            _ => &[],
        }
    }

    /// Whether a variable of a type is `wanted`, or has a part that is.
    fn finds(self, types: &Types, ty: Ty, wanted: Wanted<'_>) -> bool {
        wanted(types, ty)
            || match types.shape(ty) {
                Shape::Array(_, element) => self.finds(types, *element, wanted),
                shape => self.fields(shape).iter().any(|it| self.finds(types, it.ty, wanted)),
            }
    }
}

impl MiniPascal<'_> {
    /// A variable of a type that is `wanted`, if there is one. It follows no pointer.
    pub(super) fn place(&mut self, access: Access, wanted: Wanted<'_>) -> Option<Place> {
        let (text, (ty, state)) = self.choose(|types, meaning| {
            let Meaning::Variable(ty, state) = meaning else { return None };
            (access.allows(state) && access.finds(types, ty, wanted)).then_some((ty, state))
        })?;
        let values = if let State::Kept(values) = state { values } else { self.types.values(ty) };
        self.part_of(Place { text, ty, values }, access, wanted)
    }

    /// The variable itself or a part of it, whichever is `wanted`.
    pub(super) fn part_of(
        &mut self,
        whole: Place,
        access: Access,
        wanted: Wanted<'_>,
    ) -> Option<Place> {
        let is_wanted = wanted(&self.types, whole.ty);
        if is_wanted && !(self.types.is_structure(whole.ty) && self.g.chance(40)) {
            return Some(whole);
        }
        let part = match self.types.shape(whole.ty) {
            &Shape::Array(index, element) if access.finds(&self.types, element, wanted) => {
                let text = format!("{}[{}]", whole.text, self.index(index, access));
                Some(Place::new(text, element, &self.types))
            }
            shape => {
                let fields = access.fields(shape).iter();
                let fitting = fields.filter(|field| access.finds(&self.types, field.ty, wanted));
                self.g.pick_from(fitting).map(|field| whole.field(field, &self.types))
            }
        };
        match part {
            Some(part) => self.part_of(part, access, wanted),
            None => is_wanted.then_some(whole),
        }
    }

    fn index(&mut self, ty: Ty, access: Access) -> String {
        if matches!(access, Access::Read | Access::Write) && self.g.chance(40) {
            let index = self.fitting(ty).at(Level::Or);
            return self.or_misfit(&INDEX_TYPE, index, self.types.host(ty));
        }
        let value = self.value_in(self.types.values(ty));
        self.literal(self.types.host(ty), value).at(Level::Or)
    }
}
