/* What a submission may ask about its machine: the same answers on every one. */
#include <errno.h>
#include <unistd.h>

#include "labs/runtime/runtime.h"

STAND_IN int getpagesize(void) { return kPageBytes; }

STAND_IN long sysconf(int name) {
  switch (name) {
    case _SC_PAGESIZE:
      return kPageBytes;
    case _SC_NPROCESSORS_CONF:
    case _SC_NPROCESSORS_ONLN:
      return 1;
    case _SC_PHYS_PAGES:
    case _SC_AVPHYS_PAGES:
      return 1L << 16;
    case _SC_LEVEL1_DCACHE_LINESIZE:
      return 64;
    default:
      return heapvet_fail_with(EINVAL);
  }
}
