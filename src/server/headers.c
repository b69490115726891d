/* Reading the values of request headers. */
#include "server/headers.h"

#include <arpa/inet.h>
#include <string.h>
#include <strings.h>

#include "base/number.h"
#include "base/text.h"

typedef struct {
    const char *text;
    size_t length;
} list_item;

/* Start from {list}. Moves to the next item, less the spaces around it, if there is one. */
static bool next_item(list_item *item) {
    if (!item->text)
        return false;
    item->text += item->length;
    item->text += strspn(item->text, " \t,");
    item->length = strcspn(item->text, ",");
    while (item->length > 0 && strchr(" \t", item->text[item->length - 1]))
        item->length--;
    return item->length > 0;
}

static bool is_word(const char *text, size_t length, const char *word) {
    return length == strlen(word) && strncasecmp(text, word, length) == 0;
}

int header_count_items(const char *list) {
    int count = 0;
    for (list_item item = {list, 0}; next_item(&item);)
        count++;
    return count;
}

int header_find_item(const char *list, const char *word) {
    int place = 0;
    for (list_item item = {list, 0}; next_item(&item); place++)
        if (is_word(item.text, item.length, word))
            return place;
    return -1;
}

static bool skip_weak_mark(const char **tag) {
    const bool weak = strncmp(*tag, "W/", 2) == 0;
    *tag += weak ? 2 : 0;
    return weak;
}

/* A tag may have commas in it, so this is no plain list. */
bool header_matches_etag(const char *tags, const char *etag, etag_match strength) {
    const bool ours_is_weak = skip_weak_mark(&etag);
    for (const char *at = tags; at;) {
        at += strspn(at, " \t,");
        if (*at == '*')
            return at[1 + strspn(at + 1, " \t,*")] == '\0';
        const bool weak = skip_weak_mark(&at) || ours_is_weak;
        if (*etag && strncmp(at, etag, strlen(etag)) == 0 && (strength == MATCH_WEAK || !weak))
            return true;
        const char *end = *at == '"' ? strchr(at + 1, '"') : strchr(at, ',');
        at = end ? end + 1 : NULL;
    }
    return false;
}

/* parameters is what follows a coding, up to the end of the header. */
static double weight_of(const char *parameters) {
    parameters += strspn(parameters, " \t;");
    double weight = 1;
    if (strncasecmp(parameters, "q=", 2) == 0 && !number_scan(parameters + 2, &weight))
        return 0;
    return weight > 0 ? weight : 0;
}

/* Of two weights for one coding the lower holds. */
bool header_accepts_gzip(const char *accept_encoding) {
    double gzip = -1;
    double identity = -1;
    double others = -1;
    for (list_item item = {accept_encoding, 0}; next_item(&item);) {
        const size_t length = strcspn(item.text, " \t,;");
        double *coding = NULL;
        if (is_word(item.text, length, "gzip") || is_word(item.text, length, "x-gzip"))
            coding = &gzip;
        else if (is_word(item.text, length, "identity"))
            coding = &identity;
        else if (is_word(item.text, length, "*"))
            coding = &others;
        const double weight = coding ? weight_of(item.text + length) : 0;
        if (coding && (*coding < 0 || weight < *coding))
            *coding = weight;
    }
    gzip = gzip < 0 ? others : gzip;
    return gzip > 0 && gzip >= identity;
}

bool header_read_length(const char *content_length, uint64_t *bytes) {
    int64_t first = -1;
    for (list_item item = {content_length, 0}; next_item(&item);) {
        int64_t number = 0;
        for (size_t i = 0; i < item.length; i++) {
            const int digit = item.text[i] - '0';
            if (digit < 0 || digit > 9)
                return false;
            number = number >= INT64_MAX / 10 ? INT64_MAX : number * 10 + digit;
        }
        if (first >= 0 && number != first)
            return false;
        first = number;
    }
    if (first >= 0)
        *bytes = (uint64_t)first;
    return first >= 0;
}

static bool is_letter_or_digit(char c) {
    return (text_lower(c) >= 'a' && text_lower(c) <= 'z') || (c >= '0' && c <= '9');
}

static const char *skip_name(const char *at) {
    for (; *at; at++) {
        if (*at == '%' && text_hex_digit(at[1]) >= 0 && text_hex_digit(at[2]) >= 0)
            at += 2;
        else if (!is_letter_or_digit(*at) && *at != '.' && !strchr("-_~!$&'()*+,;=", *at))
            break;
    }
    return at;
}

/* [ADDRESS] or [ADDRESS%25ZONE]. Returns host itself if it is neither. */
static const char *skip_ipv6(const char *host) {
    char address[INET6_ADDRSTRLEN] = "";
    const size_t length = strcspn(host + 1, "%]");
    const char *end = skip_name(host + 1 + length);
    if (*end != ']' || length >= sizeof address)
        return host;
    memcpy(address, host + 1, length);
    return inet_pton(AF_INET6, address, &(struct in6_addr){0}) == 1 ? end + 1 : host;
}

bool header_is_authority(const char *host) {
    if (!host)
        return false;
    const char *end = *host == '[' ? skip_ipv6(host) : skip_name(host);
    if (*end == ':')
        end += 1 + strspn(end + 1, "0123456789");
    return *end == '\0';
}

bool header_is_host(const char *host) {
    size_t length = 0;
    for (; host && host[length]; length++)
        if (!is_letter_or_digit(host[length]) && !strchr(".:-_[]", host[length]))
            return false;
    return length > 0 && length <= HEADER_MAX_HOST_BYTES && *host != ':';
}
