//! The blocks of a file: each `spec`, each `implement`, and the plain declarations between them.

use sem_core::check::KeptScope;
use sem_core::prelude::*;
use sem_core::{Map, Set};

use super::DdLang;
use crate::rules::abstract_types::{IMPLEMENT, SPEC};
use crate::syntax::ast::{Item, ItemKind};

/// The start of a `spec` or an `implement`.
#[derive(Clone, Copy)]
pub(super) struct Heading<'s> {
    pub(super) name: Name<'s>,
    pub(super) parameters: &'s [Name<'s>],
}

#[derive(Clone, Copy)]
pub(super) enum BlockKind<'s> {
    Plain,
    Spec(Heading<'s>),
    Implement(Heading<'s>),
}

pub(super) struct Block<'s> {
    pub(super) kind: BlockKind<'s>,
    pub(super) items: Vec<Item<'s>>,
    pub(super) span: Span,
    /// The abstract type that it specifies or implements.
    pub(super) ty: Option<TypeId>,
    /// The helper types of an `implement`, once they are known.
    pub(super) helpers: Option<KeptScope<'s>>,
}

impl<'s> Block<'s> {
    fn new(kind: BlockKind<'s>, span: Span) -> Block<'s> {
        Block { kind, items: Vec::new(), span, ty: None, helpers: None }
    }

    pub(super) fn heading(&self) -> Option<Heading<'s>> {
        match self.kind {
            BlockKind::Plain => None,
            BlockKind::Spec(heading) | BlockKind::Implement(heading) => Some(heading),
        }
    }

    pub(super) fn is_spec(&self) -> bool {
        matches!(self.kind, BlockKind::Spec(_))
    }

    pub(super) fn is_implement(&self) -> bool {
        matches!(self.kind, BlockKind::Implement(_))
    }
}

/// Divides some declarations into blocks. Without abstract types they are one plain block.
pub(super) fn split<'s>(
    items: &[Item<'s>],
    text: &str,
    has_abstract_types: bool,
) -> Vec<Block<'s>> {
    let titles = if has_abstract_types { titles(items, text) } else { Set::default() };
    let mut blocks = Vec::new();
    let mut current = Block::new(BlockKind::Plain, Span::BUILT_IN);
    for &item in items {
        let next = match item.kind {
            _ if !has_abstract_types => None,
            ItemKind::Heading(name, _) if titles.contains(name.text) => None,
            ItemKind::Spec(name, parameters) => Some(BlockKind::Spec(Heading { name, parameters })),
            ItemKind::Heading(name, parameters) => {
                Some(BlockKind::Implement(Heading { name, parameters }))
            }
            ItemKind::Type(..) | ItemKind::Routine(_) | ItemKind::EndSpec if current.is_spec() => {
                Some(BlockKind::Plain)
            }
            _ => None,
        };
        if let Some(kind) = next {
            blocks.push(std::mem::replace(&mut current, Block::new(kind, item.span)));
        }
        current.span = current.span.to(item.span);
        current.items.push(item);
    }
    blocks.push(current);
    blocks
}

/// The headings that are only titles: those of a whole program whose names it has nowhere else.
fn titles<'s>(items: &[Item<'s>], text: &str) -> Set<&'s str> {
    let is_main =
        |item: &Item<'_>| matches!(item.kind, ItemKind::Routine(it) if it.name.text == "main");
    let heading = |item: &Item<'s>| match item.kind {
        ItemKind::Heading(name, _) => Some((name.text, 0)),
        _ => None,
    };
    let mut mentions: Map<_, usize> = items.iter().filter_map(heading).collect();
    if mentions.is_empty() || !items.iter().any(is_main) {
        return Set::default();
    }
    for word in text.split(|c: char| !c.is_alphanumeric() && c != '_') {
        mentions.get_mut(word).into_iter().for_each(|count| *count += 1);
    }
    mentions.into_iter().filter(|&(_, count)| count == 1).map(|(name, _)| name).collect()
}

/// What tells the routines of one block from those of another. All plain blocks count as one.
pub(super) fn family(blocks: &[Block<'_>], block: usize) -> usize {
    if blocks[block].heading().is_some() { block } else { 0 }
}

impl DdLang<'_, '_> {
    /// Goes on with the rule of a block. In an `implement`, its helper types and its representation
    /// can be seen.
    pub(super) fn within(&mut self, position: usize, inside: impl FnOnce(&mut Self)) {
        let Block { kind, span, ty, ref helpers, .. } = self.blocks[position];
        self.block = position;
        match (kind, helpers.clone()) {
            (BlockKind::Implement(_), Some(helpers)) => self.go_on_with(&IMPLEMENT, span, |c| {
                c.cx.reveal_only(ty);
                c.resume(helpers, inside);
                c.cx.reveal_only(None);
                Ok(())
            }),
            (BlockKind::Spec(_), _) => self.go_on_with(&SPEC, span, |c| {
                inside(c);
                Ok(())
            }),
            _ => inside(self),
        }
    }
}
