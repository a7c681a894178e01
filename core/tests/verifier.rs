//! The verifier is fed IR that no front end should make. Each case is one change to a valid program.

use sem_core::ir::{
    Callee, Expr, ExprId, ExprKind, FuncId, Function, Mode, Op, Program, Role, Semantics, VarId,
    Variable, verify,
};
use sem_core::source::{Name, Span};
use sem_core::types::{FieldKind, Notation, Type, TypeId};

const INT: TypeId = TypeId::INT32;
const BOOL: TypeId = TypeId::BOOL;
const VOID: TypeId = TypeId::VOID;

struct Ir(Program);

impl Ir {
    fn node(&mut self, kind: ExprKind, ty: TypeId) -> ExprId {
        self.0.exprs.push(Expr { kind, ty, span: Span::at(0) })
    }

    fn one(&mut self, ty: TypeId) -> ExprId {
        self.node(ExprKind::Ordinal(1), ty)
    }

    fn variable(&mut self, ty: TypeId, role: Role) -> VarId {
        self.0.variables.push(Variable { name: "x".into(), span: Span::at(0), ty, role })
    }

    fn op(&mut self, op: Op, operands: &[ExprId], ty: TypeId) -> ExprId {
        let operands = self.0.list(operands);
        self.node(ExprKind::Op(op, operands), ty)
    }

    fn block(&mut self, items: &[ExprId]) -> ExprId {
        let items = self.0.list(items);
        self.node(ExprKind::Block(items), VOID)
    }

    fn function(&mut self, parameters: Vec<VarId>, result: TypeId, items: &[ExprId]) -> FuncId {
        let body = Some(self.block(items));
        self.0
            .functions
            .push(Function { body, ..Function::new(Name::built_in("f"), parameters, result) })
    }

    fn call(&mut self, function: FuncId, arguments: &[ExprId]) -> ExprId {
        let arguments = self.0.list(arguments);
        self.node(ExprKind::Call(Callee::Function(function, None), arguments), VOID)
    }

    /// The types of a class, a subclass of it, and an unrelated class.
    fn classes(&mut self) -> [TypeId; 3] {
        let types = &mut self.0.types;
        let classes = ["Base", "Sub", "Other"].map(|name| types.add_class(Name::built_in(name)));
        types.classes[classes[1]].parent = Some(classes[0]);
        types.classes.seal();
        classes.map(|class| types.classes[class].ty)
    }
}

/// `build` makes the entry's statements: valid ones if its flag is set, else ones with this flaw.
fn finds(flaw: &str, build: impl Fn(&mut Ir, bool) -> Vec<ExprId>) {
    let outcome = |valid| {
        let mut ir = Ir(Program::new(Notation::PLAIN, Semantics::PLAIN));
        let items = build(&mut ir, valid);
        ir.0.entry = Some(ir.function(Vec::new(), VOID, &items));
        verify(&ir.0).map_err(|flaw| flaw.message)
    };
    assert_eq!(outcome(true), Ok(()));
    assert!(outcome(false).is_err_and(|message| message.contains(flaw)), "{:?}", outcome(false));
}

fn pick<T>(valid: bool, right: T, wrong: T) -> T {
    if valid { right } else { wrong }
}

#[test]
fn an_error_node() {
    finds("error node", |ir, valid| {
        vec![ir.node(pick(valid, ExprKind::Ordinal(1), ExprKind::Error), INT)]
    });
}

#[test]
fn a_constant_outside_its_type() {
    finds("constant", |ir, valid| vec![ir.node(ExprKind::Ordinal(pick(valid, 1, 2)), BOOL)]);
    finds("constant", |ir, valid| vec![ir.node(ExprKind::Null, pick(valid, TypeId::NULL, INT))]);
}

#[test]
fn a_variable_used_outside_its_block() {
    finds("out of scope", |ir, valid| {
        let variable = ir.variable(INT, Role::Local);
        let (binding, usage) =
            (ir.node(ExprKind::Let(variable, None), VOID), ir.node(ExprKind::Var(variable), INT));
        vec![pick(valid, binding, ir.block(&[binding])), usage]
    });
}

#[test]
fn operands_of_different_types() {
    finds("operation", |ir, valid| {
        let operands = [ir.one(INT), ir.one(pick(valid, INT, TypeId::INT64))];
        vec![ir.op(Op::Add, &operands, INT)]
    });
}

#[test]
fn a_condition_that_is_no_truth_value() {
    finds("where a `bool` is needed", |ir, valid| {
        let kind = ExprKind::While(ir.one(pick(valid, BOOL, INT)), ir.block(&[]));
        vec![ir.node(kind, VOID)]
    });
}

#[test]
fn branches_of_different_types() {
    finds("where a `int` is needed", |ir, valid| {
        let kind = ExprKind::If(ir.one(BOOL), ir.one(INT), ir.one(pick(valid, INT, BOOL)));
        vec![ir.node(kind, INT)]
    });
}

#[test]
fn an_assignment_to_a_value() {
    finds("not a place", |ir, valid| {
        let variable = ir.variable(INT, Role::Local);
        let kind = ExprKind::Assign(
            ir.node(pick(valid, ExprKind::Var(variable), ExprKind::Ordinal(1)), INT),
            ir.one(INT),
        );
        vec![ir.node(ExprKind::Let(variable, None), VOID), ir.node(kind, VOID)]
    });
}

#[test]
fn an_upcast_left_implicit() {
    finds("where a `Base` is needed", |ir, valid| {
        let [base, sub, _] = ir.classes();
        let (variable, object) = (ir.variable(base, Role::Local), ir.op(Op::New, &[], sub));
        let value = pick(valid, ir.op(Op::Convert, &[object], base), object);
        vec![ir.node(ExprKind::Let(variable, Some(value)), VOID)]
    });
}

#[test]
fn a_cast_between_unrelated_classes() {
    finds("operation", |ir, valid| {
        let [base, sub, other] = ir.classes();
        let object = ir.op(Op::New, &[], base);
        vec![ir.op(Op::Convert, &[object], pick(valid, sub, other))]
    });
}

#[test]
fn a_field_of_a_subclass() {
    finds("lacks it", |ir, valid| {
        let [base, sub, _] = ir.classes();
        let field = ir.0.types.add_field(sub, Name::built_in("n"), INT, FieldKind::Plain);
        let object = ir.op(Op::New, &[], pick(valid, sub, base));
        vec![ir.node(ExprKind::Field(object, field), INT)]
    });
}

#[test]
fn a_call_with_too_few_arguments() {
    finds("arity", |ir, valid| {
        let parameter = ir.variable(INT, Role::Parameter(Mode::Value));
        let (function, argument) = (ir.function(vec![parameter], VOID, &[]), [ir.one(INT)]);
        vec![ir.call(function, pick(valid, &argument, &[]))]
    });
}

#[test]
fn a_value_for_an_out_parameter() {
    finds("not the place", |ir, valid| {
        let parameter = ir.variable(INT, Role::Parameter(pick(valid, Mode::Value, Mode::Out)));
        let (function, argument) = (ir.function(vec![parameter], VOID, &[]), ir.one(INT));
        vec![ir.call(function, &[argument])]
    });
}

#[test]
fn a_return_without_its_value() {
    finds("gives no value", |ir, valid| {
        let value = valid.then(|| ir.one(INT));
        let body = ir.node(ExprKind::Return(value), VOID);
        ir.function(Vec::new(), INT, &[body]);
        Vec::new()
    });
}

#[test]
fn an_override_with_another_result() {
    finds("override", |ir, valid| {
        let [base, sub, other] = ir.classes();
        let [old, new] = [(base, base), (sub, pick(valid, sub, other))].map(|(class, result)| {
            let receiver = ir.variable(class, Role::Receiver);
            ir.function(vec![receiver], result, &[])
        });
        ir.0.functions[new].overrides = Some(old);
        Vec::new()
    });
}

#[test]
fn a_closure_of_another_type() {
    finds("closure's type", |ir, valid| {
        let (function, ty) =
            (ir.function(Vec::new(), INT, &[]), Type::Function([].into(), pick(valid, INT, BOOL)));
        let ty = ir.0.types.intern(ty);
        vec![ir.node(ExprKind::Closure(function), ty)]
    });
}
