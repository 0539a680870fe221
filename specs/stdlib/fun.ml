exception Finally_raised of exn

let id x = x
let const x _ = x
let compose g f x = g (f x)
let flip f y x = f x y
let negate p x = not (p x)
