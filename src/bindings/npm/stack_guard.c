/* Debian builds clang's WebAssembly runtime with a stack protector that its wasi-libc lacks. */
#include <stdint.h>

// NOLINTBEGIN(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp): the compiler's names
_Noreturn void __stack_chk_fail(void);

__attribute__((weak)) uintptr_t __stack_chk_guard = 0x5a17c300;

__attribute__((weak)) void __stack_chk_fail(void) {
    __builtin_trap();
}
// NOLINTEND(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp)
