//! The class hierarchy: a forest in which a class or interface has one parent at most, and perhaps
//! some further interfaces.
//!
//! Sealing numbers the classes in preorder, so the descendants of a class have consecutive
//! positions. The subclass test is then two comparisons, and finding an inherited member is one
//! search among the declarations of its name. Neither walks up the chain, and nothing is copied
//! down it, so deep hierarchies cost no more than flat ones. Only a program with further
//! interfaces pays for a search through the ancestors.

use std::collections::BTreeMap;
use std::ops::{Index, IndexMut, Range};

use index_vec::{IndexVec, index_vec};
use smol_str::SmolStr;

use crate::Set;
use crate::graph::Dependencies;
use crate::source::{Name, Span};
use crate::types::{FieldId, TypeId};

crate::id! {
    /// A class or interface.
    ClassId
}

/// A class or interface.
#[derive(Clone, Debug)]
pub struct Class {
    /// Its name.
    pub name: SmolStr,
    /// Where it is declared.
    pub span: Span,
    /// The type of its objects.
    pub ty: TypeId,
    /// Whether it is an interface.
    pub is_interface: bool,
    /// What it extends or implements.
    pub parent: Option<ClassId>,
    /// The interfaces that it implements or extends besides.
    pub interfaces: Vec<ClassId>,
    /// The fields that it adds to those it inherits.
    pub fields: Vec<FieldId>,
    /// Whether an error hid some of its ancestors, so that what it lacks proves nothing.
    pub incomplete: bool,
    descendants: Range<u32>,
}

impl Class {
    /// Its parent, and then its further interfaces.
    pub fn parents(&self) -> impl DoubleEndedIterator<Item = ClassId> {
        self.parent.into_iter().chain(self.interfaces.iter().copied())
    }

    /// `class` or `interface`.
    pub fn noun(&self) -> &'static str {
        if self.is_interface { "interface" } else { "class" }
    }
}

/// All the classes of a program.
#[derive(Clone, Debug, Default)]
pub struct Hierarchy {
    classes: IndexVec<ClassId, Class>,
    preorder: Vec<ClassId>,
    cycles: Vec<Vec<ClassId>>,
    is_forest: bool,
}

impl Hierarchy {
    pub(crate) fn next_id(&self) -> ClassId {
        self.classes.next_idx()
    }

    pub(crate) fn add(&mut self, name: Name<'_>, ty: TypeId) -> ClassId {
        self.classes.push(Class {
            name: name.text.into(),
            span: name.span,
            ty,
            is_interface: false,
            parent: None,
            interfaces: Vec::new(),
            fields: Vec::new(),
            incomplete: false,
            descendants: 0..0,
        })
    }

    /// Fixes the hierarchy once every parent is known, and returns its cycles.
    ///
    /// Each cycle is a path from child to parent that starts at the class declared first. Its
    /// classes lose their parents and are marked incomplete, so what is left is a forest.
    pub fn seal(&mut self) -> Vec<Vec<ClassId>> {
        self.is_forest = self.classes.iter().all(|class| class.interfaces.is_empty());
        self.break_cycles(1);
        if !self.is_forest {
            self.break_cycles(usize::MAX);
        }
        self.number_in_preorder();
        self.cycles.clone()
    }

    /// Breaks the cycles that go through the first `most` parents of each class.
    fn break_cycles(&mut self, most: usize) {
        let edges = self.classes.iter().enumerate().flat_map(|(child, class)| {
            class.parents().take(most).map(move |parent| (child, parent.index()))
        });
        for cycle in Dependencies::new(self.classes.len(), edges).cycles() {
            let cycle: Vec<_> = cycle.into_iter().map(ClassId::new).collect();
            for &class in &cycle {
                let class = &mut self[class];
                (class.parent, class.interfaces, class.incomplete) = (None, Vec::new(), true);
            }
            self.cycles.push(cycle);
        }
    }

    /// The cycles that sealing found and broke.
    pub fn cycles(&self) -> &[Vec<ClassId>] {
        &self.cycles
    }

    fn number_in_preorder(&mut self) {
        let mut children: IndexVec<ClassId, _> = index_vec![Vec::new(); self.classes.len()];
        let mut pending = Vec::new();
        for (id, class) in self.classes.iter_enumerated().rev() {
            class.parent.map_or(&mut pending, |parent| &mut children[parent]).push(id);
        }
        self.preorder.clear();
        while let Some(id) = pending.pop() {
            let position = self.preorder.len() as u32;
            self[id].descendants = position..position + 1;
            self[id].incomplete |= self[id].parent.is_some_and(|parent| self[parent].incomplete);
            self.preorder.push(id);
            pending.append(&mut children[id]);
        }
        for &id in self.preorder.iter().rev() {
            if let Some(parent) = self.classes[id].parent {
                let end = self.classes[id].descendants.end;
                let range = &mut self.classes[parent].descendants;
                range.end = range.end.max(end);
            }
        }
    }

    /// The classes, each before its descendants.
    pub fn preorder(&self) -> &[ClassId] {
        &self.preorder
    }

    /// The positions in [`Hierarchy::preorder`] of a class, which is first, and its descendants.
    pub fn descendants(&self, class: ClassId) -> Range<u32> {
        self[class].descendants.clone()
    }

    /// Whether `class` is `ancestor` or descends from it.
    pub fn is_subclass(&self, class: ClassId, ancestor: ClassId) -> bool {
        self.is_under(class, ancestor)
            || !self.is_forest && self.supertypes(class).contains(&ancestor)
    }

    /// Whether `class` is `ancestor` or descends from it by first parents alone.
    pub fn is_under(&self, class: ClassId, ancestor: ClassId) -> bool {
        self[ancestor].descendants.contains(&self[class].descendants.start)
    }

    /// Whether no class has further interfaces.
    pub fn is_forest(&self) -> bool {
        self.is_forest
    }

    /// A class and all that it descends from, by any link, the nearest first.
    pub fn supertypes(&self, class: ClassId) -> Set<ClassId> {
        let (mut found, mut next) = (Set::from_iter([class]), 0);
        while let Some(&class) = found.get_index(next) {
            found.extend(self[class].parents());
            next += 1;
        }
        found
    }

    /// The tops of the subtrees that descend from an interface only through further interfaces.
    pub fn adopted_by(&self, interface: ClassId) -> Vec<ClassId> {
        let descends = |class| self.is_subclass(class, interface);
        let is_top = |&class: &ClassId| {
            !self[class].interfaces.is_empty()
                && class != interface
                && descends(class)
                && !self[class].parent.is_some_and(descends)
        };
        self.preorder.iter().filter(|_| !self.is_forest).copied().filter(is_top).collect()
    }

    /// A class, its parent, and so on up to a root.
    pub fn ancestors(&self, class: ClassId) -> impl Iterator<Item = ClassId> {
        std::iter::successors(Some(class), |&class| self[class].parent)
    }
}

impl Index<ClassId> for Hierarchy {
    type Output = Class;

    fn index(&self, class: ClassId) -> &Class {
        &self.classes[class]
    }
}

impl IndexMut<ClassId> for Hierarchy {
    fn index_mut(&mut self, class: ClassId) -> &mut Class {
        &mut self.classes[class]
    }
}

/// One thing that classes define, inherit and override: a member's meaning, or a method's body.
///
/// It stores only the positions in preorder at which the answer changes.
#[derive(Clone, Debug)]
pub struct Inherited<T>(BTreeMap<u32, Option<T>>);

impl<T> Default for Inherited<T> {
    fn default() -> Self {
        Inherited(BTreeMap::new())
    }
}

impl<T: Copy> Inherited<T> {
    /// Gives a class and its descendants a value. Ancestors must be given theirs first.
    pub fn define(&mut self, descendants: Range<u32>, value: T) {
        let outside = self.at(descendants.start);
        self.0.insert(descendants.start, Some(value));
        self.0.entry(descendants.end).or_insert(outside);
    }

    /// The value that the class at a position defines or inherits.
    pub fn at(&self, position: u32) -> Option<T> {
        *self.0.range(..=position).next_back()?.1
    }
}
