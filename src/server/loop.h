/* An I/O thread: one libmicrohttpd daemon, driven by an event loop of our own. */
#ifndef SERVER_LOOP_H
#define SERVER_LOOP_H

#include "server/state.h"

/* self starts out zeroed. Call loop_join and loop_free whatever the result. */
bool loop_start(loop *self, server *owner);

/* Once the server has stopped. */
void loop_join(loop *self);

/* Once the pool has gone too. */
void loop_free(loop *self);

/* From any thread: hands over a new connection; and makes a sleeping loop look at its mailbox and
 * at the server's phase. */
void loop_adopt(loop *self, int socket, const socket_address *peer);
void loop_wake(loop *self);

#endif
