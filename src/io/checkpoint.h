/* The finished rows of a sweep, in a file that only grows. docs/files.md describes it. */
#ifndef GFUN_IO_CHECKPOINT_H
#define GFUN_IO_CHECKPOINT_H

#include "io/sweep_file.h"

/* Appends the lines with which a checkpoint of this problem begins. */
bool checkpoint_heading(const Domain *domain, const Settings *settings, Text *heading, Error *err);

/* Start from {0}; release with checkpoint_close, also after an error. */
typedef struct Checkpoint {
    const char *path; /* borrowed; NULL unless the file is open */
    int fd;
    Rows rows;   /* those of earlier runs, sorted */
    size_t size; /* of the file */
    bool broken; /* a write has failed, and nothing may follow what it left */
    double synced;
} Checkpoint;

/* Makes or continues the file, and locks it. A file that is refused is left as it was. */
bool checkpoint_open(Checkpoint *checkpoint, const char *path, const Text *heading, Error *err);
void checkpoint_close(Checkpoint *checkpoint);

/* Fills in a row, if an earlier run solved its radius. */
void checkpoint_recall(const Checkpoint *checkpoint, Row *row);

/* The row outlives this process at once, and a power cut once checkpoint_sync has run. This calls
 * that, unless it has just done so. */
bool checkpoint_keep(Checkpoint *checkpoint, const Row *row, Error *err);
bool checkpoint_sync(Checkpoint *checkpoint, Error *err);

/* Sets `rows`, and `size` to the bytes that are whole: a last line without its end is torn. */
bool checkpoint_parse(Checkpoint *checkpoint, const Text *text, const Text *heading, Error *err);

#endif
