(*@ lemma above (n : int) : int  ensures n < result
    lemma next (n : int) : int  ensures result = n + 1  proof let result = n + 1
    lemma between (n : int) : int  ensures n < result < n + 1 (* error: postcondition *)
    lemma wrong (n : int) : int  ensures n < result  proof let result = n (* error: postcondition *)

    lemma counter : int ghost_ref  ensures result |-> 0  proof let g = ghost_ref 0

    lemma uses (n : int)  proof let m = above n; assert n < m; let g = counter; g := 1
    lemma learns_no_more (n : int)  proof let m = above n; assert m = n + 1 (* error: assertion *)
    lemma two_calls (n : int)  proof let a = above n; let b = above n; assert a = b (* error: assertion *) *)
