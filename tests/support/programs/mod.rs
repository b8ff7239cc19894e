//! Random well-typed OCaml programs.
//!
//! Every choice is written as a letter and every function starts with an event, so a word tells its run, and a run that
//! never ends is a long word. This file writes expressions of a given type. The others write *scenes*: statements about
//! labels, names and libraries, whose meaning depends on what the checker knows.

mod calls;
mod modules;
mod names;
pub mod outside;

use fastrand::Rng;

#[derive(Clone, Debug, PartialEq)]
enum Type {
    Unit,
    Bool,
    Int,
    Text,
    Shape,
    Point,
    Option(Box<Type>),
    Pair(Box<Type>, Box<Type>),
    Function(Box<Type>, Box<Type>),
    List(Box<Type>),
    Array(Box<Type>),
    Ref(Box<Type>),
    Tree,
}

/// What a program may start with. A definition is kept if the rest names it.
const HELPERS: &[(&str, &str)] = &[
    ("twice", "let twice f x = f (f x)"),
    ("compose", "let compose f g x = g (f x)"),
    ("swap", "let swap (a, b) = (b, a)"),
    ("grow", "let rec grow f g = if flip () then grow (fun x -> f (g x)) g else f"),
    ("build", "let rec build f = if flip () then (let g = build f in fun x -> g (f x)) else f"),
    ("unwind", "let rec unwind k f x = if flip () then unwind (fun y -> k (f y)) f x else k x"),
    ("times", "let rec times n f x = if n <= 0 then x else times (n - 1) f (f x)"),
    ("pick", "let pick ?(first = flip ()) ~yes ~no () = p \"pick\"; if first then yes else no"),
    ("let*", "let ( let* ) o f = match o with None -> None | Some x -> f x"),
    ("some_list", "let rec some_list f = if flip () then (let x = f () in x :: some_list f) else []"),
    ("walk", "let rec walk f = function Leaf -> () | Node (l, b, r) -> walk f l; f b; walk f r"),
];

/// A program with this comment uses results that its model does not know, so the model has more runs.
pub const UNKNOWN_RESULTS: &str = "(* unknown results *)";

const HEADER: &str = "type shape = Dot | Line of bool | Box of int * bool
type point = { x : bool; y : int }
type tree = Leaf | Node of tree * bool * tree
exception Stop
exception Code of int
let p = print_endline
let flip () = if Random.bool () then (p \"yes\"; true) else (p \"no\"; false)
let flag = ref false
let count = ref 0
";

struct Writer {
    rng: Rng,
    /// Whether to keep to what has an exact model.
    exact: bool,
    scope: Vec<(String, Type)>,
    names: usize,
}

/// A program of a few scenes. If it has the module `Outside`, which the checker does not see, it may be refused.
pub fn scenes(seed: u64, has_outside: bool) -> String {
    let mut writer = Writer::new(seed, false);
    let mut scene = |at: usize| {
        let scene = if has_outside { writer.outside() } else { writer.scene() };
        format!("let () = {}\n", if at == 0 { format!("try {scene} with _ -> p \"caught\"") } else { scene })
    };
    with_helpers(&(scene(0) + &scene(1)))
}

/// A program of two scenes about modules and the library's containers.
pub fn module_scenes(seed: u64) -> String {
    let mut writer = Writer::new(seed, false);
    let mut scene = || match writer.rng.usize(..10) {
        0 => writer.functors(),
        1 => writer.refined_types(),
        2 => writer.sequences(),
        3 => writer.exits(),
        4 | 5 => writer.repeated_tests(),
        _ => writer.tables(),
    };
    with_helpers(&format!("let () = try {} with _ -> p \"caught\"\nlet () = {}\n", scene(), scene()))
}

/// The program of [`program`] as a project: its own text, and the modules that it needs, each after those that it names.
pub fn project(seed: u64) -> (String, Vec<(String, String)>) {
    let text = program(seed, seed.is_multiple_of(2));
    let items: Vec<&str> = text.lines().collect();
    let mut cuts = [(); 2].map({
        let mut rng = Rng::with_seed(seed);
        move |()| rng.usize(1..HEADER.lines().count())
    });
    cuts.sort_unstable();
    let modules = [
        ("Lower".to_owned(), format!("{}\nlet () = print_endline \"lower\"", items[..cuts[0]].join("\n"))),
        (
            "Upper".to_owned(),
            format!("let () = print_endline \"upper\"\ninclude Lower\n{}", items[cuts[0]..cuts[1]].join("\n")),
        ),
    ];
    (format!("open Upper\n{}\n", items[cuts[1]..].join("\n")), modules.into())
}

fn with_helpers(items: &str) -> String {
    let helpers = HELPERS.iter().filter(|(name, _)| items.contains(name)).map(|(_, text)| format!("{text}\n"));
    format!("{HEADER}{}{items}", helpers.collect::<String>())
}

/// A small program. If `exact`, it uses only what the model has exactly.
pub fn program(seed: u64, exact: bool) -> String {
    let mut writer = Writer::new(seed, exact);
    let mut items = String::new();
    for _ in 0..writer.rng.usize(1..4) {
        let (ty, name) = (writer.ty(2), writer.name());
        items += &format!("let {name} = {}\n", writer.expr(&ty, 3));
        writer.scope.push((name, ty));
    }
    for (name, ty) in writer.scope.clone() {
        items += &format!("let () = try {} with Stop -> p \"stopped\"\n", writer.observe(&name, &ty));
    }
    items += &format!("let () = try {} with _ -> p \"caught\"\n", writer.scene());
    items += &format!("let () = {}\n", writer.expr(&Type::Unit, 4));
    with_helpers(&items)
}

impl Writer {
    fn new(seed: u64, exact: bool) -> Self {
        Self { rng: Rng::with_seed(seed), exact, scope: Vec::new(), names: 0 }
    }

    fn scene(&mut self) -> String {
        let scene = match self.rng.usize(..if self.exact { 11 } else { 14 }) {
            0..3 => self.labels(),
            3 => self.library_labels(),
            4 => self.operators(),
            5 => self.formats(),
            6 => self.opens(),
            7 => self.qualified_names(),
            8 | 9 => self.signatures(),
            10 if self.rng.bool() => self.variants(),
            10 => self.functors(),
            _ => self.raising_call(),
        };
        format!("({scene})")
    }

    /// A small integer that writes its own event.
    fn noisy(&mut self) -> String {
        format!("(p \"{}\"; {})", self.name(), self.rng.usize(..3))
    }

    fn name(&mut self) -> String {
        self.names += 1;
        format!("v{}", self.names)
    }

    fn one<'a>(&mut self, texts: &[&'a str]) -> &'a str {
        texts[self.rng.usize(..texts.len())]
    }

    fn event(&mut self) -> String {
        format!("p \"{}\"", self.one(&["a", "b", "c", "d"]))
    }

    fn ty(&mut self, depth: usize) -> Type {
        let most = if depth == 0 {
            6
        } else if self.exact {
            11
        } else {
            17
        };
        let choice = self.rng.usize(..most);
        let mut inner = || Box::new(self.ty(depth - 1));
        match choice {
            0..6 => [Type::Unit, Type::Bool, Type::Int, Type::Text, Type::Shape, Type::Point][choice].clone(),
            6 => Type::Option(inner()),
            7 => Type::Pair(inner(), inner()),
            8..11 => Type::Function(inner(), inner()),
            11 | 12 => Type::List(inner()),
            13 | 14 => Type::Ref(inner()),
            15 => Type::Array(inner()),
            _ => Type::Tree,
        }
    }

    /// An expression within the scope of new variables, and their names.
    fn under<const N: usize>(&mut self, bound: [&Type; N], ty: &Type, depth: usize) -> ([String; N], String) {
        let names = bound.map(|_| self.name());
        self.scope.extend(names.iter().cloned().zip(bound.map(Type::clone)));
        let body = self.expr(ty, depth);
        self.scope.truncate(self.scope.len() - N);
        (names, body)
    }

    /// A statement whose events tell much of a variable's value.
    fn observe(&mut self, name: &str, ty: &Type) -> String {
        let [one, other] = [(); 2].map(|()| self.name());
        match ty {
            Type::Unit => name.to_owned(),
            Type::Bool => format!("(if {name} then p \"t\" else p \"f\")"),
            Type::Int => format!("(match {name} with 0 -> p \"zero\" | 1 | 2 -> p \"few\" | _ -> p \"other\")"),
            Type::Text => format!("(p {name})"),
            Type::Shape => {
                format!("(match {name} with Dot -> p \"dot\" | Line true | Box (_, true) -> p \"t\" | _ -> ())")
            }
            Type::Point => format!("(if {name}.x || {name}.y > 1 then p \"t\")"),
            Type::Tree => format!("(walk (fun b -> p (if b then \"t\" else \"f\")) {name})"),
            Type::Option(inner) => format!("(Option.iter (fun {one} -> {}) {name})", self.observe(&one, inner)),
            Type::List(inner) => format!("(List.iter (fun {one} -> p \"item\"; {}) {name})", self.observe(&one, inner)),
            Type::Array(inner) => {
                format!("(Array.iter (fun {one} -> p \"item\"; {}) {name})", self.observe(&one, inner))
            }
            Type::Ref(inner) => format!("(let {one} = !{name} in {})", self.observe(&one, inner)),
            Type::Pair(left, right) => {
                format!(
                    "(let {one}, {other} = {name} in {}; {})",
                    self.observe(&one, left),
                    self.observe(&other, right)
                )
            }
            Type::Function(from, to) => {
                format!("(let {one} = {name} {} in {})", self.expr(from, 1), self.observe(&one, to))
            }
        }
    }

    fn expr(&mut self, ty: &Type, depth: usize) -> String {
        let known: Vec<String> = self.scope.iter().filter(|own| own.1 == *ty).map(|own| own.0.clone()).collect();
        match self.rng.usize(..10) {
            choice if !known.is_empty() && choice < if depth == 0 { 8 } else { 2 } => {
                known[self.rng.usize(..known.len())].clone()
            }
            choice if depth == 0 || choice < 4 => format!("({})", self.value(ty, depth.saturating_sub(1))),
            4 | 5 if !self.scope.is_empty() => format!("({})", self.elimination(ty, depth - 1)),
            _ => format!("({})", self.control(ty, depth - 1)),
        }
    }

    fn function(&mut self, from: &Type, to: &Type, depth: usize) -> String {
        self.expr(&Type::Function(Box::new(from.clone()), Box::new(to.clone())), depth)
    }

    /// A way to make a value of just this type.
    fn value(&mut self, ty: &Type, depth: usize) -> String {
        let (choice, other) = (self.rng.usize(..if depth == 0 { 3 } else { 8 }), self.ty(depth.min(1)));
        match (ty, choice) {
            (Type::Unit, 0) if depth > 0 => self.scene(),
            (Type::Unit, 0..3) => self.event(),
            (Type::Unit, 3) => format!("flag := {}", self.expr(&Type::Bool, depth)),
            (Type::Unit, 4) => format!("count := {}", self.expr(&Type::Int, depth)),
            (Type::Unit, 5) => format!("while flip () do {} done", self.expr(ty, depth)),
            (Type::Unit, 6) => {
                let (ends, way) = ([(); 2].map(|()| self.expr(&Type::Int, depth - 1)), self.one(&["to", "downto"]));
                let ([counter], body) = self.under([&Type::Int], ty, depth);
                format!("for {counter} = {} {way} {} do {}; {body} done", ends[0], ends[1], self.event())
            }
            (Type::Unit, _) => format!("let v = {} in {}", self.expr(&other, depth), self.observe("v", &other)),
            (Type::Bool, 0..3) => self.one(&["true", "false", "flip ()", "flip ()", "!flag"]).to_owned(),
            (Type::Bool, 3 | 4) => {
                format!("{} {} {}", self.expr(ty, depth), self.one(&["&&", "||", "=="]), self.expr(ty, depth))
            }
            (Type::Bool, _) => format!(
                "{} {} {}",
                self.expr(&other, depth),
                self.one(&["=", "<>", "<", ">="]),
                self.expr(&other, depth)
            ),
            (Type::Int, 0..3) => self.one(&["0", "1", "2", "3", "!count"]).to_owned(),
            (Type::Int, 3) if !self.exact => format!("{} * 7 - {}", self.expr(ty, depth), self.expr(ty, depth)),
            (Type::Int, 4) if !self.exact => format!("List.length {}", self.expr(&Type::List(Box::new(other)), depth)),
            (Type::Int, _) => {
                format!("({} {} {}) mod 4", self.expr(ty, depth), self.one(&["+", "-", "*", "/"]), self.expr(ty, depth))
            }
            (Type::Text, _) => self.one(&["\"a\"", "\"s\"", "\"word\""]).to_owned(),
            (Type::Shape, 0) => "Dot".to_owned(),
            (Type::Shape, 1 | 3) => format!("Line {}", self.expr(&Type::Bool, depth)),
            (Type::Shape, _) => format!("Box ({}, {})", self.expr(&Type::Int, depth), self.expr(&Type::Bool, depth)),
            (Type::Point, 0..5) => {
                format!("{{ y = {}; x = {} }}", self.expr(&Type::Int, depth), self.expr(&Type::Bool, depth))
            }
            (Type::Point, _) => format!("{{ {} with x = {} }}", self.expr(ty, depth), self.expr(&Type::Bool, depth)),
            (Type::Tree, 0..3) => "Leaf".to_owned(),
            (Type::Tree, _) => {
                format!("Node ({}, {}, {})", self.expr(ty, depth), self.expr(&Type::Bool, depth), self.expr(ty, depth))
            }
            (Type::Option(_), 0) => "None".to_owned(),
            (Type::Option(inner), 1..5) => format!("Some {}", self.expr(inner, depth)),
            (Type::Option(_), _) => {
                let (first, ([name], rest)) =
                    (self.expr(&Type::Option(Box::new(other.clone())), depth), self.under([&other], ty, depth));
                format!("let* {name} = {first} in {rest}")
            }
            (Type::Pair(left, right), 7) => {
                format!("swap {}", self.expr(&Type::Pair(right.clone(), left.clone()), depth))
            }
            (Type::Pair(left, right), _) => format!("{}, {}", self.expr(left, depth), self.expr(right, depth)),
            (Type::Function(from, to), 3) => {
                format!("compose {} {}", self.function(from, &other, depth), self.function(&other, to, depth))
            }
            (Type::Function(from, _), 4 | 5) => {
                format!("grow {} {}", self.expr(ty, depth), self.function(from, from, depth))
            }
            (Type::Function(from, to), 6) if from == to => {
                format!("{} {}", self.one(&["twice", "build"]), self.expr(ty, depth))
            }
            (Type::Function(from, to), _) => {
                let ([name], body) = self.under([from], to, depth);
                format!("fun {name} -> {}; {body}", self.event())
            }
            (Type::Ref(inner), _) => format!("ref {}", self.expr(inner, depth)),
            (Type::Array(inner), 0 | 3) => format!("[| {}; {} |]", self.expr(inner, depth), self.expr(inner, depth)),
            (Type::Array(inner), 4) => {
                format!("Array.init {} {}", self.expr(&Type::Int, depth), self.function(&Type::Int, inner, depth))
            }
            (Type::Array(inner), 5) => format!("Array.of_list {}", self.expr(&Type::List(inner.clone()), depth)),
            (Type::Array(inner), _) => {
                format!("Array.make {} {}", self.expr(&Type::Int, depth), self.expr(inner, depth))
            }
            (Type::List(inner), _) => self.list(inner, other, depth),
        }
    }

    fn list(&mut self, element: &Type, other: Type, depth: usize) -> String {
        let (own, others) = (Type::List(Box::new(element.clone())), Type::List(Box::new(other.clone())));
        match self.rng.usize(..if depth == 0 { 3 } else { 11 }) {
            0 => "[]".to_owned(),
            1 => format!("[ {}; {} ]", self.expr(element, depth), self.expr(element, depth)),
            2 | 3 => format!("some_list {}", self.function(&Type::Unit, element, depth)),
            4 => format!("{} :: {}", self.expr(element, depth), self.expr(&own, depth)),
            5 => format!("{} @ List.{} {}", self.expr(&own, depth), self.one(&["rev", "tl"]), self.expr(&own, depth)),
            6 => format!(
                "List.{} {} {}",
                self.one(&["map", "rev_map"]),
                self.function(&other, element, depth),
                self.expr(&others, depth)
            ),
            7 => format!("List.filter {} {}", self.function(element, &Type::Bool, depth), self.expr(&own, depth)),
            8 => format!("List.concat_map {} {}", self.function(&other, &own, depth), self.expr(&others, depth)),
            9 => format!(
                "List.{} (fun a b -> {}; compare a b) {}",
                self.one(&["sort", "sort_uniq"]),
                self.event(),
                self.expr(&own, depth)
            ),
            _ => format!("List.init {} {}", self.expr(&Type::Int, depth), self.function(&Type::Int, element, depth)),
        }
    }

    /// Uses a variable of the scope.
    fn elimination(&mut self, ty: &Type, depth: usize) -> String {
        let (name, own) = self.scope[self.rng.usize(..self.scope.len())].clone();
        let (first, inner) = match &own {
            Type::Function(from, to) => (format!("{name} {}", self.expr(from, depth)), to),
            Type::Ref(inner) | Type::Array(inner) if self.rng.bool() => {
                let place = if matches!(own, Type::Ref(_)) {
                    ":=".to_owned()
                } else {
                    format!(".({}) <-", self.expr(&Type::Int, 0))
                };
                return format!("{name} {place} {}; {}", self.expr(inner, depth), self.expr(ty, depth));
            }
            Type::Ref(inner) => (format!("!{name}"), inner),
            Type::Array(inner) => (format!("{name}.({})", self.expr(&Type::Int, 0)), inner),
            Type::List(inner) if self.rng.bool() => {
                let (start, ([sum, item], step)) = (self.expr(ty, depth), self.under([ty, inner], ty, depth));
                return match self.rng.bool() {
                    true => format!("List.fold_left (fun {sum} {item} -> {step}) {start} {name}"),
                    false => format!("List.fold_right (fun {item} {sum} -> {step}) {name} {start}"),
                };
            }
            Type::List(inner) => (format!("List.find {} {name}", self.function(inner, &Type::Bool, depth)), inner),
            Type::Option(inner) => (format!("Option.get {name}"), inner),
            _ => return format!("{}; {}", self.observe(&name, &own), self.expr(ty, depth)),
        };
        let ([bound], rest) = self.under([inner], ty, depth);
        format!("let {bound} = {first} in {rest}")
    }

    /// A form that has every type.
    fn control(&mut self, ty: &Type, depth: usize) -> String {
        let other = self.ty(2);
        match self.rng.usize(..17) {
            0 | 1 => format!("{}; {}", self.expr(&Type::Unit, depth), self.expr(ty, depth)),
            2 | 3 => format!(
                "if {} then {} else {}",
                self.expr(&Type::Bool, depth),
                self.expr(ty, depth),
                self.expr(ty, depth)
            ),
            4 | 5 => {
                let (value, ([name], body)) = (self.expr(&other, depth), self.under([&other], ty, depth));
                format!("let {name} = {value} in {body}")
            }
            6 => format!("{} {}", self.function(&other, ty, depth), self.expr(&other, depth)),
            7 => format!("{} |> {}", self.expr(&other, depth), self.function(&other, ty, depth)),
            8 => {
                let raised = if self.rng.bool() {
                    "Stop".to_owned()
                } else {
                    format!("(Code {})", self.expr(&Type::Int, depth))
                };
                format!("if flip () then raise {raised} else {}", self.expr(ty, depth))
            }
            9 => {
                let (body, ([code], handler)) = (self.expr(ty, depth), self.under([&Type::Int], ty, depth));
                let rest = self.one(&["Stop", "_", "Not_found | Invalid_argument _"]);
                format!("try {body} with Code {code} when {code} > 0 -> {handler} | {rest} -> {}", self.expr(ty, depth))
            }
            10 => {
                let (left, right) = (self.expr(&Type::Shape, depth), self.expr(&other, depth));
                let (([size, name], boxed), plain) =
                    (self.under([&Type::Int, &other], ty, depth), self.expr(ty, depth));
                let last = self.one(&["| _ -> raise Stop", "| exception Stop -> raise (Code 1)", ""]);
                format!(
                    "match {left}, {right} with Box ({size}, _), {name} -> {boxed} | (Dot | Line true), _ -> {plain} {last}"
                )
            }
            11 => format!(
                "Fun.protect ~finally:(fun () -> {}) (fun () -> {})",
                self.expr(&Type::Unit, depth),
                self.expr(ty, depth)
            ),
            12 => {
                format!("times {} {} {}", self.expr(&Type::Int, 0), self.function(ty, ty, depth), self.expr(ty, depth))
            }
            13 => format!(
                "unwind {} {} {}",
                self.function(&other, ty, depth),
                self.function(&other, &other, depth),
                self.expr(&other, depth)
            ),
            14 => {
                let (yes, no, first) = (self.expr(ty, depth), self.expr(ty, depth), self.expr(&Type::Bool, depth));
                match self.rng.usize(..3) {
                    0 => format!("pick ~no:{no} ~yes:{yes} ()"),
                    1 => format!("let g = pick ~no:{no} ~first:{first} in {}; g ~yes:{yes} ()", self.event()),
                    _ => format!("let g = pick ~yes:{yes} () in {}; g ~no:{no}", self.event()),
                }
            }
            15 => {
                let (name, (start, end)) = (self.name(), (self.expr(&other, depth), self.under([&other], ty, depth)));
                let ([own], step) = self.under([&other], &other, depth);
                let again = format!("(fun {own} -> {step}) {}", end.0[0]);
                format!(
                    "let rec {name} {} = if flip () then {name} ({again}) else {} in {name} {start}",
                    end.0[0], end.1
                )
            }
            _ => {
                let (name, body) = (self.name(), self.expr(ty, depth));
                format!(
                    "let exception Local in let {name} () = if flip () then raise Local in try {name} (); {body} with Local -> {}",
                    self.expr(ty, depth)
                )
            }
        }
    }
}
