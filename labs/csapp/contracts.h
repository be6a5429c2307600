/* Stands in for the course's contracts.h: contracts are checked only in a debug build. */
#ifndef CSAPP_CONTRACTS_H
#define CSAPP_CONTRACTS_H

#include <assert.h>

#undef ASSERT
#undef REQUIRES
#undef ENSURES

#ifdef DEBUG
#define ASSERT(claim) assert(claim)
#else
#define ASSERT(claim) ((void)0)
#endif
#define REQUIRES(claim) ASSERT(claim)
#define ENSURES(claim) ASSERT(claim)

#endif
