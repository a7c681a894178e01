//! The equations on FV, AV and RV, as a table of what each kind of name must and must not do.

use std::cell::OnceCell;

use sem_core::flow::{self, Cells, Uses};
use sem_core::ir::Variable;
use sem_core::prelude::*;
use sem_core::rules::Failure;
use sem_core::source::Excerpt;
use sem_core::{Map, Set};

use super::DdLang;
use crate::dialect::Switch;
use crate::rules::statements::COUNTER_ASSIGNED;
use crate::rules::usage::*;

/// How a kind of name fails when it is not read, is read, is not assigned, or is assigned.
#[derive(Default)]
struct Demands {
    kind: &'static str,
    unread: Option<&'static Failure>,
    read: Option<&'static Failure>,
    unassigned: Option<&'static Failure>,
    assigned: Option<&'static Failure>,
    unmentioned: Option<&'static Failure>,
}

fn demands(role: Role, in_function: bool) -> Demands {
    let named = |kind| Demands { kind, unmentioned: Some(&UNUSED_NAME), ..Demands::default() };
    match role {
        Role::Local => Demands {
            unread: Some(&LOCAL_NEVER_READ),
            unassigned: Some(&LOCAL_NEVER_ASSIGNED),
            ..named("local")
        },
        Role::Parameter(Mode::Value) if in_function => {
            Demands { assigned: Some(&ARGUMENT_ASSIGNED), ..named("argument") }
        }
        Role::Parameter(Mode::Value) => {
            Demands { assigned: Some(&IN_ASSIGNED), ..named("`in` parameter") }
        }
        Role::Parameter(Mode::Out) => Demands {
            read: Some(&OUT_READ),
            unassigned: Some(&OUT_NEVER_ASSIGNED),
            ..named("`out` parameter")
        },
        Role::Parameter(_) => Demands {
            unread: Some(&IN_OUT_NEVER_READ),
            unassigned: Some(&IN_OUT_NEVER_ASSIGNED),
            ..named("`in/out` parameter")
        },
        Role::Result => Demands {
            kind: "result",
            unassigned: Some(&RESULT_NEVER_ASSIGNED),
            ..Demands::default()
        },
        Role::Bound(Mode::Value) => {
            Demands { kind: "bound", assigned: Some(&BOUND_ASSIGNED), ..Demands::default() }
        }
        Role::Constant => Demands {
            kind: "`for` variable",
            assigned: Some(&COUNTER_ASSIGNED),
            ..Demands::default()
        },
        _ => Demands::default(),
    }
}

impl DdLang<'_, '_> {
    /// Unless the body `is_complete`, an error may hide a use, so the lack of one proves nothing.
    pub(super) fn check_usage(
        &mut self,
        function: FuncId,
        result: Option<VarId>,
        body: &[ExprId],
        is_complete: bool,
    ) {
        let cells = Cells {
            are_apart: self.has(Switch::CellsApart),
            free_reads: self.has(Switch::FreeReads),
        };
        let usage = flow::usage(&self.cx.program, body, cells);
        self.note_free_variables(function, &usage);
        let (lenient, freeing) = (OnceCell::new(), OnceCell::new());
        let parameters = self.cx.program.functions[function].parameters.clone();
        for variable in parameters.into_iter().chain(result).chain(std::mem::take(&mut self.locals))
        {
            let (demands, uses) = (
                demands(self.cx.program.variables[variable].role, result.is_some()),
                usage.get(&variable),
            );
            let is_only_through_pointers = |c: &Self| {
                let apart = lenient.get_or_init(|| {
                    flow::usage(&c.cx.program, body, Cells { are_apart: true, ..cells })
                });
                apart.get(&variable).is_none_or(|uses| uses.assigned.is_empty())
            };
            if let Some(uses) = uses {
                self.forbid_assignments(variable, &demands, uses, is_only_through_pointers);
                self.forbid_reads(variable, &demands, uses);
            }
            if is_complete {
                let is_freed = |c: &Self| {
                    let all = freeing.get_or_init(|| {
                        flow::usage(&c.cx.program, body, Cells { free_reads: true, ..cells })
                    });
                    all.get(&variable).is_some_and(|uses| uses.read.is_some())
                };
                self.require_uses(variable, &demands, uses, is_freed);
            }
        }
        if is_complete && !self.has(Switch::UnusedBounds) {
            self.require_bounds_used(function);
        }
    }

    /// A `for` binds its variable, so that is not free. Nor is a bound that only the translation needs.
    fn note_free_variables(&mut self, function: FuncId, usage: &Map<VarId, Uses>) {
        let mentioned = &self.mentioned_bounds;
        self.cx.note_usage(function, |program| {
            let mentioned = Set::from_iter(mentioned);
            let is_free = |variable: &VarId| match program.variables[*variable].role {
                Role::Constant | Role::Temporary => false,
                Role::Bound(_) => mentioned.contains(variable),
                _ => true,
            };
            usage
                .iter()
                .filter(|own| is_free(own.0))
                .map(|(&id, uses)| (id, uses.clone()))
                .collect()
        });
    }

    /// NameSpace = FV holds of the parameters' bounds too.
    fn require_bounds_used(&mut self, function: FuncId) {
        let mentioned: Set<_> = self.mentioned_bounds.iter().copied().collect();
        for bound in self.cx.program.functions[function].parameters.clone() {
            let Variable { role, span, .. } = self.cx.program.variables[bound];
            if role == Role::Bound(Mode::Value) && !self.result_bounds.contains(&bound) {
                self.apply(&EFFECTIVE, span, |c| match mentioned.contains(&bound) {
                    true => Ok(()),
                    false => Err(c.never(
                        &UNUSED_NAME,
                        bound,
                        &demands(role, false),
                        "used",
                        Switch::UnusedBounds,
                    )),
                });
            }
        }
    }

    /// Whether a body has lost a term, and the uses in it, to an error in another declaration.
    pub(super) fn has_lost_terms(&self, body: &[ExprId]) -> bool {
        let program = &self.cx.program;
        let mut terms = body.iter().flat_map(|&item| program.walk(item));
        self.cx.failures() > 0 && terms.any(|term| matches!(program[term].kind, ExprKind::Error))
    }

    fn describe(&self, variable: VarId, demands: &Demands) -> (String, Span) {
        let variable = &self.cx.program.variables[variable];
        (format!("the {} `{}`", demands.kind, Excerpt(&variable.name)), variable.span)
    }

    fn forbid_assignments(
        &mut self,
        variable: VarId,
        demands: &Demands,
        uses: &Uses,
        is_only_through_pointers: impl Fn(&Self) -> bool,
    ) {
        let Some(failure) = demands.assigned else { return };
        let premise = |c: &mut Self| {
            let Some(&first) = uses.assigned.first() else { return Ok(()) };
            let (name, declared) = c.describe(variable, demands);
            let refusal = Diagnostic::new(failure, first, format!("{name} cannot be assigned"))
                .related(declared, "declared here");
            Err(match is_only_through_pointers(c) {
                true => c.refuse_without(
                    Switch::CellsApart,
                    refusal.label("changing a pointer's cell counts as assigning the pointer"),
                ),
                false => c.cx.report(
                    refusal.label("assigned here").help("copy it to a local, and change that"),
                ),
            })
        };
        match &self.cx.program.variables[variable] {
            // This is a premise of the loop's rule, and has no conclusion of its own.
            counter if counter.role == Role::Constant => _ = premise(self),
            other => self.apply(failure.rule, other.span, premise),
        }
    }

    fn forbid_reads(&mut self, variable: VarId, demands: &Demands, uses: &Uses) {
        if let (Some(failure), Some(read), false) =
            (demands.read, uses.read, self.has(Switch::ReadableOut))
        {
            let (name, declared) = self.describe(variable, demands);
            let refusal =
                Diagnostic::new(failure, read, format!("{name} cannot be read")).label("read here");
            let refusal = refusal.related(declared, "declared here").help("declare it `in/out`");
            self.apply(failure.rule, declared, |c| {
                Err::<(), _>(c.refuse_without(Switch::ReadableOut, refusal))
            });
        }
    }

    fn require_uses(
        &mut self,
        variable: VarId,
        demands: &Demands,
        uses: Option<&Uses>,
        is_freed: impl Fn(&Self) -> bool,
    ) {
        let (is_read, is_assigned) =
            uses.map_or((false, false), |uses| (uses.read.is_some(), !uses.assigned.is_empty()));
        // Reading what must not be read and never assigning it are one mistake.
        let is_reported = is_read && demands.read.is_some() && !self.has(Switch::ReadableOut);
        let equations = [
            (demands.unmentioned, uses.is_some(), "used"),
            (demands.unread, is_read, "read"),
            (demands.unassigned.filter(|_| !is_reported), is_assigned, "assigned"),
        ];
        let demanded = equations.map(|(failure, holds, verb)| Some((failure?, holds, verb)));
        let demanded: Vec<_> = demanded.into_iter().flatten().collect();
        for of_one_rule in demanded.chunk_by(|a, b| std::ptr::eq(a.0.rule, b.0.rule)) {
            let unmet = of_one_rule.iter().find(|(_, holds, _)| !holds);
            self.apply(of_one_rule[0].0.rule, self.cx.program.variables[variable].span, |c| {
                unmet.map_or(Ok(()), |&(failure, _, verb)| {
                    let lifted_by = if verb == "read" && is_freed(c) {
                        Switch::FreeReads
                    } else {
                        Switch::UsageWarns
                    };
                    Err(c.never(failure, variable, demands, verb, lifted_by))
                })
            });
            if unmet.is_some() {
                return;
            }
        }
    }

    fn never(
        &mut self,
        failure: &'static Failure,
        variable: VarId,
        demands: &Demands,
        verb: &str,
        lifted_by: Switch,
    ) -> Reported {
        let (name, declared) = self.describe(variable, demands);
        let finding = Diagnostic::new(failure, declared, format!("{name} is never {verb}"))
            .label("declared here");
        if finding.is_error() || self.has(Switch::UsageWarns) {
            return self.cx.report(finding);
        }
        self.refuse_without(lifted_by, finding.severity(Severity::Error))
    }
}
