(* The modules for numbers, text and containers. *)

module Either : sig
  type ('a, 'b) t = Left of 'a | Right of 'b
  val left : 'a -> ('a, 'b) t
  val right : 'b -> ('a, 'b) t
  val is_left : ('a, 'b) t -> bool
  val is_right : ('a, 'b) t -> bool
  val find_left : ('a, 'b) t -> 'a option
  val find_right : ('a, 'b) t -> 'b option
  val map_left : ('a1 -> 'a2) -> ('a1, 'b) t -> ('a2, 'b) t
  val map_right : ('b1 -> 'b2) -> ('a, 'b1) t -> ('a, 'b2) t
  val map : left:('a1 -> 'a2) -> right:('b1 -> 'b2) -> ('a1, 'b1) t -> ('a2, 'b2) t
  val fold : left:('a -> 'c) -> right:('b -> 'c) -> ('a, 'b) t -> 'c
  val iter : left:('a -> unit) -> right:('b -> unit) -> ('a, 'b) t -> unit
  val for_all : left:('a -> bool) -> right:('b -> bool) -> ('a, 'b) t -> bool
  val equal : left:('a -> 'a -> bool) -> right:('b -> 'b -> bool) -> ('a, 'b) t -> ('a, 'b) t -> bool
  val compare : left:('a -> 'a -> int) -> right:('b -> 'b -> int) -> ('a, 'b) t -> ('a, 'b) t -> int
end

module Seq : sig
  type 'a t = unit -> 'a node and 'a node = Nil | Cons of 'a * 'a t
  val empty : 'a t
  val return : 'a -> 'a t
  val cons : 'a -> 'a t -> 'a t
  val append : 'a t -> 'a t -> 'a t
  val map : ('a -> 'b) -> 'a t -> 'b t
  val filter : ('a -> bool) -> 'a t -> 'a t
  val filter_map : ('a -> 'b option) -> 'a t -> 'b t
  val concat : 'a t t -> 'a t
  val flat_map : ('a -> 'b t) -> 'a t -> 'b t
  val concat_map : ('a -> 'b t) -> 'a t -> 'b t
  val fold_left : ('a -> 'b -> 'a) -> 'a -> 'b t -> 'a
  val iter : ('a -> unit) -> 'a t -> unit
  val unfold : ('b -> ('a * 'b) option) -> 'b -> 'a t
  val is_empty : 'a t -> bool [@@since "4.14"]
  val uncons : 'a t -> ('a * 'a t) option [@@since "4.14"]
  val length : 'a t -> int [@@since "4.14"]
  val iteri : (int -> 'a -> unit) -> 'a t -> unit [@@since "4.14"]
  val fold_lefti : ('b -> int -> 'a -> 'b) -> 'b -> 'a t -> 'b [@@since "4.14"]
  val for_all : ('a -> bool) -> 'a t -> bool [@@since "4.14"]
  val exists : ('a -> bool) -> 'a t -> bool [@@since "4.14"]
  val find : ('a -> bool) -> 'a t -> 'a option [@@since "4.14"]
  val find_map : ('a -> 'b option) -> 'a t -> 'b option [@@since "4.14"]
  val iter2 : ('a -> 'b -> unit) -> 'a t -> 'b t -> unit [@@since "4.14"]
  val fold_left2 : ('c -> 'a -> 'b -> 'c) -> 'c -> 'a t -> 'b t -> 'c [@@since "4.14"]
  val for_all2 : ('a -> 'b -> bool) -> 'a t -> 'b t -> bool [@@since "4.14"]
  val exists2 : ('a -> 'b -> bool) -> 'a t -> 'b t -> bool [@@since "4.14"]
  val equal : ('a -> 'b -> bool) -> 'a t -> 'b t -> bool [@@since "4.14"]
  val compare : ('a -> 'b -> int) -> 'a t -> 'b t -> int [@@since "4.14"]
  val repeat : 'a -> 'a t [@@since "4.14"]
  val forever : (unit -> 'a) -> 'a t [@@since "4.14"]
  val cycle : 'a t -> 'a t [@@since "4.14"]
  val iterate : ('a -> 'a) -> 'a -> 'a t [@@since "4.14"]
  val mapi : (int -> 'a -> 'b) -> 'a t -> 'b t [@@since "4.14"]
  val scan : ('b -> 'a -> 'b) -> 'b -> 'a t -> 'b t [@@since "4.14"]
  val take_while : ('a -> bool) -> 'a t -> 'a t [@@since "4.14"]
  val drop_while : ('a -> bool) -> 'a t -> 'a t [@@since "4.14"]
  val group : ('a -> 'a -> bool) -> 'a t -> 'a t t [@@since "4.14"]
  val memoize : 'a t -> 'a t [@@since "4.14"]
  val once : 'a t -> 'a t [@@since "4.14"]
  val transpose : 'a t t -> 'a t t [@@since "4.14"]
  val zip : 'a t -> 'b t -> ('a * 'b) t [@@since "4.14"]
  val map2 : ('a -> 'b -> 'c) -> 'a t -> 'b t -> 'c t [@@since "4.14"]
  val interleave : 'a t -> 'a t -> 'a t [@@since "4.14"]
  val sorted_merge : ('a -> 'a -> int) -> 'a t -> 'a t -> 'a t [@@since "4.14"]
  val product : 'a t -> 'b t -> ('a * 'b) t [@@since "4.14"]
  val map_product : ('a -> 'b -> 'c) -> 'a t -> 'b t -> 'c t [@@since "4.14"]
  val unzip : ('a * 'b) t -> 'a t * 'b t [@@since "4.14"]
  val split : ('a * 'b) t -> 'a t * 'b t [@@since "4.14"]
  val partition_map : ('a -> ('b, 'c) Either.t) -> 'a t -> 'b t * 'c t [@@since "4.14"]
  val partition : ('a -> bool) -> 'a t -> 'a t * 'a t [@@since "4.14"]
  val of_dispenser : (unit -> 'a option) -> 'a t [@@since "4.14"]
  val to_dispenser : 'a t -> unit -> 'a option [@@since "4.14"]
  val ints : int -> int t [@@since "4.14"]
  val init : int -> (int -> 'a) -> 'a t [@@raises "Invalid_argument"] [@@since "4.14"]
  val take : int -> 'a t -> 'a t [@@raises "Invalid_argument"] [@@since "4.14"]
  val drop : int -> 'a t -> 'a t [@@raises "Invalid_argument"] [@@since "4.14"]
  val find_index : ('a -> bool) -> 'a t -> int option [@@since "5.1"]
  val find_mapi : (int -> 'a -> 'b option) -> 'a t -> 'b option [@@since "5.1"]
  val singleton : 'a -> 'a t [@@since "5.4"]
  val filteri : (int -> 'a -> bool) -> 'a t -> 'a t [@@since "5.4"]
end

module Sys : sig
  val argv : string array
  val executable_name : string
  val file_exists : string -> bool
  val is_directory : string -> bool [@@raises "Sys_error"]
  val remove : string -> unit [@@raises "Sys_error"]
  val rename : string -> string -> unit [@@raises "Sys_error"]
  val getenv : string -> string [@@raises "Not_found"]
  val getenv_opt : string -> string option
  val command : string -> int [@@raises "Sys_error"]
  val time : unit -> (float [@unboxed])
  val chdir : string -> unit [@@raises "Sys_error"]
  val mkdir : string -> int -> unit [@@raises "Sys_error"]
  val rmdir : string -> unit [@@raises "Sys_error"]
  val getcwd : unit -> string [@@raises "Sys_error"]
  val readdir : string -> string array [@@raises "Sys_error"]
  val interactive : bool ref
  val os_type : string
  type backend_type = Native | Bytecode | Other of string
  val backend_type : backend_type
  val unix : bool
  val win32 : bool
  val cygwin : bool
  val word_size : int
  val int_size : int
  val big_endian : bool
  val max_string_length : int
  val max_array_length : int
  val max_floatarray_length : int
  val runtime_variant : unit -> string
  val runtime_parameters : unit -> string
  type signal_behavior = Signal_default | Signal_ignore | Signal_handle of (int -> unit)
  val signal : int -> signal_behavior -> signal_behavior [@@raises "Sys_error"] [@@raises "Invalid_argument"]
  val set_signal : int -> signal_behavior -> unit [@@raises "Sys_error"] [@@raises "Invalid_argument"]
  val sigabrt : int
  val sigalrm : int
  val sigfpe : int
  val sighup : int
  val sigill : int
  val sigint : int
  val sigkill : int
  val sigpipe : int
  val sigquit : int
  val sigsegv : int
  val sigterm : int
  val sigusr1 : int
  val sigusr2 : int
  val sigchld : int
  val sigcont : int
  val sigstop : int
  val sigtstp : int
  val sigttin : int
  val sigttou : int
  val sigvtalrm : int
  val sigprof : int
  val sigbus : int
  val sigpoll : int
  val sigsys : int
  val sigtrap : int
  val sigurg : int
  val sigxcpu : int
  val sigxfsz : int
  exception Break
  val catch_break : bool -> unit
  val ocaml_version : string
  val enable_runtime_warnings : bool -> unit
  val runtime_warnings_enabled : unit -> bool
  val opaque_identity : 'a -> 'a
  val development_version : bool [@@since "4.14"]
  val ocaml_release : _ [@@since "4.14"]
  val is_regular_file : string -> bool [@@raises "Sys_error"] [@@since "5.1"]
  val poll_actions : unit -> unit [@@since "5.3"]
end

module Obj : sig
  type t
  type raw_data = nativeint
  val repr : 'a -> t
  val obj : t -> 'a
  val magic : 'a -> 'b
  val is_block : t -> bool
  val is_int : t -> bool
  val tag : t -> int
  val size : t -> int
  val reachable_words : t -> int
  val field : t -> int -> t [@@raises "Invalid_argument"]
  val set_field : t -> int -> t -> unit [@@raises "Invalid_argument"]
  val set_tag : t -> int -> unit
  val double_field : t -> int -> float
  val set_double_field : t -> int -> float -> unit
  val raw_field : t -> int -> raw_data
  val set_raw_field : t -> int -> raw_data -> unit
  val new_block : int -> int -> t [@@raises "Invalid_argument"]
  val dup : t -> t
  val truncate : t -> int -> unit [@@raises "Invalid_argument"]
  val add_offset : t -> Int32.t -> t
  val with_tag : int -> t -> t
  val first_non_constant_constructor_tag : int
  val last_non_constant_constructor_tag : int
  val lazy_tag : int
  val closure_tag : int
  val object_tag : int
  val infix_tag : int
  val forward_tag : int
  val no_scan_tag : int
  val abstract_tag : int
  val string_tag : int
  val double_tag : int
  val double_array_tag : int
  val custom_tag : int
  val final_tag : int
  val int_tag : int
  val out_of_heap_tag : int
  val unaligned_tag : int
  module Closure : sig
    type info = { arity : int; start_env : int }
    val info : t -> info
  end
  module Extension_constructor : sig
    type t = extension_constructor
    val of_val : 'a -> t [@@raises "Invalid_argument"]
    val name : t -> string
    val id : t -> int
  end
  val extension_constructor : 'a -> extension_constructor [@@raises "Invalid_argument"]
  val extension_name : extension_constructor -> string
  val extension_id : extension_constructor -> int
  val marshal : t -> bytes [@@raises "Invalid_argument"] [@@raises "Failure"]
  val unmarshal : bytes -> int -> t * int [@@raises "Invalid_argument"] [@@raises "Failure"]
  module Ephemeron : sig
    type obj_t = t
    type t
    val create : int -> t [@@raises "Invalid_argument"]
    val length : t -> int
    val get_key : t -> int -> obj_t option [@@raises "Invalid_argument"]
    val get_key_copy : t -> int -> obj_t option [@@raises "Invalid_argument"]
    val set_key : t -> int -> obj_t -> unit [@@raises "Invalid_argument"]
    val unset_key : t -> int -> unit [@@raises "Invalid_argument"]
    val check_key : t -> int -> bool [@@raises "Invalid_argument"]
    val blit_key : t -> int -> t -> int -> int -> unit [@@raises "Invalid_argument"]
    val get_data : t -> obj_t option
    val get_data_copy : t -> obj_t option
    val set_data : t -> obj_t -> unit
    val unset_data : t -> unit
    val check_data : t -> bool
    val blit_data : t -> t -> unit
    val max_ephe_length : int
  end
end

module Fun : sig
  val id : 'a -> 'a
  val const : 'a -> 'b -> 'a
  val flip : ('a -> 'b -> 'c) -> 'b -> 'a -> 'c
  val negate : ('a -> bool) -> 'a -> bool
  val protect : finally:(unit -> unit) -> (unit -> 'a) -> 'a
  exception Finally_raised of exn
  val compose : ('b -> 'c) -> ('a -> 'b) -> 'a -> 'c [@@since "5.2"]
end

module Bool : sig
  type t = bool
  val not : bool -> bool
  val ( && ) : bool -> bool -> bool
  val ( || ) : bool -> bool -> bool
  val equal : bool -> bool -> bool
  val compare : bool -> bool -> int
  val to_int : bool -> int
  val to_float : bool -> float
  val to_string : bool -> string
  val seeded_hash : int -> t -> int [@@since "5.1"]
  val hash : t -> int [@@since "5.1"]
end

module Unit : sig
  type t = unit
  val equal : t -> t -> bool
  val compare : t -> t -> int
  val to_string : t -> string
end

module Int : sig
  type t = int
  val zero : int
  val one : int
  val minus_one : int
  val neg : int -> int
  val add : int -> int -> int
  val sub : int -> int -> int
  val mul : int -> int -> int
  val div : int -> int -> int
  val rem : int -> int -> int
  val succ : int -> int
  val pred : int -> int
  val abs : int -> int
  val max_int : int
  val min_int : int
  val logand : int -> int -> int
  val logor : int -> int -> int
  val logxor : int -> int -> int
  val lognot : int -> int
  val shift_left : int -> int -> int
  val shift_right : int -> int -> int
  val shift_right_logical : int -> int -> int
  val equal : int -> int -> bool
  val compare : int -> int -> int
  val min : int -> int -> int
  val max : int -> int -> int
  val to_float : int -> float
  val of_float : float -> int
  val to_string : int -> string
  val seeded_hash : int -> t -> int [@@since "5.1"]
  val hash : t -> int [@@since "5.1"]
end

module Int32 : sig
  val zero : int32
  val one : int32
  val minus_one : int32
  val neg : int32 -> int32
  val add : int32 -> int32 -> int32
  val sub : int32 -> int32 -> int32
  val mul : int32 -> int32 -> int32
  val div : int32 -> int32 -> int32 [@@raises "Division_by_zero unless between 2 1 4611686018427387903"]
  val unsigned_div : int32 -> int32 -> int32 [@@raises "Division_by_zero unless between 2 1 4611686018427387903"]
  val rem : int32 -> int32 -> int32 [@@raises "Division_by_zero unless between 2 1 4611686018427387903"]
  val unsigned_rem : int32 -> int32 -> int32 [@@raises "Division_by_zero unless between 2 1 4611686018427387903"]
  val succ : int32 -> int32
  val pred : int32 -> int32
  val abs : int32 -> int32
  val max_int : int32
  val min_int : int32
  val logand : int32 -> int32 -> int32
  val logor : int32 -> int32 -> int32
  val logxor : int32 -> int32 -> int32
  val lognot : int32 -> int32
  val shift_left : int32 -> int -> int32
  val shift_right : int32 -> int -> int32
  val shift_right_logical : int32 -> int -> int32
  val of_int : int -> int32
  val to_int : int32 -> int
  val unsigned_to_int : int32 -> int option
  val of_float : float -> int32
  val to_float : int32 -> float
  val of_string : string -> int32 [@@raises "Failure unless digits 1 9"]
  val of_string_opt : string -> int32 option
  val to_string : int32 -> string
  val bits_of_float : float -> int32
  val float_of_bits : int32 -> float
  type t = int32
  val compare : t -> t -> int
  val unsigned_compare : t -> t -> int
  val equal : t -> t -> bool
  val min : t -> t -> t
  val max : t -> t -> t
  val format : string -> int32 -> string [@@raises "Invalid_argument"]
  val seeded_hash : int -> t -> int [@@since "5.1"]
  val hash : t -> int [@@since "5.1"]
end

module Int64 : sig
  val zero : int64
  val one : int64
  val minus_one : int64
  val neg : int64 -> int64
  val add : int64 -> int64 -> int64
  val sub : int64 -> int64 -> int64
  val mul : int64 -> int64 -> int64
  val div : int64 -> int64 -> int64 [@@raises "Division_by_zero unless between 2 1 4611686018427387903"]
  val unsigned_div : int64 -> int64 -> int64 [@@raises "Division_by_zero unless between 2 1 4611686018427387903"]
  val rem : int64 -> int64 -> int64 [@@raises "Division_by_zero unless between 2 1 4611686018427387903"]
  val unsigned_rem : int64 -> int64 -> int64 [@@raises "Division_by_zero unless between 2 1 4611686018427387903"]
  val succ : int64 -> int64
  val pred : int64 -> int64
  val abs : int64 -> int64
  val max_int : int64
  val min_int : int64
  val logand : int64 -> int64 -> int64
  val logor : int64 -> int64 -> int64
  val logxor : int64 -> int64 -> int64
  val lognot : int64 -> int64
  val shift_left : int64 -> int -> int64
  val shift_right : int64 -> int -> int64
  val shift_right_logical : int64 -> int -> int64
  val of_int : int -> int64
  val to_int : int64 -> int
  val unsigned_to_int : int64 -> int option
  val of_float : float -> int64
  val to_float : int64 -> float
  val of_int32 : int32 -> int64
  val to_int32 : int64 -> int32
  val of_nativeint : nativeint -> int64
  val to_nativeint : int64 -> nativeint
  val of_string : string -> int64 [@@raises "Failure unless digits 1 18"]
  val of_string_opt : string -> int64 option
  val to_string : int64 -> string
  val bits_of_float : float -> int64
  val float_of_bits : int64 -> float
  type t = int64
  val compare : t -> t -> int
  val unsigned_compare : t -> t -> int
  val equal : t -> t -> bool
  val min : t -> t -> t
  val max : t -> t -> t
  val format : string -> int64 -> string [@@raises "Invalid_argument"]
  val seeded_hash : int -> t -> int [@@since "5.1"]
  val hash : t -> int [@@since "5.1"]
end

module Nativeint : sig
  val zero : nativeint
  val one : nativeint
  val minus_one : nativeint
  val neg : nativeint -> nativeint
  val add : nativeint -> nativeint -> nativeint
  val sub : nativeint -> nativeint -> nativeint
  val mul : nativeint -> nativeint -> nativeint
  val div : nativeint -> nativeint -> nativeint [@@raises "Division_by_zero unless between 2 1 4611686018427387903"]
  val unsigned_div : nativeint -> nativeint -> nativeint [@@raises "Division_by_zero unless between 2 1 4611686018427387903"]
  val rem : nativeint -> nativeint -> nativeint [@@raises "Division_by_zero unless between 2 1 4611686018427387903"]
  val unsigned_rem : nativeint -> nativeint -> nativeint [@@raises "Division_by_zero unless between 2 1 4611686018427387903"]
  val succ : nativeint -> nativeint
  val pred : nativeint -> nativeint
  val abs : nativeint -> nativeint
  val size : int
  val max_int : nativeint
  val min_int : nativeint
  val logand : nativeint -> nativeint -> nativeint
  val logor : nativeint -> nativeint -> nativeint
  val logxor : nativeint -> nativeint -> nativeint
  val lognot : nativeint -> nativeint
  val shift_left : nativeint -> int -> nativeint
  val shift_right : nativeint -> int -> nativeint
  val shift_right_logical : nativeint -> int -> nativeint
  val of_int : int -> nativeint
  val to_int : nativeint -> int
  val unsigned_to_int : nativeint -> int option
  val of_float : float -> nativeint
  val to_float : nativeint -> float
  val of_int32 : int32 -> nativeint
  val to_int32 : nativeint -> int32
  val of_string : string -> nativeint [@@raises "Failure unless digits 1 18"]
  val of_string_opt : string -> nativeint option
  val to_string : nativeint -> string
  type t = nativeint
  val compare : t -> t -> int
  val unsigned_compare : t -> t -> int
  val equal : t -> t -> bool
  val min : t -> t -> t
  val max : t -> t -> t
  val format : string -> nativeint -> string [@@raises "Invalid_argument"]
  val seeded_hash : int -> t -> int [@@since "5.1"]
  val hash : t -> int [@@since "5.1"]
end

module Char : sig
  val code : char -> int
  val chr : int -> char
  val escaped : char -> string
  val lowercase : char -> char
  val uppercase : char -> char
  val lowercase_ascii : char -> char
  val uppercase_ascii : char -> char
  type t = char
  val compare : t -> t -> int
  val equal : t -> t -> bool
  val unsafe_chr : int -> char
  val seeded_hash : int -> t -> int [@@since "5.1"]
  val hash : t -> int [@@since "5.1"]
end

module Uchar : sig
  type t
  val min : t
  val max : t
  val bom : t
  val rep : t
  val succ : t -> t [@@raises "Invalid_argument"]
  val pred : t -> t [@@raises "Invalid_argument"]
  val is_valid : int -> bool
  val of_int : int -> t [@@raises "Invalid_argument unless between 1 0 55295"]
  val unsafe_of_int : int -> t
  val to_int : t -> int
  val is_char : t -> bool
  val of_char : char -> t
  val to_char : t -> char [@@raises "Invalid_argument"]
  val unsafe_to_char : t -> char
  val equal : t -> t -> bool
  val compare : t -> t -> int
  val hash : t -> int
  val utf_decode_is_valid : _ [@@since "4.14"]
  val utf_decode_uchar : _ [@@since "4.14"]
  val utf_decode_length : _ [@@since "4.14"]
  val utf_decode : _ [@@since "4.14"]
  val utf_decode_invalid : _ [@@since "4.14"]
  val utf_8_byte_length : _ [@@since "4.14"]
  val utf_16_byte_length : _ [@@since "4.14"]
end

module Option : sig
  type 'a t = 'a option = None | Some of 'a
  val none : 'a option
  val some : 'a -> 'a option
  val value : 'a option -> default:'a -> 'a
  val get : 'a option -> 'a
  val bind : 'a option -> ('a -> 'b option) -> 'b option
  val join : 'a option option -> 'a option
  val map : ('a -> 'b) -> 'a option -> 'b option
  val fold : none:'a -> some:('b -> 'a) -> 'b option -> 'a
  val iter : ('a -> unit) -> 'a option -> unit
  val is_none : 'a option -> bool
  val is_some : 'a option -> bool
  val equal : ('a -> 'a -> bool) -> 'a option -> 'a option -> bool
  val compare : ('a -> 'a -> int) -> 'a option -> 'a option -> int
  val to_result : none:'e -> 'a option -> ('a, 'e) result
  val to_list : 'a option -> 'a list
  val to_seq : 'a option -> 'a Seq.t
end

module Result : sig
  type ('a, 'e) t = ('a, 'e) result = Ok of 'a | Error of 'e
  val ok : 'a -> ('a, 'e) result
  val error : 'e -> ('a, 'e) result
  val value : ('a, 'e) result -> default:'a -> 'a
  val get_ok : ('a, 'e) result -> 'a
  val get_error : ('a, 'e) result -> 'e
  val bind : ('a, 'e) result -> ('a -> ('b, 'e) result) -> ('b, 'e) result
  val join : (('a, 'e) result, 'e) result -> ('a, 'e) result
  val map : ('a -> 'b) -> ('a, 'e) result -> ('b, 'e) result
  val map_error : ('e -> 'f) -> ('a, 'e) result -> ('a, 'f) result
  val fold : ok:('a -> 'c) -> error:('e -> 'c) -> ('a, 'e) result -> 'c
  val iter : ('a -> unit) -> ('a, 'e) result -> unit
  val iter_error : ('e -> unit) -> ('a, 'e) result -> unit
  val is_ok : ('a, 'e) result -> bool
  val is_error : ('a, 'e) result -> bool
  val equal : ok:('a -> 'a -> bool) -> error:('e -> 'e -> bool) -> ('a, 'e) result -> ('a, 'e) result -> bool
  val compare : ok:('a -> 'a -> int) -> error:('e -> 'e -> int) -> ('a, 'e) result -> ('a, 'e) result -> int
  val to_option : ('a, 'e) result -> 'a option
  val to_list : ('a, 'e) result -> 'a list
  val to_seq : ('a, 'e) result -> 'a Seq.t
  val get_ok' : _ [@@since "5.4"]
  val error_to_failure : _ [@@since "5.4"]
  val product : _ [@@since "5.4"]
  val retract : _ [@@since "5.4"]
end

module List : sig
  type 'a t = 'a list
  val length : 'a list -> int
  val compare_lengths : 'a list -> 'b list -> int
  val compare_length_with : 'a list -> int -> int
  val cons : 'a -> 'a list -> 'a list
  val hd : 'a list -> 'a
  val tl : 'a list -> 'a list
  val nth : 'a list -> int -> 'a
  val nth_opt : 'a list -> int -> 'a option
  val rev : 'a list -> 'a list
  val init : int -> (int -> 'a) -> 'a list
  val append : 'a list -> 'a list -> 'a list
  val rev_append : 'a list -> 'a list -> 'a list
  val concat : 'a list list -> 'a list
  val flatten : 'a list list -> 'a list
  val equal : ('a -> 'a -> bool) -> 'a list -> 'a list -> bool
  val compare : ('a -> 'a -> int) -> 'a list -> 'a list -> int
  val iter : ('a -> unit) -> 'a list -> unit
  val iteri : (int -> 'a -> unit) -> 'a list -> unit
  val map : ('a -> 'b) -> 'a list -> 'b list
  val mapi : (int -> 'a -> 'b) -> 'a list -> 'b list
  val rev_map : ('a -> 'b) -> 'a list -> 'b list
  val filter_map : ('a -> 'b option) -> 'a list -> 'b list
  val concat_map : ('a -> 'b list) -> 'a list -> 'b list
  val fold_left_map : ('a -> 'b -> 'a * 'c) -> 'a -> 'b list -> 'a * 'c list
  val fold_left : ('a -> 'b -> 'a) -> 'a -> 'b list -> 'a
  val fold_right : ('a -> 'b -> 'b) -> 'a list -> 'b -> 'b
  val iter2 : ('a -> 'b -> unit) -> 'a list -> 'b list -> unit
  val map2 : ('a -> 'b -> 'c) -> 'a list -> 'b list -> 'c list
  val rev_map2 : ('a -> 'b -> 'c) -> 'a list -> 'b list -> 'c list
  val fold_left2 : ('a -> 'b -> 'c -> 'a) -> 'a -> 'b list -> 'c list -> 'a
  val fold_right2 : ('a -> 'b -> 'c -> 'c) -> 'a list -> 'b list -> 'c -> 'c
  val for_all : ('a -> bool) -> 'a list -> bool
  val exists : ('a -> bool) -> 'a list -> bool
  val for_all2 : ('a -> 'b -> bool) -> 'a list -> 'b list -> bool
  val exists2 : ('a -> 'b -> bool) -> 'a list -> 'b list -> bool
  val mem : 'a -> 'a list -> bool
  val memq : 'a -> 'a list -> bool
  val find : ('a -> bool) -> 'a list -> 'a
  val find_opt : ('a -> bool) -> 'a list -> 'a option
  val find_map : ('a -> 'b option) -> 'a list -> 'b option
  val filter : ('a -> bool) -> 'a list -> 'a list
  val find_all : ('a -> bool) -> 'a list -> 'a list
  val filteri : (int -> 'a -> bool) -> 'a list -> 'a list
  val partition : ('a -> bool) -> 'a list -> 'a list * 'a list
  val partition_map : ('a -> ('b, 'c) Either.t) -> 'a list -> 'b list * 'c list
  val assoc : 'a -> ('a * 'b) list -> 'b
  val assoc_opt : 'a -> ('a * 'b) list -> 'b option
  val assq : 'a -> ('a * 'b) list -> 'b
  val assq_opt : 'a -> ('a * 'b) list -> 'b option
  val mem_assoc : 'a -> ('a * 'b) list -> bool
  val mem_assq : 'a -> ('a * 'b) list -> bool
  val remove_assoc : 'a -> ('a * 'b) list -> ('a * 'b) list
  val remove_assq : 'a -> ('a * 'b) list -> ('a * 'b) list
  val split : ('a * 'b) list -> 'a list * 'b list
  val combine : 'a list -> 'b list -> ('a * 'b) list
  val sort : ('a -> 'a -> int) -> 'a list -> 'a list
  val stable_sort : ('a -> 'a -> int) -> 'a list -> 'a list
  val fast_sort : ('a -> 'a -> int) -> 'a list -> 'a list
  val sort_uniq : ('a -> 'a -> int) -> 'a list -> 'a list
  val merge : ('a -> 'a -> int) -> 'a list -> 'a list -> 'a list
  val to_seq : 'a list -> 'a Seq.t
  val of_seq : 'a Seq.t -> 'a list
  val is_empty : 'a list -> bool [@@since "5.1"]
  val find_index : ('a -> bool) -> 'a list -> int option [@@since "5.1"]
  val find_mapi : (int -> 'a -> 'b option) -> 'a list -> 'b option [@@since "5.1"]
  val take : int -> 'a list -> 'a list [@@since "5.3"]
  val drop : int -> 'a list -> 'a list [@@since "5.3"]
  val take_while : ('a -> bool) -> 'a list -> 'a list [@@since "5.3"]
  val drop_while : ('a -> bool) -> 'a list -> 'a list [@@since "5.3"]
  val singleton : 'a -> 'a list [@@since "5.4"]
end

module Array : sig
  type 'a t = 'a array
  val length : 'a array -> int
  val get : 'a array -> int -> 'a
  val set : 'a array -> int -> 'a -> unit
  val make : int -> 'a -> 'a array
  val create : int -> 'a -> 'a array
  val create_float : int -> float array
  val make_float : int -> float array
  val init : int -> (int -> 'a) -> 'a array
  val make_matrix : int -> int -> 'a -> 'a array array
  val create_matrix : int -> int -> 'a -> 'a array array
  val append : 'a array -> 'a array -> 'a array
  val concat : 'a array list -> 'a array
  val sub : 'a array -> int -> int -> 'a array
  val copy : 'a array -> 'a array
  val fill : 'a array -> int -> int -> 'a -> unit
  val blit : 'a array -> int -> 'a array -> int -> int -> unit
  val to_list : 'a array -> 'a list
  val of_list : 'a list -> 'a array
  val iter : ('a -> unit) -> 'a array -> unit
  val iteri : (int -> 'a -> unit) -> 'a array -> unit
  val map : ('a -> 'b) -> 'a array -> 'b array
  val mapi : (int -> 'a -> 'b) -> 'a array -> 'b array
  val fold_left : ('a -> 'b -> 'a) -> 'a -> 'b array -> 'a
  val fold_left_map : ('a -> 'b -> 'a * 'c) -> 'a -> 'b array -> 'a * 'c array
  val fold_right : ('b -> 'a -> 'a) -> 'b array -> 'a -> 'a
  val iter2 : ('a -> 'b -> unit) -> 'a array -> 'b array -> unit
  val map2 : ('a -> 'b -> 'c) -> 'a array -> 'b array -> 'c array
  val for_all : ('a -> bool) -> 'a array -> bool
  val exists : ('a -> bool) -> 'a array -> bool
  val for_all2 : ('a -> 'b -> bool) -> 'a array -> 'b array -> bool
  val exists2 : ('a -> 'b -> bool) -> 'a array -> 'b array -> bool
  val mem : 'a -> 'a array -> bool
  val memq : 'a -> 'a array -> bool
  val find_opt : ('a -> bool) -> 'a array -> 'a option
  val find_map : ('a -> 'b option) -> 'a array -> 'b option
  val split : ('a * 'b) array -> 'a array * 'b array
  val combine : 'a array -> 'b array -> ('a * 'b) array
  val sort : ('a -> 'a -> int) -> 'a array -> unit
  val stable_sort : ('a -> 'a -> int) -> 'a array -> unit
  val fast_sort : ('a -> 'a -> int) -> 'a array -> unit
  val to_seq : 'a array -> 'a Seq.t
  val to_seqi : 'a array -> (int * 'a) Seq.t
  val of_seq : 'a Seq.t -> 'a array
  val unsafe_get : 'a array -> int -> 'a
  val unsafe_set : 'a array -> int -> 'a -> unit
  module Floatarray : sig
    val create : int -> floatarray [@@raises "Invalid_argument"]
    val length : floatarray -> int
    val get : floatarray -> int -> float [@@raises "Invalid_argument"]
    val set : floatarray -> int -> float -> unit [@@raises "Invalid_argument"]
    val unsafe_get : floatarray -> int -> float
    val unsafe_set : floatarray -> int -> float -> unit
  end
  val map_inplace : ('a -> 'a) -> 'a array -> unit [@@since "5.1"]
  val mapi_inplace : (int -> 'a -> 'a) -> 'a array -> unit [@@since "5.1"]
  val find_index : ('a -> bool) -> 'a array -> int option [@@since "5.1"]
  val find_mapi : (int -> 'a -> 'b option) -> 'a array -> 'b option [@@since "5.1"]
  val init_matrix : int -> int -> (int -> int -> 'a) -> 'a array array [@@since "5.2"]
  val shuffle : rand:(int -> int) -> 'a array -> unit [@@since "5.2"]
  val equal : ('a -> 'a -> bool) -> 'a array -> 'a array -> bool [@@since "5.4"]
  val compare : ('a -> 'a -> int) -> 'a array -> 'a array -> int [@@since "5.4"]
end

module Float : sig
  val zero : float
  val one : float
  val minus_one : float
  val neg : float -> float
  val add : float -> float -> float
  val sub : float -> float -> float
  val mul : float -> float -> float
  val div : float -> float -> float
  val fma : float -> float -> float -> float
  val rem : float -> float -> float
  val succ : float -> float
  val pred : float -> float
  val abs : float -> float
  val infinity : float
  val neg_infinity : float
  val nan : float
  val pi : float
  val max_float : float
  val min_float : float
  val epsilon : float
  val is_finite : float -> bool
  val is_infinite : float -> bool
  val is_nan : float -> bool
  val is_integer : float -> bool
  val of_int : int -> float
  val to_int : float -> int
  val of_string : string -> float [@@raises "Failure unless decimal 1"]
  val of_string_opt : string -> float option
  val to_string : float -> string
  type fpclass = Stdlib.fpclass = FP_normal | FP_subnormal | FP_zero | FP_infinite | FP_nan
  val classify_float : (float [@unboxed]) -> fpclass
  val pow : float -> float -> float
  val sqrt : float -> float
  val cbrt : float -> float
  val exp : float -> float
  val exp2 : float -> float
  val log : float -> float
  val log10 : float -> float
  val log2 : float -> float
  val expm1 : float -> float
  val log1p : float -> float
  val cos : float -> float
  val sin : float -> float
  val tan : float -> float
  val acos : float -> float
  val asin : float -> float
  val atan : float -> float
  val atan2 : float -> float -> float
  val hypot : float -> float -> float
  val cosh : float -> float
  val sinh : float -> float
  val tanh : float -> float
  val acosh : float -> float
  val asinh : float -> float
  val atanh : float -> float
  val erf : float -> float
  val erfc : float -> float
  val trunc : float -> float
  val round : float -> float
  val ceil : float -> float
  val floor : float -> float
  val next_after : float -> float -> float
  val copy_sign : float -> float -> float
  val sign_bit : (float [@unboxed]) -> bool
  val frexp : float -> float * int
  val ldexp : (float [@unboxed]) -> (int [@untagged]) -> (float [@unboxed])
  val modf : float -> float * float
  type t = float
  val compare : t -> t -> int
  val equal : t -> t -> bool
  val min : t -> t -> t
  val max : float -> float -> float
  val min_max : float -> float -> float * float
  val min_num : t -> t -> t
  val max_num : t -> t -> t
  val min_max_num : float -> float -> float * float
  val hash : t -> int
  module Array : sig
    type t = floatarray
    val length : t -> int
    val get : t -> int -> float [@@raises "Invalid_argument"]
    val set : t -> int -> float -> unit [@@raises "Invalid_argument"]
    val make : int -> float -> t [@@raises "Invalid_argument unless between 1 0 1099511627776"]
    val create : int -> t [@@raises "Invalid_argument unless between 1 0 1099511627776"]
    val init : int -> (int -> float) -> t [@@raises "Invalid_argument unless between 1 0 1099511627776"] [@@calls]
    val append : t -> t -> t
    val concat : t list -> t
    val sub : t -> int -> int -> t [@@raises "Invalid_argument"]
    val copy : t -> t
    val fill : t -> int -> int -> float -> unit [@@raises "Invalid_argument"]
    val blit : t -> int -> t -> int -> int -> unit [@@raises "Invalid_argument"]
    val to_list : t -> float list
    val of_list : float list -> t
    val iter : (float -> unit) -> t -> unit [@@calls]
    val iteri : (int -> float -> unit) -> t -> unit [@@calls]
    val map : (float -> float) -> t -> t [@@calls]
    val mapi : (int -> float -> float) -> t -> t [@@calls]
    val fold_left : ('a -> float -> 'a) -> 'a -> t -> 'a [@@calls]
    val fold_right : (float -> 'a -> 'a) -> t -> 'a -> 'a [@@calls]
    val iter2 : (float -> float -> unit) -> t -> t -> unit [@@raises "Invalid_argument"] [@@calls]
    val map2 : (float -> float -> float) -> t -> t -> t [@@raises "Invalid_argument"] [@@calls]
    val for_all : (float -> bool) -> t -> bool [@@calls]
    val exists : (float -> bool) -> t -> bool [@@calls]
    val mem : float -> t -> bool
    val mem_ieee : float -> t -> bool
    val sort : (float -> float -> int) -> t -> unit [@@calls]
    val stable_sort : (float -> float -> int) -> t -> unit [@@calls]
    val fast_sort : (float -> float -> int) -> t -> unit [@@calls]
    val to_seq : t -> float Seq.t
    val to_seqi : t -> (int * float) Seq.t
    val of_seq : float Seq.t -> t
    val map_to_array : (float -> 'a) -> t -> 'a array [@@calls]
    val map_from_array : ('a -> float) -> 'a array -> t [@@calls]
    val unsafe_get : t -> int -> float
    val unsafe_set : t -> int -> float -> unit
  end
  module ArrayLabels : sig
    type t = floatarray
    val length : t -> int
    val get : t -> int -> float [@@raises "Invalid_argument"]
    val set : t -> int -> float -> unit [@@raises "Invalid_argument"]
    val make : int -> float -> t [@@raises "Invalid_argument unless between 1 0 1099511627776"]
    val create : int -> t [@@raises "Invalid_argument unless between 1 0 1099511627776"]
    val init : int -> f:(int -> float) -> t [@@raises "Invalid_argument unless between 1 0 1099511627776"] [@@calls]
    val append : t -> t -> t
    val concat : t list -> t
    val sub : t -> pos:int -> len:int -> t [@@raises "Invalid_argument"]
    val copy : t -> t
    val fill : t -> pos:int -> len:int -> float -> unit [@@raises "Invalid_argument"]
    val blit : src:t -> src_pos:int -> dst:t -> dst_pos:int -> len:int -> unit [@@raises "Invalid_argument"]
    val to_list : t -> float list
    val of_list : float list -> t
    val iter : f:(float -> unit) -> t -> unit [@@calls]
    val iteri : f:(int -> float -> unit) -> t -> unit [@@calls]
    val map : f:(float -> float) -> t -> t [@@calls]
    val mapi : f:(int -> float -> float) -> t -> t [@@calls]
    val fold_left : f:('a -> float -> 'a) -> init:'a -> t -> 'a [@@calls]
    val fold_right : f:(float -> 'a -> 'a) -> t -> init:'a -> 'a [@@calls]
    val iter2 : f:(float -> float -> unit) -> t -> t -> unit [@@raises "Invalid_argument"] [@@calls]
    val map2 : f:(float -> float -> float) -> t -> t -> t [@@raises "Invalid_argument"] [@@calls]
    val for_all : f:(float -> bool) -> t -> bool [@@calls]
    val exists : f:(float -> bool) -> t -> bool [@@calls]
    val mem : float -> set:t -> bool
    val mem_ieee : float -> set:t -> bool
    val sort : cmp:(float -> float -> int) -> t -> unit [@@calls]
    val stable_sort : cmp:(float -> float -> int) -> t -> unit [@@calls]
    val fast_sort : cmp:(float -> float -> int) -> t -> unit [@@calls]
    val to_seq : t -> float Seq.t
    val to_seqi : t -> (int * float) Seq.t
    val of_seq : float Seq.t -> t
    val map_to_array : f:(float -> 'a) -> t -> 'a array [@@calls]
    val map_from_array : f:('a -> float) -> 'a array -> t [@@calls]
    val unsafe_get : t -> int -> float
    val unsafe_set : t -> int -> float -> unit
  end
  val seeded_hash : int -> t -> int [@@since "5.1"]
  val signaling_nan : float [@@since "5.1"]
  val quiet_nan : float [@@since "5.1"]
end

module Complex : sig
  type t = { re : float; im : float }
  val zero : t
  val one : t
  val i : t
  val neg : t -> t
  val conj : t -> t
  val add : t -> t -> t
  val sub : t -> t -> t
  val mul : t -> t -> t
  val inv : t -> t
  val div : t -> t -> t
  val sqrt : t -> t
  val norm2 : t -> float
  val norm : t -> float
  val arg : t -> float
  val polar : float -> float -> t
  val exp : t -> t
  val log : t -> t
  val pow : t -> t -> t
end

module Bytes : sig
  val length : bytes -> int
  val get : bytes -> int -> char [@@raises "Invalid_argument unless index 1 2 1"]
  val set : bytes -> int -> char -> unit [@@raises "Invalid_argument unless index 1 2 1"]
  val create : int -> bytes
  val make : int -> char -> bytes
  val init : int -> (int -> char) -> bytes [@@raises "Invalid_argument unless between 1 0 1099511627776"]
  val empty : bytes
  val copy : bytes -> bytes
  val of_string : string -> bytes
  val to_string : bytes -> string
  val sub : bytes -> int -> int -> bytes [@@raises "Invalid_argument unless range 1 2 3"]
  val sub_string : bytes -> int -> int -> string [@@raises "Invalid_argument unless range 1 2 3"]
  val extend : bytes -> int -> int -> bytes [@@raises "Invalid_argument"]
  val fill : bytes -> int -> int -> char -> unit [@@raises "Invalid_argument unless range 1 2 3"]
  val blit : bytes -> int -> bytes -> int -> int -> unit [@@raises "Invalid_argument unless range 1 2 5"] [@@raises "Invalid_argument unless range 3 4 5"]
  val blit_string : string -> int -> bytes -> int -> int -> unit [@@raises "Invalid_argument unless range 1 2 5"] [@@raises "Invalid_argument unless range 3 4 5"]
  val concat : bytes -> bytes list -> bytes
  val cat : bytes -> bytes -> bytes
  val iter : (char -> unit) -> bytes -> unit
  val iteri : (int -> char -> unit) -> bytes -> unit
  val map : (char -> char) -> bytes -> bytes
  val mapi : (int -> char -> char) -> bytes -> bytes
  val fold_left : ('a -> char -> 'a) -> 'a -> bytes -> 'a
  val fold_right : (char -> 'a -> 'a) -> bytes -> 'a -> 'a
  val for_all : (char -> bool) -> bytes -> bool
  val exists : (char -> bool) -> bytes -> bool
  val trim : bytes -> bytes
  val escaped : bytes -> bytes
  val index : bytes -> char -> int [@@raises "Not_found unless contains 1 2"]
  val index_opt : bytes -> char -> int option
  val rindex : bytes -> char -> int [@@raises "Not_found unless contains 1 2"]
  val rindex_opt : bytes -> char -> int option
  val index_from : bytes -> int -> char -> int [@@raises "Not_found"] [@@raises "Invalid_argument unless index 1 2 0"]
  val index_from_opt : bytes -> int -> char -> int option [@@raises "Invalid_argument unless index 1 2 0"]
  val rindex_from : bytes -> int -> char -> int [@@raises "Not_found"] [@@raises "Invalid_argument unless index 1 2 1"]
  val rindex_from_opt : bytes -> int -> char -> int option [@@raises "Invalid_argument unless index 1 2 1"]
  val contains : bytes -> char -> bool
  val contains_from : bytes -> int -> char -> bool [@@raises "Invalid_argument unless index 1 2 0"]
  val rcontains_from : bytes -> int -> char -> bool [@@raises "Invalid_argument unless index 1 2 1"]
  val uppercase : bytes -> bytes
  val lowercase : bytes -> bytes
  val capitalize : bytes -> bytes
  val uncapitalize : bytes -> bytes
  val uppercase_ascii : bytes -> bytes
  val lowercase_ascii : bytes -> bytes
  val capitalize_ascii : bytes -> bytes
  val uncapitalize_ascii : bytes -> bytes
  type t = bytes
  val compare : t -> t -> int
  val equal : t -> t -> bool
  val starts_with : prefix:bytes -> bytes -> bool
  val ends_with : suffix:bytes -> bytes -> bool
  val unsafe_to_string : bytes -> string
  val unsafe_of_string : string -> bytes
  val split_on_char : char -> bytes -> bytes list
  val to_seq : t -> char Seq.t
  val to_seqi : t -> (int * char) Seq.t
  val of_seq : char Seq.t -> t
  val get_uint8 : bytes -> int -> int [@@raises "Invalid_argument unless index 1 2 1"]
  val get_int8 : bytes -> int -> int [@@raises "Invalid_argument unless index 1 2 1"]
  val get_uint16_ne : bytes -> int -> int [@@raises "Invalid_argument unless index 1 2 2"]
  val get_uint16_be : bytes -> int -> int [@@raises "Invalid_argument unless index 1 2 2"]
  val get_uint16_le : bytes -> int -> int [@@raises "Invalid_argument unless index 1 2 2"]
  val get_int16_ne : bytes -> int -> int [@@raises "Invalid_argument unless index 1 2 2"]
  val get_int16_be : bytes -> int -> int [@@raises "Invalid_argument unless index 1 2 2"]
  val get_int16_le : bytes -> int -> int [@@raises "Invalid_argument unless index 1 2 2"]
  val get_int32_ne : bytes -> int -> int32 [@@raises "Invalid_argument unless index 1 2 4"]
  val get_int32_be : bytes -> int -> int32 [@@raises "Invalid_argument unless index 1 2 4"]
  val get_int32_le : bytes -> int -> int32 [@@raises "Invalid_argument unless index 1 2 4"]
  val get_int64_ne : bytes -> int -> int64 [@@raises "Invalid_argument unless index 1 2 8"]
  val get_int64_be : bytes -> int -> int64 [@@raises "Invalid_argument unless index 1 2 8"]
  val get_int64_le : bytes -> int -> int64 [@@raises "Invalid_argument unless index 1 2 8"]
  val set_uint8 : bytes -> int -> int -> unit [@@raises "Invalid_argument unless index 1 2 1"]
  val set_int8 : bytes -> int -> int -> unit [@@raises "Invalid_argument unless index 1 2 1"]
  val set_uint16_ne : bytes -> int -> int -> unit [@@raises "Invalid_argument unless index 1 2 2"]
  val set_uint16_be : bytes -> int -> int -> unit [@@raises "Invalid_argument unless index 1 2 2"]
  val set_uint16_le : bytes -> int -> int -> unit [@@raises "Invalid_argument unless index 1 2 2"]
  val set_int16_ne : bytes -> int -> int -> unit [@@raises "Invalid_argument unless index 1 2 2"]
  val set_int16_be : bytes -> int -> int -> unit [@@raises "Invalid_argument unless index 1 2 2"]
  val set_int16_le : bytes -> int -> int -> unit [@@raises "Invalid_argument unless index 1 2 2"]
  val set_int32_ne : bytes -> int -> int32 -> unit [@@raises "Invalid_argument unless index 1 2 4"]
  val set_int32_be : bytes -> int -> int32 -> unit [@@raises "Invalid_argument unless index 1 2 4"]
  val set_int32_le : bytes -> int -> int32 -> unit [@@raises "Invalid_argument unless index 1 2 4"]
  val set_int64_ne : bytes -> int -> int64 -> unit [@@raises "Invalid_argument unless index 1 2 8"]
  val set_int64_be : bytes -> int -> int64 -> unit [@@raises "Invalid_argument unless index 1 2 8"]
  val set_int64_le : bytes -> int -> int64 -> unit [@@raises "Invalid_argument unless index 1 2 8"]
  val unsafe_get : bytes -> int -> char
  val unsafe_set : bytes -> int -> char -> unit
  val unsafe_blit : bytes -> int -> bytes -> int -> int -> unit
  val unsafe_blit_string : string -> int -> bytes -> int -> int -> unit
  val unsafe_fill : bytes -> int -> int -> char -> unit
  val get_utf_8_uchar : t -> int -> _ [@@raises "Invalid_argument"] [@@since "4.14"]
  val get_utf_16be_uchar : t -> int -> _ [@@raises "Invalid_argument"] [@@since "4.14"]
  val get_utf_16le_uchar : t -> int -> _ [@@raises "Invalid_argument"] [@@since "4.14"]
  val set_utf_8_uchar : t -> int -> Uchar.t -> int [@@raises "Invalid_argument"] [@@since "4.14"]
  val set_utf_16be_uchar : t -> int -> Uchar.t -> int [@@raises "Invalid_argument"] [@@since "4.14"]
  val set_utf_16le_uchar : t -> int -> Uchar.t -> int [@@raises "Invalid_argument"] [@@since "4.14"]
  val is_valid_utf_8 : t -> bool [@@since "4.14"]
  val is_valid_utf_16be : t -> bool [@@since "4.14"]
  val is_valid_utf_16le : t -> bool [@@since "4.14"]
end

module String : sig
  type t = string
  val make : int -> char -> string
  val init : int -> (int -> char) -> string [@@raises "Invalid_argument unless between 1 0 1099511627776"]
  val empty : string
  val of_bytes : bytes -> string
  val to_bytes : string -> bytes
  val length : string -> int
  val get : string -> int -> char [@@raises "Invalid_argument unless index 1 2 1"]
  val concat : string -> string list -> string
  val cat : string -> string -> string
  val equal : t -> t -> bool
  val compare : t -> t -> int
  val starts_with : prefix:string -> string -> bool
  val ends_with : suffix:string -> string -> bool
  val contains_from : string -> int -> char -> bool [@@raises "Invalid_argument unless index 1 2 0"]
  val rcontains_from : string -> int -> char -> bool [@@raises "Invalid_argument unless index 1 2 1"]
  val contains : string -> char -> bool
  val sub : string -> int -> int -> string [@@raises "Invalid_argument unless range 1 2 3"]
  val split_on_char : char -> string -> string list
  val map : (char -> char) -> string -> string
  val mapi : (int -> char -> char) -> string -> string
  val fold_left : ('a -> char -> 'a) -> 'a -> string -> 'a
  val fold_right : (char -> 'a -> 'a) -> string -> 'a -> 'a
  val for_all : (char -> bool) -> string -> bool
  val exists : (char -> bool) -> string -> bool
  val trim : string -> string
  val escaped : string -> string
  val uppercase_ascii : string -> string
  val lowercase_ascii : string -> string
  val capitalize_ascii : string -> string
  val uncapitalize_ascii : string -> string
  val iter : (char -> unit) -> string -> unit
  val iteri : (int -> char -> unit) -> string -> unit
  val index_from : string -> int -> char -> int [@@raises "Not_found"] [@@raises "Invalid_argument unless index 1 2 0"]
  val index_from_opt : string -> int -> char -> int option [@@raises "Invalid_argument unless index 1 2 0"]
  val rindex_from : string -> int -> char -> int [@@raises "Not_found"] [@@raises "Invalid_argument unless index 1 2 1"]
  val rindex_from_opt : string -> int -> char -> int option [@@raises "Invalid_argument unless index 1 2 1"]
  val index : string -> char -> int [@@raises "Not_found unless contains 1 2"]
  val index_opt : string -> char -> int option
  val rindex : string -> char -> int [@@raises "Not_found unless contains 1 2"]
  val rindex_opt : string -> char -> int option
  val to_seq : t -> char Seq.t
  val to_seqi : t -> (int * char) Seq.t
  val of_seq : char Seq.t -> t
  val create : int -> bytes [@@raises "Invalid_argument unless between 1 0 1099511627776"]
  val set : bytes -> int -> char -> unit [@@raises "Invalid_argument unless index 1 2 1"]
  val blit : string -> int -> bytes -> int -> int -> unit [@@raises "Invalid_argument unless range 1 2 5"] [@@raises "Invalid_argument unless range 3 4 5"]
  val copy : string -> string
  val fill : bytes -> int -> int -> char -> unit [@@raises "Invalid_argument unless range 1 2 3"]
  val uppercase : string -> string
  val lowercase : string -> string
  val capitalize : string -> string
  val uncapitalize : string -> string
  val get_uint8 : string -> int -> int [@@raises "Invalid_argument unless index 1 2 1"]
  val get_int8 : string -> int -> int [@@raises "Invalid_argument unless index 1 2 1"]
  val get_uint16_ne : string -> int -> int [@@raises "Invalid_argument unless index 1 2 2"]
  val get_uint16_be : string -> int -> int [@@raises "Invalid_argument unless index 1 2 2"]
  val get_uint16_le : string -> int -> int [@@raises "Invalid_argument unless index 1 2 2"]
  val get_int16_ne : string -> int -> int [@@raises "Invalid_argument unless index 1 2 2"]
  val get_int16_be : string -> int -> int [@@raises "Invalid_argument unless index 1 2 2"]
  val get_int16_le : string -> int -> int [@@raises "Invalid_argument unless index 1 2 2"]
  val get_int32_ne : string -> int -> int32 [@@raises "Invalid_argument unless index 1 2 4"]
  val get_int32_be : string -> int -> int32 [@@raises "Invalid_argument unless index 1 2 4"]
  val get_int32_le : string -> int -> int32 [@@raises "Invalid_argument unless index 1 2 4"]
  val get_int64_ne : string -> int -> int64 [@@raises "Invalid_argument unless index 1 2 8"]
  val get_int64_be : string -> int -> int64 [@@raises "Invalid_argument unless index 1 2 8"]
  val get_int64_le : string -> int -> int64 [@@raises "Invalid_argument unless index 1 2 8"]
  val unsafe_get : string -> int -> char
  val unsafe_set : bytes -> int -> char -> unit
  val unsafe_blit : string -> int -> bytes -> int -> int -> unit
  val unsafe_fill : bytes -> int -> int -> char -> unit
  val get_utf_8_uchar : t -> int -> _ [@@raises "Invalid_argument"] [@@since "4.14"]
  val get_utf_16be_uchar : t -> int -> _ [@@raises "Invalid_argument"] [@@since "4.14"]
  val get_utf_16le_uchar : t -> int -> _ [@@raises "Invalid_argument"] [@@since "4.14"]
  val is_valid_utf_8 : t -> bool [@@since "4.14"]
  val is_valid_utf_16be : t -> bool [@@since "4.14"]
  val is_valid_utf_16le : t -> bool [@@since "4.14"]
  val hash : t -> int [@@since "5.0"]
  val seeded_hash : int -> t -> int [@@since "5.0"]
  val edit_distance : _ [@@since "5.4"]
  val spellcheck : _ [@@since "5.4"]
end

module Buffer : sig
  type t
  val create : int -> t
  val contents : t -> string
  val to_bytes : t -> bytes
  val sub : t -> int -> int -> string [@@raises "Invalid_argument"]
  val blit : t -> int -> bytes -> int -> int -> unit [@@raises "Invalid_argument"]
  val nth : t -> int -> char [@@raises "Invalid_argument"]
  val length : t -> int
  val clear : t -> unit
  val reset : t -> unit
  val output_buffer : out_channel -> t -> unit
  val truncate : t -> int -> unit [@@raises "Invalid_argument"]
  val add_char : t -> char -> unit
  val add_utf_8_uchar : t -> Uchar.t -> unit
  val add_utf_16le_uchar : t -> Uchar.t -> unit
  val add_utf_16be_uchar : t -> Uchar.t -> unit
  val add_string : t -> string -> unit
  val add_bytes : t -> bytes -> unit
  val add_substring : t -> string -> int -> int -> unit [@@raises "Invalid_argument unless range 2 3 4"]
  val add_subbytes : t -> bytes -> int -> int -> unit [@@raises "Invalid_argument unless range 2 3 4"]
  val add_substitute : t -> (string -> string) -> string -> unit [@@raises "Not_found"]
  val add_buffer : t -> t -> unit
  val add_channel : t -> in_channel -> int -> unit [@@raises "Invalid_argument unless between 3 0 1099511627776"] [@@raises "End_of_file"] [@@raises "Sys_error"]
  val to_seq : t -> char Seq.t
  val to_seqi : t -> (int * char) Seq.t
  val add_seq : t -> char Seq.t -> unit
  val of_seq : char Seq.t -> t
  val add_uint8 : t -> int -> unit
  val add_int8 : t -> int -> unit
  val add_uint16_ne : t -> int -> unit
  val add_uint16_be : t -> int -> unit
  val add_uint16_le : t -> int -> unit
  val add_int16_ne : t -> int -> unit
  val add_int16_be : t -> int -> unit
  val add_int16_le : t -> int -> unit
  val add_int32_ne : t -> int32 -> unit
  val add_int32_be : t -> int32 -> unit
  val add_int32_le : t -> int32 -> unit
  val add_int64_ne : t -> int64 -> unit
  val add_int64_be : t -> int64 -> unit
  val add_int64_le : t -> int64 -> unit
end

module Lazy : sig
  type 'a t = 'a lazy_t
  exception Undefined
  val force : 'a t -> 'a
  val map : ('a -> 'b) -> 'a t -> 'b t
  val is_val : 'a t -> bool
  val from_val : 'a -> 'a t
  val map_val : ('a -> 'b) -> 'a t -> 'b t
  val from_fun : (unit -> 'a) -> 'a t
  val force_val : 'a t -> 'a
  val lazy_from_fun : (unit -> 'a) -> 'a t
  val lazy_from_val : 'a -> 'a t
  val lazy_is_val : 'a t -> bool
end

module Atomic : sig
  type 'a t
  val make : 'a -> 'a t
  val get : 'a t -> 'a
  val set : 'a t -> 'a -> unit
  val exchange : 'a t -> 'a -> 'a
  val compare_and_set : 'a t -> 'a -> 'a -> bool
  val fetch_and_add : int t -> int -> int
  val incr : int t -> unit
  val decr : int t -> unit
  val make_contended : 'a -> 'a t [@@since "5.2"]
end

module Stack : sig
  type 'a t
  exception Empty
  val create : unit -> 'a t
  val push : 'a -> 'a t -> unit
  val pop : 'a t -> 'a
  val pop_opt : 'a t -> 'a option
  val top : 'a t -> 'a
  val top_opt : 'a t -> 'a option
  val clear : 'a t -> unit
  val copy : 'a t -> 'a t
  val is_empty : 'a t -> bool
  val length : 'a t -> int
  val iter : ('a -> unit) -> 'a t -> unit
  val fold : ('b -> 'a -> 'b) -> 'b -> 'a t -> 'b
  val to_seq : 'a t -> 'a Seq.t
  val add_seq : 'a t -> 'a Seq.t -> unit
  val of_seq : 'a Seq.t -> 'a t
  val drop : 'a t -> unit [@@since "5.1"]
end

module Queue : sig
  type 'a t
  exception Empty
  val create : unit -> 'a t
  val add : 'a -> 'a t -> unit
  val push : 'a -> 'a t -> unit
  val take : 'a t -> 'a
  val take_opt : 'a t -> 'a option
  val pop : 'a t -> 'a
  val peek : 'a t -> 'a
  val peek_opt : 'a t -> 'a option
  val top : 'a t -> 'a
  val clear : 'a t -> unit
  val copy : 'a t -> 'a t
  val is_empty : 'a t -> bool
  val length : 'a t -> int
  val iter : ('a -> unit) -> 'a t -> unit
  val fold : ('b -> 'a -> 'b) -> 'b -> 'a t -> 'b
  val transfer : 'a t -> 'a t -> unit
  val to_seq : 'a t -> 'a Seq.t
  val add_seq : 'a t -> 'a Seq.t -> unit
  val of_seq : 'a Seq.t -> 'a t
  val drop : 'a t -> unit [@@since "5.3"]
end

module Set : sig
  module type OrderedType = sig
    type t
    val compare : t -> t -> int
  end
  module type S = sig
    type elt
    type t
    val empty : t
    val is_empty : t -> bool
    val mem : elt -> t -> bool
    val add : elt -> t -> t
    val singleton : elt -> t
    val remove : elt -> t -> t
    val union : t -> t -> t
    val inter : t -> t -> t
    val disjoint : t -> t -> bool
    val diff : t -> t -> t
    val compare : t -> t -> int
    val equal : t -> t -> bool
    val subset : t -> t -> bool
    val iter : (elt -> unit) -> t -> unit
    val map : (elt -> elt) -> t -> t
    val fold : (elt -> 'a -> 'a) -> t -> 'a -> 'a
    val for_all : (elt -> bool) -> t -> bool
    val exists : (elt -> bool) -> t -> bool
    val filter : (elt -> bool) -> t -> t
    val filter_map : (elt -> elt option) -> t -> t
    val partition : (elt -> bool) -> t -> t * t
    val cardinal : t -> int
    val elements : t -> elt list
    val min_elt : t -> elt [@@raises "Not_found"]
    val min_elt_opt : t -> elt option
    val max_elt : t -> elt [@@raises "Not_found"]
    val max_elt_opt : t -> elt option
    val choose : t -> elt [@@raises "Not_found"]
    val choose_opt : t -> elt option
    val split : elt -> t -> t * bool * t
    val find : elt -> t -> elt [@@raises "Not_found"]
    val find_opt : elt -> t -> elt option
    val find_first : (elt -> bool) -> t -> elt [@@raises "Not_found"]
    val find_first_opt : (elt -> bool) -> t -> elt option
    val find_last : (elt -> bool) -> t -> elt [@@raises "Not_found"]
    val find_last_opt : (elt -> bool) -> t -> elt option
    val of_list : elt list -> t
    val to_seq_from : elt -> t -> elt Seq.t
    val to_seq : t -> elt Seq.t
    val to_rev_seq : t -> elt Seq.t
    val add_seq : elt Seq.t -> t -> t
    val of_seq : elt Seq.t -> t
    val to_list : t -> elt list [@@since "5.1"]
  end
  module Make (Ord : OrderedType) : S with type elt = Ord.t
end

module Map : sig
  module type OrderedType = sig
    type t
    val compare : t -> t -> int
  end
  module type S = sig
    type key
    type +!'a t
    val empty : 'a t
    val is_empty : 'a t -> bool
    val mem : key -> 'a t -> bool
    val add : key -> 'a -> 'a t -> 'a t
    val update : key -> ('a option -> 'a option) -> 'a t -> 'a t
    val singleton : key -> 'a -> 'a t
    val remove : key -> 'a t -> 'a t
    val merge : (key -> 'a option -> 'b option -> 'c option) -> 'a t -> 'b t -> 'c t
    val union : (key -> 'a -> 'a -> 'a option) -> 'a t -> 'a t -> 'a t
    val compare : ('a -> 'a -> int) -> 'a t -> 'a t -> int
    val equal : ('a -> 'a -> bool) -> 'a t -> 'a t -> bool
    val iter : (key -> 'a -> unit) -> 'a t -> unit
    val fold : (key -> 'a -> 'b -> 'b) -> 'a t -> 'b -> 'b
    val for_all : (key -> 'a -> bool) -> 'a t -> bool
    val exists : (key -> 'a -> bool) -> 'a t -> bool
    val filter : (key -> 'a -> bool) -> 'a t -> 'a t
    val filter_map : (key -> 'a -> 'b option) -> 'a t -> 'b t
    val partition : (key -> 'a -> bool) -> 'a t -> 'a t * 'a t
    val cardinal : 'a t -> int
    val bindings : 'a t -> (key * 'a) list
    val min_binding : 'a t -> key * 'a [@@raises "Not_found"]
    val min_binding_opt : 'a t -> (key * 'a) option
    val max_binding : 'a t -> key * 'a [@@raises "Not_found"]
    val max_binding_opt : 'a t -> (key * 'a) option
    val choose : 'a t -> key * 'a [@@raises "Not_found"]
    val choose_opt : 'a t -> (key * 'a) option
    val split : key -> 'a t -> 'a t * 'a option * 'a t
    val find : key -> 'a t -> 'a [@@raises "Not_found"]
    val find_opt : key -> 'a t -> 'a option
    val find_first : (key -> bool) -> 'a t -> key * 'a [@@raises "Not_found"]
    val find_first_opt : (key -> bool) -> 'a t -> (key * 'a) option
    val find_last : (key -> bool) -> 'a t -> key * 'a [@@raises "Not_found"]
    val find_last_opt : (key -> bool) -> 'a t -> (key * 'a) option
    val map : ('a -> 'b) -> 'a t -> 'b t
    val mapi : (key -> 'a -> 'b) -> 'a t -> 'b t
    val to_seq : 'a t -> (key * 'a) Seq.t
    val to_rev_seq : 'a t -> (key * 'a) Seq.t
    val to_seq_from : key -> 'a t -> (key * 'a) Seq.t
    val add_seq : (key * 'a) Seq.t -> 'a t -> 'a t
    val of_seq : (key * 'a) Seq.t -> 'a t
    val add_to_list : key -> 'a -> 'a list t -> 'a list t [@@since "5.1"]
    val to_list : 'a t -> (key * 'a) list [@@since "5.1"]
    val of_list : (key * 'a) list -> 'a t [@@since "5.1"]
  end
  module Make (Ord : OrderedType) : S with type key = Ord.t
end

module Hashtbl : sig
  type ('a, 'b) t
  val create : ?random:bool -> int -> ('a, 'b) t
  val clear : ('a, 'b) t -> unit
  val reset : ('a, 'b) t -> unit
  val copy : ('a, 'b) t -> ('a, 'b) t
  val add : ('a, 'b) t -> 'a -> 'b -> unit
  val find : ('a, 'b) t -> 'a -> 'b [@@raises "Not_found"]
  val find_opt : ('a, 'b) t -> 'a -> 'b option
  val find_all : ('a, 'b) t -> 'a -> 'b list
  val mem : ('a, 'b) t -> 'a -> bool
  val remove : ('a, 'b) t -> 'a -> unit
  val replace : ('a, 'b) t -> 'a -> 'b -> unit
  val iter : ('a -> 'b -> unit) -> ('a, 'b) t -> unit
  val filter_map_inplace : ('a -> 'b -> 'b option) -> ('a, 'b) t -> unit
  val fold : ('a -> 'b -> 'c -> 'c) -> ('a, 'b) t -> 'c -> 'c
  val length : ('a, 'b) t -> int
  val randomize : unit -> unit
  val is_randomized : unit -> bool
  val rebuild : ?random:bool -> ('a, 'b) t -> ('a, 'b) t
  type statistics = { num_bindings : int; num_buckets : int; max_bucket_length : int; bucket_histogram : int array }
  val stats : ('a, 'b) t -> statistics
  val to_seq : ('a, 'b) t -> ('a * 'b) Seq.t
  val to_seq_keys : ('a, 'b) t -> 'a Seq.t
  val to_seq_values : ('a, 'b) t -> 'b Seq.t
  val add_seq : ('a, 'b) t -> ('a * 'b) Seq.t -> unit
  val replace_seq : ('a, 'b) t -> ('a * 'b) Seq.t -> unit
  val of_seq : ('a * 'b) Seq.t -> ('a, 'b) t
  module type HashedType = sig
    type t
    val equal : t -> t -> bool
    val hash : t -> int
  end
  module type S = sig
    type key
    type !'a t
    val create : int -> 'a t
    val clear : 'a t -> unit
    val reset : 'a t -> unit
    val copy : 'a t -> 'a t
    val add : 'a t -> key -> 'a -> unit
    val remove : 'a t -> key -> unit
    val find : 'a t -> key -> 'a [@@raises "Not_found"]
    val find_opt : 'a t -> key -> 'a option
    val find_all : 'a t -> key -> 'a list
    val replace : 'a t -> key -> 'a -> unit
    val mem : 'a t -> key -> bool
    val iter : (key -> 'a -> unit) -> 'a t -> unit
    val filter_map_inplace : (key -> 'a -> 'a option) -> 'a t -> unit
    val fold : (key -> 'a -> 'b -> 'b) -> 'a t -> 'b -> 'b
    val length : 'a t -> int
    val stats : 'a t -> statistics
    val to_seq : 'a t -> (key * 'a) Seq.t
    val to_seq_keys : 'a t -> key Seq.t
    val to_seq_values : 'a t -> 'a Seq.t
    val add_seq : 'a t -> (key * 'a) Seq.t -> unit
    val replace_seq : 'a t -> (key * 'a) Seq.t -> unit
    val of_seq : (key * 'a) Seq.t -> 'a t
  end
  module Make (H : HashedType) : S with type key = H.t
  module type SeededHashedType = sig
    type t
    val equal : t -> t -> bool
    val hash : int -> t -> int
  end
  module type SeededS = sig
    type key
    type !'a t
    val create : ?random:bool -> int -> 'a t
    val clear : 'a t -> unit
    val reset : 'a t -> unit
    val copy : 'a t -> 'a t
    val add : 'a t -> key -> 'a -> unit
    val remove : 'a t -> key -> unit
    val find : 'a t -> key -> 'a [@@raises "Not_found"]
    val find_opt : 'a t -> key -> 'a option
    val find_all : 'a t -> key -> 'a list
    val replace : 'a t -> key -> 'a -> unit
    val mem : 'a t -> key -> bool
    val iter : (key -> 'a -> unit) -> 'a t -> unit
    val filter_map_inplace : (key -> 'a -> 'a option) -> 'a t -> unit
    val fold : (key -> 'a -> 'b -> 'b) -> 'a t -> 'b -> 'b
    val length : 'a t -> int
    val stats : 'a t -> statistics
    val to_seq : 'a t -> (key * 'a) Seq.t
    val to_seq_keys : 'a t -> key Seq.t
    val to_seq_values : 'a t -> 'a Seq.t
    val add_seq : 'a t -> (key * 'a) Seq.t -> unit
    val replace_seq : 'a t -> (key * 'a) Seq.t -> unit
    val of_seq : (key * 'a) Seq.t -> 'a t
  end
  module MakeSeeded (H : SeededHashedType) : SeededS with type key = H.t
  val hash : 'a -> int
  val seeded_hash : int -> 'a -> int
  val hash_param : int -> int -> 'a -> int
  val seeded_hash_param : int -> int -> int -> 'a -> int
end

module Weak : sig
  type 'a t
  val create : int -> 'a t [@@raises "Invalid_argument unless between 1 0 1099511627776"]
  val length : 'a t -> int
  val set : 'a t -> int -> 'a option -> unit [@@raises "Invalid_argument"]
  val get : 'a t -> int -> 'a option [@@raises "Invalid_argument"]
  val get_copy : 'a t -> int -> 'a option [@@raises "Invalid_argument"]
  val check : 'a t -> int -> bool [@@raises "Invalid_argument"]
  val fill : 'a t -> int -> int -> 'a option -> unit [@@raises "Invalid_argument"]
  val blit : 'a t -> int -> 'a t -> int -> int -> unit [@@raises "Invalid_argument"]
  module type S = sig
    type data
    type t
    val create : int -> t
    val clear : t -> unit
    val merge : t -> data -> data
    val add : t -> data -> unit
    val remove : t -> data -> unit
    val find : t -> data -> data [@@raises "Not_found"]
    val find_opt : t -> data -> data option
    val find_all : t -> data -> data list
    val mem : t -> data -> bool
    val iter : (data -> unit) -> t -> unit [@@calls]
    val fold : (data -> 'a -> 'a) -> t -> 'a -> 'a [@@calls]
    val count : t -> int
    val stats : t -> int * int * int * int * int * int
  end
  module Make (H : Hashtbl.HashedType) : S with type data = H.t
end

module Ephemeron : sig
  module type S = sig
    type key
    type !'a t
    val create : int -> 'a t
    val clear : 'a t -> unit
    val reset : 'a t -> unit
    val copy : 'a t -> 'a t
    val add : 'a t -> key -> 'a -> unit
    val remove : 'a t -> key -> unit
    val find : 'a t -> key -> 'a [@@raises "Not_found"]
    val find_opt : 'a t -> key -> 'a option
    val find_all : 'a t -> key -> 'a list
    val replace : 'a t -> key -> 'a -> unit
    val mem : 'a t -> key -> bool
    val iter : (key -> 'a -> unit) -> 'a t -> unit [@@calls]
    val filter_map_inplace : (key -> 'a -> 'a option) -> 'a t -> unit [@@calls]
    val fold : (key -> 'a -> 'b -> 'b) -> 'a t -> 'b -> 'b [@@calls]
    val length : 'a t -> int
    val stats : 'a t -> Hashtbl.statistics
    val to_seq : 'a t -> (key * 'a) Seq.t
    val to_seq_keys : 'a t -> key Seq.t
    val to_seq_values : 'a t -> 'a Seq.t
    val add_seq : 'a t -> (key * 'a) Seq.t -> unit
    val replace_seq : 'a t -> (key * 'a) Seq.t -> unit
    val of_seq : (key * 'a) Seq.t -> 'a t
    val clean : 'a t -> unit
    val stats_alive : 'a t -> Hashtbl.statistics
  end
  module type SeededS = sig
    type key
    type !'a t
    val create : ?random:bool -> int -> 'a t
    val clear : 'a t -> unit
    val reset : 'a t -> unit
    val copy : 'a t -> 'a t
    val add : 'a t -> key -> 'a -> unit
    val remove : 'a t -> key -> unit
    val find : 'a t -> key -> 'a [@@raises "Not_found"]
    val find_opt : 'a t -> key -> 'a option
    val find_all : 'a t -> key -> 'a list
    val replace : 'a t -> key -> 'a -> unit
    val mem : 'a t -> key -> bool
    val iter : (key -> 'a -> unit) -> 'a t -> unit [@@calls]
    val filter_map_inplace : (key -> 'a -> 'a option) -> 'a t -> unit [@@calls]
    val fold : (key -> 'a -> 'b -> 'b) -> 'a t -> 'b -> 'b [@@calls]
    val length : 'a t -> int
    val stats : 'a t -> Hashtbl.statistics
    val to_seq : 'a t -> (key * 'a) Seq.t
    val to_seq_keys : 'a t -> key Seq.t
    val to_seq_values : 'a t -> 'a Seq.t
    val add_seq : 'a t -> (key * 'a) Seq.t -> unit
    val replace_seq : 'a t -> (key * 'a) Seq.t -> unit
    val of_seq : (key * 'a) Seq.t -> 'a t
    val clean : 'a t -> unit
    val stats_alive : 'a t -> Hashtbl.statistics
  end
  module K1 : sig
    type ('k, 'd) t
    val create : unit -> ('k, 'd) t
    val get_key : ('k, 'd) t -> 'k option
    val get_key_copy : ('k, 'd) t -> 'k option
    val set_key : ('k, 'd) t -> 'k -> unit
    val unset_key : ('k, 'd) t -> unit
    val check_key : ('k, 'd) t -> bool
    val blit_key : ('k, 'a) t -> ('k, 'b) t -> unit
    val get_data : ('k, 'd) t -> 'd option
    val get_data_copy : ('k, 'd) t -> 'd option
    val set_data : ('k, 'd) t -> 'd -> unit
    val unset_data : ('k, 'd) t -> unit
    val check_data : ('k, 'd) t -> bool
    val blit_data : ('a, 'd) t -> ('b, 'd) t -> unit
    module Make (H : Hashtbl.HashedType) : S with type key = H.t
    module MakeSeeded (H : Hashtbl.SeededHashedType) : SeededS with type key = H.t
  end
  module K2 : sig
    type ('k1, 'k2, 'd) t
    val create : unit -> ('k1, 'k2, 'd) t
    val get_key1 : ('k1, 'k2, 'd) t -> 'k1 option
    val get_key1_copy : ('k1, 'k2, 'd) t -> 'k1 option
    val set_key1 : ('k1, 'k2, 'd) t -> 'k1 -> unit
    val unset_key1 : ('k1, 'k2, 'd) t -> unit
    val check_key1 : ('k1, 'k2, 'd) t -> bool
    val get_key2 : ('k1, 'k2, 'd) t -> 'k2 option
    val get_key2_copy : ('k1, 'k2, 'd) t -> 'k2 option
    val set_key2 : ('k1, 'k2, 'd) t -> 'k2 -> unit
    val unset_key2 : ('k1, 'k2, 'd) t -> unit
    val check_key2 : ('k1, 'k2, 'd) t -> bool
    val blit_key1 : ('k1, 'a, 'b) t -> ('k1, 'c, 'd) t -> unit
    val blit_key2 : ('a, 'k2, 'b) t -> ('c, 'k2, 'd) t -> unit
    val blit_key12 : ('k1, 'k2, 'a) t -> ('k1, 'k2, 'b) t -> unit
    val get_data : ('k1, 'k2, 'd) t -> 'd option
    val get_data_copy : ('k1, 'k2, 'd) t -> 'd option
    val set_data : ('k1, 'k2, 'd) t -> 'd -> unit
    val unset_data : ('k1, 'k2, 'd) t -> unit
    val check_data : ('k1, 'k2, 'd) t -> bool
    val blit_data : ('k1, 'k2, 'd) t -> ('k1, 'k2, 'd) t -> unit
    module Make (H1 : Hashtbl.HashedType) (H2 : Hashtbl.HashedType) : S with type key = H1.t * H2.t
    module MakeSeeded (H1 : Hashtbl.SeededHashedType) (H2 : Hashtbl.SeededHashedType) : SeededS with type key = H1.t * H2.t
  end
  module Kn : sig
    type ('k, 'd) t
    val create : int -> ('k, 'd) t [@@raises "Invalid_argument"]
    val get_key : ('k, 'd) t -> int -> 'k option [@@raises "Invalid_argument"]
    val get_key_copy : ('k, 'd) t -> int -> 'k option [@@raises "Invalid_argument"]
    val set_key : ('k, 'd) t -> int -> 'k -> unit [@@raises "Invalid_argument"]
    val unset_key : ('k, 'd) t -> int -> unit [@@raises "Invalid_argument"]
    val check_key : ('k, 'd) t -> int -> bool [@@raises "Invalid_argument"]
    val blit_key : ('k, 'a) t -> int -> ('k, 'b) t -> int -> int -> unit [@@raises "Invalid_argument"]
    val get_data : ('k, 'd) t -> 'd option
    val get_data_copy : ('k, 'd) t -> 'd option
    val set_data : ('k, 'd) t -> 'd -> unit
    val unset_data : ('k, 'd) t -> unit
    val check_data : ('k, 'd) t -> bool
    val blit_data : ('k, 'd) t -> ('k, 'd) t -> unit
    module Make (H : Hashtbl.HashedType) : S with type key = H.t array
    module MakeSeeded (H : Hashtbl.SeededHashedType) : SeededS with type key = H.t array
  end
end

module Bigarray : sig
  type float32_elt = Float32_elt
  type float64_elt = Float64_elt
  type int8_signed_elt = Int8_signed_elt
  type int8_unsigned_elt = Int8_unsigned_elt
  type int16_signed_elt = Int16_signed_elt
  type int16_unsigned_elt = Int16_unsigned_elt
  type int32_elt = Int32_elt
  type int64_elt = Int64_elt
  type int_elt = Int_elt
  type nativeint_elt = Nativeint_elt
  type complex32_elt = Complex32_elt
  type complex64_elt = Complex64_elt
  type ('a, 'b) kind = Float32 : (float, float32_elt) kind | Float64 : (float, float64_elt) kind | Int8_signed : (int, int8_signed_elt) kind | Int8_unsigned : (int, int8_unsigned_elt) kind | Int16_signed : (int, int16_signed_elt) kind | Int16_unsigned : (int, int16_unsigned_elt) kind | Int32 : (int32, int32_elt) kind | Int64 : (int64, int64_elt) kind | Int : (int, int_elt) kind | Nativeint : (nativeint, nativeint_elt) kind | Complex32 : (Complex.t, complex32_elt) kind | Complex64 : (Complex.t, complex64_elt) kind | Char : (char, int8_unsigned_elt) kind
  val float32 : (float, float32_elt) kind
  val float64 : (float, float64_elt) kind
  val complex32 : (Complex.t, complex32_elt) kind
  val complex64 : (Complex.t, complex64_elt) kind
  val int8_signed : (int, int8_signed_elt) kind
  val int8_unsigned : (int, int8_unsigned_elt) kind
  val int16_signed : (int, int16_signed_elt) kind
  val int16_unsigned : (int, int16_unsigned_elt) kind
  val int : (int, int_elt) kind
  val int32 : (int32, int32_elt) kind
  val int64 : (int64, int64_elt) kind
  val nativeint : (nativeint, nativeint_elt) kind
  val char : (char, int8_unsigned_elt) kind
  val kind_size_in_bytes : ('a, 'b) kind -> int
  type c_layout = C_layout_typ
  type fortran_layout = Fortran_layout_typ
  type 'a layout = C_layout : c_layout layout | Fortran_layout : fortran_layout layout
  val c_layout : c_layout layout
  val fortran_layout : fortran_layout layout
  module Genarray : sig
    type ('a, 'b, 'c) t
    val create : ('a, 'b) kind -> 'c layout -> int array -> ('a, 'b, 'c) t [@@raises "Invalid_argument"]
    val init : ('a, 'b) kind -> 'c layout -> int array -> (int array -> 'a) -> ('a, 'b, 'c) t [@@raises "Invalid_argument"] [@@calls]
    val num_dims : ('a, 'b, 'c) t -> int
    val dims : ('a, 'b, 'c) t -> int array
    val nth_dim : ('a, 'b, 'c) t -> int -> int [@@raises "Invalid_argument"]
    val kind : ('a, 'b, 'c) t -> ('a, 'b) kind
    val layout : ('a, 'b, 'c) t -> 'c layout
    val change_layout : ('a, 'b, 'c) t -> 'd layout -> ('a, 'b, 'd) t
    val size_in_bytes : ('a, 'b, 'c) t -> int
    val get : ('a, 'b, 'c) t -> int array -> 'a [@@raises "Invalid_argument"]
    val set : ('a, 'b, 'c) t -> int array -> 'a -> unit [@@raises "Invalid_argument"]
    val sub_left : ('a, 'b, c_layout) t -> int -> int -> ('a, 'b, c_layout) t [@@raises "Invalid_argument"]
    val sub_right : ('a, 'b, fortran_layout) t -> int -> int -> ('a, 'b, fortran_layout) t [@@raises "Invalid_argument"]
    val slice_left : ('a, 'b, c_layout) t -> int array -> ('a, 'b, c_layout) t [@@raises "Invalid_argument"]
    val slice_right : ('a, 'b, fortran_layout) t -> int array -> ('a, 'b, fortran_layout) t [@@raises "Invalid_argument"]
    val blit : ('a, 'b, 'c) t -> ('a, 'b, 'c) t -> unit [@@raises "Invalid_argument"]
    val fill : ('a, 'b, 'c) t -> 'a -> unit
  end
  module Array0 : sig
    type ('a, 'b, 'c) t
    val create : ('a, 'b) kind -> 'c layout -> ('a, 'b, 'c) t [@@raises "Invalid_argument"]
    val init : ('a, 'b) kind -> 'c layout -> 'a -> ('a, 'b, 'c) t [@@raises "Invalid_argument"]
    val kind : ('a, 'b, 'c) t -> ('a, 'b) kind
    val layout : ('a, 'b, 'c) t -> 'c layout
    val change_layout : ('a, 'b, 'c) t -> 'd layout -> ('a, 'b, 'd) t
    val size_in_bytes : ('a, 'b, 'c) t -> int
    val get : ('a, 'b, 'c) t -> 'a [@@raises "Invalid_argument"]
    val set : ('a, 'b, 'c) t -> 'a -> unit [@@raises "Invalid_argument"]
    val blit : ('a, 'b, 'c) t -> ('a, 'b, 'c) t -> unit [@@raises "Invalid_argument"]
    val fill : ('a, 'b, 'c) t -> 'a -> unit
    val of_value : ('a, 'b) kind -> 'c layout -> 'a -> ('a, 'b, 'c) t [@@raises "Invalid_argument"]
  end
  module Array1 : sig
    type ('a, 'b, 'c) t
    val create : ('a, 'b) kind -> 'c layout -> int -> ('a, 'b, 'c) t [@@raises "Invalid_argument"]
    val init : ('a, 'b) kind -> 'c layout -> int -> (int -> 'a) -> ('a, 'b, 'c) t [@@raises "Invalid_argument"] [@@calls]
    val dim : ('a, 'b, 'c) t -> int
    val kind : ('a, 'b, 'c) t -> ('a, 'b) kind
    val layout : ('a, 'b, 'c) t -> 'c layout
    val change_layout : ('a, 'b, 'c) t -> 'd layout -> ('a, 'b, 'd) t
    val size_in_bytes : ('a, 'b, 'c) t -> int
    val get : ('a, 'b, 'c) t -> int -> 'a [@@raises "Invalid_argument"]
    val set : ('a, 'b, 'c) t -> int -> 'a -> unit [@@raises "Invalid_argument"]
    val sub : ('a, 'b, 'c) t -> int -> int -> ('a, 'b, 'c) t [@@raises "Invalid_argument"]
    val slice : ('a, 'b, 'c) t -> int -> ('a, 'b, 'c) Array0.t [@@raises "Invalid_argument"]
    val blit : ('a, 'b, 'c) t -> ('a, 'b, 'c) t -> unit [@@raises "Invalid_argument"]
    val fill : ('a, 'b, 'c) t -> 'a -> unit
    val of_array : ('a, 'b) kind -> 'c layout -> 'a array -> ('a, 'b, 'c) t [@@raises "Invalid_argument"]
    val unsafe_get : ('a, 'b, 'c) t -> int -> 'a
    val unsafe_set : ('a, 'b, 'c) t -> int -> 'a -> unit
  end
  module Array2 : sig
    type ('a, 'b, 'c) t
    val create : ('a, 'b) kind -> 'c layout -> int -> int -> ('a, 'b, 'c) t [@@raises "Invalid_argument"]
    val init : ('a, 'b) kind -> 'c layout -> int -> int -> (int -> int -> 'a) -> ('a, 'b, 'c) t [@@raises "Invalid_argument"] [@@calls]
    val dim1 : ('a, 'b, 'c) t -> int
    val dim2 : ('a, 'b, 'c) t -> int
    val kind : ('a, 'b, 'c) t -> ('a, 'b) kind
    val layout : ('a, 'b, 'c) t -> 'c layout
    val change_layout : ('a, 'b, 'c) t -> 'd layout -> ('a, 'b, 'd) t
    val size_in_bytes : ('a, 'b, 'c) t -> int
    val get : ('a, 'b, 'c) t -> int -> int -> 'a [@@raises "Invalid_argument"]
    val set : ('a, 'b, 'c) t -> int -> int -> 'a -> unit [@@raises "Invalid_argument"]
    val sub_left : ('a, 'b, c_layout) t -> int -> int -> ('a, 'b, c_layout) t [@@raises "Invalid_argument"]
    val sub_right : ('a, 'b, fortran_layout) t -> int -> int -> ('a, 'b, fortran_layout) t [@@raises "Invalid_argument"]
    val slice_left : ('a, 'b, c_layout) t -> int -> ('a, 'b, c_layout) Array1.t [@@raises "Invalid_argument"]
    val slice_right : ('a, 'b, fortran_layout) t -> int -> ('a, 'b, fortran_layout) Array1.t [@@raises "Invalid_argument"]
    val blit : ('a, 'b, 'c) t -> ('a, 'b, 'c) t -> unit [@@raises "Invalid_argument"]
    val fill : ('a, 'b, 'c) t -> 'a -> unit
    val of_array : ('a, 'b) kind -> 'c layout -> 'a array array -> ('a, 'b, 'c) t [@@raises "Invalid_argument"]
    val unsafe_get : ('a, 'b, 'c) t -> int -> int -> 'a
    val unsafe_set : ('a, 'b, 'c) t -> int -> int -> 'a -> unit
  end
  module Array3 : sig
    type ('a, 'b, 'c) t
    val create : ('a, 'b) kind -> 'c layout -> int -> int -> int -> ('a, 'b, 'c) t [@@raises "Invalid_argument"]
    val init : ('a, 'b) kind -> 'c layout -> int -> int -> int -> (int -> int -> int -> 'a) -> ('a, 'b, 'c) t [@@raises "Invalid_argument"] [@@calls]
    val dim1 : ('a, 'b, 'c) t -> int
    val dim2 : ('a, 'b, 'c) t -> int
    val dim3 : ('a, 'b, 'c) t -> int
    val kind : ('a, 'b, 'c) t -> ('a, 'b) kind
    val layout : ('a, 'b, 'c) t -> 'c layout
    val change_layout : ('a, 'b, 'c) t -> 'd layout -> ('a, 'b, 'd) t
    val size_in_bytes : ('a, 'b, 'c) t -> int
    val get : ('a, 'b, 'c) t -> int -> int -> int -> 'a [@@raises "Invalid_argument"]
    val set : ('a, 'b, 'c) t -> int -> int -> int -> 'a -> unit [@@raises "Invalid_argument"]
    val sub_left : ('a, 'b, c_layout) t -> int -> int -> ('a, 'b, c_layout) t [@@raises "Invalid_argument"]
    val sub_right : ('a, 'b, fortran_layout) t -> int -> int -> ('a, 'b, fortran_layout) t [@@raises "Invalid_argument"]
    val slice_left_1 : ('a, 'b, c_layout) t -> int -> int -> ('a, 'b, c_layout) Array1.t [@@raises "Invalid_argument"]
    val slice_right_1 : ('a, 'b, fortran_layout) t -> int -> int -> ('a, 'b, fortran_layout) Array1.t [@@raises "Invalid_argument"]
    val slice_left_2 : ('a, 'b, c_layout) t -> int -> ('a, 'b, c_layout) Array2.t [@@raises "Invalid_argument"]
    val slice_right_2 : ('a, 'b, fortran_layout) t -> int -> ('a, 'b, fortran_layout) Array2.t [@@raises "Invalid_argument"]
    val blit : ('a, 'b, 'c) t -> ('a, 'b, 'c) t -> unit [@@raises "Invalid_argument"]
    val fill : ('a, 'b, 'c) t -> 'a -> unit
    val of_array : ('a, 'b) kind -> 'c layout -> 'a array array array -> ('a, 'b, 'c) t [@@raises "Invalid_argument"]
    val unsafe_get : ('a, 'b, 'c) t -> int -> int -> int -> 'a
    val unsafe_set : ('a, 'b, 'c) t -> int -> int -> int -> 'a -> unit
  end
  val genarray_of_array0 : ('a, 'b, 'c) Array0.t -> ('a, 'b, 'c) Genarray.t
  val genarray_of_array1 : ('a, 'b, 'c) Array1.t -> ('a, 'b, 'c) Genarray.t
  val genarray_of_array2 : ('a, 'b, 'c) Array2.t -> ('a, 'b, 'c) Genarray.t
  val genarray_of_array3 : ('a, 'b, 'c) Array3.t -> ('a, 'b, 'c) Genarray.t
  val array0_of_genarray : ('a, 'b, 'c) Genarray.t -> ('a, 'b, 'c) Array0.t [@@raises "Invalid_argument"]
  val array1_of_genarray : ('a, 'b, 'c) Genarray.t -> ('a, 'b, 'c) Array1.t [@@raises "Invalid_argument"]
  val array2_of_genarray : ('a, 'b, 'c) Genarray.t -> ('a, 'b, 'c) Array2.t [@@raises "Invalid_argument"]
  val array3_of_genarray : ('a, 'b, 'c) Genarray.t -> ('a, 'b, 'c) Array3.t [@@raises "Invalid_argument"]
  val reshape : ('a, 'b, 'c) Genarray.t -> int array -> ('a, 'b, 'c) Genarray.t [@@raises "Invalid_argument"]
  val reshape_0 : ('a, 'b, 'c) Genarray.t -> ('a, 'b, 'c) Array0.t [@@raises "Invalid_argument"]
  val reshape_1 : ('a, 'b, 'c) Genarray.t -> int -> ('a, 'b, 'c) Array1.t [@@raises "Invalid_argument"]
  val reshape_2 : ('a, 'b, 'c) Genarray.t -> int -> int -> ('a, 'b, 'c) Array2.t [@@raises "Invalid_argument"]
  val reshape_3 : ('a, 'b, 'c) Genarray.t -> int -> int -> int -> ('a, 'b, 'c) Array3.t [@@raises "Invalid_argument"]
end
