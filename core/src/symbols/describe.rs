//! What a declared name stands for, in words.

use super::{Declaration, Home, Meaning};
use crate::ir::{FuncId, Mode, Program, Role, Variable};
use crate::types::{Type, TypeId};

impl Declaration {
    /// The sort of thing that it declares, as a noun.
    pub fn sort(&self, program: &Program) -> &'static str {
        match self.symbol.meaning {
            Meaning::Variable(_) if matches!(self.home, Home::Type(_)) => "static field",
            Meaning::Variable(variable) => match program.variables[variable].role {
                Role::Parameter(Mode::Value) | Role::Receiver => "parameter",
                Role::Parameter(Mode::Reference) => "reference parameter",
                Role::Parameter(Mode::Out) => "out parameter",
                Role::Parameter(Mode::InOut) => "in/out parameter",
                Role::Constant => "constant",
                Role::Bound(_) => "bound",
                Role::Result => "result",
                Role::Local | Role::Temporary => "variable",
            },
            Meaning::Function(id) => match &program.functions[id] {
                _ if program.receiver(id).is_some() => "method",
                function if function.class.is_some() => "static method",
                function if function.result == TypeId::VOID => "procedure",
                _ => "function",
            },
            Meaning::Field(_) => "field",
            Meaning::Type(ty) => match program.types[ty] {
                Type::Class(class) => program.types.classes[class].noun(),
                Type::Param(_) => "type variable",
                _ => "type",
            },
            Meaning::Generic(_) => "generic type",
            Meaning::Term(term) if program.is_place(term) => "variable",
            Meaning::Term(_) => "constant",
            Meaning::Intrinsic | Meaning::Pending | Meaning::Error => self.noun,
        }
    }

    /// The type of a value or a function, or the type that a type's name stands for.
    pub fn shown_type(&self, program: &Program) -> Option<String> {
        match self.symbol.meaning {
            Meaning::Function(function) => Some(program.signature(function)),
            _ => self.ty(program).map(|ty| program.show(ty).to_string()),
        }
    }

    /// Likewise, for all but a function.
    pub fn ty(&self, program: &Program) -> Option<TypeId> {
        Some(match self.symbol.meaning {
            Meaning::Variable(variable) => program.variables[variable].ty,
            Meaning::Field(field) => program.types.fields[field].ty,
            Meaning::Type(ty) => ty,
            Meaning::Generic(generic) => program.types.generics[generic].1,
            Meaning::Term(term) => program[term].ty,
            Meaning::Function(_) | Meaning::Intrinsic | Meaning::Pending | Meaning::Error => {
                return None;
            }
        })
    }

    /// Whether it names a type.
    pub fn is_type(&self) -> bool {
        matches!(self.symbol.meaning, Meaning::Type(_) | Meaning::Generic(_))
    }
}

impl Program {
    /// A function's type, as in `(int, out real) → bool`.
    pub fn signature(&self, function: FuncId) -> String {
        const MOST_PARAMETERS: usize = 16;
        let mut parameters = self.written_parameters(function).map(|it| self.parameter_type(it));
        let mut shown: Vec<_> = parameters.by_ref().take(MOST_PARAMETERS).collect();
        shown.extend(parameters.next().map(|_| "…".into()));
        format!("({}) → {}", shown.join(", "), self.show(self.functions[function].result))
    }

    /// A parameter's type, with how it is passed.
    pub fn parameter_type(&self, parameter: &Variable) -> String {
        let mode = match parameter.mode() {
            Mode::Value => "",
            Mode::Reference => self.notation.reference,
            Mode::Out => "out ",
            Mode::InOut => "in/out ",
        };
        format!("{mode}{}", self.show(parameter.ty))
    }
}
