/* What the terminal says of how a call went. */
#pragma once

#include "report/text/page.h"

Style page_health_style(Health health);
/* "2026-01-31 15:42:28  +15550100 -> +15550199  VoNR, outgoing  call.pcap frame 15", with the line
 * left open. */
void page_call_heading(Page *page, const Result *result);
/* The outcome, the moments that led to a failure, the bearer and the media. */
void page_call_outcome(Page *page, size_t indent, const Result *result);
/* The phone's address and model, and the Call-ID. */
void page_call_identity(Page *page, size_t indent, const Result *result);
