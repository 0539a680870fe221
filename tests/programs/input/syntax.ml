let f x = (*@ requires x > *) x (* error: syntax *)
