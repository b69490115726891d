/* A mutex that needs no setting up or tearing down: start from LOCK_INIT. It is not recursive. */
#ifndef BASE_LOCK_H
#define BASE_LOCK_H

#if defined(_WIN32) || defined(__wasm__)
/* An SRWLOCK, spelled out to keep the macros of windows.h from every user of a lock. WebAssembly
 * runs one thread for each instance, so there a lock does nothing. */
typedef void *lock;
#define LOCK_INIT ((void *)0)
#else
#include <pthread.h>
typedef pthread_mutex_t lock;
#define LOCK_INIT PTHREAD_MUTEX_INITIALIZER
#endif

void lock_take(lock *mutex);
void lock_release(lock *mutex);

#endif
