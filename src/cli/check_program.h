/* What `check --program` prints. */
#ifndef CLI_CHECK_PROGRAM_H
#define CLI_CHECK_PROGRAM_H

#include "world/world.h"

/* As they were typed; NULL for a default. */
typedef struct {
    const char *layer, *zoom, *wrap;
} program_choice;

/* Prints the operations of one tile of a world, and then what each node costs. */
nt_status check_print_program(const world *source, program_choice choice, nt_error *error);

#endif
