/* The parameters that clients add by themselves. None may be a likely slip for one of ours. */
#include "request/ignored.h"

#include <string.h>

#include "base/text.h"

// clang-format off
const char *const ignored_keys[] = {
    "key", "access_token", "api_key", "apikey", "api-key", "token", "auth", "jwt", "app_id",
    "app_code", "appid", "subscription-key",
    /* Signed URLs. */
    "signature", "sig", "expires", "policy", "key-pair-id", "keyname", "urlprefix", "md5", NULL};

const char *const ignored_others[] = {
    /* Cache busters. */
    "_", "v", "cb", "ts", "_t", "_ts", "_dc", "ver", "rev", "rand", "rnd", "random", "timestamp",
    "nocache", "cachebust*", "cache_bust*", "cache-bust*",
    /* GIS programs and map libraries. */
    "service", "request", "version", "acceptversions", "blanktile", "sku", "secure", "fresh",
    "session", "mtsid",
    /* Trackers, and signatures that hold for one path. */
    "utm_*", "fbclid", "gclid", "msclkid", "_ga", "_gl", "x-amz-*", "x-goog-*", NULL};
// clang-format on

static bool is_listed(const char *const *patterns, const char *name) {
    const char first = text_lower(*name);
    for (; *patterns; patterns++) {
        const char *pattern = *patterns;
        if (*pattern != first)
            continue;
        size_t i = 1;
        while (pattern[i] && pattern[i] == text_lower(name[i]))
            i++;
        if (pattern[i] == '*' || (!pattern[i] && !name[i]))
            return true;
    }
    return false;
}

/* A time, a random fraction, a hash or a UUID. */
static bool is_stamp(const char *name) {
    const size_t length = strlen(name);
    return strpbrk(name, "0123456789") &&
           strspn(name, length < 6 ? "0123456789." : "0123456789.abcdefABCDEF-") == length;
}

ignored_kind ignored_kind_of(const char *name, const char *value) {
    if (is_listed(ignored_keys, name))
        return IGNORED_KEY;
    return is_listed(ignored_others, name) || (!*value && is_stamp(name)) ? IGNORED_DROPPED
                                                                          : IGNORED_NOT;
}
