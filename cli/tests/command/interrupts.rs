//! Ctrl-C and `timeout`: what was printed is kept, and the status is never 0.

use std::io::Read;
use std::os::unix::process::ExitStatusExt;
use std::process::{Child, Command};

use crate::{Folder, command};

fn send(signal: &str, child: &Child) {
    Command::new("sh").args(["-c", &format!("kill -{signal} {}", child.id())]).status().unwrap();
}

#[test]
fn a_run_shows_its_output_as_it_goes_and_ends_by_the_signal() {
    let folder = Folder::with(&[(
        "hang.nl",
        "start: def main(): void { (\"so far\") -->; while true loop { } }",
    )]);
    for (flags, signal, number) in [("", "TERM", 15), ("--backend native", "INT", 2)] {
        let mut child = command(folder.0.path(), &format!("run hang.nl {flags}")).spawn().unwrap();
        let mut printed = [0; 6];
        child.stdout.as_mut().unwrap().read_exact(&mut printed).unwrap();
        send(signal, &child);
        assert_eq!((&printed, child.wait().unwrap().signal()), (b"so far", Some(number)));
    }
}

#[test]
fn an_interrupted_campaign_does_not_pass() {
    let folder = Folder::with(&[]);
    let mut child = command(folder.0.path(), "fuzz --lang eopl --time 600").spawn().unwrap();
    child.stdout.as_mut().unwrap().read_exact(&mut [0; 4]).unwrap();
    send("INT", &child);
    assert!(!child.wait_with_output().unwrap().status.success());
}

#[test]
fn interrupted_generation_leaves_only_whole_files() {
    let folder = Folder::with(&[]);
    let mut child =
        command(folder.0.path(), "generate --lang eopl --count 20000 --out s").spawn().unwrap();
    while folder.paths("s").len() < 10 {
        std::thread::sleep(std::time::Duration::from_millis(5));
    }
    send("INT", &child);
    assert!(!child.wait().unwrap().success());
    let files = folder.paths("s");
    assert!(files.iter().all(|name| name.ends_with(".eopl")), "{files:?}");
    folder.sem("test s").prints(&[&format!("no fault in {} tests", files.len())]);
}
