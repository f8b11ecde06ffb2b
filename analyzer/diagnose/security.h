/* The security agreement (RFC 3329, TS 33.203 7) and the keys behind it. */
#pragma once

#include "diagnose/diagnosis.h"

bool detect_exposed_keys(Diagnosis *diag);
bool detect_no_common_algorithm(Diagnosis *diag);
bool detect_security_headers(Diagnosis *diag);
bool detect_wrong_ports(Diagnosis *diag);
