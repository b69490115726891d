/* The listening socket, and lingering closes. */
#include "server/listener.h"

#include <arpa/inet.h>
#include <errno.h>
#include <fcntl.h>
#include <netdb.h>
#include <netinet/tcp.h>
#include <poll.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "base/error.h"
#include "server/clock.h"

enum {
    MAX_LINGERING = 64,
    LINGER_MS = 2000,
    RETRY_MS = 10,
    UNSENT_BYTES = 256 * 1024, /* the most of a body that waits in the kernel for a slow reader */
    DISCARD_BYTES = 64 * 1024,
};

enum { POLLED_SOCKET, POLLED_INTERRUPT, POLLED_HANDOVER, POLLED_LINGERING };

struct listener {
    int socket;
    bool starved;    /* of descriptors, at the last accept */
    int handover[2]; /* a pipe of descriptors that are to linger */
    int lingering_count;
    struct pollfd polled[POLLED_LINGERING + MAX_LINGERING];
    int64_t deadlines_ns[MAX_LINGERING];
    char url[INET6_ADDRSTRLEN + 16];
    char discarded[DISCARD_BYTES];
};

void socket_address_text(const socket_address *address, char out[INET6_ADDRSTRLEN]) {
    const bool v6 = address->any.sa_family == AF_INET6;
    inet_ntop(v6 ? AF_INET6 : AF_INET,
              v6 ? (const void *)&address->v6.sin6_addr : (const void *)&address->v4.sin_addr, out,
              INET6_ADDRSTRLEN);
}

bool listen_address_parse(const char *text, listen_address *out) {
    const char *colon = strrchr(text, ':');
    const char *port = colon ? colon + 1 : text;
    const size_t digits = strspn(port, "0123456789");
    if (digits == 0 || digits > 5 || port[digits] || strtol(port, NULL, 10) > UINT16_MAX)
        return false;
    memcpy(out->port, port, digits + 1);
    if (!colon || colon == text) {
        snprintf(out->host, sizeof out->host, "%s", colon ? "0.0.0.0" : "127.0.0.1");
        return true;
    }
    const bool brackets = *text == '[' && colon[-1] == ']';
    const char *host = text + brackets;
    const size_t length = (size_t)(colon - host) - brackets;
    snprintf(out->host, sizeof out->host, "%.*s", (int)length, host);
    return length > 0 && length < sizeof out->host &&
           !strpbrk(out->host, brackets ? " /[]" : " /[]:");
}

static bool bind_and_listen(listener *self, const struct addrinfo *where) {
    self->socket = socket(where->ai_family, SOCK_STREAM | SOCK_NONBLOCK | SOCK_CLOEXEC, 0);
    if (self->socket < 0)
        return false;
    setsockopt(self->socket, SOL_SOCKET, SO_REUSEADDR, &(int){1}, sizeof(int));
    setsockopt(self->socket, IPPROTO_TCP, TCP_NOTSENT_LOWAT, &(int){UNSENT_BYTES}, sizeof(int));
    socket_address bound = {0};
    if (bind(self->socket, where->ai_addr, where->ai_addrlen) != 0 ||
        listen(self->socket, SOMAXCONN) != 0 ||
        getsockname(self->socket, &bound.any, &(socklen_t){sizeof bound}) != 0)
        return false;
    char host[INET6_ADDRSTRLEN];
    socket_address_text(&bound, host);
    const bool v6 = bound.any.sa_family == AF_INET6;
    snprintf(self->url, sizeof self->url, v6 ? "http://[%s]:%d" : "http://%s:%d", host,
             ntohs(v6 ? bound.v6.sin6_port : bound.v4.sin_port));
    return true;
}

/* Returns NULL, or why it failed. */
static const char *open_sockets(listener *self, const char *text) {
    listen_address address;
    if (!listen_address_parse(text, &address))
        return "it is not HOST:PORT";
    struct addrinfo *found = NULL;
    const struct addrinfo hints = {.ai_socktype = SOCK_STREAM, .ai_flags = AI_NUMERICSERV};
    const int lookup = getaddrinfo(address.host, address.port, &hints, &found);
    if (lookup != 0)
        return gai_strerror(lookup);
    /* Of a name with several addresses, such as localhost, every client can reach the IPv4 one. */
    const struct addrinfo *where = found;
    while (where->ai_family != AF_INET && where->ai_next)
        where = where->ai_next;
    const bool opened =
        bind_and_listen(self, where) && pipe2(self->handover, O_NONBLOCK | O_CLOEXEC) == 0;
    const char *cause = opened ? NULL : strerror(errno);
    freeaddrinfo(found);
    return cause;
}

nt_status listener_open(const char *address, listener **out, nt_error *error) {
    listener *self = calloc(1, sizeof *self);
    if (!self)
        return error_no_memory(error);
    self->socket = self->handover[0] = self->handover[1] = -1;
    const char *cause = open_sockets(self, address);
    if (cause) {
        listener_close(self);
        return error_set(error, NT_IO_ERROR,
                         "cannot listen on %s: %s; choose another with --listen", address, cause);
    }
    *out = self;
    return NT_OK;
}

const char *listener_url(const listener *self) {
    return self->url;
}

void listener_stop(listener *self) {
    if (self->socket >= 0)
        close(self->socket);
    self->socket = -1;
}

void listener_close(listener *self) {
    if (!self)
        return;
    listener_stop(self);
    for (int i = 0; i < self->lingering_count; i++)
        close(self->polled[POLLED_LINGERING + i].fd);
    for (int i = 0; i < 2 && self->handover[i] >= 0; i++)
        close(self->handover[i]);
    free(self);
}

int listener_accept(listener *self, socket_address *peer) {
    const int connection =
        accept4(self->socket, &peer->any, &(socklen_t){sizeof *peer}, SOCK_NONBLOCK | SOCK_CLOEXEC);
    self->starved = connection < 0 && errno != EAGAIN && errno != ECONNABORTED;
    return connection;
}

void listener_linger(listener *self, int connection) {
    const int copy = fcntl(connection, F_DUPFD_CLOEXEC, 0);
    shutdown(connection, SHUT_WR);
    if (copy >= 0 && write(self->handover[1], &copy, sizeof copy) != sizeof copy)
        close(copy);
}

static void tend_lingering(listener *self) {
    struct pollfd *lingering = self->polled + POLLED_LINGERING;
    const int64_t now_ns = clock_now_ns();
    for (int i = self->lingering_count - 1; i >= 0; i--) {
        const bool ended =
            lingering[i].revents && recv(lingering[i].fd, self->discarded, DISCARD_BYTES, 0) <= 0;
        if (ended || now_ns > self->deadlines_ns[i]) {
            close(lingering[i].fd);
            lingering[i] = lingering[--self->lingering_count];
            self->deadlines_ns[i] = self->deadlines_ns[self->lingering_count];
        }
    }
    int connection = -1;
    while (self->polled[POLLED_HANDOVER].revents &&
           read(self->handover[0], &connection, sizeof connection) == sizeof connection) {
        if (self->lingering_count == MAX_LINGERING) {
            close(connection);
            continue;
        }
        self->deadlines_ns[self->lingering_count] = now_ns + LINGER_MS * NS_PER_MS;
        lingering[self->lingering_count++] = (struct pollfd){connection, POLLIN, 0};
    }
}

bool listener_wait(listener *self, bool accepting, int interrupt) {
    accepting = accepting && !self->starved;
    self->starved = false;
    self->polled[POLLED_SOCKET] = (struct pollfd){accepting ? self->socket : -1, POLLIN, 0};
    self->polled[POLLED_INTERRUPT] = (struct pollfd){interrupt, POLLIN, 0};
    self->polled[POLLED_HANDOVER] = (struct pollfd){self->handover[0], POLLIN, 0};
    if (poll(self->polled, POLLED_LINGERING + (nfds_t)self->lingering_count,
             accepting && self->lingering_count == 0 ? -1 : RETRY_MS) < 0)
        return false;
    tend_lingering(self);
    return self->polled[POLLED_INTERRUPT].revents != 0;
}
