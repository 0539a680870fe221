/* Treiber's stack: 3 processes each push and then pop, twice. No item is lost or taken twice.
   An item is its own node, which is never used again, as under a garbage collector. */

byte top, below[7], sum, finished;

active [3] proctype work() {
  byte round, old, total;
  bool swapped;
  for (round : 0 .. 1) {
    do
    :: old = top;
       d_step {
         swapped = top == old;
         if :: swapped -> top = 2 * _pid + round + 1; below[top] = old :: else fi;
         old = 0
       }
       if :: swapped -> break :: else fi
    od;
    do
    :: old = top;
       assert(old != 0);
       d_step {
         swapped = top == old;
         if :: swapped -> top = below[old]; total = total + old :: else fi;
         old = 0
       }
       if :: swapped -> break :: else fi
    od
  }
  atomic { sum = sum + total; finished++; assert(finished < 3 || sum == 21) }
}
