/* Stands in for the driver's config.h, which a few submissions include for its two constants. */
#ifndef CSAPP_CONFIG_H
#define CSAPP_CONFIG_H

#if !defined ALIGNMENT && defined CSAPP_CURRENT
#define ALIGNMENT 16
#elif !defined ALIGNMENT
#define ALIGNMENT 8
#endif

#ifndef MAX_HEAP
#define MAX_HEAP (100 << 20)
#endif

#endif
