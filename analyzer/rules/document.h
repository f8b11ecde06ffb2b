/* A rule file as an XML tree. Nothing is fetched: no network, no DTD, no entities. */
#pragma once

#include <libxml/tree.h>
#include <libxml/xmlerror.h>

#include "base/buffer.h"
#include "base/error.h"
#include "base/slice.h"

/* What libxml2 hands to an error callback. */
#if LIBXML_VERSION >= 21200
typedef const xmlError XmlProblem;
#else
typedef xmlError XmlProblem;
#endif

typedef struct {
    const char *name;
    bool built_in; /* those are validated by the tests, not at every start */
} DocumentInfo;

/* Also checks a user's file against the schema. The tree borrows `info`. */
xmlDoc *document_parse(const DocumentInfo *info, Slice bytes, Error *error);

static inline const DocumentInfo *document_of(const xmlNode *node)
{
    return node->doc->_private;
}

static inline bool element_is(const xmlNode *node, const char *name)
{
    return strcmp((const char *)node->name, name) == 0;
}

/* With a comment that says where it is written. */
void element_add_xml(xmlNode *node, Buffer *out);
/* The value, or NULL. It lives as long as the tree. */
const char *element_attribute(const xmlNode *node, const char *name);
