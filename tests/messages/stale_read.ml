(*@ invariant mailbox (flag : bool Atomic.t) (data : int ref) =
      flag |=> ?up carries ?v ** data |->{_} 42 at v *)

let read flag data =
  (*@ requires mailbox flag data  ensures result = 42 *)
  (*@ open mailbox flag data *)
  !data
