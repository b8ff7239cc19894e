(* Functions without a model, of which the type or an exception is known. *)

external stdin : in_channel = ""
external stdout : out_channel = ""
external stderr : out_channel = ""
external infinity : float = ""
external neg_infinity : float = ""
external nan : float = ""
external max_float : float = ""
external min_float : float = ""
external epsilon_float : float = ""
external __FILE__ : string = ""
external __LOC__ : string = ""
external __MODULE__ : string = ""
external __FUNCTION__ : string = ""
external __LINE__ : int = ""
external sqrt : float -> float = ""
external exp : float -> float = ""
external log : float -> float = ""
external log10 : float -> float = ""
external sin : float -> float = ""
external cos : float -> float = ""
external tan : float -> float = ""
external ceil : float -> float = ""
external floor : float -> float = ""
external abs_float : float -> float = ""
external int_of_char : char -> int = ""
external char_of_int : int -> char = "Invalid_argument"
external int_of_string : string -> int = "Failure"
external int_of_string_opt : string -> int option = ""
external float_of_string : string -> float = "Failure"
external float_of_string_opt : string -> float option = ""
external bool_of_string : string -> bool = "Invalid_argument"
external bool_of_string_opt : string -> bool option = ""
external print_int : int -> unit = ""
external prerr_int : int -> unit = ""
external print_char : char -> unit = ""
external prerr_char : char -> unit = ""
external print_float : float -> unit = ""
external prerr_float : float -> unit = ""
external prerr_string : string -> unit = ""
external prerr_endline : string -> unit = ""
external prerr_newline : unit -> unit = ""
external flush_all : unit -> unit = ""
external read_line : unit -> string = "End_of_file"
external read_int_opt : unit -> int option = ""
external read_float : unit -> float = "Failure"
external open_in : string -> in_channel = "Sys_error"
external open_in_bin : string -> in_channel = "Sys_error"
external open_out : string -> out_channel = "Sys_error"
external open_out_bin : string -> out_channel = "Sys_error"
external close_in : in_channel -> unit = ""
external close_in_noerr : in_channel -> unit = ""
external close_out : out_channel -> unit = ""
external close_out_noerr : out_channel -> unit = ""
external flush : out_channel -> unit = ""
external input_line : in_channel -> string = "End_of_file"
external input_char : in_channel -> char = "End_of_file"
external input_byte : in_channel -> int = "End_of_file"
external input_binary_int : in_channel -> int = "End_of_file"
external input_value : in_channel -> 'a = "End_of_file"
external really_input_string : in_channel -> int -> string = "End_of_file"
external input : in_channel -> bytes -> int -> int -> int = ""
external really_input : in_channel -> bytes -> int -> int -> unit = "End_of_file"
external output_string : out_channel -> string -> unit = ""
external output_char : out_channel -> char -> unit = ""
external output : out_channel -> bytes -> int -> int -> unit = ""
external at_exit : (unit -> unit) -> unit = ""

module String = struct
  type t = string
  
  let equal (a : string) b = a = b
  let compare (a : string) b = compare a b

  external length : string -> int = ""
  external get : string -> int -> char = "Invalid_argument"
  external sub : string -> int -> int -> string = "Invalid_argument"
  external index : string -> char -> int = "Not_found"
  external rindex : string -> char -> int = "Not_found"
  external index_opt : string -> char -> int option = ""
  external contains : string -> char -> bool = ""
end

module Char = struct
  type t = char
  
  let equal (a : char) b = a = b

  external code : char -> int = ""
  external chr : int -> char = "Invalid_argument"
end

module Sys = struct
  exception Break

  external getenv : string -> string = "Not_found"
  external getenv_opt : string -> string option = ""
  external file_exists : string -> bool = ""
  external is_directory : string -> bool = "Sys_error"
  external remove : string -> unit = "Sys_error"
  external rename : string -> string -> unit = "Sys_error"
end

module Hashtbl = struct
  type ('a, 'b) t

  external create : ?random:bool -> int -> ('a, 'b) t = ""
  external add : ('a, 'b) t -> 'a -> 'b -> unit = ""
  external replace : ('a, 'b) t -> 'a -> 'b -> unit = ""
  external find : ('a, 'b) t -> 'a -> 'b = "Not_found"
  external find_opt : ('a, 'b) t -> 'a -> 'b option = ""
  external mem : ('a, 'b) t -> 'a -> bool = ""
end

module Printf = struct
  external printf : 'a = ""
  external eprintf : 'a = ""
  external fprintf : 'a = ""
  external sprintf : 'a = ""
  external bprintf : 'a = ""
end
