/* Ctrl-C and SIGTERM end the reading, so that reports are still written. A second one kills. */
#pragma once

#include <pthread.h>
#include <stdatomic.h>

void interrupt_catch(void);
/* True once the run is to stop. */
atomic_bool *interrupt_flag(void);
/* Makes a blocked read of that thread return, so that it sees the flag. */
void interrupt_wake(pthread_t thread);
