/* Files. /dev/zero and the random devices work, what is written to a log counts as printed, and
 * other input is empty. */
#define _GNU_SOURCE

#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <string.h>

#include "labs/runtime/runtime.h"

enum { kLogDescriptor = 2, kFirstDeviceDescriptor = 3, kMostDescriptors = 1024 };
enum Device { kNoDevice, kZeroDevice, kRandomDevice };

extern FILE _IO_2_1_stderr_, _IO_2_1_stdout_;  // NOLINT(*-non-copyable-objects)
/* libc's other functions need a real stream, and nobody reads from this one. */
#define RANDOM_STREAM (&_IO_2_1_stdout_)

static unsigned char open_devices[kMostDescriptors];

static enum Device device_named(const char* path) {
  if (strcmp(path, "/dev/zero") == 0) return kZeroDevice;
  return strcmp(path, "/dev/urandom") == 0 || strcmp(path, "/dev/random") == 0 ? kRandomDevice
                                                                               : kNoDevice;
}

static enum Device device_of(int descriptor) {
  return descriptor >= 0 && descriptor < kMostDescriptors ? (enum Device)open_devices[descriptor]
                                                          : kNoDevice;
}

int heapvet_is_dev_zero(int descriptor) { return device_of(descriptor) == kZeroDevice; }

static int open_path(const char* path, int flags) {
  const enum Device device = device_named(path);
  if (device == kNoDevice)
    return (flags & O_ACCMODE) != O_RDONLY ? kLogDescriptor : heapvet_fail_with(ENOENT);
  for (int descriptor = kFirstDeviceDescriptor; descriptor < kMostDescriptors; ++descriptor) {
    if (open_devices[descriptor] != kNoDevice) continue;
    open_devices[descriptor] = (unsigned char)device;
    return descriptor;
  }
  return heapvet_fail_with(EMFILE);
}

STAND_IN int open(const char* path, int flags, ...) { return open_path(path, flags); }
STAND_IN int open64(const char* path, int flags, ...) { return open_path(path, flags); }

STAND_IN int close(int descriptor) {
  if (device_of(descriptor) != kNoDevice) open_devices[descriptor] = kNoDevice;
  return 0;
}

static FILE* open_stream(const char* path, const char* mode) {
  if (mode[0] != 'r') return &_IO_2_1_stderr_;
  if (device_named(path) == kRandomDevice) return RANDOM_STREAM;
  heapvet_fail_with(ENOENT);
  return NULL;
}

STAND_IN FILE* fopen(const char* path, const char* mode) { return open_stream(path, mode); }
STAND_IN FILE* fopen64(const char* path, const char* mode) { return open_stream(path, mode); }
STAND_IN FILE* freopen(const char* path, const char* mode, FILE* stream) { return stream; }
STAND_IN int fclose(FILE* stream) { return 0; }
STAND_IN int isatty(int descriptor) { return 0; }

STAND_IN ssize_t read(int descriptor, void* to, size_t bytes) {
  if (device_of(descriptor) == kRandomDevice) return (ssize_t)heapvet_fill_randomly(to, bytes);
  if (device_of(descriptor) == kNoDevice) return 0;
  heapvet_store(to, bytes);
  heapvet_clear(to, bytes);
  return (ssize_t)bytes;
}

STAND_IN size_t fread(void* to, size_t size, size_t count, FILE* stream) {
  return stream == RANDOM_STREAM && size != 0 ? heapvet_fill_randomly(to, size * count) / size : 0;
}

STAND_IN char* fgets(char* to, int room, FILE* stream) { return NULL; }
STAND_IN int getchar(void) { return EOF; }
STAND_IN int getc(FILE* stream) { return EOF; }
STAND_IN int fgetc(FILE* stream) { return EOF; }
