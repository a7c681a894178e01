//! The premises of a call: as many arguments as parameters, and each one fit for its parameter.
//! And those of a `return`, which is the other end of one.

use super::{Context, Expected, Verdict};
use crate::diagnostic::{Diagnostic, count};
use crate::ir::{Callee, ExprId, ExprKind, FuncId, Mode};
use crate::rules::{Failure, Judgment};
use crate::source::{Name, Span};
use crate::types::{Subtyping, Type, TypeId};

/// How calls fail in a language.
pub struct CallRules {
    /// There are too many or too few arguments.
    pub arity: &'static Failure,
    /// An argument has the wrong type.
    pub argument: &'static Failure,
    /// An argument that the callee may assign is not a place; `None` if all are passed by value.
    pub place: Option<&'static Failure>,
}

/// How `return` fails in a language.
pub struct ReturnRules {
    /// It has a value in a function with no result, or none in one that has.
    pub form: &'static Failure,
    /// Its value has the wrong type.
    pub ty: &'static Failure,
    /// The subtype order for its value, if not the language's own.
    pub subtyping: Option<Subtyping>,
}

/// A call as it was written.
pub struct Call<'s> {
    /// What names the callee.
    pub name: Name<'s>,
    /// The arguments, already checked by themselves.
    pub arguments: Vec<ExprId>,
    /// The whole call.
    pub span: Span,
}

#[derive(Clone, Copy)]
struct Parameter {
    ty: TypeId,
    /// Its type before the call chose any part of it.
    declared: TypeId,
    mode: Mode,
    span: Span,
}

impl Context<'_> {
    /// Calls a declared function, instantiating it if it is generic.
    pub fn call(&mut self, rules: &CallRules, call: Call<'_>, function: FuncId) -> Verdict<ExprId> {
        self.call_declared(rules, call, function, None, |instance| {
            Callee::Function(function, instance)
        })
    }

    /// Calls a method, or whichever overrides it in the receiver's class.
    pub fn call_method(
        &mut self,
        rules: &CallRules,
        call: Call<'_>,
        receiver: ExprId,
        method: FuncId,
    ) -> Verdict<ExprId> {
        self.call_declared(rules, call, method, Some(receiver), |_| Callee::Method(method))
    }

    /// Calls this very constructor on a new object.
    pub fn call_constructor(
        &mut self,
        rules: &CallRules,
        call: Call<'_>,
        object: ExprId,
        constructor: FuncId,
    ) -> Verdict<ExprId> {
        self.call_declared(rules, call, constructor, Some(object), |instance| {
            Callee::Function(constructor, instance)
        })
    }

    /// Calls a function value. `not_callable` is how a value of another type fails.
    pub fn call_value(
        &mut self,
        rules: &CallRules,
        not_callable: &'static Failure,
        mut call: Call<'_>,
        callee: ExprId,
    ) -> Verdict<ExprId> {
        let ty = self.callee_type(callee, &call.arguments)?;
        let Type::Function(parameters, result) = self.types()[ty].clone() else {
            let message = format!("`{}` is called, but its type is `{}`", call.name, self.show(ty));
            let refusal = Diagnostic::new(not_callable, call.name.span, message);
            let refusal = self.with_origin(refusal, callee);
            return self.fail(refusal.label("only a procedure can be called"));
        };
        if parameters.len() != call.arguments.len() {
            let refusal = wrong_arity(rules.arity, &call, parameters.len(), Span::BUILT_IN);
            let refusal = self.with_origin(refusal, callee);
            return self.fail(refusal);
        }
        // A parameter whose type was inferred by itself has a better reason than the callee's.
        let origin = self.origin_of(callee).unwrap_or(Span::BUILT_IN);
        let parameter = |&ty: &TypeId| {
            let is_apart = matches!(self.types()[ty], Type::Unknown(_));
            Parameter {
                declared: ty,
                ty,
                mode: Mode::Value,
                span: if is_apart { Span::BUILT_IN } else { origin },
            }
        };
        let parameters: Vec<_> = parameters.iter().map(parameter).collect();
        self.pass(rules, &mut call, &parameters);
        let arguments = self.program.list(&call.arguments);
        Ok(self.node(ExprKind::Call(Callee::Value(callee), arguments), result, call.span))
    }

    /// Checks and converts the arguments of something that takes values of these types.
    pub fn pass_values(
        &mut self,
        rules: &CallRules,
        call: &mut Call<'_>,
        types: &[TypeId],
    ) -> Verdict<()> {
        self.check_arity(rules.arity, call, types.len(), Span::BUILT_IN)?;
        let parameter =
            |&ty| Parameter { ty, declared: ty, mode: Mode::Value, span: Span::BUILT_IN };
        self.pass(rules, call, &types.iter().map(parameter).collect::<Vec<_>>());
        Ok(())
    }

    fn call_declared(
        &mut self,
        rules: &CallRules,
        mut call: Call<'_>,
        function: FuncId,
        receiver: Option<ExprId>,
        callee: impl FnOnce(Option<crate::ir::InstanceId>) -> Callee,
    ) -> Verdict<ExprId> {
        self.check_arity(
            rules.arity,
            &call,
            self.program.arity(function),
            self.program.functions[function].span,
        )?;
        let written = self.program.written_parameters(function);
        let mut parameters: Vec<_> = written
            .map(|p| Parameter { ty: p.ty, declared: p.ty, mode: p.mode(), span: p.span })
            .collect();
        let instantiation = self.instantiate(function, call.span);
        if self.recorder.is_on() && !instantiation.types.is_empty() {
            let pairs = instantiation.types.iter().map(|(&param, &ty)| (param, ty)).collect();
            self.recorder.note(call.name.span, Judgment::Substitution(pairs));
        }
        // Type arguments that are inferred from only some of the arguments may well be the wrong ones.
        let is_doubtful = self.types().is_generic(self.program.functions[function].result)
            && (parameters.iter().any(|parameter| parameter.ty == TypeId::ERROR)
                || call.arguments.iter().any(|&argument| self.type_of(argument) == TypeId::ERROR));
        for parameter in &mut parameters {
            parameter.ty = self.program.types.substitute(parameter.ty, &instantiation);
        }
        let checks = self.pass(rules, &mut call, &parameters);

        if let Some((receiver, declared)) = receiver.zip(self.program.receiver(function)) {
            call.arguments.insert(0, self.convert(receiver, self.program.variables[declared].ty));
        }
        let instance = self.complete_call(function, &instantiation, &mut call);
        let result =
            self.program.types.substitute(self.program.functions[function].result, &instantiation);
        let result = if is_doubtful { TypeId::ERROR } else { self.solved(result) };
        let arguments = self.program.list(&call.arguments);
        let node = self.node(ExprKind::Call(callee(instance), arguments), result, call.span);
        Ok(if checks.is_empty() { node } else { self.block_giving(&checks, node, call.span) })
    }

    /// A `return` in the function `name`, whose result is declared as a type at a place.
    pub fn return_from(
        &mut self,
        rules: &ReturnRules,
        name: Name<'_>,
        (result, declared): (TypeId, Span),
        value: Option<ExprId>,
        span: Span,
    ) -> Verdict<ExprId> {
        let because = "the result is declared here";
        let problem = match (value, self.known(result)?) {
            (None, TypeId::VOID) => return Ok(self.statement(ExprKind::Return(None), span)),
            (None, _) => format!("`{name}` must return a value of type `{}`", self.show(result)),
            (Some(_), TypeId::VOID) => format!("`{name}` is `void`, so it cannot return a value"),
            (Some(value), _) => {
                let purpose = format_args!("the result of `{name}`");
                let expected = Expected::new(result, rules.ty, &purpose)
                    .because(declared, because)
                    .blame(span);
                let value =
                    self.expect(value, expected.under(rules.subtyping.unwrap_or(self.subtyping)));
                return Ok(self.statement(ExprKind::Return(Some(value)), span));
            }
        };
        self.fail(Diagnostic::new(rules.form, span, problem).related(declared, because))
    }

    /// Requires a call to have `expected` arguments, as the declaration at `declared` says.
    pub fn check_arity(
        &mut self,
        failure: &'static Failure,
        call: &Call<'_>,
        expected: usize,
        declared: Span,
    ) -> Verdict<()> {
        match call.arguments.len() == expected {
            true => Ok(()),
            false => self.fail(wrong_arity(failure, call, expected, declared)),
        }
    }

    /// Fits each argument to its parameter. Returns the checks of bounds that precede the call.
    fn pass(
        &mut self,
        rules: &CallRules,
        call: &mut Call<'_>,
        parameters: &[Parameter],
    ) -> Vec<ExprId> {
        let mut checks = Vec::new();
        for position in self.order_of_inference(call, parameters) {
            let (argument, parameter) = (call.arguments[position], parameters[position]);
            let (number, name) = (position + 1, call.name);
            let purpose = format_args!("argument {number} of `{name}`");
            let (seen, failures) = (self.seen(parameter.ty), self.failures);
            let reason = match self.inference {
                Some(_) => "what it takes was inferred from this",
                None => "the parameter is declared here",
            };
            let mut expected = Expected::new(seen, rules.argument, &purpose)
                .because(parameter.span, reason)
                .blame(name.span);
            expected.declared = Some(parameter.declared);
            if parameter.mode == Mode::Value {
                call.arguments[position] = self.expect(argument, expected);
            } else if self.check_place(rules, argument, parameter).is_ok() {
                let mut pairs = Vec::new();
                if self.fit(argument, expected.under(Subtyping(&[])), &mut pairs).is_err() {
                    self.recorder.cut_short();
                }
                // The pointer may have no value yet, so we cannot ask whether it is null.
                pairs.retain(|pair| !pair.is_pointed_at);
                checks.extend(self.bounds_checks(pairs, self.span_of(argument)));
            }
            if self.failures == failures {
                self.note_representation(seen, parameter.ty, self.span_of(argument));
            }
        }
        checks
    }

    /// The first argument to meet a type variable fixes it, so those that could widen come last.
    fn order_of_inference(&self, call: &Call<'_>, parameters: &[Parameter]) -> Vec<usize> {
        let mut order: Vec<_> = (0..parameters.len()).collect();
        order.sort_by_key(|&position| {
            let Parameter { ty, mode, .. } = parameters[position];
            let is_variable = matches!(self.types()[ty], Type::Unknown(_));
            let widens = self.subtyping.widens(self.type_of(call.arguments[position]));
            (mode == Mode::Value, is_variable, is_variable && widens)
        });
        order
    }

    fn check_place(
        &mut self,
        rules: &CallRules,
        argument: ExprId,
        parameter: Parameter,
    ) -> Verdict<()> {
        self.known_type(argument)?;
        let Some(failure) = rules.place.filter(|_| !self.program.is_place(argument)) else {
            return Ok(());
        };
        let message = "this argument must be a variable, because the call may assign it";
        let refusal = Diagnostic::new(failure, self.span_of(argument), message)
            .label("this is only a value")
            .related(parameter.span, "this parameter passes a result back")
            .help("store the value in a variable, and pass that");
        self.fail(refusal)
    }
}

fn wrong_arity(
    failure: &'static Failure,
    call: &Call<'_>,
    expected: usize,
    declared: Span,
) -> Diagnostic {
    let (name, given) = (call.name, call.arguments.len());
    let message = format!("`{name}` takes {}, but is given {given}", count(expected, "argument"));
    Diagnostic::new(failure, name.span, message)
        .label(format!("called with {}", count(given, "argument")))
        .related(declared, format!("declared with {}", count(expected, "parameter")))
}
