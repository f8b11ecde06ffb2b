/* How the process takes its memory. */
#pragma once

/* Asks for huge pages for the start of the heap, where the rules and the open calls will lie. Call
 * it first. */
void heap_prepare(void);
/* Makes all threads use that heap. They then wait for each other if several allocate a lot. */
void heap_share(void);
