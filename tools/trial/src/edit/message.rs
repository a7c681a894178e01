//! Reading sem's own messages, which say in every language what a mistake is about.
//!
//! In "expected `int` for argument 2 of `f`, found `char`" the types are `int` and `char`, the
//! number is 2, and the wording is what stands around them. The name `f` does not matter.

use sem_core::symbols::Meaning;
use sem_core::syntax::TokenClass;

use super::tree::Tree;

/// Stands for the name of any type that the program declares.
const OWN_TYPE: char = '§';

/// A message without the program's own names.
#[derive(Default)]
pub(super) struct Message {
    pub(super) wording: String,
    /// The quotations that name types, or anything else but a variable or a routine.
    pub(super) types: Vec<String>,
    pub(super) numbers: Vec<u64>,
    /// If it names two classes, how many generations the first is below the second, if they are kin.
    pub(super) kinship: Option<Option<isize>>,
}

/// Whether a type of a message is built from nothing that the program declares.
pub(super) fn is_basic(ty: &str) -> bool {
    !ty.contains(OWN_TYPE)
}

impl Tree {
    /// The `symbol` is an operator, whose quotation is left out.
    pub(super) fn understand(&self, text: &str, symbol: Option<&str>) -> Message {
        let quotations = || text.split('`').skip(1).step_by(2);
        let mut message = Message { kinship: self.kinship_of(quotations()), ..Message::default() };
        let others = quotations().filter(|&quotation| Some(quotation) != symbol);
        message.types = others.filter_map(|quotation| self.anonymous(quotation)).collect();
        let words =
            text.split('`').step_by(2).flat_map(|it| it.split(|c: char| !c.is_alphanumeric()));
        for word in words.filter(|word| !word.starts_with(char::is_uppercase)) {
            match word.parse::<u64>() {
                Ok(number) => message.numbers.push(number.min(3)),
                // One argument and two arguments are the same mistake.
                Err(_) => message.wording += word.trim_end_matches('s'),
            }
        }
        message
    }

    /// A quotation without names and numbers, unless it has the name of a variable or a routine.
    fn anonymous(&self, quotation: &str) -> Option<String> {
        let (mut result, is_gap) = (String::new(), |c: char| !c.is_alphanumeric() && c != '_');
        for piece in quotation.split_inclusive(is_gap) {
            let word = piece.trim_end_matches(is_gap);
            let declared = self.declarations().find(|own| own.name == word);
            match declared.map(|own| (own.symbol.meaning, own.symbol.span.is_built_in())) {
                Some((Meaning::Type(_) | Meaning::Generic(_), false)) => result.push(OWN_TYPE),
                Some((Meaning::Type(_) | Meaning::Intrinsic, true)) => result += word,
                None if !self.has_name(word) => {
                    result.extend(word.chars().filter(|c| !c.is_ascii_digit()))
                }
                _ => return None,
            }
            result += &piece[word.len()..];
        }
        Some(result)
    }

    fn has_name(&self, name: &str) -> bool {
        self.words.iter().any(|it| it.class == TokenClass::Name && self.slice(&it.range) == name)
    }

    fn kinship_of<'a>(&self, quotations: impl Iterator<Item = &'a str>) -> Option<Option<isize>> {
        let classes = &self.checked.program.types.classes;
        let class = |quotation: &str| {
            let name = quotation.split('.').next();
            classes.preorder().iter().map(|&id| &classes[id]).find(|it| name == Some(&it.name))
        };
        let mut named = quotations.filter_map(class);
        Some(self.distance(named.next()?.ty, named.next()?.ty))
    }
}
