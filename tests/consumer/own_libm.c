// The static library leaves a program the system's libm, which reports errors through errno.
#include <errno.h>
#include <math.h>
#include <snugpack.h>

int main(void) {
    volatile double zero = 0;
    errno = 0;
    const double rest = fmod(7, zero);
    const int is_reported = errno == EDOM || !(math_errhandling & MATH_ERRNO);
    return !(snugpack_version() && isnan(rest) && is_reported);
}
