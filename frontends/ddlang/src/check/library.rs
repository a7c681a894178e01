//! The library. Each type that a program may need is checked as any other code is, and then its names
//! are predefined.

use sem_core::prelude::*;

use super::synonyms::Routines;
use super::{CONSTANTS, DdLang, ROUTINES, TYPES, blocks};
use crate::dialect::Switch;
use crate::library::{self, Unit};
use crate::open::LIBRARY_DETAILS;
use crate::syntax::ast::{Definition, Item, ItemKind};
use crate::syntax::{Syntax, Text};

/// A type of the library, once it is checked.
pub(super) struct Loaded<'s> {
    pub(super) unit: &'static Unit,
    pub(super) ty: TypeId,
    pub(super) routines: Routines<'s>,
}

/// A type or a constant that the library declares.
type Export<'s> = (&'static Namespace, &'s str, Meaning);

impl<'s> DdLang<'_, 's> {
    /// Predefines the types that the source names, and the routines of those that it does not hide.
    pub(super) fn load_library(&mut self) {
        let text = self.cx.source.text();
        let units = if self.has(Switch::Library) { library::needed_by(text) } else { Vec::new() };
        let Some(dialect) = library::dialect().filter(|_| !units.is_empty()) else { return };
        let (loaded, exports) =
            self.cx.in_library(dialect, |cx| DdLang::new(cx).check_units(&units));
        for (space, name, meaning) in exports {
            self.cx.declare(space, Name::built_in(name), meaning);
        }
        for own in loaded {
            self.cx.show_as_elements(own.ty);
            if !self.declares_type(own.unit.name) {
                self.predefine_routines(&own);
            }
            self.library.push(own);
        }
    }

    fn check_units(mut self, units: &[&'static Unit]) -> (Vec<Loaded<'s>>, Vec<Export<'s>>) {
        let syntax = Syntax(Text::Program, self.cx.dialect);
        self.predefine();
        for unit in units {
            let items = self.cx.parse_library(&syntax, unit.text).unwrap_or_default();
            self.blocks.extend(blocks::split(items, self.cx.source.text(), true));
        }
        self.declarations();
        let plain = self.blocks.iter().filter(|block| block.heading().is_none());
        let mut exports: Vec<_> =
            plain.flat_map(|block| &block.items).flat_map(|it| self.exports(it)).collect();
        let mut loaded = Vec::new();
        for &unit in units {
            let (ty, implementation) =
                (self.abstracts[unit.name].ty, self.abstracts[unit.name].implementation);
            let routines = implementation.map(|block| self.routines_of(block)).unwrap_or_default();
            for (&name, &function) in &routines {
                self.cx.program.functions[function].precondition = unit.precondition(name);
            }
            let meaning = self.cx.find(&TYPES, unit.name).map_or(Meaning::Error, |it| it.meaning);
            exports.extend([unit.name, unit.lower_case].map(|name| (&TYPES, name, meaning)));
            loaded.push(Loaded { unit, ty, routines });
        }
        (loaded, exports)
    }

    fn exports(&self, item: Item<'s>) -> Vec<Export<'s>> {
        let ItemKind::Type(name, _, definition) = item.kind else { return Vec::new() };
        let constants = if let Definition::Enumeration(all) = definition { all } else { &[] };
        let names = constants.iter().map(|it| (&CONSTANTS, it.text)).chain([(&TYPES, name.text)]);
        names
            .filter_map(|(space, name)| Some((space, name, self.cx.find(space, name)?.meaning)))
            .collect()
    }

    /// Whether the program has a type of its own with a name, outside any block or as a block's own.
    fn declares_type(&self, wanted: &str) -> bool {
        let is_it =
            |item: &Item<'s>| matches!(item.kind, ItemKind::Type(name, ..) if name.text == wanted);
        self.blocks.iter().any(|block| match block.heading() {
            Some(heading) => heading.name.text == wanted,
            None => block.items.iter().any(is_it),
        })
    }

    fn predefine_routines(&mut self, loaded: &Loaded<'s>) {
        for (name, function) in self.with_other_names(loaded) {
            self.cx.redeclare(&ROUTINES, Name::built_in(name), Meaning::Function(function));
        }
    }

    fn with_other_names(&self, Loaded { unit, routines, .. }: &Loaded<'s>) -> Routines<'s> {
        let mut all = routines.clone();
        for verb in unit.verbs() {
            let (names, function) = self.other_names(verb, unit.name, routines);
            all.extend(names.into_iter().filter_map(|name| Some((name, function?))));
        }
        all
    }

    /// The library stands in for the `spec` of a type that has its name and none of its own, so that an
    /// exercise can call the routines that it has not been asked to write.
    pub(super) fn assume_library_spec(&mut self, name: &str, ty: TypeId, own: &Routines<'s>) {
        let arity = |ty: TypeId| self.cx.types()[ty].parts().count();
        let found =
            self.library.iter().find(|it| it.unit.name == name && arity(it.ty) == arity(ty));
        let Some((original, routines)) = found.map(|it| (it.ty, self.with_other_names(it))) else {
            return;
        };
        let is_apart = |name: &str| ["copy", "destroy"].iter().any(|verb| name.contains(verb));
        for (name, function) in
            routines.into_iter().filter(|it| !own.contains_key(it.0) && !is_apart(it.0))
        {
            self.assume_routine(name, function, [original, ty]);
        }
    }

    /// Notes a call of a routine of the library.
    pub(super) fn note_library_call(&mut self, function: FuncId, span: Span) {
        let is_of_it = |loaded: &Loaded<'s>| loaded.routines.values().any(|&own| own == function);
        if self.cx.notes_open_points() && self.library.iter().any(is_of_it) {
            self.cx.rests_on(&LIBRARY_DETAILS, span);
        }
    }
}
