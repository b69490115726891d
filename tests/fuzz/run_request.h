/* Running a request as the daemon would, for the targets that fuzz what goes into one. */
#ifndef FUZZ_RUN_REQUEST_H
#define FUZZ_RUN_REQUEST_H

#include <stdlib.h>
#include <string.h>

#include "render/job.h"

/* Large jobs are dropped after a step, or not started, to keep the fuzzer moving. */
#define FUZZ_MOST_COST_NS 2e6
enum { FUZZ_MOST_BYTES = 64 << 20 };

/* Aborts if a refusal has no message or a body passes its bound. The caller frees what this
 * returns, which is empty unless the job came to its end. */
static inline buffer fuzz_run_request(const render_input *input) {
    render_request *request = NULL;
    render_job *job = NULL;
    nt_error error = {0};
    bool done = false;
    nt_status status = render_request_parse(input, &request, &error);
    if (status == NT_OK)
        status = render_job_create(request, &job, &error);
    for (bool more = job && render_job_memory_bytes(job) < FUZZ_MOST_BYTES; more;) {
        status = render_job_step(job, &done, &error);
        more = status == NT_OK && !done && render_job_cost_ns(job) < FUZZ_MOST_COST_NS;
    }
    const buffer body = status == NT_OK && done ? render_job_take_body(job) : (buffer){0};
    if (status != NT_OK ? !error.message[0] || render_http_status(status) == 500
                        : body.length > render_job_memory_bytes(job))
        abort();
    render_job_free(job);
    render_request_free(request);
    return body;
}

#endif
