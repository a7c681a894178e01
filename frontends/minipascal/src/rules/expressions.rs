//! The rules for variables and expressions.

use super::declarations::UNTYPED_NIL;
use super::types::NOT_ORDINAL;

sem_core::rules! {
    language "minipascal";

    /// A number is an `integer`, which is type 0. `nil` has no numbered type of its own.
    rule LITERAL "Literal": [] => "f, (n, g) ⊢ 1 ⇒ 0"
    or NIL_ITSELF: [] => "f, (n, g) ⊢ nil ⇒ nil" {}

    /// `nil` fits any pointer type.
    rule NIL "Nil": ["f, (n, g) ⊢ e ⇒ nil", "m is a ptr"] => "f, (n, g) ⊢ e ⇒ m" {}

    /// A name is a variable or a constant, as its declaration says.
    rule NAME "Name": ["f(x) = var m"] => "f, (n, g) ⊢ x ⇒ m"
    or CONSTANT: ["f(x) = const m"] => "f, (n, g) ⊢ x ⇒ m" {
        /// No block around this use declares the name, and no `with` opens it.
        Error UNKNOWN_NAME "unknown-name" (UnknownName, premise 1) "begin var total: integer; «totla⇒total» := 0 end"

        /// A type or a procedure has no value.
        Error NOT_A_VALUE "not-a-value" (Misuse, premise 1) "begin «proc one = skip⇒const one = 1»; write(one) end"

        /// Only a variable can be assigned, indexed, selected from or followed.
        Error NOT_A_VARIABLE "not-a-variable" (NotAssignable, premise 1) "begin «const n = 1⇒var n: integer»; n := 2 end"
    }

    /// Whether the index is within the bounds is checked when the program runs.
    rule INDEX "Index" as "v[e]": ["f, (n, g) ⊢ v ⇒ m", "f, (n, g) ⊢ e ⇒ m₁"]
        where ["g(m) = array m₁ m₂"] => "f, (n, g) ⊢ v[e] ⇒ m₂" {
        /// Only an array has elements.
        Error NOT_AN_ARRAY "not-an-array" (Mismatch, premise 3) "begin var a: «⇒array boolean of »integer; a[true] := 1 end"

        /// An index has the array's index type.
        Error INDEX_TYPE "index-type" (Mismatch, premise 2) "begin var a: array boolean of integer; a[«0⇒false»] := 1 end"
    }

    /// Whether a union's variant is the active one is checked when the program runs.
    rule SELECT "Select" as "v.x": ["f, (n, g) ⊢ v ⇒ m", "m has the field x : m′"]
        where ["g(m) is a record or a union"] => "f, (n, g) ⊢ v.x ⇒ m′" {
        /// Only a record or a union has fields. A pointer to one has to be followed first.
        Error NOT_A_RECORD "not-a-record" (Mismatch, premise 3) "
            begin type box = record n: integer end; var p: ptr box; new(p); p«⇒^».n := 1 end"

        /// The type of the variable declares no such field.
        Error UNKNOWN_FIELD "unknown-field" (UnknownName, premise 2) "
            begin var point: record x: integer end; point.«y⇒x» := 1 end"
    }

    /// Following a pointer gives its cell.
    rule FOLLOW "Follow" as "v^": ["f, (n, g) ⊢ v ⇒ m"] where ["g(m) = ptr m′"] => "f, (n, g) ⊢ v^ ⇒ m′" {
        /// Only a pointer can be followed, or given to `new` or `dispose`.
        Error NOT_A_POINTER "not-a-pointer" (Mismatch, premise 2) "begin var p: «⇒ptr »integer; new(p) end"
    }

    /// `+ - * div mod` take integers, and `and or not` truth values. `< <= > >=` take two ordinals
    /// of one type, and `=` and `<>` also two pointers of one type.
    rule OPERATOR "Operator" as "op({e})" / "op": [
        "f, (n, g) ⊢ e₁ ⇒ m₁",
        "f, (n, g) ⊢ e₂ ⇒ m₂",
        "op : (m₁, m₂) → m",
    ] => "f, (n, g) ⊢ e₁ op e₂ ⇒ m"
    sharing [UNTYPED_NIL 3]
    or UNARY as "op({e})": ["f, (n, g) ⊢ e ⇒ m₁", "op : (m₁) → m"] => "f, (n, g) ⊢ op e ⇒ m"
    sharing [OPERAND_TYPE 2] {
        /// The operator does not apply to these types. Nothing is converted, and structures cannot
        /// be compared.
        Error OPERAND_TYPE "operand-type" (Mismatch, premise 3) "begin write(«true⇒ord(true)» + 1) end"
    }

    /// `succ` and `pred` give the next and the previous value of an ordinal, so that `m′` is `m`. `ord`
    /// gives its place, which is an `integer`.
    rule APPLY "Succ-Pred-Ord" as "op({e})": ["f(x) = operator", "f, (n, g) ⊢ eᵢ ⇒ m"]
        where ["there is one operand", "m is ordinal"] => "f, (n, g) ⊢ x(e) ⇒ m′"
    sharing [UNKNOWN_NAME 1, NOT_ORDINAL 4] {
        /// There are no functions but these three, and a declaration can hide them.
        Error NOT_AN_OPERATOR "not-an-operator" (Misuse, premise 1) "begin const «ord⇒place» = 1; write(ord(true)) end"

        /// Each of the three takes one operand.
        Error OPERAND_COUNT "operand-count" (Arity, premise 3) "begin write(succ(1«, 2⇒»)) end"
    }
}
