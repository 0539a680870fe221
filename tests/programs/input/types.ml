let f x = (*@ ensures result = true *) x + 1 (* error: type *)
