//! Scenes about functors, tables, sequences, tests that agree, and what runs at exit.

use super::Writer;

/// Calls on the sets `s` and `t` of a module `S`, given the noisy functions `holds` and `next`.
const SET_CALLS: &[&str] = &[
    "S.iter show (S.union s t)",
    "S.iter show (S.inter s t); S.iter show (S.diff s t)",
    "show (S.fold (fun x n -> show x; x + n) (S.remove 1 s) 0)",
    "if S.for_all holds s && S.exists holds t then p \"both\"",
    "S.iter show (S.filter holds s); S.iter show (snd (S.partition holds t))",
    "S.iter show (S.map next s)",
    "S.iter show (S.filter_map (fun x -> if holds x then Some (x + 1) else None) s)",
    "show (S.min_elt s); show (S.find 2 t)",
    "if S.mem 1 s then p \"in\"; if S.subset s t then p \"within\"; if S.equal s t then p \"same\"",
    "if S.disjoint s t then p \"apart\"; if S.compare s t < 0 then p \"less\"; show (S.cardinal s)",
    "let low, found, _ = S.split 1 s in if found then S.iter show low",
    "show (S.find_first holds s); Option.iter show (S.find_last_opt holds t)",
    "Seq.iter show (S.to_seq_from 1 (S.add_seq (S.to_rev_seq t) s)); List.iter show (S.elements t)",
];

/// The same for the maps `s` and `t` of a module `M`.
const MAP_CALLS: &[&str] = &[
    "M.iter both (M.union (fun _ a b -> both a b; if a = b then None else Some a) s t)",
    "M.iter both (M.merge (fun k a b -> show k; match a, b with Some a, None -> Some a | _, b -> b) s t)",
    "M.iter both (M.update 1 (function None -> p \"new\"; Some 2 | Some v -> show v; None) s)",
    "M.iter both (M.mapi (fun k v -> next (k + v)) (M.filter (fun k _ -> holds k) s))",
    "show (M.find 1 s); Option.iter show (M.find_opt 2 t)",
    "if M.equal (fun a b -> both a b; true) s t then p \"same\"",
    "if M.compare (fun a b -> both a b; 0) s t > 0 then p \"greater\"",
    "if M.exists (fun _ v -> holds v) s || M.for_all (fun k _ -> holds k) t then p \"some\"",
    "show (snd (M.max_binding s)); show (M.fold (fun k v n -> both k v; n + v) t 0)",
    "let _, found, high = M.split 1 s in Option.iter show found; if M.is_empty high then p \"last\"",
    "Seq.iter (fun (k, v) -> both k v) (M.to_seq (M.of_seq (List.to_seq (M.bindings s))))",
];

/// The same for the table `s` of a module `H`.
const TABLE_CALLS: &[&str] = &[
    "H.iter both s",
    "H.replace s 1 2; show (H.find s 1); show (H.find s 2)",
    "H.remove s 1; List.iter show (H.find_all s 2); if H.mem s 1 then p \"in\"",
    "H.filter_map_inplace (fun k v -> if holds k then Some (v + 1) else None) s; H.iter both s",
    "let t = H.copy s in H.reset s; show (H.length s); show (H.fold (fun k v n -> both k v; n + v) t 0)",
    "H.add_seq s (List.to_seq [ (0, 2) ]); Seq.iter show (H.to_seq_values s)",
];

const NOISY_FUNCTIONS: &str = "let show n = p (match n with 0 -> \"zero\" | 1 -> \"one\" | _ -> \"more\") in \
    let both a b = show a; show b in let holds n = show n; n > 0 in let next n = show n; n + 1 in";

impl Writer {
    /// A functor of the program, applied twice.
    pub(super) fn functors(&mut self) -> String {
        let signature = "sig val start : int val step : unit -> unit end";
        let body = format!(
            "struct exception Own let hidden = ref A.start let () = {} \
             let run () = A.step (); incr hidden; if !hidden > 1 then raise Own end",
            self.event()
        );
        let result = self.one(&["", " : sig exception Own val run : unit -> unit end"]);
        let (definition, more) = match self.rng.usize(..4) {
            0 => (format!("(A : {signature}){result} = {body}"), ""),
            1 => (format!("= functor (A : {signature}) -> ({body}{result})"), ""),
            2 => (format!("(A : {signature}) (){result} = {body}"), " ()"),
            _ => (format!("(A : {signature}) (_ : sig end){result} = struct include {body} end"), " (List)"),
        };
        let [one, other] = [(); 2]
            .map(|()| format!("F (struct let start = {} let step () = {} end){more}", self.noisy(), self.event()));
        let calls = [(); 3].map(|()| self.one(&["X.run ()", "Y.run ()", "if flip () then X.run ()"])).join("; ");
        format!(
            "let module F {definition} in let module X = {one} in let module Y = {other} in \
             try {calls} with X.Own -> p \"first\" | Y.Own -> p \"second\""
        )
    }

    /// `#type` patterns, and constructors with result types.
    pub(super) fn refined_types(&mut self) -> String {
        if self.rng.bool() {
            let [one, other] = [(); 2].map(|()| self.one(&["`A", "`B 1", "`C", "`D"]));
            let arm = self.one(&["#small", "#large", "(#small as _v)", "`D | #small"]);
            return format!(
                "let open struct type small = [ `A | `B of int ] type large = [ small | `C ] end in \
                 match if flip () then {one} else {other} with {arm} -> p \"listed\" | _ -> p \"other\""
            );
        }
        let term =
            self.one(&["Truth (flip ())", "Zero (Count 0)", "Pick (Truth (flip ()), Zero (Count 1), Truth true)"]);
        format!(
            "let open struct type _ term = Count : int -> int term | Truth : bool -> bool term \
             | Zero : int term -> bool term | Pick : bool term * 'a term * 'a term -> 'a term end in \
             let rec eval : type a. a term -> a = function Count n -> p \"count\"; n | Truth b -> b \
             | Zero t -> eval t = 0 | Pick (c, a, b) -> if eval c then eval a else eval b in \
             if eval ({term}) then p \"true\""
        )
    }

    /// A sequence that passes some stages, and is forced in part.
    pub(super) fn sequences(&mut self) -> String {
        let mut sequence = self
            .one(&[
                "Seq.unfold (fun n -> if holds n then Some (n, n - 1) else None) 2",
                "List.to_seq [ 0; 1 ]",
                "(fun () -> p \"forced\"; if flip () then Seq.Nil else Seq.Cons (1, Seq.return 0))",
            ])
            .to_owned();
        for _ in 0..self.rng.usize(..3) {
            sequence += self.one(&[
                " |> Seq.map next",
                " |> Seq.filter holds",
                " |> Seq.filter_map (fun n -> if holds n then None else Some 1)",
                " |> Seq.flat_map (fun n -> show n; Option.to_seq (Some n))",
                " |> Seq.append (Seq.cons 0 Seq.empty)",
            ]);
        }
        let consumer = self.one(&[
            "Seq.iter show s",
            "show (Seq.fold_left (fun a b -> both a b; b) 0 s)",
            "List.iter show (List.of_seq s)",
            "match s () with Seq.Nil -> () | Seq.Cons (n, _) -> show n; ignore (s ())",
        ]);
        format!("{NOISY_FUNCTIONS} let s = {sequence} in p \"made\"; {consumer}")
    }

    /// A set, a map or a hash table, whose own comparison may be heard.
    pub(super) fn tables(&mut self) -> String {
        let [s, t] =
            [(); 2].map(|()| self.one(&["[]", "[ 1 ]", "[ 0; 2 ]", "(if flip () then [ 2; 1 ] else [ 1; 1 ])"]));
        let order = self.one(&["Int", "struct type t = int let compare a b = p \"order\"; compare b a end"]);
        let scene = match self.rng.usize(..3) {
            0 => format!(
                "let module S = Set.Make ({order}) in let s = S.of_list {s} in let t = S.of_list {t} in {}",
                self.one(SET_CALLS)
            ),
            1 => format!(
                "let module M = Map.Make ({order}) in let make = List.fold_left (fun m k -> M.add k (2 - k) m) M.empty in \
                 let s = make {s} in let t = make {t} in {}",
                self.one(MAP_CALLS)
            ),
            _ => {
                let keys = "type t = int let equal a b = p \"equal\"; a = b";
                let module = match self.rng.usize(..3) {
                    0 => "Hashtbl".to_owned(),
                    1 => format!("Hashtbl.Make (struct {keys} let hash _ = p \"hash\"; 0 end)"),
                    _ => format!(
                        "Hashtbl.MakeSeeded (struct {keys} let hash _ _ = p \"hash\"; 0 let seeded_hash = hash end)"
                    ),
                };
                format!(
                    "let module H = {module} in let s = H.create 1 in List.iter (fun k -> H.add s k (2 - k)) {s}; {}",
                    self.one(TABLE_CALLS)
                )
            }
        };
        format!("{NOISY_FUNCTIONS} {scene}")
    }

    /// Several tests of a value that the model does not know. Some stand in a closure, or look at a copy or a field.
    pub(super) fn repeated_tests(&mut self) -> String {
        let (source, literals): (&str, &[&str]) = match self.rng.usize(..4) {
            0 => ("int_of_float (if flip () then 1.5 else if flip () then 0.0 else 3.0)", &["0", "1", "2", "3"]),
            1 => ("String.lowercase_ascii (if flip () then \"A\" else \"B\")", &["\"a\"", "\"b\"", "\"\""]),
            2 => ("sqrt (if flip () then 1.0 else if flip () then -1.0 else 0.0)", &["0.0", "1.0", "0.5"]),
            _ => ("Int64.of_int (if flip () then 1 else 2)", &["0L", "1L", "2L"]),
        };
        let tests = [(); 3].map(|()| {
            let (literal, sign) = (self.one(literals), self.one(&["=", "<>", "<", "<=", ">", ">="]));
            let (name, event) = (self.one(&["n", "n", "copy", "(fst pair)"]), self.name());
            match self.rng.usize(..5) {
                0 => format!("(if {literal} {sign} {name} then p \"{event}\")"),
                1 => format!("(match {name} with {literal} -> p \"{event}\" | _ -> ())"),
                2 => format!("(match pair with {literal}, _ -> p \"{event}\" | _ -> ())"),
                3 => format!("(if compare {name} {literal} {sign} 0 then p \"{event}\")"),
                _ => format!("(if {name} {sign} {literal} then p \"{event}\")"),
            }
        });
        let [first, second, third] = tests;
        format!(
            "let n = {source} in let copy = n in let pair = (n, ()) in let later () = {first} in {second}; later (); {third}"
        )
    }

    /// Functions that run at exit, and may raise or exit themselves.
    pub(super) fn exits(&mut self) -> String {
        let ending = |this: &mut Self| this.one(&["()", "()", "if flip () then raise Stop", "if flip () then exit 0"]);
        let [one, other] = [(); 2].map(|()| format!("at_exit (fun () -> p \"{}\"; {})", self.name(), ending(self)));
        format!("{one}; {other}; {}", ending(self))
    }
}
