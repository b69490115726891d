/* Worker threads that run tasks in steps, so that a small task waits for one step of a large one
 * and not for all of it. The pool knows nothing of HTTP or of rendering. */
#ifndef SERVER_POOL_H
#define SERVER_POOL_H

#include <stdbool.h>
#include <sys/queue.h>

#include "server/budget.h"

typedef enum {
    POOL_DONE,      /* its last step has run */
    POOL_CANCELLED, /* by pool_cancel or pool_destroy */
    POOL_NO_MEMORY, /* the budget had no room for it in time */
} pool_outcome;

typedef struct pool_task pool_task;

/* Embed it, zeroed, in a struct of your own, and fill in what applies of the first five fields. */
struct pool_task {
    /* Works for a short while. Returns true when there is no more to do. */
    bool (*step)(pool_task *task);
    /* Called once, on a worker, with no lock held. The pool then forgets the task. */
    void (*finish)(pool_task *task, pool_outcome outcome);
    double cost_ns;
    size_t memory_bytes; /* taken from the budget before the first step, for finish to give back */
    /* For a task whose cost and memory are still 0 because they take work to find: fills them in,
     * on a worker, before the first step. Returns true if there is no more to do. */
    bool (*prepare)(pool_task *task);

    bool started; /* and so its memory has been taken */
    bool queued, cancelled;
    TAILQ_ENTRY(pool_task) link;
};

typedef struct {
    int workers;
    int queue_size;     /* the most unfinished tasks, beyond one for each worker */
    budget *memory;     /* or NULL */
    int memory_wait_ms; /* how long a lane may stand still for want of it */
    /* May be NULL. A worker calls it soon after finishing tasks, once for a run of quick ones. */
    void (*flush)(void *context);
    void *context;
} pool_options;

typedef struct pool pool;

/* NULL if memory or threads cannot be had. */
pool *pool_create(const pool_options *options);

/* Cancels what is left and waits for the workers. workers may be NULL. */
void pool_destroy(pool *workers);

/* Returns false if the queue is full. Follow one or many with pool_wake. */
bool pool_submit(pool *workers, pool_task *task);
void pool_wake(pool *workers);

/* Ends a task at its next step. The caller ensures that its finish has not yet freed it. */
void pool_cancel(pool *workers, pool_task *task);

typedef struct {
    int waiting; /* tasks that have not had their first step */
    int busy;    /* workers that are in a step */
} pool_load;

pool_load pool_measure(pool *workers);

#endif
