//! The choice of back end.

use sem_runtime::{Runtime, Stop};

/// What runs a program. Output, errors and limits are the same on all.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[cfg_attr(feature = "clap", derive(clap::ValueEnum))]
#[non_exhaustive]
pub enum Backend {
    /// The interpreter, which starts at once
    #[default]
    Interpreter,
    /// Machine code, which takes a moment to compile and then runs several times as fast
    #[cfg_attr(all(feature = "clap", not(feature = "native")), value(skip))]
    Native,
}

impl Backend {
    /// Those that this build has.
    pub const AVAILABLE: &[Backend] = &[
        Backend::Interpreter,
        #[cfg(feature = "native")]
        Backend::Native,
    ];

    pub(crate) fn run(self, runtime: &mut Runtime<'_>) -> Result<(), Stop> {
        match self {
            Backend::Interpreter => sem_interpreter::run(runtime),
            #[cfg(feature = "native")]
            Backend::Native if sem_native::can_compile(runtime.bytecode) => {
                sem_native::run(runtime)
            }
            #[cfg(feature = "native")]
            Backend::Native => sem_interpreter::run(runtime),
            #[cfg(not(feature = "native"))]
            Backend::Native => {
                Err(Stop::Backend("this sem was built without the feature `native`".into()))
            }
        }
    }
}
