/* Reading and replacing whole files. Errors name the file and give the system's reason. */
#ifndef GFUN_IO_FILE_H
#define GFUN_IO_FILE_H

#include "io/text.h"

enum { MAX_FILE_SIZE = 200000000 };

/* Each reads to the end into an empty text, and refuses more than MAX_FILE_SIZE bytes. */
bool file_read(const char *path, Text *text, Error *err);
bool file_read_open(int fd, const char *path, Text *text, Error *err);

/* Whatever happens, the file holds all of the old bytes or all of the new. It keeps its mode, and a
 * symbolic link to it stays a link. A stream is simply written to. */
bool file_write(const char *path, const char *bytes, size_t size, Error *err);

/* Writes all the bytes. A closed pipe or a limit on file size is an error, not a signal. */
bool file_write_open(int fd, const char *path, const char *bytes, size_t size, Error *err);

/* Waits until what was written is on the disk, if the file system can tell. */
bool file_sync(int fd, const char *path, Error *err);

/* Whether the path names a pipe, a device or one of this process's own outputs. */
bool file_is_stream(const char *path);

/* Sets "cannot <verb> '<path>': <the reason in errno>", and returns false. */
bool file_fail(const char *verb, const char *path, Error *err);

#endif
