//! The verifier: a second opinion on every accepted program.
//!
//! It knows no front end and shares no code with the checking helpers. It asks only what the back
//! ends rely on: that variables are in scope, and that every operand has exactly the type that its
//! use needs, bounds aside.

mod op;

use std::borrow::Cow;

use index_vec::{IndexVec, index_vec};

use super::{Callee, ExprId, ExprKind, FuncId, List, Mode, Program, VarId};
use crate::limits::descend;
use crate::source::Span;
use crate::types::{FieldId, Substitution, Type, TypeId, Types};

/// What is wrong with a program's IR.
#[derive(Debug)]
pub struct Flaw {
    /// The text that the faulty node came from.
    pub span: Span,
    /// The fault.
    pub message: String,
}

type Outcome = Result<(), Flaw>;

/// Checks a whole program, and returns the first flaw.
pub fn verify(program: &Program) -> Result<(), Flaw> {
    let mut verifier = Verifier {
        program,
        types: Cow::Borrowed(&program.types),
        in_scope: index_vec![false; program.variables.len()],
        declared: Vec::new(),
        is_closure: index_vec![false; program.functions.len()],
        result: TypeId::VOID,
    };
    for expr in &program.exprs {
        if let ExprKind::Closure(function) = expr.kind {
            verifier.is_closure[function] = true;
        }
    }
    if let Some(entry) = program.entry {
        verifier.entry(entry)?;
    }
    for id in program.functions.indices() {
        if Some(id) != program.entry && !verifier.is_closure[id] {
            verifier.function(id)?;
        }
    }
    Ok(())
}

struct Verifier<'p> {
    program: &'p Program,
    /// Copied only if a generic type has to be instantiated.
    types: Cow<'p, Types>,
    in_scope: IndexVec<VarId, bool>,
    declared: Vec<VarId>,
    is_closure: IndexVec<FuncId, bool>,
    result: TypeId,
}

fn require(holds: bool, span: Span, message: &str) -> Outcome {
    if holds { Ok(()) } else { Err(Flaw { span, message: message.into() }) }
}

impl Verifier<'_> {
    /// Leaves the globals in scope.
    fn entry(&mut self, id: FuncId) -> Outcome {
        let (program, entry) = (self.program, &self.program.functions[id]);
        let plain = entry.parameters.is_empty() && entry.result == TypeId::VOID;
        require(plain, entry.span, "the entry function takes or gives something")?;
        match entry.body.map(|body| program[body].kind) {
            Some(ExprKind::Block(items)) => self.items(items),
            _ => require(false, entry.span, "the entry function's body is not a block"),
        }
    }

    fn function(&mut self, id: FuncId) -> Outcome {
        let function = &self.program.functions[id];
        if let Some(overridden) = function.overrides {
            require(self.can_override(id, overridden), function.span, "an override does not fit")?;
        }
        let Some(body) = function.body else {
            let is_method = self.program.receiver(id).is_some();
            return require(is_method, function.span, "a function has no body");
        };
        let outer = std::mem::replace(&mut self.result, function.result);
        self.scoped(|v| {
            function.parameters.iter().try_for_each(|&p| v.declare(p, function.span))?;
            v.expr(body)
        })?;
        self.result = outer;
        Ok(())
    }

    fn can_override(&self, new: FuncId, old: FuncId) -> bool {
        let program = self.program;
        let written = |id| program.written_parameters(id).map(|p| (p.ty, p.mode()));
        let descends = |sub: TypeId, sup: TypeId| match (&self.types[sub], &self.types[sup]) {
            (&Type::Class(sub), &Type::Class(sup)) => self.types.classes.is_subclass(sub, sup),
            _ => sub == sup,
        };
        let receiver = |id| program.receiver(id).map(|receiver| program.variables[receiver].ty);
        receiver(new).zip(receiver(old)).is_some_and(|(new, old)| descends(new, old))
            && written(new).eq(written(old))
            && descends(program.functions[new].result, program.functions[old].result)
    }

    fn scoped(&mut self, inside: impl FnOnce(&mut Self) -> Outcome) -> Outcome {
        let start = self.declared.len();
        inside(self)?;
        self.declared.drain(start..).for_each(|variable| self.in_scope[variable] = false);
        Ok(())
    }

    fn declare(&mut self, variable: VarId, span: Span) -> Outcome {
        let ty = self.program.variables[variable].ty;
        require(self.is_value_type(ty), span, "a variable has no usable type")?;
        self.declared.push(variable);
        let was_in_scope = std::mem::replace(&mut self.in_scope[variable], true);
        require(!was_in_scope, span, "a variable is declared twice")
    }

    fn is_value_type(&self, ty: TypeId) -> bool {
        ty != TypeId::ERROR && ty != TypeId::VOID && !self.types.is_unsolved(ty)
    }

    fn items(&mut self, items: List) -> Outcome {
        let program = self.program;
        program[items].iter().try_for_each(|&item| match program[item].kind {
            ExprKind::Let(variable, _) => {
                self.initialiser(item)?;
                self.declare(variable, program[item].span)
            }
            ExprKind::LetRec(group) => self.recursive_group(&program[group]),
            _ => self.expr(item),
        })
    }

    fn initialiser(&mut self, item: ExprId) -> Outcome {
        match self.program[item].kind {
            ExprKind::Let(variable, Some(value)) => {
                self.typed(value, self.program.variables[variable].ty)
            }
            _ => Ok(()),
        }
    }

    fn recursive_group(&mut self, group: &[ExprId]) -> Outcome {
        let program = self.program;
        for &item in group {
            match program[item].kind {
                ExprKind::Let(variable, Some(value))
                    if matches!(program[value].kind, ExprKind::Closure(_)) =>
                {
                    self.declare(variable, program[item].span)?;
                }
                _ => require(false, program[item].span, "a recursive group holds no closure")?,
            }
        }
        group.iter().try_for_each(|&item| self.initialiser(item))
    }

    fn typed(&mut self, expr: ExprId, expected: TypeId) -> Outcome {
        self.expr(expr)?;
        self.has_type(expr, expected)
    }

    fn has_type(&self, expr: ExprId, expected: TypeId) -> Outcome {
        let (found, span) = (self.program[expr].ty, self.program[expr].span);
        if self.types.same(found, expected) {
            return Ok(());
        }
        let (found, expected) = (self.program.show(found), self.program.show(expected));
        Err(Flaw { span, message: format!("a `{found}` stands where a `{expected}` is needed") })
    }

    fn expr(&mut self, id: ExprId) -> Outcome {
        descend(|| self.node(id))
    }

    fn node(&mut self, id: ExprId) -> Outcome {
        let program = self.program;
        let (ty, span) = (program[id].ty, program[id].span);
        require(ty == TypeId::VOID || self.is_value_type(ty), span, "a node has no usable type")?;
        let fits = |holds| require(holds, span, "a constant is not a value of its type");
        match program[id].kind {
            ExprKind::Error => require(false, span, "an error node remains"),
            ExprKind::Ordinal(value) => fits(self.has_ordinal(ty, value)),
            ExprKind::Float(_) => fits(self.types.is_float(ty)),
            ExprKind::String(index) => {
                fits(ty == self.types.string() && (index as usize) < program.strings.len())
            }
            ExprKind::Null => fits(self.types.is_nullable(ty)),
            ExprKind::Var(variable) => {
                require(self.in_scope[variable], span, "a variable is out of scope")?;
                self.has_type(id, program.variables[variable].ty)
            }
            ExprKind::Field(owner, field) => self.field(id, owner, field),
            ExprKind::Index(array, index) => self.index(id, array, index),
            ExprKind::Deref(pointer) => match *self.types.structure(program[pointer].ty) {
                Type::Pointer(target) => self.expr(pointer).and(self.has_type(id, target)),
                _ => require(false, span, "what is followed is not a pointer"),
            },
            ExprKind::Op(op, operands) => {
                program[operands].iter().try_for_each(|&operand| self.expr(operand))?;
                let fits = op::fits(program, op, &program[operands], ty);
                require(fits, span, "an operation does not fit its operands or its type")
            }
            ExprKind::Call(callee, arguments) => self.call(id, callee, arguments),
            ExprKind::Closure(function) => self.closure(id, function),
            ExprKind::Let(..) | ExprKind::LetRec(_) => {
                require(false, span, "a declaration is not an item of a block")
            }
            ExprKind::Assign(place, value) => {
                require(program.is_place(place), span, "what is assigned is not a place")?;
                self.expr(place)?;
                self.typed(value, program[place].ty)?;
                self.gives(id, Some(value))
            }
            ExprKind::Block(items) => {
                self.scoped(|v| v.items(items))?;
                self.gives(id, program[items].last().copied())
            }
            ExprKind::If(condition, then, otherwise) => {
                self.typed(condition, TypeId::BOOL)?;
                [then, otherwise].into_iter().try_for_each(|branch| {
                    self.expr(branch)?;
                    self.gives(id, Some(branch))
                })
            }
            ExprKind::While(condition, body) => {
                self.typed(condition, TypeId::BOOL)?;
                self.expr(body)?;
                self.gives(id, None)
            }
            ExprKind::Return(Some(value)) => {
                self.typed(value, self.result).and(self.gives(id, None))
            }
            ExprKind::Return(None) => {
                require(self.result == TypeId::VOID, span, "a return gives no value")?;
                self.gives(id, None)
            }
        }
    }

    /// A node of type `void` drops the value that it would pass on.
    fn gives(&self, id: ExprId, value: Option<ExprId>) -> Outcome {
        match (self.program[id].ty, value) {
            (TypeId::VOID, _) => Ok(()),
            (ty, Some(value)) => self.has_type(value, ty),
            (_, None) => self.has_type(id, TypeId::VOID),
        }
    }

    fn has_ordinal(&self, ty: TypeId, value: i64) -> bool {
        let ty = self.types.erase(ty);
        let infinite = ty == TypeId::EXTENDED_INT && value != i64::MIN;
        self.types
            .bounds(ty)
            .is_some_and(|(low, high)| infinite || (low.offset..=high.offset).contains(&value))
    }

    fn field(&mut self, id: ExprId, owner: ExprId, field: FieldId) -> Outcome {
        self.expr(owner)?;
        let (found, declarer) = (self.program[owner].ty, self.types.fields[field].owner);
        let has_field = match (&self.types[found], &self.types[declarer]) {
            (&Type::Class(sub), &Type::Class(sup)) => self.types.classes.is_subclass(sub, sup),
            (Type::Nominal(a, _), Type::Nominal(b, _)) => a == b && self.program.is_place(owner),
            _ => false,
        };
        require(has_field, self.program[id].span, "a field is selected from what lacks it")?;
        let mut ty = self.types.fields[field].ty;
        if found != declarer && self.types.is_generic(ty) {
            ty = self.types.to_mut().field_type(found, field);
        }
        self.has_type(id, ty)
    }

    fn index(&mut self, id: ExprId, array: ExprId, position: ExprId) -> Outcome {
        self.expr(array)?;
        let (index, element) = match *self.types.structure(self.program[array].ty) {
            Type::Vector(element) => (TypeId::INT32, element),
            Type::Array { index, element, .. } if self.program.is_place(array) => (index, element),
            _ => return require(false, self.program[id].span, "what is indexed is not an array"),
        };
        self.typed(position, index)?;
        self.has_type(id, element)
    }

    fn closure(&mut self, id: ExprId, target: FuncId) -> Outcome {
        let (program, function) = (self.program, &self.program.functions[target]);
        let parameters = function.parameters.iter().map(|&parameter| &program.variables[parameter]);
        let fits = matches!(&self.types[program[id].ty], Type::Function(types, result)
            if *result == function.result
                && parameters.map(|p| (p.ty, p.mode())).eq(types.iter().map(|&ty| (ty, Mode::Value))));
        require(fits, program[id].span, "a closure's type is not its function's")?;
        self.function(target)
    }

    fn call(&mut self, id: ExprId, callee: Callee, arguments: List) -> Outcome {
        let (program, span) = (self.program, self.program[id].span);
        let (parameters, result) = self.signature(callee, span)?;
        require(parameters.len() == program[arguments].len(), span, "a call has the wrong arity")?;
        for ((argument, mode), ty) in program.arguments(callee, arguments).zip(parameters) {
            let passable = match mode {
                Mode::Value => true,
                Mode::Reference => matches!(program[argument].kind, ExprKind::Var(_)),
                Mode::Out | Mode::InOut => program.is_place(argument),
            };
            require(passable, program[argument].span, "an argument is not the place it must be")?;
            self.typed(argument, ty)?;
        }
        self.has_type(id, result)
    }

    fn signature(&mut self, callee: Callee, span: Span) -> Result<(Vec<TypeId>, TypeId), Flaw> {
        let program = self.program;
        let (id, arguments) = match callee {
            Callee::Value(value) => {
                self.expr(value)?;
                return match &self.types[program[value].ty] {
                    Type::Function(parameters, result) => Ok((parameters.to_vec(), *result)),
                    _ => Err(Flaw { span, message: "what is called is not a function".into() }),
                };
            }
            Callee::Function(id, instance) => {
                let callable = program.functions[id].body.is_some() && !self.is_closure[id];
                require(callable, span, "an abstract method or a closure is called directly")?;
                (id, instance.map_or(&[][..], |instance| &program.instances[instance]))
            }
            Callee::Method(id) => {
                require(
                    program.receiver(id).is_some(),
                    span,
                    "what is dispatched is not a method",
                )?;
                (id, &[][..])
            }
        };
        let function = &program.functions[id];
        require(arguments.len() == function.type_params.len(), span, "type arguments are missing")?;
        let substitution = Substitution::of_types(&function.type_params, arguments);
        let mut instantiate = |ty| match arguments {
            [] => ty,
            _ => self.types.to_mut().substitute(ty, &substitution),
        };
        let parameters = function.parameters.iter().map(|&p| instantiate(program.variables[p].ty));
        Ok((parameters.collect(), instantiate(function.result)))
    }
}
