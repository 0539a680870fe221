//! `vantage lsp` over pipes and in Neovim, and `vantage state`. A test is a function in the list.

mod client;

use crate::support::{self, folder_with, named, vantage};
use client::Client;
use libtest_mimic::Trial;
use serde_json::{Value, json};
use std::{fs, path::Path, process::Command};

pub fn tests() -> Vec<Trial> {
    named!["lsp":
        diagnostics_are_those_of_the_json,
        columns_count_utf16_units,
        unsaved_interfaces_reach_their_clients,
        only_the_current_text_is_proved,
        malformed_messages_are_survived,
        an_edit_that_does_not_fit_proves_nothing,
        the_end_leaves_no_process,
        hover_is_the_state,
        states_are_in_source_terms,
        bad_places_are_refused,
        definitions_are_found,
        neovim_works_with_the_documented_setup,
    ]
}

const RIGHT: &str = "(*@ predicate holds (r : int ref) (n : int) = r |-> n *)
let bump r =
  (*@ requires holds r ?n  ensures holds r (n + 1) *)
  (* é語🐫 *) r := !r + 1
";

const NONE: [&str; 0] = [];

fn wrong() -> String {
    RIGHT.replace("!r + 1", "!r + 2")
}

/// Of the first occurrence of `part`.
fn position(text: &str, part: &str) -> Value {
    let before = &text[..text.find(part).unwrap_or_else(|| panic!("no `{part}`"))];
    let column = before.rsplit('\n').next().unwrap().encode_utf16().count();
    json!({ "line": before.matches('\n').count(), "character": column })
}

fn diagnostics_are_those_of_the_json() {
    let text = support::read("examples/message_passing.ml").replace("  receive c;\n", "");
    let folder = folder_with(&[("a.ml", text.replace("** p *)", "*)"))]);
    let report = vantage::run(folder.path(), &["verify", "--json", "a.ml"]).stdout;
    let report: Value = serde_json::from_str(&report).unwrap();
    let mut client = Client::start(folder.path());
    client.open("a.ml", &fs::read_to_string(folder.path().join("a.ml")).unwrap());
    let (ours, theirs) = (client.diagnostics("a.ml", 1), report["diagnostics"].as_array().unwrap());
    let range = |place: &Value| {
        let [start, end] = ["start", "end"].map(|side| {
            let [line, column] = ["line", "column"].map(|it| place[side][it].as_u64().unwrap() - 1);
            json!({ "line": line, "character": column })
        });
        json!({ "start": start, "end": end })
    };
    assert!(ours.len() == theirs.len() && ours.len() >= 2, "{ours:#?}");
    for (ours, theirs) in ours.iter().zip(theirs) {
        assert_eq!((&ours["code"], &ours["range"]), (&theirs["code"], &range(theirs)));
        assert_eq!(ours["message"].as_str().unwrap().lines().next(), theirs["message"].as_str());
        let related = theirs["related"].as_array().unwrap().iter().map(|label| {
            let location = json!({ "uri": client.uri("a.ml"), "range": range(label) });
            json!({ "location": location, "message": label["message"] })
        });
        assert_eq!(ours["relatedInformation"], Value::from_iter(related));
    }
}

fn columns_count_utf16_units() {
    let (folder, file) = (folder_with(&[("un café/b.ml", "")]), "un café/a.ml");
    let one_line = format!("\u{feff}{}", wrong().replace('\n', " "));
    for text in [wrong(), wrong().replace('\n', "\r\n"), one_line] {
        let mut client = Client::start(folder.path());
        client.open(file, &text);
        let range = client.diagnostics(file, 1)[0]["range"].take();
        assert_eq!(range["start"], position(&text, "r := "));
        let digit = json!({ "start": position(&text, "2"), "end": range["end"] });
        client.change(file, 2, json!({ "range": digit, "text": "1" }));
        assert_eq!(client.codes(file, 2), NONE);
    }
}

fn unsaved_interfaces_reach_their_clients() {
    let interface = "val next : int -> int\n(*@ r = next n  ensures r > n *)\n";
    let folder = folder_with(&[("lib.ml", "let next n = n + 1\n"), ("lib.mli", interface)]);
    let mut client = Client::start(folder.path());
    client.open("user.ml", "let () = assert (Lib.next 0 > 0)\n");
    assert_eq!(client.codes("user.ml", 1), NONE);
    client.open("lib.mli", &interface.replace('>', ">=").replace("->=", "->"));
    assert_eq!(client.codes("user.ml", 1), ["assertion"]);
    client.change("lib.mli", 2, json!({ "text": "val next : nothing" }));
    let found = client.diagnostics("user.ml", 1);
    assert_eq!(found[0]["relatedInformation"][0]["location"]["uri"], client.uri("lib.mli"));
    client.notify(
        "textDocument/didClose",
        json!({ "textDocument": { "uri": client.uri("lib.mli") } }),
    );
    assert_eq!(client.codes("user.ml", 1), NONE);
    fs::write(folder.path().join("lib.mli"), "val next : bool\n").unwrap();
    client.notify(
        "textDocument/didSave",
        json!({ "textDocument": { "uri": client.uri("user.ml") } }),
    );
    assert_eq!(client.codes("user.ml", 1), ["type"]);
}

fn only_the_current_text_is_proved() {
    let folder = folder_with(&[("a.ml", RIGHT)]);
    let refreshing = json!({ "workspace": { "codeLens": { "refreshSupport": true } } });
    let mut client = Client::with(folder.path(), refreshing);
    client.open("a.ml", RIGHT);
    assert_eq!(client.codes("a.ml", 1), NONE);
    assert_eq!(client.lenses("a.ml"), ["vantage: ok", "proved"]);
    for version in 2..=100 {
        let text = if version % 2 == 0 { wrong() } else { RIGHT.to_owned() };
        client.change("a.ml", version, json!({ "text": text }));
    }
    client.request("unknown", Value::Null);
    let mark = client.heard.len();
    assert!(!client.lenses("a.ml").contains(&json!("proved")));
    client.change("a.ml", 101, json!({ "text": wrong() }));
    assert_eq!(client.codes("a.ml", 101), ["postcondition"]);
    assert_eq!(client.lenses("a.ml"), ["vantage: failed", "failed"]);
    let mut versions =
        client.heard[mark..].iter().filter_map(|it| it["params"]["version"].as_i64());
    assert!(versions.all(|version| version >= 100));
}

fn malformed_messages_are_survived() {
    let folder = folder_with(&[("a.ml", RIGHT)]);
    let mut client = Client::start(folder.path());
    for (bytes, code) in [
        (&b"Content-Length: 5\r\n\r\n{oops"[..], -32700),
        (b"Content-Length: 2\r\n\r\n\xff\xfe", -32700),
        (b"Content-Length: 2\r\n\r\n[]", -32600),
        (b"Content-Length: many\r\n\r\n{}", -32700),
        (b"Content-Length: 99999999999999\r\n\r\n", -32700),
        (b"Hello\r\n\r\n{}", -32700),
    ] {
        client.write(bytes);
        assert_eq!(client.wait(|_| true)["error"]["code"], code);
        assert_eq!(client.request("unknown", Value::Null)["error"]["code"], -32601);
    }
    assert_eq!(client.request("textDocument/hover", json!([1]))["error"]["code"], -32602);
    client.notify("textDocument/didOpen", json!({ "textDocument": 3 }));
    client.change("never_opened.ml", 2, json!({ "text": "" }));
    client.open("a.ml", &wrong());
    assert_eq!(client.lenses("a.ml"), ["vantage: failed", "failed"]);
    let far = json!({ "line": 99, "character": 99 });
    assert_eq!(client.ask_at("textDocument/hover", "a.ml", far), Value::Null);
}

fn an_edit_that_does_not_fit_proves_nothing() {
    let folder = folder_with(&[("a.ml", RIGHT)]);
    let mut client = Client::start(folder.path());
    client.open("a.ml", RIGHT);
    let far = json!({ "line": 99, "character": 0 });
    client.change("a.ml", 2, json!({ "range": { "start": far, "end": far }, "text": "x" }));
    assert_eq!(client.codes("a.ml", 2), ["io"]);
    assert_eq!(client.lenses("a.ml"), ["vantage: invalid"]);
    let saved = json!({ "textDocument": { "uri": client.uri("a.ml") }, "text": RIGHT });
    client.notify("textDocument/didSave", saved);
    assert_eq!(client.codes("a.ml", 2), NONE);
}

fn the_end_leaves_no_process() {
    for is_orderly in [true, false] {
        let folder = folder_with(&[("b.ml", "")]);
        let mut client = Client::start(folder.path());
        client.open("slow.ml", &support::read("examples/hash_table.ml"));
        client.open("b.ml", "");
        client.diagnostics("b.ml", 1);
        let id = client.server.id();
        let jobs = fs::read_to_string(format!("/proc/{id}/task/{id}/children")).unwrap_or_default();
        if is_orderly {
            assert_eq!(client.request("shutdown", Value::Null).get("result"), Some(&Value::Null));
            client.notify("exit", Value::Null);
        }
        drop(client.server.stdin.take());
        assert_eq!(client.server.wait().unwrap().success(), is_orderly);
        assert!(jobs.split_whitespace().all(|job| !Path::new("/proc").join(job).exists()));
    }
}

fn state(folder: &Path, place: &str) -> String {
    let output = vantage::run(folder, &["state", place]);
    assert_eq!(output.exit, 0, "{}", output.stdout);
    output.stdout
}

fn hover_is_the_state() {
    let folder = folder_with(&[("a.ml", RIGHT)]);
    let mut client = Client::start(folder.path());
    client.open("unsaved.ml", RIGHT);
    let hover = client.ask_at("textDocument/hover", "unsaved.ml", position(RIGHT, "!r"));
    assert_eq!(hover["contents"]["value"], format!("```\n{}```", state(folder.path(), "a.ml:4")));
}

fn states_are_in_source_terms() {
    let text = "let f r s n =
  (*@ requires r |-> ?x ** s |->{1/2} 3 ** 0 <= n *)
  for _ = 1 to n do
    ignore !s
  done;
  if n > 5 then r := n + 1;
  if n < 0 then
    r := 0
  else if n > 7 then
    r := 2
let helper x = x + 1
let g p = (*@ requires p |-> _ at ?v *) ()
";
    let folder = folder_with(&[("a.ml", text)]);
    for (place, expected) in [
        ("2", &["r |-> x\n", "s |->{1/2} 3\n", "0 <= n\n"][..]),
        ("4", &["before `ignore !s`", "s |->{1/2} 3\n"]),
        ("7", &["r |-> (if n <= 5 then x else n + 1)"]),
        ("8", &["does not reach", "no path leads there"]),
        ("10", &["r |-> n + 1\n"]),
        ("10:11", &["after `r := 2`", "r |-> 2\n"]),
        ("11", &["`helper` has no contract"]),
        ("12", &[" at v\n", "Not known to be seen: v\n"]),
    ] {
        let printed = state(folder.path(), &format!("a.ml:{place}"));
        assert!(expected.iter().all(|part| printed.contains(part)), "{place}:\n{printed}");
        assert!(!printed.contains("Path"), "{place}:\n{printed}");
    }
}

fn bad_places_are_refused() {
    let folder = folder_with(&[("a.ml", RIGHT), ("bad.ml", "let x = y\n")]);
    for place in ["a.ml", "a.ml:0", "a.ml:x", "a.ml:5", "a.ml:2:99", "b.ml:1", "bad.ml:1", ".:1"] {
        let output = vantage::run(folder.path(), &["state", place]);
        assert_eq!(output.exit, 2, "{place}");
        assert!((output.stdout + &output.stderr).contains("error"), "{place}");
    }
}

fn definitions_are_found() {
    let library = "type t\n(*@ predicate owned (x : t) *)\n";
    let text = "type shape = Dot | Box of int
type cell = { mutable size : int (*@ field log : int ghost_ref *) }
let broken = 0
(*@ function area (s : shape) : int = match s with Dot -> 0 | Box n -> n * n *)
(*@ invariant guarded (c : cell) = c.log |-> _ *)
(*@ lemma small (k : int) requires 0 < k  ensures 0 <= k *)
let work cell other =
  (*@ given limit  requires guarded cell ** Lib.owned other ** cell.size |-> area (Box limit) *)
  (*@ let copy = 1; small copy *)
  cell.size <- 0
let late = 0
";
    let folder = folder_with(&[("lib.mli", library)]);
    for (right, fault) in [
        ("", ""),
        ("broken = 0", "broken = 0 + true"),
        ("broken = 0", "broken = ("),
        ("late = 0", "late ="),
    ] {
        let text = text.replacen(right, fault, 1);
        let mut client = Client::start(folder.path());
        client.open("a.ml", &text);
        for (used, file, defined) in [
            ("shape) :", "a.ml", "shape ="),
            ("Dot ->", "a.ml", "Dot |"),
            ("n * n", "a.ml", "n -> n"),
            ("log |->", "a.ml", "log :"),
            ("guarded cell", "a.ml", "guarded (c"),
            ("cell ** Lib", "a.ml", "cell other"),
            ("size |->", "a.ml", "size :"),
            ("area (Box", "a.ml", "area (s"),
            ("limit) *)", "a.ml", "limit  req"),
            ("small copy", "a.ml", "small (k"),
            ("copy *)", "a.ml", "copy ="),
            ("size <-", "a.ml", "size :"),
            ("owned other", "lib.mli", "owned"),
            ("Lib.", "lib.mli", "type"),
        ] {
            let found = client.ask_at("textDocument/definition", "a.ml", position(&text, used));
            let place = position(if file == "a.ml" { &text } else { library }, defined);
            let expected = (&json!(client.uri(file)), &place);
            assert_eq!((&found["uri"], &found["range"]["start"]), expected, "{used}, with {fault}");
        }
    }
}

fn neovim_works_with_the_documented_setup() {
    let page = support::read("docs/editors.md");
    let setup = page.split("```lua\n").nth(1).unwrap().split("```").next().unwrap();
    let folder = folder_with(&[("init.lua", setup), ("un café/a.ml", &wrong())]);
    let binaries = Path::new(vantage::BINARY).parent().unwrap().display();
    let script = support::root().join("tests/lsp/neovim.lua");
    let mut neovim = Command::new("nvim");
    neovim.args(["--headless", "-n", "-i", "NONE", "-u", "init.lua", "un café/a.ml", "-S"]);
    neovim.env("PATH", format!("{binaries}:{}", std::env::var("PATH").unwrap()));
    for kind in ["CACHE", "CONFIG", "DATA", "STATE"] {
        neovim.env(format!("XDG_{kind}_HOME"), folder.path());
    }
    let output = neovim.arg(script).current_dir(folder.path()).output();
    let output = output.expect("`make neovim` installs nvim");
    let seen = fs::read(folder.path().join("seen.json")).unwrap_or_else(|_| panic!("{output:?}"));
    let hover = format!("```\n{}```", {
        fs::write(folder.path().join("right.ml"), RIGHT).unwrap();
        state(folder.path(), "right.ml:4")
    });
    assert_eq!(
        serde_json::from_slice::<Value>(&seen).unwrap(),
        json!({ "code": "postcondition", "text": "r := !r + 2", "hover": hover, "definition": 0 })
    );
}
