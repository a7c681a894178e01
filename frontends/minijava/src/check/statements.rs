//! Bodies and statements.

use sem_core::check::ReturnRules;
use sem_core::prelude::*;
use sem_core::rules::Rule;

use super::{LOCALS, MiniJava, PARAMETERS, Site};
use crate::dialect::Switch;
use crate::open::BRANCH_SCOPE;
use crate::rules::declarations::{CONSTRUCTOR, METHOD};
use crate::rules::expressions::ASSIGNMENT_TYPE;
use crate::rules::statements::*;
use crate::syntax::ast::{
    Declarator, Expr, ExprForm, Routine, Stmt, StmtKind, TypeExpr, main_token,
};
use crate::syntax::not_a_statement;

impl<'s> MiniJava<'_, 's> {
    /// Checks the body of a method or constructor, and returns whether it is well typed.
    pub(super) fn body(&mut self, function: FuncId) -> bool {
        let (routine, failures) = (self.routines[&function], self.cx.failures());
        let span = routine.body.map_or(routine.name.span, |body| routine.name.span.to(body.span));
        let (class, this) =
            (self.cx.program.functions[function].class, self.cx.program.receiver(function));
        self.site = Site::new(
            class.map_or(TypeId::ERROR, |own| self.type_of_class(own)),
            routine.name,
            this,
            Some(function),
        );
        self.go_on_with(rule_for(routine), span, |c| {
            c.scope(span, |c| {
                c.assume_this();
                c.declare_parameters(function, routine);
                let made = class.zip(this).filter(|_| routine.result.is_none());
                let first = made.and_then(|(class, this)| {
                    c.preparation(class, |c| c.cx.variable(this, routine.name.span))
                });
                c.cx.program.functions[function].body =
                    routine.body.map(|body| c.block(body, first));
            });
            Ok(())
        });
        self.cx.failures() == failures
    }

    pub(super) fn assume_this(&mut self) {
        if self.site.this.is_some() {
            self.cx.assume_implicit("this", self.site.class);
        }
    }

    fn declare_parameters(&mut self, function: FuncId, routine: Routine<'s>) {
        let names = routine.parameters.iter().map(|&(_, name)| name);
        names.clone().for_each(|name| self.refuse_reserved(name, &["System"]));
        if self.is_java_main(routine) && !self.has(Switch::MainParameter) {
            names.for_each(|name| _ = self.cx.declare(&PARAMETERS, name, Meaning::Intrinsic));
        } else {
            self.cx.declare_parameters(&PARAMETERS, function, names);
        }
    }

    /// A statement that is a scope of its own.
    fn branch(&mut self, statement: Stmt<'s>) -> ExprId {
        if let StmtKind::Locals(..) | StmtKind::Inferred(..) = statement.kind {
            self.cx.rests_on(&BRANCH_SCOPE, statement.span);
        }
        self.block(statement, None)
    }

    fn block(&mut self, statement: Stmt<'s>, first: Option<ExprId>) -> ExprId {
        let in_a_scope = |c: &mut Self, statements: &[Stmt<'s>]| {
            let mut items = Vec::with_capacity(statements.len());
            items.extend(first);
            c.scope(statement.span, |c| {
                statements.iter().for_each(|item| c.statement(item, &mut items))
            });
            c.cx.block(&items, statement.span)
        };
        match statement.kind {
            StmtKind::Block(all) => self.apply(&BLOCK, statement.span, |c| Ok(in_a_scope(c, all))),
            _ => in_a_scope(self, &[statement]),
        }
    }

    fn statement(&mut self, statement: Stmt<'s>, items: &mut Vec<ExprId>) {
        let span = statement.span;
        let item = match statement.kind {
            StmtKind::Block(_) => self.block(statement, None),
            StmtKind::Locals(ty, names) => return items.extend(self.locals(ty, names, span)),
            StmtKind::Inferred(name, equals, value) => self.inferred(name, equals, value, span),
            StmtKind::Expr(expr) => self.expression_statement(expr, span),
            StmtKind::Println(name, arguments) => self.println(&PRINTLN, name, arguments, span),
            StmtKind::If(test, then, otherwise) => self.apply(&IF, span, |c| {
                let test = c.test(test, span);
                let then = c.branch(then);
                let otherwise = otherwise.map(|otherwise| c.branch(otherwise));
                Ok(c.cx.branch(test, then, otherwise, span))
            }),
            StmtKind::While(test, body) => self.apply(&WHILE, span, |c| {
                let test = c.test(test, span);
                let body = c.branch(body);
                Ok(c.cx.statement(ExprKind::While(test, body), span))
            }),
            StmtKind::For(start, test, step, body) => self.apply(&FOR, span, |c| {
                Ok(c.scope(span, |c| c.for_loop(start, test, step, body, span)))
            }),
            StmtKind::Return(value) => {
                let rule = if value.is_some() { &RETURN } else { &BARE_RETURN };
                self.apply(rule, span, |c| c.return_statement(value, span))
            }
        };
        items.push(item);
    }

    fn for_loop(
        &mut self,
        start: Option<Stmt<'s>>,
        test: Option<Expr<'s>>,
        step: Option<Stmt<'s>>,
        body: Stmt<'s>,
        span: Span,
    ) -> ExprId {
        let (mut items, mut steps) = (Vec::new(), Vec::new());
        start.into_iter().for_each(|start| self.statement(start, &mut items));
        let always = self.cx.ordinal(true, TypeId::BOOL, span);
        let test = test.map_or(always, |test| self.test(test, span));
        step.into_iter().for_each(|step| self.statement(step, &mut steps));
        // As in Java, the step is not unreachable after a body that cannot finish. What follows
        // `if (true)` never is.
        let body = self.branch(body);
        steps.insert(0, self.cx.branch(always, body, None, self.cx.span_of(body)));
        let turn = self.cx.block(&steps, self.cx.span_of(body));
        items.push(self.cx.statement(ExprKind::While(test, turn), span));
        self.cx.block(&items, span)
    }

    fn locals(&mut self, ty: TypeExpr<'s>, names: &[Declarator<'s>], span: Span) -> Vec<ExprId> {
        self.apply(&LOCAL, span, |c| {
            let (ty, mut items) = (c.ty(ty), Vec::new());
            for &Declarator { name, value } in names {
                c.cx.stands_for("x", Value::Text(name.span));
                match value {
                    Some((equals, value)) => {
                        items.extend(c.initialised(name, ty, equals, value, span))
                    }
                    None => items.push(c.local(name, ty, None, span)),
                }
            }
            Ok(items)
        })
    }

    /// A local with a first value. The dialect says what its name means in that value.
    fn initialised(
        &mut self,
        name: Name<'s>,
        ty: TypeId,
        equals: Span,
        value: Expr<'s>,
        span: Span,
    ) -> Vec<ExprId> {
        self.refuse_reserved(name, &["System"]);
        let variable = self.cx.add_variable(name, ty, Role::Local);
        let early = match () {
            () if self.has(Switch::OuterInitialisers) => None,
            () if self.has(Switch::RequiredInitialisers) => Some(Meaning::Pending),
            () => Some(Meaning::Variable(variable)),
        };
        let symbol = early.map(|meaning| self.cx.declare(&LOCALS, name, meaning));
        let (term, place) = (self.expr(value), self.cx.variable(variable, name.span));
        match symbol {
            Some(symbol) => self.cx.define(symbol, Meaning::Variable(variable)),
            None => _ = self.cx.declare(&LOCALS, name, Meaning::Variable(variable)),
        }
        let value =
            self.cx.expect(term, self.cx.expected_by(place, &ASSIGNMENT_TYPE).blame(equals));
        let is_itself = |part: ExprId| matches!(self.cx.program[part].kind, ExprKind::Var(own) if own == variable);
        let reads_itself = self.cx.program.walk(value).any(is_itself);
        match reads_itself {
            true => vec![self.cx.bind(variable, None, span), self.cx.assign(place, value, span)],
            false => vec![self.cx.bind(variable, Some(value), span)],
        }
    }

    fn local(&mut self, name: Name<'s>, ty: TypeId, value: Option<ExprId>, span: Span) -> ExprId {
        self.refuse_reserved(name, &["System"]);
        self.note_local(name);
        let variable = self.cx.declare_variable(&LOCALS, name, ty, Role::Local);
        self.cx.bind(variable, value, span)
    }

    fn inferred(&mut self, name: Name<'s>, equals: Span, value: Expr<'s>, span: Span) -> ExprId {
        self.apply(&INFERRED, span, |c| {
            c.cx.stands_for("x", Value::Text(name.span));
            let term = c.expr(value);
            let mut ty = c.cx.type_of(term);
            if let TypeId::NULL | TypeId::VOID = ty {
                let refusal = Diagnostic::new(
                    &CANNOT_INFER,
                    value.span,
                    format!("cannot infer a type for `{name}`"),
                );
                c.cx.report(
                    refusal
                        .label(c.cx.type_label(ty))
                        .blame(equals)
                        .help("start it with a value of the type that you want"),
                );
                ty = TypeId::ERROR;
            }
            c.cx.note_inferred(name);
            Ok(c.local(name, ty, Some(term), span))
        })
    }

    fn expression_statement(&mut self, expr: Expr<'s>, span: Span) -> ExprId {
        self.apply(&EXPRESSION, span, |c| {
            let term = c.term(expr);
            if matches!(expr.kind, ExprForm::Assign(..) | ExprForm::Update(..)) || c.is_call(expr) {
                return Ok(term);
            }
            c.cx.known_type(term)?;
            // Where a statement is no expression, the course's parsers stop at the `;`.
            let semicolon = Span::at(span.end.saturating_sub(1));
            let blamed =
                if c.has(Switch::AssignmentExpressions) { main_token(expr) } else { semicolon };
            c.cx.fail(not_a_statement(expr).blame(blamed))
        })
    }

    /// The condition of a statement. The tests of 2025 blame it, and earlier ones the keyword.
    fn test(&mut self, test: Expr<'s>, statement: Span) -> ExprId {
        let blames_itself = self.cx.dialect.built_in().name == "uns2025";
        let blamed = if blames_itself { main_token(test) } else { statement };
        self.condition(&CONDITION_TYPE, blamed, |c| c.expr(test))
    }

    fn return_statement(&mut self, value: Option<Expr<'s>>, span: Span) -> Verdict<ExprId> {
        let term = value.map(|value| self.expr(value));
        let Some(function) = self.site.routine else { return Ok(self.cx.block(&[], span)) };
        let routine = self.routines[&function];
        self.cx.stands_for("m", Value::Text(routine.name.span));
        self.cx.stands_for("τ", Value::Type(self.cx.program.functions[function].result));
        if routine.result.is_none() && (value.is_some() || !self.has(Switch::ConstructorReturn)) {
            let what =
                if self.has(Switch::ConstructorReturn) { "return a value" } else { "use `return`" };
            let refusal =
                Diagnostic::new(&RETURN_FORM, span, format!("a constructor cannot {what}"));
            return self.cx.fail(if value.is_none() {
                refusal.for_lack_of(Switch::ConstructorReturn)
            } else {
                refusal
            });
        }
        let declared = routine.result.map_or(routine.name.span, |result| result.span);
        let result = (self.cx.program.functions[function].result, declared);
        let rules = ReturnRules { form: &RETURN_FORM, ty: &RETURN_TYPE, subtyping: None };
        self.cx.return_from(&rules, routine.name, result, term, span)
    }
}

pub(super) fn rule_for(routine: Routine<'_>) -> &'static Rule {
    if routine.result.is_some() { &METHOD } else { &CONSTRUCTOR }
}
