/* Deciding what a request is for, and answering it or starting its render. */
#ifndef SERVER_ANSWER_H
#define SERVER_ANSWER_H

#include "server/client.h"

/* Notes the request's route. Returns false, with the fault set, if it does not take the method. */
bool answer_check_method(client *self);

/* For a request that has been read in full. */
enum MHD_Result answer_request(client *self);

/* In CLIENT_READY: sends what was rendered, or goes on with what was parsed. */
enum MHD_Result answer_after_wait(client *self);

#endif
