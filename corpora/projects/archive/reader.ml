type t = { channel : in_channel; members : int }

let start name =
  let channel = open_in name in
  { channel; members = Header.read channel }

let iter use reader = for _ = 1 to reader.members do use (input_line reader.channel) done
let finish reader = close_in reader.channel
