//! The switches of mini-Pascal. `dialects.toml` has the dialects that are built in.

use sem_core::dialect::Variation;

pub(crate) static VARIATION: Variation = Variation {
    language: "minipascal",
    switches: SWITCHES,
    open_points: crate::open::OPEN_POINTS,
    samples: include_str!("samples.txt"),
    ..Variation::NONE
};

sem_core::switches! {
    /// A name is visible only after its declaration, so no type or procedure is recursive.
    /// Otherwise a name covers its whole block, and a `ptr` or a `proc` may mention a later one.
    "sequential-blocks" => SequentialBlocks;
    /// A block may declare a name again. The later declaration hides the earlier one.
    "repeated-names" => RepeatedNames;
    /// A record or a union may have two fields of one name. The later hides the earlier one.
    "repeated-fields" => RepeatedFields;
}
