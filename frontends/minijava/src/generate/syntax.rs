//! The faults of syntax: a stray token, a bad one, or a construct that the dialect lacks.

use sem_core::generate::{Writer, twin_only};

use super::MiniJava;
use super::expressions::Expr;
use super::model::{Binding, ClassId, Kind, Ty};
use crate::dialect::Switch::{self, *};
use crate::rules::syntax::{BAD_TOKEN, NOT_IN_DIALECT, SYNTAX};

/// Expressions that only a dialect with a switch has.
const EXPRESSIONS: &[(Switch, &str)] = &[
    (TextAndNull, "'a'"),
    (TextAndNull, "\"a\""),
    (AllOperators, "-1"),
    (AllOperators, "4 / 2"),
    (AllOperators, "4 % 2"),
    (AllOperators, "1 == 2"),
    (AllOperators, "1 != 2"),
    (AllOperators, "1 > 2"),
    (AllOperators, "1 <= 2"),
    (AllOperators, "1 >= 2"),
    (AllOperators, "true || false"),
    (StackedUnaryOperators, "- -1"),
    (ChainedComparisons, "1 < 2 < 3"),
    (ChainedComparisons, "new Main() instanceof Main < 3"),
    (Arrays, "new int[2]"),
    (Arrays, "new Main()[0]"),
    (Casts, "[Main]new Main()"),
    (Constructors, "new Main(1)"),
    (Procedures, "spare()"),
    (FieldAccess, "new Main().spare"),
];

/// The same for statements.
const STATEMENTS: &[(Switch, &str)] = &[
    (FreeStatements, ";"),
    (FreeStatements, "{ if (true) { } }"),
    (FreeStatements, "{ int spare; }"),
    (Procedures, "new Main();"),
    (PredefinedClasses, "System.out.print(1);"),
    (FieldAccess, "(new int[3])[0] = 1;"),
];

impl MiniJava<'_> {
    /// Offers a stray token before the semicolon that ends a statement of one line.
    pub(super) fn or_slip(&mut self, statement: String) -> String {
        let Some(start) = statement.strip_suffix(';').filter(|start| !start.contains('\n')) else {
            return statement;
        };
        let stray = if self.g.offer(&SYNTAX) {
            self.g.pick([")", "]", ","])
        } else if self.g.offer(&BAD_TOKEN) {
            self.g.pick([" #", " @", " $", " \\"])
        } else {
            return statement;
        };
        format!("{start}{};", twin_only(stray))
    }

    fn lacking(&self, table: &[(Switch, &'static str)]) -> Vec<(bool, &'static str)> {
        table.iter().map(|&(switch, text)| (!self.g.has(switch), text)).collect()
    }

    /// In the twin, a statement with a bad literal, or one of another dialect.
    pub(super) fn foreign_statement(&mut self) -> Option<String> {
        let wrong = if self.g.offer(&BAD_TOKEN) {
            let literal = self.bad_literal()?;
            self.print_int(literal)
        } else if !self.g.offer(&NOT_IN_DIALECT) {
            return None;
        } else if self.g.chance(50) {
            let expression = self.lacking_expression()?;
            self.print_int(expression)
        } else {
            self.lacking_statement()?
        };
        Some(twin_only(&wrong))
    }

    fn bad_literal(&mut self) -> Option<&'static str> {
        self.g.pick_allowed([
            (true, "2147483648"),
            (true, "1 & 2"),
            (self.g.has(NineDigits), "1000000000"),
            (self.g.has(JavaTokens), "010"),
            (self.g.has(TextAndNull), "'ab'"),
            (self.g.has(TextAndNull), "''"),
        ])
    }

    fn lacking_expression(&mut self) -> Option<&'static str> {
        let mut expressions = self.lacking(EXPRESSIONS);
        expressions.extend([
            (self.g.has(Arrays), "new int[2][3]"),
            (self.g.has(Arrays), "new boolean[2]"),
            (self.g.has(TextAndNull) && !self.g.has(LiteralReceivers), "\"a\".size()"),
        ]);
        self.g.pick_allowed(expressions)
    }

    /// It is right in every other way, so that it has one fault however it is laid out.
    fn lacking_statement(&mut self) -> Option<String> {
        let mut statements = self.lacking(STATEMENTS);
        statements.extend([
            (self.g.has(InferredLocals), "int spare;"),
            (self.g.has(NameLists), "int spare = 1;"),
            (!self.g.has(FreeStatements) && self.body.result == Some(Ty::Int), "{ return 0; }"),
        ]);
        let number = self.variable(Ty::Int).filter(|_| self.g.chance(40));
        let Some(Expr { text: n, .. }) = number else {
            return self.g.pick_allowed(statements).map(String::from);
        };
        self.g.pick_allowed([
            (true, format!("{n} += 1;")),
            (self.g.has(PredefinedClasses), "System.out.println(1);".into()),
            (true, format!("{n}++;")),
            (!self.g.has(ChainedAssignments), format!("{n} = {n} = 1;")),
            (!self.g.has(AssignmentExpressions), format!("{n} = ({n} = 1);")),
        ])
    }

    /// A member that the grammar does not allow, for the end of a class.
    pub(super) fn foreign_member(&mut self, class: ClassId) -> Option<String> {
        if self.kind(class) == Kind::Interface {
            let own = format!("public {}() {{ }}", self.model.classes[class].name);
            let wrong = self
                .g
                .offer(&SYNTAX)
                .then(|| self.g.pick(["int spare;", "void spare() { }", &own]));
            return wrong.map(String::from);
        }
        if !self.g.offer(&NOT_IN_DIALECT) {
            return None;
        }
        let (field, method) = (self.plain_field_modifier(), self.modifier(Binding::Dynamic));
        let (name, is_free) = (&self.model.classes[class].name, self.g.has(FreeStatements));
        let has_routines = !self.model.classes[class].routines.is_empty();
        let may_construct =
            self.kind(class) != Kind::Abstract && !self.model.classes[class].has_constructor;
        let needs_modifier = self.g.has(MainClass) || self.g.has(DynamicKeyword);
        self.g.pick_allowed([
            (!self.g.has(AbstractAndFinal), format!("{method}int spare();")),
            (!self.g.has(Procedures), format!("{method}void spare() {{ }}")),
            (!self.g.has(Procedures), "static int spare() { return 0; }".into()),
            (!self.g.has(MainClass), "public int spare() { return 0; }".into()),
            (needs_modifier, "int spare() { return 0; }".into()),
            (self.g.has(Procedures), "static static int spare() { return 0; }".into()),
            (self.g.has(Arrays), format!("{method}int spare(boolean[] all) {{ return 0; }}")),
            (
                may_construct && (!self.g.has(Constructors) || self.g.has(PublicConstructors)),
                format!("{name}() {{ }}"),
            ),
            (
                may_construct && is_free && !self.g.has(PublicConstructors),
                format!("public {name}() {{ }}"),
            ),
            (!is_free && has_routines, "int spare;".into()),
            (is_free && !self.g.has(NameLists), "int spare, extra;".into()),
            (is_free && !self.g.has(StaticFields), "static int spare;".into()),
            (is_free && !self.g.has(Arrays), format!("{field}int[] spare;")),
            (self.g.has(FieldVisibility), "int spare;".into()),
        ])
    }

    /// Offers a second member for the class that may hold only `main`.
    pub(super) fn spoil_main_class(&mut self) {
        let member = self.or_fault(&SYNTAX, String::new(), |_, _| "int spare;".into());
        self.model.classes[self.model.main].routines.push(member);
    }

    /// In the twin, a class that the grammar does not allow.
    pub(super) fn foreign_class(&mut self) -> Option<String> {
        let wrong = if self.g.offer(&SYNTAX) {
            self.g.pick_allowed([
                (true, "class { }"),
                (self.g.has(NamesByCase), "class spare { }"),
                (self.g.has(JavaTokens), "class Spare { int goto; }"),
                (
                    self.g.has(Interfaces),
                    "interface Spare { } interface Extra implements Spare { }",
                ),
                (!self.g.has(FreeStatements), "class Spare { public int get() { } }"),
            ])?
        } else {
            self.g.offer(&NOT_IN_DIALECT).then_some("public class Spare { }")?
        };
        Some(twin_only(wrong))
    }
}
