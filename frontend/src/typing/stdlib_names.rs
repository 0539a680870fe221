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

/// With the libraries that come with the compiler, and the packages of specs/packages/.
pub const MODULES: &str = "
    Arg Array ArrayLabels Atomic Bigarray Bool Buffer Bytes BytesLabels Callback Char Complex
    Condition Digest Domain Dynarray Dynlink Effect Either Ephemeron Event Filename Float Format Fun
    Gc Hashtbl Iarray In_channel Int Int32 Int64 Lazy Lexing List ListLabels Map Marshal MoreLabels
    Mutex Nativeint Obj Oo Option Out_channel Pair Parsing Pqueue Printexc Printf Queue Random Repr
    Result Runtime_events Scanf Semaphore Seq Set Stack StdLabels Stdlib Str String StringLabels Sys
    Thread Type Uchar Unit Unix UnixLabels Weak Backoff Multicore_magic";

/// The values of a module of OCaml 5 that the library may lack. An `open` hides these names too.
pub fn values_of(module: &str) -> &'static str {
    match module {
        "Stdlib" => VALUES,
        "Array" => {
            "append blit combine compare concat create create_float create_matrix equal exists2
             fast_sort find_index find_map find_mapi find_opt fold_left_map fold_right for_all2
             init_matrix iter2 make_float make_matrix map2 map_inplace mapi_inplace mem memq
             of_seq shuffle sort split stable_sort sub to_seq to_seqi unsafe_get unsafe_set"
        }
        "Domain" => {
            "at_exit before_first_spawn count get_id is_main_domain recommended_domain_count self
             self_index"
        }
        "List" => {
            "append_map assoc assoc_opt assq assq_opt combine compare compare_length_with
             compare_lengths concat_map cons drop drop_while equal exists2 fast_sort filter_map
             filter_mapi filteri find_all find_index find_map find_mapi find_opt flatten
             fold_left2 fold_left_map fold_right2 for_all2 is_empty iter2 map2 mem_assoc mem_assq
             memq merge nth of_seq partition partition_map remove_assoc remove_assq rev_map
             rev_map2 singleton sort sort_uniq split split_map stable_sort take take_while to_seq"
        }
        "Option" => {
            "bind blend compare equal exists fold for_all join none product some to_list
             to_result to_seq value"
        }
        "Printf" => {
            "bprintf eprintf fprintf ibprintf ifprintf ikbprintf ikfprintf kbprintf kfprintf
             kprintf ksprintf"
        }
        "Queue" => "add_seq copy drop fold iter of_seq peek_opt to_seq top transfer",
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
