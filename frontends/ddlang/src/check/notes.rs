//! What only a student's notes can have: headings with no body, and one attempt after another.

use sem_core::Map;
use sem_core::prelude::*;

use super::blocks::family;
use super::{DdLang, ROUTINES, TYPES};
use crate::rules::notes::*;
use crate::syntax::ast::{Item, ItemKind};

impl<'s> DdLang<'_, 's> {
    /// Takes the headers outside a `spec` out of the blocks, and finds the attempts that are replaced.
    pub(super) fn notes(&mut self, is_empty: bool) {
        if is_empty && self.cx.failures() == 0 {
            let source = self.cx.source;
            let comments =
                source.text().split_inclusive('\n').take_while(|it| it.starts_with("//"));
            let first = source.line_at(comments.map(str::len).sum::<usize>() as u32);
            let refusal = Diagnostic::new(&NO_CODE, first, "there is no code in this file");
            let help =
                "a declaration starts a line, with `fun`, `proc`, `type`, `spec` or `implement`";
            self.cx.report(refusal.help(help));
        }
        self.drop_lone_headers();
        self.find_replaced();
    }

    /// An exercise often gives the heading first, and then the answer has it again.
    fn drop_lone_headers(&mut self) {
        let all = self.blocks.iter().flat_map(|block| &block.items);
        let written = all.filter_map(|item| match item.kind {
            ItemKind::Routine(routine) => Some(routine.name.text),
            _ => None,
        });
        let written: sem_core::Set<_> = written.collect();
        for position in 0..self.blocks.len() {
            let block = &mut self.blocks[position];
            let is_lone = !block.is_spec();
            let is_header =
                |item: &mut Item<'s>| is_lone && matches!(item.kind, ItemKind::Header(_));
            for item in Vec::from_iter(block.items.extract_if(.., is_header)) {
                if let ItemKind::Header(header) = item.kind
                    && !written.contains(header.name.text)
                {
                    let closer = if header.result.is_some() { "end fun" } else { "end proc" };
                    let refusal = Diagnostic::new(
                        &MISSING_BODY,
                        header.name.span,
                        format!("`{}` has no body", header.name),
                    );
                    let help =
                        format!("write its statements and `{closer}`, or put it in a `spec`");
                    _ = self.cx.fail_unknown::<()>(header.name, refusal.help(help));
                    self.cx.declare(&ROUTINES, header.name, Meaning::Error);
                }
            }
        }
    }

    fn find_replaced(&mut self) {
        let mut latest = Map::<_, (Name<'s>, Item<'s>)>::default();
        for position in 0..self.blocks.len() {
            for item in self.blocks[position].items.clone() {
                let (space, name, family) = match item.kind {
                    ItemKind::Routine(routine) | ItemKind::Header(routine) => {
                        (ROUTINES.noun, routine.name, family(&self.blocks, position))
                    }
                    ItemKind::Type(name, ..) => (TYPES.noun, name, family(&self.blocks, position)),
                    ItemKind::Spec(name, _) => ("spec", name, 0),
                    _ => continue,
                };
                if let Some(earlier) = latest.insert((space, name.text, family), (name, item)) {
                    self.replace(earlier, (name, item));
                }
            }
        }
    }

    /// A type that is only written out again stays one type, so that earlier routines still take it.
    fn replace(
        &mut self,
        (old, earlier): (Name<'s>, Item<'s>),
        (new, later): (Name<'s>, Item<'s>),
    ) {
        let text = |item: Item<'s>| {
            self.cx.source.slice(item.span).split_whitespace().flat_map(str::chars)
        };
        if matches!(later.kind, ItemKind::Type(..)) && text(earlier).eq(text(later)) {
            self.repeated.insert(later.span);
            return;
        }
        self.replaced.insert(old.span, new.span);
        let warning =
            Diagnostic::new(&REPLACED, new.span, format!("this `{new}` replaces an earlier one"));
        let help = "if they are not attempts at the same thing, give one another name";
        self.cx.report(
            warning.label("this one counts").related(old.span, "the earlier one").help(help),
        );
    }

    /// The type or the constant that a name stands for. In notes that is the last one before it.
    pub(super) fn find_in_force(&self, space: &Namespace, name: Name<'s>) -> Option<Symbol> {
        if !self.is_notes {
            return self.cx.find(space, name.text);
        }
        let written = || self.cx.find_all(space, name.text).filter(|it| !it.span.is_built_in());
        let earlier = written().filter(|it| it.span.start <= name.span.start);
        let first = || written().min_by_key(|it| it.span);
        earlier.max_by_key(|it| it.span).or_else(first).or_else(|| self.cx.find(space, name.text))
    }

    /// Declares a type or a constant, which in notes may have the name of an earlier one.
    pub(super) fn declare_attempt(
        &mut self,
        space: &Namespace,
        name: Name<'s>,
        meaning: Meaning,
    ) -> sem_core::symbols::SymbolId {
        match self.is_notes && self.cx.find(space, name.text).is_some() {
            true => self.cx.redeclare(space, name, meaning),
            false => self.cx.declare(space, name, meaning),
        }
    }
}
