//! Inputs of any size. The parameter is about the number of rules or productions.

use super::generate::{self, Shape};

/// A name, a file extension, and the text for a size.
pub type Family = (&'static str, &'static str, fn(usize) -> String);

/// The families whose closure should take linear time and memory.
pub const LINEAR: [Family; 7] = [
    ("pipeline", "hrs", pipeline),
    ("branches", "hrs", branches),
    ("palindromes", "bnf", palindromes),
    ("nested-loops", "bnf", nested_loops),
    ("one-component", "bnf", one_component),
    ("layered", "bnf", layered),
    ("doubling", "bnf", doubling),
];

/// Random schemes, from the generators of the tests. Their rules are far more work than those above.
pub const RANDOM: [Family; 3] = [
    ("dense-order2", "hrs", |rules| generate::scheme(1, Shape::dense(2, rules, 4))),
    ("dense-order3", "hrs", |rules| generate::scheme(1, Shape::dense(3, rules, 4))),
    ("planted", "hrs", |rules| generate::planted(5, 2, rules / 2)),
];

/// OCaml programs. The parameter is about the number of lines.
pub const PROGRAMS: [Family; 2] = [("services", "ml", services), ("layers", "ml", layers)];

/// A project of about this many lines, 200 to a file. The first file is the program.
///
/// Each module has a map from a functor, a hash table, and functions that open a file and go on in the module before it.
pub fn project(size: usize) -> Vec<(String, String)> {
    let function = |module: usize, i: usize| {
        let next = match (module, i) {
            (0, 0) => "ignore name".to_owned(),
            (_, 0) => format!("Part{}.load12 name", module - 1),
            _ => format!("load{} name", i - 1),
        };
        format!(
            "let load{i} name =
  let index =
    Files.with_input name (fun channel ->
        let rec read index =
          match input_line channel with
          | exception End_of_file -> index
          | \"\" -> raise (Malformed {i})
          | line -> read (Index.add line (String.length line) index)
        in
        try read Index.empty with Malformed _ -> Index.empty)
  in
  Index.iter (fun key size -> if size > {i} then Hashtbl.replace seen key size) index;
  if Hashtbl.mem seen name then print_endline \"again\";
  {next}
"
        )
    };
    let header = "module Index = Map.Make (String)\n\nexception Malformed of int\n\nlet seen = Hashtbl.create 16\n";
    let part = |module: usize| (format!("part{module}.ml"), header.to_owned() + &lines(13, |i| function(module, i)));
    let files = "let with_input name use =
  let channel = open_in name in
  Fun.protect ~finally:(fun () -> close_in channel) (fun () -> use channel)
";
    let count = size / 200;
    let own = [
        ("main.ml".to_owned(), format!("let main name = Part{}.load12 name\n", count - 1)),
        ("files.ml".to_owned(), files.to_owned()),
    ];
    own.into_iter().chain((0..count).map(part)).collect()
}

/// Modules that `main` runs in turn. Each has a reference, exceptions, retries and a closure that grows.
fn services(size: usize) -> String {
    let module = |i: usize| {
        format!(
            "module Service{i} = struct
  exception Timeout of bool
  type state = Idle | Busy of int | Closed
  let state = ref Idle
  let step () =
    match !state with
    | Idle -> print_endline \"open{name}\"; state := Busy 0
    | Busy n when n < 2 && Random.bool () -> print_endline \"work{name}\"; state := Busy (n + 1)
    | Busy n -> if Random.bool () then raise (Timeout (n = 0)) else state := Closed
    | Closed -> ()
  let rec gather undo =
    if Random.bool () then (print_endline \"take\"; gather (fun () -> print_endline \"give\"; undo ()))
    else undo
  let run () =
    let undo = gather ignore in
    try retry 2 (fun () -> while !state <> Closed do step () done)
    with Timeout early ->
      if not early then undo ();
      print_endline \"fail{name}\"
end",
            name = i % 50
        )
    };
    let count = size / 21;
    let header = "let rec retry left action = try action () with _ when left > 1 -> retry (left - 1) action";
    let calls = lines(count, |i| format!("  Service{i}.run ();"));
    format!("{header}\n{}let main () =\n{calls}  print_endline \"end\"\n", lines(count, module))
}

/// Functions that each call the one before, under a handler or through a polymorphic helper.
fn layers(size: usize) -> String {
    let layer = |i: usize| {
        format!(
            "let layer{next} strict =
  print_endline \"enter{name}\";
  match guarded (fun () -> layer{i} (strict <> Random.bool ())) with
  | Ok again when again && strict -> print_endline \"leave{name}\"; false
  | Ok again -> not again
  | Error _ -> if strict then raise Exit else true",
            next = i + 1,
            name = i % 50
        )
    };
    let header =
        "let guarded f = try Ok (f ()) with e -> Error e\nlet layer0 strict = if strict then raise Exit else true";
    format!("{header}\n{}let main strict = layer{} strict\n", lines(size / 6, layer), size / 6)
}

fn lines(count: usize, line: impl Fn(usize) -> String) -> String {
    (0..count).map(|index| line(index) + "\n").collect()
}

/// Stages in a row, each with an argument that grows and is used twice.
pub fn pipeline(stages: usize) -> String {
    let calls: String = (0..stages).map(|i| format!("P{i} I (")).collect();
    let rules = lines(stages, |i| format!("P{i} g k -> g (m{i} (g k)) | P{i} (Cat a{i} g) k."));
    format!("S -> {calls}e{}.\n{rules}Cat f g x -> f (g x).\nI x -> x.\n", ")".repeat(stages))
}

/// `if`s in a row: the closure has 2ⁿ maximal ideals.
pub fn branches(count: usize) -> String {
    let rules = lines(count, |i| format!("F{i} k -> a{i} (F{0} k) | b{i} (c{i} (F{0} k)).", i + 1));
    format!("S -> F0 e.\n{rules}F{count} k -> k.\n")
}

fn chain(count: usize, body: impl Fn(usize, &str) -> String) -> String {
    lines(count, |i| format!("<A{i}> ::= {}", body(i, &format!("<A{}>", i + 1)))) + &format!("<A{count}> ::= c\n")
}

pub fn palindromes(productions: usize) -> String {
    chain(productions / 2, |_, next| format!("a {next} a | b {next} b"))
}

pub fn nested_loops(productions: usize) -> String {
    chain(productions / 2, |i, next| format!("x{i} <A{i}> y{i} | {next}"))
}

/// One strongly connected component.
pub fn one_component(productions: usize) -> String {
    let count = productions / 2;
    chain(count, |i, next| format!("a {next} b | d <A{}>", i * 7919 % count))
}

/// Many small components, with calls far down as in the grammar of a large language.
pub fn layered(productions: usize) -> String {
    let count = productions / 3;
    let below = move |i: usize, salt: usize| i + 1 + (i * salt) % (count - i);
    chain(count, |i, next| {
        format!("t{} {next} | t{} <A{}> <A{}> | t{} <A{i}>", i % 20, i % 7, below(i, 31), below(i, 7919), i % 11)
    })
}

/// The one word of 2ⁿ letters. Its count has n bits, so this family is quadratic in bits, with a small constant.
pub fn doubling(productions: usize) -> String {
    chain(productions, |_, next| format!("{next} {next}"))
}

/// Church numerals that square at each rule.
pub fn tower(height: usize) -> String {
    let rules = lines(height, |i| format!("F{i} f x -> F{0} (F{0} f) x.", i + 1));
    format!("S -> F0 a e.\n{rules}F{height} f x -> f (f x).\n")
}

/// Blocks that all grow at once: a₀ⁿ a₁ⁿ ….
pub fn equal_blocks(blocks: usize) -> String {
    let each = |part: fn(usize) -> String| (0..blocks).map(part).collect::<String>();
    format!(
        "S -> F{}.\nF{} -> {}e{} | F{}.\nCat f g x -> f (g x).\nI x -> x.\n",
        " I".repeat(blocks),
        each(|i| format!(" f{i}")),
        each(|i| format!("f{i} (")),
        ")".repeat(blocks),
        each(|i| format!(" (Cat a{i} f{i})")),
    )
}

/// The grammar of aⁿ bᵏⁿ, for n ≥ 1.
pub fn ratio(factor: usize) -> String {
    format!("<S> ::= a <S>{0} | a{0}\n", " b".repeat(factor))
}

/// A leader that starts a relay, and contributors that pass it through this many values.
pub fn relay(values: usize) -> [String; 2] {
    let leader = format!("S -> w_v0 (r_v{values} (w_bad e)).\n");
    [leader, lines(values, |i| format!("S -> r_v{i} (w_v{} e).", i + 1))]
}

/// A leader and a contributor with about this many values. If not `safe`, one slip lets `bad` be written.
pub type Protocol = (&'static str, fn(usize, bool) -> [String; 2]);

pub const PROTOCOLS: [Protocol; 3] = [("relay", requests), ("barrier", barrier), ("commit", commit)];

/// The leader makes requests in turn, and a monitor looks for the first after the last.
fn requests(values: usize, safe: bool) -> [String; 2] {
    let count = values / 2;
    let leader = lines(count, |i| format!("L{i} -> w_req{i} (r_ack{i} L{}).", i + 1));
    let monitor = if safe { "r_done (r_req0 (w_bad e))" } else { "r_req0 (r_done (w_bad e))" };
    [
        leader + &format!("L{count} -> w_done e.\n"),
        format!("W -> {monitor}.\n") + &lines(count, |i| format!("W -> r_req{i} (w_ack{i} W).")),
    ]
}

/// The leader hears from every kind of worker, and then lets them pass.
fn barrier(values: usize, safe: bool) -> [String; 2] {
    let leader = lines(values, |i| format!("L{i} -> r_here{i} L{}.", i + 1));
    let last = if safe { "w_go e" } else { "w_go (w_start e)" };
    let workers = lines(values, |i| format!("Work -> w_here{i} (r_go (r_start (w_bad e)))."));
    [format!("S -> w_start L0.\n{leader}L{values} -> {last}.\n"), format!("W -> r_start Work.\n{workers}")]
}

/// Two-phase commit. No worker may see both outcomes.
fn commit(values: usize, safe: bool) -> [String; 2] {
    let count = values / 2;
    let leader = lines(count, |i| format!("V{i} -> r_yes{i} V{} | r_no{i} (w_abort e).", i + 1));
    let last = if safe { "w_commit e" } else { "w_commit (r_no0 (w_abort e))" };
    let votes = lines(count, |i| format!("Vote -> w_yes{i} Wait | w_no{i} Wait."));
    let wait = "Wait -> r_commit (r_abort (w_bad e)) | r_abort (r_commit (w_bad e)).";
    [format!("S -> w_prepare V0.\n{leader}V{count} -> {last}.\n"), format!("W -> r_prepare Vote.\n{votes}{wait}\n")]
}

/// An NFA over four letters in the AT&T format, whose words end in `last`. Its moves go anywhere, or if `ordered` at
/// most eight states ahead and never back.
pub fn nfa(states: usize, ordered: bool, last: &str) -> String {
    let mut rng = fastrand::Rng::with_seed(states as u64 + u64::from(last.as_bytes()[0]));
    let mut text = String::new();
    for (from, extra) in itertools::iproduct!(0..states, [false, true]) {
        let far = if ordered { (from + rng.usize(0..=8)).min(states) } else { rng.usize(0..states) };
        text += &format!("{from} {} {}\n", if extra { far } else { from + 1 }, ["a", "b", "c", "d"][rng.usize(0..4)]);
    }
    text + &format!("{states} {0} {last}\n{0}\n", states + 1)
}

/// An asynchronous program with 100 kinds of task, and three digits as its global state. Each task can run in each state.
///
/// In a ring, each task posts the next, and asserts that it is its turn. Otherwise each also posts another, and asserts nothing.
pub fn event_loop(is_ring: bool) -> String {
    let task = |i: usize| {
        let (next, digit) = ((i + 1) % 100, ["a", "b"][i / 2 % 2]);
        let turn =
            if is_ring { format!("assert (!c mod 2 = {})", i % 2) } else { format!("post task{}", (7 * i + 3) % 100) };
        format!(
            "and task{i} () =
  {turn};
  c := (!c + 1) mod 10;
  if !a = !b || Random.bool () then {digit} := (!{digit} + 1) mod 10;
  post task{next}"
        )
    };
    let start = "external post : (unit -> unit) -> unit = \"post\"\nlet a = ref 0 and b = ref 0 and c = ref 0";
    format!("{start}\nlet rec start () = post task0\n{}\nlet () = start ()\n", lines(100, task))
}

/// The files of a program whose modules have one line each, which calls the module before.
pub fn module_chain(modules: usize) -> Vec<(String, String)> {
    let calling = |number: usize| format!("let run () = M{}.run ()\n", number - 1);
    let chain = (1..modules).map(|number| (format!("m{number}.ml"), calling(number)));
    let ends = [
        ("m0.ml", "let run () = print_string \"a\"\n".to_owned()),
        ("main.ml", calling(modules) + "let () = run ()\n"),
    ];
    chain.chain(ends.map(|(name, text)| (name.to_owned(), text))).collect()
}

/// An asynchronous program in which each task posts the next.
pub fn task_chain(tasks: usize) -> String {
    let chain: String = (1..tasks).map(|number| format!("let t{number} () = post t{}\n", number - 1)).collect();
    format!("external post : (unit -> unit) -> unit = \"post\"\nlet t0 () = ()\n{chain}let () = post t{}\n", tasks - 1)
}
