//! The typed IR: what every front end translates to, and all that analyses and back ends see.
//!
//! It is structured, and there is only one kind of node: a statement is an expression of type
//! `void`. Every conversion is explicit. Nodes keep their spans and variables their names.
//!
//! A program is its [entry](Program::entry) function and the functions that it calls. The variables
//! declared in the entry's outermost block are the globals, which every function may use. A
//! function that appears in a [`ExprKind::Closure`] may also use the variables in scope there.

mod op;
mod print;
mod verify;

use std::ops::Index;

use index_vec::IndexVec;
pub use op::{Check, Op, Reading};
use smol_str::SmolStr;
pub use verify::{Flaw, verify};

use crate::Set;
use crate::hierarchy::ClassId;
use crate::source::{Name, Span};
use crate::types::{FieldId, Notation, ParamId, TypeId, Types};

crate::id! {
    /// An [`Expr`]. Its operands have smaller ids than it has.
    ExprId
}
crate::id! {
    /// A [`Variable`].
    VarId
}
crate::id! {
    /// A [`Function`].
    FuncId
}
crate::id! {
    /// The type arguments of a call to a generic function.
    InstanceId
}

/// A whole program.
#[derive(Clone, Debug)]
pub struct Program {
    /// Its types, classes and fields.
    pub types: Types,
    /// Its expressions.
    pub exprs: IndexVec<ExprId, Expr>,
    /// Its variables and parameters.
    pub variables: IndexVec<VarId, Variable>,
    /// Its functions and methods.
    pub functions: IndexVec<FuncId, Function>,
    /// For each method of an interface, the method that runs for each class that can have objects.
    /// Where the hierarchy is a forest this is empty, since [`Function::overrides`] says it all.
    pub implementations: crate::Map<FuncId, Vec<(ClassId, FuncId)>>,
    /// The type arguments of its generic calls.
    pub instances: IndexVec<InstanceId, Box<[TypeId]>>,
    /// Its string literals, each once.
    pub strings: Set<Box<str>>,
    /// The function that a run starts with. It takes nothing and gives nothing.
    pub entry: Option<FuncId>,
    /// How its types are written.
    pub notation: Notation,
    /// How it behaves where languages differ.
    pub semantics: Semantics,
    lists: Vec<ExprId>,
}

/// The run-time behaviour that a language chooses for all its programs.
#[derive(Clone, Copy, Debug)]
pub struct Semantics {
    /// Whether reading an unassigned variable is an error. If not, variables start as zero, as the
    /// parts of objects and vectors always do. The parts of aggregates never do.
    pub unassigned_is_error: bool,
    /// Whether an assignment checks its place before it evaluates its value, which then must not
    /// change the way to that place.
    pub finds_place_first: bool,
    /// Whether floats fail as checked integers do, and so never overflow or become not-a-number.
    pub checks_floats: bool,
    /// Whether a call in tail position, other than a method's, reuses its caller's frame.
    pub tail_calls: bool,
    /// Whether closures only stand for nested procedures, which are no values. A picture of a run
    /// then has static links in their place.
    pub nests_procedures: bool,
    /// How false and true are printed.
    pub truth: [&'static str; 2],
    /// The decimals of a printed float; with `None`, as many as tell it from its neighbours.
    pub decimals: Option<usize>,
    /// Whether a double that is large or small is printed as `1.5E7`, and not as `15000000.0`.
    pub scientific: bool,
    /// Whether values are printed as literals: a character in quotes, and `_` for what is unassigned.
    pub prints_literals: bool,
}

impl Semantics {
    /// The commonest choices.
    pub const PLAIN: Semantics = Semantics {
        unassigned_is_error: false,
        finds_place_first: false,
        checks_floats: false,
        tail_calls: false,
        nests_procedures: false,
        truth: ["false", "true"],
        decimals: None,
        scientific: false,
        prints_literals: false,
    };
}

/// A node of the IR.
#[derive(Clone, Copy, Debug)]
pub struct Expr {
    /// What it does.
    pub kind: ExprKind,
    /// The type of its value.
    pub ty: TypeId,
    /// The text that it came from.
    pub span: Span,
}

/// The constructs of the IR. Operands are evaluated from left to right.
#[derive(Clone, Copy, Debug)]
pub enum ExprKind {
    /// An ill-typed term.
    Error,
    /// A value of an ordinal type: an integer, a character's code, 0 or 1, or a constant's place.
    Ordinal(i64),
    /// A floating-point number.
    Float(f64),
    /// The string at this index of [`Program::strings`].
    String(u32),
    /// The null value of a type that has one.
    Null,

    /// A place: a variable.
    Var(VarId),
    /// A place: a field of an object, or of a record that is a place.
    Field(ExprId, FieldId),
    /// A place: an element of a vector, or of an array that is a place.
    Index(ExprId, ExprId),
    /// A place: the cell that a pointer points to.
    Deref(ExprId),

    /// A primitive operation.
    Op(Op, List),
    /// A call. The argument for a parameter that is not passed by value is a place.
    Call(Callee, List),
    /// A function as a value, with the variables around it.
    Closure(FuncId),

    /// Makes a variable, which lives to the end of the enclosing block.
    Let(VarId, Option<ExprId>),
    /// `Let`s of closures, each of which sees the variables of all.
    LetRec(List),
    /// Evaluates the operands of a place, then a value, and then checks the place and stores.
    /// See [`Semantics::finds_place_first`] for the other order.
    /// Unless its type is `void`, it gives the value.
    Assign(ExprId, ExprId),

    /// Evaluates its items in a new scope. Unless its type is `void`, it gives the last one's value.
    Block(List),
    /// Evaluates one of two branches. Unless its type is `void`, it gives that one's value.
    If(ExprId, ExprId, ExprId),
    /// Repeats a body while a condition holds.
    While(ExprId, ExprId),
    /// Ends the function.
    Return(Option<ExprId>),
}

/// What a call calls.
#[derive(Clone, Copy, Debug)]
pub enum Callee {
    /// This very function, with type arguments if it is generic.
    Function(FuncId, Option<InstanceId>),
    /// This method, or the one that overrides it in the class of the first argument.
    Method(FuncId),
    /// The function value that an expression gives.
    Value(ExprId),
}

/// A list of expressions; index a [`Program`] with it.
#[derive(Clone, Copy, Debug)]
pub struct List {
    start: u32,
    end: u32,
}

/// A variable or parameter.
#[derive(Clone, Debug)]
pub struct Variable {
    /// Its name.
    pub name: SmolStr,
    /// Where it is declared.
    pub span: Span,
    /// Its type.
    pub ty: TypeId,
    /// What it is for.
    pub role: Role,
}

/// What a variable is for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    /// An ordinary variable.
    Local,
    /// A name for a value, which the program may not change.
    Constant,
    /// A parameter that calls give an argument for.
    Parameter(Mode),
    /// The object that a method is called on: its first parameter.
    Receiver,
    /// A bound in the type of a parameter (`Value`) or of the result (`Out`). It is one of the last
    /// parameters, and the checker works out its argument.
    Bound(Mode),
    /// The variable that holds a function's result.
    Result,
    /// A variable that the translation made up.
    Temporary,
}

/// How an argument is passed.
#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize)]
pub enum Mode {
    /// The parameter is a copy of it.
    Value,
    /// The parameter is the same variable.
    Reference,
    /// The parameter starts unassigned, and is copied to the argument on return.
    Out,
    /// It is copied to the parameter, and back on return.
    InOut,
}

impl Variable {
    /// How it gets its argument, if it is a parameter.
    pub fn mode(&self) -> Mode {
        if let Role::Parameter(mode) | Role::Bound(mode) = self.role { mode } else { Mode::Value }
    }
}

/// A function, procedure, method or constructor.
#[derive(Clone, Debug)]
pub struct Function {
    /// Its name.
    pub name: SmolStr,
    /// Where its name is declared.
    pub span: Span,
    /// The class that declares it.
    pub class: Option<ClassId>,
    /// The method that it overrides.
    pub overrides: Option<FuncId>,
    /// Its type parameters.
    pub type_params: Vec<ParamId>,
    /// Its parameters, the receiver and the bounds included.
    pub parameters: Vec<VarId>,
    /// The type of its result. A body that ends without a `return` gives that type's zero.
    pub result: TypeId,
    /// Its body, unless it is abstract.
    pub body: Option<ExprId>,
    /// What a function of a library asks of its arguments. If it follows a null pointer, this is why.
    pub precondition: Option<&'static str>,
}

impl Function {
    /// A function of no class, with no body yet.
    pub fn new(name: Name<'_>, parameters: Vec<VarId>, result: TypeId) -> Function {
        Function {
            name: name.text.into(),
            span: name.span,
            class: None,
            overrides: None,
            type_params: Vec::new(),
            parameters,
            result,
            body: None,
            precondition: None,
        }
    }
}

impl Program {
    /// A program with nothing in it.
    pub fn new(notation: Notation, semantics: Semantics) -> Program {
        Program {
            types: Types::default(),
            exprs: IndexVec::new(),
            variables: IndexVec::new(),
            functions: IndexVec::new(),
            implementations: crate::Map::default(),
            instances: IndexVec::new(),
            strings: Set::default(),
            entry: None,
            notation,
            semantics,
            lists: Vec::new(),
        }
    }

    /// Stores a list of expressions.
    pub fn list(&mut self, items: &[ExprId]) -> List {
        let start = self.lists.len() as u32;
        self.lists.extend_from_slice(items);
        List { start, end: self.lists.len() as u32 }
    }

    /// The expressions directly inside one, in the order of evaluation. A closure has none.
    pub fn operands(&self, expr: ExprId) -> impl DoubleEndedIterator<Item = ExprId> {
        let (singles, list) = match self[expr].kind {
            ExprKind::Field(a, _) | ExprKind::Deref(a) => ([Some(a), None, None], None),
            ExprKind::Let(_, a) | ExprKind::Return(a) => ([a, None, None], None),
            ExprKind::Index(a, b) | ExprKind::Assign(a, b) | ExprKind::While(a, b) => {
                ([Some(a), Some(b), None], None)
            }
            ExprKind::If(a, b, c) => ([Some(a), Some(b), Some(c)], None),
            ExprKind::Call(Callee::Value(a), list) => ([Some(a), None, None], Some(list)),
            ExprKind::Op(_, list)
            | ExprKind::Call(_, list)
            | ExprKind::LetRec(list)
            | ExprKind::Block(list) => ([None; 3], Some(list)),
            ExprKind::Error
            | ExprKind::Ordinal(_)
            | ExprKind::Float(_)
            | ExprKind::String(_)
            | ExprKind::Null
            | ExprKind::Var(_)
            | ExprKind::Closure(_) => ([None; 3], None),
        };
        singles
            .into_iter()
            .flatten()
            .chain(list.map_or(&[][..], |list| &self[list]).iter().copied())
    }

    /// An expression and all that is inside it, each node before its operands.
    pub fn walk(&self, root: ExprId) -> impl Iterator<Item = ExprId> {
        let mut pending = vec![root];
        std::iter::from_fn(move || {
            let expr = pending.pop()?;
            pending.extend(self.operands(expr).rev());
            Some(expr)
        })
    }

    /// Whether an expression names somewhere that can be assigned.
    pub fn is_place(&self, expr: ExprId) -> bool {
        use ExprKind::{Deref, Field, Index, Var};
        matches!(self[expr].kind, Var(_) | Field(..) | Index(..) | Deref(_))
    }

    /// The arguments of a call, each with the way it is passed.
    pub fn arguments(&self, callee: Callee, list: List) -> impl Iterator<Item = (ExprId, Mode)> {
        let parameters = match callee {
            Callee::Function(id, _) | Callee::Method(id) => &self.functions[id].parameters[..],
            Callee::Value(_) => &[],
        };
        let modes = parameters.iter().map(|&parameter| self.variables[parameter].mode());
        self[list].iter().copied().zip(modes.chain(std::iter::repeat(Mode::Value)))
    }

    /// The parameters that a call writes arguments for.
    pub fn written_parameters(&self, function: FuncId) -> impl Iterator<Item = &Variable> + Clone {
        let all = self.functions[function].parameters.iter().map(|&id| &self.variables[id]);
        all.filter(|parameter| matches!(parameter.role, Role::Parameter(_)))
    }

    /// How many those are.
    pub fn arity(&self, function: FuncId) -> usize {
        let parameters = &self.functions[function].parameters;
        let bounds = parameters
            .iter()
            .rev()
            .take_while(|&&id| matches!(self.variables[id].role, Role::Bound(_)));
        parameters.len() - bounds.count() - usize::from(self.receiver(function).is_some())
    }

    /// The parameter for the object that a method is called on.
    pub fn receiver(&self, function: FuncId) -> Option<VarId> {
        let first = *self.functions[function].parameters.first()?;
        (self.variables[first].role == Role::Receiver).then_some(first)
    }

    /// A function's name, after its class's if it has one.
    pub fn full_name(&self, function: FuncId) -> String {
        use crate::source::Excerpt;
        let Function { name, class, .. } = &self.functions[function];
        match class.map(|class| &self.types.classes[class].name) {
            Some(class) if class != name => format!("{}.{}", Excerpt(class), Excerpt(name)),
            _ => Excerpt(name).to_string(),
        }
    }
}

impl Index<ExprId> for Program {
    type Output = Expr;

    fn index(&self, expr: ExprId) -> &Expr {
        &self.exprs[expr]
    }
}

impl Index<List> for Program {
    type Output = [ExprId];

    fn index(&self, list: List) -> &[ExprId] {
        &self.lists[list.start as usize..list.end as usize]
    }
}
