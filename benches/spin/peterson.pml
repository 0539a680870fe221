/* Peterson's lock: two processes take it for ever. */

byte turn, inside;
bool wants[2];

active [2] proctype work() {
  do
  :: wants[_pid] = true;
     turn = 1 - _pid;
     do
     :: !wants[1 - _pid] -> break
     :: else -> if :: turn != 1 - _pid -> break :: else fi
     od;
     inside++;
     assert(inside == 1);
     inside--;
     wants[_pid] = false
  od
}
