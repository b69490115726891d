/* Deciding what a request is for, and answering it or starting its render. */
#ifndef SERVER_ROUTES_H
#define SERVER_ROUTES_H

#include "server/client.h"

/* Notes the request's route. Returns false, with the fault set, if it does not take the method. */
bool routes_check_method(client *self);

/* The value of Allow. */
const char *routes_allowed_methods(const client *self);

/* For a request that has been read in full. */
enum MHD_Result routes_answer(client *self);

/* Submits the render that routes_answer found to be needed, and suspends the client. */
enum MHD_Result routes_await_render(client *self);

#endif
