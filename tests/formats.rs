//! The formats that other programs read: JSON by its schema, the compiler's, and SARIF.

use crate::support::{
    self, folder_with,
    vantage::{self, run},
};
use boon::{Compiler, Schemas};
use libtest_mimic::Trial;
use serde_json::{Value, json};
use std::{env, fs, path::Path, process::Command};

const GOOD: &str = "let next x =\n  (*@ ensures result > x *)\n  x + 1\n";
const WRONG: &str = "let previous x =\n  (*@ ensures result > x *)\n  x - 1\n";
const FLOAT: &str = "let half x = x /. 2.\n";
const UNLOCKS: &str = "let f m = (*@ requires Mutex.guards m true *) Mutex.unlock m\n";
const RACY: &str = "let () =
  let r = ref 0 in
  let other = Domain.spawn (fun () -> r := 1) in
  print_int !r;
  Domain.join other
";

pub fn tests() -> Vec<Trial> {
    support::named!["formats":
        reports_meet_the_schema,
        the_schema_refuses_unknown_fields,
        json_is_short_for_its_format,
        usage_errors_come_in_the_format_asked_for,
        locations_are_those_of_ocamlc,
        the_compilers_format_has_only_problems,
        dune_shows_the_place_of_an_error,
        sarif_has_rules_places_and_related_places,
        sarif_paths_are_relative_where_they_can_be,
        sarif_has_a_flow_for_each_domain,
    ]
}

fn in_format(format: &str, folder: &Path, arguments: &[&str]) -> Value {
    let output = run(folder, &[arguments, &["--format", format]].concat());
    serde_json::from_str(&output.stdout)
        .unwrap_or_else(|error| panic!("{error}\n{}", output.stderr))
}

fn validator() -> impl Fn(&Value) -> Result<(), String> {
    let (mut schemas, mut compiler) = (Schemas::new(), Compiler::new());
    let schema = serde_json::from_str(&support::read("schema/report.schema.json")).unwrap();
    compiler.add_resource("urn:vantage:report", schema).unwrap();
    let index = compiler.compile("urn:vantage:report", &mut schemas).unwrap();
    move |report| schemas.validate(report, index).map_err(|error| format!("{error:#}"))
}

/// Between them, these have every kind of object.
fn reports() -> Vec<Value> {
    let folder = folder_with(&[
        ("good.ml", GOOD),
        ("mixed.ml", &[WRONG, FLOAT, UNLOCKS, "let id x = x"].concat()),
        ("bad.ml", "let let"),
        ("racy.ml", RACY),
        ("cache.ml", &support::read("examples/racy_cache.ml")),
    ]);
    let lines = [
        "verify good.ml",
        "verify . absent.ml --deny unspecified,warnings",
        "verify cache.ml --rlimit 1",
        "verify --frobnicate",
        "explore racy.ml",
        "explore racy.ml --allow-races",
        "explore cache.ml --max-states 1",
        "explore good.ml bad.ml",
        "check .",
        "check good.ml",
    ];
    let variants = lines.into_iter().flat_map(|line| [line.to_owned(), format!("{line} --stats")]);
    variants
        .map(|line| in_format("json", folder.path(), &Vec::from_iter(line.split(' '))))
        .collect()
}

fn reports_meet_the_schema() {
    let (validate, reports) = (validator(), reports());
    for report in &reports {
        validate(report).unwrap_or_else(|error| panic!("{error}\n{report:#}"));
    }
    for part in [
        "/items/0/type",
        "/items/0/cached",
        "/diagnostics/0/related/0",
        "/diagnostics/0/trace/0",
        "/assumptions/0",
        "/races/0",
        "/searches/0/bytes",
        "/statistics/files/0",
    ] {
        assert!(reports.iter().any(|report| report.pointer(part).is_some()), "none has {part}");
    }
}

/// The pointers to the objects of `value`, through the first element of each array.
fn objects(value: &Value, pointer: String) -> Vec<String> {
    match value {
        Value::Object(fields) => {
            let inner =
                fields.iter().flat_map(|(key, field)| objects(field, format!("{pointer}/{key}")));
            inner.chain([pointer.clone()]).collect()
        }
        Value::Array(all) if !all.is_empty() => objects(&all[0], pointer + "/0"),
        _ => Vec::new(),
    }
}

fn the_schema_refuses_unknown_fields() {
    let validate = validator();
    for report in reports() {
        for pointer in objects(&report, String::new()) {
            let mut changed = report.clone();
            changed.pointer_mut(&pointer).unwrap()["unknown"] = json!(1);
            assert!(validate(&changed).is_err(), "{pointer} takes any field");
        }
    }
}

fn json_is_short_for_its_format() {
    let folder = folder_with(&[("a.ml", WRONG)]);
    let with = |options: &[&str]| run(folder.path(), &[options, &["verify", "a.ml"]].concat());
    assert_eq!(with(&["--json"]).stdout, with(&["--format=json"]).stdout);
    assert_eq!(with(&[]).stdout, with(&["--format=human"]).stdout);
    assert_eq!(with(&["--json", "--format=json"]).exit, 1);
    assert_eq!(with(&["--json", "--format=sarif"]).exit, 2);
}

fn usage_errors_come_in_the_format_asked_for() {
    for command in ["verify", "explore", "check", "explain", "completions"] {
        let arguments = [command, "--frobnicate"];
        let report = in_format("json", support::root(), &arguments);
        assert_eq!(report["diagnostics"][0]["code"], "usage");

        let log = in_format("sarif", support::root(), &arguments);
        let invocation = &log["runs"][0]["invocations"][0];
        assert_eq!(invocation["executionSuccessful"], false);
        assert_eq!(invocation["toolExecutionNotifications"][0]["associatedRule"]["id"], "usage");

        let output = run(support::root(), &[command, "--frobnicate", "--format=ocaml"]);
        assert_eq!((output.exit, &*output.stderr), (2, ""));
        assert!(output.stdout.starts_with("Error: unexpected argument"), "{}", output.stdout);
    }
}

fn locations_are_those_of_ocamlc() {
    for text in [
        "let x = nowhere\n",
        "(* é *)\nlet x =\t(* 世界 *) nowhere\n",
        "let y = 1\r\nlet x = nowhere\r\n",
        "let f (n : int) = n\nlet x = (* é *) f \"a\n  é\"\n",
    ] {
        let folder = folder_with(&[("a.ml", text)]);
        let compiler = Command::new("ocamlc").args(["-i", "a.ml"]).current_dir(&folder).output();
        let expected = String::from_utf8_lossy(&compiler.unwrap().stderr).into_owned();
        let actual = run(folder.path(), &["check", "--format", "ocaml", "a.ml"]).stdout;
        assert!(expected.starts_with("File \"a.ml\", line"), "{expected}");
        assert_eq!(actual.lines().next(), expected.lines().next(), "\n{text}");
        assert!(actual.lines().nth(1).unwrap().starts_with("Error: "), "{actual}");
    }
}

fn the_compilers_format_has_only_problems() {
    let folder =
        folder_with(&[("a.ml", GOOD), ("b.ml", FLOAT), ("c.ml", UNLOCKS), ("racy.ml", RACY)]);
    let print = |arguments: &[&str]| {
        run(folder.path(), &[arguments, &["--format", "ocaml"]].concat()).stdout
    };
    assert_eq!(print(&["verify", "a.ml"]), "");
    let warning = print(&["verify", "a.ml", "b.ml"]);
    assert!(warning.contains(":\nWarning 0 [unsupported]: "), "{warning}");
    let missing = print(&["verify", "absent.ml"]);
    assert!(missing.starts_with("File \"absent.ml\", line 1:\nError: "), "{missing}");
    let library = print(&["verify", "c.ml"]);
    assert!(library.contains("<library>") && !library.contains("File \"<"), "{library}");
    let schedule = print(&["explore", "racy.ml"]);
    assert!(schedule.contains(":\n  step 1, domain 0: "), "{schedule}");
}

fn dune_shows_the_place_of_an_error() {
    let manual = support::read("docs/ci.md");
    let rule = manual.split_once("```dune\n").unwrap().1.split_once("```").unwrap().0;
    let folder = folder_with(&[
        ("dune-project", "(lang dune 2.0)\n"),
        ("lib/dune", &format!("(library (name counter))\n{rule}")),
        ("lib/step.ml", GOOD),
        ("lib/step.mli", "val next : int -> int\n(*@ r = next x ensures r > x *)\n"),
        ("lib/two.ml", "let two () = (*@ ensures result > 1 *) Step.next 1\n"),
    ]);
    let binaries = Path::new(vantage::BINARY).parent().unwrap().to_owned();
    let inherited = env::var_os("PATH").unwrap_or_default();
    let path = env::join_paths([binaries].into_iter().chain(env::split_paths(&inherited))).unwrap();
    let dune = || {
        let mut command = Command::new("dune");
        command.args(["build", "--root", ".", "@verify"]).current_dir(&folder).env("PATH", &path);
        let output = command.env("VANTAGE_CACHE_DIR", folder.path().join(".cache")).output();
        let output = output.expect("cannot run `dune`");
        (output.status.success(), String::from_utf8(output.stderr).unwrap())
    };
    let (passed, said) = dune();
    assert!(passed, "{said}");

    let wrong = "let two n =\n  (*@ ensures true *)\n  assert (Step.next n > 0)\n";
    fs::write(folder.path().join("lib/two.ml"), wrong).unwrap();
    let (passed, said) = dune();
    let place = "File \"lib/two.ml\", line 3, characters 2-26:\nError: ";
    assert!(!passed && said.contains(place), "{said}");
}

fn sarif_has_rules_places_and_related_places() {
    let text = "let f x = (*@ ensures result > x *) (* 😀 *) x / x\n";
    let folder = folder_with(&[("my café/a.ml", [text, WRONG, FLOAT, UNLOCKS].concat())]);
    let log = in_format("sarif", folder.path(), &["verify", "./my café"]);
    let report = in_format("json", folder.path(), &["verify", "./my café"]);
    let run = &log["runs"][0];
    assert_eq!(
        (&log["version"], &run["columnKind"]),
        (&json!("2.1.0"), &json!("unicodeCodePoints"))
    );
    assert_eq!(run["invocations"][0]["executionSuccessful"], true);

    let list = |value: &Value| value.as_array().unwrap().clone();
    let (results, rules) = (list(&run["results"]), list(&run["tool"]["driver"]["rules"]));
    assert!(results.len() >= 4 && results.len() == list(&report["diagnostics"]).len());
    for (result, diagnostic) in results.iter().zip(list(&report["diagnostics"])) {
        assert_eq!(
            (&result["ruleId"], &result["level"]),
            (&diagnostic["code"], &diagnostic["severity"])
        );
        let rule = rules.iter().find(|rule| rule["id"] == result["ruleId"]).unwrap();
        assert!(rule["help"]["text"].as_str().unwrap().contains("```ocaml"));
        let place = &result["locations"][0]["physicalLocation"];
        assert_eq!(place["artifactLocation"]["uri"], "my%20caf%C3%A9/a.ml");
        let (start, end) = (&diagnostic["start"], &diagnostic["end"]);
        let region = json!({
            "startLine": start["line"], "startColumn": start["column"],
            "endLine": end["line"], "endColumn": end["column"],
        });
        assert_eq!(place["region"], region);
        assert_eq!(list(&result["relatedLocations"]).len(), list(&diagnostic["related"]).len());
    }
    assert!(!log.to_string().contains("%3Clibrary"));
}

fn sarif_paths_are_relative_where_they_can_be() {
    let folder = folder_with(&[("src/a.ml", WRONG), ("other/.keep", "")]);
    let root = folder.path().canonicalize().unwrap();
    let uri = |from: &Path| {
        let log = in_format("sarif", from, &["verify", root.join("src/a.ml").to_str().unwrap()]);
        let place = &log["runs"][0]["results"][0]["locations"][0]["physicalLocation"];
        place["artifactLocation"]["uri"].as_str().unwrap().to_owned()
    };
    assert_eq!(uri(&root), "src/a.ml");
    let outside = uri(&root.join("other"));
    assert!(outside.starts_with("file:///") && outside.ends_with("/src/a.ml"), "{outside}");
}

fn sarif_has_a_flow_for_each_domain() {
    let log = in_format("sarif", folder_with(&[("a.ml", RACY)]).path(), &["explore", "a.ml"]);
    let flows = log["runs"][0]["results"][0]["codeFlows"][0]["threadFlows"].as_array().unwrap();
    assert_eq!(Vec::from_iter(flows.iter().map(|flow| &flow["id"])), ["domain 0", "domain 1"]);
    assert_eq!(flows[0]["locations"][0]["executionOrder"], 1);
}
