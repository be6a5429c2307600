/* Stands in for the course's header. */
#ifndef PRINTING_H
#define PRINTING_H

struct header;

typedef void (*printFormatter)(struct header*);

void basic_print(struct header* block);
void print_list(struct header* block);
void print_object(struct header* block);
void print_status(struct header* block);
void print_pointer(void* pointer);
void print_sublist(printFormatter format, struct header* first, struct header* end);
void freelist_print(printFormatter format);
void tags_print(printFormatter format);

#endif
