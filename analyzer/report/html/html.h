/* The reports that draw: the HTML report and the terminal's ladder. */
#pragma once

#include "report/ladder/show.h"
#include "report/writer.h"

Writer *html_writer_new(void);
