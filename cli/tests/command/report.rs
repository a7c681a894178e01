//! `sem report`, as far as it can be tested without a browser.

use serde_json::Value;

use crate::{Folder, INVALID, MARKUP, VALID, sem};

fn run_in(page: &str) -> Value {
    let data = page
        .split_once(r#"type="application/json">"#)
        .unwrap()
        .1
        .split_once("</script>")
        .unwrap()
        .0;
    serde_json::from_str::<Value>(data).unwrap()["run"].take()
}

fn output_of(run: &Value) -> String {
    run["steps"].as_array().unwrap().iter().map(|step| step[1].as_str().unwrap()).collect()
}

#[test]
fn the_page_refers_to_nothing_outside_itself_and_keeps_markup_as_text() {
    let page = Folder::with(&[("A.java", MARKUP)]).sem("report A.java -o -").out;
    assert!(!page.contains("<img") && !page.contains("href=") && !page.contains("@import"));
    assert!(output_of(&run_in(&page)).starts_with("</script><img"));
}

#[test]
fn the_run_takes_a_call_and_input() {
    let folder = Folder::with(&[
        ("a.dd", "fun twice(n: int) ret r: int r := 2 * n end fun"),
        ("a.mpas", "begin var n: integer; read(n); write(n + 1) end"),
        ("in.txt", "8"),
    ]);
    let printed =
        |arguments, input| output_of(&run_in(&sem(folder.0.path(), arguments, input).out));
    assert_eq!(printed("report a.dd --call twice(21) -o -", ""), "42\n");
    assert_eq!(printed("report a.mpas -o -", "6"), "7\n");
    assert_eq!(printed("report a.mpas -o - --input in.txt", ""), "9\n");
    folder.sem("report a.dd -o -").prints(&["has no `main`, so it does not run"]);
}

#[test]
fn a_closure_shows_the_binding_that_it_holds() {
    let program = "let x = 5 in let f = proc (int y) +(x, y) in let x = 7 in (f x)";
    let run = run_in(&Folder::with(&[("a.eopl", program)]).sem("report a.eopl -o -").out);
    let changes =
        run["steps"].as_array().unwrap().iter().flat_map(|step| step[2].as_array().unwrap());
    let text = |id: &Value| id.as_u64().map(|id| run["texts"][id as usize].as_str().unwrap());
    // A change of kind 1 sets a row, and box 0 is the program's frame.
    let mut rows = changes.filter(|change| change[0] == 1 && change[1] != 0);
    assert!(rows.any(|row| (text(&row[3]), text(&row[4])) == (Some("x"), Some("5"))), "{run}");
}

#[test]
fn a_counter_is_never_seen_past_its_last_value() {
    let program = "start: def main(): void { for i << 71 to 72 loop { } }";
    let run = run_in(&Folder::with(&[("a.nl", program)]).sem("report a.nl -o -").out);
    let texts = run["texts"].as_array().unwrap();
    assert!(texts.contains(&"72".into()) && !texts.contains(&"73".into()), "{run}");
}

#[test]
fn a_loop_that_changes_nothing_is_cut_short() {
    let folder = Folder::with(&[("a.mpas", "begin var n: integer; while true do n := 1 end")]);
    folder.sem("report a.mpas -o -").prints(&["more than 1,000,000 statements"]);
}

#[test]
fn a_page_is_written_whatever_the_status() {
    let folder = Folder::with(&[
        ("A.java", VALID),
        ("B.java", INVALID),
        ("c.mpas", "begin write(1 div 0) end"),
    ]);
    for (file, status, words) in [
        ("A.java", 0, "has ended"),
        ("B.java", 1, "is rejected"),
        ("c.mpas", 3, "division by zero"),
    ] {
        assert_eq!(folder.sem(&format!("report {file} -o out/page.html")).status, status);
        assert!(folder.read("out/page.html").contains(words), "{file}");
    }
    folder.sem("report A.java -o ./A.java").is_usage_error("would overwrite");
}

#[test]
fn an_endless_run_is_cut_short_and_a_step_costs_only_its_changes() {
    let growing = "begin type p = ptr r; type r = record next: p end; var a: p; var b: p; a := nil;
        while true do begin new(b); b^.next := a; a := b end end";
    let folder = Folder::with(&[("a.mpas", growing), ("b.mpas", "begin while true do skip end")]);
    let page = folder.sem("report a.mpas -o -");
    let run = run_in(&page.out);
    assert!(page.status == 0 && run["isCut"] == true && page.out.len() < 6_000_000);
    assert_eq!(run["steps"].as_array().unwrap().len(), 100_000);
    assert_eq!(run_in(&folder.sem("report b.mpas -o -").out)["isCut"], true);
}

#[test]
fn a_recorded_run_prints_what_a_plain_one_does() {
    let mut compared = 0;
    for entry in walkdir::WalkDir::new(crate::root().join("fixtures")).sort_by_file_name() {
        let path = entry.unwrap().into_path();
        let text = std::fs::read_to_string(&path).unwrap_or_default();
        if text.contains("~ output") {
            let (folder, name) =
                (path.parent().unwrap(), path.file_name().unwrap().to_str().unwrap());
            let (plain, page) = (
                sem(folder, &format!("run {name}"), "1"),
                sem(folder, &format!("report {name} -o -"), "1"),
            );
            let run = run_in(&page.out);
            if run["isCut"] == false && [0, 3].contains(&plain.status) {
                assert_eq!((output_of(&run), page.status), (plain.out, plain.status), "{name}");
                compared += 1;
            }
        }
    }
    assert!(compared > 50, "{compared}");
}
