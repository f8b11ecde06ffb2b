/* A rule file as an XML tree. Nothing is fetched: no network, no DTD, no entities. */
#pragma once

#include <libxml/tree.h>
#include <libxml/xmlerror.h>

#include "base/error.h"
#include "base/slice.h"

/* What libxml2 hands to an error callback. */
#if LIBXML_VERSION >= 21200
typedef const xmlError XmlProblem;
#else
typedef xmlError XmlProblem;
#endif

/* With `validate`, also checks it against the schema. The tree borrows `name`, in _private. */
xmlDoc *document_parse(const char *name, Slice bytes, bool validate, Error *error);

static inline bool element_is(const xmlNode *node, const char *name)
{
    return strcmp((const char *)node->name, name) == 0;
}

/* The value, or NULL. It lives as long as the tree. */
const char *element_attribute(const xmlNode *node, const char *name);
