//! What a twin tests: which mistake it has, with which types and names, and in which position.

use std::collections::BTreeSet;
use std::mem::discriminant;
use std::ops::Range;

use sem_core::Set;
use sem_core::diagnostic::Diagnostic;
use sem_core::rules::{Failure, Kind};
use sem_core::symbols::{Declaration, Home, Meaning};
use sem_core::syntax::TokenClass;

use super::message::{Message, is_basic};
use super::traits::{Key, Trait, Traits, key};
use super::tree::{NAME, Tree, Word};

/// The weights of a twin's traits. They decide which of many thousands get a call.
const CODE: u16 = 4000;
const WORDING: u16 = 64;
const SHAPE: u16 = 32;
const DETAIL: u16 = 12;
const POSITION: u16 = 6;
const TRIFLE: u16 = 2;

/// The one error of a twin.
pub(crate) struct Fault {
    pub(crate) tree: Tree,
    pub(crate) failure: &'static Failure,
    pub(crate) diagnostic: Diagnostic,
    /// The operator or the keyword that the error is at.
    pub(crate) symbol: Option<String>,
    message: Message,
    /// The trait of its code; or for an operator, of all that are checked in the same way.
    pub(crate) family: Key,
    pub(crate) traits: Vec<Trait>,
    pub(crate) keys: Set<Key>,
}

impl Fault {
    /// No trait weighs more, apart from the code.
    pub(crate) const MOST_DETAIL: u16 = WORDING;

    /// `changed` is the text in which the twin differs from its valid side.
    pub(super) fn new(
        tree: Tree,
        failure: &'static Failure,
        diagnostic: Diagnostic,
        changed: Range<usize>,
    ) -> Fault {
        let place = diagnostic.span.range();
        let word = tree.word_at(place.start).filter(|it| it.range == place && tree.is_telling(it));
        // A word such as `null` is an operand, and no operator.
        let word =
            word.filter(|it| tree.nodes.get(it.owner).is_none_or(|node| node.range != place));
        let symbol = word.map(|word| tree.slice(&word.range).to_string());
        let message = tree.understand(&diagnostic.message, symbol.as_deref());
        let (family, (traits, keys)) = (key(failure.code), Default::default());
        let mut fault = Fault { tree, failure, diagnostic, symbol, message, family, traits, keys };
        if let Some(symbol) = fault.symbol.as_ref().filter(|_| failure.kind == Kind::Mismatch) {
            // Operators that take the same types get the same advice.
            fault.family =
                key((failure.code, fault.advice().types, symbol.contains(['<', '>', '='])));
        }
        fault.traits = fault.find_traits(&fault.tree.trimmed(changed));
        fault.keys = fault.traits.iter().map(|found| found.key).collect();
        fault
    }

    pub(crate) fn line(&self) -> u32 {
        self.tree.line_of(self.place().start)
    }

    fn place(&self) -> Range<usize> {
        self.diagnostic.span.range()
    }

    fn advice(&self) -> Message {
        let help = self.diagnostic.help.as_deref().unwrap_or_default();
        self.tree.understand(help, self.symbol.as_deref())
    }

    /// The trait of the way in which sem words it.
    pub(crate) fn wording(&self) -> Key {
        key((self.failure.code, &self.message.wording))
    }

    /// The types that it is about, in any order, and how the classes among them are related.
    pub(crate) fn types(&self) -> Option<Key> {
        let Message { types, kinship, .. } = &self.message;
        (!types.is_empty()).then(|| key((BTreeSet::from_iter(types), kinship)))
    }

    /// Whether one of two classes that it names is an ancestor of the other.
    pub(crate) fn is_about_kin(&self) -> bool {
        self.message.kinship.flatten().is_some_and(|distance| distance != 0)
    }

    /// The traits that say which type is taken for which, whatever the code.
    pub(crate) fn clashes(&self) -> Vec<Key> {
        let Message { types, kinship, .. } = &self.message;
        match (&types[..], self.failure.kind, &self.symbol) {
            ([expected, found], Kind::Mismatch, None) => {
                vec![key((expected, found, kinship)), key((is_basic(expected), found, kinship))]
            }
            _ => Vec::new(),
        }
    }

    /// Whether its operator would take it, if one type could stand for another as in a second twin.
    pub(crate) fn follows_from_coercion(&self, other: &Fault) -> bool {
        let ([expected, found], None) = (&other.message.types[..], &other.symbol) else {
            return false;
        };
        let types = &self.message.types;
        self.symbol.is_some()
            && types.contains(found)
            && types.iter().all(|ty| [expected, found].contains(&ty))
            && self.advice().types.contains(expected)
    }

    /// If it uses a name after the scope of its declaration, the construct that declared it.
    pub(crate) fn closed_scope(&self) -> Option<&'static str> {
        (self.failure.kind == Kind::UnknownName).then(|| self.tree.closed_scope(&self.place()))?
    }

    /// The traits that say what the mistake is, and little of where.
    pub(crate) fn essence(&self) -> Set<Key> {
        self.traits.iter().filter(|found| found.weight >= DETAIL).map(|found| found.key).collect()
    }

    /// Twins of one code and one genre are all let through by the same missing check. To use a name
    /// too early and to use it too late are two genres, and so are too many arguments and too few.
    pub(crate) fn genre(&self) -> Key {
        let (tree, place) = (&self.tree, self.place());
        let is_routine = |it: &Declaration| matches!(it.symbol.meaning, Meaning::Function(_));
        let about = |it: &Declaration| (is_routine(it), tree.relation(it, place.start).coarse);
        let namesakes = tree.own_declarations().filter(|it| it.name == tree.slice(&place));
        match self.failure.kind {
            Kind::UnknownName => key(BTreeSet::from_iter(namesakes.map(about))),
            Kind::Duplicate => key(BTreeSet::from_iter(namesakes.map(|it| {
                (is_routine(it), it.home == Home::Global, tree.distance_to(it, place.start))
            }))),
            Kind::Arity => key(self.message.numbers.is_sorted()),
            Kind::Mismatch => key(self.message.types.iter().filter(|it| !is_basic(it)).count() > 1),
            Kind::NotAssignable => {
                key(tree.node_around(&place).is_some_and(|it| tree.is_parenthesised(it)))
            }
            Kind::Syntax => self.wording(),
            _ => 0,
        }
    }

    fn find_traits(&self, changed: &Range<usize>) -> Vec<Trait> {
        let (mut found, place, tree) = (Traits::default(), self.place(), &self.tree);
        found.add(CODE, &place, self.failure.code);
        let is_parsed = !tree.nodes.is_empty();
        found.add_key(if is_parsed { WORDING } else { TRIFLE }, &place, self.wording());
        if is_parsed {
            found.add_key(SHAPE, &place, self.family);
            self.clashes().into_iter().for_each(|clash| found.add_key(DETAIL, &place, clash));
            self.add_details(&mut found);
            self.add_position(&mut found);
            self.add_relatives(&mut found);
            self.add_cause(changed, &mut found);
        } else {
            let near = tree.words[tree.words_in(&(0..place.start + 1))].iter().rev().take(2);
            let near =
                near.map(|it| (it.class as u8, tree.is_telling(it).then(|| tree.slice(&it.range))));
            found.add(TRIFLE, &place, (self.failure.code, Vec::from_iter(near)));
        }
        // Grammars are given, so they hold fewer bugs than the rules that students have to find.
        let details = found.0.iter_mut().skip(2).filter(|_| self.failure.kind == Kind::Syntax);
        details.for_each(|detail| detail.weight /= 4);
        found.0
    }

    /// If it confuses two types of one sort, such as two enumerations, which sort that is, and whether
    /// they are built in the same way too.
    fn look_alikes(&self) -> Option<Key> {
        let (tree, place) = (&self.tree, self.place());
        let ([expected, found], None) = (&self.message.types[..], self.message.kinship) else {
            return None;
        };
        let (types, ty) = (&tree.checked.program.types, tree.type_at(&place)?);
        let is_copy = |it: &Declaration| {
            let other = tree.type_of(it).filter(|&other| other != ty);
            other.is_some_and(|other| types.structure(other) == types.structure(ty))
        };
        let sort = (discriminant(types.structure(ty)), tree.own_declarations().any(is_copy));
        (is_basic(expected) == is_basic(found) && tree.is_declared(ty)).then(|| key(sort))
    }

    fn add_details(&self, found: &mut Traits) {
        let (Message { types, numbers, kinship, .. }, place) = (&self.message, &self.place());
        if let Some(sort) = self.look_alikes() {
            found.add(WORDING, place, (self.failure.code, "look alike", sort));
        }
        let (wording, family, symbol) = (self.wording(), self.family, &self.symbol);
        found.add(SHAPE, place, (wording, "kinship", kinship));
        found.add(SHAPE, place, (wording, symbol));
        found.add(SHAPE, place, (wording, numbers));
        found.add(DETAIL, place, (wording, Vec::from_iter(types.iter().map(|it| is_basic(it)))));
        // An operator's check often looks at only one operand, or only asks whether they are alike.
        let (taken, is_odd) = (self.advice().types, types.iter().any(|ty| ty == "void"));
        let weight = match &types[..] {
            _ if is_odd || symbol.is_none() => POSITION,
            [left, right] if left == right => WORDING,
            _ if types.iter().any(|ty| taken.contains(ty)) => 2 * DETAIL,
            _ => POSITION,
        };
        found.add(weight, place, (family, types));
        found.add(weight / 6, place, (wording, symbol, types));
        for (position, ty) in types.iter().enumerate() {
            found.add(POSITION, place, (family, position, ty));
            found.add(POSITION, place, (wording, symbol, position, taken.contains(ty)));
        }
    }

    /// The nodes around the error, the innermost first, and their slots. Parentheses do not count.
    pub(crate) fn surroundings(&self) -> impl Iterator<Item = (usize, Key)> {
        let tree = &self.tree;
        let path = tree.node_around(&self.place()).into_iter().flat_map(|id| tree.path(id));
        let path = path.filter(|&id| tree.nodes[id].kind != NAME && !tree.is_parenthesised(id));
        path.map(|id| {
            let groups = tree.path(id).skip(1).take_while(|&it| tree.is_parenthesised(it));
            (id, tree.nodes[groups.last().unwrap_or(id)].slot)
        })
    }

    /// The constructs around the error. A checker may skip one for every rule, or for just one.
    fn add_position(&self, found: &mut Traits) {
        let (tree, code, place) = (&self.tree, self.failure.code, &self.place());
        found.add(2 * DETAIL, place, (code, "nested in", self.holder()));
        for (height, (id, slot)) in self.surroundings().enumerate() {
            let (node, outer) =
                (&tree.nodes[id], tree.path(id).nth(1).map(|it| &tree.nodes[it].range));
            let position = tree.siblings(id).map(|(all, at)| (at.min(2), at + 1 == all.len()));
            let weight = match height {
                0 => 2 * DETAIL,
                1 => POSITION,
                // Constructors and static methods are often checked by other code than methods.
                _ if tree.parts(id).any(|part| tree.nodes[part].kind == NAME) => POSITION + 2,
                _ if node.ty.is_none() => POSITION / 2,
                _ => 0,
            };
            found.add(weight, place, (code, height.min(2), "in", node.form));
            found.add(weight, place, (code, height.min(2), "as", slot));
            found.add(weight / 2, place, (code, height.min(2), slot, position));
            found.add(POSITION, place, ("any error in", node.form));
            found.add(DETAIL, place, ("any error as", slot));
            found.add(POSITION / 2, place, ("any error at", slot, position));
            // Such as `new A(…)` before a dot, for which a parser may take another path.
            let leads =
                outer.is_some_and(|it| it.start == node.range.start && it.end > node.range.end + 1);
            found.add(DETAIL, place, ("any error within", node.kind, leads));
            if height == 0 {
                let parts = tree.parts(id).take(2).map(|part| tree.nodes[part].kind);
                found.add(POSITION, place, (code, node.kind, Vec::from_iter(parts)));
            }
        }
    }

    /// The form of what holds the statement with the error: a branch, a loop or a constructor, say.
    fn holder(&self) -> Option<Key> {
        let tree = &self.tree;
        let path = tree.path(tree.line_item_at(self.place().start)?).skip(1);
        let mut holders = path.filter(|&id| tree.is_line_item(id));
        holders.next().map(|id| key(tree.nodes[id].form))
    }

    /// What was changed, if the error is elsewhere: which parameter of an overriding method, say.
    fn add_cause(&self, changed: &Range<usize>, found: &mut Traits) {
        let (tree, place) = (&self.tree, &self.place());
        let node = tree.node_around(changed).filter(|_| !changed.contains(&place.start));
        let path = node.into_iter().flat_map(|id| tree.path(id)).take(3);
        for id in path.take_while(|&id| !tree.nodes[id].range.contains(&place.start)) {
            let position = tree.siblings(id).map(|(_, at)| at.min(1));
            found.add(
                DETAIL - 1,
                place,
                (self.failure.code, "caused by", tree.nodes[id].slot, position),
            );
        }
        // Those of a syntax error are only our guess at its repair.
        let related = self.diagnostic.related.iter().filter(|_| self.failure.kind != Kind::Syntax);
        let labels = related.map(|it| &it.message).chain([&self.diagnostic.label]);
        for Message { wording, numbers, .. } in labels.map(|label| tree.understand(label, None)) {
            found.add(DETAIL - 1, place, (self.failure.code, wording, numbers));
        }
    }

    /// The other places that have the name at the error.
    fn add_relatives(&self, found: &mut Traits) {
        let (tree, code, place) = (&self.tree, self.failure.code, &self.place());
        let mut words = tree.words[tree.words_in(place)].iter().take(2);
        let Some(word) = words.find(|word| word.class == TokenClass::Name) else { return };
        let (name, is_here) =
            (tree.slice(&word.range), |it: &&Declaration| it.symbol.span.range() == word.range);
        let own = tree.declarations().find(is_here);
        let own_sort = own.map(|own| tree.sort_of(own));
        // Where the name itself is the mistake, the message quotes it.
        let is_the_mistake = self.diagnostic.message.contains(&format!("{name}`"));
        let weight = if is_the_mistake { DETAIL } else { TRIFLE };
        for other in
            tree.declarations().filter(|it| !is_here(it) && it.name.eq_ignore_ascii_case(name))
        {
            let relation = tree.relation(other, place.start);
            let sort =
                if other.symbol.span.is_built_in() { key(other.noun) } else { tree.sort_of(other) };
            let is_alike = own.map(|own| tree.type_of(own) == tree.type_of(other));
            found.add(4 * weight, place, (code, relation.coarse, other.name == name));
            found.add(2 * weight, place, (code, own_sort, sort));
            found.add(weight, place, (code, own_sort, sort, self.holder()));
            found.add(weight, place, (code, relation.coarse, is_alike));
            // A check for duplicates may look only at the declaration before.
            let (one, another) = (other.symbol.span.start as usize, word.range.start);
            let between = one.min(another) + 1..one.max(another);
            let mut peers = tree.own_declarations().filter(|it| it.home == other.home);
            let is_apart = peers.any(|it| between.contains(&(it.symbol.span.start as usize)));
            found.add(2 * weight, place, (code, own_sort, relation.coarse, is_apart));
            found.add(
                weight * (2 - u16::from(own.is_some())),
                place,
                (code, own_sort, relation.fine),
            );
        }
        self.add_mentions(word, weight, found);
    }

    /// How often the name stands in the same slot, as when a class extends a member of a cycle.
    fn add_mentions(&self, word: &Word, weight: u16, found: &mut Traits) {
        let (tree, code, place) = (&self.tree, self.failure.code, &self.place());
        let slot = |word: &Word| tree.nodes.get(word.owner).map(|node| node.slot);
        let is_alike =
            |it: &&Word| tree.slice(&it.range) == tree.slice(&word.range) && slot(it) == slot(word);
        let others = tree.words.iter().filter(is_alike).count() - 1;
        found.add(weight, place, (code, "mentions", others.min(1)));
        if self.failure.kind == Kind::Cycle && others > 0 {
            // Where a search for cycles starts often depends on the hashes of the names.
            let names =
                tree.own_declarations().filter(|it| it.home == Home::Global).map(|it| &it.name);
            found.add(WORDING, place, (code, others.min(2), key(Vec::from_iter(names)) % 4));
        }
    }
}
