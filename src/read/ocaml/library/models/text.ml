(* Bytes, strings and buffers. Of one that is no literal, at most the length is known, and its characters never are. *)

module Bytes = struct
  let create n = if n < 0 || n > Sys.max_string_length then invalid_arg "Bytes.create" else measured n
  let make n _ = create n
  let empty = measured 0
  let length b = measure b
  let copy b = measured (measure b)
  let of_string s = copy s
  let to_string b = copy b
  let unsafe_of_string s = copy s
  let unsafe_to_string b = copy b
  let iteri f b = for i = 0 to length b - 1 do ignore (f i some_int) done
  let iter f b = for _ = 1 to length b do ignore (f some_int) done
  let init n f = let b = create n in for i = 0 to n - 1 do ignore (f i) done; b
  let map f b = iter f b; copy b
  let mapi f b = iteri f b; copy b

  let fold_left f acc b =
    let rec from left acc = if left <= 0 then acc else from (left - 1) (f acc some_int) in
    from (length b) acc

  let fold_right f b acc = fold_left (fun acc c -> f c acc) acc b

  let exists holds b =
    let rec from left = left > 0 && (holds some_int || from (left - 1)) in
    from (length b)

  let for_all holds b = not (exists (fun c -> not (holds c)) b)
  let to_seq _ = Seq.of_dispenser (fun () -> if perhaps then Some some_int else None)
  let to_seqi b = Seq.map (fun c -> (some_int, c)) (to_seq b)
  let of_seq s = Seq.iter ignore s; magic some_string
end

module String = struct
  let make n c = Bytes.make n c
  let length s = measure s
  let equal a b = a = b
  let compare a b = compare a b
  let init n f = Bytes.init n f
  let iter f s = Bytes.iter f s
  let iteri f s = Bytes.iteri f s
  let map f s = Bytes.map f s
  let mapi f s = Bytes.mapi f s
  let fold_left f acc s = Bytes.fold_left f acc s
  let fold_right f s acc = Bytes.fold_right f s acc
  let exists holds s = Bytes.exists holds s
  let for_all holds s = Bytes.for_all holds s
  let to_seq s = Bytes.to_seq s
  let to_seqi s = Bytes.to_seqi s
  let of_seq s = Bytes.of_seq s
end

module Buffer = struct
  let to_seq b = Bytes.to_seq b
  let to_seqi b = Bytes.to_seqi b
  let add_seq _ s = Seq.iter ignore s
  let of_seq s = Seq.iter ignore s; some_value

  (* A bracket that is never closed raises. *)
  let add_substitute _ lookup _ =
    while perhaps do ignore (lookup some_string) done;
    if may_raise && perhaps then raise Not_found
end
