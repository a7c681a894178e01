//! Which modifiers a dialect puts where. A declaration has at most one that says who may use it,
//! and then at most one that says what kind it is.

use sem_core::diagnostic::enumerate;
use sem_core::dialect::Change;
use sem_core::prelude::*;

use super::Gate;
use crate::dialect::Switch::{self, *};
use crate::syntax::ast::Modifiers;

/// The modifiers of one sort of declaration.
pub(super) struct Allowed {
    what: &'static str,
    groups: [Group; 2],
}

/// Words of which a declaration has one at most.
struct Group {
    /// Each word, with the features of which one allows it. The first is the one to suggest.
    words: &'static [(&'static str, &'static [Switch])],
    /// The features that make one of the words compulsory.
    required_by: &'static [Switch],
}

const NO_WORDS: Group = Group { words: &[], required_by: &[] };
const CLASS_KINDS: Group = Group {
    words: &[
        ("abstract", &[AbstractAndFinal]),
        ("final", &[AbstractAndFinal]),
        ("static", &[AbstractAndFinal]),
    ],
    required_by: &[],
};
const METHOD_ACCESS: Group = Group {
    words: &[
        ("public", &[OptionalVisibility, PublicMethods, PublicMembers]),
        ("private", &[OptionalVisibility]),
    ],
    required_by: &[PublicMethods, PublicMembers],
};

pub(super) const CLASS: Allowed = Allowed { what: "class", groups: [NO_WORDS, CLASS_KINDS] };
pub(super) const FIRST_CLASS: Allowed = Allowed {
    what: "class",
    groups: [
        Group { words: &[("public", &[PublicMainClass])], required_by: &[PublicMainClass] },
        CLASS_KINDS,
    ],
};
pub(super) const FIELD: Allowed = Allowed {
    what: "field",
    groups: [
        Group {
            words: &[
                (
                    "public",
                    &[OptionalVisibility, PublicMembers, FieldVisibility, BareFieldVisibility],
                ),
                ("private", &[OptionalVisibility, FieldVisibility, BareFieldVisibility]),
            ],
            required_by: &[PublicMembers, FieldVisibility, BareFieldVisibility],
        },
        Group { words: &[("static", &[StaticFields])], required_by: &[] },
    ],
};
pub(super) const METHOD: Allowed = Allowed {
    what: "method",
    groups: [
        METHOD_ACCESS,
        Group {
            words: &[
                ("static", &[StaticMethods]),
                ("dynamic", &[DynamicKeyword]),
                ("abstract", &[AbstractAndFinal]),
                ("final", &[AbstractAndFinal]),
            ],
            required_by: &[DynamicKeyword],
        },
    ],
};
/// `static void main()` is static even where nothing else is.
pub(super) const PLAIN_MAIN: Allowed = Allowed {
    what: "method",
    groups: [METHOD_ACCESS, Group { words: &[("static", &[PlainMain])], required_by: &[] }],
};
pub(super) const CONSTRUCTOR: Allowed = Allowed {
    what: "constructor",
    groups: [
        Group {
            words: &[
                ("public", &[PublicConstructors, OptionalVisibility]),
                ("private", &[OptionalVisibility]),
            ],
            required_by: &[PublicConstructors],
        },
        NO_WORDS,
    ],
};

impl Gate {
    /// What is wrong with some modifiers, which the token at `next` follows.
    pub(super) fn wrong_modifiers(
        self,
        allowed: &Allowed,
        given: Modifiers<'_>,
        next: Span,
    ) -> Option<Diagnostic> {
        let (mut rest, mut missing) = (given.0, None);
        for group in &allowed.groups {
            match rest {
                [first, others @ ..] if self.usable(group).any(|word| word == first.text) => {
                    rest = others
                }
                _ => {
                    missing = missing
                        .or(self.requirement(group).map(|feature| (group, feature, rest.first())))
                }
            }
        }
        if let Some(&stranger) = rest.first() {
            return Some(self.stranger(allowed, stranger, rest.len() < given.0.len(), next));
        }
        let (group, feature, following) = missing?;
        let refusal = self
            .lacks(
                following.map_or(next, |word| word.span),
                &format!("{} without a modifier", allowed.what),
            )
            .label("a modifier is missing before this")
            .help(format!("start it with {}", choices(self.usable(group))));
        let is_truth = matches!(feature, DynamicKeyword | PublicConstructors | PublicMainClass);
        Some(if is_truth {
            refusal.because_of(feature)
        } else {
            refusal.for_lack_of(OptionalVisibility)
        })
    }

    fn usable(self, group: &Group) -> impl Iterator<Item = &'static str> {
        let words =
            group.words.iter().filter(move |(_, features)| features.iter().any(|&it| self.has(it)));
        words.map(|&(word, _)| word)
    }

    /// Where visibility is optional it is so on every member, constructors included.
    fn requirement(self, group: &Group) -> Option<Switch> {
        let is_waived = |feature| feature == PublicConstructors && self.has(OptionalVisibility);
        group.required_by.iter().copied().find(|&feature| self.has(feature) && !is_waived(feature))
    }

    /// The diagnostic for a word that cannot come next.
    fn stranger(
        self,
        allowed: &Allowed,
        word: Name<'_>,
        is_second: bool,
        next: Span,
    ) -> Diagnostic {
        let (what, usable) =
            (allowed.what, || allowed.groups.iter().flat_map(|group| self.usable(group)));
        if is_second && usable().any(|own| own == word.text) {
            return self.lacks(word.span, &format!("{what} with these two modifiers"));
        }
        let help = usable()
            .next()
            .map_or("remove it".into(), |_| format!("a {what} can be {}", choices(usable())));
        let known =
            allowed.groups.iter().flat_map(|group| group.words).find(|(own, _)| *own == word.text);
        let lifted_by =
            known.and_then(|(_, features)| features.first()).map(|&feature| Change::on(feature));
        // A `public` that only a constructor may have is not wrong until a type follows it.
        let could_go_on = word.text == "public" && self.has(PublicConstructors) && !is_second;
        let mut refusal = self.lacks(word.span, &format!("`{word}` before a {what}")).help(help);
        refusal.lifted_by = lifted_by;
        refusal.blame(if could_go_on { next } else { word.span })
    }
}

fn choices(words: impl Iterator<Item = &'static str>) -> String {
    enumerate(&words.map(|word| format!("`{word}`")).collect::<Vec<_>>(), "or")
}
