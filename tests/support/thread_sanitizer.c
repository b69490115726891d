/* Lets Criterion run under ThreadSanitizer on x86-64. Its sandbox maps shared memory at random
 * addresses in a range that the sanitizer keeps for itself, so these functions stand in front
 * of the C library's and fold that range into one that programs may use. */
#include <stdint.h>
#include <sys/mman.h>
#include <sys/syscall.h>
#include <unistd.h>

#if defined(__SANITIZE_THREAD__) && defined(__x86_64__)

#define WANTED_START UINT64_C(0x200000000000)
#define WANTED_BYTES UINT64_C(0x400000000000)
#define ALLOWED_START UINT64_C(0x550000000000)
#define ALLOWED_BYTES UINT64_C(0x4000000000)

/* The sanitizer may call them while it is still starting. */
#define UNWATCHED __attribute__((no_sanitize("thread")))
#define STAND_IN UNWATCHED __attribute__((visibility("default")))

/* An address that has been moved stays put, as it must when a test's process maps it again. */
UNWATCHED static void *moved(void *address) {
    const uintptr_t offset = (uintptr_t)address - WANTED_START;
    return offset < WANTED_BYTES ? (void *)(ALLOWED_START + offset % ALLOWED_BYTES) : address;
}

STAND_IN void *mmap64(void *address, size_t length, int protection, int flags, int file,
                      off64_t offset) {
    return mmap(moved(address), length, protection, flags, file, offset);
}

STAND_IN int msync(void *address, size_t length, int flags) {
    return (int)syscall(SYS_msync, moved(address), length, flags);
}

STAND_IN int mincore(void *address, size_t length, unsigned char *pages) {
    return (int)syscall(SYS_mincore, moved(address), length, pages);
}

#endif
