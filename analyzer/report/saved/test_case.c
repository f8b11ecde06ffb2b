/* Writes and reads what only test cases have, and procedures that replace others or were changed.
 */
#include "report/saved/test_case.h"

#include "report/names.h"
#include "result/purpose.h"

void put_procedure_details(Buffer *out, const Result *result)
{
    const ProcedureInfo *procedure = result->procedure;
    if (procedure->file)
        put_string(out, "file", procedure->file);
    if (procedure->changed_by_count)
        put_strings(out, "changed_by", procedure->changed_by, procedure->changed_by_count);
    if (procedure->replaces_count)
        put_strings(out, "replaces", procedure->replaces, procedure->replaces_count);
    if (procedure->renumbers_count)
        put_strings(out, "renumbers", procedure->renumbers, procedure->renumbers_count);
    if (!procedure->purpose_count)
        return;
    put_open(out, "purposes", '[');
    for (size_t i = 0; i < procedure->purpose_count; i++) {
        const Purpose *purpose = &procedure->purposes[i];
        put_open(out, NULL, '{');
        put_string(out, "id", purpose->id);
        put_string(out, "text", purpose->text);
        put_string(out, "verdict", VERDICT_NAMES[purpose_verdict(result, purpose).verdict]);
        buffer_add_char(out, '}');
    }
    buffer_add_char(out, ']');
}

void get_procedure_details(JsonDecoder *decoder, const Json *value, ProcedureInfo *procedure)
{
    procedure->file = get_string(decoder, value, "file");
    if (json_member(value, "changed_by"))
        procedure->changed_by =
            need_strings(decoder, value, "changed_by", &procedure->changed_by_count);
    if (json_member(value, "replaces"))
        procedure->replaces = need_strings(decoder, value, "replaces", &procedure->replaces_count);
    if (json_member(value, "renumbers"))
        procedure->renumbers =
            need_strings(decoder, value, "renumbers", &procedure->renumbers_count);
    if (!json_member(value, "purposes"))
        return;
    procedure->purposes =
        need_array(decoder, value, "purposes", sizeof(Purpose), &procedure->purpose_count);
    for (size_t i = 0; i < procedure->purpose_count && !decoder->failed; i++) {
        const Json *item = json_item(value, "purposes", i);
        procedure->purposes[i] =
            (Purpose){need_string(decoder, item, "id"), need_string(decoder, item, "text")};
    }
}
