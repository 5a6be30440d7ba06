#include "io/file.h"

#include "base/interrupt.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <signal.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

enum { BLOCK = 1 << 16, MOST_LINKS = 40, MOST_NAMES = 1000 };

bool file_fail(const char *verb, const char *path, Error *err) {
    return FAIL(err, "cannot %s '%.250s': %s", verb, path, strerror(errno));
}

/* After a call has failed: true if a signal other than Ctrl-C was all that stopped it. */
static bool try_again(const char *verb, const char *path, Error *err) {
    return errno == EINTR ? interrupt_poll(err) : file_fail(verb, path, err);
}

static bool check_size(double size, const char *path, Error *err) {
    return size <= MAX_FILE_SIZE ||
           FAIL(err, "'%.250s' is too large: the limit is %d MB", path, MAX_FILE_SIZE / 1000000);
}

bool file_read_open(int fd, const char *path, Text *text, Error *err) {
    struct stat status;
    if (fstat(fd, &status) != 0)
        return file_fail("read", path, err);
    size_t expected = S_ISREG(status.st_mode) ? (size_t)status.st_size : 0;
    if (!check_size(expected, path, err) || !text_reserve(text, expected + BLOCK, err))
        return false;
    for (ssize_t got = -1; got != 0;) {
        if (!interrupt_poll(err) || !text_reserve(text, BLOCK, err))
            return false;
        got = read(fd, text->at + text->n, BLOCK);
        if (got < 0 ? !try_again("read", path, err) : !check_size(text->n += got, path, err))
            return false;
    }
    text->at[text->n] = '\0';
    return true;
}

bool file_read(const char *path, Text *text, Error *err) {
    int fd;
    while ((fd = open(path, O_RDONLY | O_CLOEXEC | O_NOCTTY)) < 0)
        if (!try_again("read", path, err))
            return false;
    bool ok = file_read_open(fd, path, text, err);
    close(fd);
    return ok;
}

static bool write_all(int fd, const char *path, const char *bytes, size_t size, Error *err) {
    for (size_t done = 0; done < size;) {
        ssize_t put = write(fd, bytes + done, size - done);
        if (put < 0 && !try_again("write", path, err))
            return false;
        done += put > 0 ? put : 0;
        if (done < size && !interrupt_poll(err))
            return false;
    }
    return true;
}

/* The signals that a failed write raises are held back, and then taken without effect. */
bool file_write_open(int fd, const char *path, const char *bytes, size_t size, Error *err) {
    sigset_t held, before, pending;
    int taken;
    sigemptyset(&held);
    sigaddset(&held, SIGPIPE);
    sigaddset(&held, SIGXFSZ);
    pthread_sigmask(SIG_BLOCK, &held, &before);
    bool ok = write_all(fd, path, bytes, size, err);
    if (!ok && sigpending(&pending) == 0 &&
        (sigismember(&pending, SIGPIPE) || sigismember(&pending, SIGXFSZ)))
        sigwait(&held, &taken);
    pthread_sigmask(SIG_SETMASK, &before, NULL);
    return ok;
}

bool file_sync(int fd, const char *path, Error *err) {
    return fsync(fd) == 0 || errno == EINVAL || file_fail("write", path, err);
}

/* Standard output or error, if it leads to this very file; otherwise -1. */
static int own_output(const char *path) {
    struct stat named, output;
    for (int fd = STDOUT_FILENO; fd <= STDERR_FILENO; fd++)
        if (stat(path, &named) == 0 && fstat(fd, &output) == 0 && named.st_dev == output.st_dev &&
            named.st_ino == output.st_ino)
            return fd;
    return -1;
}

bool file_is_stream(const char *path) {
    struct stat status;
    return (stat(path, &status) == 0 && !S_ISREG(status.st_mode)) || own_output(path) >= 0 ||
           strncmp(path, "/dev/fd/", strlen("/dev/fd/")) == 0;
}

static bool write_stream(const char *path, const char *bytes, size_t size, Error *err) {
    int fd = own_output(path);
    if (fd >= 0)
        return file_write_open(fd, path, bytes, size, err);
    while ((fd = open(path, O_WRONLY | O_APPEND | O_CLOEXEC | O_NOCTTY)) < 0)
        if (!try_again("write", path, err))
            return false;
    bool ok = file_write_open(fd, path, bytes, size, err);
    return (close(fd) == 0 || !ok || file_fail("write", path, err)) && ok;
}

/* Replaces the last component of a path by `name`; or all of it, if that is absolute. */
static bool set_name(char path[PATH_MAX], const char *name) {
    const char *slash = strrchr(path, '/');
    size_t folder = slash && name[0] != '/' ? (size_t)(slash + 1 - path) : 0;
    errno = ENAMETOOLONG;
    return (size_t)snprintf(path + folder, PATH_MAX - folder, "%s", name) < PATH_MAX - folder;
}

/* Unlike realpath, this accepts a link to a file that is yet to be made. */
static bool follow_links(char path[PATH_MAX]) {
    char name[PATH_MAX];
    for (int k = 0; k < MOST_LINKS; k++) {
        ssize_t length = readlink(path, name, sizeof name - 1);
        if (length < 0)
            return errno == EINVAL || errno == ENOENT;
        name[length] = '\0';
        if (!set_name(path, name))
            return false;
    }
    errno = ELOOP;
    return false;
}

/* Unlike mkstemp, this gives a new file the mode that the umask asks for. */
static int create_beside(char path[PATH_MAX], mode_t mode) {
    char name[48];
    for (int k = 0; k < MOST_NAMES; k++) {
        snprintf(name, sizeof name, ".gfun-%ld-%d.tmp", (long)getpid(), k);
        int fd =
            set_name(path, name) ? open(path, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, mode) : -1;
        if (fd >= 0 || errno != EEXIST)
            return fd;
    }
    return -1;
}

/* Gives a new file the old one's owner and mode, as far as this user and file system allow. */
static void copy_permissions(int fd, const struct stat *old) {
    (void)(fchown(fd, old->st_uid, old->st_gid) == 0 || fchown(fd, (uid_t)-1, old->st_gid) == 0);
    fchmod(fd, old->st_mode & 07777);
}

/* Makes a new name last through a power cut, where the file system can. */
static void sync_folder(char path[PATH_MAX]) {
    int fd = set_name(path, ".") ? open(path, O_RDONLY | O_CLOEXEC) : -1;
    if (fd >= 0) {
        fsync(fd);
        close(fd);
    }
}

bool file_write(const char *path, const char *bytes, size_t size, Error *err) {
    if (file_is_stream(path))
        return write_stream(path, bytes, size, err);
    char target[PATH_MAX] = "", temporary[PATH_MAX];
    struct stat old;
    bool exists = stat(path, &old) == 0;
    /* rename would replace a file that is marked read-only. */
    if (!set_name(target, path) || !follow_links(target) || (exists && access(path, W_OK) != 0))
        return file_fail("write", path, err);
    memcpy(temporary, target, sizeof target);
    int fd = create_beside(temporary, exists ? 0600 : 0666);
    if (fd < 0)
        return file_fail("write", path, err);
    if (exists)
        copy_permissions(fd, &old);
    bool ok = file_write_open(fd, path, bytes, size, err) && file_sync(fd, path, err);
    ok = (close(fd) == 0 || !ok || file_fail("write", path, err)) && ok &&
         (rename(temporary, target) == 0 || file_fail("write", path, err));
    if (ok)
        sync_folder(target);
    else
        unlink(temporary);
    return ok;
}
