exception Malformed

val read : in_channel -> int
