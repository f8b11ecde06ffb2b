/* Words for the core's messages. All live in the diagnosis's arena. */
#pragma once

#include "diagnose/core/sighting.h"

/* "E-RAB Setup Response: QCI 1 refused, radio resources not available" */
const char *say_core_message(const Diagnosis *diag, const Sighting *sighting);
/* "the eNB refused the bearer for voice (QCI 1): ... (E-RAB Setup Response, frame 11)" */
const char *say_core_trouble(const Diagnosis *diag, const Sighting *sighting);
/* "5QI 1, 41 kbit/s" */
const char *say_bearer(const Diagnosis *diag, const CoreEvent *event, const CoreBearer *bearer);
/* The role of the sender or the receiver, or NULL. */
const char *core_role(const CoreEvent *event, bool of_sender);
