//! Random edits: another name, type, operator or literal, or a part dropped, doubled or moved.
//!
//! An edit aims at one mistake at most. A name that may be out of scope has the type of the one
//! that it replaces, for else a compiler that knows no scopes would still reject the program.

use std::ops::Range;

use sem_core::generate::Random;
use sem_core::rules::Kind;
use sem_core::symbols::{Declaration, Home};
use sem_core::syntax::TokenClass;

use super::draft::{Draft, Edit, Side};
use super::faults::Fault;
use super::referee::Specimen;
use super::shrink::Editor;
use super::tree::{LIST, NAME, Node, Tree};
use super::vocabulary::Vocabulary;

/// Literals that lexers stumble over. Each replaces one that starts in the same way.
const LITERALS: [&str; 16] = [
    "0",
    "10",
    "100",
    "999999999",
    "2.0",
    "0.5",
    "10.25",
    "1.05",
    "' '",
    "'0'",
    "'\"'",
    "'/'",
    "\"\"",
    "\"a // b || c\"",
    "\"/* 1 */\"",
    "\"it's 50%\"",
];

/// Some ways to write one edit, of which the first that parses counts.
struct Mutation {
    edits: Vec<Edit>,
    aim: Aim,
}

/// The mistake that an edit may make.
#[derive(Clone, Copy, PartialEq)]
enum Aim {
    /// Any that parses.
    Meaning,
    /// One of types. A mistake about the new text's names would be a second one.
    Type,
    /// One of syntax too.
    Syntax,
}

impl Editor<'_> {
    /// A specimen with one random edit, if that leaves it valid, or with the same error.
    pub(crate) fn vary(self, specimen: &Specimen, random: &mut Random) -> Option<Specimen> {
        let (side, tree) = specimen.sides().next()?;
        let Mutation { edits, .. } = Mutator { tree, vocabulary: self.vocabulary, random }.any()?;
        let mut varied = edits.iter().filter_map(|edit| self.apply(specimen, side, edit));
        varied.find(|next| next.text() != specimen.text())
    }

    /// A twin of a valid program, if one random edit gives it exactly one error.
    pub(crate) fn spoil(self, valid: &Specimen, random: &mut Random) -> Option<(Draft, Fault)> {
        let Mutation { edits, aim } =
            Mutator { tree: &valid.valid, vocabulary: self.vocabulary, random }.any()?;
        edits.iter().find_map(|edit| {
            let draft = valid.draft.forked(edit)?;
            let fault = self.referee.fault(&draft)?;
            let is_aimed_at = match aim {
                _ if fault.tree.nodes.is_empty() => aim == Aim::Syntax,
                Aim::Type => {
                    !matches!(fault.failure.kind, Kind::UnknownName | Kind::Misuse)
                        || !draft
                            .difference(Side::Twin)
                            .contains(&fault.diagnostic.span.range().start)
                        || fault.types().is_some()
                }
                Aim::Meaning | Aim::Syntax => true,
            };
            is_aimed_at.then_some((draft, fault))
        })
    }
}

struct Mutator<'a> {
    tree: &'a Tree,
    vocabulary: &'a Vocabulary,
    random: &'a mut Random,
}

fn aimed(aim: Aim, edit: Edit) -> Option<Mutation> {
    Some(Mutation { edits: vec![edit], aim })
}

impl<'a> Mutator<'a> {
    fn any(mut self) -> Option<Mutation> {
        match self.random.below(41) {
            0..4 => self.other_name(),
            4..7 => self.renamed_declaration(),
            7..10 => self.other_word(),
            10..14 => self.other_value(),
            14..17 => self.other_operands(),
            17..20 => self.other_part(),
            20..23 => self.dropped(),
            23..25 => self.added(),
            25..27 => self.moved(),
            27..29 => self.renamed_copy(),
            29..32 => self.swapped(),
            32..35 => self.added_word(),
            35 => self.other_literal(),
            36 => self.regrouped(),
            37..40 => self.out_of_reach(),
            _ => self.dropped_word(),
        }
    }

    fn pick<T>(&mut self, items: impl IntoIterator<Item = T>) -> Option<T> {
        let mut items = Vec::from_iter(items);
        let position = self.random.below(items.len());
        (position < items.len()).then(|| items.swap_remove(position))
    }

    /// A node of some sort. Each slot is as likely as any other, however often the program has it.
    fn node(&mut self, is_wanted: impl Fn(usize, &Node) -> bool) -> Option<(usize, &'a Node)> {
        let all = self.tree.nodes.iter().enumerate().skip(1);
        let all: Vec<_> = all.filter(|&(id, it)| it.kind != LIST && is_wanted(id, it)).collect();
        let slot = self.pick(all.iter().map(|(_, it)| it.slot).collect::<sem_core::Set<_>>())?;
        self.pick(all.into_iter().filter(|(_, node)| node.slot == slot))
    }

    fn item(&mut self) -> Option<(usize, &'a Node)> {
        let tree = self.tree;
        self.node(|id, _| tree.siblings(id).is_some())
    }

    fn coin(&mut self) -> bool {
        self.random.below(2) == 0
    }

    /// One of some declarations. Each sort is as likely as any other, however often the program has it.
    fn declaration(
        &mut self,
        all: impl Iterator<Item = &'a Declaration>,
    ) -> Option<&'a Declaration> {
        let all: Vec<_> = all.map(|it| (self.tree.sort_of(it), it)).collect();
        let sort = self.pick(all.iter().map(|own| own.0).collect::<sem_core::Set<_>>())?;
        self.pick(all.into_iter().filter(|own| own.0 == sort).map(|own| own.1))
    }

    fn other_name(&mut self) -> Option<Mutation> {
        let tree = self.tree;
        let (place, old) = self.pick(tree.uses())?;
        let keeps_type = self.coin();
        let is_wanted = |new: &&Declaration| {
            new.name != old.name && (tree.type_of(new) == tree.type_of(old)) == keeps_type
        };
        let is_known = |new: &&Declaration| tree.spellings().any(|it| it == new.name);
        let new = self.declaration(tree.declarations().filter(is_wanted).filter(is_known))?;
        aimed(if keeps_type { Aim::Meaning } else { Aim::Type }, Edit::replacing(place, &*new.name))
    }

    /// Repeats a statement or a declaration after a construct around it, whose names have then gone.
    fn out_of_reach(&mut self) -> Option<Mutation> {
        let tree = self.tree;
        let is_local = |(_, it): &(_, &Declaration)| matches!(it.home, Home::Scope(_));
        let sorts = tree.uses().filter(is_local).map(|(_, it)| tree.sort_of(it));
        let sort = self.pick(sorts.collect::<sem_core::Set<_>>())?;
        let (place, declared) =
            self.pick(tree.uses().filter(|(_, it)| tree.sort_of(it) == sort))?;
        let (item, name) = (tree.line_item_at(place.start)?, declared.symbol.span.start as usize);
        let is_around = |&id: &usize| {
            id != item && tree.is_line_item(id) && tree.nodes[id].range.contains(&name)
        };
        let around = tree.path(item).find(is_around)?;
        let text = tree.transplanted(item, tree.nodes[around].range.start);
        Some(Mutation { edits: tree.insertions(around, &text, true), aim: Aim::Meaning })
    }

    /// Gives a declaration, and its uses, the name of another. A type that is named like a variable
    /// would only puzzle the reader, and some compilers take `main` for a keyword.
    fn renamed_declaration(&mut self) -> Option<Mutation> {
        let (tree, is_capital) = (self.tree, |name: &str| name.starts_with(char::is_uppercase));
        let old = self.declaration(tree.own_declarations())?;
        let is_apt = |new: &str| {
            new != old.name && new != "main" && is_capital(new) == is_capital(&old.name)
        };
        let new = self.declaration(tree.own_declarations().filter(|new| is_apt(&new.name)))?;
        aimed(Aim::Meaning, tree.renaming(old, &new.name))
    }

    fn other_word(&mut self) -> Option<Mutation> {
        let (tree, vocabulary) = (self.tree, self.vocabulary);
        let word =
            self.pick(tree.words.iter().filter(|it| vocabulary.rivals_of(tree, it).len() > 1))?;
        let other = self.pick(vocabulary.rivals_of(tree, word))?;
        aimed(Aim::Meaning, Edit::replacing(word.range.clone(), other))
    }

    /// Adds a keyword, such as a modifier, near the start of a declaration.
    fn added_word(&mut self) -> Option<Mutation> {
        let (tree, vocabulary) = (self.tree, self.vocabulary);
        let can_vary = |it: &&Node| vocabulary.keywords_of(it.kind).len() > 1;
        let declarers = tree.own_declarations().filter_map(|it| tree.declarer(it));
        let construct = self.pick(declarers.filter(can_vary))?;
        let extra = self.pick(vocabulary.keywords_of(construct.kind))?;
        let starts = tree.words[tree.words_in(&construct.range)].iter().take(2);
        let edits = starts.map(|word| Edit::inserting(word.range.start, format!("{extra} ")));
        Some(Mutation { edits: edits.collect(), aim: Aim::Meaning })
    }

    fn dropped_word(&mut self) -> Option<Mutation> {
        let is_fixed = |class| matches!(class, TokenClass::Keyword | TokenClass::Symbol);
        let word = self.pick(self.tree.words.iter().filter(|word| is_fixed(word.class)))?;
        aimed(Aim::Syntax, self.tree.deletion(word.range.clone()))
    }

    fn other_literal(&mut self) -> Option<Mutation> {
        let is_literal = |class| matches!(class, TokenClass::Number | TokenClass::String);
        let word = self.pick(self.tree.words.iter().filter(|word| is_literal(word.class)))?;
        let sort = |text: &str| match text.chars().next() {
            Some('0'..='9') => Some(if text.contains('.') { '.' } else { '0' }),
            quote => quote,
        };
        let old = sort(self.tree.slice(&word.range));
        let new = self.pick(LITERALS.into_iter().filter(|new| sort(new) == old))?;
        aimed(Aim::Meaning, Edit::replacing(word.range.clone(), new))
    }

    /// A short expression of any type, or one that has none, such as the call of a procedure.
    fn value(&mut self, slot: &Node) -> Option<String> {
        if self.coin() {
            let shelf = self.pick(self.vocabulary.values.values())?;
            return self.pick(shelf.iter().take(3)).cloned();
        }
        let (tree, vocabulary) = (self.tree, self.vocabulary);
        let is_value = |it: &&Node| it.ty.is_some() || vocabulary.fits(slot.slot, it.kind);
        let values = || tree.nodes.iter().filter(is_value).filter(|it| it.range.len() < 24);
        let ty = self.pick(values().map(|it| it.ty).collect::<sem_core::Set<_>>())?;
        self.pick(values().filter(|it| it.ty == ty)).map(|it| tree.slice(&it.range).into())
    }

    fn other_value(&mut self) -> Option<Mutation> {
        let (_, old) = self.node(|_, node| node.ty.is_some())?;
        let new = self.value(old)?;
        aimed(Aim::Type, Edit::replacing(old.range.clone(), new))
    }

    /// Replaces both operands, and half the time by values of one type.
    fn other_operands(&mut self) -> Option<Mutation> {
        let tree = self.tree;
        let operands = |id| tree.parts(id).map(|it| &tree.nodes[it]).filter(|it| it.ty.is_some());
        let (id, _) = self.node(|id, node| node.ty.is_some() && operands(id).count() == 2)?;
        let first = self.value(operands(id).next()?)?;
        let second = if self.coin() { first.clone() } else { self.value(operands(id).next()?)? };
        let edits = operands(id).zip([first, second]);
        aimed(Aim::Type, edits.map(|(old, new)| Edit::replacing(old.range.clone(), new)).collect())
    }

    /// The text of a node that could stand where another does, from this program or any.
    fn stand_in(&mut self, old: &Node) -> Option<String> {
        let (tree, vocabulary) = (self.tree, self.vocabulary);
        if old.ty.is_none() && self.coin() {
            return self.pick(vocabulary.pieces.get(&old.slot)?).cloned();
        }
        let is_wanted = |it: &Node| {
            let is_typed_by_place = it.ty.is_some() && it.children.is_empty();
            it.ty == old.ty && vocabulary.fits(old.slot, it.kind) && !is_typed_by_place
        };
        let (id, _) = self.node(|_, it| is_wanted(it) && it.range.len() < 400)?;
        Some(tree.transplanted(id, old.range.start))
    }

    fn other_part(&mut self) -> Option<Mutation> {
        let (_, old) = self.node(|_, node| node.kind != NAME)?;
        aimed(Aim::Meaning, Edit::replacing(old.range.clone(), self.stand_in(old)?))
    }

    fn dropped(&mut self) -> Option<Mutation> {
        let (id, _) = self.node(|_, _| true)?;
        let mut edits = self.tree.part_removals(id);
        edits.push(self.tree.removal(id));
        Some(Mutation { edits, aim: Aim::Meaning })
    }

    /// Adds to a list: an item of it again, or one from elsewhere.
    fn added(&mut self) -> Option<Mutation> {
        let (id, beside) = self.item()?;
        let text = match self.coin() {
            true => {
                let copied = self.pick(self.tree.siblings(id)?.0)?;
                self.tree.transplanted(*copied, beside.range.start)
            }
            false => self.stand_in(beside)?,
        };
        Some(Mutation { edits: self.tree.insertions(id, &text, self.coin()), aim: Aim::Meaning })
    }

    fn moved(&mut self) -> Option<Mutation> {
        let (tree, vocabulary) = (self.tree, self.vocabulary);
        let (id, node) = self.item()?;
        let is_apart = |it: &Range<usize>| !node.range.contains(&it.start);
        let (target, place) = self.node(|target, it| {
            tree.siblings(target).is_some()
                && vocabulary.fits(it.slot, node.kind)
                && is_apart(&it.range)
        })?;
        let edits = tree.insertions(target, &tree.transplanted(id, place.range.start), self.coin());
        let edits = edits.into_iter().map(|edit| edit.and(tree.removal(id))).collect();
        Some(Mutation { edits, aim: Aim::Meaning })
    }

    /// Exchanges two neighbours in a list, such as a declaration and its first use.
    fn swapped(&mut self) -> Option<Mutation> {
        let (tree, (id, node)) = (self.tree, self.item()?);
        let (items, position) = tree.siblings(id)?;
        let next = &tree.nodes[*items.get(position + 1)?];
        aimed(Aim::Meaning, tree.exchanging(node.range.clone(), next.range.clone()))
    }

    /// Copies a declaration under a new name.
    fn renamed_copy(&mut self) -> Option<Mutation> {
        let tree = self.tree;
        let declared = self.pick(tree.own_declarations())?;
        let name = declared.symbol.span.range();
        let id =
            tree.path(tree.word_at(name.start)?.owner).find(|&id| tree.siblings(id).is_some())?;
        let range = &tree.nodes[id].range;
        let copy = [tree.slice(&(range.start..name.end)), "0", tree.slice(&(name.end..range.end))];
        Some(Mutation {
            edits: tree.insertions(id, &copy.concat(), self.coin()),
            aim: Aim::Meaning,
        })
    }

    /// Puts an expression in parentheses, or takes them away.
    fn regrouped(&mut self) -> Option<Mutation> {
        let tree = self.tree;
        let is_variable =
            |it: &Node| matches!(it.children[..], [only] if tree.nodes[only].kind == NAME);
        let (id, node) = self.node(|_, node| node.ty.is_some() || is_variable(node))?;
        match tree.is_parenthesised(id) {
            true => aimed(Aim::Meaning, tree.lifting(id, *node.children.first()?)),
            false => aimed(Aim::Meaning, tree.parenthesising(id)),
        }
    }
}

impl Tree {
    pub(super) fn exchanging(&self, one: Range<usize>, other: Range<usize>) -> Edit {
        let first = Edit::replacing(one.clone(), self.slice(&other));
        first.and(Edit::replacing(other, self.slice(&one)))
    }

    pub(super) fn parenthesising(&self, id: usize) -> Edit {
        let range = &self.nodes[id].range;
        Edit::inserting(range.start, "(").and(Edit::inserting(range.end, ")"))
    }
}
