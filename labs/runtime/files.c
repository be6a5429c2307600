/* Files. /dev/zero can be mapped, what is written to a log counts as printed, and input is empty.
 */
#define _GNU_SOURCE

#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <string.h>

#include "labs/runtime/runtime.h"

enum { kLogDescriptor = 2, kFirstZeroDescriptor = 3, kMostDescriptors = 1024 };

extern FILE _IO_2_1_stderr_;  // NOLINT(*-non-copyable-objects)

static unsigned char open_on_zero[kMostDescriptors];

int heapvet_is_dev_zero(int descriptor) {
  return descriptor >= 0 && descriptor < kMostDescriptors && open_on_zero[descriptor];
}

static int open_path(const char* path, int flags) {
  if (strcmp(path, "/dev/zero") != 0) {
    return (flags & O_ACCMODE) != O_RDONLY ? kLogDescriptor : heapvet_fail_with(ENOENT);
  }
  for (int descriptor = kFirstZeroDescriptor; descriptor < kMostDescriptors; ++descriptor) {
    if (open_on_zero[descriptor]) continue;
    open_on_zero[descriptor] = 1;
    return descriptor;
  }
  return heapvet_fail_with(EMFILE);
}

STAND_IN int open(const char* path, int flags, ...) { return open_path(path, flags); }
STAND_IN int open64(const char* path, int flags, ...) { return open_path(path, flags); }

STAND_IN int close(int descriptor) {
  if (heapvet_is_dev_zero(descriptor)) open_on_zero[descriptor] = 0;
  return 0;
}

static FILE* open_stream(const char* mode) {
  if (mode[0] != 'r') return &_IO_2_1_stderr_;
  heapvet_fail_with(ENOENT);
  return NULL;
}

STAND_IN FILE* fopen(const char* path, const char* mode) { return open_stream(mode); }
STAND_IN FILE* fopen64(const char* path, const char* mode) { return open_stream(mode); }
STAND_IN FILE* freopen(const char* path, const char* mode, FILE* stream) { return stream; }
STAND_IN int fclose(FILE* stream) { return 0; }
STAND_IN int isatty(int descriptor) { return 0; }

STAND_IN ssize_t read(int descriptor, void* to, size_t bytes) { return 0; }
STAND_IN size_t fread(void* to, size_t size, size_t count, FILE* stream) { return 0; }
STAND_IN char* fgets(char* to, int room, FILE* stream) { return NULL; }
STAND_IN int getchar(void) { return EOF; }
STAND_IN int getc(FILE* stream) { return EOF; }
STAND_IN int fgetc(FILE* stream) { return EOF; }
