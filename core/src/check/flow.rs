//! The rules about paths through a function, as far as a language asks for them.

use super::{Checker, Context};
use crate::diagnostic::{Diagnostic, Severity};
use crate::dialect::Change;
use crate::flow::{self, Conditions, Paths, Unreachable};
use crate::ir::{ExprKind, FuncId, VarId};
use crate::rules::Failure;
use crate::source::{Excerpt, Span};
use crate::types::TypeId;

/// Which findings of [`flow::paths`] a language reports, and how.
#[derive(Default)]
pub struct FlowRules {
    /// A function with a result can reach its end.
    pub missing_return: Option<FlowRule>,
    /// A statement cannot be reached.
    pub unreachable: Option<FlowRule>,
    /// A variable may be read before it is assigned.
    pub unassigned: Option<FlowRule>,
}

/// One rule about paths.
#[derive(Clone, Copy)]
pub struct FlowRule {
    /// How it fails.
    pub failure: &'static Failure,
    /// Whether its findings reject the program.
    pub severity: Severity,
    /// What it assumes about conditions.
    pub conditions: Conditions,
    /// The change of dialect that would do away with it.
    pub lifted_by: Option<Change>,
}

impl Context<'_> {
    /// Checks the paths through a function whose body is well typed.
    pub fn check_flow(&mut self, rules: &FlowRules, function: FuncId) {
        let Some(body) = self.program.functions[function].body else { return };
        let span = self.span_of(body);
        if !self.is_intact(span) {
            return;
        }
        let wanted = [rules.missing_return, rules.unreachable, rules.unassigned];
        let [unknown, folded] = [Conditions::Unknown, Conditions::Folded].map(|conditions| {
            let is_needed = wanted.iter().flatten().any(|rule| rule.conditions == conditions);
            if is_needed { flow::paths(&self.program, body, conditions) } else { Paths::default() }
        });
        let paths =
            |rule: FlowRule| if rule.conditions == Conditions::Folded { &folded } else { &unknown };
        let has_result =
            ![TypeId::VOID, TypeId::ERROR].contains(&self.program.functions[function].result);
        if let Some(rule) = rules.missing_return.filter(|_| has_result) {
            let found = paths(rule)
                .falls_off_end
                .then(|| self.missing_return(rule.failure, function, span));
            self.conclude(rule, span, found);
        }
        if let Some(rule) = rules.unreachable {
            let all = paths(rule).unreachable.iter();
            let found: Vec<_> = all.map(|one| self.unreachable(rule.failure, one)).collect();
            self.conclude(rule, span, found);
        }
        if let Some(rule) = rules.unassigned {
            let reads = paths(rule).unassigned_reads.iter();
            let found: Vec<_> =
                reads.map(|(&id, &read)| self.unassigned(rule.failure, id, read)).collect();
            self.conclude(rule, span, found);
        }
    }

    fn conclude(
        &mut self,
        rule: FlowRule,
        span: Span,
        findings: impl IntoIterator<Item = Diagnostic>,
    ) {
        let FlowRule { failure, severity, lifted_by, .. } = rule;
        self.apply(failure.rule, span, |cx| {
            for finding in findings {
                cx.report(Diagnostic { severity, lifted_by, ..finding });
            }
            Ok(())
        });
    }

    fn missing_return(&self, failure: &'static Failure, id: FuncId, body: Span) -> Diagnostic {
        let function = &self.program.functions[id];
        let message =
            format!("`{}` can reach its end without returning a value", Excerpt(&function.name));
        Diagnostic::new(failure, function.span, message)
            .label(format!("declared to return `{}`", self.show(function.result)))
            .related(Span::new(body.end.saturating_sub(1), body.end), "some path gets here")
            .help("end every path with a `return`")
    }

    fn unreachable(&self, failure: &'static Failure, found: &Unreachable) -> Diagnostic {
        let reason = match self.program[found.cause].kind {
            _ if self.type_of(found.cause) == TypeId::BOOL => "this is always false",
            ExprKind::While(..) => "this loop never ends",
            ExprKind::If(..) => "neither branch of this goes on",
            _ => "nothing runs after this",
        };
        Diagnostic::new(failure, self.span_of(found.statement), "this statement can never run")
            .label("unreachable")
            .related(self.span_of(found.cause), reason)
    }

    fn unassigned(&self, failure: &'static Failure, id: VarId, read: Span) -> Diagnostic {
        let variable = &self.program.variables[id];
        let name = Excerpt(&variable.name);
        Diagnostic::new(failure, read, format!("`{name}` may be read before it is assigned"))
            .label("read here")
            .related(variable.span, "declared here, with no value")
            .help(format!("assign `{name}` on every path that leads here"))
    }
}
