external open_file : string -> bool = "fs_open"
external read_block : unit -> bool = "fs_read"
external write_block : unit -> bool = "fs_write"
external close_file : unit -> unit = "fs_close"

exception Disk_full

let copy () =
  while read_block () do
    if not (write_block ()) then raise Disk_full
  done

let main () =
  if open_file "data" then begin
    copy ();
    close_file ()
  end
