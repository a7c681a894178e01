//! Tests against other people's tools. They are ignored unless asked for, since they need a JDK.

use std::process::{Command, Output};

use sem::Options;
use sem::fixture::Fixture;

fn jdk(tool: &str, arguments: &[&str], folder: &std::path::Path) -> Output {
    Command::new(tool)
        .args(arguments)
        .current_dir(folder)
        .output()
        .unwrap_or_else(|error| panic!("cannot run {tool}: {error}"))
}

#[test]
#[ignore = "needs a JDK"]
fn java_compiles_every_valid_appel_fixture_and_prints_the_same() {
    let mut compared = 0;
    for source in sem_tests::fixtures("minijava") {
        let options = Fixture::new(&source, &Options::default()).unwrap().options().clone();
        let (name, text, mut output) =
            (source.name().to_string(), source.text().to_string(), Vec::new());
        let run = sem::run(source, &options, &mut std::io::empty(), &mut output).unwrap();
        if run.report.dialect != Some("appel") || !run.report.is_accepted() {
            continue;
        }
        let folder = tempfile::tempdir().unwrap();
        std::fs::write(folder.path().join("Program.java"), &text).unwrap();
        let compiled = jdk("javac", &["-encoding", "UTF-8", "Program.java"], folder.path());
        assert!(compiled.status.success(), "{name}: {}", String::from_utf8_lossy(&compiled.stderr));

        let program = &run.report.checked.program;
        let main = program
            .functions
            .iter()
            .find(|function| function.name == "main" && function.parameters.is_empty());
        let ran = jdk(
            "java",
            &["-cp", ".", &program.types.classes[main.unwrap().class.unwrap()].name],
            folder.path(),
        );
        assert_eq!(
            String::from_utf8_lossy(&ran.stdout).replace('\r', ""),
            String::from_utf8_lossy(&output),
            "{name}"
        );
        assert_eq!(ran.status.success(), run.error.is_none(), "{name}");
        compared += 1;
    }
    assert!(compared >= 10, "only {compared} valid fixtures");
}
