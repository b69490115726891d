/* The listening socket, and sockets whose last reply must not be lost to a reset. */
#ifndef SERVER_LISTENER_H
#define SERVER_LISTENER_H

#include <netinet/in.h>
#include <stdbool.h>
#include <sys/socket.h>

#include "noisetile.h"

typedef union {
    struct sockaddr any;
    struct sockaddr_in v4;
    struct sockaddr_in6 v6;
} socket_address;

/* Writes the host alone, with no brackets. */
void socket_address_text(const socket_address *address, char out[INET6_ADDRSTRLEN]);

typedef struct {
    char host[256];
    char port[8];
} listen_address;

/* Reads HOST:PORT, [IPV6]:PORT, :PORT (every IPv4 address) or PORT (loopback). */
bool listen_address_parse(const char *text, listen_address *out);

typedef struct listener listener;

nt_status listener_open(const char *address, listener **out, nt_error *error);
void listener_close(listener *self); /* takes NULL */

/* "http://HOST:PORT", with the port that was really bound. */
const char *listener_url(const listener *self);

/* Refuses new connections from now on. */
void listener_stop(listener *self);

/* A new, non-blocking connection, or -1 if none is waiting. */
int listener_accept(listener *self, socket_address *peer);

/* Tends lingering sockets for a while. Returns early when a connection is waiting, if accepting;
 * and with true when interrupt, a descriptor or -1, is readable. */
bool listener_wait(listener *self, bool accepting, int interrupt);

/* Closing a socket with unread input resets it, and a client that is still sending may never see
 * the refusal. This keeps a copy of the socket open, and discards its input for a short while. Any
 * thread may call it. */
void listener_linger(listener *self, int connection);

#endif
