/* Reading the values of request headers. */
#include "server/headers.h"

#include <string.h>
#include <strings.h>

#include "base/number.h"
#include "base/text.h"

bool header_matches_etag(const char *if_none_match, const char *etag) {
    for (const char *at = if_none_match; at;) {
        at += strspn(at, " \t,");
        if (*at == '*')
            return at[1 + strspn(at + 1, " \t")] == '\0';
        if (strncmp(at, "W/", 2) == 0)
            at += 2;
        if (strncmp(at, etag, strlen(etag)) == 0)
            return true;
        const char *end = *at == '"' ? strchr(at + 1, '"') : strchr(at, ',');
        at = end ? end + 1 : NULL;
    }
    return false;
}

/* parameters is what follows a coding, up to the end of the header. */
static bool has_weight(const char *parameters) {
    parameters += strspn(parameters, " \t;");
    double weight = 1;
    if (strncasecmp(parameters, "q=", 2) == 0 && !number_scan(parameters + 2, &weight))
        return false;
    return weight > 0;
}

bool header_accepts_gzip(const char *accept_encoding) {
    bool anything = false;
    for (const char *at = accept_encoding; at && *at; at += strcspn(at, ",")) {
        at += strspn(at, " \t,");
        const size_t length = strcspn(at, " \t,;");
        if ((length == 4 && strncasecmp(at, "gzip", length) == 0) ||
            (length == 6 && strncasecmp(at, "x-gzip", length) == 0))
            return has_weight(at + length);
        if (length == 1 && *at == '*')
            anything = has_weight(at + length);
    }
    return anything;
}

bool header_is_host(const char *host) {
    size_t length = 0;
    for (; host && host[length]; length++) {
        const char c = text_lower(host[length]);
        if (!(c >= 'a' && c <= 'z') && !(c >= '0' && c <= '9') && !strchr(".:-_[]", c))
            return false;
    }
    return length > 0 && length <= HEADER_MAX_HOST_BYTES;
}
