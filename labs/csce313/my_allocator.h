/* Stands in for the C module's header where a submission lacks it. */
#ifndef MY_ALLOCATOR_STAND_IN_H
#define MY_ALLOCATOR_STAND_IN_H

typedef void* Addr;

unsigned int init_allocator(unsigned int basic_block, unsigned int length);
int release_allocator();
Addr my_malloc(unsigned int length);
int my_free(Addr payload);

#endif
