/* Reading the values of request headers, by RFC 9110. Each takes NULL for a missing header. */
#ifndef SERVER_HEADERS_H
#define SERVER_HEADERS_H

#include <stdbool.h>
#include <stdint.h>

/* For a list with commas: its items, and the place of the first that is word, or -1. Empty items do
 * not count, nor does letter case. */
int header_count_items(const char *list);
int header_find_item(const char *list, const char *word);

/* Whether a list of tags is "*" or has etag, which has its quotes, or is "" if there is none. A
 * strong match needs both tags to lack W/; a weak one ignores it. */
typedef enum { MATCH_WEAK, MATCH_STRONG } etag_match;
bool header_matches_etag(const char *tags, const char *etag, etag_match strength);

bool header_accepts_gzip(const char *accept_encoding);

/* Content-Length, which may repeat one number. Sets *bytes, up to INT64_MAX, only if it is valid.
 */
bool header_read_length(const char *content_length, uint64_t *bytes);

/* Whether a Host is valid by RFC 3986. It may be empty. */
bool header_is_authority(const char *host);

/* Whether a Host is a plain name or address with an optional port, and so safe to put in a URL. */
enum { HEADER_MAX_HOST_BYTES = 260 };
bool header_is_host(const char *host);

#endif
