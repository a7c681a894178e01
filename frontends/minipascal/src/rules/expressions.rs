//! The rules for variables and expressions.

sem_core::rules! {
    language "minipascal";

    /// A number is an `integer`, and `nil` fits any pointer type.
    rule LITERAL "Literal": [] => "Γ ⊢ 1 : integer" {}

    /// A name is a variable or a constant, as its declaration says.
    rule NAME "Name": ["x is declared", "Γ(x) = var m or const m", "it is var m wherever a variable is needed"] => "Γ ⊢ x : m" {
        /// No block around this use declares the name, and no `with` opens it.
        Error UNKNOWN_NAME "unknown-name" (UnknownName, premise 1) "begin var total: integer; «totla⇒total» := 0 end"

        /// A type or a procedure has no value.
        Error NOT_A_VALUE "not-a-value" (Misuse, premise 2) "begin «proc one = skip⇒const one = 1»; write(one) end"

        /// Only a variable can be assigned, indexed, selected from or followed.
        Error NOT_A_VARIABLE "not-a-variable" (NotAssignable, premise 3) "begin «const n = 1⇒var n: integer»; n := 2 end"
    }

    /// Whether the index is within the bounds is checked when the program runs.
    rule INDEX "Index": ["Γ ⊢ v : var n, an array m₁ of m₂", "Γ ⊢ e : m₁"] => "Γ ⊢ v[e] : var m₂" {
        /// Only an array has elements.
        Error NOT_AN_ARRAY "not-an-array" (Mismatch, premise 1) "begin var a: «⇒array boolean of »integer; a[true] := 1 end"

        /// An index has the array's index type.
        Error INDEX_TYPE "index-type" (Mismatch, premise 2) "begin var a: array boolean of integer; a[«0⇒false»] := 1 end"
    }

    /// Whether a union's variant is the active one is checked when the program runs.
    rule SELECT "Select": ["Γ ⊢ v : var n, a record or union", "n has a field x: m"] => "Γ ⊢ v.x : var m" {
        /// Only a record or a union has fields. A pointer to one has to be followed first.
        Error NOT_A_RECORD "not-a-record" (Mismatch, premise 1) "
            begin type box = record n: integer end; var p: ptr box; new(p); p«⇒^».n := 1 end"

        /// The type of the variable declares no such field.
        Error UNKNOWN_FIELD "unknown-field" (UnknownName, premise 2) "
            begin var point: record x: integer end; point.«y⇒x» := 1 end"
    }

    /// Following a pointer gives its cell.
    rule FOLLOW "Follow": ["Γ ⊢ v : var n, a ptr m"] => "Γ ⊢ v^ : var m" {
        /// Only a pointer can be followed, or given to `new` or `dispose`.
        Error NOT_A_POINTER "not-a-pointer" (Mismatch, premise 1) "begin var p: «⇒ptr »integer; new(p) end"
    }

    /// `+ - * div mod` take integers, and `and or not` truth values. `< <= > >=` take two ordinals
    /// of one type, and `=` and `<>` also two pointers of one type.
    rule OPERATOR "Operator": ["Γ ⊢ eᵢ : mᵢ", "op : (m₁, m₂) → m"] => "Γ ⊢ e₁ op e₂ : m" {
        /// The operator does not apply to these types. Nothing is converted, and structures cannot
        /// be compared.
        Error OPERAND_TYPE "operand-type" (Mismatch, premise 2) "begin write(«true⇒ord(true)» + 1) end"
    }

    /// `succ` and `pred` give the next and the previous value of an ordinal, and `ord` its place.
    rule APPLY "Succ-Pred-Ord": ["Γ(f) is succ, pred or ord", "there is one operand", "Γ ⊢ e : m, and m is ordinal"] => "Γ ⊢ succ(e) : m, ord(e) : integer" {
        /// There are no functions but these three, and a declaration can hide them.
        Error NOT_AN_OPERATOR "not-an-operator" (Misuse, premise 1) "begin const «ord⇒place» = 1; write(ord(true)) end"

        /// Each of the three takes one operand.
        Error OPERAND_COUNT "operand-count" (Arity, premise 2) "begin write(succ(1«, 2⇒»)) end"
    }
}
