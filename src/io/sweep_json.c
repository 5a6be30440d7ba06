/* The JSON form of a sweep. docs/files.md describes it. */
#include "io/sweep_file.h"

#include "base/interrupt.h"

#include <jansson.h>
#include <pthread.h>
#include <string.h>

#define FORMAT "gfun sweep"
#define NO_MEMORY "not enough memory"

/* Raise the version when an older gfun would misread a file, not for a key that it can pass over.
 */
enum { FORMAT_VERSION = 1 };

/* About what jansson holds for a number; and the values in the largest sweep. */
enum { VALUE_BYTES = 80, MOST_VALUES = 6 * MAX_RADII + 1000 };

/* Takes the value over; it may be NULL. */
static bool set(json_t *object, const char *key, json_t *value) {
    return json_object_set_new(object, key, value) == 0;
}

static json_t *finished(json_t *value, bool ok) {
    if (ok)
        return value;
    json_decref(value);
    return NULL;
}

static json_t *pack_parameter(const Option *parameter, const SolveOptions *values) {
    double x = option_number(parameter, values);
    return parameter->type == OPTION_INTEGER ? json_integer((json_int_t)x) : json_real(x);
}

static json_t *pack_settings(const Settings *s) {
    json_t *object =
        json_pack("{s:s, s:f, s:b}", "method", s->method, "tol", s->values.tol, "h", s->h);
    bool ok = true;
    for (int k = 0; ok && method_parameters[k].name; k++)
        ok = !s->has[k] || set(object, method_parameters[k].name,
                               pack_parameter(&method_parameters[k], &s->values));
    return finished(object, ok);
}

static json_t *pack_column(const Rows *rows, const Column *column) {
    json_t *array = json_array();
    bool ok = true;
    for (size_t k = 0; ok && k < rows->n; k++)
        ok = json_array_append_new(array, json_real(*column_cell(column, &rows->at[k]))) == 0;
    return finished(array, ok);
}

/* The numbers of the rows that have a mark, counted from 1. */
static json_t *pack_marks(const Rows *rows, Mark mark) {
    json_t *array = json_array();
    bool ok = true;
    for (size_t k = 0; ok && k < rows->n; k++)
        if (row_has_mark(&rows->at[k], mark))
            ok = json_array_append_new(array, json_integer((json_int_t)k + 1)) == 0;
    return finished(array, ok);
}

static json_t *pack(const SweepFile *file) {
    json_t *root = json_pack("{s:s, s:i}", "format", FORMAT, "format_version", FORMAT_VERSION);
    bool converged = true;
    for (size_t k = 0; k < file->rows.n; k++)
        converged = converged && file->rows.at[k].converged;
    bool ok =
        (!file->version || set(root, "gfun_version", json_string(file->version))) &&
        (!file->settings.method || (set(root, "options", pack_settings(&file->settings)) &&
                                    set(root, "converged", json_boolean(converged)) &&
                                    set(root, "missed", pack_marks(&file->rows, MARK_MISSED)))) &&
        set(root, "jumps", pack_marks(&file->rows, MARK_JUMP));
    for (const Column *column = sweep_columns; ok && column < sweep_columns + SWEEP_COLUMNS;
         column++)
        ok = !column_is_used(column, file->with_h) ||
             set(root, column->name, pack_column(&file->rows, column));
    return finished(root, ok);
}

/* A failure is remembered here, as jansson does not heed every one. */
typedef struct Output {
    Text *text;
    bool ok;
    Error *err;
} Output;

static int emit(const char *bytes, size_t size, void *context) {
    Output *out = context;
    out->ok = out->ok && interrupt_poll(out->err) && text_append(out->text, bytes, size, out->err);
    return out->ok ? 0 : -1;
}

bool sweep_write_json(const SweepFile *file, Text *text, Error *err) {
    Output out = {text, true, err};
    error_set(err, NO_MEMORY ", or a text that is not UTF-8");
    json_t *root = pack(file);
    locale_t before = text_use_c_locale();
    bool ok =
        root && json_dump_callback(root, emit, &out, JSON_INDENT(1) | JSON_REAL_PRECISION(17)) == 0;
    uselocale(before);
    json_decref(root);
    return ok && out.ok && text_append(text, "\n", 1, err);
}

/* A bound on the values of a text, before jansson allocates for each. */
static bool admit(const Text *text, Error *err) {
    size_t values = 0, containers = 0;
    for (size_t k = 0; k < text->n; k++) {
        values += text->at[k] == ',';
        containers += (text->at[k] == '[') + (text->at[k] == '{') + (text->at[k] == ':');
    }
    if (values > MOST_VALUES || containers > MAX_RADII / 10)
        return FAIL(err, "it has too many values for a sweep, whose limit is %d radii", MAX_RADII);
    return memory_admit((double)values * VALUE_BYTES + 3.0 * text->n, "the JSON", err);
}

static bool check_format(const json_t *root, Error *err) {
    const char *format = json_string_value(json_object_get(root, "format"));
    double version = json_number_value(json_object_get(root, "format_version"));
    if (!format || strcmp(format, FORMAT) != 0)
        return FAIL(err, "it is not a saved sweep: it lacks \"format\": \"" FORMAT "\"");
    if (version > FORMAT_VERSION)
        return FAIL(err, "its format version is %g, and this gfun reads up to %d: update gfun",
                    version, FORMAT_VERSION);
    return version == FORMAT_VERSION || FAIL(err, "\"format_version\" must be %d", FORMAT_VERSION);
}

static bool unpack_rows(const json_t *root, SweepFile *file, Error *err) {
    size_t count = json_array_size(json_object_get(root, "r"));
    Error cause;
    file->with_h = json_object_get(root, "h") != NULL;
    file->rows = (Rows){NEW(Row, count, err), count, count};
    if (!file->rows.at)
        return false;
    for (const Column *column = sweep_columns; column < sweep_columns + SWEEP_COLUMNS; column++) {
        const json_t *array = json_object_get(root, column->name);
        if (!column_is_used(column, file->with_h))
            continue;
        if (!json_is_array(array) || json_array_size(array) != count)
            return FAIL(err, "\"%s\" must be an array with a number for each radius", column->name);
        for (size_t k = 0; k < count; k++) {
            Row *row = &file->rows.at[k];
            if (!json_is_number(json_array_get(array, k)))
                return FAIL(err, "row %zu: %s is not a number", k + 1, column->name);
            *column_cell(column, row) = json_number_value(json_array_get(array, k));
            row->converged = true;
            if (!row_check(row, &cause))
                return FAIL(err, "row %zu: %s", k + 1, cause.message);
        }
    }
    return true;
}

static bool is_number(const json_t *value, double low, double high) {
    return json_is_number(value) && json_number_value(value) >= low &&
           json_number_value(value) <= high;
}

static bool is_integer(const json_t *value, double low, double high) {
    return is_number(value, low, high) &&
           json_number_value(value) == floor(json_number_value(value));
}

static bool unpack_marks(const json_t *root, Rows *rows, Mark mark, Error *err) {
    const char *key = mark_name(mark);
    const json_t *array = json_object_get(root, key);
    size_t k = 0;
    for (; is_integer(json_array_get(array, k), 1, rows->n); k++)
        row_set_mark(&rows->at[(size_t)json_number_value(json_array_get(array, k)) - 1], mark);
    return (json_is_array(array) && k == json_array_size(array)) ||
           FAIL(err, "\"%s\" must be an array of row numbers, from 1 to %zu", key, rows->n);
}

static bool unpack_parameter(const json_t *options, int k, Settings *settings, Error *err) {
    Option parameter = settings_parameter(k);
    const json_t *value = json_object_get(options, parameter.name);
    bool whole = parameter.type == OPTION_INTEGER;
    if (!value)
        return true;
    if (!(whole ? is_integer : is_number)(value, parameter.low, parameter.high))
        return FAIL(err, "\"%s\" must be %s, from %.17g to 2^53", parameter.name,
                    whole ? "an integer" : "a number", parameter.low);
    option_set_number(&parameter, settings, json_number_value(value));
    settings->has[k] = true;
    return true;
}

/* Leaves *text alone if the key is missing. */
static bool unpack_text(const json_t *object, const char *key, Arena *arena, const char **text,
                        Error *err) {
    const json_t *value = json_object_get(object, key);
    if (!json_is_string(value))
        return !value || FAIL(err, "\"%s\" must be a string", key);
    size_t size = json_string_length(value) + 1;
    char *copy = TAKE(arena, char, size, err);
    *text = copy ? memcpy(copy, json_string_value(value), size) : NULL;
    return copy != NULL;
}

static bool unpack_settings(const json_t *root, SweepFile *file, Error *err) {
    const json_t *options = json_object_get(root, "options");
    Settings *s = &file->settings;
    if (!options)
        return true;
    double tol = json_number_value(json_object_get(options, "tol"));
    *s = (Settings){.h = file->with_h, .values.tol = tol};
    bool ok = unpack_text(options, "method", &file->strings, &s->method, err) &&
              ((s->method && tol > 0 && tol <= 1) ||
               FAIL(err, "\"options\" must hold \"method\" and \"tol\""));
    for (int k = 0; ok && method_parameters[k].name; k++)
        ok = unpack_parameter(options, k, s, err);
    return ok && unpack_marks(root, &file->rows, MARK_MISSED, err);
}

typedef struct Input {
    const Text *text;
    size_t done;
} Input;

static size_t feed(void *buffer, size_t size, void *context) {
    Input *in = context;
    Error err;
    size = size < in->text->n - in->done ? size : in->text->n - in->done;
    memcpy(buffer, in->text->at + in->done, size);
    in->done += size;
    return interrupt_poll(&err) ? size : (size_t)-1;
}

/* Jansson's reader drops a character that it has no memory for, which may be a digit, and goes on.
 * So its allocator is watched. */
static json_malloc_t allocate;
static _Thread_local bool starved;

static void *allocate_watched(size_t size) {
    void *block = allocate(size);
    starved = starved || !block;
    return block;
}

static void watch_allocator(void) {
    json_free_t release;
    json_get_alloc_funcs(&allocate, &release);
    json_set_alloc_funcs(allocate_watched, release);
}

bool sweep_parse_json(const Text *text, SweepFile *file, Error *err) {
    if (!admit(text, err))
        return false;
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    pthread_once(&once, watch_allocator);
    starved = false;
    json_error_t flaw;
    locale_t before = text_use_c_locale();
    json_t *root = json_load_callback(feed, &(Input){text, 0},
                                      JSON_REJECT_DUPLICATES | JSON_DECODE_INT_AS_REAL, &flaw);
    uselocale(before);
    if (!root && !starved)
        return interrupt_poll(err) && FAIL(err, "line %d: %s", flaw.line, flaw.text);
    bool ok = (!starved || FAIL(err, NO_MEMORY)) && check_format(root, err) &&
              unpack_rows(root, file, err) && unpack_marks(root, &file->rows, MARK_JUMP, err) &&
              unpack_settings(root, file, err) &&
              unpack_text(root, "gfun_version", &file->strings, &file->version, err);
    json_decref(root);
    return ok;
}
