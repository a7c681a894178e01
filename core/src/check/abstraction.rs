//! Checking with abstract types: declaring one, and letting some code see what represents it.

use rustc_hash::FxHashMap;

use super::Context;
use crate::Set;
use crate::ir::{Check, ExprId, FuncId, Function, Op, Program, VarId, Variable};
use crate::rules::Judgment;
use crate::source::{Excerpt, Name, Span};
use crate::types::{Nominal, NominalId, ParamId, Shape, Substitution, Type, TypeId};

#[derive(Default)]
pub(super) struct Abstraction {
    /// The abstract types whose representations the code being checked can see.
    revealed: Set<NominalId>,
    /// The type that each term had before that was taken into account.
    declared: FxHashMap<ExprId, TypeId>,
}

impl Context<'_> {
    /// Makes an abstract type that nothing represents yet, and applies it to its own parameters.
    pub fn add_abstract_type(&mut self, name: Name<'_>, parameters: &[Name<'_>]) -> TypeId {
        let types = &mut self.program.types;
        let params: Vec<_> = parameters.iter().map(|&name| types.add_param(name)).collect();
        types.add_nominal(name, &params, Shape::Abstract(None))
    }

    /// Gives an abstract type its representation, which is written with other `params`. If that would
    /// make it endless, the answer is false and the representation is the error type.
    pub fn represent(&mut self, ty: TypeId, params: &[ParamId], representation: TypeId) -> bool {
        let types = &mut self.program.types;
        let own = Substitution::of_types(params, &Vec::from_iter(types[ty].parts()));
        let representation = types.substitute(representation, &own);
        let is_finite =
            types.abstraction(ty).is_some_and(|id| !types.would_contain_itself(id, representation));
        let kept = if is_finite { representation } else { TypeId::ERROR };
        types.define(ty, Shape::Abstract(Some(kept)));
        is_finite
    }

    /// Has the values of an abstract type, which are pointers to records, shown as their elements.
    pub fn show_as_elements(&mut self, ty: TypeId) {
        let types = &mut self.program.types;
        if let Some(own) = types.nominal(ty)
            && let Some(&Type::Pointer(cell)) = own.representation().map(|it| &types[it])
            && let Type::Nominal(cell, _) = types[cell]
        {
            types.collections.insert(cell, own.name.clone());
        }
    }

    /// From now on, the representations of these abstract types can be seen, and no others.
    pub fn reveal_only(&mut self, types: impl IntoIterator<Item = TypeId>) {
        let all = types.into_iter().filter_map(|ty| self.types().abstraction(ty));
        self.abstraction.revealed = all.collect();
    }

    /// A type as the code being checked sees it.
    #[inline]
    pub fn seen(&mut self, ty: TypeId) -> TypeId {
        let revealed = &self.abstraction.revealed;
        if revealed.is_empty() {
            return ty;
        }
        let by = |id, own: &Nominal| own.representation().filter(|_| revealed.contains(&id));
        self.program.types.replace_abstract(ty, &by, &mut FxHashMap::default())
    }

    /// Gives a term that has just been checked the type that the code around it sees.
    #[inline]
    pub fn reveal(&mut self, term: ExprId) -> ExprId {
        let declared = self.type_of(term);
        let seen = self.seen(declared);
        if seen != declared {
            self.program.exprs[term].ty = seen;
            self.abstraction.declared.insert(term, declared);
            self.note_representation(declared, seen, self.span_of(term));
        }
        term
    }

    /// The type that a term had before it was [revealed](Context::reveal).
    pub fn declared_type(&mut self, term: ExprId) -> TypeId {
        self.solved(self.abstraction.declared.get(&term).copied().unwrap_or(self.type_of(term)))
    }

    /// Notes that a term is used with a type that differs from its own only in what is revealed.
    pub(super) fn note_representation(&mut self, own: TypeId, used: TypeId, span: Span) {
        if let Some(rule) = self.calculus.representation.filter(|_| own != used) {
            self.recorder.note(span, Judgment::Subtype(own, used));
            self.note_rule(rule, span);
        }
    }

    /// What to tell someone who uses a value of a type as if they knew its representation.
    pub fn abstraction_help(&self, ty: TypeId) -> Option<String> {
        let name = Excerpt(&self.types().nominals[self.types().abstraction(ty)?].name);
        Some(format!(
            "`{name}` is abstract here: only its own routines can make one or look inside"
        ))
    }

    /// Gives a function the body of one that is only specified. A call of it stops the run.
    pub fn leave_unimplemented(&mut self, function: FuncId) {
        let stop = self.op(Op::Check(Check::Implemented), &[], TypeId::VOID, Span::BUILT_IN);
        self.set_body(function, &[stop], Span::BUILT_IN);
    }

    /// A type with one abstract type in place of another that has as many parameters.
    pub fn exchanged(&mut self, ty: TypeId, [old, new]: [TypeId; 2]) -> TypeId {
        let types = &mut self.program.types;
        let (Some(old_id), Some(new_id)) = (types.abstraction(old), types.abstraction(new)) else {
            return ty;
        };
        let replacement = types.intern(Type::Nominal(new_id, types[old].parts().collect()));
        let by = |id, _: &Nominal| (id == old_id && id != new_id).then_some(replacement);
        types.replace_abstract(ty, &by, &mut FxHashMap::default())
    }

    /// An unimplemented function that is like another, with one abstract type
    /// [exchanged](Context::exchanged).
    pub fn restate(&mut self, function: FuncId, types: [TypeId; 2]) -> FuncId {
        let original = self.program.functions[function].clone();
        let restated = |&id: &VarId| {
            let variable = self.program.variables[id].clone();
            match self.exchanged(variable.ty, types) {
                ty if ty == variable.ty => id,
                ty => self.program.variables.push(Variable { ty, ..variable }),
            }
        };
        let parameters = original.parameters.iter().map(restated).collect();
        let result = self.exchanged(original.result, types);
        let copy =
            self.add_function(Function { parameters, result, precondition: None, ..original });
        self.leave_unimplemented(copy);
        copy
    }
}

/// A copy of a program with representations in place of its abstract types, if it has any.
pub(crate) fn without_abstract_types(program: &Program) -> Option<Program> {
    program.types.nominals.iter().find(|nominal| nominal.is_abstract())?;
    let (mut program, mut done) = (program.clone(), FxHashMap::default());
    let mut fields = program.types.fields.clone();
    let all = (program.exprs.iter_mut().map(|expr| &mut expr.ty))
        .chain(program.variables.iter_mut().map(|variable| &mut variable.ty))
        .chain(program.functions.iter_mut().map(|function| &mut function.result))
        .chain(program.instances.iter_mut().flatten())
        .chain(fields.iter_mut().map(|field| &mut field.ty));
    // Nothing can make a value of a type that is only specified, so any representation will do.
    let by = |_, own: &Nominal| own.representation().or(Some(TypeId::BOOL));
    all.for_each(|ty| *ty = program.types.replace_abstract(*ty, &by, &mut done));
    program.types.fields = fields;
    Some(program)
}
