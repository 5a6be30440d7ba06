/* 64-bit summaries that tell problems apart. Checkpoints hold them, so they must never change. */
#ifndef GFUN_IO_FINGERPRINT_H
#define GFUN_IO_FINGERPRINT_H

#include "geometry/domain.h"

/* Each adds to a fingerprint; start from 0. */
uint64_t fingerprint_real(uint64_t print, double x);
uint64_t fingerprint_bytes(uint64_t print, const char *bytes, size_t size);

/* Of the shapes as they were written, without the base. It visits each shared shape once. */
bool fingerprint_boundary(const Domain *domain, uint64_t *print, Error *err);

#endif
