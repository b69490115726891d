/* A small HTTP/1.1 client for 127.0.0.1. */
#include "support/http.h"

#include <netinet/in.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <sys/socket.h>
#include <unistd.h>

#include "support/daemon.h"

int http_connect(int port) {
    const struct sockaddr_in address = {.sin_family = AF_INET,
                                        .sin_port = htons((uint16_t)port),
                                        .sin_addr = {htonl(INADDR_LOOPBACK)}};
    const struct timeval patience = {.tv_sec = TEST_PATIENCE_MS / 1000};
    const int connection = socket(AF_INET, SOCK_STREAM | SOCK_CLOEXEC, 0);
    setsockopt(connection, SOL_SOCKET, SO_RCVTIMEO, &patience, sizeof patience);
    setsockopt(connection, SOL_SOCKET, SO_SNDTIMEO, &patience, sizeof patience);
    if (connect(connection, (const struct sockaddr *)&address, sizeof address) == 0)
        return connection;
    close(connection);
    return -1;
}

bool http_write(int connection, const char *text) {
    for (size_t left = strlen(text); left > 0;) {
        const ssize_t sent = send(connection, text, left, MSG_NOSIGNAL);
        if (sent <= 0)
            return false;
        text += sent;
        left -= (size_t)sent;
    }
    return true;
}

bool http_send(int connection, const char *method, const char *target, const char *headers) {
    buffer text = {0};
    buffer_printf(&text, "%s %s HTTP/1.1\r\n%s", method, target, headers ? headers : "");
    if (!headers || !strstr(headers, "Host:")) {
        struct sockaddr_in peer = {0};
        getpeername(connection, (struct sockaddr *)&peer, &(socklen_t){sizeof peer});
        buffer_printf(&text, "Host: 127.0.0.1:%d\r\n", ntohs(peer.sin_port));
    }
    buffer_puts(&text, "\r\n");
    const bool sent = http_write(connection, text.data);
    buffer_free(&text);
    return sent;
}

/* Appends up to and including ending, and takes nothing that follows it off the socket. */
static bool read_through(int connection, const char *ending, buffer *out) {
    const size_t start = out->length;
    for (bool found = false; !found;) {
        char *room = buffer_reserve(out, 1024);
        ssize_t got = recv(connection, room, 1024, MSG_PEEK);
        room[got > 0 ? got : 0] = '\0';
        if (got <= 0)
            return false;
        const char *end = strstr(out->data + start, ending);
        found = end != NULL;
        got =
            recv(connection, room, found ? (size_t)(end - room) + strlen(ending) : (size_t)got, 0);
        out->length += (size_t)got;
        out->data[out->length] = '\0';
    }
    return true;
}

static bool read_exactly(int connection, size_t length, buffer *out) {
    for (char *room = buffer_reserve(out, length); length > 0;) {
        const ssize_t got = recv(connection, room, length, 0);
        if (got <= 0)
            return false;
        room += got;
        *room = '\0';
        out->length += (size_t)got;
        length -= (size_t)got;
    }
    return true;
}

static bool read_chunks(int connection, buffer *body) {
    bool good = true;
    for (size_t length = 1; good && length > 0;) {
        buffer line = {0};
        good = read_through(connection, "\r\n", &line);
        length = strtoul(line.data, NULL, 16);
        good = good && read_exactly(connection, length, body) && read_exactly(connection, 2, &line);
        buffer_free(&line);
    }
    return good;
}

http_reply http_receive_head(int connection) {
    http_reply reply = {0};
    buffer_puts(&reply.body, "");
    do {
        reply.head.length = 0;
        const bool whole = read_through(connection, "\r\n\r\n", &reply.head);
        reply.status = whole ? (int)strtol(reply.head.data + strlen("HTTP/1.1"), NULL, 10) : 0;
    } while (reply.status / 100 == 1);
    for (char *at = reply.head.data; (at = strchr(at, '\r')); at++)
        *at = '\0';
    return reply;
}

http_reply http_receive(int connection) {
    http_reply reply = http_receive_head(connection);
    if (reply.status == 0 || reply.status == 204 || reply.status == 304)
        return reply;
    const size_t length = strtoul(http_header(&reply, "Content-Length"), NULL, 10);
    if (*http_header(&reply, "Transfer-Encoding") ? !read_chunks(connection, &reply.body)
                                                  : !read_exactly(connection, length, &reply.body))
        reply.status = 0;
    return reply;
}

http_reply http_request(int port, const char *method, const char *target, const char *headers) {
    const int connection = http_connect(port);
    http_send(connection, method, target, headers);
    const http_reply reply =
        strcmp(method, "HEAD") == 0 ? http_receive_head(connection) : http_receive(connection);
    close(connection);
    return reply;
}

http_reply http_get(int port, const char *target) {
    return http_request(port, "GET", target, NULL);
}

http_reply http_post(int port, const char *target, const char *body) {
    char headers[96];
    snprintf(headers, sizeof headers, "Content-Type: application/json\r\nContent-Length: %zu\r\n",
             strlen(body));
    const int connection = http_connect(port);
    if (http_send(connection, "POST", target, headers))
        http_write(connection, body);
    const http_reply reply = http_receive(connection);
    close(connection);
    return reply;
}

int http_status(int port, const char *target) {
    http_reply reply = http_get(port, target);
    const int status = reply.status;
    http_reply_free(&reply);
    return status;
}

const char *http_header(const http_reply *reply, const char *name) {
    const size_t length = strlen(name);
    for (size_t at = 0; at < reply->head.length; at += strlen(reply->head.data + at) + 2) {
        const char *line = reply->head.data + at;
        if (strncasecmp(line, name, length) == 0 && line[length] == ':')
            return line + length + 1 + strspn(line + length + 1, " ");
    }
    return "";
}

bool http_same_body(const http_reply *a, const http_reply *b) {
    return a->body.length == b->body.length &&
           memcmp(a->body.data, b->body.data, a->body.length) == 0;
}

void http_reply_free(http_reply *reply) {
    buffer_free(&reply->head);
    buffer_free(&reply->body);
}
