/* Printing. Whatever the stream, the text goes to the driver, which keeps the end of it. */
#define _GNU_SOURCE

#include <errno.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include "labs/runtime/runtime.h"

/* The pointers are the module's own, so that reading one is no access to foreign memory. */
extern FILE _IO_2_1_stdin_, _IO_2_1_stdout_, _IO_2_1_stderr_;  // NOLINT(*-non-copyable-objects)
STAND_IN FILE* stdin = &_IO_2_1_stdin_;
STAND_IN FILE* stdout = &_IO_2_1_stdout_;
STAND_IN FILE* stderr = &_IO_2_1_stderr_;

size_t heapvet_text_length(const char* text, size_t limit) {
  size_t length = 0;
  while (length < limit && text[length] != '\0') ++length;
  return length;
}

static int print_text(const char* text) {
  heapvet_output(text, heapvet_text_length(text, SIZE_MAX));
  return 1;
}

static int print_character(int character) {
  const char byte = (char)character;
  heapvet_output(&byte, 1);
  return (unsigned char)byte;
}

static int print_list(const char* format, va_list arguments) {
  char text[512];
  const int length = heapvet_libc_format(text, sizeof text, format, arguments);
  if (length > 0) print_text(text);
  return length;
}

static int format_list(char* to, size_t room, const char* format, va_list arguments) {
  va_list again;
  va_copy(again, arguments);
  const int length = heapvet_libc_format(NULL, 0, format, again);
  va_end(again);
  if (length < 0 || room == 0) return length;
  const size_t bytes = (size_t)length < room ? (size_t)length + 1 : room;
  heapvet_store(to, bytes);
  return heapvet_libc_format(to, bytes, format, arguments);
}

#define RETURN_WITH_ARGUMENTS(call) \
  va_list arguments;                \
  va_start(arguments, format);      \
  const int result = call;          \
  va_end(arguments);                \
  return result

STAND_IN int printf(const char* format, ...) {
  RETURN_WITH_ARGUMENTS(print_list(format, arguments));
}
STAND_IN int fprintf(FILE* stream, const char* format, ...) {
  RETURN_WITH_ARGUMENTS(print_list(format, arguments));
}
STAND_IN int dprintf(int descriptor, const char* format, ...) {
  RETURN_WITH_ARGUMENTS(print_list(format, arguments));
}
STAND_IN int sprintf(char* to, const char* format, ...) {
  RETURN_WITH_ARGUMENTS(format_list(to, SIZE_MAX, format, arguments));
}
STAND_IN int snprintf(char* to, size_t room, const char* format, ...) {
  RETURN_WITH_ARGUMENTS(format_list(to, room, format, arguments));
}

STAND_IN int vprintf(const char* format, va_list arguments) {
  return print_list(format, arguments);
}
STAND_IN int vfprintf(FILE* stream, const char* format, va_list arguments) {
  return print_list(format, arguments);
}
STAND_IN int vdprintf(int descriptor, const char* format, va_list arguments) {
  return print_list(format, arguments);
}
STAND_IN int vsprintf(char* to, const char* format, va_list arguments) {
  return format_list(to, SIZE_MAX, format, arguments);
}
STAND_IN int vsnprintf(char* to, size_t room, const char* format, va_list arguments) {
  return format_list(to, room, format, arguments);
}

STAND_IN int puts(const char* text) { return print_text(text) + print_character('\n'); }
STAND_IN int fputs(const char* text, FILE* stream) { return print_text(text); }
STAND_IN int putchar(int character) { return print_character(character); }
STAND_IN int putc(int character, FILE* stream) { return print_character(character); }
STAND_IN int fputc(int character, FILE* stream) { return print_character(character); }

STAND_IN size_t fwrite(const void* bytes, size_t size, size_t count, FILE* stream) {
  heapvet_output(bytes, size * count);
  return count;
}

STAND_IN ssize_t write(int descriptor, const void* bytes, size_t count) {
  heapvet_output(bytes, count);
  return (ssize_t)count;
}

static void print_problem(const char* problem, int error) {
  if (problem != NULL) print_text(problem);
  if (problem != NULL && error != 0) print_text(": ");
  /* NOLINTNEXTLINE(concurrency-mt-unsafe): a module runs on one thread of the OS. */
  if (error != 0) print_text(strerror(error));
  print_character('\n');
}

STAND_IN void perror(const char* problem) { print_problem(problem, errno); }

#define PRINT_PROBLEM(error)                                             \
  char text[256] = "";                                                   \
  va_list arguments;                                                     \
  va_start(arguments, format);                                           \
  if (format) heapvet_libc_format(text, sizeof text, format, arguments); \
  va_end(arguments);                                                     \
  print_problem(text, error)

STAND_IN void warn(const char* format, ...) { PRINT_PROBLEM(errno); }
STAND_IN void warnx(const char* format, ...) { PRINT_PROBLEM(0); }

STAND_IN void err(int status, const char* format, ...) {
  PRINT_PROBLEM(errno);
  heapvet_exit(status);
}

STAND_IN void errx(int status, const char* format, ...) {
  PRINT_PROBLEM(0);
  heapvet_exit(status);
}

STAND_IN void error(int status, int number, const char* format, ...) {
  PRINT_PROBLEM(number);
  if (status != 0) heapvet_exit(status);
}

STAND_IN int fflush(FILE* stream) { return 0; }
STAND_IN void setbuf(FILE* stream, char* buffer) {}
STAND_IN int setvbuf(FILE* stream, char* buffer, int mode, size_t size) { return 0; }
