/* Stands in for the course's header. */
#pragma once

#include <stddef.h>

enum { PAGESIZE = 4096 };
enum { MIN_OBJECT_SIZE = 8 };
enum { MAX_OBJECT_SIZE = 1024 };
enum { MAX_OBJECTS = 512 };

typedef char FreeObject;

struct BibopHeader {
  size_t _objectSize;
  BibopHeader* _prev;
  BibopHeader* _next;
  int _available;
  FreeObject* _freeList;
  double _dummy;
};

class Allocator {
 public:
  Allocator();
  void* malloc(size_t size);
  void free(void* payload);
  static size_t getSize(void* payload);
};
