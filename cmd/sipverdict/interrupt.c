/* Ctrl-C and SIGTERM end the reading, so that reports are still written. */
#include "interrupt.h"

#include <signal.h>
#include <stdbool.h>
#include <stddef.h>

enum { WAKE_SIGNAL = SIGURG };

static atomic_bool stop;

static void on_signal(int number)
{
    if (number != WAKE_SIGNAL)
        atomic_store(&stop, true);
}

static void catch_signal(int number, unsigned flags)
{
    /* A background job of a shell script starts with SIGINT ignored, and should stay so. */
    struct sigaction action;
    if (sigaction(number, NULL, &action) == 0 && action.sa_handler == SIG_IGN &&
        number != WAKE_SIGNAL)
        return;
    action = (struct sigaction){.sa_handler = on_signal, .sa_flags = (int)flags};
    sigaction(number, &action, NULL);
}

void interrupt_catch(void)
{
    catch_signal(SIGINT, SA_RESETHAND | SA_RESTART);
    catch_signal(SIGTERM, SA_RESETHAND | SA_RESTART);
    catch_signal(WAKE_SIGNAL, 0);
}

atomic_bool *interrupt_flag(void)
{
    return &stop;
}

void interrupt_wake(pthread_t thread)
{
    pthread_kill(thread, WAKE_SIGNAL);
}
