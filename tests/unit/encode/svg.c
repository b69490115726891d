/* SVG documents. */
#include <criterion/criterion.h>

#include "encode/svg.h"
#include "support/image.h"

Test(svg, a_chart_has_axes_and_spans_its_plot) {
    const svg_chart chart = {"<script>", "x & y", NULL, (const float[]){-1, 0, 1}, 3, 1, 0,
                             10,         -1,      1};
    buffer out = {0};
    svg_append_chart(&out, &chart);
    cr_assert(strstr(out.data, "points=\"72.00,348.00 422.00,194.00 772.00,40.00\""), "%s",
              out.data);
    cr_assert(strstr(out.data, ">-0.5</text>") && strstr(out.data, ">10</text>"));
    cr_assert(strstr(out.data, "&lt;script&gt;") && strstr(out.data, "x &amp; y"));
    cr_assert(!strstr(out.data, "<script"));
    buffer_free(&out);
}

Test(svg, a_path_has_one_scale_and_y_grows_downwards) {
    buffer out = {0};
    svg_append_path(&out, &(svg_path){.points = (const double[]){0, 0, 52, 26}, .count = 2});
    cr_assert(strstr(out.data, "points=\"74.69,188.35 609.31,455.65\""), "%s", out.data);
    buffer_free(&out);
}

static void check_document(buffer *out, size_t point_count, uint64_t seed) {
    cr_assert(!strstr(out->data, "nan") && !strstr(out->data, "inf"), "case %lu", seed);
    cr_assert_leq(out->length, svg_bound(point_count, 0), "case %lu", seed);
    cr_assert_str_eq(out->data + out->length - 7, "</svg>\n");
    out->length = 0;
}

Test(svg, flat_tiny_and_far_data_give_finite_documents_within_the_bound) {
    static const double sizes[] = {0, 1e-320, 1e-30, 1e-9, 1, 1e14, 1e30};
    buffer out = {0};
    for (uint64_t seed = 0; seed < 7 * 7 * 4; seed++) {
        uint64_t state = seed;
        const double base = sizes[seed % 7];
        const double spread = sizes[seed / 7 % 7];
        const size_t count = seed / 49 % 2 ? 1 : 300;
        float values[600];
        double points[600];
        for (size_t i = 0; i < 600; i++)
            values[i] = (float)(points[i] = base + spread * image_random_value(&state));
        svg_append_chart(&out, &(svg_chart){.values = values,
                                            .count = count,
                                            .channels = 2,
                                            .x_first = points[0],
                                            .x_last = points[1]});
        check_document(&out, 2 * count, seed);
        svg_append_path(&out, &(svg_path){.points = points, .count = count});
        check_document(&out, count, seed);
    }
    buffer_free(&out);
}
