/* Stands in for the course's header of older years. */
#pragma once

int initHeap(int size);
void freeHeap(void);
void* myMalloc(int size);
void myFree(void* payload);
int heapOffset(void* pointer);
void dumpHeap(void);
