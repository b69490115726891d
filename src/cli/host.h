/* What the machine gives this process: cores, open files and memory. */
#ifndef CLI_HOST_H
#define CLI_HOST_H

/* The cores that it may run on, or fewer if its control group has a CPU quota. */
int host_cores(void);

/* Raises the limit on open files towards wanted, and returns the limit. */
long host_allow_files(long wanted);

/* Sets malloc up for a steady stream of tiles. Call it before starting threads. */
void host_tune_allocator(void);

#endif
