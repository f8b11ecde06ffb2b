/* Whether a run is of the device that the campaign declares. */
#pragma once

#include "report/certification/campaign.h"

typedef enum {
    DEVICE_CONFIRMED,
    DEVICE_SILENT, /* it sent no User-Agent or Server */
    DEVICE_UNSURE, /* its header neither confirms it nor rules it out */
    DEVICE_OTHER,  /* another phone, or other firmware */
} DeviceMatch;

DeviceMatch device_match(const Campaign *campaign, Slice header);
/* False if the campaign states a version that the header does not show. */
bool device_shows_version(const Campaign *campaign, Slice header);
/* Whether such a run neither passes nor fails the declared device. */
bool device_is_apart(const Campaign *campaign, DeviceMatch match);

/* Whether the text has the name whole, in any letter case: "C.21" is not in "C.21a" or "C.21.1". */
bool text_names(Slice text, Slice name);
