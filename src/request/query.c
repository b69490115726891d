/* Finding the noise that a path names, and reading a query's parameters into a request. */
#include <string.h>

#include "base/error.h"
#include "field/synonyms.h"
#include "request/contents.h"
#include "request/ignored.h"

enum { MAX_PAIRS = 128 };

typedef struct {
    int count;
    char *names[MAX_PAIRS];
    char *values[MAX_PAIRS];
} query_pairs;

static nt_status split_query(char *query, query_pairs *pairs, nt_error *error) {
    for (pairs->count = 0; *query;) {
        char *name = NULL;
        char *value = NULL;
        const nt_status status = text_next_pair(&query, &name, &value, error);
        if (status != NT_OK || !name)
            return status;
        if (pairs->count == MAX_PAIRS)
            return error_set(error, NT_OVER_LIMIT,
                             "the query has too many parameters; the limit is %d", MAX_PAIRS);
        pairs->names[pairs->count] = name;
        pairs->values[pairs->count++] = value;
    }
    return NT_OK;
}

static nt_status refuse_noise(const path_pieces *path, const render_worlds *worlds,
                              nt_error *error) {
    const bool any_noise = path->seed != NULL;
    text_suggestion suggestion = {.typed = path->noise};
    for (int i = 0; any_noise && i < TYPE_COUNT; i++)
        text_suggest(&suggestion, noise_types[i].name);
    if (any_noise)
        text_suggest(&suggestion, RENDER_CUSTOM_NAME);
    for (int i = 0; i < render_worlds_count(worlds); i++)
        text_suggest(&suggestion, render_worlds_name(worlds, i));
    return error_set(error, NT_NOT_FOUND, "%s: there is none named '%.64s' in /v1/catalog.json%s",
                     any_noise ? "noise" : "world", path->noise,
                     any_noise ? synonym_advice(SYNONYM_NOISE, &suggestion, "'")
                               : text_guess(&suggestion, "'"));
}

/* For a quick input, the world stays NULL unless its graph is remembered. */
static nt_status read_custom(render_request *request, const query_pairs *pairs,
                             const render_input *input, nt_error *error) {
    const param *row = &option_table[OPTION_GRAPH].row;
    param_value graph = param_default(row);
    for (int i = 0; i < pairs->count; i++)
        if (text_same(pairs->names[i], row->name) &&
            param_parse(row, pairs->values[i], &graph, error) != NT_OK)
            return NT_BAD_VALUE;
    if (!graph.given)
        return error_set(error, NT_BAD_VALUE,
                         "graph is missing; custom needs the JSON of a world there, in base64url");
    if (!input->quick)
        return render_worlds_custom(input->worlds, graph.text, &request->world, error);
    request->world = render_worlds_recall(input->worlds, graph.text);
    return NT_OK;
}

/* The operator's worlds come first, then our names, then their synonyms. Gives a noise type; or -1,
 * with a reference to a world in the request if there is one. */
static int find_noise(render_request *request, const char *name, const render_worlds *worlds) {
    const bool has_field = route_has_field(request->kind.route);
    const int type = has_field ? noise_type_find(name) : -1;
    if (type >= 0 && !render_worlds_hide(worlds, name))
        return type;
    request->world = world_retain(render_worlds_find(worlds, name));
    const char *meant = has_field && !request->world ? synonym_of(SYNONYM_NOISE, name) : NULL;
    return meant ? noise_type_find(meant) : -1;
}

static nt_status read_noise(render_request *request, const path_pieces *path,
                            const query_pairs *pairs, const render_input *input, bool *postponed,
                            nt_error *error) {
    const bool has_field = route_has_field(request->kind.route);
    int type = -1;
    nt_status status = NT_OK;
    if (has_field && text_same(path->noise, RENDER_CUSTOM_NAME)) {
        status = read_custom(request, pairs, input, error);
        *postponed = status == NT_OK && !request->world;
    } else if ((type = find_noise(request, path->noise, input->worlds)) < 0 && !request->world) {
        return refuse_noise(path, input->worlds, error);
    }
    if (status != NT_OK || *postponed || !has_field)
        return status;
    uint64_t seed = 0;
    status = nt_seed_parse(path->seed, &seed, error);
    if (type >= 0)
        field_spec_init_type(&request->spec, (noise_type)type, seed);
    else
        field_spec_init_world(&request->spec, request->world, seed);
    return status;
}

static nt_status refuse_name(const render_request *request, const char *name, nt_error *error) {
    const route *way = request->kind.route;
    if (strncmp(name, "amp;", 4) == 0)
        return error_set(
            error, NT_UNKNOWN_NAME,
            "unknown parameter '%.40s'; the URL is still escaped for HTML, so write & for &amp;",
            name);
    if (!route_has_field(way))
        return error_set(error, NT_UNKNOWN_NAME,
                         "unknown parameter '%.40s'; the %s route takes none", name, way->name);
    text_suggestion suggestion = {.typed = name};
    field_spec_suggest(&request->spec, &suggestion);
    for (int i = 0; i < OPTION_COUNT; i++)
        if (route_takes_option(way, i))
            text_suggest(&suggestion, option_table[i].row.name);
    const char *advice = synonym_advice(SYNONYM_PARAMETER, &suggestion, "'");
    return error_set(error, NT_UNKNOWN_NAME, "unknown parameter '%.40s'%s", name,
                     *advice ? advice : "; /v1/catalog.json lists them all");
}

static nt_status read_option(render_request *request, option_id id, const char *text,
                             nt_error *error) {
    if (id == OPTION_GRAPH) {
        if (request->world && render_world_is_custom(request->world))
            return NT_OK;
        return error_set(error, NT_BAD_VALUE,
                         "graph does not apply to %s; it belongs under /v1/" RENDER_CUSTOM_NAME "/",
                         field_spec_name(&request->spec));
    }
    if (id == OPTION_RANGE || id == OPTION_THINNING)
        return request_read_range(request, id, text, error);
    param row = option_table[id].row;
    if (id == OPTION_SIZE && request->offline)
        row.max = FIELD_MAX_SIZE;
    param_value *value = &request->options[id];
    value->given = option_changed(request, id);
    ramp earlier;
    ramp later;
    /* A ramp has many spellings, so a second one is compared by what it means. */
    if (id == OPTION_RAMP && value->given && ramp_parse(value->text, &earlier, NULL) == NT_OK &&
        ramp_parse(text, &later, NULL) == NT_OK && option_same_ramp(&earlier, &later))
        return NT_OK;
    option_keep(request, id);
    return field_spec_parse(&row, text, value, error);
}

/* Options may share a name. Returns the one that applies; failing that, the one that the route
 * takes in another format, or any, so that the refusal can say where it belongs; or -1. */
static int find_option(const request_kind *kind, const char *name) {
    int best = -1;
    for (int id = 0; id < OPTION_COUNT; id++) {
        if (!param_has_name(&option_table[id].row, name))
            continue;
        if (kind_takes_option(kind, id))
            return id;
        if (best < 0 || route_takes_option(kind->route, id))
            best = id;
    }
    return best;
}

static nt_status read_synonym(render_request *request, const char *name, const char *text,
                              nt_error *error) {
    const char *meant =
        route_has_field(request->kind.route) ? synonym_of(SYNONYM_PARAMETER, name) : NULL;
    const int id = meant ? find_option(&request->kind, meant) : -1;
    if (id >= 0)
        return read_option(request, id, text, error);
    const nt_status status =
        meant ? field_spec_set(&request->spec, name, text, error) : NT_UNKNOWN_NAME;
    return status == NT_UNKNOWN_NAME ? refuse_name(request, name, error) : status;
}

/* A gateway may compare the very bytes, so only what a URL or a template cannot hold is escaped. */
static void pass_key(render_request *request, const char *sent) {
    buffer *out = &request->passed_keys;
    buffer_puts(out, "&");
    for (; *sent && *sent != '&'; sent++) {
        const unsigned char c = (unsigned char)*sent;
        if (c <= ' ' || c > '~' || strchr("\"#'<>\\^`{|}", c))
            buffer_printf(out, "%%%02X", c);
        else
            buffer_append(out, sent, 1);
    }
}

/* Knobs come first, so that one hides any parameter that is added later. */
static nt_status read_pair(render_request *request, const render_input *input, const char *name,
                           const char *text, nt_error *error) {
    if (route_has_field(request->kind.route)) {
        const nt_status status = field_spec_set_own(&request->spec, name, text, error);
        if (status != NT_UNKNOWN_NAME)
            return status;
        const int id = find_option(&request->kind, name);
        if (id >= 0)
            return read_option(request, id, text, error);
    }
    const ignored_kind ignored = ignored_kind_of(name, text);
    /* A pair is unescaped where it starts, so the target has it at the same offset. */
    if (ignored == IGNORED_KEY && request->kind.route->links)
        pass_key(request, input->target + (name - request->text));
    return ignored == IGNORED_NOT ? read_synonym(request, name, text, error) : NT_OK;
}

nt_status request_read_query(render_request *request, const render_input *input,
                             const path_pieces *path, char *query, bool *postponed,
                             nt_error *error) {
    query_pairs pairs;
    nt_status status = split_query(query, &pairs, error);
    if (status == NT_OK && path->noise)
        status = read_noise(request, path, &pairs, input, postponed, error);
    for (int i = 0; status == NT_OK && !*postponed && i < pairs.count; i++)
        status = read_pair(request, input, pairs.names[i], pairs.values[i], error);
    return status;
}
