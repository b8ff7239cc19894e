let send name =
  let channel = open_in name in
  Backoff.retry ~times:2 (fun () -> ignore (input_line channel); close_in channel)
