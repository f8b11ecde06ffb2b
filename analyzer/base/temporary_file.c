/* Nameless files under $TMPDIR, which vanish when they are closed. */
#include "base/temporary_file.h"

#include <stdlib.h>
#include <unistd.h>

#include "base/buffer.h"

const char *temporary_folder(void)
{
    const char *folder = getenv("TMPDIR");
    return folder && *folder ? folder : "/tmp";
}

int temporary_file_open(void)
{
    Buffer name = {0};
    buffer_printf(&name, "%s/sipverdict-XXXXXX", temporary_folder());
    int descriptor = mkstemp(name.data);
    if (descriptor >= 0)
        unlink(name.data);
    buffer_free(&name);
    return descriptor;
}
