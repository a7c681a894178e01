//! What `sem` writes, read by the tools that it is for. These are ignored unless asked for.

use std::path::PathBuf;
use std::process::Command;

use crate::{EXAMPLES, Folder, MARKUP, root, with_sem_on_the_path};

fn examples_and(others: &[(&str, &str)]) -> Folder {
    let folder = Folder::with(others);
    for name in EXAMPLES.iter().chain(&["Mistake.java"]) {
        std::fs::copy(root().join("fixtures/examples").join(name), folder.0.path().join(name))
            .unwrap();
    }
    folder
}

#[track_caller]
fn succeeds(command: &mut Command) -> String {
    let output = command.output().unwrap();
    let (out, err) =
        (String::from_utf8_lossy(&output.stdout), String::from_utf8_lossy(&output.stderr));
    assert!(output.status.success(), "{command:?}\n{out}{err}");
    out.into()
}

impl Folder {
    /// Runs a tool on what `sem` prints, and returns what the tool prints.
    #[track_caller]
    fn feed(&self, arguments: &str, tool: &[&str]) -> String {
        std::fs::write(self.0.path().join("printed.tex"), self.sem(arguments).out).unwrap();
        succeeds(
            Command::new(tool[0]).args(&tool[1..]).arg("printed.tex").current_dir(self.0.path()),
        )
    }
}

#[test]
#[ignore = "needs pdflatex and bussproofs"]
fn derivations_compile_and_fit_their_pages() {
    let deep = format!("{}true{}", "add1(".repeat(500), ")".repeat(500));
    let long = format!("begin {}skip end", "write(1 + 2);".repeat(2_000));
    let others = [
        ("A_%.java", MARKUP),
        ("deep.eopl", &deep),
        ("long.mpas", &long),
        ("bad.nl", "start: def {"),
    ];
    let folder = examples_and(&others);
    for name in EXAMPLES.into_iter().chain(["Mistake.java"]).chain(others.map(|(name, _)| name)) {
        let log = folder.feed(
            &format!("derive {name} --format latex"),
            &["pdflatex", "-halt-on-error", "-interaction=nonstopmode"],
        );
        assert!(log.contains("Output written") && !log.contains("Overfull"), "{name}: {log}");
    }
}

#[test]
#[ignore = "needs Graphviz"]
fn graphviz_reads_every_diagram() {
    let folder = examples_and(&[
        ("A.java", MARKUP),
        ("B.java", "class A extends B {} class B extends A {}"),
    ]);
    for name in EXAMPLES.into_iter().chain(["A.java", "B.java"]) {
        for stage in ["ast", "symbols", "hierarchy"] {
            let drawn =
                folder.feed(&format!("show {stage} {name} --format dot"), &["dot", "-Tsvg"]);
            let own = folder.sem(&format!("show {stage} {name} --format svg")).out;
            assert_eq!(
                drawn.matches("class=\"node\"").count(),
                own.matches("font-weight=\"bold\"").count()
            );
        }
    }
    let drawn = folder.feed("show ast A.java --format dot", &["dot", "-Tsvg"]);
    assert!(drawn.contains("alert(1)&gt;]]&gt;&amp;amp; \\end{"), "{drawn}");
}

/// A record inside its variable, and a frame that reaches another by its static link.
const NESTED: &str = "begin
  var box: record open: boolean; size: integer end;
  proc outer = begin
    var step: integer;
    proc inner =
      with box do
        size := size + step;
    step := 2;
    inner
  end;
  with box do size := 1;
  outer
end";

/// Two `out` parameters that name one variable.
const ALIASES: &str = "def twice(out integer a, b): void {
  a << a + 1;
  b << b + 1;
}
start: def main(): void {
  integer x << 4;
  twice(x, x);
}";

#[test]
#[ignore = "needs Chromium, and `npm ci` in tests/browser"]
fn the_page_works_in_a_browser() {
    let own = [("Markup.java", MARKUP), ("nested.mpas", NESTED), ("aliases.nl", ALIASES)];
    let folder = examples_and(&own);
    for name in EXAMPLES.into_iter().chain(["Mistake.java"]).chain(own.map(|it| it.0)) {
        folder.sem(&format!("report {name} -o {name}.html"));
    }
    std::fs::write(
        folder.0.path().join("tree.svg"),
        folder.sem("show ast Markup.java --format svg").out,
    )
    .unwrap();
    succeeds(
        Command::new("node")
            .arg(root().join("tests/browser/page.test.js"))
            .env("PAGES", folder.0.path()),
    );
}

#[test]
#[ignore = "needs valgrind"]
fn native_code_is_clean_under_valgrind_on_the_fixtures() {
    let flags = ["--quiet", "--error-exitcode=9", "--leak-check=full"];
    let is_clean = |files: &[PathBuf]| {
        let printed = succeeds(
            Command::new("valgrind")
                .args(flags)
                .args(["--errors-for-leak-kinds=definite", env!("CARGO_BIN_EXE_sem")])
                .args(["test", "--backend", "native", "--jobs", "1"])
                .args(files),
        );
        assert!(printed.contains("no fault in"), "{printed}");
    };
    let all = walkdir::WalkDir::new(root().join("fixtures")).sort_by_file_name().into_iter();
    let all = all.map(|entry| entry.unwrap().into_path()).filter(|path| path.is_file());
    // All of them take five minutes.
    let step = if std::env::var_os("SEM_VALGRIND_ALL").is_some() { 1 } else { 15 };
    let files: Vec<_> = all.step_by(step).collect();
    // valgrind runs one thread at a time.
    let (first, second) = files.split_at(files.len() / 2);
    std::thread::scope(|scope| {
        scope.spawn(|| is_clean(first));
        is_clean(second);
    });
}

#[test]
#[ignore = "needs Neovim"]
fn neovim_shows_a_mistake_in_each_language_and_applies_its_fix() {
    let files = [
        ("A.java", "class A { static void main() { int total;\n /* é😀 */ totl = 1; } }\n"),
        ("a.nl", "integer total; start: def f(): void {\n (\"é😀\", totl) -->; }\n"),
        ("a.dd", "fun main() ret total: int total := 1\n { é😀 } total := totl end fun\n"),
        ("a.mpas", "begin var total: integer;\n (* é😀 *) totl := 1 end\n"),
        ("a.eopl", "let total = 1 in\n add1(totl)\n"),
    ];
    let folder = Folder::with(&files);
    for (name, text) in files {
        succeeds(
            with_sem_on_the_path(Command::new("nvim"))
                .args(["--headless", "-n", "-i", "NONE", "-u"])
                .arg(root().join("editors/neovim/sem.lua"))
                .arg("-S")
                .arg(root().join("cli/tests/command/lsp/neovim.lua"))
                .arg(name)
                .env("XDG_CACHE_HOME", folder.0.path())
                .current_dir(folder.0.path()),
        );
        assert_eq!(folder.read(name), text.replace("totl", "total"));
    }
}

#[test]
#[ignore = "needs Node.js, and `npm ci` in editors/vscode"]
fn the_extension_for_vs_code_is_packaged_with_its_client_and_knows_every_extension() {
    let (folder, extension) = (Folder::with(&[]), root().join("editors/vscode"));
    let package = folder.0.path().join("sem.vsix");
    succeeds(
        Command::new("npm")
            .args(["run", "package", "--", "--out"])
            .arg(&package)
            .current_dir(&extension),
    );
    let archive = String::from_utf8_lossy(&std::fs::read(package).unwrap()).into_owned();
    assert!(
        archive.contains("extension/extension.js")
            && archive.contains("vscode-languageclient/node")
    );

    let read = |name| std::fs::read_to_string(extension.join(name)).unwrap();
    let (manifest, script) = (read("package.json"), read("extension.js"));
    for language in sem::LANGUAGES.iter().map(|language| language.description()) {
        assert!(
            manifest.contains(&format!("\"id\": \"{}\"", language.name))
                && script.contains(language.name)
        );
        let mut own = language.extensions.iter().filter(|&&own| own != "java");
        assert!(own.all(|own| manifest.contains(&format!("\".{own}\""))), "{}", language.name);
    }
}

#[test]
#[ignore = "needs bash"]
fn bash_completes_commands_and_dialects() {
    let completed = |line: &str| {
        let script = format!(
            "source <(sem completions bash); COMP_WORDS=({line}); COMP_CWORD=$((${{#COMP_WORDS[@]}} - 1))
             _sem sem \"${{COMP_WORDS[-1]}}\" \"${{COMP_WORDS[-2]}}\"; echo \"${{COMPREPLY[@]}}\""
        );
        succeeds(with_sem_on_the_path(Command::new("bash")).args(["-c", &script]))
    };
    assert_eq!(completed("sem der"), "derive\n");
    assert_eq!(completed("sem check --dialect eo"), "eopl2 eopl3\n");
}
