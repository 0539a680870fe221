let grab m =
  (*@ requires Mutex.guards m ?p  ensures p *)
  Mutex.lock m
