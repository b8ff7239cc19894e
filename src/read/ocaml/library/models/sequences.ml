(* Sequences. Each function forces its arguments just when the real one does. *)

module Seq = struct
  exception Forced_twice

  let empty () = Nil
  let cons x rest () = Cons (x, rest)
  let return x = cons x empty
  let singleton = return
  let uncons s = match s () with Nil -> None | Cons (x, rest) -> Some (x, rest)
  let is_empty s = match s () with Nil -> true | Cons _ -> false
  let rec append s t () = match s () with Nil -> t () | Cons (x, rest) -> Cons (x, append rest t)
  let rec map f s () = match s () with Nil -> Nil | Cons (x, rest) -> Cons (f x, map f rest)

  let rec filter_map f s () =
    match s () with
    | Nil -> Nil
    | Cons (x, rest) -> ( match f x with None -> filter_map f rest () | Some y -> Cons (y, filter_map f rest))

  let filter holds s = filter_map (fun x -> if holds x then Some x else None) s
  let rec flat_map f s () = match s () with Nil -> Nil | Cons (x, rest) -> append (f x) (flat_map f rest) ()
  let concat_map = flat_map
  let concat s = flat_map (fun inner -> inner) s
  let rec fold_left f acc s = match s () with Nil -> acc | Cons (x, rest) -> fold_left f (f acc x) rest
  let rec iter (f : _ -> unit) s = match s () with Nil -> () | Cons (x, rest) -> f x; iter f rest
  let rec unfold f seed () = match f seed with None -> Nil | Some (x, seed) -> Cons (x, unfold f seed)
  let rec of_dispenser next () = match next () with None -> Nil | Some x -> Cons (x, of_dispenser next)

  let to_dispenser s =
    let rest = ref s in
    fun () -> match !rest () with Nil -> None | Cons (x, later) -> rest := later; Some x

  let rec numbered i s () = match s () with Nil -> Nil | Cons (x, rest) -> Cons ((i, x), numbered (i + 1) rest)
  let length s = fold_left (fun n _ -> n + 1) 0 s
  let mapi f s = map (fun (i, x) -> f i x) (numbered 0 s)
  let iteri f s = iter (fun (i, x) -> f i x) (numbered 0 s)
  let fold_lefti f acc s = fold_left (fun acc (i, x) -> f acc i x) acc (numbered 0 s)
  let filteri holds s = filter_map (fun (i, x) -> if holds i x then Some x else None) (numbered 0 s)
  let find_map f s = match filter_map f s () with Nil -> None | Cons (y, _) -> Some y
  let find holds s = find_map (fun x -> if holds x then Some x else None) s
  let find_mapi f s = find_map (fun (i, x) -> f i x) (numbered 0 s)
  let find_index holds s = find_mapi (fun i x -> if holds x then Some i else None) s
  let exists holds s = not (is_empty (filter holds s))
  let for_all holds s = not (exists (fun x -> not (holds x)) s)

  let rec zip s t () =
    match s () with
    | Nil -> Nil
    | Cons (x, s) -> ( match t () with Nil -> Nil | Cons (y, t) -> Cons ((x, y), zip s t))

  let map2 f s t = map (fun (x, y) -> f x y) (zip s t)
  let iter2 f s t = iter (fun (x, y) -> f x y) (zip s t)
  let fold_left2 f acc s t = fold_left (fun acc (x, y) -> f acc x y) acc (zip s t)
  let for_all2 holds s t = for_all (fun (x, y) -> holds x y) (zip s t)
  let exists2 holds s t = exists (fun (x, y) -> holds x y) (zip s t)

  let rec compare order s t =
    match (s (), t ()) with
    | Cons (x, s), Cons (y, t) -> ( match order x y with 0 -> compare order s t | other -> other)
    | Nil, Nil -> 0
    | Nil, _ -> -1
    | _ -> 1

  let equal same s t = compare (fun x y -> if same x y then 0 else 1) s t = 0
  let rec ints i () = Cons (i, ints (i + 1))
  let rec repeat x () = Cons (x, repeat x)
  let rec forever f () = Cons (f (), forever f)
  let iterate f x = cons x (unfold (fun x -> let y = f x in Some (y, y)) x)

  let init n f =
    if n < 0 then invalid_arg "Seq.init" else unfold (fun i -> if i < n then Some (f i, i + 1) else None) 0

  let cycle s () =
    let rec again () = append s again () in
    match s () with Nil -> Nil | Cons (x, rest) -> Cons (x, append rest again)

  let scan f acc s =
    let rec later acc s () = match s () with Nil -> Nil | Cons (x, s) -> let acc = f acc x in Cons (acc, later acc s) in
    cons acc (later acc s)

  let take n s =
    let rec first n s () = if n = 0 then Nil else match s () with Nil -> Nil | Cons (x, s) -> Cons (x, first (n - 1) s) in
    if n < 0 then invalid_arg "Seq.take" else first n s

  let drop n s =
    let rec after n s () = if n = 0 then s () else match s () with Nil -> Nil | Cons (_, s) -> after (n - 1) s () in
    if n < 0 then invalid_arg "Seq.drop" else after n s

  let rec take_while holds s () = match s () with Cons (x, s) when holds x -> Cons (x, take_while holds s) | _ -> Nil
  let rec drop_while holds s () = match s () with Cons (x, s) when holds x -> drop_while holds s () | node -> node

  let rec group same s () =
    match s () with Nil -> Nil | Cons (x, s) -> Cons (cons x (take_while (same x) s), group same (drop_while (same x) s))

  let rec memoize s =
    let known = ref None in
    fun () ->
      match !known with
      | Some (Ok node) -> node
      | Some (Error e) -> raise e
      | None -> (
          match s () with
          | Nil -> known := Some (Ok Nil); Nil
          | Cons (x, rest) -> let node = Cons (x, memoize rest) in known := Some (Ok node); node
          | exception e -> known := Some (Error e); reraise e)

  let rec once s =
    let is_forced = ref false in
    fun () ->
      if !is_forced then raise Forced_twice;
      is_forced := true;
      match s () with Nil -> Nil | Cons (x, rest) -> Cons (x, once rest)

  let rec interleave s t () = match s () with Nil -> t () | Cons (x, s) -> Cons (x, interleave t s)

  let sorted_merge order s t () =
    let rec merged a b =
      match (a, b) with
      | Nil, node | node, Nil -> node
      | Cons (x, s), Cons (y, t) ->
          if order x y <= 0 then Cons (x, fun () -> merged (s ()) b) else Cons (y, fun () -> merged a (t ()))
    in
    let a = s () in
    merged a (t ())

  let unzip s = (map fst s, map snd s)
  let split = unzip
  let partition holds s = (filter holds s, filter (fun x -> not (holds x)) s)

  let partition_map f s =
    (filter_map (fun x -> Either.find_left (f x)) s, filter_map (fun x -> Either.find_right (f x)) s)

  let rec transpose rows () =
    let heads, tails = unzip (filter_map uncons rows) in
    if is_empty heads then (ignore (is_empty tails); Nil) else Cons (heads, transpose tails)

  (* The order of a product is not specified. So any part that has been reached may be forced next. *)
  let map_product f s t =
    let reader s =
      let rests, found = (array 0, array 0) in
      store rests s;
      (found, fun () -> match element rests () with Nil -> () | Cons (x, rest) -> store found x; store rests rest)
    in
    let (xs, read_x), (ys, read_y), results = (reader s, reader t, array 0) in
    of_dispenser (fun () ->
        while perhaps do
          if perhaps then read_x () else if perhaps then read_y () else store results (f (element xs) (element ys))
        done;
        if perhaps then Some (element results) else None)

  let product s t = map_product (fun x y -> (x, y)) s t
end
