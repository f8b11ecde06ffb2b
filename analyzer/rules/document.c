/* Reads a rule file with libxml2, and checks it against the schema. */
#include "rules/document.h"

#include <libxml/parser.h>
#include <libxml/xmlschemas.h>
#include <pthread.h>

#include "base/embedded.h"
#include "base/memory.h"
#include "base/text_file.h"

extern const EmbeddedFile rule_schema[];

typedef struct {
    const char *name;
    Error *error;
    bool failed;
} Complaint;

static void keep_first(void *context, XmlProblem *problem)
{
    Complaint *complaint = context;
    if (problem->code == XML_ERR_NO_MEMORY)
        memory_exhausted();
    if (complaint->failed || problem->level < XML_ERR_ERROR)
        return;
    complaint->failed = true;
    Slice text = slice_of(problem->message);
    error_set(complaint->error, "%s:%d: %.*s", complaint->name, problem->line,
              SLICE_ARGS(slice_take(text, strcspn(text.data ? text.data : "", "\n"))));
}

/* Parsed once, and kept until the program ends. */
static xmlSchema *schema;

static void parse_schema(void)
{
    Slice source = rule_schema[0].bytes;
    xmlSchemaParserCtxt *parser = xmlSchemaNewMemParserCtxt(source.data, (int)source.length);
    schema = xmlSchemaParse(parser);
    xmlSchemaFreeParserCtxt(parser);
}

static bool is_valid(xmlDoc *document, Complaint *complaint)
{
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    pthread_once(&once, parse_schema);
    xmlSchemaValidCtxt *validator = schema ? xmlSchemaNewValidCtxt(schema) : NULL;
    if (!validator)
        memory_exhausted();
    xmlSchemaSetValidStructuredErrors(validator, keep_first, complaint);
    bool valid = xmlSchemaValidateDoc(validator, document) == 0;
    xmlSchemaFreeValidCtxt(validator);
    return valid;
}

static xmlDoc *read_tree(const char *name, Slice bytes, int options)
{
    options |= XML_PARSE_NONET | XML_PARSE_NOBLANKS | XML_PARSE_BIG_LINES | XML_PARSE_COMPACT;
    return xmlReadMemory(bytes.data, (int)bytes.length, name, NULL, options);
}

/* An editor that saves as UTF-16 leaves the declaration saying UTF-8, so the bytes decide. Only a
 * file that is no Unicode is read by its declaration. */
static xmlDoc *read_saved_file(const char *name, Slice bytes)
{
    Buffer text = {0};
    Error not_unicode;
    xmlDoc *document = text_decode(name, bytes, &text, &not_unicode)
                           ? read_tree(name, buffer_slice(&text), XML_PARSE_IGNORE_ENC)
                           : read_tree(name, bytes, 0);
    buffer_free(&text);
    return document;
}

static bool is_acceptable(xmlDoc *document, bool validate, Complaint *complaint)
{
    if (document->intSubset) {
        complaint->failed = true;
        return error_set(complaint->error, "%s:1: a DOCTYPE and entities are not allowed",
                         complaint->name);
    }
    const xmlNode *root = xmlDocGetRootElement(document);
    uint64_t version = 0;
    if (element_is(root, "rules") &&
        slice_to_u64(slice_of(element_attribute(root, "version")), &version) && version > 1) {
        complaint->failed = true;
        return error_set(complaint->error,
                         "%s:%ld: written for a later release; this one reads version 1",
                         complaint->name, xmlGetLineNo(root));
    }
    return !validate || is_valid(document, complaint);
}

static void ignore_message(void *context, const char *format, ...)
{
    (void)context;
    (void)format;
}

xmlDoc *document_parse(const DocumentInfo *info, Slice bytes, Error *error)
{
    const char *name = info->name;
    bool validate = !info->built_in;
    Complaint complaint = {name, error, false};
    xmlInitParser();
    xmlSetGenericErrorFunc(NULL, ignore_message);
    xmlSetStructuredErrorFunc(&complaint, keep_first);
    xmlDoc *document = validate ? read_saved_file(name, bytes) : read_tree(name, bytes, 0);
    bool usable = document && !complaint.failed && is_acceptable(document, validate, &complaint);
    xmlSetStructuredErrorFunc(NULL, NULL);
    if (usable) {
        document->_private = (void *)info;
        return document;
    }
    if (!complaint.failed)
        error_set(error, "%s: %s", name, bytes.length ? "not a rule file" : "the file is empty");
    xmlFreeDoc(document);
    return NULL;
}

void element_add_xml(xmlNode *node, Buffer *out)
{
    xmlBuffer *text = xmlBufferCreate();
    if (!text || xmlNodeDump(text, node->doc, node, 0, 1) < 0)
        memory_exhausted();
    buffer_printf(out, "<!-- %s%s, line %ld -->\n%s\n",
                  document_of(node)->built_in ? "built in: " : "", document_of(node)->name,
                  xmlGetLineNo(node), (const char *)xmlBufferContent(text));
    xmlBufferFree(text);
}

const char *element_attribute(const xmlNode *node, const char *name)
{
    for (const xmlAttr *attribute = node->properties; attribute; attribute = attribute->next)
        if ((char)attribute->name[0] == name[0] && strcmp((const char *)attribute->name, name) == 0)
            return attribute->children ? (const char *)attribute->children->content : "";
    return NULL;
}
