/* The pool: the order of work, its queue, cancelling, and the memory budget. */
#include "server/pool.h"

#include <criterion/criterion.h>
#include <limits.h>
#include <sched.h>

#include "support/daemon.h"

enum { SMALL_NS = 1000, LARGE_NS = 1000000000, ENDLESS = INT_MAX };

typedef struct {
    pool_task task;
    atomic_int steps_left;
    atomic_int steps_done;
    atomic_int place; /* among those that have finished, from 1 */
    pool_outcome outcome;
} job;

static atomic_int finished, flushes;

static bool step(pool_task *task) {
    job *self = (job *)task;
    sched_yield();
    self->steps_done++;
    return --self->steps_left <= 0;
}

static void finish(pool_task *task, pool_outcome outcome) {
    ((job *)task)->outcome = outcome;
    ((job *)task)->place = ++finished;
}

static void count_flush(void *context) {
    (void)context;
    flushes = finished;
}

static bool submit(pool *workers, job *self, int steps, double cost_ns, size_t memory_bytes) {
    *self = (job){{step, finish, cost_ns, .memory_bytes = memory_bytes}, .steps_left = steps};
    const bool taken = pool_submit(workers, &self->task);
    pool_wake(workers);
    return taken;
}

Test(pool, small_tasks_pass_an_endless_one_in_order_and_its_equals_wait) {
    pool *workers = pool_create(&(pool_options){1, 100, .flush = count_flush});
    job endless;
    job equal;
    job small[50];
    submit(workers, &endless, ENDLESS, LARGE_NS, 0);
    submit(workers, &equal, 1, LARGE_NS, 0);
    WAIT_UNTIL(endless.steps_done > 0) {}
    for (int i = 0; i < 50; i++)
        submit(workers, &small[i], 1 + i % 3, SMALL_NS, 0);
    WAIT_UNTIL(flushes == 50) {}
    for (int i = 0; i < 50; i++)
        cr_expect(small[i].place == i + 1 && small[i].outcome == POOL_DONE);
    cr_expect_eq(equal.steps_done, 0);
    pool_cancel(workers, &endless.task);
    WAIT_UNTIL(flushes == 52) {}
    cr_expect(endless.outcome == POOL_CANCELLED && equal.outcome == POOL_DONE);
    pool_destroy(workers);
}

Test(pool, small_work_that_never_ends_does_not_starve_a_large_task) {
    pool *workers = pool_create(&(pool_options){.workers = 1, .queue_size = 10});
    job small;
    job large;
    submit(workers, &small, ENDLESS, SMALL_NS, 0);
    submit(workers, &large, 20, LARGE_NS, 0);
    WAIT_UNTIL(large.place == 1) {}
    pool_destroy(workers);
    cr_expect_eq(small.outcome, POOL_CANCELLED);
}

Test(pool, every_worker_works_the_queue_has_a_bound_and_cancelling_frees_a_place) {
    pool *workers = pool_create(&(pool_options){.workers = 3, .queue_size = 1});
    job jobs[5];
    for (int i = 0; i < 4; i++)
        cr_assert(submit(workers, &jobs[i], ENDLESS, LARGE_NS, 0));
    WAIT_UNTIL(jobs[0].steps_done && jobs[1].steps_done && jobs[2].steps_done) {}
    cr_expect_eq(pool_measure(workers).waiting, 1);
    cr_expect_not(submit(workers, &jobs[4], 1, LARGE_NS, 0));
    pool_cancel(workers, &jobs[3].task);
    WAIT_UNTIL(submit(workers, &jobs[4], 1, LARGE_NS, 0)) {}
    WAIT_UNTIL(jobs[3].place == 1) {}
    cr_expect(jobs[3].steps_done == 0 && !jobs[3].task.started);
    pool_destroy(workers);
    cr_expect_eq(finished, 5);
}

static bool prepare_large(pool_task *task) {
    task->cost_ns = LARGE_NS;
    task->memory_bytes = 10;
    return ((job *)task)->steps_left == 0;
}

Test(pool, preparing_a_task_moves_it_to_its_lane_or_ends_it) {
    budget memory = {.limit_bytes = 1000};
    pool *workers = pool_create(&(pool_options){1, 10, &memory, .memory_wait_ms = INT_MAX});
    job endless;
    job large = {{step, finish, .prepare = prepare_large}, .steps_left = 1};
    job refused = {{step, finish, .prepare = prepare_large}, .steps_left = 0};
    submit(workers, &endless, ENDLESS, LARGE_NS, 0);
    WAIT_UNTIL(endless.steps_done > 0) {}
    cr_assert(pool_submit(workers, &large.task) && pool_submit(workers, &refused.task));
    WAIT_UNTIL(refused.place == 1 && pool_measure(workers).waiting == 1) {}
    cr_expect(refused.steps_done == 0 && large.steps_done == 0 && memory.used_bytes == 0);
    pool_cancel(workers, &endless.task);
    WAIT_UNTIL(large.place == 3) {}
    cr_expect(large.steps_done == 1 && memory.used_bytes == 10);
    pool_destroy(workers);
}

Test(pool, a_task_waits_for_memory_without_holding_up_other_lanes) {
    budget memory = {.limit_bytes = 1600};
    pool *workers = pool_create(&(pool_options){1, 10, &memory, .memory_wait_ms = INT_MAX});
    job first;
    job second;
    job small;
    submit(workers, &first, 1, LARGE_NS, 1400);
    WAIT_UNTIL(finished == 1) {}
    submit(workers, &second, 1, LARGE_NS, 150); /* large takers leave an eighth free */
    submit(workers, &small, 1, SMALL_NS, 100);
    WAIT_UNTIL(finished == 2) {}
    cr_expect(second.steps_done == 0 && memory.used_bytes == 1500);
    budget_give_back(&memory, 1400);
    WAIT_UNTIL(second.place == 3) {}
    cr_expect_eq(second.outcome, POOL_DONE);
    pool_destroy(workers);
}

Test(pool, a_task_that_gets_no_memory_in_time_is_refused) {
    budget memory = {.limit_bytes = 1000, .used_bytes = 990};
    pool *workers = pool_create(&(pool_options){1, 10, &memory, .memory_wait_ms = 10});
    job only;
    submit(workers, &only, 1, SMALL_NS, 11);
    WAIT_UNTIL(only.place == 1) {}
    cr_expect(only.outcome == POOL_NO_MEMORY && only.steps_done == 0 && memory.used_bytes == 990);
    pool_destroy(workers);
}
