(* The writes of a plain cell. Each is named by the least view that has seen it, so those of one cell
   are totally ordered by [<=], and the first is [bottom]. *)

(*@ type 'a t = (view, 'a option) Maps.t *)

(*@ function get (h : 'a t) (w : view) : 'a option = Maps.get h w
    function has (h : 'a t) (w : view) : bool = get h w <> None
    function add (h : 'a t) (w : view) (x : 'a) : 'a t = Maps.set h w (Some x)
    function start (x : 'a) : 'a t = add (Maps.const None) bottom x
    function latest (h : 'a t) (w : view) : bool = has h w && forall u. has h u -> u <= w

    predicate all (h : 'a t) (p : 'a -> prop) =
      forall w. match get h w with Some x -> p x | None -> true *)

(* The side conditions of the rules, for a domain that has seen [v]. *)

(*@ function _any : 'a
    function _value (h : 'a t) (w : view) : 'a = match get h w with Some x -> x | None -> _any
    function _ordered (u : view) (w : view) : bool = (u <= w || w <= u) && (u <= w && w <= u -> u = w)

    function _may_read (h : 'a t) (v : view) (w : view) : bool =
      has h w && forall u. has h u -> _ordered u w && (u <= v -> u <= w)

    function _may_write (h : 'a t) (v : view) (w : view) : bool =
      not (has h w) && not (w <= v) && forall u. has h u -> _ordered u w && (u <= v -> u <= w)

    function _ends_with (h : 'a t) (w : view) (x : 'a) : bool =
      get h w = Some x && forall u. has h u -> _ordered u w && u <= w *)
