include Lock.S
