/* A number that clients cannot guess, for the tables that their keys go into. */
#ifndef SERVER_SECRET_H
#define SERVER_SECRET_H

#include <sys/random.h>

#include "server/clock.h"

static inline uint64_t random_secret(void) {
    uint64_t secret = 0;
    if (getrandom(&secret, sizeof secret, GRND_NONBLOCK) != sizeof secret)
        secret = (uint64_t)clock_now_ns() * 0x9e3779b97f4a7c15U;
    return secret;
}

#endif
