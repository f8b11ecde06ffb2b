/* ICMP errors and TCP resets that met a message which then got no reply. */
#pragma once

#include "diagnose/diagnosis.h"

bool detect_transport_error(Diagnosis *diag);
