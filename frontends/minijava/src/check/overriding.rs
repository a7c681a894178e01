//! What a class owes to its ancestors: redefinitions that keep their promises, and a body for every
//! method.

use sem_core::check::OverrideRules;
use sem_core::hierarchy::ClassId;
use sem_core::prelude::*;

use super::MiniJava;
use crate::dialect::Switch;
use crate::rules::declarations::*;
use crate::syntax::ast::MemberKind;

impl<'s> MiniJava<'_, 's> {
    /// Checks a method against the `earlier` one of its name, and counts those that lack a body.
    pub(super) fn inherit(
        &mut self,
        class: ClassId,
        method: FuncId,
        earlier: Option<FuncId>,
        well_formed: Verdict<()>,
    ) {
        let (routine, failures) = (self.routines[&method], self.cx.failures());
        let is_abstract = routine.body.is_none() && well_formed.is_ok();
        // A private method is not inherited, so nothing redefines it.
        let change = match earlier.filter(|&old| !self.is_private(old)) {
            None => isize::from(is_abstract),
            Some(old) if self.cx.program.functions[old].class == Some(class) => 0,
            Some(old) => {
                self.apply(&OVERRIDE, routine.name.span, |c| {
                    well_formed.and_then(|()| c.overriding(method, old))
                });
                match self.has_no_body(old) {
                    true => -isize::from(routine.body.is_some()),
                    false => isize::from(is_abstract && self.cx.failures() == failures),
                }
            }
        };
        if change != 0 {
            let count = self.abstract_methods.entry(class).or_default();
            *count = count.saturating_add_signed(change);
        }
    }

    pub(super) fn has_no_body(&self, method: FuncId) -> bool {
        self.routines.get(&method).is_some_and(|routine| routine.body.is_none())
    }

    fn is_private(&self, method: FuncId) -> bool {
        self.private.contains_key(&self.cx.program.functions[method].span)
    }

    fn overriding(&mut self, new: FuncId, old: FuncId) -> Verdict<()> {
        self.may_redefine(new, old)?;
        self.cx.check_override(&self.override_rules(), new, old)
    }

    pub(super) fn override_rules(&self) -> OverrideRules {
        OverrideRules {
            signature: &OVERRIDE_SIGNATURE,
            covariant_results: self.has(Switch::CovariantResults),
            covariance: Switch::CovariantResults.into(),
        }
    }

    pub(super) fn may_redefine(&mut self, new: FuncId, old: FuncId) -> Verdict<()> {
        let has =
            |method, word| self.routines.get(&method).is_some_and(|it| it.modifiers.has(word));
        let [new_span, old_span] = [new, old].map(|method| self.cx.program.functions[method].span);
        let is_promise =
            self.cx.program.functions[old].class.is_some_and(|class| self.is_interface(class));
        let is_closed =
            self.cx.program.receiver(old).is_none() && !self.has(Switch::RedefineStatics);
        let problem = match () {
            () if has(old, "final") => "is `final`, so it cannot be redefined",
            () if is_closed => "is `static`, so it cannot be redefined",
            () if has(new, "abstract") && !is_promise => {
                "cannot be redefined by an abstract method"
            }
            () if has(new, "private") => "cannot be redefined by a private method",
            () => return Ok(()),
        };
        let refusal = Diagnostic::new(
            &ILLEGAL_OVERRIDE,
            new_span,
            format!("`{}` {problem}", self.cx.program.full_name(old)),
        )
        .label("redefined here")
        .related(old_span, "first declared here");
        self.cx.fail(if is_closed { refusal.for_lack_of(Switch::RedefineStatics) } else { refusal })
    }

    /// Fails for a class that is known to inherit some method with no body.
    pub(super) fn unimplemented(&mut self, class: ClassId, name: Name<'s>) -> Verdict<()> {
        let ancestors =
            self.cx.types().classes.ancestors(class).filter_map(|id| self.classes.get(&id));
        let members = self
            .cx
            .for_advice(ancestors)
            .flat_map(|ancestor| self.cx.for_advice(ancestor.kind.members.iter()));
        let mut methods = members.filter_map(|member| {
            let MemberKind::Routine(routine) = member.kind else { return None };
            let space = self.methods_taking(routine.parameters.len());
            self.cx
                .function_of(self.cx.find_member(
                    &space,
                    self.type_of_class(class),
                    routine.name.text,
                )?)
                .ok()
        });
        let missing = methods.find(|&method| self.has_no_body(method));
        drop(methods);
        self.lacks_method(name, missing)
    }

    pub(super) fn lacks_method(&mut self, class: Name<'s>, missing: Option<FuncId>) -> Verdict<()> {
        let (what, declared) = match missing {
            Some(method) => (
                format!("`{}`", self.cx.program.full_name(method)),
                self.cx.program.functions[method].span,
            ),
            None => ("a method that it inherits".into(), Span::BUILT_IN),
        };
        let refusal = Diagnostic::new(
            &UNIMPLEMENTED_METHOD,
            class.span,
            format!("`{class}` does not define {what}"),
        );
        self.cx.fail(
            refusal
                .related(declared, "declared here, with no body")
                .help("define it with the same signature"),
        )
    }
}
