/* Lets Criterion run under ThreadSanitizer on x86-64. Its sandbox, BoxFort, maps an arena at
 * 0x200000000000 + (rand_r() << 24), where the sanitizer keeps its shadow memory and refuses it.
 * This rand_r() leads to 0x566000000000 and up, which the sanitizer leaves to the program. */
#include <stdlib.h>

enum { FIRST_SLOT = 0x366000, SLOT_COUNT = 0x1000 };

int rand_r(unsigned *seed)
{
    return FIRST_SLOT + (int)(++*seed % SLOT_COUNT);
}
