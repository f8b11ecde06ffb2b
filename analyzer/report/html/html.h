/* The reports that draw: the HTML report, the certification report and the terminal's ladder. */
#pragma once

#include "report/ladder/show.h"
#include "report/writer.h"

Writer *html_writer_new(void);

typedef struct Campaign Campaign;

Campaign *campaign_load(const char *path, Error *error);
void campaign_free(Campaign *campaign);

/* Borrows the campaign. `date` is the date of issue, as YYYY-MM-DD. */
Writer *certification_writer_new(const Campaign *campaign, const char *date);
/* The run's exit status, made worse by what only this report knows: 1 for any failure that is not
 * waived, whatever a baseline says, and 3 in place of 0 when a due procedure has not passed or the
 * evidence is in doubt. Call it after the last result. */
int certification_exit_status(const Writer *writer, const Run *run);
