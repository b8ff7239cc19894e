type t = { channel : in_channel; members : int }

let start name =
  let channel = open_in name in
  try { channel; members = Header.read channel } with e -> close_in channel; raise e

let iter use reader = for _ = 1 to reader.members do use (input_line reader.channel) done
let finish reader = close_in reader.channel
