//! The rules for types.

use super::expressions::UNKNOWN_NAME;

sem_core::rules! {
    language "minipascal";

    /// The name of a type is that very type, and makes no new one.
    rule TYPE_NAME "Type-Name": ["f(X) = type m"] => "f ⊢ (n, g), X ⇒ (0, 0), m" sharing [UNKNOWN_NAME 1] {
        /// Types, variables, constants and procedures share one name space, and the nearest
        /// declaration of this name is not a type's.
        Error NOT_A_TYPE "not-a-type" (Misuse, premise 1) "
            begin «const size = 9⇒type size = 1..9»; var row: array size of integer end"
    }

    /// A subrange is its host type. Its bounds matter only when the program runs.
    rule SUBRANGE "Subrange" as "e1..e2" / "sottocampo": ["f, (n, g) ⊢ e₁ ⇒ m", "f, (n, g) ⊢ e₂ ⇒ m"]
        where ["m is ordinal"] => "f ⊢ (n, g), e₁..e₂ ⇒ (0, 0), m" {
        /// Bounds, indices, tags and written values have to be counted off, as integers, truth
        /// values and the constants of an `enum` can be.
        Error NOT_ORDINAL "not-ordinal" (Mismatch, premise 3) "
            begin «type key = record end⇒enum key = (a, b)»; var table: array key of integer end"

        /// The two bounds are the ends of one type.
        Error BOUND_TYPE "bound-type" (Mismatch, premise 2) "begin var n: 0..«true⇒1» end"
    }

    /// An array has one element for each value of its index type.
    rule ARRAY "Array" as "array X1 of X2": ["f ⊢ (n, g), X₁ ⇒ (0, 0), m₁", "f ⊢ (n, g), X₂ ⇒ (0, 0), m₂"]
        where ["m₁ is ordinal"] => "f ⊢ (n, g), array X₁ of X₂ ⇒ (1, n := array m₁ m₂), n"
    sharing [NOT_ORDINAL 3] {}

    /// A record has all its fields at once.
    rule RECORD "Record" as "record {x:X} end": ["f ⊢ (n, g), Xᵢ ⇒ (0, 0), mᵢ"]
        where ["the fields have distinct names" if "!repeated-fields"]
        => "f ⊢ (n, g), record x₁: X₁ … end ⇒ (1, n := record {x₁: m₁, …, xₙ: mₙ}), n" {
        /// With two fields of one name, only one could be selected. A union's tag is a field too.
        Error DUPLICATE_FIELD "duplicate-field" (Duplicate, premise 2) "
            begin type point = record x: integer; «x⇒y»: integer end end"
    }

    /// A union has a tag, and the one variant whose label equals it, or else the default.
    rule UNION "Union" as "union x:X of …": [
        "f ⊢ (n, g), X ⇒ (0, 0), m",
        "f, (n, g) ⊢ eᵢ ⇒ m",
        "f ⊢ (n, g), Xᵢ ⇒ (0, 0), mᵢ",
        "f ⊢ (n, g), X′ ⇒ (0, 0), m′",
    ] where ["m is ordinal", "the fields have distinct names" if "!repeated-fields"]
        => "f ⊢ (n, g), union x: X of e₁: (x₁: X₁) … default x′: X′ end ⇒ \
            (1, n := union x: m of {x₁: m₁, …, xₙ: mₙ} default x′: m′), n"
    sharing [NOT_ORDINAL 5, DUPLICATE_FIELD 6] {
        /// A label is compared with the tag, so it has the tag's type.
        Error LABEL_TYPE "label-type" (Mismatch, premise 2) "
            begin type maybe = union present: boolean of «1⇒true»: (value: integer) default none: boolean end end"
    }

    /// The target of a pointer is looked up once the block's declarations are known, in `f′` and `(n′,
    /// g′)`. That allows recursive types.
    rule POINTER "Pointer" as "ptr X" / "ptr":
        ["f′ ⊢ (n′, g′), X ⇒ (0, 0), m"] => "f ⊢ (n, g), ptr X ⇒ (1, n := ptr m), n" {}
}
