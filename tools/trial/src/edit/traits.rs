//! What a valid program tests. A *trait* is one thing about it that a compiler could get wrong, such
//! as having a `while`, comparing two strings, or using a field of a grandparent.
//!
//! Traits steer the search to programs that test something new. When one fails, the traits that no
//! passing program has are the suspects; and a trait that is known to fail is avoided.

use std::hash::{BuildHasher, Hash};
use std::mem::discriminant;
use std::ops::Range;

use sem_core::Map;
use sem_core::ir::{Callee, ExprKind, Mode};
use sem_core::rules::{Derivation, Judgment, Step};
use sem_core::symbols::Declaration;
use sem_core::syntax::TokenClass;

use super::tree::{LIST, NAME, Tree};

/// Traits are only compared and counted, so each is known by a hash.
pub(crate) type Key = u64;

pub(crate) fn key(parts: impl Hash) -> Key {
    rustc_hash::FxBuildHasher.hash_one(parts).rotate_left(23).wrapping_mul(0x9e37_79b9_7f4a_7c15)
}

/// One occurrence of a trait.
#[derive(Clone)]
pub(crate) struct Trait {
    pub(crate) key: Key,
    /// How much it is worth to test it. The more general a trait is, the more it weighs.
    pub(crate) weight: u16,
    pub(crate) place: Range<usize>,
}

impl Trait {
    /// The weight of a rule, a keyword or a kind of node.
    const BASIC: u16 = 1000;
    /// That of a bond between two places, such as shadowing, subtyping or an `out` argument.
    pub(crate) const BOND: u16 = 48;
    /// That of a way to use a name, an argument or a subtype.
    pub(crate) const CONSTRUCT: u16 = 16;
    /// That of a construct with certain types, or in a certain place.
    pub(crate) const USAGE: u16 = 4;
    /// That of two constructs together.
    const COMBINATION: u16 = 1;
}

/// The traits that have been found so far.
#[derive(Default)]
pub(super) struct Traits(pub(super) Vec<Trait>);

impl Traits {
    pub(super) fn add(&mut self, weight: u16, place: &Range<usize>, parts: impl Hash) {
        self.add_key(weight, place, key(parts));
    }

    pub(super) fn add_key(&mut self, weight: u16, place: &Range<usize>, key: Key) {
        self.0.push(Trait { key, weight, place: place.clone() });
    }
}

impl Tree {
    pub(super) fn traits(&self) -> Vec<Trait> {
        let mut found = Traits::default();
        for id in (1..self.nodes.len()).filter(|&id| ![LIST, NAME].contains(&self.nodes[id].kind)) {
            self.add_construct(id, &mut found);
            self.add_surroundings(id, &mut found);
        }
        self.add_tokens(&mut found);
        self.add_names(&mut found);
        self.add_only_uses(&mut found);
        self.add_arguments(&mut found);
        self.checked.derivation.iter().for_each(|all| self.add_judgments(all, &mut found));
        found.0
    }

    fn add_construct(&self, id: usize, found: &mut Traits) {
        let (node, place) = (&self.nodes[id], &self.nodes[id].range);
        found.add(Trait::BASIC, place, ("kind", node.kind));
        found.add(Trait::USAGE, place, ("form", node.form));
        found.add(Trait::USAGE, place, ("kind in slot", node.kind, node.slot));
        let types = self.parts(id).filter_map(|part| self.nodes[part].ty).take(2);
        let types: Vec<_> = types.map(|ty| self.sort_of_type(ty)).collect();
        found.add(Trait::USAGE, place, ("types of parts", node.kind, &types));
        found.add(Trait::USAGE, place, ("form and types", node.form, &types));
        let mut slots: Vec<_> = node.children.iter().map(|&it| self.nodes[it].slot).collect();
        slots.dedup();
        found.add(Trait::USAGE, place, ("parts", node.kind, slots));
    }

    fn add_surroundings(&self, id: usize, found: &mut Traits) {
        let (node, place) = (&self.nodes[id], &self.nodes[id].range);
        let ty = node.ty.map(|ty| self.sort_of_type(ty));
        let whole = self.path(id).nth(1).map_or(place, |outer| &self.nodes[outer].range);
        found.add(
            Trait::USAGE,
            if ty.is_some() { whole } else { place },
            ("type in slot", ty, node.slot),
        );
        if let Some((items, position)) = self.siblings(id) {
            found.add(Trait::USAGE, place, ("position", node.slot, position.min(3)));
            let before = position.checked_sub(1).map(|it| self.nodes[items[it]].kind);
            found.add(Trait::COMBINATION, place, ("after", node.slot, before, node.kind));
        }
        let mut around = self.path(id).skip(1);
        if ty.is_none() {
            for outer in around.map(|outer| &self.nodes[outer]) {
                found.add(Trait::COMBINATION, place, ("within", outer.form, node.kind));
            }
        } else if let Some(outer) = around.find(|&outer| !self.is_parenthesised(outer)) {
            // Whether an operand is bare, and on which side, decides how the operators must group.
            let part = self.path(id).take_while(|&inner| inner != outer).last().unwrap_or(id);
            let grouping = (self.nodes[outer].form, self.nodes[part].slot, part == id);
            let (is_bare, outer) = (part == id, &self.nodes[outer]);
            let is_operation =
                self.parts(id).filter(|&it| self.nodes[it].ty.is_some()).count() == 2;
            if is_operation && outer.ty.is_some() && (!is_bare || outer.kind == node.kind) {
                found.add(Trait::BOND, &outer.range, ("chain", is_bare.then_some(node.slot)));
            }
            found.add(Trait::COMBINATION, place, ("operand", grouping, node.form));
            found.add(Trait::USAGE, place, ("grouping", grouping.1, grouping.2, node.kind));
        }
    }

    /// The traits that need no meaning, which a program with an error has too.
    pub(super) fn token_traits(&self) -> Vec<Trait> {
        let mut found = Traits::default();
        self.add_tokens(&mut found);
        found.0
    }

    fn add_tokens(&self, found: &mut Traits) {
        for word in &self.words {
            let (text, owner) = (self.slice(&word.range), self.nodes.get(word.owner));
            match word.class {
                TokenClass::Number | TokenClass::String => {
                    found.add(Trait::USAGE, &word.range, ("literal", shape_of(text)));
                }
                TokenClass::Name => {}
                _ => found.add(Trait::BASIC, &word.range, (owner.map(|it| it.kind), text)),
            }
        }
    }

    fn add_names(&self, found: &mut Traits) {
        for (place, declared) in self.uses() {
            let (sort, relation) = (self.sort_of(declared), self.relation(declared, place.start));
            let owner = self.word_at(place.start).map(|word| self.path(word.owner).take(2));
            let slots: Vec<_> = owner.into_iter().flatten().map(|id| self.nodes[id].slot).collect();
            found.add(Trait::CONSTRUCT, &place, ("use", sort, relation.coarse));
            found.add(Trait::USAGE, &place, ("use in slot", sort, &slots));
            found.add(Trait::USAGE, &place, ("use there", sort, relation.coarse, slots.first()));
            found.add(Trait::COMBINATION, &place, ("use of", relation.fine));
            let is_rival = |it: &&Declaration| {
                it.name == declared.name && self.type_of(it) != self.type_of(declared)
            };
            for rival in self.own_declarations().filter(is_rival) {
                let others = (self.sort_of(rival), self.relation(rival, place.start).coarse);
                found.add(Trait::CONSTRUCT, &place, ("use despite", sort, others));
            }
        }
        for declared in self.own_declarations() {
            let (place, sort) = (declared.symbol.span.range(), self.sort_of(declared));
            let ty = self.type_of(declared).map(|ty| self.sort_of_type(ty));
            found.add(Trait::USAGE, &place, ("declaration", sort, ty));
            let namesakes = self.declarations().filter(|other| other.name == declared.name);
            for other in namesakes.filter(|other| other.symbol.id < declared.symbol.id) {
                let relation = self.relation(other, place.start);
                found.add(Trait::BOND, &place, ("namesake", relation.is_visible));
                found.add(Trait::CONSTRUCT, &place, (sort, self.sort_of(other), relation.coarse));
                found.add(Trait::USAGE, &place, ("namesake of", sort, relation.fine));
                let forms = [declared, other].map(|it| self.declarer(it).map(|node| node.form));
                found.add(Trait::USAGE, &place, ("namesakes' forms", forms, relation.coarse));
                let is_alike = self.type_of(declared) == self.type_of(other);
                found.add(Trait::USAGE, &place, ("namesake's type", relation.coarse, is_alike));
            }
        }
    }

    /// A check that a variable is read may overlook the one place where it is. One use before that
    /// gives it its value.
    fn add_only_uses(&self, found: &mut Traits) {
        let mut uses = Map::<_, Vec<_>>::default();
        for (place, declared) in self.uses().filter(|(_, it)| !it.symbol.span.is_built_in()) {
            uses.entry(declared.symbol.id).or_default().push((place, declared));
        }
        let rare = uses.into_values().filter(|all| all.len() <= 2);
        for (place, declared) in rare.flat_map(|all| all.into_iter().max_by_key(|it| it.0.start)) {
            let path = self.word_at(place.start).into_iter().flat_map(|word| self.path(word.owner));
            let slots: Vec<_> = path
                .filter(|&id| self.nodes[id].kind != LIST)
                .take(3)
                .map(|id| self.nodes[id].slot)
                .collect();
            found.add(Trait::USAGE, &place, ("only use", self.sort_of(declared), slots));
        }
    }

    /// What is passed in which way, such as a parameter to an `out` parameter.
    fn add_arguments(&self, found: &mut Traits) {
        let program = &self.checked.program;
        for call in program.exprs.iter().filter(|call| !call.span.is_built_in()) {
            let ExprKind::Call(callee, list) = call.kind else { continue };
            let is_overridden = |own| program.functions.iter().any(|it| it.overrides == Some(own));
            let mut is_dispatched = matches!(callee, Callee::Method(own) if is_overridden(own));
            for (argument, mode) in program.arguments(callee, list) {
                let what = match program[argument].kind {
                    ExprKind::Var(id) => self.role_of(program.variables[id].role),
                    other => key(discriminant(&other)),
                };
                if std::mem::take(&mut is_dispatched) {
                    found.add(Trait::BOND, &call.span.range(), ("dispatch on", what));
                }
                let (place, ty) = (call.span.range(), self.sort_of_type(program[argument].ty));
                let weight = if mode == Mode::Value { Trait::CONSTRUCT } else { Trait::BOND };
                found.add(weight, &place, ("argument", mode as u8, what));
                found.add(Trait::USAGE, &place, ("type of argument", mode as u8, ty));
            }
        }
    }

    fn add_judgments(&self, derivation: &Derivation, found: &mut Traits) {
        let rule_of = |step: &Step| match step.judgment {
            Judgment::Rule { rule, .. } => Some(rule.name),
            _ => None,
        };
        for step in derivation.steps.iter().filter(|step| !step.span.is_built_in()) {
            let place = step.span.range();
            match step.judgment {
                Judgment::Rule { rule, .. } => found.add(Trait::BASIC, &place, rule.name),
                Judgment::Subtype(sub, sup) => {
                    let pair =
                        ([sub, sup].map(|it| self.sort_of_type(it)), self.distance(sub, sup));
                    let parent = step.parent.map_or(step, |parent| &derivation.steps[parent]);
                    let place = if parent.span.is_built_in() { place } else { parent.span.range() };
                    found.add(Trait::BOND, &place, ("subtype", pair));
                    found.add(
                        Trait::CONSTRUCT,
                        &place,
                        ("subtype in", pair.1.is_some(), rule_of(parent)),
                    );
                    found.add(Trait::USAGE, &place, ("such a subtype in", pair, rule_of(parent)));
                }
                _ => {}
            }
        }
    }
}

/// What a lexer sees in a literal: `12.50` is like `3.10`, but not like `3.5` or `3.0`.
fn shape_of(literal: &str) -> (String, bool) {
    let class = |c: char| match c {
        '1'..='9' => '1',
        'a'..='z' | 'A'..='Z' => 'a',
        _ => c,
    };
    let mut classes: Vec<_> = literal.chars().map(class).collect();
    classes.dedup();
    if literal.starts_with('"') {
        classes.sort_unstable();
        classes.dedup();
    }
    (String::from_iter(classes), literal.len() > 8 && !literal.starts_with('"'))
}
