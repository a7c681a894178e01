//! `sem library`: the model answers, and the test of an implementation against them.

use crate::Folder;

fn model(name: &str) -> String {
    Folder::with(&[]).sem(&format!("library show {name}")).out
}

/// A queue in a ring, whose operations take their arguments in another order than the library's.
const RING: &str = "implement Queue of T where
type Queue of T = tuple items: array [0..N-1] of T; start, size: nat end tuple
fun empty_queue() ret q: Queue of T q.start := 0; q.size := 0 end fun
proc enqueue(in e: T, in/out q: Queue of T)
  q.items[(q.start + q.size) mod N] := e
  q.size := q.size + 1
end proc
fun first(q: Queue of T) ret e: T e := q.items[q.start] end fun
proc dequeue(in/out q: Queue of T) q.start := (q.start + 1) mod N; q.size := q.size - 1 end proc
fun is_empty_queue(q: Queue of T) ret b: bool b := q.size = 0 end fun
";

#[test]
fn each_model_answer_has_no_diagnostic_and_passes_its_own_test() {
    let names = Folder::with(&[]).sem("library show").out;
    assert_eq!(names, "List\nStack\nQueue\nSet\nTree\n");
    for name in names.lines() {
        let folder = Folder::with(&[("own.dd", &model(name))]);
        assert_eq!(folder.sem("check --dialect course --deny warnings own.dd").status, 0, "{name}");
        let tested = folder.sem("library test own.dd --cases 30 --format json");
        assert_eq!((tested.status, tested.list("remarks").len()), (0, 0), "{}", tested.out);
    }
    Folder::with(&[]).sem("library show Stak").is_usage_error("Stack");
}

#[test]
fn a_sound_implementation_passes_however_it_is_written() {
    let on_a_list = "Here the stack is a list, with its top at the back.
implement Stack of T where
type Stack of T = List of T
fun empty_stack() ret s: Stack of T s := empty() end fun
proc push(in e: T, in/out s: Stack of T) addr(s, e) end proc
fun top(s: Stack of T) ret e: T e := index(s, length(s) - 1) end fun
proc pop(in/out s: Stack of T) take(s, length(s) - 1) end proc
proc destroy(in/out s: Stack of T) destroy(s) end proc
That is all.";
    // The second list gives its cells away, and `get` gives the newest member.
    let sharing = model("List").replace("copy_list(other)", "other");
    let newest = model("Set").replace("last->next := new", "new->next := s; s := new");
    let files =
        [("ring.dd", RING), ("notes.txt", on_a_list), ("list.dd", &sharing), ("set.dd", &newest)];
    for (name, _) in files {
        let tested = Folder::with(&files).sem(&format!("library test {name} --cases 60"));
        assert_eq!(tested.status, 0, "{}{}", tested.out, tested.err);
    }
}

#[test]
fn a_planted_bug_is_found_and_shrunk() {
    let [stack, queue, list, set, tree] = ["Stack", "Queue", "List", "Set", "Tree"].map(model);
    // The implementation, what is changed in it, the problem, and the most calls that it takes to show.
    let bugs = [
        (&*stack, ["  free(old)\n", "  old := old\n"], "runtime::leak", 3),
        (&stack, ["new->next := s", "new->next := null"], "runtime::leak", 4),
        (
            &stack,
            ["  s := s->next\n  free(old)", "  free(old)\n  s := s->next"],
            "runtime::dangling",
            3,
        ),
        (&stack, ["    last->next := null\n", ""], "runtime::unassigned", 5),
        (&queue, ["last->next := new", "new->next := q; q := new"], "result", 4),
        (&queue, ["do last := last->next od", "do skip od"], "limit::steps", 4),
        (RING, ["(q.start + 1) mod N", "q.start + 1"], "runtime::index", 15),
        (RING, ["(q.start + q.size) mod N", "q.size"], "runtime::unassigned", 5),
        (&list, ["kept := 1", "kept := 0"], "result", 5),
        (&list, ["dropped < n", "dropped <= n"], "result", 4),
        (&list, ["l != null and dropped", "dropped"], "runtime::null", 2),
        (
            &list,
            ["last->next := copy_list(other)", "l->next := copy_list(other)"],
            "runtime::leak",
            8,
        ),
        (&set, ["if not member(e, s) then", "if true then"], "result", 5),
        (&tree, ["max(height", "min(height"], "result", 4),
    ];
    for (text, [right, wrong], problem, most) in bugs {
        assert!(text.contains(right), "{right}");
        let folder = Folder::with(&[("own.dd", &text.replace(right, wrong))]);
        let tested = folder.sem("library test own.dd --format json");
        let is_found = tested.status == 1 && tested.json()[0]["problem"] == problem;
        assert!(
            is_found && tested.list("calls").len() <= most,
            "{wrong}: {}{}",
            tested.out,
            tested.err
        );
    }
}

#[test]
fn what_cannot_be_tested_is_said() {
    let unlike = RING.replace("ret b: bool b := q.size = 0", "ret b: nat b := q.size");
    let lone =
        "implement Stack where type Stack = nat proc pop(in/out s: Stack) s := s - 1 end proc";
    let files = [
        ("ring.dd", &*unlike),
        ("lone.dd", lone),
        ("none.dd", "proc p() skip end proc"),
        ("bad.dd", "proc"),
    ];
    let folder = Folder::with(&files);
    let remarks = [
        "It has no `copy` or `destroy`",
        "not the library's: `is_empty_queue`",
        "at most 5 elements",
    ];
    folder.sem("library test ring.dd --cases 5").prints(&remarks);
    assert_eq!(folder.sem("library test lone.dd").status, 2);
    folder.sem("library test none.dd").is_usage_error("implements no type of the library");
    assert_eq!(folder.sem("library test bad.dd").status, 1);
}

#[test]
fn a_run_asks_for_a_constant_only_if_it_needs_one() {
    let text =
        format!("{RING}fun one() ret q: Queue of int q := empty_queue(); enqueue(1, q) end fun");
    let folder = Folder::with(&[("ring.dd", &text)]);
    let run = |call: &str| folder.sem(&format!("run --dialect course ring.dd --call '{call}'"));
    run("one()").is_usage_error("--call \"one() where N = 10\"");
    assert_eq!(run("one() where N = 2").out, "(items: [1, _], start: 0, size: 1)\n");
    assert_eq!(run("is_empty_queue(empty_queue())").out, "true\n");
    assert_eq!(run("one() where M = 2").status, 1);
}

#[test]
fn the_stepper_shows_a_list_as_its_elements() {
    let text = "fun main() ret l: List of char l := empty(); addr(l, 'p'); addr(l, 'q') end fun";
    let page = Folder::with(&[("list.dd", text)]).sem("report --dialect course list.dd -o -");
    page.prints(&["\"List of char\"", "\"empty\""]);
    assert!(!page.out.contains("Node of") && !page.out.contains("\"next\""));
}
