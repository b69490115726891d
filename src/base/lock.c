/* Each platform's mutex. */
#include "base/lock.h"

#if defined(_WIN32)
#include <windows.h>

_Static_assert(sizeof(lock) == sizeof(SRWLOCK), "a lock holds an SRWLOCK");
#define TAKE(mutex) AcquireSRWLockExclusive((SRWLOCK *)(mutex))
#define RELEASE(mutex) ReleaseSRWLockExclusive((SRWLOCK *)(mutex))
#elif defined(__wasm__)
#define TAKE(mutex) (void)(mutex)
#define RELEASE(mutex) (void)(mutex)
#else
#define TAKE(mutex) pthread_mutex_lock(mutex)
#define RELEASE(mutex) pthread_mutex_unlock(mutex)
#endif

void lock_take(lock *mutex) {
    TAKE(mutex);
}

void lock_release(lock *mutex) {
    RELEASE(mutex);
}
