/* Undoes the way in which a tool prints the payload of a packet. */
#pragma once

#include "input/log/formats.h"
#include "input/log/line_list.h"

/* Leaves the lines of the payload, the last with LINE_UNENDED unless a line end follows it. Returns
 * whether they still end in ngrep's dot for CR, which can only go once split lines are joined. */
bool payload_restore(LineList *lines, const LogRecord *record, bool after_separator);
