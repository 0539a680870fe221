/* A ticket lock: 4 processes each take it twice. */

byte served, next, inside;

active [4] proctype work() {
  byte round, ticket;
  for (round : 1 .. 2) {
    d_step { ticket = next; next++ }
    served == ticket;
    inside++;
    assert(inside == 1);
    inside--;
    served = ticket + 1
  }
}
