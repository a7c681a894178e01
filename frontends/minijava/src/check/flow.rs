//! The three rules about paths, as the dialect has them.

use sem_core::check::{FlowRule, FlowRules};
use sem_core::dialect::Change;
use sem_core::flow::Conditions::{self, Folded, Unknown};
use sem_core::prelude::*;
use sem_core::rules::Failure;

use super::MiniJava;
use super::statements::rule_for;
use crate::dialect::Switch::{self, *};
use crate::rules::statements::{
    ALL_PATHS_RETURN, MISSING_RETURN, UNASSIGNED_LOCAL, UNREACHABLE_CODE,
};
use crate::syntax::ast::StmtKind;

impl MiniJava<'_, '_> {
    pub(super) fn flow(&mut self, well_typed: &[FuncId]) {
        // As javac does, look for flow errors only in a program that has no others.
        let is_clean = self.cx.failures() == 0;
        let is_due = |rule: &FlowRule| is_clean || rule.severity == Severity::Warning;
        let returning = [(ReturnAtEnd, Folded), (ReturnOnPaths, Unknown)];
        let assigning = [(JavaAssignment, Folded), (PlainAssignment, Unknown)];
        let rules = FlowRules {
            missing_return: self
                .rule(&MISSING_RETURN, &returning, Change::on(ReturnAnywhere))
                .filter(is_due)
                .filter(|_| !self.has(ReturnLast)),
            unreachable: self
                .rule(
                    &UNREACHABLE_CODE,
                    &[(UnreachableIsError, Folded)],
                    Change::off(UnreachableIsError),
                )
                .filter(is_due),
            unassigned: self
                .rule(&UNASSIGNED_LOCAL, &assigning, Change::on(UnassignedAllowed))
                .filter(is_due),
        };
        for &routine in well_typed {
            let syntax = self.routines[&routine];
            self.go_on_with(rule_for(syntax), syntax.name.span, |c| {
                c.ends_with_return(routine);
                c.cx.check_flow(&rules, routine);
                Ok(())
            });
        }
    }

    /// A rule that some features make an error, and that may otherwise give a warning.
    fn rule(
        &self,
        failure: &'static Failure,
        errors: &[(Switch, Conditions)],
        lift: Change,
    ) -> Option<FlowRule> {
        match errors.iter().find(|&&(feature, _)| self.has(feature)) {
            Some(&(_, conditions)) => Some(FlowRule {
                failure,
                severity: Severity::Error,
                conditions,
                lifted_by: Some(lift),
            }),
            None => self.has(FlowWarnings).then_some(FlowRule {
                failure,
                severity: Severity::Warning,
                conditions: Folded,
                lifted_by: None,
            }),
        }
    }

    fn ends_with_return(&mut self, function: FuncId) {
        let routine = self.routines[&function];
        let is_needed = self.has(ReturnLast) && routine.result.is_some() && !routine.is_void();
        let Some(&Node { kind: StmtKind::Block(items), span }) = routine.body.filter(|_| is_needed)
        else {
            return;
        };
        self.apply(&ALL_PATHS_RETURN, span, |c| {
            let last = match items.last() {
                Some(Node { kind: StmtKind::Return(_), .. }) => return Ok(()),
                last => last.map_or(span, |statement| statement.span),
            };
            let message = format!("the last statement of `{}` is not a `return`", routine.name);
            let refusal = Diagnostic::new(&MISSING_RETURN, routine.name.span, message)
                .severity(Severity::Error)
                .label("this method has a result")
                .related(Span::new(last.end.saturating_sub(1), last.end), "it ends here")
                .help("end the method with a `return`, even if no path gets there");
            c.cx.fail(refusal.for_lack_of(ReturnAnywhere))
        });
    }
}
