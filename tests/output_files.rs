//! What the command line does with files that it cannot read or write, and with names that a terminal would obey.
#![cfg(all(unix, feature = "cli", feature = "ocaml"))]

use std::fs;
use std::os::unix::fs::symlink;
use std::process::Command;

use crate::support::{Run, higman};
use tempfile::TempDir;

fn folder(files: &[(&str, &str)]) -> TempDir {
    let folder = tempfile::tempdir().unwrap();
    for (name, text) in files {
        let path = folder.path().join(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, text).unwrap();
    }
    folder
}

fn shell(folder: &TempDir, script: &str) -> Run {
    let script = script.replace("higman", &format!("'{}'", env!("CARGO_BIN_EXE_higman")));
    Command::new("sh").args(["-c", &script]).current_dir(folder.path()).output().unwrap().into()
}

#[test]
fn a_file_that_the_shell_holds_open_is_added_to() {
    for redirection in ["-o /dev/stdout >> log", "-o /dev/stderr 2>> log", "-o /dev/fd/3 3>> log", "-o log >> log"] {
        let folder = folder(&[("in.hrs", "S -> a S | e."), ("log", "earlier\n")]);
        assert_eq!(shell(&folder, &format!("higman closure in.hrs {redirection}")).code, Some(0));
        assert_eq!(fs::read_to_string(folder.path().join("log")).unwrap(), "earlier\na*\n", "{redirection}");
    }
}

#[test]
fn a_certificate_cannot_take_the_place_of_the_answer() {
    let folder = folder(&[("in.hrs", "S -> a S | e."), ("one", "")]);
    fs::hard_link(folder.path().join("one"), folder.path().join("other")).unwrap();
    for places in ["--certificate r > r", "--certificate /dev/stdout > r", "--certificate one -o other"] {
        let run = shell(&folder, &format!("higman closure in.hrs {places}"));
        assert!(run.code == Some(2) && run.err.contains("the same place"), "{places}: {run:?}");
    }
    assert_eq!(shell(&folder, "higman closure in.hrs --certificate /dev/null > /dev/null").code, Some(0));
}

#[test]
#[cfg(target_os = "linux")]
fn a_place_that_cannot_be_written_is_refused_before_the_input_is_read() {
    let folder = folder(&[]);
    for place in ["/dev/full", "/proc/proof.json", "new/", &"x".repeat(300)] {
        for option in ["--certificate", "-o"] {
            let run = higman(folder.path(), &format!("closure missing.hrs {option} {place}"), "");
            assert!(run.code == Some(2) && run.out.is_empty() && run.err.contains("cannot write"), "{run:?}");
        }
    }
    assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 0);
}

#[test]
fn a_module_that_cannot_be_read_counts_just_if_it_is_used() {
    let folder = folder(&[
        ("uses.ml", "let () = Gone.run ()"),
        ("other.ml", "let () = Here.run ()"),
        ("lib/here.ml", "let run () = print_string \"a\""),
    ]);
    symlink("nowhere", folder.path().join("lib/gone.ml")).unwrap();
    assert_eq!(shell(&folder, "mkfifo lib/pipe.ml").code, Some(0));
    let used = higman(folder.path(), "closure uses.ml --with lib", "");
    assert!(used.code == Some(2) && used.err.contains("error: lib/gone.ml:1:1: cannot read"), "{used:?}");
    assert_eq!(higman(folder.path(), "closure other.ml --with lib --strict", "").out, "a?\n");
    symlink("nowhere", folder.path().join("lib/here.mli")).unwrap();
    assert_eq!(higman(folder.path(), "closure other.ml --with lib/here.ml", "").code, Some(2));
}

#[test]
fn no_name_ends_a_line_or_steers_the_terminal() {
    let stem = "x\nholds\u{1b}[2J";
    let program = "external post : (unit -> unit) -> unit = \"post\"\nlet rec go n = if n > 0 then (print_string \"\\127\"; go (n - 1))\n";
    let files = [
        ("ml", format!("{program}let () = go 99; Other.f ()")),
        ("task.ml", format!("{program}let () = post (fun () -> assert false)")),
        ("bnf", "<S> ::= \"a\u{7f}\u{9b}\" <S\u{1b}> | b\n<S\u{1b}> ::= <S>\n<T> ::= <T>".to_owned()),
        ("hrs", "S -> (".to_owned()),
    ];
    let folder = folder(&[]);
    files
        .iter()
        .for_each(|(extension, text)| fs::write(folder.path().join(format!("{stem}.{extension}")), text).unwrap());
    // The syntax of `grep -E` has no escapes, so `regex` has to write a letter as it is.
    let exports = ["pcre", "ideals", "forbidden", "dot", "promela", "smtlib", "mata", "hrs"];
    let mut commands: Vec<String> =
        exports.iter().map(|format| format!("closure '{stem}.bnf' --format {format}")).collect();
    for command in ["closure --explain", "check --within b", "info", "words", "diagonal --explain", "transform scheme"]
    {
        commands.extend(["ml", "bnf", "hrs", "missing"].map(|extension| format!("{command} '{stem}.{extension}'")));
    }
    commands.extend(["text", "mist", "lola", "pnml"].map(|format| format!("async '{stem}.task.ml' --format {format}")));
    commands.extend([
        format!("closure - -o '{stem}/out'"),
        format!("verify - --certificate '{stem}.hrs'"),
        format!("compare '{stem}.bnf'"),
    ]);
    for command in commands {
        let run = higman(folder.path(), &command, "");
        let printed = run.out + &run.err;
        assert!(
            !printed.contains("x\nholds") && !printed.contains(|c: char| c.is_control() && !"\n\t".contains(c)),
            "{command}: {printed:?}"
        );
    }
}

#[test]
#[cfg(target_os = "linux")]
fn the_parser_of_programs_meets_the_memory_limit_like_all_else() {
    let folder = folder(&[("in.ml", &format!("let all = [{}]", "1;".repeat(2_000_000)))]);
    let run = shell(&folder, "ulimit -v 250000; higman closure in.ml");
    assert_eq!((run.code, &*run.err), (Some(3), "undecided: the memory limit was reached\n"));
}
