//! What the build script of a front end calls, to generate its parser.
//!
//! Recovery from a syntax error steps through a parser's tables by itself, so that it can try a
//! repair without starting again. lalrpop keeps those tables private. This is the one place that
//! knows their names, and it gives each parser a constant, `TABLES`, which holds them.

use std::error::Error;
use std::path::Path;

/// What is added after a parser's type, with `PARSER` for its name.
const TABLES: &str = "
    impl PARSER {
        pub(crate) const TABLES: sem_core::syntax::Tables<Token> = sem_core::syntax::Tables {
            terminals: __TERMINAL,
            column: |token| __token_to_integer(&token, core::marker::PhantomData),
            action: |state, column| i32::from(match column {
                Some(column) => __action(state as _, column),
                None => __EOF_ACTION[state as usize],
            }),
            reduction: |rule| match __simulate_reduce(rule as _, core::marker::PhantomData) {
                __state_machine::SimulatedReduce::Reduce { states_to_pop, nonterminal_produced } => {
                    Some((states_to_pop, nonterminal_produced))
                }
                __state_machine::SimulatedReduce::Accept => None,
            },
            goto: |state, nonterminal| i32::from(__goto(state as _, nonterminal)),
        };
    }
";

/// Generates the parser of a grammar, given by its path inside `src`, without `.lalrpop`.
pub fn generate(grammar: &str) -> Result<(), Box<dyn Error>> {
    let mut lalrpop = lalrpop::Configuration::new();
    lalrpop.use_cargo_dir_conventions().emit_rerun_directives(true).force_build(true).process()?;
    let path = Path::new(&std::env::var("OUT_DIR")?).join(grammar).with_extension("rs");
    let parser = std::fs::read_to_string(&path)?;
    Ok(std::fs::write(path, parser.lines().map(with_tables).collect::<String>())?)
}

fn with_tables(line: &str) -> String {
    let after = line.trim_start().strip_prefix("impl Default for ");
    let parser = after.and_then(|rest| rest.split(' ').next());
    let tables = parser.map(|parser| TABLES.replace("PARSER", parser)).unwrap_or_default();
    format!("{line}\n{tables}")
}
