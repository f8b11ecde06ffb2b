/* Nameless files under $TMPDIR, which vanish when they are closed. */
#pragma once

const char *temporary_folder(void);
/* A descriptor for reading and writing, or -1 with errno set. */
int temporary_file_open(void);
