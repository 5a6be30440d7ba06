#ifndef GFUN_BASE_VERSION_H
#define GFUN_BASE_VERSION_H

#define GFUN_VERSION "0.1.0"

#endif
