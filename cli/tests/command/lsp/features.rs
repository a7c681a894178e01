//! What the server says about programs in each language.

use serde_json::Value;

use super::client::Client;

const JAVA: &str = "class Shape { public int sides; public Shape next;
  dynamic int area() { return sides; } }
class Square extends Shape { public int side;
  dynamic int area() { int total; total = side * side; @ return total; }
  static void main() { Square first; first = new Square(); (System.printI(first.area())); } }";
const NEWLANG: &str =
    "def twice(integer number): integer { integer total << number * 2; @ return total; }
integer later; start: def main(): void { float other; (twice(later)) -->; }";
const DDLANG: &str = "type node of T = tuple item: T, next: pointer of node of T end tuple
fun size(first: pointer of node of T, all: array [1..n] of node of int) ret total: int
  var spare: int
  spare := all[n].item if first != null then skip fi
  total := spare
  @
end fun
proc later(out other: int) other := 1 end proc";
const PASCAL: &str = "begin type link = ptr cell; type cell = record key: integer; next: link end;
  var first: link; var total: integer;
  proc sum = begin var inner: cell; with inner do key := 1; total := first^.key; @ end;
  var later: integer;
  sum end";
const EOPL: &str = "let total = 1 twice = proc (int other) +(other, other) in (twice @ total)";

/// For each language: a program, a use of `total` in it, and how hovering there starts.
const PROGRAMS: [(&str, &str, &str, &str); 5] = [
    ("A.java", JAVA, "total = side", "variable total: int"),
    ("a.nl", NEWLANG, "total;", "variable total: integer"),
    ("a.dd", DDLANG, "total :=", "result total: int"),
    ("a.mpas", PASCAL, "total :=", "variable total: integer"),
    ("a.eopl", EOPL, "total)", "total: int"),
];

fn open(name: &str, template: &str) -> Client {
    let mut client = Client::new(&[]);
    let found = client.open(name, &template.replace('@', ""));
    assert!(found.iter().all(|found| found["severity"] == 2), "{found:?}");
    client
}

fn each(list: &Value) -> impl Iterator<Item = &Value> {
    list.as_array().unwrap().iter()
}

#[test]
fn a_name_has_a_type_a_rule_a_definition_and_references() {
    for (name, template, usage, declared) in PROGRAMS {
        let (mut client, text) = (open(name, template), template.replace('@', ""));
        let hover = client.ask_at("hover", usage)["contents"]["value"].to_string();
        let has_a_judgment = hover.contains('⊢') || hover.contains("(type-of «total»");
        assert!(hover.contains(declared) && has_a_judgment && hover.contains("**"), "{hover}");

        let places: Vec<_> = text.match_indices("total").map(|(at, _)| at..at + 5).collect();
        let definition = client.ask_at("definition", usage);
        assert_eq!(client.span(&definition["range"]), places[0], "{name}");
        let references = client.ask_at("references", "total");
        let found: Vec<_> = each(&references).map(|own| client.span(&own["range"])).collect();
        assert_eq!(found, places, "{name}");
    }
}

#[test]
fn an_operator_shows_its_whole_expression_and_a_field_is_found_through_with() {
    let mut client = open("A.java", JAVA);
    let hover = client.ask_at("hover", "* side");
    assert_eq!(client.text_of(&hover["range"]), "side * side");
    assert!(hover["contents"]["value"].as_str().unwrap().contains("Γ ⊢ side * side : int"));
    assert!(client.ask_at("definition", "printI").is_null());
    assert_eq!(each(&open("a.mpas", PASCAL).ask_at("references", "key := 1")).count(), 3);
}

fn outline(symbols: &Value) -> String {
    let entry = |symbol: &Value| match outline(&symbol["children"]).as_str() {
        "" => symbol["name"].as_str().unwrap().to_string(),
        inner => format!("{}({inner})", symbol["name"].as_str().unwrap()),
    };
    each(symbols).map(entry).collect::<Vec<_>>().join(" ")
}

#[test]
fn the_outline_nests_members_and_leaves_out_locals() {
    let expected = [
        "Shape(sides next area) Square(side area main)",
        "twice later main",
        "node(item next) size later",
        "link cell(key next) first total sum later",
        "total twice",
    ];
    for ((name, template, ..), expected) in PROGRAMS.into_iter().zip(expected) {
        assert_eq!(outline(&open(name, template).ask("documentSymbol", 0)), expected);
    }
    let nested =
        "letrec int f(int n) = let local = 1 in n in let g = proc (int a) a five = 5 in five";
    assert_eq!(outline(&open("a.eopl", nested).ask("documentSymbol", 0)), "f g five");
}

/// The names that are offered once some text has been typed in the hole of a program.
fn offered(client: &mut Client, template: &str, typed: &str) -> Vec<String> {
    client.change(&template.replace('@', typed));
    let items = client.ask("completion", template.find('@').unwrap() + typed.len());
    let mut names: Vec<_> =
        each(&items).map(|item| item["label"].as_str().unwrap().into()).collect();
    names.sort();
    names
}

#[test]
fn completion_offers_what_is_in_scope() {
    let expected = [
        ("total side sides area Shape System", "first"),
        ("total number twice later main", "other"),
        ("total first spare n node size", "other item"),
        ("total inner first sum cell succ", "later key"),
        ("total twice", "other"),
    ];
    for ((name, template, ..), (present, absent)) in PROGRAMS.into_iter().zip(expected) {
        let mut client = open(name, template);
        let cut_short = &template[..=template.find('@').unwrap()];
        for (template, typed) in [(template, ""), (template, "to"), (cut_short, "to")] {
            let names = offered(&mut client, template, typed);
            let has = |name: &str| names.iter().any(|own| own == name);
            let mut written = present.split(' ').filter(|name| template.contains(name));
            assert!(written.all(has), "{name} after {typed:?}: {names:?}");
            assert!(!absent.split(' ').any(has), "{name} after {typed:?}: {names:?}");
        }
        let names = offered(&mut client, template, "");
        assert!(present.split(' ').all(|name| names.iter().any(|own| own == name)), "{names:?}");
    }
}

#[test]
fn completion_offers_the_members_of_a_half_typed_value() {
    for (name, template, typed, expected) in [
        ("A.java", JAVA, "this.", "area main next side sides"),
        ("A.java", JAVA, "total = next.ar", "area next sides"),
        ("A.java", JAVA, "if (new Square().next.", "area next sides"),
        ("A.java", JAVA, "total = (next).next.", "area next sides"),
        ("A.java", JAVA, "total.", ""),
        ("a.dd", DDLANG, "first->", "item next"),
        ("a.dd", DDLANG, "total := all[total + 1].next->it", "item next"),
        ("a.mpas", PASCAL, "inner.", "key next"),
        ("a.mpas", PASCAL, "write(first^.next^.", "key next"),
    ] {
        assert_eq!(
            offered(&mut open(name, template), template, typed).join(" "),
            expected,
            "{typed}"
        );
    }
}

#[test]
fn completion_offers_the_fields_of_an_open_record() {
    let offered = offered(&mut open("a.mpas", PASCAL), PASCAL, "with inner do ke").join(" ");
    assert!(offered.contains("key") && offered.contains("total"), "{offered}");
}

#[test]
fn a_quick_fix_mends_the_program() {
    for (name, template, typed) in [
        ("A.java", JAVA, "total = totl;"),
        ("A.java", JAVA, "total = sidse;"),
        ("A.java", JAVA, "total = next.aera();"),
        ("A.java", JAVA, "total = 1\n"),
        ("A.java", JAVA, "whlie (false) { }"),
        ("a.nl", NEWLANG, "total << numbr;"),
        ("a.dd", DDLANG, "total := all[1].itme"),
        ("a.dd", DDLANG, "total = 1"),
        ("A.java", JAVA, "System.printI(1);"),
        ("a.mpas", PASCAL, "totla := 1"),
        ("a.eopl", "let total = 1 in @", "add1(totl)"),
    ] {
        let (mut client, mut text) = (Client::new(&[]), template.replace('@', typed));
        assert_eq!(client.open(name, &text).len(), 1, "{typed}");
        let actions = client.ask("codeAction", template.find('@').unwrap());
        let changes = actions[0]["edit"]["changes"].as_object().unwrap();
        let edit = &changes.values().next().unwrap()[0];
        text.replace_range(client.span(&edit["range"]), edit["newText"].as_str().unwrap());
        assert!(client.change(&text).iter().all(|found| found["severity"] == 2), "{text}");
    }
}

#[test]
fn semantic_tokens_colour_each_name_by_what_it_is() {
    let text = "/* 😀\n */ class A { static void f(int n) { f(n + 1); } }";
    let mut client = Client::with("A.java", text);
    let data = client.ask("semanticTokens/full", 0)["data"].clone();
    let data: Vec<usize> = serde_json::from_value(data).unwrap();
    let types = &client.capabilities["semanticTokensProvider"]["legend"]["tokenTypes"];
    let (mut line, mut column, mut found) = (0, 0, Vec::new());
    for &[down, along, length, ty, modifiers] in data.as_chunks().0 {
        (line, column) = (line + down, if down == 0 { column + along } else { along });
        let units: Vec<_> = text.lines().nth(line).unwrap().encode_utf16().collect();
        let word = String::from_utf16(&units[column..column + length]).unwrap();
        found.push(format!("{word}:{}{}", types[ty].as_str().unwrap(), "!".repeat(modifiers)));
    }
    assert_eq!(
        found.join(" "),
        "/* 😀:comment  */:comment class:keyword A:class! static:keyword void:keyword f:method! \
         int:keyword n:parameter! f:method n:parameter +:operator 1:number"
    );
}

#[test]
fn a_file_that_stops_anywhere_keeps_its_first_declaration_and_gets_the_errors_of_sem_check() {
    for name in crate::EXAMPLES {
        let path = crate::root().join("fixtures/examples").join(name);
        let text = std::fs::read_to_string(path).unwrap();
        let mut client = Client::with(name, &text);
        let symbols = client.ask("documentSymbol", 0);
        let start = client.span(&symbols[1]["selectionRange"]).end;
        for (end, _) in text.match_indices([' ', '\n']).filter(|&(end, _)| end >= start) {
            let found = client.change(&text[..end]);
            let source = sem::Source::new(name, &text[..end]).unwrap();
            let report = sem::check(source, &Default::default()).unwrap();
            assert_eq!(found.len(), report.diagnostics().len(), "{}", &text[..end]);
            let first = &client.ask("documentSymbol", 0)[0]["name"];
            assert_eq!(first, &symbols[0]["name"], "{}", &text[..end]);
        }
    }
}
