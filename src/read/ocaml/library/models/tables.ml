(* Sets, maps and hash tables. Each holds any of the things that were ever put in it, in any order.

   The functions of a functor's result take one more parameter first, which `check/functors.rs` gives them. It holds the
   functions of the functor's argument, and says whether their calls are heard, as those of the program's own may be. *)

(* `Items` has at least one. A set that is made from another shares its array. *)
module Sets = struct
  type 'a bag = Nothing | Items of 'a array

  let put x bag =
    let items = match bag with Items items -> items | Nothing -> array 0 in
    store items x; Items items

  let some_part bag = if perhaps then bag else Nothing
  let joined a b = match (a, b) with Nothing, bag | bag, Nothing -> bag | Items x, Items _ -> put (element x) b

  (* Even a silent order raises on a function. *)
  let probe (is_heard, (order : _ -> _ -> int)) key_of key bag =
    match bag with
    | Nothing -> ()
    | Items items ->
        if is_heard then while perhaps do ignore (order key (key_of (element items))) done else ignore (order key key)

  let probe_both (is_heard, (order : _ -> _ -> int)) key_of a b =
    match (a, b) with
    | Items _, Items _ ->
        let any () = match if perhaps then a else b with Items items -> key_of (element items) | Nothing -> some_value in
        if is_heard then while perhaps do ignore (order (any ()) (any ())) done
        else let key = any () in ignore (order key key)
    | _ -> ()

  let itself x = x
  let empty _ = Nothing
  let is_empty _ bag = match bag with Nothing -> true | Items _ -> false
  let cardinal _ bag = match bag with Nothing -> 0 | Items _ -> let n = some_int in if n > 0 then n else 1
  let singleton _ x = put x Nothing
  let add order x bag = probe order itself x bag; put x bag
  let remove order x bag = probe order itself x bag; some_part bag

  let find_opt order x bag =
    probe order itself x bag;
    match bag with
    | Items items when perhaps -> let y = element items in if snd order x y = 0 then Some y else None
    | _ -> None

  let required found = match found with Some x -> x | None -> raise Not_found
  let find order x bag = required (find_opt order x bag)
  let mem order x bag = match find_opt order x bag with Some _ -> true | None -> false
  let split order x bag = let is_there = mem order x bag in (some_part bag, is_there, some_part bag)
  let union order a b = probe_both order itself a b; joined a b
  let inter order a b = probe_both order itself a b; if is_empty order b then Nothing else some_part a
  let diff order a b = probe_both order itself a b; if is_empty order b then a else some_part a
  let disjoint order a b = probe_both order itself a b; is_empty order a || is_empty order b || perhaps
  let subset order a b = probe_both order itself a b; is_empty order a || ((not (is_empty order b)) && perhaps)

  let compare order a b =
    probe_both order itself a b;
    match (a, b) with Nothing, Nothing -> 0 | Nothing, _ -> -1 | _, Nothing -> 1 | _ -> some_int

  let equal order a b = compare order a b = 0
  let choose_opt _ bag = match bag with Nothing -> None | Items items -> Some (element items)
  let choose order bag = required (choose_opt order bag)
  let min_elt = choose
  let max_elt = choose
  let min_elt_opt = choose_opt
  let max_elt_opt = choose_opt

  let fold _ f bag acc =
    let rec from items acc = let acc = f (element items) acc in if perhaps then acc else from items acc in
    match bag with Nothing -> acc | Items items -> from items acc

  let iter order (f : _ -> unit) bag = fold order (fun x () -> f x) bag ()

  let exists _ holds bag =
    let rec from items = holds (element items) || (perhaps && from items) in
    match bag with Nothing -> false | Items items -> from items

  let for_all order holds bag = not (exists order (fun x -> not (holds x)) bag)
  let filter order holds bag = if fold order (fun x any -> holds x || any) bag false then bag else Nothing

  let partition order holds bag =
    fold order (fun x (yes, no) -> if holds x then (bag, no) else (yes, bag)) bag (Nothing, Nothing)

  (* The results are compared with each other, and with the elements that have stayed as they were. *)
  let filter_map order f bag =
    let step x found =
      let found = match f x with Some y -> put y found | None -> found in
      probe_both order itself found found; found
    in
    fold order step bag Nothing

  let map order f bag = filter_map order (fun x -> Some (f x)) bag
  let find_first_opt order holds bag = fold order (fun x found -> if holds x then Some x else found) bag None
  let find_first order holds bag = required (find_first_opt order holds bag)
  let find_last_opt = find_first_opt
  let find_last = find_first
  let elements order bag = fold order (fun x rest -> x :: rest) bag []
  let to_list = elements

  let of_list order l =
    let bag = List.fold_left (fun bag x -> put x bag) Nothing l in
    probe_both order itself bag bag; bag

  let to_seq _ bag =
    match bag with
    | Nothing -> Seq.empty
    | Items items -> Seq.cons (element items) (Seq.of_dispenser (fun () -> if perhaps then Some (element items) else None))

  let to_rev_seq = to_seq
  let to_seq_from order x bag = to_seq order (remove order x bag)
  let add_seq order s bag = Seq.fold_left (fun bag x -> add order x bag) bag s
  let of_seq order s = add_seq order s Nothing
end

(* A map is a set of pairs. *)
module Maps = struct
  let empty = Sets.empty
  let is_empty = Sets.is_empty
  let cardinal = Sets.cardinal
  let singleton _ key value = Sets.put (key, value) Sets.Nothing
  let add order key value map = Sets.probe order fst key map; Sets.put (key, value) map
  let remove order key map = Sets.probe order fst key map; Sets.some_part map

  let find_opt order key map =
    Sets.probe order fst key map;
    match map with
    | Sets.Items items when perhaps -> let other, value = element items in if snd order key other = 0 then Some value else None
    | _ -> None

  let find order key map = Sets.required (find_opt order key map)
  let mem order key map = match find_opt order key map with Some _ -> true | None -> false

  let update order key f map =
    match f (find_opt order key map) with Some value -> Sets.put (key, value) map | None -> Sets.some_part map

  let add_to_list order key x map = update order key (function None -> Some [ x ] | Some l -> Some (x :: l)) map
  let split order key map = let found = find_opt order key map in (Sets.some_part map, found, Sets.some_part map)
  let fold order f map acc = Sets.fold order (fun (key, value) acc -> f key value acc) map acc
  let iter order f map = Sets.iter order (fun (key, value) -> f key value) map
  let exists order holds map = Sets.exists order (fun (key, value) -> holds key value) map
  let for_all order holds map = Sets.for_all order (fun (key, value) -> holds key value) map
  let filter order holds map = Sets.filter order (fun (key, value) -> holds key value) map
  let partition order holds map = Sets.partition order (fun (key, value) -> holds key value) map
  let with_result key result map = match result with Some value -> Sets.put (key, value) map | None -> map
  let filter_map order f map = fold order (fun key value found -> with_result key (f key value) found) map Sets.Nothing
  let mapi order f map = filter_map order (fun key value -> Some (f key value)) map
  let map order f map = mapi order (fun _ value -> f value) map

  (* Calls `step` with bindings of the two maps, any number of times. Between the calls their keys are compared. *)
  let rec in_step order step a b acc =
    Sets.probe_both order fst a (magic b);
    if perhaps then acc else in_step order step a b (step (Sets.choose_opt order a) (Sets.choose_opt order b) acc)

  let merge order f a b =
    let step left right found =
      match ((if perhaps then left else None), if perhaps then right else None) with
      | Some (key, x), Some (other, y) -> let key = if perhaps then key else other in with_result key (f key (Some x) (Some y)) found
      | Some (key, x), None -> with_result key (f key (Some x) None) found
      | None, Some (key, y) -> with_result key (f key None (Some y)) found
      | None, None -> found
    in
    in_step order step a b Sets.Nothing

  let union order f a b =
    let step left right found =
      match (left, right) with
      | Some (key, x), Some (other, y) -> (
          let key = if perhaps then key else other in
          match f key x y with Some value -> Sets.put (key, value) found | None -> Sets.some_part found)
      | _ -> found
    in
    let both = Sets.joined a b in
    if is_empty order (in_step order step a b both) && perhaps then Sets.Nothing else both

  let compare order by a b =
    let step left right () = match (left, right) with Some (_, x), Some (_, y) -> ignore (by x y) | _ -> () in
    in_step order step a b ();
    match (a, b) with Sets.Nothing, Sets.Nothing -> 0 | Sets.Nothing, _ -> -1 | _, Sets.Nothing -> 1 | _ -> some_int

  let equal order same a b = compare order same a b = 0
  let choose = Sets.choose
  let choose_opt = Sets.choose_opt
  let min_binding = choose
  let max_binding = choose
  let min_binding_opt = choose_opt
  let max_binding_opt = choose_opt
  let find_first_opt order holds map = Sets.find_first_opt order (fun (key, _) -> holds key) map
  let find_first order holds map = Sets.required (find_first_opt order holds map)
  let find_last_opt = find_first_opt
  let find_last = find_first
  let bindings = Sets.elements
  let to_list = bindings
  let of_list order l = List.fold_left (fun map (key, value) -> add order key value map) Sets.Nothing l
  let to_seq = Sets.to_seq
  let to_rev_seq = to_seq
  let to_seq_from order key map = to_seq order (remove order key map)
  let add_seq order s map = Seq.fold_left (fun map (key, value) -> add order key value map) map s
  let of_seq order s = add_seq order s Sets.Nothing
end

(* A table is an array of pairs. A copy shares it. *)
module Tables = struct
  let hashed (is_heard, _, (hash : _ -> int)) key = if is_heard then ignore (hash key)
  let same (_, equal, _) a b = if perhaps then equal a b else equal b a

  let probe ((is_heard, equal, _) as keys) table key =
    hashed keys key;
    if is_heard then while perhaps do ignore (same keys key (fst (element table))) done else ignore (equal key key)

  (* A table that grows hashes its keys again. *)
  let put ((is_heard, _, _) as keys) table key value =
    store table (key, value);
    if is_heard then while perhaps do hashed keys (fst (element table)) done

  let create _ _ = array 0
  let create_seeded _ _ _ = array 0
  let clear _ _ = ()
  let reset = clear
  let copy _ table = table
  let length _ _ = some_int
  let stats _ _ = some_value
  let add keys table key value = hashed keys key; put keys table key value
  let replace keys table key value = probe keys table key; put keys table key value
  let remove = probe

  let find_opt keys table key =
    probe keys table key;
    if perhaps then None else let other, value = element table in if same keys key other then Some value else None

  let find keys table key = match find_opt keys table key with Some value -> value | None -> raise Not_found
  let mem keys table key = match find_opt keys table key with Some _ -> true | None -> false
  let rec fold keys f table acc = if perhaps then acc else let key, value = element table in fold keys f table (f key value acc)
  let iter keys (f : _ -> _ -> unit) table = fold keys (fun key value () -> f key value) table ()

  let find_all keys table key =
    probe keys table key;
    fold keys (fun other value found -> if same keys key other then value :: found else found) table []

  let filter_map_inplace keys f table =
    iter keys (fun key value -> match f key value with Some value -> store table (key, value) | None -> ()) table

  let to_seq _ table = Seq.of_dispenser (fun () -> if perhaps then Some (element table) else None)
  let to_seq_keys keys table = Seq.map fst (to_seq keys table)
  let to_seq_values keys table = Seq.map snd (to_seq keys table)
  let add_seq keys table s = Seq.iter (fun (key, value) -> add keys table key value) s
  let replace_seq keys table s = Seq.iter (fun (key, value) -> replace keys table key value) s
  let of_seq keys s = let table = array 0 in replace_seq keys table s; table
end

module Hashtbl = struct
  let plain = (false, (fun a b -> compare a b = 0), fun _ -> 0)
  let create _ _ = array 0
  let clear _ = ()
  let reset = clear
  let copy table = table
  let rebuild _ table = table
  let length _ = some_int
  let stats _ = some_value
  let add table key value = store table (key, value)
  let remove _ key = ignore (compare key key)
  let replace table key value = remove table key; add table key value

  let find_opt table key =
    remove table key;
    if perhaps then None else let other, value = element table in if compare key other = 0 then Some value else None

  let find table key = match find_opt table key with Some value -> value | None -> raise Not_found
  let mem table key = match find_opt table key with Some _ -> true | None -> false
  let find_all table key = Tables.find_all plain table key
  let fold f table acc = Tables.fold plain f table acc
  let iter f table = Tables.iter plain f table
  let filter_map_inplace f table = Tables.filter_map_inplace plain f table
  let to_seq table = Tables.to_seq plain table
  let to_seq_keys table = Tables.to_seq_keys plain table
  let to_seq_values table = Tables.to_seq_values plain table
  let add_seq table s = Tables.add_seq plain table s
  let replace_seq table s = Tables.replace_seq plain table s
  let of_seq s = Tables.of_seq plain s
  let hash _ = some_int
  let seeded_hash _ _ = some_int
  let hash_param _ _ _ = some_int
  let seeded_hash_param _ _ _ _ = some_int
end
