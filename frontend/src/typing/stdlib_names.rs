//! Names that OCaml always has in scope. One that the library lacks is not the user's mistake.

pub const VALUES: &str = "
    or & +. -. *. /. ** ~-. ~+. ^^ sqrt exp log log10
    expm1 log1p cos sin tan acos asin atan atan2 hypot cosh sinh tanh acosh asinh atanh ceil floor
    abs_float copysign mod_float frexp ldexp modf float float_of_int truncate int_of_float infinity
    neg_infinity nan max_float min_float epsilon_float classify_float int_of_char char_of_int
    bool_of_string bool_of_string_opt int_of_string int_of_string_opt string_of_float
    float_of_string float_of_string_opt stdin stdout stderr print_bytes print_float prerr_char
    prerr_string prerr_bytes prerr_int prerr_float prerr_endline prerr_newline read_line read_int
    read_int_opt read_float read_float_opt open_out open_out_bin open_out_gen flush flush_all
    output output_char output_string output_bytes output_substring output_byte output_binary_int
    output_value seek_out pos_out out_channel_length close_out close_out_noerr set_binary_mode_out
    open_in open_in_bin open_in_gen input input_char input_line really_input really_input_string
    input_byte input_binary_int input_value seek_in pos_in in_channel_length close_in
    close_in_noerr set_binary_mode_in string_of_format format_of_string exit at_exit __LOC__
    __FILE__ __LINE__ __MODULE__ __POS__ __FUNCTION__ __LOC_OF__ __LINE_OF__ __POS_OF__";

pub const CONSTRUCTORS: &str = "
    End_of_file Out_of_memory Stack_overflow Sys_blocked_io Undefined_recursive_module FP_normal
    FP_subnormal FP_zero FP_infinite FP_nan";

pub const TYPES: &str = "
    float bytes int32 int64 nativeint lazy_t floatarray iarray extension_constructor eff
    continuation in_channel out_channel open_flag fpclass format format4 format6";

/// With the libraries that come with the compiler.
pub const MODULES: &str = "
    Arg Array ArrayLabels Atomic Bigarray Bool Buffer Bytes BytesLabels Callback Char Complex
    Condition Digest Domain Dynarray Dynlink Effect Either Ephemeron Event Filename Float Format Fun
    Gc Hashtbl Iarray In_channel Int Int32 Int64 Lazy Lexing List ListLabels Map Marshal MoreLabels
    Mutex Nativeint Obj Oo Option Out_channel Pair Parsing Pqueue Printexc Printf Queue Random Repr
    Result Runtime_events Scanf Semaphore Seq Set Stack StdLabels Stdlib Str String StringLabels Sys
    Thread Type Uchar Unit Unix UnixLabels Weak";
