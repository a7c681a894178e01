//! The rules about paths through a function, as far as a language asks for them.

use super::{Checker, Context};
use crate::Map;
use crate::diagnostic::{Diagnostic, Severity};
use crate::flow::{self, Cells, Conditions, Unreachable, Uses};
use crate::ir::{ExprId, ExprKind, FuncId, VarId};
use crate::rules::Failure;
use crate::source::{Excerpt, Span};
use crate::types::TypeId;

/// Which findings of [`flow::paths`] a language reports, and how.
pub struct FlowRules {
    /// What is assumed about conditions.
    pub conditions: Conditions,
    /// Whether the findings reject the program.
    pub severity: Severity,
    /// A function with a result can reach its end.
    pub missing_return: &'static Failure,
    /// A statement cannot be reached.
    pub unreachable: Option<&'static Failure>,
    /// A variable may be read before it is assigned.
    pub unassigned: Option<&'static Failure>,
}

impl Context<'_> {
    /// Checks the paths through a function whose body is well typed.
    pub fn check_flow(&mut self, rules: &FlowRules, function: FuncId) {
        let Some(body) = self.program.functions[function].body else { return };
        let span = self.span_of(body);
        if !self.is_intact(span) {
            return;
        }
        let paths = flow::paths(&self.program, body, rules.conditions);
        let has_result =
            ![TypeId::VOID, TypeId::ERROR].contains(&self.program.functions[function].result);
        if has_result {
            let missing = paths.falls_off_end.then(|| self.missing_return(rules, function, span));
            self.conclude(rules, rules.missing_return, span, missing);
        }
        if let Some(failure) = rules.unreachable {
            let found: Vec<_> =
                paths.unreachable.iter().map(|u| self.unreachable(failure, u)).collect();
            self.conclude(rules, failure, span, found);
        }
        if let Some(failure) = rules.unassigned {
            let reads = paths.unassigned_reads.iter();
            let found: Vec<_> =
                reads.map(|(&id, &read)| self.unassigned(failure, id, read)).collect();
            self.conclude(rules, failure, span, found);
        }
    }

    /// The sets FV, AV and RV of a function's body, which are recorded with its symbols.
    pub fn usage(&mut self, function: FuncId, body: &[ExprId], cells: Cells) -> Map<VarId, Uses> {
        let usage = flow::usage(&self.program, body, cells);
        if let Some(index) = &mut self.names.index {
            index.usage.insert(function, usage.clone());
        }
        usage
    }

    fn conclude(
        &mut self,
        rules: &FlowRules,
        failure: &'static Failure,
        span: Span,
        findings: impl IntoIterator<Item = Diagnostic>,
    ) {
        self.apply(failure.rule, span, |cx| {
            findings
                .into_iter()
                .for_each(|finding| _ = cx.report(finding.severity(rules.severity)));
            Ok(())
        });
    }

    fn missing_return(&self, rules: &FlowRules, id: FuncId, body: Span) -> Diagnostic {
        let function = &self.program.functions[id];
        let message =
            format!("`{}` can reach its end without returning a value", Excerpt(&function.name));
        Diagnostic::new(rules.missing_return, function.span, message)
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
