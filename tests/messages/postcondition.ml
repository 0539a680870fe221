let clamp n =
  (*@ requires -1 <= n  ensures 0 <= result && result <= 9 *)
  if n > 9 then 9 else n
