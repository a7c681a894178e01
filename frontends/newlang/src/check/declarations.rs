//! Scopes, variables and functions.

use sem_core::Map;
use sem_core::check::{FlowRule, FlowRules};
use sem_core::dialect::Change;
use sem_core::flow::Conditions;
use sem_core::graph::Dependencies;
use sem_core::prelude::*;

use super::{NAMES, NewLang};
use crate::dialect::{Site, Switch};
use crate::open::NO_RESULT;
use crate::rules::declarations::*;
use crate::syntax::ast::{Body, Decl, DeclKind, Expr, ExprForm, Function, StmtKind};

/// A declaration whose names are in scope, and whose inside is still to be checked.
enum Declared<'s> {
    Variables(Vec<(VarId, Option<Expr<'s>>)>),
    Function(FuncId, Function<'s>),
}

impl<'s> NewLang<'_, 's> {
    /// Declares and checks what a scope holds. Returns the statements that make its variables.
    pub(super) fn declarations(&mut self, declarations: &[Decl<'s>]) -> Vec<ExprId> {
        let declared: Vec<_> =
            declarations.iter().map(|declaration| self.declare(declaration)).collect();
        self.infer_all(declarations, &declared);
        let (mut items, mut initialisers) = (Vec::new(), Map::default());
        for (declaration, declared) in declarations.iter().zip(declared) {
            let variables = match declared {
                Declared::Variables(variables) => variables,
                Declared::Function(id, function) => {
                    self.function(id, function, declaration.span);
                    continue;
                }
            };
            let rule = if matches!(declaration.kind, DeclKind::Variables(None, _)) {
                &INFERRED
            } else {
                &VARIABLES
            };
            self.apply(rule, declaration.span, |c| {
                for (variable, value) in variables {
                    let zero = c.zero(c.cx.program.variables[variable].ty, declaration.span);
                    items.push(c.cx.bind(variable, Some(zero), declaration.span));
                    if value.is_none() {
                        c.watch_unset(variable, &mut items);
                    }
                    initialisers
                        .extend(value.map(|value| (variable, c.initialiser(variable, value))));
                }
                Ok(())
            });
        }
        if self.cx.notes_open_points() {
            self.note_initialiser_order(&initialisers);
        }
        items.extend(self.in_order_of_need(&initialisers));
        items
    }

    /// Finds the types of the `var`s whose initialisers are not literals.
    fn infer_all(&mut self, declarations: &[Decl<'s>], declared: &[Declared<'s>]) {
        let mut pending = Map::default();
        for (declaration, declared) in declarations.iter().zip(declared) {
            if let (DeclKind::Variables(None, _), Declared::Variables(variables)) =
                (declaration.kind, declared)
            {
                let all =
                    variables.iter().filter_map(|&(variable, value)| Some((variable, value?)));
                pending.extend(all.filter(|(_, value)| !value.kind.is_literal()));
            }
        }
        if !pending.is_empty() {
            self.infer(&pending);
        }
    }

    fn declare(&mut self, declaration: Decl<'s>) -> Declared<'s> {
        match declaration.kind {
            DeclKind::Variables(ty, names) => {
                let declare = |&(name, value): &(Name<'s>, Option<Expr<'s>>)| {
                    if ty.is_none() {
                        self.cx.note_inferred(name);
                    }
                    let ty = ty.or(value.map(type_of_literal)).unwrap_or(TypeId::ERROR);
                    (self.cx.declare_variable(&NAMES, name, ty, Role::Local), value)
                };
                Declared::Variables(names.iter().map(declare).collect())
            }
            DeclKind::Function(function) => {
                let parameters = parameters(function)
                    .map(|(name, ty, mode)| self.cx.add_variable(name, ty, Role::Parameter(mode)));
                let signature = sem_core::ir::Function::new(
                    function.name,
                    parameters.collect(),
                    function.result.kind,
                );
                let id = self.cx.add_function(signature);
                self.cx.declare(&NAMES, function.name, Meaning::Function(id));
                self.start = self.start.or(function.is_start.then_some(id));
                Declared::Function(id, function)
            }
        }
    }

    fn initialiser(&mut self, variable: VarId, value: Expr<'s>) -> ExprId {
        let (term, declared) = (self.expr(value), self.cx.program.variables[variable].span);
        let place = self.cx.variable(variable, declared);
        let term = self.converting(Site::INITIALISER, &[(term, self.cx.type_of(place))], |cx| {
            cx.expect(term, cx.expected_by(place, &INITIALISER_TYPE))
        });
        self.cx.assign(place, term, declared.to(value.span))
    }

    /// The initialisers in source order, but each after those of the variables that it names.
    fn in_order_of_need(&self, initialisers: &Map<VarId, ExprId>) -> Vec<ExprId> {
        let program = &self.cx.program;
        let needs = |(position, &initialiser): (usize, &ExprId)| {
            program.walk(initialiser).filter_map(move |node| match program[node].kind {
                ExprKind::Var(named) => Some((position, initialisers.get_index_of(&named)?)),
                _ => None,
            })
        };
        let graph = Dependencies::new(
            initialisers.len(),
            initialisers.values().enumerate().flat_map(needs),
        );
        graph.order().into_iter().map(|position| initialisers[position]).collect()
    }

    /// What a variable holds before it is assigned.
    pub(super) fn zero(&mut self, ty: TypeId, span: Span) -> ExprId {
        match ty {
            TypeId::STRING => self.cx.string("", span),
            TypeId::FLOAT32 => self.cx.node(ExprKind::Float(0.0), ty, span),
            _ => self.cx.ordinal(0, ty, span),
        }
    }

    fn function(&mut self, id: FuncId, function: Function<'s>, span: Span) {
        self.apply(&FUNCTION, span, |c| {
            let failures = c.cx.failures();
            c.note_start_function(function);
            c.current = Some(function);
            c.scope(span, |c| {
                c.cx.declare_parameters(&NAMES, id, parameters(function).map(|(name, ..)| name));
                c.cx.program.functions[id].body = Some(c.body_in_this_scope(function.body));
            });
            c.current = None;
            if c.cx.dialect.has(Switch::ReturnOptional) {
                c.return_zero_at_end(id, function.body.span);
            } else if c.cx.failures() == failures {
                c.require_return(id, function);
            }
            Ok(())
        })
    }

    fn return_zero_at_end(&mut self, id: FuncId, span: Span) {
        let function = &self.cx.program.functions[id];
        let (result, end) = (function.result, Span::new(span.end.saturating_sub(1), span.end));
        let Some(body) = function.body.filter(|_| result != TypeId::VOID) else { return };
        let zero = self.zero(result, end);
        let zero = self.cx.watching_any(&NO_RESULT, zero);
        let items = [body, self.cx.statement(ExprKind::Return(Some(zero)), end)];
        self.cx.set_body(id, &items, span);
    }

    fn require_return(&mut self, id: FuncId, Function { name, result, body, .. }: Function<'s>) {
        let rule = FlowRule {
            failure: &MISSING_RETURN,
            severity: Severity::Error,
            conditions: Conditions::Unknown,
            lifted_by: Some(Change::on(Switch::ReturnOptional)),
        };
        let failures = self.cx.failures();
        self.cx.check_flow(&FlowRules { missing_return: Some(rule), ..FlowRules::default() }, id);
        if self.cx.dialect.has(Switch::ReturnOutermost)
            && result.kind != TypeId::VOID
            && self.cx.failures() == failures
            && self.cx.is_intact(body.span)
            && !body.kind.statements.iter().any(|it| matches!(it.kind, StmtKind::Return(_)))
        {
            let message = format!("`{name}` returns only inside other statements");
            let refusal = Diagnostic::new(&MISSING_RETURN, name.span, message)
                .help("end its body with a `return`");
            self.go_on_with(&ALL_PATHS_RETURN, body.span, |c| {
                c.cx.fail::<()>(refusal.for_lack_of(Switch::ReturnOnEveryPath))
            });
        }
    }

    pub(super) fn body(&mut self, body: Body<'s>) -> ExprId {
        self.scope(body.span, |c| c.body_in_this_scope(body))
    }

    pub(super) fn body_in_this_scope(&mut self, body: Body<'s>) -> ExprId {
        self.apply(&BODY, body.span, |c| {
            let mut items = c.declarations(body.kind.declarations);
            items.extend(body.kind.statements.iter().map(|statement| c.statement(statement)));
            Ok(c.cx.block(&items, body.span))
        })
    }
}

fn parameters(function: Function<'_>) -> impl Iterator<Item = (Name<'_>, TypeId, Mode)> {
    function
        .parameters
        .iter()
        .flat_map(|&(mode, ty, names)| names.iter().map(move |&name| (name, ty, mode)))
}

/// The type of a literal. Any other expression has none, nor does one that a repair made up.
pub(super) fn type_of_literal(literal: Expr<'_>) -> TypeId {
    match literal.kind {
        _ if literal.span.range().is_empty() => TypeId::ERROR,
        ExprForm::Integer(_) => TypeId::INT32,
        ExprForm::Float(_) => TypeId::FLOAT32,
        ExprForm::Boolean(_) => TypeId::BOOL,
        ExprForm::Character(_) => TypeId::CHAR,
        ExprForm::String(_) => TypeId::STRING,
        _ => TypeId::ERROR,
    }
}
