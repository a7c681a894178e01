//! No command replaces a file of the user's, or leaves half of one.

use crate::{Folder, INVALID, VALID};

impl Folder {
    /// The files below a folder, hidden ones too.
    pub(crate) fn paths(&self, folder: &str) -> Vec<String> {
        let root = self.0.path().join(folder);
        let entries = walkdir::WalkDir::new(&root).sort_by_file_name().into_iter().flatten();
        let name =
            |it: walkdir::DirEntry| it.path().strip_prefix(&root).unwrap().display().to_string();
        entries.filter(|it| it.file_type().is_file()).map(name).collect()
    }
}

#[test]
fn a_report_replaces_only_a_page_of_its_own() {
    let folder = Folder::with(&[
        ("A.java", VALID),
        ("B.java", INVALID),
        ("mine.html", "<!doctype html>\n<title>"),
    ]);
    for name in ["B.java", "mine.html"] {
        let before = folder.read(name);
        folder.sem(&format!("report A.java -o {name}")).is_usage_error("--force");
        assert_eq!(folder.read(name), before);
    }
    folder.sem("report A.java -o A.java --force").is_usage_error("overwrite the program");
    assert_eq!(folder.sem("report B.java -o mine.html --force").status, 1);
    assert_eq!(folder.sem("report A.java -o mine.html").status, 0);
    assert!(folder.read("mine.html").contains("<title>A.java"));
    assert_eq!(folder.paths("."), ["A.java", "B.java", "mine.html"]);
}

#[cfg(unix)]
#[test]
fn a_write_that_fails_leaves_the_old_file() {
    let folder = Folder::with(&[("A.java", VALID), ("page.html", "old")]);
    let mut shell = crate::with_sem_on_the_path(std::process::Command::new("sh"));
    let script = "trap '' XFSZ; ulimit -f 1; sem report A.java -o page.html --force";
    let ended = shell.args(["-c", script]).current_dir(folder.0.path()).output().unwrap();
    assert_eq!((ended.status.code(), &*folder.read("page.html")), (Some(2), "old"));
    assert_eq!(folder.paths("."), ["A.java", "page.html"]);
}

#[cfg(unix)]
#[test]
fn fuzzing_again_keeps_an_edited_case() {
    let folder = Folder::with(&[]);
    let fuzz = || {
        folder.sem("fuzz --lang eopl --seed 1 --cases 2 --jobs 1 --against 'true {}' --format json")
    };
    let name = fuzz().list("tests")[0]["name"].as_str().unwrap().to_string();
    let (saved, text) = (folder.paths("sem-fuzz"), folder.read(&name));
    fuzz();
    assert_eq!(folder.paths("sem-fuzz"), saved);
    std::fs::write(folder.0.path().join(&name), "edited").unwrap();
    let other = fuzz().list("tests")[0]["name"].as_str().unwrap().to_string();
    assert_eq!([folder.read(&name), folder.read(&other)], ["edited".into(), text]);
}

#[cfg(unix)]
#[test]
fn a_compilers_outputs_stay_in_its_scratch_folder() {
    let compiler = "sem check \"$1\" || exit; for last; do :; done; to=${last#--output=}\n\
                    if [ -d \"$to\" ]; then to=$to/prog; fi; cp \"$1\" \"$to\"";
    let runner = "if [ -d \"$1\" ]; then set -- \"$1/prog\"; fi; sem run --lang minijava \"$1\"";
    for (flags, place) in [
        ("-o build/prog", "build/prog"),
        ("-o ./build/new", "build/new"),
        ("--output=build/{name}.s", "build/{name}.s"),
        ("build/prog", "./build/prog"),
        ("build", "build/prog"),
        ("-d build", "build"),
        ("-d .", "."),
        ("-o ../work/build/prog", "../work/build/prog"),
        ("-o HERE/build/prog", "HERE/build/prog"),
    ] {
        let files = [
            ("work/cc.sh", compiler),
            ("work/run.sh", runner),
            ("work/build/prog", "mine"),
            ("work/good/A.java", VALID),
        ];
        let folder = Folder::with(&files);
        let (before, here) =
            (folder.paths("."), folder.0.path().canonicalize().unwrap().join("work"));
        let arguments =
            format!("test good --against 'sh cc.sh {{}} {flags}' --run-with 'sh run.sh {place}'");
        crate::sem(&here, &arguments.replace("HERE", here.to_str().unwrap()), "")
            .prints(&["no fault in 1 test"]);
        assert_eq!(
            (folder.paths("."), &*folder.read("work/build/prog")),
            (before, "mine"),
            "{flags}"
        );
    }
}

#[cfg(unix)]
#[test]
fn a_word_that_only_matches_a_folder_is_left_alone() {
    let folder = Folder::with(&[
        ("newlang/valid1.nl", "start: def main(): void { }"),
        ("tools/check.sh", "sem check \"$1\""),
        ("in.sh", "sh \"$2/check.sh\" \"$3\""),
    ]);
    for command in
        ["sem check --lang newlang {}", "sem check {} --lang=newlang", "sh in.sh --with tools {}"]
    {
        folder.sem(&format!("test newlang --against '{command}'")).prints(&["no fault in 1 test"]);
    }
}
