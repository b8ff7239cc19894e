exception Declined

let log = print_endline

let with_lock body =
  log "lock";
  Fun.protect ~finally:(fun () -> log "unlock") body

(* Takes money from one account after another, and remembers how to give it back. *)
let rec collect rollback =
  match Random.int 4 with
  | 0 -> log "debit"; collect (fun () -> log "undo"; rollback ())
  | 1 -> log "wait"; collect rollback
  | 2 -> rollback (); raise Declined
  | _ -> rollback

let transfer () =
  let rollback = collect ignore in
  log "credit";
  rollback

let () =
  match with_lock transfer with
  | rollback -> if Random.bool () then rollback ()
  | exception Declined -> ()
