(* A key-value store with a write-ahead log, nested transactions and crash recovery. *)

external log_append : string -> unit = "wal_append"
external log_sync : unit -> bool = "wal_sync"
external page_write : int -> unit = "disk_page_write"
external log_truncate : unit -> unit = "wal_truncate"

module type STORE = sig
  type t

  exception Aborted
  exception Io_error

  val open_store : unit -> t
  val put : t -> string -> int -> unit
  val get : t -> string -> int option
  val transaction : t -> (unit -> 'a) -> 'a
  val close : t -> unit
end

module Store : STORE = struct
  exception Aborted
  exception Io_error

  type page = { mutable dirty : bool; mutable rows : (string * int) list }

  type t = {
    pages : page array;
    undo : (unit -> unit) Stack.t;
    mutable depth : int;
    mutable closed : bool;
  }

  let page_count = 2

  let open_store () =
    print_endline "open";
    if Random.bool () then begin
      print_endline "replay";
      log_truncate ()
    end;
    { pages = Array.init page_count (fun _ -> { dirty = false; rows = [] });
      undo = Stack.create ();
      depth = 0;
      closed = false }

  let page_of store key = store.pages.(if key < "m" then 0 else 1)

  let get store key =
    assert (not store.closed);
    List.assoc_opt key (page_of store key).rows

  let put store key value =
    if store.depth = 0 then invalid_arg "put outside a transaction";
    let page = page_of store key in
    let before = page.rows in
    log_append (Printf.sprintf "put %S %d" key value);
    Stack.push (fun () -> print_endline "undo"; page.rows <- before) store.undo;
    page.rows <- (key, value) :: List.remove_assoc key before;
    page.dirty <- true

  let roll_back store mark =
    while Stack.length store.undo > mark do
      Stack.pop store.undo ()
    done

  let commit store =
    log_append "commit";
    if not (log_sync ()) then raise Io_error;
    Stack.clear store.undo;
    print_endline "committed"

  let transaction store body =
    let mark = Stack.length store.undo in
    store.depth <- store.depth + 1;
    let leave () = store.depth <- store.depth - 1 in
    Fun.protect ~finally:leave (fun () ->
        try
          let result = body () in
          if store.depth = 1 then commit store;
          result
        with (Aborted | Io_error) as e ->
          roll_back store mark;
          raise e)

  let close store =
    store.pages
    |> Array.iteri (fun i page ->
           if page.dirty then begin
             page_write i;
             page.dirty <- false
           end);
    log_truncate ();
    store.closed <- true;
    print_endline "close"
end

let move store ~from ~into amount =
  let open Store in
  let balance key = Option.value (get store key) ~default:0 in
  transaction store @@ fun () ->
  if Random.bool () && balance from < amount then raise Aborted;
  put store from (balance from - amount);
  (try transaction store (fun () -> put store "fees" 1; if Random.bool () then raise Aborted)
   with Aborted -> print_endline "fee_waived");
  put store into (balance into + amount)

let () =
  let store = Store.open_store () in
  let rec serve () =
    if Random.bool () then
      match move store ~from:"alice" ~into:"nora" 250 with
      | () -> serve ()
      | exception Store.Aborted -> print_endline "rejected"; serve ()
      | exception Store.Io_error -> print_endline "panic"; exit 1
  in
  serve ();
  Store.close store
;;
