module Names = Set.Make (String)

let names archive =
  let reader = Reader.start archive and seen = ref Names.empty in
  Fun.protect ~finally:(fun () -> Reader.finish reader) (fun () ->
      Reader.iter (fun name -> seen := Names.add name !seen) reader;
      !seen)

let list archives =
  archives |> List.iter (fun archive ->
      try Names.iter print_endline (names archive) with Header.Malformed -> prerr_endline "skipped")
