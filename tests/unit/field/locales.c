/* The library runs in the locale of whatever program calls it. Pashto has a decimal point of two
 * bytes; Turkish has a comma, and its I is not the capital of i. make builds both for the tests. */
#include <locale.h>
#include <stdlib.h>
#include <string.h>

#include "unit/field/probe.h"

static const char *const locales[] = {"ps_AF.UTF-8", "tr_TR.UTF-8"};

static void enter(const char *locale) {
    const char *folder = getenv("NOISETILE_TEST_LOCALES");
    setenv("LOCPATH", folder ? folder : "build/locales", 1);
    cr_assert(setlocale(LC_ALL, locale), "there is no %s; `make test-unit` builds it", locale);
    cr_assert_str_neq(localeconv()->decimal_point, ".");
}

Test(locales, values_have_the_same_bits) {
    const probe probes[] = {
        probe_of("perlin", 1, "frequency=2.5&gain=0.12345678901234567&octaves=3&t=0.1"),
        probe_of("{'VERSION': 1.0, 'HEIGHT_SCALE': 0.5, 'knobs': {'k': +0.25}, 'nodes': {'HEIGHT': "
                 "{'type': 'SIMPLEX', 'frequency': 0.375e1, 'amplitude': 'k', 'octaves': 2, "
                 "'gain': 0.333333333333333333333333333333333333}}}",
                 1, "k=0.75"),
    };
    for (size_t n = 0; n < COUNT_OF(locales); n++) {
        for (size_t i = 0; i < COUNT_OF(probes); i++) {
            setlocale(LC_ALL, "C");
            const readings plain = probe_tile(probes[i], 1, 1, 0, 16);
            enter(locales[n]);
            cr_expect(readings_same(plain, probe_tile(probes[i], 1, 1, 0, 16)), "%s", locales[n]);
        }
    }
}

Test(locales, every_built_in_world_is_read) {
    enter(locales[0]);
    for (int i = 0; i < world_built_in_count(); i++)
        cr_expect(world_built_in(world_built_in_name(i)), "%s", world_built_in_name(i));
}

Test(locales, messages_have_a_point) {
    for (size_t n = 0; n < COUNT_OF(locales); n++) {
        enter(locales[n]);
        probe_refused(probe_of("perlin", 1, "lacunarity=99"), NT_BAD_VALUE, "from 0.25 to 16");
        probe_refused(probe_of("perlin", 1, "frequency=2.5&wrap=x"), NT_BAD_VALUE, "it is 2.5");
        probe_refused(probe_of("perlin", 1, "frequency=1e12&lacunarity=9&octaves=5"), NT_OVER_LIMIT,
                      "with 6.56e+15 cells");
        probe_refused(probe_of("'height': {'type': 'perlin', 'gain': 2.5}", 1, "%s", ""),
                      NT_BAD_VALUE, "'2.5' is not allowed");
    }
}
