//! What a twin tests: which mistake it has, with which types and names, and in which position.
//!
//! Most of that is in sem's own message. In "expected `int` for argument 2 of `f`, found `char`" the
//! quotations and the number are the *details*, and the rest is the *wording*.

use std::ops::Range;

use sem_core::Set;
use sem_core::diagnostic::Diagnostic;
use sem_core::rules::{Failure, Kind};
use sem_core::symbols::{Declaration, Meaning};
use sem_core::syntax::TokenClass;

use super::traits::{Key, Trait, Traits, key};
use super::tree::{NAME, Tree};

/// The one error of a twin.
pub(crate) struct Fault {
    pub(crate) tree: Tree,
    pub(crate) failure: &'static Failure,
    pub(crate) diagnostic: Diagnostic,
    pub(crate) wording: Key,
    /// The operator or the keyword that the message is about.
    pub(crate) symbol: Option<String>,
    /// The types that the message names, and how the classes among them are related.
    pub(crate) types: Option<Key>,
    /// Whether one of two classes that it names is an ancestor of the other.
    pub(crate) is_about_kin: bool,
    /// Twins of one code and one genre are all let through by the same missing check.
    pub(crate) genre: Key,
    pub(crate) traits: Vec<Trait>,
    pub(crate) keys: Set<Key>,
}

/// The weights of a twin's traits. They decide which of many thousands get a call.
mod weight {
    pub(super) const CODE: u16 = 4000;
    pub(super) const WORDING: u16 = 64;
    pub(super) const SHAPE: u16 = 32;
    pub(super) const DETAIL: u16 = 12;
    pub(super) const POSITION: u16 = 6;
    pub(super) const TRIFLE: u16 = 1;
}

/// A message without the program's own names.
#[derive(Default)]
struct Message {
    wording: String,
    /// The quotations that name types, or anything else but a variable or a routine.
    types: Vec<String>,
    numbers: Vec<String>,
}

impl Fault {
    /// No trait weighs more, apart from the code.
    pub(crate) const MOST_DETAIL: u16 = weight::WORDING;

    pub(super) fn new(tree: Tree, failure: &'static Failure, diagnostic: Diagnostic) -> Fault {
        let (place, code) = (diagnostic.span.range(), failure.code);
        let word = tree.word_at(place.start).filter(|word| word.range == place);
        let symbol = word.filter(|word| tree.is_telling(word)).map(|_| tree.slice(&place).into());
        let message = tree.understand(&diagnostic.message, &symbol);
        let kinship = tree.kinship_in(&diagnostic.message);
        let wording = key((code, &message.wording));
        let types = (!message.types.is_empty()).then(|| key((&message.types, kinship)));
        let mut found = Traits::default();
        found.add(weight::CODE, &place, code);
        found.add(weight::WORDING, &place, wording);
        if tree.nodes.is_empty() {
            let near = tree.words_in(&(0..place.start + 1)).rev().take(2).map(|it| &tree.words[it]);
            let near =
                near.map(|it| (it.class as u8, tree.is_telling(it).then(|| tree.slice(&it.range))));
            found.0[1].weight = weight::POSITION;
            found.add(weight::TRIFLE, &place, (code, near.collect::<Vec<_>>()));
        } else {
            // Operators that take the same types get the same advice.
            let advice = tree.understand(diagnostic.help.as_deref().unwrap_or_default(), &symbol);
            let family = symbol.as_ref().map_or(wording, |_| key((wording, advice.types)));
            found.add(weight::SHAPE, &place, (wording, "kinship", kinship));
            add_details(&message, (wording, family, &symbol), &place, &mut found);
            tree.add_position(code, &place, &mut found);
            tree.add_relatives(code, &diagnostic, &mut found);
        }
        let is_about_kin = kinship.flatten().is_some_and(|distance| distance != 0);
        let genre = tree.genre_of(failure.kind, &message, &place);
        let keys = found.0.iter().map(|found| found.key).collect();
        Fault {
            tree,
            failure,
            diagnostic,
            wording,
            symbol,
            types,
            is_about_kin,
            genre,
            traits: found.0,
            keys,
        }
    }

    /// The traits that say what the mistake is, and little of where.
    pub(crate) fn essence(&self) -> Set<Key> {
        self.traits.iter().filter(|it| it.weight >= weight::DETAIL).map(|it| it.key).collect()
    }

    pub(crate) fn line(&self) -> u32 {
        self.tree.line_of(self.diagnostic.span.start as usize)
    }
}

fn add_details(
    message: &Message,
    (wording, family, symbol): (Key, Key, &Option<String>),
    place: &Range<usize>,
    found: &mut Traits,
) {
    let Message { types, numbers, .. } = message;
    // A compiler that only asks whether two types are equal lets such a pair pass.
    let is_one_type = matches!(&types[..], [left, right] if left == right);
    let pair_weight = if is_one_type { weight::WORDING } else { weight::DETAIL };
    let are_basic: Vec<_> = types.iter().map(|ty| !ty.contains(OWN_TYPE)).collect();
    found.add(weight::SHAPE, place, (wording, symbol));
    found.add(weight::SHAPE, place, (wording, numbers));
    found.add(weight::DETAIL, place, (wording, are_basic));
    found.add(weight::DETAIL, place, (wording, symbol, is_one_type));
    found.add(pair_weight, place, (family, types));
    found.add(pair_weight / 8, place, (wording, symbol, types));
    for (position, ty) in types.iter().enumerate() {
        found.add(weight::POSITION, place, (family, position, ty));
        found.add(weight::TRIFLE * 2, place, (wording, symbol, position, ty));
    }
}

/// Stands for the name of any type that the program declares.
const OWN_TYPE: char = '§';

impl Tree {
    fn understand(&self, text: &str, symbol: &Option<String>) -> Message {
        let mut message = Message::default();
        for (position, piece) in text.split('`').enumerate() {
            if position % 2 == 0 {
                let words = piece.split(|c: char| !c.is_alphanumeric());
                for word in words.filter(|word| !word.starts_with(char::is_uppercase)) {
                    match word.parse::<u64>() {
                        Ok(number) => message.numbers.push(number.min(3).to_string()),
                        // One argument and two arguments are the same mistake.
                        Err(_) => message.wording += word.trim_end_matches('s'),
                    }
                }
            } else if Some(piece) != symbol.as_deref() {
                message.types.extend(self.anonymous(piece));
            }
        }
        message
    }

    /// A quotation without names and numbers, unless it has the name of a variable or a routine.
    fn anonymous(&self, quotation: &str) -> Option<String> {
        let mut result = String::new();
        for piece in quotation.split_inclusive(|c: char| !c.is_alphanumeric() && c != '_') {
            let word = piece.trim_end_matches(|c: char| !c.is_alphanumeric() && c != '_');
            let declared = self.declarations().find(|own| own.name == word);
            let is_name = |it: &super::tree::Word| it.class == TokenClass::Name;
            match declared.map(|own| (own.symbol.meaning, own.symbol.span.is_built_in())) {
                Some((Meaning::Type(_) | Meaning::Generic(_), false)) => result.push(OWN_TYPE),
                Some((Meaning::Type(_) | Meaning::Intrinsic, true)) => result += word,
                Some(_) => return None,
                None if self
                    .words
                    .iter()
                    .any(|it| is_name(it) && self.slice(&it.range) == word) =>
                {
                    return None;
                }
                None => result.extend(word.chars().filter(|c| !c.is_ascii_digit())),
            }
            result += &piece[word.len()..];
        }
        Some(result)
    }

    /// How the first two classes that a message quotes are related.
    fn kinship_in(&self, message: &str) -> Option<Option<isize>> {
        let classes = &self.checked.program.types.classes;
        let class = |quotation: &str| {
            let name = quotation.split('.').next();
            classes.preorder().iter().map(|&id| &classes[id]).find(|it| name == Some(&it.name))
        };
        let mut named = message.split('`').skip(1).step_by(2).filter_map(class);
        Some(self.distance(named.next()?.ty, named.next()?.ty))
    }

    fn genre_of(&self, kind: Kind, message: &Message, place: &Range<usize>) -> Key {
        match kind {
            Kind::UnknownName | Kind::Duplicate => {
                let namesakes = self.own_declarations().filter(|it| it.name == self.slice(place));
                let about = |it: &Declaration| {
                    let is_other = it.symbol.span.range() != *place;
                    let is_routine = matches!(it.symbol.meaning, Meaning::Function(_));
                    (is_routine, is_other.then(|| self.relation(it, place.start).coarse))
                };
                key(namesakes.map(about).collect::<std::collections::BTreeSet<_>>())
            }
            Kind::Arity => key(message.numbers.is_sorted()),
            Kind::Mismatch => {
                key(message.types.iter().filter(|it| it.contains(OWN_TYPE)).count() > 1)
            }
            Kind::Syntax => key(&message.wording),
            _ => 0,
        }
    }

    /// The constructs around an error. A checker may skip one for every rule, or for just one.
    fn add_position(&self, code: &str, place: &Range<usize>, found: &mut Traits) {
        let path = self.node_around(place).into_iter().flat_map(|id| self.path(id));
        for (height, id) in path.filter(|&id| self.nodes[id].kind != NAME).enumerate() {
            let node = &self.nodes[id];
            let position = self.siblings(id).map(|(all, at)| (at.min(2), at + 1 == all.len()));
            let (what, part) = match height {
                0 => (weight::DETAIL * 2, weight::DETAIL * 2),
                1 => (weight::POSITION, weight::POSITION),
                _ if node.ty.is_none() => (weight::POSITION / 2, weight::POSITION / 2),
                _ => (0, 0),
            };
            found.add(what, place, (code, height.min(2), "in", node.form));
            found.add(part, place, (code, height.min(2), "as", node.slot));
            found.add(part / 3, place, (code, height.min(2), node.slot, position));
            found.add(weight::POSITION, place, ("any error in", node.form));
            found.add(weight::DETAIL, place, ("any error as", node.slot));
            found.add(weight::POSITION / 2, place, ("any error at", node.slot, position));
            // Such as `new A(…)` before a dot: a parser may take another path for it.
            let outer = self.path(id).nth(1).map(|outer| &self.nodes[outer]);
            let leads = outer.is_some_and(|it| {
                it.range.start == node.range.start && it.range.end > node.range.end + 1
            });
            found.add(weight::DETAIL, place, ("any error within", node.kind, leads));
            if height == 0 {
                let parts: Vec<_> = self.parts(id).take(2).map(|it| self.nodes[it].kind).collect();
                found.add(weight::POSITION, place, (code, node.kind, parts));
            }
        }
    }

    /// The other places that have the name of the error, or that its message points to.
    fn add_relatives(&self, code: &str, diagnostic: &Diagnostic, found: &mut Traits) {
        let place = diagnostic.span.range();
        let mut words = self.words[self.words_in(&place)].iter().take(2);
        let word = words.find(|word| word.class == TokenClass::Name);
        let Some((word, name)) = word.map(|word| (word, self.slice(&word.range))) else { return };
        let others = self.declarations().filter(|it| it.symbol.span.range() != word.range);
        let own = self.declarations().find(|it| it.symbol.span.range() == word.range);
        let own_sort = own.map(|own| self.sort_of(own));
        // Where the name itself is the mistake, the message quotes it.
        let scale = if diagnostic.message.contains(&format!("{name}`")) { 4 } else { 1 };
        for other in others.filter(|other| other.name.eq_ignore_ascii_case(name)) {
            let (relation, sort) = (self.relation(other, place.start), self.sort_of(other));
            let sort = if other.symbol.span.is_built_in() { key(other.noun) } else { sort };
            let place = other.symbol.span.range();
            let is_alike = own.map(|own| self.type_of(own) == self.type_of(other));
            found.add(scale * weight::DETAIL, &place, (code, relation.coarse, other.name == name));
            found.add(scale * weight::POSITION, &place, (code, own_sort, sort));
            found.add(scale * weight::POSITION / 2, &place, (code, relation.coarse, is_alike));
            found.add(scale * weight::POSITION / 2, &place, (code, own_sort, relation.fine));
        }
        let slot = |word: &super::tree::Word| self.nodes.get(word.owner).map(|node| node.slot);
        let alike = self.words.iter().filter(|it| self.slice(&it.range) == name);
        let repeats = alike.filter(|it| slot(it) == slot(word)).count();
        found.add(scale * weight::POSITION / 2, &place, (code, "mentions", repeats.min(2)));
    }
}
