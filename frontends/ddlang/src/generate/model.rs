//! What the generator knows of types, variables and routines. It shares nothing with the checker.

use std::rc::Rc;

use sem_core::generate::Environment;

/// The names of the type variables of any one declaration.
pub(super) const TYPE_VARIABLES: [&str; 2] = ["T", "U"];

#[derive(Clone, PartialEq)]
pub(super) enum Ty {
    Int,
    Real,
    Bool,
    Char,
    Enumeration(usize),
    /// A type variable of the declaration that the type is written in.
    Variable(usize),
    Pointer(Rc<Ty>),
    Array(Rc<[Range]>, Rc<Ty>),
    Tuple(Rc<Tuple>),
}

/// Some consecutive values of an enumerable type. Characters count from `'a'`.
#[derive(Clone, PartialEq)]
pub(super) struct Range {
    pub(super) ty: Ty,
    pub(super) low: i64,
    pub(super) high: i64,
}

/// A tuple type, with its arguments put in.
#[derive(PartialEq)]
pub(super) struct Tuple {
    pub(super) name: String,
    pub(super) arguments: Vec<Ty>,
    pub(super) fields: Vec<(String, Ty)>,
    /// One more field, which points to the tuple itself. It is `null` except in a list.
    pub(super) link: Option<String>,
}

pub(super) struct Enumeration {
    pub(super) name: String,
    pub(super) constants: Vec<String>,
}

pub(super) struct Synonym {
    pub(super) name: String,
    pub(super) arity: usize,
    pub(super) meaning: Ty,
}

/// How values can be compared. Each class includes those before it.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub(super) enum Class {
    Any,
    Eq,
    Ord,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Role {
    /// An `in` parameter, or an argument of a function.
    In,
    Out,
    InOut,
    Result,
    Local,
    Bound,
    /// The variable of a `for`.
    Counter,
    /// A local that only the loop that it steers may change.
    Steering,
}

#[derive(Clone)]
pub(super) struct Variable {
    pub(super) name: String,
    pub(super) ty: Ty,
    pub(super) role: Role,
    /// Whether all of it has a value.
    pub(super) is_ready: bool,
    /// Whether it is in RV, and in AV.
    pub(super) is_read: bool,
    pub(super) is_assigned: bool,
    /// The least and the greatest value of a bound or a counter.
    pub(super) values: Option<(i64, i64)>,
}

#[derive(Clone)]
pub(super) struct Parameter {
    pub(super) role: Role,
    pub(super) ty: Ty,
    pub(super) duty: Duty,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Duty {
    /// It is what the routine is called for: its result, or its main output.
    Subject,
    /// It fixes a type variable, and gives the body a value of that type.
    Anchor,
    /// It counts the recursive calls that are left.
    Countdown,
    Other,
}

#[derive(Clone)]
pub(super) struct Signature {
    pub(super) name: String,
    /// What the body may ask of each type variable.
    pub(super) classes: Vec<Class>,
    /// A function's result is the last.
    pub(super) parameters: Vec<Parameter>,
    pub(super) cost: u32,
}

/// A routine that is being written.
#[derive(Default)]
pub(super) struct Body {
    /// How many routines are waiting for this one to be written.
    pub(super) depth: usize,
    pub(super) is_function: bool,
    pub(super) classes: Vec<Class>,
    pub(super) has_where: bool,
    pub(super) names: Vec<String>,
    /// The variables that last for the whole body.
    pub(super) variables: Vec<Variable>,
    /// Those of the loops and blocks that are open.
    pub(super) inner: Environment<Variable>,
    pub(super) declarations: Vec<String>,
    /// The statements that give locals and outputs their first values.
    pub(super) prologue: Vec<String>,
}

impl Ty {
    pub(super) fn is_simple(&self) -> bool {
        !matches!(self, Ty::Pointer(_) | Ty::Array(..) | Ty::Tuple(_))
    }

    /// Whether it, or the type of some part of it, passes a test.
    pub(super) fn reaches(&self, test: &dyn Fn(&Ty) -> bool) -> bool {
        test(self)
            || match self {
                Ty::Pointer(part) | Ty::Array(_, part) => part.reaches(test),
                Ty::Tuple(tuple) => tuple.fields.iter().any(|(_, ty)| ty.reaches(test)),
                _ => false,
            }
    }

    /// Whether a value owns cells, so that a copy would share them and an assignment lose them.
    pub(super) fn owns_cells(&self) -> bool {
        self.reaches(&|ty| matches!(ty, Ty::Pointer(_)))
    }

    pub(super) fn is_generic(&self) -> bool {
        self.reaches(&|ty| matches!(ty, Ty::Variable(_)))
    }

    /// The best class that it is in, given those of the type variables.
    pub(super) fn class(&self, classes: &[Class]) -> Class {
        match self {
            Ty::Variable(position) => classes[*position],
            Ty::Tuple(_) => Class::Any,
            Ty::Array(_, element) if element.class(classes) == Class::Any => Class::Any,
            Ty::Array(..) | Ty::Pointer(_) => Class::Eq,
            _ => Class::Ord,
        }
    }

    pub(super) fn substitute(&self, arguments: &[Ty]) -> Ty {
        let all = |ty: &Ty| ty.substitute(arguments);
        match self {
            Ty::Variable(position) => arguments[*position].clone(),
            Ty::Pointer(target) => Ty::Pointer(all(target).into()),
            Ty::Array(ranges, element) => Ty::Array(ranges.clone(), all(element).into()),
            Ty::Tuple(tuple) if !tuple.arguments.is_empty() => Ty::Tuple(Rc::new(Tuple {
                name: tuple.name.clone(),
                arguments: tuple.arguments.iter().map(all).collect(),
                fields: tuple.fields.iter().map(|(name, ty)| (name.clone(), all(ty))).collect(),
                link: tuple.link.clone(),
            })),
            _ => self.clone(),
        }
    }

    /// Whether some substitution turns it into `actual`. That is added to `found`.
    pub(super) fn matches(&self, actual: &Ty, found: &mut [Option<Ty>; 2]) -> bool {
        match (self, actual) {
            (Ty::Variable(position), _) => {
                found[*position].get_or_insert_with(|| actual.clone()) == actual
            }
            (Ty::Pointer(own), Ty::Pointer(other)) => own.matches(other, found),
            (Ty::Array(ranges, own), Ty::Array(others, other)) => {
                ranges == others && own.matches(other, found)
            }
            (Ty::Tuple(own), Ty::Tuple(other)) => {
                let mut pairs = own.arguments.iter().zip(&other.arguments);
                own.name == other.name && pairs.all(|(own, other)| own.matches(other, found))
            }
            _ => self == actual,
        }
    }
}

impl Range {
    pub(super) fn length(&self) -> u32 {
        (self.high - self.low + 1) as u32
    }
}

impl Variable {
    pub(super) fn new(name: &str, ty: &Ty, role: Role) -> Variable {
        Variable {
            name: name.into(),
            ty: ty.clone(),
            role,
            is_ready: !matches!(role, Role::Out | Role::Result),
            is_read: false,
            is_assigned: false,
            values: None,
        }
    }

    /// A variable that stays within a range.
    pub(super) fn within(name: &str, range: &Range, role: Role) -> Variable {
        Variable { values: Some((range.low, range.high)), ..Variable::new(name, &range.ty, role) }
    }

    pub(super) fn is_output(&self) -> bool {
        matches!(self.role, Role::Out | Role::InOut | Role::Result)
    }
}

impl Body {
    pub(super) fn visible(&self) -> impl Iterator<Item = &Variable> {
        let is_hidden = |own: &Variable| self.inner.visible().any(|(name, _)| name == own.name);
        let outer = self.variables.iter().filter(move |own| !is_hidden(own));
        self.inner.visible().map(|(_, variable)| variable).chain(outer)
    }

    pub(super) fn variable_mut(&mut self, name: &str) -> Option<&mut Variable> {
        self.inner.get_mut(name).or(self.variables.iter_mut().find(|own| own.name == name))
    }
}
