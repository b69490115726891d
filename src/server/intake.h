/* What libmicrohttpd reads from a client. All of it runs on the client's I/O thread. */
#ifndef SERVER_INTAKE_H
#define SERVER_INTAKE_H

#include "server/client.h"

/* The memory that libmicrohttpd needs for a connection: for the headers of a response, and for a
 * piece of a request's body. */
enum { INTAKE_CONNECTION_BYTES = 6 * 1024 };

/* From now on, this thread reads the sockets of the loop's clients through the intake. */
void intake_attach(loop *owner);

/* Around the life of a client. intake_open returns false when out of memory. */
bool intake_open(client *self);
void intake_close(client *self);

/* In the handler, once a request is whole. Returns true if the handler must return now, with no
 * answer: it will be called again. */
bool intake_finish(client *self);

/* Once the request has been answered: lets the next one in. */
void intake_next(client *self);

#endif
