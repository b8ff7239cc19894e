(* The modules that give labels to the functions of another. Each function keeps its model and its exceptions. *)

module ListLabels : sig
  include module type of List
  val compare_length_with : 'a list -> len:int -> int
  val init : len:int -> f:(int -> 'a) -> 'a list
  val equal : eq:('a -> 'a -> bool) -> 'a list -> 'a list -> bool
  val compare : cmp:('a -> 'a -> int) -> 'a list -> 'a list -> int
  val iter : f:('a -> unit) -> 'a list -> unit
  val iteri : f:(int -> 'a -> unit) -> 'a list -> unit
  val map : f:('a -> 'b) -> 'a list -> 'b list
  val mapi : f:(int -> 'a -> 'b) -> 'a list -> 'b list
  val rev_map : f:('a -> 'b) -> 'a list -> 'b list
  val filter_map : f:('a -> 'b option) -> 'a list -> 'b list
  val concat_map : f:('a -> 'b list) -> 'a list -> 'b list
  val fold_left_map : f:('a -> 'b -> 'a * 'c) -> init:'a -> 'b list -> 'a * 'c list
  val fold_left : f:('a -> 'b -> 'a) -> init:'a -> 'b list -> 'a
  val fold_right : f:('a -> 'b -> 'b) -> 'a list -> init:'b -> 'b
  val iter2 : f:('a -> 'b -> unit) -> 'a list -> 'b list -> unit
  val map2 : f:('a -> 'b -> 'c) -> 'a list -> 'b list -> 'c list
  val rev_map2 : f:('a -> 'b -> 'c) -> 'a list -> 'b list -> 'c list
  val fold_left2 : f:('a -> 'b -> 'c -> 'a) -> init:'a -> 'b list -> 'c list -> 'a
  val fold_right2 : f:('a -> 'b -> 'c -> 'c) -> 'a list -> 'b list -> init:'c -> 'c
  val for_all : f:('a -> bool) -> 'a list -> bool
  val exists : f:('a -> bool) -> 'a list -> bool
  val for_all2 : f:('a -> 'b -> bool) -> 'a list -> 'b list -> bool
  val exists2 : f:('a -> 'b -> bool) -> 'a list -> 'b list -> bool
  val mem : 'a -> set:'a list -> bool
  val memq : 'a -> set:'a list -> bool
  val find : f:('a -> bool) -> 'a list -> 'a
  val find_opt : f:('a -> bool) -> 'a list -> 'a option
  val find_map : f:('a -> 'b option) -> 'a list -> 'b option
  val filter : f:('a -> bool) -> 'a list -> 'a list
  val find_all : f:('a -> bool) -> 'a list -> 'a list
  val filteri : f:(int -> 'a -> bool) -> 'a list -> 'a list
  val partition : f:('a -> bool) -> 'a list -> 'a list * 'a list
  val partition_map : f:('a -> ('b, 'c) Either.t) -> 'a list -> 'b list * 'c list
  val mem_assoc : 'a -> map:('a * 'b) list -> bool
  val mem_assq : 'a -> map:('a * 'b) list -> bool
  val sort : cmp:('a -> 'a -> int) -> 'a list -> 'a list
  val stable_sort : cmp:('a -> 'a -> int) -> 'a list -> 'a list
  val fast_sort : cmp:('a -> 'a -> int) -> 'a list -> 'a list
  val sort_uniq : cmp:('a -> 'a -> int) -> 'a list -> 'a list
  val merge : cmp:('a -> 'a -> int) -> 'a list -> 'a list -> 'a list
end

module ArrayLabels : sig
  include module type of Array
  val init : int -> f:(int -> 'a) -> 'a array
  val make_matrix : dimx:int -> dimy:int -> 'a -> 'a array array
  val create_matrix : dimx:int -> dimy:int -> 'a -> 'a array array
  val sub : 'a array -> pos:int -> len:int -> 'a array
  val fill : 'a array -> pos:int -> len:int -> 'a -> unit
  val blit : src:'a array -> src_pos:int -> dst:'a array -> dst_pos:int -> len:int -> unit
  val iter : f:('a -> unit) -> 'a array -> unit
  val iteri : f:(int -> 'a -> unit) -> 'a array -> unit
  val map : f:('a -> 'b) -> 'a array -> 'b array
  val mapi : f:(int -> 'a -> 'b) -> 'a array -> 'b array
  val fold_left : f:('a -> 'b -> 'a) -> init:'a -> 'b array -> 'a
  val fold_left_map : f:('a -> 'b -> 'a * 'c) -> init:'a -> 'b array -> 'a * 'c array
  val fold_right : f:('b -> 'a -> 'a) -> 'b array -> init:'a -> 'a
  val iter2 : f:('a -> 'b -> unit) -> 'a array -> 'b array -> unit
  val map2 : f:('a -> 'b -> 'c) -> 'a array -> 'b array -> 'c array
  val for_all : f:('a -> bool) -> 'a array -> bool
  val exists : f:('a -> bool) -> 'a array -> bool
  val for_all2 : f:('a -> 'b -> bool) -> 'a array -> 'b array -> bool
  val exists2 : f:('a -> 'b -> bool) -> 'a array -> 'b array -> bool
  val mem : 'a -> set:'a array -> bool
  val memq : 'a -> set:'a array -> bool
  val find_opt : f:('a -> bool) -> 'a array -> 'a option
  val find_map : f:('a -> 'b option) -> 'a array -> 'b option
  val sort : cmp:('a -> 'a -> int) -> 'a array -> unit
  val stable_sort : cmp:('a -> 'a -> int) -> 'a array -> unit
  val fast_sort : cmp:('a -> 'a -> int) -> 'a array -> unit
end

module BytesLabels : sig
  include module type of Bytes
  val init : int -> f:(int -> char) -> bytes
  val sub : bytes -> pos:int -> len:int -> bytes
  val sub_string : bytes -> pos:int -> len:int -> string
  val extend : bytes -> left:int -> right:int -> bytes
  val fill : bytes -> pos:int -> len:int -> char -> unit
  val blit : src:bytes -> src_pos:int -> dst:bytes -> dst_pos:int -> len:int -> unit
  val blit_string : src:string -> src_pos:int -> dst:bytes -> dst_pos:int -> len:int -> unit
  val concat : sep:bytes -> bytes list -> bytes
  val iter : f:(char -> unit) -> bytes -> unit
  val iteri : f:(int -> char -> unit) -> bytes -> unit
  val map : f:(char -> char) -> bytes -> bytes
  val mapi : f:(int -> char -> char) -> bytes -> bytes
  val fold_left : f:('a -> char -> 'a) -> init:'a -> bytes -> 'a
  val fold_right : f:(char -> 'a -> 'a) -> bytes -> init:'a -> 'a
  val for_all : f:(char -> bool) -> bytes -> bool
  val exists : f:(char -> bool) -> bytes -> bool
  val split_on_char : sep:char -> bytes -> bytes list
  val unsafe_blit : src:bytes -> src_pos:int -> dst:bytes -> dst_pos:int -> len:int -> unit
  val unsafe_blit_string : src:string -> src_pos:int -> dst:bytes -> dst_pos:int -> len:int -> unit
  val unsafe_fill : bytes -> pos:int -> len:int -> char -> unit
end

module StringLabels : sig
  include module type of String
  val init : int -> f:(int -> char) -> string
  val concat : sep:string -> string list -> string
  val sub : string -> pos:int -> len:int -> string
  val split_on_char : sep:char -> string -> string list
  val map : f:(char -> char) -> string -> string
  val mapi : f:(int -> char -> char) -> string -> string
  val fold_left : f:('a -> char -> 'a) -> init:'a -> string -> 'a
  val fold_right : f:(char -> 'a -> 'a) -> string -> init:'a -> 'a
  val for_all : f:(char -> bool) -> string -> bool
  val exists : f:(char -> bool) -> string -> bool
  val iter : f:(char -> unit) -> string -> unit
  val iteri : f:(int -> char -> unit) -> string -> unit
  val blit : src:string -> src_pos:int -> dst:bytes -> dst_pos:int -> len:int -> unit
  val fill : bytes -> pos:int -> len:int -> char -> unit
  val unsafe_blit : src:string -> src_pos:int -> dst:bytes -> dst_pos:int -> len:int -> unit
  val unsafe_fill : bytes -> pos:int -> len:int -> char -> unit
end

module StdLabels : sig
  module Array = ArrayLabels
  module Bytes = BytesLabels
  module List = ListLabels
  module String = StringLabels
end

module MoreLabels : sig
  module Hashtbl : sig
    include module type of Hashtbl
    val add : ('a, 'b) t -> key:'a -> data:'b -> unit
    val replace : ('a, 'b) t -> key:'a -> data:'b -> unit
    val iter : f:(key:'a -> data:'b -> unit) -> ('a, 'b) t -> unit
    val filter_map_inplace : f:(key:'a -> data:'b -> 'b option) -> ('a, 'b) t -> unit
    val fold : f:(key:'a -> data:'b -> 'c -> 'c) -> ('a, 'b) t -> init:'c -> 'c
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
      val add : 'a t -> key:key -> data:'a -> unit
      val remove : 'a t -> key -> unit
      val find : 'a t -> key -> 'a [@@raises "Not_found"]
      val find_opt : 'a t -> key -> 'a option
      val find_all : 'a t -> key -> 'a list
      val replace : 'a t -> key:key -> data:'a -> unit
      val mem : 'a t -> key -> bool
      val iter : f:(key:key -> data:'a -> unit) -> 'a t -> unit
      val filter_map_inplace : f:(key:key -> data:'a -> 'a option) -> 'a t -> unit
      val fold : f:(key:key -> data:'a -> 'b -> 'b) -> 'a t -> init:'b -> 'b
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
      val add : 'a t -> key:key -> data:'a -> unit
      val remove : 'a t -> key -> unit
      val find : 'a t -> key -> 'a [@@raises "Not_found"]
      val find_opt : 'a t -> key -> 'a option
      val find_all : 'a t -> key -> 'a list
      val replace : 'a t -> key:key -> data:'a -> unit
      val mem : 'a t -> key -> bool
      val iter : f:(key:key -> data:'a -> unit) -> 'a t -> unit
      val filter_map_inplace : f:(key:key -> data:'a -> 'a option) -> 'a t -> unit
      val fold : f:(key:key -> data:'a -> 'b -> 'b) -> 'a t -> init:'b -> 'b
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
  end
  module Map : sig
    include module type of Map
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
      val add : key:key -> data:'a -> 'a t -> 'a t
      val update : key:key -> f:('a option -> 'a option) -> 'a t -> 'a t
      val singleton : key -> 'a -> 'a t
      val remove : key -> 'a t -> 'a t
      val merge : f:(key -> 'a option -> 'b option -> 'c option) -> 'a t -> 'b t -> 'c t
      val union : f:(key -> 'a -> 'a -> 'a option) -> 'a t -> 'a t -> 'a t
      val compare : cmp:('a -> 'a -> int) -> 'a t -> 'a t -> int
      val equal : cmp:('a -> 'a -> bool) -> 'a t -> 'a t -> bool
      val iter : f:(key:key -> data:'a -> unit) -> 'a t -> unit
      val fold : f:(key:key -> data:'a -> 'b -> 'b) -> 'a t -> init:'b -> 'b
      val for_all : f:(key -> 'a -> bool) -> 'a t -> bool
      val exists : f:(key -> 'a -> bool) -> 'a t -> bool
      val filter : f:(key -> 'a -> bool) -> 'a t -> 'a t
      val filter_map : f:(key -> 'a -> 'b option) -> 'a t -> 'b t
      val partition : f:(key -> 'a -> bool) -> 'a t -> 'a t * 'a t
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
      val find_first : f:(key -> bool) -> 'a t -> key * 'a [@@raises "Not_found"]
      val find_first_opt : f:(key -> bool) -> 'a t -> (key * 'a) option
      val find_last : f:(key -> bool) -> 'a t -> key * 'a [@@raises "Not_found"]
      val find_last_opt : f:(key -> bool) -> 'a t -> (key * 'a) option
      val map : f:('a -> 'b) -> 'a t -> 'b t
      val mapi : f:(key -> 'a -> 'b) -> 'a t -> 'b t
      val to_seq : 'a t -> (key * 'a) Seq.t
      val to_rev_seq : 'a t -> (key * 'a) Seq.t
      val to_seq_from : key -> 'a t -> (key * 'a) Seq.t
      val add_seq : (key * 'a) Seq.t -> 'a t -> 'a t
      val of_seq : (key * 'a) Seq.t -> 'a t
    end
    module Make (Ord : OrderedType) : S with type key = Ord.t
  end
  module Set : sig
    include module type of Set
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
      val iter : f:(elt -> unit) -> t -> unit
      val map : f:(elt -> elt) -> t -> t
      val fold : f:(elt -> 'a -> 'a) -> t -> init:'a -> 'a
      val for_all : f:(elt -> bool) -> t -> bool
      val exists : f:(elt -> bool) -> t -> bool
      val filter : f:(elt -> bool) -> t -> t
      val filter_map : f:(elt -> elt option) -> t -> t
      val partition : f:(elt -> bool) -> t -> t * t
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
      val find_first : f:(elt -> bool) -> t -> elt [@@raises "Not_found"]
      val find_first_opt : f:(elt -> bool) -> t -> elt option
      val find_last : f:(elt -> bool) -> t -> elt [@@raises "Not_found"]
      val find_last_opt : f:(elt -> bool) -> t -> elt option
      val of_list : elt list -> t
      val to_seq_from : elt -> t -> elt Seq.t
      val to_seq : t -> elt Seq.t
      val to_rev_seq : t -> elt Seq.t
      val add_seq : elt Seq.t -> t -> t
      val of_seq : elt Seq.t -> t
    end
    module Make (Ord : OrderedType) : S with type elt = Ord.t
  end
end

module UnixLabels : sig
  include module type of Unix
  module LargeFile : sig
    include module type of Unix.LargeFile
    val lseek : file_descr -> int64 -> mode:seek_command -> int64
    val truncate : string -> len:int64 -> unit
    val ftruncate : file_descr -> len:int64 -> unit
  end
  val execv : prog:string -> args:string array -> 'a
  val execve : prog:string -> args:string array -> env:string array -> 'a
  val execvp : prog:string -> args:string array -> 'a
  val execvpe : prog:string -> args:string array -> env:string array -> 'a
  val waitpid : mode:wait_flag list -> int -> int * process_status
  val openfile : string -> mode:open_flag list -> perm:file_perm -> file_descr
  val read : file_descr -> buf:bytes -> pos:int -> len:int -> int
  val write : file_descr -> buf:bytes -> pos:int -> len:int -> int
  val single_write : file_descr -> buf:bytes -> pos:int -> len:int -> int
  val write_substring : file_descr -> buf:string -> pos:int -> len:int -> int
  val single_write_substring : file_descr -> buf:string -> pos:int -> len:int -> int
  val lseek : file_descr -> int -> mode:seek_command -> int
  val truncate : string -> len:int -> unit
  val ftruncate : file_descr -> len:int -> unit
  val map_file : file_descr -> ?pos:int64 -> kind:('a, 'b) Bigarray.kind -> layout:'c Bigarray.layout -> shared:bool -> dims:int array -> ('a, 'b, 'c) Bigarray.Genarray.t
  val rename : src:string -> dst:string -> unit
  val link : ?follow:bool -> src:string -> dst:string -> unit
  val chmod : string -> perm:file_perm -> unit
  val fchmod : file_descr -> perm:file_perm -> unit
  val chown : string -> uid:int -> gid:int -> unit
  val fchown : file_descr -> uid:int -> gid:int -> unit
  val access : string -> perm:access_permission list -> unit
  val dup2 : ?cloexec:bool -> src:file_descr -> dst:file_descr -> unit
  val mkdir : string -> perm:file_perm -> unit
  val mkfifo : string -> perm:file_perm -> unit
  val create_process : prog:string -> args:string array -> stdin:file_descr -> stdout:file_descr -> stderr:file_descr -> int
  val create_process_env : prog:string -> args:string array -> env:string array -> stdin:file_descr -> stdout:file_descr -> stderr:file_descr -> int
  val open_process_full : string -> env:string array -> in_channel * out_channel * in_channel
  val symlink : ?to_dir:bool -> src:string -> dst:string -> unit
  val select : read:file_descr list -> write:file_descr list -> except:file_descr list -> timeout:float -> file_descr list * file_descr list * file_descr list
  val lockf : file_descr -> mode:lock_command -> len:int -> unit
  val kill : pid:int -> signal:int -> unit
  val sigprocmask : mode:sigprocmask_command -> int list -> int list
  val utimes : string -> access:float -> modif:float -> unit
  val socket : ?cloexec:bool -> domain:socket_domain -> kind:socket_type -> protocol:int -> file_descr
  val socketpair : ?cloexec:bool -> domain:socket_domain -> kind:socket_type -> protocol:int -> file_descr * file_descr
  val bind : file_descr -> addr:sockaddr -> unit
  val connect : file_descr -> addr:sockaddr -> unit
  val listen : file_descr -> max:int -> unit
  val shutdown : file_descr -> mode:shutdown_command -> unit
  val recv : file_descr -> buf:bytes -> pos:int -> len:int -> mode:msg_flag list -> int
  val recvfrom : file_descr -> buf:bytes -> pos:int -> len:int -> mode:msg_flag list -> int * sockaddr
  val send : file_descr -> buf:bytes -> pos:int -> len:int -> mode:msg_flag list -> int
  val send_substring : file_descr -> buf:string -> pos:int -> len:int -> mode:msg_flag list -> int
  val sendto : file_descr -> buf:bytes -> pos:int -> len:int -> mode:msg_flag list -> addr:sockaddr -> int
  val sendto_substring : file_descr -> buf:string -> pos:int -> len:int -> mode:msg_flag list -> sockaddr -> int
  val establish_server : (in_channel -> out_channel -> unit) -> addr:sockaddr -> unit
  val getservbyname : string -> protocol:string -> service_entry
  val getservbyport : int -> protocol:string -> service_entry
  val tcsetattr : file_descr -> mode:setattr_when -> terminal_io -> unit
  val tcsendbreak : file_descr -> duration:int -> unit
  val tcflush : file_descr -> mode:flush_queue -> unit
  val tcflow : file_descr -> mode:flow_action -> unit
end
