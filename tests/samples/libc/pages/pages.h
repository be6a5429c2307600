/* Power-of-two classes cut from mapped pages; large blocks are mappings of their own. The calls
 * are spread over two files, and a zero size gives a block. */
#include <stddef.h>

typedef struct {
  size_t room;   /* From the start of the slot to its end. */
  size_t offset; /* From the start of the slot to the payload. */
} prefix;

enum { PAGE = 4096, LARGEST_SLOT = 2048, CLASSES = 7 };

extern void* slots[CLASSES];

int class_of(size_t room);
void* malloc(size_t request);
void free(void* payload);
