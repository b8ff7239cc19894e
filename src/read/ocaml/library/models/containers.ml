(* Models of options, results, lists, arrays, stacks and queues. *)

module Option = struct
  let none = None
  let some x = Some x
  let fold none some o = match o with Some x -> some x | None -> none
  let value o default = match o with Some x -> x | None -> default
  let get o = match o with Some x -> x | None -> invalid_arg "option is None"
  let bind o f = match o with Some x -> f x | None -> None
  let join o = match o with Some o -> o | None -> None
  let map f o = match o with Some x -> Some (f x) | None -> None
  let iter f o = match o with Some x -> f x | None -> ()
  let is_some o = match o with Some _ -> true | None -> false
  let is_none o = not (is_some o)
  let to_result none o = match o with Some x -> Ok x | None -> Error none
  let to_list o = match o with Some x -> [ x ] | None -> []
  let to_seq o = match o with Some x -> Seq.return x | None -> Seq.empty
  let equal same a b = match (a, b) with Some a, Some b -> same a b | None, None -> true | _ -> false

  let compare order a b =
    match (a, b) with Some a, Some b -> order a b | None, None -> 0 | None, _ -> -1 | _ -> 1
end

module Result = struct
  let ok x = Ok x
  let error e = Error e
  let fold ok error r = match r with Ok x -> ok x | Error e -> error e
  let value r default = match r with Ok x -> x | Error _ -> default
  let get_ok r = match r with Ok x -> x | Error _ -> invalid_arg "result is Error _"
  let get_error r = match r with Error e -> e | Ok _ -> invalid_arg "result is Ok _"
  let bind r f = match r with Ok x -> f x | Error e -> Error e
  let join r = match r with Ok r -> r | Error e -> Error e
  let map f r = match r with Ok x -> Ok (f x) | Error e -> Error e
  let map_error f r = match r with Ok x -> Ok x | Error e -> Error (f e)
  let iter f r = match r with Ok x -> f x | Error _ -> ()
  let iter_error f r = match r with Ok _ -> () | Error e -> f e
  let is_ok r = match r with Ok _ -> true | Error _ -> false
  let is_error r = not (is_ok r)
  let to_option r = match r with Ok x -> Some x | Error _ -> None
  let to_list r = match r with Ok x -> [ x ] | Error _ -> []
  let to_seq r = Option.to_seq (to_option r)

  let equal ok error a b = match (a, b) with Ok a, Ok b -> ok a b | Error a, Error b -> error a b | _ -> false

  let compare ok error a b =
    match (a, b) with Ok a, Ok b -> ok a b | Error a, Error b -> error a b | Ok _, _ -> -1 | _ -> 1
end

module Either = struct
  let left x = Left x
  let right x = Right x
  let fold left right e = match e with Left x -> left x | Right x -> right x
  let iter = fold
  let for_all = fold
  let is_left e = match e with Left _ -> true | Right _ -> false
  let is_right e = not (is_left e)
  let find_left e = match e with Left x -> Some x | Right _ -> None
  let find_right e = match e with Left _ -> None | Right x -> Some x
  let map left right e = match e with Left x -> Left (left x) | Right x -> Right (right x)
  let map_left f e = map f (fun x -> x) e
  let map_right f e = map (fun x -> x) f e
  let equal left right a b = match (a, b) with Left a, Left b -> left a b | Right a, Right b -> right a b | _ -> false

  let compare left right a b =
    match (a, b) with Left a, Left b -> left a b | Right a, Right b -> right a b | Left _, _ -> -1 | _ -> 1
end

module List = struct
  let cons x l = x :: l
  let append = ( @ )
  let is_empty l = match l with [] -> true | _ -> false
  let hd l = match l with x :: _ -> x | [] -> failwith "hd"
  let tl l = match l with _ :: l -> l | [] -> failwith "tl"
  let rec fold_left f acc l = match l with [] -> acc | x :: l -> fold_left f (f acc x) l
  let rec fold_right f l acc = match l with [] -> acc | x :: l -> f x (fold_right f l acc)
  let rec iter (f : _ -> unit) l = match l with [] -> () | x :: l -> f x; iter f l
  let rec map f l = match l with [] -> [] | x :: l -> let y = f x in y :: map f l
  let rec rev_append l rest = match l with [] -> rest | x :: l -> rev_append l (x :: rest)
  let rec concat ls = match ls with [] -> [] | l :: ls -> l @ concat ls
  let flatten = concat
  let rev l = rev_append l []
  let rev_map f l = fold_left (fun acc x -> f x :: acc) [] l
  let length l = fold_left (fun n _ -> n + 1) 0 l
  let compare_lengths a b = compare (length a) (length b)
  let compare_length_with l n = compare (length l) n
  let iteri (f : _ -> _ -> unit) l = ignore (fold_left (fun i x -> f i x; i + 1) 0 l)

  let mapi f l =
    let rec from i l = match l with [] -> [] | x :: l -> let y = f i x in y :: from (i + 1) l in
    from 0 l

  let init n f =
    let rec from i = if i >= n then [] else let x = f i in x :: from (i + 1) in
    if n < 0 then invalid_arg "List.init" else from 0

  let nth_opt l n =
    let rec skip l n = match l with [] -> None | x :: l -> if n = 0 then Some x else skip l (n - 1) in
    if n < 0 then invalid_arg "List.nth" else skip l n

  let nth l n = match nth_opt l n with Some x -> x | None -> failwith "nth"
  let rec concat_map f l = match l with [] -> [] | x :: l -> let ys = f x in ys @ concat_map f l

  let rec filter_map f l =
    match l with
    | [] -> []
    | x :: l -> ( match f x with Some y -> y :: filter_map f l | None -> filter_map f l)

  let rec filter holds l = match l with [] -> [] | x :: l -> if holds x then x :: filter holds l else filter holds l
  let find_all = filter
  let filteri holds l = concat (mapi (fun i x -> if holds i x then [ x ] else []) l)

  let rec partition_map f l =
    match l with
    | [] -> ([], [])
    | x :: l -> (
        let side = f x in
        let left, right = partition_map f l in
        match side with Either.Left y -> (y :: left, right) | Either.Right y -> (left, y :: right))

  let partition holds l = partition_map (fun x -> if holds x then Either.Left x else Either.Right x) l

  let rec fold_left_map f acc l =
    match l with
    | [] -> (acc, [])
    | x :: l ->
        let acc, y = f acc x in
        let acc, ys = fold_left_map f acc l in
        (acc, y :: ys)

  let rec find_map f l = match l with [] -> None | x :: l -> ( match f x with None -> find_map f l | found -> found)
  let rec find_opt holds l = match l with [] -> None | x :: l -> if holds x then Some x else find_opt holds l
  let find holds l = match find_opt holds l with Some x -> x | None -> raise Not_found
  let rec exists holds l = match l with [] -> false | x :: l -> holds x || exists holds l
  let rec for_all holds l = match l with [] -> true | x :: l -> holds x && for_all holds l

  let rec take n l = match l with x :: l when n > 0 -> x :: take (n - 1) l | _ -> []
  let rec drop n l = match l with _ :: l when n > 0 -> drop (n - 1) l | _ -> l
  let rec take_while holds l = match l with x :: l when holds x -> x :: take_while holds l | _ -> []
  let rec drop_while holds l = match l with x :: l when holds x -> drop_while holds l | _ -> l

  let find_index holds l =
    let rec from i l = match l with [] -> None | x :: l -> if holds x then Some i else from (i + 1) l in
    from 0 l

  let find_mapi f l =
    let rec from i l = match l with [] -> None | x :: l -> ( match f i x with None -> from (i + 1) l | found -> found) in
    from 0 l

  let singleton x = [ x ]
  let rec to_seq l () = match l with [] -> Seq.Nil | x :: l -> Seq.Cons (x, to_seq l)
  let rec of_seq s = match s () with Seq.Nil -> [] | Seq.Cons (x, s) -> x :: of_seq s
  let mem x l = exists (fun y -> compare y x = 0) l
  let memq x l = exists (fun y -> y == x) l
  let assoc_opt key l = find_map (fun (k, v) -> if compare k key = 0 then Some v else None) l
  let assq_opt key l = find_map (fun (k, v) -> if k == key then Some v else None) l
  let assoc key l = match assoc_opt key l with Some v -> v | None -> raise Not_found
  let assq key l = match assq_opt key l with Some v -> v | None -> raise Not_found
  let mem_assoc key l = exists (fun (k, _) -> compare k key = 0) l
  let mem_assq key l = exists (fun (k, _) -> k == key) l

  let rec remove_assoc key l =
    match l with [] -> [] | ((k, _) as pair) :: l -> if compare k key = 0 then l else pair :: remove_assoc key l

  let rec remove_assq key l =
    match l with [] -> [] | ((k, _) as pair) :: l -> if k == key then l else pair :: remove_assq key l

  let split l = (map fst l, map snd l)

  (* Walks two lists in step, and raises where only one has ended. *)
  let rec both name step stop a b =
    match (a, b) with
    | [], [] -> stop
    | x :: a, y :: b -> step x y (fun () -> both name step stop a b)
    | _ -> invalid_arg name

  let combine a b = both "List.combine" (fun x y rest -> (x, y) :: rest ()) [] a b
  let map2 f a b = both "List.map2" (fun x y rest -> let z = f x y in z :: rest ()) [] a b
  let iter2 (f : _ -> _ -> unit) a b = both "List.iter2" (fun x y rest -> f x y; rest ()) () a b
  let for_all2 holds a b = both "List.for_all2" (fun x y rest -> holds x y && rest ()) true a b
  let exists2 holds a b = both "List.exists2" (fun x y rest -> holds x y || rest ()) false a b
  let fold_right2 f a b acc = both "List.fold_right2" (fun x y rest -> f x y (rest ())) acc a b

  let rec fold_left2 f acc a b =
    match (a, b) with
    | [], [] -> acc
    | x :: a, y :: b -> fold_left2 f (f acc x y) a b
    | _ -> invalid_arg "List.fold_left2"

  let rec rev_map2_onto f acc a b =
    match (a, b) with
    | [], [] -> acc
    | x :: a, y :: b -> rev_map2_onto f (f x y :: acc) a b
    | _ -> invalid_arg "List.rev_map2"

  let rev_map2 f a b = rev_map2_onto f [] a b

  let rec equal same a b =
    match (a, b) with [], [] -> true | x :: a, y :: b -> same x y && equal same a b | _ -> false

  let rec merge order a b =
    match (a, b) with
    | [], l | l, [] -> l
    | x :: xs, y :: ys -> if order x y <= 0 then x :: merge order xs b else y :: merge order a ys

  (* Sorting compares any elements, any number of times, and gives any list of them. *)
  let sort (order : _ -> _ -> int) l =
    match l with
    | [] | [ _ ] -> l
    | _ ->
        let all = array 0 in
        iter (store all) l;
        while some_int = 0 do ignore (order (element all) (element all)) done;
        map (fun _ -> element all) l

  let stable_sort = sort
  let fast_sort = sort

  let sort_uniq order l =
    match sort order l with [] -> [] | first :: rest -> first :: filter (fun _ -> some_int = 0) rest

  let rec compare order a b =
    match (a, b) with
    | [], [] -> 0
    | [], _ -> -1
    | _, [] -> 1
    | x :: a, y :: b -> ( match order x y with 0 -> compare order a b | other -> other)
end

(* An array is its length, and one cell for all its elements. *)
module Array = struct
  external length : 'a array -> int = "%length"

  let check a i = if i < 0 || i >= length a then invalid_arg "index out of bounds"
  let check_range name a start n = if start < 0 || n < 0 || start > length a - n then invalid_arg name
  let check_size n = if n < 0 || n > Sys.max_array_length then invalid_arg "Array.make"
  let copy_into into a = if length a > 0 then store into (element a)

  let get a i = check a i; element a
  let set a i x = check a i; store a x
  let unsafe_get a (_ : int) = element a
  let unsafe_set a (_ : int) x = store a x

  let make n x =
    check_size n;
    let a = array n in
    store a x; a

  let init n f =
    if n < 0 then invalid_arg "Array.init";
    let a = array n in
    for i = 0 to n - 1 do
      store a (f i);
      (* The array is made once its first element is there. *)
      if i = 0 then check_size n
    done;
    a

  let make_matrix rows columns x =
    check_size rows;
    init rows (fun _ -> make columns x)

  let create = make
  let create_matrix = make_matrix
  let create_float n = if n < 0 || n > Sys.max_array_length then invalid_arg "Float.Array.create" else make n some_float
  let make_float = create_float
  let mapi f a = let b = array (length a) in for i = 0 to length a - 1 do store b (f i (element a)) done; b
  let map f a = mapi (fun _ x -> f x) a
  let copy a = let b = array (length a) in copy_into b a; b
  let append a b = let c = array (length a + length b) in copy_into c a; copy_into c b; c
  let concat arrays = let b = array (List.fold_left (fun n a -> n + length a) 0 arrays) in List.iter (copy_into b) arrays; b
  let sub a start n = check_range "Array.sub" a start n; let b = array n in copy_into b a; b
  let fill a start n x = check_range "Array.fill" a start n; store a x

  let blit a start b place n =
    check_range "Array.blit" a start n; check_range "Array.blit" b place n; copy_into b a

  let of_list l = let a = array (List.length l) in List.iter (store a) l; a

  let rec from i a step stop = if i >= length a then stop else step i (element a) (fun () -> from (i + 1) a step stop)

  let iteri (f : _ -> _ -> unit) a = for i = 0 to length a - 1 do f i (element a) done
  let iter (f : _ -> unit) a = for _ = 1 to length a do f (element a) done
  let to_list a = from 0 a (fun _ x rest -> x :: rest ()) []
  let fold_right f a acc = from 0 a (fun _ x rest -> f x (rest ())) acc
  let exists holds a = from 0 a (fun _ x rest -> holds x || rest ()) false
  let for_all holds a = from 0 a (fun _ x rest -> holds x && rest ()) true
  let find_opt holds a = from 0 a (fun _ x rest -> if holds x then Some x else rest ()) None
  let find_map f a = from 0 a (fun _ x rest -> match f x with None -> rest () | found -> found) None
  let find_mapi f a = from 0 a (fun i x rest -> match f i x with None -> rest () | found -> found) None
  let find_index holds a = find_mapi (fun i x -> if holds x then Some i else None) a
  let mapi_inplace f a = iteri (fun i x -> store a (f i x)) a
  let map_inplace f a = iter (fun x -> store a (f x)) a
  let to_seq a = Seq.of_dispenser (fun () -> if length a > 0 && perhaps then Some (element a) else None)
  let to_seqi a = Seq.map (fun x -> (some_int, x)) (to_seq a)
  let of_seq s = of_list (List.of_seq s)
  let mem x a = exists (fun y -> compare y x = 0) a
  let memq x a = exists (fun y -> y == x) a

  let fold_left f acc a =
    let rec from i acc = if i >= length a then acc else from (i + 1) (f acc (element a)) in
    from 0 acc

  let iter2 f a b =
    if length a <> length b then invalid_arg "Array.iter2: arrays must have the same length";
    iter (fun x -> f x (element b)) a

  let map2 f a b =
    if length a <> length b then invalid_arg "Array.map2: arrays must have the same length";
    map (fun x -> f x (element b)) a

  let for_all2 holds a b =
    if length a <> length b then invalid_arg "Array.for_all2";
    for_all (fun x -> holds x (element b)) a

  let exists2 holds a b =
    if length a <> length b then invalid_arg "Array.exists2";
    exists (fun x -> holds x (element b)) a

  let combine a b =
    if length a <> length b then invalid_arg "Array.combine";
    map (fun x -> (x, element b)) a

  let split a = (map fst a, map snd a)
  let equal same a b = length a = length b && for_all (fun x -> same x (element b)) a
  let init_matrix rows columns f = check_size columns; init rows (fun i -> init columns (f i))

  let shuffle rand a =
    for i = length a - 1 downto 1 do let j = rand (i + 1) in if j < 0 || j > i then invalid_arg "Array.shuffle" done

  let fold_left_map f acc a =
    let b = array (length a) in
    (fold_left (fun acc x -> let acc, y = f acc x in store b y; acc) acc a, b)

  let sort (order : _ -> _ -> int) a =
    if length a > 1 then while some_int = 0 do ignore (order (element a) (element a)) done

  let stable_sort = sort
  let fast_sort = sort

  let compare order a b =
    if length a <> length b then compare (length a) (length b)
    else from 0 a (fun _ x rest -> match order x (element b) with 0 -> rest () | other -> other) 0
end

module Stack = struct
  let create () = ref []
  let clear s = s := []
  let copy s = ref !s
  let push x s = s := x :: !s
  let pop_opt s = match !s with [] -> None | x :: rest -> s := rest; Some x
  let top_opt s = match !s with [] -> None | x :: _ -> Some x
  let pop s = match pop_opt s with Some x -> x | None -> raise Empty
  let top s = match top_opt s with Some x -> x | None -> raise Empty
  let drop s = ignore (pop s)
  let is_empty s = List.is_empty !s
  let length s = List.length !s
  let iter f s = List.iter f !s
  let fold f acc s = List.fold_left f acc !s
  let to_seq s = List.to_seq !s
  let add_seq s more = Seq.iter (fun x -> push x s) more
  let of_seq more = let s = create () in add_seq s more; s
end

(* A walk over a queue goes on into what is added meanwhile, so those elements are kept aside. *)
module Queue = struct
  type walkers = Nobody | Fold | Sequence
  type 'a queue = { mutable items : 'a list; mutable walked : walkers; mutable grown : bool; late : 'a array }

  let create () = { items = []; walked = Nobody; grown = false; late = array 0 }
  let copy q = { items = q.items; walked = Nobody; grown = false; late = array 0 }
  let clear q = q.items <- []
  let is_empty q = List.is_empty q.items
  let length q = List.length q.items
  let take_opt q = match q.items with [] -> None | x :: rest -> q.items <- rest; Some x
  let peek_opt q = match q.items with [] -> None | x :: _ -> Some x
  let take q = match take_opt q with Some x -> x | None -> raise Empty
  let peek q = match peek_opt q with Some x -> x | None -> raise Empty

  let add x q =
    if q.walked <> Nobody then (q.grown <- true; store q.late x);
    q.items <- q.items @ [ x ]

  let push = add
  let pop = take
  let top = peek
  let drop q = ignore (take q)
  let transfer q into = List.iter (fun x -> add x into) q.items; clear q

  let fold f acc q =
    let rec more acc = if q.grown && some_int = 0 then more (f acc (element q.late)) else acc in
    let before = q.walked in
    if before = Nobody then q.walked <- Fold;
    let acc = more (List.fold_left f acc q.items) in
    if q.walked = Fold then q.walked <- before;
    acc

  let iter (f : _ -> unit) q = fold (fun () x -> f x) () q
  let add_seq q more = Seq.iter (fun x -> add x q) more
  let of_seq more = let q = create () in add_seq q more; q

  let to_seq q =
    q.walked <- Sequence;
    Seq.append (List.to_seq q.items) (Seq.of_dispenser (fun () -> if q.grown && perhaps then Some (element q.late) else None))
end
