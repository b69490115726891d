/* The settings. One table gives each its flag, NOISETILE_* variable, config key, limits and help.
 */
#ifndef CLI_SETTINGS_H
#define CLI_SETTINGS_H

#include "base/buffer.h"
#include "noisetile.h"
#include "server/options.h"

/* Groups of settings, for a command to say which flags it takes. */
enum {
    SETTINGS_RENDER = 1,  /* config, worlds, simd, public_url, drainage_size */
    SETTINGS_WORKERS = 2, /* workers */
    SETTINGS_SERVER = 4,  /* the rest */
};

enum { SETTING_COUNT = 18, SETTING_MAX_URL_BYTES = 1024 };

/* Later ones win. */
typedef enum { FROM_DEFAULT, FROM_FILE, FROM_ENVIRONMENT, FROM_FLAG } setting_source;

typedef struct {
    const char *config; /* a file, or NULL */
    const char *worlds; /* a folder, or NULL */
    int simd;           /* an index into setting_simd_keywords */
    size_t drainage_bytes;
    server_options server; /* its workers (never 0) and public_url serve other commands too */
    setting_source sources[SETTING_COUNT];
    char *texts[SETTING_COUNT]; /* the memory behind the values that are text */
} settings;

typedef enum {
    SETTING_PATH,
    SETTING_ADDRESS,
    SETTING_URL,
    SETTING_ORIGIN,
    SETTING_KEYWORD,
    SETTING_INTEGER,
    SETTING_THREADS,
    SETTING_BYTES,
    SETTING_SECONDS,
} setting_type;

typedef struct {
    const char *name; /* the config key; the flag has '-' for '_' */
    setting_type type;
    unsigned group;
    size_t offset;        /* of its field in settings */
    const char *fallback; /* the default, as a user would type it; or NULL */
    const char *help;
    const char *value_name; /* for help, where the type does not say */
    double min, max;        /* in bytes or milliseconds where those apply */
    const char *const *keywords;
    int cores_per_thread; /* for "auto" */
} setting;

extern const setting setting_table[SETTING_COUNT];
extern const char *const setting_simd_keywords[];

/* Letter case, '-' and '_' make no difference. NULL if there is none. */
const setting *setting_find(const char *name);

/* Fills in the defaults. Call settings_free whatever the result. */
nt_status settings_init(settings *all, nt_error *error);
void settings_free(settings *all);

/* Checks text, and keeps it unless a stronger source has given the setting. A message says what is
 * allowed, and leaves naming the setting to the caller. */
nt_status settings_set(settings *all, const setting *row, const char *text, setting_source source,
                       nt_error *error);

/* Appends the value in force, in one spelling for each value. */
void settings_describe(const settings *all, const setting *row, buffer *out);

#endif
