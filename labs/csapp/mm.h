/* Stands in for the course's mm.h. lab.toml sets the CSAPP_ macros to suit the submission. */
#ifndef CSAPP_MM_H
#define CSAPP_MM_H

#include <stddef.h>
#include <stdio.h>

#ifdef CSAPP_SIZE
#include <stdint.h>
#else
#define CSAPP_SIZE size_t
#endif

#ifdef CSAPP_CURRENT
#include <stdbool.h>
bool mm_init(void);
#endif

void* mm_malloc(CSAPP_SIZE);
void mm_free(void*);
void* mm_realloc(void*, CSAPP_SIZE);
void* mm_calloc(size_t, size_t);

#if defined CSAPP_CHECKER_RESULT && !defined __cplusplus && __STDC_VERSION__ <= 201710L
CSAPP_CHECKER_RESULT mm_checkheap();
#elif defined CSAPP_CHECKER_RESULT
CSAPP_CHECKER_RESULT mm_checkheap(int);
#endif

typedef struct {
  char* teamname;
  char* name1;
  char* id1;
  char* name2;
  char* id2;
  char* name3;
  char* id3;
} team_t;

#endif
