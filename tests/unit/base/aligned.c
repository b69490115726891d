/* Memory for vectors. */
#include "base/aligned.h"

#include <criterion/criterion.h>
#include <stdint.h>
#include <string.h>

Test(aligned, any_size_that_fits_is_on_the_boundary) {
    for (size_t bytes = 0; bytes < 200; bytes++) {
        void *memory = aligned_new(bytes);
        cr_assert(memory && (uintptr_t)memory % ALIGNED_BYTES == 0);
        aligned_free(memset(memory, 1, bytes));
    }
    cr_assert_null(aligned_new(SIZE_MAX));
}
