//! Tests against other people's tools. They are ignored unless asked for, since they need a JDK.

use std::process::{Command, Output};

use sem::internals::Fixture;
use sem::{Case, Options};
use sem_core::ir::FuncId;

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
        if options.resolve(&source).unwrap().dialect().to_string() != "appel" {
            continue;
        }
        let (name, text, mut output) =
            (source.name().to_string(), source.text().to_string(), Vec::new());
        let run = sem::run(source, &options, &mut std::io::empty(), &mut output).unwrap();
        if !run.report.is_accepted() {
            continue;
        }
        let folder = tempfile::tempdir().unwrap();
        std::fs::write(folder.path().join("Program.java"), &text).unwrap();
        let compiled = jdk("javac", &["-encoding", "UTF-8", "Program.java"], folder.path());
        assert!(compiled.status.success(), "{name}: {}", String::from_utf8_lossy(&compiled.stderr));

        // Some fixtures recurse deeper than the default stack allows.
        let ran = jdk("java", &["-Xss256m", "-cp", ".", main_class(&run.report)], folder.path());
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

fn main_class(report: &sem::Report) -> &str {
    let program = &report.checked.program;
    let is_main =
        |id: FuncId| program.functions[id].name == "main" && program.receiver(id).is_none();
    let main = program.functions.indices().find(|&id| is_main(id)).map(|id| &program.functions[id]);
    &program.types.classes[main.unwrap().class.unwrap()].name
}

#[test]
#[ignore = "needs a JDK"]
fn java_agrees_on_500_generated_programs_and_their_twins() {
    java_agrees("appel", 500);
}

/// `unc2024` is left out, since its `println` writes bytes.
#[test]
#[ignore = "needs a JDK"]
fn java_agrees_on_the_generated_programs_of_the_courses_that_follow_the_textbook() {
    let count = std::env::var("SEM_JAVA_CASES").map_or(30, |count| count.parse().unwrap());
    for dialect in ["ucla", "athens", "tau", "uw2017", "bth2024", "kth2014", "unc2022", "kit"] {
        java_agrees(dialect, count);
    }
}

fn java_agrees(dialect: &str, count: u64) {
    let (options, scratch) =
        (sem_tests::options(&format!("minijava/{dialect}")), tempfile::tempdir().unwrap());
    let cases = sem::cases(&options).unwrap();
    let cases: Vec<_> = (0..count).map(|number| cases.case(1, number).unwrap()).collect();
    let write = |folder: &str, name: &str, text: &str| {
        std::fs::create_dir_all(scratch.path().join(folder)).unwrap();
        std::fs::write(scratch.path().join(folder).join(name), text).unwrap();
    };
    let (mut folders, mut outputs) = (Vec::new(), Vec::new());
    for (number, case) in cases.iter().enumerate() {
        let ((run, output), [valid, twin]) = (
            sem_tests::run(&options, &case.valid()),
            ["valid", "twin"].map(|kind| format!("{kind}{number}")),
        );
        write(&valid, "Main.java", &case.valid());
        write(&valid, "main", main_class(&run.report));
        write(&twin, "Main.java", &case.twin().text);
        folders.extend([valid, twin]);
        outputs.push(output);
    }
    let batch = sem_tests::root().join("tests/java/Batch.java");
    let arguments: Vec<_> =
        [batch.to_str().unwrap()].into_iter().chain(folders.iter().map(String::as_str)).collect();
    let ran = jdk("java", &arguments, scratch.path());
    assert!(ran.status.success(), "{}", String::from_utf8_lossy(&ran.stderr));

    let read = |folder: &str, name| {
        std::fs::read_to_string(scratch.path().join(folder).join(name))
            .ok()
            .map(|text| text.replace('\r', ""))
    };
    for ((case, output), [valid, twin]) in cases.iter().zip(outputs).zip(folders.as_chunks().0) {
        assert_eq!(
            read(valid, "output"),
            Some(output),
            "{dialect}: {:?}{case:?}",
            read(valid, "errors")
        );
        assert!(
            read(twin, "errors").is_some() || may_be_valid_java(case),
            "{dialect}: javac accepts the twin of{case:?}"
        );
    }
}

/// Whether a twin's fault is one of the ways in which its dialect is less than Java.
fn may_be_valid_java(case: &Case) -> bool {
    let twin = case.twin();
    let line = twin.text.lines().nth(twin.line.unwrap() as usize - 1).unwrap_or_default();
    match case.fault.code.trim_start_matches("minijava::") {
        "not-in-dialect" | "main-parameter" | "duplicate-method" | "override-signature"
        | "parent-order" | "main-parent" | "duplicate-main" | "missing-main" | "main-call"
        | "unusable-string" | "not-instantiable" | "member-clash" | "reserved-name" => true,
        "duplicate-field" => !case.cases().dialect().meets("field-hiding"),
        "unassigned-local" => case.cases().dialect().meets("unassigned=plain"),
        "missing-return" => !case.cases().dialect().meets("return=end"),
        "not-assignable" => line.trim_start().starts_with('('),
        "not-an-object" => line.contains(".length"),
        // Java widens an `int` to a `double`, and mixes the two.
        "assignment-type" | "return-type" | "operand-type" | "argument-type"
            if case.cases().dialect().meets("numbers=double") =>
        {
            true
        }
        "unknown-name" => line.contains("System") || line.contains("null") || line.contains("A."),
        "syntax" => {
            !line.ends_with(",;")
                && line.matches([')', ']']).count() <= line.matches(['(', '[']).count()
        }
        "bad-token" => !line.contains(['#', '@', '\\']),
        "argument-type" => line.contains("System.out.println("),
        "unknown-class" => {
            ["Object", "String", "System", "char"].iter().any(|name| line.contains(name))
        }
        _ => false,
    }
}
