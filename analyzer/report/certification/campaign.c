/* The campaign file: what the laboratory states, and what is due. */
#include "report/certification/campaign.h"

#include <stdlib.h>

#include "base/memory.h"
#include "base/text_file.h"
#include "report/certification/limits.h"
#include "report/saved/json_tree.h"

enum { CAMPAIGN_VERSION = 1 };

static const struct {
    const char *section, *key, *label;
    bool required;
} FIELDS[CAMPAIGN_FIELD_COUNT] = {
    [REPORT_ID] = {"report", "id", "Report number", true},
    [REPORT_SYSTEM_REPORT] = {"report", "system_report", "System report", false},
    [REPORT_AMENDS] = {"report", "amends", "Amends", false},
    [REPORT_RESERVATIONS] = {"report", "reservations", "Reservations", false},
    [REPORT_COMMENTS] = {"report", "comments", "Comments", false},
    [LABORATORY_NAME] = {"laboratory", "name", "Laboratory", true},
    [LABORATORY_ADDRESS] = {"laboratory", "address", "Address", false},
    [LABORATORY_SITE] = {"laboratory", "site", "Place of testing", false},
    [LABORATORY_TESTER] = {"laboratory", "tester", "Tester", false},
    [LABORATORY_MANAGER] = {"laboratory", "manager", "Laboratory manager", false},
    [CUSTOMER_NAME] = {"customer", "name", "Customer", true},
    [CUSTOMER_CONTACT] = {"customer", "contact", "Contact", false},
    [DEVICE_NAME] = {"device", "name", "Device", true},
    [DEVICE_VERSION] = {"device", "version", "Version", false},
    [DEVICE_SERIAL] = {"device", "serial", "Serial number", false},
    [DEVICE_USER_AGENT] = {"device", "user_agent", "Declared User-Agent", false},
    [DEVICE_PICS] = {"device", "pics", "PICS", false},
    [DEVICE_RECEIVED] = {"device", "received", "Received", false},
    [DEVICE_CONDITION] = {"device", "condition", "Condition", false},
    [DEVICE_SAMPLING] = {"device", "sampling", "Sampling", false},
    [DEVICE_VOUCHED] = {"device", "vouched", "Vouched for", false},
    [TESTING_DATES] = {"testing", "dates", "Dates of testing", false},
    [TESTING_MEANS] = {"testing", "means", "Means of testing", false},
    [TESTING_PIXIT] = {"testing", "pixit", "PIXIT", false},
    [TESTING_DEVIATIONS] = {"testing", "deviations", "Deviations from the method", false},
    [TESTING_PROVIDERS] = {"testing", "providers", "Results from outside providers", false},
    [TESTING_LOGS] = {"testing", "logs", "Logs and their retention", false},
};

typedef struct {
    Campaign *campaign;
    const char *name;
    Error *error;
} Loader;

const char *campaign_field_label(CampaignField field)
{
    return FIELDS[field].label;
}

static Slice trimmed(const char *text)
{
    return slice_trim(slice_of(text));
}

/* NULL unless it is a string that a NUL does not cut short. */
static const char *text_of(const Json *value)
{
    Slice text = json_text(value);
    return text.data && strlen(text.data) == text.length ? text.data : NULL;
}

/* People type these files, so letter case and blanks around a word do not count. */
static bool is_word(const char *text, const char *word)
{
    return text && slice_equal_nocase(trimmed(text), trimmed(word));
}

const Capability *campaign_capability(const Campaign *campaign, const char *name)
{
    for (size_t i = 0; i < campaign->capability_count; i++)
        if (is_word(name, campaign->capabilities[i].name))
            return &campaign->capabilities[i];
    return NULL;
}

static bool refuse_key(const Loader *loader, const char *section, const char *key)
{
    Buffer known = {0};
    for (size_t i = 0; i < CAMPAIGN_FIELD_COUNT; i++)
        if (is_word(section, FIELDS[i].section))
            buffer_printf(&known, "%s%s", known.length ? ", " : "", FIELDS[i].key);
    error_set(loader->error, "%s: unknown key \"%.80s\" in \"%s\"; expected one of %s",
              loader->name, key, section, buffer_slice(&known).data);
    buffer_free(&known);
    return false;
}

static bool read_field(const Loader *loader, const char *section, const char *key,
                       const Json *value)
{
    size_t field = 0;
    while (field < CAMPAIGN_FIELD_COUNT &&
           !(is_word(section, FIELDS[field].section) && is_word(key, FIELDS[field].key)))
        field++;
    if (field == CAMPAIGN_FIELD_COUNT)
        return refuse_key(loader, section, key);
    if (!text_of(value) && !json_is(value, NODE_NULL))
        return error_set(loader->error, "%s: %s.%s must be text in double quotes", loader->name,
                         section, key);
    if (loader->campaign->fields[field])
        return error_set(loader->error, "%s: %s.%s is given twice", loader->name, section, key);
    Slice text = trimmed(text_of(value));
    if (field == DEVICE_VOUCHED && (is_word(text.data, "no") || is_word(text.data, "false")))
        return true;
    if (text.length)
        loader->campaign->fields[field] = arena_string(&loader->campaign->arena, text);
    return true;
}

static bool read_capability(const Loader *loader, const char *name, const Json *value)
{
    Campaign *campaign = loader->campaign;
    const char *word = text_of(value);
    bool yes = json_is(value, NODE_TRUE) || is_word(word, "yes") || is_word(word, "true");
    if (!yes && !json_is(value, NODE_FALSE) && !is_word(word, "no") && !is_word(word, "false"))
        return error_set(loader->error, "%s: capabilities.%.80s must be \"yes\" or \"no\"",
                         loader->name, name);
    if (campaign_capability(campaign, name))
        return error_set(loader->error, "%s: capabilities.%.80s is given twice", loader->name,
                         name);
    *ARENA_APPEND(&campaign->arena, campaign->capabilities, campaign->capability_count) =
        (Capability){arena_string(&campaign->arena, trimmed(name)), yes};
    return true;
}

static bool read_id(const Loader *loader, const char *key, size_t index, const Json *value)
{
    Campaign *campaign = loader->campaign;
    Slice id = trimmed(text_of(value));
    if (!id.length || strpbrk(arena_string(&campaign->arena, id), ",;"))
        return error_set(loader->error, "%s: %s, item %zu, must be one id such as \"C.44\"",
                         loader->name, key, index + 1);
    for (size_t i = 0; i < campaign->due_count; i++)
        if (slice_equal_nocase(id, slice_of(campaign->due[i])))
            return true;
    if (campaign->due_count == CAMPAIGN_ITEM_LIMIT)
        return error_set(loader->error,
                         "%s: more than %d procedures and test cases, which is the limit",
                         loader->name, CAMPAIGN_ITEM_LIMIT);
    *ARENA_APPEND(&campaign->arena, campaign->due, campaign->due_count) =
        arena_string(&campaign->arena, id);
    return true;
}

static bool read_ids(const Loader *loader, const char *key, const Json *list)
{
    if (!json_is(list, NODE_ARRAY))
        return error_set(loader->error, "%s: %s must be a list such as %s", loader->name, key,
                         is_word(key, "procedures") ? "[\"C.44\", \"A.6\"]"
                                                    : "[\"1-8.2\", \"5-*\"]");
    for (size_t i = 0; i < list->length; i++)
        if (!read_id(loader, key, i, json_at(list, i)))
            return false;
    return true;
}

static bool read_section(const Loader *loader, const char *section, const Json *object)
{
    bool capabilities = is_word(section, "capabilities");
    bool known = capabilities;
    for (size_t i = 0; i < CAMPAIGN_FIELD_COUNT; i++)
        known |= is_word(section, FIELDS[i].section);
    if (!known)
        return error_set(loader->error,
                         "%s: unknown key \"%.80s\"; expected one of schema, report, laboratory, "
                         "customer, device, testing, capabilities, procedures, test_cases",
                         loader->name, section);
    if (!json_is(object, NODE_OBJECT) && !json_is(object, NODE_NULL))
        return error_set(loader->error, "%s: %s must be an object in { }", loader->name, section);
    for (size_t i = 0; json_is(object, NODE_OBJECT) && i < object->length; i++) {
        const Json *value = &object->items[i];
        const char *key = value->key.data;
        if (!(capabilities ? read_capability(loader, key, value)
                           : read_field(loader, section, key, value)))
            return false;
    }
    return true;
}

static bool check_version(const Loader *loader, const Json *root)
{
    const Json *version = NULL;
    for (size_t i = 0; json_is(root, NODE_OBJECT) && i < root->length; i++)
        if (is_word(root->items[i].key.data, "schema"))
            version = &root->items[i];
    if (json_real(version) == CAMPAIGN_VERSION || is_word(text_of(version), "1"))
        return true;
    if (json_real(version) > CAMPAIGN_VERSION)
        return error_set(loader->error,
                         "%s: schema %g needs a newer sipverdict; this one reads schema %d",
                         loader->name, json_real(version), CAMPAIGN_VERSION);
    return error_set(loader->error, "%s: a campaign file is a JSON object with \"schema\": %d",
                     loader->name, CAMPAIGN_VERSION);
}

static bool read_campaign(const Loader *loader, const Json *root)
{
    if (!check_version(loader, root))
        return false;
    for (size_t i = 0; i < root->length; i++) {
        const Json *value = &root->items[i];
        const char *key = value->key.data;
        if (is_word(key, "schema") || is_word(key, "$schema"))
            continue;
        bool lists_ids = is_word(key, "procedures") || is_word(key, "test_cases");
        if (!(lists_ids ? read_ids(loader, key, value) : read_section(loader, key, value)))
            return false;
    }
    for (size_t i = 0; i < CAMPAIGN_FIELD_COUNT; i++)
        if (FIELDS[i].required && !loader->campaign->fields[i])
            return error_set(loader->error, "%s: %s.%s is missing or empty", loader->name,
                             FIELDS[i].section, FIELDS[i].key);
    if (!loader->campaign->due_count)
        return error_set(loader->error,
                         "%s: procedures or test_cases must name at least one that is due",
                         loader->name);
    return true;
}

Campaign *campaign_parse(const char *name, Slice text, Error *error)
{
    Arena tree = {0};
    const Json *root = json_parse(name, text, &tree, error);
    Campaign *campaign = memory_zeroed(1, sizeof(*campaign));
    campaign->path = arena_string(&campaign->arena, slice_of(name));
    if (!root || !read_campaign(&(Loader){campaign, name, error}, root)) {
        campaign_free(campaign);
        campaign = NULL;
    }
    arena_free(&tree);
    return campaign;
}

Campaign *campaign_load(const char *path, Error *error)
{
    Buffer text = {0};
    Campaign *campaign = text_file_read(path, &text, error)
                             ? campaign_parse(path, buffer_slice(&text), error)
                             : NULL;
    buffer_free(&text);
    return campaign;
}

void campaign_free(Campaign *campaign)
{
    if (campaign)
        arena_free(&campaign->arena);
    free(campaign);
}
