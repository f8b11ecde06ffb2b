/* What the commands say beside their reports. */
#include "console.h"

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/ioctl.h>
#include <sys/stat.h>
#include <unistd.h>

#include "report/escape.h"
#include "report/run.h"

void complain_verbatim(void *context, const char *line)
{
    (void)context;
    /* The progress line may stand where this one goes. */
    fprintf(stderr, "%ssipverdict: %s\n", is_capable_terminal(STDERR_FILENO) ? "\033[K" : "", line);
}

void complain(const char *format, ...)
{
    Buffer raw = {0};
    Buffer safe = {0};
    va_list arguments;
    va_start(arguments, format);
    buffer_vprintf(&raw, format, arguments);
    va_end(arguments);
    escape_terminal(&safe, buffer_slice(&raw));
    complain_verbatim(NULL, buffer_slice(&safe).data);
    buffer_free(&raw);
    buffer_free(&safe);
}

int print_and_free(Buffer *text)
{
    fwrite(buffer_slice(text).data, 1, text->length, stdout);
    bool written = fflush(stdout) == 0 && !ferror(stdout);
    if (!written)
        complain("standard output: cannot write: %s", strerror(errno));
    buffer_free(text);
    return written ? EXIT_PASS : EXIT_TROUBLE;
}

void add_names(Buffer *out, const char *const *names)
{
    for (size_t i = 0; names[i]; i++)
        buffer_printf(out, "%s%s", i ? ", " : "", names[i]);
}

bool is_capable_terminal(int descriptor)
{
    const char *kind = getenv("TERM");
    return isatty(descriptor) && kind && strcmp(kind, "dumb") != 0;
}

bool wants_colour(void)
{
    const char *no_colour = getenv("NO_COLOR");
    return is_capable_terminal(STDOUT_FILENO) && !(no_colour && *no_colour);
}

bool outputs_go_to_one_place(void)
{
    struct stat out;
    struct stat errors;
    return fstat(STDOUT_FILENO, &out) == 0 && fstat(STDERR_FILENO, &errors) == 0 &&
           out.st_dev == errors.st_dev && out.st_ino == errors.st_ino;
}

unsigned terminal_width(int descriptor)
{
    struct winsize size;
    return ioctl(descriptor, TIOCGWINSZ, &size) == 0 ? size.ws_col : 0;
}
