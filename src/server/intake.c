/* What libmicrohttpd reads from a client.
 *
 * The library gives every connection one buffer of a fixed size, which must hold the longest URL
 * and three times its cookies, and it clears all of that after each request. With room for max_url
 * that is a third of the cost of a hit, and more once the buffers outgrow the CPU's caches. Its
 * releases also differ in which heads they refuse, and refuse them in HTML.
 *
 * It has no hook for its input, so this file defines recv, which the linker prefers to the C
 * library's. For a client's socket it reads the head itself, and gives libmicrohttpd a stand-in of
 * a few lines, which says only how the body is framed and whether to close. The body then passes
 * as it is, and whatever follows is held until the request has been answered.
 *
 * The library waits for edges of epoll. After EAGAIN, or fewer bytes than it asked for, it does not
 * read again until more arrive or the connection is resumed; after EINTR it does. */
#include "server/intake.h"

#include <errno.h>
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/assert.h"
#include "server/headers.h"

enum {
    READ_BYTES = 2048,
    HEADER_ROOM_BYTES = 8 * 1024, /* what a head may have beyond max_url */
    STAND_IN_BYTES = 256,
};

static _Thread_local loop *attached;

void intake_attach(loop *owner) {
    attached = owner;
}

bool intake_open(client *self) {
    loop *owner = self->loop;
    if (self->socket >= owner->socket_count) {
        const int count = 2 * self->socket + 1;
        client **grown = realloc(owner->by_socket, (size_t)count * sizeof(client *));
        if (!grown)
            return false;
        for (owner->by_socket = grown; owner->socket_count < count;)
            grown[owner->socket_count++] = NULL;
    }
    owner->by_socket[self->socket] = self;
    return true;
}

void intake_close(client *self) {
    if (self->socket < self->loop->socket_count)
        self->loop->by_socket[self->socket] = NULL;
    buffer_free(&self->input.held);
    head_free(&self->head);
}

static ssize_t fail(int cause) {
    errno = cause;
    return -1;
}

static ssize_t read_socket(const client *self, char *out, size_t room) {
    return recvfrom(self->socket, out, room, 0, NULL, NULL);
}

static ssize_t hold_more(client *self) {
    intake *in = &self->input;
    if (in->used > 0) {
        in->held.length -= in->used;
        memmove(in->held.data, in->held.data + in->used, in->held.length);
        in->used = 0;
    }
    char *room = buffer_reserve(&in->held, READ_BYTES);
    const ssize_t got = room ? read_socket(self, room, READ_BYTES) : fail(ENOMEM);
    in->held.length += got > 0 ? (size_t)got : 0;
    return got;
}

static void refuse_long_head(client *self) {
    const size_t max_url_bytes = self->loop->server->options.max_url_bytes;
    if (!*self->head.method || self->head.target.length > max_url_bytes)
        PROBLEM_SET(&self->wait.fault, 414, "the URL is longer than the limit of %zu (max_url)",
                    max_url_bytes);
    else
        PROBLEM_SET(&self->wait.fault, 431,
                    "the URL and the headers together are over %zu bytes (max_url and %dK); "
                    "cookies are the usual cause",
                    max_url_bytes + HEADER_ROOM_BYTES, HEADER_ROOM_BYTES / 1024);
}

/* Reads the whole lines that are held. Returns true when the head is over, well or badly. */
static bool read_lines(client *self) {
    intake *in = &self->input;
    const size_t limit = self->loop->server->options.max_url_bytes + HEADER_ROOM_BYTES;
    bool over = false;
    while (!over && in->used + in->searched < in->held.length) {
        char *line = in->held.data + in->used;
        const size_t left = in->held.length - in->used;
        const char *end = memchr(line + in->searched, '\n', left - in->searched);
        const size_t length = end ? (size_t)(end - line) : left;
        in->searched = end ? 0 : left;
        if (in->head_bytes + length >= limit) {
            refuse_long_head(self);
            over = true;
        } else if (end) {
            in->used += length + 1;
            in->head_bytes += length + 1;
            over = head_read_line(&self->head, line, length, &self->wait.fault);
        }
        if (self->state == CLIENT_IDLE && (over || *self->head.method))
            client_enter_headers(self);
    }
    return over;
}

/* Nothing can be told of what follows a faulty head, so its stand-in has no body. */
static size_t write_stand_in(const request_head *head, bool faulty, char out[STAND_IN_BYTES]) {
    const char *connection = head_value(head, HEADER_CONNECTION);
    char *end = stpcpy(out, strcmp(head->method, "HEAD") == 0 ? "HEAD" : "POST");
    end = stpcpy(end, head->http_1_0 ? " / HTTP/1.0\r\n" : " / HTTP/1.1\r\nHost:-\r\n");
    if (faulty || header_find_item(connection, "close") >= 0)
        end = stpcpy(end, "Connection:close\r\n");
    else if (head->http_1_0 && header_find_item(connection, "keep-alive") >= 0)
        end = stpcpy(end, "Connection:keep-alive\r\n");
    if (head->chunked)
        end = stpcpy(end, "Transfer-Encoding:chunked\r\n");
    if (head->body_bytes > 0)
        end += sprintf(end, "Content-Length:%" PRIu64 "\r\n", head->body_bytes);
    if ((head->chunked || head->body_bytes > 0) &&
        header_find_item(head_value(head, HEADER_EXPECT), "100-continue") >= 0)
        end = stpcpy(end, "Expect:100-continue\r\n");
    return (size_t)(stpcpy(end, "\r\n") - out);
}

/* Fills out with more of the body, after the length bytes that it has. */
static ssize_t pass_body(client *self, char *out, size_t length, size_t room) {
    intake *in = &self->input;
    const size_t held = in->held.length - in->used;
    const size_t taken = framing_take(&in->body, in->held.data + in->used,
                                      held < room - length ? held : room - length);
    memcpy(out + length, in->held.data + in->used, taken);
    in->used += taken;
    length += taken;
    if (length < room && in->body.state != FRAMING_ENDED) {
        const ssize_t got = read_socket(self, out + length, room - length);
        if (got <= 0)
            return length > 0 ? (ssize_t)length : got;
        const size_t part = framing_take(&in->body, out + length, (size_t)got);
        length += part;
        buffer_append(&in->held, out + length, (size_t)got - part);
    }
    in->pending = in->body.state == FRAMING_ENDED;
    return in->held.failed ? fail(ENOMEM) : (ssize_t)length;
}

static ssize_t pass_head(client *self, char *out, size_t room) {
    intake *in = &self->input;
    bool drained = false;
    in->pending = false;
    while (!read_lines(self)) {
        const ssize_t got = drained ? fail(EAGAIN) : hold_more(self);
        if (got <= 0)
            return got;
        drained = got < READ_BYTES;
    }
    ASSERT(room >= STAND_IN_BYTES);
    self->request.unread = self->wait.fault.status != 0;
    const size_t length = write_stand_in(&self->head, self->request.unread, out);
    in->stage = INTAKE_BODY;
    in->body = framing_start(self->head.chunked, self->head.body_bytes);
    if (in->body.state != FRAMING_ENDED)
        return pass_body(self, out, length, room);
    in->pending = !drained || in->used < in->held.length;
    return (ssize_t)length;
}

static ssize_t pass(client *self, char *out, size_t room) {
    intake *in = &self->input;
    in->tapped = true;
    switch (in->stage) {
    case INTAKE_HEAD:
        return pass_head(self, out, room);
    case INTAKE_BODY:
        if (in->body.state != FRAMING_ENDED)
            return pass_body(self, out, 0, room);
        in->pending = true;
        return fail(EAGAIN);
    case INTAKE_WHOLE:
        return fail(EINTR);
    }
    UNREACHABLE();
}

/* Its name in C is another, because the headers may define recv inline. */
__attribute__((visibility("default"), used)) ssize_t intake_recv(int socket, void *out, size_t room,
                                                                 int flags) __asm__("recv");

ssize_t intake_recv(int socket, void *out, size_t room, int flags) {
    const bool listed = attached && socket >= 0 && socket < attached->socket_count;
    client *self = listed ? attached->by_socket[socket] : NULL;
    return self ? pass(self, out, room) : recvfrom(socket, out, room, flags, NULL, NULL);
}

bool intake_finish(client *self) {
    if (self->input.stage == INTAKE_WHOLE)
        return false;
    self->input.stage = INTAKE_WHOLE;
    if (!self->input.pending)
        return false;
    MHD_suspend_connection(self->connection);
    MHD_resume_connection(self->connection);
    self->loop->resumed = true;
    return true;
}

void intake_next(client *self) {
    intake *in = &self->input;
    if (in->used == in->held.length) {
        if (in->held.capacity > 2 * (size_t)READ_BYTES)
            buffer_free(&in->held);
        in->held.length = in->used = 0;
    }
    in->stage = INTAKE_HEAD;
    in->head_bytes = 0;
    head_clear(&self->head);
}
