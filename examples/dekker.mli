include Pair_lock.S
