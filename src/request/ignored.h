/* The parameters that clients, proxies and links add by themselves. They change no value. */
#ifndef REQUEST_IGNORED_H
#define REQUEST_IGNORED_H

typedef enum {
    IGNORED_NOT,
    IGNORED_DROPPED, /* a cache buster, a tracker, or a word of another protocol */
    IGNORED_KEY,     /* for a gateway in front, so the URLs that a document advertises keep it */
} ignored_kind;

/* Each ends with NULL. A '*' at the end of a name stands for any text. */
extern const char *const ignored_keys[];
extern const char *const ignored_others[];

/* Also drops a bare number or hash, as in ?1699999999. */
ignored_kind ignored_kind_of(const char *name, const char *value);

#endif
