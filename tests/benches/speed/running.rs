//! Both back ends beside Lua, Java and C, on programs that must all print the same.

use std::path::Path;
use std::process::Command;

use crate::process::{best, once};
use crate::{Bench, Fallible};

#[derive(Clone, Copy, PartialEq)]
enum Runner {
    Interpreter,
    Native,
    Lua,
    LuaJit,
    JavaInterpreter,
    Java,
    Gcc,
}

use Runner::{Gcc, Interpreter, Java, JavaInterpreter, Lua, LuaJit, Native};

/// The seconds that each runner takes on one program, of those that can run it.
struct Times {
    program: String,
    seconds: Vec<(Runner, f64)>,
}

pub(crate) fn report(bench: &Bench) -> Fallible<()> {
    let mut programs = bench.files("programs")?;
    programs.retain(|path| sem::Options::default().selects(path));
    let all: Vec<_> = programs.iter().map(|path| measure(bench, path)).collect::<Fallible<_>>()?;
    print_table(&all, Interpreter, &[Lua, LuaJit, JavaInterpreter]);
    print_table(&all, Native, &[Java, Gcc, Interpreter]);
    Ok(())
}

fn measure(bench: &Bench, path: &Path) -> Fallible<Times> {
    let program = path.file_name().unwrap_or_default().display().to_string();
    eprintln!("measuring {program}");
    let (mut seconds, mut agreed) = (Vec::new(), None);
    for runner in [Lua, LuaJit, Interpreter, Native, JavaInterpreter, Java, Gcc] {
        let Some(mut command) = runner.prepare(bench, path)? else { continue };
        let measured = best(&mut command)?;
        if *agreed.get_or_insert_with(|| measured.output.clone()) != measured.output {
            return Err(format!("{} prints something else for {program}", runner.title()).into());
        }
        seconds.push((runner, measured.seconds));
    }
    Ok(Times { program, seconds })
}

impl Runner {
    fn title(self) -> &'static str {
        match self {
            Interpreter => "interpreter",
            Native => "native",
            Lua => "lua5.4",
            LuaJit => "`luajit -joff`",
            JavaInterpreter => "`java -Xint`",
            Java => "java",
            Gcc => "`gcc -O2`",
        }
    }

    /// The command that runs a program or its twin, if there is one. A peer's compiling is not timed.
    fn prepare(self, bench: &Bench, program: &Path) -> Fallible<Option<Command>> {
        let (lua, c) = (program.with_extension("lua"), program.with_extension("c"));
        Ok(Some(match self {
            Interpreter => command(&bench.sem, &["run"], program),
            Native => command(&bench.sem, &["run", "--backend", "native"], program),
            Lua => command("lua5.4", &[], lua),
            LuaJit => command("luajit", &["-joff"], lua),
            Java | JavaInterpreter if program.extension().is_some_and(|own| own == "java") => {
                once(&mut bench.javac(program))?;
                let mode = if self == Java { "-Xmixed" } else { "-Xint" };
                let mut java = command("java", &[mode, "-cp"], bench.scratch.path());
                java.args(program.file_stem());
                java
            }
            Gcc if c.exists() => {
                let executable = bench.scratch.path().join("twin");
                once(command("gcc", &["-O2", "-o"], &executable).arg(c))?;
                Command::new(executable)
            }
            Java | JavaInterpreter | Gcc => return Ok(None),
        }))
    }
}

fn command(tool: impl AsRef<Path>, flags: &[&str], file: impl AsRef<Path>) -> Command {
    let mut command = Command::new(tool.as_ref());
    command.args(flags).arg(file.as_ref());
    command
}

impl Times {
    fn of(&self, wanted: Runner) -> Option<f64> {
        self.seconds.iter().find(|(runner, _)| *runner == wanted).map(|&(_, seconds)| seconds)
    }

    fn ratio(&self, own: Runner, peer: Runner) -> Option<f64> {
        Some(self.of(own)? / self.of(peer)?)
    }
}

fn print_table(all: &[Times], own: Runner, peers: &[Runner]) {
    let cells = |cell: &dyn Fn(Runner) -> String| -> String {
        peers.iter().map(|&peer| format!(" {} |", cell(peer))).collect()
    };
    let figure = |value: Option<f64>| value.map(|value| format!("{value:.2}")).unwrap_or_default();
    let headings = cells(&|peer| format!("÷ {}", peer.title()));
    println!("| Program | Seconds, {} |{headings}", own.title());
    println!("|---|--:|{}", "--:|".repeat(peers.len()));
    for times in all {
        let ratios = cells(&|peer| figure(times.ratio(own, peer)));
        println!("| `{}` | {} |{ratios}", times.program, figure(times.of(own)));
    }
    let mean = |peer| geometric_mean(all.iter().filter_map(|times| times.ratio(own, peer)));
    println!("| **Geometric mean** | |{}\n", cells(&|peer| format!("**{:.2}**", mean(peer))));
}

fn geometric_mean(ratios: impl Iterator<Item = f64>) -> f64 {
    let logarithms: Vec<_> = ratios.map(f64::ln).collect();
    (logarithms.iter().sum::<f64>() / logarithms.len() as f64).exp()
}
