/* What the commands say beside their reports. */
#pragma once

#include "base/buffer.h"

/* One line on standard error, with control characters made visible. */
__attribute__((format(printf, 1, 2))) void complain(const char *format, ...);
/* The same for a line that is already safe; fits ReportOptions.warn. */
void complain_verbatim(void *context, const char *line);
/* Writes the text to standard output, frees it and returns the exit status. */
int print_and_free(Buffer *text);
/* Appends "a, b, c" for a list that ends in NULL. */
void add_names(Buffer *out, const char *const *names);

/* Whether the descriptor is a terminal that understands escape sequences. */
bool is_capable_terminal(int descriptor);
/* Whether standard output is such a terminal, and NO_COLOR is not set. */
bool wants_colour(void);
/* Whether standard output and standard error are one terminal, pipe or file. */
bool outputs_go_to_one_place(void);
/* 0 if it is no terminal. */
unsigned terminal_width(int descriptor);
