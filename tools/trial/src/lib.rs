//! The testing tools, which try `sem` itself or another compiler.
//!
//! [`generate`], [`fuzz`], [`test`](mod@test) and [`infer`] are the commands of those names, and
//! [`exercise`] is `sem library test`. The other modules are what they share: the [`expectations`] that a test states, the [`compiler`] that
//! `--against` names, and the [`results`].

pub mod compiler;
mod edit;
pub mod exercise;
pub mod expectations;
pub mod fuzz;
pub mod generate;
pub mod infer;
pub mod results;
pub mod test;
