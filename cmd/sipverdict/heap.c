#include "heap.h"

#include <malloc.h>
#include <stdint.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <unistd.h>

enum { HUGE_PAGE = 2 << 20, USUAL_HEAP = 24 * HUGE_PAGE, USUAL_PADDING = 128 << 10 };

/* With small pages, page faults are half the cost of loading the rules, and the rules and the open
 * calls miss the TLB all day. Where any of this is refused, nothing else changes. */
void heap_prepare(void)
{
    char *start = sbrk(0);
    mallopt(M_TOP_PAD, USUAL_HEAP);
    /* Two of these outgrow the first heap, yet neither is large enough to be mapped apart. */
    void *volatile first = malloc(USUAL_PADDING - 4096);
    void *volatile second = malloc(USUAL_PADDING - 4096);
    char *end = sbrk(0);
    start += -(uintptr_t)start % HUGE_PAGE;
    if (end > start)
        madvise(start, (size_t)(end - start), MADV_HUGEPAGE);
    mallopt(M_TRIM_THRESHOLD, USUAL_HEAP + HUGE_PAGE);
    mallopt(M_TOP_PAD, USUAL_PADDING);
    free(second);
    free(first);
}

void heap_share(void)
{
    mallopt(M_ARENA_MAX, 1);
}
