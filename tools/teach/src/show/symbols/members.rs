//! The table of a class: its fields, its constructors and its methods, with those that it inherits.

use std::collections::HashMap;

use sem_core::hierarchy::ClassId;
use sem_core::ir::{FuncId, Program};
use sem_core::source::Excerpt;
use sem_core::symbols::{Home, Meaning, SymbolIndex};
use sem_core::types::TypeId;
use sem_core::{Map, Set};

use super::Entry;
use super::gather::Gatherer;

/// As in `class Square <: Shape`.
pub(super) fn heading(program: &Program, class: ClassId) -> String {
    let classes = &program.types.classes;
    let own = &classes[class];
    let parents = own.parent.iter().chain(&own.interfaces);
    let parents: Vec<_> =
        parents.map(|&parent| program.show(classes[parent].ty).to_string()).collect();
    let above =
        if parents.is_empty() { String::new() } else { format!(" <: {}", parents.join(", ")) };
    format!("{} {}{above}", own.noun(), program.show(own.ty))
}

/// A constructor is a function that has its class's name, and that no name stands for.
pub(super) fn constructors(program: &Program, index: &SymbolIndex) -> HashMap<TypeId, Vec<FuncId>> {
    let named: Set<_> = index.declarations.iter().map(|own| own.symbol.span).collect();
    let mut all = HashMap::<_, Vec<_>>::new();
    for (id, function) in program.functions.iter_enumerated() {
        let class = function.class.map(|class| &program.types.classes[class]);
        if let Some(class) =
            class.filter(|it| it.name == function.name && !named.contains(&function.span))
        {
            all.entry(class.ty).or_default().push(id);
        }
    }
    all
}

impl Gatherer<'_> {
    /// A method that overrides takes the other's place, and so its slot. A private method is not
    /// inherited and is called directly, but a private or hidden field still has its room.
    pub(super) fn members(&mut self, class: ClassId) -> Vec<Entry> {
        let (classes, own) = (&self.program.types.classes, self.program.types.classes[class].ty);
        let line: Vec<_> =
            classes.ancestors(class).take(self.room).map(|id| classes[id].ty).collect();
        let (mut fields, mut methods) = (Vec::new(), Map::default());
        self.room -= line.len();
        for &owner in line.iter().rev() {
            for &member in
                self.declared.get(&Home::Type(owner)).into_iter().flatten().take(self.room)
            {
                let inherited_from = (owner != own).then(|| self.program.show(owner).to_string());
                let entry = Entry { inherited_from, ..self.entry(member) };
                match member.symbol.meaning {
                    Meaning::Function(id) if owner == own || !entry.is_private() => {
                        let replaced =
                            methods.insert((&member.name, self.program.arity(id)), entry);
                        self.room = self.room.saturating_sub(usize::from(replaced.is_some()));
                    }
                    Meaning::Function(_) => self.room = self.room.saturating_sub(1),
                    _ => fields.push(entry),
                }
            }
        }
        let mut seen = Set::default();
        fields.iter_mut().rev().for_each(|field| field.hidden = !seen.insert(field.name.clone()));
        let dispatched = methods.values_mut().filter(|it| it.runs.is_some() && !it.is_private());
        dispatched.enumerate().for_each(|(slot, method)| method.slot = Some(slot));
        let constructors = self.constructors.get(&own).into_iter().flatten();
        fields.extend(constructors.map(|&id| self.constructor(id, own)));
        fields.into_iter().chain(methods.into_values()).collect()
    }

    fn constructor(&self, id: FuncId, class: TypeId) -> Entry {
        let (function, signature) = (&self.program.functions[id], self.program.signature(id));
        let parameters = signature.rsplit_once(" → ").map_or(&*signature, |(before, _)| before);
        Entry {
            name: Excerpt(&function.name).to_string(),
            kind: "constructor",
            ty: Some(format!("{parameters} → {}", self.program.show(class))),
            ..self.declared_at(function.span)
        }
    }
}

impl Entry {
    fn is_private(&self) -> bool {
        self.visibility == Some("private")
    }
}
