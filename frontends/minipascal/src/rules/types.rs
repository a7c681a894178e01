//! The rules for types.

sem_core::rules! {
    language "minipascal";

    /// The name of a type is that very type, and makes no new one.
    rule TYPE_NAME "Type-Name": ["Γ(X) = type m"] => "Γ ⊢ X ⇒ m" {
        /// Types, variables, constants and procedures share one name space, and the nearest
        /// declaration of this name is not a type's.
        Error NOT_A_TYPE "not-a-type" (Misuse, premise 1) "
            begin «const size = 9⇒type size = 1..9»; var row: array size of integer end"
    }

    /// A subrange is its host type. Its bounds matter only when the program runs.
    rule SUBRANGE "Subrange": ["Γ ⊢ e₁ : m, and m is ordinal", "Γ ⊢ e₂ : m"] => "Γ ⊢ e₁..e₂ ⇒ m" {
        /// Bounds, indices, tags and written values have to be counted off, as integers, truth
        /// values and the constants of an `enum` can be.
        Error NOT_ORDINAL "not-ordinal" (Mismatch, premise 1) "
            begin «type key = record end⇒enum key = (a, b)»; var table: array key of integer end"

        /// The two bounds are the ends of one type.
        Error BOUND_TYPE "bound-type" (Mismatch, premise 2) "begin var n: 0..«true⇒1» end"
    }

    /// An array has one element for each value of its index type.
    rule ARRAY "Array": ["Γ ⊢ X₁ ⇒ m₁, and m₁ is ordinal", "Γ ⊢ X₂ ⇒ m₂", "n is fresh"] => "Γ ⊢ array X₁ of X₂ ⇒ n" {}

    /// A record has all its fields at once.
    rule RECORD "Record": ["the xᵢ are distinct", "Γ ⊢ Xᵢ ⇒ mᵢ", "n is fresh"] => "Γ ⊢ record x₁: X₁ … end ⇒ n" {
        /// With two fields of one name, only one could be selected. A union's tag is a field too.
        Error DUPLICATE_FIELD "duplicate-field" (Duplicate, premise 1) "
            begin type point = record x: integer; «x⇒y»: integer end end"
    }

    /// A union has a tag, and the one variant whose label equals it, or else the default.
    rule UNION "Union": [
        "Γ ⊢ X ⇒ m, and m is ordinal",
        "Γ ⊢ eᵢ : m",
        "the names of the fields are distinct, and their types exist",
        "n is fresh",
    ] => "Γ ⊢ union x: X of e₁: (x₁: X₁) … default x′: X′ end ⇒ n" {
        /// A label is compared with the tag, so it has the tag's type.
        Error LABEL_TYPE "label-type" (Mismatch, premise 2) "
            begin type maybe = union present: boolean of «1⇒true»: (value: integer) default none: boolean end end"
    }

    /// The target of a pointer may be declared anywhere in the block, which allows recursive types.
    rule POINTER "Pointer": ["Γ, the whole block ⊢ X ⇒ m", "n is fresh"] => "Γ ⊢ ptr X ⇒ n" {}
}
