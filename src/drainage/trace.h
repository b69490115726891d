/* Following a drop of rain down a pyramid, one cell at a time. */
#ifndef DRAINAGE_TRACE_H
#define DRAINAGE_TRACE_H

#include "drainage/reader.h"

typedef enum { TRACE_RUNS, TRACE_IN_SEA, TRACE_IN_LAKE, TRACE_NO_MEMORY } trace_state;

/* After this many steps on one level, a river is followed on the level above. */
enum { TRACE_LEVEL_STEPS = 16384 };

typedef struct {
    /* Where the water is. x and y go on past the edges of a world that wraps. */
    position x, y;
    float metres; /* of its surface; it never rises */
    float area, width_m;
    double length_m; /* so far */
    trace_state state;

    pyramid *of;
    int level, steps;
    position column, row;
    const struct window *in;
} trace;

/* The reader must outlive the trace. */
void trace_start(trace *drop, const drainage_reader *reader, position x, position y);
/* Moves on, while the state is TRACE_RUNS. */
void trace_step(trace *drop);
void trace_end(trace *drop);

/* The estimated time of a step, with its share of the windows, and the most memory that any needs.
 */
reader_cost trace_step_cost(const drainage_reader *reader);

#endif
