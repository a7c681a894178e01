//! Which faults the generator can write in a dialect, and which rules its programs can apply.

use sem_core::prelude::*;
use sem_core::rules::{Failure, Rule};

use crate::dialect::Switch::{self, *};
use crate::spelling::has_private;

pub(super) fn severity(dialect: &Dialect, failure: &Failure) -> Option<Severity> {
    let has = |feature| dialect.has(feature);
    let code = failure.code.trim_start_matches("minijava::");
    let is_error = match code {
        "missing-return" => !has(ReturnAnywhere),
        "unreachable-code" => has(UnreachableIsError),
        "unassigned-local" => !has(UnassignedAllowed),
        _ => true,
    };
    let severity = if is_error {
        Some(Severity::Error)
    } else {
        has(FlowWarnings).then_some(Severity::Warning)
    };
    severity.filter(|_| can_write(dialect, code))
}

fn can_write(dialect: &Dialect, code: &str) -> bool {
    let has = |feature| dialect.has(feature);
    let any = |features: &[Switch]| features.iter().copied().any(has);
    match code {
        "not-in-dialect" | "parent-order" | "main-parent" | "private-method" | "main-call"
        | "early-use" | "unusable-string" | "parent-constructor" => false,
        "inheritance-cycle" | "override-signature" => has(Inheritance),
        "missing-main" => {
            has(PlainMain) && has(MainRequired) && has(OrdinaryMain) && has_static_methods(dialect)
        }
        "duplicate-main" => has(SingleMain) && has(MainRequired) && !has(MainFirst),
        "main-parameter" => !has(PlainMain) && !has(MainParameter),
        "reserved-name" => {
            !any(&[LibraryNames, NamesByCase, Text, StringClass])
                && has(PrintStatement)
                && has_bare_locals(dialect)
        }
        "parent-kind" => has(Interfaces) && has(Inheritance),
        "static-in-interface" => has(Interfaces) && has(StaticMethods),
        "final-parent" | "concrete-parent" | "illegal-override" => {
            has(AbstractAndFinal) && has(Inheritance)
        }
        "abstract-method" => has(AbstractAndFinal),
        "abstract-constructor" => has(AbstractAndFinal) && has(Constructors),
        "unimplemented-method" | "not-instantiable" => {
            has(Interfaces) || has(AbstractAndFinal) && has(Inheritance)
        }
        "constructor-name" | "duplicate-constructor" => has(Constructors),
        "member-clash" => !has(SharedMemberNames),
        "unknown-field" => has(FieldAccess),
        "private-field" => has_private(dialect) && (has(FieldAccess) || has(Inheritance)),
        "not-static" => has(ClassCalls),
        // Elsewhere an operand has parentheses of its own, which would hide the fault.
        "static-call-parentheses" => {
            has(StaticCallParentheses) && has(FreeNesting) && has_class_calls(dialect)
        }
        "not-an-array" | "index-type" => has_int_arrays(dialect),
        "incomparable" => any(&[Equal, NotEqual]),
        "cast-type" => any(&[BracketCasts, ParenthesisCasts, InstanceOf]),
        "cannot-infer" => {
            has(InferredLocals) && has(FreeLocals) && (has(Null) || !has(PrintStatement))
        }
        "return-form" | "missing-return" => !has(ReturnAtEnd),
        "unreachable-code" => any(&[While, For]) || !has(ReturnAtEnd),
        "unassigned-local" => has_bare_locals(dialect),
        _ => true,
    }
}

pub(super) fn has_rule(dialect: &Dialect, rule: &Rule) -> bool {
    let has = |feature| dialect.has(feature);
    let any = |features: &[Switch]| features.iter().copied().any(has);
    match rule.name {
        "Var" => has(InferredLocals),
        "Local" => !has(NoTypedLocals),
        "Println" => !has(SystemMethods),
        "New-Array" | "Index" => has_int_arrays(dialect),
        "Length" => has_int_arrays(dialect) && has(ArrayLength),
        "Constructor" => has(Constructors),
        "Override" => any(&[Inheritance, Interfaces]),
        "Field-Access" => has(FieldAccess),
        "Static-Call" => has_class_calls(dialect),
        "Static-Field" => has(SystemClasses) || has(StaticFields) && has(ClassFields),
        "Usable" => has(SystemClasses) && !any(&[Text, StringClass]),
        "Equality" => any(&[Equal, NotEqual]),
        "Cast" => any(&[BracketCasts, ParenthesisCasts]),
        "Instance-Of" => has(InstanceOf),
        "Update" => any(&[CompoundAssignments, PostfixIncrements]),
        "While" => has(While),
        "For" => has(For),
        "All-Paths-Return" => !has(ReturnAnywhere) || has(FlowWarnings),
        "Reachable" => any(&[UnreachableIsError, FlowWarnings]),
        "Definite-Assignment" => !has(UnassignedAllowed) || has(FlowWarnings),
        _ => true,
    }
}

pub(super) fn has_int_arrays(dialect: &Dialect) -> bool {
    dialect.has(IntArrays) || dialect.has(AllArrays)
}

/// Whether a local can be declared with no value.
pub(super) fn has_bare_locals(dialect: &Dialect) -> bool {
    !dialect.has(NoTypedLocals) && !dialect.has(RequiredInitialisers)
}

/// The generator writes static methods only where they can call one another by their bare names.
pub(super) fn has_static_methods(dialect: &Dialect) -> bool {
    dialect.has(StaticMethods) && dialect.has(Procedures)
}

fn has_class_calls(dialect: &Dialect) -> bool {
    dialect.has(ClassCalls) && (dialect.has(SystemMethods) || has_static_methods(dialect))
}
