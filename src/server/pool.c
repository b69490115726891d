/* Worker threads that run tasks in steps.
 *
 * In one queue a small tile would wait behind a huge one. So tasks are sorted into lanes by their
 * estimated cost, each lane for costs eight times those of the last, and each lane counts the time
 * that it has been served. A free worker takes the first task of the least served lane, runs one
 * short step of it, and puts it back in front. Every busy lane thus gets an equal share of time,
 * and within a lane tasks finish in order. A task starts only when the budget has room for its
 * memory; until then its lane is passed over.
 *
 * One lock guards the lanes, the counts and the pool's fields of each task. No callback runs under
 * it, so a caller may hold a lock of its own around any function here. */
#include "server/pool.h"

#include <pthread.h>
#include <sched.h>
#include <stdlib.h>

#include "base/assert.h"
#include "server/clock.h"

enum {
    LANE_COUNT = 5,
    LANE_RATIO = 8, /* of the costs in one lane to those in the lane before */
    FIRST_LANE_NS = 500000,
    FLUSH_NS = 500000, /* the longest that a finished task is held back for others to join it */
    MEMORY_RETRY_MS = 5,
};

TAILQ_HEAD(task_list, pool_task);

typedef struct {
    struct task_list tasks;
    int64_t served_ns;
    int64_t moved_ns; /* when it last had a step, or ceased to be empty */
} lane;

struct pool {
    pool_options options;
    pthread_mutex_t lock;
    pthread_cond_t work;
    lane lanes[LANE_COUNT];
    struct task_list cancelled;
    int64_t served_ns; /* of the lane that was last chosen */
    int unfinished;    /* tasks */
    int waiting;       /* those of them that have not started */
    int queued;        /* those that are in a lane */
    int busy, asleep;
    bool stopping;
    int thread_count;
    pthread_t threads[];
};

static lane *lane_of(pool *workers, const pool_task *task) {
    int index = 0;
    for (int64_t limit = FIRST_LANE_NS; index < LANE_COUNT - 1; limit *= LANE_RATIO, index++)
        if (task->cost_ns < (double)limit)
            break;
    return &workers->lanes[index];
}

static void enqueue(pool *workers, pool_task *task, bool in_front) {
    ASSERT(!task->queued && workers->queued < workers->unfinished);
    lane *home = lane_of(workers, task);
    /* A lane that was empty catches up with the others, or it would have every step for a while. */
    if (TAILQ_EMPTY(&home->tasks) && home->served_ns < workers->served_ns)
        home->served_ns = workers->served_ns;
    if (TAILQ_EMPTY(&home->tasks))
        home->moved_ns = clock_now_ns();
    if (in_front)
        TAILQ_INSERT_HEAD(&home->tasks, task, link);
    else
        TAILQ_INSERT_TAIL(&home->tasks, task, link);
    task->queued = true;
    workers->queued++;
}

static void dequeue(pool *workers, pool_task *task) {
    ASSERT(task->queued);
    TAILQ_REMOVE(&lane_of(workers, task)->tasks, task, link);
    task->queued = false;
    workers->queued--;
}

/* The least served of the lanes that have a task and whose bit is not in passed, or -1. */
static int choose_lane(const pool *workers, unsigned passed) {
    int best = -1;
    for (int i = 0; i < LANE_COUNT; i++)
        if (!(passed >> i & 1) && !TAILQ_EMPTY(&workers->lanes[i].tasks) &&
            (best < 0 || workers->lanes[i].served_ns < workers->lanes[best].served_ns))
            best = i;
    return best;
}

/* Takes the next task, and says in *outcome how it ends: POOL_DONE for one that is to run. */
static pool_task *take(pool *workers, int64_t now_ns, pool_outcome *outcome) {
    pool_task *task = TAILQ_FIRST(&workers->cancelled);
    *outcome = POOL_CANCELLED;
    if (task) {
        TAILQ_REMOVE(&workers->cancelled, task, link);
        return task;
    }
    unsigned passed = 0;
    for (int i; (i = choose_lane(workers, passed)) >= 0; passed |= 1U << i) {
        lane *chosen = &workers->lanes[i];
        budget *memory = workers->options.memory;
        task = TAILQ_FIRST(&chosen->tasks);
        if (chosen->served_ns < workers->served_ns)
            chosen->served_ns = workers->served_ns;
        if (workers->stopping)
            *outcome = POOL_CANCELLED;
        else if (task->started || task->prepare || !memory ||
                 budget_take(memory, task->memory_bytes, 0))
            *outcome = POOL_DONE;
        else if (now_ns - chosen->moved_ns > workers->options.memory_wait_ms * NS_PER_MS)
            *outcome = POOL_NO_MEMORY;
        else
            continue;
        dequeue(workers, task);
        if (*outcome == POOL_DONE && !task->started && !task->prepare) {
            task->started = true;
            workers->waiting--;
        }
        workers->served_ns = chosen->served_ns;
        return task;
    }
    return NULL;
}

/* Sleeps until there is work. Any task that is still queued is waiting for memory, and nobody
 * signals when that is given back, so then the sleep is short. */
static void rest(pool *workers) {
    const int64_t until_ns = clock_now_ns() + MEMORY_RETRY_MS * NS_PER_MS;
    const struct timespec until = {until_ns / NS_PER_S, until_ns % NS_PER_S};
    workers->asleep++;
    if (workers->queued > 0)
        pthread_cond_timedwait(&workers->work, &workers->lock, &until);
    else
        pthread_cond_wait(&workers->work, &workers->lock);
    workers->asleep--;
}

typedef struct {
    pool *pool;
    int64_t now_ns;
    int64_t unflushed_ns; /* when the oldest task that has not been flushed finished, or 0 */
} worker;

static void flush(worker *self) {
    if (self->pool->options.flush)
        self->pool->options.flush(self->pool->options.context);
    self->unflushed_ns = 0;
}

/* Prepares a task, steps it or ends it. Called with the lock, which it lets go of meanwhile. */
static void serve(worker *self, pool_task *task, pool_outcome outcome) {
    pool *workers = self->pool;
    lane *home = lane_of(workers, task);
    const int64_t began_ns = self->now_ns;
    const bool started = task->started;
    workers->busy++;
    pthread_mutex_unlock(&workers->lock);
    if (self->unflushed_ns && (double)(began_ns - self->unflushed_ns) + task->cost_ns > FLUSH_NS)
        flush(self);
    const bool ended = outcome != POOL_DONE || (started ? task->step : task->prepare)(task);
    if (ended)
        task->finish(task, outcome);
    self->now_ns = clock_now_ns();
    if (ended && !self->unflushed_ns)
        self->unflushed_ns = self->now_ns;
    pthread_mutex_lock(&workers->lock);
    workers->busy--;
    home->served_ns += self->now_ns - began_ns;
    if (outcome == POOL_DONE && started)
        home->moved_ns = self->now_ns;
    if (ended) {
        workers->unfinished--;
        workers->waiting -= !started;
    } else if (task->cancelled) {
        TAILQ_INSERT_TAIL(&workers->cancelled, task, link);
    } else {
        task->prepare = NULL;
        enqueue(workers, task, lane_of(workers, task) == home);
    }
}

static void *work(void *argument) {
    worker self = {.pool = argument, .now_ns = clock_now_ns()};
    pool *workers = self.pool;
    /* A batch thread does not take the core from the thread that woke it, which has hits to serve.
     */
    pthread_setschedparam(pthread_self(), SCHED_BATCH, &(struct sched_param){0});
    pthread_setname_np(pthread_self(), "worker");
    pthread_mutex_lock(&workers->lock);
    for (;;) {
        pool_outcome outcome = POOL_DONE;
        pool_task *task = take(workers, self.now_ns, &outcome);
        if (task) {
            if (workers->queued > 0 && workers->asleep > 0)
                pthread_cond_signal(&workers->work);
            serve(&self, task, outcome);
        } else if (self.unflushed_ns) {
            pthread_mutex_unlock(&workers->lock);
            flush(&self);
            pthread_mutex_lock(&workers->lock);
        } else if (workers->stopping) {
            break;
        } else {
            rest(workers);
            self.now_ns = clock_now_ns();
        }
    }
    pthread_mutex_unlock(&workers->lock);
    return NULL;
}

pool *pool_create(const pool_options *options) {
    pool *workers = calloc(1, sizeof *workers + (size_t)options->workers * sizeof(pthread_t));
    if (!workers)
        return NULL;
    workers->options = *options;
    pthread_condattr_t monotonic;
    pthread_condattr_init(&monotonic);
    pthread_condattr_setclock(&monotonic, CLOCK_MONOTONIC);
    pthread_cond_init(&workers->work, &monotonic);
    pthread_condattr_destroy(&monotonic);
    pthread_mutex_init(&workers->lock, NULL);
    TAILQ_INIT(&workers->cancelled);
    for (int i = 0; i < LANE_COUNT; i++)
        TAILQ_INIT(&workers->lanes[i].tasks);
    for (; workers->thread_count < options->workers; workers->thread_count++) {
        if (pthread_create(&workers->threads[workers->thread_count], NULL, work, workers) != 0) {
            pool_destroy(workers);
            return NULL;
        }
    }
    return workers;
}

void pool_destroy(pool *workers) {
    if (!workers)
        return;
    pthread_mutex_lock(&workers->lock);
    workers->stopping = true;
    pthread_cond_broadcast(&workers->work);
    pthread_mutex_unlock(&workers->lock);
    for (int i = 0; i < workers->thread_count; i++)
        pthread_join(workers->threads[i], NULL);
    ASSERT(workers->unfinished == 0 && workers->waiting == 0);
    pthread_cond_destroy(&workers->work);
    pthread_mutex_destroy(&workers->lock);
    free(workers);
}

bool pool_submit(pool *workers, pool_task *task) {
    pthread_mutex_lock(&workers->lock);
    const bool room = workers->unfinished < workers->options.queue_size + workers->options.workers;
    if (room) {
        workers->unfinished++;
        workers->waiting++;
        enqueue(workers, task, false);
    }
    pthread_mutex_unlock(&workers->lock);
    return room;
}

void pool_wake(pool *workers) {
    pthread_mutex_lock(&workers->lock);
    const bool needed = workers->asleep > 0 && workers->queued > 0;
    pthread_mutex_unlock(&workers->lock);
    if (needed)
        pthread_cond_signal(&workers->work);
}

void pool_cancel(pool *workers, pool_task *task) {
    pthread_mutex_lock(&workers->lock);
    task->cancelled = true;
    if (task->queued) {
        dequeue(workers, task);
        TAILQ_INSERT_TAIL(&workers->cancelled, task, link);
        pthread_cond_signal(&workers->work);
    }
    pthread_mutex_unlock(&workers->lock);
}

pool_load pool_measure(pool *workers) {
    pthread_mutex_lock(&workers->lock);
    const pool_load load = {workers->waiting, workers->busy};
    pthread_mutex_unlock(&workers->lock);
    return load;
}
