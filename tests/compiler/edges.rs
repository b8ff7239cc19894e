//! Calls every function of the library's pure modules on edge values, and finds each real outcome in the model.
//!
//! The calls are written from the types in the interface. For `List.nth : 'a list -> int -> 'a` the program chooses among
//! three lists and seven integers, writes each choice, and then writes the result or the exception.

use higman::{Language, Reading, Source};

use super::driver::{EVENTS, real_runs};
use super::interface::{modules, values};
use super::{STEPS, Tally};
use crate::support::steps;

const MODULES: &str = "Stdlib Fun Bool Unit Int Int32 Int64 Nativeint Char Uchar Option Result Either List Array Float \
    Bytes String Buffer Lazy Stack Queue Hashtbl Filename Digest Atomic Weak ListLabels ArrayLabels StringLabels";
/// These touch the outside, end the program, or are the driver's own.
const SKIPPED: &str =
    "print_ prerr_ read_ exit unsafe_ temp_file file flush_all set_temp_dir_name format at_exit do_at_exit __";

const HEADER: &str = r#"let p = print_endline
let int n = p (match n with -1 -> "minus" | 0 -> "zero" | 1 -> "one" | 2 -> "two" | 3 -> "three" | _ -> "other")
let bool b = p (if b then "true" else "false")
let run call =
  try call () with
  | Not_found -> p "not_found"
  | Failure _ -> p "failure"
  | Invalid_argument _ -> p "invalid"
  | Division_by_zero -> p "division"
  | Stack.Empty | Queue.Empty -> p "empty"
"#;

/// The parts of a type between the signs that stand outside all brackets.
fn split<'a>(ty: &'a str, sign: &str) -> Vec<&'a str> {
    let is_outside = |at: usize| ty[..at].matches('(').count() == ty[..at].matches(')').count();
    match ty.match_indices(sign).find(|&(at, _)| is_outside(at)) {
        Some((at, _)) => [vec![&ty[..at]], split(&ty[at + sign.len()..], sign)].concat(),
        None => vec![ty],
    }
}

/// A type without the brackets around it, and with the module's own `t` spelt out.
fn bare(ty: &str, module: &str) -> String {
    let inner = ty.strip_prefix('(').and_then(|ty| ty.strip_suffix(')'));
    match (inner.filter(|_| split(ty, " ").len() == 1), ty.strip_suffix('t')) {
        (Some(inner), _) => bare(inner, module),
        (_, Some(before)) if before.is_empty() || before.ends_with(' ') => {
            format!("{before}{}", module.trim_end_matches("Labels").to_lowercase())
        }
        _ => ty.to_owned(),
    }
}

/// Some values of a type, the commonest first. Type variables stand for integers.
fn edges(ty: &str, module: &str) -> Option<Vec<String>> {
    let ty = bare(ty, module);
    let listed = |values: &str| Some(values.split("; ").map(|value| format!("({value})")).collect());
    if let [parameters @ .., result] = &split(&ty, " -> ")[..]
        && !parameters.is_empty()
    {
        let names: Vec<String> = (0..parameters.len()).map(|at| format!("a{at}")).collect();
        let shown: Vec<String> = parameters.iter().zip(&names).map(|(ty, name)| show(ty, name, module)).collect();
        let function =
            |result: &str| format!("(fun {} -> p \"call\"; {}; {result})", names.join(" "), shown.join("; "));
        let results = edges(result, module).filter(|_| !ty.contains(':'))?;
        return Some(
            results.iter().take(3).map(|result| function(result)).chain([function("raise Not_found")]).collect(),
        );
    }
    if let [left, right] = split(&ty, " * ")[..] {
        let (left, right) = (edges(left, module)?, edges(right, module)?);
        return Some(
            left.iter().cycle().zip(&right).take(3).map(|(left, right)| format!("({left}, {right})")).collect(),
        );
    }
    let (inner, outer) = ty.rsplit_once(' ').unwrap_or(("", &ty));
    let filled = |shapes: &str| {
        let inner = edges(if inner.contains(',') { "'a" } else { inner }, module)?;
        listed(&shapes.replace('X', &inner[0]).replace('Y', &inner[1 % inner.len()]))
            .filter(|_| !inner.concat().contains("; "))
    };
    match outer {
        _ if ty.starts_with('\'') && inner.is_empty() => listed("1; 2; 0"),
        "int" => listed("1; 0; -1; 2; 3; max_int; min_int"),
        "bool" => listed("true; false"),
        "unit" => listed("()"),
        "char" => listed("'a'; '\\000'; '\\255'"),
        "float" => listed("1.5; nan; infinity"),
        "string" | "digest" => listed("\"a.b\"; \"\"; \"12\"; \"true\"; \"a\"; \"0123456789012345\""),
        "bytes" => listed("Bytes.of_string \"ab\"; Bytes.empty; Bytes.make 8 'a'"),
        "int32" => listed("1l; 0l; -1l"),
        "int64" => listed("1L; 0L; -1L"),
        "nativeint" => listed("1n; 0n; -1n"),
        "uchar" | "Uchar.t" => listed("Uchar.min; Uchar.max"),
        "exn" => listed("Not_found; Failure \"a\""),
        "buffer" => listed("Buffer.create 1; let b = Buffer.create 1 in let () = Buffer.add_string b \"ab\" in b"),
        "hashtbl" => listed("Hashtbl.create 1; let t = Hashtbl.create 1 in let () = Hashtbl.add t 1 1 in t"),
        "weak" => listed("Weak.create 0; Weak.create 2"),
        "result" if !inner.contains("result") => listed("Ok 1; Error 2; Ok 2"),
        "either" | "Either.t" => listed("Either.Left 1; Either.Right 2; Either.Left 2"),
        "option" => filled("Some X; None; Some Y"),
        "list" => filled("X :: []; []; Y :: X :: []"),
        "array" => filled("[| X |]; [||]; Array.of_list (Y :: X :: [])"),
        "ref" => filled("ref X"),
        "atomic" => filled("Atomic.make X"),
        "lazy" => filled("lazy (let () = p \"forced\" in X); Lazy.from_val Y; lazy X; lazy (raise Not_found)"),
        "stack" => filled(
            "Stack.create (); let s = Stack.create () in let () = Stack.push X s in let () = Stack.push Y s in s",
        ),
        "queue" => {
            filled("Queue.create (); let q = Queue.create () in let () = Queue.add X q in let () = Queue.add Y q in q")
        }
        _ => None,
    }
}

/// A statement whose events tell much of a value.
fn show(ty: &str, name: &str, module: &str) -> String {
    let ty = bare(ty, module);
    if let ([left, right], 1) = (&split(&ty, " * ")[..], split(&ty, " -> ").len()) {
        return format!("(let l, r = {name} in {}; {})", show(left, "l", module), show(right, "r", module));
    }
    let (inner, outer) = ty.rsplit_once(' ').unwrap_or(("", &ty));
    let each = |iter: &str| format!("({iter} (fun x -> p \"item\"; {}) {name})", show(inner, "x", module));
    match outer {
        _ if ty.contains(" -> ") => "()".to_owned(),
        _ if outer == "int" || ty.starts_with('\'') && inner.is_empty() => format!("(int {name})"),
        "bool" => format!("(bool {name})"),
        "char" => format!("(int (Char.code {name} - 97))"),
        "string" => format!("(int (String.length {name}))"),
        "bytes" => format!("(int (Bytes.length {name}))"),
        "list" => each("List.iter"),
        "array" => each("Array.iter"),
        "option" => each("Option.iter"),
        "stack" => each("Stack.iter"),
        "queue" => each("Queue.iter"),
        "lazy" => format!("(p \"forcing\"; int (Lazy.force {name}))"),
        "result" => format!("(match {name} with Ok _ -> p \"ok\" | Error _ -> p \"error\")"),
        "either" => format!("(match {name} with Either.Left _ -> p \"left\" | Either.Right _ -> p \"right\")"),
        _ => "()".to_owned(),
    }
}

/// The program for one function, unless some parameter has a type without listed values.
fn program(module: &str, name: &str, ty: &str) -> Option<String> {
    let parts = split(ty, " -> ");
    let (result, parameters) = parts.split_last()?;
    let parameters: Vec<&str> = parameters.iter().copied().filter(|parameter| !parameter.starts_with('?')).collect();
    let (mut choices, mut call, mut after) = (String::new(), format!("{module}.{name}"), String::new());
    for (at, parameter) in parameters.iter().enumerate() {
        let (label, ty) =
            parameter.split_once(':').filter(|(label, _)| !label.contains('(')).unwrap_or(("", parameter));
        let mut values = edges(ty, module)?;
        // A huge table or buffer would really be made.
        values.retain(|value| {
            !(value.contains("max_int") && ["Hashtbl", "Buffer"].contains(&module) && name == "create")
        });
        values.truncate([7, 7, 7, 6, 4, 3].get(parameters.len()).copied().unwrap_or(2));
        let arms = values.iter().enumerate().map(|(number, value)| format!("| {number} -> p \"c{number}\"; {value} "));
        choices += &format!(
            "let v{at} = match Random.int {} with {}| _ -> exit 0 in\n",
            values.len(),
            arms.collect::<String>()
        );
        call += &if label.is_empty() { format!(" v{at}") } else { format!(" ~{label}:v{at}") };
        if ["array", "stack", "queue"].iter().any(|kind| bare(ty, module).ends_with(kind)) {
            after += &format!("; {}", show(ty, &format!("v{at}"), module));
        }
    }
    Some(format!(
        "{HEADER}let () = run @@ fun () ->\n{choices}let r = {call} in p \"gives\"; {}{after}\n",
        show(result, "r", module)
    ))
}

#[test]
#[ignore = "needs ocamlc"]
fn each_library_function_has_its_real_outcomes_on_edge_values() {
    let (modules, mut texts) = (modules(), Vec::new());
    for module in MODULES.split_whitespace() {
        let is_skipped = |name: &str| SKIPPED.split(' ').any(|start| name.starts_with(start));
        let values =
            values(&modules[module]).into_iter().filter(|(name, _)| !is_skipped(name) && !name.starts_with("open_"));
        texts.extend(values.filter_map(|(name, ty)| program(module, name, ty)));
    }
    let mut tally = Tally { programs: texts.len(), ..Tally::default() };
    for (program, mut runs) in texts.chunks(100).flat_map(|chunk| chunk.iter().zip(real_runs(chunk, 12))) {
        match Source::new("in.ml", program).read() {
            Ok(input) => {
                // Most runs are among the shortest words, which is quicker to see.
                let language = Language::of_input(&input, &Reading::default()).unwrap();
                let listed = language.words_so_far(20 * runs.whole.len(), EVENTS, &steps(STEPS)).words;
                listed.iter().for_each(|word| _ = runs.whole.remove(word));
                tally.check_runs(program, &input, &runs, 100);
                tally.exact += usize::from(input.program().unwrap().abstracted().is_empty());
            }
            Err(error) if error.to_string().contains("is handed a function") => tally.refused += 1,
            Err(error) => tally.disagreements.push(format!("{error}\n{program}")),
        }
    }
    let tally = tally.agreed();
    assert!(tally.programs - tally.refused > 700, "only {} functions were called", tally.programs - tally.refused);
}
