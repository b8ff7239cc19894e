(* Each line after the second comment is one program, which starts with these definitions. *)
let p = print_endline
let flip () = if Random.bool () then (p "yes"; true) else (p "no"; false)
let int n = p (match n with -1 -> "minus" | 0 -> "zero" | 1 -> "one" | 2 -> "two" | 3 -> "three" | _ -> "other")
let bool b = p (if b then "true" else "false")
let ints l = List.iter int l; p "nil"
let one x = int x; x + 1
let two x y = int x; int y; (x + y) mod 4
let odd x = int x; x mod 2 = 1
let order x y = int x; int y; compare x y
let l = if flip () then [] else if flip () then [ 2 ] else [ 1; 2 ]
let m = if flip () then [] else [ 3; 1 ]

let run call =
  try call () with
  | Not_found -> p "not_found"
  | Failure _ -> p "failure"
  | Invalid_argument _ -> p "invalid"
  | Division_by_zero -> p "division"
  | Stack.Empty | Queue.Empty -> p "empty"

(* Calls *)
let () = run @@ fun () -> ints (List.rev l)
let () = run @@ fun () -> ints (List.tl l @ List.append m l)
let () = run @@ fun () -> int (List.hd l)
let () = run @@ fun () -> int (List.length l); int (List.compare_lengths l m); int (List.compare_length_with l 1)
let () = run @@ fun () -> int (List.nth l 1); Option.iter int (List.nth_opt m 0); int (List.nth l (-1))
let () = run @@ fun () -> ints (List.map one l); ints (List.rev_map one m)
let () = run @@ fun () -> ints (List.mapi two l); List.iteri (fun i x -> int (two i x)) m
let () = run @@ fun () -> ints (List.init (List.length l - 1) one)
let () = run @@ fun () -> int (List.fold_left two 0 l); int (List.fold_right two m 0)
let () = run @@ fun () -> ints (List.concat [ l; m ]); ints (List.concat_map (fun x -> [ one x; 0 ]) l)
let () = run @@ fun () -> ints (List.filter odd l); ints (List.filteri (fun i x -> odd (i + x)) m)
let () = run @@ fun () -> ints (List.filter_map (fun x -> if odd x then Some 0 else None) l)
let () = run @@ fun () -> let a, b = List.partition odd l in ints a; ints b
let () = run @@ fun () -> let a, b = List.fold_left_map (fun a x -> (two a x, a)) 0 l in int a; ints b
let () = run @@ fun () -> int (List.find odd l)
let () = run @@ fun () -> Option.iter int (List.find_map (fun x -> if odd x then None else Some 1) l)
let () = run @@ fun () -> bool (List.exists odd l); bool (List.for_all odd m); bool (List.mem 2 l); bool (List.memq 1 m)
let () = run @@ fun () -> let pairs = List.combine l m in int (List.assoc 1 pairs); bool (List.mem_assoc 2 pairs); ints (fst (List.split (List.remove_assoc 1 pairs)))
let () = run @@ fun () -> ints (List.map2 two l m)
let () = run @@ fun () -> List.iter2 (fun x y -> int (two x y)) l m
let () = run @@ fun () -> int (List.fold_left2 (fun _ -> two) 0 l m)
let () = run @@ fun () -> int (List.fold_right2 (fun x y _ -> two x y) l m 0)
let () = run @@ fun () -> bool (List.for_all2 (fun x _ -> odd x) l m)
let () = run @@ fun () -> bool (List.exists2 (fun x _ -> odd x) l m)
let () = run @@ fun () -> bool (List.equal (fun x y -> two x y > 0) l m); int (List.compare order l m)
let () = run @@ fun () -> ints (List.merge order l m)
let () = run @@ fun () -> ints (List.sort order (l @ m))
let () = run @@ fun () -> ints (List.sort_uniq order (m @ l))
let () = run @@ fun () -> int (compare l m); bool (l < m); ints (max l m); bool (Some l >= None)
let () = run @@ fun () -> let o = List.nth_opt l 0 in int (Option.value o ~default:0); int (Option.fold ~none:3 ~some:one o); int (Option.get (Option.map one o))
let () = run @@ fun () -> let o = List.nth_opt l 1 in ints (Option.to_list (Option.bind o (List.nth_opt m))); int (Option.compare order o (Some 1))
let () = run @@ fun () -> let r = Option.to_result ~none:2 (List.nth_opt l 0) in Result.iter_error int (Result.map_error one r); int (Result.get_ok (Result.map one r))
let () = run @@ fun () -> let r = Option.to_result ~none:2 (List.nth_opt l 0) in int (Result.fold ~ok:one ~error:Fun.id r); int (Result.get_error r)
let () = run @@ fun () -> try Fun.protect ~finally:(fun () -> int (List.hd m)) (fun () -> int (List.hd l)) with Fun.Finally_raised _ -> p "finally"
let () = run @@ fun () -> int (Fun.flip two 1 2); bool (Fun.negate odd 1); int (7 / List.length l); int (-7 mod 4 + 3); int (5 land 3 lor 2 lxor 1); int (1 lsl 3 asr 2 lsr 1)
let () = run @@ fun () -> let a = Array.of_list l in a.(0) <- 3; ints (Array.to_list (Array.map one a)); int a.(1)
let () = run @@ fun () -> let a = Array.init (List.length l - 1) one in int (Array.fold_left two 0 a); int (Array.fold_right two a 0)
let () = run @@ fun () -> let a = Array.append (Array.of_list l) [| 0 |] in Array.sort order a; bool (Array.exists odd a); Array.iteri (fun i x -> int (two i x)) (Array.sub a 1 1)
let () = run @@ fun () -> let a = Array.make 2 0 in Array.blit (Array.of_list l) 0 a 1 1; Array.fill a 0 1 3; match a with [| x; y |] -> int x; int y | _ -> ()
let () = run @@ fun () -> let a = Array.make_matrix 2 (List.length l) 1 in a.(1).(0) <- 2; Array.iter (Array.iter int) a
let () = run @@ fun () -> let s = Stack.create () in List.iter (fun x -> Stack.push x s) l; Stack.iter int s; int (Stack.pop s); int (Stack.top s)
let () = run @@ fun () -> let q = Queue.create () in List.iter (fun x -> Queue.add x q) l; int (Queue.fold two 0 q); int (Queue.pop q); int (Queue.peek q)
let () = run @@ fun () -> let q = Queue.create () in List.iter (fun x -> Queue.add x q) l; Queue.iter (fun x -> int x; if x = 1 then (Queue.add 3 q; Queue.clear q)) q
let () = run @@ fun () -> let v = lazy (one (List.hd l)) in (try int (Lazy.force v) with Failure _ -> p "again"); int (Lazy.force v)
let () = run @@ fun () -> let q = Queue.of_seq (List.to_seq l) in let s = Queue.to_seq q in Queue.add 3 q; Seq.iter int s
let () = run @@ fun () -> let s = Stack.of_seq (List.to_seq l) in Stack.add_seq s (List.to_seq m); Seq.iter int (Stack.to_seq s)
let () = run @@ fun () -> Seq.iter (fun (i, x) -> int (two i x)) (Array.to_seqi (Array.of_seq (List.to_seq l)))
let () = run @@ fun () -> let a = Atomic.make 1 in bool (Atomic.compare_and_set a (List.length l) 3); int (Atomic.fetch_and_add a 1); int (Atomic.exchange a 0)
let () = run @@ fun () -> ignore (Format.asprintf "%a" (Format.pp_print_list ~pp_sep:(fun _ () -> p "comma") (fun _ -> int)) l)
let () = run @@ fun () -> ignore (Format.asprintf "%a%a" (Format.pp_print_seq (fun _ -> int)) (List.to_seq l) (Format.pp_print_option ~none:(fun _ () -> p "none") (fun _ -> int)) (List.nth_opt m 0))
let () = run @@ fun () -> let f = Format.make_formatter (fun _ _ _ -> p "text") (fun () -> p "flush") in Format.fprintf f "a%!%ab%!%a" (fun _ -> int) 1 (fun _ -> int) 2; p "end"
let () = run @@ fun () -> let s = Stream.from (fun n -> int n; List.nth_opt l n) in p "made"; Stream.iter (fun _ -> p "item") s
let () = run @@ fun () -> Float.Array.iter (fun _ -> p "item") (Float.Array.init (List.length l) (fun n -> int n; 0.0))
let () = run @@ fun () -> let b = Buffer.create 1 in Buffer.add_substitute b (fun s -> p "name"; s) (if flip () then "$a $(b)" else "$a $(b")
let () = run @@ fun () -> let r = ref false in try Arg.parse_argv ~current:(ref 0) (if flip () then [| ""; "x"; "-t"; "1"; "-r"; "y"; "z" |] else [| ""; "-t"; "no" |]) (Arg.align [ ("-t", Tuple [ Set r; Unit (fun () -> p "unit"); Int int ], ""); ("-r", Rest (fun _ -> p "rest"), "") ]) (fun _ -> p "file") ""; bool !r with Arg.Bad _ -> bool !r
let () = run @@ fun () -> let module W = Weak.Make (struct type t = string let equal a b = p "equal"; a = b let hash _ = p "hash"; 0 end) in let t = W.create 1 in W.add t "a"; bool (W.mem t "a")
let () = run @@ fun () -> Printexc.register_printer (function Exit -> p "printer"; None | _ -> None); ignore (Printexc.to_string Exit); int (Scanf.sscanf_format "%d" "%d" (fun _ -> one 1))
