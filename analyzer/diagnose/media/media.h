/* Whether the people could hear each other. */
#pragma once

#include "diagnose/diagnosis.h"

/* Gives a call its media. What is wrong with the audio of an answered call becomes the cause, or
 * is told beside the cause that SIP has shown. */
void diagnose_media(Diagnosis *diag);
