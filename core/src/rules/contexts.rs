//! Writing the contexts of a derivation. A short one is written out, and a long one gets a name.

use std::cell::OnceCell;

use super::environment::{Assumption, Chains, LinkId};
use super::{Entry, Environment, View};
use crate::Map;
use crate::source::Span;
use crate::symbols::{Declaration, Home};
use crate::types::TypeId;

/// A context, or a table of types, as a derivation shows it.
#[derive(Clone, Debug)]
pub struct ShownContext {
    /// Its name, or that of another with what it adds.
    pub text: String,
    /// The position of the one that it extends.
    pub base: Option<usize>,
    /// What it adds to that.
    pub entries: Vec<Entry>,
    /// The line that defines its name, if it has one.
    pub definition: Option<String>,
}

/// The longest context that is written out, in characters.
const LONGEST: usize = 26;

/// The two things that an environment holds.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Chain {
    Names,
    Types,
}

/// The contexts that have been written so far.
pub(super) struct Contexts<'a> {
    view: View<'a>,
    chains: &'a Chains,
    pub(super) all: Vec<ShownContext>,
    by_link: Map<(Chain, Option<LinkId>), usize>,
    /// Contexts that read the same are the same.
    by_text: Map<String, usize>,
    /// How many names each kind has taken.
    named: [usize; 2],
    /// The declarations in the order of the text, and the fields of each record.
    in_order: OnceCell<Vec<&'a Declaration>>,
    fields: OnceCell<Map<TypeId, Vec<&'a Declaration>>>,
}

impl<'a> Contexts<'a> {
    pub(super) fn new(view: View<'a>, chains: &'a Chains) -> Contexts<'a> {
        let (all, by_link, by_text, named, in_order, fields) = Default::default();
        Contexts { view, chains, all, by_link, by_text, named, in_order, fields }
    }

    /// The position in `all` of one part of an environment.
    pub(super) fn of(&mut self, chain: Chain, environment: Environment) -> usize {
        let last = if chain == Chain::Names { environment.names } else { environment.types };
        if let Some(&known) = self.by_link.get(&(chain, last)) {
            return known;
        }
        let (mut added, mut base) = (Vec::new(), None);
        for (link, assumption) in self.chains.back_from(last) {
            base = self.by_link.get(&(chain, Some(link))).copied();
            base = base.filter(|&known| self.all[known].definition.is_some());
            if base.is_some() || self.is_predefined(assumption) {
                base = base.or_else(|| Some(self.predefined(chain, Some(link))));
                break;
            }
            added.push(assumption);
        }
        let base = base.unwrap_or_else(|| self.predefined(chain, None));
        let entries: Vec<_> = added.into_iter().rev().flat_map(|it| self.entries(it)).collect();
        let own = if entries.is_empty() { base } else { self.extended(chain, base, entries) };
        *self.by_link.entry((chain, last)).or_insert(own)
    }

    pub(super) fn text(&mut self, chain: Chain, environment: Environment) -> String {
        let position = self.of(chain, environment);
        self.all[position].text.clone()
    }

    /// The types that are numbered between two points.
    pub(super) fn made(&self, before: Environment, after: Environment) -> Vec<Entry> {
        let new = self.chains.back_from(after.types).take_while(|it| Some(it.0) != before.types);
        let mut entries: Vec<_> = new.flat_map(|(_, ty)| self.entries(ty)).collect();
        entries.reverse();
        entries
    }

    /// What a declaration declares: its first name, and the others in the same scope.
    pub(super) fn declared(&self, span: Span) -> Vec<Entry> {
        let all = self.in_order.get_or_init(|| {
            let mut all: Vec<_> = self.declarations().collect();
            all.sort_by_key(|declaration| declaration.symbol.span);
            all
        });
        let inside = &all[all.partition_point(|it| it.symbol.span.start < span.start)..];
        let own = inside.iter().take_while(|it| it.symbol.span.end <= span.end);
        let own = own.take_while(|it| inside.first().is_some_and(|first| first.home == it.home));
        own.filter_map(|declaration| self.entry(declaration)).collect()
    }

    fn declarations(&self) -> impl Iterator<Item = &'a Declaration> + use<'a> {
        self.view.checked.symbols.iter().flat_map(|index| &index.declarations)
    }

    fn declaration(&self, assumption: Assumption) -> Option<&'a Declaration> {
        let Assumption::Name(symbol) = assumption else { return None };
        self.view.checked.symbols.as_ref()?.declarations.get(symbol)
    }

    fn is_predefined(&self, assumption: Assumption) -> bool {
        match assumption {
            Assumption::Type(ty) => self.view.program().types.nominal(ty).is_none(),
            _ => self.declaration(assumption).is_some_and(|it| it.symbol.span.is_built_in()),
        }
    }

    fn entry(&self, declaration: &Declaration) -> Option<Entry> {
        (self.view.checked.calculus.entry)(self.view, declaration)
    }

    fn entries(&self, assumption: Assumption) -> Vec<Entry> {
        let (view, plain) =
            (self.view, |name, meaning| vec![Entry { name, meaning, ..Entry::default() }]);
        match (assumption, view.checked.calculus.state) {
            (Assumption::Implicit(name, ty), _) => plain(name.into(), view.ty(ty)),
            (Assumption::Type(ty), Some(state)) => plain(view.ty(ty), (state.describe)(view, ty)),
            (Assumption::Fields(record), _) => {
                let fields = self.fields_of(record).iter();
                fields.filter_map(|field| self.entry(field)).collect()
            }
            _ => Vec::from_iter(self.declaration(assumption).and_then(|it| self.entry(it))),
        }
    }

    fn fields_of(&self, record: TypeId) -> &[&'a Declaration] {
        let all = self.fields.get_or_init(|| {
            let mut all = Map::<_, Vec<_>>::default();
            for declaration in self.declarations() {
                if let Home::Type(owner) = declaration.home {
                    all.entry(owner).or_default().push(declaration);
                }
            }
            all
        });
        all.get(&record).map_or(&[], Vec::as_slice)
    }

    /// The context of what no program declares, which ends at a link.
    fn predefined(&mut self, chain: Chain, last: Option<LinkId>) -> usize {
        let all: Vec<_> = self.chains.back_from(last).collect();
        let entries: Vec<_> = all.into_iter().rev().flat_map(|it| self.entries(it.1)).collect();
        let meaning = if entries.is_empty() { "∅".into() } else { self.meaning("∅", &entries) };
        let own = self.with_a_name(chain, meaning, None, entries);
        *self.by_link.entry((chain, last)).or_insert(own)
    }

    fn extended(&mut self, chain: Chain, base: usize, entries: Vec<Entry>) -> usize {
        let text = (self.view.checked.calculus.extend)(&self.all[base].text, &entries);
        if chain == Chain::Types || text.chars().count() > LONGEST {
            let meaning = self.meaning(&self.all[base].text, &entries);
            return self.with_a_name(chain, meaning, Some(base), entries);
        }
        *self.by_text.entry(text.clone()).or_insert_with(|| {
            self.all.push(ShownContext { text, base: Some(base), entries, definition: None });
            self.all.len() - 1
        })
    }

    fn meaning(&self, base: &str, entries: &[Entry]) -> String {
        let calculus = self.view.checked.calculus;
        calculus.define.unwrap_or(calculus.extend)(base, entries)
    }

    fn with_a_name(
        &mut self,
        chain: Chain,
        meaning: String,
        base: Option<usize>,
        entries: Vec<Entry>,
    ) -> usize {
        let calculus = self.view.checked.calculus;
        let table = calculus.state.filter(|_| chain == Chain::Types).map(|state| state.table);
        let letter = table.unwrap_or(calculus.context);
        *self.by_text.entry(format!("{letter} = {meaning}")).or_insert_with(|| {
            let text = format!("{letter}{}", subscript(self.named[chain as usize]));
            self.named[chain as usize] += 1;
            let definition = Some(format!("{text} = {meaning}"));
            self.all.push(ShownContext { text, base, entries, definition });
            self.all.len() - 1
        })
    }
}

fn subscript(number: usize) -> String {
    let lowered = |digit: u8| char::from_u32(u32::from('₀') + u32::from(digit - b'0'));
    number.to_string().bytes().filter_map(lowered).collect()
}
