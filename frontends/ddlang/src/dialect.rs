//! The switches of ΔΔLang. `dialects.toml` has the dialects that are built in.

use sem_core::dialect::Variation;

pub(crate) static VARIATION: Variation = Variation {
    language: "ddlang",
    switches: SWITCHES,
    open_points: crate::open::OPEN_POINTS,
    samples: include_str!("samples.txt"),
    ..Variation::NONE
};

sem_core::switches! {
    /// A routine may call one that is declared after it.
    "forward-calls" => ForwardCalls;
    /// A type may be declared after a routine. Every routine sees every type.
    "late-types" => LateTypes;
    /// A program may have no routine at all.
    "types-alone" => TypesAlone;
    /// A `var` may stand anywhere in a routine, and lasts to the end of its block.
    "var-anywhere" => VarAnywhere;
    /// A `for` variable may hide another name.
    "counter-hides" => CounterHides;
    /// These routines are predefined. A program may declare its own in their place.
    "predefined": Set {
        /// `swap(a, i, j)` exchanges two elements of an array.
        "swap" => Swap,
        /// `min(a, b)` is the lesser of two values.
        "min" => Min,
        /// `max(a, b)` is the greater of two values.
        "max" => Max,
    };
    /// The bounds of a local or a result array may be any expressions.
    "computed-bounds" => ComputedBounds;
    /// The type of a result may introduce a bound, which takes its value from the use of the call.
    "result-bounds" => ResultBounds;
    /// A type may have a parameter that its definition does not mention.
    "unused-type-parameters" => UnusedTypeParameters;
    /// Two tuples with the same fields are the same type. Otherwise tuples go by name.
    "structural-tuples" => StructuralTuples;
    /// `==` and `!=` take tuples, and compare them field by field.
    "tuple-equality" => TupleEquality;
    /// `<`, `<=`, `>` and `>=` take arrays, tuples and pointers too.
    "structure-order" => StructureOrder;
    /// A name that is never used, never read or never assigned gets a warning, not an error.
    "usage-warns" => UsageWarns;
    /// The statements of a routine need not mention the bounds of its parameters.
    "unused-bounds" => UnusedBounds;
    /// An `out` parameter may be read.
    "readable-out" => ReadableOut;
    /// Changing a pointer's cell, by writing or freeing it, does not count as assigning the pointer.
    "cells-apart" => CellsApart;
    /// `free(p)` counts as reading `p`.
    "free-reads" => FreeReads;
    /// `spec` declares an abstract type, and `implement` gives it a representation and routines.
    /// Otherwise there is no `spec`, and `implement … where` is a heading that means nothing.
    "abstract-types" => AbstractTypes;
    /// The types `List`, `Stack`, `Queue`, `Set` and `Tree` are predefined, with their routines.
    "library" => Library;
    /// In an `implement`, or in notes, the bounds of a declared type may use a constant such as `N`
    /// that is declared nowhere.
    "free-constants" => FreeConstants;
    /// A file may have prose around its declarations, and `/* … */` is a comment inside one.
    "notes" => Notes;
    /// There is a type `string`, whose literals are in double quotes and can be compared with `=`.
    "strings" => Strings;
    /// `Float` is a name of the type `real`. Otherwise it is a type variable.
    "capital-float" => CapitalFloat;
    /// The last guard of an `if` may be `otherwise`.
    "otherwise" => Otherwise;
    /// A guard that starts a line needs no `[]` before it.
    "bare-guards" => BareGuards;
    /// A `;` after `end tuple` or the like gets a warning, not an error.
    "stray-semicolons" => StraySemicolons;
}
