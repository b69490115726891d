/* A user's program, built against the installed library. */
#include <noisetile.h>
#include <stdio.h>

#ifdef _WIN32
#include <fcntl.h>
#include <io.h>
#endif

int main(void) {
#ifdef _WIN32
    _setmode(_fileno(stdout), _O_BINARY);
#endif
    float tile[8 * 8];
    nt_field *field = nt_field_create("terrain", NULL, 42, NULL);
    const int ok = field && nt_field_tile(field, 3, 1, 2, 8, tile) == NT_OK;
    nt_field_destroy(field);
    return ok && fwrite(tile, sizeof tile, 1, stdout) == 1 ? 0 : 1;
}
