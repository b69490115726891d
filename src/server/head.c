/* Reading and checking the head of a request. */
#include "server/head.h"

#include <string.h>
#include <strings.h>

#include "base/text.h"
#include "server/headers.h"

enum { KEPT_BYTES = 1024 };

#define REFUSE(fault, ...) (PROBLEM_SET(fault, __VA_ARGS__), true)

static const char *const header_names[HEADER_COUNT] = {
    [HEADER_HOST] = "host",
    [HEADER_ACCEPT_ENCODING] = "accept-encoding",
    [HEADER_CONNECTION] = "connection",
    [HEADER_IF_NONE_MATCH] = "if-none-match",
    [HEADER_IF_MATCH] = "if-match",
    [HEADER_CONTENT_LENGTH] = "content-length",
    [HEADER_TRANSFER_ENCODING] = "transfer-encoding",
    [HEADER_EXPECT] = "expect",
};

static size_t token_length(const char *text) {
    size_t length = 0;
    for (char c; (c = text_lower(text[length])); length++)
        if (!(c >= 'a' && c <= 'z') && c != '-' && !strchr("0123456789!#$%&'*+.^_`|~", c))
            break;
    return length;
}

/* Each function from here on returns true if it has set the fault. */
static bool keep(buffer *out, const char *text, size_t length, problem *fault) {
    buffer_append(out, text, length);
    return out->failed && REFUSE(fault, 503, "out of memory");
}

/* A request to a proxy names its host in the target: http://HOST/PATH. */
static bool read_target(request_head *head, const char *target, problem *fault) {
    head->https = strncasecmp(target, "https://", strlen("https://")) == 0;
    head->absolute = head->https || strncasecmp(target, "http://", strlen("http://")) == 0;
    if (!head->absolute)
        return keep(&head->target, target, strlen(target), fault);
    const char *host = strchr(target, '/') + 2;
    const char *path = host + strcspn(host, "/?");
    buffer *kept = &head->values[HEADER_HOST];
    if (keep(kept, host, (size_t)(path - host), fault) ||
        keep(&head->target, "/", *path != '/', fault) ||
        keep(&head->target, path, strlen(path), fault))
        return true;
    return (path == host || *host == ':' || !header_is_authority(kept->data)) &&
           REFUSE(fault, 400, "the URL's host '%.64s' is not a name or an address", kept->data);
}

/* The target reaches to the last space, so that one with a space in it is served as typed. */
static bool read_request_line(request_head *head, char *line, problem *fault) {
    const size_t method_length = token_length(line);
    char *target = line + method_length + strspn(line + method_length, " ");
    char *version = strrchr(target, ' ');
    if (method_length == 0 || line[method_length] != ' ' || !version)
        return REFUSE(fault, 400, "the request line '%.64s' is not METHOD URL HTTP/1.1", line);
    memcpy(head->method, line,
           method_length < sizeof head->method ? method_length : sizeof head->method - 1);
    for (char *space = version++; *space == ' '; space--)
        *space = '\0';
    if (strncmp(version, "HTTP/", 5) != 0 || strlen(version) != 8 || version[6] != '.' ||
        version[5] < '0' || version[5] > '9' || version[7] < '0' || version[7] > '9')
        return REFUSE(fault, 400, "the request line ends in '%.64s' and not in HTTP/1.1", version);
    if (version[5] != '1')
        return REFUSE(fault, 505, "%s is not spoken here; use HTTP/1.1", version);
    head->http_1_0 = version[7] == '0';
    return read_target(head, target, fault);
}

static bool read_host(request_head *head, const char *host, problem *fault) {
    if (head_value(head, HEADER_HOST))
        return REFUSE(fault, 400, "Host is given twice");
    if (!header_is_authority(host))
        return REFUSE(fault, 400,
                      "Host: '%.64s' is not a name or an address, with or without a port", host);
    head->present |= 1U << HEADER_HOST;
    return !head->absolute && keep(&head->values[HEADER_HOST], host, strlen(host), fault);
}

static bool read_header(request_head *head, char *line, problem *fault) {
    const size_t name_length = token_length(line);
    if (name_length == 0 || line[name_length] != ':')
        return REFUSE(fault, 400, "the header line '%.64s' is not NAME: VALUE", line);
    line[name_length] = '\0';
    const char *value = line + name_length + 1 + strspn(line + name_length + 1, " \t");
    header_id id = 0;
    while (id < HEADER_COUNT && !text_same(line, header_names[id]))
        id++;
    if (id == HEADER_COUNT)
        return false;
    if (id == HEADER_HOST)
        return read_host(head, value, fault);
    if (head_value(head, id))
        buffer_puts(&head->values[id], ",");
    head->present |= 1U << id;
    return keep(&head->values[id], value, strlen(value), fault);
}

/* Where a proxy might see another end to the body than we do, the request is refused. */
static bool read_framing(request_head *head, problem *fault) {
    const char *length = head_value(head, HEADER_CONTENT_LENGTH);
    const char *codings = head_value(head, HEADER_TRANSFER_ENCODING);
    if (!codings)
        return length && !header_read_length(length, &head->body_bytes) &&
               REFUSE(fault, 400, "Content-Length: '%.64s' is not one number of bytes", length);
    if (length)
        return REFUSE(fault, 400, "Transfer-Encoding and Content-Length are both given; send one");
    if (head->http_1_0)
        return REFUSE(fault, 400, "HTTP/1.0 has no Transfer-Encoding; send Content-Length");
    const int chunked = header_find_item(codings, "chunked");
    if (chunked < 0 || chunked != header_count_items(codings) - 1)
        return REFUSE(fault, 400, "Transfer-Encoding: '%.64s' must have chunked once, at its end",
                      codings);
    if (chunked > 0)
        return REFUSE(fault, 501, "Transfer-Encoding: '%.64s' is not supported; use chunked alone",
                      codings);
    head->chunked = true;
    return false;
}

bool head_read_line(request_head *head, char *line, size_t length, problem *fault) {
    length -= length > 0 && line[length - 1] == '\r';
    if (length == 0 && !*head->method)
        return false;
    if (length == 0) {
        head->present |= (unsigned)head->absolute << HEADER_HOST;
        read_framing(head, fault);
        return true;
    }
    while (length > 0 && (line[length - 1] == ' ' || line[length - 1] == '\t'))
        length--;
    line[length] = '\0';
    if (strcspn(line, "\r") != length)
        return REFUSE(fault, 400, "the line '%.64s' has a NUL or a stray CR in it", line);
    return *head->method ? read_header(head, line, fault) : read_request_line(head, line, fault);
}

static void clear(buffer *text) {
    if (text->capacity > KEPT_BYTES || text->failed)
        buffer_free(text);
    text->length = 0;
}

void head_clear(request_head *head) {
    memset(head, 0, offsetof(request_head, target));
    clear(&head->target);
    for (int id = 0; id < HEADER_COUNT; id++)
        clear(&head->values[id]);
}

void head_free(request_head *head) {
    buffer_free(&head->target);
    for (int id = 0; id < HEADER_COUNT; id++)
        buffer_free(&head->values[id]);
}
