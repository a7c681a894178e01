//! A name that is misspelt in a declaration is one mistake, however many errors follow from it.

use std::cell::RefCell;

use super::Context;
use crate::Map;
use crate::diagnostic::{Diagnostic, count};
use crate::source::{Name, Span};
use crate::symbols::{Symbol, SymbolId};

/// How many of the errors that follow are pointed to.
const MOST_SHOWN: usize = 3;
/// How many type variables are suspected in one program.
const MOST_SUSPECTS: usize = 20;

#[derive(Default)]
pub(super) struct Suspects {
    /// For each use of an unknown name, the declarations of names that differ from it by a slip.
    near_misses: RefCell<Map<Span, Vec<SymbolId>>>,
    /// Type variables, each with the declared type that it resembles.
    variables: Vec<(Span, String)>,
}

impl Suspects {
    pub(super) fn note(
        &self,
        name: Name<'_>,
        known: &[&str],
        find: impl Fn(&str) -> Option<Symbol>,
    ) {
        let is_near = |own: &str| {
            own.len().abs_diff(name.text.len()) <= 1
                && (2..=64).contains(&own.len().max(name.text.len()))
                && strsim::osa_distance(own, name.text) == 1
        };
        let near = known.iter().filter(|own| is_near(own)).filter_map(|own| Some(find(own)?.id));
        self.near_misses.borrow_mut().entry(name.span).or_default().extend(near);
    }
}

impl Context<'_> {
    /// Notes that a type variable, which needs no declaration, is spelt nearly as a declared type is.
    pub fn suspect_type_variable(&mut self, name: Name<'_>, meant: &str) {
        if self.names.suspects.variables.len() < MOST_SUSPECTS && !name.span.is_built_in() {
            self.names.suspects.variables.push((name.span, meant.into()));
        }
    }

    pub(super) fn merge_misspellings(&mut self) {
        let mut is_kept = vec![true; self.diagnostics.len()];
        let merged: Vec<_> = self.misspelt_declarations().chain(self.misspelt_types()).collect();
        for (errors, whole) in merged {
            if errors.iter().all(|&at| is_kept[at]) {
                errors[1..].iter().for_each(|&at| is_kept[at] = false);
                self.diagnostics[errors[0]] = whole;
            }
        }
        let mut is_kept = is_kept.into_iter();
        self.diagnostics.retain(|_| is_kept.next().unwrap_or(true));
    }

    /// Several uses of one unknown name, near a declaration that nothing uses, outvote it.
    fn misspelt_declarations(&self) -> impl Iterator<Item = (Vec<usize>, Diagnostic)> {
        let mut near = self.names.suspects.near_misses.take();
        let mut groups: Map<_, Vec<usize>> = Map::default();
        for (at, error) in self.diagnostics.iter().enumerate() {
            let symbols = near.swap_remove(&error.span).into_iter().flatten();
            let mut symbols = symbols.map(|symbol| self.names.symbols[symbol]);
            if let Some(unused) = symbols.find(|it| !it.is_used && !it.span.is_built_in()) {
                groups.entry((unused.span, self.source.slice(error.span))).or_default().push(at);
            }
        }
        let errors = self.diagnostics.iter().filter(|it| it.is_error()).count();
        groups.into_iter().filter(|(_, uses)| uses.len() > 1).map(
            move |((span, used), mut uses)| {
                uses.sort_by_key(|&at| self.diagnostics[at].span);
                let whole = self.outvoted(span, used, &uses, uses.len() == errors);
                (uses, whole)
            },
        )
    }

    /// The courses' compilers blame the first use. So do we, unless these are all the errors.
    fn outvoted(&self, span: Span, used: &str, uses: &[usize], are_all: bool) -> Diagnostic {
        let (first, declared) = (self.diagnostics[uses[0]].clone(), self.source.slice(span));
        let whole = if are_all {
            let times = count(uses.len(), "time");
            let message = format!("`{used}` is used {times}, but what is declared is `{declared}`");
            Diagnostic { span, message: message.into(), ..first }
                .label("never used")
                .suggest(span, Some(used))
        } else {
            let help = format!("is the declaration of `{declared}` misspelt?");
            first.related(span, "never used").help(help).edit(span, used)
        };
        let others = uses.iter().take(MOST_SHOWN).skip(usize::from(!are_all));
        others.fold(whole, |whole, &at| whole.related(self.diagnostics[at].span, "not declared"))
    }

    /// The errors that speak of a type variable which looks like a misspelt type.
    fn misspelt_types(&self) -> impl Iterator<Item = (Vec<usize>, Diagnostic)> {
        self.names.suspects.variables.iter().filter_map(|(span, meant)| {
            let written = self.source.slice(*span);
            let speaks_of_it = |&at: &usize| {
                let Diagnostic { message, label, span: place, .. } = &self.diagnostics[at];
                let words =
                    [message, label].map(|it| it.split(|c: char| !c.is_alphanumeric() && c != '_'));
                self.diagnostics[at].is_error()
                    && place.start > span.start
                    && words.into_iter().flatten().any(|word| word == written)
            };
            let errors: Vec<_> = (0..self.diagnostics.len()).filter(speaks_of_it).collect();
            let first = self.diagnostics[*errors.first()?].clone();
            let help = format!("`{written}` was read as a type variable; did you mean `{meant}`?");
            let whole =
                first.instead(help).related(*span, "no type has this name").edit(*span, meant);
            Some((errors, whole))
        })
    }
}
