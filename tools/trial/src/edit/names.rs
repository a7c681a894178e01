//! What the names and the types of a program are, apart from how they happen to be spelt.

use std::mem::discriminant;
use std::ops::Range;

use sem_core::hierarchy::ClassId;
use sem_core::ir::Role;
use sem_core::symbols::{Declaration, Home, Meaning};
use sem_core::types::{Type, TypeId};

use super::traits::{Key, key};
use super::tree::{Node, Tree, covers};

/// How a declaration stands to another place that has its name.
pub(super) struct Relation {
    /// Whether it is in scope there, or was or will be; and how their classes are related.
    pub(super) coarse: Key,
    /// Whether the place is within its scope, if it has one.
    pub(super) is_visible: bool,
    /// All that, and which part of which construct declares it.
    pub(super) fine: Key,
}

impl Tree {
    /// The declarations, the predefined ones too.
    pub(super) fn declarations(&self) -> impl Iterator<Item = &Declaration> {
        self.checked.symbols.iter().flat_map(|index| &index.declarations)
    }

    /// The declarations that the program writes.
    pub(super) fn own_declarations(&self) -> impl Iterator<Item = &Declaration> {
        self.declarations().filter(|own| !own.symbol.span.is_built_in())
    }

    /// The program's declarations that have the name of another.
    pub(super) fn namesakes(&self) -> impl Iterator<Item = &Declaration> {
        let count = |name: &str| self.own_declarations().filter(|other| other.name == name).count();
        self.own_declarations().filter(move |own| count(&own.name) > 1)
    }

    /// Whether a local or a parameter hides another of the program's declarations.
    pub(crate) fn has_shadowing(&self) -> bool {
        let hides = |own: &Declaration| {
            let others =
                self.own_declarations().filter(|it| it.name == own.name && it.home != own.home);
            let mut others = others.filter(|it| it.noun == own.noun);
            others.any(|other| self.relation(other, own.symbol.span.start as usize).is_visible)
        };
        self.own_declarations().filter(|own| matches!(own.home, Home::Scope(_))).any(hides)
    }

    /// The construct that declares the name at a place, in a scope that has ended there.
    pub(super) fn closed_scope(&self, place: &Range<usize>) -> Option<&'static str> {
        let has_ended = |it: &&Declaration| {
            (it.symbol.span.start as usize) < place.start
                && !self.relation(it, place.start).is_visible
        };
        let mut namesakes = self.own_declarations().filter(|it| it.name == self.slice(place));
        self.declarer(namesakes.find(has_ended)?).map(|node| node.kind)
    }

    /// Whether a name is declared again, after a construct of some kind has given it up.
    pub(crate) fn reuses_name_of(&self, construct: &str) -> bool {
        self.namesakes().any(|it| self.closed_scope(&it.symbol.span.range()) == Some(construct))
    }

    /// Each use of a name, with the declaration that it finds.
    pub(super) fn uses(&self) -> impl Iterator<Item = (Range<usize>, &Declaration)> {
        self.checked.symbols.iter().flat_map(|index| {
            let written = index.uses.iter().filter(|(span, _)| !span.is_built_in());
            written.map(|&(span, id)| (span.range(), &index.declarations[id]))
        })
    }

    /// What is declared: a local, an `out` parameter, a method and so on, or which predefined name.
    pub(super) fn sort_of(&self, declared: &Declaration) -> Key {
        let (program, meaning) = (&self.checked.program, declared.symbol.meaning);
        let detail = match meaning {
            _ if declared.symbol.span.is_built_in() => key(&declared.name),
            Meaning::Variable(id) => self.role_of(program.variables[id].role),
            Meaning::Function(id) => key(program.receiver(id).is_some()),
            Meaning::Type(ty) => self.sort_of_type(ty),
            _ => 0,
        };
        key((discriminant(&meaning), detail, declared.home == Home::Global))
    }

    pub(super) fn role_of(&self, role: Role) -> Key {
        let mode = if let Role::Parameter(mode) = role { Some(mode as u8) } else { None };
        key((discriminant(&role), mode))
    }

    /// The type of a variable or a field, or that of a function's result.
    pub(super) fn type_of(&self, declared: &Declaration) -> Option<TypeId> {
        let program = &self.checked.program;
        match declared.symbol.meaning {
            Meaning::Variable(id) => Some(program.variables[id].ty),
            Meaning::Field(id) => Some(program.types.fields[id].ty),
            Meaning::Function(id) => Some(program.functions[id].result),
            Meaning::Term(id) => Some(program[id].ty),
            _ => None,
        }
    }

    /// The type of the expression or the variable at a place.
    pub(super) fn type_at(&self, place: &Range<usize>) -> Option<TypeId> {
        let path = self.path(self.node_around(place)?);
        let mut same = path.map(|id| &self.nodes[id]).take_while(|it| it.range == *place);
        let variable = || self.uses().find(|(at, _)| at == place).and_then(|it| self.type_of(it.1));
        same.find_map(|node| node.ty).or_else(variable)
    }

    /// Whether a type is the program's own, and no class.
    pub(super) fn is_declared(&self, ty: TypeId) -> bool {
        matches!(self.checked.program.types[ty], Type::Nominal(..))
    }

    /// A basic or a predefined type itself; of any other, only its form.
    pub(super) fn sort_of_type(&self, ty: TypeId) -> Key {
        let types = &self.checked.program.types;
        match &types[ty] {
            Type::Class(id) if types.classes[*id].span.is_built_in() => {
                key(&types.classes[*id].name)
            }
            Type::Class(id) => key(types.classes[*id].noun()),
            Type::Nominal(..) => key(("declared", types.enum_constants(ty).is_some())),
            Type::Int(kind) => key(("integer", kind)),
            other => key(discriminant(other)),
        }
    }

    /// The class whose declaration holds an offset.
    fn class_at(&self, offset: usize) -> Option<ClassId> {
        let outermost = self.parts(self.nodes.first().map(|_| 0)?).map(|id| &self.nodes[id].range);
        let around = outermost.into_iter().find(|range| range.contains(&offset))?;
        let classes = &self.checked.program.types.classes;
        classes.preorder().iter().copied().find(|&id| covers(around, &classes[id].span.range()))
    }

    /// How many generations one class is below another, or with a sign above it. Two is as far as
    /// it is worth counting. Unrelated classes, and other types, have no distance.
    pub(super) fn distance(&self, one: TypeId, other: TypeId) -> Option<isize> {
        let types = &self.checked.program.types;
        let (one, other) = (types.class(one)?, types.class(other)?);
        let below = |class: ClassId, ancestor: ClassId| {
            let mut line = std::iter::successors(Some(class), |&id| types.classes[id].parent);
            line.position(|id| id == ancestor).map(|steps| steps.min(2) as isize)
        };
        below(one, other).or_else(|| below(other, one).map(|steps| -steps))
    }

    /// How far the class at an offset is from the one that declares a member.
    pub(super) fn distance_to(&self, declared: &Declaration, offset: usize) -> Option<isize> {
        let Home::Type(owner) = declared.home else { return None };
        self.distance(self.checked.program.types.classes[self.class_at(offset)?].ty, owner)
    }

    /// The construct that declares a name.
    pub(super) fn declarer(&self, declared: &Declaration) -> Option<&Node> {
        let name = self.word_at(declared.symbol.span.start as usize)?;
        self.path(name.owner).nth(1).map(|id| &self.nodes[id])
    }

    pub(super) fn relation(&self, declared: &Declaration, offset: usize) -> Relation {
        let name = declared.symbol.span.range();
        let scope = match (declared.home, &self.checked.symbols) {
            (Home::Scope(id), Some(index)) => Some(index.scopes[id].span.range()),
            _ => None,
        };
        let path = || self.word_at(name.start).into_iter().flat_map(|word| self.path(word.owner));
        let declarer = self.declarer(declared);
        let is_visible = scope.is_none_or(|scope| scope.contains(&offset));
        let place = match () {
            () if declarer.is_some_and(|node| node.range.contains(&offset)) => "inside it",
            () if !is_visible && offset < name.start => "before its scope",
            () if !is_visible => "after its scope",
            () if offset < name.start => "before it",
            () => "after it",
        };
        let coarse = key((place, discriminant(&declared.home), self.distance_to(declared, offset)));
        // The outermost construct that holds the declaration and not the other place.
        let apart = path().take_while(|&id| !self.nodes[id].range.contains(&offset)).last();
        let apart = apart.map(|id| self.nodes[id].kind);
        let fine = key((coarse, self.sort_of(declared), declarer.map(|node| node.kind), apart));
        Relation { coarse, is_visible, fine }
    }
}
