//! Generic types and functions: applying them to arguments, given or inferred.

use super::{Call, Context};
use crate::ir::{ExprId, FuncId, InstanceId, Mode, Role};
use crate::source::{Name, Span};
use crate::symbols::{GenericId, Meaning};
use crate::types::{Base, Bound, ParamId, Substitution, Type, TypeId};

#[derive(Default)]
pub(super) struct Generics {
    /// The variables that receive bounds from calls in the function being checked. Types mention
    /// them after the call, so they are declared at the start of the function.
    hoisted: Vec<ExprId>,
    /// The arguments for bounds that only the use of a call's result can determine.
    awaited: Vec<(ExprId, Bound)>,
}

impl Context<'_> {
    /// What the name of a type with these parameters means.
    pub fn type_meaning(&mut self, params: Vec<ParamId>, body: TypeId) -> Meaning {
        if params.is_empty() {
            return Meaning::Type(body);
        }
        Meaning::Generic(self.program.types.generics.push((params, body)))
    }

    /// How many arguments a generic type takes.
    pub fn generic_arity(&self, generic: GenericId) -> usize {
        self.program.types.generics[generic].0.len()
    }

    /// A generic type applied to as many arguments as it takes.
    pub fn apply_generic(&mut self, generic: GenericId, arguments: &[TypeId]) -> TypeId {
        let (params, body) = &self.program.types.generics[generic];
        let (body, substitution) = (*body, Substitution::of_types(params, arguments));
        self.program.types.substitute(body, &substitution)
    }

    /// A type that later rules will determine.
    pub fn unknown_type(&mut self) -> TypeId {
        self.unifier.fresh_type(&mut self.program.types)
    }

    /// A type, with what is known so far about its unknowns filled in. Where types are
    /// [inferred](Context::infer_types) that is done only at the top, since the whole can be huge.
    #[inline]
    pub fn solved(&mut self, ty: TypeId) -> TypeId {
        match self.inference {
            _ if !self.types().is_unsolved(ty) => ty,
            Some(_) => self.unifier.head(&self.program.types, (ty, None)).0,
            None => self.unifier.resolve(&mut self.program.types, ty),
        }
    }

    /// Unknowns for the type parameters and the bounds of a function that is about to be called.
    pub fn instantiate(&mut self, function: FuncId, span: Span) -> Substitution {
        let mut instantiation = Substitution::default();
        for position in 0..self.program.functions[function].type_params.len() {
            let param = self.program.functions[function].type_params[position];
            let unknown = self.unknown_type();
            if !self.can_hand_back(function, param) {
                self.unifier.free_bounds_of(unknown);
            }
            instantiation.types.insert(param, unknown);
        }
        for position in 0..self.program.functions[function].parameters.len() {
            let parameter = self.program.functions[function].parameters[position];
            let bound = match self.program.variables[parameter].role {
                Role::Bound(Mode::Value) => self.unifier.fresh_bound(),
                Role::Bound(_) => self.hoist_bound(self.program.variables[parameter].ty, span),
                _ => continue,
            };
            instantiation.bounds.insert(parameter, bound);
        }
        instantiation
    }

    /// Whether a function can give its caller a value of a type parameter. If not, the arguments of
    /// that type never meet in one variable of the caller's, and need not agree in their bounds.
    fn can_hand_back(&self, function: FuncId, param: ParamId) -> bool {
        let (types, function) = (self.types(), &self.program.functions[function]);
        let parameters = function.parameters.iter().map(|&id| &self.program.variables[id]);
        let mut pending: Vec<_> = parameters.map(|it| (it.ty, it.mode() != Mode::Value)).collect();
        pending.push((function.result, true));
        let mut seen = crate::Set::default();
        while let Some((ty, is_shared)) = pending.pop() {
            if is_shared && types[ty] == Type::Param(param) {
                return true;
            }
            // A declared type may have a pointer among its fields.
            let is_shared = is_shared || matches!(types[ty], Type::Pointer(_) | Type::Nominal(..));
            let parts = types[ty].parts().map(|part| (part, is_shared));
            pending.extend(parts.filter(|&part| seen.insert(part)));
        }
        false
    }

    fn hoist_bound(&mut self, ty: TypeId, span: Span) -> Bound {
        let variable = self.add_variable(Name { text: "_", span }, ty, Role::Temporary);
        let zero = self.ordinal(0, ty, span);
        let declaration = self.bind(variable, Some(zero), span);
        self.generics.hoisted.push(declaration);
        Bound::variable(variable)
    }

    /// The declarations that calls have asked for so far. [`Context::set_body`] takes them itself, so
    /// this is only for calls that are checked apart from the body that they are in.
    pub fn take_hoisted(&mut self) -> Vec<ExprId> {
        std::mem::take(&mut self.generics.hoisted)
    }

    /// Adds the arguments for a callee's bounds, and returns its type arguments.
    pub(super) fn complete_call(
        &mut self,
        function: FuncId,
        instantiation: &Substitution,
        call: &mut Call<'_>,
    ) -> Option<InstanceId> {
        for position in 0..self.program.functions[function].parameters.len() {
            let parameter = self.program.functions[function].parameters[position];
            if let Some(&bound) = instantiation.bounds.get(&parameter) {
                let host = self.program.variables[parameter].ty;
                call.arguments.push(self.bound_argument(bound, host, call.span));
            }
        }
        let params = &self.program.functions[function].type_params;
        for (&param, &ty) in &instantiation.types {
            let argument = (ty, call.name.span, self.recorder.bookmark());
            self.constraints.arguments.entry(param).or_default().push(argument);
        }
        let arguments = params.iter().filter_map(|param| instantiation.types.get(param).copied());
        (!params.is_empty()).then(|| self.program.instances.push(arguments.collect()))
    }

    /// The argument for a bound. If no other argument determines the bound, it is 0 for now.
    fn bound_argument(&mut self, bound: Bound, host: TypeId, span: Span) -> ExprId {
        let bound = self.unifier.resolve_bound(bound);
        if !matches!(bound.base, Base::Unknown(_)) {
            return self.bound_value(bound, host, span);
        }
        let argument = self.ordinal(0, host, span);
        self.generics.awaited.push((argument, bound));
        argument
    }

    /// Fills in the bounds that were found after their calls, if they exist by the time of the call.
    fn pass_awaited_bounds(&mut self) {
        for (argument, bound) in std::mem::take(&mut self.generics.awaited) {
            let (bound, span) = (self.unifier.resolve_bound(bound), self.span_of(argument));
            let exists = match bound.base {
                Base::Zero => true,
                Base::Variable(variable) => self.program.variables[variable].span < span,
                Base::Unknown(_) => false,
            };
            if exists {
                let value = self.bound_value(bound, self.type_of(argument), span);
                self.program.exprs[argument].kind = self.program[value].kind;
            }
        }
    }

    /// Removes every unknown from the IR and the derivation.
    pub(super) fn settle_unknowns(&mut self) {
        if self.unifier.is_unused() {
            return;
        }
        self.pass_awaited_bounds();
        self.refuse_cycles();
        let program = &mut self.program;
        let mut resolve = self.unifier.settle(&mut program.types);
        let all = (program.exprs.iter_mut().map(|expr| &mut expr.ty))
            .chain(program.variables.iter_mut().map(|variable| &mut variable.ty))
            .chain(program.functions.iter_mut().map(|function| &mut function.result))
            .chain(&mut self.program_type)
            .chain(program.instances.iter_mut().flatten())
            .chain(self.recorder.types_mut());
        for ty in all {
            *ty = resolve(&mut program.types, *ty);
        }
    }
}
