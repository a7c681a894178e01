//! The class hierarchy: a forest in which a class or interface has at most one parent.
//!
//! Sealing numbers the classes in preorder, so the descendants of a class have consecutive
//! positions. The subclass test is then two comparisons, and finding an inherited member is one
//! search among the declarations of its name. Neither walks up the chain, and nothing is copied
//! down it, so deep hierarchies cost no more than flat ones.

use std::collections::BTreeMap;
use std::ops::{Index, IndexMut, Range};

use index_vec::{IndexVec, index_vec};
use smol_str::SmolStr;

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
    /// The fields that it adds to those it inherits.
    pub fields: Vec<FieldId>,
    /// Whether an error hid some of its ancestors, so that what it lacks proves nothing.
    pub incomplete: bool,
    descendants: Range<u32>,
}

impl Class {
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
        let edges = self.classes.iter().enumerate();
        let edges = edges.filter_map(|(child, class)| Some((child, class.parent?.index())));
        let cycles = Dependencies::new(self.classes.len(), edges).cycles();
        let cycles: Vec<Vec<_>> =
            cycles.iter().map(|cycle| cycle.iter().copied().map(ClassId::new).collect()).collect();
        for &class in cycles.iter().flatten() {
            self[class].parent = None;
            self[class].incomplete = true;
        }
        self.number_in_preorder();
        self.cycles.clone_from(&cycles);
        cycles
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
        self[ancestor].descendants.contains(&self[class].descendants.start)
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
