//! The rules for blocks and declarations.

sem_core::rules! {
    language "minipascal";

    /// `f′` and `(n′, g′)` are `f` and `(n, g)` with all that the declarations add. A name covers its
    /// whole block, so each `fᵢ` is `f′`. But only the target of a `ptr` and the body of a `proc` may
    /// mention a name whose declaration has not ended. With `sequential-blocks`, `fᵢ` has only the
    /// names of the declarations before `dᵢ`.
    rule BLOCK "Block" as "begin d; {c} end" / "begin": [
        "fᵢ ⊢ (nᵢ, gᵢ), dᵢ ⇒ sᵢ′; fᵢ′",
        "f′, (n′, g′) ⊢ cⱼ ⇒ ok",
    ] where [
        "the declared names are distinct" if "!repeated-names",
        "only ptr and proc use a name before its declaration has ended" if "!sequential-blocks",
    ] => "f, (n, g) ⊢ begin d₁; …; c₁; … end ⇒ ok" {
        /// A block declares a name once, whether as a type, a variable, a constant or a procedure.
        Error DUPLICATE_NAME "duplicate-name" (Duplicate, premise 3) "
            begin enum light = (red, green); var «red⇒stop»: boolean end"

        /// Declarations are worked out in order, and a type that contained itself would be
        /// infinite. An outer name that is spelt the same is hidden all the same.
        Error USED_TOO_EARLY "used-too-early" (Cycle, premise 4) "
            begin
              type link = ptr node;
              type node = record value: integer; next: «node⇒link» end
            end"
    }

    /// A type declaration names whatever type its right side gives, new or old.
    rule TYPE "Type-Declaration" as "type X=T" / "type":
        ["f ⊢ (n, g), T ⇒ s′, m"] => "f ⊢ (n, g), type X = T ⇒ s′; [X := type m]" {}

    /// An enumeration is a fresh type, and a constant for each of its values.
    rule ENUM "Enum-Declaration" as "enum X=({x})" / "enum":
        [] => "f ⊢ (n, g), enum X = (x₁, …) ⇒ (1, n := enum); [X := type n, x₁ := const n, …, xₙ := const n]" {}

    /// A variable starts undefined.
    rule VAR "Var-Declaration" as "var x:T" / "var":
        ["f ⊢ (n, g), T ⇒ s′, m"] => "f ⊢ (n, g), var x: T ⇒ s′; [x := var m]" {}

    /// A constant is any expression, evaluated once on entry to its block.
    rule CONST "Const-Declaration" as "const x=e" / "const": ["f, (n, g) ⊢ e ⇒ m"]
        where ["m is not nil"] => "f ⊢ (n, g), const x = e ⇒ (0, 0); [x := const m]" {
        /// `nil` fits every pointer type and has none of its own, so something else has to say
        /// which is meant.
        Error UNTYPED_NIL "untyped-nil" (Mismatch, premise 2) "begin const none = «nil⇒0» end"
    }

    /// A procedure has no parameters. Its body sees the whole block, so procedures may call one
    /// another.
    rule PROC "Proc-Declaration" as "proc x=c" / "proc":
        ["f, (n, g) ⊢ c ⇒ ok"] => "f ⊢ (n, g), proc x = c ⇒ (0, 0); [x := proc]" {}
}
