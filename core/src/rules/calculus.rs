//! How a course writes its judgments. Each front end has its own, and the core knows none of them.

use super::{Operation, Rule};
use crate::Checked;
use crate::ir::{FuncId, Program};
use crate::source::{Excerpt, Source};
use crate::symbols::{Declaration, Meaning};
use crate::types::TypeId;

/// The notation of a language's rules and derivations.
#[derive(Clone, Copy)]
pub struct Calculus {
    /// How to read it, and whose it is. This is printed under a derivation.
    pub key: &'static str,
    /// The judgments. A rule's conclusion has the first that fits. The holes are `{context}`,
    /// `{subject}`, `{type}`, the context `{after}` the subject, and the names that it has `{declared}`.
    /// With a [`State`] there are also its `{count}` and `{table}`, and what the subject has `{made}`.
    pub judgments: &'static [&'static str],
    /// The variable for a context.
    pub context: &'static str,
    /// The variables that stand for text of the program, with blanks between them.
    pub phrases: &'static str,
    /// The other variables, such as those for types.
    pub variables: &'static str,
    /// Writes a type.
    pub ty: fn(View<'_>, TypeId) -> String,
    /// What a context holds for a declaration, if anything.
    pub entry: fn(View<'_>, &Declaration) -> Option<Entry>,
    /// Writes a context with further entries.
    pub extend: fn(&str, &[Entry]) -> String,
    /// Writes the same under the tree, if it is written differently there.
    pub define: Option<fn(&str, &[Entry]) -> String>,
    /// Writes the premise that a name is found.
    pub look_up: fn(View<'_>, &Found<'_>) -> String,
    /// Whether the row of an operator's table is a premise of a rule.
    pub has_table: fn(&Rule) -> bool,
    /// Writes that premise.
    pub operation: fn(View<'_>, &Operation) -> String,
    /// The rule that gives a term another type, for a premise of some rule.
    pub conversion: fn(&Rule) -> Option<&'static Rule>,
    /// Writes the second premise of that rule, if it has one, for the old type and the new.
    pub convertible: Option<fn(View<'_>, [TypeId; 2]) -> String>,
    /// The rule that lets an abstract type and its representation stand for each other.
    pub representation: Option<&'static Rule>,
    /// The course's names for having an equality and for having an order.
    pub constraints: [&'static str; 2],
    /// The table of types, if judgments have one.
    pub state: Option<State>,
}

/// The notation for a table in which each type has a number.
#[derive(Clone, Copy)]
pub struct State {
    /// The variable for a table.
    pub table: &'static str,
    /// What a table says of a type.
    pub describe: fn(View<'_>, TypeId) -> String,
    /// Writes what a phrase adds to the table.
    pub increment: fn(&[Entry]) -> String,
}

/// What a context says of one name, or a table of one number.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Entry {
    /// The name.
    pub name: String,
    /// What it stands for, such as its type.
    pub meaning: String,
    /// The part of the context that holds it, if a context has parts.
    pub part: &'static str,
    /// Whether it stays in the context beside a later entry of the same name.
    pub is_overloadable: bool,
}

/// A name that has been looked up.
pub struct Found<'a> {
    /// The context, as it is written before an argument.
    pub context: &'a str,
    /// The declaration.
    pub declaration: &'a Declaration,
    /// For a member: the type in which it was looked for, and if it is a field, the type that it has there.
    pub member: Option<(TypeId, Option<TypeId>)>,
}

/// A checked program, to be written about.
#[derive(Clone, Copy)]
pub struct View<'a> {
    /// Its text.
    pub source: &'a Source,
    /// What its check found out.
    pub checked: &'a Checked,
}

impl Calculus {
    /// The commonest notation: `Γ, x : int ⊢ e : τ`.
    pub const PLAIN: Calculus = Calculus {
        key: "",
        judgments: &[
            "{context} ⊢ {subject} ok",
            "{context} ⊢ {subject} type",
            "{context} ⊢ {subject} : {type}",
        ],
        context: "Γ",
        phrases: "b d e f m n op p s x",
        variables: "τ σ",
        ty: |view, ty| view.plain(ty),
        entry: |view, declaration| Some(Entry::new(declaration, view.meaning(declaration)?)),
        extend: |context, entries| {
            let added = entries.iter().map(|it| format!(", {} : {}", it.name, it.meaning));
            std::iter::once(context.into()).chain(added).collect()
        },
        define: None,
        look_up: |view, Found { context, declaration, .. }| {
            let meaning = view.meaning(declaration).unwrap_or_default();
            format!("{context}({}) = {meaning}", view.name(declaration))
        },
        has_table: |_| true,
        operation: |view, operation| {
            let (operands, result) = (view.list(&operation.operands), view.ty(operation.result));
            format!("{} : ({operands}) → {result}", view.symbol(operation))
        },
        conversion: |_| None,
        convertible: None,
        representation: None,
        constraints: ["comparable", "ordered"],
        state: None,
    };

    /// Whether a word of a rule, without its subscript and primes, is a variable.
    pub fn is_variable(&self, stem: &str) -> bool {
        stem == self.context
            || self.state.is_some_and(|state| state.table == stem)
            || self.is_phrase(stem)
            || self.variables.split(' ').any(|own| own == stem)
    }

    /// Whether it stands for text of the program.
    pub fn is_phrase(&self, stem: &str) -> bool {
        self.phrases.split(' ').any(|own| own == stem)
    }
}

impl Entry {
    /// The entry of a declaration, in a context that has no parts.
    pub fn new(declaration: &Declaration, meaning: String) -> Entry {
        Entry { name: Excerpt(&declaration.name).to_string(), meaning, ..Entry::default() }
    }
}

impl<'a> View<'a> {
    /// Its IR, with its types.
    pub fn program(self) -> &'a Program {
        &self.checked.program
    }

    /// A type as the course writes it.
    pub fn ty(self, ty: TypeId) -> String {
        (self.checked.calculus.ty)(self, ty)
    }

    /// A type as a program writes it, but without its bounds, which no rule compares.
    pub fn plain(self, ty: TypeId) -> String {
        format!("{:.400}", self.program().show(self.program().types.erase(ty)))
    }

    /// Some types, with commas between them.
    pub fn list(self, types: &[TypeId]) -> String {
        View::joined(types.iter().map(|&ty| self.ty(ty)), ", ")
    }

    /// The first few dozen of some items.
    pub fn joined(mut items: impl Iterator<Item = String>, separator: &str) -> String {
        const MOST_ITEMS: usize = 40;
        let mut shown: Vec<_> = items.by_ref().take(MOST_ITEMS).collect();
        shown.extend(items.next().map(|_| "…".into()));
        shown.join(separator)
    }

    /// The types of a function's parameters, and of its result.
    pub fn signature(self, function: FuncId) -> (impl Iterator<Item = String>, String) {
        let parameters = self.program().written_parameters(function);
        let result = self.ty(self.program().functions[function].result);
        (parameters.map(move |parameter| self.ty(parameter.ty)), result)
    }

    /// The type of a declaration, or the type that it names.
    pub fn meaning(self, declaration: &Declaration) -> Option<String> {
        if let Meaning::Function(function) = declaration.symbol.meaning {
            let (parameters, result) = self.signature(function);
            return Some(format!("({}) → {result}", View::joined(parameters, ", ")));
        }
        declaration.ty(self.program()).map(|ty| self.ty(ty))
    }

    /// The name that a declaration declares.
    pub fn name(self, declaration: &Declaration) -> Excerpt<'_> {
        Excerpt(&declaration.name)
    }

    /// The operator as it is written.
    pub fn symbol(self, operation: &Operation) -> Excerpt<'a> {
        Excerpt(self.source.slice(operation.symbol))
    }

    /// The number of a type, in a language that numbers them.
    pub fn number(self, ty: TypeId) -> Option<usize> {
        self.checked.derivation.as_ref()?.chains.numbers.get(&ty).copied()
    }
}
