/* Deadlines for clients, and noticing those that have left. All of it runs on their I/O thread. */
#ifndef SERVER_WATCH_H
#define SERVER_WATCH_H

#include "server/loop.h"

/* The time that a body adds to a deadline: what the slowest tolerated client needs for it. */
int64_t watch_transfer_ns(size_t bytes);

/* Each enters its state and starts its deadline. */
void watch_idle(client *self);
void watch_sending(client *self);

/* Cuts off clients that are late and drops the waits of those that have left, if either is due. */
void watch_clients(loop *self);

/* How long the loop may sleep before the next call; -1 for ever. */
int watch_patience_ms(const loop *self);

/* Ends every wait with a 503. A client whose wait has just ended is left in the mailbox. */
void watch_dismiss_waiting(loop *self);

#endif
