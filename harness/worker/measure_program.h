/* The time and memory of an engine that is a program: those of its own process. */
#ifndef TREELAB_HARNESS_WORKER_MEASURE_PROGRAM_H
#define TREELAB_HARNESS_WORKER_MEASURE_PROGRAM_H

#include "harness/program/program.h"
#include "harness/worker/worker.h"

typedef struct program_meter {
    worker *self;
    program *measured;
    process_watcher watcher;
    double startup_cpu_seconds;
    double startup_bytes;
} program_meter;

/* Before the pair is read. The meter must stay where it is until program_meter_finish. */
tl_status program_meter_start(program_meter *meter, worker *self, program *measured,
                              tl_error *error);
/* Takes the measurements, if `status`, which is the run's, says that it succeeded. */
tl_status program_meter_finish(program_meter *meter, tl_status status, tl_error *error);

#endif
