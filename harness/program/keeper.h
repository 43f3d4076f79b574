/* The process that stands between treelab and a program. It starts the program when a byte comes
 * over its socket, and ends the program's whole group when the program exits or the socket closes.
 * So even a treelab that is killed outright leaves nothing running. */
#ifndef TREELAB_HARNESS_PROGRAM_KEEPER_H
#define TREELAB_HARNESS_PROGRAM_KEEPER_H

#include "harness/program/process.h"

#include <sys/resource.h>

typedef enum keeper_event { KEEPER_STARTED, KEEPER_FAILED, KEEPER_ENDED } keeper_event;

/* One message on the socket. */
typedef struct keeper_report {
    keeper_event event;
    int number;  /* in turn: the program's pid, an errno value, and its wait status */
    double time; /* by tl_now */
    struct rusage usage;
} keeper_report;

/* Call it just after fork. `ends` are the program's and the keeper's ends of the channels. */
_Noreturn void keeper_run(const char *path, const int ends[PROCESS_CHANNELS]);

#endif
