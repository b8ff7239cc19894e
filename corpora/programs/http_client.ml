(* An HTTP client with a connection pool, redirects, retries and a cache. *)

open Printf

external resolve : string -> bool = "net_resolve"
external connect : string -> int -> bool = "net_connect"
external handshake : unit -> bool = "tls_handshake"
external send : string -> unit = "net_send"
external disconnect : unit -> unit = "net_close"

type meth = [ `GET | `HEAD | `POST of string ]

type url = { secure : bool; host : string; port : int; path : string }

type response = {
  status : int;
  headers : (string * string) list;
  body : string option;
}

type error = Dns of string | Refused | Tls | Too_many_redirects | Server of int

exception Http_error of error

module Pool : sig
  type connection

  val acquire : url -> connection
  val release : connection -> reusable:bool -> unit
  val shutdown : unit -> unit
end = struct
  type connection = { peer : string; mutable busy : bool }

  let idle : connection list ref = ref []

  let dial { secure; host; port; _ } =
    if not (resolve host) then raise (Http_error (Dns host));
    if not (connect host port) then raise (Http_error Refused);
    if secure && not (handshake ()) then begin
      disconnect ();
      raise (Http_error Tls)
    end;
    { peer = host; busy = true }

  let acquire url =
    match List.partition (fun c -> String.equal c.peer url.host) !idle with
    | c :: same, others ->
      print_endline "reuse";
      idle := same @ others;
      c.busy <- true;
      c
    | [], _ -> dial url

  let release c ~reusable =
    assert c.busy;
    c.busy <- false;
    if reusable then idle := c :: !idle else disconnect ()

  let shutdown () =
    List.iter (fun _ -> disconnect ()) !idle;
    idle := []
end

let cache : (string, response) Hashtbl.t = Hashtbl.create 16
let key { host; path; _ } = sprintf "%s%s" host path

let request_line (meth : meth) url =
  let verb = match meth with `GET -> "GET" | `HEAD -> "HEAD" | `POST _ -> "POST" in
  let buffer = Buffer.create 64 in
  bprintf buffer "%s %s HTTP/1.1\r\n" verb url.path;
  [ ("Host", url.host); ("Accept", "*/*") ]
  |> List.iter (fun (name, value) -> bprintf buffer "%s: %s\r\n" name value);
  Buffer.contents buffer

let read_response () =
  match Random.int 4 with
  | 0 -> { status = 200; headers = []; body = Some "hello" }
  | 1 -> { status = 302; headers = [ ("Location", "/moved") ]; body = None }
  | 2 -> { status = 404; headers = [ ("Connection", "close") ]; body = None }
  | _ -> { status = 503; headers = [ ("Connection", "close") ]; body = None }

let exchange meth url =
  let connection = Pool.acquire url in
  send (request_line meth url);
  (match meth with `POST payload -> send payload | `GET | `HEAD -> ());
  let response = read_response () in
  Pool.release connection ~reusable:(List.assoc_opt "Connection" response.headers <> Some "close");
  response

let rec follow ?(hops = 2) meth url =
  match exchange meth url with
  | { status = 301 | 302; _ } when hops = 0 -> raise (Http_error Too_many_redirects)
  | { status = 301 | 302; headers; _ } ->
    print_endline "redirect";
    follow ~hops:(hops - 1) `GET { url with path = List.assoc "Location" headers }
  | { status; _ } when status >= 500 -> raise (Http_error (Server status))
  | response -> response

let rec with_retries n attempt =
  try Ok (attempt ()) with
  | Http_error (Refused | Server _) when n > 0 ->
    print_endline "back_off";
    with_retries (pred n) attempt
  | Http_error error -> Error error

let get url =
  match Hashtbl.find_opt cache (key url) with
  | Some response -> print_endline "cached"; Ok response
  | None ->
    with_retries 1 (fun () -> follow `GET url)
    |> Result.map (fun response ->
           if response.status = 200 then Hashtbl.replace cache (key url) response;
           response)

let () =
  let home = { secure = true; host = "example.org"; port = 443; path = "/" } in
  Fun.protect ~finally:Pool.shutdown @@ fun () ->
  match get home with
  | Ok { body = Some _; _ } -> print_endline "show"
  | Ok _ -> print_endline "not_found"
  | Error (Dns _ | Refused | Tls) -> print_endline "offline"
  | Error _ -> print_endline "give_up"
