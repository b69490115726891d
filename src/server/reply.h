/* Building and queueing responses. Each takes its headers from the request's form, and falls back
 * on a ready-made 503 when memory runs out. */
#ifndef SERVER_REPLY_H
#define SERVER_REPLY_H

#include "server/client.h"

/* The client's entry, with no copy; or a 304 for it. */
enum MHD_Result reply_entry(client *self, bool unchanged);

/* Bytes that last as long as the process; or a 304 for them. */
enum MHD_Result reply_static(client *self, const void *bytes, size_t length, bool unchanged);

/* Takes over text. */
enum MHD_Result reply_text(client *self, int status, buffer text);

/* A 304 for a body that is not at hand. */
enum MHD_Result reply_unchanged(client *self);

enum MHD_Result reply_options(client *self);

/* The client's fault. */
enum MHD_Result reply_problem(client *self);

/* That ready-made 503, or NULL. */
struct MHD_Response *reply_prepare_out_of_memory(const server_options *options);

#endif
