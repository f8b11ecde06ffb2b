/* The anchors within a result, and the links to them. */
#pragma once

#include "report/html/entry.h"

/* Whether the rung has a panel that its arrow can open. */
bool entry_has_panel(const Entry *entry, const Rung *rung);
/* Appends "r1-step-2" or, for a message outside the procedure, "r1-message-13". */
void entry_anchor(Buffer *out, const Entry *entry, const Rung *rung);
/* The rung that has the anchor "r1-frame-23". NULL if none is drawn, or if joined files each have
 * such a frame. */
const Rung *entry_rung_of_frame(const Entry *entry, uint64_t frame);
/* Makes a link of each "frame 23" in the markup from `start` on, which has no such attribute and
 * no such link. */
void link_frames(Buffer *out, size_t start, const Entry *entry);
