/* Taking recipes from the docs. */
#include "support/printed.h"

#include <criterion/criterion.h>
#include <fcntl.h>
#include <string.h>
#include <unistd.h>

#include "support/daemon.h"

buffer printed_file(const char *path) {
    const int file = open(path, O_RDONLY | O_CLOEXEC);
    cr_assert_geq(file, 0, "cannot read %s", path);
    const buffer text = process_output(file);
    close(file);
    return text;
}

/* The end of the line that has the next mark. */
static const char *line_with(const char *text, const char *mark) {
    const char *found = strstr(text, mark);
    cr_assert(found, "the page has no '%s' where it should", mark);
    return found ? strchrnul(found + 1, '\n') : text;
}

buffer printed_block(const char *path, const char *heading, int index) {
    buffer page = printed_file(path);
    const char *start = NULL;
    const char *end = line_with(page.data, heading);
    for (int i = 0; i == 0 || i <= index; i++) {
        start = line_with(end, "\n```");
        end = line_with(start, "\n```");
    }
    buffer block = {0};
    buffer_append(&block, start + 1, (size_t)(end - start) - strlen("\n```"));
    buffer_free(&page);
    return block;
}

void printed_replace(buffer *text, const char *from, const char *to) {
    buffer changed = {0};
    const char *rest = text->data;
    for (const char *found; (found = strstr(rest, from)); rest = found + strlen(from))
        buffer_printf(&changed, "%.*s%s", (int)(found - rest), rest, to);
    cr_assert(rest != text->data, "there is no '%s' in: %s", from, text->data);
    buffer_puts(&changed, rest);
    buffer_free(text);
    *text = changed;
}
