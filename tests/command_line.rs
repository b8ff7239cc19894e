//! The binary: exit codes, limits, output files, and the examples in the manual and the corpora.
#![cfg(all(feature = "cli", feature = "ocaml"))]

use std::fs;
use std::io::Write;
use std::process::{Command, Stdio};

use crate::support::{Run, files, higman, root};
use serde_json::Value;

fn run(arguments: &str) -> Run {
    higman(root(), arguments, "")
}

fn json(arguments: &str, input: &str) -> (Option<i32>, Value) {
    let run = higman(root(), &format!("{arguments} --format json"), input);
    (run.code, serde_json::from_str(&run.out).unwrap())
}

/// A closure that the reference engine does not finish: it would have to find a word of 2⁶⁴ letters.
const ENDLESS: &str = "closure corpora/classic/tower.hrs --engine reference";

#[test]
fn transcripts_are_true() {
    let cases = trycmd::TestCases::new();
    cases.register_bin("higman", std::path::PathBuf::from(env!("CARGO_BIN_EXE_higman")));
    cases.case("README.md").case("book/src/**/*.md").case("corpora/**/README.md");
}

#[test]
fn files_that_the_manual_shows_are_as_they_are_in_the_corpora() {
    let (shown, mut count) = (regex::Regex::new(r"(?s)<!-- (corpora/\S+) -->\n```\w+\n(.*?)```").unwrap(), 0);
    for page in files(&root().join("book/src")).into_iter().chain([root().join("README.md")]) {
        let text = fs::read_to_string(&page).unwrap();
        assert!(!text.contains("{{#include"), "{}", page.display());
        for block in shown.captures_iter(&text) {
            assert_eq!(block[2], fs::read_to_string(root().join(&block[1])).unwrap(), "{}", page.display());
            count += 1;
        }
    }
    assert!(count > 5);
}

#[test]
fn every_corpus_file_has_an_expected_answer() {
    let (manuals, inputs): (Vec<_>, Vec<_>) =
        files(&root().join("corpora")).into_iter().partition(|path| path.ends_with("README.md"));
    let transcripts: String = manuals.iter().map(|path| fs::read_to_string(path).unwrap()).collect();
    for path in inputs {
        assert!(transcripts.contains(path.file_name().unwrap().to_str().unwrap()), "{}", path.display());
    }
}

#[test]
fn the_reference_engine_agrees_on_the_traps_of_order_2_or_less() {
    let transcript = fs::read_to_string(root().join("corpora/traps/README.md")).unwrap();
    let mut compared = 0;
    for command in transcript.lines().filter_map(|line| line.strip_prefix("$ higman ")) {
        let file = command.split(' ').nth(1).unwrap();
        // Four stars take the reference engine seconds even in a release build.
        let auto = run(command);
        if json(&format!("info {file}"), "").1["order"].as_u64() <= Some(2) && auto.out.matches('*').count() < 3 {
            assert_eq!(run(&format!("{command} --engine reference")).out, auto.out, "{command}");
            compared += 1;
        }
    }
    assert!(compared > 25);
}

const COMMANDS: [&str; 13] = [
    "closure",
    "diagonal",
    "separate",
    "reach",
    "async",
    "check",
    "verify",
    "compare",
    "words",
    "info",
    "transform",
    "completions",
    "man",
];

#[cfg(unix)]
#[test]
fn each_commands_help_has_an_example_that_runs_in_an_empty_folder() {
    let installed = std::path::Path::new(env!("CARGO_BIN_EXE_higman")).parent().unwrap();
    let path = format!("{}:{}", installed.display(), std::env::var("PATH").unwrap());
    for command in [""].into_iter().chain(COMMANDS) {
        let help = run(&format!("{command} --help")).out;
        let example = help.split_once("Example").unwrap().1.split_once('\n').unwrap().1;
        let folder = tempfile::tempdir().unwrap();
        let mut shell = std::process::Command::new("sh");
        let outcome: Run =
            shell.args(["-ec", example]).env("PATH", &path).current_dir(&folder).output().unwrap().into();
        assert!(example.contains(&format!("higman {command}")), "{example}");
        assert!(matches!(outcome.code, Some(0 | 1)) && !outcome.out.is_empty(), "{example}{outcome:?}");
    }
}

#[test]
fn short_help_fits_a_screen_and_the_long_help_and_the_man_page_have_every_option() {
    let (page, option) =
        (run("man").out.replace("\\-", "-"), regex::Regex::new(r"(?m)^ +(?:-\w, )?(--[a-z-]+)").unwrap());
    for command in [""].into_iter().chain(COMMANDS) {
        let short = run(&format!("{command} -h")).out;
        assert!(short.lines().count() <= 24, "{short}");
        let long = run(&format!("{command} --help")).out;
        let options: Vec<&str> = option.captures_iter(&long).map(|found| found.get(1).unwrap().as_str()).collect();
        assert!(options.contains(&"--never-raises") && options.iter().all(|name| page.contains(name)), "{options:?}");
    }
}

#[test]
fn json_has_the_documented_keys() {
    let (left, right) = ("corpora/classic/a-then-b.bnf", "corpora/classic/b-then-a.bnf");
    for (arguments, code, keys) in [
        (format!("closure {left} --explain --automaton"), 0, "version exact regex alphabet automaton explanation"),
        ("diagonal corpora/traps/either-never-both.hrs".to_owned(), 1, "version unbounded letters each maximal_sets"),
        (format!("separate {left} {right}"), 0, "version separable formula longest_subword layers alphabet"),
        (
            "separate corpora/classic/ratios.cfg".to_owned(),
            1,
            "version separable pattern left_word right_word common_word disjoint",
        ),
        (
            format!("compare {left} {right}"),
            1,
            "version relation only_left only_right left_word right_word differing_word differing_side",
        ),
        (format!("check {left} --within a*"), 1, "version holds counterexample"),
        (
            "reach corpora/studies/leader.hrs corpora/studies/worker.hrs --initial idle --target commit".to_owned(),
            0,
            "version reachable contributors schedule",
        ),
        ("closure corpora/programs/copy.ml".to_owned(), 0, "version exact regex alphabet"),
        ("check corpora/programs/backoff.ml --subword give_up".to_owned(), 0, "version holds witness trace"),
        ("transform scheme corpora/programs/copy.ml".to_owned(), 0, "version order scheme"),
        (format!("words {left}"), 0, "version words complete_below"),
        (format!("info {left}"), 0, "version order alphabet safe empty finite longest repeats nonterminals"),
        (format!("transform lower {left}"), 0, "version order scheme"),
    ] {
        let (exit, document) = json(&arguments, "");
        let (caveats, others): (Vec<_>, Vec<_>) = document
            .as_object()
            .unwrap()
            .keys()
            .map(String::as_str)
            .partition(|key| ["abstracted", "assumed"].contains(key));
        assert_eq!((exit, others.join(" "), caveats.len()), (Some(code), keys.to_owned(), 2), "{arguments}");
    }
}

#[test]
fn a_file_of_a_project_that_is_no_text_counts_only_if_it_is_used() {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("broken.ml"), b"\xff\xfe\x00").unwrap();
    fs::write(folder.path().join("old.ml"), b"let greet () = print_string \"caf\xe9\"").unwrap();
    let run = |program: &str| higman(folder.path(), "words - --from ocaml --with .", program);
    let used = run("let () = Old.greet ()");
    assert!(used.out.contains("café") && used.err.contains("old.ml is not UTF-8"), "{}{}", used.out, used.err);
    assert_eq!(run("let () = Broken.greet ()").code, Some(2));
}

#[test]
fn bad_input_and_usage_exit_2_with_nothing_on_standard_output() {
    for (arguments, words) in [
        ("closure missing.hrs", "cannot read missing.hrs"),
        ("closure corpora", "cannot read corpora"),
        ("closure -", "<stdin>:1:1"),
        ("diagonal corpora/studies/locks.hrs --letters unod", "did you mean `undo`?"),
        ("diagonal corpora/paper/example1.hrs --format dot", "`closure` and `separate`"),
        ("closure corpora/paper/example1.hrs --frontier --prefixes", "--prefixes"),
        ("closure corpora/paper/example1.hrs --timeout soon", "number of seconds"),
        ("closure corpora/classic/tower.hrs --format dot", "too large"),
        ("check corpora/paper/example1.hrs --within '(a'", "<expression>:1:3"),
        ("check corpora/paper/example1.hrs", "--word"),
        ("separate corpora/paper/example1.hrs", "name a second file"),
        ("separate - -", "only one"),
        ("transform transduce corpora/paper/example1.hrs", "--with"),
        ("closure corpora/paper/example1.hrs -o missing/out", "folder does not exist"),
    ] {
        let outcome = run(arguments);
        assert!(
            outcome.code == Some(2) && outcome.out.is_empty() && outcome.err.contains(words),
            "{arguments}: {outcome:?}"
        );
    }
}

#[test]
fn a_limit_gives_exit_3_and_a_marked_upper_bound() {
    for limit in ["--timeout 0.2", "--memory 1K"] {
        let (code, document) = json(&format!("{ENDLESS} {limit}"), "");
        assert_eq!((code, &document["exact"], &document["regex"]), (Some(3), &false.into(), &"a*".into()));
        assert!(run(&format!("{ENDLESS} {limit}")).out.starts_with("# NOT EXACT"));
        assert!(run(&format!("{ENDLESS} {limit} --format promela")).out.starts_with("/* NOT EXACT"));
    }
    let (code, document) = json("diagonal corpora/classic/tower.hrs --timeout 0", "");
    assert_eq!((code, &document["unbounded"]), (Some(3), &Value::Null));
}

#[test]
fn a_count_too_large_to_write_ends_the_run_by_itself() {
    let rules: String = (0..5).map(|i| format!("F{i} n f x -> F{0} (F{0} n) f x.\n", i + 1)).collect();
    let (code, document) =
        json("closure -", &format!("S -> F0 Twice a e.\n{rules}F5 n f x -> n (n f) x.  Twice f x -> f (f x)."));
    assert_eq!((code, &document["regex"]), (Some(3), &"a*".into()));
}

fn spawn(arguments: &str) -> std::process::Child {
    let mut command = Command::new(env!("CARGO_BIN_EXE_higman"));
    command
        .current_dir(root())
        .args(arguments.split(' '))
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap()
}

#[test]
fn the_timeout_holds_while_input_is_awaited() {
    let mut child = spawn("closure - --timeout 0.1");
    let _open = child.stdin.take();
    assert_eq!(child.wait().unwrap().code(), Some(3));
}

#[cfg(unix)]
#[test]
fn ctrl_c_acts_like_a_timeout() {
    let mut child = spawn("closure - --engine reference");
    // More than a pipe holds, so the program is reading, and its handler is in place, when this returns.
    let text = fs::read_to_string(root().join("corpora/classic/tower.hrs")).unwrap() + &" ".repeat(1 << 17);
    child.stdin.take().unwrap().write_all(text.as_bytes()).unwrap();
    assert!(Command::new("sh").args(["-c", &format!("kill -INT {}", child.id())]).status().unwrap().success());
    let outcome = Run::from(child.wait_with_output().unwrap());
    assert!(
        outcome.code == Some(3) && outcome.out.starts_with("# NOT EXACT") && outcome.err.contains("interrupted"),
        "{outcome:?}"
    );
}

#[test]
fn a_closed_pipe_ends_the_program_quietly() {
    let mut child = spawn("closure -");
    drop(child.stdout.take());
    child.stdin.take().unwrap().write_all(b"S -> a e.").unwrap();
    let outcome = Run::from(child.wait_with_output().unwrap());
    assert_eq!((outcome.code, outcome.err.as_str()), (Some(0), ""));
}

#[test]
fn an_output_file_is_replaced_whole_or_left_alone() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("out.txt");
    assert_eq!(higman(folder.path(), "closure - -o out.txt", "S -> a e.").out, "");
    for (arguments, input) in
        [("closure - -o out.txt", "S -> ("), ("closure - -o out.txt --format dot --from regex", "a{9000}")]
    {
        assert_eq!(higman(folder.path(), arguments, input).code, Some(2));
        assert_eq!(fs::read_to_string(&path).unwrap(), "a?\n");
    }
    higman(folder.path(), "closure - -o out.txt", "S -> b e.");
    assert_eq!((fs::read_to_string(&path).unwrap().as_str(), files(folder.path())), ("b?\n", vec![path]));
}

#[test]
fn steps_chain_through_standard_input() {
    let mut text = fs::read_to_string(root().join("corpora/traps/argument-copied-with-two-choices.hrs")).unwrap();
    for step in ["normalize", "productive", "narrow --letters a,b", "lower"] {
        text = higman(root(), &format!("transform {step} -"), &text).out;
    }
    assert_eq!(json("info -", &text).1["order"], 0);
    assert_eq!(json("diagonal - --letters a,b", &text).1["unbounded"], true);
}

#[test]
fn a_regular_expressions_dot_ranges_over_both_inputs() {
    assert_eq!(json("compare - corpora/classic/blocks.regex --from regex", ".*").1["relation"], "includes");
    assert_eq!(json("closure - --from regex --alphabet xy", "[^x]*").1["regex"], "y*");
}

#[test]
fn stray_white_space_after_a_regular_expression_gets_a_note() {
    assert_eq!(higman(root(), "closure - --from regex", "ab\r\n").err, "");
    let outcome = higman(root(), "closure - --from regex", "ab \n");
    assert!(outcome.out == "a? b? \" \"?\n" && outcome.err.contains("white space"), "{outcome:?}");
}

#[test]
fn statistics_go_to_standard_error() {
    let outcome = run("closure corpora/paper/example2.hrs --stats");
    assert!(
        outcome.out == "a* b* c*\n" && outcome.err.contains("lower") && outcome.err.contains("instantiate"),
        "{outcome:?}"
    );
}

#[cfg(unix)]
#[test]
fn an_output_file_keeps_what_it_is() {
    use std::os::unix::fs::{MetadataExt, PermissionsExt, chown, symlink};
    let folder = tempfile::tempdir().unwrap();
    let (at, run) = (|name: &str| folder.path().join(name), |arguments: &str| higman(folder.path(), arguments, ""));
    for name in ["in.hrs", "locked", "owned", "shared"] {
        fs::write(at(name), "S -> a e.").unwrap();
    }
    fs::set_permissions(at("locked"), fs::Permissions::from_mode(0o444)).unwrap();
    symlink("in.hrs", at("alias")).unwrap();
    for (name, cause) in [("in.hrs", "an input"), ("alias", "an input"), ("locked", "read-only")] {
        let outcome = run(&format!("closure in.hrs -o {name}"));
        assert!(outcome.code == Some(2) && outcome.err.contains(cause), "{outcome:?}");
        assert_eq!(fs::read_to_string(at(name)).unwrap(), "S -> a e.");
    }
    symlink("new", at("dangling")).unwrap();
    fs::hard_link(at("shared"), at("twin")).unwrap();
    // Only root can give a file away.
    let _ = chown(at("owned"), Some(1234), None);
    let owner = fs::metadata(at("owned")).unwrap().uid();
    for (name, written) in [("dangling", "new"), ("shared", "twin"), ("owned", "owned")] {
        run(&format!("closure in.hrs -o {name}"));
        assert_eq!(fs::read_to_string(at(written)).unwrap(), "a?\n");
    }
    assert!(at("dangling").is_symlink() && fs::metadata(at("owned")).unwrap().uid() == owner);
    assert!(Command::new("mkfifo").arg(at("pipe")).status().unwrap().success());
    assert_eq!(run("closure in.hrs -o pipe --timeout 0.2").code, Some(3));
    assert!(run("closure in.hrs -o out.dot").err.contains("--format dot"));
}

#[cfg(target_os = "linux")]
#[test]
fn a_failed_allocation_is_a_limit() {
    let folder = tempfile::tempdir().unwrap();
    let rules: String = (0..400_000).map(|i| format!("F{i} x -> a (F{} x).\n", i + 1)).collect();
    fs::write(folder.path().join("in.hrs"), format!("S -> F0 e.\n{rules}F400000 x -> x.")).unwrap();
    let command = format!("ulimit -v 150000; '{}' closure in.hrs", env!("CARGO_BIN_EXE_higman"));
    let outcome = Run::from(Command::new("sh").args(["-c", &command]).current_dir(folder.path()).output().unwrap());
    assert!(outcome.code == Some(3) && outcome.err.contains("memory limit"), "{outcome:?}");
}

#[test]
fn notes_are_given_in_every_format_and_at_a_limit() {
    for (arguments, input, note) in [
        (
            "check - --within boot --format json",
            "S -> boot L.\nL -> get L.",
            "<stdin>:2: `L` never finishes; only finished runs count, and --prefixes",
        ),
        ("check - --subword b", "S -> F Spin.  F x -> e | b x.  Spin -> Spin.", "--prefixes"),
        ("diagonal - --letters b", "S -> node b S.", "--paths --prefixes"),
        ("check - --within 'lock unlok'", "S -> lock (unlock e).", "`unlok` is not a letter"),
        ("closure - --choice iff", "S -> a e.", "`iff`"),
        ("closure - --end fin", "S -> a e.", "`fin`"),
        ("closure - --memory 512", "S -> a e.", "give a unit"),
        ("diagonal - --from bnf --timeout 0", "S -> aSb | ab", "each character"),
    ] {
        let outcome = higman(root(), arguments, input);
        assert!(outcome.err.contains(note), "{arguments}: {outcome:?}");
    }
    assert_eq!(higman(root(), "closure - --prefixes", "S -> boot L.  L -> get L.").err, "");
}

#[test]
fn an_automaton_section_follows_the_options_even_at_a_limit() {
    let out = higman(root(), "closure - --format hrs --choice or --end fin", "S -> or (a fin) fin fin.").out;
    assert!(out.contains("q0 or -> q0 q0 q0.\n") && out.contains("q1 fin ->.\n") && !out.contains(" e ->"), "{out}");
    let out = higman(root(), "closure - --format hrs --paths --prefixes --timeout 0", "S -> node (a c) c.").out;
    assert!(out.contains("NOT EXACT") && out.contains("q0 node -> q0 q0.\n") && out.contains("q0 c ->.\n"), "{out}");
}

#[test]
fn words_at_a_limit_are_those_found_so_far() {
    let (code, document) = json("words - --from bnf --count 100000000 --timeout 0.5", "S -> ε | a S b | S S");
    assert_eq!(
        (code, &document["words"][1], document["limit"].is_string()),
        (Some(3), &serde_json::json!(["a", "b"]), true)
    );
}

#[test]
fn the_closure_of_an_abstracted_program_reads_back() {
    let text = run("closure corpora/programs/backoff.ml").out;
    assert!(text.starts_with("# abstracted: corpora/programs/backoff.ml:4:"));
    assert_eq!(text.parse::<higman::DownSet>().unwrap().to_string(), "(dial|sleep)* (give_up|online)?");
}
