//! Scenes that use a module which the compiler sees and the checker does not.

use super::{UNKNOWN_RESULTS, Writer};

/// The functions of [`OUTSIDE`] that write their names.
pub const OUTSIDE_EVENTS: [&str; 3] = ["Outside.send", "Outside.start", "Outside.pair"];

/// It keeps to what is assumed of an unknown module: it is otherwise silent, and hides no name of the library.
pub const OUTSIDE: &str = r#"
module Outside = struct
  type state = Dot | Busy | Line of bool
  type point = { y : int; x : bool; extra : unit }
  type colour = Red | Green of int * bool
  type callback = a:int -> b:int -> unit
  exception Stop
  exception Lost
  module Inner = struct exception Lost = Lost type t = colour = Red | Green of int * bool let helper () = () end
  let helper () = ()
  let flag = false
  let quiet _ = ()
  let state () = Busy
  let point () = { y = 2; x = true; extra = () }
  let colour () = Green (1, true)
  let labelled ~a ~b ~c = ignore (a + b + c)
  let never _ = raise Lost
  let lose () = if Random.bool () then raise Lost
  let miss () = if Random.bool () then raise Not_found
  let send _ = print_endline "Outside.send"
  let start _ = print_endline "Outside.start"; fun () -> ()
  let pair _ _ = print_endline "Outside.pair"
  let hooks = [ miss ]
end
"#;

const SCENES: &[&str] = &[
    "let helper () = p \"own\" in Outside.(helper ())",
    "let flag = true in let open Outside in if flag then p \"own\"",
    "let module Inner = struct let helper () = p \"own\" end in Outside.(Inner.helper ())",
    "let module M = struct let helper () = p \"own\" include Outside end in M.helper ()",
    "let module M = struct include Outside let helper () = p \"own\" end in M.helper ()",
    "let open Outside in let open Printf in send 1",
    "let open Outside in let open Inner in send 1",
    "let stop = Outside.start @ in p \"between\"; stop ()",
    "let h = Outside.pair @ in p \"between\"; h @",
    "let _h = Outside.pair @ in ()",
    "let h () = Outside.pair @ in let g = h () in p \"between\"; g @",
    "List.iter (Outside.pair @) [ 1; 2 ]",
    "List.iter2 Outside.pair [ 1 ] [ 2 ]",
    "let h = Outside.send in h @; h ()",
    "Outside.labelled ~c:@ ~a:@ ~b:@",
    "let h = Outside.labelled ~b:@ ~a:@ in p \"between\"; h ~c:@",
    "let f ~a b = p \"body\"; Outside.quiet (a + b) in let _r = f @ @ in ()",
    "let f ~a b = p \"body\"; Outside.never (a + b) in let _r = f @ @ in ()",
    "let f ~a b : unit = p \"body\"; Outside.quiet (a + b) in f @ @",
    "let h (f : Outside.callback) = f ~b:@ ~a:@ in h (fun ~a ~b -> if a < b then p \"less\")",
    "match Outside.state () with Dot -> p \"dot\" | Line _ -> p \"line\" | _ -> p \"other\"",
    "if Outside.state () = Dot then p \"dot\" else p \"other\"",
    "match Outside.(if flip () then Dot else Busy) with Outside.Dot -> p \"dot\" | _ -> p \"other\"",
    "match Outside.(Line (flip ())) with Outside.Line true -> p \"line\" | _ -> p \"other\"",
    "match Outside.Red with Outside.Inner.Red -> p \"red\" | _ -> p \"other\"",
    "if Outside.Red = Outside.Inner.Red then p \"same\"",
    "let open struct type t = Outside.colour = Red | Green of int * bool end in \
     match if flip () then Red else Green (1, flip ()) with Outside.Green (_, true) -> p \"green\" | _ -> p \"other\"",
    "let open struct type t = Outside.colour = Red | Green of int * bool end in \
     match Outside.(if flip () then Red else Green (1, true)) with Green (1, _) -> p \"green\" | _ -> p \"other\"",
    "if (Outside.point ()).x then p \"x\"",
    "let r = Outside.{ x = (p \"x\"; true); extra = p \"extra\"; y = @ } in if r.Outside.x then p \"set\"",
    "let open struct type t = Outside.point = { y : int; x : bool; extra : unit } end in \
     let r = { x = flip (); y = 1; extra = () } in if r.Outside.x then p \"set\"",
    "let r = { x = flip (); y = 1 } in Outside.(if r.x then p \"set\")",
    "try raise Stop with Outside.(Stop) -> p \"theirs\" | Stop -> p \"own\"",
    "try Outside.(raise Stop) with Stop -> p \"own\" | _ -> p \"theirs\"",
    "try raise Outside.Lost with Outside.Inner.Lost -> p \"same\" | _ -> p \"other\"",
    "try Outside.lose (); p \"returned\" with Outside.Lost -> p \"lost\"",
    "let h () = Outside.miss (); p \"returned\" in try h () with Not_found -> p \"missed\"",
    "try (try Outside.miss () with Exit -> p \"exit\") with Not_found -> p \"missed\"",
    "try Fun.protect ~finally:(fun () -> p \"finally\") Outside.miss with Not_found -> p \"missed\"",
    "try List.iter (fun h -> h (); p \"ran\") Outside.hooks with Not_found -> p \"missed\"",
    "match Lazy.force (lazy (Outside.miss ())) with () -> p \"returned\" | exception e -> p (if e = Not_found then \"missed\" else \"other\")",
    "let rec h k = if flip () then h (fun () -> k (); p \"unwind\") else k () in try h Outside.miss with Not_found -> p \"missed\"",
];

impl Writer {
    pub(super) fn outside(&mut self) -> String {
        let parts = self.one(SCENES).split('@');
        let scene: String =
            parts.enumerate().map(|(at, part)| if at == 0 { part.to_owned() } else { self.noisy() + part }).collect();
        format!("(({scene}); p \"after\" {UNKNOWN_RESULTS})")
    }
}
