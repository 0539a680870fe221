//! The command line of `explore`: bounds, bad input, traces and the graph.

use crate::support::{
    self, folder_with,
    report::{Report, Step, Verdict},
    vantage::{explore, run},
};
use libtest_mimic::Trial;
use std::fs;

const COUNTS_FOR_EVER: &str = "let () = let n = ref 0 in while true do incr n done\n";

pub fn tests() -> Vec<Trial> {
    support::named!["explore":
        a_bound_on_states_exits_3,
        a_bound_on_time_exits_3,
        a_fault_within_the_bound_exits_1,
        bad_input_is_not_complete,
        a_library_alone_is_nothing_to_run,
        annotations_are_only_comments,
        several_files_are_searched_apart,
        a_race_has_both_accesses_and_a_reason,
        a_stale_read_names_its_write,
        a_long_trace_is_cut_short,
        the_graph_has_its_edges_and_keeps_text_as_text,
        no_fault_draws_no_graph,
        an_unwritable_graph_is_an_error,
    ]
}

fn explore_text(source: &str, flags: &[&str]) -> Report {
    explore(folder_with(&[("a.ml", source)]).path(), &[flags, &["a.ml"]].concat())
}

fn first_trace(report: &Report) -> &[Step] {
    report.errors().next().unwrap().trace.as_deref().unwrap()
}

fn a_bound_on_states_exits_3() {
    let report = explore_text(COUNTS_FOR_EVER, &["--max-states", "20"]);
    assert_eq!((report.status, report.complete), (Verdict::Undecided, Some(false)));
    assert!(report.diagnostics[0].mentions("--max-states") && report.states <= Some(20));
}

fn a_bound_on_time_exits_3() {
    let report = explore_text(COUNTS_FOR_EVER, &["--timeout", "0.05"]);
    assert_eq!((report.status, report.complete), (Verdict::Undecided, Some(false)));
    assert!(report.diagnostics[0].mentions("--timeout"));
}

fn a_fault_within_the_bound_exits_1() {
    let source = format!("let _ = Domain.spawn (fun () -> assert false)\n{COUNTS_FOR_EVER}");
    let report = explore_text(&source, &["--max-states", "50"]);
    assert_eq!((report.codes(), report.complete), (vec!["assertion"], Some(false)));
}

fn bad_input_is_not_complete() {
    for (source, code) in
        [("let () = 1 +", "syntax"), ("let () = 1", "type"), ("let () = ignore 1.5", "unsupported")]
    {
        let report = explore_text(source, &[]);
        assert_eq!((report.codes(), report.complete), (vec![code], Some(false)));
    }
}

fn a_library_alone_is_nothing_to_run() {
    assert_eq!(explore_text("let f () = assert false", &[]).codes(), ["nothing-to-verify"]);
}

fn annotations_are_only_comments() {
    let report = explore_text("let () = (*@ requires nonsense + *) print_int 1", &[]);
    assert_eq!((report.status, report.outcomes), (Verdict::Ok, Some(vec!["1".to_owned()])));
}

fn several_files_are_searched_apart() {
    let folder = folder_with(&[("a.ml", "let () = print_int 1"), ("b.ml", "let () = raise Exit")]);
    let report = explore(folder.path(), &["a.ml", "b.ml"]);
    assert_eq!(
        (report.codes(), report.diagnostics[0].file.as_deref()),
        (vec!["exception"], Some("b.ml"))
    );
    assert_eq!(report.outcomes, Some(vec!["1".to_owned()]));
}

fn a_race_has_both_accesses_and_a_reason() {
    let source = "let r = ref 0 and a = Atomic.make 0
        let d = Domain.spawn (fun () -> r := 1; Atomic.set a 1)
        let () = ignore (Atomic.get a); incr r";
    let report = explore_text(source, &[]);
    let race = &report.diagnostics[0];
    assert_eq!((&*race.code, race.line(), race.related[0].start.line), ("data-race", Some(2), 3));
    assert!(race.mentions("`r`") && race.mentions("nothing orders"), "{report}");
    let racing = first_trace(&report).iter().filter(|step| step.races_with.is_some());
    assert_eq!(
        racing.map(|step| (step.domain, &*step.action)).collect::<Vec<_>>(),
        [(0, "write"), (1, "write")]
    );
}

const SEES_AN_OLD_WRITE: &str = "let r = ref 0
    let d = Domain.spawn (fun () ->
      r := 1;
      r := 2)
    let () = if !r = 2 then assert (!r <> 1 && \"<b>&\" <> \"\x01]]>\")";

fn a_stale_read_names_its_write() {
    let report = explore_text(SEES_AN_OLD_WRITE, &["--allow-races"]);
    let trace = first_trace(&report);
    let stale: Vec<_> = trace.iter().filter(|step| step.stale).collect();
    assert_eq!(stale.len(), 1, "{trace:?}");
    let write = trace.iter().find(|step| Some(step.step) == stale[0].reads_from).unwrap();
    assert_eq!((&*write.action, write.line), ("write", 3));
}

fn a_long_trace_is_cut_short() {
    let source = "let a = Atomic.make 0
        let d = Domain.spawn (fun () -> for _ = 1 to 500 do Atomic.incr a done)
        let () = assert (Atomic.get a < 500)";
    let report = explore_text(source, &[]);
    let trace = first_trace(&report);
    assert!(trace.len() < 100 && trace.last().unwrap().step > 500, "{trace:?}");
}

fn the_graph_has_its_edges_and_keeps_text_as_text() {
    let folder = folder_with(&[("a.ml", SEES_AN_OLD_WRITE)]);
    assert_eq!(
        run(folder.path(), &["explore", "--allow-races", "--graph", "a.svg", "a.ml"]).exit,
        1
    );
    let picture = fs::read_to_string(folder.path().join("a.svg")).unwrap();
    let picture = roxmltree::Document::parse(&picture).unwrap();
    let count =
        |class| picture.descendants().filter(|node| node.attribute("class") == Some(class)).count();
    // The legend has one of each. There are two reads, a spawn, and four steps that follow another.
    assert_eq!((count("reads-from"), count("happens-before")), (1 + 2, 1 + 1 + 4));
    assert!(
        picture
            .descendants()
            .any(|node| node.has_tag_name("text") && node.text().unwrap().contains("\"<b>&\""))
    );
}

fn no_fault_draws_no_graph() {
    let folder = folder_with(&[("a.ml", "let () = ()")]);
    explore(folder.path(), &["--graph", "a.svg", "a.ml"]).assert_verdict(Verdict::Ok);
    assert!(!folder.path().join("a.svg").exists());
}

fn an_unwritable_graph_is_an_error() {
    assert_eq!(
        explore_text("let () = assert false", &["--graph", "no/such/a.svg"]).codes(),
        ["assertion", "io"]
    );
}
