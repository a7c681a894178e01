//! What the contexts of a derivation hold, going by their definitions.

use sem_core::rules::{Entry, Line, Proof};

use super::require;

/// The text and all the entries of each context.
pub(super) struct Contexts<'p>(Vec<(&'p str, Vec<&'p Entry>)>);

impl<'p> Contexts<'p> {
    pub(super) fn of(proof: &'p Proof<'_>) -> Contexts<'p> {
        let mut all: Vec<(&str, Vec<&Entry>)> = Vec::new();
        for context in &proof.contexts {
            let base = context.base.and_then(|base| all.get(base)).map(|base| base.1.clone());
            let entries = base.into_iter().flatten().chain(&context.entries).collect();
            all.push((&context.text, entries));
        }
        Contexts(all)
    }

    pub(super) fn text(&self, line: &Line<'_>) -> &'p str {
        self.0.get(line.context).map_or("", |own| own.0)
    }

    fn entries(&self, line: &Line<'_>) -> &[&'p Entry] {
        self.0.get(line.context).map_or(&[], |own| &own.1)
    }

    /// What the context of a premise adds to that of its conclusion, if it is an extension.
    pub(super) fn added(&self, conclusion: &Line<'_>, premise: &Line<'_>) -> Option<&[&'p Entry]> {
        self.entries(premise).strip_prefix(self.entries(conclusion))
    }

    /// A look-up finds the latest entry of its name, or any of them if the name may be overloaded.
    pub(super) fn check_look_up(&self, line: &Line<'_>) -> Result<(), String> {
        let Some(found) = &line.entry else { return Ok(()) };
        let is_namesake = |it: &&&Entry| it.name == found.name && it.part == found.part;
        let visible = if found.is_overloadable { usize::MAX } else { 1 };
        let mut namesakes = self.entries(line).iter().rev().filter(is_namesake).take(visible);
        require(namesakes.any(|it| *it == found), "the context does not have what is found in it")?;
        let text = line.claim.to_string();
        require(
            text.contains(self.text(line)) && text.contains(&found.name),
            "it is about something else",
        )
    }
}
