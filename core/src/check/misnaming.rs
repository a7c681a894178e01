//! What is said about a name that is unknown, clashes, or is used too early or as what it is not.

use super::{Context, Verdict};
use crate::diagnostic::{Diagnostic, Reported};
use crate::rules::Failure;
use crate::source::{Name, Span};
use crate::symbols::{Hint, Namespace, Symbol, nearest};
use crate::types::TypeId;

impl<'s> Context<'s> {
    /// The diagnostic for a name that is used as what it is not. `is` and `wanted` have articles.
    pub fn wrong_kind(
        &self,
        failure: &'static Failure,
        name: Name<'_>,
        symbol: Symbol,
        [is, wanted]: [&str; 2],
    ) -> Diagnostic {
        Diagnostic::new(failure, name.span, format!("`{name}` is {is}, not {wanted}"))
            .label(format!("{wanted} is needed here"))
            .related(symbol.span, format!("declared here as {is}"))
    }

    /// Fails because a name is unknown, silently if a syntax error may have hidden its declaration.
    pub fn fail_unknown<T>(&mut self, name: Name<'_>, diagnostic: Diagnostic) -> Verdict<T> {
        if self.may_be_lost(name.text) { Err(Reported(())) } else { self.fail(diagnostic) }
    }

    /// Whether a syntax error may have hidden a declaration of a name.
    pub fn may_be_lost(&self, name: &str) -> bool {
        self.damage.mentions(name)
    }

    /// As [`Context::fail_unknown`], and silently too if an error has hidden ancestors of `owner`.
    pub fn fail_unknown_member<T>(
        &mut self,
        owner: TypeId,
        name: Name<'_>,
        diagnostic: Diagnostic,
    ) -> Verdict<T> {
        let types = self.types();
        let incomplete = types.class(owner).is_some_and(|class| types.classes[class].incomplete);
        if incomplete { Err(Reported(())) } else { self.fail_unknown(name, diagnostic) }
    }

    /// The diagnostic for a name that is not in scope, with the likely fix.
    pub fn unknown_name(&self, space: &Namespace, name: Name<'_>) -> Diagnostic {
        let noun = space.noun;
        let message = match noun {
            "name" => format!("cannot find `{name}` in this scope"),
            _ => format!("cannot find the {noun} `{name}` in this scope"),
        };
        let elsewhere = self.names.scopes.has_expired(noun, name.text).then(|| {
            format!("there is a `{name}`, but in another scope, which does not reach here")
        });
        let unknown = Diagnostic::new(space.unknown, name.span, message).label("not declared");
        match space.foreign.iter().find(|(names, _)| names.contains(&name.text)) {
            Some(&(_, Hint::Spelling(own))) => unknown.suggest(name.span, Some(own)),
            Some(&(_, Hint::Advice(advice))) => unknown.help(advice),
            None => {
                let names = self.names.scopes.names(noun).chain(self.opened_names(space));
                let near = self.near_name(name, names, |own| self.find(space, own));
                unknown.maybe_help(elsewhere).suggest(name.span, near)
            }
        }
    }

    /// The diagnostic for a member that a type lacks, with the likely fix.
    pub fn unknown_member(&self, space: &Namespace, owner: TypeId, name: Name<'_>) -> Diagnostic {
        let message = format!("`{}` has no {} named `{name}`", self.show(owner), space.noun);
        let names = self.names.members.names(self.types(), space.noun, owner);
        let near = self.near_name(name, names, |own| self.find_member(space, owner, own));
        let unknown = Diagnostic::new(space.unknown, name.span, message);
        unknown.label(format!("no such {}", space.noun)).suggest(name.span, near)
    }

    fn near_name(
        &self,
        name: Name<'_>,
        all: impl Iterator<Item = (&'s str, bool)>,
        find: impl Fn(&str) -> Option<Symbol>,
    ) -> Option<&'s str> {
        let visible = self.for_advice(all).filter(|(_, visible)| *visible).map(|(name, _)| name);
        let visible: Vec<_> = visible.collect();
        self.names.suspects.note(name, &visible, find);
        nearest(name.text, visible)
    }
}

pub(super) fn clash(
    failure: &'static Failure,
    noun: &str,
    name: Name<'_>,
    old: Span,
    same_scope: bool,
) -> Diagnostic {
    let (message, remark) = match (old.is_built_in(), same_scope) {
        (true, _) => (format!("`{name}` is predefined"), ""),
        (_, true) => (format!("`{name}` is declared twice"), "first declared here"),
        (_, false) => (
            format!("this `{name}` would hide another {noun} of that name"),
            "the other one is declared here",
        ),
    };
    let clash = Diagnostic::new(failure, name.span, message).label("declared again here");
    clash.related(old, remark).help("give this one another name")
}

impl Namespace {
    /// The diagnostic for a use of a name that comes before the end of its declaration.
    pub fn too_early(&self, name: Name<'_>, symbol: Symbol) -> Diagnostic {
        let (message, help) = if symbol.span.start < name.span.start {
            (format!("`{name}` is used inside its own declaration"), None)
        } else {
            (format!("`{name}` is used before its declaration"), Some("move the declaration up"))
        };
        Diagnostic::new(self.too_early.unwrap_or(self.unknown), name.span, message)
            .label("used here")
            .related(symbol.span, "declared here")
            .maybe_help(help)
    }
}
