// A cap on the address space, as `ulimit -v` sets it.
#ifndef CAP_H
#define CAP_H

#include "../check.h"

#include <sys/resource.h>
#include <unistd.h>

// Lets the process map only `megabytes` more.
static inline void cap(long megabytes) {
    long pages;
    struct rlimit limit;
    FILE *sizes = fopen("/proc/self/statm", "r");
    CHECK(sizes && fscanf(sizes, "%ld", &pages) == 1 && !fclose(sizes));
    CHECK(!getrlimit(RLIMIT_AS, &limit));
    limit.rlim_cur = (rlim_t)(pages * sysconf(_SC_PAGESIZE) + (megabytes << 20));
    CHECK(!setrlimit(RLIMIT_AS, &limit));
}

static inline void lift_cap(void) {
    struct rlimit limit;
    CHECK(!getrlimit(RLIMIT_AS, &limit));
    limit.rlim_cur = limit.rlim_max;
    CHECK(!setrlimit(RLIMIT_AS, &limit));
}

#endif
