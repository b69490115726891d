/* Deadlines for clients, and noticing those that have left. All of it runs on their I/O thread. */
#ifndef SERVER_DEADLINES_H
#define SERVER_DEADLINES_H

#include "server/client.h"

/* Cuts off clients that are late and drops the waits of those that have left, if either is due. */
void deadlines_enforce(loop *self);

/* How long the loop may sleep before the next call; -1 for ever. */
int deadlines_patience_ms(const loop *self);

/* Ends every wait with a 503. A client whose wait has just ended is left in the mailbox. */
void deadlines_dismiss_waiting(loop *self);

#endif
