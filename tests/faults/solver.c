/* Stands before Z3, and misbehaves as $FAULT says on any query that has the number 424242. */

#define _GNU_SOURCE
#include <dlfcn.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

int Z3_solver_check(void *context, void *solver) {
  const char *(*show)(void *, void *) = dlsym(RTLD_NEXT, "Z3_solver_to_string");
  int (*check)(void *, void *) = dlsym(RTLD_NEXT, "Z3_solver_check");
  const char *fault = getenv("FAULT");
  if (!strstr(show(context, solver), "424242")) return check(context, solver);
  FILE *note = fopen("pid.draft", "w");
  fprintf(note, "%d", getpid());
  fclose(note);
  rename("pid.draft", "pid");
  if (!strcmp(fault, "crash")) abort();
  if (!strcmp(fault, "exit")) exit(0);
  for (int i = 0; !strcmp(fault, "memory") && i < 30; i++) {
    memset(malloc(20 << 20), 1, 20 << 20);
  }
  for (;;) pause();
}
