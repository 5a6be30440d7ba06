#include "io/checkpoint.h"

#include "base/clock.h"
#include "base/fingerprint.h"
#include "base/interrupt.h"
#include "io/file.h"
#include "io/line.h"

#include <errno.h>
#include <fcntl.h>
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>
#include <sys/file.h>
#include <unistd.h>

#define MAGIC "gfun checkpoint "
enum { FORMAT_VERSION = 1, FIXED_PARAMETERS = 3, RECORD_NUMBERS = 6, CHECKSUM_DIGITS = 8 };

/* A sync takes milliseconds, so it is done this seldom. A power cut loses at most this much work.
 */
static const double SYNC_SECONDS = 1;

static uint64_t add_shape(uint64_t print, const Shape *shape) {
    return fingerprint_word(print, shape ? shape->print : 0);
}

static bool print_parameter(const Settings *s, int k, Text *heading, Error *err) {
    const Option *parameter = &method_parameters[k];
    return text_print(heading, err, "%s %.17g\n", parameter->name,
                      s->has[k] ? option_number(parameter, &s->values) : 0);
}

/* Every heading ends with the first FIXED_PARAMETERS of method_parameters. Any other has a line
 * only if it differs from its default, so that adding a parameter leaves old checkpoints good. */
static bool print_parameters(const Settings *s, Text *heading, Error *err) {
    bool ok = true;
    for (int k = FIXED_PARAMETERS; ok && method_parameters[k].name; k++)
        if (s->has[k] &&
            option_number(&method_parameters[k], &s->values) != method_parameters[k].preset)
            ok = print_parameter(s, k, heading, err);
    for (int k = 0; ok && k < FIXED_PARAMETERS; k++)
        ok = print_parameter(s, k, heading, err);
    return ok;
}

bool checkpoint_heading(const Domain *domain, const Settings *s, Text *heading, Error *err) {
    uint64_t boundary = add_shape(add_shape(0, domain->outside), domain->inside);
    return text_print(heading, err,
                      MAGIC "%d\nboundary %016" PRIx64 "\nbase %.17g %.17g\nmethod %s\ntol %.17g\n"
                            "h %s\n",
                      FORMAT_VERSION, boundary, creal(domain->base) + 0.0,
                      cimag(domain->base) + 0.0, s->method, s->values.tol,
                      s->h ? "true" : "false") &&
           print_parameters(s, heading, err);
}

static size_t count_lines(const Text *text) {
    size_t count = 0;
    for (size_t k = 0; k < text->n; k++)
        count += text->at[k] == '\n';
    return count;
}

static Quote quote_line(const char *at) {
    return span_quote((Span){at, at + strcspn(at, "\n")});
}

/* A file that stops short within the heading is one that a kill has torn. */
static bool check_heading(const Text *text, const Text *heading, Error *err) {
    size_t same = 0, line = 0;
    for (; same < text->n && same < heading->n && text->at[same] == heading->at[same]; same++)
        line = text->at[same] == '\n' ? same + 1 : line;
    if (same == text->n || same == heading->n)
        return true;
    if (same < strlen(MAGIC))
        return FAIL(err, "it is not a checkpoint");
    if (line == 0)
        return FAIL(err, "its format version is %s, and this gfun reads %d: update gfun",
                    quote_line(text->at + strlen(MAGIC)).text, FORMAT_VERSION);
    return FAIL(err, "it belongs to another problem: it has '%s', and this sweep has '%s'",
                quote_line(text->at + line).text, quote_line(heading->at + line).text);
}

static uint32_t checksum(const char *bytes, size_t size) {
    return (uint32_t)fingerprint_bytes(0, bytes, size);
}

static bool parse_record(const char *line, const char *end, Row *row) {
    double x[RECORD_NUMBERS];
    char *at = (char *)line;
    Error err;
    for (int k = 0; k < RECORD_NUMBERS; k++) {
        x[k] = text_number(at, &at);
        if (at >= end || *at++ != ' ')
            return false;
    }
    *row = (Row){x[0], x[1], x[2], x[3], .solved = true, .converged = x[4] == 1};
    if (!row_check(row, &err) || !(x[5] >= 0 && x[5] <= 0x1p53))
        return false;
    row->unknowns = (size_t)x[5];
    return end - at == CHECKSUM_DIGITS &&
           strtoul(at, NULL, 16) == checksum(line, (size_t)(at - line));
}

bool checkpoint_parse(Checkpoint *checkpoint, const Text *text, const Text *heading, Error *err) {
    Rows *rows = &checkpoint->rows;
    if (!check_heading(text, heading, err))
        return false;
    if (text->n < heading->n)
        return true;
    const char *at = text->at + heading->n, *stop = text->at + text->n;
    for (const char *end; (end = memchr(at, '\n', (size_t)(stop - at))); at = end + 1) {
        Row row;
        if (!parse_record(at, end, &row))
            return FAIL(err, "line %zu is damaged; delete that line to keep the others",
                        count_lines(heading) + rows->n + 1);
        if (!interrupt_poll(err) || !PUSH(rows, err, row))
            return false;
    }
    checkpoint->size = (size_t)(at - text->at);
    if (rows->n > 0)
        qsort(rows->at, rows->n, sizeof(Row), row_order);
    return true;
}

static bool append(Checkpoint *checkpoint, const Text *text, Error *err) {
    if (checkpoint->broken)
        return FAIL(err, "cannot write '%.250s'", checkpoint->path);
    if (checkpoint->size + text->n > MAX_FILE_SIZE)
        return FAIL(err, "the checkpoint '%.250s' is full: the limit is %d MB", checkpoint->path,
                    MAX_FILE_SIZE / 1000000);
    checkpoint->broken = !file_write_open(checkpoint->fd, checkpoint->path, text->at, text->n, err);
    checkpoint->size += text->n;
    return !checkpoint->broken;
}

/* The lock goes with the process, however that ends. Some cluster file systems have no locks. */
static bool lock(const Checkpoint *checkpoint, Error *err) {
    return flock(checkpoint->fd, LOCK_EX | LOCK_NB) == 0 || errno != EWOULDBLOCK ||
           FAIL(err, "the checkpoint '%.250s' is in use by another process", checkpoint->path);
}

bool checkpoint_open(Checkpoint *checkpoint, const char *path, const Text *heading, Error *err) {
    if (file_is_stream(path))
        return FAIL(err, "the checkpoint '%.250s' must be an ordinary file", path);
    int fd = open(path, O_RDWR | O_CREAT | O_APPEND | O_CLOEXEC, 0666);
    if (fd < 0)
        return file_fail("open the checkpoint", path, err);
    *checkpoint = (Checkpoint){path, fd, .synced = clock_seconds()};
    Text text = {0};
    Error cause;
    bool ok = lock(checkpoint, err) && file_read_open(fd, path, &text, err) &&
              (checkpoint_parse(checkpoint, &text, heading, &cause) ||
               FAIL(err, "cannot resume from '%.150s': %s", path, cause.message)) &&
              (checkpoint->size == text.n || ftruncate(fd, (off_t)checkpoint->size) == 0 ||
               file_fail("write", path, err)) &&
              (checkpoint->size > 0 || append(checkpoint, heading, err));
    free(text.at);
    return ok;
}

void checkpoint_close(Checkpoint *checkpoint) {
    if (checkpoint->path)
        close(checkpoint->fd);
    free(checkpoint->rows.at);
    *checkpoint = (Checkpoint){0};
}

void checkpoint_recall(const Checkpoint *checkpoint, Row *row) {
    const Rows *rows = &checkpoint->rows;
    const Row *known = rows->n ? bsearch(row, rows->at, rows->n, sizeof *row, row_order) : NULL;
    if (known)
        *row = *known;
}

bool checkpoint_keep(Checkpoint *checkpoint, const Row *row, Error *err) {
    Text line = {0};
    bool ok =
        text_print(&line, err, "%.17g %.17g %.17g %.17g %d %zu ", row->r, row->g, row->h,
                   row->error, row->converged, row->unknowns) &&
        text_print(&line, err, "%0*" PRIx32 "\n", CHECKSUM_DIGITS, checksum(line.at, line.n)) &&
        append(checkpoint, &line, err);
    free(line.at);
    return ok && (clock_seconds() < checkpoint->synced + SYNC_SECONDS ||
                  checkpoint_sync(checkpoint, err));
}

bool checkpoint_sync(Checkpoint *checkpoint, Error *err) {
    bool ok = file_sync(checkpoint->fd, checkpoint->path, err);
    checkpoint->synced = clock_seconds();
    return ok;
}
