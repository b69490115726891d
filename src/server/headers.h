/* Reading the values of request headers, by RFC 9110. Each takes NULL for a missing header. */
#ifndef SERVER_HEADERS_H
#define SERVER_HEADERS_H

#include <stdbool.h>

/* Whether a line of If-None-Match is "*" or lists etag, which has its quotes. W/ is ignored. */
bool header_matches_etag(const char *if_none_match, const char *etag);

bool header_accepts_gzip(const char *accept_encoding);

/* Whether a Host is a name or address with an optional port, and so safe to put in a URL. */
enum { HEADER_MAX_HOST_BYTES = 260 };
bool header_is_host(const char *host);

#endif
