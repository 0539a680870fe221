//! Names that OCaml always has in scope. One that the library lacks is not the user's mistake.

use crate::syntax::names::Space;

pub const VALUES: &str = "
    or & +. -. *. /. ** ~-. ~+. ^^ sqrt exp log log10
    expm1 log1p cos sin tan acos asin atan atan2 hypot cosh sinh tanh acosh asinh atanh ceil floor
    abs_float copysign mod_float frexp ldexp modf float float_of_int truncate int_of_float infinity
    neg_infinity nan max_float min_float epsilon_float classify_float int_of_char char_of_int
    bool_of_string bool_of_string_opt int_of_string int_of_string_opt string_of_float
    float_of_string float_of_string_opt stdin stdout stderr print_bytes print_float prerr_char
    prerr_bytes prerr_int prerr_float prerr_newline read_line read_int
    read_int_opt read_float read_float_opt open_out open_out_bin open_out_gen flush flush_all
    output output_char output_string output_bytes output_substring output_byte output_binary_int
    output_value seek_out pos_out out_channel_length close_out close_out_noerr set_binary_mode_out
    open_in open_in_bin open_in_gen input input_char input_line really_input really_input_string
    input_byte input_binary_int input_value seek_in pos_in in_channel_length close_in
    close_in_noerr set_binary_mode_in string_of_format format_of_string
    do_at_exit do_domain_local_at_exit valid_float_lexem unsafe_really_input exit __LOC__
    __FILE__ __LINE__ __MODULE__ __POS__ __FUNCTION__ __LOC_OF__ __LINE_OF__ __POS_OF__";

pub const CONSTRUCTORS: &str = "
    Sys_blocked_io Undefined_recursive_module FP_normal
    FP_subnormal FP_zero FP_infinite FP_nan Open_rdonly Open_wronly Open_append Open_creat
    Open_trunc Open_excl Open_binary Open_text Open_nonblock";

pub const TYPES: &str = "
    float bytes int32 int64 nativeint lazy_t floatarray iarray extension_constructor eff
    continuation in_channel out_channel open_flag fpclass format format4 format6";

/// With the libraries that come with the compiler, and the packages of specs/packages/.
pub const MODULES: &str = "
    Arg Array ArrayLabels Atomic Bigarray Bool Buffer Bytes BytesLabels Callback Char Complex
    Condition Digest Domain Dynarray Dynlink Effect Either Ephemeron Event Filename Float Format Fun
    Gc Hashtbl Iarray In_channel Int Int32 Int64 LargeFile Lazy Lexing List ListLabels Map Marshal
    MoreLabels Mutex Nativeint Obj Oo Option Out_channel Pair Parsing Pqueue Printexc Printf Queue
    Random Repr Result Runtime_events Scanf Semaphore Seq Set Stack StdLabels Stdlib Str String
    StringLabels Sys Thread Type Uchar Unit Unix UnixLabels Weak Backoff Multicore_magic";

/// The values of a module of OCaml 5 that the library may lack. An `open` hides these names too.
pub fn values_of(module: &str) -> &'static str {
    match module {
        "Stdlib" => VALUES,
        "Array" => "create create_float create_matrix make_float",
        "Obj" => {
            "abstract_tag add_offset closure_tag cont_tag custom_tag double_array_tag double_field double_tag
             dup extension_constructor field final_tag first_non_constant_constructor_tag forcing_tag
             forward_tag infix_tag int_tag is_block is_int last_non_constant_constructor_tag lazy_tag marshal
             new_block no_scan_tag obj object_tag out_of_heap_tag raw_field reachable_words set_double_field
             set_field set_raw_field set_tag string_tag tag truncate unaligned_tag unmarshal with_tag"
        }
        "Bool" => "hash of_string seeded_hash to_float",
        "Domain" => "count",
        "Hashtbl" => {
            "add add_seq clear copy create filter_map_inplace find find_all find_opt fold hash_param
             is_randomized iter length mem of_seq randomize rebuild remove replace replace_seq reset
             seeded_hash_param stats to_seq to_seq_keys to_seq_values"
        }
        "Int" => "of_float of_string to_float",
        "Int64" => {
            "abs add bits_of_float compare div equal float_of_bits format hash logand lognot logor logxor max
             max_int min min_int minus_one mul neg of_float of_int of_int32 of_nativeint of_string
             of_string_opt one pred rem seeded_hash shift_left shift_right shift_right_logical sub succ
             to_float to_int32 to_nativeint to_string unsigned_compare unsigned_div unsigned_rem
             unsigned_to_int zero"
        }
        "Printexc" => {
            "backtrace_slots backtrace_slots_of_raw_entry catch convert_raw_backtrace_slot
             default_uncaught_exception_handler exn_slot_id exn_slot_name get_raw_backtrace_next_slot
             get_raw_backtrace_slot print print_backtrace print_raw_backtrace raw_backtrace_entries
             raw_backtrace_length set_uncaught_exception_handler to_string_default use_printers
             string_of_extension_constructor"
        }
        "Random" => {
            "bits32 float full_init get_state int32 int32_in_range int64 int64_in_range
             nativebits nativeint nativeint_in_range set_state split"
        }
        "Random.State" => {
            "bits32 copy float int32 int32_in_range int64 int64_in_range int_in_range
             nativebits nativeint nativeint_in_range of_binary_string split
             to_binary_string"
        }
        "Sys" => {
            "argv catch_break chdir command development_version enable_runtime_warnings
             executable_name file_exists getcwd getenv getenv_opt interactive io_buffer_size
             is_directory is_regular_file max_floatarray_length mkdir ocaml_release poll_actions
             readdir remove rename rmdir runtime_parameters runtime_variant
             runtime_warnings_enabled set_signal sigabrt sigalrm sigbus sigchld sigcont sigfpe sighup
             sigill sigint sigkill signal sigpipe sigpoll sigprof sigquit sigsegv sigstop sigsys
             sigterm sigtrap sigtstp sigttin sigttou sigurg sigusr1 sigusr2 sigvtalrm sigxcpu sigxfsz
             time sigio sigwinch signal_of_int signal_to_int signal_to_string"
        }
        "Printf" => {
            "bprintf eprintf fprintf ibprintf ifprintf ikbprintf ikfprintf kbprintf kfprintf
             kprintf ksprintf"
        }
        "String" => {
            "blit capitalize capitalize_ascii cat compare concat contains contains_from copy
             create edit_distance empty ends_with escaped exists fill fold_left fold_right
             for_all get get_int16_be get_int16_le get_int16_ne get_int32_be get_int32_le
             get_int32_ne get_int64_be get_int64_le get_int64_ne get_int8 get_uint16_be
             get_uint16_le get_uint16_ne get_uint8 get_utf_16be_uchar get_utf_16le_uchar
             get_utf_8_uchar hash includes index index_from index_from_opt index_opt init
             is_empty is_valid_utf_16be is_valid_utf_16le is_valid_utf_8 iter iteri lowercase
             lowercase_ascii make map mapi of_bytes of_char of_seq rcontains_from rindex
             rindex_from rindex_from_opt rindex_opt seeded_hash set spellcheck split_on_char
             starts_with sub to_bytes to_seq to_seqi trim uncapitalize uncapitalize_ascii
             unsafe_blit unsafe_fill unsafe_get unsafe_set uppercase uppercase_ascii"
        }
        _ => "",
    }
}

/// The other names of such a module that the library lacks.
pub fn others_of(module: &str) -> &'static [(Space, &'static str)] {
    use Space::*;
    match module {
        "Array" => &[(Module, "Floatarray")],
        "Hashtbl" => &[
            (Module, "Make MakeSeeded"),
            (ModuleType, "S SeededS"),
            (Type, "t statistics"),
            (Field, "num_bindings num_buckets max_bucket_length bucket_histogram"),
        ],
        "Obj" => &[(Module, "Closure Ephemeron Extension_constructor"), (Type, "raw_data")],
        "Printexc" => &[
            (Module, "Slot"),
            (Type, "backtrace_slot location raw_backtrace_entry raw_backtrace_slot"),
            (Field, "filename line_number start_char end_char end_line end_col"),
        ],
        "Sys" => &[
            (Module, "Immediate64"),
            (Type, "extra_info extra_prefix ocaml_release_info signal signal_behavior"),
            (Constructor, "Plus Tilde Signal_default Signal_handle Signal_ignore"),
            (Field, "major minor patchlevel extra"),
        ],
        _ => &[],
    }
}
