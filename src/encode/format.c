/* The list of formats, and those that need no code of their own. */
#include "encode/format.h"

#include "base/text.h"

const file_format format_u8 = {
    .name = "u8",
    .content_type = "application/octet-stream",
    .traits = FORMAT_VOLUMES,
};

const file_format format_csv = {
    .name = "csv",
    .content_type = "text/csv; charset=utf-8",
    .traits = FORMAT_TEXT | FORMAT_CHANNELS | FORMAT_DECIMAL,
};

const file_format format_xml = {
    .name = "xml",
    .content_type = "application/xml",
    .traits = FORMAT_TEXT,
};

#define ADDRESS_OF(name) &(name),
const file_format *const formats[] = {FORMAT_LIST(ADDRESS_OF)};
const int format_count = COUNT_OF(formats);

const file_format *format_find(const char *name) {
    for (int i = 0; i < format_count; i++)
        if (text_same(name, formats[i]->name) ||
            (formats[i]->alias && text_same(name, formats[i]->alias)))
            return formats[i];
    return NULL;
}
