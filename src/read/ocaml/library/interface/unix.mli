(* The libraries `unix` and `threads`. *)

module Unix : sig
  type error = E2BIG | EACCES | EAGAIN | EBADF | EBUSY | ECHILD | EDEADLK | EDOM | EEXIST | EFAULT | EFBIG | EINTR | EINVAL | EIO | EISDIR | EMFILE | EMLINK | ENAMETOOLONG | ENFILE | ENODEV | ENOENT | ENOEXEC | ENOLCK | ENOMEM | ENOSPC | ENOSYS | ENOTDIR | ENOTEMPTY | ENOTTY | ENXIO | EPERM | EPIPE | ERANGE | EROFS | ESPIPE | ESRCH | EXDEV | EWOULDBLOCK | EINPROGRESS | EALREADY | ENOTSOCK | EDESTADDRREQ | EMSGSIZE | EPROTOTYPE | ENOPROTOOPT | EPROTONOSUPPORT | ESOCKTNOSUPPORT | EOPNOTSUPP | EPFNOSUPPORT | EAFNOSUPPORT | EADDRINUSE | EADDRNOTAVAIL | ENETDOWN | ENETUNREACH | ENETRESET | ECONNABORTED | ECONNRESET | ENOBUFS | EISCONN | ENOTCONN | ESHUTDOWN | ETOOMANYREFS | ETIMEDOUT | ECONNREFUSED | EHOSTDOWN | EHOSTUNREACH | ELOOP | EOVERFLOW | EUNKNOWNERR of int
  exception Unix_error of error * string * string
  val error_message : error -> string
  val handle_unix_error : ('a -> 'b) -> 'a -> 'b
  val environment : unit -> string array
  val unsafe_environment : unit -> string array
  val getenv : string -> string [@@raises "Not_found"]
  val unsafe_getenv : string -> string [@@raises "Not_found"]
  val putenv : string -> string -> unit [@@raises "Unix_error"]
  type process_status = WEXITED of int | WSIGNALED of int | WSTOPPED of int
  type wait_flag = WNOHANG | WUNTRACED
  val execv : string -> string array -> 'a [@@raises "Unix_error"] [@@ends]
  val execve : string -> string array -> string array -> 'a [@@raises "Unix_error"] [@@ends]
  val execvp : string -> string array -> 'a [@@raises "Unix_error"] [@@ends]
  val execvpe : string -> string array -> string array -> 'a [@@raises "Unix_error"] [@@ends]
  val fork : unit -> int [@@raises "Unix_error"]
  val wait : unit -> int * process_status [@@raises "Unix_error"]
  val waitpid : wait_flag list -> int -> int * process_status [@@raises "Unix_error"]
  val system : string -> process_status [@@raises "Unix_error"]
  val _exit : int -> 'a [@@ends]
  val getpid : unit -> int
  val getppid : unit -> int
  val nice : int -> int [@@raises "Unix_error"]
  type file_descr
  val stdin : file_descr
  val stdout : file_descr
  val stderr : file_descr
  type open_flag = O_RDONLY | O_WRONLY | O_RDWR | O_NONBLOCK | O_APPEND | O_CREAT | O_TRUNC | O_EXCL | O_NOCTTY | O_DSYNC | O_SYNC | O_RSYNC | O_SHARE_DELETE | O_CLOEXEC | O_KEEPEXEC
  type file_perm = int
  val openfile : string -> open_flag list -> file_perm -> file_descr [@@raises "Unix_error"]
  val close : file_descr -> unit
  val fsync : file_descr -> unit [@@raises "Unix_error"]
  val read : file_descr -> bytes -> int -> int -> int [@@raises "Unix_error"] [@@raises "Invalid_argument unless range 2 3 4"]
  val write : file_descr -> bytes -> int -> int -> int [@@raises "Unix_error"] [@@raises "Invalid_argument unless range 2 3 4"]
  val single_write : file_descr -> bytes -> int -> int -> int [@@raises "Unix_error"] [@@raises "Invalid_argument unless range 2 3 4"]
  val write_substring : file_descr -> string -> int -> int -> int [@@raises "Unix_error"] [@@raises "Invalid_argument unless range 2 3 4"]
  val single_write_substring : file_descr -> string -> int -> int -> int [@@raises "Unix_error"] [@@raises "Invalid_argument unless range 2 3 4"]
  val in_channel_of_descr : file_descr -> in_channel [@@raises "Unix_error"]
  val out_channel_of_descr : file_descr -> out_channel [@@raises "Unix_error"]
  val descr_of_in_channel : in_channel -> file_descr [@@raises "Sys_error"]
  val descr_of_out_channel : out_channel -> file_descr [@@raises "Sys_error"]
  type seek_command = SEEK_SET | SEEK_CUR | SEEK_END
  val lseek : file_descr -> int -> seek_command -> int [@@raises "Unix_error"]
  val truncate : string -> int -> unit [@@raises "Unix_error"]
  val ftruncate : file_descr -> int -> unit [@@raises "Unix_error"]
  type file_kind = S_REG | S_DIR | S_CHR | S_BLK | S_LNK | S_FIFO | S_SOCK
  type stats = { st_dev : int; st_ino : int; st_kind : file_kind; st_perm : file_perm; st_nlink : int; st_uid : int; st_gid : int; st_rdev : int; st_size : int; st_atime : float; st_mtime : float; st_ctime : float }
  val stat : string -> stats [@@raises "Unix_error"]
  val lstat : string -> stats [@@raises "Unix_error"]
  val fstat : file_descr -> stats [@@raises "Unix_error"]
  val isatty : file_descr -> bool
  module LargeFile : sig
    val lseek : file_descr -> int64 -> seek_command -> int64 [@@raises "Unix_error"]
    val truncate : string -> int64 -> unit [@@raises "Unix_error"]
    val ftruncate : file_descr -> int64 -> unit [@@raises "Unix_error"]
    type stats = { st_dev : int; st_ino : int; st_kind : file_kind; st_perm : file_perm; st_nlink : int; st_uid : int; st_gid : int; st_rdev : int; st_size : int64; st_atime : float; st_mtime : float; st_ctime : float }
    val stat : string -> stats [@@raises "Unix_error"]
    val lstat : string -> stats [@@raises "Unix_error"]
    val fstat : file_descr -> stats [@@raises "Unix_error"]
  end
  val map_file : file_descr -> ?pos:int64 -> ('a, 'b) Bigarray.kind -> 'c Bigarray.layout -> bool -> int array -> ('a, 'b, 'c) Bigarray.Genarray.t [@@raises "Unix_error"] [@@raises "Failure"] [@@raises "Invalid_argument"]
  val unlink : string -> unit [@@raises "Unix_error"]
  val rename : string -> string -> unit [@@raises "Unix_error"]
  val link : ?follow:bool -> string -> string -> unit [@@raises "Unix_error"]
  val realpath : string -> string [@@raises "Unix_error"]
  type access_permission = R_OK | W_OK | X_OK | F_OK
  val chmod : string -> file_perm -> unit [@@raises "Unix_error"]
  val fchmod : file_descr -> file_perm -> unit [@@raises "Unix_error"]
  val chown : string -> int -> int -> unit [@@raises "Unix_error"]
  val fchown : file_descr -> int -> int -> unit [@@raises "Unix_error"]
  val umask : int -> int
  val access : string -> access_permission list -> unit [@@raises "Unix_error"]
  val dup : ?cloexec:bool -> file_descr -> file_descr [@@raises "Unix_error"]
  val dup2 : ?cloexec:bool -> file_descr -> file_descr -> unit [@@raises "Unix_error"]
  val set_nonblock : file_descr -> unit [@@raises "Unix_error"]
  val clear_nonblock : file_descr -> unit [@@raises "Unix_error"]
  val set_close_on_exec : file_descr -> unit [@@raises "Unix_error"]
  val clear_close_on_exec : file_descr -> unit [@@raises "Unix_error"]
  val mkdir : string -> file_perm -> unit [@@raises "Unix_error"]
  val rmdir : string -> unit [@@raises "Unix_error"]
  val chdir : string -> unit [@@raises "Unix_error"]
  val getcwd : unit -> string [@@raises "Unix_error"]
  val chroot : string -> unit [@@raises "Unix_error"]
  type dir_handle
  val opendir : string -> dir_handle [@@raises "Unix_error"]
  val readdir : dir_handle -> string [@@raises "Unix_error"] [@@raises "End_of_file"]
  val rewinddir : dir_handle -> unit [@@raises "Unix_error"]
  val closedir : dir_handle -> unit
  val pipe : ?cloexec:bool -> unit -> file_descr * file_descr [@@raises "Unix_error"]
  val mkfifo : string -> file_perm -> unit [@@raises "Unix_error"]
  val create_process : string -> string array -> file_descr -> file_descr -> file_descr -> int [@@raises "Unix_error"]
  val create_process_env : string -> string array -> string array -> file_descr -> file_descr -> file_descr -> int [@@raises "Unix_error"]
  val open_process_in : string -> in_channel [@@raises "Unix_error"]
  val open_process_out : string -> out_channel [@@raises "Unix_error"]
  val open_process : string -> in_channel * out_channel [@@raises "Unix_error"]
  val open_process_full : string -> string array -> in_channel * out_channel * in_channel [@@raises "Unix_error"]
  val open_process_args_in : string -> string array -> in_channel [@@raises "Unix_error"]
  val open_process_args_out : string -> string array -> out_channel [@@raises "Unix_error"]
  val open_process_args : string -> string array -> in_channel * out_channel [@@raises "Unix_error"]
  val open_process_args_full : string -> string array -> string array -> in_channel * out_channel * in_channel [@@raises "Unix_error"]
  val process_in_pid : in_channel -> int [@@raises "Unix_error"]
  val process_out_pid : out_channel -> int [@@raises "Unix_error"]
  val process_pid : in_channel * out_channel -> int [@@raises "Unix_error"]
  val process_full_pid : in_channel * out_channel * in_channel -> int [@@raises "Unix_error"]
  val close_process_in : in_channel -> process_status
  val close_process_out : out_channel -> process_status
  val close_process : in_channel * out_channel -> process_status
  val close_process_full : in_channel * out_channel * in_channel -> process_status
  val symlink : ?to_dir:bool -> string -> string -> unit [@@raises "Unix_error"]
  val has_symlink : unit -> bool
  val readlink : string -> string [@@raises "Unix_error"]
  val select : file_descr list -> file_descr list -> file_descr list -> float -> file_descr list * file_descr list * file_descr list [@@raises "Unix_error"]
  type lock_command = F_ULOCK | F_LOCK | F_TLOCK | F_TEST | F_RLOCK | F_TRLOCK
  val lockf : file_descr -> lock_command -> int -> unit [@@raises "Unix_error"]
  val kill : int -> int -> unit [@@raises "Unix_error"]
  type sigprocmask_command = SIG_SETMASK | SIG_BLOCK | SIG_UNBLOCK
  val sigprocmask : sigprocmask_command -> int list -> int list [@@raises "Unix_error"]
  val sigpending : unit -> int list
  val sigsuspend : int list -> unit [@@raises "Unix_error"]
  val pause : unit -> unit
  type process_times = { tms_utime : float; tms_stime : float; tms_cutime : float; tms_cstime : float }
  type tm = { tm_sec : int; tm_min : int; tm_hour : int; tm_mday : int; tm_mon : int; tm_year : int; tm_wday : int; tm_yday : int; tm_isdst : bool }
  val time : unit -> float
  val gettimeofday : unit -> float
  val gmtime : float -> tm [@@raises "Unix_error"]
  val localtime : float -> tm [@@raises "Unix_error"]
  val mktime : tm -> float * tm [@@raises "Unix_error"]
  val alarm : int -> int
  val sleep : int -> unit
  val sleepf : float -> unit
  val times : unit -> process_times
  val utimes : string -> float -> float -> unit [@@raises "Unix_error"]
  type interval_timer = ITIMER_REAL | ITIMER_VIRTUAL | ITIMER_PROF
  type interval_timer_status = { it_interval : float; it_value : float }
  val getitimer : interval_timer -> interval_timer_status [@@raises "Unix_error"]
  val setitimer : interval_timer -> interval_timer_status -> interval_timer_status [@@raises "Unix_error"]
  val getuid : unit -> int
  val geteuid : unit -> int
  val setuid : int -> unit [@@raises "Unix_error"]
  val getgid : unit -> int
  val getegid : unit -> int
  val setgid : int -> unit [@@raises "Unix_error"]
  val getgroups : unit -> int array [@@raises "Unix_error"]
  val setgroups : int array -> unit [@@raises "Unix_error"]
  val initgroups : string -> int -> unit [@@raises "Unix_error"]
  type passwd_entry = { pw_name : string; pw_passwd : string; pw_uid : int; pw_gid : int; pw_gecos : string; pw_dir : string; pw_shell : string }
  type group_entry = { gr_name : string; gr_passwd : string; gr_gid : int; gr_mem : string array }
  val getlogin : unit -> string [@@raises "Unix_error"]
  val getpwnam : string -> passwd_entry [@@raises "Not_found"]
  val getgrnam : string -> group_entry [@@raises "Not_found"]
  val getpwuid : int -> passwd_entry [@@raises "Not_found"]
  val getgrgid : int -> group_entry [@@raises "Not_found"]
  type inet_addr
  val inet_addr_of_string : string -> inet_addr [@@raises "Failure"]
  val string_of_inet_addr : inet_addr -> string
  val inet_addr_any : inet_addr
  val inet_addr_loopback : inet_addr
  val inet6_addr_any : inet_addr
  val inet6_addr_loopback : inet_addr
  val is_inet6_addr : inet_addr -> bool
  type socket_domain = PF_UNIX | PF_INET | PF_INET6
  type socket_type = SOCK_STREAM | SOCK_DGRAM | SOCK_RAW | SOCK_SEQPACKET
  type sockaddr = ADDR_UNIX of string | ADDR_INET of inet_addr * int
  val socket : ?cloexec:bool -> socket_domain -> socket_type -> int -> file_descr [@@raises "Unix_error"]
  val domain_of_sockaddr : sockaddr -> socket_domain
  val socketpair : ?cloexec:bool -> socket_domain -> socket_type -> int -> file_descr * file_descr [@@raises "Unix_error"]
  val accept : ?cloexec:bool -> file_descr -> file_descr * sockaddr [@@raises "Unix_error"]
  val bind : file_descr -> sockaddr -> unit [@@raises "Unix_error"]
  val connect : file_descr -> sockaddr -> unit [@@raises "Unix_error"]
  val listen : file_descr -> int -> unit [@@raises "Unix_error"]
  type shutdown_command = SHUTDOWN_RECEIVE | SHUTDOWN_SEND | SHUTDOWN_ALL
  val shutdown : file_descr -> shutdown_command -> unit [@@raises "Unix_error"]
  val getsockname : file_descr -> sockaddr [@@raises "Unix_error"]
  val getpeername : file_descr -> sockaddr [@@raises "Unix_error"]
  type msg_flag = MSG_OOB | MSG_DONTROUTE | MSG_PEEK
  val recv : file_descr -> bytes -> int -> int -> msg_flag list -> int [@@raises "Unix_error"] [@@raises "Invalid_argument unless range 2 3 4"]
  val recvfrom : file_descr -> bytes -> int -> int -> msg_flag list -> int * sockaddr [@@raises "Unix_error"] [@@raises "Invalid_argument unless range 2 3 4"]
  val send : file_descr -> bytes -> int -> int -> msg_flag list -> int [@@raises "Unix_error"] [@@raises "Invalid_argument unless range 2 3 4"]
  val send_substring : file_descr -> string -> int -> int -> msg_flag list -> int [@@raises "Unix_error"] [@@raises "Invalid_argument unless range 2 3 4"]
  val sendto : file_descr -> bytes -> int -> int -> msg_flag list -> sockaddr -> int [@@raises "Unix_error"] [@@raises "Invalid_argument unless range 2 3 4"]
  val sendto_substring : file_descr -> string -> int -> int -> msg_flag list -> sockaddr -> int [@@raises "Unix_error"] [@@raises "Invalid_argument unless range 2 3 4"]
  type socket_bool_option = SO_DEBUG | SO_BROADCAST | SO_REUSEADDR | SO_KEEPALIVE | SO_DONTROUTE | SO_OOBINLINE | SO_ACCEPTCONN | TCP_NODELAY | IPV6_ONLY | SO_REUSEPORT
  type socket_int_option = SO_SNDBUF | SO_RCVBUF | SO_ERROR | SO_TYPE | SO_RCVLOWAT | SO_SNDLOWAT
  type socket_optint_option = SO_LINGER
  type socket_float_option = SO_RCVTIMEO | SO_SNDTIMEO
  val getsockopt : file_descr -> socket_bool_option -> bool [@@raises "Unix_error"]
  val setsockopt : file_descr -> socket_bool_option -> bool -> unit [@@raises "Unix_error"]
  val getsockopt_int : file_descr -> socket_int_option -> int [@@raises "Unix_error"]
  val setsockopt_int : file_descr -> socket_int_option -> int -> unit [@@raises "Unix_error"]
  val getsockopt_optint : file_descr -> socket_optint_option -> int option [@@raises "Unix_error"]
  val setsockopt_optint : file_descr -> socket_optint_option -> int option -> unit [@@raises "Unix_error"]
  val getsockopt_float : file_descr -> socket_float_option -> float [@@raises "Unix_error"]
  val setsockopt_float : file_descr -> socket_float_option -> float -> unit [@@raises "Unix_error"]
  val getsockopt_error : file_descr -> error option [@@raises "Unix_error"]
  val open_connection : sockaddr -> in_channel * out_channel [@@raises "Unix_error"]
  val shutdown_connection : in_channel -> unit [@@raises "Unix_error"]
  val establish_server : (in_channel -> out_channel -> unit) -> sockaddr -> unit [@@raises "Unix_error"]
  type host_entry = { h_name : string; h_aliases : string array; h_addrtype : socket_domain; h_addr_list : inet_addr array }
  type protocol_entry = { p_name : string; p_aliases : string array; p_proto : int }
  type service_entry = { s_name : string; s_aliases : string array; s_port : int; s_proto : string }
  val gethostname : unit -> string
  val gethostbyname : string -> host_entry [@@raises "Not_found"]
  val gethostbyaddr : inet_addr -> host_entry [@@raises "Not_found"]
  val getprotobyname : string -> protocol_entry [@@raises "Not_found"]
  val getprotobynumber : int -> protocol_entry [@@raises "Not_found"]
  val getservbyname : string -> string -> service_entry [@@raises "Not_found"]
  val getservbyport : int -> string -> service_entry [@@raises "Not_found"]
  type addr_info = { ai_family : socket_domain; ai_socktype : socket_type; ai_protocol : int; ai_addr : sockaddr; ai_canonname : string }
  type getaddrinfo_option = AI_FAMILY of socket_domain | AI_SOCKTYPE of socket_type | AI_PROTOCOL of int | AI_NUMERICHOST | AI_CANONNAME | AI_PASSIVE
  val getaddrinfo : string -> string -> getaddrinfo_option list -> addr_info list
  type name_info = { ni_hostname : string; ni_service : string }
  type getnameinfo_option = NI_NOFQDN | NI_NUMERICHOST | NI_NAMEREQD | NI_NUMERICSERV | NI_DGRAM
  val getnameinfo : sockaddr -> getnameinfo_option list -> name_info [@@raises "Not_found"]
  type terminal_io = { mutable c_ignbrk : bool; mutable c_brkint : bool; mutable c_ignpar : bool; mutable c_parmrk : bool; mutable c_inpck : bool; mutable c_istrip : bool; mutable c_inlcr : bool; mutable c_igncr : bool; mutable c_icrnl : bool; mutable c_ixon : bool; mutable c_ixoff : bool; mutable c_opost : bool; mutable c_obaud : int; mutable c_ibaud : int; mutable c_csize : int; mutable c_cstopb : int; mutable c_cread : bool; mutable c_parenb : bool; mutable c_parodd : bool; mutable c_hupcl : bool; mutable c_clocal : bool; mutable c_isig : bool; mutable c_icanon : bool; mutable c_noflsh : bool; mutable c_echo : bool; mutable c_echoe : bool; mutable c_echok : bool; mutable c_echonl : bool; mutable c_vintr : char; mutable c_vquit : char; mutable c_verase : char; mutable c_vkill : char; mutable c_veof : char; mutable c_veol : char; mutable c_vmin : int; mutable c_vtime : int; mutable c_vstart : char; mutable c_vstop : char }
  val tcgetattr : file_descr -> terminal_io [@@raises "Unix_error"]
  type setattr_when = TCSANOW | TCSADRAIN | TCSAFLUSH
  val tcsetattr : file_descr -> setattr_when -> terminal_io -> unit [@@raises "Unix_error"]
  val tcsendbreak : file_descr -> int -> unit [@@raises "Unix_error"]
  val tcdrain : file_descr -> unit [@@raises "Unix_error"]
  type flush_queue = TCIFLUSH | TCOFLUSH | TCIOFLUSH
  val tcflush : file_descr -> flush_queue -> unit [@@raises "Unix_error"]
  type flow_action = TCOOFF | TCOON | TCIOFF | TCION
  val tcflow : file_descr -> flow_action -> unit [@@raises "Unix_error"]
  val setsid : unit -> int [@@raises "Unix_error"]
end

module Thread : sig
  type t
  val create : ('a -> 'b) -> 'a -> t [@@raises "Sys_error"]
  val self : unit -> t
  val id : t -> int
  val exit : unit -> unit [@@ends]
  val kill : t -> unit [@@raises "Invalid_argument"]
  val delay : float -> unit [@@raises "Unix.Unix_error"]
  val join : t -> unit
  val yield : unit -> unit
  val wait_read : Unix.file_descr -> unit
  val wait_write : Unix.file_descr -> unit
  val wait_timed_read : Unix.file_descr -> float -> bool [@@raises "Unix.Unix_error"]
  val wait_timed_write : Unix.file_descr -> float -> bool [@@raises "Unix.Unix_error"]
  val select : Unix.file_descr list -> Unix.file_descr list -> Unix.file_descr list -> float -> Unix.file_descr list * Unix.file_descr list * Unix.file_descr list [@@raises "Unix.Unix_error"]
  val wait_pid : int -> int * Unix.process_status [@@raises "Unix.Unix_error"]
  val sigmask : Unix.sigprocmask_command -> int list -> int list [@@raises "Sys_error"]
  val wait_signal : int list -> int [@@raises "Sys_error"]
end

module Mutex : sig
  type t
  val create : unit -> t
  val lock : t -> unit
  val try_lock : t -> bool
  val unlock : t -> unit
  val protect : t -> (unit -> 'a) -> 'a [@@since "5.1"]
end

module Condition : sig
  type t
  val create : unit -> t
  val wait : t -> Mutex.t -> unit
  val signal : t -> unit
  val broadcast : t -> unit
end

module Semaphore : sig
  module Counting : sig
    type t
    val make : int -> t [@@raises "Invalid_argument unless between 1 0 4611686018427387903"]
    val release : t -> unit
    val acquire : t -> unit
    val try_acquire : t -> bool
    val get_value : t -> int
  end
  module Binary : sig
    type t
    val make : bool -> t
    val release : t -> unit
    val acquire : t -> unit
    val try_acquire : t -> bool
  end
end

module Event : sig
  type 'a channel
  val new_channel : unit -> 'a channel
  type 'a event
  val send : 'a channel -> 'a -> unit event
  val receive : 'a channel -> 'a event
  val always : 'a -> 'a event
  val choose : 'a event list -> 'a event
  val wrap : 'a event -> ('a -> 'b) -> 'b event
  val wrap_abort : 'a event -> (unit -> unit) -> 'a event
  val guard : (unit -> 'a event) -> 'a event
  val sync : 'a event -> 'a
  val select : 'a event list -> 'a
  val poll : 'a event -> 'a option
end

module ThreadUnix : sig
  val execv : string -> string array -> unit [@@raises "Unix.Unix_error"] [@@ends]
  val execve : string -> string array -> string array -> unit [@@raises "Unix.Unix_error"] [@@ends]
  val execvp : string -> string array -> unit [@@raises "Unix.Unix_error"] [@@ends]
  val wait : unit -> int * Unix.process_status [@@raises "Unix.Unix_error"]
  val waitpid : Unix.wait_flag list -> int -> int * Unix.process_status [@@raises "Unix.Unix_error"]
  val system : string -> Unix.process_status [@@raises "Unix.Unix_error"]
  val read : Unix.file_descr -> bytes -> int -> int -> int [@@raises "Unix.Unix_error"] [@@raises "Invalid_argument unless range 2 3 4"]
  val write : Unix.file_descr -> bytes -> int -> int -> int [@@raises "Unix.Unix_error"] [@@raises "Invalid_argument unless range 2 3 4"]
  val write_substring : Unix.file_descr -> string -> int -> int -> int [@@raises "Unix.Unix_error"] [@@raises "Invalid_argument unless range 2 3 4"]
  val timed_read : Unix.file_descr -> bytes -> int -> int -> float -> int [@@raises "Unix.Unix_error"] [@@raises "Invalid_argument unless range 2 3 4"]
  val timed_write : Unix.file_descr -> bytes -> int -> int -> float -> int [@@raises "Unix.Unix_error"] [@@raises "Invalid_argument unless range 2 3 4"]
  val timed_write_substring : Unix.file_descr -> string -> int -> int -> float -> int [@@raises "Unix.Unix_error"] [@@raises "Invalid_argument unless range 2 3 4"]
  val select : Unix.file_descr list -> Unix.file_descr list -> Unix.file_descr list -> float -> Unix.file_descr list * Unix.file_descr list * Unix.file_descr list [@@raises "Unix.Unix_error"]
  val pipe : ?cloexec:bool -> unit -> Unix.file_descr * Unix.file_descr [@@raises "Unix.Unix_error"]
  val open_process_in : string -> in_channel [@@raises "Unix.Unix_error"]
  val open_process_out : string -> out_channel [@@raises "Unix.Unix_error"]
  val open_process : string -> in_channel * out_channel [@@raises "Unix.Unix_error"]
  val sleep : int -> unit
  val socket : ?cloexec:bool -> Unix.socket_domain -> Unix.socket_type -> int -> Unix.file_descr [@@raises "Unix.Unix_error"]
  val accept : ?cloexec:bool -> Unix.file_descr -> Unix.file_descr * Unix.sockaddr [@@raises "Unix.Unix_error"]
  val connect : Unix.file_descr -> Unix.sockaddr -> unit [@@raises "Unix.Unix_error"]
  val recv : Unix.file_descr -> bytes -> int -> int -> Unix.msg_flag list -> int [@@raises "Unix.Unix_error"] [@@raises "Invalid_argument unless range 2 3 4"]
  val recvfrom : Unix.file_descr -> bytes -> int -> int -> Unix.msg_flag list -> int * Unix.sockaddr [@@raises "Unix.Unix_error"] [@@raises "Invalid_argument unless range 2 3 4"]
  val send : Unix.file_descr -> bytes -> int -> int -> Unix.msg_flag list -> int [@@raises "Unix.Unix_error"] [@@raises "Invalid_argument unless range 2 3 4"]
  val send_substring : Unix.file_descr -> string -> int -> int -> Unix.msg_flag list -> int [@@raises "Unix.Unix_error"] [@@raises "Invalid_argument unless range 2 3 4"]
  val sendto : Unix.file_descr -> bytes -> int -> int -> Unix.msg_flag list -> Unix.sockaddr -> int [@@raises "Unix.Unix_error"] [@@raises "Invalid_argument unless range 2 3 4"]
  val sendto_substring : Unix.file_descr -> string -> int -> int -> Unix.msg_flag list -> Unix.sockaddr -> int [@@raises "Unix.Unix_error"] [@@raises "Invalid_argument unless range 2 3 4"]
  val open_connection : Unix.sockaddr -> in_channel * out_channel [@@raises "Unix.Unix_error"]
end
