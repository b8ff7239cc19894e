//! Runs programs under `ocamlc`. Each becomes a functor, which a driver applies once for each script of choices.

use std::collections::BTreeSet;
use std::fs;
use std::process::Command;

use regex::Regex;

use crate::support::Run;
use crate::support::programs::outside::OUTSIDE;

/// A run is cut after this many choices or events.
pub const CHOICES: usize = 7;
pub const EVENTS: usize = 50;

/// Once a run is over, whatever it does raises again, so no handler can keep it going.
const DRIVER: &str = r#"
exception Over
let trace = ref [] and script = ref [] and made = ref [] and ending = ref ""
let over how = if !ending = "" then ending := how; raise Over
let choose bound =
  if !ending <> "" || List.length !made >= CHOICES then over "cut";
  let choice = match !script with [] -> 0 | c :: rest -> script := rest; c in
  made := (choice, bound) :: !made;
  choice
let print_string text =
  if !ending <> "" || List.length !trace >= EVENTS then over "cut";
  if String.trim text <> "" then trace := String.trim text :: !trace
let print_endline = print_string
let exit _ = do_at_exit (); over "whole"
let failed () = print_string "assert_failure"; raise (Assert_failure ("", 0, 0))
let checked claim = if not claim then failed ()
module Random = struct
  let bool () = choose 2 = 1
  let int bound = if bound <= 0 then invalid_arg "Random.int" else if bound <= 8 then choose bound else (bound - 1) * choose 3 / 2
  let self_init () = ()
end
module Mutex = struct let create = ignore and lock = ignore and unlock = ignore end
let rec drive number run =
  trace := []; made := []; ending := "";
  (try run (); do_at_exit () with _ -> (try do_at_exit () with _ -> ()); if !ending = "" then trace := "uncaught" :: !trace);
  Printf.eprintf "%d\t%s\n" number (String.concat "\t" ((if !ending = "" then "whole" else !ending) :: List.rev !trace));
  ending := "over";
  while (try do_at_exit (); false with _ -> true) do () done;
  let rec next = function
    | (choice, bound) :: earlier when choice + 1 < bound -> script := List.rev (choice + 1 :: List.map fst earlier); drive number run
    | _ :: earlier -> next earlier
    | [] -> script := [] in
  next !made
"#;

pub type Word = Vec<String>;

#[derive(Default)]
pub struct Runs {
    pub whole: BTreeSet<Word>,
    pub cut: BTreeSet<Word>,
}

/// The program with what the contract says of `assert`, of `main ()`, and of externals that give `unit` or `bool`.
fn instrumented(program: &str) -> String {
    let external = Regex::new(r#"external (\w+) : (.*) = ".*""#).unwrap();
    let text = external.replace_all(program, |found: &regex::Captures| {
        let result = if found[2].ends_with("bool") { "Random.bool ()" } else { "()" };
        let parameters = "_ ".repeat(found[2].matches("->").count());
        format!("let {} : {} = fun {parameters}-> print_string \"{}\"; {result}", &found[1], &found[2], &found[1])
    });
    let start = if program.rsplit("\nlet ").next().unwrap().starts_with("main ()") { "let _ = main ()" } else { "" };
    format!("{}\n{start}", text.replace("assert false", "(failed ())").replace("assert ", "checked "))
}

pub fn real_runs(programs: &[String], choices: usize) -> Vec<Runs> {
    let mut text = DRIVER.replace("CHOICES", &choices.to_string()).replace("EVENTS", &EVENTS.to_string()) + OUTSIDE;
    for (number, program) in programs.iter().enumerate() {
        let body = instrumented(program);
        text += &format!("module P{number} () : sig end = struct\n{body}\nend\n");
        text += &format!("let () = drive {number} (fun () -> let module _ = P{number} () in ())\n");
    }
    let lines = shell(&text, "ocamlc -w -a -alert -all unix.cma all.ml -o all && ./all 2>&1 >/dev/null");
    let mut all: Vec<Runs> = programs.iter().map(|_| Runs::default()).collect();
    for line in lines.lines() {
        let mut fields = line.split('\t').map(str::to_owned);
        let own = &mut all[fields.next().unwrap().parse::<usize>().unwrap()];
        if fields.next().unwrap() == "whole" { &mut own.whole } else { &mut own.cut }.insert(fields.collect());
    }
    all
}

/// What a command prints in a folder whose `all.ml` has this text. It must succeed.
pub fn shell(text: &str, command: &str) -> String {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("all.ml"), text).unwrap();
    let run: Run = Command::new("sh").args(["-c", command]).current_dir(folder.path()).output().unwrap().into();
    let place = Regex::new(r"line (\d+)").unwrap().captures(&run.err).and_then(|found| found[1].parse::<usize>().ok());
    let line = place.and_then(|number| text.lines().nth(number - 1)).unwrap_or("");
    assert_eq!(
        run.code,
        Some(0),
        "{}\n{line}\n{:?}",
        run.err.chars().take(3000).collect::<String>(),
        run.out.lines().last()
    );
    run.out
}
