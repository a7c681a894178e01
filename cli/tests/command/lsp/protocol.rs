//! Documents, configs and positions, and all that a client can get wrong.

use serde_json::{Value, json};

use super::client::Client;
use crate::{EXAMPLES, INVALID, VALID, WARNS, root};

fn codes(diagnostics: &[Value]) -> Vec<&str> {
    diagnostics.iter().map(|found| found["code"].as_str().unwrap()).collect()
}

#[test]
fn diagnostics_follow_the_text_and_go_when_it_is_closed() {
    let mut client = Client::new(&[]);
    let found = client.open("A.java", INVALID);
    assert_eq!(
        (codes(&found), &found[0]["severity"]),
        (vec!["minijava::assignment-type"], &json!(1))
    );
    assert_eq!(client.text_of(&found[0]["range"]), "true");
    assert_eq!(client.text_of(&found[0]["relatedInformation"][0]["location"]["range"]), "n");

    let edit = json!({ "range": found[0]["range"], "text": "1" });
    client.tell("didChange", json!({ "contentChanges": [edit] }));
    assert!(client.diagnostics().is_empty());
    assert_eq!(client.change(WARNS)[0]["severity"], 2);
    client.tell("didClose", json!({}));
    assert!(client.diagnostics().is_empty() && client.ask("hover", 7).is_null());
}

#[test]
fn positions_count_utf_16_units_whatever_the_line_ends() {
    let text = "\u{feff}class A { /* é😀 */ static void main() { int ok; one = 1;\r\n/*😀😀*/ ok = two; } }";
    let mut client = Client::new(&[]);
    let found = client.open("A.java", text);
    assert_eq!(found[1]["range"]["start"], json!({ "line": 1, "character": 14 }));
    assert_eq!([0, 1].map(|n| client.text_of(&found[n]["range"])), ["one", "two"]);
    let definition = client.ask_at("definition", "ok = two");
    assert_eq!(client.span(&definition["range"]).start, text.find("ok;").unwrap());
}

#[test]
fn the_nearest_config_is_honoured_and_read_again_after_a_save() {
    let config = "lang = 'minijava'\nextensions = ['txt']\ndeny = ['warnings']";
    let mut client = Client::new(&[("my course/sem.toml", config)]);
    assert!(client.open("notes.txt", WARNS).is_empty() && client.ask("hover", 7).is_null());
    client.tell("didClose", json!({}));
    client.diagnostics();
    assert_eq!(client.open("my course/é.txt", WARNS)[0]["severity"], 1);

    std::fs::write(client.folder.0.path().join("my course/sem.toml"), "lamg = 1").unwrap();
    client.tell("didSave", json!({}));
    let found = client.diagnostics();
    assert_eq!(codes(&found), ["config::invalid"]);
    assert!(found[0]["message"].as_str().unwrap().contains("did you mean `lang`?"));
}

#[test]
fn an_unsaved_document_is_in_the_language_that_the_editor_names() {
    let found = Client::new(&[]).open_as("untitled:Untitled-1", "eopl", "add1(y)");
    assert_eq!(codes(&found), ["eopl::unknown-name"]);
}

#[test]
fn malformed_messages_are_answered_and_survived() {
    let mut client = Client::with("A.java", VALID);
    for (body, id, code) in [
        ("{ not json", json!(null), -32700),
        ("", json!(null), -32700),
        (&"[".repeat(100_000), json!(null), -32700),
        ("[1, 2]", json!(null), -32600),
        (r#"{"id": 3, "method": 4}"#, json!(3), -32600),
        (r#"{"id": 1.5, "method": "shutdown"}"#, json!(1.5), -32600),
        (r#"{"id": "a", "method": "no/such"}"#, json!("a"), -32601),
        (r#"{"id": 5, "method": "textDocument/hover"}"#, json!(5), -32602),
        (r#"{"id": 6, "method": "textDocument/hover", "params": [1]}"#, json!(6), -32602),
    ] {
        client.send(body);
        let reply = client.receive();
        assert_eq!((&reply["id"], &reply["error"]["code"]), (&id, &json!(code)), "{body:.80}");
    }
    client.write(
        b"\xff\xfe\r\n\r\nContent-Length: -1\r\n\r\nContent-Length: 99999999999999\r\n\r\n{}",
    );
    client.notify("textDocument/didChange", json!({ "textDocument": 1 }));
    client.notify("$/unknown", json!(null));
    assert!(client.ask_at("hover", "42").to_string().contains("int"));
}

#[test]
fn the_life_cycle_has_the_protocols_errors_and_statuses() {
    let mut client = Client::uninitialized(&[]);
    assert_eq!(client.request("shutdown", json!(null))["error"]["code"], -32002);
    client.notify("exit", json!(null));
    assert_eq!(client.status(), Some(1));

    let mut client = Client::new(&[]);
    assert_eq!(client.request("shutdown", json!(null)).get("result"), Some(&json!(null)));
    assert_eq!(client.request("textDocument/hover", json!({}))["error"]["code"], -32600);
    client.notify("exit", json!(null));
    assert_eq!(client.status(), Some(0));
}

#[test]
fn every_request_is_answered_while_each_example_is_typed() {
    let methods = "hover definition references completion documentSymbol semanticTokens/full codeAction signatureHelp inlayHint";
    for name in EXAMPLES {
        let text = std::fs::read_to_string(root().join("fixtures/examples").join(name)).unwrap();
        let mut client = Client::with(name, "");
        for (end, _) in text.char_indices().step_by(11) {
            client.change(&text[..end]);
            methods.split(' ').for_each(|method| _ = client.ask(method, end));
        }
        assert!(client.change(&text).is_empty(), "{name}");
    }
}

#[test]
fn a_deep_or_a_long_document_gets_answers() {
    let deep =
        format!("begin {} skip {} end", "proc p = begin ".repeat(3_000), "end; p ".repeat(3_000));
    let mut client = Client::with("deep.mpas", &deep);
    assert_eq!(client.ask("documentSymbol", 0)[0]["name"], "p");

    let long = format!("begin var n: integer; {} end", "(* é *) n := 1;".repeat(20_000));
    client.open("long.mpas", &long);
    assert_eq!(client.ask_at("references", "n :=").as_array().unwrap().len(), 20_001);
}

#[test]
fn a_change_to_a_teachers_dialect_takes_effect() {
    let config = |lone_if| {
        format!("dialect = 'ours'\n[dialects.ours]\nextends = 'uns2016'\nlone-if = {lone_if}")
    };
    let mut client = Client::new(&[("sem.toml", &config(false))]);
    let found = client.open("A.java", "class A { static void main() { if (true) { } } }");
    assert_eq!(codes(&found), ["minijava::not-in-dialect"]);

    std::fs::write(client.folder.0.path().join("sem.toml"), config(true)).unwrap();
    client.tell("didSave", json!({}));
    assert!(client.diagnostics().is_empty());
}

#[test]
fn a_client_gets_only_what_it_has_asked_for() {
    let mut client = Client::able(&[], json!({}));
    let text = "begin\ntype cell = record key: integer end;\nvar total: cell;\nvar total: cell;\ntotal.kye := 1\nend";
    let found = client.open("a.mpas", text);
    assert!(found[0].get("relatedInformation").is_none());
    assert!(found[0]["message"].as_str().unwrap().contains("line 3: first declared here"));
    let hover = &client.ask_at("hover", "total")["contents"];
    assert!(
        hover["kind"] == "plaintext" && !hover["value"].as_str().unwrap().contains(['*', '`']),
        "{hover}"
    );
    let symbols = client.ask("documentSymbol", 0);
    assert_eq!(
        (&symbols[1]["name"], &symbols[1]["containerName"]),
        (&json!("key"), &json!("cell"))
    );
    assert!(
        symbols
            .as_array()
            .unwrap()
            .iter()
            .all(|it| it["location"].is_object() && it["kind"].as_u64() <= Some(18))
    );
    assert_eq!(client.ask_at("codeAction", "kye"), json!([]));
    let offered = ["codeActionProvider", "renameProvider"].map(|name| &client.capabilities[name]);
    assert_eq!(offered, [false, true]);
}
