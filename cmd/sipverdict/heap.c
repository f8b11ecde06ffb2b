#include "heap.h"

#include <malloc.h>
#include <stdint.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <unistd.h>

enum { HUGE_PAGE = 2 << 20, RULES_SIZE = 4 * HUGE_PAGE, USUAL_PADDING = 128 << 10 };

/* With small pages, page faults are half the cost of loading the rules, and walking them misses the
 * TLB all day. Where any of this is refused, nothing else changes. */
void heap_prepare(void)
{
    char *start = sbrk(0);
    mallopt(M_TOP_PAD, RULES_SIZE + HUGE_PAGE);
    /* Two of these outgrow the first heap, yet neither is large enough to be mapped apart. */
    void *volatile first = malloc(USUAL_PADDING - 4096);
    void *volatile second = malloc(USUAL_PADDING - 4096);
    char *end = sbrk(0);
    start += -(uintptr_t)start % HUGE_PAGE;
    if (end > start)
        madvise(start, (size_t)(end - start), MADV_HUGEPAGE);
    mallopt(M_TRIM_THRESHOLD, 2 * RULES_SIZE);
    mallopt(M_TOP_PAD, USUAL_PADDING);
    free(second);
    free(first);
}
