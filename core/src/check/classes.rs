//! The rules that every language with classes has: no cycles, and overriding that keeps promises.

use super::{Context, Verdict};
use crate::diagnostic::{Diagnostic, Reported, count};
use crate::hierarchy::ClassId;
use crate::ir::FuncId;
use crate::rules::Failure;
use crate::source::{Excerpt, Span};
use crate::types::{Relation, Subtyping, TypeId};

/// What a language asks of a method that redefines another.
pub struct OverrideRules {
    /// How a method with another signature fails.
    pub signature: &'static Failure,
    /// Whether the result may be of a subtype.
    pub covariant_results: bool,
    /// The feature that says so, for a message to name.
    pub covariance: usize,
}

impl Context<'_> {
    /// The class of a type that is a class or else the error type, which fails the rule.
    pub fn known_class(&self, ty: TypeId) -> Verdict<ClassId> {
        self.types().class(ty).ok_or(Reported(()))
    }

    /// Fixes the hierarchy, and reports each cycle once. `parent_span` says where a class names its
    /// parent.
    pub fn seal_hierarchy(
        &mut self,
        cycle: &'static Failure,
        parent_span: impl Fn(ClassId) -> Span,
    ) {
        const LABELLED: usize = 4;
        for path in self.program.types.classes.seal() {
            let Some((&first, rest)) = path.split_first() else { continue };
            let name = |class: ClassId| Excerpt(&self.types().classes[class].name);
            let message =
                format!("`{}` inherits from itself: {}", name(first), self.show_cycle(&path));
            let mut diagnostic = Diagnostic::new(cycle, parent_span(first), message)
                .label("the cycle starts here")
                .blame(self.types().classes[first].span)
                .help("a class cannot be its own ancestor; remove one of these links");
            for &class in rest.iter().rev().take(LABELLED).rev() {
                let remark = format!("and goes on through `{}`", name(class));
                diagnostic = diagnostic.related(parent_span(class), remark);
            }
            self.report(diagnostic);
        }
    }

    fn show_cycle(&self, path: &[ClassId]) -> String {
        const SHOWN: usize = 12;
        let name = |&class: &ClassId| Excerpt(&self.types().classes[class].name).to_string();
        let mut names: Vec<_> = path.iter().take(SHOWN).map(name).collect();
        if path.len() > SHOWN {
            names.push(format!("({} more)", path.len() - SHOWN));
        }
        names.extend(path.first().map(name));
        names.join(" → ")
    }

    /// Requires a method to have the signature of the one that it redefines. If both have a
    /// receiver, calls of the old one will reach the new one.
    pub fn check_override(
        &mut self,
        rules: &OverrideRules,
        new: FuncId,
        old: FuncId,
    ) -> Verdict<()> {
        self.check_signature(rules, new, old)?;
        self.program.functions[new].overrides = self.program.receiver(new).map(|_| old);
        Ok(())
    }

    /// Requires a method to have the signature of one whose calls it is to answer.
    pub fn check_signature(
        &mut self,
        rules: &OverrideRules,
        new: FuncId,
        old: FuncId,
    ) -> Verdict<()> {
        let Some((here, there)) = self.difference(rules, new, old) else { return Ok(()) };
        let program = &self.program;
        let (new_name, old_name) = (program.full_name(new), program.full_name(old));
        let message = format!("`{new_name}` redefines `{old_name}` with another signature");
        let help = format!("`{old_name}` {there}; match that, or give this method another name");
        let refusal = Diagnostic::new(rules.signature, program.functions[new].span, message)
            .label(format!("this {here}"))
            .related(program.functions[old].span, format!("the inherited method {there}"))
            .help(help);
        let lenient = OverrideRules { covariant_results: true, ..*rules };
        match self.difference(&lenient, new, old) {
            None => self.fail(refusal.for_lack_of(rules.covariance)),
            Some(_) => self.fail(refusal),
        }
    }

    /// The first difference between two signatures, in words for each side.
    fn difference(
        &self,
        rules: &OverrideRules,
        new: FuncId,
        old: FuncId,
    ) -> Option<(String, String)> {
        let (program, types) = (&self.program, self.types());
        let both = |describe: &dyn Fn(FuncId) -> String| Some((describe(new), describe(old)));
        let arity = |id| program.arity(id);
        let result = |id: FuncId| program.functions[id].result;
        let is_static = |id| program.receiver(id).is_none();
        let equal = Subtyping(&[]);
        if is_static(new) != is_static(old) {
            return both(&|id| format!("is {}static", if is_static(id) { "" } else { "not " }));
        }
        if arity(new) != arity(old) {
            return both(&|id| format!("takes {}", count(arity(id), "parameter")));
        }
        let mut pairs =
            program.written_parameters(new).zip(program.written_parameters(old)).zip(1..);
        if let Some(((a, b), number)) = pairs.find(|((a, b), _)| !equal.holds(types, a.ty, b.ty)) {
            let takes = |ty| format!("takes `{}` as parameter {number}", self.show(ty));
            return Some((takes(a.ty), takes(b.ty)));
        }
        let results =
            if rules.covariant_results { Subtyping(&[Relation::Inheritance]) } else { equal };
        if !results.holds(types, result(new), result(old)) {
            return both(&|id| format!("returns `{}`", self.show(result(id))));
        }
        None
    }
}
