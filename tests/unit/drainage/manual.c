/* The worlds that docs/worlds.md prints are sound, and the one with rivers has them. */
#include <stdio.h>
#include <string.h>

#include "unit/render/fetch.h"

/* The first block of JSON after a heading. */
static const char *world_under(const char *heading) {
    static char page[1 << 16];
    FILE *file = fopen("docs/worlds.md", "r");
    cr_assert(file && fread(page, 1, sizeof page - 1, file) > 0);
    fclose(file);
    const char *section = strstr(page, heading);
    const char *start = section ? strstr(section, "```json\n") : NULL;
    cr_assert(start, "%s", heading);
    start += strlen("```json\n");
    return graph_query(spell("%.*s", (int)(strstr(start, "```") - start), start));
}

Test(manual, its_worlds_render_and_the_one_with_rivers_has_fresh_water_and_a_sea) {
    fetch_image(
        spell("/v1/custom/42/0/0/0.png?size=32&gullies=0.12&%s", world_under("## Writing one")));
    const char *graph = world_under("### A world with rivers");
    fetch_image(spell("/v1/custom/42/0/0/0.png?size=32&layer=water&%s", graph));
    const number_list ground = fetch_numbers(spell("/v1/custom/42/2/1/1.json?%s", graph), "values");
    const number_list water =
        fetch_numbers(spell("/v1/custom/42/2/1/1.json?layer=water&%s", graph), "values");
    size_t fresh = 0;
    size_t sea = 0;
    for (size_t i = 0; i < ground.count; i++) {
        fresh += ground.at[i] > 0 && water.at[i] > 0;
        sea += ground.at[i] < 0;
    }
    cr_expect(fresh > 50 && sea > 1000 && fresh + sea < ground.count, "%zu, %zu", fresh, sea);
    const cJSON *river =
        fetch_json(spell("/v1/custom/42/downstream.json?x=0.44&y=0.37&zoom=2&%s", graph));
    cr_expect_not_null(member(member(river, "properties"), "ends"));
}
