/* The life of a request on libmicrohttpd. */
#ifndef SERVER_EXCHANGE_H
#define SERVER_EXCHANGE_H

#include "server/client.h"

/* The callbacks of libmicrohttpd for the progress and the end of a request. */
enum MHD_Result exchange_advance(void *unused, struct MHD_Connection *connection, const char *url,
                                 const char *method, const char *version, const char *upload,
                                 size_t *upload_bytes, void **context);
void exchange_end(void *unused, struct MHD_Connection *connection, void **context,
                  enum MHD_RequestTerminationCode reason);

/* Counts and logs the request in hand, if any. exchange_end does so for one that had a whole head.
 */
void exchange_record(client *self);

#endif
