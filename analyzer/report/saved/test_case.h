/* The purposes of a test case, and the user's files behind a procedure, in saved results. */
#pragma once

#include "report/saved/json_in.h"
#include "report/saved/json_out.h"

/* Both are about members of "procedure_info". */
void put_procedure_details(Buffer *out, const Result *result);
void get_procedure_details(JsonDecoder *decoder, const Json *value, ProcedureInfo *procedure);
