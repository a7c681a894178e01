//! The sorts of declaration that editors tell apart, and what the protocol calls each.

use gen_lsp_types::{CompletionItemKind as Item, SymbolKind as Symbol};
use sem_core::ir::{Program, Role};
use sem_core::symbols::{Declaration, Meaning};
use sem_core::types::Type;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Kind {
    Class,
    Interface,
    Type,
    TypeParameter,
    Function,
    Method,
    Field,
    Parameter,
    Variable,
    Constant,
}

impl Kind {
    pub(super) fn of(declaration: &Declaration, program: &Program) -> Kind {
        match declaration.symbol.meaning {
            Meaning::Variable(variable) => match program.variables[variable] {
                ref own if matches!(own.role, Role::Parameter(_) | Role::Bound(_)) => {
                    Kind::Parameter
                }
                ref own if matches!(program.types[own.ty], Type::Function(..)) => Kind::Function,
                ref own if own.role == Role::Constant => Kind::Constant,
                _ => Kind::Variable,
            },
            Meaning::Function(id) if program.functions[id].class.is_some() => Kind::Method,
            Meaning::Function(_) | Meaning::Intrinsic => Kind::Function,
            Meaning::Field(_) => Kind::Field,
            Meaning::Type(ty) => match program.types[ty] {
                Type::Class(id) if program.types.classes[id].is_interface => Kind::Interface,
                Type::Class(_) => Kind::Class,
                Type::Param(_) => Kind::TypeParameter,
                _ => Kind::Type,
            },
            Meaning::Generic(_) => Kind::Type,
            Meaning::Term(term) if program.is_place(term) => Kind::Field,
            Meaning::Term(_) => Kind::Constant,
            Meaning::Pending | Meaning::Error => Kind::Variable,
        }
    }

    /// Its names in an outline, in a completion, and as a semantic token.
    pub(super) fn names(self) -> (Symbol, Item, &'static str) {
        match self {
            Kind::Class => (Symbol::Class, Item::Class, "class"),
            Kind::Interface => (Symbol::Interface, Item::Interface, "interface"),
            Kind::Type => (Symbol::Struct, Item::Struct, "type"),
            Kind::TypeParameter => (Symbol::TypeParameter, Item::TypeParameter, "typeParameter"),
            Kind::Function => (Symbol::Function, Item::Function, "function"),
            Kind::Method => (Symbol::Method, Item::Method, "method"),
            Kind::Field => (Symbol::Field, Item::Field, "property"),
            Kind::Parameter => (Symbol::Variable, Item::Variable, "parameter"),
            Kind::Variable => (Symbol::Variable, Item::Variable, "variable"),
            Kind::Constant => (Symbol::Constant, Item::Constant, "variable"),
        }
    }
}
