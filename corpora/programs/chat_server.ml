(* A chat server on callbacks: promises, an event loop, and one state machine for each client. *)

module Promise = struct
  type 'a state = Waiting of ('a -> unit) list | Resolved of 'a
  type 'a t = { mutable state : 'a state }

  let create () = { state = Waiting [] }
  let return x = { state = Resolved x }

  let resolve p x =
    match p.state with
    | Resolved _ -> failwith "resolved twice"
    | Waiting callbacks ->
      p.state <- Resolved x;
      List.iter (fun k -> k x) (List.rev callbacks)

  let upon p k =
    match p.state with
    | Resolved x -> k x
    | Waiting callbacks -> p.state <- Waiting (k :: callbacks)

  let bind p f =
    let result = create () in
    upon p (fun x -> upon (f x) (resolve result));
    result

  module Syntax = struct
    let ( let* ) = bind
    let ( let+ ) p f = bind p (fun x -> return (f x))
  end
end

module Loop = struct
  let jobs : (unit -> unit) Queue.t = Queue.create ()

  let later produce =
    let p = Promise.create () in
    Queue.push (fun () -> Promise.resolve p (produce ())) jobs;
    p

  let rec run () =
    match Queue.take_opt jobs with
    | Some job -> job (); run ()
    | None -> print_endline "idle"
end

type command = Nick of string | Say of string | Quit | Garbage
type client = { id : int; mutable nick : string option; mutable strikes : int }

let parse line =
  match String.split_on_char ' ' (String.trim line) with
  | [ "NICK"; name ] when String.length name > 0 -> Nick name
  | "SAY" :: words -> Say (String.concat " " words)
  | [ "QUIT" ] | [] -> Quit
  | _ -> Garbage

let receive () =
  Loop.later (fun () ->
      print_endline "read";
      parse (match Random.int 4 with 0 -> "QUIT" | 1 -> "NICK ada" | 2 -> "SAY hi all" | _ -> "?"))

let clients = ref []
let others client = List.filter (fun c -> c.id <> client.id) !clients

let broadcast sender text =
  others sender
  |> List.iter (fun c ->
         ignore (Format.asprintf "<%s to %d> %s" (Option.get sender.nick) c.id text);
         print_endline "deliver")

open Promise.Syntax

let rec session client =
  let* command = receive () in
  match (command, client.nick) with
  | Quit, _ -> Promise.return `Left
  | Nick name, _ ->
    client.nick <- Some name;
    print_endline "welcome";
    session client
  | Say text, Some _ -> broadcast client text; session client
  | (Say _ | Garbage), _ ->
    client.strikes <- succ client.strikes;
    if client.strikes > 1 then Promise.return `Kicked
    else (print_endline "warn"; session client)

let accept id =
  print_endline "accept";
  let client = { id; nick = None; strikes = 0 } in
  clients := client :: !clients;
  let+ reason = session client in
  if reason = `Kicked then print_endline "kick";
  clients := others client;
  print_endline "hang_up"

let () =
  Random.self_init ();
  print_endline "listen";
  let sessions = List.init (1 + Random.int 2) accept in
  List.iter (fun s -> Promise.upon s ignore) sessions;
  Loop.run ();
  print_endline "stop"
