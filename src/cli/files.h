/* Reading an operator's files: the config file and the folder of worlds. A message starts with the
 * path of the file at fault. */
#ifndef CLI_FILES_H
#define CLI_FILES_H

#include "cli/settings.h"
#include "request/worlds.h"

/* Refuses a file larger than any config or world can be. The caller frees *out in any case. */
nt_status file_read(const char *path, buffer *out, nt_error *error);

/* Adds the settings in the bytes of a config file. Paths in it are relative to the folder of path.
 */
nt_status config_parse(const char *path, const char *bytes, size_t length, settings *all,
                       nt_error *error);
nt_status config_load(const char *path, settings *all, nt_error *error);

/* Reads the bytes of a world file, which its path names. The caller releases *out. */
nt_status world_file_parse(const char *path, const buffer *bytes, const world **out,
                           nt_error *error);

/* A new set of the built-in worlds and every *.json in folder, which may be NULL. */
nt_status worlds_load(const char *folder, render_worlds **out, nt_error *error);

#endif
