(* The modules for input, output and the run-time system. *)

module Printf : sig
  val fprintf : out_channel -> ('a, out_channel, unit) format -> 'a
  val printf : ('a, out_channel, unit) format -> 'a
  val eprintf : ('a, out_channel, unit) format -> 'a
  val sprintf : ('a, unit, string) format -> 'a
  val bprintf : Buffer.t -> ('a, Buffer.t, unit) format -> 'a
  val ifprintf : 'b -> ('a, 'b, 'c, unit) format4 -> 'a
  val ibprintf : Buffer.t -> ('a, Buffer.t, unit) format -> 'a
  val kfprintf : (out_channel -> 'd) -> out_channel -> ('a, out_channel, unit, 'd) format4 -> 'a
  val ikfprintf : ('b -> 'd) -> 'b -> ('a, 'b, 'c, 'd) format4 -> 'a
  val ksprintf : (string -> 'd) -> ('a, unit, string, 'd) format4 -> 'a
  val kbprintf : (Buffer.t -> 'd) -> Buffer.t -> ('a, Buffer.t, unit, 'd) format4 -> 'a
  val ikbprintf : (Buffer.t -> 'd) -> Buffer.t -> ('a, Buffer.t, unit, 'd) format4 -> 'a
  val kprintf : (string -> 'b) -> ('a, unit, string, 'b) format4 -> 'a
end

module Format : sig
  type formatter
  val pp_open_box : formatter -> int -> unit
  val open_box : int -> unit
  val pp_close_box : formatter -> unit -> unit
  val close_box : unit -> unit
  val pp_open_hbox : formatter -> unit -> unit
  val open_hbox : unit -> unit
  val pp_open_vbox : formatter -> int -> unit
  val open_vbox : int -> unit
  val pp_open_hvbox : formatter -> int -> unit
  val open_hvbox : int -> unit
  val pp_open_hovbox : formatter -> int -> unit
  val open_hovbox : int -> unit
  val pp_print_string : formatter -> string -> unit
  val print_string : string -> unit
  val pp_print_bytes : formatter -> bytes -> unit
  val print_bytes : bytes -> unit
  val pp_print_as : formatter -> int -> string -> unit
  val print_as : int -> string -> unit
  val pp_print_int : formatter -> int -> unit
  val print_int : int -> unit
  val pp_print_float : formatter -> float -> unit
  val print_float : float -> unit
  val pp_print_char : formatter -> char -> unit
  val print_char : char -> unit
  val pp_print_bool : formatter -> bool -> unit
  val print_bool : bool -> unit
  val pp_print_space : formatter -> unit -> unit
  val print_space : unit -> unit
  val pp_print_cut : formatter -> unit -> unit
  val print_cut : unit -> unit
  val pp_print_break : formatter -> int -> int -> unit
  val print_break : int -> int -> unit
  val pp_print_custom_break : formatter -> fits:string * int * string -> breaks:string * int * string -> unit
  val pp_force_newline : formatter -> unit -> unit
  val force_newline : unit -> unit
  val pp_print_if_newline : formatter -> unit -> unit
  val print_if_newline : unit -> unit
  val pp_print_flush : formatter -> unit -> unit
  val print_flush : unit -> unit
  val pp_print_newline : formatter -> unit -> unit
  val print_newline : unit -> unit
  val pp_set_margin : formatter -> int -> unit
  val set_margin : int -> unit
  val pp_get_margin : formatter -> unit -> int
  val get_margin : unit -> int
  val pp_set_max_indent : formatter -> int -> unit
  val set_max_indent : int -> unit
  val pp_get_max_indent : formatter -> unit -> int
  val get_max_indent : unit -> int
  type geometry = { max_indent : int; margin : int }
  val check_geometry : geometry -> bool
  val pp_set_geometry : formatter -> max_indent:int -> margin:int -> unit [@@raises "Invalid_argument"]
  val set_geometry : max_indent:int -> margin:int -> unit [@@raises "Invalid_argument"]
  val pp_safe_set_geometry : formatter -> max_indent:int -> margin:int -> unit
  val safe_set_geometry : max_indent:int -> margin:int -> unit
  val pp_update_geometry : formatter -> (geometry -> geometry) -> unit [@@calls]
  val update_geometry : (geometry -> geometry) -> unit [@@calls]
  val pp_get_geometry : formatter -> unit -> geometry
  val get_geometry : unit -> geometry
  val pp_set_max_boxes : formatter -> int -> unit
  val set_max_boxes : int -> unit
  val pp_get_max_boxes : formatter -> unit -> int
  val get_max_boxes : unit -> int
  val pp_over_max_boxes : formatter -> unit -> bool
  val over_max_boxes : unit -> bool
  val pp_open_tbox : formatter -> unit -> unit
  val open_tbox : unit -> unit
  val pp_close_tbox : formatter -> unit -> unit
  val close_tbox : unit -> unit
  val pp_set_tab : formatter -> unit -> unit
  val set_tab : unit -> unit
  val pp_print_tab : formatter -> unit -> unit
  val print_tab : unit -> unit
  val pp_print_tbreak : formatter -> int -> int -> unit
  val print_tbreak : int -> int -> unit
  val pp_set_ellipsis_text : formatter -> string -> unit
  val set_ellipsis_text : string -> unit
  val pp_get_ellipsis_text : formatter -> unit -> string
  val get_ellipsis_text : unit -> string
  type stag = ..
  type tag = string
  type stag += String_tag of tag
  val pp_open_stag : formatter -> stag -> unit
  val open_stag : stag -> unit
  val pp_close_stag : formatter -> unit -> unit
  val close_stag : unit -> unit
  val pp_set_tags : formatter -> bool -> unit
  val set_tags : bool -> unit
  val pp_set_print_tags : formatter -> bool -> unit
  val set_print_tags : bool -> unit
  val pp_set_mark_tags : formatter -> bool -> unit
  val set_mark_tags : bool -> unit
  val pp_get_print_tags : formatter -> unit -> bool
  val get_print_tags : unit -> bool
  val pp_get_mark_tags : formatter -> unit -> bool
  val get_mark_tags : unit -> bool
  val pp_set_formatter_out_channel : formatter -> out_channel -> unit
  val set_formatter_out_channel : out_channel -> unit
  val pp_set_formatter_output_functions : formatter -> (string -> int -> int -> unit) -> (unit -> unit) -> unit [@@keeps]
  val set_formatter_output_functions : (string -> int -> int -> unit) -> (unit -> unit) -> unit [@@keeps]
  val pp_get_formatter_output_functions : formatter -> unit -> (string -> int -> int -> unit) * (unit -> unit)
  val get_formatter_output_functions : unit -> (string -> int -> int -> unit) * (unit -> unit)
  type formatter_out_functions = { out_string : string -> int -> int -> unit; out_flush : unit -> unit; out_newline : unit -> unit; out_spaces : int -> unit; out_indent : int -> unit }
  val pp_set_formatter_out_functions : formatter -> formatter_out_functions -> unit [@@keeps]
  val set_formatter_out_functions : formatter_out_functions -> unit [@@keeps]
  val pp_get_formatter_out_functions : formatter -> unit -> formatter_out_functions
  val get_formatter_out_functions : unit -> formatter_out_functions
  type formatter_stag_functions = { mark_open_stag : stag -> string; mark_close_stag : stag -> string; print_open_stag : stag -> unit; print_close_stag : stag -> unit }
  val pp_set_formatter_stag_functions : formatter -> formatter_stag_functions -> unit [@@keeps]
  val set_formatter_stag_functions : formatter_stag_functions -> unit [@@keeps]
  val pp_get_formatter_stag_functions : formatter -> unit -> formatter_stag_functions
  val get_formatter_stag_functions : unit -> formatter_stag_functions
  val formatter_of_out_channel : out_channel -> formatter
  val std_formatter : formatter
  val err_formatter : formatter
  val formatter_of_buffer : Buffer.t -> formatter
  val stdbuf : Buffer.t
  val str_formatter : formatter
  val flush_str_formatter : unit -> string
  val make_formatter : (string -> int -> int -> unit) -> (unit -> unit) -> formatter [@@keeps]
  val formatter_of_out_functions : formatter_out_functions -> formatter [@@keeps]
  type symbolic_output_item = Output_flush | Output_newline | Output_string of string | Output_spaces of int | Output_indent of int
  type symbolic_output_buffer
  val make_symbolic_output_buffer : unit -> symbolic_output_buffer
  val clear_symbolic_output_buffer : symbolic_output_buffer -> unit
  val get_symbolic_output_buffer : symbolic_output_buffer -> symbolic_output_item list
  val flush_symbolic_output_buffer : symbolic_output_buffer -> symbolic_output_item list
  val add_symbolic_output_item : symbolic_output_buffer -> symbolic_output_item -> unit
  val formatter_of_symbolic_output_buffer : symbolic_output_buffer -> formatter
  val pp_print_list : ?pp_sep:(formatter -> unit -> unit) -> (formatter -> 'a -> unit) -> formatter -> 'a list -> unit
  val pp_print_seq : ?pp_sep:(formatter -> unit -> unit) -> (formatter -> 'a -> unit) -> formatter -> 'a Seq.t -> unit
  val pp_print_text : formatter -> string -> unit
  val pp_print_option : ?none:(formatter -> unit -> unit) -> (formatter -> 'a -> unit) -> formatter -> 'a option -> unit
  val pp_print_result : ok:(formatter -> 'a -> unit) -> error:(formatter -> 'e -> unit) -> formatter -> ('a, 'e) result -> unit
  val pp_print_either : left:(formatter -> 'a -> unit) -> right:(formatter -> 'b -> unit) -> formatter -> ('a, 'b) Either.t -> unit
  val fprintf : formatter -> ('a, formatter, unit) format -> 'a
  val printf : ('a, formatter, unit) format -> 'a
  val eprintf : ('a, formatter, unit) format -> 'a
  val sprintf : ('a, unit, string) format -> 'a
  val asprintf : ('a, formatter, unit, string) format4 -> 'a
  val dprintf : ('a, formatter, unit, formatter -> unit) format4 -> 'a
  val ifprintf : formatter -> ('a, formatter, unit) format -> 'a
  val kfprintf : (formatter -> 'a) -> formatter -> ('b, formatter, unit, 'a) format4 -> 'b
  val kdprintf : ((formatter -> unit) -> 'a) -> ('b, formatter, unit, 'a) format4 -> 'b
  val ikfprintf : (formatter -> 'a) -> formatter -> ('b, formatter, unit, 'a) format4 -> 'b
  val ksprintf : (string -> 'a) -> ('b, unit, string, 'a) format4 -> 'b
  val kasprintf : (string -> 'a) -> ('b, formatter, unit, 'a) format4 -> 'b
  val bprintf : Buffer.t -> ('a, formatter, unit) format -> 'a
  val kprintf : (string -> 'a) -> ('b, unit, string, 'a) format4 -> 'b
  val set_all_formatter_output_functions : out:(string -> int -> int -> unit) -> flush:(unit -> unit) -> newline:(unit -> unit) -> spaces:(int -> unit) -> unit [@@keeps]
  val get_all_formatter_output_functions : unit -> (string -> int -> int -> unit) * (unit -> unit) * (unit -> unit) * (int -> unit)
  val pp_set_all_formatter_output_functions : formatter -> out:(string -> int -> int -> unit) -> flush:(unit -> unit) -> newline:(unit -> unit) -> spaces:(int -> unit) -> unit [@@keeps]
  val pp_get_all_formatter_output_functions : formatter -> unit -> (string -> int -> int -> unit) * (unit -> unit) * (unit -> unit) * (int -> unit)
  val pp_open_tag : formatter -> tag -> unit
  val open_tag : tag -> unit
  val pp_close_tag : formatter -> unit -> unit
  val close_tag : unit -> unit
  type formatter_tag_functions = { mark_open_tag : tag -> string; mark_close_tag : tag -> string; print_open_tag : tag -> unit; print_close_tag : tag -> unit }
  val pp_set_formatter_tag_functions : formatter -> formatter_tag_functions -> unit [@@keeps]
  val set_formatter_tag_functions : formatter_tag_functions -> unit [@@keeps]
  val pp_get_formatter_tag_functions : formatter -> unit -> formatter_tag_functions
  val get_formatter_tag_functions : unit -> formatter_tag_functions
  val pp_print_iter : ?pp_sep:(formatter -> unit -> unit) -> (('a -> unit) -> 'b -> unit) -> (formatter -> 'a -> unit) -> formatter -> 'b -> unit [@@since "5.1"]
  val pp_print_array : ?pp_sep:(formatter -> unit -> unit) -> (formatter -> 'a -> unit) -> formatter -> 'a array -> unit [@@since "5.1"]
  val pp_print_nothing : formatter -> unit -> unit [@@since "5.2"]
  val pp_infinity : int [@@since "5.2"]
  val get_std_formatter : unit -> formatter [@@since "5.0"]
  val get_err_formatter : unit -> formatter [@@since "5.0"]
end

module Scanf : sig
  module Scanning : sig
    type in_channel
    type scanbuf = in_channel
    val stdin : in_channel
    type file_name = string
    val open_in : file_name -> in_channel [@@raises "Sys_error"]
    val open_in_bin : file_name -> in_channel [@@raises "Sys_error"]
    val close_in : in_channel -> unit
    val from_file : file_name -> in_channel [@@raises "Sys_error"]
    val from_file_bin : string -> in_channel [@@raises "Sys_error"]
    val from_string : string -> in_channel
    val from_function : (unit -> char) -> in_channel [@@keeps]
    val from_channel : Stdlib.in_channel -> in_channel
    val end_of_input : in_channel -> bool [@@raises "Sys_error"]
    val beginning_of_input : in_channel -> bool
    val name_of_input : in_channel -> string
    val stdib : in_channel
  end
  type ('a, 'b, 'c, 'd) scanner = ('a, Scanning.in_channel, 'b, 'c, 'a -> 'd, 'd) format6 -> 'c
  exception Scan_failure of string
  val bscanf : Scanning.in_channel -> ('a, 'b, 'c, 'd) scanner
  val sscanf : string -> ('a, 'b, 'c, 'd) scanner
  val scanf : ('a, 'b, 'c, 'd) scanner
  val kscanf : Scanning.in_channel -> (Scanning.in_channel -> exn -> 'd) -> ('a, 'b, 'c, 'd) scanner
  val ksscanf : string -> (Scanning.in_channel -> exn -> 'd) -> ('a, 'b, 'c, 'd) scanner
  val bscanf_format : Scanning.in_channel -> ('a, 'b, 'c, 'd, 'e, 'f) format6 -> (('a, 'b, 'c, 'd, 'e, 'f) format6 -> 'g) -> 'g [@@raises "Scan_failure"]
  val sscanf_format : string -> ('a, 'b, 'c, 'd, 'e, 'f) format6 -> (('a, 'b, 'c, 'd, 'e, 'f) format6 -> 'g) -> 'g [@@raises "Scan_failure"]
  val format_from_string : string -> ('a, 'b, 'c, 'd, 'e, 'f) format6 -> ('a, 'b, 'c, 'd, 'e, 'f) format6 [@@raises "Scan_failure"] [@@raises "End_of_file"]
  val unescaped : string -> string [@@raises "Scan_failure"] [@@raises "End_of_file"] [@@raises "Failure"]
  val fscanf : in_channel -> ('a, 'b, 'c, 'd) scanner
  val kfscanf : in_channel -> (Scanning.in_channel -> exn -> 'd) -> ('a, 'b, 'c, 'd) scanner
  val bscanf_opt : Scanning.in_channel -> ('a, Scanning.in_channel, 'b, 'c, 'a -> 'd option, 'd) format6 -> 'c [@@since "5.0"]
  val sscanf_opt : string -> ('a, Scanning.in_channel, 'b, 'c, 'a -> 'd option, 'd) format6 -> 'c [@@since "5.0"]
  val scanf_opt : ('a, Scanning.in_channel, 'b, 'c, 'a -> 'd option, 'd) format6 -> 'c [@@since "5.0"]
end

module Printexc : sig
  type t = exn
  val to_string : exn -> string
  val to_string_default : exn -> string
  val print : ('a -> 'b) -> 'a -> 'b
  val catch : ('a -> 'b) -> 'a -> 'b
  val print_backtrace : out_channel -> unit
  val get_backtrace : unit -> string
  val record_backtrace : bool -> unit
  val backtrace_status : unit -> bool
  val register_printer : (exn -> string option) -> unit
  val use_printers : exn -> string option
  type raw_backtrace
  type raw_backtrace_entry
  val raw_backtrace_entries : raw_backtrace -> raw_backtrace_entry array
  val get_raw_backtrace : unit -> raw_backtrace
  val print_raw_backtrace : out_channel -> raw_backtrace -> unit
  val raw_backtrace_to_string : raw_backtrace -> string
  val raise_with_backtrace : exn -> raw_backtrace -> 'a
  val get_callstack : int -> raw_backtrace
  val default_uncaught_exception_handler : exn -> raw_backtrace -> unit
  val set_uncaught_exception_handler : (exn -> raw_backtrace -> unit) -> unit
  type backtrace_slot
  val backtrace_slots : raw_backtrace -> backtrace_slot array option
  val backtrace_slots_of_raw_entry : raw_backtrace_entry -> backtrace_slot array option
  type location = { filename : string; line_number : int; start_char : int; end_char : int }
  module Slot : sig
    type t = backtrace_slot
    val is_raise : t -> bool
    val is_inline : t -> bool
    val location : t -> location option
    val name : t -> string option
    val format : int -> t -> string option
  end
  type raw_backtrace_slot
  val raw_backtrace_length : raw_backtrace -> int
  val get_raw_backtrace_slot : raw_backtrace -> int -> raw_backtrace_slot [@@raises "Invalid_argument"]
  val convert_raw_backtrace_slot : raw_backtrace_slot -> backtrace_slot [@@raises "Failure"]
  val get_raw_backtrace_next_slot : raw_backtrace_slot -> raw_backtrace_slot option
  val exn_slot_id : exn -> int
  val exn_slot_name : exn -> string
end

module Marshal : sig
  type extern_flags = No_sharing | Closures | Compat_32
  val to_channel : out_channel -> 'a -> extern_flags list -> unit [@@raises "Failure"] [@@raises "Invalid_argument"]
  val to_bytes : 'a -> extern_flags list -> bytes [@@raises "Failure"] [@@raises "Invalid_argument"]
  val to_string : 'a -> extern_flags list -> string [@@raises "Failure"] [@@raises "Invalid_argument"]
  val to_buffer : bytes -> int -> int -> 'a -> extern_flags list -> int [@@raises "Failure"] [@@raises "Invalid_argument"]
  val from_channel : in_channel -> 'a [@@raises "Failure"] [@@raises "End_of_file"] [@@raises "Sys_error"]
  val from_bytes : bytes -> int -> 'a [@@raises "Failure"] [@@raises "Invalid_argument"]
  val from_string : string -> int -> 'a [@@raises "Failure"] [@@raises "Invalid_argument"]
  val header_size : int
  val data_size : bytes -> int -> int [@@raises "Failure"] [@@raises "Invalid_argument"]
  val total_size : bytes -> int -> int [@@raises "Failure"] [@@raises "Invalid_argument"]
end

module Digest : sig
  type t = string
  val compare : t -> t -> int
  val equal : t -> t -> bool
  val string : string -> t
  val bytes : bytes -> t
  val substring : string -> int -> int -> t [@@raises "Invalid_argument unless range 1 2 3"]
  val subbytes : bytes -> int -> int -> t [@@raises "Invalid_argument unless range 1 2 3"]
  val channel : in_channel -> int -> t [@@raises "End_of_file"] [@@raises "Sys_error"]
  val file : string -> t [@@raises "Sys_error"]
  val output : out_channel -> t -> unit
  val input : in_channel -> t [@@raises "End_of_file"] [@@raises "Sys_error"]
  val to_hex : t -> string [@@raises "Invalid_argument unless between 1 16 16"]
  val from_hex : string -> t [@@raises "Invalid_argument"]
end

module Filename : sig
  val current_dir_name : string
  val parent_dir_name : string
  val dir_sep : string
  val concat : string -> string -> string
  val is_relative : string -> bool
  val is_implicit : string -> bool
  val check_suffix : string -> string -> bool
  val chop_suffix : string -> string -> string [@@raises "Invalid_argument unless suffix 1 2"]
  val chop_suffix_opt : suffix:string -> string -> string option
  val extension : string -> string
  val remove_extension : string -> string
  val chop_extension : string -> string [@@raises "Invalid_argument unless extension 1"]
  val basename : string -> string
  val dirname : string -> string
  val null : string
  val temp_file : ?temp_dir:string -> string -> string -> string [@@raises "Sys_error"]
  val open_temp_file : ?mode:open_flag list -> ?perms:int -> ?temp_dir:string -> string -> string -> string * out_channel [@@raises "Sys_error"]
  val get_temp_dir_name : unit -> string
  val set_temp_dir_name : string -> unit
  val temp_dir_name : string
  val quote : string -> string
  val quote_command : string -> ?stdin:string -> ?stdout:string -> ?stderr:string -> string list -> string [@@raises "Failure"]
  val temp_dir : ?temp_dir:string -> ?perms:int -> string -> string -> string [@@raises "Sys_error"] [@@since "5.1"]
end

module Arg : sig
  type spec = Unit of (unit -> unit) | Bool of (bool -> unit) | Set of bool ref | Clear of bool ref | String of (string -> unit) | Set_string of string ref | Int of (int -> unit) | Set_int of int ref | Float of (float -> unit) | Set_float of float ref | Tuple of spec list | Symbol of string list * (string -> unit) | Rest of (string -> unit) | Rest_all of (string list -> unit) | Expand of (string -> string array)
  type key = string
  type doc = string
  type usage_msg = string
  type anon_fun = string -> unit
  exception Help of string
  exception Bad of string
  val parse : (key * spec * doc) list -> anon_fun -> usage_msg -> unit
  val parse_dynamic : (key * spec * doc) list ref -> anon_fun -> usage_msg -> unit
  val parse_argv : ?current:int ref -> string array -> (key * spec * doc) list -> anon_fun -> usage_msg -> unit [@@raises "Bad"] [@@raises "Help"]
  val parse_argv_dynamic : ?current:int ref -> string array -> (key * spec * doc) list ref -> anon_fun -> string -> unit [@@raises "Bad"] [@@raises "Help"]
  val parse_and_expand_argv_dynamic : int ref -> string array ref -> (key * spec * doc) list ref -> anon_fun -> string -> unit [@@raises "Bad"] [@@raises "Help"]
  val parse_expand : (key * spec * doc) list -> anon_fun -> usage_msg -> unit
  val usage : (key * spec * doc) list -> usage_msg -> unit
  val usage_string : (key * spec * doc) list -> usage_msg -> string
  val align : ?limit:int -> (key * spec * doc) list -> (key * spec * doc) list
  val current : int ref
  val read_arg : string -> string array [@@raises "Sys_error"]
  val read_arg0 : string -> string array [@@raises "Sys_error"]
  val write_arg : string -> string array -> unit [@@raises "Sys_error"]
  val write_arg0 : string -> string array -> unit [@@raises "Sys_error"]
end

module Random : sig
  val init : int -> unit
  val full_init : int array -> unit
  val self_init : unit -> unit
  val bits : unit -> int
  val int : int -> int
  val full_int : int -> int [@@raises "Invalid_argument unless between 1 1 4611686018427387903"]
  val int32 : Int32.t -> Int32.t [@@raises "Invalid_argument unless between 1 1 4611686018427387903"]
  val nativeint : Nativeint.t -> Nativeint.t [@@raises "Invalid_argument unless between 1 1 4611686018427387903"]
  val int64 : Int64.t -> Int64.t [@@raises "Invalid_argument unless between 1 1 4611686018427387903"]
  val float : float -> float
  val bool : unit -> bool
  module State : sig
    type t
    val make : int array -> t
    val make_self_init : unit -> t
    val copy : t -> t
    val bits : t -> int
    val int : t -> int -> int [@@raises "Invalid_argument unless between 2 1 1073741823"]
    val full_int : t -> int -> int [@@raises "Invalid_argument unless between 2 1 4611686018427387903"]
    val int32 : t -> Int32.t -> Int32.t [@@raises "Invalid_argument unless between 2 1 4611686018427387903"]
    val nativeint : t -> Nativeint.t -> Nativeint.t [@@raises "Invalid_argument unless between 2 1 4611686018427387903"]
    val int64 : t -> Int64.t -> Int64.t [@@raises "Invalid_argument unless between 2 1 4611686018427387903"]
    val float : t -> float -> float
    val bool : t -> bool
  end
  val get_state : unit -> State.t
  val set_state : State.t -> unit
  val bits32 : unit -> int32 [@@since "4.14"]
  val bits64 : unit -> int64 [@@since "4.14"]
  val nativebits : unit -> nativeint [@@since "4.14"]
  val split : unit -> State.t [@@since "5.0"]
  val int_in_range : min:int -> max:int -> int [@@raises "Invalid_argument"] [@@since "5.2"]
end

module Lexing : sig
  type position = { pos_fname : string; pos_lnum : int; pos_bol : int; pos_cnum : int }
  val dummy_pos : position
  type lexbuf = { refill_buff : lexbuf -> unit; mutable lex_buffer : bytes; mutable lex_buffer_len : int; mutable lex_abs_pos : int; mutable lex_start_pos : int; mutable lex_curr_pos : int; mutable lex_last_pos : int; mutable lex_last_action : int; mutable lex_eof_reached : bool; mutable lex_mem : int array; mutable lex_start_p : position; mutable lex_curr_p : position }
  val from_channel : ?with_positions:bool -> in_channel -> lexbuf
  val from_string : ?with_positions:bool -> string -> lexbuf
  val from_function : ?with_positions:bool -> (bytes -> int -> int) -> lexbuf [@@keeps]
  val set_position : lexbuf -> position -> unit
  val set_filename : lexbuf -> string -> unit
  val with_positions : lexbuf -> bool
  val lexeme : lexbuf -> string
  val lexeme_char : lexbuf -> int -> char [@@raises "Invalid_argument"]
  val lexeme_start : lexbuf -> int
  val lexeme_end : lexbuf -> int
  val lexeme_start_p : lexbuf -> position
  val lexeme_end_p : lexbuf -> position
  val new_line : lexbuf -> unit
  val flush_input : lexbuf -> unit
  val sub_lexeme : lexbuf -> int -> int -> string [@@raises "Invalid_argument"]
  val sub_lexeme_opt : lexbuf -> int -> int -> string option [@@raises "Invalid_argument"]
  val sub_lexeme_char : lexbuf -> int -> char [@@raises "Invalid_argument"]
  val sub_lexeme_char_opt : lexbuf -> int -> char option [@@raises "Invalid_argument"]
  type lex_tables = { lex_base : string; lex_backtrk : string; lex_default : string; lex_trans : string; lex_check : string; lex_base_code : string; lex_backtrk_code : string; lex_default_code : string; lex_trans_code : string; lex_check_code : string; lex_code : string }
  val engine : lex_tables -> int -> lexbuf -> int [@@raises "Failure"] [@@raises "Sys_error"]
  val new_engine : lex_tables -> int -> lexbuf -> int [@@raises "Failure"] [@@raises "Sys_error"]
end

module Parsing : sig
  val symbol_start : unit -> int
  val symbol_end : unit -> int
  val rhs_start : int -> int [@@raises "Invalid_argument"]
  val rhs_end : int -> int [@@raises "Invalid_argument"]
  val symbol_start_pos : unit -> Lexing.position
  val symbol_end_pos : unit -> Lexing.position
  val rhs_start_pos : int -> Lexing.position [@@raises "Invalid_argument"]
  val rhs_end_pos : int -> Lexing.position [@@raises "Invalid_argument"]
  val clear_parser : unit -> unit
  exception Parse_error
  val set_trace : bool -> bool
  type parser_env
  type parse_tables = { actions : (parser_env -> Obj.t) array; transl_const : int array; transl_block : int array; lhs : string; len : string; defred : string; dgoto : string; sindex : string; rindex : string; gindex : string; tablesize : int; table : string; check : string; error_function : string -> unit; names_const : string; names_block : string }
  exception YYexit of Obj.t
  val yyparse : parse_tables -> int -> (Lexing.lexbuf -> 'a) -> Lexing.lexbuf -> 'b [@@raises "Parse_error"]
  val peek_val : parser_env -> int -> 'a [@@raises "Invalid_argument"]
  val is_current_lookahead : 'a -> bool
  val parse_error : string -> unit
end

module Stream : sig
  type 'a t
  exception Failure
  exception Error of string
  val from : (int -> 'a option) -> 'a t [@@keeps]
  val of_list : 'a list -> 'a t
  val of_string : string -> char t
  val of_bytes : bytes -> char t
  val of_channel : in_channel -> char t
  val iter : ('a -> unit) -> 'a t -> unit [@@raises "Sys_error"] [@@calls]
  val next : 'a t -> 'a [@@raises "Failure"] [@@raises "Sys_error"]
  val empty : 'a t -> unit [@@raises "Failure"] [@@raises "Sys_error"]
  val peek : 'a t -> 'a option [@@raises "Sys_error"]
  val junk : 'a t -> unit [@@raises "Sys_error"]
  val count : 'a t -> int
  val npeek : int -> 'a t -> 'a list [@@raises "Sys_error"]
  val iapp : 'a t -> 'a t -> 'a t
  val icons : 'a -> 'a t -> 'a t
  val ising : 'a -> 'a t
  val lapp : (unit -> 'a t) -> 'a t -> 'a t [@@keeps]
  val lcons : (unit -> 'a) -> 'a t -> 'a t [@@keeps]
  val lsing : (unit -> 'a) -> 'a t [@@keeps]
  val sempty : 'a t
  val slazy : (unit -> 'a t) -> 'a t [@@keeps]
  val dump : ('a -> unit) -> 'a t -> unit [@@calls]
end

module Genlex : sig
  type token = Kwd of string | Ident of string | Int of int | Float of float | String of string | Char of char
  val make_lexer : string list -> char Stream.t -> token Stream.t
end

module Gc : sig
  type stat = { minor_words : float; promoted_words : float; major_words : float; minor_collections : int; major_collections : int; heap_words : int; heap_chunks : int; live_words : int; live_blocks : int; free_words : int; free_blocks : int; largest_free : int; fragments : int; compactions : int; top_heap_words : int; stack_size : int; forced_major_collections : int }
  type control = { mutable minor_heap_size : int; mutable major_heap_increment : int; mutable space_overhead : int; mutable verbose : int; mutable max_overhead : int; mutable stack_limit : int; mutable allocation_policy : int; window_size : int; custom_major_ratio : int; custom_minor_ratio : int; custom_minor_max_size : int }
  val stat : unit -> stat
  val quick_stat : unit -> stat
  val counters : unit -> float * float * float
  val minor_words : unit -> (float [@unboxed])
  val get : unit -> control
  val set : control -> unit
  val minor : unit -> unit
  val major_slice : int -> int
  val major : unit -> unit
  val full_major : unit -> unit
  val compact : unit -> unit
  val print_stat : out_channel -> unit
  val allocated_bytes : unit -> float
  val get_minor_free : unit -> int
  val get_bucket : int -> int [@@raises "Invalid_argument"]
  val get_credit : unit -> int
  val huge_fallback_count : unit -> int
  val finalise : ('a -> unit) -> 'a -> unit [@@raises "Invalid_argument"]
  val finalise_last : (unit -> unit) -> 'a -> unit [@@raises "Invalid_argument"]
  val finalise_release : unit -> unit
  type alarm
  val create_alarm : (unit -> unit) -> alarm
  val delete_alarm : alarm -> unit
  val eventlog_pause : unit -> unit
  val eventlog_resume : unit -> unit
  module Memprof : sig
    type allocation_source = Normal | Marshal | Custom
    type allocation = private { n_samples : int; size : int; source : allocation_source; callstack : Printexc.raw_backtrace }
    type ('minor, 'major) tracker = { alloc_minor : allocation -> 'minor option; alloc_major : allocation -> 'major option; promote : 'minor -> 'major option; dealloc_minor : 'minor -> unit; dealloc_major : 'major -> unit }
    val null_tracker : ('minor, 'major) tracker
    val start : sampling_rate:float -> ?callstack_size:int -> ('minor, 'major) tracker -> unit [@@raises "Failure"] [@@raises "Invalid_argument"]
    val stop : unit -> unit [@@raises "Failure"]
  end
end

module Callback : sig
  val register : string -> 'a -> unit [@@keeps]
  val register_exception : string -> exn -> unit
end

module Oo : sig
  val copy : 'a -> 'a
  val id : _ -> int
  val new_method : string -> _
  val public_method_label : string -> _
end

module In_channel : sig
  type t = in_channel
  type open_flag = Stdlib.open_flag = Open_rdonly | Open_wronly | Open_append | Open_creat | Open_trunc | Open_excl | Open_binary | Open_text | Open_nonblock
  val stdin : t [@@since "4.14"]
  val open_bin : string -> t [@@raises "Sys_error"] [@@since "4.14"]
  val open_text : string -> t [@@raises "Sys_error"] [@@since "4.14"]
  val open_gen : open_flag list -> int -> string -> t [@@raises "Sys_error"] [@@since "4.14"]
  val with_open_bin : string -> (t -> 'a) -> 'a [@@raises "Sys_error"] [@@since "4.14"]
  val with_open_text : string -> (t -> 'a) -> 'a [@@raises "Sys_error"] [@@since "4.14"]
  val with_open_gen : open_flag list -> int -> string -> (t -> 'a) -> 'a [@@raises "Sys_error"] [@@since "4.14"]
  val seek : t -> int64 -> unit [@@raises "Sys_error"] [@@since "4.14"]
  val pos : t -> int64 [@@since "4.14"]
  val length : t -> int64 [@@raises "Sys_error"] [@@since "4.14"]
  val close : t -> unit [@@since "4.14"]
  val close_noerr : t -> unit [@@since "4.14"]
  val set_binary_mode : t -> bool -> unit [@@since "4.14"]
  val isatty : t -> bool [@@since "4.14"]
  val input_char : t -> char option [@@raises "Sys_error"] [@@since "4.14"]
  val input_byte : t -> int option [@@raises "Sys_error"] [@@since "4.14"]
  val input_line : t -> string option [@@raises "Sys_error"] [@@since "4.14"]
  val input_lines : t -> string list [@@raises "Sys_error"] [@@since "4.14"]
  val input_all : t -> string [@@raises "Sys_error"] [@@since "4.14"]
  val input : t -> bytes -> int -> int -> int [@@raises "Sys_error"] [@@raises "Invalid_argument unless range 2 3 4"] [@@since "4.14"]
  val really_input : t -> bytes -> int -> int -> unit option [@@raises "Sys_error"] [@@raises "Invalid_argument unless range 2 3 4"] [@@since "4.14"]
  val really_input_string : t -> int -> string option [@@raises "Sys_error"] [@@raises "Invalid_argument unless between 2 0 1099511627776"] [@@since "4.14"]
  val fold_lines : ('a -> string -> 'a) -> 'a -> t -> 'a [@@raises "Sys_error"] [@@since "4.14"]
end

module Out_channel : sig
  type t = out_channel
  type open_flag = Stdlib.open_flag = Open_rdonly | Open_wronly | Open_append | Open_creat | Open_trunc | Open_excl | Open_binary | Open_text | Open_nonblock
  val stdout : t [@@since "4.14"]
  val stderr : t [@@since "4.14"]
  val open_bin : string -> t [@@raises "Sys_error"] [@@since "4.14"]
  val open_text : string -> t [@@raises "Sys_error"] [@@since "4.14"]
  val open_gen : open_flag list -> int -> string -> t [@@raises "Sys_error"] [@@since "4.14"]
  val with_open_bin : string -> (t -> 'a) -> 'a [@@raises "Sys_error"] [@@since "4.14"]
  val with_open_text : string -> (t -> 'a) -> 'a [@@raises "Sys_error"] [@@since "4.14"]
  val with_open_gen : open_flag list -> int -> string -> (t -> 'a) -> 'a [@@raises "Sys_error"] [@@since "4.14"]
  val seek : t -> int64 -> unit [@@raises "Sys_error"] [@@since "4.14"]
  val pos : t -> int64 [@@since "4.14"]
  val length : t -> int64 [@@raises "Sys_error"] [@@since "4.14"]
  val close : t -> unit [@@since "4.14"]
  val close_noerr : t -> unit [@@since "4.14"]
  val set_binary_mode : t -> bool -> unit [@@since "4.14"]
  val isatty : t -> bool [@@since "4.14"]
  val output_char : t -> char -> unit [@@since "4.14"]
  val output_byte : t -> int -> unit [@@since "4.14"]
  val output_string : t -> string -> unit [@@since "4.14"]
  val output_bytes : t -> bytes -> unit [@@since "4.14"]
  val output : t -> bytes -> int -> int -> unit [@@raises "Invalid_argument unless range 2 3 4"] [@@since "4.14"]
  val output_substring : t -> string -> int -> int -> unit [@@raises "Invalid_argument unless range 2 3 4"] [@@since "4.14"]
  val flush : t -> unit [@@since "4.14"]
  val flush_all : unit -> unit [@@since "4.14"]
  val set_buffered : t -> bool -> unit [@@since "4.14"]
  val is_buffered : t -> bool [@@since "4.14"]
end
