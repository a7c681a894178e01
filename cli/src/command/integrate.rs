//! `sem lsp` and `sem completions`, which serve editors and shells.

use std::io::{self, BufReader};
use std::path::Path;

use clap::{Args, CommandFactory};
use clap_complete::Shell;

use super::args::Arguments;
use super::reading::Reading;
use super::{Status, terminal};
use crate::Error;
use crate::files::Finder;

#[derive(Args)]
pub(super) struct Lsp {
    /// Many clients pass this; standard input and output are always used
    #[arg(long, hide = true)]
    stdio: bool,
    #[command(flatten)]
    reading: Reading,
}

const COMPLETIONS_EXAMPLES: &str = "\
Examples, each for the shell's start-up file:
  source <(sem completions bash)
  source <(sem completions zsh)
  sem completions fish | source
  sem completions powershell | Out-String | Invoke-Expression";

#[derive(Args)]
#[command(after_help = COMPLETIONS_EXAMPLES)]
pub(super) struct Completions {
    /// The shell
    shell: Shell,
}

pub(super) fn lsp(arguments: Lsp) -> Result<Status, Error> {
    let (options, input) = (arguments.reading.options()?, BufReader::new(io::stdin()));
    let options_for = |path: &Path| Ok(Finder::new(options.clone()).file(path)?.options);
    // The protocol asks for status 1 when a client leaves without a shutdown.
    let was_shut_down = sem_lsp::serve(&options_for, input, &mut io::stdout().lock())?;
    Ok(if was_shut_down { Status::Fine } else { Status::Rejected })
}

pub(super) fn completions(arguments: Completions) -> Result<Status, Error> {
    let mut script = Vec::new();
    clap_complete::generate(arguments.shell, &mut offering_names(), "sem", &mut script);
    terminal::conclude(&String::from_utf8_lossy(&script), Status::Fine)
}

/// The command line with the names of languages, dialects and switches, which `sem` itself checks
/// later, so as to say more about a wrong one.
fn offering_names() -> clap::Command {
    let languages = sem_driver::languages::descriptions;
    let offer = |argument: clap::Arg| {
        let names: sem_core::Set<_> = match argument.get_id().as_str() {
            "lang" => languages().map(|language| language.name).collect(),
            "dialect" | "name" => {
                languages().flat_map(|own| own.dialects).map(|own| own.name).collect()
            }
            "set" => languages().flat_map(|own| own.switches).map(|own| own.name).collect(),
            "with" => languages().flat_map(|own| own.options).map(|own| own.name).collect(),
            _ => return argument,
        };
        argument.value_parser(Vec::from_iter(names))
    };
    let in_command = |command: clap::Command| command.mut_args(offer);
    Arguments::command().mut_subcommands(|command| in_command(command).mut_subcommands(in_command))
}
