//! The rules for blocks and declarations.

sem_core::rules! {
    language "minipascal";

    /// A name covers its whole block. But only the target of a `ptr` and the body of a `proc` may
    /// mention one whose declaration has not ended. With `sequential-blocks`, a name is visible only
    /// after its declaration. With `repeated-names`, the first premise is dropped.
    rule BLOCK "Block": [
        "the names that d declares are distinct",
        "Γ ⊢ d ⇒ Γ′, in order",
        "Γ, Γ′ ⊢ cᵢ ok",
    ] => "Γ ⊢ begin d; c₁; …; cₙ end ok" {
        /// A block declares a name once, whether as a type, a variable, a constant or a procedure.
        Error DUPLICATE_NAME "duplicate-name" (Duplicate, premise 1) "
            begin enum light = (red, green); var «red⇒stop»: boolean end"

        /// Declarations are worked out in order, and a type that contained itself would be
        /// infinite. An outer name that is spelt the same is hidden all the same.
        Error USED_TOO_EARLY "used-too-early" (Cycle, premise 2) "
            begin
              type link = ptr node;
              type node = record value: integer; next: «node⇒link» end
            end"
    }

    /// A type declaration names whatever type its right side gives, new or old.
    rule TYPE "Type-Declaration": ["Γ ⊢ T ⇒ m"] => "Γ ⊢ type X = T ⇒ X: type m" {}

    /// An enumeration is a fresh type, and a constant for each of its values.
    rule ENUM "Enum-Declaration": ["n is fresh"] => "Γ ⊢ enum X = (x₁, …) ⇒ X: type n, xᵢ: const n" {}

    /// A variable starts undefined.
    rule VAR "Var-Declaration": ["Γ ⊢ T ⇒ m"] => "Γ ⊢ var x: T ⇒ x: var m" {}

    /// A constant is any expression, evaluated once on entry to its block.
    rule CONST "Const-Declaration": ["Γ ⊢ e : m"] => "Γ ⊢ const x = e ⇒ x: const m" {
        /// `nil` fits every pointer type and has none of its own, so something else has to say
        /// which is meant.
        Error UNTYPED_NIL "untyped-nil" (Mismatch, premise 1) "begin const none = «nil⇒0» end"
    }

    /// A procedure has no parameters. Its body sees the whole block, so procedures may call one
    /// another.
    rule PROC "Proc-Declaration": ["Γ, the whole block ⊢ c ok"] => "Γ ⊢ proc x = c ⇒ x: proc" {}
}
